//! The sound at the output's sample rate, with its treble where there is room for it.

use super::crossover::LowPass;
use super::treble::TrebleGrains;
use super::{Overflow, Synthesis};
use crate::analysis::RATE;
use crate::dsp::resample::Resampler;

/// The blocks of a sound at any rate.
pub struct Resampled<'a> {
    synthesis: Synthesis<'a>,
    rate_hz: u32,
    /// None once the sound has ended.
    resampler: Option<Resampler>,
    /// None without a treble.
    low_pass: Option<LowPass>,
    /// The samples that have been given out.
    position: usize,
}

impl<'a> Resampled<'a> {
    /// The frames hold the band of `source_rate_hz`. Their treble is used if both rates are above
    /// [`RATE`].
    pub fn new(mut synthesis: Synthesis<'a>, source_rate_hz: u32, rate_hz: u32) -> Self {
        let has_treble = f64::from(source_rate_hz.min(rate_hz)) > RATE;
        synthesis.treble =
            has_treble.then(|| TrebleGrains::new(rate_hz.into(), 0.5 * f64::from(source_rate_hz)));
        let resampler = Some(Resampler::new(RATE as u32, rate_hz));
        Self { synthesis, rate_hz, resampler, low_pass: has_treble.then(LowPass::new), position: 0 }
    }

    /// The length of the whole sound.
    pub fn samples(&self) -> u64 {
        (self.synthesis.samples() as u64 * u64::from(self.rate_hz)).div_ceil(RATE as u64)
    }

    fn next_without_treble(&mut self) -> Option<Result<Vec<f32>, Overflow>> {
        let resampler = self.resampler.as_mut()?;
        let Some(block) = self.synthesis.next() else {
            resampler.push(&self.low_pass.as_mut().map_or_else(Vec::new, LowPass::finish));
            return self.resampler.take().map(Resampler::finish).map(Ok);
        };
        Some(block.map(|block| {
            match &mut self.low_pass {
                Some(low_pass) => resampler.push(&low_pass.filter(&block)),
                None => resampler.push(&block),
            }
            resampler.drain()
        }))
    }

    fn add_treble(&mut self, mut block: Vec<f32>) -> Result<Vec<f32>, Overflow> {
        let Some(treble) = &mut self.synthesis.treble else { return Ok(block) };
        let (treble, start) = (treble.take(block.len()), self.position);
        self.position += block.len();
        if let Some(at) = super::first_overflow(&treble) {
            let time = (start + at) as f64 * RATE / f64::from(self.rate_hz);
            return Err(Overflow::Treble(
                self.synthesis.timeline.unstretched(time as usize) / RATE,
            ));
        }
        block.iter_mut().zip(treble).for_each(|(sample, treble)| *sample += treble);
        Ok(block)
    }
}

impl Iterator for Resampled<'_> {
    type Item = Result<Vec<f32>, Overflow>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.next_without_treble()?.and_then(|block| self.add_treble(block)))
    }
}
