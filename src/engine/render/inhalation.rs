//! The breath that is drawn before a phrase: noise through the open mouth and throat.

use std::f32::consts::TAU;

use crate::articulation::BREATH_BANDS;
use crate::dsp::random::Random;
use crate::dsp::{TICK, smoothstep};
use crate::engine::frame::Breath;

/// The shares of a breath over which it rises and falls.
const RISE: f32 = 0.35;
const FALL: f32 = 0.2;

/// A band-pass as a trapezoidal state-variable filter.
#[derive(Debug, Clone, Copy, Default)]
struct Band {
    tuning: f32,
    feedback: f32,
    gain: f32,
    states: [f32; 2],
}

#[derive(Debug, Clone, Default)]
pub struct Inhalation {
    bands: [Band; BREATH_BANDS],
    sides: [f32; 2],
    random: Random,
    done: u32,
    samples: u32,
}

impl Inhalation {
    pub fn new(Breath { samples, rms, pan, bands, seed }: Breath, sample_rate: f32) -> Self {
        let band = |[hz, bandwidth_hz, share]: [f32; 3]| {
            let turns = hz / sample_rate;
            let (tuning, damping) = ((0.5 * TAU * turns.min(0.45)).tan(), bandwidth_hz / hz);
            let feedback = (1.0 + tuning * (tuning + damping)).recip();
            // The band passes this share of white noise, whose own power is a third.
            let passed = tuning * feedback / damping;
            let gain = if turns < 0.45 { (3.0 * share / passed).sqrt() } else { 0.0 };
            Band { tuning, feedback, gain, states: [0.0; 2] }
        };
        let sides = [1.0 - pan, 1.0 + pan].map(|share| rms * share.sqrt());
        Self { bands: bands.map(band), sides, random: Random::new(seed), done: 0, samples }
    }

    pub fn is_over(&self) -> bool {
        self.done >= self.samples
    }

    pub fn add_to(&mut self, [left, right]: &mut [[f32; TICK]; 2]) {
        for (left, right) in left.iter_mut().zip(right).take((self.samples - self.done) as usize) {
            let (noise, mut sum) = (self.random.signed(), 0.0);
            for Band { tuning, feedback, gain, states: [velocity, position] } in &mut self.bands {
                let passed = *feedback * (*velocity + *tuning * (noise - *position));
                *velocity = 2.0 * passed - *velocity;
                *position += 2.0 * *tuning * passed;
                sum += *gain * passed;
            }
            let share = self.done as f32 / self.samples as f32;
            sum *= smoothstep(share / RISE) * smoothstep((1.0 - share) / FALL);
            (*left, *right) = (*left + self.sides[0] * sum, *right + self.sides[1] * sum);
            self.done += 1;
        }
    }
}
