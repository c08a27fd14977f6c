//! The engine's time: samples, ticks and control steps, all counted from the start.

use crate::dsp::TICK;

/// Controls move about this often, and ramp in between.
const STEPS_HZ: f32 = 375.0;

#[derive(Debug, Clone)]
pub struct Clock {
    pub sample_rate: f32,
    /// Samples in a control step: a whole number of ticks.
    pub step: usize,
    now: u64,
    steps: u64,
    within_step: usize,
}

impl Clock {
    pub fn new(sample_rate: f32) -> Self {
        let ticks = (sample_rate / (STEPS_HZ * TICK as f32)).round().max(1.0);
        Self { sample_rate, step: ticks as usize * TICK, now: 0, steps: 0, within_step: 0 }
    }

    pub fn reset(&mut self) {
        *self = Self::new(self.sample_rate);
    }

    /// Puts the ticks and the steps where they fall in a host's song, which is at this sample.
    pub fn start_at(&mut self, sample: i64) {
        /// A count-in lies before the song's first sample. The last is after a week.
        const SAMPLES: (i64, i64) = (-(1 << 24), 1 << 35);
        self.now = (sample.clamp(SAMPLES.0, SAMPLES.1) - SAMPLES.0) as u64;
        let step = self.step as u64;
        (self.steps, self.within_step) = (self.now / step, (self.now % step) as usize);
    }

    /// Moves on, by no more than is left of the tick.
    pub fn advance(&mut self, samples: usize) {
        self.now += samples as u64;
        self.within_step += samples;
        if self.within_step == self.step {
            self.within_step = 0;
            self.steps += 1;
        }
    }

    /// The sample at which an event happens.
    pub fn now(&self) -> u64 {
        self.now
    }

    pub fn within_tick(&self) -> usize {
        self.within_step % TICK
    }

    /// The first sample of the tick that is made next.
    pub fn tick_start(&self) -> u64 {
        self.now - self.within_tick() as u64
    }

    /// The first sample after that tick.
    pub fn tick_end(&self) -> u64 {
        self.tick_start() + TICK as u64
    }

    /// The first sample of the next control step, which is when the ramps of this one arrive.
    pub fn step_end(&self) -> u64 {
        self.now + (self.step - self.within_step) as u64
    }

    /// Whether the tick that is made next is the first of a control step.
    pub fn starts_step(&self) -> bool {
        self.within_step < TICK
    }

    /// The number of control steps before the present one.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Seconds since the controls last moved, which they do as a step's first tick ends.
    pub fn since_step_s(&self) -> f32 {
        ((self.within_step + self.step - TICK) % self.step) as f32 / self.sample_rate
    }

    pub fn step_s(&self) -> f32 {
        self.step as f32 / self.sample_rate
    }

    /// The time of a sample.
    pub fn seconds(&self, sample: u64) -> f64 {
        sample as f64 / f64::from(self.sample_rate)
    }

    pub fn samples(&self, milliseconds: f32) -> f32 {
        0.001 * milliseconds * self.sample_rate
    }
}
