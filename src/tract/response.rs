//! The tract's response, as its analogue prototype has it: the same at every sample rate.

use fearless_simd::{f32x8, prelude::*};

use super::Poles;
use crate::dsp::resonator::{Resonances, SECTIONS};

/// A pair of poles or zeros as (1 − stiffness·f²)² + damping·f².
#[derive(Debug, Clone, Copy)]
struct Factors {
    stiffness: [f32; SECTIONS],
    damping: [f32; SECTIONS],
}

/// The power gain of a tract by frequency.
#[derive(Debug, Clone, Copy)]
pub struct Response {
    poles: Factors,
    zeros: Factors,
    sections: usize,
}

impl Factors {
    #[inline(always)]
    fn new<S: Simd>(simd: S, pairs: &Resonances) -> Self {
        let (hz, bandwidth) =
            (f32x8::load_array(simd, pairs.hz), f32x8::load_array(simd, pairs.bandwidth_hz));
        let stiffness = hz.mul_add(hz, bandwidth * bandwidth * 0.25).recip();
        let width = bandwidth * stiffness;
        Self { stiffness: (-stiffness).to_array(), damping: (width * width).to_array() }
    }

    #[inline(always)]
    fn at<S: Simd, V: SimdFloat<S, Element = f32>>(&self, section: usize, hz_squared: V) -> V {
        let real = hz_squared.mul_add(self.stiffness[section], 1.0);
        real.mul_add(real, hz_squared * self.damping[section])
    }
}

impl Response {
    #[inline(always)]
    pub fn new<S: Simd>(simd: S, tract: &Poles) -> Self {
        let Poles { poles, zeros } = tract;
        let acts = |i: &usize| {
            poles.hz[*i] != zeros.hz[*i] || poles.bandwidth_hz[*i] != zeros.bandwidth_hz[*i]
        };
        let sections = (0..SECTIONS).rfind(acts).map_or(0, |last| last + 1);
        Self { poles: Factors::new(simd, poles), zeros: Factors::new(simd, zeros), sections }
    }

    /// The power gain at each frequency, given as its square. Valid to 24 kHz.
    #[inline(always)]
    pub fn power<S: Simd, V: SimdFloat<S, Element = f32>>(&self, simd: S, hz_squared: V) -> V {
        let (mut above, mut below) = (V::splat(simd, 1e-10), V::splat(simd, 1e-10));
        for section in 0..self.sections.min(SECTIONS) {
            above *= self.zeros.at(section, hz_squared);
            below *= self.poles.at(section, hz_squared);
        }
        above / below
    }
}
