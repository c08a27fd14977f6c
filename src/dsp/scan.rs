//! Recursions on one signal, with neighbouring samples in the lanes of a vector.
//!
//! Sample by sample, a recursion waits for its own last result. As a prefix scan it waits once for
//! four samples. Wider vectors would be slower, since moves between their halves are.

use fearless_simd::{f32x4, prelude::*};

/// The samples in a [`Run`].
pub const RUN: usize = 4;
/// A smaller decay counts as this, or its powers would be denormal.
const MIN_DECAY: f32 = 1e-7;

/// Neighbouring samples of one signal.
pub type Run<S> = f32x4<S>;

/// `y[n] = decay · y[n − 1] + x[n]`.
pub struct OnePole<S: Simd> {
    /// The decay over one sample and over two.
    strides: [f32; 2],
    /// The decay from the last run to each sample.
    powers: Run<S>,
    /// The last output, in every lane.
    pub last: Run<S>,
}

impl<S: Simd> OnePole<S> {
    #[inline(always)]
    pub fn new(simd: S, decay: f32, last: f32) -> Self {
        let one = if decay > MIN_DECAY { decay } else { MIN_DECAY };
        let two = one * one;
        let powers = Run::load_array(simd, [one, two, one * two, two * two]);
        Self { strides: [one, two], powers, last: Run::splat(simd, last) }
    }

    #[inline(always)]
    pub fn next(&mut self, simd: S, input: Run<S>) -> Run<S> {
        self.keep(simd, self.response(input))
    }

    /// The same, but each output is held at `floor` or above before it is fed back. It is for a
    /// decay near 1, and a floor near 0.
    #[inline(always)]
    pub fn next_positive(&mut self, simd: S, input: Run<S>, floor: f32) -> Run<S> {
        // Lindley's recursion: what was cut off so far is the lowest that the free sum has been.
        let free = self.response(input);
        let mut lowest = free.min(free.shift_elements_right::<1>(0.0));
        lowest = lowest.min(lowest.shift_elements_right::<2>(0.0));
        self.keep(simd, (free - lowest.min(0.0)).max(floor))
    }

    #[inline(always)]
    fn response(&self, mut sum: Run<S>) -> Run<S> {
        sum = sum.shift_elements_right::<1>(0.0).mul_add(self.strides[0], sum);
        sum = sum.shift_elements_right::<2>(0.0).mul_add(self.strides[1], sum);
        self.powers.mul_add(self.last, sum)
    }

    #[inline(always)]
    fn keep(&mut self, simd: S, output: Run<S>) -> Run<S> {
        self.last = Run::splat(simd, output[RUN - 1]);
        output
    }
}
