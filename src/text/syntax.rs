//! The syntax of lyrics: words, hyphens, `_`, brackets, tags and lines. It knows no spelling.

use std::ops::Range;

use unicode_normalization::char::is_combining_mark;

use super::brackets;
use super::guess::Guess;
use super::language::Language;
use super::script::{is_han, is_kana};
use super::warning::{LyricsWarning, Problem};

/// A word, or a part of one between hyphens.
#[derive(Debug, Clone)]
pub struct Piece {
    /// Its letters, in bytes of the text. They are empty where a bracket stands alone.
    pub letters: Range<usize>,
    /// The phones that are given for it, with their brackets.
    pub bracket: Option<Range<usize>>,
    pub joint: Joint,
    pub language: Language,
    pub place: Place,
    /// The `_` that follow it.
    pub holds: Vec<Place>,
}

/// What stands between a piece and the one before.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Joint {
    /// Punctuation, or the end of a line.
    Break,
    Space,
    /// With or without spaces around it.
    Hyphen,
}

/// Where a piece or a `_` starts.
#[derive(Debug, Clone, Copy)]
pub struct Place {
    pub byte: usize,
    /// Counted from 1.
    pub line: usize,
    /// The number in a `{bar 9}` before it.
    pub bar: Option<u32>,
}

impl Piece {
    /// Its letters and its bracket.
    pub fn span(&self) -> Range<usize> {
        self.letters.start..self.bracket.as_ref().unwrap_or(&self.letters).end
    }

    /// Whether a hyphen ties it to the piece before.
    pub fn is_joined(&self) -> bool {
        self.joint == Joint::Hyphen
    }
}

/// The pieces of a text, which is in `language` until a tag names another.
pub fn parse(text: &str, language: Language) -> (Vec<Piece>, Vec<LyricsWarning>) {
    let mut parser = Parser {
        text,
        pieces: Vec::new(),
        warnings: Vec::new(),
        line: 1,
        is_line_blank: true,
        joint: Joint::Break,
        language,
        bar: None,
    };
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        at = parser.item(at, first);
    }
    (parser.pieces, parser.warnings)
}

struct Parser<'a> {
    text: &'a str,
    pieces: Vec<Piece>,
    warnings: Vec<LyricsWarning>,
    line: usize,
    is_line_blank: bool,
    /// These three are for the next piece.
    joint: Joint,
    language: Language,
    bar: Option<u32>,
}

