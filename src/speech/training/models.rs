//! Growing a voice's forests from the training sentences.

use rayon::prelude::*;

use super::growth::{Example, ForestConfig};
use super::{Sentence, is_held_out};
use crate::speech::parameters::{COUNT, LEVEL, TRACT, VOICING};
use crate::speech::phone_classes::classes;
use crate::speech::segment::{self, ALL_STATES, STATES};
use crate::speech::voice::{Durations, Normalisation, StateModel, Stream, TimedSegment, Voice};
use crate::text::english::Arpabet;

const TREES: usize = 8;
/// The least examples in a leaf of each kind of forest. A single tree needs more.
const DURATION_LEAF: usize = 12;
const PITCH_LEAF: usize = 25;
const SOUND_LEAF: usize = 5;
const SINGLE_TREE_FACTOR: usize = 3;
/// Leaves grow with the corpus from this many states on, which keeps a voice under 5 MB.
const STATES_AT_FINEST: usize = 60_000;

/// A long state counts as this many frames, so that a few pauses do not outweigh the rest.
const MAX_WEIGHT: usize = 12;
/// A phone that is drawn out further than this z-score counts as no longer.
const MAX_DURATION_SCORE: f32 = 4.0;
const MIN_DURATION_DEVIATION_FRAMES: f32 = 0.5;
const MIN_DEVIATION: f32 = 1e-4;
const MIN_VARIANCE: f32 = 0.01;

#[derive(Clone, Copy, PartialEq)]
pub enum Quality {
    /// Single trees, to seed and to compare by.
    Trial,
    Final,
}

pub fn train(sentences: &[Sentence], quality: Quality) -> Voice {
    let training: Vec<&Sentence> = for_training(sentences).collect();
    let questions = segment::questions();
    let states: usize = training.iter().map(|sentence| STATES * sentence.timed.len()).sum();
    let config = |min_leaf_size: usize, importance| {
        let (trees, min_leaf_size) = match quality {
            Quality::Trial => (1, SINGLE_TREE_FACTOR * min_leaf_size),
            Quality::Final => (TREES, min_leaf_size),
        };
        let min_leaf_size = (min_leaf_size * states).div_ceil(STATES_AT_FINEST).max(min_leaf_size);
        ForestConfig { questions: &questions, trees, min_leaf_size, importance }
    };
    let importance: [f32; 2 * COUNT] = std::array::from_fn(importance);
    let durations = durations(&training, config(DURATION_LEAF, &[1.0; STATES]));
    let pitch = stream(&training, |it| &it.log_f0, STATES, config(PITCH_LEAF, &[1.0; 2]));
    let sound = stream(&training, |it| &it.parameters, ALL_STATES, config(SOUND_LEAF, &importance));
    Voice {
        questions,
        substitutes: substitutes(&present_phones(sentences)),
        durations,
        pitch,
        sound,
    }
}

fn for_training(sentences: &[Sentence]) -> impl Iterator<Item = &Sentence> {
    sentences.iter().filter(|sentence| !is_held_out(sentence.number))
}

/// How much the error of a parameter counts, or from [`COUNT`] up, that of its change.
fn importance(index: usize) -> f32 {
    let own = match index % COUNT {
        LEVEL | VOICING => 3.0,
        line if TRACT.contains(&line) => 1.0,
        _ => 0.2,
    };
    if index < COUNT { own } else { 0.5 * own }
}

pub fn present_phones(sentences: &[Sentence]) -> [bool; Arpabet::COUNT] {
    let mut present = [false; Arpabet::COUNT];
    for (segment, _) in for_training(sentences).flat_map(|sentence| &sentence.timed) {
        present[segment.phone()] = true;
    }
    present
}

/// For each phone, the present one that differs from it in the fewest classes.
fn substitutes(present: &[bool]) -> Vec<u8> {
    let classes: Vec<u64> = classes().collect();
    let distance = |a: Arpabet, b: Arpabet| {
        let parts_them = |class: &&u64| (*class & a.bit() == 0) != (*class & b.bit() == 0);
        (a != b, classes.iter().filter(parts_them).count())
    };
    let nearest = |phone: Arpabet| {
        let others =
            Arpabet::all().filter(|other| present[other.index()] && phone != Arpabet::PAUSE);
        others.min_by_key(|&other| distance(phone, other)).unwrap_or(phone)
    };
    Arpabet::all().map(|phone| nearest(phone).index() as u8).collect()
}

