//! The options that give a command words to sing.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::builder::{PossibleValue, TypedValueParser};
use clap::{Arg, Args, Command};

use super::console;
use crate::files;
use crate::text::{Guess, Language, Lyrics};

#[derive(Args)]
pub struct LyricsArgs {
    /// The words to sing, a syllable to a note
    #[arg(long, value_name = "TEXT", conflicts_with = "lyrics_file", allow_hyphen_values = true)]
    lyrics: Option<String>,

    /// A text file with the words to sing, or a MIDI file that holds them
    #[arg(long, value_name = "FILE")]
    lyrics_file: Option<PathBuf>,

    /// The language of the words [default: a guess from the words]
    #[arg(long, value_parser = LanguageParser)]
    language: Option<Language>,
}

/// Takes the codes of the languages, and names the nearest for any other that it knows of.
#[derive(Clone)]
struct LanguageParser;

impl TypedValueParser for LanguageParser {
    type Value = Language;

    fn parse_ref(
        &self,
        command: &Command,
        arg: Option<&Arg>,
        code: &OsStr,
    ) -> Result<Language, clap::Error> {
        let parse = |code: &str| match Guess::of_code(code) {
            Some(Guess { language, other: None }) => Ok(language),
            Some(Guess { language, other: Some(other) }) => Err(format!(
                "{other} is not supported: take `{}` ({}), the nearest, and correct words with \
                 phones in brackets, as in word[ʃ a]",
                language.code(),
                language.name()
            )),
            None => {
                Err(format!("the languages are {}", Language::ALL.map(Language::code).join(", ")))
            }
        };
        parse.parse_ref(command, arg, code)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(
            Language::ALL.into_iter().map(|it| PossibleValue::new(it.code()).help(it.name())),
        ))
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
