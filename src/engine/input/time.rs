//! When an event is played.

use super::song::SongPosition;
use crate::engine::clock::Clock;

/// A key that comes up at most this long after the next goes down was played legato, and not held.
pub const MAX_OVERLAP_S: f64 = 0.12;
/// Notes this far apart still touch: a note waits so long for another to carry on its breath.
pub const TOUCH_S: f64 = 0.035;

/// Times are in samples.
#[derive(Debug, Clone, Copy)]
pub struct EventTime {
    pub(super) now: u64,
    /// When it is due, which is later for a key that is played early for its consonants.
    pub(super) due: u64,
    /// For such a key that comes up: when the next one of its part is due, if that is known.
    pub(super) next_beat: Option<u64>,
    /// Whether it came with no warning, so that nothing is known of what follows.
    pub(super) is_live: bool,
    /// Where a host's song was as it arrived.
    pub(super) position: Option<SongPosition>,
    pub(super) tick_start: u64,
    sample_rate: f64,
}

impl EventTime {
    pub fn now(clock: &Clock) -> Self {
        Self::at(clock.now(), clock)
    }

    /// For what happens as a tick is made, when the clock's own sample depends on the block size.
    pub fn tick_start(clock: &Clock) -> Self {
        Self::at(clock.tick_start(), clock)
    }

    pub(super) fn at(sample: u64, clock: &Clock) -> Self {
        Self {
            now: sample,
            due: sample,
            next_beat: None,
            is_live: false,
            position: None,
            tick_start: clock.tick_start(),
            sample_rate: clock.sample_rate.into(),
        }
    }

    pub(super) fn now_s(self) -> f64 {
        self.seconds(self.now)
    }

    pub(super) fn due_s(self) -> f64 {
        self.seconds(self.due)
    }

    pub(super) fn seconds(self, sample: u64) -> f64 {
        sample as f64 / self.sample_rate
    }

    pub(super) fn sample(self, seconds: f64) -> u64 {
        (seconds * self.sample_rate) as u64
    }
}
