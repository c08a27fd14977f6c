//! What the commands that make sound have in common.

use std::path::{Path, PathBuf};

use anyhow::{Context, bail};
use clap::Args;

use super::console;
use super::values::sample_rate;
use crate::engine::params::most_similar;
use crate::engine::{Param, Patch};
use crate::files::output::Output;
use crate::files::preset::{Library, Preset, UserPreset};
use crate::files::wav::WavWriter;
use crate::files::{FileError, is_standard_input};

/// The options that choose a sound.
#[derive(Args)]
pub struct SoundArgs {
    /// A factory preset (see `glottis presets`), one of your own, or a preset file
    #[arg(short, long, value_name = "NAME_OR_FILE")]
    preset: Option<PathBuf>,

    /// Sets a parameter (see `glottis params`) on top of the preset; may be repeated
    #[arg(short, long = "set", value_name = "ID=VALUE")]
    settings: Vec<String>,

    /// The sample rate of the output, 8000 to 384000
    #[arg(long, value_name = "HZ", default_value = "48000", value_parser = sample_rate)]
    pub sample_rate: u32,
}

impl SoundArgs {
    /// The preset, with the settings applied.
    pub fn preset(&self) -> anyhow::Result<Preset> {
        self.preset_named(self.name_or_file())
    }

    /// Any preset, with the settings applied.
    pub fn preset_named(&self, name_or_file: &Path) -> anyhow::Result<Preset> {
        let mut preset = find_preset(name_or_file)?;
        apply_settings(&mut preset.patch, &self.settings)?;
        Ok(preset)
    }

    /// The preset's patch, with the settings applied.
    pub fn patch(&self) -> anyhow::Result<Patch> {
        Ok(self.preset()?.patch)
    }

    /// The file that the preset comes from, if any.
    pub fn preset_file(&self) -> Option<PathBuf> {
        preset_file(self.name_or_file())
    }

    /// The preset that was named, if any.
    pub fn named_preset(&self) -> Option<&Path> {
        self.preset.as_deref()
    }

    /// The parameters that the settings name.
    pub fn set_params(&self) -> Vec<Param> {
        let ids = self.settings.iter().filter_map(|setting| setting.split_once('='));
        ids.filter_map(|(id, _)| Param::from_id(id)).collect()
    }

    fn name_or_file(&self) -> &Path {
        self.preset.as_deref().unwrap_or(Path::new("Default"))
    }
}

enum Origin {
    Factory(&'static Preset),
    Library(Box<UserPreset>),
    File,
}

/// The factory preset of this name, or else the preset in this file, or else the user's own.
pub fn find_preset(name_or_file: &Path) -> anyhow::Result<Preset> {
    Ok(match locate(name_or_file)? {
        Origin::Factory(preset) => preset.clone(),
        Origin::Library(entry) => console::print_warnings(entry.read()?),
        Origin::File => console::print_warnings(Preset::read(name_or_file)?),
    })
}

/// The file that a preset comes from, if any.
pub fn preset_file(name_or_file: &Path) -> Option<PathBuf> {
    match locate(name_or_file).ok()? {
        Origin::Factory(_) => None,
        Origin::Library(entry) => Some(entry.path),
        Origin::File => Some(name_or_file.to_owned()),
    }
}

fn locate(name_or_file: &Path) -> anyhow::Result<Origin> {
    let name = name_or_file.to_string_lossy();
    if is_standard_input(name_or_file) {
        return Ok(Origin::File);
    }
    if let Some(preset) = Preset::named(&name) {
        return Ok(Origin::Factory(preset));
    }
    if name_or_file.exists() && !name_or_file.is_dir() {
        return Ok(Origin::File);
    }
    let library = Library::default();
    let is_bare = name_or_file.extension().is_none() && name_or_file.components().count() <= 1;
    match library.find(&name) {
        Ok(Some(entry)) => return Ok(Origin::Library(entry.into())),
        _ if !is_bare || name_or_file.exists() => return Ok(Origin::File),
        missing => missing?,
    };
    let own = library.list()?;
    let factory = Preset::factory().iter().map(|preset| preset.name.as_str());
    match most_similar(&name, factory.chain(own.iter().map(|entry| entry.name.as_str()))) {
        Some(similar) => bail!("there is no preset or file `{name}` (did you mean `{similar}`?)"),
        None => bail!("there is no preset or file `{name}`: `glottis presets` lists the presets"),
    }
}

/// Begins a sound file of at most `max_frames`, which must not be one of `inputs`.
pub fn create_wav<const CHANNELS: usize>(
    path: &Path,
    inputs: &[&Path],
    sample_rate: u32,
    max_frames: u64,
) -> Result<WavWriter<CHANNELS>, FileError> {
    let output = Output::create(path, inputs)?;
    console::warn_of_extension(path, "WAV");
    WavWriter::new(output, sample_rate, max_frames)
}

/// Applies each `--set ID=VALUE` in turn.
pub fn apply_settings(patch: &mut Patch, settings: &[String]) -> anyhow::Result<()> {
    for setting in settings {
        let Some((id, value)) = setting.split_once('=') else {
            bail!("--set {setting}: write it as ID=VALUE, such as rd=1.2");
        };
        patch.set_text(id, value).with_context(|| format!("--set {setting}"))?;
    }
    Ok(())
}
