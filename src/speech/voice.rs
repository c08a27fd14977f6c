//! A trained voice: from segments to their times, their pitch and their frames.

use serde::{Deserialize, Serialize};

use super::forest::Forest;
use super::parameters::{self, COUNT, Parameters, TRACT};
use super::phones::Phone;
use super::segment::{self, Question, STATES, Segment};
use super::text::Word;
use super::trajectory::{Expectation, likeliest};
use crate::analysis::Frame;

/// Frames in each state of a pause: at an end, within a sentence, and between two.
const END_PAUSE: [u32; STATES] = [8, 8, 8];
const SHORT_PAUSE: [u32; STATES] = [10, 14, 10];
const LONG_PAUSE: [u32; STATES] = [15, 50, 15];
const LONGEST_STATE: f32 = 200.0;
/// Means and smoothing both draw the LSPs towards their average, which muffles. This undoes some of it.
const CONTRAST: f32 = 1.15;

/// A segment, and the frames in each of its states.
pub type Timed = (Segment, [u32; STATES]);

/// The mean and the standard deviation of a value.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Scale {
    pub mean: f32,
    pub deviation: f32,
}

impl Scale {
    pub fn score(self, value: f32) -> f32 {
        (value - self.mean) / self.deviation
    }

    pub fn value(self, score: f32) -> f32 {
        self.mean + score * self.deviation
    }
}

/// The model of some values that run from frame to frame: the z-scores of each, and then of its change.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Stream {
    pub scales: Vec<Scale>,
    /// For each state, of each phone or of all alike.
    pub states: Vec<StateModel>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct StateModel {
    pub forest: Forest,
    /// Of the frames about the forest's prediction.
    pub variances: Vec<f32>,
}

impl Stream {
    pub fn state(&self, segment: &Segment, state: usize) -> &StateModel {
        &self.states[(segment.phone() * STATES + state) % self.states.len()]
    }

    /// The path of each value. `BOTH` is twice their number.
    fn paths<const BOTH: usize>(&self, timed: &[Timed], questions: &[Question]) -> Vec<Vec<f32>> {
        let mut states = Vec::new();
        let mut state_of_frame = Vec::new();
        for (segment, frames) in timed {
            for (state, &frames) in frames.iter().enumerate() {
                let model = self.state(segment, state);
                state_of_frame.extend(std::iter::repeat_n(states.len(), frames as usize));
                states.push((model.forest.predict::<BOTH>(segment, questions), &model.variances));
            }
        }
        let path = |index: usize| {
            let both = [index, index + BOTH / 2];
            likeliest(state_of_frame.iter().map(|&state| {
                let (scores, variances) = &states[state];
                let [value, change] = both.map(|index| self.scales[index].value(scores[index]));
                Expectation {
                    value,
                    change,
                    precisions: both.map(|index| {
                        (variances[index] * self.scales[index].deviation.powi(2)).recip()
                    }),
                }
            }))
        };
        (0..BOTH / 2).map(path).collect()
    }

    fn is_whole(&self, values: usize, states: usize) -> bool {
        let is_positive = |value: f32| value.is_normal() && value > 0.0;
        let fits = |state: &StateModel| {
            state.variances.len() == 2 * values && state.variances.iter().copied().all(is_positive)
        };
        (self.scales.len(), self.states.len()) == (2 * values, states)
            && self
                .scales
                .iter()
                .all(|scale| scale.mean.is_finite() && is_positive(scale.deviation))
            && self.states.iter().all(fits)
    }
}

/// The z-scores of the frames in each state of a phone.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Durations {
    /// For each state of each phone.
    pub scales: Vec<Scale>,
    pub forest: Forest,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Voice {
    pub(super) questions: Vec<Question>,
    /// For each phone, the one that is said for it: itself, unless the corpus lacked it.
    pub(super) stand_ins: Vec<u8>,
    pub(super) durations: Durations,
    /// The logarithm of f0.
    pub(super) pitch: Stream,
    pub(super) sound: Stream,
}

impl Voice {
    pub fn say(&self, words: &[Word]) -> Vec<Frame> {
        let timed = self.time(&segment::segments(words, &segment::written_pauses(words)));
        self.frames(&timed, &self.pitch_hz(&timed))
    }

    /// Whether its tables have the sizes and signs that the methods rely on.
    pub fn is_whole(&self) -> bool {
        self.pitch.is_whole(1, STATES)
            && self.sound.is_whole(COUNT, Phone::COUNT * STATES)
            && self.durations.scales.len() == Phone::COUNT * STATES
            && self.stand_ins.len() == Phone::COUNT
            && self.stand_ins.iter().all(|&phone| usize::from(phone) < Phone::COUNT)
    }

    /// Gives segments the times of speech.
    pub fn time(&self, segments: &[Segment]) -> Vec<Timed> {
        // What rounding takes from one state goes to the next.
        let mut owed = 0.0;
        let mut time = |index: usize, segment: Segment| match segment.is_pause() {
            true if index == 0 || index == segments.len() - 1 => END_PAUSE,
            true if segment.follows_a_sentence() => LONG_PAUSE,
            true => SHORT_PAUSE,
            false => {
                let scores: [f32; STATES] =
                    self.durations.forest.predict(&segment, &self.questions);
                std::array::from_fn(|state| {
                    let wanted = owed
                        + self.durations.scales[segment.phone() * STATES + state]
                            .value(scores[state])
                            .min(LONGEST_STATE);
                    let frames = wanted.round().max(1.0);
                    owed = (wanted - frames).max(-1.0);
                    frames as u32
                })
            }
        };
        let sayable =
            segments.iter().map(|segment| segment.with_phone(self.stand_ins[segment.phone()]));
        sayable.enumerate().map(|(index, segment)| (segment, time(index, segment))).collect()
    }

    /// The pitch of speech, in each frame.
    pub fn pitch_hz(&self, timed: &[Timed]) -> Vec<f64> {
        self.pitch.paths::<2>(timed, &self.questions)[0]
            .iter()
            .map(|&logarithm| f64::from(logarithm).exp().clamp(30.0, 2000.0))
            .collect()
    }

    /// The frames of timed segments, at a pitch for each frame.
    pub fn frames(&self, timed: &[Timed], pitch_hz: &[f64]) -> Vec<Frame> {
        let paths = self.sound.paths::<{ 2 * COUNT }>(timed, &self.questions);

        let frame = |(index, &f0_hz): (usize, &f64)| {
            let mut parameters: Parameters = std::array::from_fn(|value| paths[value][index]);
            for (line, scale) in parameters[TRACT].iter_mut().zip(&self.sound.scales) {
                *line = scale.mean + CONTRAST * (*line - scale.mean);
            }
            parameters::frame(&parameters, f0_hz)
        };
        pitch_hz.iter().enumerate().take(paths[0].len()).map(frame).collect()
    }
}
