//! The sample-by-sample work of a bank of singers, one in each lane of a vector.
//!
//! ```text
//! pulses ─┬─► tilt ───────────┐
//!         ├─► flow ─► × noise ┴─► cascade ─► gate ─► pan ─► voice mix
//!         └─► frication branch ────────────► gate ─► pan ─► frication mix
//! ```

mod alone;

use std::f32::consts::TAU;

use fearless_simd::{prelude::*, u32x8};
use num_complex::Complex32;

use crate::dsp::ramps::{RampTimer, Ramps};
use crate::dsp::simd::{LANES, LaneSignal, Lanes, Vector, load_all, store_all, white_noise};
use crate::dsp::{TICK, one_pole_for_loss};
use crate::engine::frame::{
    Gate, NOISE_DENSITY, NOISE_LOSS_DB, SingerFrame, SourceFilter, TURBULENCE_HZ,
};
use crate::phonation::TILT_HZ;
use crate::tract::{Cascade, FricationBranch};

/// Keeps the filters' states from decaying into denormal numbers, 300 dB below full scale.
const FLOOR: f32 = 1e-15;
/// The flow is the sum of the pulses. It leaks at this rate, so that rounding cannot build up.
const FLOW_LEAK_HZ: f32 = 5.0;

/// Eight singers, as structures of arrays.
#[derive(Debug, Clone)]
pub struct Bank {
    pub cascade: Cascade,
    frication: FricationBranch,
    /// The gains of the voicing, the steady and the pulsed aspiration, and the turbulence.
    gains: Ramps<4>,
    /// For the cascade, the frication and those gains.
    source_filter_timer: RampTimer,
    tilt: Lanes,
    tilted: Lanes,
    flow: Lanes,
    noise: [Lanes; 2],
    seeds: [u32; LANES],
    /// The value of each lane's [`Gate`] at the start of the tick, and its slope.
    gate: Lanes,
    gate_slope: Lanes,
    /// The gains into the left and the right side.
    sides: Ramps<2>,
    sides_timer: RampTimer,
    sample_rate: f32,
    flow_decay: f32,
    noise_decay: f32,
    /// From a random `i32` to noise of [`NOISE_DENSITY`].
    noise_scale: f32,
    /// The same for turbulence, which is the slope of that noise.
    turbulence_scale: f32,
    /// What each lane was last given. Only a part that differs from it starts a new ramp.
    loaded: [Loaded; LANES],
}

#[derive(Debug, Clone, Copy, Default)]
struct Loaded {
    source_filter: SourceFilter,
    level_and_pan: (f32, f32),
    gate: Gate,
}

/// The gains into the left and the right side: of equal power, and both 1 at the centre.
#[inline(always)]
pub fn pan_gains(pan: f32) -> [f32; 2] {
    [(1.0 - pan).sqrt(), (1.0 + pan).sqrt()]
}

impl Bank {
    pub fn new(sample_rate: f32) -> Self {
        let noise_tilt = one_pole_for_loss(NOISE_LOSS_DB, TILT_HZ, sample_rate);
        let delay = Complex32::cis(-TAU * (TURBULENCE_HZ / sample_rate).min(0.35));
        let slope_gain = (1.0 - delay).norm() / (1.0 - (1.0 - noise_tilt) * delay).norm_sqr();
        Self {
            cascade: Cascade::default(),
            frication: FricationBranch::default(),
            gains: Ramps::default(),
            source_filter_timer: RampTimer::default(),
            tilt: Lanes::ZERO,
            tilted: Lanes::ZERO,
            flow: Lanes::ZERO,
            noise: [Lanes::ZERO; 2],
            seeds: [0; LANES],
            gate: Lanes::ZERO,
            gate_slope: Lanes::ZERO,
            sides: Ramps::default(),
            sides_timer: RampTimer::default(),
            sample_rate,
            flow_decay: 1.0 - FLOW_LEAK_HZ / sample_rate,
            noise_decay: 1.0 - noise_tilt,
            noise_scale: (3.0 * NOISE_DENSITY * sample_rate / 2.0).sqrt()
                * noise_tilt.powi(2)
                * 2_f32.powi(-31),
            turbulence_scale: (3.0 * sample_rate / 2.0).sqrt() / slope_gain * 2_f32.powi(-31),
            loaded: Default::default(),
        }
    }

    /// Sets the targets of a lane. `now` is the first sample of the next tick.
    #[inline(always)]
    pub fn load_frame<S: Simd>(&mut self, simd: S, lane: usize, frame: &SingerFrame, now: u64) {
        let SingerFrame { source_filter, ramp_steps, level, pan, gate, .. } = frame;
        if *source_filter != self.loaded[lane].source_filter {
            self.load_source_filter(simd, lane, source_filter, *ramp_steps);
        }
        let loaded = &mut self.loaded[lane];
        if (*level, *pan) != loaded.level_and_pan {
            loaded.level_and_pan = (*level, *pan);
            self.sides.set_target(lane, pan_gains(*pan).map(|gain| level * gain));
            self.sides_timer.start(lane, 1);
        }
        if *gate != loaded.gate {
            loaded.gate = *gate;
            (self.gate.0[lane], self.gate_slope.0[lane]) = (gate.at(now), gate.per_sample);
        }
    }

