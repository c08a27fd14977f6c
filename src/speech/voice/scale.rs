//! From values to z-scores and back.

use serde::{Deserialize, Serialize};

/// Far beyond any value of a voice, and near enough that no sum or product of them overflows.
const MAX_MAGNITUDE: f32 = 1e5;
const MIN_DEVIATION: f32 = 1e-6;

/// The mean and the standard deviation of a value.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Normalisation {
    pub mean: f32,
    pub deviation: f32,
}

impl Normalisation {
    /// Of no values, the mean is 0.
    pub fn of(values: impl Iterator<Item = f32>, min_deviation: f32) -> Self {
        let add = |[count, sum, squares]: [f64; 3], x: f64| [count + 1.0, sum + x, squares + x * x];
        let [count, sum, squares] = values.map(f64::from).fold([0.0; 3], add);
        let mean = sum / count.max(1.0);
        let deviation = (squares / count - mean * mean).sqrt() as f32;
        Self { mean: mean as f32, deviation: deviation.max(min_deviation) }
    }

    pub fn score(self, value: f32) -> f32 {
        (value - self.mean) / self.deviation
    }

    pub fn value(self, score: f32) -> f32 {
        self.mean + score * self.deviation
    }

    pub(super) fn is_in_range(&self) -> bool {
        self.mean.abs() <= MAX_MAGNITUDE
            && (MIN_DEVIATION..=MAX_MAGNITUDE).contains(&self.deviation)
    }
}
