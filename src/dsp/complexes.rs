//! Complex arithmetic in vectors.

use std::ops::{Add, Mul, Sub};

use fearless_simd::prelude::*;
use num_complex::Complex32;

use super::simd::sine_of_quarter;

/// A complex number in each element of the widest vector that the processor has.
#[derive(Clone, Copy)]
pub struct Complexes<S: Simd> {
    pub re: S::f32s,
    pub im: S::f32s,
}

impl<S: Simd> Complexes<S> {
    /// `e^(2πi·phase)`, for phases in fixed point with 2³² to the turn. Multiples of such a phase
    /// are exact, where in f32 they would lose the bits that keep a pulse in time.
    #[inline(always)]
    pub fn phasor(simd: S, phase: S::u32s) -> Self {
        Self { re: Self::cosine(simd, phase), im: Self::cosine(simd, phase - (1 << 30)) }
    }

    #[inline(always)]
    fn cosine(simd: S, phase: S::u32s) -> S::f32s {
        let from_quarter = S::u32s::splat(simd, 1 << 30) - phase.cast_signed().unsigned_abs();
        sine_of_quarter(simd, from_quarter.cast_signed().to_float::<S::f32s>() * 2_f32.powi(-32))
    }

    #[inline(always)]
    pub fn splat(simd: S, value: Complex32) -> Self {
        Self { re: S::f32s::splat(simd, value.re), im: S::f32s::splat(simd, value.im) }
    }

    #[inline(always)]
    pub fn conjugate(self) -> Self {
        Self { re: self.re, im: -self.im }
    }

    #[inline(always)]
    pub fn times_i(self) -> Self {
        Self { re: -self.im, im: self.re }
    }

    #[inline(always)]
    pub fn scaled<T: Copy>(self, factor: T) -> Self
    where
        S::f32s: Mul<T, Output = S::f32s>,
    {
        Self { re: self.re * factor, im: self.im * factor }
    }

    /// One element, in all elements.
    #[inline(always)]
    pub fn broadcast(self, simd: S, index: usize) -> Self {
        Self { re: S::f32s::splat(simd, self.re[index]), im: S::f32s::splat(simd, self.im[index]) }
    }

    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        Self {
            re: self.re.mul_sub(other.re, self.im * other.im),
            im: self.re.mul_add(other.im, self.im * other.re),
        }
    }
}

impl<S: Simd> Add for Complexes<S> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl<S: Simd> Sub for Complexes<S> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}