    /// Makes a lane ramp to these gains and this tract over so many control steps.
    #[inline(always)]
    pub fn load_source_filter<S: Simd>(
        &mut self,
        simd: S,
        lane: usize,
        to: &SourceFilter,
        steps: u8,
    ) {
        self.loaded[lane].source_filter = *to;
        let steady = (to.steady_aspiration + FLOOR) * self.noise_scale;
        let pulsed = to.pulsed_aspiration * self.noise_scale;
        self.gains
            .set_target(lane, [to.voicing, steady, pulsed, to.turbulence * self.turbulence_scale]);
        self.tilt.0[lane] = to.tilt;
        self.cascade.set_target(simd, lane, &to.tract, self.sample_rate);
        self.frication.set_target(simd, lane, &to.frication, to.rms_flow, self.sample_rate);
        self.source_filter_timer.start(lane, steps);
    }

    /// Silences a lane, and makes it jump to its targets.
    pub fn restart(&mut self, lane: usize, seed: u32) {
        self.cascade.restart(lane);
        self.frication.restart(lane, !seed);
        self.gains.jump(lane);
        self.sides.jump(lane);
        for state in self.noise.iter_mut().chain([&mut self.tilted, &mut self.flow]) {
            state.0[lane] = 0.0;
        }
        self.seeds[lane] = seed;
    }

    /// Empties a lane. It is still worked out with the others, so its ramps must stop.
    pub fn clear(&mut self, lane: usize) {
        self.cascade.clear(lane);
        self.frication.clear(lane);
        self.sides.set_target(lane, [0.0; 2]);
        self.restart(lane, 0);
        (self.gate.0[lane], self.gate_slope.0[lane]) = (0.0, 0.0);
        self.loaded[lane] = Loaded::default();
    }

    /// Sets the slopes of all ramps for a control step of this many samples.
    #[inline(always)]
    pub fn begin_step<S: Simd>(&mut self, simd: S, samples: usize) {
        if let Some(pace) = self.source_filter_timer.next_step(simd, samples) {
            self.cascade.begin_step(simd, pace);
            self.gains.begin_step(simd, pace);
            self.frication.begin_step(simd, pace);
        }
        if let Some(pace) = self.sides_timer.next_step(simd, samples) {
            self.sides.begin_step(simd, pace);
        }
    }

    pub fn has_frication(&self) -> bool {
        self.frication.is_active()
    }

    /// Turns a tick of pulses into frication.
    #[inline(always)]
    pub fn fricate<S: Simd>(&mut self, simd: S, signal: &mut LaneSignal) {
        self.frication.process(simd, signal, self.sample_rate);
    }

    /// Turns a tick of pulses into the source: tilted, scaled, and with its aspiration and turbulence.
    #[inline(always)]
    pub fn excite<S: Simd>(&mut self, simd: S, signal: &mut LaneSignal) {
        let [mut voice_gain, mut steady, mut pulsed, mut turbulence] =
            load_all(simd, &self.gains.now);
        let [voice_slope, steady_slope, pulsed_slope, turbulence_slope] =
            load_all(simd, &self.gains.slopes);
        let (mut tilted, mut flow) = (self.tilted.load(simd), self.flow.load(simd));
        let [mut hiss, mut noise] = load_all(simd, &self.noise);
        let mut seeds = u32x8::load_array(simd, self.seeds);
        let tilt = self.tilt.load(simd);
        let (tilt_decay, noise_decay) = (-tilt + 1.0, self.noise_decay);
        for sample in signal {
            let pulse = sample.load(simd);
            tilted = tilted.mul_add(tilt_decay, pulse.mul_add(tilt, FLOOR));
            flow = flow.mul_add(self.flow_decay, pulse).max(FLOOR);
            hiss = hiss.mul_add(noise_decay, white_noise(&mut seeds));
            let slope = noise.mul_add(noise_decay - 1.0, hiss);
            noise += slope;
            let pulsing = noise.mul_add(pulsed, slope * turbulence);
            sample.store(tilted.mul_add(voice_gain, pulsing.mul_add(flow, noise * steady)));
            voice_gain += voice_slope;
            steady += steady_slope;
            pulsed += pulsed_slope;
            turbulence += turbulence_slope;
        }
        store_all(&mut self.gains.now, [voice_gain, steady, pulsed, turbulence]);
        self.tilted.store(tilted);
        self.flow.store(flow);
        store_all(&mut self.noise, [hiss, noise]);
        self.seeds = seeds.to_array();
    }

    /// Adds a tick of a signal to the two sides of a mix, lane by lane, through the gate and the pan.
    #[inline(always)]
    pub fn mix<S: Simd>(&self, simd: S, signal: &LaneSignal, [left, right]: &mut [LaneSignal; 2]) {
        let (start, slope) = (self.gate.load(simd), self.gate_slope.load(simd));
        let [mut left_gain, mut right_gain] = load_all(simd, &self.sides.now);
        let [left_slope, right_slope] = load_all(simd, &self.sides.slopes);
        let mut moved = Vector::splat(simd, 0.0);
        for ((sample, left), right) in signal.iter().zip(left).zip(right) {
            let gate = (start + moved).max(0.0).min(1.0);
            let sound = sample.load(simd) * (gate * gate) * gate.mul_add(-2.0, 3.0);
            left.store(sound.mul_add(left_gain, left.load(simd)));
            right.store(sound.mul_add(right_gain, right.load(simd)));
            moved += slope;
            left_gain += left_slope;
            right_gain += right_slope;
        }
    }

    /// Moves the gate and the pan on, once all of a tick has been mixed.
    #[inline(always)]
    pub fn end_tick<S: Simd>(&mut self, simd: S) {
        self.sides.advance(simd, TICK);
        self.gate.store(self.gate_slope.load(simd).mul_add(TICK as f32, self.gate.load(simd)));
    }
}
