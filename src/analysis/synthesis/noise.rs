//! The noise of the frames: a grain every [`HOP`].

use std::f64::consts::TAU;
use std::sync::Arc;

use num_complex::Complex64;
use realfft::{ComplexToReal, RealFftPlanner};

use super::grain::{Grain, GrainSum};
use super::timeline::Timeline;
use crate::analysis::HOP;
use crate::dsp::random::Random;

const SEED: u64 = 1;
const BINS: usize = HOP / 2 + 1;

pub struct Noise {
    random: Random,
    inverse: Arc<dyn ComplexToReal<f64>>,
    /// The middle of the next grain, in samples.
    centre: usize,
}

impl Noise {
    pub fn new() -> Self {
        let inverse = RealFftPlanner::new().plan_fft_inverse(HOP);
        Self { random: Random::new(SEED), inverse, centre: 0 }
    }

    /// The random numbers that are left once so many samples of noise have been made.
    pub fn random_after(&self, samples: usize) -> Random {
        self.random.after((samples.div_ceil(HOP) * BINS) as u64)
    }

    pub fn add_until(&mut self, end: usize, timeline: &mut Timeline<'_>, output: &mut GrainSum) {
        while self.centre < end {
            let frame = timeline.at(self.centre as f64);
            let grain = Grain { start: self.centre as i64 - HOP as i64 / 2, samples: self.flat() };
            output.add(&grain.through_noise_filter(&frame).through_tract(&frame, 0.0), frame.noise);
            self.centre += HOP;
        }
    }

    /// Noise of unit power with the same level in every bin. Only its phases are random, so it does
    /// not add a spectrum of its own to the frame's.
    fn flat(&mut self) -> Vec<f64> {
        let level = (HOP as f64).sqrt().recip();
        let mut bins: [_; BINS] = std::array::from_fn(|_| {
            Complex64::from_polar(level, TAU * f64::from(self.random.unit()))
        });
        for end in [0, BINS - 1] {
            bins[end] = level.copysign(bins[end].re).into();
        }
        let mut samples = vec![0.0; HOP];
        self.inverse.process(&mut bins, &mut samples).expect("the buffers have the plan's lengths");
        samples
    }
}
