//! When the consonants of a syllable fall. Times are in seconds.

use crate::articulation::{APPROACH_S, Syllable, Timing};
use crate::engine::input::note::NoteWords;
use crate::engine::input::time::{EventTime, TOUCH_S};

/// Consonants take at most this share of the note that they borrow from.
const MAX_BORROWED: f64 = 0.6;
const MIN_PACE: f64 = 0.1;
/// Consonants that come after their key are this much shorter.
const LIVE_PACE: f64 = 0.8;
/// They take no longer than this together.
const MAX_LIVE_S: f64 = 0.21;
/// They leave the vowel this share of their note and this long, as far as its length can be guessed.
const LIVE_VOWEL_SHARE: f64 = 0.3;
const MIN_LIVE_VOWEL_S: f64 = 0.055;
/// A vowel with no consonant before it starts this early, since it takes a moment to be heard.
const VOWEL_LEAD_S: f64 = 0.012;
/// How long a late key waits for the way from a vowel into a consonant, and for a diphthong's glide.
const LIVE_APPROACH_S: f64 = 0.022;
const LIVE_GLIDE_S: f64 = 0.08;
/// However short its note, a vowel lasts this long before its coda.
const MIN_VOWEL_S: f64 = 0.04;
/// The pitch starts to move this long before the vowel, so as to be there soon after.
const PITCH_LEAD_S: f64 = 0.06;

/// The last syllable that a part started.
#[derive(Debug, Clone)]
pub struct Last {
    pub words: NoteWords,
    /// Once one of its notes has been released: when the key came up, and when the coda ends.
    pub ended_s: Option<(f64, f64)>,
}

/// A syllable whose vowel is wanted at `beat_s`.
#[derive(Clone, Copy)]
pub struct Opening<'a> {
    pub syllable: &'a Syllable,
    pub beat_s: f64,
    pub last: Option<&'a Last>,
    /// The factor on the length of consonants.
    pub length: f64,
}

impl Opening<'_> {
    /// When it must be started. `end_s` is when a key that is still down will come up, if that is
    /// known and near.
    pub fn start_s(self, end_s: Option<f64>) -> f64 {
        let onset = self.wanted_onset();
        let Some(Last { words, ended_s }) = self.last else { return onset.start_s };
        let Some(end_s) = ended_s.map(|(end_s, _)| end_s).or(end_s) else {
            return words.closing_start_s(self.wanted_coda(words));
        };
        let touches = onset.start_s < end_s + TOUCH_S;
        let vowel_s = (onset.start_s - words.vowel_s()).max(0.0);
        onset.start_s - if touches { APPROACH_S.min(0.4 * vowel_s) } else { 0.0 }
    }

    /// Its onset if it is started at `now_s`, and the last syllable's coda if no release has sung that.
    pub fn start(self, now_s: f64) -> (Timing, Option<(Syllable, Timing)>) {
        let Self { syllable, beat_s, last, length } = self;
        let (mut previous, mut free_s) = (None, now_s);
        match last {
            Some(Last { words, ended_s: None }) => {
                let coda = words.possible_coda(self.wanted_coda(words), now_s, length);
                free_s = coda.start_s + coda.pace * words.syllable.coda_s();
                previous = Some((words.syllable.clone(), coda));
            }
            Some(Last { ended_s: Some((_, closed_s)), .. }) => free_s = *closed_s,
            None => {}
        }
        let is_touching = last.is_some_and(|last| {
            last.ended_s.is_none_or(|(_, closed_s)| now_s < closed_s + TOUCH_S)
        });
        let approach_s = LIVE_APPROACH_S * f64::from(is_touching && !syllable.onset.is_empty());
        // The time since the last key is the best guess at how long this note will be.
        let guess_s = last.map_or(f64::MAX, |last| beat_s - last.words.beat_s);
        let vowel_s = (LIVE_VOWEL_SHARE * guess_s).max(MIN_LIVE_VOWEL_S.min(0.5 * guess_s));
        let max_s = (MAX_LIVE_S * length).min(guess_s - vowel_s);
        let busy_s = (now_s, free_s.max(now_s + approach_s));
        let wanted = self.wanted_onset();
        (possible_onset(wanted, syllable.onset_s(), busy_s, LIVE_PACE * length, max_s), previous)
    }

    fn wanted_onset(self) -> Timing {
        let Self { syllable, beat_s, last, length } = self;
        let pace = last.map_or(length, |last| {
            let end_s = last.ended_s.map_or(beat_s, |(end_s, _)| end_s);
            last.words.shared_pace(end_s, syllable, beat_s, length)
        });
        let lead_s =
            if syllable.onset.is_empty() { VOWEL_LEAD_S } else { pace * syllable.onset_s() };
        Timing { start_s: beat_s - lead_s, pace }
    }

    /// The coda of words whose key stays down.
    fn wanted_coda(self, held: &NoteWords) -> Timing {
        held.coda_timing(self.beat_s, Some((self.syllable, self.beat_s)), self.length)
    }
}

