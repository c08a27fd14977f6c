//! The crossover between the sound at [`RATE`] and the treble. The two are unrelated in phase, so
//! it is their powers that add up to 1.

use std::f64::consts::{FRAC_PI_2, TAU};

use crate::analysis::RATE;
use crate::analysis::treble::BAND_EDGES_HZ;
use crate::analysis::window::hann;
use crate::dsp::products::dot;
use crate::dsp::smoothstep;

const WIDTH_HZ: f64 = 500.0;
/// Below this the treble is silent.
pub const START_HZ: f64 = BAND_EDGES_HZ[0] - 0.5 * WIDTH_HZ;
/// The taps of the low-pass on each side of the middle one.
const HALF_TAPS: usize = 160;
/// Its response is sampled at so many frequencies.
const DESIGN_POINTS: usize = 400;

fn angle(hz: f64) -> f64 {
    FRAC_PI_2 * f64::from(smoothstep(((hz - START_HZ) / WIDTH_HZ) as f32))
}

pub fn high_pass_gain(hz: f64) -> f64 {
    angle(hz).sin()
}

/// A linear-phase filter at [`RATE`], with its delay taken out.
pub struct LowPass {
    taps: Vec<f32>,
    /// The input, from [`HALF_TAPS`] before the next sample of the output.
    input: Vec<f32>,
}

impl LowPass {
    pub fn new() -> Self {
        let points = (0..DESIGN_POINTS).map(|at| 0.5 * (at as f64 + 0.5) / DESIGN_POINTS as f64);
        let gains: Vec<_> = points.map(|cycles| (cycles, angle(cycles * RATE).cos())).collect();
        let mut taps = hann(2.0 * HALF_TAPS as f64);
        for (index, tap) in taps.iter_mut().enumerate() {
            let time = index as f64 - HALF_TAPS as f64;
            let terms = gains.iter().map(|(cycles, gain)| gain * (TAU * cycles * time).cos());
            *tap *= (terms.sum::<f64>() / DESIGN_POINTS as f64) as f32;
        }
        Self { taps, input: vec![0.0; HALF_TAPS] }
    }

    /// As much of the output as is known once these samples have gone in.
    pub fn filter(&mut self, samples: &[f32]) -> Vec<f32> {
        self.input.extend(samples);
        let output: Vec<_> =
            self.input.windows(self.taps.len()).map(|input| dot(input, &self.taps)).collect();
        self.input.drain(..output.len());
        output
    }

    /// The rest of the output.
    pub fn finish(&mut self) -> Vec<f32> {
        self.filter(&[0.0; HALF_TAPS])
    }
}
