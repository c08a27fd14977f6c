//! An engine for each port of a song, since each port has sixteen channels of its own.

use crate::dsp::limiter::Limiter;
use crate::engine::{Engine, Param, Patch, SampleRateError};
use crate::files::midi::Song;

pub struct Ensemble {
    /// At least one, each with its port.
    engines: Vec<(u8, Engine)>,
    /// For the sum of several.
    limiter: Limiter,
    scratch: [Vec<f32>; 2],
}

impl Ensemble {
    pub fn new(
        song: &Song,
        patch: &Patch,
        sample_rate: u32,
        engine: impl Fn(&Patch) -> Result<Engine, SampleRateError>,
    ) -> Result<Self, SampleRateError> {
        let (mut ports, mut patch) = (song.ports(), patch.clone());
        let mut engines = vec![(ports.pop_first().unwrap_or(0), engine(&patch)?)];
        patch.set(Param::Drone, 0.0);
        for port in ports {
            engines.push((port, engine(&patch)?));
        }
        Ok(Self { engines, limiter: Limiter::new(sample_rate as f32), scratch: Default::default() })
    }

    /// The engine of one port, if it has notes, or else all engines.
    pub fn engines(&mut self, port: Option<u8>) -> impl Iterator<Item = &mut Engine> {
        let engines =
            self.engines.iter_mut().filter(move |it| port.is_none_or(|port| port == it.0));
        engines.map(|(_, engine)| engine)
    }

    pub fn is_silent(&self) -> bool {
        self.engines.iter().all(|(_, engine)| engine.is_silent())
    }

    /// For each port, how many syllables each channel has sung.
    pub fn syllables_sung(&self) -> impl Iterator<Item = [usize; 16]> {
        self.engines.iter().map(|(_, engine)| engine.syllables_sung())
    }

    pub fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.engines[0].1.render(left, right);
        for (_, engine) in &mut self.engines[1..] {
            self.scratch.iter_mut().for_each(|side| side.resize(left.len(), 0.0));
            let [own_left, own_right] = &mut self.scratch;
            engine.render(own_left, own_right);
            for (sum, own) in [(&mut *left, own_left), (&mut *right, own_right)] {
                sum.iter_mut().zip(own).for_each(|(sum, own)| *sum += *own);
            }
        }
        if self.engines.len() > 1 {
            self.limiter.limit(left, right);
        }
    }
}
