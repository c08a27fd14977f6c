//! Training a voice: rounds of fitting pulses and growing trees, and then moving the labels.

mod labels;
mod models;
mod score;

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

pub use self::labels::Trial;
use self::models::Effort;
pub use self::score::Score;
use super::align::Alignment;
use super::parameters::{self, Parameters};
use super::segment::{self, Segment};
use super::text::Word;
use super::voice::{Timed, Voice};
use crate::analysis::{Fit, Quotients, Recording};

/// A pitch further than this from its sentence's median, in octaves, is taken for a mistake.
const MOST_OCTAVES: f64 = 0.8;

/// A recording as training keeps it.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Sentence {
    /// Its place in the corpus.
    pub number: usize,
    timed: Vec<Timed>,
    parameters: Vec<Parameters>,
    /// Drawn straight through the frames that have none.
    log_f0: Vec<[f32; 1]>,
}

/// Every tenth sentence is kept out of training, to judge it by.
pub fn is_held_out(number: usize) -> bool {
    number % 10 == 9
}

impl Sentence {
    pub fn new(number: usize, words: &[Word], alignment: &Alignment) -> Self {
        let timed = segment::segments(words, &alignment.pauses)
            .into_iter()
            .zip(alignment.frames.iter().copied())
            .collect();
        Self { number, timed, parameters: Vec::new(), log_f0: Vec::new() }
    }

    fn frame_count(&self) -> usize {
        self.timed.iter().flat_map(|(_, frames)| frames).sum::<u32>() as usize
    }

    /// Each state's segment, its number in the phone, and its frames.
    fn states(&self) -> impl Iterator<Item = (&Segment, usize, std::ops::Range<usize>)> {
        let states = self.timed.iter().flat_map(|(segment, frames)| {
            frames.iter().enumerate().map(move |(state, &count)| (segment, state, count))
        });
        states.scan(0, |end, (segment, state, count)| {
            *end += count as usize;
            Some((segment, state, *end - count as usize..*end))
        })
    }

    fn take(&mut self, fits: &[Fit]) {
        let mut pitches: Vec<f64> =
            fits.iter().map(|fit| fit.frame.f0_hz).filter(|&hz| hz > 0.0).collect();
        pitches.sort_by(f64::total_cmp);
        let median = pitches.get(pitches.len() / 2).copied().unwrap_or(100.0);
        let is_trusted = |fit: &Fit| (fit.frame.f0_hz / median).log2().abs() < MOST_OCTAVES;
        self.parameters =
            fits.iter().map(|fit| parameters::of(&fit.frame, is_trusted(fit))).collect();

        let known: Vec<(usize, f64)> = fits
            .iter()
            .enumerate()
            .filter(|(_, fit)| is_trusted(fit))
            .map(|(i, fit)| (i, fit.frame.f0_hz.ln()))
            .collect();
        let at = |index: usize| {
            let after = known.partition_point(|point| point.0 < index);
            match (after.checked_sub(1).map(|before| known[before]), known.get(after)) {
                (Some(from), Some(to)) => {
                    from.1 + (to.1 - from.1) * (index - from.0) as f64 / (to.0 - from.0) as f64
                }
                (from, to) => from.or(to.copied()).map_or(median.ln(), |point| point.1),
            }
        };
        self.log_f0 = (0..fits.len()).map(|index| [at(index) as f32]).collect();
    }
}

/// How one round of fitting went, as in the paper's Table 1.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Round {
    /// Over all frames with a pulse: the RMS error, as a share of the glottal estimate's RMS, and the mean correlation.
    pub fit_error: f64,
    pub fit_correlation: f64,
    pub score: Score,
}

/// All that training has found so far. It can be stored between rounds.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Training {
    pub sentences: Vec<Sentence>,
    pub rounds: Vec<Round>,
}

impl Training {
    /// Fits every recording, from the second round on with the trees' predictions as seeds.
    ///
    /// `load` gives a sentence's samples by its number, and `progress` hears how many are done.
    pub fn fit<E: Send>(
        &mut self,
        load: impl Fn(usize) -> Result<Vec<f32>, E> + Sync,
        progress: impl Fn(usize) + Sync,
    ) -> Result<(), E> {
        let voice =
            (!self.rounds.is_empty()).then(|| models::train(&self.sentences, Effort::Trial));
        let done = AtomicUsize::new(0);
        let fit = |sentence: &mut Sentence| {
            let seeds: Vec<Quotients> = match &voice {
                Some(voice) => {
                    score::predictions(voice, sentence).iter().map(parameters::quotients).collect()
                }
                None => vec![Quotients::MODAL; sentence.frame_count()],
            };
            let mut samples = load(sentence.number)?;
            samples.resize((seeds.len() - 1) * crate::analysis::HOP, 0.0);
            let fits = Recording::new(samples).fit_frames(0..seeds.len(), |index| seeds[index]);
            sentence.take(&fits);
            progress(done.fetch_add(1, Ordering::Relaxed) + 1);
            let correlations =
                fits.iter().filter(|fit| fit.frame.has_pulse()).map(|fit| fit.correlation);
            Ok(correlations.fold([0.0; 3], |[count, sum, error], r| {
                [count + 1.0, sum + r, error + 1.0 - r.max(0.0).powi(2)]
            }))
        };
        let sums = self.sentences.par_iter_mut().map(fit).collect::<Result<Vec<[f64; 3]>, E>>()?;
        let [count, sum, error] =
            std::array::from_fn(|index| sums.iter().map(|sums| sums[index]).sum::<f64>());
        let score = Score::of(&models::train(&self.sentences, Effort::Trial), &self.sentences);
        self.rounds.push(Round {
            fit_error: (error / count).sqrt(),
            fit_correlation: sum / count,
            score,
        });
        Ok(())
    }

    /// Tries each way of moving the labels, and keeps the labels of the last, which also heeds duration.
    pub fn move_labels(&mut self, passes: usize, progress: impl FnMut(usize, usize)) -> Vec<Trial> {
        labels::compare(&mut self.sentences, passes, progress)
    }

    /// The finished voice, and its score.
    pub fn voice(&self) -> (Voice, Score) {
        let voice = models::train(&self.sentences, Effort::Final);
        let score = Score::of(&voice, &self.sentences);
        (voice, score)
    }

    /// The phones that no training sentence has.
    pub fn missing_phones(&self) -> Vec<&'static str> {
        let present = models::present_phones(&self.sentences);
        super::phones::Phone::all()
            .filter(|phone| !present[phone.index()])
            .map(|phone| phone.name())
            .collect()
    }
}
