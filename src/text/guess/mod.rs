//! Which language a text is in.

use std::fmt;

use super::language::{Language, primary_code};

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

pub fn of_text(_text: &str) -> Guess {
    Guess::default()
}
