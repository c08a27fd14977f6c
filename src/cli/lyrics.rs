//! The options that give a command words to sing.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::{Args, ValueEnum};

use super::console;
use crate::files;
use crate::text::Lyrics;

#[derive(Args)]
pub struct LyricsArgs {
    /// The words to sing, a syllable to a note
    #[arg(long, value_name = "TEXT", conflicts_with = "lyrics_file", allow_hyphen_values = true)]
    lyrics: Option<String>,

    /// A text file with the words to sing, or a MIDI file that holds them
    #[arg(long, value_name = "FILE")]
    lyrics_file: Option<PathBuf>,

    /// The language of the words
    #[arg(long, value_enum, default_value = "en", ignore_case = true)]
    language: Language,
}

#[derive(Clone, Copy, ValueEnum)]
enum Language {
    /// English
    En,
}

impl LyricsArgs {
    /// The lyrics, if any are given. Their warnings are printed.
    pub fn read(&self) -> Result<Option<Lyrics>> {
        if let Some(path) = self.file() {
            return Ok(Some(console::print_warnings(files::lyrics::read(path)?)));
        }
        self.lyrics.as_deref().map(|text| self.read_text(text)).transpose()
    }

    /// The same for a text that is given in another way.
    pub fn read_text(&self, text: &str) -> Result<Lyrics> {
        let lyrics = match self.language {
            Language::En => Lyrics::new(text)?,
        };
        console::warn_of_each(lyrics.warnings());
        Ok(lyrics)
    }

    /// The file that is read, which an output must not replace.
    pub fn file(&self) -> Option<&Path> {
        self.lyrics_file.as_deref()
    }
}
