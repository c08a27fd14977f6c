//! The glide of a voice's pitch towards its target.

use super::qta::{Dynamics, Qta, STEP_S};

/// The qTA filter on a clock of its own, to be read at any times.
#[derive(Debug, Clone, Copy, Default)]
pub struct Glide {
    qta: Qta,
    /// How far the clock is towards the filter's next step.
    share: f64,
}

impl Glide {
    pub fn at(pitch: f64) -> Self {
        Self { qta: Qta::at_rest(pitch), share: 0.0 }
    }

    /// The pitch `seconds` later, on the way to `target`.
    pub fn advance(&mut self, target: f64, dynamics: Dynamics, seconds: f64) -> f64 {
        self.share += seconds * STEP_S.recip();
        while self.share > 1.0 {
            self.qta.step(target, dynamics);
            self.share -= 1.0;
        }
        // Interpolating towards the next step, and not from the one before, avoids a step of delay.
        let (last, next) = (self.qta.pitch(), { self.qta }.step(target, dynamics));
        last + self.share * (next - last)
    }
}
