//! A recording as training keeps it.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::analysis::{Fit, HOP, PitchAndPolarity, Quotients, Recording};
use crate::dsp::mix;
use crate::dsp::statistics::quantile;
use crate::speech::align::Alignment;
use crate::speech::parameters::{self, Parameters};
use crate::speech::segment::{self, Segment};
use crate::speech::voice::{TimedSegment, Voice, frame_count};
use crate::text::english::Word;

/// A pitch further than this from its sentence's median is taken for a mistake.
const MAX_OCTAVES: f64 = 0.8;
/// The pitch of a sentence that has none.
const UNVOICED_HZ: f64 = 100.0;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Sentence {
    /// Its place in the corpus.
    pub number: usize,
    pub(super) timed: Vec<TimedSegment>,
    pub(super) parameters: Vec<Parameters>,
    /// The logarithm of f0, interpolated linearly through unvoiced frames.
    pub(super) log_f0: Vec<[f32; 1]>,
    /// The same in every round, so it is made once.
    #[serde(skip)]
    pitch_and_polarity: Option<PitchAndPolarity>,
}

/// Every tenth sentence is kept out of training, to judge it by.
pub fn is_held_out(number: usize) -> bool {
    number % 10 == 9
}

impl Sentence {
    pub fn new(number: usize, words: &[Word], alignment: &Alignment) -> Self {
        let segments = segment::segments(words, &alignment.pauses);
        let timed = segments.into_iter().zip(alignment.frames.iter().copied()).collect();
        Self { number, timed, parameters: Vec::new(), log_f0: Vec::new(), pitch_and_polarity: None }
    }

    /// Each state's segment, its number in the phone, and its frames.
    pub(super) fn states(&self) -> impl Iterator<Item = (&Segment, usize, Range<usize>)> {
        let states = self.timed.iter().flat_map(|(segment, frames)| {
            frames.iter().enumerate().map(move |(state, &count)| (segment, state, count as usize))
        });
        states.scan(0, |end, (segment, state, count)| {
            *end += count;
            Some((segment, state, *end - count..*end))
        })
    }

    /// The same without the pauses.
    pub(super) fn spoken_states(&self) -> impl Iterator<Item = (&Segment, usize, Range<usize>)> {
        self.states().filter(|(segment, ..)| !segment.is_pause())
    }

    /// Fits the sentence's samples, starting from the pulses that `voice` predicts,
    /// if there is one.
    pub(super) fn fit(&mut self, mut samples: Vec<f32>, voice: Option<&Voice>) -> Vec<Fit> {
        let seeds = self.states().flat_map(|(segment, state, frames)| {
            let seed = voice.map(|voice| parameters::quotients(&voice.predict(segment, state)));
            std::iter::repeat_n(seed.unwrap_or(Quotients::MODAL), frames.len())
        });
        let (seeds, count) = (Vec::from_iter(seeds), frame_count(&self.timed));
        samples.resize((count - 1) * HOP, 0.0);
        let recording = Recording::with_pitch(samples, self.pitch_and_polarity.take());
        let fits = recording.fit_frames(0..count, |index| seeds[index]);
        self.pitch_and_polarity = Some(recording.into_pitch());
        self.keep(&fits);
        fits
    }

    fn keep(&mut self, fits: &[Fit]) {
        let frames = || fits.iter().map(|fit| &fit.frame);
        let pitches_hz = frames().filter(|frame| frame.has_pulse()).map(|frame| frame.f0_hz);
        let median_hz = quantile(pitches_hz, 0.5).unwrap_or(UNVOICED_HZ);
        let is_trusted = |hz: f64| (hz / median_hz).log2().abs() < MAX_OCTAVES;
        self.parameters = frames().map(|it| parameters::of(it, is_trusted(it.f0_hz))).collect();

        let trusted = frames().map(|frame| frame.f0_hz).enumerate().filter(|it| is_trusted(it.1));
        let known: Vec<(usize, f64)> = trusted.map(|(index, hz)| (index, hz.ln())).collect();
        let at = |index: usize| {
            let after = known.partition_point(|point| point.0 < index);
            match (after.checked_sub(1).map(|before| &known[before]), known.get(after)) {
                (Some(from), Some(to)) => {
                    mix(from.1, to.1, (index - from.0) as f64 / (to.0 - from.0) as f64)
                }
                (from, to) => from.or(to).map_or(median_hz.ln(), |point| point.1),
            }
        };
        self.log_f0 = (0..fits.len()).map(|index| [at(index) as f32]).collect();
    }
}
