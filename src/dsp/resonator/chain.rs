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
    /// It takes the targets and the pace of a control step that has begun.
    Targets,
    /// It gives everything back.
    GiveBack,
}

/// The even sections in one vector and the odd ones in the other, both from the last lane down.
#[derive(Debug, Clone, Default)]
pub struct Chain {
    sections: [Section; 2],
    /// For the next [`Self::begin_step`], if any group has begun one.
    paces: Option<[Lanes; 2]>,
    is_ramping: bool,
}

/// The vector and the lane of a section.
const fn place(index: usize) -> (usize, usize) {
    (index % 2, LANES - 1 - index / 2)
}

impl Chain {
    /// Moves a group of sections, whose first has the index `first` in the chain.
    #[inline(always)]
    pub fn transfer<S: Simd, const N: usize>(
        &mut self,
        simd: S,
        way: Transfer,
        first: usize,
        group: &mut Sections<N>,
        copies: Copies<'_>,
    ) {
        let from = copies[0].0 % LANES;
        let places = group.sections.iter_mut().zip((first..).map(place));
        match way {
            Transfer::Take => {
                for (theirs, (vector, lane)) in places {
                    take(&mut self.sections[vector], lane, theirs, copies);
                }
                (group.is_lent, self.is_ramping) = (true, true);
            }
            Transfer::Targets => {
                let Some(pace) = group.lent_pace.take() else { return };
                let paces = self.paces.get_or_insert([Lanes::ZERO; 2]);
                for (theirs, (vector, lane)) in places {
                    let target = theirs.coefficients.target(from);
                    self.sections[vector].coefficients.set_target(lane, target);
                    paces[vector].0[lane] = pace.0[from];
                }
            }
            Transfer::GiveBack => {
                for (theirs, (vector, lane)) in places {
                    // The other lanes have been silent, and their ramps have stood still.
                    theirs.coefficients.begin_step(simd, Vector::splat(simd, 0.0));
                    give_back(&self.sections[vector], lane, theirs, copies);
                }
                group.is_ramping = group.sections.iter().any(|it| it.coefficients.is_moving());
                // It has run, so if it is now found to be idle, its states must be cleared.
                (group.is_lent, group.is_active) = (false, true);
                group.update_activity();
            }
        }
    }

    /// Sets the slopes of the coefficients, once every group has passed on its targets.
    #[inline(always)]
    pub fn begin_step<S: Simd>(&mut self, simd: S) {
        let ([evens, odds], paces) = (&mut self.sections, self.paces.take());
        if let Some([even, odd]) = paces.or(self.is_ramping.then_some([Lanes::ZERO; 2])) {
            self.is_ramping = evens.coefficients.begin_step(simd, even.load(simd))
                | odds.coefficients.begin_step(simd, odd.load(simd));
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
            even.step_promptly(into_even);
            odd.step_promptly(into_odd);
            even.output.store_slice(&mut filtered[index..index + LANES]);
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
fn take(ours: &mut Section, lane: usize, theirs: &Section, copies: Copies<'_>) {
    for (ours, theirs) in [
        (&mut ours.velocity, &theirs.velocity),
        (&mut ours.position, &theirs.position),
        (&mut ours.output, &theirs.output),
    ] {
        let sum: f32 = copies.iter().map(|&(lane, gain)| gain * theirs.0[lane]).sum();
        ours.0[lane] = sum / copies.len() as f32;
    }
    ours.coefficients.set_target(lane, theirs.coefficients.target(copies[0].0));
    ours.coefficients.copy_progress(lane, &theirs.coefficients, copies[0].0);
}

#[inline(always)]
fn give_back(ours: &Section, lane: usize, theirs: &mut Section, copies: Copies<'_>) {
    for &(copy, gain) in copies {
        theirs.velocity.0[copy] = gain * ours.velocity.0[lane];
        theirs.position.0[copy] = gain * ours.position.0[lane];
        theirs.output.0[copy] = gain * ours.output.0[lane];
        theirs.coefficients.copy_progress(copy, &ours.coefficients, lane);
    }
}
