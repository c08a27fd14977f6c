//! `glottis presets`: the factory presets, and the text of any preset.

use std::path::PathBuf;

use clap::Args;

use super::{console, sound};
use crate::files::preset::Preset;

const EXAMPLES: &str = "\
Examples:
  glottis presets --long
  glottis presets --show default --set rd=1.8 > mine.glottis";

/// Lists the factory presets, or prints one as a preset file
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Presets {
    /// Adds each preset's category and description
    #[arg(short, long, conflicts_with = "show")]
    long: bool,

    /// Prints a preset with every value, as a start for your own
    #[arg(long, value_name = "NAME_OR_FILE")]
    show: Option<PathBuf>,

    /// Changes a parameter of the preset that is shown; may be repeated
    #[arg(short, long = "set", value_name = "ID=VALUE", requires = "show")]
    settings: Vec<String>,
}

impl Presets {
    pub fn run(self) -> anyhow::Result<()> {
        if let Some(name_or_file) = &self.show {
            let mut preset = sound::find_preset(name_or_file)?;
            sound::apply_settings(&mut preset.patch, &self.settings)?;
            return console::print(preset);
        }
        let presets = Preset::factory().iter().cloned();
        console::print(if self.long {
            let rows = presets.map(|preset| [preset.name, preset.category, preset.description]);
            console::columns(&rows.collect::<Vec<_>>())
        } else {
            presets.map(|preset| preset.name + "\n").collect()
        })
    }
}
