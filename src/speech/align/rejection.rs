//! Telling when a recording does not say its text.

use rayon::prelude::*;

use super::Sentence;
use super::chain::Chain;
use super::features::{Features, Frame, LEVEL_PER_DB};
use super::lattice::best_path;
use super::models::{Model, PAUSE};
use crate::dsp::statistics::nth_smallest;

/// The level of speech ranges further than this, even in a noisy room.
const MIN_RANGE_DB: f32 = 6.0;
/// A recording is refused if its [`mismatch`] is more than this many times the median. In CMU
/// ARCTIC good sentences stay below 2, and swapped or halved ones lie above 3.
const MAX_MISMATCH: f32 = 2.3;
/// The median counts as at least this, or a very even corpus would refuse harmless slips.
const MIN_MEDIAN_MISMATCH: f32 = 1.5;
/// No frame adds more, so that it takes a stretch of wrong sounds to refuse a recording.
const MAX_LOSS: f32 = 20.0;

/// Why a recording does not fit its text. Each message is worded to follow the name of the
/// recording.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum Rejection {
    /// There is nothing to align.
    #[error("has a text without words")]
    NoWords,
    /// There are not enough frames for the phones.
    #[error("is too short for its text")]
    TooShort,
    /// The level hardly changes.
    #[error("holds no speech, only silence or steady noise")]
    NoSpeech,
    /// The likelihood is far below that of the corpus.
    #[error("does not seem to say its text: it fits {times_worse:.1} times worse than is usual")]
    Unlikely {
        /// The log likelihood lost for each frame of speech, over the median of the corpus.
        times_worse: f32,
    },
}

/// The checks that need no trained models.
pub(super) fn precheck(features: &Features, chain: &Chain) -> Option<Rejection> {
    let (low, high) = features.level_range();
    match chain.min_frames() {
        0 => Some(Rejection::NoWords),
        min if features.frames.len() < min => Some(Rejection::TooShort),
        _ => (high - low < MIN_RANGE_DB * LEVEL_PER_DB).then_some(Rejection::NoSpeech),
    }
}

/// Rejects each sentence whose mismatch is far above the median of the training sentences, and
/// accepts the others again.
pub(super) fn reject_outliers(sentences: &mut [Sentence], models: &[Model]) {
    let measure = |Sentence { features, chain, .. }: &Sentence| {
        precheck(features, chain).is_none().then(|| mismatch(&features.frames, chain, models))
    };
    let mismatches: Vec<Option<f32>> = sentences.par_iter().map(measure).collect();
    let training = sentences.iter().zip(&mismatches).filter(|(sentence, _)| sentence.is_training);
    let usual: Vec<f64> = training.filter_map(|(_, mismatch)| mismatch.map(f64::from)).collect();
    // The lower median, which is that of a good sentence even if half of them are bad.
    let middle = usual.len().saturating_sub(1) / 2;
    let Some(median) = nth_smallest(usual, middle) else { return };
    let median = (median as f32).max(MIN_MEDIAN_MISMATCH);
    for (sentence, mismatch) in sentences.iter_mut().zip(mismatches) {
        if let Some(times_worse) = mismatch.map(|mismatch| mismatch / median) {
            sentence.rejection =
                (times_worse > MAX_MISMATCH).then_some(Rejection::Unlikely { times_worse });
        }
    }
}

/// How badly a recording fits its text: the log likelihood that is lost by following the text,
/// against taking the best state for every frame. An odd voice or room lowers both alike. It is
/// given for each frame of speech, so that long pauses do not thin it out.
fn mismatch(frames: &[Frame], chain: &Chain, models: &[Model]) -> f32 {
    let (mut loss, mut spoken) = (0.0, 0.0);
    for (frame, node) in frames.iter().zip(best_path(chain, frames, models)) {
        let state = chain.nodes[node].state;
        let best = models.iter().map(|model| model.log_density(frame)).fold(f32::MIN, f32::max);
        loss += MAX_LOSS.min(best - models[state].log_density(frame));
        spoken += f32::from(state != PAUSE);
    }
    loss / spoken
}
