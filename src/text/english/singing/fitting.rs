//! Gives a word as many notes as it has pieces, whatever the dictionary says.

use super::{count_vowels, is_any_of, is_vowel_letter, letters};
use crate::text::english::dictionary::{Sound, sounds as parse};

/// The sounds to sing, and for each piece whether it only holds the vowel before. Every other piece
/// has one syllable.
pub fn fit(mut sounds: Vec<Sound>, pieces: &[&str]) -> (Vec<Sound>, Vec<bool>) {
    let mut holds = vec![false; pieces.len()];
    if count_vowels(&sounds) == 0 {
        holds[1..].fill(true);
    } else if count_vowels(&sounds) != pieces.len() {
        let owner_of_letter: Vec<_> =
            pieces.iter().enumerate().flat_map(|(index, piece)| vec![index; piece.len()]).collect();
        let makers = letters::align(&pieces.concat(), &sounds);
        let mut owners: Vec<_> = makers.iter().map(|&letter| owner_of_letter[letter]).collect();
        while count_vowels(&sounds) > pieces.len() {
            let Some(vowel) = weakest_vowel(&sounds, &owners) else { break };
            if elide(&mut sounds, vowel) {
                owners.remove(vowel);
            }
        }
        let missing = pieces.len() - count_vowels(&sounds);
        let is_empty = |&piece: &usize| vowels_of(piece, &sounds, &owners) == 0;
        for piece in (0..pieces.len()).filter(is_empty).take(missing).collect::<Vec<_>>() {
            holds[piece] = !add_vowel(&mut sounds, &mut owners, pieces, piece);
        }
    }
    (sounds, holds)
}

fn vowels_of(piece: usize, sounds: &[Sound], owners: &[usize]) -> usize {
    sounds.iter().zip(owners).filter(|&(it, &owner)| owner == piece && it.phone.is_vowel()).count()
}

/// The vowel that a singer would drop: one that shares its piece, is weak, and touches another.
fn weakest_vowel(sounds: &[Sound], owners: &[usize]) -> Option<usize> {
    let is_vowel = |index: usize| sounds.get(index).is_some_and(|it| it.phone.is_vowel());
    (0..sounds.len()).filter(|&index| is_vowel(index)).min_by_key(|&index| {
        let sound = &sounds[index];
        let becomes_consonant = is_vowel(index + 1) && is_any_of("IY UW ER", sound);
        let touches_vowel = is_vowel(index + 1) || is_vowel(index.wrapping_sub(1));
        (
            vowels_of(owners[index], sounds, owners) == 1,
            [0, 2, 1][usize::from(sound.stress)],
            !becomes_consonant,
            !touches_vowel,
            !is_any_of("AX IH ER", sound),
        )
    })
}

/// Takes a syllable away: its vowel becomes a consonant where it can, as in "pow'r" and "glo-rious",
/// and is dropped otherwise. Returns whether it was dropped.
pub fn elide(sounds: &mut Vec<Sound>, vowel: usize) -> bool {
    let next = sounds.get(vowel + 1);
    let precedes_vowel = next.is_some_and(|next| next.phone.is_vowel());
    let consonant = match sounds[vowel].phone.name() {
        "ER" if !next.is_some_and(|next| is_any_of("R", next)) => "R",
        "IY" | "IH" if precedes_vowel => "Y",
        "UW" | "OW" if precedes_vowel => "W",
        _ => "",
    };
    sounds.splice(vowel..=vowel, parse(consonant));
    consonant.is_empty()
}

/// Gives a vowel to a piece that has none, as in "bless-ed" and "ev-e-ning". Returns false if the
/// piece should hold the vowel before instead, as in "lo-ve" and "glo-o-ri-a".
fn add_vowel(
    sounds: &mut Vec<Sound>,
    owners: &mut Vec<usize>,
    pieces: &[&str],
    piece: usize,
) -> bool {
    let letters = pieces[piece].as_bytes();
    if piece > 0 && piece + 1 == pieces.len() {
        return letters.ends_with(b"ed") && sound_ed(sounds);
    }
    let vowel = letters.iter().position(|&letter| is_vowel_letter(letter));
    // The new vowel follows the consonants that the piece starts with.
    let start = owners.partition_point(|&owner| owner < piece);
    let own = owners[start..].partition_point(|&owner| owner == piece);
    let at = start + own.min(vowel.unwrap_or(own));
    if piece > 0 && (vowel.is_none() || at == 0 || sounds[at - 1].phone.is_vowel()) {
        return false;
    }
    let is_i = vowel.is_some_and(|vowel| matches!(letters[vowel..], [b'i' | b'y']));
    if is_i && sounds.get(at).is_some_and(|next| is_any_of("Y", next)) {
        sounds.splice(at..=at, parse("IY0"));
    } else {
        let precedes_vowel = sounds.get(at).is_some_and(|next| next.phone.is_vowel());
        sounds.splice(at..at, parse(if is_i && precedes_vowel { "IY0" } else { "AH0" }));
        owners.insert(at, piece);
    }
    true
}

/// Makes a syllable of a final "-ed" that has none. Returns whether it did.
pub fn sound_ed(sounds: &mut Vec<Sound>) -> bool {
    let [.., before, last] = &sounds[..] else { return false };
    let can = is_any_of("T D", last) && !is_any_of("AX IH EH", before);
    if can {
        sounds.pop();
        sounds.extend(parse("IH0 D"));
    }
    can
}
