//! Growing a voice's forests from the training sentences.

use rayon::prelude::*;

use super::{Sentence, is_held_out};
use crate::speech::forest::{Example, Forest, Growth};
use crate::speech::parameters::{COUNT, LEVEL, TRACT, VOICING};
use crate::speech::phones::{CLASSES, Phone};
use crate::speech::segment::{self, Question, STATES};
use crate::speech::voice::{Durations, Scale, StateModel, Stream, Voice};

const TREES: usize = 8;
/// Leaves grow with the corpus from this many states on, which keeps a voice under 5 MB.
const STATES_AT_FINEST: usize = 60_000;
/// A long state counts as this many frames, so that a few pauses do not outweigh the rest.
const MOST_WEIGHT: usize = 12;
const LEAST_VARIANCE: f32 = 0.01;

#[derive(Clone, Copy, PartialEq)]
pub enum Effort {
    /// Single trees, to seed and to compare by.
    Trial,
    Final,
}

pub fn train(sentences: &[Sentence], effort: Effort) -> Voice {
    let training: Vec<&Sentence> =
        sentences.iter().filter(|sentence| !is_held_out(sentence.number)).collect();
    let questions = segment::questions();
    let states: usize = training.iter().map(|sentence| STATES * sentence.timed.len()).sum();
    let growth = |least: usize, importance| {
        let (trees, least) = if effort == Effort::Final { (TREES, least) } else { (1, 3 * least) };
        Growth {
            questions: &questions,
            trees,
            least: (least * states).div_ceil(STATES_AT_FINEST).max(least),
            importance,
        }
    };
    let sound_importance: [f32; 2 * COUNT] = std::array::from_fn(|index| {
        let own = match index % COUNT {
            LEVEL | VOICING => 3.0,
            value if TRACT.contains(&value) => 1.0,
            _ => 0.2,
        };
        if index < COUNT { own } else { 0.5 * own }
    });
    Voice {
        stand_ins: stand_ins(&present_phones(sentences)),
        durations: durations(&training, growth(12, &[1.0; STATES])),
        pitch: stream(&training, |sentence| &sentence.log_f0, STATES, growth(25, &[1.0, 1.0])),
        sound: stream(
            &training,
            |sentence| &sentence.parameters,
            Phone::COUNT * STATES,
            growth(5, &sound_importance),
        ),
        questions: questions.clone(),
    }
}

pub fn present_phones(sentences: &[Sentence]) -> [bool; Phone::COUNT] {
    let mut present = [false; Phone::COUNT];
    let training = sentences.iter().filter(|sentence| !is_held_out(sentence.number));
    training
        .flat_map(|sentence| &sentence.timed)
        .for_each(|(segment, _)| present[segment.phone()] = true);
    present
}

/// For each phone, the present one that differs from it in the fewest classes.
fn stand_ins(present: &[bool]) -> Vec<u8> {
    let classes = |phone: Phone| {
        CLASSES.iter().map(move |(_, names)| names.split(' ').any(|name| name == phone.name()))
    };
    let distance =
        |a: Phone, b: Phone| (a != b, classes(a).zip(classes(b)).filter(|(a, b)| a != b).count());
    let nearest = |phone: Phone| {
        Phone::all()
            .filter(|other| present[other.index()])
            .min_by_key(|&other| distance(phone, other))
    };
    Phone::all()
        .map(|phone| {
            if phone == Phone::PAUSE { phone } else { nearest(phone).unwrap_or(phone) }.index()
                as u8
        })
        .collect()
}

fn scale(values: impl Iterator<Item = f32>, least_deviation: f32) -> Scale {
    let [count, sum, squares] = values
        .map(f64::from)
        .fold([0.0; 3], |[count, sum, squares], x| [count + 1.0, sum + x, squares + x * x]);
    let mean = sum / f64::max(count, 1.0);
    Scale {
        mean: mean as f32,
        deviation: ((squares / count - mean * mean).sqrt() as f32).max(least_deviation),
    }
}

