//! `glottis fit-voice`: recordings of singers in, a voice's table out. It is for contributors, and
//! no part of the released commands.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::ensure;
use clap::Args;
use rayon::prelude::*;

use super::console;
use crate::analysis::matching::RATE_HZ;
use crate::analysis::voice_fit::{self, FITTED_SETTINGS, LETTERS, Recording, STYLES};
use crate::files::output::Output;
use crate::files::{FileError, audio};

const EXAMPLES: &str = "\
Examples:
  glottis fit-voice vocalset/m[138]_*.flac --size 20 -o assets/voice-tables/man.txt
  glottis fit-voice vocalset/f[125]_*.flac --size 65 -o assets/voice-tables/woman.txt";

/// Fits a voice's table to recordings of singers
#[derive(Args)]
#[command(hide = true, after_help = EXAMPLES)]
pub struct FitVoice {
    /// Held notes, named SINGER_STYLE_VOWEL: the styles are breathy, straight and belt, and the vowels
    /// a, e, i, o and u
    #[arg(value_name = "IN.wav", required = true)]
    inputs: Vec<PathBuf>,

    /// The table to write, or - for standard output
    #[arg(short, long, value_name = "TABLE.txt")]
    output: PathBuf,

    /// The voice_size of the singers: 20 for men, 65 for women
    #[arg(long, value_name = "PERCENT", value_parser = clap::value_parser!(u8).range(..=100))]
    size: u8,
}

impl FitVoice {
    pub fn run(self) -> anyhow::Result<()> {
        let inputs: Vec<&Path> = self.inputs.iter().map(PathBuf::as_path).collect();
        let mut output = Output::create(&self.output, &inputs)?;
        let mut singers = BTreeMap::<&str, Vec<Recording>>::new();
        for read in inputs.par_iter().map(|path| read(path)).collect::<Vec<_>>() {
            let (singer, recording) = read?;
            singers.entry(singer).or_default().push(recording);
        }
        let (names, singers): (Vec<_>, Vec<_>) = singers.into_iter().unzip();
        for (vowel, letter) in LETTERS.into_iter().enumerate() {
            let is_sung = singers.iter().flatten().any(|it| it.is_straight(vowel));
            ensure!(is_sung, "no singer has a straight {letter}");
        }
        let table = voice_fit::fit(&singers, self.size.into()).vowels_text(&FITTED_SETTINGS);
        let heading =
            format!("# Written by `glottis fit-voice`, from the singers {}.", names.join(", "));
        output.write(format!("{heading}\n\n{table}").as_bytes())?;
        Ok(output.finish()?)
    }
}

/// A recording, and the name of its singer.
fn read(path: &Path) -> Result<(&str, Recording), FileError> {
    let named = || {
        let mut parts = path.file_stem()?.to_str()?.rsplitn(3, '_');
        let (letter, style) = (parts.next()?, parts.next()?);
        let style = STYLES.iter().position(|it| *it == style)?;
        Some((parts.next()?, LETTERS.iter().position(|it| *it == letter)?, style))
    };
    let (singer, vowel, style) =
        named().ok_or_else(|| FileError::whole(path, "its name is not SINGER_STYLE_VOWEL"))?;
    let recording =
        Recording::new(&console::print_warnings(audio::read(path, RATE_HZ)?), vowel, style);
    if recording.is_empty() {
        return Err(FileError::whole(path, "it has no steady note with a full band"));
    }
    Ok((singer, recording))
}
