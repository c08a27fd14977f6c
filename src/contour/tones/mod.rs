//! Mandarin tones through the qTA filter, after Wilhelms-Tricarico (2006).

mod articulation;
mod melody;
#[cfg(test)]
mod tests;

use super::{Contour, Point, Speech, Track};
use crate::pitch::{self, STEP_S};
use crate::text::mandarin::pinyin;
pub use crate::text::mandarin::pinyin::{Phrase, Tone, parse};

/// The silence at a punctuation mark, and at either end.
const PAUSE_STEPS: usize = 50;
const MARGIN_STEPS: usize = 4;
/// A neutral syllable's length, as a share of a full one's.
const NEUTRAL_LENGTH: f64 = 0.6;

/// How a text is spoken.
#[derive(Debug, Clone, Copy)]
pub struct SpeakingStyle {
    /// The glottis on a vowel in the first tone.
    pub voice: Point,
    pub syllable_s: f64,
}

/// One step of the filter.
#[derive(Debug, Clone, Copy)]
pub struct Step {
    pub seconds: f64,
    pub point: Point,
    /// Like the pitch, it is 0 in a pause.
    pub target_hz: f64,
    /// The syllable, counted from 1 through the whole text, and its tone.
    pub syllable: Option<(usize, Tone)>,
}

/// A text, ready to be sung.
pub struct Utterance {
    pub steps: Vec<Step>,
    pub contour: Contour,
}

impl Utterance {
    pub fn new(phrases: &[Phrase], style: SpeakingStyle) -> Self {
        let SpeakingStyle { voice, syllable_s } = style;
        let hz = |semitones| pitch::to_hz(pitch::from_hz(voice.f0_hz) + semitones);
        let (mut steps, mut mouth, mut initials, mut spoken) =
            (Vec::new(), Vec::new(), Vec::new(), 0);
        for phrase in phrases {
            pause(&mut steps, if spoken == 0 { MARGIN_STEPS } else { PAUSE_STEPS }, voice);
            let lengths: Vec<usize> = (phrase.iter().map(|syllable| syllable.tone))
                .map(|tone| if tone == Tone::Neutral { NEUTRAL_LENGTH } else { 1.0 })
                .map(|share| (share * syllable_s / STEP_S).round() as usize)
                .collect();
            let path =
                articulation::phrase(phrase, &lengths, steps.len() as f64 * STEP_S, &mut initials);
            for melody::Step { syllable, target, pitch } in melody::phrase(phrase, &lengths) {
                let seconds = steps.len() as f64 * STEP_S;
                let ee = voice.ee * path.at(seconds).voicing;
                steps.push(Step {
                    seconds,
                    point: Point { f0_hz: hz(pitch), ee, ..voice },
                    target_hz: hz(target),
                    syllable: Some((spoken + syllable + 1, phrase[syllable].tone)),
                });
            }
            mouth.extend(path.0.iter().map(|(seconds, sound)| (*seconds, sound.mouth)));
            spoken += phrase.len();
        }
        pause(&mut steps, MARGIN_STEPS, voice);
        let glottis = Track(steps.iter().map(|step| (step.seconds, step.point)).collect());
        Self {
            steps,
            contour: Contour { glottis, speech: Some(Speech { vowels: Track(mouth), initials }) },
        }
    }
}

fn pause(steps: &mut Vec<Step>, length: usize, voice: Point) {
    let point = Point { f0_hz: 0.0, ee: 0.0, ..voice };
    let step =
        |index| Step { seconds: index as f64 * STEP_S, point, target_hz: 0.0, syllable: None };
    steps.extend((steps.len()..steps.len() + length).map(step));
}
