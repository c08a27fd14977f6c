//! Telling one voice from several.
//!
//! The pitch track of a chord either follows one of its notes, and then the others lie between the
//! harmonics, or finds the root that they share, and then only some harmonics are there.

use super::measures::Measures;
use super::{NoMatch, decibels, median};
use crate::dsp::statistics::quantile;

const MAX_STRAY_DB: f64 = -9.0;
const MAX_RIVALS_DB: f64 = -22.0;
/// A first harmonic below this may be a root that nobody sings.
const ABSENT_DB: f64 = -22.0;
/// How far the harmonics of a note above an absent root stand out from their neighbours.
const CHORD_COMB_DB: f64 = 7.0;
/// The same above a root that is sung. Formants can do that to a few harmonics, but not to many.
const DOUBLING_COMB_DB: f64 = 2.0;
const DOUBLING_TEETH: usize = 6;
/// Combs are sought with a tooth at up to every eighth harmonic, and judged by their lowest teeth.
const MAX_COMB_SPACING: usize = 8;
const MAX_TEETH: usize = 10;
/// No voice has its first harmonic below the one, or all of its others below the other.
const NOTHING_DB: f64 = -60.0;
const PURE_DB: f64 = -70.0;
/// The most that may lie between the harmonics of a voice whose period was taken twice or thrice.
const LEFT_OVER_DB: f64 = -15.0;
const FALSE_ROOT_DB: f64 = -32.0;

/// The harmonic that is the real pitch, if the track has taken a multiple of the period.
pub fn true_harmonic(note: &Measures) -> Option<usize> {
    let holds_all = |spacing: &usize| {
        let others = note.harmonics_db.iter().zip(1..).filter(|(_, count)| count % spacing != 0);
        decibels(others.map(|(level, _)| 10_f64.powf(level / 10.0)).sum()) < LEFT_OVER_DB
    };
    [3, 2].into_iter().find(holds_all).filter(|_| note.harmonics_db[0] < FALSE_ROOT_DB)
}

pub fn check(note: &Measures) -> Result<(), NoMatch> {
    let levels = &note.harmonics_db;
    let is_comb = |spacing: usize| {
        let teeth = levels.windows(3).skip(spacing - 2).step_by(spacing).take(MAX_TEETH);
        let heights: Vec<_> = teeth.map(|near| near[1] - 0.5 * (near[0] + near[2])).collect();
        let has_no_root = levels[0] < ABSENT_DB && heights.len() > 1;
        has_no_root && median(heights.iter().copied()) > CHORD_COMB_DB
            || heights.len() >= DOUBLING_TEETH && quantile(heights, 0.2) > Some(DOUBLING_COMB_DB)
    };
    if levels[1..].iter().all(|&level| level < PURE_DB) {
        Err(NoMatch::NotAVoice)
    } else if note.stray_db > MAX_STRAY_DB
        || note.rivals_db > MAX_RIVALS_DB
        || levels[0] < NOTHING_DB
        || (2..=MAX_COMB_SPACING).any(is_comb)
    {
        Err(NoMatch::Crowd)
    } else {
        Ok(())
    }
}
