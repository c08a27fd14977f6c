//! What is fitted for one singer, and what is usual for it.

use std::array::from_fn;

use crate::articulation::voice::{Settings, Table};
use crate::articulation::{Phone, Tables};
use crate::dsp::statistics::mean;
use crate::tract::USUAL_BANDWIDTHS_HZ;

pub const VOWELS: usize = 5;
/// Each unknown's usual value and its spread. For a vowel: the logarithms of its formants and bandwidths
/// against the classic voice's, its treble, and how F1 to F3 move with pitch and F1 and F2 with effort.
#[rustfmt::skip]
const OF_VOWEL: [(f64, f64); 16] = [
    (0.0, 0.12), (0.0, 0.1), (0.0, 0.08), (0.0, 0.08), (0.0, 0.08),
    (0.17, 0.06), (-0.45, 0.06), (-0.5, 0.06), (-0.5, 0.06), (-0.4, 0.06),
    (0.0, 5.0), (0.2, 0.08), (0.04, 0.04), (0.02, 0.02), (0.1, 0.1), (0.0, 0.06),
];
const FORMANTS: usize = 5;
/// The registers of Rd, tilt and aspiration. Breathy recordings are so soft that the room's hiss would
/// pass for breath, so soft singing is taken to lose a little aspiration, and many more harmonics.
#[rustfmt::skip]
const OF_SOURCE: [(f64, f64); 12] = [
    (0.3, 0.5), (0.0, 0.3), (-0.9, 0.5), (-1.5, 0.8),
    (2.0, 3.0), (0.0, 3.0), (-4.0, 6.0), (-6.0, 10.0),
    (0.0, 1.0), (0.0, 0.5), (0.7, 0.02), (-2.5, 2.5),
];
const SOURCE: usize = VOWELS * OF_VOWEL.len();
pub const COUNT: usize = SOURCE + OF_SOURCE.len();
/// No unknown goes further from its usual value than so many spreads.
const MAX_SPREADS: f64 = 5.0;
/// F3 to F5 of a trained singer lie about so many spreads from spoken ones.
const CLUSTER_SPREADS: [f64; 3] = [-0.5, -2.2, -2.5];

/// Each unknown, in spreads from its usual value.
pub type Point = [f64; COUNT];

/// The vowels of Italian.
pub fn phones() -> [Phone; VOWELS] {
    ["a", "ɛ̝", "i", "o̞", "u̠"].map(|ipa| Phone::from_ipa(ipa).expect("it is in the list of phones"))
}

pub fn usual() -> Point {
    [0.0; COUNT]
}

/// A start with a singer's formant.
pub fn clustered() -> Point {
    from_fn(|i| match i % OF_VOWEL.len() {
        formant @ 2..FORMANTS if i < SOURCE => CLUSTER_SPREADS[formant - 2],
        _ => 0.0,
    })
}

/// What is usual once these singers are known: their mean formants. The rest keeps its first guess,
/// or bandwidths would grow from round to round to cover what differs between notes.
pub fn usual_among(points: &[Point]) -> Point {
    let is_formant = |i: usize| i < SOURCE && i % OF_VOWEL.len() < FORMANTS;
    from_fn(|i| if is_formant(i) { mean(points.iter().map(|point| point[i])) } else { 0.0 })
}

pub fn bounds() -> [(f64, f64); COUNT] {
    [(-MAX_SPREADS, MAX_SPREADS); COUNT]
}

/// As residuals.
pub fn unlikeliness(point: &Point, usual: &Point) -> impl Iterator<Item = f64> {
    point.iter().zip(usual).map(|(own, usual)| own - usual)
}

/// Sets the five vowels and the source of a table.
pub fn apply(point: &Point, table: &mut Table) {
    fn values<const N: usize>(spreads: &[f64], unknowns: [(f64, f64); N]) -> [f32; N] {
        from_fn(|i| (unknowns[i].0 + unknowns[i].1 * spreads[i]) as f32)
    }
    for (phone, spreads) in phones().into_iter().zip(point.chunks(OF_VOWEL.len())) {
        let values = values(spreads, OF_VOWEL);
        let [.., treble_db, f1_rise, f2_rise, f3_rise, f1_effort, f2_effort] = values;
        table[phone] = Tables::built_in().classic[phone];
        let pose = &mut table[phone].pose;
        pose.formants_hz = from_fn(|i| pose.formants_hz[i] * values[i].exp());
        pose.damping_hz = from_fn(|i| USUAL_BANDWIDTHS_HZ[i] * values[FORMANTS + i].exp_m1());
        pose.treble_db = treble_db;
        (pose.per_octave, pose.per_effort) =
            ([f1_rise, f2_rise, f3_rise], [f1_effort, f2_effort, 0.0]);
    }
    let (source, settings) = (values(&point[SOURCE..], OF_SOURCE), &mut table.settings);
    [settings.rd, settings.tilt, settings.aspiration] =
        from_fn(|row| from_fn(|i| source[4 * row + i]));
}

/// The hiss in breathy recordings also hides how weak their upper harmonics are. So these are the
/// least slopes of soft singing. They give every key a rise of 7 dB with velocity.
pub fn soften(table: &mut Table) {
    let Settings { rd, tilt, aspiration, .. } = &mut table.settings;
    (rd[2], tilt[2], aspiration[2]) = (rd[2].min(-2.1), tilt[2].min(-14.0), aspiration[2].max(1.5));
}
