//! The chores of the Glottis project, as `cargo xtask` commands.

mod bundle;
mod cargo;
mod dist;
mod docs;
mod install;
mod licences;
mod play;
mod screenshot;

use std::path::Path;

use anyhow::{Context, Result};
use clap::Parser;

const PACKAGE: &str = "glottis";

/// The chores of the Glottis project.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Build Glottis.clap and Glottis.vst3 in target/bundled
    Bundle {
        /// The package to bundle
        #[arg(value_parser = [PACKAGE])]
        package: String,
        /// Options for `cargo build`, such as --release or --target
        #[arg(allow_hyphen_values = true)]
        cargo_options: Vec<String>,
    },
    /// Build both plugins and put them in your plugin folders
    Install,
    /// Pack both plugins, the command, the manual and the licences in target/dist
    Dist,
    /// Build the standalone app and start it
    #[command(disable_help_flag = true)]
    Play {
        /// Options for `glottis play`, such as --preset or --midi-input
        #[arg(allow_hyphen_values = true)]
        options: Vec<String>,
    },
    /// Write docs/parameters.md from the table of parameters
    Docs,
    /// Take the picture of the editor for the README (Linux)
    Screenshot,
    /// Measure time and memory on long songs and recordings
    Length,
    /// Measure speed, memory and purity beside STK and Faust
    Bench {
        /// Run only the cases whose names contain one of these words
        cases: Vec<String>,
    },
}

fn main() -> Result<()> {
    let task = Task::parse();
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    // The paths among the app's options start from the user's own folder.
    if !matches!(task, Task::Play { .. }) {
        std::env::set_current_dir(&root)
            .with_context(|| format!("cannot enter {}", root.display()))?;
    }
    match task {
        Task::Bundle { package, cargo_options } => bundle::build(&package, cargo_options).map(drop),
        Task::Install => install::for_user(&bundle::build(PACKAGE, vec!["--release".into()])?),
        Task::Dist => dist::make(),
        Task::Play { options } => play::run(&options),
        Task::Docs => docs::write(),
        Task::Screenshot => screenshot::take(),
        Task::Length => bench("length", &[]),
        Task::Bench { cases } => bench("speed", &cases),
    }
}

fn bench(name: &str, cases: &[String]) -> Result<()> {
    let bench = ["bench", "--package", PACKAGE, "--bench", name, "--"];
    cargo::run(&bench, cases, "the benchmark did not finish")
}
