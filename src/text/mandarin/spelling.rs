//! The sounds that the letters of one pinyin syllable stand for.

const INITIALS: [&str; 22] = [
    "zh", "ch", "sh", "b", "p", "m", "f", "d", "t", "n", "l", "g", "k", "h", "j", "q", "x", "r",
    "z", "c", "s", "",
];

/// Each final after an initial, the same as a syllable of its own, and its sounds in the IPA.
/// A dash marks a spelling that does not occur.
const FINALS: [(&str, &str, &str); 39] = [
    ("a", "a", "a"),
    ("o", "-", "uo"),
    ("-", "o", "o"),
    ("e", "e", "ɯɤ"),
    ("ai", "ai", "aɪ"),
    ("ei", "ei", "ei"),
    ("ao", "ao", "ɑʊ"),
    ("ou", "ou", "ou"),
    ("an", "an", "an"),
    ("en", "en", "ən"),
    ("ang", "ang", "ɑŋ"),
    ("eng", "eng", "ɤŋ"),
    ("ong", "-", "ʊŋ"),
    ("-", "er", "əɚ"),
    ("i", "yi", "i"),
    ("ia", "ya", "ia"),
    ("-", "yo", "io"),
    ("ie", "ye", "iɛ"),
    ("iao", "yao", "iɑʊ"),
    ("iu", "you", "iou"),
    ("ian", "yan", "iɛn"),
    ("in", "yin", "in"),
    ("iang", "yang", "iɑŋ"),
    ("ing", "ying", "iŋ"),
    ("iong", "yong", "yʊŋ"),
    ("u", "wu", "u"),
    ("ua", "wa", "ua"),
    ("uo", "wo", "uo"),
    ("uai", "wai", "uaɪ"),
    ("ui", "wei", "uei"),
    ("uan", "wan", "uan"),
    ("un", "wen", "uən"),
    ("uang", "wang", "uɑŋ"),
    ("-", "weng", "uɤŋ"),
    ("ü", "yu", "y"),
    ("üe", "yue", "yɛ"),
    ("üan", "yuan", "yɛn"),
    ("ün", "yun", "yn"),
    ("ue", "-", "yɛ"),
];

/// No syllable has more letters, with an `r` after it.
pub const LONGEST: usize = 7;

/// The initial, and the sounds of the final, if `letters` spell a syllable.
pub fn sounds(letters: &str) -> Option<(&'static str, &'static str)> {
    let initial = INITIALS.into_iter().find(|initial| letters.starts_with(initial))?;
    let rest = &letters[initial.len()..];
    if initial.is_empty() {
        let rest = rest.replace("yü", "yu");
        return FINALS.iter().find(|known| known.1 == rest).map(|known| (initial, known.2));
    }
    let is_palatal = matches!(initial, "j" | "q" | "x");
    let rest = match rest.strip_prefix('u') {
        Some(end) if is_palatal => format!("ü{end}"),
        _ => rest.to_owned(),
    };
    let sounds = FINALS.iter().find(|known| known.0 == rest)?.2;
    let sounds = match (initial, sounds) {
        ("z" | "c" | "s", "i") => "ɿ",
        ("zh" | "ch" | "sh" | "r", "i") => "ʅ",
        _ => sounds,
    };
    let fits = match sounds.chars().next()? {
        'y' => is_palatal || matches!(initial, "n" | "l"),
        'i' => is_palatal || matches!(initial, "b" | "p" | "m" | "d" | "t" | "n" | "l"),
        _ => !is_palatal,
    };
    fits.then_some((initial, sounds))
}

/// The same for the interjections that have no vowel.
pub fn hum(letters: &str) -> Option<(&'static str, &'static str)> {
    Some(match letters {
        "m" => ("", "m"),
        "n" => ("", "n"),
        "ng" => ("", "ŋ"),
        "hm" => ("h", "m"),
        "hng" => ("h", "ŋ"),
        _ => return None,
    })
}
