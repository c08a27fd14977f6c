//! The search for Rd and the excitation's time, with the tract solved anew for each trial.

use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;

use num_complex::Complex32;

use super::MAX_HARMONICS;
use super::harmonics::{Harmonics, delayed, inner_product, normalised, power};
use crate::lf::{self, RD_RANGE, Shape, Spectrum};

/// Enough for the five formants in the band of the fit.
const ORDER: usize = 10;
/// A floor on the share of a pulse's power that lies outside the span of the basis. It keeps the
/// correlation from dividing by zero.
const MIN_UNSPANNED: f32 = 1e-5;

/// Pulses over the range of Rd, about 2% apart.
const RD_STEPS: usize = 113;
/// The search starts on a grid with these steps, and so many times on each side of the guess.
const COARSE_RD_STRIDE: usize = 16;
const COARSE_STEP_PERIODS: f64 = 0.03;
const COARSE_TIMES: i32 = 4;
const MAX_ROUNDS: usize = 24;

static RD_TABLE: LazyLock<Vec<(Shape, Harmonics)>> = LazyLock::new(|| {
    let rd = |step: usize| {
        RD_RANGE.0 * (RD_RANGE.1 / RD_RANGE.0).powf(step as f64 / (RD_STEPS - 1) as f64)
    };
    let shapes = (0..RD_STEPS).map(|step| lf::predicted(rd(step)));
    shapes.map(|shape| (shape, Spectrum::new(&shape).harmonics(MAX_HARMONICS, 0.0))).collect()
});

/// A pulse of [`RD_TABLE`] at a time in periods.
#[derive(Clone, Copy)]
pub struct Candidate {
    step: usize,
    pub time: f64,
    /// Its correlation with the innovation, after the best inverse filter.
    pub correlation: f32,
}

impl Candidate {
    pub fn shape(&self) -> &'static Shape {
        &RD_TABLE[self.step].0
    }
}

/// The voice, prepared for a least-squares fit over all inverse filters at once: a filter can add
/// any mix of delayed copies of the voice, so whatever lies in their span is free.
pub struct FreeTract {
    /// An orthonormal basis of the delayed copies.
    basis: Vec<Harmonics>,
    /// The residual of linear prediction: the part of the voice that no inverse filter can remove.
    innovation: Harmonics,
}

impl FreeTract {
    pub fn new(voice: &[Complex32]) -> Self {
        let mut tract = Self { basis: Vec::new(), innovation: Vec::new() };
        // The length of a sample in periods, at a rate whose Nyquist frequency lies just above the
        // last harmonic.
        let sample = PI / (voice.len() as f64 + 0.5) / TAU;
        // A high voice has few harmonics, and too free a tract would explain them all.
        let order = ORDER.min(2 * voice.len() / 3);
        let mut copy = voice.to_vec();
        for _ in 0..order {
            // Delaying the last basis vector spans the same, and is far better conditioned.
            copy = normalised(tract.residual(delayed(&copy, sample)));
            tract.basis.push(copy.clone());
        }
        tract.innovation = normalised(tract.residual(voice.to_vec()));
        tract
    }

    fn residual(&self, mut harmonics: Harmonics) -> Harmonics {
        for vector in &self.basis {
            let share = inner_product(vector, &harmonics);
            harmonics.iter_mut().zip(vector).for_each(|(own, vector)| *own -= vector * share);
        }
        harmonics
    }

    fn pulse(&self, step: usize, time: f64) -> Harmonics {
        delayed(&RD_TABLE[step].1[..self.innovation.len()], time)
    }

    fn evaluate(&self, (step, time): (usize, f64)) -> Candidate {
        let pulse = self.pulse(step, time);
        let spanned: f32 =
            self.basis.iter().map(|vector| inner_product(vector, &pulse).powi(2)).sum();
        let power = power(&pulse);
        let unspanned = (power - spanned).max(MIN_UNSPANNED * power);
        Candidate {
            step,
            time,
            correlation: inner_product(&self.innovation, &pulse) / unspanned.sqrt(),
        }
    }

    /// The best pulse near `time`.
    pub fn search(&self, time: f64) -> Candidate {
        let better = |a: Candidate, b: Candidate| if b.correlation > a.correlation { b } else { a };
        let times =
            (-COARSE_TIMES..=COARSE_TIMES).map(|i| time + f64::from(i) * COARSE_STEP_PERIODS);
        let steps = (COARSE_RD_STRIDE / 2..RD_STEPS).step_by(COARSE_RD_STRIDE);
        let grid = steps.flat_map(|step| times.clone().map(move |time| (step, time)));
        let fallback = Candidate { step: RD_STEPS / 2, time, correlation: 0.0 };
        let mut best = grid.map(|at| self.evaluate(at)).fold(fallback, better);

        let (mut stride, mut shift) = (COARSE_RD_STRIDE / 2, COARSE_STEP_PERIODS / 2.0);
        for _ in 0..MAX_ROUNDS {
            let Candidate { step, time, .. } = best;
            let steps = [step, step.saturating_sub(stride), (step + stride).min(RD_STEPS - 1)];
            let times = [time, time - shift, time + shift];
            let near = steps.into_iter().flat_map(|step| times.map(|time| (step, time)));
            best = near.skip(1).map(|at| self.evaluate(at)).fold(best, better);
            if (best.step, best.time) == (step, time) {
                if stride == 1 {
                    break;
                }
                (stride, shift) = (stride / 2, shift / 2.0);
            }
        }
        best
    }

    /// The voice under the inverse filter that brings it nearest to a pulse, at any scale.
    pub fn glottis(&self, candidate: Candidate) -> Harmonics {
        let pulse = self.pulse(candidate.step, candidate.time);
        let rest = self.residual(pulse.clone());
        let gain = inner_product(&self.innovation, &rest) / power(&rest).max(f32::MIN_POSITIVE);
        let parts = self.innovation.iter().zip(&pulse).zip(&rest);
        normalised(
            parts.map(|((innovation, pulse), rest)| innovation + (pulse - rest) * gain).collect(),
        )
    }
}
