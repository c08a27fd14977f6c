//! The LFO and the envelopes of one note. All run from 0 to 1.

use crate::dsp::random::{Random, Wander};
use crate::dsp::slow_sine;
use crate::engine::params::LfoShape;

#[derive(Debug, Clone, Default)]
pub struct Lfo {
    turns: f32,
    wander: Wander,
    random: Random,
}

impl Lfo {
    pub fn new(mut random: Random) -> Self {
        Self { turns: 0.0, wander: Wander::new(&mut random), random }
    }

    pub fn advance(&mut self, shape: LfoShape, turns: f32) -> f32 {
        self.turns += turns;
        self.turns -= self.turns as i32 as f32;
        match shape {
            LfoShape::Sine => 0.5 + 0.5 * slow_sine(self.turns),
            LfoShape::Triangle => (2.0 * (self.turns + 0.75).fract() - 1.0).abs(),
            LfoShape::Saw => self.turns,
            LfoShape::Square => f32::from(self.turns < 0.5),
            LfoShape::Random => 0.5 + 0.5 * self.wander.advance(2.0 * turns, &mut self.random),
        }
    }
}

/// Rises in a line, then falls along a parabola to its sustain, where it stays exactly.
pub fn attack_decay(age_ms: f32, attack_ms: f32, decay_ms: f32, sustain: f32) -> f32 {
    if age_ms < attack_ms {
        age_ms / attack_ms
    } else {
        sustain + (1.0 - sustain) * decay(age_ms - attack_ms, decay_ms)
    }
}

/// From 1 down to 0 over `length_ms`, quickly at first.
pub fn decay(age_ms: f32, length_ms: f32) -> f32 {
    (1.0 - age_ms / length_ms).clamp(0.0, 1.0).powi(2)
}
