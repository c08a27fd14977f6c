//! What is compared between a recorded note and the engine's.

use std::ops::Range;

use super::cycles::PitchSynchronous;
use super::decibels;
use super::note::Note;
use crate::dsp::statistics::mean;

/// The harmonics below this are matched.
const MATCHED_HZ: f64 = 5000.0;
/// From there to here lies the treble, in which noise and harmonics count together.
const TREBLE_HZ: f64 = 12_000.0;
const TURBULENCE_HZ: Range<f64> = 6000.0..9000.0;
/// The top of the band of a telephone, and of a recording made at 11.025 or 16 kHz.
const LOW_BAND_EDGES_HZ: [f64; 3] = [3600.0, 5000.0, 7200.0];
/// That of one made at 22.05 or 24 kHz, where less of a fall is enough.
const TREBLE_EDGE_HZ: f64 = 10_000.0;
const TREBLE_DROP_DB: f64 = 40.0;
/// With more noise than this in the treble, no harmonic can be made out.
const MAX_NOISE_SHARE: f64 = 0.85;
/// A spectrum that falls by this much across one of those edges was cut off there.
const CUTOFF_DROP_DB: f64 = 55.0;
/// A telephone passes nothing below this. That shows as a first harmonic this far under the
/// strongest one near the edge, and this far under them all, which no voice has.
const TELEPHONE_EDGE_HZ: f64 = 300.0;
const CUT_FUNDAMENTAL_DB: (f64, f64) = (-28.0, -40.0);
const WINDOW_S: f64 = 0.045;
/// With fewer periods in a window, no bin is clear of the harmonics on both sides.
const MIN_PERIODS: usize = 6;
/// A window of this many periods shows other tones as peaks, which stand this far above the noise.
const OTHER_TONE_PERIODS: usize = 16;
const OTHER_TONE_DB: f64 = 8.0;

#[derive(Debug, Clone)]
pub struct Measures {
    pub f0_hz: f64,
    /// From the first harmonic up, against the power of them all.
    pub harmonics_db: Vec<f64>,
    /// How many of the first harmonics lie below the band of the recording.
    pub cut_harmonics: usize,
    /// The level half way from each harmonic to the one below it, on the same scale.
    pub valleys_db: Vec<f64>,
    /// The power around each harmonic with its noise, on the same scale. It goes on through the treble,
    /// and is empty if the recording has none.
    pub bands_db: Vec<f64>,
    /// The share of each of those that is noise.
    pub noise_shares: Vec<f64>,
    /// The power between the harmonics of the treble, against what stands above that.
    pub treble_noise_db: Option<f64>,
    /// The power that lies away from the harmonics, against all the power.
    pub inharmonic_db: f64,
    /// The power of the tones that lie between the harmonics, against that of the harmonics.
    pub other_tones_db: f64,
    pub jitter: f64,
    pub shimmer: f64,
}

