//! Grains: single pulses or bursts of noise, each filtered on its own, and their overlap-add.

use std::f64::consts::TAU;

use crate::analysis::density::points_hz;
use crate::analysis::frame::WARP;
use crate::analysis::treble::REFERENCE_HZ;
use crate::analysis::{Frame, RATE};
use crate::dsp::lpc::Predictor;
use crate::dsp::one_pole_for_loss;
use crate::dsp::products::dot_f64;
use crate::phonation::TILT_HZ;

/// Each filter may ring for this many samples.
const MAX_TAIL_SAMPLES: usize = 1600;

pub struct Grain {
    /// The time of the first sample.
    pub start: i64,
    pub samples: Vec<f64>,
}

impl Grain {
    pub fn through_noise_filter(mut self, frame: &Frame) -> Self {
        WARP.resonate(&frame.noise_filter(), &mut self.samples, MAX_TAIL_SAMPLES);
        self
    }

    /// Every formant of the frame is made wider by `widening_hz`.
    pub fn through_tract(mut self, frame: &Frame, widening_hz: f64) -> Self {
        // The axis is stretched by this much where the first formants lie.
        let stretch = (1.0 + WARP.0) / (1.0 - WARP.0);
        let tract = frame.tract().widened(stretch * widening_hz / RATE);
        WARP.resonate(&tract, &mut self.samples, MAX_TAIL_SAMPLES);
        self
    }

    /// Through a one-pole low-pass that loses this much at [`TILT_HZ`].
    pub fn tilted(mut self, loss_db: f32) -> Self {
        let share = f64::from(one_pole_for_loss(loss_db, TILT_HZ, RATE as f32));
        self.samples.iter_mut().for_each(|sample| *sample *= share);
        Predictor([share - 1.0]).resonate(&mut self.samples, MAX_TAIL_SAMPLES);
        self
    }

    /// Never zero.
    pub fn energy(&self) -> f64 {
        dot_f64(&self.samples, &self.samples) + f64::MIN_POSITIVE
    }

    /// In proportion to its energy in [`REFERENCE_HZ`], by Goertzel's recurrence. Never zero.
    pub fn reference_energy(&self) -> f64 {
        let coefficients = points_hz(REFERENCE_HZ).map(|hz| 2.0 * (TAU * hz / RATE).cos());
        let mut filters: Vec<_> = coefficients.map(|coefficient| (coefficient, 0.0, 0.0)).collect();
        for sample in &self.samples {
            for (coefficient, last, before) in &mut filters {
                (*last, *before) = (sample + *coefficient * *last - *before, *last);
            }
        }
        let energy = |(coefficient, last, before): (f64, f64, f64)| {
            last * last + before * before - coefficient * last * before
        };
        filters.into_iter().map(energy).sum::<f64>().max(f64::MIN_POSITIVE)
    }
}

/// The sum of the grains, from the first sample that has not been taken.
#[derive(Default)]
pub struct GrainSum {
    start: usize,
    samples: Vec<f32>,
}

impl GrainSum {
    pub fn start(&self) -> usize {
        self.start
    }

    /// Only at the very beginning may a grain start before the mix. That part is dropped.
    pub fn add(&mut self, grain: &Grain, gain: f64) {
        let offset = grain.start - self.start as i64;
        debug_assert!(offset >= 0 || self.start == 0, "a grain comes too late");
        let samples = grain.samples.get((-offset).max(0) as usize..).unwrap_or_default();
        let offset = offset.max(0) as usize;
        self.grow_to(offset + samples.len());
        for (sum, sample) in self.samples[offset..].iter_mut().zip(samples) {
            *sum += (gain * sample) as f32;
        }
    }

    pub fn take(&mut self, count: usize) -> Vec<f32> {
        self.grow_to(count);
        self.start += count;
        self.samples.drain(..count).collect()
    }

    fn grow_to(&mut self, length: usize) {
        self.samples.resize(self.samples.len().max(length), 0.0);
    }
}
