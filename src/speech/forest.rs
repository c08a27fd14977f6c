//! Regression trees over phonetic context, as in ClusterGen, and small forests of them.
//!
//! Half an hour of speech leaves few examples in each leaf. Trees that each see part of the examples
//! and part of the questions err differently, and their mean errs less.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use super::segment::{Question, Segment};
use crate::dsp::bits;
use crate::dsp::random::Random;

/// Leaves hold z-scores in this many steps to the standard deviation.
const STEPS: f32 = 24.0;
/// The shares of the examples and of the features that each tree of a forest sees, and each node.
const EXAMPLE_SHARE: f32 = 0.8;
const FEATURE_SHARE: f32 = 0.6;

/// What a segment was like: z-scores, and how much it counts.
pub struct Example {
    pub segment: Segment,
    pub weight: f32,
    pub values: Vec<f32>,
}

#[derive(Clone, Copy)]
pub struct Growth<'a> {
    pub questions: &'a [Question],
    pub trees: usize,
    /// Examples in a leaf.
    pub least: usize,
    /// How much each value's error counts in choosing a question. It also gives their number.
    pub importance: &'a [f32],
}

/// Where a node has this in place of a question's number, it is a leaf.
const LEAF: [u8; 2] = [u8::MAX; 2];

/// Each tree is its nodes as bytes, so that a voice loads without building anything.
///
/// A node starts with the number of its question, as a little-endian `u16`. Then come the length of
/// the yes branch as a `u32`, that branch, and the no branch. A leaf has an `i8` for each value.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Forest(Vec<ByteBuf>);

impl Forest {
    /// With no examples, it predicts zeros.
    pub fn grow(examples: &[Example], growth: Growth<'_>) -> Self {
        let tree = |seed: usize| {
            let (mut random, is_alone) = (Random::new(seed as u64), growth.trees == 1);
            let is_scarce = examples.len() < 2 * growth.least;
            let mut seen: Vec<_> = examples
                .iter()
                .filter(|_| is_alone || is_scarce || random.unit() < EXAMPLE_SHARE)
                .collect();
            let mut grower = Grower {
                growth,
                random,
                feature_share: if is_alone { 1.0 } else { FEATURE_SHARE },
                nodes: Vec::new(),
            };
            grower.grow(&mut seen);
            ByteBuf::from(grower.nodes)
        };
        Self((0..growth.trees).into_par_iter().map(tree).collect())
    }

    /// The mean of the first `N` values of the trees' leaves. A tree that leads nowhere counts as zeros.
    pub fn predict<const N: usize>(&self, segment: &Segment, questions: &[Question]) -> [f32; N] {
        let mut mean = [0.0; N];
        for leaf in self.0.iter().filter_map(|tree| leaf(tree, segment, questions)) {
            mean.iter_mut().zip(leaf).for_each(|(mean, &steps)| {
                *mean += f32::from(steps as i8) / (STEPS * self.0.len() as f32)
            });
        }
        mean
    }
}

/// The bytes from a leaf's first value on.
fn leaf<'a>(mut nodes: &'a [u8], segment: &Segment, questions: &[Question]) -> Option<&'a [u8]> {
    loop {
        let (&number, rest) = nodes.split_first_chunk()?;
        if number == LEAF {
            return Some(rest);
        }
        let (&length, rest) = rest.split_first_chunk()?;
        let is_yes = segment.answers(*questions.get(usize::from(u16::from_le_bytes(number)))?);
        nodes = if is_yes { rest } else { rest.get(u32::from_le_bytes(length) as usize..)? };
    }
}

/// The totals of some examples.
#[derive(Clone)]
struct Tally {
    count: usize,
    weight: f32,
    sums: Vec<f32>,
}

impl Tally {
    fn new(length: usize) -> Self {
        Self { count: 0, weight: 0.0, sums: vec![0.0; length] }
    }

    fn clear(&mut self) {
        (self.count, self.weight) = (0, 0.0);
        self.sums.fill(0.0);
    }

    fn add(&mut self, count: usize, weight: f32, scale: f32, values: &[f32]) {
        (self.count, self.weight) = (self.count + count, self.weight + weight);
        self.sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += scale * value);
    }
}

struct Grower<'a> {
    growth: Growth<'a>,
    random: Random,
    feature_share: f32,
    nodes: Vec<u8>,
}

impl Grower<'_> {
    fn grow(&mut self, examples: &mut [&Example]) {
        let mut all = Tally::new(self.growth.importance.len());
        examples
            .iter()
            .for_each(|example| all.add(1, example.weight, example.weight, &example.values));
        let Some(question) = self.best_question(examples, &all) else {
            let steps =
                |sum: &f32| (STEPS * sum / all.weight.max(f32::MIN_POSITIVE)).round() as i8 as u8;
            return self.nodes.extend(LEAF.into_iter().chain(all.sums.iter().map(steps)));
        };
        let is_no = |example: &&Example| !example.segment.answers(self.growth.questions[question]);
        examples.sort_by_key(is_no);
        let (yes, no) = examples.split_at_mut(examples.partition_point(|example| !is_no(example)));
        self.nodes.extend((question as u16).to_le_bytes().into_iter().chain([0; 4]));
        let start = self.nodes.len();
        self.grow(yes);
        let length = (self.nodes.len() - start) as u32;
        self.nodes[start - 4..start].copy_from_slice(&length.to_le_bytes());
        self.grow(no);
    }

    /// The question that takes the most off the squared error, of those that leave enough on each side.
    fn best_question(&mut self, examples: &[&Example], all: &Tally) -> Option<usize> {
        let Growth { questions, least, importance, .. } = self.growth;
        if all.count < 2 * least {
            return None;
        }
        let (mut by_value, mut yes) =
            (vec![Tally::new(importance.len()); 64], Tally::new(importance.len()));
        let (mut best, mut first) = ((0.0, None), 0);
        for questions in questions.chunk_by(|a, b| a.feature == b.feature) {
            let numbered = (first..).zip(questions);
            first += questions.len();
            if self.random.unit() >= self.feature_share {
                continue;
            }
            let mut present = 0_u64;
            for example in examples {
                let value = example.segment.feature(questions[0].feature);
                by_value[value].add(1, example.weight, example.weight, &example.values);
                present |= 1 << value;
            }

            for (number, question) in numbered {
                let count: usize =
                    bits(question.values & present).map(|value| by_value[value].count).sum();
                if count < least || all.count - count < least {
                    continue;
                }
                yes.clear();
                bits(question.values & present)
                    .map(|value| &by_value[value])
                    .for_each(|t| yes.add(t.count, t.weight, 1.0, &t.sums));
                let share = yes.weight / all.weight;
                let gaps = yes
                    .sums
                    .iter()
                    .zip(&all.sums)
                    .zip(importance)
                    .map(|((yes, all), importance)| importance * (yes - share * all).powi(2));
                let gain = gaps.sum::<f32>() / (share * (all.weight - yes.weight));
                if gain > best.0 {
                    best = (gain, Some(number));
                }
            }
            bits(present).for_each(|value| by_value[value].clear());
        }
        best.1
    }
}
