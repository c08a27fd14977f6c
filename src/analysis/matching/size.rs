//! Finding the size of a voice.
//!
//! Five free formants can mimic a note at any size. So the size is found first, with the vowels of the
//! fitted voice: it is the one at which one of those comes nearest to the note, given who usually
//! sings at that pitch.

use std::array::from_fn;

use rayon::prelude::*;

use super::measures::Measures;
use super::spectrum_fit::harmonics_db;
use crate::dsp::least_squares::descend;
use crate::dsp::statistics::mean;
use crate::engine::{Param, Patch};
use crate::tract::vowels;

/// A parameter, its usual value and its spread. The first three start from a grid.
const UNKNOWNS: [(Param, f64, f64); 10] = [
    (Param::VoiceSize, 40.0, 60.0),
    (Param::VowelFront, 50.0, 100.0),
    (Param::VowelOpen, 50.0, 100.0),
    (Param::SingersFormant, 40.0, 40.0),
    (Param::Rd, 0.7, 0.4),
    (Param::Effort, 0.0, 25.0),
    (Param::Air, 25.0, 9.0),
    (Param::Valley, 4700.0, 250.0),
    (Param::ValleyDepth, 13.0, 5.0),
    (Param::Nasality, 0.0, 10.0),
];
const START_SIZES: [f64; 4] = [8.0, 25.0, 62.0, 90.0];
const STEPS: usize = 15;
/// The harmonics up to here hold the formants and the piriform valley.
const TOP_HZ: f64 = 7000.0;
/// Neighbouring harmonics err together, so the whole note counts as only so many independent values,
/// whose error is what the fit leaves, but no less than this.
const INDEPENDENT_VALUES: f64 = 9.0;
const MIN_ERROR_DB: f64 = 0.7;
/// A man's usual pitch in song. It goes with this power of the formants' scale, and has this spread
/// in octaves.
const MANS_PITCH_HZ: f64 = 185.0;
const PITCH_POWER: f64 = 4.0;
const PITCH_SPREAD: f64 = 0.42;
/// A size above this is a child's, and needs good evidence.
const ADULT_SIZE: f64 = 66.0;
const CHILD_SPREAD: f64 = 10.0;

type Point = [f64; UNKNOWNS.len()];

/// The `voice_size` of the singer of a note. `sung` has its pitch, its vibrato and any overtone.
pub fn find(note: &Measures, sung: &Patch) -> f32 {
    let mut usual = Patch::default();
    for param in [Param::F0, Param::VibratoDepth, Param::Overtone, Param::OvertoneHarmonic] {
        usual.set(param, sung[param]);
    }
    let wanted_db = if note.bands_db.is_empty() { &note.harmonics_db } else { &note.bands_db };
    let wanted_db = &wanted_db[..wanted_db.len().min((TOP_HZ / note.f0_hz) as usize)];
    let value = |point: &Point, index: usize| UNKNOWNS[index].1 + UNKNOWNS[index].2 * point[index];
    let residuals = |point: &Point| {
        let mut patch = usual.clone();
        (0..UNKNOWNS.len()).for_each(|i| patch.set(UNKNOWNS[i].0, value(point, i) as f32));
        let errors = harmonics_db(&patch, wanted_db.len()).into_iter().zip(wanted_db);
        let errors: Vec<_> =
            errors.skip(note.cut_harmonics).map(|(model, it)| model - it).collect();
        let level_db = mean(errors.iter().copied());
        // With the size of the errors unknown, their cost is the logarithm of their mean square.
        let square = mean(errors.iter().map(|it| (it - level_db).powi(2))).max(1e-6);
        let cost = INDEPENDENT_VALUES * (square / MIN_ERROR_DB.powi(2)).ln_1p();
        let weight = (cost / (square * errors.len() as f64)).sqrt();

        let scale = f64::from(vowels::scale(0.01 * patch[Param::VoiceSize]));
        let octaves = (note.f0_hz / (MANS_PITCH_HZ * scale.powf(PITCH_POWER))).log2();
        let errors = errors.iter().map(|error| weight * (error - level_db));
        let beyond_adult = (value(point, 0) - ADULT_SIZE).max(0.0) / CHILD_SPREAD;
        errors.chain(*point).chain([octaves / PITCH_SPREAD, beyond_adult]).collect()
    };

    let coordinate = |index: usize, value: f64| (value - UNKNOWNS[index].1) / UNKNOWNS[index].2;
    let bounds = from_fn(|index| {
        let range = UNKNOWNS[index].0.range();
        (coordinate(index, (*range.start()).into()), coordinate(index, (*range.end()).into()))
    });
    let starts = START_SIZES.into_iter().flat_map(|size| {
        vowels::SYMBOLS.map(|(_, [front, open])| {
            let grid = [size, 100.0 * f64::from(front), 100.0 * f64::from(open)];
            from_fn(|index| grid.get(index).map_or(0.0, |&value| coordinate(index, value)))
        })
    });
    let starts: Vec<Point> = starts.collect();
    let ends: Vec<_> =
        starts.par_iter().map(|&it| descend(residuals, it, &bounds, STEPS)).collect();
    let best = ends.into_iter().min_by(|a, b| a.cost.total_cmp(&b.cost));
    best.map_or(UNKNOWNS[0].1, |best| value(&best.place, 0)).round() as f32
}
