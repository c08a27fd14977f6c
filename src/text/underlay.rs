//! Words that a score has already set to its notes. Unlike a typed text, they never take more or
//! fewer notes than they are given, and none of their characters is syntax.

use unicode_normalization::char::is_combining_mark;

use super::segment::phone;
use super::{Language, Lyrics, LyricsWarning, SungNote, brackets};
use crate::articulation::{Cluster, MAX_CLUSTER, Phone, Syllable};

/// Words are pronounced in batches of about this size, well within the limit of a text.
const BATCH_BYTES: usize = 50_000;
/// What stands under one note is cut off here.
const MAX_TEXT_CHARS: usize = 200;
/// The vowels that a singer drops, the weakest last.
const WEAK_VOWELS: [&str; 3] = ["ɪ", "ɚ", "ə"];
/// A text with more syllables than this is a phrase, and each note shows its own part of it.
const MAX_WORD_ON_NOTE: usize = 3;

/// What stands under a note.
#[derive(Debug, Clone, Default, PartialEq)]
pub enum Underlay {
    /// The note goes on with the text before it: with its next syllable, or else with its vowel.
    #[default]
    Nothing,
    /// The same, where the file asks for the next syllable.
    Next,
    /// The note holds the vowel, even if the text has more syllables.
    Hold,
    Text(NoteText),
}

/// A syllable as a rule, but it may be several that share a note.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct NoteText {
    /// With its punctuation.
    pub text: String,
    /// `None` where the file gives no sign.
    pub ends_word: Option<bool>,
    pub ends_line: bool,
    /// Whether a line or a slur carries it on over the notes that follow.
    pub is_extended: bool,
    /// Phones that the file gives for it. Any that are not known are passed over.
    pub phones: Option<String>,
}

/// What a note sings.
#[derive(Debug, Clone, Default)]
pub struct Pronounced {
    pub text: String,
    /// `None` if it starts none.
    pub syllable: Option<Syllable>,
}

impl Underlay {
    pub fn text(&self) -> Option<&NoteText> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }
}

/// What is sung where there are no words.
pub fn ooh() -> Syllable {
    let (onset, coda, nucleus) = (Cluster::new(), Cluster::new(), phone("u"));
    Syllable {
        onset,
        nucleus,
        glide: None,
        coda,
        is_aspirated: false,
        may_flap: false,
        starts_word: true,
    }
}

/// The words as a plain text, with hyphens where they are known.
pub fn plain_text<'a>(texts: impl IntoIterator<Item = &'a NoteText>) -> String {
    let gap = |text: &NoteText| if text.ends_word == Some(false) { "-" } else { " " };
    texts.into_iter().map(|text| as_letters(&text.text) + gap(text)).collect()
}

/// What each note sings, and the warnings with the indices of their notes.
pub fn pronounce(
    notes: &[&Underlay],
    language: Language,
) -> (Vec<Pronounced>, Vec<(usize, LyricsWarning)>) {
    let texts: Vec<_> =
        notes.iter().enumerate().filter_map(|(index, note)| Some((index, note.text()?))).collect();
    let word_ends = word_ends(texts.iter().map(|&(_, text)| text), language);
    let (mut sung, mut warnings) = (vec![Pronounced::default(); notes.len()], Vec::new());

    // The texts of a batch, each with its note and the byte at which it ends.
    let (mut batch, mut members) = (String::new(), Vec::new());
    for (place, &(index, text)) in texts.iter().enumerate() {
        let starts_word = place == 0 || word_ends[place - 1];
        batch += &as_piece(text, [starts_word, word_ends[place]], language);
        members.push((index, batch.len()));
        batch.push(separator(word_ends[place], text.ends_line));
        let is_full = batch.len() > BATCH_BYTES * if word_ends[place] { 2 } else { 3 } / 2;
        if !is_full && place + 1 < texts.len() {
            continue;
        }
        let lyrics = Lyrics::in_language(&batch, language).unwrap_or_default();
        let mut read = lyrics.notes();
        for &(index, end) in &members {
            let own;
            (own, read) = read.split_at(read.partition_point(|note| note.span.start < end));
            spread(own, &notes[index..], &mut sung[index..]);
        }
        for warning in lyrics.warnings() {
            let member = members.partition_point(|&(_, end)| end <= warning.span.start);
            warnings.extend(members.get(member).map(|&(index, _)| (index, warning.clone())));
        }
        (batch, members) = Default::default();
    }
    (sung, warnings)
}

