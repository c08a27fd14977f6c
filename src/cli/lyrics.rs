//! The options that give a command words to sing.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::builder::PossibleValue;
use clap::{Args, ValueEnum};

use super::console;
use crate::files;
use crate::text::{Language, Lyrics};

#[derive(Args)]
pub struct LyricsArgs {
    /// The words to sing, a syllable to a note
    #[arg(long, value_name = "TEXT", conflicts_with = "lyrics_file", allow_hyphen_values = true)]
    lyrics: Option<String>,

    /// A text file with the words to sing, or a MIDI file that holds them
    #[arg(long, value_name = "FILE")]
    lyrics_file: Option<PathBuf>,

    /// The language of the words [default: a guess from the words]
    #[arg(long, value_enum, ignore_case = true)]
    language: Option<Language>,
}

impl ValueEnum for Language {
    fn value_variants<'a>() -> &'a [Self] {
        &Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.code()).help(self.name()))
    }
}

impl LyricsArgs {
    /// The language that `--language` names.
    pub fn language(&self) -> Option<Language> {
        self.language
    }

    /// The lyrics, if any are given. Their warnings are printed, and so is a guessed language.
    pub fn read(&self) -> Result<Option<Lyrics>> {
        if let Some(path) = self.file() {
            let read = files::lyrics::read(path, self.language())?;
            print_guess(&read.value);
            return Ok(Some(console::print_warnings(read)));
        }
        self.lyrics.as_deref().map(|text| self.read_text(text)).transpose()
    }

    /// The same for a text that is given in another way.
    pub fn read_text(&self, text: &str) -> Result<Lyrics> {
        let lyrics = match self.language() {
            Some(language) => Lyrics::in_language(text, language)?,
            None => Lyrics::new(text)?,
        };
        print_guess(&lyrics);
        console::warn_of_each(lyrics.warnings());
        Ok(lyrics)
    }

    /// The file that is read, which an output must not replace.
    pub fn file(&self) -> Option<&Path> {
        self.lyrics_file.as_deref()
    }
}

fn print_guess(lyrics: &Lyrics) {
    match lyrics.guess() {
        Some(guess) if guess.other.is_some() => console::warn(guess),
        Some(guess) => console::note(format_args!("{guess} (a guess: --language sets another)")),
        None => {}
    }
}
