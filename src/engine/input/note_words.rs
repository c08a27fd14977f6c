//! The syllable of one note, and when its consonants fall. Times are in seconds.

use crate::articulation::{Syllable, Timing};

/// Consonants take at most this share of the note that they borrow from.
const MAX_BORROWED: f64 = 0.6;
const MIN_PACE: f64 = 0.1;
/// Consonants that come after their key are this much shorter.
pub const LIVE_PACE: f64 = 0.8;
/// How long a late key waits for the way from a vowel into a consonant, and for a diphthong's glide.
pub const LIVE_APPROACH_S: f64 = 0.022;
const LIVE_GLIDE_S: f64 = 0.08;
/// However short its note, a vowel lasts this long before its coda.
const MIN_VOWEL_S: f64 = 0.04;
/// The pitch starts to move this long before the vowel, so as to be there soon after.
const PITCH_LEAD_S: f64 = 0.06;

/// The words of one note.
#[derive(Debug, Clone, PartialEq)]
pub struct NoteWords {
    /// Counts the syllables that have been started. The notes of a chord have the same.
    pub serial: u64,
    /// The channel, or the master of the MPE zone, whose place in the text it took.
    pub part: u8,
    /// Its number in the text.
    pub index: usize,
    pub syllable: Syllable,
    /// When its key was due.
    pub beat_s: f64,
    pub onset: Timing,
    /// The syllable before, with its coda, if this note is to finish that first.
    pub previous: Option<(Syllable, Timing)>,
    pub coda: Coda,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Coda {
    /// The note is still held.
    Waiting,
    At(Timing),
    /// A later note sang it, from this time.
    HandedOn(f64),
}

impl NoteWords {
    pub fn vowel_s(&self) -> f64 {
        self.onset.start_s + self.onset.pace * self.syllable.onset_s()
    }

    /// When the pitch is to start for the note's key.
    pub fn pitch_start_s(&self) -> f64 {
        self.onset.start_s.max(self.vowel_s() - PITCH_LEAD_S)
    }

    /// Whether it begins with a consonant.
    pub fn has_consonant_first(&self) -> bool {
        !self.syllable.onset.is_empty() || self.previous.is_some()
    }

    /// The timing of the coda, for a key that comes up at `end_s`. If the `next` syllable and its
    /// beat are known, the coda makes room for that one's onset.
    pub fn coda_timing(&self, end_s: f64, next: Option<(&Syllable, f64)>, length: f64) -> Timing {
        let (coda_s, held_s) = (self.syllable.coda_s(), (end_s - self.beat_s).max(0.0));
        let mut pace = fit(MAX_BORROWED * held_s, coda_s, length);
        let mut end_s = end_s;
        if let Some((next, beat_s)) = next {
            let shared = self.shared_pace(end_s, next, beat_s, length);
            (pace, end_s) = (pace.min(shared), end_s.min(beat_s - shared * next.onset_s()));
        }
        Timing { start_s: end_s - pace * coda_s, pace }
    }

    /// When the vowel must start to move, for its coda to have this timing.
    pub fn closing_start_s(&self, coda: Timing) -> f64 {
        let vowel_s = (coda.start_s - self.vowel_s()).max(0.0);
        coda.start_s - self.syllable.approach_s().min(0.65 * vowel_s)
    }

    /// The nearest timing to `wanted` that is still possible at `now_s`.
    pub fn possible_coda(&self, wanted: Timing, now_s: f64, length: f64) -> Timing {
        let wait_s = if self.syllable.glide.is_some() { LIVE_GLIDE_S } else { LIVE_APPROACH_S };
        let earliest_s = now_s + wait_s.min(self.syllable.approach_s());
        let has_time = now_s <= self.closing_start_s(wanted) || earliest_s <= wanted.start_s;
        if has_time && self.vowel_s() < wanted.start_s {
            return wanted;
        }
        let start_s = earliest_s.max(self.vowel_s() + MIN_VOWEL_S * length.min(1.0));
        Timing { start_s, pace: LIVE_PACE * length }
    }

    /// The pace at which this note's coda and the `next` onset fit between the two vowels.
    pub fn shared_pace(&self, end_s: f64, next: &Syllable, beat_s: f64, length: f64) -> f64 {
        let end_s = end_s.min(beat_s);
        let room_s = MAX_BORROWED * (end_s - self.beat_s).max(0.0) + (beat_s - end_s);
        fit(room_s, self.syllable.coda_s() + next.onset_s(), length)
    }
}

/// The pace, at most `length`, at which `natural_s` fits into `room_s`.
fn fit(room_s: f64, natural_s: f64, length: f64) -> f64 {
    (room_s / natural_s.max(1e-6)).max(MIN_PACE).min(length)
}
