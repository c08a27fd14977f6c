//! Gives each piece of a hyphenated word one note, whatever its letters say.

use super::letters::Letter;
use super::{Role, Sound, rules};
use crate::articulation::Phone;
use crate::text::segment::phone;

/// The sounds, with one that takes a note in each piece. `pieces` has a letter of each.
pub fn fit(mut sounds: &[Sound], pieces: &[Letter]) -> Vec<Sound> {
    let is_hum = sounds.iter().all(|sound| sound.role == Role::Consonant);
    let mut fitted = Vec::new();
    for letter in pieces {
        let own;
        (own, sounds) =
            sounds.split_at(sounds.partition_point(|it| it.letter.piece <= letter.piece));
        match nucleus(own) {
            Some(nucleus) => fitted.extend(squeeze(own, nucleus)),
            None if letter.piece == 0 => fitted.extend(voice(own, letter)),
            None => {
                fitted.push(Sound::hold(letter));
                fitted.extend(own.iter().filter(|_| !is_hum).cloned());
            }
        }
    }
    fitted
}

/// Sounds without a vowel, as a note: on one that can be held, or else on an added schwa.
pub fn voice(consonants: &[Sound], letter: &Letter) -> Vec<Sound> {
    let mut sounds = consonants.to_vec();
    let is_voiced = |it: &Sound| it.phone.consonant().is_some_and(|it| it.is_voiced);
    let holdable = sounds.iter_mut().filter(|it| it.phone.can_be_held());
    match holdable.min_by_key(|it| !is_voiced(it)) {
        Some(held) => held.role = Role::Nucleus,
        None => sounds.extend(rules::parse("ə", letter)),
    }
    sounds
}

/// The sound that a piece holds: a stressed vowel, or else its first that is not close or weak.
fn nucleus(sounds: &[Sound]) -> Option<usize> {
    let candidates = (0..sounds.len()).filter(|&index| sounds[index].role != Role::Consonant);
    candidates.min_by_key(|&index| {
        let Sound { phone, role, .. } = sounds[index];
        let precedes_vowel =
            sounds.get(index + 1).is_some_and(|it| it.role == Role::Nucleus && it.phone.is_vowel());
        let gives_way = precedes_vowel && is_close(phone) || matches!(phone.ipa(), "ə" | "ɐ");
        let precedes_a = precedes_vowel && sounds[index + 1].phone.ipa() == "a";
        (role != Role::Stressed, role != Role::Nucleus, !phone.is_vowel(), gives_way, precedes_a)
    })
}

fn is_close(vowel: Phone) -> bool {
    matches!(vowel.ipa(), "i" | "ɪ" | "y" | "u" | "ʊ" | "ɯ")
}

/// One syllable. A vowel next to the nucleus becomes a glide, and any other is dropped.
fn squeeze(sounds: &[Sound], nucleus: usize) -> impl Iterator<Item = Sound> {
    sounds.iter().enumerate().filter_map(move |(index, sound)| {
        let (phone, role) = match sound.role {
            Role::Hold if index == nucleus => (sound.phone, Role::Hold),
            Role::Hold => return None,
            _ if index == nucleus => (sound.phone, Role::Nucleus),
            _ if !sound.phone.is_vowel() => (sound.phone, Role::Consonant),
            _ if sound.phone == sounds[nucleus].phone => return None,
            _ if index == nucleus + 1 => (sound.phone, Role::Glide),
            _ if index + 1 == nucleus => (semivowel(sound.phone)?, Role::Consonant),
            _ => return None,
        };
        let starts_syllable = sound.starts_syllable && index == 0;
        Some(Sound { phone, role, starts_syllable, letter: sound.letter.clone() })
    })
}

/// The consonant that a vowel becomes when it has no note.
pub fn semivowel(vowel: Phone) -> Option<Phone> {
    match vowel.ipa() {
        "i" | "ɪ" | "e" | "ɛ" => Some(phone("j")),
        "u" | "ʊ" | "o" | "ɔ" | "ɯ" => Some(phone("w")),
        "y" | "ʏ" => Some(phone("ɥ")),
        _ => None,
    }
}
