//! Coordinate descent, as in the paper: each value in turn takes a step, keeps it if the error
//! falls, and otherwise turns round. Here the steps also halve, where the paper's stay at one
//! sample.

use num_complex::Complex32;

use super::harmonics::{inner_product, power};
use crate::analysis::Quotients;
use crate::lf::{Shape, Spectrum};

/// Tp, Te, the logarithm of Ta, and the time.
type Point = [f64; 4];
const TP: usize = 0;
const TE: usize = 1;

const FIRST_STEPS: Point = [0.02, 0.02, 0.3, 0.008];
/// The weight of a penalty on moving Te from where it started. A tense pulse opens so gently that
/// the error alone hardly fixes Te.
const TE_PENALTY: f64 = 0.15;
/// The descent ends when every step has been halved this often.
const HALVINGS: i32 = 3;
const MAX_ROUNDS: usize = 24;

fn point(quotients: Quotients, time: f64) -> Point {
    let shape = quotients.shape();
    [shape.tp(), shape.te, shape.ra().ln(), time]
}

#[derive(Clone, Copy)]
struct Trial {
    point: Point,
    shape: Shape,
    /// Normalised, with the glottal estimate. At the best amplitude, the squared error is 1 less
    /// its square.
    correlation: f32,
}

impl Trial {
    fn new(glottis: &[Complex32], point @ [tp, te, log_ta, time]: Point) -> Self {
        let returning = log_ta.exp();
        let shape =
            Quotients { open: te + returning, speed: tp / (te - tp).max(1e-3), returning }.shape();
        let pulse = Spectrum::new(&shape).harmonics(glottis.len(), time);
        Self { point, shape, correlation: inner_product(glottis, &pulse) / power(&pulse).sqrt() }
    }
}

/// The pulse nearest to `glottis`, from the better of two `starts` with their excitation at `time`.
pub fn descend(glottis: &[Complex32], starts: [Quotients; 2], time: f64) -> Shape {
    let [first, second] = starts.map(|start| Trial::new(glottis, point(start, time)));
    let mut best = if second.correlation > first.correlation { second } else { first };
    let (mut steps, mut failures, first_te) = (FIRST_STEPS, [0; 4], best.shape.te);
    let score = |trial: &Trial| {
        f64::from(trial.correlation) - TE_PENALTY * (trial.shape.te - first_te).powi(2)
    };
    for _ in 0..MAX_ROUNDS {
        for index in 0..steps.len() {
            if failures[index] >= 2 * HALVINGS {
                continue;
            }
            let mut point = best.point;
            point[index] += steps[index];
            // Te takes Tp along, so that the time from peak to excitation is a value of its own.
            point[TP] += if index == TE { steps[index] } else { 0.0 };
            let trial = Trial::new(glottis, point);
            if score(&trial) > score(&best) {
                best = trial;
            } else {
                failures[index] += 1;
                steps[index] *= if failures[index] % 2 == 0 { -0.5 } else { -1.0 };
            }
        }
    }
    best.shape
}
