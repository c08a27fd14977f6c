//! The filters that follow the cascade, on the packed mix: the shelf, and then the upper tract.

use fearless_simd::prelude::*;

use super::{Air, UpperFilter};
use crate::dsp::resonator::{Chain, Copies, SECTIONS, Transfer};
use crate::dsp::simd::LaneSignal;

#[derive(Debug, Clone, Default)]
pub struct Treble {
    pub air: Air,
    pub upper: UpperFilter,
}

impl Treble {
    /// In samples: one for each section but the last.
    pub const LATENCY: usize = Air::SECTIONS + SECTIONS - 1;

    /// In this order, the shelf does not lift the upper tract's rounding noise.
    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, signal: &mut LaneSignal) {
        let (shelf, [low, high]) = (&mut self.air.sections, &mut self.upper.halves);
        shelf.process_delayed(simd, signal, true);
        low.process_delayed(simd, signal, true);
        high.process_delayed(simd, signal, false);
        shelf.flush_denormals(simd);
        low.flush_denormals(simd);
        high.flush_denormals(simd);
    }

    /// Moves its sections into a chain, from index `first` on, or back.
    #[inline(always)]
    pub fn transfer<S: Simd>(
        &mut self,
        simd: S,
        way: Transfer,
        chain: &mut Chain,
        first: usize,
        copies: Copies<'_>,
    ) {
        let ([low, high], upper) = (&mut self.upper.halves, first + Air::SECTIONS);
        chain.transfer(simd, way, first, &mut self.air.sections, copies);
        chain.transfer(simd, way, upper, low, copies);
        chain.transfer(simd, way, upper + SECTIONS / 2, high, copies);
    }
}
