//! The languages that can be sung, and what each must provide.

use std::ops::Range;

use super::english;
use super::segment::Segment;
use super::syntax::Piece;
use super::warning::Problem;
use crate::articulation::Syllable;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Language {
    #[default]
    English,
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
    pub const ALL: [Self; 1] = [Self::English];

    /// The language with this code of ISO 639-1, in any case and with any region, as in `en-GB`.
    pub fn from_code(code: &str) -> Option<Self> {
        match code.split(['-', '_']).next()?.to_ascii_lowercase().as_str() {
            "en" => Some(Self::English),
            _ => None,
        }
    }

    /// A reading for each of `pieces`, from its letters alone.
    pub fn read(self, text: &str, pieces: &[&Piece]) -> Vec<Reading> {
        match self {
            Self::English => english::singing::read(text, pieces),
        }
    }

    /// The syllables of a word whose phones are given.
    pub fn syllables(self, segments: &[Segment]) -> Result<Vec<Syllable>, Problem> {
        match self {
            Self::English => english::singing::syllables(segments),
        }
    }
}
