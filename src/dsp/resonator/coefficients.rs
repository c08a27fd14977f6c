//! From frequencies and bandwidths to the coefficients of sections.

use std::f32::consts::PI;

use fearless_simd::{f32x8, prelude::*};

use crate::dsp::simd::sine_of_quarter;

/// Sections whose coefficients are worked out together.
pub const SECTIONS: usize = 8;

/// Resonances are held below this share of the sample rate.
pub const MAX_FREQUENCY: f32 = 0.47;

/// A pair of poles, or of zeros, for each section.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Resonances {
    pub hz: [f32; SECTIONS],
    pub bandwidth_hz: [f32; SECTIONS],
}

impl Resonances {
    /// Damping and stiffness: Klatt's (1980) resonator has B = 2 − both and C = damping − 1.
    #[inline(always)]
    pub fn digital<S: Simd>(&self, simd: S, sample_rate: f32) -> (f32x8<S>, f32x8<S>) {
        let x = f32x8::load_array(simd, self.bandwidth_hz) * (PI / sample_rate);
        // Padé's form of 1 − e^(−x).
        let loss = x / x.mul_add(1.0 / 12.0, 0.5).mul_add(x, 1.0);
        let turns = (f32x8::load_array(simd, self.hz) * sample_rate.recip()).min(MAX_FREQUENCY);
        let sine = sine_of_quarter(simd, turns * 0.5);
        (loss * (-loss + 2.0), (sine * sine).mul_add(loss.mul_add(-4.0, 4.0), loss * loss))
    }
}

/// The coefficients of a chain of sections, each with unity gain at 0 Hz.
#[derive(Debug, Clone, Copy)]
pub struct Coefficients {
    /// Inertia, stiffness, the velocity's tap and the stretch's tap.
    pub(super) rows: [[f32; SECTIONS]; 4],
}

impl Coefficients {
    /// Sections that pass their input through.
    pub const BYPASS: Self = Self { rows: [[0.0; SECTIONS]; 4] };

    #[inline(always)]
    pub fn new<S: Simd>(simd: S, poles: &Resonances, zeros: &Resonances, sample_rate: f32) -> Self {
        let (damping, stiffness) = poles.digital(simd, sample_rate);
        let (zero_damping, zero_stiffness) = zeros.digital(simd, sample_rate);
        let treble_gain = stiffness / zero_stiffness;
        Self {
            rows: [
                (-damping + 1.0).to_array(),
                stiffness.to_array(),
                ((zero_damping - damping) * treble_gain).to_array(),
                (treble_gain - 1.0).to_array(),
            ],
        }
    }
}