fn durations(training: &[&Sentence], growth: Growth<'_>) -> Durations {
    let timed = || {
        training
            .iter()
            .flat_map(|sentence| &sentence.timed)
            .filter(|(segment, _)| !segment.is_pause())
    };
    let frames_in = |state: usize| {
        timed()
            .filter(move |(segment, _)| segment.phone() == state / STATES)
            .map(move |(_, frames)| frames[state % STATES] as f32)
    };
    let scales: Vec<Scale> =
        (0..Phone::COUNT * STATES).map(|state| scale(frames_in(state), 0.5)).collect();
    let example = |&(segment, frames): &(segment::Segment, [u32; STATES])| {
        let scores = (0..STATES).map(|state| {
            scales[segment.phone() * STATES + state].score(frames[state] as f32).min(4.0)
        });
        Example { segment, weight: 1.0, values: scores.collect() }
    };
    Durations { forest: Forest::grow(&timed().map(example).collect::<Vec<_>>(), growth), scales }
}

/// `track` gives the `N` values of each frame of a sentence.
fn stream<const N: usize>(
    training: &[&Sentence],
    track: fn(&Sentence) -> &[[f32; N]],
    states: usize,
    growth: Growth<'_>,
) -> Stream {
    // A value, or for an index from `N` up, its change to the next frame.
    let value = |track: &[[f32; N]], frame: usize, index: usize| match index.checked_sub(N) {
        None => track[frame][index],
        Some(index) => track[(frame + 1).min(track.len() - 1)][index] - track[frame][index],
    };
    let spoken = || {
        let states = training
            .iter()
            .flat_map(|&sentence| sentence.states().map(move |state| (track(sentence), state)));
        states
            .filter(|(_, (segment, ..))| !segment.is_pause())
            .flat_map(|(track, (.., frames))| frames.map(move |frame| (track, frame)))
    };
    let scales: Vec<Scale> = (0..2 * N)
        .into_par_iter()
        .map(|index| scale(spoken().map(|(track, frame)| value(track, frame, index)), 1e-4))
        .collect();

    // Each state's example, and the variances of its frames about their own mean.
    let mut groups: Vec<(Vec<Example>, Vec<f32>)> =
        (0..states).map(|_| (Vec::new(), vec![0.0; 2 * N])).collect();
    for &sentence in training {
        for (&segment, state, frames) in sentence.states() {
            let (examples, spreads) = &mut groups[(segment.phone() * STATES + state) % states];
            let weight = frames.len().min(MOST_WEIGHT) as f32;
            let mean = |(index, spread): (usize, &mut f32)| {
                let own = scale(
                    frames
                        .clone()
                        .map(|frame| scales[index].score(value(track(sentence), frame, index))),
                    0.0,
                );
                *spread += weight * own.deviation.powi(2);
                own.mean
            };
            examples.push(Example {
                segment,
                weight,
                values: spreads.iter_mut().enumerate().map(mean).collect(),
            });
        }
    }
    let states = groups
        .into_par_iter()
        .map(|(examples, spreads)| state_model(&examples, spreads, growth))
        .collect();
    Stream { scales, states }
}

fn state_model(examples: &[Example], mut variances: Vec<f32>, growth: Growth<'_>) -> StateModel {
    let (forest, questions): (_, &[Question]) = (Forest::grow(examples, growth), growth.questions);
    for example in examples {
        // Only as many of these are read as the example has values.
        let predicted: [f32; 2 * COUNT] = forest.predict(&example.segment, questions);
        for ((variance, value), predicted) in
            variances.iter_mut().zip(&example.values).zip(predicted)
        {
            *variance += example.weight * (value - predicted).powi(2);
        }
    }
    // One frame of unit variance is added, for the states that have hardly any.
    let weight = 1.0 + examples.iter().map(|example| example.weight).sum::<f32>();
    StateModel {
        forest,
        variances: variances.iter().map(|sum| ((sum + 1.0) / weight).max(LEAST_VARIANCE)).collect(),
    }
}
