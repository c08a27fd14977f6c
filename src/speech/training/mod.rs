//! Training a voice: rounds of fitting pulses and growing trees, and then moving the labels.

mod growth;
mod labels;
mod models;
mod score;
mod sentence;

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

pub use self::labels::Trial;
use self::models::Quality;
pub use self::score::Score;
pub use self::sentence::{Sentence, is_held_out};
use super::Voice;
use crate::text::english::Arpabet;

/// How one round of fitting went, as in the paper's Table 1. The fit is that of
/// frames with a pulse.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Round {
    /// The RMS error, as a share of the glottal estimate's RMS.
    pub fit_error: f64,
    /// The mean correlation.
    pub fit_correlation: f64,
    pub score: Score,
}

/// All that training has found so far. It can be stored between rounds.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Training {
    pub sentences: Vec<Sentence>,
    pub rounds: Vec<Round>,
    /// The trees that the last round was scored by, kept for the step after it.
    #[serde(skip)]
    trial: Option<Voice>,
}

impl Training {
    pub fn new(sentences: Vec<Sentence>) -> Self {
        Self { sentences, rounds: Vec::new(), trial: None }
    }

    /// Fits every recording, from the second round on with the trees' predictions as seeds.
    ///
    /// `load` gives a sentence's samples by its number, and `progress` is told how many are done.
    pub fn fit<E: Send>(
        &mut self,
        load: impl Fn(usize) -> Result<Vec<f32>, E> + Sync,
        progress: impl Fn(usize) + Sync,
    ) -> Result<(), E> {
        let voice = (!self.rounds.is_empty()).then(|| self.take_trial());
        let done = AtomicUsize::new(0);
        let fit = |sentence: &mut Sentence| {
            let fits = sentence.fit(load(sentence.number)?, voice.as_ref());
            progress(done.fetch_add(1, Ordering::Relaxed) + 1);
            let voiced = fits.iter().filter(|fit| fit.frame.has_pulse());
            Ok(voiced.map(|fit| fit.correlation).fold([0.0; 3], |[count, sum, error], r| {
                [count + 1.0, sum + r, error + 1.0 - r.max(0.0).powi(2)]
            }))
        };
        let sums = self.sentences.par_iter_mut().map(fit).collect::<Result<Vec<[f64; 3]>, E>>()?;
        let [count, sum, error] =
            std::array::from_fn(|index| sums.iter().map(|sums| sums[index]).sum::<f64>());
        let trial = self.trial.insert(models::train(&self.sentences, Quality::Trial));
        self.rounds.push(Round {
            fit_error: (error / count).sqrt(),
            fit_correlation: sum / count,
            score: Score::of(trial, &self.sentences),
        });
        Ok(())
    }

    /// Tries each way of moving the labels, and keeps those of the last, which also counts
    /// duration.
    pub fn move_labels(&mut self, passes: usize, progress: impl FnMut(usize, usize)) -> Vec<Trial> {
        let baseline = self.take_trial();
        labels::compare(&mut self.sentences, &baseline, passes, progress)
    }

    /// The finished voice, and its score.
    pub fn voice(&self) -> (Voice, Score) {
        let voice = models::train(&self.sentences, Quality::Final);
        let score = Score::of(&voice, &self.sentences);
        (voice, score)
    }

    /// The phones that no training sentence has.
    pub fn missing_phones(&self) -> Vec<&'static str> {
        let present = models::present_phones(&self.sentences);
        Arpabet::all().filter(|phone| !present[phone.index()]).map(Arpabet::name).collect()
    }

    /// Single trees for the sentences as they are, which are about to change.
    fn take_trial(&mut self) -> Voice {
        self.trial.take().unwrap_or_else(|| models::train(&self.sentences, Quality::Trial))
    }
}
