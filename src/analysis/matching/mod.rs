//! From a few seconds of singing to a patch that sings like it.
//!
//! The best steady note is measured, and the engine's pulse and tract are fitted to its harmonics.
//! Then the engine sings the patch, that sound is measured in the same way, and the difference
//! corrects the next fit. So whatever biases a measurement biases both sides, and cancels.

mod cycles;
mod measures;
mod note;
mod patch;
mod size;
mod solo;
mod spectrum_fit;
mod treble_fit;

use std::ops::{ControlFlow, Range};
use std::rc::Rc;

pub(super) use self::measures::Measures;
use self::note::Note;
use self::spectrum_fit::SpectrumFit;
use super::pitch;
use crate::dsp::resample::resample;
use crate::dsp::statistics::{mean, quantile};
use crate::engine::{Param, Patch};

/// The rate of the samples that are matched. It holds the treble that is fitted.
pub const RATE_HZ: u32 = 28_000;
/// Notes are measured at this rate, at which a cubic interpolates well.
const FINE_RATE_HZ: u32 = 48_000;
/// How much of a recording is searched for a note.
const MAX_SEARCH_S: f64 = 300.0;
/// A peak below this, −90 dB, is the last bit of a 16-bit file.
const SILENCE: f32 = 3.2e-5;
/// How often the engine sings the patch to correct it.
const ROUNDS: usize = 6;
/// By this round the noise and the air have settled, which may favour other formants.
const SECOND_SEARCH_ROUND: usize = 2;
/// The upper tract is searched for once the pulse and the formants are near.
const TREBLE_SEARCH_ROUND: usize = 3;
/// Finding the note and the first search take about as long as this many rounds each.
const SETUP_ROUNDS: usize = 2;
/// Limits on the RMS error of the harmonics. Past the first the user is warned, and past the second
/// the sound is refused as not a voice.
const WARNING_ERROR_DB: f64 = 4.0;
const MAX_ERROR_DB: f64 = 10.0;

/// A patch, and the note that it was made from.
#[derive(Debug, Clone)]
pub struct Match {
    pub patch: Patch,
    /// Where the note lies in the recording.
    pub note_s: Range<f64>,
    /// The RMS difference between the harmonics of the patch and of the note, level aside.
    pub error_db: f64,
    lacks_bass: bool,
}

impl Match {
    /// What to tell the user, if the match is loose.
    pub fn warning(&self) -> Option<&'static str> {
        let lacks_bass = self.lacks_bass.then_some(
            "the recording lacks its lowest harmonics, as a telephone's does, so Rd is a guess",
        );
        lacks_bass.or((self.error_db > WARNING_ERROR_DB).then_some(
            "the match is loose: the note may be nasal, change its vowel, or have a room or other \
             sounds in it",
        ))
    }
}

/// Why there is no match.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum NoMatch {
    #[error("no single voice was found: it is silent")]
    Silence,
    #[error("no single voice was found: no pitch is held for {} s", note::MIN_NOTE_S)]
    NoNote,
    #[error("no single voice was found: it sounds like a chord, or a voice in loud noise")]
    SeveralVoices,
    #[error("no single voice was found: its spectrum is not that of a voice")]
    NotAVoice,
    #[error("the match was cancelled")]
    Cancelled,
}

/// Matches the best steady note within `span_s` of samples at [`RATE_HZ`]. `progress` is told the
/// share that is done, and can cancel the work.
pub fn match_voice(
    samples: &[f32],
    span_s: Range<f64>,
    mut progress: impl FnMut(f32) -> ControlFlow<()>,
) -> Result<Match, NoMatch> {
    let mut report_progress = |stage: usize| {
        progress(stage as f32 / (2 * SETUP_ROUNDS + ROUNDS) as f32)
            .continue_value()
            .ok_or(NoMatch::Cancelled)
    };
    report_progress(1)?;
    let index = |seconds: f64| ((seconds * f64::from(RATE_HZ)) as usize).min(samples.len());
    let end_s = span_s.end.min(span_s.start + MAX_SEARCH_S).max(span_s.start);
    let mut take = best_take(&samples[index(span_s.start)..index(end_s)])?;
    report_progress(SETUP_ROUNDS)?;

    let (mut patch, mut sung) = take.fit(|round| report_progress(2 * SETUP_ROUNDS + round))?;
    match solo::doubled_harmonic(&take.measures, &sung) {
        Some(2) if solo::is_diplophonic(&take.measures) => {
            take = take.raised(2.0);
            (patch, sung) = take.fit(|_| report_progress(2 * SETUP_ROUNDS + ROUNDS - 1))?;
        }
        Some(_) => return Err(NoMatch::SeveralVoices),
        None => {}
    }
    let error_db = sung.distance_db(&take.measures);
    if error_db > MAX_ERROR_DB {
        return Err(NoMatch::NotAVoice);
    }
    patch::add_life(&mut patch, &take.sound);
    let Range { start, end } = take.note.span_s();
    let (note_s, lacks_bass) =
        (span_s.start + start..span_s.start + end, take.measures.cut_harmonics > 0);
    Ok(Match { patch, note_s, error_db, lacks_bass })
}

