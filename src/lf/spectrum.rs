//! The Fourier transform of the pulse, in closed form (Gobl 2021).
//!
//! ```text
//! H(s) = (s − α + ω·cot ωTe − ω·e^((s−α)Te) / sin ωTe) / ((s−α)² + ω²)
//!      − (s − ε·e^(−εTb)·(1 − e^(−sTb)) / (1 − e^(−εTb))) / (s·(s+ε))
//! ```

use std::f64::consts::{PI, TAU};

use fearless_simd::{Level, prelude::*};
use num_complex::{Complex32, Complex64};

use super::Shape;
use super::phases::{OpenPhase, ReturnPhase};
use crate::dsp::complexes::Complexes;
use crate::dsp::simd::{MAX_WIDTH, dispatch};

/// After this many time constants the return phase is 130 dB down.
const AUDIBLE_DECAYS: f64 = 15.0;

/// Below this |α|, the open phase's poles come so near the frequency axis that f32
/// cannot cancel them.
const ILL_CONDITIONED_ALPHA: f64 = 0.15;

/// The index of each element of the widest vector.
const COUNTS: [u32; MAX_WIDTH] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

/// The constants of one pulse's transform.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Spectrum {
    te: f64,
    tb: f64,
    alpha: f64,
    omega: f64,
    epsilon: f64,
    /// ω·cot ωTe − α.
    excitation: f64,
    /// ω·e^(−αTe) / sin ωTe.
    opening: f64,
    /// ε·e^(−εTb) / (1 − e^(−εTb)).
    closure: f64,
    /// H(0).
    area: f64,
    ra: f64,
}

impl Spectrum {
    /// A blend of two balanced shapes is slightly off balance, so α is trimmed in passing.
    pub fn new(shape: &Shape) -> Self {
        let Shape { te, rk, tb, alpha, epsilon } = *shape;
        let (open, closing) = (OpenPhase::new(rk), ReturnPhase::new(epsilon, tb));
        let (per_te, closing_flow, start) = (te.recip(), closing.flow(), (-alpha * te).exp());
        let (flow, slope) = open.end_flow(alpha * te, start);
        let trim = ((closing_flow * per_te - flow) / slope).clamp(-0.1, 0.1);
        let growth = alpha * te + trim;
        let start = start * (12.0 + trim * (trim - 6.0)) / (12.0 + trim * (trim + 6.0));
        Self {
            te,
            tb,
            alpha: growth * per_te,
            omega: open.angle * per_te,
            epsilon,
            excitation: (open.cotangent - growth) * per_te,
            opening: open.cosecant * start * per_te,
            closure: epsilon * closing.floor / (1.0 - closing.floor),
            area: te * open.end_flow(growth, start).0 - closing_flow,
            ra: closing.ta(),
        }
    }

    /// How long before its excitation the pulse starts.
    pub fn lead(&self) -> f64 {
        self.te
    }

    /// How long after its excitation the pulse is still to be heard.
    pub fn tail(&self) -> f64 {
        if self.decays() > AUDIBLE_DECAYS { AUDIBLE_DECAYS / self.epsilon } else { self.tb }
    }

    /// How many time constants the return phase has run when it is cut off.
    pub(super) fn decays(&self) -> f64 {
        self.tb * self.epsilon
    }

    /// Whether the time constant of the return phase is less than a sample of a period this long.
    pub(super) fn is_abrupt(&self, period: f64) -> bool {
        period < self.epsilon
    }

    /// The net flow: zero, but for rounding.
    pub(super) fn area(&self) -> f64 {
        self.area
    }

    pub fn open_quotient(&self) -> f64 {
        self.te + self.ra
    }

    /// Up, as in equation 12 of Wang & Gobl.
    pub fn peak_flow(&self) -> f64 {
        -self.opening * (1.0 + (self.alpha * PI / self.omega).exp())
            / (self.alpha.powi(2) + self.omega.powi(2))
    }

    /// The part of the transform's squared size, far above the glottal formant, that the excitation and
    /// the return phase give. It has no ripple.
    pub fn treble_power(&self, cycles: f32) -> f32 {
        let squared = (TAU as f32 * cycles).powi(2);
        (squared * (1.0 + squared * (self.ra * self.ra) as f32)).recip()
    }