fn word_ends<'a>(texts: impl Iterator<Item = &'a NoteText>, language: Language) -> Vec<bool> {
    let (texts, signs): (Vec<_>, Vec<_>) = texts.map(|it| (&*it.text, it.ends_word)).unzip();
    language.word_ends_between(&texts, &signs)
}

impl Language {
    /// Where words end: as `signs` say, and in between as the syllables suggest.
    pub fn word_ends_between(self, syllables: &[&str], signs: &[Option<bool>]) -> Vec<bool> {
        let mut ends = Vec::new();
        for signs in signs.split_inclusive(|sign| *sign == Some(true)) {
            let run = &syllables[ends.len()..][..signs.len()];
            let guessed = if signs.contains(&None) { self.word_ends(run) } else { Vec::new() };
            ends.extend(signs.iter().enumerate().map(|(at, it)| it.unwrap_or_else(|| guessed[at])));
        }
        ends
    }
}

/// What follows a syllable in a typed text.
pub fn separator(ends_word: bool, ends_line: bool) -> char {
    match (ends_word, ends_line) {
        (false, _) => '-',
        (_, true) => '\n',
        _ => ' ',
    }
}

/// Without the characters that a typed text gives a meaning, and with a space for each elision.
fn as_letters(text: &str) -> String {
    let plain = |c: char| match c {
        '[' | ']' | '{' | '}' => None,
        '_' | '~' | '‿' | '\u{35c}' | '\u{361}' | '\u{e550}'..='\u{e552}' => Some(' '),
        _ if c.is_whitespace() || c.is_control() => Some(' '),
        _ => Some(c),
    };
    let text: String = text.chars().take(MAX_TEXT_CHARS).filter_map(plain).collect();
    let (inner, end) = text.split_at(text.trim_end_matches(is_punctuation).len());
    inner.replace('.', " ") + end
}

fn as_piece(text: &NoteText, [starts_word, ends_word]: [bool; 2], language: Language) -> String {
    let letters = as_letters(&text.text);
    let piece = trimmed(&letters, starts_word, ends_word);
    let is_known = |phones: &&str| {
        phones.len() <= MAX_TEXT_CHARS
            && brackets::segments(phones, language).is_ok_and(|it| !it.is_empty())
    };
    match text.phones.as_deref().filter(is_known) {
        Some(phones) => format!("{}[{phones}]", piece.trim_end_matches(is_punctuation)),
        None => piece.to_owned(),
    }
}

pub fn is_punctuation(c: char) -> bool {
    !c.is_alphanumeric() && !"'’".contains(c) && !is_combining_mark(c)
}

/// Without punctuation inside the word, which would cut it in two.
pub fn trimmed(text: &str, starts_word: bool, ends_word: bool) -> &str {
    let text = if starts_word { text } else { text.trim_start_matches(is_punctuation) };
    if ends_word { text } else { text.trim_end_matches(is_punctuation) }
}

/// Shares the syllables of the first note's text among it and the notes that go on with it.
fn spread(read: &[SungNote], notes: &[&Underlay], sung: &mut [Pronounced]) {
    let length = 1 + notes[1..].iter().take_while(|note| note.text().is_none()).count();
    let open: Vec<_> = (0..length).filter(|&index| *notes[index] != Underlay::Hold).collect();
    let syllables = squeeze(read.iter().map(|note| note.syllable.clone()).collect(), open.len());
    let is_asked = notes[..length].iter().any(|note| **note == Underlay::Next);
    sung[0].text = notes[0].text().map(|it| it.text.clone()).unwrap_or_default();
    let count = syllables.len();
    for (place, (&index, syllable)) in open.iter().zip(syllables).enumerate() {
        sung[index].syllable = Some(syllable);
        if count > 1 && (is_asked || count > MAX_WORD_ON_NOTE) {
            let pieces = &read[place..if place + 1 == count { read.len() } else { place + 1 }];
            sung[index].text = pieces.iter().map(|piece| piece.text.as_str()).collect();
        }
    }
}

/// Runs syllables together until `count` are left: first where vowels meet, then by dropping a weak
/// vowel, and else from the end.
pub fn squeeze(mut syllables: Vec<Syllable>, count: usize) -> Vec<Syllable> {
    while syllables.len() > count.max(1) {
        let loss = |&second: &usize| match (&syllables[second - 1], &syllables[second]) {
            (a, b) if a.coda.is_empty() && b.onset.is_empty() => 0,
            (_, b) if is_weak(b) => 1,
            (a, _) if is_weak(a) => 2,
            _ => 3,
        };
        let second = (1..syllables.len()).rev().min_by_key(loss).unwrap_or(1);
        let next = syllables.remove(second);
        syllables[second - 1] = merged(&syllables[second - 1], &next);
    }
    syllables
}