impl NoteWords {
    pub fn vowel_s(&self) -> f64 {
        self.onset.start_s + self.onset.pace * self.syllable.onset_s()
    }

    /// The samples at which the pitch sets out for the note's key, and its envelopes start.
    pub fn starts(&self, time: EventTime) -> [u64; 2] {
        let (vowel_s, is_past) = (self.vowel_s(), self.vowel_s() < time.now_s());
        [self.onset.start_s.max(vowel_s - PITCH_LEAD_S), vowel_s]
            .map(|seconds| if is_past { time.due } else { time.sample(seconds) })
    }

    /// Whether it begins with a consonant.
    pub fn has_consonant_first(&self) -> bool {
        !self.syllable.onset.is_empty() || self.previous.is_some()
    }

    /// The timing of the coda, for a key that comes up at `end_s`. If the `next` syllable and its
    /// beat are known, the coda makes room for that one's onset.
    pub(super) fn coda_timing(
        &self,
        end_s: f64,
        next: Option<(&Syllable, f64)>,
        length: f64,
    ) -> Timing {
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
    pub(super) fn closing_start_s(&self, coda: Timing) -> f64 {
        let vowel_s = (coda.start_s - self.vowel_s()).max(0.0);
        coda.start_s - self.syllable.approach_s().min(0.65 * vowel_s)
    }

    /// The nearest timing to `wanted` that is still possible at `now_s`.
    pub(super) fn possible_coda(&self, wanted: Timing, now_s: f64, length: f64) -> Timing {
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
    fn shared_pace(&self, end_s: f64, next: &Syllable, beat_s: f64, length: f64) -> f64 {
        let end_s = end_s.min(beat_s);
        let room_s = MAX_BORROWED * (end_s - self.beat_s).max(0.0) + (beat_s - end_s);
        fit(room_s, self.syllable.coda_s() + next.onset_s(), length)
    }
}

/// The pace, at most `length`, at which `natural_s` fits into `room_s`.
fn fit(room_s: f64, natural_s: f64, length: f64) -> f64 {
    (room_s / natural_s.max(1e-6)).max(MIN_PACE).min(length)
}

/// The nearest timing to `wanted` for an onset of `onset_s` at a pace of 1, given that the mouth is
/// busy from `now_s` to `free_s`. If the vowel must be late, all that comes before it is hurried
/// alike, to take no more than `max_s`.
fn possible_onset(
    wanted: Timing,
    onset_s: f64,
    (now_s, free_s): (f64, f64),
    live_pace: f64,
    max_s: f64,
) -> Timing {
    let hurry = (max_s / (free_s - now_s + live_pace * onset_s).max(1e-6)).min(1.0);
    let start_s = wanted.start_s.max(now_s + hurry * (free_s - now_s));
    if onset_s == 0.0 {
        return Timing { start_s, ..wanted };
    }
    let on_time = wanted.pace - (start_s - wanted.start_s) / onset_s;
    Timing {
        start_s,
        pace: if start_s == wanted.start_s { on_time } else { on_time.max(hurry * live_pace) },
    }
}
