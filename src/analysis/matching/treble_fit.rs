//! Fitting the upper tract and `air` to the power around each harmonic, up to 12 kHz.
//!
//! Both filter all that the engine sings, noise included. So what another setting would give is
//! exactly what was sung, plus the change in their response over the sweep of the vibrato.

use std::array::from_fn;

use rayon::prelude::*;

use super::decibels;
use super::measures::Measures;
use super::spectrum_fit::vibrato_hz;
use crate::dsp::db_to_gain;
use crate::dsp::least_squares::descend;
use crate::dsp::statistics::mean;
use crate::engine::{Param, Patch, Preview};
use crate::tract::{FLAT_BANDWIDTH_HZ, UPPER_FORMANTS};

const UNKNOWNS: usize = 2 * UPPER_FORMANTS + 3;
/// The spreads with which the unknowns are drawn towards a flat response and their usual places:
/// of a frequency's logarithm, of a bandwidth's, and of the valley's depth in dB.
const SPREADS: (f64, f64, f64) = (0.4, 1.5, 15.0);
const EXPECTED_ERROR_DB: f64 = 1.0;
const MAX_SMOOTH_ERROR_DB: f64 = 1.5;
/// The search starts with the formants evenly spaced, from and to each of these frequencies.
const FIRST_HZ: [f32; 3] = [4700.0, 5300.0, 5900.0];
const LAST_HZ: [f32; 3] = [10_000.0, 11_000.0, 12_000.0];
const START_VALLEYS_HZ: [f32; 3] = [4700.0, 5600.0, 7000.0];
/// Then each formant in turn is moved to the largest errors, as long as that helps.
const MOVES: usize = 4;
const PLACES: usize = 2;
const STEPS: usize = 25;
/// Decibels are divided by this, to be on the scale of the logarithms.
const DB_UNIT: f64 = 10.0;

type Point = [f64; UNKNOWNS];

fn params() -> [Param; UNKNOWNS] {
    let rest = [Param::Valley, Param::ValleyDepth, Param::Air];
    let all = [&Param::UPPER_FORMANTS[..], &Param::UPPER_BANDWIDTHS, &rest].concat();
    from_fn(|index| all[index])
}

fn coordinate(param: Param, value: f32) -> f64 {
    if param.spec().unit == "dB" { f64::from(value) / DB_UNIT } else { value.ln().into() }
}

fn value(param: Param, coordinate: f64) -> f32 {
    (if param.spec().unit == "dB" { coordinate * DB_UNIT } else { coordinate.exp() }) as f32
}

/// Whether `air` alone leaves so much of the treble unexplained that it takes an upper tract.
pub fn has_relief(sung: &Measures, wanted: &Measures) -> bool {
    let pairs = wanted.bands_db.iter().zip(&sung.bands_db).skip(wanted.harmonics_db.len());
    let errors_db = pairs.map(|(a, b)| a - b);
    let level_db = mean(errors_db.clone());
    errors_db.len() > 0
        && mean(errors_db.map(|it| (it - level_db).powi(2))).sqrt() > MAX_SMOOTH_ERROR_DB
}

/// Turns the upper tract off, and sets it so that turning it on changes little.
pub fn flatten(patch: &mut Patch) {
    patch.set(Param::UpperTract, 0.0);
    patch.set(Param::ValleyDepth, 0.0);
    Param::UPPER_BANDWIDTHS.into_iter().for_each(|param| patch.set(param, FLAT_BANDWIDTH_HZ));
}

