//! Power spectra that are known at the harmonics, and the all-pole filters that follow them.

use std::f64::consts::PI;
use std::sync::LazyLock;

use num_complex::{Complex32, Complex64};

use super::frame::WARP;
use super::window::BIN_HZ;
use super::{RATE, TRACT_ORDER};
use crate::dsp::lpc::Predictor;
use crate::dsp::mix;
use crate::dsp::products::dot_f64;
use crate::dsp::statistics::mean;
use crate::lf::{Shape, Spectrum};

/// Filters are fitted on this many frequencies, evenly spaced on the warped axis.
const POINTS: usize = 192;
/// Added to every band, so that silence has a logarithm.
const FLOOR_POWER: f64 = 1e-16;
/// The share of the first fit's error that the second fit corrects, and a limit on that error, as a
/// natural logarithm of power.
const CORRECTION: f64 = 0.6;
const MAX_ERROR: f64 = 1.5;

/// A value at each of the frequencies.
type Curve = [f64; POINTS];

static POINTS_HZ: LazyLock<Curve> = LazyLock::new(|| {
    std::array::from_fn(|point| {
        WARP.undo(PI * (point as f64 + 0.5) / POINTS as f64) * 0.5 * RATE / PI
    })
});

static COSINES: LazyLock<Vec<Curve>> = LazyLock::new(|| {
    let row = |lag: usize| {
        std::array::from_fn(|point| (PI * lag as f64 * (point as f64 + 0.5) / POINTS as f64).cos())
    };
    (0..=TRACT_ORDER).map(row).collect()
});

/// The multiples of a frequency, as far as their bands lie below half of [`RATE`].
#[derive(Debug, Clone, Copy)]
pub struct HarmonicGrid {
    pub spacing_hz: f64,
    count: usize,
}

impl HarmonicGrid {
    pub fn new(spacing_hz: f64) -> Self {
        Self { spacing_hz, count: (0.5 * RATE / spacing_hz - 0.5) as usize }
    }

    pub fn hz(&self, index: usize) -> f64 {
        (index + 1) as f64 * self.spacing_hz
    }

    pub fn map(&self, value: impl FnMut(usize) -> f64) -> Vec<f64> {
        (0..self.count).map(value).collect()
    }

    /// The power of each harmonic of a pulse with Ee = 1.
    pub fn pulse_powers(&self, shape: &Shape) -> Vec<f64> {
        let harmonics = Spectrum::new(shape).harmonics(self.count, 0.0);
        harmonics.iter().map(|harmonic| 2.0 * f64::from(harmonic.norm_sqr())).collect()
    }

    /// The power of a spectrum within half a spacing of each harmonic. It does not depend on where
    /// in the period the window lies.
    pub fn band_powers(&self, bins: &[Complex32]) -> Vec<f64> {
        let edge = |index: usize| {
            (((index as f64 + 0.5) * self.spacing_hz / BIN_HZ).ceil() as usize).min(bins.len())
        };
        self.map(|index| {
            let band = &bins[edge(index)..edge(index + 1)];
            FLOOR_POWER + band.iter().map(|bin| f64::from(bin.norm_sqr())).sum::<f64>()
        })
    }

    /// The power gain of a filter at each harmonic.
    pub fn response<const N: usize>(&self, filter: &Predictor<N>) -> Vec<f64> {
        let step = Complex64::cis(-2.0 * PI * self.spacing_hz / RATE);
        let delays = std::iter::successors(Some(step), |delay| Some(delay * step)).take(self.count);
        delays.map(|delay| filter.at(WARP.delay(delay)).norm_sqr().recip()).collect()
    }

    /// An all-pole filter for these powers, and its own [`Self::response`].
    ///
    /// Linear prediction follows the peaks of a spectrum and overshoots its valleys. So it is run
    /// again, on a target that is moved against the first fit's error.
    pub fn fit<const N: usize>(&self, powers: &[f64]) -> (Predictor<N>, Vec<f64>) {
        let fit = |asked: &[f64]| {
            let curve = self.curve(asked);
            let filter = Predictor::from_autocorrelation(|lag| dot_f64(&curve, &COSINES[lag]));
            (filter, self.response(&filter))
        };
        let wanted = self.map(|index| powers[index].ln());
        let found = fit(&wanted).1;
        let errors = self.map(|index| wanted[index] - found[index].ln());
        let level = mean(errors.iter().copied());
        let error = |index: usize| (errors[index] - level).clamp(-MAX_ERROR, MAX_ERROR);
        fit(&self.map(|index| wanted[index] + CORRECTION * error(index)))
    }

    /// Powers from their logarithms at the harmonics: straight in between, and
    /// level beyond the ends.
    fn curve(&self, logarithms: &[f64]) -> Curve {
        POINTS_HZ.map(|hz| {
            let position = (hz / self.spacing_hz - 1.0).clamp(0.0, (self.count - 1) as f64);
            let before = (position as usize).min(self.count - 2);
            let share = position - before as f64;
            f64::from((mix(logarithms[before], logarithms[before + 1], share) as f32).exp())
        })
    }
}
