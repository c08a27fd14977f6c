//! The options for rehearsal tracks: which files are written, and how loud each part is in them.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::{Args, ValueEnum};

use super::cast::{Cast, find_parts};
use crate::files::preset::safe_file_stem;

/// The other parts are 12 dB softer.
const BACKGROUND_GAIN: f32 = 0.25;

#[derive(Args)]
#[command(next_help_heading = "Rehearsal tracks")]
pub struct MixArgs {
    /// Puts this part in front, with the others 12 dB softer; may be repeated
    #[arg(long, value_name = "PART")]
    louder: Vec<String>,

    /// Also writes a file for each part, named after the output and the part
    #[arg(long, value_name = "HOW", value_enum, num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "alone")]
    each_part: Option<EachPart>,
}

#[derive(Clone, Copy, ValueEnum)]
enum EachPart {
    /// The part by itself
    Alone,
    /// The part in front of the others
    Louder,
}

/// A file, and the gain of each engine in it.
pub type Mix = (PathBuf, Vec<f32>);

impl MixArgs {
    pub fn is_used(&self) -> bool {
        !self.louder.is_empty() || self.each_part.is_some()
    }

    pub fn mixes(&self, Cast { score, singers }: &Cast, output: &Path) -> Result<Vec<Mix>> {
        let mut gains =
            vec![if self.louder.is_empty() { 1.0 } else { BACKGROUND_GAIN }; singers.len()];
        let numbered = singers
            .iter()
            .zip(&score.parts)
            .map(|(it, part)| (it.number, &*part.name, it.voice.name()));
        for name in &self.louder {
            let found =
                find_parts(name, numbered.clone()).with_context(|| format!("--louder {name}"))?;
            found.into_iter().for_each(|index| gains[index] = 1.0);
        }
        let mut mixes = vec![(output.to_owned(), gains)];
        let background = match self.each_part {
            None => return Ok(mixes),
            Some(EachPart::Alone) => 0.0,
            Some(EachPart::Louder) => BACKGROUND_GAIN,
        };
        if output == Path::new("-") || (output.exists() && !output.is_file()) {
            bail!("--each-part names its files after the output, so -o must name a file");
        }
        for (index, (number, part, _)) in numbered.enumerate() {
            let mut name = output.file_stem().unwrap_or_default().to_owned();
            name.push(format!("-{number}-{}.wav", safe_file_stem(part)));
            let mut gains = vec![background; singers.len()];
            gains[index] = 1.0;
            mixes.push((output.with_file_name(name), gains));
        }
        Ok(mixes)
    }
}
