//! Which syllable each note sings, and when its consonants fall. Times are in seconds.

use crate::articulation::{APPROACH_S, Syllable, Timing};
use crate::text::Lyrics;

/// Notes share a syllable if each starts this soon after the one before, and all within the span.
const CHORD_GAP_S: f64 = 0.032;
const CHORD_SPAN_S: f64 = 0.09;
/// Consonants take at most this share of the note that they borrow from.
const MAX_BORROWED: f64 = 0.6;
const MIN_PACE: f64 = 0.1;
/// Consonants that come after their key are this much shorter, and take no longer than this together.
const LIVE_PACE: f64 = 0.8;
const MAX_LIVE_S: f64 = 0.21;
/// They leave the vowel this share of their note and this long, as far as its length can be guessed.
const LIVE_VOWEL_SHARE: f64 = 0.3;
const MIN_LIVE_VOWEL_S: f64 = 0.055;
/// How long a late key waits for the way from a vowel into a consonant, and for a diphthong's glide.
const LIVE_APPROACH_S: f64 = 0.022;
const LIVE_GLIDE_S: f64 = 0.08;
/// However short its note, a vowel lasts this long before its coda.
const MIN_VOWEL_S: f64 = 0.04;
/// Notes this far apart still touch: a note waits so long for another to carry on its breath.
pub const TOUCH_S: f64 = 0.035;
/// A vowel with no consonant before it starts this early, since it takes a moment to be heard.
const VOWEL_LEAD_S: f64 = 0.012;
/// The pitch starts to move this long before the vowel, so as to be there soon after.
const PITCH_LEAD_S: f64 = 0.06;

/// The words of one note.
#[derive(Debug, Clone, PartialEq)]
pub struct NoteWords {
    /// Counts the syllables that have been started. The notes of a chord have the same.
    pub serial: u64,
    /// The channel, or the master of the MPE zone, whose place in the text it took.
    pub part: u8,
    pub syllable: Syllable,
    /// When its key was due.
    beat_s: f64,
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

/// The last syllable that a part started.
#[derive(Debug, Clone)]
struct Current {
    words: NoteWords,
    /// When the last note of its chord was due.
    last_beat_s: f64,
    /// Once one of its notes has been released: when the key came up, and when the coda ends.
    ended_s: Option<(f64, f64)>,
}

/// One part's place in the text.
#[derive(Debug, Clone, Default)]
struct Place {
    /// How many syllables it has started. The text starts again when it runs out.
    sung: usize,
    current: Option<Current>,
}

/// The lyrics, and each part's place in them.
#[derive(Default)]
pub struct Words {
    lyrics: Lyrics,
    places: [Place; 16],
    serial: u64,
}

impl Words {
    pub fn is_empty(&self) -> bool {
        self.lyrics.is_empty()
    }

    /// Starts new lyrics from their beginning, and returns the old.
    pub fn replace(&mut self, lyrics: Lyrics) -> Lyrics {
        self.places.iter_mut().for_each(|place| place.sung = 0);
        std::mem::replace(&mut self.lyrics, lyrics)
    }

    pub fn reset(&mut self) {
        (self.places, self.serial) = Default::default();
    }

    pub fn sung(&self) -> [usize; 16] {
        self.places.each_ref().map(|place| place.sung)
    }

    /// The syllable that a part starts next.
    pub fn next(&self, part: u8) -> Option<&Syllable> {
        self.lyrics.syllable(self.places[usize::from(part)].sung.checked_rem(self.lyrics.len())?)
    }

    /// The words of the last note of a part.
    pub fn current(&self, part: u8) -> Option<&NoteWords> {
        self.places[usize::from(part)].current.as_ref().map(|current| &current.words)
    }

    /// For a part whose last syllable is no longer sung, so that no note will finish it.
    pub fn forget_current(&mut self, part: u8) {
        let current = &mut self.places[usize::from(part)].current;
        current.take_if(|current| current.ended_s.is_none());
    }

    /// Whether a note that is due at `beat_s` belongs to the chord that the part last started.
    pub fn joins_chord(&self, part: u8, beat_s: f64) -> bool {
        self.places[usize::from(part)]
            .current
            .as_ref()
            .is_some_and(|current| is_in_chord(current.words.beat_s, current.last_beat_s, beat_s))
    }

