//! What stands in square brackets: phones in ARPABET or IPA, or a label such as `[Chorus]`.

use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

use super::english::singing;
use super::language::Language;
use super::segment::{Segment, phone};
use super::warning::Problem;
use crate::articulation::Phone;

/// The longest content of a bracket of phones.
const MAX_BYTES: usize = 256;

/// Words that mark the sections of a song. Many would also pass as IPA.
const LABELS: &str = "bis both break bridge chorus coda drop duet end fade hook instrumental \
    interlude intro outro pause prechorus refrain repeat rest solo spoken tag verse";
/// Any other English word of this many letters is a label too, unless it follows a word.
const MIN_LABEL_LETTERS: usize = 5;

/// Symbols that are not in the table of phones, each with the nearest that are.
#[rustfmt::skip]
const VARIANTS: &[(&str, &str)] = &[
    ("ʀ", "ʁ"), ("g", "ɡ"), ("c", "k"), ("q", "k"), ("ʧ", "tʃ"), ("ʤ", "dʒ"), ("ʦ", "ts"),
    ("ʣ", "dz"), ("ʨ", "tɕ"), ("ʥ", "dʑ"), ("tʂ", "ʈʂ"), ("tʂʰ", "ʈʂʰ"), ("ʈ", "t"), ("ɖ", "d"),
    ("ɟ", "ʝ"), ("ʍ", "w"), ("ɰ", "w"), ("ʋ", "v"), ("ɦ", "h"), ("ʐ", "ʒ"), ("ʑ", "ʒ"), ("ɽ", "ɾ"),
    ("ɺ", "ɾ"), ("ɱ", "m"), ("ɳ", "n"), ("ɒ", "ɑ"), ("ɜ", "ɝ"), ("ɜɹ", "ɝ"), ("ɜr", "ɝ"),
    ("ɜ˞", "ɝ"), ("ə˞", "ɚ"), ("ε", "ɛ"), ("ǝ", "ə"), ("ɘ", "ə"), ("ɵ", "ə"), ("ɨ", "ɿ"),
    ("ᵻ", "ɪ"), ("ɩ", "ɪ"), ("ʉ", "u"), ("ɶ", "œ"),
];
/// What dictionaries of English mean by symbols that are other sounds elsewhere.
#[rustfmt::skip]
const ENGLISH_VARIANTS: &[(&str, &str)] = &[
    ("r", "ɹ"), ("ɾ", "d"), ("ɻ", "ɹ"), ("ɐ", "ʌ"), ("ɨ", "ɪ"), ("dz", "d z"), ("ʔ", ""),
    ("pʰ", "p"), ("tʰ", "t"), ("kʰ", "k"),
];
/// The length of a vowel and the like, which change nothing that is sung.
const IGNORED: &str = "ːˑ:ʰʲʷˠ˞‿/";
const SYLLABIC: char = '\u{329}';

/// Whether `content` is a remark rather than phones. `follows_word` is for `word[content]`.
pub fn is_label(content: &str, follows_word: bool) -> bool {
    let lower = content.to_lowercase();
    let words = || lower.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    let is_repeat = content.contains(|c: char| c.is_ascii_digit())
        && words().all(|word| word == "x")
        || words().next().is_none();
    let names_section = words().any(|word| LABELS.split(' ').any(|label| label == word));
    if follows_word {
        return is_repeat || names_section && segments(content, Language::English).is_err();
    }
    let is_name = content.starts_with(char::is_uppercase) && content.contains(char::is_lowercase);
    let is_english = words().any(|word| word.len() >= MIN_LABEL_LETTERS && singing::is_known(word));
    is_repeat || names_section || (is_name || is_english) && singing::arpabet(content).is_none()
}

/// The phones of a bracket. What can be read as ARPABET is not IPA. Outside English, ARPABET needs a
/// vowel, and capitals or spaces, since `[ny]` and `[bey]` are IPA there.
pub fn segments(content: &str, language: Language) -> Result<Vec<Segment>, Problem> {
    if content.len() > MAX_BYTES {
        return Err(Problem::LongWord);
    }
    let is_english = language == Language::English;
    let is_plain = |segments: &Vec<Segment>| {
        segments.iter().any(|it| it.phone.is_vowel())
            && content.trim().contains(|c: char| c == ' ' || c.is_uppercase())
    };
    let arpabet = singing::arpabet(content).filter(|it| is_english || is_plain(it));
    arpabet.or_else(|| ipa(content, is_english)).ok_or(Problem::UnknownPhones)
}

