//! The noise and the tract of a frame, once its pulse is known.
//!
//! The paper keeps IAIF's tract, and models all that the pulse leaves as noise. Most of that is the
//! same in every period, and as noise it sounds hoarse. Here the noise is only what does not
//! repeat, and the tract is fitted last, so that pulse and noise through it have
//! the recording's spectrum.

use std::sync::LazyLock;

use num_complex::Complex32;

use super::frame::lines_hz;
use super::grid::Grid;
use super::periodicity::Aperiodicity;
use super::window::FFT_LENGTH;
use super::{Frame, NOISE_ORDER, Quotients, RATE, TRACT_ORDER};
use crate::dsp::products::dot_f64;
use crate::lf::Shape;

/// A frame without a pulse is measured as if it had this pitch.
pub const NO_PULSE_HZ: f64 = 160.0;
/// The power of noise is summed at frequencies this far apart.
const NOISE_SPACING_HZ: f64 = 62.5;
/// However noisy a band is, its noise stays within this of the pulse's spectrum, in power.
const MAX_NOISE: f64 = 6.0;
/// Keeps a ratio of two periodic shares defined where both are zero.
const MIN_SHARE: f64 = 1e-3;
/// Loudness goes as about this power of the power.
const LOUDNESS_EXPONENT: f64 = 0.3;

/// All that is needed of the recording to complete a frame.
pub struct Bands {
    grid: Grid,
    powers: Vec<f64>,
    aperiodicity: Aperiodicity,
}

impl Bands {
    /// `bins` is the spectrum of three periods of `spacing_hz`, which is f0 if there is a pulse.
    pub fn new(bins: &[Complex32], spacing_hz: f64, aperiodicity: Aperiodicity) -> Self {
        let grid = Grid::new(spacing_hz);
        Self { grid, powers: grid.band_powers(bins), aperiodicity }
    }
}

/// The frame that gives these bands with a pulse of this shape.
pub fn frame(Bands { grid, powers: heard, aperiodicity }: &Bands, shape: &Shape) -> Frame {
    let pulse = grid.pulse_powers(shape);

    // The pulse has one gain for all bands, which the most periodic sets.
    let voiced = 1.0 - aperiodicity.min_share();
    let noise_wanted = grid.map(|index| {
        let share = aperiodicity.at(grid.hz(index));
        let noisiness = (voiced + MIN_SHARE) / (1.0 - share + MIN_SHARE);
        pulse[index] * share * noisiness.min(MAX_NOISE)
    });
    let (noise_filter, noise) = grid.fit::<NOISE_ORDER>(&noise_wanted);
    let noise_gain = mean_ratio(&noise_wanted, &noise, heard);
    let source = grid.map(|index| voiced * pulse[index] + noise_gain * noise[index]);

    let (tract, response) =
        grid.fit::<TRACT_ORDER>(&grid.map(|index| heard[index] / source[index]));
    let gain = mean_ratio(heard, &grid.map(|index| source[index] * response[index]), heard);
    Frame {
        f0_hz: if voiced > 0.0 { grid.spacing_hz } else { 0.0 },
        ee: (gain * voiced).sqrt(),
        quotients: Quotients::of(shape),
        noise: (gain * noise_gain * 0.5 * RATE / grid.spacing_hz).sqrt(),
        noise_hz: lines_hz(&noise_filter),
        tract_hz: lines_hz(&tract),
    }
}

impl Frame {
    /// A silent frame with the noise filter that all frames without a pulse have.
    pub fn voiceless() -> Self {
        static NOISE_HZ: LazyLock<[f64; NOISE_ORDER]> = LazyLock::new(|| {
            let bins = [Complex32::ONE; FFT_LENGTH / 2 + 1];
            let bands = Bands::new(&bins, NO_PULSE_HZ, Aperiodicity::NOISE);
            frame(&bands, &Quotients::MODAL.shape()).noise_hz
        });
        Self { noise_hz: *NOISE_HZ, ..Self::silent() }
    }

    /// The powers of the pulses and of the noise, after the tract.
    pub fn powers(&self) -> [f64; 2] {
        let tract = self.tract();
        let through_tract =
            |grid: &Grid, source: &[f64]| -> f64 { dot_f64(source, &grid.response(&tract)) };
        let voice = self
            .has_pulse()
            .then(|| Grid::new(self.f0_hz))
            .map(|grid| through_tract(&grid, &grid.pulse_powers(&self.quotients.shape())));
        let grid = Grid::new(NOISE_SPACING_HZ);
        let noise = grid.response(&self.noise_filter());
        let noise = through_tract(&grid, &noise) / noise.len() as f64;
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
