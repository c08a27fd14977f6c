//! Words made of known ones: possessives, regular affixes and compounds.

use super::dictionary::{Sound, look_up, sounds};
use super::is_in;

/// Endings that leave their stem's sound and stress alone. `Z` and `D` adapt to the stem.
const SUFFIXES: &[(&str, &str)] = &[
    ("s", "Z"),
    ("es", "Z"),
    ("ed", "D"),
    ("ing", "IH0 NG"),
    ("ly", "L IY0"),
    ("er", "ER0"),
    ("est", "AH0 S T"),
    ("ness", "N AH0 S"),
    ("less", "L AH0 S"),
    ("ment", "M AH0 N T"),
    ("ful", "F AH0 L"),
    ("able", "AH0 B AH0 L"),
    ("ish", "IH0 SH"),
    ("ism", "IH2 Z AH0 M"),
    ("ist", "IH0 S T"),
    ("ize", "AY2 Z"),
];
const CLITICS: &[(&str, &str)] =
    &[("s", "Z"), ("d", "D"), ("ll", "AH0 L"), ("ve", "AH0 V"), ("re", "ER0")];
const PREFIXES: &[(&str, &str)] = &[
    ("un", "AH0 N"),
    ("re", "R IY0"),
    ("pre", "P R IY0"),
    ("dis", "D IH0 S"),
    ("mis", "M IH0 S"),
    ("non", "N AA2 N"),
    ("sub", "S AH2 B"),
    ("out", "AW2 T"),
    ("over", "OW2 V ER0"),
    ("under", "AH2 N D ER0"),
    ("anti", "AE2 N T IY0"),
];

/// Shorter entries are mostly names and abbreviations, which turn up in words by chance.
const MIN_STEM_LETTERS: usize = 4;
const MAX_AFFIXES: usize = 2;

/// The sound of a word that is not in the dictionary, if its parts are.
pub fn pronounce(word: &str) -> Option<Vec<Sound>> {
    if let Some((stem, clitic)) = word.rsplit_once('\'')
        && let Some(&(_, ending)) = CLITICS.iter().find(|entry| entry.0 == clitic)
    {
        return Some(attach(super::pronounce(stem), ending));
    }
    (1..=MAX_AFFIXES).find_map(|affixes| derive(word, affixes)).or_else(|| compound(word))
}

/// The sound of a word that is a known stem with this many affixes.
pub fn derive(word: &str, affixes: usize) -> Option<Vec<Sound>> {
    let stem = |stem: &str| match affixes {
        _ if stem.len() < MIN_STEM_LETTERS => None,
        1 => look_up(stem),
        _ => derive(stem, affixes - 1),
    };
    let suffixed = SUFFIXES.iter().find_map(|&(suffix, ending)| {
        let spellings = stem_spellings(word.strip_suffix(suffix)?, suffix);
        Some(attach(spellings.iter().find_map(|spelling| stem(spelling))?, ending))
    });
    suffixed.or_else(|| {
        PREFIXES.iter().find_map(|&(prefix, start)| {
            let stem = stem(word.strip_prefix(prefix)?)?;
            Some([sounds(start), stem].concat())
        })
    })
}

/// How the stem may be spelled alone, likeliest first: "hop" in "hoping" is "hope".
fn stem_spellings(written: &str, suffix: &str) -> Vec<String> {
    let is_vowel = |letter: &u8| b"aeiou".contains(letter);
    let (plain, with_e) = (written.to_owned(), format!("{written}e"));
    let shorter = || written[..written.len() - 1].to_owned();
    match written.as_bytes() {
        _ if suffix == "s" => vec![plain],
        [.., b'i'] => vec![shorter() + "y", plain],
        _ if !is_vowel(&suffix.as_bytes()[0]) => vec![plain],
        [.., a, b] if a == b => vec![plain, shorter()],
        [.., a, _] if is_vowel(a) => vec![with_e, plain],
        _ => vec![plain, with_e],
    }
}

/// Adds an ending in the dictionary's notation.
pub fn attach(mut stem: Vec<Sound>, ending: &str) -> Vec<Sound> {
    let last = stem.last().map(|sound| sound.phone);
    let ends_in = |list| last.is_some_and(|phone| is_in(list, phone.name()));
    let is_voiceless = last.is_some_and(|phone| !phone.is_voiced());
    stem.extend(sounds(match ending {
        "Z" if ends_in("S Z SH ZH CH JH") => "IH0 Z",
        "Z" if is_voiceless => "S",
        "D" if ends_in("T D") => "IH0 D",
        "D" if is_voiceless => "T",
        "L IY0" if ends_in("L") => "IY0",
        _ => ending,
    }));
    stem
}

/// Two known words, stressed on the first. The most even split wins.
fn compound(word: &str) -> Option<Vec<Sound>> {
    let (_, mut first, second) = (MIN_STEM_LETTERS..=word.len().checked_sub(MIN_STEM_LETTERS)?)
        .filter_map(|at| Some((at, look_up(&word[..at])?, look_up(&word[at..])?)))
        .min_by_key(|&(at, ..)| at.abs_diff(word.len() - at))?;
    first.extend(second.iter().map(|s| Sound { stress: if s.stress == 1 { 2 } else { 0 }, ..*s }));
    Some(first)
}