/// The best note that one voice sings alone, or else what is wrong with the best of all.
fn best_take(samples: &[f32]) -> Result<Take, NoMatch> {
    // A DC offset repeats at every lag, and would pass for a pitch.
    let offset = mean(samples.iter().map(|&sample| f64::from(sample))) as f32;
    let samples: Vec<f32> = samples.iter().map(|sample| sample - offset).collect();
    if samples.iter().all(|sample| sample.abs() < SILENCE) {
        return Err(NoMatch::Silence);
    }
    let mut first_error = None;
    for take in takes(&samples) {
        match solo::check(&take.measures) {
            Ok(()) => return Ok(take),
            Err(error) => first_error = first_error.or(Some(error)),
        }
    }
    Err(first_error.unwrap_or(NoMatch::NoNote))
}

/// The steady notes of samples at [`RATE_HZ`], best first.
fn takes(samples: &[f32]) -> impl Iterator<Item = Take> {
    note::find(&resample(samples, RATE_HZ, super::RATE as u32)).into_iter().map(|note| {
        let Range { start, end } = note.span_s();
        let [start, end] = [start, end].map(|s| (s * f64::from(RATE_HZ)) as usize);
        let fine = resample(&samples[start..end.min(samples.len())], RATE_HZ, FINE_RATE_HZ);
        Take::new(fine.into(), note).at_fundamental()
    })
}

/// The measures of each of those notes, and its level in dB.
pub(super) fn measure_notes(samples: &[f32]) -> impl Iterator<Item = (Measures, f64)> {
    let power = |sound: &[f32]| mean(sound.iter().map(|&sample| f64::from(sample).powi(2)));
    takes(samples).map(move |take| (take.measures, decibels(power(&take.sound))))
}

/// A note of the recording, as it is measured at one guess of its pitch.
struct Take {
    /// At [`FINE_RATE_HZ`].
    sound: Rc<[f32]>,
    note: Note,
    measures: Measures,
}

impl Take {
    fn new(sound: Rc<[f32]>, note: Note) -> Self {
        Self { measures: Measures::new(&sound, &note), sound, note }
    }

    fn raised(&self, factor: f64) -> Self {
        let mut note = self.note.clone();
        note.raise(factor);
        Self::new(self.sound.clone(), note)
    }

    /// Corrects a track that has followed a strong harmonic, or a multiple of the period.
    fn at_fundamental(self) -> Self {
        let under_whistle = solo::whistle(&self.measures).and_then(|harmonic| {
            let lower = (harmonic + 1..=solo::MAX_WHISTLE_HARMONIC).rev();
            let factors = lower.map(|count| harmonic as f64 / count as f64);
            let takes = factors.filter(|factor| factor * self.measures.f0_hz >= pitch::MIN_HZ);
            takes
                .map(|factor| self.raised(factor))
                .find(|it| solo::has_first_harmonics(&it.measures))
        });
        let raised = || Some(self.raised(solo::true_harmonic(&self.measures)? as f64));
        under_whistle.or_else(raised).unwrap_or(self)
    }

    /// A patch that sings like it, and the measures of that singing. `begin` is told of each round.
    fn fit(
        &self,
        mut begin: impl FnMut(usize) -> Result<(), NoMatch>,
    ) -> Result<(Patch, Measures), NoMatch> {
        let mut patch = patch::for_note(&self.note, solo::overtone(&self.measures));
        patch.set(Param::VoiceSize, size::find(&self.measures, &patch));
        treble_fit::flatten(&mut patch);
        let mut fit = SpectrumFit::new(&self.measures);
        fit.search(&mut patch);
        for round in 0..ROUNDS {
            begin(round)?;
            let sung = patch::sing(&patch);
            fit.correct(&sung.harmonics_db, &patch);
            treble_fit::fit(&mut patch, &sung, &self.measures, round == TREBLE_SEARCH_ROUND);
            if round + 1 == TREBLE_SEARCH_ROUND && treble_fit::has_relief(&sung, &self.measures) {
                patch.set(Param::UpperTract, 100.0);
            }
            patch::correct_noise(&mut patch, &sung, &self.measures);
            if round == SECOND_SEARCH_ROUND {
                fit.search(&mut patch)
            } else {
                fit.refine(&mut patch)
            }
        }
        // A change of the formants moves the treble, and one of the upper tract moves them a little.
        let fit_treble = |patch: &mut Patch, searches| {
            let sung = patch::sing(patch);
            treble_fit::fit(patch, &sung, &self.measures, searches);
        };
        fit_treble(&mut patch, true);
        fit.correct(&patch::sing(&patch).harmonics_db, &patch);
        fit.refine(&mut patch);
        fit_treble(&mut patch, true);
        fit_treble(&mut patch, false);
        patch::round(&mut patch);
        let sung = patch::sing(&patch);
        Ok((patch, sung))
    }
}

/// The median, or 0 of no values.
pub(super) fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    quantile(values, 0.5).unwrap_or(0.0)
}

pub(super) fn decibels(power: f64) -> f64 {
    10.0 * power.max(1e-30).log10()
}
