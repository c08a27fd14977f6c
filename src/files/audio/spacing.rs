//! Finding channels that hold one sound at different times, as spaced microphones give it. Their
//! mean would have the notches of a comb filter.

use realfft::RealFftPlanner;

use crate::dsp::products::dot;

const EXCERPT_FRAMES: usize = 1 << 14;
/// Below this correlation at any delay, two channels hold different sounds.
const MIN_CORRELATION: f32 = 0.35;
/// The correlation with no delay may be this share of the best, and the mean still has no notch.
const ALIGNED_SHARE: f32 = 0.95;

/// Keeps the loudest stretch of a recording.
#[derive(Default)]
pub struct LoudestExcerpt {
    kept: Vec<Vec<f32>>,
    kept_energy: f32,
    filling: Vec<Vec<f32>>,
}

impl LoudestExcerpt {
    pub fn push(&mut self, channels: &[Vec<f32>]) {
        self.filling.resize_with(channels.len(), Vec::new);
        self.filling.iter_mut().zip(channels).for_each(|(kept, new)| kept.extend(new));
        if self.filling.first().is_some_and(|first| first.len() >= EXCERPT_FRAMES) {
            self.finish_stretch();
        }
    }

    /// Whether some channel is a delayed copy of `reference`.
    pub fn has_delayed_copy(&mut self, reference: usize) -> bool {
        self.finish_stretch();
        let Some(own) = self.kept.get(reference).map(|own| slopes(own)) else { return false };
        let mut planner = RealFftPlanner::new();
        self.kept.iter().any(|other| {
            let correlations = correlations(&own, &slopes(other), &mut planner);
            let best = correlations.iter().fold(0.0, |best, value| value.abs().max(best));
            best > MIN_CORRELATION && correlations[0].abs() < ALIGNED_SHARE * best
        })
    }

    fn finish_stretch(&mut self) {
        let energy: f32 = self.filling.iter().map(|channel| dot(channel, channel)).sum();
        if energy > self.kept_energy {
            std::mem::swap(&mut self.kept, &mut self.filling);
            self.kept_energy = energy;
        }
        self.filling.iter_mut().for_each(Vec::clear);
    }
}

/// The differences between samples, scaled to an energy of 1. They weigh the high harmonics, which
/// a short delay harms first.
fn slopes(samples: &[f32]) -> Vec<f32> {
    let slopes: Vec<_> = samples.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let scale = dot(&slopes, &slopes).max(f32::MIN_POSITIVE).sqrt().recip();
    slopes.into_iter().map(|slope| scale * slope).collect()
}

/// The cross-correlation at every delay, from none up, with the negative ones last.
fn correlations(a: &[f32], b: &[f32], planner: &mut RealFftPlanner<f32>) -> Vec<f32> {
    let length = (a.len() + b.len() + 2).next_power_of_two();
    let (forward, inverse) = (planner.plan_fft_forward(length), planner.plan_fft_inverse(length));
    let [mut bins, others] = [a, b].map(|samples| {
        let (mut padded, mut bins) = (samples.to_vec(), forward.make_output_vec());
        padded.resize(length, 0.0);
        forward.process(&mut padded, &mut bins).expect("the buffers have the plan's lengths");
        bins
    });
    bins.iter_mut().zip(others).for_each(|(bin, other)| *bin *= other.conj() / length as f32);
    let mut correlations = inverse.make_output_vec();
    inverse.process(&mut bins, &mut correlations).expect("the spectrum is that of real samples");
    correlations
}
