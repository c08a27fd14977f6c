//! The options of the commands that make sound from frames.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::Args;
use clap::builder::PossibleValuesParser;

use super::console;
use super::sound::{apply_settings, create_wav};
use super::values::{number, sample_rate};
use crate::analysis::{Frame, RATE, Resampled, Synthesis, VoiceTransform};
use crate::dsp::peak;
use crate::engine::{Param, Patch};
use crate::files::FileError;
use crate::phonation::Phonation;

const MAX_HOURS: f64 = 3.0;

#[derive(Args)]
pub struct SynthesisArgs {
    /// The mono WAV file to write, or - for standard output
    #[arg(short, long, value_name = "OUT.wav")]
    output: PathBuf,

    /// Moves the pitch, by up to 36 semitones either way
    #[arg(
        long,
        visible_alias = "pitch",
        value_name = "ST",
        default_value_t = 0.0, value_parser = number,
        allow_negative_numbers = true
    )]
    transpose: f64,

    /// A factor on the speed, from 0.1 to 10, which leaves the pitch alone
    #[arg(long, value_name = "X", default_value_t = 1.0, value_parser = number)]
    speed: f64,

    /// A factor on Rd, from 0.1 (tenser) to 10 (laxer)
    #[arg(long, value_name = "X", default_value_t = 1.0, value_parser = number)]
    rd_factor: f64,

    /// The phonation type
    #[arg(long, value_name = "TYPE", value_parser = phonation_types(), ignore_case = true)]
    phonation: Option<String>,

    /// The strength of the phonation type, from 0 to 100 [default: 50]
    #[arg(long, value_name = "PERCENT")]
    rate: Option<String>,

    /// Sets `phonation` or `rate` as the other commands do; may be repeated
    #[arg(short, long = "set", value_name = "ID=VALUE")]
    settings: Vec<String>,

    /// The sample rate of the output [default: the table's for resynth, 48000 for say]
    #[arg(long, value_name = "HZ", value_parser = sample_rate)]
    sample_rate: Option<u32>,
}

fn phonation_types() -> PossibleValuesParser {
    PossibleValuesParser::new(Param::Phonation.spec().range.choices().unwrap_or_default())
}

impl SynthesisArgs {
    pub fn transform(&self) -> Result<VoiceTransform> {
        let within = |flag: &str, value: f64, range: RangeInclusive<f64>| {
            ensure!(
                range.contains(&value),
                "--{flag} must be from {} to {}, not {value}",
                range.start(),
                range.end()
            );
            Ok(value)
        };
        let mut patch = Patch::default();
        for setting in &self.settings {
            let param = setting.split_once('=').and_then(|(id, _)| Param::from_id(id));
            ensure!(
                matches!(param, Some(Param::Phonation | Param::Rate)),
                "--set {setting}: only `phonation` and `rate` can be set here"
            );
        }
        apply_settings(&mut patch, &self.settings)?;
        for (id, value) in [("phonation", &self.phonation), ("rate", &self.rate)] {
            value.iter().try_for_each(|value| patch.set_text(id, value))?;
        }
        if self.rate.is_some() && Phonation::from_index(patch[Param::Phonation]) == Phonation::Modal
        {
            console::warn("--rate does nothing to a modal voice; choose a type with --phonation");
        }
        Ok(VoiceTransform {
            semitones: within("transpose", self.transpose, -36.0..=36.0)?,
            stretch: within("speed", self.speed, 0.1..=10.0)?.recip(),
            rd: within("rd-factor", self.rd_factor, 0.1..=10.0)?,
            phonation: Phonation::from_index(patch[Param::Phonation]),
            rate: patch[Param::Rate] / 100.0,
        })
    }

    /// The frames hold the band of `source_rate_hz`. The first of the `inputs`, if there is one, is
    /// where they come from.
    pub fn write(
        &self,
        frames: impl ExactSizeIterator<Item = Frame>,
        source_rate_hz: u32,
        transform: VoiceTransform,
        inputs: &[&Path],
    ) -> Result<()> {
        let sound = Synthesis::new(frames, transform);
        let seconds = sound.samples() as f64 / RATE;
        ensure!(
            seconds <= MAX_HOURS * 3600.0,
            "the sound would last {:.1} hours, and the limit is {MAX_HOURS}",
            seconds / 3600.0
        );
        let rate_hz = self.sample_rate.unwrap_or(source_rate_hz);
        let sound = Resampled::new(sound, source_rate_hz, rate_hz);
        let mut wav = create_wav(&self.output, inputs, rate_hz, sound.samples())?;
        let (source, mut loudest) = (inputs.first().copied().unwrap_or(&self.output), 0_f32);
        for block in sound {
            let block = block.map_err(|overflow| FileError::whole(source, overflow))?;
            loudest = loudest.max(peak(&block));
            wav.write([&block])?;
        }
        if loudest > 1.0 {
            console::warn_of_peak(&self.output, loudest);
        }
        Ok(wav.complete()?.finish()?)
    }
}
