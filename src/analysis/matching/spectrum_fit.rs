//! Fitting the engine's pulse and tract to the levels of a note's harmonics.
//!
//! A high note has fewer harmonics than there are unknowns, so each unknown is also drawn gently
//! towards what is usual. That keeps the formants those of a voice, on the other keys too.

use std::array::from_fn;
use std::ops::Range;

use rayon::prelude::*;

use super::decibels;
use crate::dsp::least_squares::{Minimum, descend};
use crate::dsp::statistics::mean;
use crate::engine::{Param, Patch, Portrait};
use crate::lf::Spectrum;
use crate::tract::vowels;

/// A parameter, its usual value, and the usual spread of its logarithm. Formants are a man's.
const UNKNOWNS: [(Param, f64, f64); 14] = [
    (Param::F1, 520.0, 0.4),
    (Param::F2, 1350.0, 0.4),
    (Param::F3, 2550.0, 0.14),
    (Param::F4, 3300.0, 0.13),
    (Param::F5, 3950.0, 0.15),
    (Param::B1, 80.0, 0.6),
    (Param::B2, 100.0, 0.6),
    (Param::B3, 150.0, 0.6),
    (Param::B4, 200.0, 0.6),
    (Param::B5, 220.0, 0.6),
    (Param::Rd, 1.0, 0.7),
    (Param::Ka, 1.0, 0.25),
    (Param::Kk, 1.0, 0.08),
    (Param::VoiceSize, 40.0, 0.3),
];
const FORMANTS: usize = Param::FORMANTS.len();
/// Rd and the k-factors.
const PULSE: Range<usize> = 10..13;
const SIZE: usize = UNKNOWNS.len() - 1;
/// Added to `voice_size`, so that it has a logarithm.
const SIZE_OFFSET: f64 = 40.0;
const MIN_BANDWIDTH_HZ: f64 = 35.0;
/// Formants that come closer than this ratio, as a logarithm, are pushed apart.
const MIN_GAP: f64 = 0.07;
const GAP_SPREAD: f64 = 0.02;
/// No vowel is both open and far to the front: a man's F2 + slope·F1 stays below the edge.
const FRONT_SLOPE: f32 = 1.4;
const FRONT_EDGE_HZ: f64 = 2900.0;
const FRONT_SPREAD_HZ: f64 = 50.0;
/// A child's tract can mimic a man's by taking his F3 for its F2, so it needs good evidence.
const ADULT_SIZE: f64 = 68.0;
const CHILD_SPREAD: f64 = 6.0;

/// How far a harmonic is expected to miss: at first, and at the least.
const MISS_DB: (f64, f64) = (1.5, 0.3);
/// Among all starts, some odd one fits any few harmonics better than this.
const SEARCH_MISS_DB: f64 = 1.0;
/// The harmonics that carry the vowel count for more.
const STRONG_DB: f64 = -20.0;
const STRONG_WEIGHT: f64 = 1.15;
/// Three pitches that stand for a sine's swing (Gauss-Chebyshev).
const SWING: [f32; 3] = [-0.866, 0.0, 0.866];

/// Each start has a few steps, and the best go on.
const FIRST_STEPS: usize = 8;
const FINALISTS: usize = 10;
const STEPS: usize = 40;
/// A fit that starts anew does so with Rd lower and higher by this share.
const RD_NUDGE: f64 = 0.15;
const START_SIZES: [f32; 3] = [10.0, 45.0, 80.0];
/// Factors on F3 to F5 of a start: as spoken, and with three or two drawn together, as trained
/// singers have them.
const START_CLUSTERS: [[f32; 3]; 3] = [[1.0, 1.0, 1.0], [1.0, 0.87, 0.83], [1.0, 0.85, 1.2]];

/// The logarithms of the unknowns.
type Place = [f64; UNKNOWNS.len()];

pub struct SpectrumFit<'a> {
    wanted_db: &'a [f64],
    /// What the engine sings beyond the model: its noise, and the blur of its roughness.
    extra_db: Vec<f64>,
    miss_db: f64,
    place: Place,
}

impl<'a> SpectrumFit<'a> {
    pub fn new(wanted_db: &'a [f64]) -> Self {
        let place = from_fn(|unknown| coordinate(unknown, UNKNOWNS[unknown].1));
        Self { wanted_db, extra_db: vec![0.0; wanted_db.len()], miss_db: MISS_DB.0, place }
    }

    /// Starts from every vowel in several sizes, and puts the best fit into the patch.
    pub fn search(&mut self, patch: &mut Patch) {
        let mut places = starts();
        places.push(self.place);
        self.miss_db = self.miss_db.max(SEARCH_MISS_DB);
        let finalists = self.rank(&places, patch, FIRST_STEPS);
        self.place = self.rank(&finalists[..FINALISTS], patch, STEPS)[0];
        apply(&self.place, patch);
    }

    /// Learns from the harmonics that the engine sang with this patch.
    pub fn correct(&mut self, sung_db: &[f64], patch: &Patch) {
        let model_db = harmonics_db(patch, self.wanted_db.len());
        let extras: Vec<_> =
            sung_db.iter().zip(model_db).map(|(sung, model)| sung - model).collect();
        let level = mean(extras.iter().copied());
        self.extra_db.iter_mut().zip(extras).for_each(|(kept, extra)| *kept = extra - level);
        // The closer the model comes, the more the harmonics are believed over what is usual.
        let miss_db = mean(self.misses_db(patch).iter().map(|miss| miss * miss)).sqrt();
        self.miss_db = miss_db.clamp(MISS_DB.1, MISS_DB.0);
    }

