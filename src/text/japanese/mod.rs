//! Japanese in kana or romaji, with a note for each mora.

mod kana;

use self::kana::{LONG, STOP};
use super::script::is_kana;
use super::segment::phone;
use super::spelling::letters::{self, Letter};
use super::spelling::rules::{self, ALPHABET, Rule};
use super::spelling::{Role, Sound, Spelling, Word};
use super::warning::Problem;

pub static SPELLING: Spelling =
    Spelling { pronounce, accent: "o̞ t̪ b̬ d̪ ɡ̬ z̬", aspirates: false };

const LONG_VOWELS: &str = "āīūēōâîûêô";

/// For Hepburn's romaji and for Kunrei's. A `ə` stands for a hold.
#[rustfmt::skip]
const RULES: &[Rule] = &[
    ("", "ʔ", "", "ʔ"), ("", "ː", "", "ə"), ("", "u", "", "ɯ"),
    ("", "n", "' -", "=ɴ"), ("", "ny", "V", "ɲ"), ("", "n", "i", "ɲ"), ("", "n", "V", "n"),
    ("#", "nn", "#", "=ɴ"), ("", "n", "", "=ɴ"), ("", "m", "[bpm] #", "=ɴ"),
    ("", "k", "k", "ʔ"), ("", "s", "s", "ʔ"), ("", "t", "t ch", "ʔ"), ("", "p", "p", "ʔ"),
    ("", "c", "ch", "ʔ"), ("", "g", "g", "ʔ"), ("", "d", "[dj]", "ʔ"), ("", "b", "b", "ʔ"),
    ("", "z", "z", "ʔ"), ("", "j", "j", "ʔ"), ("", "f", "f", "ʔ"), ("", "h", "h", "ʔ"),
    ("", "sx", "i", "s"), ("", "sh", "", "ɕ"), ("", "sy", "", "ɕ"), ("", "s", "i", "ɕ"),
    ("", "ch", "", "tɕ"), ("", "ty", "", "tɕ"), ("", "th", "[iuy]", "t"), ("", "ts", "", "ts"),
    ("", "t", "i", "tɕ"), ("", "t", "u", "ts"),
    ("", "zx", "i", "z"), ("", "jy", "", "dʑ"), ("", "j", "", "dʑ"), ("", "zy", "", "dʑ"),
    ("", "z", "i", "dʑ"), ("", "dz", "", "dz"), ("# n", "z", "", "dz"),
    ("", "hy", "", "ç"), ("", "h", "i", "ç"), ("", "h", "u", "ɸ"), ("o", "h", "C #", "ə"),
    ("", "h", "", "h"), ("", "f", "", "ɸ"), ("", "l", "", "ɾ"),
    ("", "wh", "", "w"), ("#", "w", "o#", ""), ("", "y", "", "j"),
];

fn pronounce(words: &[Word<Letter>]) -> Vec<Word<Sound>> {
    let read = |(index, word): (usize, &Word<Letter>)| {
        let before = words.get(index.wrapping_sub(1)).and_then(|it| it.as_deref().ok());
        let word = word.as_deref().map_err(|problem| *problem)?;
        sounds(&kana::romanize(word, has_particle(word, before.unwrap_or_default())))
    };
    let mut all: Vec<_> = words.iter().enumerate().map(read).collect();
    // Scores give each mora as a word, so っ and ん look past the end of theirs.
    let mut next: Option<&mut Sound> = None;
    let mut is_spent = Vec::new();
    for sound in all.iter_mut().flatten().flatten().rev() {
        let consonant = next.filter(|next| next.role == Role::Consonant);
        is_spent.push(sound.phone.ipa() == "ʔ" && consonant.is_some());
        match (sound.phone.ipa(), consonant) {
            ("ʔ", Some(next)) => next.phone = next.phone.long(),
            ("ɴ", Some(next)) => sound.phone = phone(nasal_before(next.phone.ipa())),
            _ => {}
        }
        next = Some(sound);
    }
    for word in all.iter_mut().flatten() {
        word.retain(|_| is_spent.pop() != Some(true));
    }
    // The text's first note has nothing to hold.
    if let Some(first) = all.first_mut().and_then(|word| word.as_mut().ok()?.first_mut())
        && first.role == Role::Hold
    {
        (first.phone, first.role) = (phone("ɴ"), Role::Nucleus);
    }
    all
}

/// Whether the word ends in a は or へ that is a particle. That shows only where spaces part whole
/// words. A score, with a mora to each piece, spells the sound.
fn has_particle(word: &[Letter], before: &[Letter]) -> bool {
    let is_whole = |word: &[Letter]| {
        let morae =
            word.iter().filter(|it| is_kana(it.c) && !"ゃゅょぁぃぅぇぉっー".contains(it.c));
        morae.count() > 1 && word.iter().all(|it| it.piece == 0)
    };
    match &*letters::spell(word) {
        "こんにちは" | "こんばんは" => true,
        "はは" | "ははは" | "あはは" | "へへ" | "えへへ" | "いろは" | "このは" | "ことのは" => {
            false
        }
        "は" | "へ" => is_whole(before),
        _ => is_whole(word),
    }
}

fn sounds(romaji: &[Letter]) -> Word<Sound> {
    let mut letters = Vec::new();
    for letter in romaji {
        letters.push(letter.clone());
        letters
            .extend(LONG_VOWELS.contains(letter.c).then(|| Letter { c: LONG, ..letter.clone() }));
    }
    let letters = letters::plain(&letters, &String::from_iter([STOP, LONG]))?;
    let mut sounds = rules::apply(&[RULES, ALPHABET], &letters);
    let is_open = |sounds: &[Sound]| match sounds {
        [it, ..] if it.role != Role::Consonant || it.phone.ipa() == "ʔ" => true,
        [_, next, ..] => next.phone.is_vowel() || matches!(next.phone.ipa(), "j" | "w"),
        _ => false,
    };
    if !(0..sounds.len()).all(|at| is_open(&sounds[at..])) {
        return Err(Problem::NotRomaji);
    }
    sounds.iter_mut().filter(|it| it.phone.ipa() == "ə").for_each(|it| it.role = Role::Hold);
    if let Some(first) = sounds.first().filter(|_| !sounds.iter().any(Sound::takes_note)) {
        sounds.insert(0, Sound::hold(&first.letter));
    }
    Ok(sounds)
}

/// ん takes the place of the consonant after it.
fn nasal_before(consonant: &str) -> &'static str {
    match consonant {
        "p" | "b" | "m" => "m",
        "t" | "d" | "n" | "ɲ" | "ɾ" | "ts" | "dz" | "z" | "tɕ" | "dʑ" => "n",
        "k" | "ɡ" => "ŋ",
        _ => "ɴ",
    }
}

/// Whether letters in lower case can be read as romaji.
pub fn is_romaji(word: &str) -> bool {
    let letter =
        |c| Letter { c, span: 0..0, piece: 0, precedes_hyphen: false, precedes_apostrophe: false };
    !word.contains(['l', 'q', 'v', 'x'])
        && !word.replace("ch", "").contains('c')
        && !word.contains("th")
        && !word.contains("wh")
        && sounds(&word.chars().map(letter).collect::<Vec<_>>()).is_ok()
}
