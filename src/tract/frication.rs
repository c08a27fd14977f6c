//! The frication branch: noise made at a constriction, which passes only the cavity in front of it.
//!
//! ```text
//! noise ─► × flow ─► high-pass ─► three resonances side by side ─► sum
//! ```

use fearless_simd::{prelude::*, u32x8};

use crate::dsp::TICK;
use crate::dsp::ramps::Ramps;
use crate::dsp::resonator::Resonances;
use crate::dsp::scan::{OnePole, RUN, Run};
use crate::dsp::simd::{
    LANES, LaneSignal, Lanes, Vector, load_all, store_all, transpose, white_noise, white_noise_tick,
};

pub const FRICATION_BANDS: usize = 3;
/// The bands, and then the high-pass.
const FILTERS: usize = FRICATION_BANDS + 1;
const HIGHPASS: usize = FRICATION_BANDS;
/// A band fades out as its frequency rises over this range, in shares of the sample rate.
const TOP: (f32, f32) = (0.42, 0.5);
/// The flow leaks at this rate, so that rounding cannot build up.
const FLOW_LEAK_HZ: f32 = 5.0;
/// The flow stays above this, out of the denormal numbers, and raises the noise by at most this.
const MIN_FLOW: f32 = 1e-15;
const MAX_PULSING: f32 = 3.0;

/// The spectrum and the level of frication.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Frication {
    pub highpass_hz: f32,
    pub hz: [f32; FRICATION_BANDS],
    pub bandwidths_hz: [f32; FRICATION_BANDS],
    /// The RMS of each band, but for the high-pass.
    pub levels: [f32; FRICATION_BANDS],
    /// The share of the noise that pulses with the glottal flow, as in a voiced fricative.
    pub pulsing: f32,
}

impl Frication {
    pub const SILENT: Self = Self {
        highpass_hz: 0.0,
        hz: [0.0; _],
        bandwidths_hz: [0.0; _],
        levels: [0.0; _],
        pulsing: 0.0,
    };

    #[inline(always)]
    pub fn is_silent(&self) -> bool {
        self.levels == Self::SILENT.levels
    }

    /// With all frequencies `size` times as high, and `gain` times as loud.
    #[inline(always)]
    pub fn scaled(&self, size: f32, gain: f32) -> Self {
        Self {
            highpass_hz: size * self.highpass_hz,
            hz: self.hz.map(|hz| size * hz),
            bandwidths_hz: self.bandwidths_hz.map(|hz| size * hz),
            levels: self.levels.map(|level| gain * level),
            pulsing: self.pulsing,
        }
    }
}

/// The branch in each lane. The levels ramp; the filters step, which cannot be heard in noise.
#[derive(Debug, Clone, Copy, Default)]
pub struct FricationBranch {
    inertia: [Lanes; FILTERS],
    stiffness: [Lanes; FILTERS],
    velocity: [Lanes; FILTERS],
    position: [Lanes; FILTERS],
    /// The gain of each band's velocity.
    taps: Ramps<FRICATION_BANDS>,
    /// The gain of the noise is `steady + pulsed · flow`.
    steady: Lanes,
    pulsed: Lanes,
    flow: Lanes,
    seeds: [u32; LANES],
    is_active: bool,
}