/// Changes the patch, which `sung` was measured on. With `searches` it also starts anew.
pub fn fit(patch: &mut Patch, sung: &Measures, wanted: &Measures, searches: bool) {
    if wanted.bands_db.len().min(sung.bands_db.len()) <= wanted.harmonics_db.len() {
        return;
    }
    let searches = searches && patch.is_on(Param::UpperTract);
    // The harmonics below the treble count too, since the valley reaches down among them.
    let (params, first) = (params(), wanted.cut_harmonics);
    let low_count = wanted.harmonics_db.len() - first;
    let pairs = wanted.bands_db.iter().zip(&sung.bands_db).skip(first);
    let lacking_db: Vec<_> = pairs.map(|(wanted, sung)| wanted - sung).collect();
    let response_db = |patch: &Patch| -> Vec<f64> {
        let preview = Preview::new(patch, None);
        let pitches_hz = vibrato_hz(patch, preview.f0_hz);
        let level_db = |harmonic: usize| {
            let powers =
                pitches_hz.map(|hz| db_to_gain(2.0 * preview.treble_db(harmonic as f32 * hz)));
            decibels(mean(powers.map(f64::from)))
        };
        (first + 1..).take(lacking_db.len()).map(level_db).collect()
    };
    let before_db = response_db(patch);
    let with = |point: &Point| {
        let mut patch = patch.clone();
        params.iter().zip(point).for_each(|(&param, &it)| patch.set(param, value(param, it)));
        patch
    };
    let residuals = |point: &Point| {
        let changes = response_db(&with(point)).into_iter().zip(&before_db).zip(&lacking_db);
        let errors: Vec<_> =
            changes.map(|((now, before), lacking)| now - before - lacking).collect();
        let level_db = mean(errors[..low_count].iter().copied());
        errors
            .iter()
            .map(|error| (error - level_db) / EXPECTED_ERROR_DB)
            .chain(prior(point))
            .collect()
    };

    let present: Point = params.map(|param| coordinate(param, patch[param]));
    let scale = Preview::new(patch, None).scale();
    let starts = starts(&present, scale).into_iter().filter(|_| searches).chain([present]);
    let bounds =
        params.map(|it| (coordinate(it, *it.range().start()), coordinate(it, *it.range().end())));
    let within =
        |point: Point| from_fn(|index| point[index].clamp(bounds[index].0, bounds[index].1));
    let best_of = |starts: Vec<Point>| {
        let ends =
            starts.par_iter().map(|&start| descend(residuals, within(start), &bounds, STEPS));
        ends.collect::<Vec<_>>().into_iter().min_by(|a, b| a.cost.total_cmp(&b.cost))
    };
    let Some(mut best) = best_of(starts.collect()) else { return };
    for _ in 0..if searches { MOVES } else { 0 } {
        let errors: Vec<f64> = residuals(&best.place);
        let mut worst: Vec<_> = (low_count.saturating_sub(1)..lacking_db.len()).collect();
        worst.sort_by(|&a, &b| errors[b].abs().total_cmp(&errors[a].abs()));
        let unscaled_hz = |index: usize| (first + index + 1) as f32 * wanted.f0_hz as f32 / scale;
        let places = worst.iter().take(PLACES).map(|&index| (unscaled_hz(index), errors[index]));
        let starts = places.flat_map(|(hz, error_db)| moves(&best.place, hz, error_db)).collect();
        match best_of(starts).filter(|moved| moved.cost < 0.98 * best.cost) {
            Some(moved) => best = moved,
            None => break,
        }
    }
    *patch = with(&best.place);
}

/// The points in which one formant, or the valley, is put at a frequency that has this error.
fn moves(point: &Point, hz: f32, error_db: f64) -> Vec<Point> {
    let place = coordinate(Param::F6, hz);
    let width = coordinate(Param::B6, FLAT_BANDWIDTH_HZ) + (0.115 * error_db).clamp(-1.5, 0.8);
    let with_formant = |moved: usize| {
        let own = |index: usize| (point[index], point[UPPER_FORMANTS + index]);
        let mut formants: [_; UPPER_FORMANTS] =
            from_fn(|it| if it == moved { (place, width) } else { own(it) });
        formants.sort_by(|a, b| a.0.total_cmp(&b.0));
        from_fn(|index| match (index / UPPER_FORMANTS, formants[index % UPPER_FORMANTS]) {
            (0, (place, _)) => place,
            (1, (_, width)) => width,
            _ => point[index],
        })
    };
    let mut with_valley = *point;
    with_valley[2 * UPPER_FORMANTS..][..2].copy_from_slice(&[place, error_db / DB_UNIT]);
    (0..UPPER_FORMANTS).map(with_formant).chain((error_db > 0.0).then_some(with_valley)).collect()
}

fn prior(point: &Point) -> impl Iterator<Item = f64> {
    params().into_iter().zip(point).filter_map(|(param, &own)| match param {
        Param::Air => None,
        Param::ValleyDepth => Some(own * DB_UNIT / SPREADS.2),
        _ if Param::UPPER_BANDWIDTHS.contains(&param) => {
            Some((own - coordinate(param, FLAT_BANDWIDTH_HZ)) / SPREADS.1)
        }
        _ => Some((own - coordinate(param, param.spec().default)) / SPREADS.0),
    })
}

/// `scale` is the factor by which the voice raises the frequencies that are set.
fn starts(present: &Point, scale: f32) -> Vec<Point> {
    let mut starts = Vec::new();
    for (first_hz, last_hz) in FIRST_HZ.into_iter().flat_map(|a| LAST_HZ.map(|b| (a, b))) {
        for valley_hz in START_VALLEYS_HZ {
            let step_hz = (last_hz - first_hz) / (UPPER_FORMANTS - 1) as f32;
            starts.push(from_fn(|index| match params()[index] {
                param @ Param::Valley => coordinate(param, valley_hz / scale),
                param @ Param::ValleyDepth => coordinate(param, 6.0),
                Param::Air => present[index],
                param if index >= UPPER_FORMANTS => coordinate(param, 0.7 * FLAT_BANDWIDTH_HZ),
                param => coordinate(param, (first_hz + index as f32 * step_hz) / scale),
            }));
        }
    }
    starts
}
