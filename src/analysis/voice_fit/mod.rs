//! Fitting a voice's table to recordings of several singers on five vowels.
//!
//! Each singer is fitted alone, through the default patch, so that their formants stay as sharp as
//! they are. The mean of the singers is then the usual voice towards which the next round draws each
//! of them, and after the last round it is the voice. The other vowels follow from the five.

mod spread;
mod unknowns;

use std::array::from_fn;

use rayon::prelude::*;

use self::unknowns::{Point, VOWELS};
use super::matching::{Measures, decibels, measure_notes, median};
use crate::articulation::Tables;
use crate::articulation::voice::Table;
use crate::dsp::least_squares::{Minimum, descend};
use crate::dsp::statistics::mean;
use crate::engine::{HeldVowel, Param, Partial, Patch, SteadySinger};

/// The settings that a fit gives.
pub const FITTED_SETTINGS: [&str; 5] = ["size", "rd", "tilt", "aspiration", "level_slope"];
/// The ways of singing. The first and the last stand for the efforts at the voice's knees.
pub const STYLES: [&str; 3] = ["breathy", "straight", "belt"];
pub const LETTERS: [&str; VOWELS] = ["a", "e", "i", "o", "u"];

const ROUNDS: usize = 3;
const STEPS: usize = 25;
/// Harmonics are fitted up to here. Above the formants they count for less.
const TOP_HZ: f64 = 8000.0;
const FORMANTS_TOP_HZ: f64 = 4500.0;
const TREBLE_WEIGHT: f64 = 0.5;
/// The harmonics that carry the vowel count for more.
const STRONG_DB: f64 = -15.0;
const STRONG_WEIGHT: f64 = 2.0;
/// The noise between the harmonics is fitted in this band, clear of rumble and of the room's hiss.
const NOISE_HZ: std::ops::Range<f64> = 1000.0..4500.0;
const NOISE_WEIGHT: f64 = 0.5;
/// The balance of a note is the share of its power between each two of these, with this expected error.
/// Single harmonics err both ways, and fitting those alone would leave it too dull or too bright.
const BAND_EDGES_HZ: [f64; 5] = [0.0, 1000.0, 2000.0, 5000.0, TOP_HZ];
const BALANCE_ERROR_DB: f64 = 3.0;
/// The expected error of a harmonic, for notes at this pitch. Lower ones have more harmonics, which
/// each count for less. An error beyond the last is a peculiarity, and counts less and less.
const EXPECTED_ERROR_DB: f64 = 6.0;
const USUAL_HZ: f64 = 250.0;
const OUTLIER_DB: f64 = 6.0;

/// A few notes on one vowel, in one style.
pub struct Recording {
    /// An index of [`LETTERS`].
    vowel: usize,
    effort: f32,
    /// With their levels in dB.
    notes: Vec<(Measures, f64)>,
}

impl Recording {
    /// `samples` are at [`RATE_HZ`](super::matching::RATE_HZ), and `style` is an index of [`STYLES`].
    pub fn new(samples: &[f32], vowel: usize, style: usize) -> Self {
        let [breathy, belted] = Tables::built_in().man.settings.effort_knees;
        let effort = [breathy, 0.0, belted][style];
        let notes = measure_notes(samples).filter(|(note, _)| !note.bands_db.is_empty());
        Self { vowel, effort, notes: notes.collect() }
    }

    pub fn is_empty(&self) -> bool {
        self.notes.is_empty()
    }

    pub fn is_straight(&self, vowel: usize) -> bool {
        self.effort == 0.0 && self.vowel == vowel
    }

    /// The mean pitch in octaves, the mean level, and the dB by which an octave raises it.
    fn levels(&self) -> [f64; 3] {
        let points = self.notes.iter().map(|(note, db)| (note.f0_hz.log2(), *db));
        let [octaves, db] =
            [mean(points.clone().map(|it| it.0)), mean(points.clone().map(|it| it.1))];
        let moment = |(x, y): (f64, f64)| (x - octaves) * (y - db);
        let spread = mean(points.clone().map(|(x, _)| (x - octaves).powi(2)));
        [octaves, db, mean(points.map(moment)) / spread.max(1e-3)]
    }
}

/// The voice of these singers, each with their recordings, for a `voice_size` from 0 to 100.
pub fn fit(singers: &[Vec<Recording>], size: f32) -> Table {
    let mut usual = unknowns::usual();
    let mut points = vec![unknowns::clustered(); singers.len()];
    for _ in 0..ROUNDS {
        let best = |(recordings, own): (&Vec<Recording>, &Point)| {
            let [a, b] = [usual, *own].map(|start| fit_singer(recordings, size, start, &usual));
            if a.cost < b.cost { a.place } else { b.place }
        };
        points = singers.par_iter().zip(&points).map(best).collect();
        usual = unknowns::usual_among(&points);
    }
    let mut table = Tables::built_in().man.clone();
    unknowns::apply(&from_fn(|i| mean(points.iter().map(|point| point[i]))), &mut table);
    unknowns::soften(&mut table);
    let (slope_db, levels_db) = levels(singers);
    (table.settings.size, table.settings.level_slope) = ([size], [slope_db]);
    spread::to_all_vowels(&mut table, levels_db);
    table
}

