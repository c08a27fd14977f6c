//! Measuring the treble of a recording.

use rayon::prelude::*;

use super::spectra::{ShortSpectrum, Spectra};
use super::{BAND_EDGES_HZ, BANDS, MAX_LEVEL_DB, REFERENCE_HZ, REGIONS, Treble, pulsing};
use crate::analysis::pitch::Pitch;
use crate::analysis::window::hann;
use crate::analysis::{Frame, HOP_S};

/// The squares of Hann windows add up to a constant at this overlap. So under a window of so many
/// periods the power does not depend on where the pulses lie, and under one of so many hops no
/// click falls between two frames.
const OVERLAP: f64 = 3.0;
/// The window of the long-term spectrum.
const LONG_WINDOW_S: f64 = 0.25;

/// The treble of each frame of a recording, with its levels not yet relative to any frame.
pub struct MeasuredTreble {
    frames: Vec<Measurement>,
    /// A factor on each band, which takes out what the short windows leak into it.
    corrections: [f64; BANDS],
}

struct Measurement {
    /// Powers per hertz.
    densities: [f32; BANDS],
    periodicity: [f32; REGIONS],
    modulation: [f32; REGIONS],
}

impl MeasuredTreble {
    /// Measures a frame for each of the `pitches`, on all cores.
    pub fn new(signal: &[f32], rate_hz: u32, pitches: &[Pitch]) -> Self {
        let rate_hz = f64::from(rate_hz);
        let frames: Vec<_> = pitches
            .par_iter()
            .enumerate()
            .map_init(
                || Spectra::new(signal, rate_hz),
                |spectra, (index, pitch)| measure(spectra, index, pitch.f0_hz.into()),
            )
            .collect();

        // Past a steep edge, such as an MP3's low-pass, a short window sees mostly its own leakage.
        // So no band may have more energy in all than long windows find in it or above it.
        let energies = band_energies(signal, rate_hz);
        let corrections = std::array::from_fn(|band| {
            let sum: f64 = frames.iter().map(|frame| f64::from(frame.densities[band])).sum();
            let limit = energies[band..].iter().copied().fold(0.0, f64::max);
            (limit / (HOP_S * sum + f64::MIN_POSITIVE)).min(1.0)
        });
        Self { frames, corrections }
    }

    /// The treble that goes with the `frame` that was fitted at `index`.
    pub fn above(&self, index: usize, frame: &Frame) -> Treble {
        let Measurement { densities, periodicity, modulation } = self.frames[index];
        let reference = frame.density(REFERENCE_HZ) + f64::MIN_POSITIVE;
        let levels_db = std::array::from_fn(|band| {
            let ratio = self.corrections[band] * f64::from(densities[band]) / reference;
            (10.0 * ratio.log10() as f32).clamp(-MAX_LEVEL_DB, MAX_LEVEL_DB)
        });
        if frame.has_pulse() {
            Treble { levels_db, periodicity, modulation }
        } else {
            Treble { levels_db, ..Treble::SILENT }
        }
    }
}

fn measure(spectra: &mut Spectra<'_>, index: usize, f0_hz: f64) -> Measurement {
    let (rate_hz, has_pitch) = (spectra.rate_hz(), f0_hz > 0.0);
    let centre = (index as f64 * HOP_S * rate_hz).round() as i64;
    let window = hann(OVERLAP * rate_hz * if has_pitch { HOP_S.max(f0_hz.recip()) } else { HOP_S });
    let spectrum = spectra.at(centre, &window);
    let [periodicity, modulation] = if has_pitch {
        [
            pulsing::periodicity(spectra, centre, f0_hz, &window),
            pulsing::modulation(&spectrum, f0_hz, &window),
        ]
    } else {
        [[0.0; REGIONS]; 2]
    };
    let densities = densities(&spectrum, f0_hz).map(|density| density as f32);
    Measurement { densities, periodicity, modulation }
}

/// A band that is narrower than `f0_hz` is widened, so that it cannot fall between two harmonics.
fn densities(spectrum: &ShortSpectrum, f0_hz: f64) -> [f64; BANDS] {
    std::array::from_fn(|band| {
        let (low_hz, high_hz) = (BAND_EDGES_HZ[band], BAND_EDGES_HZ[band + 1]);
        let margin_hz = 0.5 * (f0_hz - (high_hz - low_hz)).max(0.0);
        spectrum.density(low_hz - margin_hz..high_hz + margin_hz)
    })
}

/// The energy per hertz in each band, over the whole signal.
fn band_energies(signal: &[f32], rate_hz: f64) -> [f64; BANDS] {
    let step = (LONG_WINDOW_S * rate_hz / OVERLAP) as i64;
    let (mut spectra, window) = (Spectra::new(signal, rate_hz), hann(OVERLAP * step as f64));
    let mut energies = [0.0; BANDS];
    for centre in (-step..signal.len() as i64 + 2 * step).step_by(step as usize) {
        for (energy, density) in
            energies.iter_mut().zip(densities(&spectra.at(centre, &window), 0.0))
        {
            *energy += density * step as f64 / rate_hz;
        }
    }
    energies
}
