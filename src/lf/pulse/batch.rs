//! The pulses of several singers. Short ones are made side by side, one in each lane.

use arrayvec::ArrayVec;
use fearless_simd::prelude::*;

use super::{Layout, PulseMaker};
use crate::dsp::complexes::Complexes;
use crate::dsp::lane_dft::{Cell, Cells, MAX_LENGTH};
use crate::dsp::overlap_add::PADDING;
use crate::dsp::simd::MAX_WIDTH;
use crate::lf::Spectrum;
use crate::lf::spectrum::Sweep;

/// The most pulses that are asked for at once.
pub const BATCH: usize = 2 * MAX_WIDTH;

/// A pulse as [`PulseMaker::make`] takes it, with its time counted from the first sample that is
/// still to be played.
#[derive(Debug, Clone, Copy)]
pub struct PulseRequest {
    pub spectrum: Spectrum,
    pub period: f64,
    pub time: f64,
    pub ee: f32,
    /// For the caller's own use.
    pub owner: usize,
}

pub(super) struct LaneBuffers {
    cells: [Cells; 2],
    /// With their padding.
    frames: [[f32; MAX_LENGTH + 2 * PADDING]; MAX_WIDTH],
}

impl LaneBuffers {
    pub(super) fn new() -> Self {
        Self { cells: [[Cell::ZERO; _]; 2], frames: [[0.0; _]; _] }
    }
}

impl PulseMaker {
    /// Makes at most [`BATCH`] pulses, in any order, and gives each to `take` as [`Self::make`]
    /// would return it.
    #[inline(always)]
    pub fn make_all<S: Simd>(
        &mut self,
        simd: S,
        requests: &[PulseRequest],
        mut take: impl FnMut(&PulseRequest, i64, &mut [f32]),
    ) {
        let width = S::f32s::LEN;
        // With fewer, the empty lanes would cost more than the others save.
        let least = width * 5 / 8 + usize::from(width < 8);
        let (mut short, mut alone) = (ArrayVec::<_, BATCH>::new(), ArrayVec::<_, BATCH>::new());
        for request in requests {
            let reach = self.reach(&request.spectrum, request.period);
            let has_company = requests.len() >= least && self.plans[reach.plan].lanes.is_some();
            if has_company { &mut short } else { &mut alone }.push((request, reach));
        }
        for group in short.chunks(width) {
            if group.len() < least {
                alone.extend(group.iter().copied());
                break;
            }
            let plan = group.iter().fold(0, |plan, (_, reach)| reach.plan.max(plan));
            let mut layouts = ArrayVec::<_, MAX_WIDTH>::new();
            for &(request, reach) in group {
                layouts.push((request, self.lay_out(reach, plan, request.time, true)));
            }
            self.make_in_lanes(simd, plan, &layouts);
            let length = self.plans[plan].length + 2 * PADDING;
            for ((request, layout), frame) in layouts.iter().zip(&mut self.lanes.frames) {
                frame[length - PADDING..length].fill(0.0);
                take(request, layout.start, &mut frame[..length]);
            }
        }
        for &(request, reach) in &alone {
            let layout = self.lay_out(reach, reach.plan, request.time, true);
            take(
                request,
                layout.start,
                self.make_alone(simd, &request.spectrum, &layout, request.ee),
            );
        }
    }

    #[inline(always)]
    fn make_in_lanes<S: Simd>(&mut self, simd: S, plan: usize, pulses: &[(&PulseRequest, Layout)]) {
        let (plan, LaneBuffers { cells, frames }) = (&self.plans[plan], &mut *self.lanes);
        let Some(dft) = &plan.lanes else { return };
        let (mut gains, mut areas) = ([0.0; MAX_WIDTH], [0.0; MAX_WIDTH]);
        for ((gain, area), (request, layout)) in gains.iter_mut().zip(&mut areas).zip(pulses) {
            (*gain, *area) = (request.ee * layout.spacing as f32, request.spectrum.area() as f32);
        }
        let gain = S::f32s::from_slice(simd, &gains[..S::f32s::LEN]);
        let area = S::f32s::from_slice(simd, &areas[..S::f32s::LEN]);

        let bins = &mut cells[0][..plan.length / 2];
        let sources =
            pulses.iter().map(|(it, layout)| (&it.spectrum, layout.spacing, layout.delay));
        let mut sweep = Sweep::across(simd, sources);
        bins[0].store(Complexes::<S> { re: gain * area, im: S::f32s::splat(simd, 0.0) });
        let tapered = plan.taper.len().min(bins.len());
        for (bin, &taper) in bins[1..tapered].iter_mut().zip(&plan.taper[1..]) {
            bin.store(sweep.next_bins().scaled(gain * taper));
        }
        bins[tapered..].fill(Cell::ZERO);
        for (lane, (request, layout)) in pulses.iter().enumerate() {
            if let Some((bin, value)) = plan.exact_bin(&request.spectrum, layout, gains[lane]) {
                bins[bin].set_lane::<S>(lane, value);
            }
        }
        dft.run(simd, cells, (frames, PADDING));
    }
}
