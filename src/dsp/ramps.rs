//! Linear ramps in vector lanes. Each lane has its own length, so a fast move in one lane does not
//! disturb a slow one in another.

use fearless_simd::prelude::*;

use super::simd::{LANES, Lanes, Vector};

/// Counts the control steps that the ramps of each lane still have to run.
#[derive(Debug, Clone, Copy, Default)]
pub struct RampTimer {
    steps_left: Lanes,
    is_running: bool,
}

impl RampTimer {
    /// Makes a lane reach its targets after this many control steps.
    #[inline(always)]
    pub fn start(&mut self, lane: usize, steps: u8) {
        self.steps_left.0[lane] = steps.into();
        self.is_running = true;
    }

    pub fn start_all(&mut self, steps: u8) {
        (0..LANES).for_each(|lane| self.start(lane, steps));
    }

    /// The pace for a control step of this many samples: the share of the remaining distance that
    /// each lane covers in a sample, or 0 if it has arrived. `None` once all lanes are at rest.
    #[inline(always)]
    pub fn next_step<S: Simd>(&mut self, simd: S, samples: usize) -> Option<Vector<S>> {
        if !self.is_running {
            return None;
        }
        let (steps, zero) = (self.steps_left.load(simd), Vector::splat(simd, 0.0));
        let is_under_way = steps.simd_gt(0.0);
        self.steps_left.store((steps - 1.0).max(zero));
        self.is_running = is_under_way.any_true();
        Some(is_under_way.select((steps * samples as f32).recip(), zero))
    }
}

/// `N` values in each lane. A kernel adds `slopes` to `now` with each sample.
#[derive(Debug, Clone, Copy)]
#[repr(C)]
pub struct Ramps<const N: usize> {
    pub now: [Lanes; N],
    pub slopes: [Lanes; N],
    targets: [Lanes; N],
}

impl<const N: usize> Default for Ramps<N> {
    fn default() -> Self {
        let zeros = [Lanes::ZERO; N];
        Self { now: zeros, slopes: zeros, targets: zeros }
    }
}

impl<const N: usize> Ramps<N> {
    /// Sets the values that a lane heads for from the next [`Self::begin_step`] on.
    #[inline(always)]
    pub fn set_target(&mut self, lane: usize, values: [f32; N]) {
        for (target, &value) in self.targets.iter_mut().zip(&values) {
            target.0[lane] = value;
        }
    }

    /// Whether the values from index `first` on are zero in every lane, and stay so in this step.
    #[inline(always)]
    pub fn is_zero(&self, first: usize) -> bool {
        self.now[first..].iter().chain(&self.slopes[first..]).all(|lanes| *lanes == Lanes::ZERO)
    }

    /// Makes a lane jump to its targets.
    pub fn jump(&mut self, lane: usize) {
        for (index, target) in self.targets.iter().enumerate() {
            self.now[index].0[lane] = target.0[lane];
            self.slopes[index].0[lane] = 0.0;
        }
    }

    /// Sets the slopes for a control step at the `pace` of a [`RampTimer`], and returns whether any
    /// lane moves. A lane that has arrived is put exactly on its targets.
    #[inline(always)]
    pub fn begin_step<S: Simd>(&mut self, simd: S, pace: Vector<S>) -> bool {
        let mut moves = false;
        for (index, target) in self.targets.iter().enumerate() {
            let target = target.load(simd);
            let now = pace.simd_gt(0.0).select(self.now[index].load(simd), target);
            self.now[index].store(now);
            self.slopes[index].store((target - now) * pace);
            moves |= now.simd_ne(target).any_true();
        }
        moves
    }
}
