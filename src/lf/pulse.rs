//! Alias-free pulses, by inverse DFT of the spectrum (Gobl 2021).
//!
//! Cutting the spectrum off at the Nyquist frequency, as the paper does, rings for ever, and a
//! finite frame wraps that ringing around. So the spectrum is tapered, and the frame leaves a guard
//! on each side of the pulse for the short ringing that remains.

use std::f64::consts::TAU;

use fearless_simd::prelude::*;
use num_complex::Complex64;
use rustfft::FftPlanner;

use super::Spectrum;
use crate::dsp::aligned::Aligned;
use crate::dsp::inverse_dft::{Bins, InverseDft, LENGTH_STEP};
use crate::dsp::overlap_add::PADDING;

/// Below this pitch a pulse grows no longer, and the glottis stays closed for the
/// rest of the period.
pub const LOWEST_HZ: f64 = 27.5;
/// The highest pitch that a contour or a frame may have.
pub const HIGHEST_HZ: f64 = 4000.0;

/// Higher sample rates get the band of this one, since nobody hears the bins above it.
const MAX_BAND_HZ: f64 = 48_000.0;
/// The open phase and the return phase each last at most a period.
const MAX_PERIODS: f64 = 2.0;

/// The taper is ½·erfc((f − centre)/width), in shares of the band. A steeper one
/// needs a longer guard.
struct Taper {
    centre: f64,
    width: f64,
    /// In samples of the band.
    guard: f64,
}

/// Flat to 15 kHz at 44.1 kHz.
const GENTLE: Taper = Taper { centre: 0.41, width: 0.03, guard: 24.0 };
/// Flat to 7 kHz at 16 kHz.
const STEEP: Taper = Taper { centre: 0.47, width: 0.01, guard: 72.0 };

/// What is needed for frames of one length.
struct FramePlan {
    length: usize,
    dft: InverseDft,
    /// As far as it is not zero.
    taper: Aligned,
}

/// Makes the samples of single pulses. It allocates only when it is created.
pub struct PulseMaker {
    guard: usize,
    longest_period: f64,
    plans: Vec<FramePlan>,
    /// The shortest plan that holds each number of `LENGTH_STEP`s.
    plan_for_steps: Vec<usize>,
    bins: Bins,
    scratch: Aligned,
    /// With its padding.
    frame: Aligned,
}

impl PulseMaker {
    pub fn new(sample_rate: f64) -> Self {
        Self::with_taper(sample_rate, GENTLE)
    }

    /// For low sample rates, where all of the band is heard.
    pub fn with_steep_taper(sample_rate: f64) -> Self {
        Self::with_taper(sample_rate, STEEP)
    }

    fn with_taper(sample_rate: f64, Taper { centre, width, guard }: Taper) -> Self {
        let band = (MAX_BAND_HZ / sample_rate).min(1.0);
        let guard = (guard / band).ceil() as usize;
        let longest_period = sample_rate / LOWEST_HZ;
        let max_steps =
            ((MAX_PERIODS * longest_period) as usize + 2 * guard + 4).div_ceil(LENGTH_STEP);

        let mut planner = FftPlanner::new();
        let (mut plans, mut plan_for_steps) = (Vec::new(), Vec::new());
        for steps in (2..).filter(|&steps| is_fast(steps)) {
            let length = steps * LENGTH_STEP;
            let bins = (0.5 * band * length as f64).ceil() as usize;
            let taper = (0..bins.next_multiple_of(LENGTH_STEP / 2))
                .map(|bin| (bin as f64 / (length as f64 * band) - centre) / width)
                .map(|x| 0.5 * libm::erfc(x.min(6.0)) as f32);
            plan_for_steps.resize(steps + 1, plans.len());
            plans.push(FramePlan {
                length,
                dft: InverseDft::new(length, &mut planner),
                taper: taper.collect(),
            });
            if steps >= max_steps {
                break;
            }
        }
        let longest = (plan_for_steps.len() - 1) * LENGTH_STEP;
        let scratch = plans.iter().map(|plan| plan.dft.scratch_len()).max().unwrap_or(0);
        Self {
            guard,
            longest_period,
            plans,
            plan_for_steps,
            bins: Bins::new(longest),
            scratch: Aligned::new(scratch),
            frame: std::iter::repeat_n(0.0, longest + 2 * PADDING).collect(),
        }
    }

