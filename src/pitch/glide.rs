//! A voice on its way to a pitch.

use super::qta::{Dynamics, Qta, STEP_S};

/// The qTA filter on a clock of its own, to be read at any times.
#[derive(Debug, Clone, Copy, Default)]
pub struct Glide {
    qta: Qta,
    /// How far the clock is through the filter's last step.
    share: f64,
}

impl Glide {
    pub fn from(pitch: f64) -> Self {
        Self { qta: Qta::at_rest(pitch), share: 1.0 }
    }

    /// The pitch `seconds` later, on the way to `target`.
    pub fn advance(&mut self, target: f64, dynamics: Dynamics, seconds: f64) -> f64 {
        self.share += seconds * STEP_S.recip();
        while self.share > 1.0 {
            self.qta.step(target, dynamics);
            self.share -= 1.0;
        }
        self.qta.between_steps(self.share)
    }
}
