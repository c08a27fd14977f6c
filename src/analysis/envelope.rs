//! The noise and the tract of a frame, once its pulse is known.
//!
//! The paper keeps IAIF's tract, and models all that the pulse leaves as noise. Most of that is the
//! same in every period, and as noise it sounds hoarse. Here the noise is only what does not repeat,
//! and the tract is fitted last, so that pulse and noise through it have the recording's spectrum.

use std::f64::consts::PI;
use std::sync::LazyLock;

use num_complex::Complex32;

use super::frame::{WARP, lines_hz};
use super::periodicity::Aperiodicity;
use super::window::{BIN_HZ, FFT_LENGTH};
use super::{Frame, NOISE_ORDER, Quotients, RATE, TRACT_ORDER};
use crate::dsp::lpc::Predictor;
use crate::lf::{Shape, Spectrum};

/// A frame without a pulse is measured as if it had this pitch.
pub const NO_PULSE_HZ: f64 = 160.0;
/// The power of noise is summed at frequencies this far apart.
const NOISE_SPACING_HZ: f64 = 62.5;
/// Filters are fitted on this many frequencies, evenly spaced on the warped axis.
const POINTS: usize = 192;

/// However noisy a band is, its noise stays within this of the pulse's spectrum, in power.
const MOST_NOISE: f64 = 6.0;
const FLOOR_POWER: f64 = 1e-16;
/// Loudness goes as about this power of the power.
const LOUDNESS_EXPONENT: f64 = 0.3;
/// The share of a filter's error that a correction asks for, and the most of it in natural logarithms.
const CORRECTION: f64 = 0.6;
const MOST_ERROR: f64 = 1.5;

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

/// `bins` is the spectrum of three periods of `spacing_hz`, which is f0 if there is a pulse.
pub fn frame(
    bins: &[Complex32],
    spacing_hz: f64,
    shape: &Shape,
    aperiodicity: Aperiodicity,
) -> Frame {
    let grid = Grid::new(spacing_hz);
    let heard = grid.band_powers(bins);
    let pulse = grid.pulse_powers(shape);

    // The pulse has one gain for all bands, which the most periodic sets.
    let voiced = 1.0 - aperiodicity.least();
    let noise_wanted = grid.map(|index| {
        let share = aperiodicity.at(grid.hz(index));
        pulse[index] * share * ((voiced + 1e-3) / (1.0 - share + 1e-3)).min(MOST_NOISE)
    });
    let (noise_filter, noise) = grid.fit::<NOISE_ORDER>(&noise_wanted, 1);
    let noise_gain = mean_ratio(&noise_wanted, &noise, &heard);
    let source = grid.map(|index| voiced * pulse[index] + noise_gain * noise[index]);

    let (tract, response) =
        grid.fit::<TRACT_ORDER>(&grid.map(|index| heard[index] / source[index]), 1);
    let gain = mean_ratio(&heard, &grid.map(|index| source[index] * response[index]), &heard);
    Frame {
        f0_hz: if voiced > 0.0 { spacing_hz } else { 0.0 },
        ee: (gain * voiced).sqrt(),
        quotients: Quotients::of(shape),
        noise: (gain * noise_gain * 0.5 * RATE / spacing_hz).sqrt(),
        noise_hz: lines_hz(&noise_filter),
        tract_hz: lines_hz(&tract),
    }
}

impl Frame {
    /// A silent frame with the noise filter that all frames without a pulse have.
    pub fn voiceless() -> Self {
        static NOISE_HZ: LazyLock<[f64; NOISE_ORDER]> = LazyLock::new(|| {
            let bins = [Complex32::ONE; FFT_LENGTH / 2 + 1];
            frame(&bins, NO_PULSE_HZ, &Quotients::MODAL.shape(), Aperiodicity::NOISE).noise_hz
        });
        Self { noise_hz: *NOISE_HZ, ..Self::silent() }
    }

    /// The powers of the pulses and of the noise, after the tract.
    pub fn powers(&self) -> [f64; 2] {
        let tract = self.tract();
        let through_tract = |grid: &Grid, source: Vec<f64>| -> f64 {
            source.iter().zip(grid.response(&tract)).map(|(a, b)| a * b).sum()
        };
        let voice = self
            .has_pulse()
            .then(|| Grid::new(self.f0_hz))
            .map(|grid| through_tract(&grid, grid.pulse_powers(&self.quotients.shape())));
        let grid = Grid::new(NOISE_SPACING_HZ);
        let noise = through_tract(&grid, grid.response(&self.noise_filter())) / grid.count as f64;
        [self.ee.powi(2) * voice.unwrap_or(0.0), self.noise.powi(2) * noise]
    }
}

