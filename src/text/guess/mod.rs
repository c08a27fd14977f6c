//! Which language a text is in.

mod evidence;
#[cfg(test)]
mod tests;

use std::fmt;

use unicode_normalization::UnicodeNormalization;

use self::evidence::{Evidence, Token};
use super::language::{Language, primary_code};
use super::mandarin::{self, pinyin};
use super::script::{foreign_code, is_han, is_kana};
use super::syntax::{self, Joint, Piece, is_apostrophe};
use super::vocabulary::{FOREIGN, NEUTRAL};

/// A guess reads no more words than this, and none that is longer.
const MAX_TOKENS: usize = 400;
const MAX_TOKEN_BYTES: usize = 600;
/// A language that has no rules must fit clearly better than one that has.
const OTHER_WEIGHT: f32 = 0.75;

/// Languages that have no rules here: the name, the codes of ISO 639, and the nearest that has.
#[rustfmt::skip]
const OTHERS: &[(&str, &str, Language)] = {
    use Language::*;
    &[
        ("French", "fr fra fre", Italian), ("Portuguese", "pt por", Spanish),
        ("Catalan", "ca cat", Spanish), ("Galician", "gl glg", Spanish),
        ("Basque", "eu eus baq", Spanish), ("Romanian", "ro ron rum", Italian),
        ("Dutch", "nl nld dut", German), ("Afrikaans", "af afr", German),
        ("Swedish", "sv swe", German), ("Danish", "da dan", German),
        ("Norwegian", "no nb nn nor nob nno", German), ("Icelandic", "is isl ice", German),
        ("Yiddish", "yi yid", German), ("Finnish", "fi fin", German),
        ("Estonian", "et est", German), ("Hungarian", "hu hun", German),
        ("Czech", "cs ces cze", Latin), ("Slovak", "sk slk slo", Latin),
        ("Polish", "pl pol", German), ("Croatian", "hr hrv", Latin),
        ("Serbian", "sr srp", Latin), ("Slovene", "sl slv", Latin),
        ("Russian", "ru rus", Latin), ("Ukrainian", "uk ukr", Latin),
        ("Bulgarian", "bg bul", Latin), ("Church Slavonic", "cu chu", Latin),
        ("Latvian", "lv lav", Latin), ("Lithuanian", "lt lit", Latin),
        ("Greek", "el ell gre grc", Spanish), ("Turkish", "tr tur", German),
        ("Hebrew", "he heb", Spanish), ("Arabic", "ar ara", Spanish),
        ("Welsh", "cy cym wel", Latin), ("Irish", "ga gle", English),
        ("Scots", "sco", English), ("Korean", "ko kor", Japanese),
        ("Cantonese", "yue", Mandarin), ("Vietnamese", "vi vie", Mandarin),
        ("Thai", "th tha", Mandarin), ("Hindi", "hi hin", Latin),
        ("Indonesian", "id ind", Italian), ("Tagalog", "tl tgl fil", Spanish),
        ("Swahili", "sw swa", Japanese), ("Esperanto", "eo epo", Latin),
    ]
};

/// The language to sing a text in. It displays as one line for the user.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Guess {
    pub language: Language,
    /// The text's own language, if that has no rules here. `language` is then the nearest.
    pub other: Option<&'static str>,
}

impl Guess {
    /// For a language that is declared by its code, such as `de` or `fr-CA`.
    pub fn of_code(code: &str) -> Option<Self> {
        if let Some(language) = Language::from_code(code) {
            return Some(Self { language, other: None });
        }
        let code = primary_code(code);
        let row = OTHERS.iter().find(|row| row.1.split(' ').any(|known| known == code))?;
        Some(Self { language: row.2, other: Some(row.0) })
    }
}

impl fmt::Display for Guess {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.language.name();
        match self.other {
            None => write!(formatter, "the words are sung as {name}"),
            Some(other) => write!(
                formatter,
                "{other} is not supported, so the words are sung as {name}, the nearest: \
                 correct them with phones in brackets, as in word[ʃ a]"
            ),
        }
    }
}

