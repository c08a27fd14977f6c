//! `glottis match`: a recording in, a preset out.

use std::ops::ControlFlow;
use std::path::PathBuf;

use anyhow::ensure;
use clap::Args;

use super::console;
use super::progress::Progress;
use super::values::seconds;
use crate::analysis::matching::{RATE_HZ, match_voice};
use crate::engine::{Param, Patch};
use crate::files::output::Output;
use crate::files::preset::Preset;
use crate::files::{FileError, audio};

const EXAMPLES: &str = "\
Examples:
  glottis match take.wav -o mine.glottis
  glottis match aria.mp3 -o high-note.glottis --from 41.5 --to 44
  glottis render song.mid -o song.wav --preset mine.glottis";

/// Makes a preset that sings like the best steady note of a recording
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Match {
    /// One unaccompanied voice, as WAV, FLAC, AIFF, CAF, MP3, M4A, Ogg, Opus or WebM
    #[arg(value_name = "IN.wav")]
    input: PathBuf,

    /// The preset file to write, or - for standard output
    #[arg(short, long, value_name = "PRESET")]
    output: PathBuf,

    /// Looks for the note from this time on
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    from: Option<f64>,

    /// Looks for the note up to this time
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    to: Option<f64>,
}

impl Match {
    pub fn run(self) -> anyhow::Result<()> {
        let (from, to) = (self.from.unwrap_or(0.0), self.to.unwrap_or(f64::INFINITY));
        ensure!(from < to, "--to {to} must be later than --from {from}");
        let mut output = Output::create(&self.output, &[&self.input])?;
        let samples = console::print_warnings(audio::read(&self.input, RATE_HZ)?);
        let length_s = samples.len() as f64 / f64::from(RATE_HZ);
        let file = self.input.display();
        ensure!(from < length_s, "{file}: ends at {length_s:.2} s, before --from {from}");

        let mut progress = Progress::new("Matching", 100);
        let found = match_voice(&samples, from..to, move |share| {
            progress.set((100.0 * share) as u64);
            ControlFlow::Continue(())
        });
        let found = found.map_err(|cause| FileError::whole(&self.input, cause))?;
        let preset = Preset::matched(&self.input, &found);
        output.write(preset.to_string().as_bytes())?;
        let is_file = output.is_file();
        output.finish()?;
        if let Some(warning) = found.warning() {
            console::warn(FileError::whole(&self.input, warning));
        }
        let report = format!("{}\n{}", preset.description, summary(&preset.patch));
        console::report(report, is_file)
    }
}

fn summary(patch: &Patch) -> String {
    use Param::*;
    let groups: [&[Param]; _] = [
        &[Rd, Ka, Kk, Aspiration, Jitter, Shimmer],
        &Param::FORMANTS,
        &Param::BANDWIDTHS,
        &[F0, VibratoDepth, VibratoRate, VoiceSize, Air],
        &[HigherFormants, Turbulence, Life, Valley, ValleyDepth],
        &Param::UPPER_FORMANTS,
        &Param::UPPER_BANDWIDTHS,
    ];
    let setting =
        |&param: &Param| format!("  {}={}", param.id(), param.spec().display(patch[param]));
    groups.map(|group| group.iter().map(setting).collect::<String>() + "\n").concat()
}
