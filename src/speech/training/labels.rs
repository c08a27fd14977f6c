//! Move-label (the paper's section 7): each boundary moves by a frame if that
//! frame is better predicted from the other side, and then the trees are grown again.

use std::ops::Range;

use rayon::prelude::*;

use super::Sentence;
use super::models::{self, Effort};
use super::score::{self, Score};
use crate::speech::parameters::{PULSE, Parameters, TRACT};
use crate::speech::segment::STATES;
use crate::speech::voice::{Timed, Voice};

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

/// Each criterion starts from the same labels. The held-out labels move too, by trees that never saw them.
pub fn compare(
    sentences: &mut [Sentence],
    passes: usize,
    mut progress: impl FnMut(usize, usize),
) -> Vec<Trial> {
    let baseline = models::train(sentences, Effort::Trial);
    let mut trials =
        vec![Trial { name: "Baseline", passes: 0, score: Score::of(&baseline, sentences) }];
    let labels: Vec<Vec<Timed>> = sentences.iter().map(|sentence| sentence.timed.clone()).collect();
    for (index, criterion) in CRITERIA.iter().enumerate().filter(|_| passes > 0) {
        sentences
            .iter_mut()
            .zip(&labels)
            .for_each(|(sentence, labels)| sentence.timed.clone_from(labels));
        let mut voice = baseline.clone();
        for pass in 1..=passes {
            sentences
                .par_iter_mut()
                .for_each(|sentence| criterion.move_boundaries(&voice, sentence));
            voice = models::train(sentences, Effort::Trial);
            progress(index * passes + pass, CRITERIA.len() * passes);
        }
        trials.push(Trial { name: criterion.name, passes, score: Score::of(&voice, sentences) });
    }
    trials
}

impl Criterion {
    fn move_boundaries(&self, voice: &Voice, sentence: &mut Sentence) {
        let predictions: Vec<Parameters> = sentence
            .states()
            .map(|(segment, state, _)| score::prediction(voice, segment, state))
            .collect();
        let durations: Vec<[f32; STATES]> = sentence
            .timed
            .iter()
            .map(|(segment, _)| voice.durations.forest.predict(segment, &voice.questions))
            .collect();
        let mut frames: Vec<u32> = sentence.timed.iter().flat_map(|(_, frames)| *frames).collect();

        let frame_error = |frame: usize, state: usize| -> f32 {
            let error = |index: usize| {
                (sentence.parameters[frame][index] - predictions[state][index])
                    / voice.sound.scales[index].deviation
            };
            self.parameters.iter().cloned().flatten().map(|index| error(index).powi(2)).sum()
        };
        let duration_error = |state: usize, frames: u32| {
            let segment = sentence.timed[state / STATES].0;
            let score = voice.durations.scales[segment.phone() * STATES + state % STATES]
                .score(frames as f32);
            if segment.is_pause() {
                0.0
            } else {
                self.duration_weight * (score - durations[state / STATES][state % STATES]).powi(2)
            }
        };
        let mut start = 0;
        for left in 0..frames.len() - 1 {
            let boundary = start + frames[left] as usize;
            // What it gains to hand a frame from one state to the other.
            let gain = |frame: usize, from: usize, to: usize| {
                let change = |state: usize, by: i32| {
                    duration_error(state, frames[state])
                        - duration_error(state, frames[state].saturating_add_signed(by))
                };
                (
                    frame_error(frame, from) - frame_error(frame, to)
                        + change(from, -1)
                        + change(to, 1),
                    from,
                    to,
                )
            };
            let moves =
                [gain(boundary - 1, left, left + 1), gain(boundary, left + 1, left)].into_iter();
            if let Some((_, from, to)) = moves
                .filter(|&(gain, from, _)| gain > 0.0 && frames[from] > 1)
                .max_by(|a, b| a.0.total_cmp(&b.0))
            {
                (frames[from], frames[to]) = (frames[from] - 1, frames[to] + 1);
            }
            start += frames[left] as usize;
        }
        sentence
            .timed
            .iter_mut()
            .zip(frames.as_chunks().0)
            .for_each(|((_, own), moved)| *own = *moved);
    }
}
