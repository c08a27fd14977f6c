//! Gaussians with diagonal covariance, and the sums from which they are estimated.

use std::array;

use super::features::{DIMENSIONS, Frame};

pub type Vector = [f64; DIMENSIONS];

/// Once it is this far below its peak, the log density falls with the distance and not with its
/// square (Huber 1964), so that one click or glottal attack cannot drag a boundary. An ordinary
/// frame falls by 20.
const HUBER_KNEE: f32 = 25.0;

/// One weighted component of a mixture.
#[derive(Debug, Clone)]
pub struct Gaussian {
    mean: Frame,
    /// One over twice the variance.
    half_precision: Frame,
    /// The log density at the mean, up to a constant that all Gaussians share.
    peak: f32,
}

impl Gaussian {
    pub fn new(weight: f64, mean: &Vector, variance: &Vector) -> Self {
        let peak = weight.ln() - 0.5 * variance.iter().map(|v| v.ln()).sum::<f64>();
        let half_precision = variance.map(|variance| (0.5 / variance) as f32);
        Self { mean: mean.map(|mean| mean as f32), half_precision, peak: peak as f32 }
    }

    pub fn log_density(&self, frame: &Frame) -> f32 {
        // Independent sums let the compiler use vectors.
        const LANES: usize = 8;
        let mut sums = [0.0; LANES];
        for first in (0..DIMENSIONS / LANES).map(|group| group * LANES) {
            for (sum, i) in sums.iter_mut().zip(first..first + LANES) {
                let distance = frame[i] - self.mean[i];
                *sum += distance * distance * self.half_precision[i];
            }
        }
        let fall: f32 = sums.iter().sum();
        self.peak
            - if fall > HUBER_KNEE { 2.0 * (HUBER_KNEE * fall).sqrt() - HUBER_KNEE } else { fall }
    }

    /// Two halves, a fifth of a standard deviation to either side.
    pub fn split(&self) -> [Self; 2] {
        [-0.2, 0.2].map(|shift| Self {
            mean: array::from_fn(|i| self.mean[i] + shift * (0.5 / self.half_precision[i]).sqrt()),
            half_precision: self.half_precision,
            peak: self.peak - std::f32::consts::LN_2,
        })
    }
}

/// The count, sum and sum of squares of weighted frames.
#[derive(Debug, Clone)]
pub struct Moments {
    pub count: f64,
    sum: Vector,
    squares: Vector,
}

impl Moments {
    pub const NONE: Self = Self { count: 0.0, sum: [0.0; DIMENSIONS], squares: [0.0; DIMENSIONS] };

    pub fn add(&mut self, frame: &Frame, weight: f32) {
        let weight = f64::from(weight);
        self.count += weight;
        for ((sum, square), &value) in self.sum.iter_mut().zip(&mut self.squares).zip(frame) {
            let value = f64::from(value);
            *sum += weight * value;
            *square += weight * value * value;
        }
    }

    pub fn merge(&mut self, other: &Self) {
        self.count += other.count;
        for i in 0..DIMENSIONS {
            self.sum[i] += other.sum[i];
            self.squares[i] += other.squares[i];
        }
    }

    pub fn pool<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut pooled = Self::NONE;
        parts.into_iter().for_each(|part| pooled.merge(part));
        pooled
    }

    /// The mean, as if `frames` more frames had lain at `prior`.
    pub fn mean(&self, prior: &Vector, frames: f64) -> Vector {
        array::from_fn(|i| (self.sum[i] + frames * prior[i]) / (self.count + frames))
    }

    /// The variance, as if `frames` more frames had scattered by `prior`.
    pub fn variance(&self, prior: &Vector, frames: f64) -> Vector {
        array::from_fn(|i| {
            let scatter = self.squares[i] - self.sum[i].powi(2) / self.count.max(1e-9);
            (scatter.max(0.0) + frames * prior[i]) / (self.count + frames)
        })
    }
}
