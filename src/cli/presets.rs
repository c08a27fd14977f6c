//! `glottis presets`: the names of the presets, and the text of any preset.

use std::path::PathBuf;

use clap::Args;

use super::{console, sound};
use crate::files::preset::{Library, Preset, UserPreset};

const EXAMPLES: &str = "\
Examples:
  glottis presets --long
  glottis presets --user
  glottis presets --show default --set rd=1.8 > mine.glottis";

/// Lists the factory presets, or prints one as a preset file
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Presets {
    /// Adds each preset's category and description
    #[arg(short, long, conflicts_with = "show")]
    long: bool,

    /// Lists your own presets instead
    #[arg(short, long, conflicts_with = "show")]
    user: bool,

    /// Prints the folder of your own presets, which GLOTTIS_PRESETS can move
    #[arg(long, exclusive = true)]
    folder: bool,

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
        if self.folder {
            return console::print(format_args!("{}\n", Library::default().folder().display()));
        }
        let presets = if self.user {
            Library::default().list()?.into_iter().filter_map(usable).collect()
        } else {
            Preset::factory().to_vec()
        };
        let one_line = |text: String| text.replace(char::is_control, " ");
        let row = |preset: Preset| [preset.name, preset.category, preset.description].map(one_line);
        let rows: Vec<_> = presets.into_iter().map(row).collect();
        console::print(if self.long {
            console::columns(&rows)
        } else {
            rows.into_iter().map(|[name, ..]| name + "\n").collect()
        })
    }
}

fn usable(entry: UserPreset) -> Option<Preset> {
    Some(Preset {
        name: entry.name,
        ..entry.preset.inspect_err(|error| console::warn(error)).ok()?
    })
}
