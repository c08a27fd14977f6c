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
    /// In samples: one for each section.
    pub const LATENCY: usize = Air::SECTIONS + SECTIONS;

    /// In this order, the shelf does not lift the upper tract's rounding noise.
    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, signal: &mut LaneSignal) {
        self.air.sections.process_delayed(simd, signal);
        self.air.sections.flush_denormals(simd);
        for half in &mut self.upper.halves {
            half.process_delayed(simd, signal);
            half.flush_denormals(simd);
        }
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
