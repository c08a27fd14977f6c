//! A singer's vibrato and drift.

use crate::dsp::random::{Random, Wander};
use crate::dsp::slow_sine;

/// The most by which full irregularity changes the rate and the depth.
const RATE_SPREAD: f32 = 0.25;
const DEPTH_SPREAD: f32 = 0.7;
/// How often the rate and the depth get a new random target, per cycle of the vibrato.
const CHANGES_PER_CYCLE: f32 = 0.5;
const DRIFT_CHANGES_HZ: f32 = 1.7;
/// The time in which one vibrato gives way to another.
const HANDOVER_S: f32 = 0.08;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct VibratoSettings {
    pub rate_hz: f32,
    pub depth_cents: f32,
    /// From 0 to 1.
    pub irregularity: f32,
    pub drift_cents: f32,
}

#[derive(Debug, Clone, Default)]
pub struct Vibrato {
    turns: f32,
    rate: Wander,
    depth: Wander,
    drift: Wander,
    random: Random,
    /// By how many semitones the one before differed from it, and the share of that which is left.
    handover: (f32, f32),
}

impl Vibrato {
    /// A vibrato that starts `turns` into its cycle.
    pub fn new(turns: f32, mut random: Random) -> Self {
        let [rate, depth, drift] = [(); 3].map(|()| Wander::new(&mut random));
        Self { turns, rate, depth, drift, random, handover: (0.0, 0.0) }
    }

    /// Goes over to another vibrato, with no jump in pitch.
    pub fn give_way_to(&mut self, mut next: Self, settings: &VibratoSettings) {
        next.handover = (self.advance(settings, 0.0) - next.advance(settings, 0.0), 1.0);
        *self = next;
    }

    /// The deviation in semitones, `seconds` later.
    #[inline(always)]
    pub fn advance(&mut self, settings: &VibratoSettings, seconds: f32) -> f32 {
        let cycles = settings.rate_hz * seconds;
        let rate = self.rate.advance(CHANGES_PER_CYCLE * cycles, &mut self.random);
        let depth = self.depth.advance(CHANGES_PER_CYCLE * cycles, &mut self.random);
        let drift = self.drift.advance(DRIFT_CHANGES_HZ * seconds, &mut self.random);
        self.turns += cycles * (1.0 + RATE_SPREAD * settings.irregularity * rate);
        self.turns -= self.turns as i32 as f32;
        let depth_cents =
            settings.depth_cents * (1.0 + DEPTH_SPREAD * settings.irregularity * depth);
        let (semitones, share) = &mut self.handover;
        *share = (*share - seconds * HANDOVER_S.recip()).max(0.0);
        0.01 * (depth_cents * slow_sine(self.turns) + settings.drift_cents * drift)
            + *semitones * *share
    }
}
