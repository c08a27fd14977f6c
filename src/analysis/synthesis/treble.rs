//! The treble of the frames, made at the output's sample rate: a grain every [`HOP`].
//!
//! Three sources of flat spectrum are mixed: a click at each excitation of the glottis, a burst of
//! noise after it, and steady noise. They are filtered as spectra, so nothing aliases.

use std::collections::VecDeque;
use std::f64::consts::{FRAC_PI_2, TAU};
use std::sync::Arc;

use num_complex::Complex64;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};

use super::grain::{Grain, GrainSum};
use super::pulses::Excitation;
use super::timeline::Timeline;
use super::treble_envelope::TrebleEnvelope;
use crate::analysis::treble::{REFERENCE_HZ, REGION_EDGES_HZ, REGIONS};
use crate::analysis::{Frame, HOP, HOP_S, RATE};
use crate::dsp::random::Random;
use crate::dsp::smoothstep;

const SEED: u64 = 2;
/// The sources last two hops, and their filter rings for one more on each side.
const GRAIN_HOPS: usize = 4;
/// The power of a burst falls to 1/e in this share of a period.
const BURST_DECAY: f64 = 0.1;
/// A real tract rings, so a click is spread out. Its group delay has this mean, and swings between
/// 0 and twice that, once in so many hertz.
const DISPERSION_S: f64 = 0.00075;
const DISPERSION_CYCLE_HZ: f64 = 3000.0;

pub struct TrebleGrains {
    rate_hz: f64,
    forward: Arc<dyn RealToComplex<f64>>,
    inverse: Arc<dyn ComplexToReal<f64>>,
    envelope: TrebleEnvelope,
    /// For each bin of the envelope, its region and the phase that spreads a click.
    regions: Vec<usize>,
    dispersion: Vec<Complex64>,
    /// Fades the ringing at the ends of a grain, which would otherwise leak into empty bands.
    taper: Vec<f64>,
    random: Random,
    /// Those that a grain may still need.
    excitations: VecDeque<Excitation>,
    /// The middle of the next grain, in samples at [`RATE`].
    centre: usize,
    output: GrainSum,
}

impl TrebleGrains {
    /// Makes sound at `rate_hz`, of a treble that ends at `top_hz`.
    pub fn new(rate_hz: f64, top_hz: f64) -> Self {
        let length = ((GRAIN_HOPS as f64 * HOP_S * rate_hz) as usize).next_multiple_of(64);
        let (bin_hz, mut planner) = (rate_hz / length as f64, RealFftPlanner::new());
        let envelope = TrebleEnvelope::new(bin_hz, top_hz);
        let bins_hz = || envelope.bins().map(|bin| bin as f64 * bin_hz);
        let region = |hz: f64| REGION_EDGES_HZ[1..].partition_point(|&edge| edge <= hz);
        let spread = |hz: f64| {
            let swing = DISPERSION_CYCLE_HZ * (TAU * hz / DISPERSION_CYCLE_HZ).sin();
            Complex64::cis(-DISPERSION_S * (TAU * hz + swing))
        };
        let fade =
            |index: usize| smoothstep(5.0 * index.min(length - index) as f32 / length as f32);
        Self {
            rate_hz,
            forward: planner.plan_fft_forward(length),
            inverse: planner.plan_fft_inverse(length),
            regions: bins_hz().map(region).collect(),
            dispersion: bins_hz().map(spread).collect(),
            envelope,
            taper: (0..length).map(|index| fade(index).into()).collect(),
            random: Random::new(SEED),
            excitations: VecDeque::new(),
            centre: 0,
            output: GrainSum::default(),
        }
    }

    /// Completes the sound up to `end`, in samples at [`RATE`]. It must have been given the
    /// excitations up to [`GRAIN_HOPS`] past that.
    pub fn add_until(&mut self, end: usize, timeline: &mut Timeline<'_>, new: Vec<Excitation>) {
        self.excitations.extend(new);
        while self.centre < end + (GRAIN_HOPS - 1) * HOP {
            let centre = self.centre as f64;
            let is_over = |it: &Excitation| it.time + it.period < centre - HOP as f64;
            while self.excitations.front().is_some_and(is_over) {
                self.excitations.pop_front();
            }
            let frame = timeline.at(centre);
            let grain = self.grain(&frame);
            self.output.add(&grain, frame.density(REFERENCE_HZ).sqrt());
            self.centre += HOP;
        }
    }

    /// The next samples, at the output's rate.
    pub fn take(&mut self, count: usize) -> Vec<f32> {
        self.output.take(count)
    }

