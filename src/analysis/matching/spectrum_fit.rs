//! Fitting the engine's pulse and tract to the levels of a note's harmonics.
//!
//! A high note has fewer harmonics than there are unknowns, so each unknown is also drawn gently
//! towards what is usual. That keeps the formants those of a voice, on the other keys too.

use std::array::from_fn;
use std::ops::Range;

use rayon::prelude::*;

use super::decibels;
use super::measures::Measures;
use crate::dsp::least_squares::{Minimum, descend};
use crate::dsp::statistics::mean;
use crate::engine::{Param, Patch, Preview};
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
    (Param::HigherFormants, 0.0, 0.1),
];
const FORMANTS: usize = Param::FORMANTS.len();
/// Rd and the k-factors.
const PULSE: Range<usize> = 10..13;
const HIGHER: usize = UNKNOWNS.len() - 1;
/// Added to `higher_formants`. Its logarithm is then that of the factor on their frequencies.
const HIGHER_OFFSET: f64 = 87.0;
const MIN_BANDWIDTH_HZ: f64 = 35.0;
/// Formants that come closer than this ratio, as a logarithm, are pushed apart.
const MIN_GAP: f64 = 0.07;
const GAP_SPREAD: f64 = 0.02;
/// No vowel is both open and far to the front: a man's F2 + slope·F1 stays below the edge.
const FRONT_SLOPE: f32 = 1.4;
const FRONT_EDGE_HZ: f64 = 2900.0;
const FRONT_SPREAD_HZ: f64 = 50.0;

/// The expected error of a harmonic, which weighs the data against the prior: its first value, and
/// its minimum.
const EXPECTED_ERROR_DB: (f64, f64) = (1.5, 0.3);
/// The minimum of that during a search. With less, an unnatural start that happens to fit a few
/// harmonics would win.
const SEARCH_ERROR_DB: f64 = 1.0;
/// The harmonics that carry the vowel count for more.
const STRONG_DB: f64 = -20.0;
const STRONG_WEIGHT: f64 = 1.15;
/// Three points of the vibrato's sine, over which the spectrum is averaged (Gauss-Chebyshev).
const VIBRATO_POINTS: [f32; 3] = [-0.866, 0.0, 0.866];

/// Each start has a few steps, and the best go on.
const FIRST_STEPS: usize = 8;
const FINALISTS: usize = 10;
const STEPS: usize = 40;
/// A fit that starts anew does so with Rd lower and higher by this share.
const RD_NUDGE: f64 = 0.15;
/// Factors on all formants of a start.
const START_SCALES: [f64; 3] = [0.92, 1.0, 1.08];
/// Factors on F3 to F5 of a start: as spoken, and with three or two drawn together, as trained
/// singers have them.
const START_CLUSTERS: [[f32; 3]; 3] = [[1.0, 1.0, 1.0], [1.0, 0.87, 0.83], [1.0, 0.85, 1.2]];

/// The logarithms of the unknowns.
type Point = [f64; UNKNOWNS.len()];

pub struct SpectrumFit<'a> {
    wanted_db: &'a [f64],
    /// So many of the first harmonics are not fitted.
    cut_harmonics: usize,
    /// What the engine sings beyond the model: its noise, and the blur of its roughness.
    extra_db: Vec<f64>,
    expected_error_db: f64,
    point: Point,
}

impl<'a> SpectrumFit<'a> {
    pub fn new(wanted: &'a Measures) -> Self {
        let wanted_db = &wanted.harmonics_db;
        let point = from_fn(|unknown| coordinate(unknown, UNKNOWNS[unknown].1));
        Self {
            wanted_db,
            cut_harmonics: wanted.cut_harmonics,
            extra_db: vec![0.0; wanted_db.len()],
            expected_error_db: EXPECTED_ERROR_DB.0,
            point,
        }
    }

    /// Starts from every vowel, and puts the best fit into the patch.
    pub fn search(&mut self, patch: &mut Patch) {
        let mut points = starts(patch[Param::VoiceSize] / 100.0);
        points.push(self.point);
        self.expected_error_db = self.expected_error_db.max(SEARCH_ERROR_DB);
        let finalists = self.rank(&points, patch, FIRST_STEPS);
        self.point = self.rank(&finalists[..FINALISTS], patch, STEPS)[0];
        apply(&self.point, patch);
    }

    /// Corrects the model by the harmonics that the engine really sang with this patch.
    pub fn correct(&mut self, sung_db: &[f64], patch: &Patch) {
        let model_db = harmonics_db(patch, self.wanted_db.len());
        let extras: Vec<_> =
            sung_db.iter().zip(model_db).map(|(sung, model)| sung - model).collect();
        let level = mean(extras.iter().copied());
        self.extra_db.iter_mut().zip(extras).for_each(|(kept, extra)| *kept = extra - level);
        // The smaller the error, the more the harmonics count against the prior.
        let expected_error_db =
            mean(self.errors_db(patch).iter().map(|error| error * error)).sqrt();
        self.expected_error_db = expected_error_db.clamp(EXPECTED_ERROR_DB.1, EXPECTED_ERROR_DB.0);
    }

    /// Goes on from the present fit. It also starts anew from plain pulses, since the descent
    /// stalls at k-factors that the solver clamps, and from the usual higher formants, which a lax pulse
    /// can mask.
    pub fn refine(&mut self, patch: &mut Patch) {
        let with_plain_pulse = |factor: f64| {
            let mut point = self.point;
            point[PULSE].copy_from_slice(&[self.point[PULSE.start] + factor.ln(), 0.0, 0.0]);
            point
        };
        let mut points = [1.0, 1.0, 1.0 - RD_NUDGE, 1.0 + RD_NUDGE].map(with_plain_pulse);
        (points[0], points[1][HIGHER]) = (self.point, coordinate(HIGHER, 0.0));
        self.point = self.rank(&points, patch, STEPS)[0];
        apply(&self.point, patch);
    }