fn ipa(content: &str, is_english: bool) -> Option<Vec<Segment>> {
    let plain = without_diacritics(content);
    let is_stress_mark = |c| matches!(c, 'ˈ' | 'ˌ' | '\'' | '’');
    let is_unmarked = !plain.contains(is_stress_mark);
    let mut segments: Vec<Segment> = Vec::new();
    let (mut is_stressed, mut starts_syllable, mut is_spaced) = (false, false, false);
    let mut rest = plain.as_str();
    while let Some(first) = rest.chars().next() {
        let mut length = first.len_utf8();
        if is_stress_mark(first) {
            is_stressed = true;
        } else if matches!(first, '.' | '-') {
            starts_syllable = true;
        } else if first.is_whitespace() || first == ',' {
            is_spaced = true;
        } else if matches!(first, 'ː' | ':') && !is_english {
            let consonant = segments.last_mut().filter(|last| !last.phone.is_vowel());
            consonant.into_iter().for_each(|last| last.phone = last.phone.long());
        } else if !IGNORED.contains(first) {
            let (symbol, phones) = longest_symbol(rest, is_english)?;
            length = symbol.len();
            for phone in phones.split_whitespace().map(phone) {
                let is_parted = starts_syllable || is_stressed;
                match segments.last_mut() {
                    Some(last)
                        if !is_parted && is_diphthong(last, phone, is_spaced, is_english) =>
                    {
                        last.glide = Some(phone);
                    }
                    _ => segments.push(Segment {
                        phone,
                        glide: None,
                        is_stressed: phone.is_vowel()
                            && (std::mem::take(&mut is_stressed) || is_unmarked),
                        starts_syllable,
                    }),
                }
                (starts_syllable, is_spaced) = (false, false);
            }
        }
        rest = &rest[length..];
    }
    Some(segments)
}

/// Drops accents and tie bars. A syllabic consonant after a vowel gets a schwa to be sung on.
fn without_diacritics(content: &str) -> String {
    let mut plain = String::new();
    let is_vowel = |c: char| "aeiouæɑɒɔəɛɜɝɪʊʌ".contains(c);
    for c in content.nfd() {
        match c {
            SYLLABIC if plain.contains(is_vowel) => {
                let consonant = plain.pop();
                plain.push('ə');
                plain.extend(consonant);
            }
            '\u{327}' if plain.ends_with('c') => plain.replace_range(plain.len() - 1.., "ç"),
            _ if is_combining_mark(c) => {}
            _ => plain.push(c),
        }
    }
    plain
}

/// The longest symbol that `text` starts with, and the symbols of the table that sing it.
fn longest_symbol(text: &str, is_english: bool) -> Option<(&'static str, &'static str)> {
    // Of equal lengths the last wins.
    let own = if is_english { ENGLISH_VARIANTS } else { &[] };
    let rows = Phone::all().map(|it| (it.ipa(), it.ipa()));
    let symbols = VARIANTS.iter().copied().chain(rows).chain(own.iter().copied());
    symbols.filter(|(symbol, _)| text.starts_with(symbol)).max_by_key(|(symbol, _)| symbol.len())
}

/// Whether `next` is the glide of `vowel`: `aɪ`, `a ɪ` and `ai` are one note, but `a i` is two.
/// Outside English, so are any two vowels with no space between them.
fn is_diphthong(vowel: &Segment, next: Phone, is_spaced: bool, is_english: bool) -> bool {
    if !is_english && !is_spaced {
        return vowel.glide.is_none() && vowel.phone.is_vowel() && next.is_vowel();
    }
    let first = vowel.phone.ipa();
    let is_open = "a ɑ æ e ɛ o ɔ ə ʌ".split(' ').any(|open| open == first);
    vowel.glide.is_none()
        && match next.ipa() {
            "ɪ" | "ʊ" | "ʏ" => is_open,
            "i" | "u" => is_open && !is_spaced,
            "ə" => matches!(first, "ɪ" | "e" | "ɛ" | "ʊ") && !is_spaced,
            _ => false,
        }
}
