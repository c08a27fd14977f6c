//! The room: how much reverberation joins the voices, and how long it is.

use fearless_simd::Simd;

use crate::dsp::reverb::Reverb;
use crate::dsp::smoother::Smoother;
use crate::dsp::{TICK, smoothstep};
use crate::engine::frame::MasterFrame;
use crate::engine::params::Output;

/// The decay times of the smallest and the largest room.
const DECAY_S: (f32, f32) = (0.4, 5.0);
/// Of the ratio, and of the size, which moves in steps of a tick.
const SMOOTHING_S: [f32; 2] = [0.02, 0.3];
/// Sound that is under way when the room is turned on enters it over this time.
const ENTRY_S: f32 = 0.03;

pub struct Room {
    reverb: Box<Reverb>,
    /// The reverberation against the direct sound, as a factor.
    ratio: Smoother,
    /// From 0 to 1.
    size: Smoother,
    /// The share of a step that is left after a tick.
    lags: [f32; 2],
    /// How far the sound has entered, from 0 to 1, and what a sample adds to that.
    entry: f32,
    entry_per_sample: f32,
}

impl Room {
    pub fn new(sample_rate: f32) -> Self {
        let mut reverb = Box::new(Reverb::new(sample_rate));
        reverb.set_decay(decay_s(0.0));
        let lags = SMOOTHING_S.map(|seconds| seconds / (seconds + TICK as f32 / sample_rate));
        Self {
            reverb,
            ratio: Smoother::at(0.0),
            size: Smoother::at(0.0),
            lags,
            entry: 0.0,
            entry_per_sample: (ENTRY_S * sample_rate).recip(),
        }
    }

    /// Drops the tail, and jumps to the settings.
    pub fn settle(&mut self, frame: &MasterFrame) {
        let (ratio, size) = settings(frame);
        self.reverb.clear();
        (self.ratio, self.entry) = (Smoother::at(ratio), f32::from(ratio > 0.0));
        if std::mem::replace(&mut self.size, Smoother::at(size)).value() != size {
            self.reverb.set_decay(decay_s(size));
        }
    }

    pub fn is_ringing(&self) -> bool {
        !self.reverb.is_empty()
    }

    /// Whether it is turned off and has died away, so that [`Self::process`] would do nothing.
    pub fn is_off(&self, frame: &MasterFrame) -> bool {
        frame.room == 0.0 && self.ratio.value() == 0.0 && self.entry == 0.0 && !self.is_ringing()
    }

    /// The direct sound gives way to the reverberation, so the whole keeps its power.
    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, frame: &MasterFrame, sound: &mut [[f32; TICK]; 2]) {
        let ((ratio, size), from) = (settings(frame), self.ratio.value());
        let to = self.ratio.follow(ratio, self.lags[0]);
        if from == 0.0 && to == 0.0 {
            self.entry = 0.0;
            return self.reverb.clear();
        }
        if self.size.value() != size {
            self.reverb.set_decay(decay_s(self.size.follow(size, self.lags[1])));
        }
        let mut sent = *sound;
        if self.entry < 1.0 {
            for side in &mut sent {
                for (index, sample) in side.iter_mut().enumerate() {
                    *sample *= smoothstep(self.entry + index as f32 * self.entry_per_sample);
                }
            }
            self.entry += TICK as f32 * self.entry_per_sample;
        }
        let wet = self.reverb.process(simd, &sent);
        let [dry_from, dry_to] = [from, to].map(|ratio| (1.0 + ratio * ratio).sqrt().recip());
        for (side, wet) in sound.iter_mut().zip(wet) {
            for (index, (sample, wet)) in side.iter_mut().zip(wet).enumerate() {
                let done = index as f32 / TICK as f32;
                *sample = (dry_from + done * (dry_to - dry_from))
                    * (*sample + (from + done * (to - from)) * wet);
            }
        }
    }
}

/// The ratio and the size. The source and the flow are never in a room.
fn settings(frame: &MasterFrame) -> (f32, f32) {
    let amount = if frame.output == Output::Voice { frame.room } else { 0.0 };
    (amount * (1.0 + amount * amount), frame.room_size)
}

fn decay_s(size: f32) -> f32 {
    DECAY_S.0 * (DECAY_S.1 / DECAY_S.0).powf(size)
}
