//! The spectrum that a frame describes, as power per hertz.

use std::f64::consts::TAU;
use std::ops::Range;

use num_complex::Complex64;

use super::frame::WARP;
use super::{Frame, RATE};
use crate::lf::{HIGHEST_HZ, LOWEST_HZ, Spectrum};

/// A band is sampled at frequencies this far apart.
const SPACING_HZ: f64 = 125.0;

/// The frequencies that stand for a band.
pub(super) fn points_hz(band_hz: Range<f64>) -> impl ExactSizeIterator<Item = f64> {
    let count = ((band_hz.end - band_hz.start) / SPACING_HZ) as usize;
    (0..count).map(move |index| band_hz.start + (index as f64 + 0.5) * SPACING_HZ)
}

impl Frame {
    /// The mean power per hertz in a band below half of [`RATE`].
    pub fn density(&self, band_hz: Range<f64>) -> f64 {
        self.densities([band_hz])[0].iter().sum()
    }

    /// The same for several bands, and for the pulses and the noise apart.
    pub fn densities<const N: usize>(&self, bands_hz: [Range<f64>; N]) -> [[f64; 2]; N] {
        let (tract, noise_filter) = (self.tract(), self.noise_filter());
        let pulse = self.has_pulse().then(|| Spectrum::new(&self.quotients.shape()));
        let f0_hz = self.f0_hz.clamp(LOWEST_HZ, HIGHEST_HZ);
        bands_hz.map(|band_hz| {
            let points = points_hz(band_hz);
            let (count, mut voice, mut noise) = (points.len() as f64, 0.0, 0.0);
            for hz in points {
                let delay = WARP.delay(Complex64::cis(-TAU * hz / RATE));
                let gain = tract.at(delay).norm_sqr().recip() / count;
                voice += pulse.as_ref().map_or(0.0, |pulse| gain * pulse.at(hz / f0_hz).norm_sqr());
                noise += gain / noise_filter.at(delay).norm_sqr();
            }
            [2.0 * self.ee.powi(2) * voice / f0_hz, 2.0 * self.noise.powi(2) * noise / RATE]
        })
    }
}