    /// Where each start leads, best first.
    fn rank(&self, starts: &[Point], patch: &Patch, steps: usize) -> Vec<Point> {
        let mut ends: Vec<_> =
            starts.par_iter().map(|&start| self.descend(start, patch, steps)).collect();
        ends.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        ends.into_iter().map(|end| end.place).collect()
    }

    fn descend(&self, start: Point, patch: &Patch, steps: usize) -> Minimum<{ UNKNOWNS.len() }> {
        let residuals = |point: &Point| {
            let mut patch = patch.clone();
            apply(point, &mut patch);
            let errors =
                self.errors_db(&patch).into_iter().map(|error| error / self.expected_error_db);
            errors.chain(prior_residuals(point, &patch)).collect()
        };
        descend(residuals, start, &from_fn(bounds), steps)
    }

    /// The weighted error of each harmonic, after the best overall gain.
    fn errors_db(&self, patch: &Patch) -> Vec<f64> {
        let model = harmonics_db(patch, self.wanted_db.len());
        let each = model.iter().zip(&self.extra_db).zip(self.wanted_db).skip(self.cut_harmonics);
        let errors = each.map(|((model, extra), &wanted)| {
            (model + extra - wanted, if wanted > STRONG_DB { STRONG_WEIGHT } else { 1.0 })
        });
        let level = mean(errors.clone().map(|(error, weight)| error * weight * weight))
            / mean(errors.clone().map(|(_, weight)| weight * weight));
        errors.map(|(error, weight)| weight * (error - level)).collect()
    }
}

/// The pitches that stand for the patch's vibrato around `f0_hz`.
pub fn vibrato_hz(patch: &Patch, f0_hz: f32) -> [f32; 3] {
    VIBRATO_POINTS.map(|swing| f0_hz * (swing * patch[Param::VibratoDepth] / 1200.0).exp2())
}

/// The first harmonics of the patch at its `f0`, averaged over the vibrato.
pub fn harmonics_db(patch: &Patch, count: usize) -> Vec<f64> {
    let preview = Preview::new(patch, None);
    let pulse = Spectrum::new(&preview.shape);
    let pitches_hz = vibrato_hz(patch, preview.f0_hz);
    let level = |harmonic: usize| {
        let tract = pitches_hz.map(|hz| preview.response_db(harmonic as f32 * hz).into());
        decibels(pulse.at(harmonic as f64).norm_sqr()) + mean(tract)
    };
    (1..=count).map(level).collect()
}

fn offset(unknown: usize) -> f64 {
    if unknown == HIGHER { HIGHER_OFFSET } else { 0.0 }
}

fn coordinate(unknown: usize, value: f64) -> f64 {
    (value + offset(unknown)).ln()
}

fn apply(point: &Point, patch: &mut Patch) {
    for (unknown, (param, ..)) in UNKNOWNS.into_iter().enumerate() {
        patch.set(param, (point[unknown].exp() - offset(unknown)) as f32);
    }
}

fn bounds(unknown: usize) -> (f64, f64) {
    let param = UNKNOWNS[unknown].0;
    let range = param.spec().range;
    let is_bandwidth = Param::BANDWIDTHS.contains(&param);
    let min = if is_bandwidth { MIN_BANDWIDTH_HZ } else { range.min().into() };
    (coordinate(unknown, min), coordinate(unknown, range.max().into()))
}

/// How far a point lies from a typical voice, as residuals in standard deviations.
fn prior_residuals(point: &Point, patch: &Patch) -> impl Iterator<Item = f64> {
    let scale = f64::from(vowels::scale(patch[Param::VoiceSize] / 100.0));
    let own = UNKNOWNS.into_iter().enumerate().map(move |(unknown, (_, usual, spread))| {
        let usual = if unknown < FORMANTS { usual * scale } else { usual };
        (point[unknown] - coordinate(unknown, usual)) / spread
    });
    let crowding = |pair: &[f64]| (MIN_GAP - (pair[1] - pair[0])).max(0.0) / GAP_SPREAD;
    let frontness = f64::from(patch[Param::F2] + FRONT_SLOPE * patch[Param::F1]) / scale;
    let beyond_plane = (frontness - FRONT_EDGE_HZ).max(0.0) / FRONT_SPREAD_HZ;
    own.chain(point[..FORMANTS].windows(2).map(crowding)).chain([beyond_plane])
}

fn starts(size: f32) -> Vec<Point> {
    let mut starts = Vec::new();
    for (_, [front, open]) in vowels::SYMBOLS {
        for (scale, cluster) in
            START_SCALES.into_iter().flat_map(|a| START_CLUSTERS.map(|b| (a, b)))
        {
            let mut values = UNKNOWNS.map(|(_, usual, _)| usual);
            let mut formants_hz = vowels::formants_hz(front, open, size);
            formants_hz[2..].iter_mut().zip(cluster).for_each(|(hz, factor)| *hz *= factor);
            values[..FORMANTS].copy_from_slice(&formants_hz.map(|hz| scale * f64::from(hz)));
            // The higher formants follow an F5 that is drawn down.
            let higher_scale = scale * f64::from(cluster[2].min(1.0));
            values[HIGHER] = HIGHER_OFFSET * (higher_scale.recip() - 1.0);
            starts.push(from_fn(|unknown| coordinate(unknown, values[unknown])));
        }
    }
    starts
}
