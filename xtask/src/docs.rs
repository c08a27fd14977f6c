//! Writes the pages of the manual that come from the code.

use std::fs;

use anyhow::{Context, Result};

use crate::cargo;

const PARAMETERS: &str = "docs/parameters.md";
const INTRODUCTION: &str = "\
# Parameters

Hosts, presets and `--set` know each parameter by its ID. `cargo xtask docs` writes this page from
`src/engine/params/table.rs`. The [glossary](glossary.md) explains the terms.
";

pub fn write() -> Result<()> {
    let tables = cargo::output(&["glottis", "params", "--markdown"])?;
    fs::write(PARAMETERS, format!("{INTRODUCTION}\n{tables}"))
        .with_context(|| format!("cannot write {PARAMETERS}"))
}
