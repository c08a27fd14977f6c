//! Letter to sound, by analogy with the dictionary.
//!
//! Each letter sounds as it does in the entries that share the most letters around it. Nothing is
//! trained: `trigrams` finds those entries.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use super::alignment::{align, usual_reading};
use super::dictionary::{self, Sound};
use super::trigrams::{self, EDGE, Place};

/// How many entries vote on each letter.
const VOTERS: usize = 24;
/// What a shared letter adds to an entry's score, by its distance to the left or the right.
const LEFT: [f32; 7] = [2.5, 1.5, 1.0, 0.8, 0.7, 0.6, 0.5];
const RIGHT: [f32; 7] = [3.0, 2.0, 1.3, 1.0, 0.8, 0.6, 0.5];
/// What an entry loses for each letter by which the rest of it is longer or shorter. Stress, and
/// with it the quality of vowels, is counted from the end.
const LENGTH_COST: f32 = 0.25;

const MAX_KEPT_GUESSES: usize = 4096;

/// An entry that shares the letters around one letter of the word.
struct Voter {
    score: f32,
    /// The second of the shared letters.
    place: Place,
    /// From there to the letter that votes.
    distance: isize,
}

/// One way to read a letter, with its share of all votes and of those for each stress.
struct Reading {
    sounds: Vec<Sound>,
    votes: f32,
    stress_votes: [f32; 3],
}

/// A guess at any word of ASCII letters in lower case. It has a vowel with primary stress.
pub fn pronounce(word: &str) -> Vec<Sound> {
    // An editor reads its whole text again at each key, and a guess is the slow part of that.
    static GUESSES: Mutex<BTreeMap<String, Vec<Sound>>> = Mutex::new(BTreeMap::new());
    let guesses = || GUESSES.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(sounds) = guesses().get(word) {
        return sounds.clone();
    }
    let (sounds, mut guesses) = (pronounce_from(word, |_| true), guesses());
    if guesses.len() == MAX_KEPT_GUESSES {
        guesses.clear();
    }
    guesses.insert(word.to_owned(), sounds.clone());
    sounds
}

/// The same, with only the entries that `may_vote` allows.
pub(super) fn pronounce_from(word: &str, may_vote: impl Fn(Place) -> bool) -> Vec<Sound> {
    let letters: Vec<u8> = word.bytes().filter(u8::is_ascii_lowercase).collect();
    let voters = voters(&letters, may_vote);
    let polls: Vec<_> = voters.iter().zip(&letters).map(|(v, &letter)| poll(v, letter)).collect();
    let primary = |reading: &Reading| reading.stress_votes[1];
    let stressed = best(0..polls.len(), |&i| {
        let has_vowel = best(&polls[i], |r| r.votes).is_some_and(|r| has_vowel(&r.sounds));
        polls[i].iter().map(primary).sum::<f32>() + f32::from(u8::from(has_vowel))
    });

    let mut sounds: Vec<Sound> = Vec::new();
    for (index, poll) in polls.iter().enumerate() {
        let is_stressed = Some(index) == stressed;
        // Voters that agree with the chosen stress count for more.
        let support = |r: &&Reading| {
            let agreeing = if is_stressed { primary(r) } else { r.votes - primary(r) };
            r.votes + agreeing
        };
        let Some(reading) = best(poll, support) else { continue };
        let [none, first, second] = reading.stress_votes;
        let stress = if is_stressed { 1 } else { 2 * u8::from(first + second > none) };
        for &Sound { phone, .. } in &reading.sounds {
            if sounds.last().is_none_or(|last| last.phone != phone) {
                sounds.push(Sound { phone, stress: if phone.is_vowel() { stress } else { 0 } });
            }
        }
    }
    if !sounds.iter().any(|sound| sound.stress == 1) {
        match sounds.iter_mut().find(|sound| sound.phone.is_vowel()) {
            Some(vowel) => vowel.stress = 1,
            None => sounds.extend(dictionary::sounds("AH1")),
        }
    }
    sounds
}

