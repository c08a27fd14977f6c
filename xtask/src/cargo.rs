//! Calling cargo.

use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use cargo_metadata::{Metadata, MetadataCommand};

pub fn run(command: &[&str], options: &[String], if_failed: &'static str) -> Result<()> {
    let status = Command::new(env!("CARGO")).args(command).args(options).status();
    ensure!(status.context("cannot run cargo")?.success(), if_failed);
    Ok(())
}

/// What a cargo command prints.
pub fn output(command: &[&str]) -> Result<String> {
    let output = Command::new(env!("CARGO")).args(command).stderr(Stdio::inherit()).output();
    let output = output.context("cannot run cargo")?;
    ensure!(output.status.success(), "`cargo {}` failed", command.join(" "));
    Ok(String::from_utf8(output.stdout)?)
}

/// The workspace, and its dependencies with this feature on a target, or on this machine.
pub fn metadata(triple: Option<&str>, feature: &str) -> Result<Metadata> {
    let platform = format!("--filter-platform={}", triple.unwrap_or("host-tuple"));
    Ok(MetadataCommand::new().other_options([platform, format!("--features={feature}")]).exec()?)
}

pub struct Project {
    pub version: String,
    pub target_folder: PathBuf,
}

impl Project {
    pub fn read() -> Result<Self> {
        let metadata = MetadataCommand::new().no_deps().exec()?;
        let package = metadata.root_package().context("the workspace has no root package")?;
        Ok(Self {
            version: package.version.to_string(),
            target_folder: metadata.target_directory.into(),
        })
    }
}
