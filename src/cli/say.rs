//! `glottis say`: speech from a trained voice.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;

use super::synthesis::SynthesisArgs;
use crate::files::voice;
use crate::text::english;

const EXAMPLES: &str = "\
Examples:
  glottis say \"Hello, world.\" -o hello.wav
  glottis say \"Is anybody there?\" -o whisper.wav --phonation whispery --rate 100
  glottis say \"Gate 42 closes at 9:30.\" -o low.wav --voice mine.voice --pitch -3 --speed 0.9";

/// Speaks English text in a trained voice
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Say {
    /// What to say
    #[arg(value_name = "TEXT", required = true, allow_negative_numbers = true)]
    text: Vec<String>,

    /// A voice from `glottis train`, in place of the built-in one
    #[arg(long, value_name = "VOICE")]
    voice: Option<PathBuf>,

    #[command(flatten)]
    synthesis: SynthesisArgs,
}

impl Say {
    pub fn run(self) -> Result<()> {
        let transform = self.synthesis.transform()?;
        let words = english::words(&self.text.join(" "))?;
        let voice = self.voice.as_deref().map_or_else(voice::built_in, voice::read)?;
        self.synthesis.write(voice.say(&words), transform, self.voice.as_deref().as_slice())
    }
}
