//! The voice source generator of Wang & Gobl, and Mandarin tones for it to sing.
//!
//! ```text
//! contour ─► excitations ─► pulses, solved from last to first ─► samples ─► aspiration, tract
//! ```

mod excitations;
mod pulses;
mod render;
#[cfg(test)]
mod tests;
pub mod tones;

use std::ops::RangeInclusive;

pub use self::pulses::Pulse;
pub use self::render::{Generator, Method};
use crate::articulation::{Pose, Syllable, Timing};
pub use crate::dsp::track::Track;
use crate::dsp::{Blend, mix};
use crate::engine::Mouth;
use crate::lf::{HIGHEST_HZ, KFactors, LOWEST_HZ};

/// The controls of the glottis at one moment.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Point {
    /// It is 0 in a pause.
    pub f0_hz: f64,
    pub rd: f64,
    pub ee: f64,
    pub k: KFactors,
    /// From 0 to 100.
    pub aspiration: f64,
}

/// A voice over time. It sounds between any two neighbouring points that both have a pitch.
#[derive(Debug, Clone)]
pub struct Contour {
    pub glottis: Track<Point>,
    /// Without it, the tract keeps the vowel of the patch.
    pub speech: Option<Speech>,
}

/// The sounds that a contour is spoken with.
#[derive(Debug, Clone)]
pub struct Speech {
    pub vowels: Track<Mouth>,
    /// In order of time.
    pub initials: Vec<Initial>,
}

/// The consonants before a vowel.
#[derive(Debug, Clone)]
pub struct Initial {
    pub syllable: Syllable,
    /// Where the formants go after them.
    pub vowel: Pose,
    pub timing: Timing,
}

impl Contour {
    pub const MAX_SECONDS: f64 = 3.0 * 3600.0;

    /// The pitches that are exact at a sample rate.
    pub fn pitches_hz(sample_rate: u32) -> RangeInclusive<f64> {
        LOWEST_HZ..=f64::from(sample_rate / 4).min(HIGHEST_HZ)
    }
}

impl Blend for Point {
    fn blend(&self, to: &Self, share: f64) -> Self {
        if self.f0_hz == 0.0 || to.f0_hz == 0.0 {
            return Self { f0_hz: 0.0, ..*self };
        }
        let mix = |from, to| mix(from, to, share);
        let k = KFactors {
            kk: mix(self.k.kk, to.k.kk),
            ka: mix(self.k.ka, to.k.ka),
            kg: mix(self.k.kg, to.k.kg),
            ..self.k
        };
        Self {
            f0_hz: mix(self.f0_hz, to.f0_hz),
            rd: mix(self.rd, to.rd),
            ee: mix(self.ee, to.ee),
            k,
            aspiration: mix(self.aspiration, to.aspiration),
        }
    }
}

impl Blend for Mouth {
    fn blend(&self, to: &Self, share: f64) -> Self {
        let mix = |from, to| mix(from, to, share);
        Self {
            front: mix(self.front, to.front),
            open: mix(self.open, to.open),
            nasality: mix(self.nasality, to.nasality),
            f3_factor: mix(self.f3_factor, to.f3_factor),
        }
    }
}
