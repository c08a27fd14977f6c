//! Alias-free pulses, by inverse DFT of the spectrum (Gobl 2021).
//!
//! Cutting the spectrum off at the Nyquist frequency, as the paper does, rings for ever, and a
//! finite frame wraps that ringing around. So the spectrum is tapered, and the frame leaves a guard
//! on each side of the pulse for the short ringing that remains.

mod batch;

use std::f64::consts::TAU;

use fearless_simd::prelude::*;
use num_complex::{Complex32, Complex64};
use rustfft::FftPlanner;

use self::batch::LaneBuffers;
pub use self::batch::{BATCH, PulseRequest};
use super::Spectrum;
use crate::dsp::aligned::Aligned;
use crate::dsp::inverse_dft::{Bins, InverseDft, LENGTH_STEP};
use crate::dsp::lane_dft::LaneDft;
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

/// The corner at which the return phase is cut off rings less, the further that phase has decayed.
/// Its guard is the first share of the taper's, less the second for each time constant, down to a half.
const ABRUPT_CLOSURE_GUARD: f64 = 1.25;
const GUARD_PER_DECAY: f64 = 0.125;
/// Where a frame has samples to spare, they lengthen the guard before the pulse by up to this share.
const SPARE_GUARD: f64 = 0.25;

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
    /// If frames of this length can be made side by side.
    lanes: Option<Box<LaneDft>>,
    /// As far as it is not zero.
    taper: Aligned,
}

impl FramePlan {
    /// The bin for which a sweep is not precise enough, if there is one, and its true value.
    #[inline(always)]
    fn exact_bin(
        &self,
        spectrum: &Spectrum,
        layout: &Layout,
        gain: f32,
    ) -> Option<(usize, Complex32)> {
        let bin =
            spectrum.ill_conditioned_bin(layout.spacing).filter(|&bin| bin < self.taper.len())?;
        let cycles = bin as f64 * layout.spacing;
        let exact = spectrum.at(cycles)
            * Complex64::cis(-TAU * cycles * layout.delay)
            * f64::from(gain * self.taper[bin]);
        Some((bin, Complex32::new(exact.re as f32, exact.im as f32)))
    }
}

/// The samples that a pulse needs. They do not depend on its time, so a steady note has one layout.
#[derive(Clone, Copy)]
struct Reach {
    period: f64,
    /// Before the excitation, and after it.
    lead: i32,
    tail: i32,
    /// The shortest that holds them.
    plan: usize,
}

/// Where a pulse lies in its frame.
struct Layout {
    plan: usize,
    /// The time of the frame's first sample.
    start: i64,
    /// Of the bins, in cycles per period.
    spacing: f64,
    /// From the first sample to the excitation, in periods.
    delay: f64,
}

/// Makes the samples of single pulses. It allocates only when it is created.
pub struct PulseMaker {
    guard: usize,
    spare_guard: i32,
    longest_period: f64,
    plans: Vec<FramePlan>,
    /// The shortest plan that holds each number of `LENGTH_STEP`s.
    plan_for_steps: Vec<usize>,
    bins: Bins,
    scratch: Aligned,
    /// With its padding.
    frame: Aligned,
    lanes: Box<LaneBuffers>,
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
            ((MAX_PERIODS * longest_period) as usize + 3 * guard + 4).div_ceil(LENGTH_STEP);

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
                lanes: LaneDft::new(length).map(Box::new),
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
            spare_guard: (SPARE_GUARD * guard as f64) as i32,
            lanes: Box::new(LaneBuffers::new()),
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
        let reach = self.reach(spectrum, period);
        let layout = self.lay_out(reach, reach.plan, time, false);
        (layout.start, self.make_alone(simd, spectrum, &layout, ee))
    }

    #[inline(always)]
    fn reach(&self, spectrum: &Spectrum, period: f64) -> Reach {
        let period = if period < self.longest_period { period } else { self.longest_period };
        let guard = self.guard as i32;
        let share = ABRUPT_CLOSURE_GUARD - GUARD_PER_DECAY * spectrum.decays();
        let closure_guard = f64::from(guard) * if share > 0.5 { share } else { 0.5 };
        let lead = (spectrum.lead() * period) as i32 + 1 + guard;
        // The excitation rings longest, and more so if the return phase is shorter than a sample.
        let ringing = guard + self.spare_guard * (1 + i32::from(spectrum.is_abrupt(period)));
        let tail = ((spectrum.tail() * period + closure_guard) as i32).max(ringing) + 1;
        let length = lead.max(ringing) + tail;
        let plan = self.plan_for_steps.get((length as usize).div_ceil(LENGTH_STEP));
        Reach { period, lead, tail, plan: plan.copied().unwrap_or(self.plans.len() - 1) }
    }

    /// With `uses_spare`, the frame may start earlier than it must, but not before time 0.
    #[inline(always)]
    fn lay_out(&self, reach: Reach, plan: usize, time: f64, uses_spare: bool) -> Layout {
        let (whole, length) = (time.floor(), self.plans[plan].length as i32);
        let latest_start = whole as i64 - i64::from(reach.lead);
        let spare =
            if uses_spare { self.spare_guard.min(length - reach.lead - reach.tail) } else { 0 };
        let earlier = latest_start.min(spare.into()).max(0) as i32;
        Layout {
            plan,
            start: latest_start - i64::from(earlier),
            spacing: reach.period / f64::from(length),
            delay: (f64::from(reach.lead + earlier) + time - whole) / reach.period,
        }
    }

    #[inline(always)]
    fn make_alone<S: Simd>(
        &mut self,
        simd: S,
        spectrum: &Spectrum,
        layout: &Layout,
        ee: f32,
    ) -> &mut [f32] {
        let (plan, &Layout { spacing, delay, .. }) = (&self.plans[layout.plan], layout);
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
        if let Some((bin, exact)) = plan.exact_bin(spectrum, layout, gain) {
            (re[bin], im[bin]) = (exact.re, exact.im);
        }

        let frame = &mut self.frame[..plan.length + 2 * PADDING];
        let (samples, after) = frame[PADDING..].split_at_mut(plan.length);
        after[..PADDING].fill(0.0);
        plan.dft.run(simd, &self.bins, samples, &mut self.scratch);
        frame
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