impl FricationBranch {
    /// Sets what a lane heads for. `rms_flow` is the size of the sum of its pulses.
    #[inline(always)]
    pub fn set_target<S: Simd>(
        &mut self,
        simd: S,
        lane: usize,
        to: &Frication,
        rms_flow: f32,
        sample_rate: f32,
    ) {
        if to.is_silent() {
            return self.taps.set_target(lane, [0.0; _]);
        }
        let mut poles = Resonances::default();
        poles.hz[..HIGHPASS].copy_from_slice(&to.hz);
        poles.bandwidth_hz[..HIGHPASS].copy_from_slice(&to.bandwidths_hz);
        // The poles of a Butterworth filter.
        let corner_hz = to.highpass_hz.min(TOP.0 * sample_rate);
        poles.hz[HIGHPASS] = corner_hz * std::f32::consts::FRAC_1_SQRT_2;
        poles.bandwidth_hz[HIGHPASS] = corner_hz * std::f32::consts::SQRT_2;
        let (damping, stiffness) = poles.digital(simd, sample_rate);
        let (damping, stiffness) = (damping.to_array(), stiffness.to_array());
        for index in 0..FILTERS {
            self.inertia[index].0[lane] = 1.0 - damping[index];
            self.stiffness[index].0[lane] = stiffness[index];
        }

        // Uniform noise has a power of 1/3, and the high-pass lifts its band by 1/√inertia.
        let scale = (3.0 * (1.0 - damping[HIGHPASS])).sqrt() * 2_f32.powi(-31);
        let taps = std::array::from_fn(|band| {
            let (damping, stiffness) = (damping[band], stiffness[band]);
            // For white noise of unit power, the velocity has the inverse of this power.
            let inverse_power = damping * (2.0 - damping - 0.5 * stiffness);
            let fade = ((TOP.1 - to.hz[band] / sample_rate) / (TOP.1 - TOP.0)).clamp(0.0, 1.0);
            // Neighbouring bands have opposite signs, or they would cancel between their peaks.
            let sign = if band % 2 == 0 { 1.0 } else { -1.0 };
            sign * fade * scale * to.levels[band] * inverse_power.max(0.0).sqrt()
        });
        self.taps.set_target(lane, taps);
        self.steady.0[lane] = 1.0 - to.pulsing;
        self.pulsed.0[lane] = to.pulsing / rms_flow;
    }

    /// Silences a lane's filters, and makes its levels jump to their targets.
    pub fn restart(&mut self, lane: usize, seed: u32) {
        self.taps.jump(lane);
        for state in self.velocity.iter_mut().chain(&mut self.position).chain([&mut self.flow]) {
            state.0[lane] = 0.0;
        }
        self.seeds[lane] = seed;
        self.update_activity();
    }

    pub fn clear(&mut self, lane: usize) {
        self.taps.set_target(lane, [0.0; _]);
        self.restart(lane, 0);
    }

    /// Sets the slopes of the levels for the next control step.
    #[inline(always)]
    pub fn begin_step<S: Simd>(&mut self, simd: S, pace: Vector<S>) {
        self.taps.begin_step(simd, pace);
        self.update_activity();
    }

    #[inline(always)]
    fn update_activity(&mut self) {
        self.is_active = !self.taps.is_zero(0);
    }

    /// Whether any lane makes a sound. If not, [`Self::process`] need not be called.
    pub fn is_active(&self) -> bool {
        self.is_active
    }

