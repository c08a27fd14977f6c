//! The filter of the tract, one in each lane.

use fearless_simd::prelude::*;

use super::shape::{FORMANTS, NASAL, OVERTONE, Poles, TRACHEAL};
use crate::dsp::resonator::{Coefficients, Sections};
use crate::dsp::simd::{LaneSignal, Vector};

/// The nasal and tracheal pairs, five formants, and the overtone resonance. The first and the last
/// group are skipped while no lane uses them.
#[derive(Debug, Clone, Copy, Default)]
pub struct Cascade {
    formants: Sections<FORMANTS>,
    couplings: Sections<{ TRACHEAL + 1 - NASAL }>,
    overtone: Sections<1>,
}

impl Cascade {
    /// The samples by which the pipeline of formants delays the signal.
    pub const LATENCY: usize = FORMANTS;

    /// Sets the poles and zeros that a lane heads for.
    #[inline(always)]
    pub fn set_target<S: Simd>(&mut self, simd: S, lane: usize, tract: &Poles, sample_rate: f32) {
        self.set_chain(lane, &Coefficients::new(simd, &tract.poles, &tract.zeros, sample_rate));
    }

    #[inline(always)]
    fn set_chain(&mut self, lane: usize, chain: &Coefficients) {
        self.formants.set_target(lane, chain, 0);
        self.couplings.set_target(lane, chain, NASAL);
        self.overtone.set_target(lane, chain, OVERTONE);
    }

    /// Silences a lane, and makes it jump to its target.
    pub fn restart(&mut self, lane: usize) {
        self.formants.restart(lane);
        self.couplings.restart(lane);
        self.overtone.restart(lane);
    }

    /// Bypasses a lane that is no longer used, so that it keeps no group of sections running.
    pub fn clear(&mut self, lane: usize) {
        self.set_chain(lane, &Coefficients::BYPASS);
        self.restart(lane);
    }

    /// Sets the slopes of the coefficients for the next control step.
    #[inline(always)]
    pub fn begin_step<S: Simd>(&mut self, simd: S, pace: Vector<S>) {
        self.formants.begin_step(simd, pace);
        self.couplings.begin_step(simd, pace);
        self.overtone.begin_step(simd, pace);
    }

    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, signal: &mut LaneSignal) {
        self.process_couplings(simd, signal);
        self.formants.process_delayed(simd, signal, true);
        self.overtone.process(simd, signal);
    }

    pub fn has_couplings(&self) -> bool {
        self.couplings.is_active()
    }

    pub fn has_overtone(&self) -> bool {
        self.overtone.is_active()
    }

    /// All that comes before the formants.
    #[inline(always)]
    pub fn process_couplings<S: Simd>(&mut self, simd: S, signal: &mut LaneSignal) {
        self.couplings.process(simd, signal);
    }

    pub fn formants_mut(&mut self) -> &mut Sections<FORMANTS> {
        &mut self.formants
    }
}