/// The gain that takes `found` nearest to `wanted` in decibels, with loud bands counting for more.
fn mean_ratio(wanted: &[f64], found: &[f64], heard: &[f64]) -> f64 {
    let (mut sum, mut weights) = (0.0, 0.0);
    for ((wanted, found), heard) in wanted.iter().zip(found).zip(heard) {
        let weight = heard.powf(LOUDNESS_EXPONENT);
        (sum, weights) = (sum + weight * (wanted / found).ln(), weights + weight);
    }
    (sum / weights).exp()
}

/// The harmonics.
struct Grid {
    spacing_hz: f64,
    count: usize,
}

impl Grid {
    fn new(spacing_hz: f64) -> Self {
        Self { spacing_hz, count: (0.5 * RATE / spacing_hz - 0.5) as usize }
    }

    /// The power of each harmonic of a pulse with Ee = 1.
    fn pulse_powers(&self, shape: &Shape) -> Vec<f64> {
        Spectrum::new(shape)
            .harmonics(self.count, 0.0)
            .iter()
            .map(|harmonic| 2.0 * f64::from(harmonic.norm_sqr()))
            .collect()
    }

    fn hz(&self, index: usize) -> f64 {
        (index + 1) as f64 * self.spacing_hz
    }

    fn map(&self, value: impl FnMut(usize) -> f64) -> Vec<f64> {
        (0..self.count).map(value).collect()
    }

    /// The power within half a spacing of each harmonic. It does not depend on where in the period
    /// the window lies.
    fn band_powers(&self, bins: &[Complex32]) -> Vec<f64> {
        let edge = |index: usize| {
            (((index as f64 + 0.5) * self.spacing_hz / BIN_HZ).ceil() as usize).min(bins.len())
        };
        self.map(|index| {
            FLOOR_POWER
                + bins[edge(index)..edge(index + 1)]
                    .iter()
                    .map(|bin| f64::from(bin.norm_sqr()))
                    .sum::<f64>()
        })
    }

    /// An all-pole filter for these powers, and its own power at each harmonic.
    ///
    /// Linear prediction rides over the valleys of a spectrum. Each correction asks for more of what
    /// the last filter fell short of.
    fn fit<const N: usize>(&self, powers: &[f64], corrections: usize) -> (Predictor<N>, Vec<f64>) {
        let wanted = self.map(|index| powers[index].ln());
        let mut asked = wanted.clone();
        let fit = |asked: &[f64]| {
            let curve = self.curve(asked);
            let filter = Predictor::from_autocorrelation(|lag| dot(&curve, &COSINES[lag]));
            (filter, self.response(&filter))
        };
        for _ in 0..corrections {
            let found = fit(&asked).1;
            let errors = self.map(|index| wanted[index] - found[index].ln());
            let mean = errors.iter().sum::<f64>() / self.count as f64;
            asked.iter_mut().zip(errors).for_each(|(asked, error)| {
                *asked += CORRECTION * (error - mean).clamp(-MOST_ERROR, MOST_ERROR)
            });
        }
        fit(&asked)
    }

    /// Powers from their logarithms at the harmonics: straight in between, and level beyond the ends.
    fn curve(&self, logarithms: &[f64]) -> Curve {
        POINTS_HZ.map(|hz| {
            let position = (hz / self.spacing_hz - 1.0).clamp(0.0, (self.count - 1) as f64);
            let before = (position as usize).min(self.count - 2);
            let logarithm = logarithms[before]
                + (position - before as f64) * (logarithms[before + 1] - logarithms[before]);
            f64::from((logarithm as f32).exp())
        })
    }

    fn response<const N: usize>(&self, filter: &Predictor<N>) -> Vec<f64> {
        let step = num_complex::Complex64::cis(-2.0 * PI * self.spacing_hz / RATE);
        let delays = std::iter::successors(Some(step), |delay| Some(delay * step));
        delays
            .take(self.count)
            .map(|delay| filter.at(WARP.delay(delay)).norm_sqr().recip())
            .collect()
    }
}

fn dot(a: &Curve, b: &Curve) -> f64 {
    let pairs = a.as_chunks::<4>().0.iter().zip(b.as_chunks::<4>().0);
    pairs.fold([0.0; 4], |sums, (a, b)| std::array::from_fn(|i| sums[i] + a[i] * b[i])).iter().sum()
}
