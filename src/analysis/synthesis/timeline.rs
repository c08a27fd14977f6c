//! The frames, by the time of the sound that is made from them.

use std::collections::VecDeque;

use crate::analysis::{Frame, HOP};

/// Times are in samples of the sound.
pub struct Timeline<'a> {
    /// The frames that have been taken from `pending`, less the `dropped` first ones.
    buffered: VecDeque<Frame>,
    dropped: usize,
    pending: Box<dyn Iterator<Item = Frame> + 'a>,
    /// One less than there are frames.
    steps: usize,
    stretch: f64,
}

impl<'a> Timeline<'a> {
    pub fn new(frames: impl ExactSizeIterator<Item = Frame> + 'a, stretch: f64) -> Self {
        let steps = frames.len().saturating_sub(1);
        Self { buffered: VecDeque::new(), dropped: 0, pending: Box::new(frames), steps, stretch }
    }

    /// From the first frame to the last.
    pub fn samples(&self) -> usize {
        (self.steps as f64 * self.stretch * HOP as f64).round() as usize
    }

    pub fn unstretched(&self, time: usize) -> f64 {
        time as f64 / self.stretch
    }

    /// The frame at a time that has not been dropped. Past the end, it is the last.
    pub fn at(&mut self, time: f64) -> Frame {
        let (before, share) = self.place(time);
        let before = before - self.dropped;
        let missing = (before + 2).saturating_sub(self.buffered.len());
        self.buffered.extend(self.pending.by_ref().take(missing));
        self.buffered[before].interpolate(&self.buffered[before + 1], share)
    }

    pub fn drop_before(&mut self, time: usize) {
        let count = (self.place(time as f64).0 - self.dropped).min(self.buffered.len());
        self.buffered.drain(..count);
        self.dropped += count;
    }

    /// The frame before a time, and the share of the way from it to the next.
    fn place(&self, time: f64) -> (usize, f64) {
        let position = time / (self.stretch * HOP as f64);
        let before = (position as usize).min(self.steps - 1);
        (before, (position - before as f64).min(1.0))
    }
}
