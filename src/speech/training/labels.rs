//! Move-label (the paper's section 7): each boundary moves by a frame if that frame is better
//! predicted from the other side, and then the trees are grown again.

use std::borrow::Cow;
use std::ops::Range;

use rayon::prelude::*;

use super::models::{self, Quality};
use super::{Score, Sentence};
use crate::speech::parameters::{PULSE, Parameters, TRACT};
use crate::speech::segment::STATES;
use crate::speech::voice::{TimedSegment, Voice};

/// A state's squared error of duration counts as much as this many of one parameter in one frame.
const DURATION_WEIGHT: f32 = 8.0;

/// A row of the paper's Table 2.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Trial {
    pub name: &'static str,
    pub passes: usize,
    pub score: Score,
}

struct Criterion {
    name: &'static str,
    parameters: &'static [Range<usize>],
    duration_weight: f32,
}

const CRITERIA: [Criterion; 4] = [
    Criterion { name: "LSP", parameters: &[TRACT], duration_weight: 0.0 },
    Criterion { name: "LF", parameters: &[PULSE], duration_weight: 0.0 },
    Criterion { name: "LSP+LF", parameters: &[TRACT, PULSE], duration_weight: 0.0 },
    Criterion { name: "LSP+LF+Dur", parameters: &[TRACT, PULSE], duration_weight: DURATION_WEIGHT },
];

/// Each criterion starts from the same labels, which `baseline` was grown on. The held-out labels
/// move too, by trees that never saw them.
pub fn compare(
    sentences: &mut [Sentence],
    baseline: &Voice,
    passes: usize,
    mut progress: impl FnMut(usize, usize),
) -> Vec<Trial> {
    let mut trials =
        vec![Trial { name: "Baseline", passes: 0, score: Score::of(baseline, sentences) }];
    let labels: Vec<Vec<TimedSegment>> =
        sentences.iter().map(|sentence| sentence.timed.clone()).collect();
    for (index, criterion) in CRITERIA.iter().enumerate().filter(|_| passes > 0) {
        for (sentence, labels) in sentences.iter_mut().zip(&labels) {
            sentence.timed.clone_from(labels);
        }
        let mut voice = Cow::Borrowed(baseline);
        for pass in 1..=passes {
            sentences.par_iter_mut().for_each(|one| criterion.move_boundaries(&voice, one));
            voice = Cow::Owned(models::train(sentences, Quality::Trial));
            progress(index * passes + pass, CRITERIA.len() * passes);
        }
        trials.push(Trial { name: criterion.name, passes, score: Score::of(&voice, sentences) });
    }
    trials
}

impl Criterion {
    /// States are counted through the whole sentence here.
    fn move_boundaries(&self, voice: &Voice, sentence: &mut Sentence) {
        let segments = || sentence.timed.iter().map(|(segment, _)| segment);
        let predictions: Vec<Parameters> =
            sentence.states().map(|(segment, state, _)| voice.predict(segment, state)).collect();
        let durations: Vec<f32> =
            segments().flat_map(|it| voice.durations.scores(it, &voice.questions)).collect();

        let frame_error = |frame: usize, state: usize| -> f32 {
            let miss = |at: usize| sentence.parameters[frame][at] - predictions[state][at];
            let error = |at: usize| (miss(at) / voice.sound.scales[at].deviation).powi(2);
            self.parameters.iter().cloned().flatten().map(error).sum()
        };
        let duration_error = |state: usize, frames: u32| {
            let segment = &sentence.timed[state / STATES].0;
            let score = voice.durations.scale(segment, state % STATES).score(frames as f32);
            let weight = if segment.is_pause() { 0.0 } else { self.duration_weight };
            weight * (score - durations[state]).powi(2)
        };

        let mut frames: Vec<u32> = sentence.timed.iter().flat_map(|(_, frames)| *frames).collect();
        let mut start = 0;
        for left in 0..frames.len() - 1 {
            let boundary = start + frames[left] as usize;
            let resized = |state: usize, to: u32| {
                duration_error(state, frames[state]) - duration_error(state, to)
            };
            // Each hands a frame from one state to the other.
            let moves = [(boundary - 1, left, left + 1), (boundary, left + 1, left)].into_iter();
            let gains = moves.filter(|&(_, from, _)| frames[from] > 1).map(|(frame, from, to)| {
                let gain = frame_error(frame, from) - frame_error(frame, to)
                    + resized(from, frames[from] - 1)
                    + resized(to, frames[to] + 1);
                (gain, from, to)
            });
            let best = gains.filter(|it| it.0 > 0.0).max_by(|a, b| a.0.total_cmp(&b.0));
            if let Some((_, from, to)) = best {
                (frames[from], frames[to]) = (frames[from] - 1, frames[to] + 1);
            }
            start += frames[left] as usize;
        }
        for ((_, own), moved) in sentence.timed.iter_mut().zip(frames.as_chunks().0) {
            *own = *moved;
        }
    }
}
