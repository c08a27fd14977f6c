//! What makes each singer of a note different from the others.

use crate::dsp::random::Random;
use crate::engine::clock::Clock;
use crate::engine::frame::Pulse;
use crate::engine::params::{Param, SmoothedParams};
use crate::pitch::VibratoSettings;

/// The most by which singers differ at full variety, as shares of the note's values.
const RD_SPREAD: f32 = 0.35;
const SIZE_SPREAD: f32 = 0.08;
const VALLEY_SPREAD: f32 = 0.15;
const VIBRATO_RATE_SPREAD: f32 = 0.22;
const VIBRATO_DEPTH_SPREAD: f32 = 0.6;

const TRAITS: usize = 7;
/// The step of each trait from one singer to the next. Multiples of these irrational numbers spread
/// evenly over the range for any number of singers, and no trait correlates with another.
const TRAIT_STEPS: [f32; TRAITS] =
    [0.618_034, 0.414_213_6, 0.732_050_8, 0.302_775_6, 0.645_751_3, 0.316_624_8, 0.438_447_2];

/// A singer's place, from −1 to 1, in detune, Rd, size, vibrato rate, vibrato depth, timing and pan.
pub type Traits = [f32; TRAITS];

/// The traits of all the singers that a note may have.
#[derive(Debug, Clone, Copy, Default)]
pub struct TraitSequence([f32; TRAITS]);

impl TraitSequence {
    pub fn new(random: &mut Random) -> Self {
        Self([(); TRAITS].map(|()| random.unit()))
    }

    pub fn get(&self, singer: usize) -> Traits {
        std::array::from_fn(|i| 2.0 * (self.0[i] + singer as f32 * TRAIT_STEPS[i]).fract() - 1.0)
    }
}

/// The choir's parameters, which scale the traits.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Spread {
    detune_semitones: f32,
    variety: f32,
    width: f32,
    timing_samples: f32,
}

impl Spread {
    pub fn new(params: &SmoothedParams, clock: &Clock) -> Self {
        Self {
            detune_semitones: 0.01 * params.smooth(Param::ChoirDetune),
            variety: params.share(Param::ChoirVariety),
            width: params.share(Param::ChoirWidth),
            timing_samples: clock.samples(params[Param::ChoirTiming]),
        }
    }

    /// The longest delay that a singer can have, in samples.
    pub fn max_delay(&self) -> f32 {
        self.timing_samples
    }

    /// How late a singer is, in samples. The first is always on time.
    pub fn delay(&self, singer: usize, traits: &Traits) -> f32 {
        let [.., timing, _] = traits;
        if singer == 0 { 0.0 } else { (0.5 + 0.5 * timing) * self.timing_samples }
    }

    /// Traits count from the `mean` of the note's singers, so that the note as a whole is in tune
    /// and centred, and a soloist is exactly the note.
    pub fn variation(&self, singer: usize, traits: &Traits, mean: &Traits) -> Variation {
        let [detune, rd, size, rate, depth, _, pan] = std::array::from_fn(|i| traits[i] - mean[i]);
        Variation {
            detune_semitones: self.detune_semitones * detune,
            rd: 1.0 + self.variety * RD_SPREAD * rd,
            size: 1.0 + self.variety * SIZE_SPREAD * size,
            // No ear connects the valley with the vibrato, so the two can share a trait.
            valley: 1.0 + self.variety * VALLEY_SPREAD * rate,
            vibrato_rate: 1.0 + self.variety * VIBRATO_RATE_SPREAD * rate,
            vibrato_depth: 1.0 + self.variety * VIBRATO_DEPTH_SPREAD * depth,
            pan: self.width * pan,
            delay_samples: self.delay(singer, traits),
        }
    }
}

/// How one singer differs from the note.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Variation {
    pub detune_semitones: f32,
    /// Factors on the note's Rd, formants, piriform valley and vibrato.
    pub rd: f32,
    pub size: f32,
    pub valley: f32,
    pub vibrato_rate: f32,
    pub vibrato_depth: f32,
    pub pan: f32,
    pub delay_samples: f32,
}

impl Variation {
    pub const NONE: Self = Self {
        detune_semitones: 0.0,
        rd: 1.0,
        size: 1.0,
        valley: 1.0,
        vibrato_rate: 1.0,
        vibrato_depth: 1.0,
        pan: 0.0,
        delay_samples: 0.0,
    };

    /// The detune as a factor on f0, to first order, which is near enough within a semitone.
    pub fn f0_factor(&self) -> f32 {
        1.0 + 0.0578 * self.detune_semitones
    }

    /// The singer's pulses, given the note's.
    pub fn apply(&self, note: &Pulse) -> Pulse {
        let vibrato = VibratoSettings {
            rate_hz: note.vibrato.rate_hz * self.vibrato_rate,
            depth_cents: note.vibrato.depth_cents * self.vibrato_depth,
            ..note.vibrato
        };
        Pulse {
            lag_samples: self.delay_samples,
            detune_semitones: note.detune_semitones + self.detune_semitones,
            vibrato,
            ..*note
        }
    }
}
