//! Gives each note its syllable, and fits its consonants after those of the last. Times are in seconds.

use super::cursor::{Cue, Cursor};
use super::note_words::{Coda, LIVE_APPROACH_S, LIVE_PACE, NoteWords};
use crate::articulation::{APPROACH_S, Syllable, Timing};
use crate::text::Lyrics;

/// Notes share a syllable if each starts this soon after the one before, and all within the span.
const CHORD_GAP_S: f64 = 0.032;
const CHORD_SPAN_S: f64 = 0.09;
/// Consonants that come after their key take no longer than this together.
const MAX_LIVE_S: f64 = 0.21;
/// They leave the vowel this share of their note and this long, as far as its length can be guessed.
const LIVE_VOWEL_SHARE: f64 = 0.3;
const MIN_LIVE_VOWEL_S: f64 = 0.055;
/// Notes this far apart still touch: a note waits so long for another to carry on its breath.
pub const TOUCH_S: f64 = 0.035;
/// A vowel with no consonant before it starts this early, since it takes a moment to be heard.
const VOWEL_LEAD_S: f64 = 0.012;

/// The last syllable that a part started.
#[derive(Debug, Clone)]
struct Current {
    words: NoteWords,
    /// When the last note of its chord was due.
    last_beat_s: f64,
    /// Once one of its notes has been released: when the key came up, and when the coda ends.
    ended_s: Option<(f64, f64)>,
}

/// What one part has sung.
#[derive(Debug, Clone, Default)]
struct Place {
    /// How many syllables it has started.
    sung: usize,
    current: Option<Current>,
}

/// The lyrics, and each part's place in them.
#[derive(Default)]
pub struct Words {
    lyrics: Lyrics,
    pub cursor: Cursor,
    places: [Place; 16],
    serial: u64,
    /// The part that last started a syllable.
    last_part: u8,
}

impl Words {
    pub fn is_empty(&self) -> bool {
        self.lyrics.is_empty()
    }

    /// Takes new lyrics at the same place, and returns the old.
    pub fn replace(&mut self, lyrics: Lyrics) -> Lyrics {
        self.places.iter_mut().for_each(|place| place.sung = 0);
        self.cursor.change_text(self.lyrics.len());
        std::mem::replace(&mut self.lyrics, lyrics)
    }

    pub fn reset(&mut self) {
        (self.places, self.serial, self.last_part) = Default::default();
        self.cursor.reset();
    }

    pub fn sung(&self) -> [usize; 16] {
        self.places.each_ref().map(|place| place.sung)
    }

    /// The number of the syllable that the part that sang last would give to a key now.
    pub fn upcoming(&self, line: u8) -> usize {
        match self.lyrics.len() {
            0 => 0,
            length => self.cursor.upcoming(self.last_part, line, &self.lyrics) % length,
        }
    }

    /// Tells a part of the key that it plays next.
    pub fn prepare(&mut self, part: u8, cue: Cue) {
        self.cursor.prepare(part, cue, &self.lyrics);
    }

    /// The syllable that a part starts next. The text starts again when it runs out.
    pub fn next(&self, part: u8) -> Option<&Syllable> {
        self.lyrics.syllable(self.cursor.next(part).checked_rem(self.lyrics.len())?)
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

        let index = self.cursor.next(part) % self.lyrics.len();
        self.cursor.advance(part, &self.lyrics);
        (self.serial, self.last_part) = (self.serial + 1, part);
        let words = NoteWords {
            serial: self.serial,
            part,
            index,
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
