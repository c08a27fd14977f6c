//! The archive that users download: both bundles, the command, the manual and the licences.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::archive::{self, Entry};
use crate::target::{System, Target};
use crate::{PACKAGE, binaries, bundle, cargo, licences, mac, windows};

/// What goes in as it is, so that the manual's links and examples work.
const PROJECT_FILES: [&str; 13] = [
    "README.md",
    "CONTRIBUTING.md",
    "LICENSE-APACHE",
    "LICENSE-MIT",
    "docs",
    "assets/demo.mid",
    "assets/demo.txt",
    "assets/morning.musicxml",
    "assets/cmudict/LICENSE",
    "assets/cmudict/README.md",
    "assets/voice-tables",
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

pub fn make(target: &Target) -> Result<()> {
    let project = cargo::Project::read()?;
    let written = tempfile::tempdir()?;
    let written = written.path();
    let feature = feature(target);
    let notices = licences::collect(target, feature)?;
    fs::write(written.join("LICENSES-THIRD-PARTY.txt"), &notices)?;

    let options = ["--release", "--locked", "--bins", "--features", feature].map(String::from);
    let built = binaries::build(target, &options)?;
    bundle::write(target, &built.libraries, [&project.version, &notices], written)?;
    let suffix = if target.system == System::Windows { ".exe" } else { "" };
    let command = written.join(format!("{PACKAGE}{suffix}"));
    binaries::join(&built.commands, &command)?;
    match target.system {
        System::Mac => mac::sign(&command)?,
        System::Windows => {
            let mut all = built.libraries.iter().chain(&built.commands);
            all.try_for_each(|binary| windows::ensure_self_contained(binary))?;
        }
        System::Linux => {}
    }
    write_completions(&command, target, &written.join("completions"))?;

    let name = format!("{PACKAGE}-{}-{}", project.version, target.name());
    let mut entries: Vec<Entry> = vec![(name.clone(), written.to_owned())];
    entries.extend(PROJECT_FILES.map(|file| (format!("{name}/{file}"), file.into())));
    let extension = if target.system == System::Windows { "zip" } else { "tar.gz" };
    let path = project.target_folder.join("dist").join(format!("{name}.{extension}"));
    archive::pack(&path, &entries)?;
    println!("Wrote {}", path.display());
    Ok(())
}

/// On Linux, `play` would tie the command and the plugins to the libraries of ALSA.
fn feature(target: &Target) -> &'static str {
    if target.system == System::Linux { "default" } else { "standalone" }
}

/// A command for another machine cannot write them here, and its users can ask it themselves.
fn write_completions(command: &Path, target: &Target, folder: &Path) -> Result<()> {
    if !target.runs_here() {
        return Ok(());
    }
    fs::create_dir(folder)?;
    for (shell, name) in COMPLETIONS {
        let script = File::create(folder.join(name))?;
        let status = Command::new(command).args(["completions", shell]).stdout(script).status();
        let status = status.context("cannot run the command that was built")?;
        ensure!(status.success(), "the completions for {shell} could not be made");
    }
    Ok(())
}
