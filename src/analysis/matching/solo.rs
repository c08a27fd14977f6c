//! Telling one voice from several.
//!
//! The pitch track of a chord either follows one of its notes, and then the others lie between the
//! harmonics, or finds the root that they share, and then only some harmonics are there.

use super::measures::Measures;
use super::{NoMatch, decibels, median};
use crate::dsp::statistics::quantile;

const MAX_INHARMONIC_DB: f64 = -9.0;
const MAX_OTHER_TONES_DB: f64 = -22.0;
/// A first harmonic below this level may be the missing fundamental of a chord.
const MISSING_FUNDAMENTAL_DB: f64 = -22.0;
/// A note of a chord shows as a comb: every nth harmonic of the common fundamental stands out. This
/// is by how much, where that fundamental is missing.
const CHORD_COMB_DB: f64 = 7.0;
/// The same where the fundamental is sung too. Formants can do that to a few harmonics, but not to
/// many.
const DOUBLING_COMB_DB: f64 = 2.0;
const DOUBLING_TEETH: usize = 6;
/// Combs are sought with a tooth at up to every eighth harmonic, and judged by their lowest teeth.
const MAX_COMB_SPACING: usize = 8;
const MAX_TEETH: usize = 10;
/// A voice has its first harmonic above the first of these levels, and some other harmonic above
/// the second.
const MIN_FUNDAMENTAL_DB: f64 = -60.0;
const MIN_OVERTONE_DB: f64 = -70.0;
/// The most that may lie between the harmonics of a voice whose period was taken twice or thrice.
const MAX_RESIDUAL_DB: f64 = -15.0;
const SUBHARMONIC_DB: f64 = -32.0;

/// The harmonic that is the real pitch, if the track has taken a multiple of the period.
pub fn true_harmonic(note: &Measures) -> Option<usize> {
    let holds_all = |spacing: &usize| {
        let others = note.harmonics_db.iter().zip(1..).filter(|(_, count)| count % spacing != 0);
        decibels(others.map(|(level, _)| 10_f64.powf(level / 10.0)).sum()) < MAX_RESIDUAL_DB
    };
    [3, 2].into_iter().find(holds_all).filter(|_| note.harmonics_db[0] < SUBHARMONIC_DB)
}

pub fn check(note: &Measures) -> Result<(), NoMatch> {
    let levels = &note.harmonics_db;
    let is_comb = |spacing: usize| {
        let teeth = levels.windows(3).skip(spacing - 2).step_by(spacing).take(MAX_TEETH);
        let heights: Vec<_> = teeth.map(|near| near[1] - 0.5 * (near[0] + near[2])).collect();
        let lacks_fundamental = levels[0] < MISSING_FUNDAMENTAL_DB && heights.len() > 1;
        lacks_fundamental && median(heights.iter().copied()) > CHORD_COMB_DB
            || heights.len() >= DOUBLING_TEETH && quantile(heights, 0.2) > Some(DOUBLING_COMB_DB)
    };
    if levels[1..].iter().all(|&level| level < MIN_OVERTONE_DB) {
        Err(NoMatch::NotAVoice)
    } else if note.inharmonic_db > MAX_INHARMONIC_DB
        || note.other_tones_db > MAX_OTHER_TONES_DB
        || levels[0] < MIN_FUNDAMENTAL_DB
        || (2..=MAX_COMB_SPACING).any(is_comb)
    {
        Err(NoMatch::SeveralVoices)
    } else {
        Ok(())
    }
}
