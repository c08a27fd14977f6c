//! Builds the plugin's library and the command for a target.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use cargo_metadata::Message;

use crate::target::{System, Target};
use crate::{PACKAGE, mac};

/// The files that cargo built: one of each for each of the target's processors.
#[derive(Default)]
pub struct Binaries {
    pub libraries: Vec<PathBuf>,
    pub commands: Vec<PathBuf>,
}

/// Builds the library, and whatever else the options of `cargo build` ask for.
pub fn build(target: &Target, options: &[String]) -> Result<Binaries> {
    let mut binaries = Binaries::default();
    let library_extension = match target.system {
        System::Linux => "so",
        System::Mac => "dylib",
        System::Windows => "dll",
    };
    for triple in target.triples() {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--package", PACKAGE, "--message-format=json-render-diagnostics"]);
        cargo.args(options).args(triple.map(|triple| format!("--target={triple}")));
        cargo.args((!options.iter().any(|option| option == "--lib")).then_some("--lib"));
        if target.system == System::Mac {
            cargo.env("MACOSX_DEPLOYMENT_TARGET", mac::LEAST_VERSION);
        }
        let output = cargo.stderr(Stdio::inherit()).output().context("cannot run cargo")?;
        ensure!(
            output.status.success(),
            "the build for {} failed",
            triple.unwrap_or("this machine")
        );

        for message in Message::parse_stream(output.stdout.as_slice()) {
            let Message::CompilerArtifact(built) = message? else { continue };
            if built.target.name == PACKAGE && !built.profile.test {
                let files = built.filenames.into_iter();
                let libraries = files.filter(|file| file.extension() == Some(library_extension));
                binaries.libraries.extend(libraries.map(PathBuf::from));
                binaries.commands.extend(built.executable.map(PathBuf::from));
            }
        }
    }
    ensure!(!binaries.libraries.is_empty(), "cargo built no library");
    Ok(binaries)
}

/// Copies a binary, or joins those for several processors into one.
pub fn join(parts: &[PathBuf], joined: &Path) -> Result<()> {
    std::fs::create_dir_all(joined.parent().context("a binary must be in a folder")?)?;
    match parts {
        [only] => std::fs::copy(only, joined).map(drop).map_err(Into::into),
        _ => mac::lipo(parts, joined),
    }
    .with_context(|| format!("cannot write {}", joined.display()))
}
