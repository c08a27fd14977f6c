//! How long each state of a phone lasts.

use serde::{Deserialize, Serialize};

use super::forest::Forest;
use super::{Normalisation, TimedSegment};
use crate::speech::segment::{ALL_STATES, Question, STATES, Segment};

/// Frames in each state of a pause: at an end, within a sentence, and between two.
const END_PAUSE: [u32; STATES] = [8, 8, 8];
const SHORT_PAUSE: [u32; STATES] = [10, 14, 10];
const LONG_PAUSE: [u32; STATES] = [15, 50, 15];
const MAX_STATE_FRAMES: f32 = 200.0;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Durations {
    /// Of the frames in each state of each phone.
    pub scales: Vec<Normalisation>,
    /// It gives a z-score for each state of a phone.
    pub forest: Forest,
}

impl Durations {
    pub fn scale(&self, segment: &Segment, state: usize) -> Normalisation {
        self.scales[segment.state(state)]
    }

    pub fn scores(&self, segment: &Segment, questions: &[Question]) -> [f32; STATES] {
        let mut scores = [0.0; STATES];
        self.forest.predict(segment, questions, &mut scores);
        scores
    }

    pub(super) fn time(
        &self,
        segments: impl ExactSizeIterator<Item = Segment>,
        questions: &[Question],
    ) -> Vec<TimedSegment> {
        let count = segments.len();
        // The rounding error of each state is carried into the next.
        let mut rounding_error = 0.0;
        let mut frames = |index: usize, segment: &Segment| match segment.is_pause() {
            true if index == 0 || index + 1 == count => END_PAUSE,
            true if segment.follows_a_sentence() => LONG_PAUSE,
            true => SHORT_PAUSE,
            false => {
                let scores = self.scores(segment, questions);
                std::array::from_fn(|state| {
                    let own = self.scale(segment, state).value(scores[state]);
                    let wanted = rounding_error + own.min(MAX_STATE_FRAMES);
                    let frames = wanted.round().max(1.0);
                    rounding_error = (wanted - frames).max(-1.0);
                    frames as u32
                })
            }
        };
        segments.enumerate().map(|(index, segment)| (segment, frames(index, &segment))).collect()
    }

    pub(super) fn is_valid(&self, questions: &[Question]) -> bool {
        self.scales.len() == ALL_STATES
            && self.scales.iter().all(Normalisation::is_in_range)
            && self.forest.is_valid(STATES, questions)
    }
}
