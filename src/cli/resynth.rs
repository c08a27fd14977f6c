//! `glottis resynth`: sound from a frame table.

use std::path::PathBuf;

use clap::Args;

use super::console;
use super::synthesis::SynthesisArgs;
use crate::files::frames;

const EXAMPLES: &str = "\
Examples:
  glottis resynth frames.csv -o copy.wav
  glottis resynth frames.csv -o low.wav --transpose -5 --speed 0.8 --rd-factor 1.5
  glottis resynth frames.csv -o whisper.wav --phonation whispery --rate 100";

/// Makes sound from the frames that `analyze` wrote, with any changes to the voice
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Resynth {
    /// The frame table
    #[arg(value_name = "FRAMES.csv")]
    frames: PathBuf,

    #[command(flatten)]
    synthesis: SynthesisArgs,
}

impl Resynth {
    pub fn run(self) -> anyhow::Result<()> {
        let transform = self.synthesis.transform()?;
        let (frames, source_rate_hz) = console::print_warnings(frames::read(&self.frames)?);
        self.synthesis.write(frames, source_rate_hz, transform, &[&self.frames])
    }
}