impl Measures {
    pub fn new(sound: &[f32], note: &Note) -> Self {
        let (cycles, f0_hz) = (PitchSynchronous::new(sound, note), note.f0_hz());
        let periods = ((WINDOW_S * f0_hz) as usize).next_multiple_of(2).max(MIN_PERIODS);
        let bins = cycles.spectrum(periods);
        let bin = |hz: f64| (hz / f0_hz * periods as f64) as usize;
        let band = |hz: Range<f64>| bins[bin(hz.start)..bin(hz.end)].iter().sum::<f64>();

        let falls_db = |hz: f64, above: Range<f64>| {
            decibels(band(0.7 * hz..hz)) - decibels(band(above.start * hz..above.end * hz))
        };
        let is_cutoff = |hz: &f64| falls_db(*hz, 1.25..1.5) > CUTOFF_DROP_DB;
        let edge_hz = LOW_BAND_EDGES_HZ.into_iter().find(is_cutoff);
        let top_hz = edge_hz.unwrap_or(MATCHED_HZ).min(MATCHED_HZ);
        let peaks = (1..=(top_hz / f0_hz) as usize).map(|harmonic| harmonic * periods);
        let total_db = decibels(peaks.clone().map(|peak| bins[peak]).sum());
        let level = |power: f64| decibels(power) - total_db;

        // Rumble far below the note does not count as noise.
        let heard = bin(0.4 * f0_hz)..bin(top_hz);
        let inharmonic_bins =
            heard.clone().filter(|bin| (2..periods - 1).contains(&(bin % periods)));
        let inharmonic: f64 = inharmonic_bins.map(|bin| bins[bin]).sum();
        let [jitter, shimmer] = cycles.roughness();
        let harmonics_db: Vec<_> = peaks.clone().map(|peak| level(bins[peak])).collect();
        let treble_hz = match edge_hz {
            Some(_) => 0.0,
            None if falls_db(TREBLE_EDGE_HZ, 1.22..1.28) > TREBLE_DROP_DB => TREBLE_EDGE_HZ,
            None => TREBLE_HZ,
        };
        let powers = cycles.power_spectrum(periods);
        // A harmonic alone has half its power again in the bins beside its own.
        let around = |harmonic: usize| {
            powers[harmonic * periods - periods / 2..][..periods].iter().sum::<f64>() / 1.5
        };
        let bands = 1..=(treble_hz / f0_hz) as usize;
        let turbulent =
            (TURBULENCE_HZ.start / f0_hz) as usize..=(TURBULENCE_HZ.end / f0_hz) as usize;
        let noise_in = |harmonic: usize| {
            let between = powers[harmonic * periods + periods / 2];
            periods as f64 * between / (1.5 * around(harmonic)).max(1e-30)
        };
        let noise_share = mean(turbulent.map(noise_in)).min(MAX_NOISE_SHARE);
        Self {
            f0_hz,
            cut_harmonics: cut_harmonics(&harmonics_db, f0_hz),
            harmonics_db,
            valleys_db: peaks.map(|peak| level(bins[peak - periods / 2])).collect(),
            noise_shares: bands.clone().map(noise_in).collect(),
            bands_db: bands.map(|harmonic| level(around(harmonic))).collect(),
            treble_noise_db: edge_hz.is_none().then(|| decibels(noise_share / (1.0 - noise_share))),
            inharmonic_db: decibels(inharmonic) - decibels(bins[heard].iter().sum()),
            other_tones_db: other_tones_db(&cycles, (top_hz / f0_hz) as usize),
            jitter,
            shimmer,
        }
    }

    /// How far a harmonic, counted from 0, stands above the valleys beside it.
    pub fn prominence_db(&self, index: usize) -> f64 {
        let valleys = self.valleys_db[index..].iter().take(2);
        self.harmonics_db[index] - valleys.copied().fold(f64::MIN, f64::max)
    }

    /// How far each harmonic that both have lies above that of `other`.
    pub fn excess_db(&self, other: &Self) -> impl Iterator<Item = f64> {
        let both = self.harmonics_db.iter().zip(&other.harmonics_db);
        both.skip(self.cut_harmonics.max(other.cut_harmonics)).map(|(own, other)| own - other)
    }

    /// The RMS difference of the harmonics, level aside.
    pub fn distance_db(&self, other: &Self) -> f64 {
        let level = mean(self.excess_db(other));
        mean(self.excess_db(other).map(|excess| (excess - level).powi(2))).sqrt()
    }
}

fn cut_harmonics(levels_db: &[f64], f0_hz: f64) -> usize {
    let count = (TELEPHONE_EDGE_HZ / f0_hz) as usize;
    let edge_db = levels_db.iter().take(count + 1).copied().fold(f64::MIN, f64::max);
    let (under_edge_db, under_all_db) = CUT_FUNDAMENTAL_DB;
    if levels_db[0] < under_all_db.min(edge_db + under_edge_db) { count } else { 0 }
}

fn other_tones_db(cycles: &PitchSynchronous, harmonics: usize) -> f64 {
    let (mut own, mut other_tones) = (0.0, 0.0);
    let bins = cycles.spectrum(OTHER_TONE_PERIODS);
    // Each stretch runs from one harmonic up to the next.
    for stretch in bins.chunks_exact(OTHER_TONE_PERIODS).skip(1).take(harmonics) {
        let lowest = |bins: &[f64]| bins.iter().copied().fold(f64::MAX, f64::min);
        let stands_out = |&bin: &usize| {
            let floor = lowest(&stretch[..bin]).max(lowest(&stretch[bin + 1..]));
            decibels(stretch[bin]) - decibels(floor) > OTHER_TONE_DB
        };
        let peaks = (3..OTHER_TONE_PERIODS - 2).filter(stands_out);
        other_tones += peaks.map(|bin| stretch[bin]).fold(0.0, f64::max);
        own += stretch[0];
    }
    decibels(other_tones / own)
}
