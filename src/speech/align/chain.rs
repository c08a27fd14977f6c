//! A sentence as a chain of nodes, each of which takes at least one frame.

use super::Alignment;
use super::models::PAUSE;
use crate::speech::segment::STATES;
use crate::text::english::{Break, Word};

/// The least frames in each state of a phone.
const PHONE_FRAMES: [usize; STATES] = [1, 2, 1];
/// The first and last state of a pause take at most this many frames.
const PAUSE_EDGE_FRAMES: u32 = 6;

/// The least frames of a pause, and the log odds of there being one.
type PauseRule = (usize, f32);
const AT_EDGE: PauseRule = (3, 0.0);
const AT_PUNCTUATION: PauseRule = (10, 0.0);
/// A silence of less than 100 ms within a phrase is the closure of a stop, or a glottal stop.
const WITHIN_PHRASE: PauseRule = (20, -10.0);

#[derive(Debug, Clone, Copy)]
pub struct Node {
    pub state: usize,
    /// Whether it may take more than one frame. Only the last node of a state does.
    pub repeats: bool,
    /// The log odds of coming from the node before.
    pub log_entry: f32,
    /// The length of the pause just before this node, which a path may jump over, or zero.
    pub jump: usize,
    /// The least frames that must follow.
    pub frames_left: usize,
}

/// The first and last node take no frame: every path runs from the one to the other.
#[derive(Debug)]
pub struct Chain {
    pub nodes: Vec<Node>,
    /// The last node of each pause.
    pause_ends: Vec<usize>,
}

impl Chain {
    pub fn of(words: &[Word]) -> Self {
        let mut chain = Self { nodes: Vec::new(), pause_ends: Vec::new() };
        chain.push_terminal();
        let mut rule = AT_EDGE;
        for word in words {
            chain.push_pause(rule);
            for phone in word.syllables.iter().flat_map(|syllable| &syllable.phones) {
                for (part, frames) in PHONE_FRAMES.into_iter().enumerate() {
                    chain.push(STATES * phone.index() + part, frames, 0.0);
                }
            }
            rule = if word.after == Break::None { WITHIN_PHRASE } else { AT_PUNCTUATION };
        }
        chain.push_pause(AT_EDGE);
        chain.push_terminal();
        for index in (0..chain.nodes.len() - 2).rev() {
            let next = chain.nodes[index + 1];
            let after_pause =
                chain.pause_ends.get(chain.pause_ends.partition_point(|&end| end <= index));
            chain.nodes[index].frames_left = match after_pause.map(|end| end + 1) {
                Some(after) if after - chain.nodes[after].jump == index + 1 => {
                    chain.nodes[after].frames_left + usize::from(after + 1 < chain.nodes.len())
                }
                _ => next.frames_left + 1,
            };
        }
        chain
    }

    fn push(&mut self, state: usize, frames: usize, log_entry: f32) {
        let jump = self.nodes.iter().skip(1).rev().take_while(|node| node.state == PAUSE).count();
        let inner = Node { state, repeats: false, log_entry: 0.0, jump: 0, frames_left: 0 };
        self.nodes.push(Node { log_entry, jump, ..inner });
        self.nodes.extend(std::iter::repeat_n(inner, frames - 1));
        let last = self.nodes.len() - 1;
        self.nodes[last].repeats = true;
    }

    fn push_pause(&mut self, (frames, log_odds): PauseRule) {
        self.push(PAUSE, frames, log_odds);
        self.pause_ends.push(self.nodes.len() - 1);
    }

    fn push_terminal(&mut self) {
        self.push(PAUSE, 1, 0.0);
        let last = self.nodes.len() - 1;
        self.nodes[last].repeats = false;
    }

    /// The fewest frames in which the sentence can be said.
    pub fn min_frames(&self) -> usize {
        self.nodes[0].frames_left
    }

    /// The alignment of a path, which names a node for each frame.
    pub fn alignment(&self, path: &[usize]) -> Alignment {
        let pauses = self.pause_ends.iter().map(|end| path.binary_search(end).is_ok()).collect();
        let mut frames = Vec::new();
        let mut phone = [0; STATES];
        for run in path.chunk_by(|&a, &b| a == b || !self.nodes[a].repeats) {
            let (state, length) = (self.nodes[run[0]].state, run.len() as u32);
            if state == PAUSE {
                let edge = PAUSE_EDGE_FRAMES.min(length / 3);
                frames.push([edge, length - 2 * edge, edge]);
            } else {
                phone[state % STATES] = length;
                frames.extend((state % STATES == STATES - 1).then_some(phone));
            }
        }
        Alignment { pauses, frames }
    }
}
