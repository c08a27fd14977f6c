//! Wraps the plugin's library as each format wants it on each system.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use anyhow::{Context, Result};

use crate::target::{System, Target};
use crate::{PACKAGE, binaries, cargo, install, licences, mac};

pub static NAME: LazyLock<String> = LazyLock::new(|| {
    let config = toml::de::DeTable::parse(include_str!("../../bundler.toml")).ok();
    let name = config.and_then(|it| {
        Some(it.get_ref().get(PACKAGE)?.get_ref().get("name")?.get_ref().as_str()?.to_owned())
    });
    name.expect("bundler.toml should be TOML, and give the package a name")
});
pub const FORMATS: [&str; 2] = ["clap", "vst3"];

/// Builds the plugin, and returns the folder that holds its bundles.
pub fn build(target: &Target, cargo_options: &[String]) -> Result<PathBuf> {
    let libraries = binaries::build(target, cargo_options)?.libraries;
    let project = cargo::Project::read()?;
    let (draft, bundled) = (tempfile::tempdir()?, project.target_folder.join("bundled"));
    let notices = licences::collect(target, feature(cargo_options))?;
    write(target, &libraries, [&project.version, &notices], draft.path())?;
    for bundle in FORMATS.into_iter().flat_map(|format| files(target, format)) {
        let path = bundled.join(&bundle);
        install::replace(&draft.path().join(&bundle), &path)
            .with_context(|| format!("cannot write {}", path.display()))?;
        eprintln!("Made {}", path.display());
    }
    Ok(bundled)
}

/// The widest feature among options for `cargo build`.
fn feature(options: &[String]) -> &'static str {
    let has = |word| options.iter().any(|option| option.contains(word));
    if has("standalone") || has("--all-features") { "standalone" } else { "default" }
}

/// Takes `--target` out of options for `cargo build`.
pub fn take_target(options: &mut Vec<String>) -> Result<Option<Target>> {
    let is_target = |option: &String| option.split('=').next() == Some("--target");
    let Some(index) = options.iter().position(is_target) else { return Ok(None) };
    let triple = match options.remove(index).split_once('=') {
        Some((_, triple)) => Some(triple.to_owned()),
        None => (index < options.len()).then(|| options.remove(index)),
    };
    triple.context("--target needs a triple")?.parse().map(Some)
}

/// Writes both bundles into an empty folder. `notices` are those of others' work within them.
pub fn write(
    target: &Target,
    libraries: &[PathBuf],
    [version, notices]: [&str; 2],
    folder: &Path,
) -> Result<()> {
    for format in FORMATS {
        binaries::join(libraries, &folder.join(library_path(target, format)))?;
        let licences = folder.join(licences_path(target, format));
        fs::create_dir_all(licences.parent().context("it is in no folder")?)?;
        fs::write(licences, [notices, licences::OWN].join("\n"))?;
        if target.system == System::Mac {
            let bundle = folder.join(name(format));
            mac::describe(&bundle, format, version)?;
            mac::sign(&bundle)?;
        }
    }
    Ok(())
}

/// All that goes into a format's plugin folder.
pub fn files(target: &Target, format: &str) -> Vec<String> {
    let beside = Some(licences_path(target, format)).filter(|path| !path.contains('/'));
    [name(format)].into_iter().chain(beside).collect()
}

/// The name of a format's bundle, which is a file or a folder.
fn name(format: &str) -> String {
    format!("{}.{format}", *NAME)
}

/// Within a bundle that is a folder, and beside one that is a file.
fn licences_path(target: &Target, format: &str) -> String {
    match library_path(target, format) == name(format) {
        true => format!("{}.LICENSES.txt", name(format)),
        false => format!("{}/Contents/Resources/LICENSES.txt", name(format)),
    }
}

/// Where hosts look for the library, from the folder that holds the bundle.
fn library_path(target: &Target, format: &str) -> String {
    let (bundle, name) = (name(format), &*NAME);
    let processor = match (target.system, target.processor.as_str()) {
        (System::Windows, "aarch64") => "arm64",
        (System::Windows, "i686") => "x86",
        (System::Linux, "i686" | "x86") => "i386",
        (System::Linux, "riscv64gc") => "riscv64",
        (_, processor) => processor,
    };
    match (target.system, format) {
        (System::Mac, _) => format!("{bundle}/Contents/MacOS/{name}"),
        (_, "clap") => bundle,
        (System::Linux, _) => format!("{bundle}/Contents/{processor}-linux/{name}.so"),
        (System::Windows, _) => format!("{bundle}/Contents/{processor}-win/{bundle}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_library_is_where_each_format_says() {
        for (triple, clap, vst3) in [
            ("x86_64-unknown-linux-gnu", "", "x86_64-linux/Glottis.so"),
            ("aarch64-unknown-linux-gnu", "", "aarch64-linux/Glottis.so"),
            ("x86_64-pc-windows-gnu", "", "x86_64-win/Glottis.vst3"),
            ("aarch64-pc-windows-msvc", "", "arm64-win/Glottis.vst3"),
            ("arm64ec-pc-windows-msvc", "", "arm64ec-win/Glottis.vst3"),
            ("i686-pc-windows-msvc", "", "x86-win/Glottis.vst3"),
            ("universal-apple-darwin", "/Contents/MacOS/Glottis", "MacOS/Glottis"),
        ] {
            let target = triple.parse().unwrap();
            assert_eq!(library_path(&target, "clap"), format!("Glottis.clap{clap}"));
            assert_eq!(library_path(&target, "vst3"), format!("Glottis.vst3/Contents/{vst3}"));
        }
    }

    #[test]
    fn each_bundle_carries_its_licences() {
        let folder = tempfile::tempdir().unwrap();
        let (target, library) = ("x86_64-pc-windows-gnu".parse().unwrap(), folder.path().join("a"));
        fs::write(&library, "code").unwrap();
        write(&target, &[library], ["1.0.0", "Others' notices"], folder.path()).unwrap();
        for path in ["Glottis.clap.LICENSES.txt", "Glottis.vst3/Contents/Resources/LICENSES.txt"] {
            let text = fs::read_to_string(folder.path().join(path)).unwrap();
            assert!(text.starts_with("Others' notices") && text.contains("Apache License"));
        }
        assert_eq!(files(&target, "clap"), ["Glottis.clap", "Glottis.clap.LICENSES.txt"]);
    }

    #[test]
    fn the_target_is_taken_from_among_cargos_options() {
        let take = |words: &str| {
            let mut options = words.split(' ').map(String::from).collect();
            take_target(&mut options).map(|it| (it.map(|it| it.name()), options.join(" ")))
        };
        let (arm, rest) = ("aarch64-pc-windows-msvc", "--release --target-dir=x");
        for target in [format!("--target {arm}"), format!("--target={arm}")] {
            assert_eq!(take(&format!("{target} {rest}")).unwrap(), (Some(arm.into()), rest.into()));
        }
        assert_eq!(take(rest).unwrap(), (None, rest.into()));
        assert!(take("--release --target").is_err());
    }
}
