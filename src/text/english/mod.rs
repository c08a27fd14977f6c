//! English text to words with phones, syllables, stress and breaks.
//!
//! The text is folded to plain letters (`characters`) and written out as it would be read aloud
//! (`tokens`, `numerals`). Each word is then pronounced by the first of these that knows it: its
//! neighbours (`context`), the `dictionary`, its parts (`morphology`), and `analogy`.
//! `singing` reads lyrics with the same parts.

mod abbreviations;
mod alignment;
mod analogy;
mod arpabet;
mod characters;
mod context;
mod dates;
pub(super) mod dictionary;
mod morphology;
mod numbers;
mod numerals;
mod roman;
pub(super) mod singing;
mod syllables;
mod telephone;
#[cfg(test)]
mod tests;
mod tokens;
mod trigrams;
mod units;
mod word_ends;

use std::collections::HashMap;

pub use self::arpabet::Arpabet;
use self::dictionary::Sound;
pub use self::word_ends::word_ends;
use crate::text::is_in;

/// About 50 minutes of speech.
const MAX_WORDS: usize = 8000;

/// A text as it is spoken.
#[derive(Debug)]
pub struct Reading {
    pub words: Vec<Word>,
    /// Each symbol that has no reading, once.
    pub unspoken: Vec<char>,
}

/// A spoken word.
#[derive(Debug, Clone, PartialEq)]
pub struct Word {
    /// In lower case, with numbers and abbreviations written out.
    pub spelling: String,
    /// At least one, and none of them empty.
    pub syllables: Vec<Syllable>,
    /// Whether it is an article, pronoun, preposition or the like, which seldom takes an accent.
    pub is_function: bool,
    /// What parts it from the next word.
    pub after: Break,
}

/// A vowel with its consonants. Only words such as "shh" have no vowel.
#[derive(Debug, Clone, PartialEq)]
pub struct Syllable {
    /// In the order spoken.
    pub phones: Vec<Arpabet>,
    /// 0 for none, 1 for primary and 2 for secondary stress.
    pub stress: u8,
}

/// The boundary after a word, from the weakest to the strongest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Break {
    /// The phrase goes on.
    None,
    /// A comma, dash, bracket or the like.
    Minor,
    /// The end of a sentence or paragraph.
    Statement,
    /// A question mark.
    Question,
}

/// Why a text cannot be spoken.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum TextError {
    /// It holds only spaces, punctuation or silent symbols.
    #[error("there is nothing to say: the text has no words or numbers")]
    Empty,
    /// It has this many words, with its numbers written out.
    #[error("the text has {0} words, and the limit is {MAX_WORDS}")]
    TooLong(usize),
    /// A word is in another script.
    #[error("cannot read {word:?} on line {line}: only English in the Latin alphabet is spoken")]
    Script {
        /// The word, or its start if it is long.
        word: String,
        /// Counted from 1.
        line: usize,
    },
}

/// The words of `text`. The last one ends in a statement or a question.
pub fn words(text: &str) -> Result<Vec<Word>, TextError> {
    Ok(read(text)?.words)
}

/// The words of `text`, with the symbols that are left out of them.
pub fn read(text: &str) -> Result<Reading, TextError> {
    let (tokens, unspoken) = tokens::split(&characters::fold(text)?);
    match tokens.len() {
        0 => return Err(TextError::Empty),
        1..=MAX_WORDS => {}
        count => return Err(TextError::TooLong(count)),
    }
    // A guess is slow, and names tend to come back.
    let mut known = HashMap::new();
    // From the end, because "the" and "to" depend on the sound that follows.
    let mut words: Vec<Word> = Vec::with_capacity(tokens.len());
    for (index, token) in tokens.iter().enumerate().rev() {
        let before = tokens[..index].last().filter(|before| before.after == Break::None);
        let next = words.last().filter(|_| token.after == Break::None);
        let sounds = context::pronounce(&token.text, before.map(|before| &*before.text), next)
            .unwrap_or_else(|| {
                known.entry(&token.text).or_insert_with(|| pronounce(&token.text)).clone()
            });
        words.push(Word {
            spelling: token.text.replace('.', ""),
            syllables: syllables::split(&sounds),
            is_function: context::is_function(&token.text),
            after: token.after,
        });
    }
    words.reverse();
    Ok(Reading { words, unspoken })
}

/// How many syllables the dictionary gives a word in lower case, if it has the word.
pub fn syllable_count(word: &str) -> Option<usize> {
    Some(dictionary::look_up(word)?.iter().filter(|sound| sound.phone.is_vowel()).count())
}

/// The sound of a word by itself.
fn pronounce(word: &str) -> Vec<Sound> {
    dictionary::look_up(word)
        .or_else(|| morphology::pronounce(word))
        .unwrap_or_else(|| analogy::pronounce(word))
}
