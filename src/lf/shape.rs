//! One LF pulse, and the measures that phoneticians take of it.

use super::phases::{OpenPhase, ReturnPhase};

/// The range in which Fant's predictions hold.
pub const RD_RANGE: (f64, f64) = (0.3, 2.7);

/// The shortest return phase, which is as good as none.
pub const MIN_RA: f64 = 1e-4;

/// The peak flow of a pulse with Rd = 1 (Wang & Gobl, equation 1).
pub const UP_PER_RD: f64 = 0.11;

/// An LF pulse whose flow ends where it began. Times are in periods.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Shape {
    /// The length of the open phase.
    pub te: f64,
    /// The skew: the time from the peak flow to the excitation, over the time to the peak.
    pub rk: f64,
    /// The length of the return phase.
    pub tb: f64,
    /// The growth of the open phase.
    pub alpha: f64,
    /// The decay of the return phase.
    pub epsilon: f64,
}

impl Shape {
    /// The pulse with these times, for `rk` between 0 and 1 and `ra` between 0 and `tb`.
    pub fn balanced(te: f64, rk: f64, ra: f64, tb: f64) -> Self {
        let closing = ReturnPhase::with_ta(ra, tb);
        let growth = OpenPhase::new(rk).growth_for_end(closing.flow() / te, 1.0);
        Self { te, rk, tb, alpha: growth / te, epsilon: closing.epsilon }
    }

    /// The time from the opening to the peak flow.
    pub fn tp(&self) -> f64 {
        self.te / (1.0 + self.rk)
    }

    /// The glottal frequency over f0.
    pub fn rg(&self) -> f64 {
        0.5 / self.tp()
    }

    /// The effective length of the return phase, Ta.
    pub fn ra(&self) -> f64 {
        ReturnPhase::new(self.epsilon, self.tb).ta()
    }

    pub fn open_quotient(&self) -> f64 {
        self.te + self.ra()
    }

    pub fn rd(&self) -> f64 {
        self.te * OpenPhase::new(self.rk).peak_flow(self.alpha * self.te).0 / UP_PER_RD
    }

    /// The flow at time `t` from the excitation.
    pub fn flow(&self, t: f64) -> f64 {
        let Self { te, tb, alpha, epsilon, .. } = *self;
        if t < -te || t >= tb {
            0.0
        } else if t < 0.0 {
            let omega = std::f64::consts::PI / self.tp();
            let (sin, cos) = (omega * (t + te)).sin_cos();
            let swing = (alpha * t).exp() * (omega * cos - alpha * sin);
            (swing - omega * (-alpha * te).exp())
                / ((alpha * alpha + omega * omega) * (omega * te).sin())
        } else {
            let floor = (-epsilon * tb).exp();
            (((-epsilon * t).exp() - floor) / epsilon - floor * (tb - t)) / (1.0 - floor)
        }
    }

    /// The flow derivative at time `t` from the excitation.
    pub fn derivative(&self, t: f64) -> f64 {
        if t < -self.te || t >= self.tb {
            0.0
        } else if t < 0.0 {
            let omega = std::f64::consts::PI / self.tp();
            -(self.alpha * t).exp() * (omega * (t + self.te)).sin() / (omega * self.te).sin()
        } else {
            let floor = (-self.epsilon * self.tb).exp();
            (floor - (-self.epsilon * t).exp()) / (1.0 - floor)
        }
    }
}
