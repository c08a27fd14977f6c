//! Levenberg-Marquardt descent within bounds, for a handful of unknowns.

use std::array::from_fn;

use super::products::dot_f64 as dot;

/// The step of the finite differences. It suits unknowns of about 1 and residuals made in `f32`.
const PROBE: f64 = 1e-3;
const FIRST_DAMPING: f64 = 10.0;
const MAX_DAMPING: f64 = 1e6;
/// The damping falls by the one factor after a step that gains, and rises by the other if not.
const EASING: f64 = 4.0;
const STIFFENING: f64 = 5.0;
/// A step that gains less than this share of the cost is the last.
const MIN_GAIN: f64 = 1e-4;

/// A place, and the sum of its squared residuals.
#[derive(Debug, Clone, Copy)]
pub struct Minimum<const N: usize> {
    pub place: [f64; N],
    pub cost: f64,
}

/// Goes downhill from `start` for at most `steps`, keeping each unknown within its `bounds`.
pub fn descend<const N: usize>(
    residuals: impl Fn(&[f64; N]) -> Vec<f64>,
    start: [f64; N],
    bounds: &[(f64, f64); N],
    steps: usize,
) -> Minimum<N> {
    let within = |place: [f64; N]| from_fn(|i| place[i].clamp(bounds[i].0, bounds[i].1));
    let mut place = within(start);
    let (mut now, mut damping) = (residuals(&place), FIRST_DAMPING);
    for _ in 0..steps {
        let cost = dot(&now, &now);
        let slopes: [Vec<f64>; N] = from_fn(|i| {
            let probe = if place[i] + PROBE > bounds[i].1 { -PROBE } else { PROBE };
            let mut beside = place;
            beside[i] += probe;
            let slope: Vec<_> =
                residuals(&beside).iter().zip(&now).map(|(a, b)| (a - b) / probe).collect();
            // An unknown that pushes against its bound sits this step out.
            let bound = if dot(&slope, &now) > 0.0 { bounds[i].0 } else { bounds[i].1 };
            if place[i] == bound { vec![0.0; now.len()] } else { slope }
        });
        let curvature: [[f64; N]; N] = from_fn(|i| from_fn(|j| dot(&slopes[i], &slopes[j])));
        let downhill = from_fn(|i| -dot(&slopes[i], &now));
        while damping < MAX_DAMPING {
            let step = solve(curvature, damping, downhill);
            let trial = within(from_fn(|i| place[i] + step[i]));
            let then = residuals(&trial);
            if dot(&then, &then) < cost {
                (place, now, damping) = (trial, then, damping / EASING);
                break;
            }
            damping *= STIFFENING;
        }
        if dot(&now, &now) >= cost * (1.0 - MIN_GAIN) {
            break;
        }
    }
    Minimum { place, cost: dot(&now, &now) }
}

/// Solves (`matrix` + `damping`·I)·x = `right`. That is positive definite, so needs no pivoting.
fn solve<const N: usize>(mut matrix: [[f64; N]; N], damping: f64, mut right: [f64; N]) -> [f64; N] {
    for pivot in 0..N {
        matrix[pivot][pivot] += damping;
        let above = matrix[pivot];
        for row in pivot + 1..N {
            let factor = matrix[row][pivot] / above[pivot];
            matrix[row].iter_mut().zip(above).for_each(|(cell, above)| *cell -= factor * above);
            right[row] -= factor * right[pivot];
        }
    }
    for row in (0..N).rev() {
        let known = dot(&matrix[row][row + 1..], &right[row + 1..]);
        right[row] = (right[row] - known) / matrix[row][row];
    }
    right
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rosenbrocks_valley_is_followed_to_its_end_or_to_a_bound() {
        let valley = |&[x, y]: &[f64; 2]| vec![10.0 * (y - x * x), 1.0 - x];
        for (max, expected) in [(2.0, [1.0, 1.0]), (0.5, [0.5, 0.25])] {
            let [x, y] = descend(valley, [-1.2, 1.0], &[(-2.0, max), (-2.0, 2.0)], 100).place;
            assert!((x - expected[0]).hypot(y - expected[1]) < 1e-3, "{x}, {y}");
        }
    }
}
