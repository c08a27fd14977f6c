//! Which letter of a dictionary entry makes which sound.

use std::sync::LazyLock;

use super::Arpabet;
use super::dictionary::Sound;

/// What each letter can stand for, the usual sound first. `*` is any vowel but ER, which belongs
/// to the letter r. Any letter can also be silent.
const READINGS: [&str; 26] = [
    "AE,*,Y *,W *",
    "B",
    "K,S,CH,SH,T S",
    "D,T,JH",
    "EH,*,Y *,Y",
    "F,V",
    "G,JH,ZH,F,K",
    "HH",
    "IH,*,Y,AY AX",
    "JH,Y,HH,ZH",
    "K",
    "L,AX L,Y",
    "M,AX M,M AX",
    "N,NG,AX N,N Y",
    "AA,*,W,W *",
    "P,F",
    "K",
    "R,ER,ER R",
    "S,Z,SH,ZH,IH Z",
    "T,TH,DH,SH,CH,D",
    "AH,*,Y *,W,Y,* W,Y * W",
    "V,F",
    "W,V,F,HH W",
    "K S,G Z,K SH,Z,K,G ZH",
    "IY,*,Y",
    "Z,S,ZH,T S,CH,SH",
];

pub const MAX_SOUNDS_PER_LETTER: usize = 3;

/// [`READINGS`] by letter and reading, with each sound as the bits of the phones that it allows.
static PHONE_SETS: LazyLock<Vec<Vec<Vec<u64>>>> = LazyLock::new(|| {
    let set = |name: &str| {
        let is_wild = |phone: &Arpabet| name == "*" && phone.is_vowel() && phone.name() != "ER";
        Arpabet::all().filter(|it| is_wild(it) || it.name() == name).map(Arpabet::bit).sum()
    };
    let sets = |reading: &str| reading.split(' ').map(set).collect();
    (b'a'..=b'z').map(|letter| readings(letter).map(sets).collect()).collect()
});

/// The notation of a letter's usual sound.
pub fn usual_reading(letter: u8) -> &'static str {
    readings(letter).next().unwrap_or_default()
}

fn readings(letter: u8) -> impl Iterator<Item = &'static str> {
    let index = usize::from(letter.wrapping_sub(b'a'));
    READINGS.get(index).into_iter().flat_map(|readings| readings.split(','))
}

/// The sounds of each letter, or none for an entry such as an abbreviation. Where two letters make
/// one sound, it goes to the first, so that like spellings align alike.
pub fn align<'a>(letters: &[u8], sounds: &'a [Sound]) -> Option<Vec<&'a [Sound]>> {
    let Some((&letter, rest)) = letters.split_first() else {
        return sounds.is_empty().then(Vec::new);
    };
    let fits = |&length: &usize| sounds.get(..length).is_some_and(|own| can_read(letter, own));
    (1..=MAX_SOUNDS_PER_LETTER).filter(fits).chain([0]).find_map(|length| {
        let mut aligned = align(rest, &sounds[length..])?;
        aligned.insert(0, &sounds[..length]);
        Some(aligned)
    })
}

/// Whether `letter` can stand for exactly these sounds.
pub fn can_read(letter: u8, sounds: &[Sound]) -> bool {
    let readings = PHONE_SETS.get(usize::from(letter.wrapping_sub(b'a')));
    readings.into_iter().flatten().any(|sets| {
        sets.len() == sounds.len()
            && sets.iter().zip(sounds).all(|(set, sound)| set & sound.phone.bit() != 0)
    })
}
