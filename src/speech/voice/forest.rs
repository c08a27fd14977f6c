//! Regression trees over phonetic context, as in ClusterGen, and small forests of them.
//!
//! Each tree is its nodes as bytes, so that a voice loads without building anything. A split is the
//! number of its question as a little-endian `u16`, the length of its yes branch as a `u32`, that
//! branch, and the no branch. A leaf is [`LEAF`], and an `i8` for each value.

use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use super::bounded;
use crate::speech::segment::{Question, Segment};

const LEAF: u16 = u16::MAX;
/// Leaves hold z-scores in this many steps to the standard deviation.
const STEPS: f32 = 24.0;

pub(super) const MAX_QUESTIONS: usize = LEAF as usize;
/// These two bound the work of a prediction. The depth is counted in splits.
const MAX_TREES: usize = 64;
pub const MAX_DEPTH: usize = 255;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Tree(ByteBuf);

impl Tree {
    /// Its z-scores are the `sums` over their `weight`.
    pub fn push_leaf(&mut self, sums: &[f32], weight: f32) {
        self.0.extend(LEAF.to_le_bytes());
        self.0.extend(sums.iter().map(|sum| (STEPS * sum / weight).round() as i8 as u8));
    }

    /// `push_yes` adds the yes branch. The no branch must follow.
    pub fn push_split(&mut self, question: usize, push_yes: impl FnOnce(&mut Self)) {
        self.0.extend((question as u16).to_le_bytes());
        self.0.extend(0_u32.to_le_bytes());
        let start = self.0.len();
        push_yes(self);
        let length = (self.0.len() - start) as u32;
        self.0[start - size_of::<u32>()..start].copy_from_slice(&length.to_le_bytes());
    }

    /// The values of the leaf that a segment reaches, or `None` if the tree is malformed.
    fn leaf(&self, segment: &Segment, questions: &[Question]) -> Option<&[u8]> {
        let mut bytes = &self.0[..];
        loop {
            match Node::read(bytes, questions)? {
                Node::Leaf(steps) => return Some(steps),
                Node::Split { question, yes, no } => {
                    bytes = if segment.answers(question) { yes } else { no };
                }
            }
        }
    }
}

enum Node<'a> {
    Leaf(&'a [u8]),
    Split { question: Question, yes: &'a [u8], no: &'a [u8] },
}

impl<'a> Node<'a> {
    /// `bytes` are those of one node with its branches.
    fn read(bytes: &'a [u8], questions: &[Question]) -> Option<Self> {
        let (&number, rest) = bytes.split_first_chunk()?;
        let question = match u16::from_le_bytes(number) {
            LEAF => return Some(Self::Leaf(rest)),
            number => *questions.get(usize::from(number))?,
        };
        let (&length, branches) = rest.split_first_chunk()?;
        let (yes, no) = branches.split_at_checked(u32::from_le_bytes(length) as usize)?;
        Some(Self::Split { question, yes, no })
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Forest(#[serde(deserialize_with = "bounded::list::<MAX_TREES, _, _>")] pub Vec<Tree>);

impl Forest {
    /// Fills `scores` with the mean of the trees' leaves.
    pub fn predict(&self, segment: &Segment, questions: &[Question], scores: &mut [f32]) {
        scores.fill(0.0);
        for leaf in self.0.iter().filter_map(|tree| tree.leaf(segment, questions)) {
            for (score, &steps) in scores.iter_mut().zip(leaf) {
                *score += f32::from(steps as i8) / (STEPS * self.0.len() as f32);
            }
        }
    }

    /// Whether there are trees, and every way through them ends at a leaf of so many `values`.
    pub(super) fn is_valid(&self, values: usize, questions: &[Question]) -> bool {
        !self.0.is_empty()
            && self.0.iter().all(|tree| is_valid_subtree(&tree.0, 0, values, questions))
    }
}

fn is_valid_subtree(bytes: &[u8], depth: usize, values: usize, questions: &[Question]) -> bool {
    match Node::read(bytes, questions) {
        Some(Node::Leaf(steps)) => steps.len() == values,
        Some(Node::Split { yes, no, .. }) if depth < MAX_DEPTH => {
            [yes, no].iter().all(|branch| is_valid_subtree(branch, depth + 1, values, questions))
        }
        _ => false,
    }
}