    /// How many samples before the glottis opens a frame starts, at most.
    pub fn guard(&self) -> f64 {
        (self.guard + 2) as f64
    }

    /// The period, in samples, at [`LOWEST_HZ`].
    pub fn longest_period(&self) -> f64 {
        self.longest_period
    }

    /// How many samples before its excitation a frame starts, at most.
    pub fn longest_lead(&self) -> usize {
        (self.longest_period + self.guard()) as usize
    }

    pub fn longest_frame(&self) -> usize {
        self.frame.len() - 2 * PADDING
    }

    /// One pulse of the flow derivative, with its excitation of strength `ee` at `time`, and the
    /// time of its first sample. It has [`PADDING`] on each side. `time` and
    /// `period` are in samples.
    #[inline(always)]
    pub fn make<S: Simd>(
        &mut self,
        simd: S,
        spectrum: &Spectrum,
        period: f64,
        time: f64,
        ee: f32,
    ) -> (i64, &mut [f32]) {
        let period = period.min(self.longest_period);
        // The frame's layout depends on the period alone, so a steady note has one layout.
        let lead = (spectrum.lead() * period) as usize + 1 + self.guard;
        let needed = lead + (spectrum.tail() * period) as usize + 1 + self.guard;
        let plan = self.plan_for_steps.get(needed.div_ceil(LENGTH_STEP));
        let plan = &self.plans[plan.copied().unwrap_or(self.plans.len() - 1)];

        let whole = time.floor();
        let (spacing, delay) = (period / plan.length as f64, (lead as f64 + time - whole) / period);
        let gain = ee * spacing as f32;
        let (width, half) = (S::f32s::LEN, plan.length / 2);
        let (re, im) = (&mut self.bins.re[..=half], &mut self.bins.im[..=half]);
        let mut sweep = spectrum.sweep(simd, 0, spacing, delay);
        for ((taper, re), im) in plan
            .taper
            .chunks_exact(width)
            .zip(re.chunks_exact_mut(width))
            .zip(im.chunks_exact_mut(width))
        {
            let (bins, weight) = (sweep.next_bins(), S::f32s::from_slice(simd, taper) * gain);
            (bins.re * weight).store_slice(re);
            (bins.im * weight).store_slice(im);
        }
        if plan.taper.len() < half {
            re[plan.taper.len()..].fill(0.0);
            im[plan.taper.len()..].fill(0.0);
        }
        (re[half], im[half]) = (0.0, 0.0);
        (re[0], im[0]) = (gain * spectrum.area() as f32, 0.0);
        if let Some(bin) =
            spectrum.ill_conditioned_bin(spacing).filter(|&bin| bin < plan.taper.len())
        {
            let cycles = bin as f64 * spacing;
            let exact = spectrum.at(cycles)
                * Complex64::cis(-TAU * cycles * delay)
                * f64::from(gain * plan.taper[bin]);
            (re[bin], im[bin]) = (exact.re as f32, exact.im as f32);
        }

        let frame = &mut self.frame[..plan.length + 2 * PADDING];
        let (samples, after) = frame[PADDING..].split_at_mut(plan.length);
        after[..PADDING].fill(0.0);
        plan.dft.run(simd, &self.bins, samples, &mut self.scratch);
        (whole as i64 - lead as i64, frame)
    }
}

/// Whether a transform of this many `LENGTH_STEP`s is quick for its length.
fn is_fast(steps: usize) -> bool {
    matches!(steps >> steps.trailing_zeros(), 1 | 3 | 5)
}

/// Turns a pulse of the flow derivative into one of the flow, by the trapezoid rule.
pub fn integrate(frame: &mut [f32], scale: f64) {
    let mut flow = 0.0;
    for sample in frame {
        let step = f64::from(*sample) * scale;
        flow += step;
        *sample = (flow - 0.5 * step) as f32;
    }
}
