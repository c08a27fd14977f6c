//! The paths of a recording through a chain: forward-backward and Viterbi in one.
//!
//! The forward pass notes for each frame and node by which way its probability arrived. The
//! backward pass then only has to hand the probability back along those ways.

use std::ops::Range;

use super::chain::Chain;
use super::features::Frame;
use super::models::Model;
use crate::speech::segment::ALL_STATES;

/// Nodes whose log probability is this far below the best of their frame are dropped.
const BEAM: f32 = 600.0;
/// So are those further than this from the best, which bounds a lattice to 1 MB a second.
const MAX_BEAM_NODES: usize = 300;
/// Paths into a node whose log probability is this far below the best are left out of its sum.
const LOG_SUM_RANGE: f32 = 9.0;
const IMPOSSIBLE: f32 = f32::NEG_INFINITY;
/// Smaller shares of a frame are not followed.
const NEGLIGIBLE: f32 = 1e-4;

/// How the paths that meet in a node are combined.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Paths {
    /// All count, with the log densities scaled by this weight. A low one flattens the posteriors,
    /// as annealing needs.
    All(f32),
    /// Only the likeliest goes on.
    Best,
}

/// The shares that stayed in a node and that jumped a pause. The rest came from the node before.
#[derive(Debug, Clone, Copy)]
struct Backpointer {
    stayed: f32,
    jumped: f32,
}

pub struct Lattice<'a> {
    chain: &'a Chain,
    /// For each frame, and for the step to the end, its first node and the arrivals from there on.
    rows: Vec<(usize, Vec<Backpointer>)>,
}

impl<'a> Lattice<'a> {
    /// There must be at least [`Chain::min_frames`].
    pub fn new(chain: &'a Chain, frames: &[Frame], models: &[Model], paths: Paths) -> Self {
        let nodes = &chain.nodes;
        let end = nodes.len() - 1;
        let weight = if let Paths::All(weight) = paths { weight } else { 1.0 };
        let longest_jump = nodes.iter().map(|node| node.jump).max().unwrap_or(0);
        let mut rows = Vec::with_capacity(frames.len() + 1);
        let (mut live, mut scores, mut next) = (0..1, vec![0.0], Vec::new());

        for time in 0..=frames.len() {
            let score =
                |node: usize| *scores.get(node.wrapping_sub(live.start)).unwrap_or(&IMPOSSIBLE);
            let leaving = |node: usize| match nodes[node].repeats {
                true => score(node) + models[nodes[node].state].log_leave,
                false => score(node),
            };
            let reached = match time < frames.len() {
                true => live.start.max(1)..end.min(live.end + longest_jump + 1),
                false => end..end + 1,
            };
            let mut densities = [None; ALL_STATES];
            let mut backpointers = Vec::with_capacity(reached.len());
            next.clear();
            for (index, node) in reached.clone().zip(&nodes[reached.clone()]) {
                let model = &models[node.state];
                let stay = if node.repeats { score(index) + model.log_stay } else { IMPOSSIBLE };
                let jump = if node.jump > 0 { leaving(index - node.jump - 1) } else { IMPOSSIBLE };
                let (sum, backpointer) =
                    combine([stay, jump, leaving(index - 1) + node.log_entry], paths);
                backpointers.push(backpointer);
                // Only nodes that can still reach the end are kept, so there is always a path.
                next.push(if sum > IMPOSSIBLE && time + node.frames_left < frames.len() {
                    let density = || model.log_density(&frames[time]);
                    sum + weight * *densities[node.state].get_or_insert_with(density)
                } else {
                    IMPOSSIBLE
                });
            }
            let (kept, best) = prune(&next, weight * BEAM);
            live = reached.start + kept.start..reached.start + kept.end;
            scores.clear();
            scores.extend(next[kept.clone()].iter().map(|score| score - best));
            rows.push((live.start, backpointers[kept].to_vec()));
        }
        Self { chain, rows }
    }

    /// Calls `visit(time, node, probability, share that stayed)`, from the last frame to the first.
    pub fn trace(&self, mut visit: impl FnMut(usize, usize, f32, f32)) {
        let nodes = &self.chain.nodes;
        let (mut now, mut before) = (vec![0.0; nodes.len()], vec![0.0; nodes.len()]);
        now[nodes.len() - 1] = 1.0;
        for (time, (first, backpointers)) in self.rows.iter().enumerate().rev() {
            for (node, &Backpointer { stayed, jumped }) in (*first..).zip(backpointers) {
                let probability = std::mem::take(&mut now[node]);
                if probability < NEGLIGIBLE {
                    continue;
                }
                if time + 1 < self.rows.len() {
                    visit(time, node, probability, stayed);
                }
                before[node] += probability * stayed;
                before[node - nodes[node].jump - 1] += probability * jumped;
                before[node - 1] += probability * (1.0 - stayed - jumped);
            }
            std::mem::swap(&mut now, &mut before);
        }
    }
}

/// The node of each frame on the likeliest path.
pub fn best_path(chain: &Chain, frames: &[Frame], models: &[Model]) -> Vec<usize> {
    let mut path = vec![0; frames.len()];
    Lattice::new(chain, frames, models, Paths::Best).trace(|time, node, _, _| path[time] = node);
    path
}

/// Combines the log probabilities of staying, jumping and stepping.
fn combine(ways: [f32; 3], paths: Paths) -> (f32, Backpointer) {
    let [stay, jump, step] = ways;
    let best = stay.max(jump).max(step);
    let is_close = |way: f32| way > best - LOG_SUM_RANGE;
    if paths == Paths::Best || ways.into_iter().filter(|&way| is_close(way)).count() < 2 {
        let (stayed, jumped) = (stay == best, stay < best && jump == best);
        return (best, Backpointer { stayed: stayed.into(), jumped: jumped.into() });
    }
    let [stay, jump, step] = ways.map(|way| if is_close(way) { (way - best).exp() } else { 0.0 });
    let sum = stay + jump + step;
    (best + sum.ln(), Backpointer { stayed: stay / sum, jumped: jump / sum })
}

/// The stretch of `scores` that is worth keeping, and the best of them.
fn prune(scores: &[f32], beam: f32) -> (Range<usize>, f32) {
    let best = scores.iter().copied().fold(IMPOSSIBLE, f32::max);
    let top = scores.iter().position(|&score| score == best).unwrap_or(0);
    let is_kept = |&index: &usize| scores[index] > best - beam;
    let first = (top.saturating_sub(MAX_BEAM_NODES)..top).find(is_kept).unwrap_or(top);
    let last = (top..scores.len().min(top + MAX_BEAM_NODES)).rfind(is_kept).unwrap_or(top);
    (first..last + 1, best)
}
