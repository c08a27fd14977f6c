//! When a change of `lookahead` becomes the plugin's latency.
//!
//! A host stops its playback or the plugin for each new latency. So it is told once, when the parameter
//! has come to rest.

use nice_plug::prelude::{PluginApi, ProcessContext};

use super::Glottis;

/// A value that a host sets has come to rest after this time.
const REST_S: f32 = 0.25;

pub fn samples(lookahead_ms: f32, sample_rate: f32) -> u32 {
    (0.001 * lookahead_ms * sample_rate).round() as u32
}

pub struct Latency {
    sample_rate: f32,
    /// In samples: the latency that the host knows of, and the one that the parameter asks for.
    reported: u32,
    wanted: u32,
    /// The samples for which that has rested. Before the first block it need not.
    rested: Option<usize>,
    has_asked_for_restart: bool,
}

impl Latency {
    pub fn new(lookahead_ms: f32, sample_rate: f32) -> Self {
        let wanted = samples(lookahead_ms, sample_rate);
        Self { sample_rate, reported: wanted, wanted, rested: None, has_asked_for_restart: false }
    }

    pub fn samples(&self) -> u32 {
        self.reported
    }

    /// The next block is like a first one.
    pub fn reset(&mut self) {
        self.rested = None;
    }

    /// For a block of so many samples. `is_held` says that the editor's knob is being turned.
    pub fn follow(
        &mut self,
        (lookahead_ms, is_held): (f32, bool),
        block: usize,
        context: &mut impl ProcessContext<Glottis>,
    ) {
        let (wanted, rest) =
            (samples(lookahead_ms, self.sample_rate), (REST_S * self.sample_rate) as usize);
        let has_moved = std::mem::replace(&mut self.wanted, wanted) != wanted || is_held;
        let rested = self.rested.map_or(rest, |rested| if has_moved { 0 } else { rested });
        self.rested = Some((rested + block).min(rest));
        if wanted == self.reported || rested < rest {
            return;
        }
        // A CLAP plugin keeps its latency for as long as it is active. Not every VST3 host restarts one.
        if context.plugin_api() != PluginApi::Clap {
            self.reported = wanted;
            context.set_latency_samples(wanted);
        } else if !std::mem::replace(&mut self.has_asked_for_restart, true) {
            context.request_restart();
        }
    }
}
