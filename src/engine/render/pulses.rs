//! The pulses of all singers that are due in a tick.

use arrayvec::ArrayVec;

use super::Renderer;
use super::pulse_train::PulseContext;
use crate::dsp::bits;
use crate::dsp::overlap_add::PADDING;
use crate::dsp::simd::{LANES, dispatch};
use crate::engine::clock::Clock;
use crate::engine::frame::Frames;
use crate::engine::params::Output;
use crate::lf::{BATCH, PulseRequest, integrate};

impl Renderer {
    /// A bit for each lane of a bank that needs a pulse. It is gathered without branching, since who
    /// is due next cannot be predicted.
    #[inline(always)]
    fn due_in(&self, bank: usize, frames: &Frames, clock: &Clock) -> u8 {
        let mut due = 0;
        for (lane, train) in self.trains[bank * LANES..][..LANES].iter().enumerate() {
            due |= u8::from(train.is_due(clock.tick_start())) << lane;
        }
        due & frames.active.in_bank(bank)
    }

    #[inline(always)]
    pub(super) fn add_pulses(&mut self, frames: &Frames, clock: &Clock) {
        let (now, makes_flow) = (clock.tick_start(), self.output == Output::Flow);
        let context = PulseContext::new(&self.maker, clock);
        // All are planned before any is made, so that short ones can be made together.
        let mut requests = ArrayVec::<_, BATCH>::new();
        for bank in frames.active.banks() {
            for lane in bits(self.due_in(bank, frames, clock).into()).map(|it| bank * LANES + it) {
                while self.trains[lane].is_due(now) {
                    let train = &mut self.trains[lane];
                    requests.extend(train.plan_pulse(&frames.singers[lane], &context, lane));
                    self.sung[lane].pitch = Some(train.sung_pitch);
                    if requests.is_full() {
                        self.make_pulses(&mut requests, makes_flow);
                    }
                }
            }
        }
        if !requests.is_empty() {
            self.make_pulses(&mut requests, makes_flow);
        }
    }

    fn make_pulses(&mut self, requests: &mut ArrayVec<PulseRequest, BATCH>, makes_flow: bool) {
        dispatch!(self.simd, simd => {
            self.maker.make_all(simd, requests, #[inline(always)] |request, start, frame| {
                if makes_flow {
                    let end = frame.len() - PADDING;
                    let peak = request.spectrum.peak_flow() * request.period;
                    integrate(&mut frame[PADDING..end], peak.recip());
                }
                let (offset, past) = (start.max(0) as usize, (-start).max(0) as usize);
                self.trains[request.owner].queue.add(simd, offset, &frame[past.min(PADDING)..]);
            });
        });
        requests.clear();
    }
}
