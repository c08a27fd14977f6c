//! From frames to sound, a block at a time.
//!
//! Each pulse, and each 5 ms of noise, rings out through a tract of its own, and the results are
//! added. No filter ever changes while it rings, so frames can differ as sharply as a stop and its
//! burst do.

mod crossover;
mod grain;
mod noise;
mod pulses;
mod resampled;
mod timeline;
mod treble;
mod treble_envelope;

use self::grain::GrainSum;
use self::noise::Noise;
use self::pulses::Pulses;
pub use self::resampled::Resampled;
use self::timeline::Timeline;
use self::treble::TrebleGrains;
use super::{Frame, RATE};
use crate::phonation::Phonation;

const BLOCK_SAMPLES: usize = 4096;
/// Far above any recording, and low enough for whatever filters the sound next.
const MAX_SAMPLE: f32 = 1e15;

/// Changes of pitch, speed and voice quality, which are applied as the frames are synthesized.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct VoiceTransform {
    pub semitones: f64,
    /// A factor on the duration.
    pub stretch: f64,
    /// A factor on Rd.
    pub rd: f64,
    pub phonation: Phonation,
    /// From 0 to 1.
    pub rate: f32,
}

impl Default for VoiceTransform {
    fn default() -> Self {
        Self { semitones: 0.0, stretch: 1.0, rd: 1.0, phonation: Phonation::Modal, rate: 0.0 }
    }
}

/// The sound is too loud for a float, at so many seconds from the first frame, at the frames' own
/// speed.
#[derive(Debug, Clone, Copy, PartialEq, thiserror::Error)]
pub enum Overflow {
    #[error("near {0:.3} s, the LSPs lie so close together that the sound overflows")]
    Tract(f64),
    #[error("near {0:.3} s, the treble is so loud that the sound overflows")]
    Treble(f64),
}

/// The blocks of a sound at [`RATE`]. It takes frames as it needs them, so its memory is flat.
pub struct Synthesis<'a> {
    timeline: Timeline<'a>,
    noise: Noise,
    pulses: Pulses,
    output: GrainSum,
    /// It is made here, beside the pulses that it follows, and [`Resampled`] takes its samples.
    treble: Option<TrebleGrains>,
}

impl<'a> Synthesis<'a> {
    /// The frames lie one [`HOP`](super::HOP) apart.
    pub fn new(
        frames: impl ExactSizeIterator<Item = Frame> + 'a,
        transform: VoiceTransform,
    ) -> Self {
        let (timeline, noise) = (Timeline::new(frames, transform.stretch), Noise::new());
        let pulses = Pulses::new(transform, noise.random_after(timeline.samples()));
        Self { timeline, noise, pulses, output: GrainSum::default(), treble: None }
    }

    /// The length of the whole sound.
    pub fn samples(&self) -> usize {
        self.timeline.samples()
    }
}

impl Iterator for Synthesis<'_> {
    type Item = Result<Vec<f32>, Overflow>;

    fn next(&mut self) -> Option<Self::Item> {
        let start = self.output.start();
        let end = Some(self.samples().min(start + BLOCK_SAMPLES)).filter(|&end| end > start)?;
        // Grains start before their time, and a pulse does so the earliest.
        let due = self.samples().min(end + self.pulses.longest_lead());
        self.noise.add_until(due, &mut self.timeline, &mut self.output);
        let excitations = self.pulses.add_until(due, &mut self.timeline, &mut self.output);
        if let Some(treble) = &mut self.treble {
            treble.add_until(end, &mut self.timeline, excitations);
        }
        self.timeline.drop_before(end);

        let block = self.output.take(end - start);
        Some(match first_overflow(&block) {
            Some(at) => Err(Overflow::Tract(self.timeline.unstretched(start + at) / RATE)),
            None => Ok(block),
        })
    }
}

fn first_overflow(samples: &[f32]) -> Option<usize> {
    samples.iter().position(|sample| sample.is_nan() || sample.abs() > MAX_SAMPLE)
}
