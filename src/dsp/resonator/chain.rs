//! The sections of one signal, side by side in the lanes of two vectors.
//!
//! [`Sections`] gives each signal a lane, so one signal alone wastes all the others. Here each lane
//! is a section instead, and the signal moves on by one section with each sample. That is the delay
//! which [`Sections::process_delayed`] has, so a signal can change from one form to the other at
//! any tick.

use fearless_simd::prelude::*;

use super::{Running, Section, Sections};
use crate::dsp::TICK;
use crate::dsp::simd::{LANES, Lanes, Vector};

/// With an odd number, the signal leaves from lane 0, which is the cheapest to read.
pub const CHAIN_SECTIONS: usize = 2 * LANES - 1;

/// The lanes of a [`Sections`] that carry the signal, each with its gain. The mean of the gains'
/// squares must be 1, and the lanes must have the same coefficients.
pub type Copies<'a> = &'a [(usize, f32)];

/// What passes between a [`Chain`] and a [`Sections`].
#[derive(Debug, Clone, Copy)]
pub enum Transfer {
    /// The chain takes everything.
    Take,
    /// It takes the ramps, if new ones have begun.
    TakeRamps,
    /// The ramps of the sections catch up on the samples that the chain has filtered.
    CatchUp(usize),
    /// The chain gives the states back.
    GiveBack,
}

/// The even sections in one vector and the odd ones in the other, both from the last lane down.
#[derive(Debug, Clone, Default)]
pub struct Chain {
    sections: [Section; 2],
    is_ramping: bool,
}

/// The vector and the lane of a section.
const fn place(index: usize) -> (usize, usize) {
    (index % 2, LANES - 1 - index / 2)
}

impl Chain {
    /// Moves a group of sections, whose first has the index `first` in the chain. All groups must
    /// be moved, in their order.
    #[inline(always)]
    pub fn transfer<S: Simd, const N: usize>(
        &mut self,
        simd: S,
        way: Transfer,
        first: usize,
        group: &mut Sections<N>,
        copies: Copies<'_>,
    ) {
        let takes_ramps = match way {
            Transfer::Take => true,
            Transfer::TakeRamps => group.has_new_ramps,
            Transfer::CatchUp(_) | Transfer::GiveBack => false,
        };
        group.has_new_ramps &= !takes_ramps;
        if let Transfer::Take | Transfer::TakeRamps = way {
            self.is_ramping = (first > 0 && self.is_ramping) || group.is_ramping;
        }
        for (index, theirs) in group.sections.iter_mut().enumerate() {
            let (vector, lane) = place(first + index);
            let ours = &mut self.sections[vector];
            if takes_ramps {
                take_ramps(ours, lane, theirs, copies[0].0 % LANES);
            }
            match way {
                Transfer::Take => take_states(ours, lane, theirs, copies),
                Transfer::CatchUp(samples) if group.is_active && group.is_ramping => {
                    theirs.coefficients.advance(simd, samples);
                }
                Transfer::GiveBack => {
                    give_back(&ours.output, lane, &mut theirs.output, copies);
                    if group.is_active {
                        give_back(&ours.velocity, lane, &mut theirs.velocity, copies);
                        give_back(&ours.position, lane, &mut theirs.position, copies);
                    }
                }
                _ => {}
            }
        }
    }

    /// Filters a tick in place, and scales it by `gains` on its way into section `SCALED`.
    #[inline(always)]
    pub fn process<S: Simd, const SCALED: usize>(
        &mut self,
        simd: S,
        signal: &mut [f32; TICK],
        gains: &[f32; TICK],
    ) {
        if self.is_ramping {
            self.run::<S, SCALED, true>(simd, signal, gains);
        } else {
            self.run::<S, SCALED, false>(simd, signal, gains);
        }
    }

    #[inline(always)]
    fn run<S: Simd, const SCALED: usize, const RAMPING: bool>(
        &mut self,
        simd: S,
        signal: &mut [f32; TICK],
        gains: &[f32; TICK],
    ) {
        let scaled_lane = const {
            assert!(SCALED % 2 == 1);
            let mut lanes = Lanes::ZERO;
            lanes.0[place(SCALED).1] = 1.0;
            lanes
        };
        let (scaled, unscaled) = (scaled_lane.load(simd), -scaled_lane.load(simd) + 1.0);
        // Each sample stores a whole vector, and the next overwrites all but its first lane. Taking
        // that lane out makes the compiler take the vector apart, which doubles the loop's time.
        let mut filtered = [0.0; TICK + LANES];
        let [evens, odds] = &mut self.sections;
        let (mut even, mut odd) =
            (Running::new(simd, evens, RAMPING), Running::new(simd, odds, RAMPING));
        for (index, (sample, &gain)) in signal.iter().zip(gains).enumerate() {
            let into_even = odd.output.slide::<1>(Vector::splat(simd, *sample));
            let into_odd = even.output * scaled.mul_add(gain, unscaled);
            even.output.store_slice(&mut filtered[index..index + LANES]);
            even.step_promptly(into_even);
            odd.step_promptly(into_odd);
            if RAMPING {
                even.ramp(simd, evens);
                odd.ramp(simd, odds);
            }
        }
        for (running, section) in [(even, evens), (odd, odds)] {
            running.store(simd, section, RAMPING);
            section.flush_denormals(simd);
        }
        signal.copy_from_slice(&filtered[..TICK]);
    }
}

impl<S: Simd> Running<S> {
    /// [`Self::step`], with one more multiplication, and only one between input and output. The
    /// next section waits for that one.
    #[inline(always)]
    fn step_promptly(&mut self, input: Vector<S>) {
        let [_, _, velocity_tap, stretch_tap] = self.coefficients;
        let of_states = velocity_tap.mul_sub(self.velocity, stretch_tap * self.position);
        self.step(input);
        self.output = input.mul_add(stretch_tap + 1.0, of_states);
    }
}

#[inline(always)]
fn take_states(ours: &mut Section, lane: usize, theirs: &Section, copies: Copies<'_>) {
    for (ours, theirs) in [
        (&mut ours.velocity, &theirs.velocity),
        (&mut ours.position, &theirs.position),
        (&mut ours.output, &theirs.output),
    ] {
        let sum: f32 = copies.iter().map(|&(lane, gain)| gain * theirs.0[lane % LANES]).sum();
        ours.0[lane] = sum / copies.len() as f32;
    }
}

#[inline(always)]
fn take_ramps(ours: &mut Section, lane: usize, theirs: &Section, from: usize) {
    let (ours, theirs) = (&mut ours.coefficients, &theirs.coefficients);
    for index in 0..ours.now.len() {
        ours.now[index].0[lane] = theirs.now[index].0[from];
        ours.slopes[index].0[lane] = theirs.slopes[index].0[from];
    }
}

#[inline(always)]
fn give_back(ours: &Lanes, lane: usize, theirs: &mut Lanes, copies: Copies<'_>) {
    for &(copy, gain) in copies {
        theirs.0[copy % LANES] = gain * ours.0[lane];
    }
}
