//! Linear ramps in vector lanes. Each lane has its own length, so a fast move in one lane does not
//! disturb a slow one in another.

use fearless_simd::prelude::*;

use super::simd::{LANES, Lanes, Vector};

/// A value has arrived if it is nearer to its target than it moves in so many samples.
const ARRIVED_SAMPLES: f32 = 0.25;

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

    pub fn is_running(&self) -> bool {
        self.is_running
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

    #[inline(always)]
    pub fn target(&self, lane: usize) -> [f32; N] {
        std::array::from_fn(|index| self.targets[index].0[lane])
    }

    /// Gives a lane the present values and the slopes of another's lane.
    pub fn copy_progress(&mut self, lane: usize, other: &Self, from: usize) {
        for index in 0..N {
            self.now[index].0[lane] = other.now[index].0[from];
            self.slopes[index].0[lane] = other.slopes[index].0[from];
        }
    }

    pub fn is_moving(&self) -> bool {
        self.slopes != [Lanes::ZERO; N]
    }

    /// Whether the values from index `first` on are zero in every lane, and stay so in this step.
    #[inline(always)]
    pub fn is_zero(&self, first: usize) -> bool {
        let is_zero = |lanes: &Lanes| lanes.0.iter().fold(true, |all, &value| all & (value == 0.0));
        self.now[first..].iter().all(is_zero) && self.slopes[first..].iter().all(is_zero)
    }

    /// Moves every value on by so many samples at once.
    #[inline(always)]
    pub fn advance<S: Simd>(&mut self, simd: S, samples: usize) {
        for (now, slope) in self.now.iter_mut().zip(&self.slopes) {
            now.store(slope.load(simd).mul_add(samples as f32, now.load(simd)));
        }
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
        let (is_under_way, mut furthest) = (pace.simd_gt(0.0), Vector::splat(simd, 0.0));
        for (index, target) in self.targets.iter().enumerate() {
            let target = target.load(simd);
            let (now, slope) = (self.now[index].load(simd), self.slopes[index].load(simd));
            // What is left after a finished ramp is rounding. It must not keep a branch running, or
            // the processor's rounding would decide how much of its noise is used up.
            let is_short = (target - now).abs().simd_gt(slope.abs() * ARRIVED_SAMPLES);
            let now = (is_under_way & is_short).select(now, target);
            self.now[index].store(now);
            self.slopes[index].store((target - now) * pace);
            furthest = furthest.max((target - now).abs());
        }
        furthest.simd_gt(0.0).any_true()
    }
}