fn durations(training: &[&Sentence], config: ForestConfig<'_>) -> Durations {
    let spoken = || {
        let timed = training.iter().flat_map(|sentence| &sentence.timed);
        timed.filter(|(segment, _)| !segment.is_pause())
    };
    let scale = |state: usize| {
        let own = spoken().filter(|(segment, _)| segment.phone() == state / STATES);
        let frames = own.map(|(_, frames)| frames[state % STATES] as f32);
        Normalisation::of(frames, MIN_DURATION_DEVIATION_FRAMES)
    };
    let scales: Vec<Normalisation> = (0..ALL_STATES).map(scale).collect();
    let example = |&(segment, frames): &TimedSegment| {
        let score = |state: usize| scales[segment.state(state)].score(frames[state] as f32);
        let values = (0..STATES).map(|state| score(state).min(MAX_DURATION_SCORE)).collect();
        Example { segment, weight: 1.0, values }
    };
    Durations { forest: config.forest(&Vec::from_iter(spoken().map(example))), scales }
}

/// `track` gives the `N` values of each frame of a sentence.
fn stream<const N: usize>(
    training: &[&Sentence],
    track: fn(&Sentence) -> &[[f32; N]],
    states: usize,
    config: ForestConfig<'_>,
) -> Stream<N> {
    // A value, or for an index from `N` up, its change to the next frame.
    let value = |track: &[[f32; N]], frame: usize, index: usize| match index.checked_sub(N) {
        None => track[frame][index],
        Some(index) => track[(frame + 1).min(track.len() - 1)][index] - track[frame][index],
    };
    let scale = |index: usize| {
        let values = training.iter().flat_map(|&sentence| {
            let frames = sentence.spoken_states().flat_map(|(.., frames)| frames);
            frames.map(move |frame| value(track(sentence), frame, index))
        });
        Normalisation::of(values, MIN_DEVIATION)
    };
    let scales: Vec<Normalisation> = (0..2 * N).into_par_iter().map(scale).collect();

    // Each state's examples, and the scatter of their frames about their own means.
    let mut groups: Vec<(Vec<Example>, Vec<f32>)> =
        (0..states).map(|_| (Vec::new(), vec![0.0; 2 * N])).collect();
    for &sentence in training {
        for (&segment, state, frames) in sentence.states() {
            let (examples, scatters) = &mut groups[segment.state(state) % states];
            let weight = frames.len().min(MAX_WEIGHT) as f32;
            let mean = |(index, scatter): (usize, &mut f32)| {
                let score = |frame| scales[index].score(value(track(sentence), frame, index));
                let own = Normalisation::of(frames.clone().map(score), 0.0);
                *scatter += weight * own.deviation.powi(2);
                own.mean
            };
            let values = scatters.iter_mut().enumerate().map(mean).collect();
            examples.push(Example { segment, weight, values });
        }
    }
    let model = |(examples, scatters): (Vec<_>, _)| state_model(&examples, scatters, config);
    Stream { states: groups.into_par_iter().map(model).collect(), scales }
}

fn state_model(
    examples: &[Example],
    mut scatters: Vec<f32>,
    config: ForestConfig<'_>,
) -> StateModel {
    let (forest, mut predicted) = (config.forest(examples), vec![0.0; scatters.len()]);
    for Example { segment, weight, values } in examples {
        forest.predict(segment, config.questions, &mut predicted);
        for ((scatter, value), predicted) in scatters.iter_mut().zip(values).zip(&predicted) {
            *scatter += weight * (value - predicted).powi(2);
        }
    }
    // One frame of unit variance is added, for the states that have hardly any.
    let weight = 1.0 + examples.iter().map(|example| example.weight).sum::<f32>();
    let variance = |scatter: &f32| ((scatter + 1.0) / weight).max(MIN_VARIANCE);
    StateModel { forest, variances: scatters.iter().map(variance).collect() }
}