    /// When the part's next syllable must be started, to have its vowel at `beat_s`. `end_s` is
    /// when a key that is still down will come up, if that is known and near.
    pub fn opening_start_s(&self, part: u8, beat_s: f64, end_s: Option<f64>, length: f64) -> f64 {
        let Some(next) = self.next(part) else { return beat_s };
        let onset = self.onset_timing(part, next, beat_s, length);
        let Some(Current { words, ended_s, .. }) = &self.places[usize::from(part)].current else {
            return onset.start_s;
        };
        let Some(end_s) = ended_s.map(|(end_s, _)| end_s).or(end_s) else {
            return words.closing_start_s(words.coda_timing(beat_s, Some((next, beat_s)), length));
        };
        let touches = onset.start_s < end_s + TOUCH_S;
        let vowel_s = (onset.start_s - words.vowel_s()).max(0.0);
        onset.start_s - if touches { APPROACH_S.min(0.4 * vowel_s) } else { 0.0 }
    }

    fn onset_timing(&self, part: u8, next: &Syllable, beat_s: f64, length: f64) -> Timing {
        let pace = self.places[usize::from(part)].current.as_ref().map_or(length, |current| {
            let end_s = current.ended_s.map_or(beat_s, |(end_s, _)| end_s);
            current.words.shared_pace(end_s, next, beat_s, length)
        });
        let lead_s = if next.onset.is_empty() { VOWEL_LEAD_S } else { pace * next.onset_s() };
        Timing { start_s: beat_s - lead_s, pace }
    }

    /// The words for a note that is due at `beat_s`, and is started at `now_s`.
    pub fn start(&mut self, part: u8, beat_s: f64, now_s: f64, length: f64) -> Option<NoteWords> {
        let syllable = self.next(part)?.clone();
        let wanted = self.onset_timing(part, &syllable, beat_s, length);
        let joins_chord = self.joins_chord(part, beat_s);
        let place = &mut self.places[usize::from(part)];
        if let Some(current) = place.current.as_mut().filter(|_| joins_chord) {
            current.last_beat_s = beat_s;
            return Some(current.words.clone());
        }

        // The last syllable is closed by its own note if that has been released, or else by this one.
        let (mut previous, mut free_s) = (None, now_s);
        match &place.current {
            Some(Current { words, ended_s: None, .. }) => {
                let coda = words.coda_timing(beat_s, Some((&syllable, beat_s)), length);
                let coda = words.possible_coda(coda, now_s, length);
                free_s = coda.start_s + coda.pace * words.syllable.coda_s();
                previous = Some((words.syllable.clone(), coda));
            }
            Some(Current { ended_s: Some((_, closed_s)), .. }) => free_s = *closed_s,
            None => {}
        }
        let is_touching = place.current.as_ref().is_some_and(|current| {
            current.ended_s.is_none_or(|(_, closed_s)| now_s < closed_s + TOUCH_S)
        });
        let approach_s = LIVE_APPROACH_S * f64::from(is_touching && !syllable.onset.is_empty());
        // The time since the last key is the best guess at how long this note will be.
        let guess_s =
            place.current.as_ref().map_or(f64::MAX, |current| beat_s - current.words.beat_s);
        let vowel_s = (LIVE_VOWEL_SHARE * guess_s).max(MIN_LIVE_VOWEL_S.min(0.5 * guess_s));
        let max_s = (MAX_LIVE_S * length).min(guess_s - vowel_s);
        let busy_s = (now_s, free_s.max(now_s + approach_s));
        let onset = possible_onset(wanted, syllable.onset_s(), busy_s, LIVE_PACE * length, max_s);

        self.serial += 1;
        let words = NoteWords {
            serial: self.serial,
            part,
            syllable,
            beat_s,
            onset,
            previous,
            coda: Coda::Waiting,
        };
        place.sung += 1;
        place.current = Some(Current { words: words.clone(), last_beat_s: beat_s, ended_s: None });
        Some(words)
    }

    /// Notes that the key of a note with these words comes up at `end_s`, and its coda is over at
    /// `closed_s`.
    pub fn end(&mut self, words: &NoteWords, end_s: f64, closed_s: f64) {
        let current = self.places[usize::from(words.part)].current.as_mut();
        if let Some(current) = current.filter(|current| current.words.serial == words.serial) {
            current.ended_s = Some((end_s, closed_s));
        }
    }
}

/// Whether a note at `beat_s` joins a chord whose first and last notes so far are at these times.
fn is_in_chord(first_s: f64, last_s: f64, beat_s: f64) -> bool {
    beat_s - last_s <= CHORD_GAP_S && beat_s - first_s <= CHORD_SPAN_S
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
