//! Aperiodicity: the share of each band's power that does not repeat from one period to the next.

use std::f64::consts::TAU;

use num_complex::Complex32;

use super::RATE;
use super::window::{BIN_HZ, spectrum};

const EDGES_HZ: [f64; 6] = [0.0, 1000.0, 2000.0, 3500.0, 5500.0, 8000.0];
const BANDS: usize = EDGES_HZ.len() - 1;

/// The incoherence that pure noise measures. It is below 1, because short windows agree a little by
/// chance.
const INCOHERENCE_OF_NOISE: f64 = 0.9;
/// Pitch and formants move between the two windows, which is no noise, so a mild incoherence counts
/// for little. This power was chosen by PESQ.
const STEEPNESS: i32 = 4;
const MIN_NOISE: f64 = 1e-5;

/// The share of each band's power that is noise.
#[derive(Debug, Clone, Copy)]
pub struct Aperiodicity([f64; BANDS]);

impl Aperiodicity {
    pub const NOISE: Self = Self([1.0; BANDS]);

    /// The coherence of two windows one period apart.
    pub fn measure(signal: &[f32], centre: i64, f0_hz: f64, window: &[f32]) -> Self {
        let period = RATE / f0_hz;
        let (lag, first) = (period.round() as i64, centre - (0.5 * period) as i64);
        let (early, late) =
            (spectrum(signal, first, window), spectrum(signal, first + lag, window));
        let turn = Complex32::cis((TAU * (period - lag as f64) * BIN_HZ / RATE) as f32);
        Self(std::array::from_fn(|band| {
            // A high voice may have no harmonic in the lowest band.
            let top_hz = EDGES_HZ[band + 1].max(1.5 * f0_hz);
            let bins = (EDGES_HZ[band] / BIN_HZ) as usize..(top_hz / BIN_HZ) as usize;
            let (mut cross, mut powers) = (Complex32::ZERO, [1e-30; 2]);
            for (early, late) in early[bins.clone()].iter().zip(&late[bins]).rev() {
                cross = cross * turn + late * early.conj();
                powers = [powers[0] + early.norm_sqr(), powers[1] + late.norm_sqr()];
            }
            let incoherence =
                (1.0 - f64::from(cross.norm() / (powers[0].sqrt() * powers[1].sqrt()))).max(0.0);
            (incoherence / INCOHERENCE_OF_NOISE).powi(STEEPNESS).clamp(MIN_NOISE, 1.0)
        }))
    }

    /// The share of noise in the most periodic band.
    pub fn min_share(&self) -> f64 {
        self.0.into_iter().fold(1.0, f64::min)
    }

    /// Between the centres of the bands, it runs straight on a logarithmic scale.
    pub fn at(&self, hz: f64) -> f64 {
        let centre = |band: usize| 0.5 * (EDGES_HZ[band] + EDGES_HZ[band + 1]);
        let after = (1..BANDS).find(|&band| centre(band) > hz).unwrap_or(BANDS - 1);
        let share =
            ((hz - centre(after - 1)) / (centre(after) - centre(after - 1))).clamp(0.0, 1.0);
        self.0[after - 1] * (self.0[after] / self.0[after - 1]).powf(share)
    }
}
