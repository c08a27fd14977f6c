//! English as it is sung.
//!
//! Pieces between hyphens are gathered into `words`. Each word gets its sounds from the `lexicon`,
//! `fitting` gives it a syllable for each piece, and `letters` shows which letters each note sings.

mod fitting;
mod letters;
mod lexicon;
mod phones;
mod scat;
mod words;

use self::letters::Letters;
use self::lexicon::Lexicon;
pub use self::phones::{arpabet, syllables};
use self::words::{Form, Word};
use super::dictionary::{self, Sound};
use super::{context, is_in};
use crate::articulation::Syllable;
use crate::text::language::{Part, Reading};
use crate::text::syntax::{Joint, Piece};
use crate::text::warning::Problem;

/// A reading for each of `pieces`.
pub fn read(text: &str, pieces: &[&Piece]) -> Vec<Reading> {
    let letters: Vec<_> = pieces.iter().map(|it| Letters::fold(text, it.letters.clone())).collect();
    let mut words = words::gather(text, pieces, &letters);
    scat::mark_solfege(&mut words, pieces);
    let sounds = pronounce(&words, pieces);

    let mut readings: Vec<Reading> =
        letters.iter().map(|it| it.as_ref().map(|_| Vec::new()).map_err(|it| *it)).collect();
    for (word, sounds) in words.iter().zip(sounds) {
        let own: Vec<_> = letters[word.pieces.clone()].iter().flatten().collect();
        let parts = sounds.and_then(|sounds| match word.form {
            Form::Whole => whole_parts(sounds, own[0]),
            Form::Divided => divided_parts(sounds, &own),
            Form::SpelledOut => spelled_out_parts(&sounds, &word.spelling, own[0]),
        });
        let slots = &mut readings[word.pieces.clone()];
        match parts {
            Err(problem) => slots.fill(Err(problem)),
            Ok(parts) if word.form == Form::Divided => {
                slots.iter_mut().zip(parts).for_each(|(slot, part)| *slot = Ok(vec![part]));
            }
            Ok(parts) => slots[0].iter_mut().for_each(|slot| slot.extend_from_slice(&parts)),
        }
    }
    readings
}

/// Whether the dictionary has a word in lower case.
pub fn is_known(word: &str) -> bool {
    dictionary::look_up(word).is_some()
}

/// The syllables of each of the dictionary's pronunciations of a word in lower case.
pub fn pronunciations(word: &str) -> impl Iterator<Item = Vec<Syllable>> {
    dictionary::all(word).filter_map(|sounds| syllables(&phones::segments(&sounds)).ok())
}

/// The sounds of each word among its neighbours, which never change its number of syllables.
fn pronounce(words: &[Word], pieces: &[&Piece]) -> Vec<Result<Vec<Sound>, Problem>> {
    let follows_on = |index: usize| {
        let word = words.get(index).filter(|_| index > 0);
        word.is_some_and(|word| pieces[word.pieces.start].joint != Joint::Break)
    };
    let mut lexicon = Lexicon::default();
    let alone = |(index, word): (usize, &Word)| {
        let before = follows_on(index).then(|| &*words[index - 1].spelling);
        let next = follows_on(index + 1).then(|| &*words[index + 1].spelling);
        let usual = lexicon.pronounce(&word.spelling)?;
        let sounds = context::homograph(&word.spelling, before, next)
            .filter(|sounds| count_vowels(sounds) == count_vowels(&usual))
            .unwrap_or(usual);
        Ok(match word.pieces.len() {
            count if word.form == Form::Divided && count != count_vowels(&sounds) => {
                lexicon::with_syllables(&word.spelling, count).unwrap_or(sounds)
            }
            _ => sounds,
        })
    };
    let mut all: Vec<Result<Vec<Sound>, _>> = words.iter().enumerate().map(alone).collect();
    for index in (1..words.len()).filter(|&index| follows_on(index)) {
        let first = all[index].as_ref().ok().and_then(|sounds| sounds.first());
        if words[index - 1].spelling == "the" && first.is_some_and(|it| it.phone.is_vowel()) {
            all[index - 1] = Ok(dictionary::sounds("DH IY0"));
        }
    }
    all
}

/// A note for each syllable of a word of one piece.
fn whole_parts(mut sounds: Vec<Sound>, letters: &Letters) -> Result<Vec<Part>, Problem> {
    if letters.has_sounded_ed {
        fitting::sound_ed(&mut sounds);
    }
    let segments = phones::segments(&sounds);
    let ranges = letters::divide(&letters.plain, &sounds, &phones::divide(&segments)?);
    let part = |(syllable, range)| Part {
        syllable: Some(syllable),
        span: letters.span_of(range),
        spelled_out: None,
    };
    Ok(syllables(&segments)?.into_iter().zip(ranges).map(part).collect())
}

/// A note for each piece.
fn divided_parts(sounds: Vec<Sound>, pieces: &[&Letters]) -> Result<Vec<Part>, Problem> {
    let plain: Vec<_> = pieces.iter().map(|piece| &*piece.plain).collect();
    let (sounds, holds) = fitting::fit(sounds, &plain);
    let mut syllables = syllables(&phones::segments(&sounds))?.into_iter();
    let part = |(piece, is_held): (&&Letters, bool)| Part {
        syllable: if is_held { None } else { syllables.next() },
        span: piece.span.clone(),
        spelled_out: None,
    };
    Ok(pieces.iter().zip(holds).map(part).collect())
}

/// The notes of one of the words that a number stands for.
fn spelled_out_parts(sounds: &[Sound], word: &str, number: &Letters) -> Result<Vec<Part>, Problem> {
    let (word, segments) = (word.replace('.', ""), phones::segments(sounds));
    let ranges = letters::divide(&word, sounds, &phones::divide(&segments)?);
    let part = |(syllable, range): (_, std::ops::Range<usize>)| Part {
        syllable: Some(syllable),
        span: number.span.clone(),
        spelled_out: Some(word[range].to_owned()),
    };
    Ok(syllables(&segments)?.into_iter().zip(ranges).map(part).collect())
}

fn count_vowels(sounds: &[Sound]) -> usize {
    sounds.iter().filter(|sound| sound.phone.is_vowel()).count()
}

fn is_vowel_letter(letter: u8) -> bool {
    b"aeiouy".contains(&letter)
}

/// Whether a sound is one of the phones in a list parted by spaces.
fn is_any_of(list: &str, sound: &Sound) -> bool {
    is_in(list, sound.phone.name())
}
