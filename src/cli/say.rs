//! `glottis say`: speech from a trained voice.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;

use super::console;
use super::synthesis::SynthesisArgs;
use crate::analysis::treble::FULL_RATE_HZ;
use crate::files::{FileError, text, voice};
use crate::text::english;

const EXAMPLES: &str = "\
Examples:
  glottis say \"Hello, world.\" -o hello.wav
  glottis say \"Is anybody there?\" -o whisper.wav --phonation whispery --rate 100
  glottis say --file story.txt -o story.wav
  glottis say \"Gate 42 closes at 9:30.\" -o low.wav --voice mine.voice --pitch -3 --speed 0.9";

/// Speaks English text in a trained voice
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Say {
    /// What to say, or - to read it from standard input
    #[arg(value_name = "TEXT", required_unless_present = "file", allow_negative_numbers = true)]
    text: Vec<String>,

    /// Says the text of this file, or of standard input for -
    #[arg(long, value_name = "FILE", conflicts_with = "text")]
    file: Option<PathBuf>,

    /// A voice from `glottis train`, in place of the built-in one
    #[arg(long, value_name = "VOICE")]
    voice: Option<PathBuf>,

    #[command(flatten)]
    synthesis: SynthesisArgs,
}

impl Say {
    pub fn run(self) -> Result<()> {
        let transform = self.synthesis.transform()?;
        let file = self.file.as_deref().or((self.text == ["-"]).then_some(Path::new("-")));
        let reading = match file {
            Some(path) => english::read(&console::print_warnings(text::read_prose(path)?))
                .map_err(|error| FileError::whole(path, error))?,
            None => english::read(&self.text.join(" "))?,
        };
        warn_of_unspoken(&reading.unspoken);
        let voice = self.voice.as_deref().map_or_else(voice::built_in, voice::read)?;
        let inputs: Vec<_> = self.voice.as_deref().into_iter().chain(file).collect();
        self.synthesis.write(voice.say(&reading.words), FULL_RATE_HZ, transform, &inputs)
    }
}

fn warn_of_unspoken(symbols: &[char]) {
    const MAX_NAMED: usize = 10;
    let name = |symbol: &char| format!("`{}`", symbol.escape_debug());
    let mut names: Vec<_> = symbols.iter().take(MAX_NAMED).map(name).collect();
    names.extend((symbols.len() > MAX_NAMED).then(|| "and more".to_owned()));
    if !names.is_empty() {
        console::warn(format_args!("not spoken, since no reading is known: {}", names.join(", ")));
    }
}
