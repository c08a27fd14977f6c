//! Smoothing of the pulse's shape from frame to frame.
//!
//! A single fit can fall into the wrong minimum, and a shape that jumps makes the resynthesis
//! rough. The tract is fitted afterwards, so no detail of the spectrum is lost by this.

use super::Quotients;

/// Frames on each side, for the median that drops wrong fits and for the mean that follows it.
const MEDIAN_RADIUS: usize = 6;
const MEAN_RADIUS: usize = 6;
/// How far a frame's result depends on its neighbours.
pub const RADIUS: usize = MEDIAN_RADIUS + MEAN_RADIUS;

/// Each fit comes with a weight. A frame without a pulse has none, and nothing reaches across it.
pub fn smooth(fits: &[Option<(Quotients, f64)>]) -> Vec<Option<Quotients>> {
    let runs = fits.chunk_by(|a, b| a.is_some() == b.is_some());
    runs.flat_map(|run| {
        let fits: Vec<_> = run.iter().flatten().collect();
        let track = |value: fn(&Quotients) -> f64| {
            smooth_track(&fits.iter().map(|fit| (value(&fit.0), fit.1)).collect::<Vec<_>>())
        };
        let [open, speed, returning] =
            [track(|q| q.open), track(|q| q.speed.ln()), track(|q| q.returning.ln())];
        let at = move |index: usize| {
            Some(Quotients {
                open: *open.get(index)?,
                speed: speed[index].exp(),
                returning: returning[index].exp(),
            })
        };
        (0..run.len()).map(at)
    })
    .collect()
}

fn smooth_track(track: &[(f64, f64)]) -> Vec<f64> {
    let around = |index: usize, radius: usize| {
        index.saturating_sub(radius)..(index + radius + 1).min(track.len())
    };
    let medians: Vec<f64> = (0..track.len())
        .map(|index| weighted_median(&track[around(index, MEDIAN_RADIUS)]))
        .collect();

    let mean = |index: usize| {
        let weighted = around(index, MEAN_RADIUS)
            .map(|other| ((MEAN_RADIUS + 1 - other.abs_diff(index)) as f64, medians[other]));
        let (sum, weights) = weighted.fold((0.0, 0.0), |(sum, weights), (weight, value)| {
            (sum + weight * value, weights + weight)
        });
        sum / weights
    };
    (0..track.len()).map(mean).collect()
}

fn weighted_median(values: &[(f64, f64)]) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut left = 0.5 * sorted.iter().map(|value| value.1).sum::<f64>();
    let middle = sorted.iter().find(|value| {
        left -= value.1;
        left <= 0.0
    });
    middle.unwrap_or(&sorted[0]).0
}
