//! A safety limiter for the stereo output.

use super::TICK;

const CEILING: f32 = 0.98;
const RECOVERY_S: f32 = 0.15;
/// With less reduction than this, the limiter is at rest.
const RECOVERED: f32 = 1e-6;

/// Holds peaks below full scale, and leaves every bit alone until one would pass it.
///
/// It does not look ahead, which would add delay, so the first peak of an overload is flattened.
#[derive(Debug, Clone)]
pub struct Limiter {
    /// One minus the gain, which f32 can follow all the way back to zero.
    reduction: f32,
    recovery: f32,
}

impl Limiter {
    pub fn new(sample_rate: f32) -> Self {
        Self { reduction: 0.0, recovery: (-1.0 / (RECOVERY_S * sample_rate)).exp() }
    }

    pub fn reset(&mut self) {
        self.reduction = 0.0;
    }

    #[inline(always)]
    pub fn process(&mut self, [left, right]: &mut [[f32; TICK]; 2]) {
        let fits =
            left.iter().chain(&*right).fold(true, |fits, sample| fits & (sample.abs() <= CEILING));
        if fits && self.reduction < RECOVERED {
            return;
        }
        self.limit(left, right);
    }

    /// The same for any number of samples, without the quick way past.
    #[inline(always)]
    pub fn limit(&mut self, left: &mut [f32], right: &mut [f32]) {
        for (left, right) in left.iter_mut().zip(right) {
            let peak = left.abs().max(right.abs()).max(CEILING);
            let gain = (1.0 - self.reduction * self.recovery).min(CEILING / peak);
            self.reduction = 1.0 - gain;
            for sample in [left, right] {
                *sample = if sample.is_finite() { *sample * gain } else { 0.0 };
            }
        }
    }
}
