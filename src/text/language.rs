//! The languages that can be sung, and what each must provide.

use std::ops::Range;

use super::guess::{self, Guess};
use super::segment::Segment;
use super::spelling::{self, Spelling};
use super::syntax::Piece;
use super::warning::Problem;
use super::{english, german, italian, japanese, latin, mandarin, spanish, word_ends};
use crate::articulation::Syllable;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Language {
    #[default]
    English,
    /// As it is sung in church, in the Roman way.
    Latin,
    Italian,
    Spanish,
    German,
    /// In kana or romaji.
    Japanese,
    /// In pinyin.
    Mandarin,
}

/// A note of a piece.
#[derive(Debug, Clone)]
pub struct Part {
    /// `None` holds the vowel of the note before.
    pub syllable: Option<Syllable>,
    /// Its letters, in bytes of the whole text.
    pub span: Range<usize>,
    /// What to show in place of those letters, where a number or a symbol is written out.
    pub spelled_out: Option<String>,
}

/// The notes of a piece, or why it cannot be read.
pub type Reading = Result<Vec<Part>, Problem>;

impl Language {
    pub const ALL: [Self; 7] = [
        Self::English,
        Self::Latin,
        Self::Italian,
        Self::Spanish,
        Self::German,
        Self::Japanese,
        Self::Mandarin,
    ];

    /// Its code in ISO 639-1.
    pub fn code(self) -> &'static str {
        self.codes()[0]
    }

    /// Its name in English.
    pub fn name(self) -> &'static str {
        match self {
            Self::English => "English",
            Self::Latin => "Latin",
            Self::Italian => "Italian",
            Self::Spanish => "Spanish",
            Self::German => "German",
            Self::Japanese => "Japanese",
            Self::Mandarin => "Mandarin",
        }
    }

    fn codes(self) -> &'static [&'static str] {
        match self {
            Self::English => &["en", "eng"],
            Self::Latin => &["la", "lat"],
            Self::Italian => &["it", "ita"],
            Self::Spanish => &["es", "spa"],
            Self::German => &["de", "deu", "ger"],
            Self::Japanese => &["ja", "jpn", "jp"],
            Self::Mandarin => &["zh", "zho", "chi", "cmn"],
        }
    }

    /// The language with this code of ISO 639, in any case and with any region, as in `en-GB`.
    pub fn from_code(code: &str) -> Option<Self> {
        let code = primary_code(code);
        Self::ALL.into_iter().find(|language| language.codes().contains(&&*code))
    }

    /// The language of a text, by its words. It is English unless there is good reason.
    pub fn guess(text: &str) -> Guess {
        guess::of_text(text)
    }

    /// Whether a word ends after each of `syllables`, for files that do not say.
    pub fn word_ends(self, syllables: &[&str]) -> Vec<bool> {
        match self {
            Self::English => english::word_ends(syllables),
            _ => word_ends::guess(self, syllables),
        }
    }

    /// A reading for each of `pieces`, from its letters alone.
    pub fn read(self, text: &str, pieces: &[&Piece]) -> Vec<Reading> {
        match self.spelling() {
            None => english::singing::read(text, pieces),
            Some(spelling) => spelling::read(spelling, text, pieces),
        }
    }

    /// The syllables of a word whose phones are given.
    pub fn syllables(self, segments: &[Segment]) -> Result<Vec<Syllable>, Problem> {
        match self.spelling() {
            None => english::singing::syllables(segments),
            Some(spelling) => spelling.syllables(segments),
        }
    }

    /// English has a dictionary instead.
    fn spelling(self) -> Option<&'static Spelling> {
        Some(match self {
            Self::English => return None,
            Self::Latin => &latin::SPELLING,
            Self::Italian => &italian::SPELLING,
            Self::Spanish => &spanish::SPELLING,
            Self::German => &german::SPELLING,
            Self::Japanese => &japanese::SPELLING,
            Self::Mandarin => &mandarin::SPELLING,
        })
    }
}

/// A language tag in lower case, without its region or script.
pub fn primary_code(tag: &str) -> String {
    tag.trim().split(['-', '_']).next().unwrap_or_default().to_ascii_lowercase()
}
