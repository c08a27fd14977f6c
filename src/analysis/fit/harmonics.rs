//! Periodic signals as the complex amplitudes of their harmonics.

use std::f64::consts::TAU;

use num_complex::Complex32;

use crate::dsp::products::dot;

/// From the first harmonic up.
pub type Harmonics = Vec<Complex32>;

/// The sum of the two signals' products over a period, up to a constant factor.
pub fn inner_product(a: &[Complex32], b: &[Complex32]) -> f32 {
    dot(bytemuck::cast_slice(a), bytemuck::cast_slice(b))
}

pub fn power(harmonics: &[Complex32]) -> f32 {
    inner_product(harmonics, harmonics)
}

/// With a power of 1, unless there is none.
pub fn normalised(mut harmonics: Harmonics) -> Harmonics {
    let scale = power(&harmonics).max(1e-30).sqrt().recip();
    harmonics.iter_mut().for_each(|harmonic| *harmonic *= scale);
    harmonics
}

pub fn delayed(harmonics: &[Complex32], periods: f64) -> Harmonics {
    // Four independent phasors, so that the multiplications can overlap in the processor.
    let step = Complex32::cis((-TAU * periods) as f32);
    let square = step * step;
    let (mut phasors, stride) = ([step, square, square * step, square * square], square * square);
    let mut delayed = harmonics.to_vec();
    for harmonics in delayed.chunks_mut(phasors.len()) {
        harmonics.iter_mut().zip(&phasors).for_each(|(harmonic, phasor)| *harmonic *= phasor);
        phasors = phasors.map(|phasor| phasor * stride);
    }
    delayed
}
