//! A queue of samples that overlapping frames are added to.

use super::TICK;

/// Samples that have been written and not yet played.
///
/// It is not a ring: each frame moves what is left to the front. A ring long enough for the lowest
/// note would drag all its length through the cache, where this stays within about one frame.
#[derive(Debug, Clone)]
pub struct OverlapAdd {
    ticks: Box<[[f32; TICK]]>,
    /// The ticks that are still to be played.
    queued: std::ops::Range<usize>,
}

impl OverlapAdd {
    /// A queue for frames that end at most `reach` samples ahead.
    pub fn new(reach: usize) -> Self {
        // Not zeros: those would leave the pages unmapped until the audio thread touches them.
        Self { ticks: vec![[1.0; TICK]; reach.div_ceil(TICK)].into(), queued: 0..0 }
    }

    pub fn clear(&mut self) {
        self.queued = 0..0;
    }

    /// Adds a frame that starts `offset` samples after the next one to be played.
    #[inline(always)]
    pub fn add(&mut self, offset: usize, frame: &[f32]) {
        let kept = self.queued.len();
        let end = (offset + frame.len()).div_ceil(TICK).max(kept);
        if end > self.ticks.len() {
            debug_assert!(false, "a frame reaches past the queue");
            return;
        }
        self.ticks.copy_within(self.queued.clone(), 0);
        self.ticks[kept..end].fill([0.0; TICK]);
        for (sum, sample) in self.ticks.as_flattened_mut()[offset..].iter_mut().zip(frame) {
            *sum += sample;
        }
        self.queued = 0..end;
    }

    /// Takes the next tick off the queue.
    #[inline(always)]
    pub fn next_tick(&mut self) -> &[f32; TICK] {
        self.queued.next().map_or(&[0.0; TICK], |tick| &self.ticks[tick])
    }
}
