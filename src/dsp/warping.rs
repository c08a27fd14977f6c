//! Prediction filters on a warped frequency axis.
//!
//! Each delay is replaced by the all-pass (z⁻¹ − λ)/(1 − λz⁻¹), which stretches the low frequencies
//! as the ear does. The same number of poles then follows single harmonics where
//! they are heard apart.

use num_complex::Complex64;

use super::lpc::{MAX_ORDER, Predictor};

/// The all-pass's coefficient λ.
#[derive(Debug, Clone, Copy)]
pub struct Warp(pub f64);

type Polynomial = [f64; MAX_ORDER + 1];

impl Warp {
    /// Where a frequency, in radians a sample, lies on the warped axis.
    pub fn apply(self, radians: f64) -> f64 {
        radians + 2.0 * (self.0 * radians.sin()).atan2(1.0 - self.0 * radians.cos())
    }

    pub fn undo(self, radians: f64) -> f64 {
        Self(-self.0).apply(radians)
    }

    /// The all-pass at `z⁻¹ = delay`.
    pub fn delay(self, delay: Complex64) -> Complex64 {
        (delay - self.0) / (1.0 - self.0 * delay)
    }

    /// Applies 1/A as [`Predictor::resonate`] does.
    pub fn resonate<const N: usize>(
        self,
        filter: &Predictor<N>,
        signal: &mut Vec<f64>,
        max_ring: usize,
    ) {
        let (above, below) = self.quotient(filter);
        divide::<N>(&below, &above, signal, max_ring);
    }

    /// Applies A from rest, and keeps the length.
    pub fn inverse_filter<const N: usize>(self, filter: &Predictor<N>, signal: &mut Vec<f64>) {
        let ((above, below), length) = (self.quotient(filter), signal.len());
        divide::<N>(&above, &below, signal, 0);
        signal.truncate(length);
    }

    /// A as a polynomial in z⁻¹ over (1 − λz⁻¹)ᴺ, by Horner's rule. It needs all of
    /// f64's precision.
    fn quotient<const N: usize>(self, filter: &Predictor<N>) -> (Polynomial, Polynomial) {
        let times = |p: Polynomial, now: f64, before: f64| -> Polynomial {
            std::array::from_fn(|i| now * p[i] + if i > 0 { before * p[i - 1] } else { 0.0 })
        };
        let mut below: Polynomial = std::array::from_fn(|i| f64::from(i == 0));
        let mut above = below.map(|one| one * filter.0[N - 1]);
        for a in filter.0.iter().rev().skip(1).chain(&[1.0]) {
            (above, below) = (times(above, -self.0, 1.0), times(below, 1.0, -self.0));
            above = std::array::from_fn(|i| above[i] + a * below[i]);
        }
        (above, below)
    }
}

/// Applies `zeros / poles`.
fn divide<const N: usize>(
    zeros: &Polynomial,
    poles: &Polynomial,
    signal: &mut Vec<f64>,
    max_ring: usize,
) {
    let input = std::mem::replace(signal, vec![0.0; signal.len() + N]);
    for (delay, tap) in zeros[..=N].iter().map(|tap| tap / poles[0]).enumerate() {
        signal[delay..].iter_mut().zip(&input).for_each(|(sum, sample)| *sum += tap * sample);
    }
    Predictor::<N>(std::array::from_fn(|i| poles[i + 1] / poles[0])).resonate(signal, max_ring);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_resonance_lands_where_the_axis_says_and_the_inverse_undoes_it() {
        let (warp, radians) = (Warp(0.45), 0.2);
        let filter = Predictor([-2.0 * 0.98 * warp.apply(radians).cos(), 0.98 * 0.98]);
        let mut response = vec![1.0];
        warp.resonate(&filter, &mut response, 5000);
        let gain = |at: f64| {
            response.iter().rfold(Complex64::ZERO, |sum, x| sum * Complex64::cis(-at) + x).norm()
        };
        assert!(gain(radians) > gain(radians - 0.003).max(gain(radians + 0.003)));

        warp.inverse_filter(&filter, &mut response);
        assert!(
            response.iter().enumerate().all(|(index, x)| (x - f64::from(index == 0)).abs() < 1e-9)
        );
    }
}
