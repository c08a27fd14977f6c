//! Seeded randomness. It is written out here because stored sounds must come out the same for good,
//! which no crate promises of its small generators.

use super::lerp;

/// The SplitMix64 generator (Steele, Lea & Flood 2014). Neighbouring seeds give unrelated streams.
#[derive(Debug, Clone, Default)]
pub struct Random(u64);

impl Random {
    const STRIDE: u64 = 0x9e37_79b9_7f4a_7c15;

    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// The generator as it will be after giving so many numbers.
    pub fn after(&self, numbers: u64) -> Self {
        Self(self.0.wrapping_add(numbers.wrapping_mul(Self::STRIDE)))
    }

    pub fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(Self::STRIDE);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    /// Uniform from 0 up to 1.
    pub fn unit(&mut self) -> f32 {
        (self.bits() >> 40) as f32 * 2_f32.powi(-24)
    }

    /// Uniform from −1 up to 1.
    pub fn signed(&mut self) -> f32 {
        2.0 * self.unit() - 1.0
    }

    /// Bell-shaped with a standard deviation of 1, and never beyond ±3.
    #[inline(always)]
    pub fn bell(&mut self) -> f32 {
        let bits = self.bits();
        let part = |shift: u32| i32::from((bits >> shift) as i16);
        (part(0) + part(16) + part(32)) as f32 / 32768.0
    }
}

/// A smooth random curve between −1 and 1.
#[derive(Debug, Clone, Default)]
pub struct Wander {
    from: f32,
    to: f32,
    position: f32,
}

impl Wander {
    pub fn new(random: &mut Random) -> Self {
        Self { from: random.signed(), to: random.signed(), position: random.unit() }
    }

    /// Sets out from where it is for a new random value.
    pub fn turn(&mut self, random: &mut Random) {
        *self = Self { from: self.advance(0.0, random), to: random.signed(), position: 0.0 };
    }

    /// Moves on by `distance`, where a new random value lies at each whole number.
    #[inline(always)]
    pub fn advance(&mut self, distance: f32, random: &mut Random) -> f32 {
        self.position += distance;
        if self.position >= 1.0 {
            (self.from, self.to) = (self.to, random.signed());
            self.position = self.position.fract();
        }
        // The position is within its range, and `smoothstep` would check that.
        lerp(self.from, self.to, self.position * self.position * (3.0 - 2.0 * self.position))
    }
}