    /// The transform at a frequency in cycles per period.
    pub fn at(&self, cycles: f64) -> Complex64 {
        if cycles == 0.0 {
            return self.area.into();
        }
        // At α = 0 a zero cancels the pole at ω, and their ratio is taken just beside it.
        let radians = TAU * cycles;
        let on_pole = (radians - self.omega).abs() + self.alpha.abs() < 1e-7;
        let s = Complex64::new(0.0, if on_pole { radians + 2e-7 } else { radians });
        let open = (s + self.excitation - self.opening * (s * self.te).exp())
            / ((s - self.alpha).powi(2) + self.omega.powi(2));
        open + (self.closure * (1.0 - (-s * self.tb).exp()) - s) / (s * (s + self.epsilon))
    }

    /// The transform at the first `count` harmonics, with the pulse delayed by `delay` periods.
    pub fn harmonics(&self, count: usize, delay: f64) -> Vec<Complex32> {
        let mut harmonics = Vec::with_capacity(count + 16);
        dispatch!(Level::new(), simd => {
            let mut sweep = self.sweep(simd, 1, 1.0, delay);
            while harmonics.len() < count {
                let bins = sweep.next_bins();
                let parts = bins.re.as_slice().iter().zip(bins.im.as_slice());
                harmonics.extend(parts.map(|(&re, &im)| Complex32::new(re, im)));
            }
        });
        harmonics.truncate(count);
        harmonics
    }

    /// The multiple of `spacing` at which a [`Sweep`] loses too much precision to cancellation, if
    /// there is one.
    pub(super) fn ill_conditioned_bin(&self, spacing: f64) -> Option<usize> {
        (self.alpha.abs() < ILL_CONDITIONED_ALPHA)
            .then(|| (self.omega / (TAU * spacing) + 0.5) as usize)
    }

    /// The transform at bins `first`, `first + 1`, … that lie `spacing` cycles per period apart,
    /// with the pulse delayed by `delay` periods. Bin 0 is not valid.
    #[inline(always)]
    pub fn sweep<S: Simd>(&self, simd: S, first: u32, spacing: f64, delay: f64) -> Sweep<S> {
        let (width, turns) = (S::u32s::LEN, self.turns_per_bin(spacing, delay));
        let counts = S::u32s::from_slice(simd, &COUNTS[..width]);
        let (bins, mut strides) = (counts + first, S::u32s::splat(simd, turns[0]));
        for (index, turn) in [(1, turns[1]), (2, turns[2].wrapping_mul(Sweep::<S>::DELAYS))] {
            strides = counts.simd_eq(index).select(S::u32s::splat(simd, turn), strides);
        }
        let strides = Complexes::phasor(simd, strides * width as u32);
        let mut constants = [S::f32s::splat(simd, 0.0); CONSTANTS];
        for (vector, &constant) in constants.iter_mut().zip(&self.constants(spacing)) {
            *vector = S::f32s::splat(simd, constant);
        }
        Sweep {
            bins: bins.cast_signed().to_float(),
            step: width as f32,
            phasors: [
                Complexes::phasor(simd, bins * turns[0]),
                Complexes::phasor(simd, bins * turns[1]),
                Complexes::phasor(simd, bins * turns[2]),
            ],
            next_delay: Complexes::phasor(simd, (bins + width as u32) * turns[2]),
            strides: [
                strides.broadcast(simd, 0),
                strides.broadcast(simd, 1),
                strides.broadcast(simd, 2),
            ],
            constants,
        }
    }

    /// How far each phasor of a [`Sweep`] turns from bin to bin, with 2³² to the turn.
    #[inline(always)]
    fn turns_per_bin(&self, spacing: f64, delay: f64) -> [u32; 3] {
        // Added to a number of this size, the turns land in the low 32 bits of the significand.
        const ROUNDING: f64 = 1.5 * (1 << 20) as f64;
        let fixed = |periods: f64| (periods * spacing + ROUNDING).to_bits() as u32;
        [fixed(self.te), fixed(-self.tb), fixed(-delay)]
    }

    /// In the order in which [`Sweep::next_bins`] names them.
    #[inline(always)]
    fn constants(&self, spacing: f64) -> [f32; CONSTANTS] {
        [
            (TAU * spacing) as f32,
            2.0 * self.alpha as f32,
            (self.alpha * self.alpha + self.omega * self.omega) as f32,
            self.epsilon as f32,
            self.excitation as f32,
            -self.opening as f32,
            self.closure as f32,
        ]
    }
}

