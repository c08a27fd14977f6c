//! Writes the pages of the manual that come from the code.

use std::fs;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::PACKAGE;

const PARAMETERS: &str = "docs/parameters.md";
const INTRODUCTION: &str = "\
# Parameters

Hosts, presets and `--set` know each parameter by its ID. `cargo xtask docs` writes this page from
`src/engine/params/table.rs`.
";

pub fn write() -> Result<()> {
    let output = Command::new(env!("CARGO"))
        .args(["run", "--package", PACKAGE, "--", "params", "--markdown"])
        .stderr(Stdio::inherit())
        .output()
        .context("cannot run cargo")?;
    ensure!(output.status.success(), "the parameters could not be listed");
    let tables = String::from_utf8(output.stdout)?;
    fs::write(PARAMETERS, format!("{INTRODUCTION}\n{tables}"))
        .with_context(|| format!("cannot write {PARAMETERS}"))
}
