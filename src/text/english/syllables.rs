//! Syllables by the maximal onset.

use super::dictionary::Sound;
use super::{Arpabet, Syllable};

/// The clusters that can begin a syllable. So can any single consonant but NG.
const ONSETS: &str = "P R,P L,P Y,B R,B L,B Y,T R,T W,D R,D W,K R,K L,K W,K Y,G R,G L,G W,G Y,\
    F R,F L,F Y,V Y,TH R,TH W,SH R,HH Y,HH W,M Y,S P,S T,S K,S F,S M,S N,S L,S W,\
    S P R,S P L,S P Y,S T R,S K R,S K L,S K W,S K Y";

/// Gives each vowel as many of the consonants before it as could begin a word.
pub fn split(mut sounds: &[Sound]) -> Vec<Syllable> {
    let mut syllables = Vec::new();
    while !sounds.is_empty() {
        let mut vowels = (0..sounds.len()).filter(|&i| sounds[i].phone.is_vowel());
        let nucleus = vowels.next();
        let end = nucleus.zip(vowels.next()).map_or(sounds.len(), |(this, next)| {
            let phones = |start: usize| sounds[start..next].iter().map(|sound| sound.phone);
            (this + 1..next).find(|&start| is_onset(phones(start))).unwrap_or(next)
        });
        syllables.push(Syllable {
            phones: sounds[..end].iter().map(|sound| sound.phone).collect(),
            stress: nucleus.map_or(0, |i| sounds[i].stress),
        });
        sounds = &sounds[end..];
    }
    syllables
}

/// Whether a syllable can begin with these consonants.
pub fn is_onset(consonants: impl ExactSizeIterator<Item = Arpabet> + Clone) -> bool {
    let names = || consonants.clone().map(Arpabet::name);
    match consonants.len() {
        1 => names().ne(["NG"]),
        _ => ONSETS.split(',').any(|onset| onset.split(' ').eq(names())),
    }
}
