//! What the vector kernels share. Each kernel is written once, generic over the instruction set,
//! and [`dispatch`] picks one at run time.

use fearless_simd::{f32x8, prelude::*, u32x8};

use super::TICK;

/// Runs `$kernel` with `$simd` bound to the best of AVX-512, AVX2 and the target's baseline (SSE2,
/// NEON or plain scalar code) that `$level` has.
///
/// The library's own macro also compiles each kernel for SSE4.2, which gains nothing here.
macro_rules! dispatch {
    ($level:expr, $simd:ident => $kernel:expr) => {{
        let level: fearless_simd::Level = $level;
        #[cfg(target_arch = "x86_64")]
        let result = match (level.as_avx512(), level.as_avx2(), level.as_sse2()) {
            (Some($simd), ..) => $crate::dsp::simd::dispatch!(@with $simd, $kernel),
            (_, Some($simd), _) => $crate::dsp::simd::dispatch!(@with $simd, $kernel),
            (.., Some($simd)) => $crate::dsp::simd::dispatch!(@with $simd, $kernel),
            _ => unreachable!("every x86-64 processor has SSE2"),
        };
        #[cfg(not(target_arch = "x86_64"))]
        let result = fearless_simd::dispatch!(level, $simd => $kernel);
        result
    }};
    (@with $simd:ident, $kernel:expr) => {
        fearless_simd::Simd::vectorize($simd, #[inline(always)] || $kernel)
    };
}

pub(crate) use dispatch;

/// Voices that run side by side in one vector.
pub const LANES: usize = 8;

/// The lanes of the widest vector that any processor has.
pub const MAX_WIDTH: usize = 16;

/// One value for each lane, in a register.
pub type Vector<S> = f32x8<S>;

/// One value for each lane, in memory.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[repr(align(32))]
pub struct Lanes(pub [f32; LANES]);

/// One tick of a signal in each lane.
pub type LaneSignal = [Lanes; TICK];

impl Lanes {
    pub const ZERO: Self = Self([0.0; LANES]);
    /// The number of each lane.
    pub const INDICES: Self = Self([0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]);

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> Vector<S> {
        Vector::load_array_ref(simd, &self.0)
    }

    #[inline(always)]
    pub fn store<S: Simd>(&mut self, vector: Vector<S>) {
        vector.store_array(&mut self.0);
    }
}

/// Loads several vectors into registers.
#[inline(always)]
pub fn load_all<S: Simd, const N: usize>(simd: S, values: &[Lanes; N]) -> [Vector<S>; N] {
    let mut vectors = [Vector::splat(simd, 0.0); N];
    for (vector, value) in vectors.iter_mut().zip(values) {
        *vector = value.load(simd);
    }
    vectors
}

#[inline(always)]
pub fn store_all<S: Simd, const N: usize>(values: &mut [Lanes; N], vectors: [Vector<S>; N]) {
    // By reference, since an array that is iterated by value is copied through memory.
    for (value, &vector) in values.iter_mut().zip(&vectors) {
        value.store(vector);
    }
}

/// Turns one tick of each of `LANES` signals into one signal with a lane for each.
#[inline(always)]
pub fn into_lanes<S: Simd>(simd: S, rows: [&[f32; TICK]; LANES], signal: &mut LaneSignal) {
    for (index, square) in signal.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
        let mut vectors = [Vector::splat(simd, 0.0); LANES];
        for (vector, row) in vectors.iter_mut().zip(&rows) {
            *vector = Vector::load_array_ref(simd, &row.as_chunks().0[index]);
        }
        transpose(&mut vectors);
        store_all(square, vectors);
    }
}

/// Transposes the first of the vectors: as many as each has lanes.
#[inline(always)]
pub fn transpose<S: Simd, V: SimdFloat<S>, const N: usize>(vectors: &mut [V; N]) {
    for _ in 0..V::LEN.ilog2() {
        let before = *vectors;
        for pair in 0..V::LEN / 2 {
            (vectors[2 * pair], vectors[2 * pair + 1]) =
                before[pair].interleave(before[pair + V::LEN / 2]);
        }
    }
}

/// The sums of neighbouring lanes: those of `first` in the low half, those of `second` in the high.
#[inline(always)]
fn add_pairs<S: Simd>(first: Vector<S>, second: Vector<S>) -> Vector<S> {
    let (even, odd) = first.deinterleave(second);
    even + odd
}

/// Packs the two sides of a mix into one signal, the left in the low lanes and the
/// right in the high. Lanes that lie half a vector apart are added.
#[inline(always)]
pub fn pack_sides<S: Simd>(simd: S, [left, right]: &[LaneSignal; 2], packed: &mut LaneSignal) {
    for ((left, right), packed) in left.iter().zip(right).zip(packed) {
        let ((low, high), (right_low, right_high)) =
            (left.load(simd).split(), right.load(simd).split());
        packed.store((low + high).combine(right_low + right_high));
    }
}

