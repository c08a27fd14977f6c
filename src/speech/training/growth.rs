//! Growing regression trees.
//!
//! Half an hour of speech leaves few examples in each leaf. Trees that each see part of the
//! examples and part of the questions err differently, and their mean errs less.

use rayon::prelude::*;

use crate::dsp::bits;
use crate::dsp::random::Random;
use crate::speech::segment::{Question, Segment};
use crate::speech::voice::forest::{Forest, MAX_DEPTH, Tree};

/// The share of the examples that each tree of a forest sees, and of the features
/// that each node does.
const EXAMPLE_SHARE: f32 = 0.8;
const FEATURE_SHARE: f32 = 0.6;

/// A training example: a segment, the z-scores to predict for it, and its weight.
pub struct Example {
    pub segment: Segment,
    pub weight: f32,
    pub values: Vec<f32>,
}

#[derive(Clone, Copy)]
pub struct ForestConfig<'a> {
    pub questions: &'a [Question],
    pub trees: usize,
    /// The fewest examples in a leaf.
    pub min_leaf_size: usize,
    /// How much each value's error counts in choosing a question. It also gives their number.
    pub importance: &'a [f32],
}

impl ForestConfig<'_> {
    /// With no examples, the forest predicts zeros.
    pub fn forest(self, examples: &[Example]) -> Forest {
        let is_alone = self.trees == 1;
        let sees_all = is_alone || examples.len() < 2 * self.min_leaf_size;
        let tree = |seed: usize| {
            let (mut random, mut tree) = (Random::new(seed as u64), Tree::default());
            let mut seen: Vec<_> =
                examples.iter().filter(|_| sees_all || random.unit() < EXAMPLE_SHARE).collect();
            let feature_share = if is_alone { 1.0 } else { FEATURE_SHARE };
            TreeBuilder { config: self, random, feature_share }.grow(&mut tree, &mut seen, 0);
            tree
        };
        Forest((0..self.trees).into_par_iter().map(tree).collect())
    }
}

/// The totals of some examples.
#[derive(Clone)]
struct Totals {
    count: usize,
    weight: f32,
    sums: Vec<f32>,
}

impl Totals {
    fn new(length: usize) -> Self {
        Self { count: 0, weight: 0.0, sums: vec![0.0; length] }
    }

    fn clear(&mut self) {
        (self.count, self.weight) = (0, 0.0);
        self.sums.fill(0.0);
    }

    fn add(&mut self, Example { weight, values, .. }: &Example) {
        (self.count, self.weight) = (self.count + 1, self.weight + weight);
        self.sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += weight * value);
    }

    fn merge(&mut self, other: &Self) {
        (self.count, self.weight) = (self.count + other.count, self.weight + other.weight);
        self.sums.iter_mut().zip(&other.sums).for_each(|(sum, other)| *sum += other);
    }

    /// How much the squared error falls if these examples are split from the rest of `all`.
    fn gain(&self, all: &Self, importance: &[f32]) -> f32 {
        let share = self.weight / all.weight;
        let gaps = self.sums.iter().zip(&all.sums).map(|(own, all)| own - share * all);
        let sum: f32 = gaps.zip(importance).map(|(gap, importance)| importance * gap.powi(2)).sum();
        sum / (share * (all.weight - self.weight))
    }
}

struct TreeBuilder<'a> {
    config: ForestConfig<'a>,
    random: Random,
    feature_share: f32,
}

impl TreeBuilder<'_> {
    fn grow(&mut self, tree: &mut Tree, examples: &mut [&Example], depth: usize) {
        let mut all = Totals::new(self.config.importance.len());
        examples.iter().for_each(|example| all.add(example));
        let can_split = depth < MAX_DEPTH && all.count >= 2 * self.config.min_leaf_size;
        let Some(question) = can_split.then(|| self.best_question(examples, &all)).flatten() else {
            return tree.push_leaf(&all.sums, all.weight.max(f32::MIN_POSITIVE));
        };
        let is_no = |example: &&Example| !example.segment.answers(self.config.questions[question]);
        examples.sort_by_key(is_no);
        let (yes, no) = examples.split_at_mut(examples.partition_point(|example| !is_no(example)));
        tree.push_split(question, |tree| self.grow(tree, yes, depth + 1));
        self.grow(tree, no, depth + 1);
    }

    /// The question that gains the most, of those that leave enough on each side.
    fn best_question(&mut self, examples: &[&Example], all: &Totals) -> Option<usize> {
        let ForestConfig { questions, min_leaf_size, importance, .. } = self.config;
        let mut yes = Totals::new(importance.len());
        let mut by_value = vec![yes.clone(); u64::BITS as usize];
        let (mut best, mut first) = ((0.0, None), 0);
        for questions in questions.chunk_by(|a, b| a.feature == b.feature) {
            let numbered = (first..).zip(questions);
            first += questions.len();
            if self.random.unit() >= self.feature_share {
                continue;
            }
            let mut present = 0_u64;
            for example in examples {
                let value = example.segment.feature(questions[0].feature.into());
                by_value[value].add(example);
                present |= 1 << value;
            }
            for (number, question) in numbered {
                let parts = bits(question.values & present).map(|value| &by_value[value]);
                let count: usize = parts.clone().map(|part| part.count).sum();
                if count < min_leaf_size || all.count - count < min_leaf_size {
                    continue;
                }
                yes.clear();
                parts.for_each(|part| yes.merge(part));
                let gain = yes.gain(all, importance);
                if gain > best.0 {
                    best = (gain, Some(number));
                }
            }
            bits(present).for_each(|value| by_value[value].clear());
        }
        best.1
    }
}
