//! Delays all that a host sends by the latency, so that the engine knows its notes ahead.
//!
//! The host makes up for the delay. Automation is delayed too, unless the host has done that, and
//! so stays with its notes.

use std::collections::VecDeque;

use super::host_clock::HostClock;
use crate::engine::{Engine, Event, Param, Patch};

/// With more changes under way, the earliest is made at once.
const MAX_CHANGES: usize = 8192;

pub struct Lookahead {
    samples: u32,
    clock: HostClock,
    /// The values as the host last gave them.
    patch: Patch,
    /// The changes that the engine has yet to get, each with its sample.
    changes: VecDeque<(u64, Param, f32)>,
    now: u64,
    /// Nothing overtakes what came before it, so a shorter delay cannot put an off before its on.
    last_due: u64,
}

impl Lookahead {
    /// For an engine that has this patch.
    pub fn new(patch: Patch, clock: HostClock) -> Self {
        let changes = VecDeque::with_capacity(MAX_CHANGES);
        Self { samples: 0, clock, patch, changes, now: 0, last_due: 0 }
    }

    pub fn set_samples(&mut self, samples: u32, engine: &mut Engine) {
        self.samples = samples;
        if samples == 0 && self.last_due > 0 {
            self.flush(engine);
        }
    }

    /// Passes on the values that have changed.
    pub fn set_patch(&mut self, patch: Patch, engine: &mut Engine) {
        if patch == self.patch {
            return;
        }
        let old = std::mem::replace(&mut self.patch, patch);
        // In silence nothing has to be kept in step, and a first consonant needs its sound early.
        let is_heard = !engine.is_silent() || self.patch.is_on(Param::Drone);
        let waits = is_heard && self.clock == HostClock::Input;
        if !waits {
            self.apply_until(u64::MAX, engine);
        }
        for &param in Param::ALL {
            let value = self.patch[param];
            if value == old[param] {
                continue;
            }
            // A key takes its line as it arrives.
            match (waits && param != Param::Line).then(|| self.due()).flatten() {
                Some(due) => self.push((due, param, value), engine),
                None => engine.set(param, value),
            }
        }
    }

    pub fn send(&mut self, event: Event, engine: &mut Engine) {
        match self.due() {
            Some(due) => engine.schedule(event, (due - self.now) as u32),
            None => engine.handle(event),
        }
    }

    /// Does at once all that is under way.
    pub fn flush(&mut self, engine: &mut Engine) {
        self.apply_until(u64::MAX, engine);
        engine.flush_scheduled();
        self.last_due = 0;
    }

    /// Resets the engine, and with it the count of samples.
    pub fn reset(&mut self, engine: &mut Engine, reset: fn(&mut Engine)) {
        self.apply_until(u64::MAX, engine);
        reset(engine);
        (self.now, self.last_due) = (0, 0);
    }

    pub fn render(&mut self, engine: &mut Engine, left: &mut [f32], right: &mut [f32]) {
        let mut done = 0;
        while done < left.len() {
            let next = self.changes.front().map_or(u64::MAX, |&(due, ..)| due);
            let end = done + (next - self.now).min((left.len() - done) as u64) as usize;
            engine.render(&mut left[done..end], &mut right[done..end]);
            self.now += (end - done) as u64;
            self.apply_until(self.now, engine);
            done = end;
        }
    }

    /// The sample for what arrives now, or `None` if it need not wait.
    fn due(&mut self) -> Option<u64> {
        (self.samples > 0).then(|| {
            self.last_due = self.last_due.max(self.now + u64::from(self.samples));
            self.last_due
        })
    }

    fn push(&mut self, change: (u64, Param, f32), engine: &mut Engine) {
        if self.changes.len() == MAX_CHANGES {
            self.apply_until(self.changes[0].0, engine);
        }
        self.changes.push_back(change);
    }

    fn apply_until(&mut self, sample: u64, engine: &mut Engine) {
        while let Some((_, param, value)) = self.changes.pop_front_if(|change| change.0 <= sample) {
            engine.set(param, value);
        }
    }
}
