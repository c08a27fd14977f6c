//! What has been heard of a host's song: where its notes are, and its bars.
//!
//! It holds nothing of the lyrics. So the words of a note follow from the text and the notes before
//! it, wherever playback starts and however the text has been edited.

mod count;
mod list;
mod position;
mod recorder;
mod stored;

use std::sync::atomic::AtomicU32;

pub use self::count::{Count, Mark, Seek};
use self::list::SharedList;
use self::position::TICKS_PER_BEAT;
pub use self::position::{Metre, SongPosition};
pub use self::recorder::{Recorder, SongCue};
use super::note::Phrase;
use crate::text::Lyrics;

/// Nine hours of sixteenths at 120 a minute. Any more are sung, but not remembered.
const MAX_NOTES: usize = 1 << 18;
const MAX_METRES: usize = 1 << 12;
/// Hosts round positions by less than this.
const ROUNDING_BEATS: f64 = 0.01;

/// What a note does with the text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// It takes a syllable.
    Own,
    /// It sings that of the note before: in a chord, or on a held vowel.
    Shared,
    /// It took one, and gave it back.
    Grazed,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SongNote {
    tick: i32,
    /// In ticks. It is 0 until its end has been heard.
    length: i32,
    /// A project of version 2 did not store it.
    pub key: Option<u8>,
    pub part: u8,
    pub role: Role,
    mark: Mark,
    /// Who sang it, so that a start in the middle of a song has the same singer.
    phrase: Option<Phrase>,
    /// The pass through the song in which it was last heard.
    pass: u32,
}

impl SongNote {
    pub fn beat(&self) -> f64 {
        f64::from(self.tick) / TICKS_PER_BEAT
    }

    /// Its length, if that is known.
    pub fn beats(&self) -> Option<f64> {
        (self.length > 0).then(|| f64::from(self.length) / TICKS_PER_BEAT)
    }

    /// The bar that a pin would name.
    pub fn bar(&self) -> u32 {
        self.mark.bar.map_or(0, |bar| bar.number)
    }

    /// Its syllable, which may lie past the end of the text.
    fn count(&self, count: &mut Count, lyrics: &Lyrics) -> usize {
        if self.role == Role::Shared {
            return count.next.saturating_sub(1);
        }
        let index = count.take(self.mark, lyrics);
        count.next -= usize::from(self.role == Role::Grazed);
        index
    }
}

/// The audio thread writes it, an editor shows it, and a project saves it.
pub struct SongMap {
    /// Both are in the order of time.
    notes: SharedList<SongNote, 7>,
    metres: SharedList<Metre, 3>,
    /// Counts the passes.
    passes: AtomicU32,
}

impl Default for SongMap {
    fn default() -> Self {
        Self::new(Vec::new(), Vec::new())
    }
}

impl SongMap {
    fn new(mut notes: Vec<SongNote>, mut metres: Vec<Metre>) -> Self {
        notes.sort_by_key(|note| note.tick);
        metres.sort_by(|a, b| a.start_beat.total_cmp(&b.start_beat));
        Self {
            notes: SharedList::new(MAX_NOTES, &notes),
            metres: SharedList::new(MAX_METRES, &metres),
            passes: AtomicU32::new(0),
        }
    }

    /// It differs after any change.
    pub fn version(&self) -> usize {
        self.notes.version().wrapping_add(self.metres.version())
    }

    /// Each note with the syllable that it sings, which may lie past the end of the text. Not for the
    /// audio thread.
    pub fn underlay(&self, lyrics: &Lyrics) -> Vec<(SongNote, usize)> {
        let mut counts = [Count::default(); 16];
        let sung = |note: SongNote| (note, note.count(&mut counts[usize::from(note.part)], lyrics));
        self.notes.to_vec().into_iter().map(sung).collect()
    }

    /// Each change of the time signature. Not for the audio thread.
    pub fn metres(&self) -> Vec<Metre> {
        self.metres.to_vec()
    }

    /// The bars around a beat, as far as they are known. Only for the audio thread.
    pub fn metre_at(&self, beat: f64) -> Option<Metre> {
        let index = self.metres.partition_point(|it| it.start_beat <= beat + ROUNDING_BEATS);
        Some(self.metres.get(index.checked_sub(1)?))
    }

    /// Remembers that a bar is like this. Only for the audio thread.
    pub fn record_bar(&self, bar: Metre) {
        let index =
            |beat: f64| self.metres.partition_point(|it| it.start_beat < beat - ROUNDING_BEATS);
        let within = index(bar.start_beat)..index(bar.start_beat + bar.beats_in_bar);
        let is_same = |other: Metre| {
            let other = other.at(bar.start_beat + ROUNDING_BEATS);
            other.number == bar.number
                && (other.beats_in_bar - bar.beats_in_bar).abs() < ROUNDING_BEATS
                && (other.start_beat - bar.start_beat).abs() < ROUNDING_BEATS
        };
        let known = within.start.checked_sub(1).map(|before| self.metres.get(before));
        let follows = known.or(Some(Metre::default())).is_some_and(is_same);
        self.metres.remove(within.clone(), |other| follows || !is_same(other));
        if !follows && !self.metre_at(bar.start_beat).is_some_and(is_same) {
            self.metres.insert(within.start, bar);
        }
    }
}
