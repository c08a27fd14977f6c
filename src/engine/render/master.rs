//! The master bus: the room, the output gain, the fade from one output to another, and the limiter.

use fearless_simd::{Level, prelude::*};

use super::room::Room;
use crate::dsp::limiter::Limiter;
use crate::dsp::simd::{LANES, Lanes, Vector, dispatch};
use crate::dsp::smoother::Smoother;
use crate::dsp::{TICK, db_to_gain, smoothstep};
use crate::engine::clock::Clock;
use crate::engine::frame::MasterFrame;
use crate::engine::params::Output;

const GAIN_SMOOTHING_S: f32 = 0.012;
/// The outputs differ too much to crossfade, so the sound fades out and in, each over this time.
const FADE_S: f32 = 0.008;
/// Anything quieter becomes zero. A fade would pass through the denormal numbers, which slow down
/// whatever comes next in the host.
const MIN_SAMPLE: f32 = 1e-30;

/// Above the loudest that extreme settings give, with a harmonic on every resonance.
const MAX_SANE_SAMPLE: f32 = 1000.0;
/// The same with level evening less than half on. Without it, narrow formants that share a harmonic
/// hold a steady tone at several thousand.
const MAX_UNEVENED_SAMPLE: f32 = 1e5;

pub struct Master {
    output: Output,
    /// 1, except during a change of output, when it goes to 0 and back.
    fade: f32,
    gain_db: f32,
    gain: Smoother,
    target_gain: f32,
    tick_s: f32,
    room: Room,
    limiter: Limiter,
}

impl Master {
    pub fn new(frame: &MasterFrame, sample_rate: f32) -> Self {
        let mut master = Self {
            output: Output::Voice,
            fade: 1.0,
            gain_db: 0.0,
            gain: Smoother::at(1.0),
            target_gain: 1.0,
            tick_s: TICK as f32 / sample_rate,
            room: Room::new(sample_rate),
            limiter: Limiter::new(sample_rate),
        };
        master.settle(frame);
        master
    }

    /// Drops the room's tail, and jumps to what is set.
    pub fn settle(&mut self, frame: &MasterFrame) {
        (self.output, self.fade) = (frame.output, 1.0);
        self.gain = Smoother::at(self.target_gain(frame));
        self.room.settle(frame);
        self.limiter.reset();
    }

    pub fn is_ringing(&self) -> bool {
        self.room.is_ringing()
    }

    /// The output to render next. A new one is taken up at the first control step after the old
    /// one has faded out.
    pub fn next_output(&mut self, frame: &MasterFrame, clock: &Clock) -> Output {
        if self.fade == 0.0 && clock.starts_step() {
            self.output = frame.output;
        }
        self.output
    }

    pub fn process(&mut self, simd: Level, frame: &MasterFrame, sound: &mut [[f32; TICK]; 2]) {
        // The limiter would hide a blow-up from every test, so debug builds look for one here.
        let bound = if frame.is_evened { MAX_SANE_SAMPLE } else { MAX_UNEVENED_SAMPLE };
        let is_sane = |sample: &f32| sample.abs() < bound;
        debug_assert!(sound.as_flattened().iter().all(is_sane), "a blow-up: {sound:?}");
        if !self.room.is_off(frame) {
            dispatch!(simd, simd => self.room.process(simd, frame, sound));
        }
        let (from, slope) = self.next_gain(frame);
        dispatch!(simd, simd => {
            for side in sound.iter_mut() {
                let mut time = Lanes::INDICES.load(simd);
                for samples in side.as_chunks_mut().0 {
                    let scaled = Vector::load_array_ref(simd, samples) * time.mul_add(slope, from);
                    let is_tiny = scaled.abs().simd_lt(MIN_SAMPLE);
                    is_tiny.select(Vector::splat(simd, 0.0), scaled).store_array(samples);
                    time += LANES as f32;
                }
            }
            self.limiter.process(sound);
        });
    }

    /// The gain at the start of the tick, and its slope.
    fn next_gain(&mut self, frame: &MasterFrame) -> (f32, f32) {
        let (target, keeps_output) = (self.target_gain(frame), self.output == frame.output);
        if keeps_output && self.fade == 1.0 && self.gain.is_at(target) {
            return (target, 0.0);
        }
        let from = self.gain.value() * smoothstep(self.fade);
        let rise = if keeps_output { self.tick_s } else { -self.tick_s };
        self.fade = (self.fade + rise / FADE_S).clamp(0.0, 1.0);
        let decay = GAIN_SMOOTHING_S / (GAIN_SMOOTHING_S + self.tick_s);
        (from, (self.gain.follow(target, decay) * smoothstep(self.fade) - from) / TICK as f32)
    }

    fn target_gain(&mut self, frame: &MasterFrame) -> f32 {
        if self.gain_db != frame.gain_db {
            (self.gain_db, self.target_gain) = (frame.gain_db, db_to_gain(frame.gain_db));
        }
        self.target_gain
    }
}
