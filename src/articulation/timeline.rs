//! Gestures over time, in a fixed amount of memory.

use arrayvec::ArrayVec;

use super::{Gesture, Pose, Sources};
use crate::dsp::Blend;
use crate::dsp::track::{Knot, value_at};

const MAX_KNOTS: usize = 64;

/// The gestures of one note. The mouth and the sources have a curve each, since formants move
/// several times more slowly than gains. Times are in seconds.
#[derive(Debug, Clone, Default)]
pub struct Timeline {
    pub poses: Curve<Pose>,
    pub sources: Curve<Sources>,
}

impl Timeline {
    pub fn clear(&mut self) {
        self.poses.0.clear();
        self.sources.0.clear();
    }

    pub fn is_empty(&self) -> bool {
        self.poses.0.is_empty() && self.sources.0.is_empty()
    }

    #[inline(always)]
    pub fn at(&self, seconds: f64) -> Gesture {
        Gesture { pose: self.poses.at(seconds), sources: self.sources.at(seconds) }
    }

    /// Whether the gesture changes at any time from `start_s` to `end_s`.
    pub fn moves_within(&self, start_s: f64, end_s: f64) -> bool {
        self.poses.moves_within(start_s, end_s) || self.sources.moves_within(start_s, end_s)
    }
}

/// A value that moves in straight lines from knot to knot.
#[derive(Debug, Clone, Default)]
pub struct Curve<T>(ArrayVec<Knot<T>, MAX_KNOTS>);

impl<T: Blend + Default + PartialEq> Curve<T> {
    /// Adds a knot, no earlier than the last. When the curve is full, the oldest is dropped.
    pub fn push(&mut self, seconds: f64, value: T) {
        let seconds = self.0.last().map_or(seconds, |last| seconds.max(last.0));
        if self.0.is_full() {
            self.0.remove(0);
        }
        self.0.push((seconds, value));
    }

    #[inline(always)]
    pub fn at(&self, seconds: f64) -> T {
        if self.0.is_empty() { T::default() } else { value_at(&self.0, seconds) }
    }

    fn moves_within(&self, start_s: f64, end_s: f64) -> bool {
        let recent = self.0.array_windows().rev().take_while(|[_, to]| to.0 > start_s);
        recent.filter(|[from, _]| from.0 <= end_s).any(|[from, to]| from.1 != to.1)
    }
}
