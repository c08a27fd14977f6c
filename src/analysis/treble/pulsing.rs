//! How far the treble follows the glottis: in its waveform, and in its power alone.

use std::f64::consts::TAU;
use std::ops::Range;

use num_complex::{Complex32, Complex64};

use super::spectra::{ShortSpectrum, Spectra, power};
use super::{REGION_EDGES_HZ, REGIONS};

/// The equivalent noise bandwidth of a squared Hann window, in bins without padding. Products of
/// bins that lie this close are not independent.
const DEPENDENT_BINS: f64 = 35.0 / 18.0;
/// Jitter moves the next period by more than a cycle of the treble, so it is sought at so many
/// steps to each side, each this share of a period.
const LAG_STEPS: i32 = 3;
const LAG_STEP: f64 = 0.007;
/// Keeps a region of only a few bins from dividing by zero.
const MAX_CHANCE: f64 = 0.5;

/// In each region, the coherence of two windows one period apart.
pub fn periodicity(
    spectra: &mut Spectra<'_>,
    centre: i64,
    f0_hz: f64,
    window: &[f32],
) -> [f32; REGIONS] {
    let period = spectra.rate_hz() / f0_hz;
    let (lag, first) = (period.round(), centre - (0.5 * period) as i64);
    let (early, late) = (spectra.at(first, window), spectra.at(first + lag as i64, window));
    let length = spectra.rate_hz() / early.bin_hz;
    std::array::from_fn(|index| {
        let cross = CrossSpectrum::new(early.band(region(index)), late.band(region(index)));
        let delays = (-LAG_STEPS..=LAG_STEPS)
            .map(|step| period * (1.0 + LAG_STEP * f64::from(step)) - lag)
            .map(|delay| cross.coherence(delay / length));
        let chance = cross.chance(length / window.len() as f64);
        beyond_chance(delays.fold(0.0, f64::max), chance)
    })
}

/// In each region, the component of the power at f0 over the mean power. That is the coherence of
/// the spectrum with itself, moved by f0.
pub fn modulation(spectrum: &ShortSpectrum, f0_hz: f64, window: &[f32]) -> [f32; REGIONS] {
    let shift = (f0_hz / spectrum.bin_hz).round() as usize;
    let padding = 2.0 * (spectrum.bins.len() - 1) as f64 / window.len() as f64;
    std::array::from_fn(|index| {
        let bins = spectrum.band(region(index));
        let upper = bins.get(shift..).unwrap_or_default();
        let cross = CrossSpectrum::new(&bins[..upper.len()], upper);
        beyond_chance(cross.coherence(0.0), cross.chance(padding))
    })
}

fn region(index: usize) -> Range<f64> {
    REGION_EDGES_HZ[index]..REGION_EDGES_HZ[index + 1]
}

/// The magnitude of a coherence, from its square and the square that noise would give.
fn beyond_chance(squared: f64, chance: f64) -> f32 {
    let chance = chance.min(MAX_CHANCE);
    ((squared - chance) / (1.0 - chance)).clamp(0.0, 1.0).sqrt() as f32
}

/// The products of two runs of bins, over the geometric mean of their powers.
struct CrossSpectrum(Vec<Complex64>);

impl CrossSpectrum {
    fn new(first: &[Complex32], second: &[Complex32]) -> Self {
        let scale = (power(first) * power(second) + f64::MIN_POSITIVE).sqrt().recip();
        let products = first.iter().zip(second).map(|(first, second)| second * first.conj());
        Self(products.map(|it| Complex64::new(it.re.into(), it.im.into()) * scale).collect())
    }

    /// The squared coherence, at a delay that is a share of the transform's length.
    fn coherence(&self, delay: f64) -> f64 {
        let turn = Complex64::cis(TAU * delay);
        self.0.iter().rev().fold(Complex64::ZERO, |sum, product| sum * turn + product).norm_sqr()
    }

    /// The squared coherence to expect of random phases, in a transform that is `padding` times as
    /// long as its window.
    fn chance(&self, padding: f64) -> f64 {
        DEPENDENT_BINS * padding * self.0.iter().map(Complex64::norm_sqr).sum::<f64>()
    }
}