impl Parser<'_> {
    /// Reads what starts with the character `first` at byte `at`, and returns where it ends.
    fn item(&mut self, at: usize, first: char) -> usize {
        let (rest, next) = (&self.text[at..], at + first.len_utf8());
        self.is_line_blank &= first.is_whitespace();
        match first {
            '\r' if rest.starts_with("\r\n") => {}
            _ if is_line_end(first) => self.end_line(),
            _ if first.is_whitespace() => {}
            '-' | '‐' | '‑' => self.hyphen(),
            '_' => self.hold(at),
            '[' | '{' => return self.enclosed(at, first),
            _ if is_han(first) => self.han(at..next),
            _ => match self.piece_length(rest) {
                0 => self.joint = Joint::Break,
                length => {
                    if rest[..length].contains(|c| !is_apostrophe(c) && !is_modifier(c)) {
                        self.push(at..at + length, None);
                    }
                    return at + length;
                }
            },
        }
        next
    }

    /// The bytes of the piece that `text` starts with.
    fn piece_length(&self, text: &str) -> usize {
        let length = word_length(text);
        let (word, rest) = text.split_at(length);
        match self.language {
            Language::English | Language::Japanese => length,
            // In pinyin, `u:` stands for ü.
            Language::Mandarin => match rest.strip_prefix(':') {
                Some(rest) if word.ends_with("lu") || word.ends_with("nu") => {
                    length + 1 + word_length(rest)
                }
                _ => length,
            },
            // What an elision leaves of a word is sung with its neighbour: "ch' io", "wenn 's".
            _ => {
                let next = rest.strip_prefix(' ').map_or("", |rest| &rest[..word_length(rest)]);
                let leans_back = is_remnant(next) && next.starts_with(is_apostrophe);
                let are_words = [word, next].iter().all(|it| it.contains(char::is_alphabetic));
                let are_one = are_words && (is_remnant(word) || leans_back);
                if are_one { length + 1 + next.len() } else { length }
            }
        }
    }

    /// Each Chinese character is a piece, and a run of them is a word.
    fn han(&mut self, letters: Range<usize>) {
        if self.text[..letters.start].ends_with(is_han) {
            self.hyphen();
        }
        self.push(letters, None);
    }

    fn end_line(&mut self) {
        if self.joint == Joint::Space || self.is_line_blank {
            self.joint = Joint::Break;
        }
        self.line += 1;
        self.is_line_blank = true;
    }

    fn hyphen(&mut self) {
        if self.joint == Joint::Space {
            self.joint = Joint::Hyphen;
        }
    }

    fn hold(&mut self, at: usize) {
        if self.pieces.is_empty() {
            return self.push(at..at + 1, None);
        }
        let place = self.place(at);
        self.pieces.last_mut().into_iter().for_each(|piece| piece.holds.push(place));
    }

    /// A bracket or a tag.
    fn enclosed(&mut self, at: usize, open: char) -> usize {
        let close = if open == '[' { ']' } else { '}' };
        let rest = &self.text[at + 1..];
        let length = rest.find(|c| c == close || c == open || is_line_end(c)).unwrap_or(rest.len());
        if !rest[length..].starts_with(close) {
            self.warn(at..at + 1, Problem::Unclosed);
            return at + 1;
        }
        let (content, span) = (rest[..length].trim(), at..at + length + 2);
        if open == '[' {
            self.bracket(content, span.clone());
        } else {
            self.tag(content, span.clone());
        }
        span.end
    }

    fn bracket(&mut self, content: &str, span: Range<usize>) {
        let word = self.pieces.last_mut().filter(|piece| piece.letters.end == span.start);
        if brackets::is_label(content, word.is_some()) {
            self.warn(span, Problem::Label);
        } else if let Some(word) = word {
            word.bracket = Some(span);
        } else {
            self.push(span.start..span.start, Some(span));
        }
    }

    fn tag(&mut self, content: &str, span: Range<usize>) {
        let lower = content.to_ascii_lowercase();
        let bar = lower.strip_prefix("bar").and_then(|number| number.trim().parse().ok());
        let code = lower.split(['-', '_']).next().unwrap_or_default();
        if bar.is_some_and(|bar| bar > 0) {
            self.bar = bar;
        } else if let Some(guess) = Guess::of_code(content) {
            self.language = guess.language;
            if guess.other.is_some() {
                self.warn(span, Problem::OtherLanguage(guess));
            }
        } else if code.len() == 2 && code.bytes().all(|byte| byte.is_ascii_alphabetic()) {
            self.warn(span, Problem::UnknownLanguage);
        } else {
            self.warn(span, Problem::UnknownTag);
        }
    }

    fn push(&mut self, letters: Range<usize>, bracket: Option<Range<usize>>) {
        let place = self.place(letters.start);
        let has_kana = self.text[letters.clone()].contains(is_kana);
        let language = if has_kana { Language::Japanese } else { self.language };
        let joint = std::mem::replace(&mut self.joint, Joint::Space);
        self.pieces.push(Piece { letters, bracket, joint, language, place, holds: Vec::new() });
    }

    fn place(&mut self, byte: usize) -> Place {
        Place { byte, line: self.line, bar: self.bar.take() }
    }

    fn warn(&mut self, span: Range<usize>, problem: Problem) {
        self.warnings.push(LyricsWarning::new(self.text, span, self.line, problem));
    }
}

/// The bytes of the word, number or initials that `text` starts with: `don't`, `$1,000`, `U.S.A`.
fn word_length(text: &str) -> usize {
    if text.starts_with('&') {
        return 1;
    }
    let mut before = [' '; 2];
    for (at, c) in text.char_indices() {
        let mut after = text[at + c.len_utf8()..].chars();
        let [next, second] = [after.next(), after.next()].map(|c| c.unwrap_or(' '));
        let is_initial = |letter: char, beside: char| {
            letter.is_ascii_alphabetic() && !beside.is_alphanumeric() && !is_apostrophe(beside)
        };
        let is_part = match c {
            '.' if is_initial(before[1], before[0]) && is_initial(next, second) => true,
            '.' | ',' | ':' | '/' => before[1].is_ascii_digit() && next.is_ascii_digit(),
            '$' | '€' | '£' | '¥' | '#' => at == 0 && next.is_ascii_digit(),
            '%' | '°' => before[1].is_ascii_digit(),
            _ if is_han(c) => false,
            _ => c.is_alphanumeric() || is_apostrophe(c) || is_modifier(c),
        };
        if !is_part {
            return at;
        }
        before = [before[1], c];
    }
    text.len()
}

/// Whether a word is only consonants and an apostrophe.
fn is_remnant(word: &str) -> bool {
    let is_consonant = |c: char| c.is_ascii_alphabetic() && !"aeiouyAEIOUY".contains(c);
    word.contains(is_apostrophe) && word.chars().all(|c| is_consonant(c) || is_apostrophe(c))
}

/// Whether punctuation or a space stands between two syllables.
pub fn is_parted(syllable: &str, next: &str) -> bool {
    let parts = |c: char| !(c.is_alphanumeric() || is_apostrophe(c) || is_modifier(c) || c == '-');
    syllable.ends_with(parts) || next.starts_with(parts)
}

pub fn is_apostrophe(c: char) -> bool {
    matches!(c, '\'' | '‘' | '’' | 'ʼ' | 'ʻ' | '`' | '´')
}

/// An accent, a soft hyphen or an invisible joiner.
pub fn is_modifier(c: char) -> bool {
    is_combining_mark(c) || matches!(c, '\u{ad}' | '\u{200c}' | '\u{200d}' | '\u{2060}')
}

fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}
