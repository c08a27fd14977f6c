//! Forced alignment: which frames of a recording belong to which third of which phone.
//!
//! Hidden Markov models of the phones are learnt from the corpus itself, by Baum-Welch from a flat
//! start. They begin as a few broad classes under annealing (Ueda & Nakano 1998), and end as a
//! small mixture for each state. A stop's first two states are its closure, the third its release.

mod chain;
mod features;
mod gaussian;
mod lattice;
mod models;
mod rejection;
#[cfg(test)]
mod tests;

use rayon::prelude::*;

use super::segment::STATES;
use crate::text::english::Word;
use chain::Chain;
pub use features::Features;
use lattice::{Lattice, Paths, best_path};
use models::{Model, StateStats, Tying};
pub use rejection::Rejection;

/// Where the phones and pauses of a sentence lie.
#[derive(Debug, Clone, PartialEq)]
pub struct Alignment {
    /// Whether there is a pause before each word, and after the last.
    pub pauses: Vec<bool>,
    /// For each phone and each pause that is present, in order, the frames in each of its states.
    /// None is zero, and they sum to the count of frames.
    pub frames: Vec<[u32; STATES]>,
}

#[derive(Debug, Clone, Copy)]
enum Step {
    /// A round of Baum-Welch: the weight of the densities, then the tying and the most components
    /// of the models that it makes.
    Reestimate(f32, Tying, usize),
    /// Finds the recordings that do not say their text, which the rounds that follow leave out.
    RejectOutliers,
}

/// Frames overlap and their numbers are not independent, so the weight stays well below 1. Outliers
/// are rejected before the models have enough parameters to fit them.
const SCHEDULE: &[Step] = &[
    Step::Reestimate(0.03, Tying::Class, 1),
    Step::Reestimate(0.03, Tying::Class, 1),
    Step::Reestimate(0.05, Tying::Class, 1),
    Step::Reestimate(0.05, Tying::Phone, 1),
    Step::Reestimate(0.05, Tying::Phone, 1),
    Step::Reestimate(0.08, Tying::Phone, 1),
    Step::Reestimate(0.1, Tying::Phone, 1),
    Step::RejectOutliers,
    Step::Reestimate(0.1, Tying::State, 1),
    Step::Reestimate(0.2, Tying::State, 1),
    Step::RejectOutliers,
    Step::Reestimate(0.2, Tying::State, 2),
    Step::Reestimate(0.3, Tying::State, 2),
    Step::Reestimate(0.3, Tying::State, 4),
    Step::Reestimate(0.3, Tying::State, 4),
    Step::Reestimate(0.3, Tying::State, 4),
];

/// Sums are made in so many batches and then added in order, whatever the count of threads.
const BATCHES: usize = 32;

struct Sentence<'a> {
    features: &'a Features,
    chain: Chain,
    is_training: bool,
    rejection: Option<Rejection>,
}

/// Aligns all sentences, with models learnt from those that fit and whose index `is_training`.
/// `progress` is told the steps done and their total.
pub fn align(
    sentences: &[(&Features, &[Word])],
    is_training: impl Fn(usize) -> bool + Sync,
    mut progress: impl FnMut(usize, usize),
) -> Vec<Result<Alignment, Rejection>> {
    let prepare = |(index, &(features, words))| {
        let chain = Chain::of(words);
        let rejection = rejection::precheck(features, &chain);
        Sentence { features, chain, is_training: is_training(index), rejection }
    };
    let mut sentences: Vec<Sentence> = sentences.iter().enumerate().map(prepare).collect();
    let mut models =
        models::flat_start(training_sentences(&sentences).iter().map(|one| one.features));
    let steps = SCHEDULE.len() + 1;
    for (done, &step) in SCHEDULE.iter().enumerate() {
        progress(done, steps);
        match step {
            Step::Reestimate(weight, tying, components) => {
                let stats = accumulate(&training_sentences(&sentences), &models, weight);
                models = models::estimate(&stats, tying, components);
            }
            Step::RejectOutliers => rejection::reject_outliers(&mut sentences, &models),
        }
    }
    let finish = |Sentence { features, chain, rejection, .. }| match rejection {
        Some(rejection) => Err(rejection),
        None => Ok(chain.alignment(&best_path(&chain, &features.frames, &models))),
    };
    let alignments = sentences.into_par_iter().map(finish).collect();
    progress(steps, steps);
    alignments
}

fn training_sentences<'a>(sentences: &'a [Sentence]) -> Vec<&'a Sentence<'a>> {
    sentences
        .iter()
        .filter(|sentence| sentence.is_training && sentence.rejection.is_none())
        .collect()
}

/// The E-step of Baum-Welch: each state's statistics over the sentences, under the present models.
fn accumulate(sentences: &[&Sentence], models: &[Model], weight: f32) -> Vec<StateStats> {
    let empty: Vec<StateStats> =
        models.iter().map(|one| StateStats::empty(one.mixture.len())).collect();
    let accumulate_batch = |batch: &[&Sentence]| {
        let mut all_stats = empty.clone();
        for Sentence { features: Features { frames }, chain, .. } in batch {
            let lattice = Lattice::new(chain, frames, models, Paths::All(weight));
            lattice.trace(|time, node, probability, stayed| {
                let (node, frame) = (chain.nodes[node], &frames[time]);
                let stats = &mut all_stats[node.state];
                let component = models[node.state].likeliest_component(frame);
                stats.components[component].add(frame, probability);
                if node.repeats {
                    stats.chances += f64::from(probability);
                    stats.stays += f64::from(probability * stayed);
                }
            });
        }
        all_stats
    };
    let batches: Vec<_> =
        sentences.par_chunks(sentences.len() / BATCHES + 1).map(accumulate_batch).collect();
    batches.iter().fold(empty, |mut total, batch| {
        total.iter_mut().zip(batch).for_each(|(total, stats)| total.merge(stats));
        total
    })
}
