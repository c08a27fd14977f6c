//! Parts of a text that are not sung as they are written.

use std::fmt;
use std::ops::Range;

use super::guess::Guess;

/// The most characters of a word that a message quotes.
const MAX_QUOTED_CHARS: usize = 30;

/// A part of a text that is not sung as it is written. It displays as one line, which names the
/// word and its line.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct LyricsWarning {
    quote: String,
    line: usize,
    /// In bytes of the text.
    pub(crate) span: Range<usize>,
    problem: Problem,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Problem {
    #[error("is not in the Latin alphabet, and is sung as \"la\"")]
    Script,
    #[error(
        "is in Chinese characters or kanji, and is sung as \"la\": respell it in pinyin, as in \
         ni3 hao3, or in kana or romaji, as in sakura"
    )]
    Han,
    #[error("is not pinyin, and is sung as \"la\": tag another language, as in {{en}}")]
    NotPinyin,
    #[error(
        "is neither kana nor romaji, and is sung as \"la\": tag another language, as in {{en}}"
    )]
    NotRomaji,
    #[error("is sung as \"la\": numbers and signs are read only in English, so write it in words")]
    Number,
    #[error("is too long for a word, and is sung as \"la\"")]
    LongWord,
    #[error("has too many consonants in a row, and is sung as \"la\"")]
    LongCluster,
    #[error("is past the limit for words that are not in the dictionary, and is sung as \"la\"")]
    TooManyGuesses,
    #[error("has phones that are not known in ARPABET or IPA, and is sung as \"la\"")]
    UnknownPhones,
    #[error("has no sound that can be held, and is sung as \"la\"")]
    NoNucleus,
    #[error("has no syllable before it to hold, and is sung as \"la\"")]
    NothingToHold,
    #[error("is taken for a label, and is not sung")]
    Label,
    #[error("is not closed on its line, and is ignored")]
    Unclosed,
    #[error("is a tag: {0}")]
    OtherLanguage(Guess),
    #[error(
        "is ignored: the languages are en, la, it, es, de, ja and zh. Take the nearest, and \
         correct it with phones in brackets"
    )]
    UnknownLanguage,
    #[error("is ignored: it is neither a language, as in {{en}}, nor a bar, as in {{bar 9}}")]
    UnknownTag,
}

impl LyricsWarning {
    /// A warning about `text[span]`, which starts on `line`.
    pub(super) fn new(text: &str, span: Range<usize>, line: usize, problem: Problem) -> Self {
        let mut chars = text[span.clone()].chars().map(|c| if is_unprintable(c) { ' ' } else { c });
        let mut quote: String = chars.by_ref().take(MAX_QUOTED_CHARS).collect();
        quote.extend(chars.next().map(|_| '…'));
        Self { quote, line, span, problem }
    }

    pub(crate) fn problem(&self) -> Problem {
        self.problem
    }

    /// The message without its line.
    pub(crate) fn cause(&self) -> String {
        format!("\"{}\" {}", self.quote, self.problem)
    }
}

/// Whether a character would break the line of a message, or act on a terminal.
fn is_unprintable(c: char) -> bool {
    c.is_control() || c.is_whitespace()
}

impl fmt::Display for LyricsWarning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "line {}: {}", self.line, self.cause())
    }
}
