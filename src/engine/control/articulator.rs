//! Keeps a note's timeline of gestures up to date with its words.

use crate::articulation::{Planner, Timeline, Voice};
use crate::engine::input::{Coda, NoteWords};

/// A singer is this much less late with consonants than with vowels and pitch, as in a good choir.
pub const CONSONANT_DELAY_SHARE: f32 = 0.35;

#[derive(Debug, Clone, Default)]
pub struct Articulator {
    pub timeline: Timeline,
    /// The serial number of the syllable that was last opened, and whether it has been closed.
    syllable: Option<u64>,
    is_closed: bool,
}

impl Articulator {
    pub fn clear(&mut self) {
        self.timeline.clear();
        (self.syllable, self.is_closed) = (None, false);
    }

    pub fn dip_semitones(&self, seconds: f64) -> f32 {
        self.timeline.sources.part_at(seconds, |sources| sources.dip_semitones)
    }

    /// Plans whatever is new in `words`, from `now_s` on.
    pub fn follow(&mut self, words: Option<&NoteWords>, voice: Voice<'_>, now_s: f64) {
        let Some(words) = words else {
            if self.syllable.take().is_some() {
                Planner::new(&mut self.timeline, voice, now_s).rest();
            }
            return;
        };
        if self.syllable.replace(words.serial) != Some(words.serial) {
            if let Some((previous, coda)) = words.previous.as_ref().filter(|_| !self.is_closed) {
                Planner::new(&mut self.timeline, voice, now_s).close(previous, *coda);
            }
            Planner::new(&mut self.timeline, voice, now_s).open(&words.syllable, words.onset);
            self.is_closed = false;
        }
        if let (Coda::At(coda), false) = (words.coda, self.is_closed) {
            Planner::new(&mut self.timeline, voice, now_s).close(&words.syllable, coda);
            self.is_closed = true;
        }
    }
}
