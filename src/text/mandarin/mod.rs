//! Mandarin in pinyin. The melody takes the place of the tones.

pub mod pinyin;
mod spelling;

use unicode_normalization::UnicodeNormalization;

use self::pinyin::{Syllable, Tone};
use super::segment::phone;
use super::spelling::letters::{Letter, base};
use super::spelling::{Role, Sound, Spelling, Word, each_word, rules, semivowel};
use super::warning::Problem;

pub static SPELLING: Spelling =
    Spelling {
        pronounce: |words| each_word(words, sounds), accent: "ɛ̝ o̞ u̠ ʊ̠ l̟", aspirates: false
    };

fn sounds(word: &[Letter]) -> Word<Sound> {
    let mut syllables: Vec<(&Letter, Syllable)> = Vec::new();
    let is_number = |letter: &Letter| matches!(letter.c, '0'..='5');
    let runs =
        word.split_inclusive(|it| is_number(it) || it.precedes_hyphen || it.precedes_apostrophe);
    for run in runs {
        let (mut letters, mut sources) = (Vec::<pinyin::Letter>::new(), Vec::new());
        for letter in run.iter().filter(|it| !is_number(it)) {
            match (letter.c, letters.last_mut()) {
                (':', Some(last)) => last.0 = 'ü',
                _ => {
                    letters.push(plain(letter.c));
                    sources.push(letter);
                }
            }
        }
        match (&letters[..], syllables.last_mut()) {
            ([('r', _)], Some((first, last))) if first.piece == sources[0].piece => {
                last.is_rhotic = true
            }
            _ => {
                let letters = if letters == [('r', None)] {
                    &[('e', None), ('r', None)]
                } else {
                    &letters[..]
                };
                let found = pinyin::split(letters).ok_or(Problem::NotPinyin)?;
                syllables.extend(found.into_iter().map(|(at, syllable)| (sources[at], syllable)));
            }
        }
    }
    if syllables.is_empty() {
        return Err(Problem::Number);
    }
    Ok(syllables.iter().flat_map(|(letter, syllable)| sung(syllable, letter)).collect())
}

/// A letter as `a` to `z` or `ü`, and its tone.
fn plain(c: char) -> pinyin::Letter {
    let letter = match base(c) {
        'v' => 'ü',
        'u' if c.nfd().any(|mark| mark == '\u{308}') => 'ü',
        'ɑ' => 'a',
        'ɡ' => 'g',
        letter => letter,
    };
    (letter, c.nfd().find_map(Tone::of_mark))
}

/// A syllable is held on its main vowel. One before that is a semivowel, and one after it a glide.
fn sung(syllable: &Syllable, letter: &Letter) -> Vec<Sound> {
    let initial = match syllable.initial_ipa() {
        "ɹ" => "ɻ".to_owned(),
        plain if syllable.is_aspirated() => format!("{plain}ʰ"),
        plain => plain.to_owned(),
    };
    let mut sounds: Vec<_> = rules::parse(&initial, letter).collect();
    let rhyme = syllable.final_ipa().replace('ɯ', "").replace("ŋɚ", "ɚ");
    let rhyme: Vec<_> = rhyme.chars().map(|c| phone(c.encode_utf8(&mut [0; 4]))).collect();
    let has_medial = matches!(rhyme[0].ipa(), "i" | "u" | "y")
        && rhyme.get(1).is_some_and(|next| next.is_vowel() && next.ipa() != "ɚ");
    for (index, &own) in rhyme.iter().enumerate() {
        let (phone, role) = match index.checked_sub(usize::from(has_medial)) {
            None => (semivowel(own).unwrap_or(own), Role::Consonant),
            Some(0) => (own, Role::Nucleus),
            Some(_) => (own, if own.is_vowel() { Role::Glide } else { Role::Consonant }),
        };
        sounds.push(Sound { phone, role, starts_syllable: false, letter: letter.clone() });
    }
    sounds[0].starts_syllable = true;
    sounds
}

/// The number of syllables in a word in lower case, if it is pinyin.
pub fn count_syllables(word: &str) -> Option<usize> {
    let runs = word.split(['0', '1', '2', '3', '4', '5', '\'']);
    runs.map(|run| Some(pinyin::split(&run.chars().map(plain).collect::<Vec<_>>())?.len())).sum()
}
