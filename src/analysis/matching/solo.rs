//! Telling one voice from several, and finding its fundamental.
//!
//! The pitch track of a chord follows one of its notes, or the root that they share. In the first
//! case the other notes lie between the harmonics, or on every nth of them. In the second, the
//! harmonics that no note has are missing.

use super::measures::Measures;
use super::{NoMatch, decibels};
use crate::dsp::statistics::mean;

const MAX_INHARMONIC_DB: f64 = -5.0;
const MAX_OTHER_TONES_DB: f64 = -22.0;
/// A rough voice has chance peaks between its harmonics. They lie this far under all its noise.
const CHANCE_PEAKS_DB: f64 = -4.5;
/// Tones above this are never chance.
const MAX_CHANCE_PEAKS_DB: f64 = -16.0;
/// A voice has some harmonic but the first above this level.
const MIN_OVERTONE_DB: f64 = -70.0;

/// A harmonic is absent if it stands less than this above the noise beside it, and clearly
/// present if it stands more than the second.
const ABSENT_DB: f64 = 6.0;
const PRESENT_DB: f64 = 12.0;
/// An absent harmonic is a hole if there are others this much stronger on both sides.
const HOLE_DB: f64 = 12.0;
/// Above this harmonic, vibrato smears the notes of a chord into each other.
const LAST_HOLE: usize = 19;
/// A nasal's zero may swallow harmonics that are this near to each other.
const ZERO_HARMONICS: usize = 2;

/// Where every nth harmonic stands out by this much, less twice the standard error, a second voice
/// sings the nth.
const COMB_DB: f64 = 1.0;
const MAX_COMB_SPACING: usize = 6;
const MIN_TEETH: usize = 4;
/// A first harmonic this far under the second is too weak for the lower voice of an octave.
const DIPLOPHONIA_DB: f64 = -13.0;

/// The most that may lie between the harmonics of a voice whose period was taken several times.
const MAX_RESIDUAL_DB: f64 = -15.0;
const SUBHARMONIC_DB: f64 = -32.0;
/// An overtone singer puts this much of the power into one harmonic, and this little into those
/// beside it.
const WHISTLE_DB: f64 = -1.5;
const BESIDE_WHISTLE_DB: f64 = -25.0;
const MIN_WHISTLE_HARMONIC: usize = 5;
pub const MAX_WHISTLE_HARMONIC: usize = 16;
/// Tones above this level between the harmonics may be those of a lower fundamental.
const FAINT_TONES_DB: f64 = -60.0;
/// A fundamental is real if so many of its first harmonics are present.
const FIRST_HARMONICS: usize = 5;

/// The harmonic that is the real pitch, if the track has taken a multiple of the period.
pub fn true_harmonic(note: &Measures) -> Option<usize> {
    let holds_all = |spacing: &usize| {
        let others = note.harmonics_db.iter().zip(1..).filter(|(_, count)| count % spacing != 0);
        decibels(others.map(|(level, _)| 10_f64.powf(level / 10.0)).sum()) < MAX_RESIDUAL_DB
    };
    let lacks_first = note.harmonics_db[0] < SUBHARMONIC_DB && note.prominence_db(0) < PRESENT_DB;
    (2..=5).rev().find(holds_all).filter(|_| lacks_first)
}

/// The harmonic that has drawn the track to itself, if one may have.
pub fn whistle(note: &Measures) -> Option<usize> {
    let index = note.harmonics_db.iter().position(|&level| level > WHISTLE_DB)?;
    (note.other_tones_db > FAINT_TONES_DB).then_some(index + 1)
}

/// The harmonic that an overtone singer picks out, if it stands out further than a formant makes it.
pub fn overtone(note: &Measures) -> Option<usize> {
    let stands_out =
        |near: &[f64]| near[1] > WHISTLE_DB && near[0].max(near[2]) < BESIDE_WHISTLE_DB;
    Some(note.harmonics_db.windows(3).position(stands_out)? + 2)
        .filter(|&harmonic| harmonic >= MIN_WHISTLE_HARMONIC)
}

pub fn has_first_harmonics(note: &Measures) -> bool {
    let count = FIRST_HARMONICS.min(note.harmonics_db.len());
    (0..count).all(|index| note.prominence_db(index) > PRESENT_DB)
}

/// What can be told before a voice is fitted to the note.
pub fn check(note: &Measures) -> Result<(), NoMatch> {
    let chance_db = (note.inharmonic_db + CHANCE_PEAKS_DB).min(MAX_CHANCE_PEAKS_DB);
    if note.harmonics_db[1..].iter().all(|&level| level < MIN_OVERTONE_DB) {
        Err(NoMatch::NotAVoice)
    } else if note.inharmonic_db > MAX_INHARMONIC_DB
        || note.other_tones_db > MAX_OTHER_TONES_DB.max(chance_db)
        || has_holes(note)
    {
        Err(NoMatch::SeveralVoices)
    } else {
        Ok(())
    }
}

fn has_holes(note: &Measures) -> bool {
    let levels = &note.harmonics_db;
    let highest = |levels: &[f64]| levels.iter().take(2).copied().fold(f64::MIN, f64::max);
    let is_hole = |&index: &usize| {
        let sides =
            highest(&levels[index.saturating_sub(2)..index]).min(highest(&levels[index + 1..]));
        sides - levels[index] > HOLE_DB && note.prominence_db(index) < ABSENT_DB
    };
    let mut holes = (1..LAST_HOLE.min(levels.len() - 1)).filter(is_hole);
    holes.next().zip(holes.next_back()).is_some_and(|(first, last)| last - first > ZERO_HARMONICS)
}

/// The harmonic that a second voice sings, if one does. Formants can lift every nth harmonic too, so
/// the comb must also be in what the fitted voice, `sung`, leaves unexplained.
pub fn doubled_harmonic(note: &Measures, sung: &Measures) -> Option<usize> {
    let unexplained: Vec<_> =
        note.harmonics_db.iter().zip(&sung.harmonics_db).map(|(a, b)| a - b).collect();
    (2..=MAX_COMB_SPACING)
        .find(|&spacing| is_comb(&note.harmonics_db, spacing) && is_comb(&unexplained, spacing))
}

/// Whether a doubled second harmonic is the pitch of one voice, whose pulses come in pairs.
pub fn is_diplophonic(note: &Measures) -> bool {
    note.harmonics_db[0] - note.harmonics_db[1] < DIPLOPHONIA_DB
}

fn is_comb(levels_db: &[f64], spacing: usize) -> bool {
    let teeth = levels_db.windows(3).skip(spacing - 2).step_by(spacing);
    let heights = teeth.map(|near| near[1] - 0.5 * (near[0] + near[2]));
    let (count, height) = (heights.clone().count(), mean(heights.clone()));
    let variance = mean(heights.map(|own| (own - height).powi(2)));
    count >= MIN_TEETH && height - 2.0 * (variance / (count - 1) as f64).sqrt() > COMB_DB
}
