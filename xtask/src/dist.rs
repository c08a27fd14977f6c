//! The archive that users download: both bundles, the command, the manual and the licences.

use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::bundle::{self, NAME};
use crate::{PACKAGE, cargo, licences};

/// What goes in as it is, so that the manual's links and examples work.
const PROJECT_FILES: [&str; 11] = [
    "README.md",
    "LICENSE-APACHE",
    "LICENSE-MIT",
    "docs",
    "assets/demo.mid",
    "assets/demo.txt",
    "assets/morning.musicxml",
    "assets/cmudict/LICENSE",
    "assets/cmudict/README.md",
    "assets/voices/COPYING",
    "assets/voices/README.md",
];
/// Each shell, and the name under which it looks for its script.
const COMPLETIONS: [(&str, &str); 5] = [
    ("bash", "glottis.bash"),
    ("zsh", "_glottis"),
    ("fish", "glottis.fish"),
    ("powershell", "_glottis.ps1"),
    ("elvish", "glottis.elv"),
];

pub fn make() -> Result<()> {
    let metadata = cargo::metadata()?;
    let version = &metadata.root_package().context("the workspace has no root package")?.version;
    let target = metadata.target_directory.as_std_path();

    let written = tempfile::tempdir()?;
    fs::write(written.path().join("LICENSES-THIRD-PARTY.txt"), licences::collect(&metadata)?)?;
    let options = ["--release", "--locked", "--bins"].map(String::from);
    let bundled = bundle::build(PACKAGE, options.into())?;
    let program = format!("{PACKAGE}{EXE_SUFFIX}");
    let command = target.join("release").join(&program);
    write_completions(&command, &written.path().join("completions"))?;

    let mut contents = vec![(program, command)];
    contents.extend(
        ["clap", "vst3"].map(|format| archive_entry(&bundled, &format!("{NAME}.{format}"))),
    );
    contents.extend(PROJECT_FILES.map(|name| archive_entry(Path::new(""), name)));
    contents.extend(
        ["LICENSES-THIRD-PARTY.txt", "completions"].map(|n| archive_entry(written.path(), n)),
    );
    let archive =
        pack(&target.join("dist"), &format!("{PACKAGE}-{version}-{OS}-{ARCH}"), &contents)?;
    println!("Wrote {}", archive.display());
    Ok(())
}

/// A name in the archive, and where its content is.
fn archive_entry(folder: &Path, name: &str) -> (String, PathBuf) {
    (name.to_owned(), folder.join(name))
}

fn write_completions(command: &Path, folder: &Path) -> Result<()> {
    fs::create_dir(folder)?;
    for (shell, name) in COMPLETIONS {
        let script = File::create(folder.join(name))?;
        let status = Command::new(command).args(["completions", shell]).stdout(script).status()?;
        ensure!(status.success(), "the completions for {shell} could not be made");
    }
    Ok(())
}

/// An archive of one folder called `name`. It appears whole or not at all.
fn pack(folder: &Path, name: &str, contents: &[(String, PathBuf)]) -> Result<PathBuf> {
    fs::create_dir_all(folder)?;
    let staging = tempfile::tempdir_in(folder)?;
    let (draft, archive) = (staging.path().join("draft"), folder.join(format!("{name}.tar.gz")));
    let mut tar = tar::Builder::new(GzEncoder::new(File::create(&draft)?, Compression::default()));
    // Without the owner and the times of the machine that built it.
    tar.mode(tar::HeaderMode::Deterministic);
    for (entry, source) in contents {
        let entry = Path::new(name).join(entry);
        if source.is_dir() {
            tar.append_dir_all(entry, source)
        } else {
            tar.append_path_with_name(source, entry)
        }
        .with_context(|| format!("cannot pack {}", source.display()))?;
    }
    tar.into_inner()?.finish()?;
    fs::rename(draft, &archive)?;
    Ok(archive)
}
