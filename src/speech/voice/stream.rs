//! The model of some values that run from frame to frame.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::forest::Forest;
use super::trajectory::{Prediction, Trajectory};
use super::{Normalisation, TimedSegment, bounded, frame_count};
use crate::speech::segment::{ALL_STATES, Question, Segment};

/// With any scale in range, these give a precision that is neither zero nor infinite.
const VARIANCE_RANGE: RangeInclusive<f32> = 1e-6..=1e24;

/// Scales, leaves and variances each hold the `N` values, and then their changes to the next frame.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Stream<const N: usize> {
    pub scales: Vec<Normalisation>,
    /// For each state, of each phone or of all alike.
    #[serde(deserialize_with = "bounded::list::<ALL_STATES, _, _>")]
    pub states: Vec<StateModel>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct StateModel {
    pub forest: Forest,
    /// Of the frames about the forest's prediction, as z-scores.
    pub variances: Vec<f32>,
}

impl<const N: usize> Stream<N> {
    pub(super) fn predict(
        &self,
        segment: &Segment,
        state: usize,
        questions: &[Question],
    ) -> [Prediction; N] {
        let model = &self.states[segment.state(state) % self.states.len()];
        let mut scores = [[0.0; N]; 2];
        let scores = scores.as_flattened_mut();
        model.forest.predict(segment, questions, scores);
        std::array::from_fn(|index| {
            let both = [index, N + index];
            let [value, change] = both.map(|at| self.scales[at].value(scores[at]));
            let variances = both.map(|at| model.variances[at] * self.scales[at].deviation.powi(2));
            Prediction { value, change, precisions: variances.map(f32::recip) }
        })
    }

    /// The values in each frame.
    pub(super) fn path(
        &self,
        timed: Vec<TimedSegment>,
        questions: &[Question],
    ) -> impl ExactSizeIterator<Item = [f32; N]> {
        let count = frame_count(&timed);
        let mut path = Trajectory::new(timed.into_iter().flat_map(move |(segment, frames)| {
            frames.into_iter().enumerate().flat_map(move |(state, frames)| {
                std::iter::repeat_n(self.predict(&segment, state, questions), frames as usize)
            })
        }));
        (0..count).map(move |_| path.next().expect("a path has a step for each frame"))
    }

    pub(super) fn is_valid(&self, states: usize, questions: &[Question]) -> bool {
        let is_valid = |StateModel { forest, variances }: &StateModel| {
            variances.len() == 2 * N
                && variances.iter().all(|variance| VARIANCE_RANGE.contains(variance))
                && forest.is_valid(2 * N, questions)
        };
        (self.scales.len(), self.states.len()) == (2 * N, states)
            && self.scales.iter().all(Normalisation::is_in_range)
            && self.states.iter().all(is_valid)
    }
}
