//! Gestures over time, in a fixed amount of memory.

use arrayvec::ArrayVec;

use super::planner::Placed;
use super::{Gesture, Pose, Sources};
use crate::dsp::Blend;
use crate::dsp::track::{Knot, value_at};

/// Enough for two syllables with the longest clusters.
const MAX_KNOTS: usize = 96;

/// The gestures of one note. The mouth and the sources have a curve each, since formants move
/// several times more slowly than gains. Times are in seconds.
#[derive(Debug, Clone, Default)]
pub struct Timeline {
    pub poses: Curve<Pose>,
    pub sources: Curve<Sources>,
    /// Where the planner left off: when the last phone is in place, that phone if it is a consonant,
    /// and the last pose that had no closure.
    pub(super) busy_until_s: f64,
    pub(super) last_consonant: Option<Placed>,
    pub(super) last_open: Pose,
}

impl Timeline {
    pub fn clear(&mut self) {
        self.poses.0.clear();
        self.sources.0.clear();
        self.last_consonant = None;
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

    /// Moves in a line to `value`, from wherever the curve is at `from_s`. It replaces all that
    /// was to come after that time.
    pub fn ramp(&mut self, from_s: f64, to_s: f64, value: T) {
        let start = self.at(from_s);
        self.0.truncate(self.0.partition_point(|knot| knot.0 <= from_s));
        if self.0.last().is_none_or(|last| last.0 < from_s) {
            self.push(from_s, start);
        }
        self.push(to_s, value);
    }

    /// Moves the knots after `now_s` to other times, in the same order.
    pub fn retime(&mut self, now_s: f64, new_time: impl Fn(f64) -> f64) {
        let now = self.at(now_s);
        if self.0.is_full() {
            self.0.remove(0);
        }
        let first = self.0.partition_point(|knot| knot.0 <= now_s);
        self.0[first..].iter_mut().for_each(|knot| knot.0 = new_time(knot.0));
        self.0.insert(first, (now_s, now));
    }

    #[inline(always)]
    pub fn at(&self, seconds: f64) -> T {
        if self.0.is_empty() { T::default() } else { value_at(&self.0, seconds) }
    }

    /// Changes the value from `from_s` on, at each knot and at these times after it.
    pub fn adjust(&mut self, from_s: f64, times_s: &[f64], change: impl Fn(f64, &mut T)) {
        for &seconds in times_s {
            let (value, index) =
                (self.at(seconds), self.0.partition_point(|knot| knot.0 <= seconds));
            if index < self.0.len() {
                // With no room, the change is only less smooth.
                self.0.try_insert(index, (seconds, value)).ok();
            }
        }
        let later = self.0.iter_mut().rev().take_while(|knot| knot.0 > from_s);
        later.for_each(|(seconds, value)| change(*seconds, value));
    }

    /// One number of the value. It looks from the end, near which the present lies.
    pub fn part_at(&self, seconds: f64, part: impl Fn(&T) -> f32) -> f32 {
        let Some(before) = self.0.iter().rposition(|knot| knot.0 <= seconds) else { return 0.0 };
        let (from, to) = (&self.0[before], self.0.get(before + 1));
        to.map_or(part(&from.1), |to| {
            part(&from.1).blend(&part(&to.1), (seconds - from.0) / (to.0 - from.0))
        })
    }

    fn moves_within(&self, start_s: f64, end_s: f64) -> bool {
        let recent = self.0.array_windows().rev().take_while(|[_, to]| to.0 > start_s);
        recent.filter(|[from, _]| from.0 <= end_s).any(|[from, to]| from.1 != to.1)
    }
}