fn fit_singer(
    recordings: &[Recording],
    size: f32,
    start: Point,
    usual: &Point,
) -> Minimum<{ unknowns::COUNT }> {
    let mut patch = Patch::default();
    patch.set(Param::VoiceSize, size);
    patch.set(Param::KeyAmount, 0.0);
    let mut tables = Tables::built_in().clone();
    // The singers' formants move with any change of effort.
    (tables.man.settings.easy_efforts, tables.woman.settings.easy_efforts) = Default::default();
    let state = std::cell::RefCell::new((SteadySinger::new(&patch), tables));
    let phones = unknowns::phones();
    let residuals = |point: &Point| {
        let (singer, tables) = &mut *state.borrow_mut();
        unknowns::apply(point, &mut tables.man);
        unknowns::apply(point, &mut tables.woman);
        let mut residuals: Vec<f64> = unknowns::unlikeliness(point, usual).collect();
        for Recording { vowel, effort, notes } in recordings {
            for (note, _) in notes {
                let held =
                    HeldVowel { phone: phones[*vowel], f0_hz: note.f0_hz as f32, effort: *effort };
                let count = note.bands_db.len().min((TOP_HZ / note.f0_hz) as usize);
                let partials = singer.partials(tables, held, count);
                add_errors(&partials, note, *effort >= 0.0, &mut residuals);
                add_balance(&partials, note, &mut residuals);
            }
        }
        residuals
    };
    descend(residuals, start, &unknowns::bounds(), STEPS)
}

/// The errors of one note's harmonics and noise, after the best overall gain.
fn add_errors(partials: &[Partial], note: &Measures, fits_noise: bool, residuals: &mut Vec<f64>) {
    let mut errors = Vec::with_capacity(2 * partials.len());
    for (index, &Partial { tone, noise }) in partials.iter().enumerate() {
        let (hz, wanted_db) = ((index + 1) as f64 * note.f0_hz, note.bands_db[index]);
        let weight = match () {
            () if wanted_db > STRONG_DB => STRONG_WEIGHT,
            () if hz > FORMANTS_TOP_HZ => TREBLE_WEIGHT,
            () => 1.0,
        };
        errors.push((decibels((tone + noise).into()) - wanted_db, weight));
        if fits_noise && NOISE_HZ.contains(&hz) {
            let wanted_db = wanted_db + decibels(note.noise_shares[index].min(1.0));
            errors.push((decibels(noise.into()) - wanted_db, NOISE_WEIGHT));
        }
    }
    let level_db = mean(errors.iter().map(|(error, weight)| error * weight * weight))
        / mean(errors.iter().map(|(_, weight)| weight * weight));
    let scale = (note.f0_hz / USUAL_HZ).sqrt() / EXPECTED_ERROR_DB;
    residuals
        .extend(errors.iter().map(|(error, weight)| scale * weight * tempered(error - level_db)));
}

/// The errors of one note's balance, and of its first harmonic against its second.
fn add_balance(partials: &[Partial], note: &Measures, residuals: &mut Vec<f64>) {
    let balance_db = |powers: Vec<f64>| {
        let place = |hz: f64| ((hz / note.f0_hz) as usize).min(powers.len());
        let band_db = |low: f64, high: f64| decibels(powers[place(low)..place(high)].iter().sum());
        let bands = BAND_EDGES_HZ
            .array_windows()
            .map(|&[low, high]| band_db(low, high) - band_db(0.0, TOP_HZ));
        Vec::from_iter(bands.chain([decibels(powers[0] / powers[1])]))
    };
    let model = balance_db(partials.iter().map(|it| f64::from(it.tone + it.noise)).collect());
    let wanted = note.bands_db[..partials.len()].iter().map(|db| 10_f64.powf(0.1 * db));
    let errors = model.into_iter().zip(balance_db(wanted.collect())).map(|(model, it)| model - it);
    residuals.extend(errors.map(|error| tempered(error) / BALANCE_ERROR_DB));
}

fn tempered(error_db: f64) -> f64 {
    error_db / (1.0 + (error_db / OUTLIER_DB).powi(2)).sqrt().sqrt()
}

/// From the straight recordings: the dB that an octave adds, and each vowel's level against their mean.
fn levels(singers: &[Vec<Recording>]) -> (f32, [f32; VOWELS]) {
    let straight = || singers.iter().flatten().filter(|it| it.effort == 0.0);
    let slope_db = median(straight().map(|it| it.levels()[2]));
    let levels_db: [f64; VOWELS] = from_fn(|vowel| {
        let own = straight().filter(|it| it.is_straight(vowel)).map(Recording::levels);
        mean(own.map(|[octaves, db, _]| db - slope_db * octaves))
    });
    (slope_db as f32, levels_db.map(|db| (db - mean(levels_db)) as f32))
}
