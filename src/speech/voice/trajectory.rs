//! Parameter generation: the likeliest smooth path through a row of states.

use std::array::from_fn;
use std::collections::VecDeque;
use std::iter::Peekable;

/// A frame's influence on those before it dies away well within the lookahead. So a long path is
/// solved a batch of frames at a time, each from that far past its end, and memory stays flat.
const BATCH: usize = 1024;
const LOOKAHEAD: usize = 512;

/// The predicted mean of a value in one frame, and of its change to the next frame.
#[derive(Debug, Clone, Copy)]
pub struct Prediction {
    pub value: f32,
    pub change: f32,
    /// One over each variance.
    pub precisions: [f32; 2],
}

/// One step of back substitution: a frame's value, as an offset plus a share of the next one's.
#[derive(Clone, Copy)]
struct Link {
    offset: f64,
    share: f64,
}

/// The state of forward elimination: what the frames so far add to the next one's equation, on its
/// right side (`pull`) and on its diagonal (`stiffness`).
#[derive(Clone, Copy, Default)]
struct Elimination {
    pull: f64,
    stiffness: f64,
}

impl Elimination {
    fn link(&mut self, frame: Prediction, is_last: bool) -> Link {
        let [own, link] = frame.precisions.map(f64::from);
        let (link, change) = (if is_last { 0.0 } else { link }, f64::from(frame.change));
        let total = own + link + self.stiffness;
        let offset = (own * f64::from(frame.value) - link * change + self.pull) / total;
        let share = link / total;
        *self = Self { pull: link * (offset + change), stiffness: link * (1.0 - share) };
        Link { offset, share }
    }
}

/// The least-squares paths of `N` values. Their equations are tridiagonal, and are solved in one
/// pass each way.
pub struct Trajectory<const N: usize, I: Iterator> {
    frames: Peekable<I>,
    eliminations: [Elimination; N],
    links: VecDeque<[Link; N]>,
    /// From last to first.
    solved: Vec<[f32; N]>,
}

impl<const N: usize, I: Iterator<Item = [Prediction; N]>> Trajectory<N, I> {
    pub fn new(frames: I) -> Self {
        let eliminations = [Elimination::default(); N];
        Self { frames: frames.peekable(), eliminations, links: VecDeque::new(), solved: Vec::new() }
    }

    fn solve_batch(&mut self) {
        while self.links.len() < BATCH + LOOKAHEAD
            && let Some(frame) = self.frames.next()
        {
            let is_last = self.frames.peek().is_none();
            self.links.push_back(from_fn(|i| self.eliminations[i].link(frame[i], is_last)));
        }
        let (mut values, count) = match self.frames.peek() {
            Some(beyond) => (beyond.map(|expected| f64::from(expected.value)), BATCH),
            None => ([0.0; N], self.links.len()),
        };
        for (index, links) in self.links.iter().enumerate().rev() {
            values = from_fn(|i| links[i].offset + links[i].share * values[i]);
            self.solved.extend((index < count).then(|| values.map(|value| value as f32)));
        }
        self.links.drain(..count);
    }
}

impl<const N: usize, I: Iterator<Item = [Prediction; N]>> Iterator for Trajectory<N, I> {
    type Item = [f32; N];

    fn next(&mut self) -> Option<[f32; N]> {
        if self.solved.is_empty() {
            self.solve_batch();
        }
        self.solved.pop()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dsp::random::Random;

    fn path(frames: impl IntoIterator<Item = Prediction>) -> Vec<f32> {
        Trajectory::new(frames.into_iter().map(|frame| [frame])).flatten().collect()
    }

    #[test]
    fn the_path_is_the_least_squares_one() {
        // x² + (y − 3)² + (y − x)² is least at 1, 2.
        let step = [0.0, 3.0].map(|value| Prediction { value, change: 0.0, precisions: [1.0; 2] });
        assert_eq!(path(step), [1.0, 2.0]);
        // A ramp that is expected in both ways is followed exactly.
        let ramp = |at: u8| Prediction { value: at.into(), change: 1.0, precisions: [0.3, 9.0] };
        let found = path((0..50).map(ramp));
        assert!(found.iter().zip(0_u8..).all(|(found, at)| (found - f32::from(at)).abs() < 1e-4));
    }

    #[test]
    fn a_long_path_has_no_seams() {
        const STIFFNESS: f32 = 400.0;
        let mut random = Random::new(1);
        let values: Vec<f32> = (0..5 * BATCH).map(|_| random.signed()).collect();
        let frame = |&value| Prediction { value, change: 0.0, precisions: [1.0, STIFFNESS] };
        let found = path(values.iter().map(frame));
        assert_eq!(found.len(), values.len());
        // At the least squares, the slope of the error is zero at every frame.
        for ([before, at, after], value) in found.array_windows().zip(&values[1..]) {
            assert!((at - value + STIFFNESS * (2.0 * at - before - after)).abs() < 1e-4);
        }
    }
}
