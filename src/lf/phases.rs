//! The areas under the two phases of the pulse, and the slopes that Newton-Raphson needs.

use std::f64::consts::PI;

use crate::dsp::roots::newton;

/// Limits of the growth α·Te, beyond any pulse that the controls can ask for.
const GROWTH: (f64, f64) = (-20.0, 120.0);

/// An open phase of length 1 with a given skew Rk. Its areas scale with Te.
#[derive(Debug, Clone, Copy)]
pub struct OpenPhase {
    /// ω·Te.
    pub angle: f64,
    /// ω·Te / sin ωTe.
    pub cosecant: f64,
    /// ω·Te · cot ωTe.
    pub cotangent: f64,
    /// The share of the phase that follows the peak flow.
    closing: f64,
}

impl OpenPhase {
    pub fn new(rk: f64) -> Self {
        let angle = PI * (1.0 + rk);
        let (sin, cos) = angle.sin_cos();
        Self {
            angle,
            cosecant: angle / sin,
            cotangent: angle * cos / sin,
            closing: rk / (1.0 + rk),
        }
    }

    /// The peak flow Up, and its slope by the growth (Wang & Gobl, equation 12).
    pub fn peak_flow(&self, growth: f64) -> (f64, f64) {
        let (start, peak) = ((-growth).exp(), (-growth * self.closing).exp());
        let norm = (growth * growth + self.angle * self.angle).recip();
        let flow = -self.cosecant * (start + peak) * norm;
        (flow, (self.cosecant * (start + self.closing * peak) - 2.0 * growth * flow) * norm)
    }

    /// The flow left at the excitation, and its slope by the growth. `start` is e^(−growth).
    pub fn end_flow(&self, growth: f64, start: f64) -> (f64, f64) {
        let norm = (growth * growth + self.angle * self.angle).recip();
        let flow = (self.cotangent - growth - self.cosecant * start) * norm;
        (flow, (self.cosecant * start - 1.0 - 2.0 * growth * flow) * norm)
    }

    /// The growth that gives this peak flow.
    pub fn growth_for_peak(&self, flow: f64, guess: f64) -> f64 {
        // The logarithm is nearly a straight line.
        let error = |growth| {
            let (found, slope) = self.peak_flow(growth);
            ((found / flow).ln(), slope / found)
        };
        newton(error, GROWTH.0, GROWTH.1, guess)
    }

    /// The growth that leaves this flow at the excitation.
    pub fn growth_for_end(&self, flow: f64, guess: f64) -> f64 {
        let error = |growth: f64| {
            let (found, slope) = self.end_flow(growth, (-growth).exp());
            (found - flow, slope)
        };
        newton(error, GROWTH.0, GROWTH.1, guess)
    }
}

/// A return phase of length Tb.
#[derive(Debug, Clone, Copy)]
pub struct ReturnPhase {
    pub epsilon: f64,
    tb: f64,
    /// e^(−ε·Tb).
    pub floor: f64,
}

impl ReturnPhase {
    pub fn new(epsilon: f64, tb: f64) -> Self {
        Self { epsilon, tb, floor: (-epsilon * tb).exp() }
    }

    /// Solves ε·Ta = 1 − e^(−ε·Tb), for Ta below Tb (Wang & Gobl, equation 8).
    pub fn with_ta(ta: f64, tb: f64) -> Self {
        let ratio = ta / tb;
        let error = |x: f64| {
            let floor = (-x).exp();
            (1.0 - floor - ratio * x, floor - ratio)
        };
        Self::new(newton(error, 1.0 - ratio, 1.0 / ratio, 1.0 / ratio - ratio) / tb, tb)
    }

    pub fn ta(&self) -> f64 {
        (1.0 - self.floor) / self.epsilon
    }

    /// The flow that the phase takes away.
    pub fn flow(&self) -> f64 {
        1.0 / self.epsilon - self.tb * self.floor / (1.0 - self.floor)
    }

    /// The slope of [`Self::flow`] by Tb, with Ta held.
    pub fn flow_slope(&self) -> f64 {
        let Self { epsilon, tb, floor } = *self;
        let epsilon_slope = floor * epsilon / (self.ta() - floor * tb);
        floor * (tb * (epsilon + tb * epsilon_slope) - 1.0) / (1.0 - floor)
            - self.flow() * epsilon_slope / epsilon
    }
}