/// The language of a text up to its first tag.
pub fn of_text(text: &str) -> Guess {
    let tokens = tokens(untagged(text));
    let code = by_script(&tokens).or_else(|| has_tones(&tokens).then_some("zh"));
    code.or_else(|| by_words(&tokens)).and_then(Guess::of_code).unwrap_or_default()
}

fn untagged(text: &str) -> &str {
    let is_tag = |at: &usize| {
        let mut parts = text[at + 1..].split_inclusive(['{', '}']);
        parts.next().and_then(|it| Guess::of_code(it.strip_suffix('}')?)).is_some()
    };
    &text[..text.match_indices('{').map(|it| it.0).find(is_tag).unwrap_or(text.len())]
}

/// The words, with their pieces joined.
fn tokens(text: &str) -> Vec<Token> {
    let (pieces, _) = syntax::parse(text, Language::English);
    let token = |word: &[Piece]| {
        let written: String = word.iter().map(|piece| &text[piece.letters.clone()]).collect();
        let letters = written.to_lowercase().nfkc().collect::<String>().replace(is_apostrophe, "'");
        let is_word = letters.contains(char::is_alphabetic) && letters.len() <= MAX_TOKEN_BYTES;
        let follows_break = word[0].joint == Joint::Break;
        let is_capitalised = written.starts_with(char::is_uppercase);
        let is_neutral =
            word.iter().all(|it| NEUTRAL.has(&text[it.letters.clone()].to_lowercase()));
        is_word.then_some(Token { letters, follows_break, is_capitalised, is_neutral })
    };
    pieces.chunk_by(|_, next| next.is_joined()).filter_map(token).take(MAX_TOKENS).collect()
}

/// The language of a text that is mostly not in the Latin alphabet.
fn by_script(tokens: &[Token]) -> Option<&'static str> {
    let letters = || tokens.iter().flat_map(|it| it.letters.chars());
    let count = |is_own: fn(char) -> bool| letters().filter(|&c| is_own(c)).count();
    let (latin, kana, han) = (count(|c| c.is_ascii_alphabetic()), count(is_kana), count(is_han));
    // A kana or a character is a syllable, for which an alphabet takes two or three letters.
    if 3 * (kana + han) > latin {
        return Some(if kana > 0 { "ja" } else { "zh" });
    }
    letters().find_map(foreign_code).filter(|_| count(|c| foreign_code(c).is_some()) > 2 * latin)
}

/// Whether the text is pinyin with tone numbers, or with marks that other languages lack.
fn has_tones(tokens: &[Token]) -> bool {
    let is_pinyin = |it: &&Token| mandarin::count_syllables(&it.letters).is_some();
    let pinyin: Vec<_> = tokens.iter().filter(is_pinyin).map(|it| &*it.letters).collect();
    let count = |has_tone: fn(&str) -> bool| pinyin.iter().filter(|it| has_tone(it)).count();
    let numbered = count(|it| it.len() > 2 && it.ends_with(['1', '2', '3', '4', '5']));
    let marked = count(|it| it.nfd().any(|c| pinyin::Tone::of_mark(c).is_some()));
    // Romaji has macrons too, and Spanish and Italian have the other accents.
    let has = |marks: &[char]| pinyin.iter().any(|it| it.nfd().any(|c| marks.contains(&c)));
    let are_tones = has(&['\u{30c}']) || has(&['\u{304}']) && has(&['\u{300}', '\u{301}']);
    let toned = numbered
        + if are_tones || marked == tokens.len() && marked > 1 && !has(&['\u{304}']) {
            marked
        } else {
            0
        };
    5 * pinyin.len() >= 4 * tokens.len() && toned > 0 && 3 * toned >= tokens.len()
}

fn by_words(tokens: &[Token]) -> Option<&'static str> {
    let all = FOREIGN.iter().rev().map(|it| (it.code, Evidence::gather(it, tokens)));
    let strength = |(code, evidence): &(&str, Evidence)| {
        evidence.strength() * if Language::from_code(code).is_some() { 1.0 } else { OTHER_WEIGHT }
    };
    let (code, best) = all.max_by(|a, b| strength(a).total_cmp(&strength(b)))?;
    best.outweighs_english().then_some(code)
}
