//! A queue of samples that overlapping frames are added to.

use fearless_simd::{f32x16, prelude::*};

use super::TICK;

/// A tick of samples, on cache lines of its own.
#[derive(Debug, Clone, Copy)]
#[repr(C, align(64))]
struct Tick([f32; TICK]);

/// Frames bring this many zeros on each side, so that they can be added a whole tick at a time.
pub const PADDING: usize = TICK;

/// Samples that have been written and not yet played.
///
/// It is not a ring buffer: adding a frame moves the remaining samples to the front. A ring long
/// enough for the lowest note would pass all its length through the cache, while this touches only
/// about one frame.
#[derive(Debug, Clone)]
pub struct OverlapAdd {
    ticks: Box<[Tick]>,
    /// The ticks that are still to be played.
    queued: std::ops::Range<usize>,
}

impl OverlapAdd {
    /// A queue for frames that end at most `reach` samples ahead.
    pub fn new(reach: usize) -> Self {
        // Filled with ones, since the system would not map zeroed pages until the audio thread
        // touched them.
        Self { ticks: vec![Tick([1.0; TICK]); reach.div_ceil(TICK) + 2].into(), queued: 0..0 }
    }

    pub fn clear(&mut self) {
        self.queued = 0..0;
    }

    /// Adds a padded frame whose own first sample comes `offset` samples after the
    /// next to be played.
    #[inline(always)]
    pub fn add<S: Simd>(&mut self, simd: S, offset: usize, padded: &[f32]) {
        let (first, frame) =
            (offset / TICK, padded[PADDING - offset % TICK..].as_chunks::<TICK>().0);
        let end = (first + frame.len()).max(self.queued.len());
        debug_assert!(end <= self.ticks.len(), "a frame reaches past the queue");
        let end = end.min(self.ticks.len());
        for index in 0..end {
            let old = self.queued.next().map_or(&[0.0; TICK], |tick| &self.ticks[tick].0);
            let new = frame.get(index.wrapping_sub(first)).unwrap_or(&[0.0; TICK]);
            let mut sum = [0.0; TICK];
            for ((sum, old), new) in
                sum.as_chunks_mut().0.iter_mut().zip(old.as_chunks().0).zip(new.as_chunks().0)
            {
                (f32x16::load_array_ref(simd, old) + f32x16::load_array_ref(simd, new))
                    .store_array(sum);
            }
            self.ticks[index].0 = sum;
        }
        self.queued = 0..end;
    }

    /// Takes the next tick off the queue.
    #[inline(always)]
    pub fn next_tick(&mut self) -> &[f32; TICK] {
        self.queued.next().map_or(&[0.0; TICK], |tick| &self.ticks[tick].0)
    }
}
