//! The noise and the tract of a frame, once its pulse is known.
//!
//! The paper keeps IAIF's tract, and models all that the pulse leaves as noise. Most of that is the
//! same in every period, and as noise it sounds hoarse. Here the noise is only what does not
//! repeat, and the tract is fitted last, so that pulse and noise through it have
//! the recording's spectrum.

use std::sync::LazyLock;

use num_complex::Complex32;

use super::frame::lsp_hz;
use super::grid::HarmonicGrid;
use super::periodicity::Aperiodicity;
use super::treble::Treble;
use super::window::FFT_LENGTH;
use super::{Frame, NOISE_ORDER, Quotients, RATE, TRACT_ORDER};
use crate::dsp::products::dot_f64;
use crate::lf::Shape;

/// A frame without a pulse is measured as if it had this pitch.
pub const NO_PULSE_HZ: f64 = 160.0;
/// The power of noise is summed at frequencies this far apart.
const NOISE_SPACING_HZ: f64 = 62.5;
/// The most power that a band's noise may have, as a multiple of the pulse's power in that band.
const MAX_NOISE: f64 = 6.0;
/// Keeps a ratio of two periodic shares defined where both are zero.
const MIN_SHARE: f64 = 1e-3;
/// Loudness goes as about this power of the power.
const LOUDNESS_EXPONENT: f64 = 0.3;

/// The recording's power and aperiodicity around each harmonic, to which the noise and the tract
/// are fitted.
pub struct Bands {
    grid: HarmonicGrid,
    powers: Vec<f64>,
    aperiodicity: Aperiodicity,
}

impl Bands {
    /// `bins` is the spectrum of three periods of `spacing_hz`, which is f0 if there is a pulse.
    pub fn new(bins: &[Complex32], spacing_hz: f64, aperiodicity: Aperiodicity) -> Self {
        let grid = HarmonicGrid::new(spacing_hz);
        Self { grid, powers: grid.band_powers(bins), aperiodicity }
    }
}

/// Fits the noise and the tract, so that with a pulse of this shape they give these bands.
pub fn frame(Bands { grid, powers: measured, aperiodicity }: &Bands, shape: &Shape) -> Frame {
    let pulse = grid.pulse_powers(shape);

    // The pulse has one gain for all bands, which the most periodic sets.
    let voiced = 1.0 - aperiodicity.min_share();
    let noise_wanted = grid.map(|index| {
        let share = aperiodicity.at(grid.hz(index));
        let noisiness = (voiced + MIN_SHARE) / (1.0 - share + MIN_SHARE);
        pulse[index] * share * noisiness.min(MAX_NOISE)
    });
    let (noise_filter, noise) = grid.fit::<NOISE_ORDER>(&noise_wanted);
    let noise_gain = mean_ratio(&noise_wanted, &noise, measured);
    let source = grid.map(|index| voiced * pulse[index] + noise_gain * noise[index]);

    let (tract, response) =
        grid.fit::<TRACT_ORDER>(&grid.map(|index| measured[index] / source[index]));
    let gain = mean_ratio(measured, &grid.map(|index| source[index] * response[index]), measured);
    Frame {
        f0_hz: if voiced > 0.0 { grid.spacing_hz } else { 0.0 },
        ee: (gain * voiced).sqrt(),
        quotients: Quotients::of(shape),
        noise: (gain * noise_gain * 0.5 * RATE / grid.spacing_hz).sqrt(),
        noise_hz: lsp_hz(&noise_filter),
        tract_hz: lsp_hz(&tract),
        treble: Treble::SILENT,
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
        let through_tract = |grid: &HarmonicGrid, source: &[f64]| -> f64 {
            dot_f64(source, &grid.response(&tract))
        };
        let voice = self
            .has_pulse()
            .then(|| HarmonicGrid::new(self.f0_hz))
            .map(|grid| through_tract(&grid, &grid.pulse_powers(&self.quotients.shape())));
        let grid = HarmonicGrid::new(NOISE_SPACING_HZ);
        let noise = grid.response(&self.noise_filter());
        let noise = through_tract(&grid, &noise) / noise.len() as f64;
        [self.ee.powi(2) * voice.unwrap_or(0.0), self.noise.powi(2) * noise]
    }
}

/// The gain that takes `found` nearest to `wanted` in decibels, with loud bands counting for more.
fn mean_ratio(wanted: &[f64], found: &[f64], measured: &[f64]) -> f64 {
    let (mut sum, mut weights) = (0.0, 0.0);
    for ((wanted, found), measured) in wanted.iter().zip(found).zip(measured) {
        let weight = measured.powf(LOUDNESS_EXPONENT);
        (sum, weights) = (sum + weight * (wanted / found).ln(), weights + weight);
    }
    (sum / weights).exp()
}
