//! The quick way through the filters for a singer who is alone.
//!
//! The formants, the shelf and the upper tract become one [`Chain`], and the pan comes after it,
//! not before. The chain only borrows the filters, and gives them back as soon as the singer is
//! joined, or moves. So the sound is that of the banks, within rounding, and a second singer can
//! join at any tick.

use fearless_simd::prelude::*;

use super::StereoTick;
use super::bank::{Bank, pan_gains};
use crate::dsp::TICK;
use crate::dsp::resonator::{CHAIN_SECTIONS, Chain, Transfer};
use crate::dsp::simd::{LANES, LaneSignal, Lanes, Vector};
use crate::engine::frame::{Entry, Frames};
use crate::tract::{Cascade, Treble, UPPER_TRACTS};

/// The control steps after which the filters hold nothing of another singer, or of another pan.
const STEPS_TO_CLEAR: u8 = 2;

/// What must stay the same for as long as the two sides of the mix are to be copies of one signal.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Singer {
    lane: usize,
    entry: Entry,
    pan: f32,
}

#[derive(Debug, Default)]
pub struct Soloist {
    /// The only singer, and the control steps that have begun since that was so.
    alone: Option<(Singer, u8)>,
    /// Whether the chain has the filters.
    is_running: bool,
    pan: [f32; 2],
    chain: Chain,
    /// Leaves all to the banks, for comparison.
    #[cfg(test)]
    pub is_forbidden: bool,
}

impl Soloist {
    /// The lane of the singer whose filters the chain has.
    pub fn lane(&self) -> Option<usize> {
        self.alone.filter(|_| self.is_running).map(|(singer, _)| singer.lane)
    }

    /// Hands the filters back, unless these frames have the same singer as the last. It must be called
    /// before the filters are changed.
    #[inline(always)]
    pub fn follow<S: Simd>(
        &mut self,
        simd: S,
        frames: Option<&Frames>,
        filters: (&mut [Bank], &mut Treble),
    ) {
        #[cfg(test)]
        let frames = frames.filter(|_| !self.is_forbidden);
        let only = frames.and_then(|frames| {
            let lane = frames.active.only()?;
            Some(Singer { lane, entry: frames.singers[lane].entry, pan: frames.singers[lane].pan })
        });
        if only != self.alone.map(|(singer, _)| singer) {
            if let Some(lane) = self.lane() {
                self.transfer(simd, Transfer::GiveBack, lane, filters);
            }
            (self.alone, self.is_running) = (only.map(|singer| (singer, 0)), false);
        }
    }

    /// At the start of a control step, once the filters are set: takes their new targets, or takes
    /// them over if one singer has now been alone for long enough.
    #[inline(always)]
    pub fn begin_step<S: Simd>(&mut self, simd: S, (banks, treble): (&mut [Bank], &mut Treble)) {
        let Some((Singer { lane, pan, .. }, steps)) = self.alone else { return };
        if self.is_running {
            self.transfer(simd, Transfer::Targets, lane, (banks, treble));
            self.chain.begin_step(simd);
        }
        // The chain has no room for the overtone resonance.
        if banks[lane / LANES].cascade.has_overtone() {
            self.follow(simd, None, (banks, treble));
        } else if steps < STEPS_TO_CLEAR {
            self.alone = self.alone.map(|(singer, steps)| (singer, steps + 1));
        } else if !self.is_running {
            (self.is_running, self.pan) = (true, pan_gains(pan));
            self.transfer(simd, Transfer::Take, lane, (banks, treble));
        }
    }

    #[inline(always)]
    fn transfer<S: Simd>(
        &mut self,
        simd: S,
        way: Transfer,
        lane: usize,
        (banks, treble): (&mut [Bank], &mut Treble),
    ) {
        const { assert!(Cascade::LATENCY + Treble::LATENCY == CHAIN_SECTIONS - 1) };
        let formants = banks[lane / LANES].cascade.formants_mut();
        self.chain.transfer(simd, way, 0, formants, &[(lane % LANES, 1.0)]);
        let left = lane % UPPER_TRACTS;
        let sides = [(left, self.pan[0]), (left + UPPER_TRACTS, self.pan[1])];
        treble.transfer(simd, way, &mut self.chain, Cascade::LATENCY, &sides);
    }

    /// Makes a tick of sound from the pulses of the singer in this lane of the bank.
    #[inline(always)]
    pub fn render<S: Simd>(
        &mut self,
        simd: S,
        bank: &mut Bank,
        lane: usize,
        pulses: &[f32; TICK],
        [signal, right]: &mut StereoTick,
    ) {
        let envelope = bank.envelope_alone(simd, lane, self.pan);
        bank.excite_alone(simd, lane, pulses, signal);
        // The nasal and tracheal pairs, which most notes do without, stay in the bank.
        if bank.cascade.has_couplings() {
            let mut lanes = in_every_lane(signal);
            bank.cascade.process_couplings(simd, &mut lanes);
            for (sample, lanes) in signal.iter_mut().zip(&lanes) {
                *sample = lanes.0[lane % LANES];
            }
        }
        self.chain.process::<S, { Cascade::LATENCY }>(simd, signal, &envelope);
        if bank.has_frication() {
            let noise = bank.fricate_alone(simd, lane, pulses);
            for ((sample, noise), gain) in signal.iter_mut().zip(&noise).zip(&envelope) {
                *sample += gain * noise;
            }
        }
        bank.end_tick(simd);
        for (left, right) in signal.as_chunks_mut().0.iter_mut().zip(right.as_chunks_mut().0) {
            let centre = Vector::load_array_ref(simd, left);
            (centre * self.pan[0]).store_array(left);
            (centre * self.pan[1]).store_array(right);
        }
    }
}

#[inline(always)]
fn in_every_lane(signal: &[f32; TICK]) -> LaneSignal {
    std::array::from_fn(
        #[inline(always)]
        |index| Lanes([signal[index]; LANES]),
    )
}
