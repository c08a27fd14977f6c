//! Positions in a host's song, and its bars. Beats are quarter notes.

pub const TICKS_PER_BEAT: f64 = 960.0;
/// Leaves room to add and subtract.
const MAX_TICK: f64 = 5e8;
/// A note that is less than a sixteenth early belongs to the bar that it comes before.
const EARLY_BEATS: f64 = 0.24;
/// From a thirty-second on, it may as well be a pickup.
const PICKUP_BEATS: f64 = 0.12;

pub fn ticks(beats: f64) -> i32 {
    (beats * TICKS_PER_BEAT).round().clamp(-MAX_TICK, MAX_TICK) as i32
}

/// The bars, as far as the time signature stays the same.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Metre {
    pub start_beat: f64,
    /// The number of the bar that starts there, counted from 1.
    pub number: f64,
    pub beats_in_bar: f64,
}

impl Default for Metre {
    fn default() -> Self {
        Self { start_beat: 0.0, number: 1.0, beats_in_bar: 4.0 }
    }
}

impl Metre {
    pub fn number_at(self, beat: f64) -> f64 {
        self.number + ((beat - self.start_beat) / self.beats_in_bar).floor()
    }

    /// The same bars, counted from the one that holds this beat.
    pub fn at(self, beat: f64) -> Self {
        let number = self.number_at(beat);
        let start_beat = self.start_beat + (number - self.number) * self.beats_in_bar;
        Self { start_beat, number, ..self }
    }

    /// The position of a note.
    pub fn position(self, beat: f64) -> SongPosition {
        let Self { start_beat, number, .. } = self.at(beat + EARLY_BEATS);
        let bar = Bar { number: number as u32, may_be_pickup: start_beat - beat >= PICKUP_BEATS };
        SongPosition { tick: ticks(beat), bar }
    }
}

/// The bar that a note belongs to.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Bar {
    /// Counted from 1. It is 0 before the song begins.
    pub number: u32,
    pub may_be_pickup: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct SongPosition {
    pub tick: i32,
    pub bar: Bar,
}
