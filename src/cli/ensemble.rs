//! Several engines, and the mixes of their sound. There is one for each part of a score, or for each
//! port of a MIDI file, since each port has sixteen channels of its own.

use crate::dsp::limiter::Limiter;
use crate::engine::Engine;

type Stereo = [Vec<f32>; 2];

pub struct Ensemble {
    /// Each with the port that addresses it.
    engines: Vec<(u8, Engine)>,
    mixes: Vec<Mix>,
    block: Stereo,
}

struct Mix {
    /// For each engine.
    gains: Vec<f32>,
    /// For a sum of several. One engine limits itself.
    limiter: Option<Limiter>,
    sum: Stereo,
}

impl Ensemble {
    /// Each of `mixes` has a gain for each engine.
    pub fn new(
        engines: Vec<(u8, Engine)>,
        mixes: impl Iterator<Item = Vec<f32>>,
        sample_rate: u32,
    ) -> Self {
        let mix = |gains: Vec<f32>| {
            let is_sum = gains.iter().filter(|&&gain| gain > 0.0).count() > 1;
            let limiter = is_sum.then(|| Limiter::new(sample_rate as f32));
            Mix { gains, limiter, sum: Stereo::default() }
        };
        Self { engines, mixes: mixes.map(mix).collect(), block: Stereo::default() }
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

    /// The next frames of each mix, left and right.
    pub fn render(&mut self, frames: usize) -> impl Iterator<Item = [&[f32]; 2]> {
        for side in self.mixes.iter_mut().flat_map(|mix| &mut mix.sum).chain(&mut self.block) {
            side.clear();
            side.resize(frames, 0.0);
        }
        for (index, (_, engine)) in self.engines.iter_mut().enumerate() {
            let [left, right] = &mut self.block;
            engine.render(left, right);
            for Mix { gains, sum, .. } in self.mixes.iter_mut().filter(|it| it.gains[index] > 0.0) {
                for (sum, own) in sum.iter_mut().zip(&self.block) {
                    sum.iter_mut().zip(own).for_each(|(sum, own)| *sum += gains[index] * own);
                }
            }
        }
        self.mixes.iter_mut().map(|Mix { limiter, sum: [left, right], .. }| {
            limiter.iter_mut().for_each(|limiter| limiter.limit(left, right));
            [&left[..], &right[..]]
        })
    }
}