const CONSTANTS: usize = 7;

/// Evaluates a transform a vector of bins at a time, turning phasors in place of sines and cosines.
///
/// The delay has a phasor of its own. The rest is then the same in every period of a steady note,
/// and so is its rounding, which falls on the harmonics and not between them.
pub struct Sweep<S: Simd> {
    bins: S::f32s,
    /// From one vector of bins to the next.
    step: f32,
    /// e^(sTe), e^(−sTb) and the delay.
    phasors: [Complexes<S>; 3],
    /// The delay of the following vector, if there are two [`Self::DELAYS`].
    next_delay: Complexes<S>,
    strides: [Complexes<S>; 3],
    constants: [S::f32s; CONSTANTS],
}

impl<S: Simd> Sweep<S> {
    /// The rounding of the delay's stride adds up with each step, and narrow vectors take more steps.
    /// So there, two phasors take turns, each with twice the stride.
    const DELAYS: u32 = if S::f32s::LEN < 8 { 2 } else { 1 };

    /// The transforms of several pulses, one in each lane, a bin at a time from bin 1. Each comes
    /// with the spacing and the delay of [`Spectrum::sweep`].
    #[inline(always)]
    pub fn across<'a>(simd: S, pulses: impl Iterator<Item = (&'a Spectrum, f64, f64)>) -> Self {
        let (mut turns, mut values) = ([[0; MAX_WIDTH]; 3], [[1.0; MAX_WIDTH]; CONSTANTS]);
        for (lane, (spectrum, spacing, delay)) in (0..MAX_WIDTH).zip(pulses) {
            for (turns, &turn) in turns.iter_mut().zip(&spectrum.turns_per_bin(spacing, delay)) {
                turns[lane] = turn;
            }
            for (values, &value) in values.iter_mut().zip(&spectrum.constants(spacing)) {
                values[lane] = value;
            }
        }
        let (width, one) = (S::f32s::LEN, S::f32s::splat(simd, 1.0));
        let (mut strides, mut constants) = ([Complexes { re: one, im: one }; 3], [one; CONSTANTS]);
        for (stride, turns) in strides.iter_mut().zip(&turns) {
            *stride = Complexes::phasor(simd, S::u32s::from_slice(simd, &turns[..width]));
        }
        for (constant, values) in constants.iter_mut().zip(&values) {
            *constant = S::f32s::from_slice(simd, &values[..width]);
        }
        let phasors = strides;
        if Self::DELAYS == 2 {
            strides[2] = Complexes::phasor(simd, S::u32s::from_slice(simd, &turns[2][..width]) * 2);
        }
        Self { bins: one, step: 1.0, phasors, next_delay: strides[2], strides, constants }
    }

    #[inline(always)]
    pub fn next_bins(&mut self) -> Complexes<S> {
        let [radians_per_bin, twice_alpha, resonance, epsilon, excitation, at_opening, at_closure] =
            self.constants;
        let [opening, closure, delay] = self.phasors;
        let w = self.bins * radians_per_bin;
        let w2 = w * w;

        // Each quotient is its numerator times its denominator's conjugate, over that one's norm.
        let poles = Complexes { re: -w2 + resonance, im: w * twice_alpha };
        let open = Complexes::<S> {
            re: opening.re.mul_add(at_opening, excitation),
            im: opening.im.mul_add(at_opening, w),
        }
        .times(poles);
        let open_norm = poles.re.mul_add(poles.re, poles.im.mul_add(poles.im, 1e-12)).recip();

        let poles = Complexes { re: w2, im: w * epsilon };
        let closing = Complexes::<S> {
            re: closure.re.mul_sub(at_closure, at_closure),
            im: closure.im.mul_add(at_closure, w),
        }
        .times(poles);
        let closing_norm = w2.mul_add(w2, poles.im.mul_add(poles.im, 1e-20)).recip();

        self.bins += self.step;
        self.phasors = [
            opening.times(self.strides[0]),
            closure.times(self.strides[1]),
            delay.times(self.strides[2]),
        ];
        if Self::DELAYS == 2 {
            std::mem::swap(&mut self.phasors[2], &mut self.next_delay);
        }
        Complexes::<S> {
            re: open.re.mul_add(open_norm, closing.re * closing_norm),
            im: open.im.mul_add(open_norm, closing.im * closing_norm),
        }
        .times(delay)
    }
}