fn weakness(syllable: &Syllable) -> Option<usize> {
    WEAK_VOWELS.iter().position(|weak| syllable.glide.is_none() && *weak == syllable.nucleus.ipa())
}

fn is_weak(syllable: &Syllable) -> bool {
    weakness(syllable).is_some()
}

fn merged(a: &Syllable, b: &Syllable) -> Syllable {
    let cluster = |parts: &[&[Phone]]| parts.concat().into_iter().take(MAX_CLUSTER).collect();
    let on_first = |glide, coda: Cluster| Syllable { glide, coda, ..a.clone() };
    let on_second = |onset: Cluster| Syllable {
        onset,
        is_aspirated: a.is_aspirated,
        may_flap: a.may_flap,
        starts_word: a.starts_word,
        ..b.clone()
    };
    let vowels_meet = a.coda.is_empty() && b.onset.is_empty();
    // Before the vowel of the next word, a close vowel becomes a consonant.
    let semivowel = match a.nucleus.ipa() {
        _ if !b.starts_word || a.glide.is_some() || a.nucleus == b.nucleus => None,
        "i" => Some(phone("j")),
        "u" => Some(phone("w")),
        _ => None,
    };
    let left_of_second = match b.nucleus.ipa() {
        "ɚ" | "ɝ" => Some(phone("ɹ")),
        _ => Some(b.nucleus).filter(|nucleus| !nucleus.is_vowel()),
    };
    match semivowel {
        Some(semivowel) if vowels_meet && left_of_second.is_none() => {
            on_second(cluster(&[&a.onset, &[semivowel]]))
        }
        _ if weakness(a) > weakness(b)
            && (!is_weak(b) || !a.starts_word)
            && left_of_second.is_none() =>
        {
            on_second(cluster(&[&a.onset, &a.coda, &b.onset]))
        }
        _ if vowels_meet && left_of_second.is_none() => {
            let glide = Some(b.nucleus).filter(|&second| second != a.nucleus).or(b.glide);
            on_first(if is_weak(b) { a.glide.or(glide) } else { glide }, b.coda.clone())
        }
        _ => on_first(a.glide, cluster(&[&a.coda, &b.onset, left_of_second.as_slice(), &b.coda])),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Notes are parted by `|`. A syllable that goes on with its word ends in a hyphen.
    fn sung(notes: &str, language: Language) -> String {
        let underlay = |text: &str| match text {
            "" => Underlay::Nothing,
            "+" => Underlay::Next,
            "+~" => Underlay::Hold,
            _ => Underlay::Text(NoteText {
                text: text.trim_end_matches('-').to_owned(),
                ends_word: Some(!text.ends_with('-')),
                ..NoteText::default()
            }),
        };
        let notes: Vec<_> = notes.split('|').map(underlay).collect();
        let (sung, warnings) = pronounce(&notes.iter().collect::<Vec<_>>(), language);
        assert_eq!(warnings, []);
        let ipa = |note: &Pronounced| note.syllable.as_ref().map(Syllable::ipa).unwrap_or_default();
        sung.iter().map(ipa).collect::<Vec<_>>().join("|")
    }

    #[test]
    fn a_text_takes_the_notes_that_it_is_given() {
        assert_eq!(sung("heaven|fire|silver||moon", Language::English), "hɛvn|faɪɹ|sɪl|vɚ|mun");
        assert_eq!(sung("silver|+~|+|+", Language::English), "sɪl||vɚ|");
    }

    #[test]
    fn every_sign_of_an_elision_keeps_both_vowels_on_one_note() {
        for sign in [" ", "\u{a0}", "_", ".", "\u{35c}", "‿"] {
            let notes = format!("di{sign}a-|mar|la{sign}u-|va");
            assert_eq!(sung(&notes, Language::Spanish), "dja|maɾ|lau|βa", "{sign:?}");
        }
    }

    #[test]
    fn brackets_and_braces_of_a_score_are_not_syntax() {
        assert_eq!(sung("[sil-|ver]|{moon}", Language::English), "sɪl|vɚ|mun");
    }

    #[test]
    fn more_words_than_a_typed_text_may_have_are_all_sung() {
        let sung = sung(&"moonlight|".repeat(12_000), Language::English);
        assert_eq!(sung.matches("mun").count(), 12_000);
    }
}
