//! Builds the plugin and wraps it as each format wants it.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};

/// The name that `bundler.toml` gives the bundles.
pub const NAME: &str = "Glottis";

/// Returns the folder that holds the bundles.
pub fn build(package: &str, mut cargo_options: Vec<String>) -> Result<PathBuf> {
    if !cargo_options.iter().any(|option| option == "--lib") {
        cargo_options.push("--lib".into());
    }
    let metadata = cargo_metadata::MetadataCommand::new().no_deps().exec()?;
    let target = metadata.target_directory.as_std_path();
    nice_plug_xtask::build(&[package.to_owned()], &cargo_options)?;
    nice_plug_xtask::bundle(target, package, &cargo_options, false)?;

    // The bundler takes any program named like the package for a standalone app. Ours is the
    // command line, left by some earlier build.
    let bundled = target.join("bundled");
    for stray in ["", "exe", "app"].map(|extension| bundled.join(NAME).with_extension(extension)) {
        if stray.exists() {
            if stray.is_dir() { fs::remove_dir_all(&stray) } else { fs::remove_file(&stray) }
                .with_context(|| format!("cannot remove {}", stray.display()))?;
            eprintln!("Removed '{}', which is not a plugin", stray.display());
        }
    }
    Ok(bundled)
}
