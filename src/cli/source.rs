//! `glottis source`: the voice source for contours in a table.

use std::path::{Path, PathBuf};

use clap::Args;

use super::sound::{SoundArgs, find_preset};
use super::{console, stimulus};
use crate::contour::{Generator, Method};
use crate::engine::params::Output;
use crate::engine::{Param, Patch};
use crate::files::FileError;
use crate::files::contour::{self, Defaults, PulseList};
use crate::files::output::{ensure_distinct, finish_together};
use crate::lf::KPair;

const EXAMPLES: &str = "\
Examples:
  glottis source contour.csv -o source.wav
  glottis source speech.PitchTier -o tense.wav --set rd=0.5
  glottis source contour.csv -o flow.wav --flow --pulses pulses.csv
  glottis source contour.csv -o vowel.wav --preset plain --set vowel_front=100 --set vowel_open=0";

/// Makes the voice source for a table of contours, as a mono 32-bit float WAV file
///
/// The output is the glottal flow derivative, in which each excitation reaches -ee. With --preset,
/// or a --set of the tract, it passes through that tract. The rest of the preset is not used.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Source {
    /// A pitch track, or a table of time (s) and f0 (Hz), optionally with rd, ee, two of kk, ka and
    /// kg, and aspiration (%)
    #[arg(value_name = "CONTOUR.csv")]
    contour: PathBuf,

    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "OUT.wav")]
    output: PathBuf,

    /// Samples the waveform of each pulse, which aliases, for comparison
    #[arg(long)]
    sampled: bool,

    /// Writes the glottal flow, as --set output=flow does
    #[arg(long)]
    flow: bool,

    /// Also writes a table of every pulse's parameters
    #[arg(long, value_name = "PULSES.csv")]
    pulses: Option<PathBuf>,

    #[command(flatten)]
    sound: SoundArgs,
}

impl Source {
    pub fn run(self) -> anyhow::Result<()> {
        ensure_distinct(&self.output, self.pulses.as_deref())?;
        let (patch, set) = (self.patch()?, self.sound.set_params());
        stimulus::warn_of_unused(&set, |param| {
            is_tract_param(param)
                || stimulus::SOURCE_PARAMS.contains(&param)
                || matches!(param, Param::EvenLevel | Param::Rd)
        });
        let given = |param| set.contains(&param).then_some(patch[param]);
        let sample_rate = self.sound.sample_rate;
        let defaults = Defaults {
            factors: [Param::Kk, Param::Ka, Param::Kg].map(|param| given(param).map(f64::from)),
            pair: given(Param::KPair).map(KPair::from_index),
            rd: given(Param::Rd).map(f64::from),
            aspiration: patch[Param::Aspiration].into(),
            sample_rate,
        };
        let contour = console::print_warnings(contour::read(&self.contour, defaults)?);
        let method = if self.sampled { Method::Sampled } else { Method::AliasFree };
        let generator = Generator { contour: &contour, patch: &patch, method, sample_rate };

        let preset_file = self.sound.preset_file();
        let inputs: Vec<&Path> = preset_file.iter().chain([&self.contour]).map(|p| &**p).collect();
        let list = self.pulses.as_deref().map(|path| PulseList::create(path, &inputs));
        let mut list = list.transpose()?;
        let (sound, pulses) = stimulus::write(&generator, &self.output, &inputs, |pulse| {
            list.as_mut().map_or(Ok(()), |list| list.push(pulse))
        })?;
        if pulses == 0 {
            let cause = "no voiced stretch lasts a whole period, so there are no pulses";
            console::warn(FileError::whole(&self.contour, cause));
        }
        let list = list.map(PulseList::complete).transpose()?;
        Ok(finish_together(list.into_iter().chain([sound]))?)
    }

    /// The patch to render: the `Plain` preset with `even_level` off, then the tract of the chosen
    /// preset, then the `--set` values.
    fn patch(&self) -> anyhow::Result<Patch> {
        let (chosen, set) = (self.sound.patch()?, self.sound.set_params());
        let has_tract =
            self.sound.named_preset().is_some() || set.iter().copied().any(is_tract_param);
        let mut patch = find_preset(Path::new("Plain"))?.patch;
        patch.set(Param::EvenLevel, 0.0);
        let output = if has_tract { Output::Voice } else { Output::Source };
        patch.set(Param::Output, output as u8 as f32);
        for &param in Param::ALL {
            let is_set = set.contains(&param) && param != Param::Effort;
            if is_set || (self.sound.named_preset().is_some() && is_tract_param(param)) {
                patch.set(param, chosen[param]);
            }
        }
        if self.flow {
            patch.set(Param::Output, Output::Flow as u8 as f32);
        }
        Ok(patch)
    }
}

fn is_tract_param(param: Param) -> bool {
    let vowel = [Param::Tract, Param::VowelFront, Param::VowelOpen];
    stimulus::tract_params().chain(vowel).chain(Param::FORMANTS).any(|other| other == param)
}
