//! The chores of the Glottis project, as `cargo xtask` commands.

mod archive;
mod binaries;
mod bundle;
mod cargo;
mod dist;
mod docs;
mod install;
mod licences;
mod mac;
mod play;
mod screenshot;
mod sounds;
mod target;
mod windows;

use std::path::Path;

use anyhow::{Context, Result};
use clap::{Args, Parser};

use self::target::Target;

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
    Install(TargetOption),
    /// Pack both plugins, the command, the manual and the licences in target/dist
    Dist(TargetOption),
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
    /// Make the sound examples in docs/sounds
    Sounds,
    /// Measure time and memory on long songs and recordings
    Length,
    /// Measure speed, memory and purity beside STK and Faust
    Bench {
        /// Run only the cases whose names contain one of these words
        cases: Vec<String>,
    },
}

#[derive(Args)]
struct TargetOption {
    /// The system to build for, such as x86_64-pc-windows-gnu or universal-apple-darwin
    /// [default: this machine, and on a Mac both processors]
    #[arg(long, value_name = "TRIPLE")]
    target: Option<Target>,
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
        Task::Bundle { mut cargo_options, .. } => {
            let is_release = cargo_options.iter().any(|option| option == "--release");
            let default = if is_release { Target::usual } else { Target::this_machine };
            let target = bundle::take_target(&mut cargo_options)?.unwrap_or_else(default);
            bundle::build(&target, &cargo_options).map(drop)
        }
        Task::Install(option) => install::for_user(&option.target.unwrap_or_else(Target::usual)),
        Task::Dist(option) => dist::make(&option.target.unwrap_or_else(Target::usual)),
        Task::Play { options } => play::run(&options),
        Task::Docs => docs::write(),
        Task::Screenshot => screenshot::take(),
        Task::Sounds => sounds::make(),
        Task::Length => bench("length", &[]),
        Task::Bench { cases } => bench("speed", &cases),
    }
}

fn bench(name: &str, cases: &[String]) -> Result<()> {
    let bench =
        ["bench", "--no-default-features", "--features=cli", "-p", PACKAGE, "--bench", name, "--"];
    cargo::run(&bench, cases, "the benchmark missed a limit, or did not finish")
}
