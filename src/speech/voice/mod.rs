//! A trained voice: from segments to their times, their pitch and their frames.
//!
//! The fields of these types, in their order, are the voice file.

mod bounded;
mod durations;
pub mod forest;
mod questions;
mod scale;
mod stream;
#[cfg(test)]
mod tests;
mod trajectory;

use serde::{Deserialize, Serialize};

pub use self::durations::Durations;
use self::questions::Rises;
pub use self::scale::Normalisation;
pub use self::stream::{StateModel, Stream};
use super::parameters::{self, COUNT, Parameters, TRACT};
use super::segment::{self, ALL_STATES, Question, STATES, Segment};
use super::top_octave::with_treble;
use crate::analysis::Frame;
use crate::text::english::{Arpabet, Word};

/// A factor on each LSP's distance from its mean. Means and smoothing both draw the LSPs towards
/// their average, which muffles. This undoes some.
const CONTRAST: f32 = 1.15;
const PITCH_RANGE_HZ: (f64, f64) = (30.0, 2000.0);

/// A segment, and the frames in each of its states.
pub type TimedSegment = (Segment, [u32; STATES]);

/// The frames in all states of some segments.
pub fn frame_count(timed: &[TimedSegment]) -> usize {
    timed.iter().flat_map(|(_, frames)| frames).map(|&frames| frames as usize).sum()
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Voice {
    #[serde(deserialize_with = "bounded::list::<{ forest::MAX_QUESTIONS }, _, _>")]
    pub(super) questions: Vec<Question>,
    /// For each phone, the one that is said for it: itself, unless the corpus lacked it.
    pub(super) substitutes: Vec<u8>,
    pub(super) durations: Durations,
    /// The logarithm of f0.
    pub(super) pitch: Stream<1>,
    pub(super) sound: Stream<COUNT>,
}

impl Voice {
    /// The frames of some words. They are made as they are taken.
    pub fn say<'a>(&'a self, words: &[Word]) -> impl ExactSizeIterator<Item = Frame> + use<'a> {
        let timed = self.time(&segment::segments(words, &segment::written_pauses(words)));
        let (rises, mean_hz) = (Rises::of(&timed), f64::from(self.pitch.scales[0].mean).exp());
        let pitch_hz = self.pitch_hz(timed.clone()).enumerate();
        self.frames(timed, pitch_hz.map(move |(frame, hz)| rises.apply(frame, hz, mean_hz)))
    }

    /// Whether its trees and tables have the forms, sizes and ranges that the other
    /// methods rely on.
    pub fn is_valid(&self) -> bool {
        self.pitch.is_valid(STATES, &self.questions)
            && self.sound.is_valid(ALL_STATES, &self.questions)
            && self.durations.is_valid(&self.questions)
            && self.substitutes.len() == Arpabet::COUNT
            && self.substitutes.iter().all(|&phone| usize::from(phone) < Arpabet::COUNT)
    }

    /// Gives segments the times of speech.
    pub(super) fn time(&self, segments: &[Segment]) -> Vec<TimedSegment> {
        let sayable = |segment: &Segment| segment.with_phone(self.substitutes[segment.phone()]);
        self.durations.time(segments.iter().map(sayable), &self.questions)
    }

    /// The pitch of speech, in each frame.
    pub(super) fn pitch_hz(&self, timed: Vec<TimedSegment>) -> impl ExactSizeIterator<Item = f64> {
        let hz = |[log_hz]: [f32; 1]| f64::from(log_hz).exp();
        let path = self.pitch.path(timed, &self.questions).map(hz);
        path.map(|hz| hz.clamp(PITCH_RANGE_HZ.0, PITCH_RANGE_HZ.1))
    }

    /// The frames of timed segments, at a pitch for each frame.
    pub(super) fn frames(
        &self,
        timed: Vec<TimedSegment>,
        pitch_hz: impl ExactSizeIterator<Item = f64>,
    ) -> impl ExactSizeIterator<Item = Frame> {
        self.sound.path(timed, &self.questions).zip(pitch_hz).map(|(mut parameters, f0_hz)| {
            for (line, scale) in parameters[TRACT].iter_mut().zip(&self.sound.scales) {
                *line = scale.mean + CONTRAST * (*line - scale.mean);
            }
            with_treble(parameters::frame(&parameters, f0_hz))
        })
    }

    /// The parameters that the trees give a state, before any smoothing.
    pub(super) fn predict(&self, segment: &Segment, state: usize) -> Parameters {
        self.sound.predict(segment, state, &self.questions).map(|expected| expected.value)
    }
}