    /// Turns a tick of glottal pulses into the frication of that tick.
    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, signal: &mut LaneSignal, sample_rate: f32) {
        let (inertia, stiffness) = (load_all(simd, &self.inertia), load_all(simd, &self.stiffness));
        let (mut velocity, mut position) =
            (load_all(simd, &self.velocity), load_all(simd, &self.position));
        let (mut taps, slopes) =
            (load_all(simd, &self.taps.now), load_all(simd, &self.taps.slopes));
        let (steady, pulsed) = (self.steady.load(simd), self.pulsed.load(simd));
        let (mut flow, flow_decay) = (self.flow.load(simd), 1.0 - FLOW_LEAK_HZ / sample_rate);
        let mut seeds = u32x8::load_array(simd, self.seeds);
        for sample in signal {
            flow = flow.mul_add(flow_decay, sample.load(simd)).max(MIN_FLOW);
            let noise = white_noise(&mut seeds) * flow.mul_add(pulsed, steady).min(MAX_PULSING);
            let before = velocity[HIGHPASS];
            velocity[HIGHPASS] = inertia[HIGHPASS].mul_add(before, noise - position[HIGHPASS]);
            position[HIGHPASS] =
                stiffness[HIGHPASS].mul_add(velocity[HIGHPASS], position[HIGHPASS]);
            let (input, mut sum) = (velocity[HIGHPASS] - before, Vector::splat(simd, 0.0));
            for band in 0..FRICATION_BANDS {
                velocity[band] = inertia[band].mul_add(velocity[band], input - position[band]);
                position[band] = stiffness[band].mul_add(velocity[band], position[band]);
                sum = taps[band].mul_add(velocity[band], sum);
                taps[band] += slopes[band];
            }
            sample.store(sum);
        }
        store_all(&mut self.velocity, velocity);
        store_all(&mut self.position, position);
        store_all(&mut self.taps.now, taps);
        self.flow.store(flow);
        self.seeds = seeds.to_array();
    }

    /// The same for one lane alone, with its bands side by side.
    #[inline(always)]
    pub fn process_alone<S: Simd>(
        &mut self,
        simd: S,
        lane: usize,
        pulses: &[f32; TICK],
        sample_rate: f32,
    ) -> [f32; TICK] {
        let (inertia, stiffness) =
            (of_lane(simd, &self.inertia, lane), of_lane(simd, &self.stiffness, lane));
        let (mut velocity, mut position) =
            (of_lane(simd, &self.velocity, lane), of_lane(simd, &self.position, lane));
        let (mut taps, slopes) =
            (of_lane(simd, &self.taps.now, lane), of_lane(simd, &self.taps.slopes, lane));
        // The high-pass comes before the bands, so it has vectors of its own, alike in all lanes.
        let high_inertia = Run::splat(simd, inertia[HIGHPASS]);
        let high_stiffness = Run::splat(simd, stiffness[HIGHPASS]);
        let mut high_velocity = Run::splat(simd, velocity[HIGHPASS]);
        let mut high_position = Run::splat(simd, position[HIGHPASS]);

        let mut flow = OnePole::new(simd, 1.0 - FLOW_LEAK_HZ / sample_rate, self.flow.0[lane]);
        let mut signal = white_noise_tick(simd, &mut self.seeds[lane]);
        for (samples, pulses) in signal.as_chunks_mut().0.iter_mut().zip(pulses.as_chunks().0) {
            let flow = flow.next_positive(simd, Run::load_array_ref(simd, pulses), MIN_FLOW);
            let pulsing = flow.mul_add(self.pulsed.0[lane], self.steady.0[lane]).min(MAX_PULSING);
            let noise = Run::load_array_ref(simd, samples) * pulsing;
            let mut bands = [noise; RUN];
            for (index, bands) in bands.iter_mut().enumerate() {
                let before = high_velocity;
                high_velocity =
                    high_inertia.mul_add(before, Run::splat(simd, noise[index]) - high_position);
                high_position = high_stiffness.mul_add(high_velocity, high_position);
                velocity = inertia.mul_add(velocity, high_velocity - before - position);
                position = stiffness.mul_add(velocity, position);
                *bands = taps * velocity;
                taps += slopes;
            }
            transpose(&mut bands);
            (bands[0] + bands[1] + bands[2]).store_array(samples);
        }
        (velocity[HIGHPASS], position[HIGHPASS]) = (high_velocity[0], high_position[0]);
        for index in 0..FILTERS {
            (self.velocity[index].0[lane], self.position[index].0[lane]) =
                (velocity[index], position[index]);
        }
        self.flow.0[lane] = flow.last[0];
        self.taps.advance(simd, TICK);
        signal
    }
}

/// One lane of each of up to four vectors, side by side.
#[inline(always)]
fn of_lane<S: Simd>(simd: S, vectors: &[Lanes], lane: usize) -> Run<S> {
    let mut values = [0.0; RUN];
    for (value, vector) in values.iter_mut().zip(vectors) {
        *value = vector.0[lane];
    }
    Run::load_array(simd, values)
}