    /// Goes on from the present fit. It also starts anew from plain pulses, since the k-factors get
    /// caught where no pulse has them.
    pub fn refine(&mut self, patch: &mut Patch) {
        let with_plain_pulse = |factor: f64| {
            let mut place = self.place;
            place[PULSE].copy_from_slice(&[self.place[PULSE.start] + factor.ln(), 0.0, 0.0]);
            place
        };
        let places =
            [self.place, with_plain_pulse(1.0 - RD_NUDGE), with_plain_pulse(1.0 + RD_NUDGE)];
        self.place = self.rank(&places, patch, STEPS)[0];
        apply(&self.place, patch);
    }

    /// Where each start leads, best first.
    fn rank(&self, starts: &[Place], patch: &Patch, steps: usize) -> Vec<Place> {
        let mut ends: Vec<_> =
            starts.par_iter().map(|&start| self.descend(start, patch, steps)).collect();
        ends.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        ends.into_iter().map(|end| end.place).collect()
    }

    fn descend(&self, start: Place, patch: &Patch, steps: usize) -> Minimum<{ UNKNOWNS.len() }> {
        let residuals = |place: &Place| {
            let mut patch = patch.clone();
            apply(place, &mut patch);
            let misses = self.misses_db(&patch).into_iter().map(|miss| miss / self.miss_db);
            misses.chain(oddities(place, &patch)).collect()
        };
        descend(residuals, start, &from_fn(bounds), steps)
    }

    /// The weighted misses at the best level.
    fn misses_db(&self, patch: &Patch) -> Vec<f64> {
        let model = harmonics_db(patch, self.wanted_db.len());
        let each = model.iter().zip(&self.extra_db).zip(self.wanted_db);
        let misses = each.map(|((model, extra), &wanted)| {
            (model + extra - wanted, if wanted > STRONG_DB { STRONG_WEIGHT } else { 1.0 })
        });
        let level = mean(misses.clone().map(|(miss, weight)| miss * weight * weight))
            / mean(misses.clone().map(|(_, weight)| weight * weight));
        misses.map(|(miss, weight)| weight * (miss - level)).collect()
    }
}

/// The first harmonics of the patch at its `f0`, averaged over the vibrato.
fn harmonics_db(patch: &Patch, count: usize) -> Vec<f64> {
    let portrait = Portrait::new(patch, None);
    let pulse = Spectrum::new(&portrait.shape);
    let depth_octaves = patch[Param::VibratoDepth] / 1200.0;
    let pitches_hz = SWING.map(|swing| portrait.f0_hz * (swing * depth_octaves).exp2());
    let level = |harmonic: usize| {
        let tract = pitches_hz.map(|hz| portrait.response_db(harmonic as f32 * hz).into());
        decibels(pulse.at(harmonic as f64).norm_sqr()) + mean(tract)
    };
    (1..=count).map(level).collect()
}

fn offset(unknown: usize) -> f64 {
    if unknown == SIZE { SIZE_OFFSET } else { 0.0 }
}

fn coordinate(unknown: usize, value: f64) -> f64 {
    (value + offset(unknown)).ln()
}

fn apply(place: &Place, patch: &mut Patch) {
    for (unknown, (param, ..)) in UNKNOWNS.into_iter().enumerate() {
        patch.set(param, (place[unknown].exp() - offset(unknown)) as f32);
    }
}

fn bounds(unknown: usize) -> (f64, f64) {
    let param = UNKNOWNS[unknown].0;
    let range = param.spec().range;
    let is_bandwidth = Param::BANDWIDTHS.contains(&param);
    let min = if is_bandwidth { MIN_BANDWIDTH_HZ } else { range.min().into() };
    (coordinate(unknown, min), coordinate(unknown, range.max().into()))
}

/// How unusual a place is, in standard deviations.
fn oddities(place: &Place, patch: &Patch) -> impl Iterator<Item = f64> {
    let scale = f64::from(vowels::scale(patch[Param::VoiceSize] / 100.0));
    let own = UNKNOWNS.into_iter().enumerate().map(move |(unknown, (_, usual, spread))| {
        let usual = if unknown < FORMANTS { usual * scale } else { usual };
        (place[unknown] - coordinate(unknown, usual)) / spread
    });
    let crowding = |pair: &[f64]| (MIN_GAP - (pair[1] - pair[0])).max(0.0) / GAP_SPREAD;
    let frontness = f64::from(patch[Param::F2] + FRONT_SLOPE * patch[Param::F1]) / scale;
    let beyond_plane = (frontness - FRONT_EDGE_HZ).max(0.0) / FRONT_SPREAD_HZ;
    let childishness = (f64::from(patch[Param::VoiceSize]) - ADULT_SIZE).max(0.0) / CHILD_SPREAD;
    own.chain(place[..FORMANTS].windows(2).map(crowding)).chain([beyond_plane, childishness])
}

fn starts() -> Vec<Place> {
    let mut starts = Vec::new();
    for (_, [front, open]) in vowels::SYMBOLS {
        for (size, cluster) in START_SIZES.into_iter().flat_map(|a| START_CLUSTERS.map(|b| (a, b)))
        {
            let mut values = UNKNOWNS.map(|(_, usual, _)| usual);
            let mut formants_hz = vowels::formants_hz(front, open, size / 100.0);
            formants_hz[2..].iter_mut().zip(cluster).for_each(|(hz, factor)| *hz *= factor);
            values[..FORMANTS].copy_from_slice(&formants_hz.map(f64::from));
            values[SIZE] = size.into();
            starts.push(from_fn(|unknown| coordinate(unknown, values[unknown])));
        }
    }
    starts
}