    /// The next grain, for a reference of unit power per hertz.
    fn grain(&mut self, frame: &Frame) -> Grain {
        let (centre, length) = (self.centre as f64, self.taper.len());
        let start = (centre * self.rate_hz / RATE) as i64 - length as i64 / 2;
        let near = self.excitations.iter().take_while(|it| it.time < centre + HOP as f64);
        let near: Vec<_> = near.filter(|_| frame.has_pulse()).copied().collect();
        let mixes: [_; REGIONS] = std::array::from_fn(|region| mix(frame, region, near.last()));

        let steady = self.noise(start, |_| 1.0);
        let (clicks, bursts) = if near.is_empty() {
            (Vec::new(), Vec::new())
        } else {
            (self.clicks(start, &near), self.noise(start, |time| burst_power(&near, time)))
        };
        // White noise of unit power has 2/rate of it in each hertz.
        let scale = (0.5 * self.rate_hz).sqrt() / length as f64;
        let (mut bins, gains) =
            (self.inverse.make_input_vec(), self.envelope.gains(&frame.treble.levels_db));
        for (index, bin) in self.envelope.bins().take_while(|&bin| bin < length / 2).enumerate() {
            let [click_gain, burst_gain, steady_gain] = mixes[self.regions[index]];
            let mut source = steady[bin] * steady_gain;
            if !near.is_empty() {
                source += clicks[index] * click_gain + bursts[bin] * burst_gain;
            }
            bins[bin] = source * (scale * gains[index]);
        }
        let mut samples = self.inverse.make_output_vec();
        self.inverse.process(&mut bins, &mut samples).expect("the buffers have the plan's lengths");
        samples.iter_mut().zip(&self.taper).for_each(|(sample, weight)| *sample *= weight);
        Grain { start, samples }
    }

    /// A window over the two hops around the grain's middle. Its squares add up to 1.
    fn window(&self, time: f64) -> f64 {
        let hops = (time - self.centre as f64) / HOP as f64;
        if hops.abs() < 1.0 { (FRAC_PI_2 * hops).cos() } else { 0.0 }
    }

    /// The spectrum of white noise under the window, with a `power` at each time.
    fn noise(&mut self, start: i64, power: impl Fn(f64) -> f64) -> Vec<Complex64> {
        let mut samples = self.forward.make_input_vec();
        for (sample, index) in samples.iter_mut().zip(start..) {
            let time = index as f64 * RATE / self.rate_hz;
            let weight = self.window(time);
            if weight > 0.0 {
                *sample = weight * power(time).sqrt() * f64::from(self.random.bell());
            }
        }
        let mut bins = self.forward.make_output_vec();
        self.forward.process(&mut samples, &mut bins).expect("the buffers have the plan's lengths");
        bins
    }

    /// The spectrum of the clicks at the envelope's bins. Two grains share each click and add up in
    /// phase, so it lies under the square of the window.
    fn clicks(&self, start: i64, excitations: &[Excitation]) -> Vec<Complex64> {
        let (ratio, length) = (self.rate_hz / RATE, self.taper.len() as f64);
        let mut bins = vec![Complex64::ZERO; self.dispersion.len()];
        for excitation in excitations {
            let energy = excitation.period * ratio * excitation.pulse_gain;
            let height = self.window(excitation.time).powi(2) * energy.sqrt();
            let step = -TAU * (excitation.time * ratio - start as f64) / length;
            let first = Complex64::from_polar(height, step * self.envelope.bins().start as f64);
            let (mut phasor, turn) = (first, Complex64::cis(step));
            for (bin, spread) in bins.iter_mut().zip(&self.dispersion) {
                *bin += phasor * spread;
                phasor *= turn;
            }
        }
        bins
    }
}

/// The power of the bursts at a time. Its mean is the gain of the pulses.
fn burst_power(excitations: &[Excitation], time: f64) -> f64 {
    excitations.iter().rfind(|it| it.time <= time).map_or(0.0, |last| {
        last.pulse_gain * ((last.time - time) / (BURST_DECAY * last.period)).exp() / BURST_DECAY
    })
}

/// The gains of the clicks, the bursts and the steady noise in a region. The bursts give the
/// modulation that the clicks leave to be made, and the steady noise the rest of the power.
fn mix(frame: &Frame, region: usize, excitation: Option<&Excitation>) -> [f64; 3] {
    let Some(Excitation { period, pulse_gain, total_gain, .. }) = excitation else {
        return [0.0, 0.0, 1.0];
    };
    let click_modulation = libm::j0(TAU * DISPERSION_S * RATE / period).abs();
    let burst_modulation = (TAU * BURST_DECAY).hypot(1.0).recip();
    let clicks = f64::from(frame.treble.periodicity[region]);
    let lacking = f64::from(frame.treble.modulation[region]) - clicks * click_modulation;
    let bursts = (lacking / burst_modulation).min(1.0 - clicks).max(0.0);
    [clicks, bursts, total_gain - (clicks + bursts) * pulse_gain].map(|power| power.max(0.0).sqrt())
}
