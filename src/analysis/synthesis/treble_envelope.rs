//! A smooth spectrum from the levels of the treble's bands.

use std::f64::consts::LN_10;

use super::crossover;
use crate::analysis::treble::{BAND_EDGES_HZ, BANDS};

/// The bins of a transform that lie in the treble.
pub struct TrebleEnvelope {
    first_bin: usize,
    bins: Vec<Bin>,
}

struct Bin {
    band: usize,
    /// The next band on this side of the centre, or the same where there is none.
    neighbour: usize,
    /// How far the bin lies towards the centre of that.
    share: f64,
    /// Whether it lies in the band, and not in the crossover below the first.
    is_inside: bool,
    crossover_gain: f64,
}

impl TrebleEnvelope {
    /// For bins that lie `bin_hz` apart, in a treble that ends at `top_hz`.
    pub fn new(bin_hz: f64, top_hz: f64) -> Self {
        let top_hz = top_hz.min(BAND_EDGES_HZ[BANDS]);
        let band_at = |hz: f64| BAND_EDGES_HZ[1..].partition_point(|&edge| edge <= hz);
        let centre =
            |band: usize| 0.5 * (BAND_EDGES_HZ[band] + BAND_EDGES_HZ[band + 1].min(top_hz));
        let first_bin = (crossover::START_HZ / bin_hz).ceil() as usize;
        let all_hz = (first_bin..).map(|bin| bin as f64 * bin_hz).take_while(|&hz| hz < top_hz);
        let bin = |hz: f64| {
            let band = band_at(hz);
            let neighbour = if hz < centre(band) {
                band.saturating_sub(1)
            } else {
                band + usize::from(BAND_EDGES_HZ[band + 1] < top_hz)
            };
            let distance = centre(neighbour) - centre(band);
            Bin {
                band,
                neighbour,
                share: if neighbour == band { 0.0 } else { (hz - centre(band)) / distance },
                is_inside: hz >= BAND_EDGES_HZ[0],
                crossover_gain: crossover::high_pass_gain(hz),
            }
        };
        Self { first_bin, bins: all_hz.map(bin).collect() }
    }

    pub fn bins(&self) -> std::ops::Range<usize> {
        self.first_bin..self.first_bin + self.bins.len()
    }

    /// The amplitude at each of the [`Self::bins`]. It runs straight in decibels from the centre of
    /// one band to the next, and is then scaled so that each band has exactly its power.
    pub fn gains(&self, levels_db: &[f32; BANDS]) -> Vec<f64> {
        let logs = levels_db.map(|db| f64::from(db) * LN_10 / 20.0);
        let slope = |bin: &Bin| (bin.share * (logs[bin.neighbour] - logs[bin.band])).exp();
        let mut gains: Vec<_> = self.bins.iter().map(slope).collect();
        let (mut powers, mut counts) = ([0.0; BANDS], [0.0; BANDS]);
        for (bin, gain) in self.bins.iter().zip(&gains).filter(|(bin, _)| bin.is_inside) {
            powers[bin.band] += gain * gain;
            counts[bin.band] += 1.0;
        }
        let scales: [f64; BANDS] =
            std::array::from_fn(|band| logs[band].exp() * (counts[band] / powers[band]).sqrt());
        for (bin, gain) in self.bins.iter().zip(&mut gains) {
            *gain *= scales[bin.band] * bin.crossover_gain;
        }
        gains
    }
}