fn has_vowel(sounds: &[Sound]) -> bool {
    sounds.iter().any(|sound| sound.phone.is_vowel())
}

fn best<T>(items: impl IntoIterator<Item = T>, merit: impl Fn(&T) -> f32) -> Option<T> {
    items.into_iter().max_by(|a, b| merit(a).total_cmp(&merit(b)))
}

/// For each letter the best entries, best first, among those that share three letters in a row.
fn voters(letters: &[u8], may_vote: impl Fn(Place) -> bool) -> Vec<Vec<Voter>> {
    let word = [&[EDGE], letters, &[EDGE]].concat();
    let sums = |weights: [f32; 7]| -> Vec<f32> {
        (0..word.len()).map(|count| weights.iter().take(count).sum()).collect()
    };
    let (left, right) = (sums(LEFT), sums(RIGHT));
    let mut voters: Vec<Vec<Voter>> = letters.iter().map(|_| Vec::new()).collect();
    for (start, three) in word.windows(3).enumerate() {
        for &place in trigrams::places(three) {
            let Some(end) = shared_run_end(&word, start, place).filter(|_| may_vote(place)) else {
                continue;
            };
            let length_cost = (word.len() - start).abs_diff(place.letters_after() + 3) as f32;
            for i in start.max(1)..end.min(word.len() - 1) {
                let score = left[i - start] + right[end - 1 - i] - LENGTH_COST * length_cost;
                let distance = (i - start) as isize - 1;
                enlist(&mut voters[i - 1], Voter { score, place, distance });
            }
        }
    }
    voters
}

/// Where in `word` a match ends that begins at `start`, and at the letter before `place`. `None` if
/// it is shorter than three letters, or begins earlier.
fn shared_run_end(word: &[u8], start: usize, place: Place) -> Option<usize> {
    if start > 0 && word[start - 1] == place.letter(-2) {
        return None;
    }
    let pairs = word[start..].iter().zip(-1..);
    let length = pairs.take_while(|&(&letter, distance)| letter == place.letter(distance)).count();
    (length >= 3).then_some(start + length)
}

/// Keeps the best voters. Of equal ones, those that come first in the dictionary are better.
fn enlist(voters: &mut Vec<Voter>, voter: Voter) {
    let is_ahead = |other: &Voter| {
        other.score > voter.score || other.score == voter.score && other.place <= voter.place
    };
    if !voters.get(VOTERS - 1).is_some_and(is_ahead) {
        voters.truncate(VOTERS - 1);
        voters.insert(voters.partition_point(is_ahead), voter);
    }
}

fn poll(voters: &[Voter], letter: u8) -> Vec<Reading> {
    let total: f32 = voters.iter().map(|voter| libm::expf(voter.score)).sum();
    let mut readings = vec![Reading {
        sounds: dictionary::sounds(usual_reading(letter)),
        votes: 0.0,
        stress_votes: [0.0; 3],
    }];
    for voter in voters {
        let (spelling, notation, letter) = voter.place.entry();
        let sounds = dictionary::sounds(notation);
        let Some(aligned) = align(spelling.as_bytes(), &sounds) else { continue };
        let sounds = aligned[letter.wrapping_add_signed(voter.distance)];
        let is_same =
            |r: &Reading| r.sounds.iter().map(|s| s.phone).eq(sounds.iter().map(|s| s.phone));
        let index = readings.iter().position(is_same).unwrap_or_else(|| {
            readings.push(Reading { sounds: sounds.to_vec(), votes: 0.0, stress_votes: [0.0; 3] });
            readings.len() - 1
        });
        let share = libm::expf(voter.score) / total;
        let stress = sounds.iter().map(|sound| sound.stress).max().unwrap_or(0);
        readings[index].votes += share;
        readings[index].stress_votes[usize::from(stress)] += share;
    }
    readings
}
