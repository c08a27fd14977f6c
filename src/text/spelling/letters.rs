//! The letters of a word, without its capitals, hyphens and apostrophes.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::compose;

use crate::text::syntax::{Piece, is_apostrophe, is_modifier};
use crate::text::warning::Problem;

/// The most letters in a word. Kana and pinyin may run on for a whole line.
const MAX_LETTERS: usize = 200;

#[derive(Debug, Clone)]
pub struct Letter {
    /// In lower case, and composed with its accents.
    pub c: char,
    /// In bytes of the text.
    pub span: Range<usize>,
    /// Which piece of its word it is in.
    pub piece: usize,
    pub precedes_hyphen: bool,
    pub precedes_apostrophe: bool,
}

impl Letter {
    pub fn is_vowel(&self) -> bool {
        "aeiouyæœ".contains(base(self.c))
    }
}

/// A letter without its accents.
pub fn base(c: char) -> char {
    c.nfd().next().unwrap_or(c)
}

pub fn of_word(text: &str, pieces: &[&Piece]) -> Result<Vec<Letter>, Problem> {
    let mut letters: Vec<Letter> = Vec::new();
    for (piece, range) in pieces.iter().map(|it| it.letters.clone()).enumerate() {
        letters.last_mut().into_iter().for_each(|last| last.precedes_hyphen = true);
        for (at, written) in text[range.clone()].char_indices() {
            let span = range.start + at..range.start + at + written.len_utf8();
            if is_apostrophe(written) {
                letters.last_mut().into_iter().for_each(|last| last.precedes_apostrophe = true);
                continue;
            }
            for c in written.nfkd().flat_map(char::to_lowercase).filter(|c| !c.is_whitespace()) {
                if !is_modifier(c) {
                    let (precedes_hyphen, precedes_apostrophe) = (false, false);
                    let span = span.clone();
                    letters.push(Letter { c, span, piece, precedes_hyphen, precedes_apostrophe });
                } else if let Some(last) = letters.last_mut().filter(|last| last.piece == piece) {
                    (last.c, last.span.end) = (compose(last.c, c).unwrap_or(last.c), span.end);
                }
            }
        }
    }
    if letters.len() > MAX_LETTERS * pieces.len().min(2) {
        Err(Problem::LongWord)
    } else {
        Ok(letters)
    }
}

/// The letters as `a` to `z`, but for the accented ones in `kept`.
pub fn plain(letters: &[Letter], kept: &str) -> Result<Vec<Letter>, Problem> {
    let plain = |letter: &Letter| {
        let c = match base(letter.c) {
            _ if kept.contains(letter.c) => letter.c,
            c if c.is_ascii_lowercase() || kept.contains(c) => c,
            'æ' | 'œ' | 'ø' | 'ə' => 'e',
            'ß' => 's',
            'ł' => 'l',
            'đ' | 'ð' => 'd',
            'þ' => 't',
            'ı' => 'i',
            c if c.is_alphabetic() => return Err(Problem::Script),
            _ => return Err(Problem::Number),
        };
        Ok(Letter { c, ..letter.clone() })
    };
    letters.iter().map(plain).collect()
}

pub fn spell(letters: &[Letter]) -> String {
    letters.iter().map(|letter| letter.c).collect()
}