/// Adds up the lanes of each side of a packed mix.
#[inline(always)]
pub fn sum_sides<S: Simd>(simd: S, packed: &LaneSignal, [left, right]: &mut [[f32; TICK]; 2]) {
    let sides = left.as_chunks_mut().0.iter_mut().zip(right.as_chunks_mut().0);
    for ([a, b, c, d, e, f, g, h], (left, right)) in packed.as_chunks::<LANES>().0.iter().zip(sides)
    {
        let early =
            add_pairs(add_pairs(a.load(simd), b.load(simd)), add_pairs(c.load(simd), d.load(simd)));
        let late =
            add_pairs(add_pairs(e.load(simd), f.load(simd)), add_pairs(g.load(simd), h.load(simd)));
        let (left_sums, right_sums) = early.deinterleave(late);
        left_sums.store_array(left);
        right_sums.store_array(right);
    }
}

const NOISE_MULTIPLIER: u32 = 0x915f_77f5;

/// The next sample of uniform noise in each lane, over the range of an `i32`. It is a linear
/// congruential generator (Steele & Vigna 2022), of which the high bits count.
#[inline(always)]
pub fn white_noise<S: Simd>(seeds: &mut u32x8<S>) -> Vector<S> {
    *seeds = *seeds * NOISE_MULTIPLIER + 1;
    seeds.cast_signed().to_float()
}

/// A seed of that noise, so many samples later.
pub fn noise_seed_after(seed: u32, samples: u32) -> u32 {
    (0..samples).fold(seed, |seed, _| seed.wrapping_mul(NOISE_MULTIPLIER).wrapping_add(1))
}

/// The next tick of the same noise for one seed.
#[inline(always)]
pub fn white_noise_tick<S: Simd>(simd: S, seed: &mut u32) -> [f32; TICK] {
    // Any number of the generator's steps is again one multiplication and one addition.
    let [factors, terms] = const {
        let [mut factors, mut terms] = [[NOISE_MULTIPLIER; LANES], [1_u32; LANES]];
        let mut lane = 1;
        while lane < LANES {
            factors[lane] = factors[lane - 1].wrapping_mul(NOISE_MULTIPLIER);
            terms[lane] = terms[lane - 1].wrapping_mul(NOISE_MULTIPLIER).wrapping_add(1);
            lane += 1;
        }
        [factors, terms]
    };
    let mut noise = [0.0; TICK];
    for samples in noise.as_chunks_mut().0 {
        let seeds = u32x8::load_array(simd, factors) * *seed + u32x8::load_array(simd, terms);
        seeds.cast_signed().to_float::<Vector<S>>().store_array(samples);
        *seed = seed.wrapping_mul(factors[LANES - 1]).wrapping_add(terms[LANES - 1]);
    }
    noise
}

/// `sin(2π·turns)` to the precision of f32, for at most a quarter turn either way.
#[inline(always)]
pub fn sine_of_quarter<S: Simd, V: SimdFloat<S, Element = f32>>(simd: S, turns: V) -> V {
    // Taylor's series, whose next term stays below 1e-9.
    const SERIES: [f32; 6] =
        [-15.094_643, 42.058_694, -76.705_86, 81.605_25, -41.341_7, std::f32::consts::TAU];
    let square = turns * turns;
    let mut sum = V::splat(simd, 3.819_952_6);
    for &term in &SERIES {
        sum = sum.mul_add(square, term);
    }
    sum * turns
}

/// [`slow_sine`](super::slow_sine) in each lane.
#[inline(always)]
pub fn slow_sines<S: Simd>(turns: Vector<S>) -> Vector<S> {
    let x = (turns - turns.round_ties_even()) * 2.0;
    let parabola = x * 4.0 * (-x.abs() + 1.0);
    parabola * parabola.abs().mul_add(0.224, 0.776)
}

/// The portable baseline, and every better instruction set that this processor has.
#[cfg(test)]
pub fn every_level() -> Vec<fearless_simd::Level> {
    use fearless_simd::Level;

    let best = Level::new();
    #[cfg(target_arch = "x86_64")]
    let between = best.as_avx2().map(Level::Avx2);
    #[cfg(not(target_arch = "x86_64"))]
    let between = None;
    [Level::baseline(), best].into_iter().chain(between).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dsp::slow_sine;

    #[test]
    fn a_slow_sine_is_within_a_thousandth_alone_and_in_lanes() {
        for turns in (-500..500).map(|step| step as f32 * 0.0073) {
            let expected = (turns * std::f32::consts::TAU).sin();
            assert!((slow_sine(turns) - expected).abs() < 1e-3, "{turns} turns");
            for level in every_level() {
                let found = dispatch!(level, simd => slow_sines(Vector::splat(simd, turns))[0]);
                assert!((found - expected).abs() < 1e-3, "{turns} turns with {level:?}");
            }
        }
    }
}
