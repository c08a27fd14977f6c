//! How well a voice predicts the sentences that it was not trained on.

use serde::{Deserialize, Serialize};

use super::{Sentence, is_held_out};
use crate::analysis::unwarped_hz;
use crate::speech::parameters::{self, COUNT, Parameters, TRACT};
use crate::speech::segment::{STATES, Segment};
use crate::speech::voice::Voice;

/// Pauses are left out. With no sentence held out, every figure is NaN.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Score {
    /// The RMS error of the LSPs, in Hz.
    pub lsp_hz: f64,
    /// The RMS error of OQ, SQ and RQ together, in frames with a pulse.
    pub quotients: f64,
    /// The RMS error of the states' durations, as z-scores, and their correlation.
    pub duration: f64,
    pub duration_correlation: f64,
}

/// The parameters that the trees give a state.
pub fn prediction(voice: &Voice, segment: &Segment, state: usize) -> Parameters {
    let scores: Parameters =
        voice.sound.state(segment, state).forest.predict(segment, &voice.questions);
    std::array::from_fn::<_, COUNT, _>(|index| voice.sound.scales[index].value(scores[index]))
}

/// The same for each frame of a sentence.
pub fn predictions(voice: &Voice, sentence: &Sentence) -> Vec<Parameters> {
    sentence
        .states()
        .flat_map(|(segment, state, frames)| {
            std::iter::repeat_n(prediction(voice, segment, state), frames.len())
        })
        .collect()
}

impl Score {
    pub fn of(voice: &Voice, sentences: &[Sentence]) -> Self {
        let (mut lines, mut quotients, mut durations) = (Vec::new(), Vec::new(), Vec::new());
        for sentence in sentences.iter().filter(|sentence| is_held_out(sentence.number)) {
            for (segment, state, frames) in
                sentence.states().filter(|(segment, ..)| !segment.is_pause())
            {
                let scores: [f32; STATES] =
                    voice.durations.forest.predict(segment, &voice.questions);
                let scale = voice.durations.scales[segment.phone() * STATES + state];
                durations.push([scores[state], scale.score(frames.len() as f32)].map(f64::from));
                let predicted = prediction(voice, segment, state);
                for found in &sentence.parameters[frames] {
                    lines.extend(TRACT.map(|line| {
                        [predicted[line], found[line]].map(|hz| unwarped_hz(hz.into()))
                    }));
                    if parameters::is_voiced(found) {
                        let [a, b] = [&predicted, found].map(parameters::quotients);
                        quotients.extend([
                            [a.open, b.open],
                            [a.speed, b.speed],
                            [a.returning, b.returning],
                        ]);
                    }
                }
            }
        }
        Self {
            lsp_hz: rms_error(&lines),
            quotients: rms_error(&quotients),
            duration: rms_error(&durations),
            duration_correlation: correlation(&durations),
        }
    }
}

fn mean(pairs: &[[f64; 2]], value: impl Fn(f64, f64) -> f64) -> f64 {
    pairs.iter().map(|&[a, b]| value(a, b)).sum::<f64>() / pairs.len() as f64
}

fn rms_error(pairs: &[[f64; 2]]) -> f64 {
    mean(pairs, |a, b| (a - b).powi(2)).sqrt()
}

fn correlation(pairs: &[[f64; 2]]) -> f64 {
    let (x, y) = (mean(pairs, |a, _| a), mean(pairs, |_, b| b));
    mean(pairs, |a, b| (a - x) * (b - y))
        / (mean(pairs, |a, _| (a - x).powi(2)) * mean(pairs, |_, b| (b - y).powi(2))).sqrt()
}
