//! A high shelf that lifts the top octaves.
//!
//! Five formants leave the spectrum above 6 kHz some 25 dB below a recorded singer's, which sounds
//! muffled. No vowel depends on that region, so one shelf on the mix serves all singers.

use fearless_simd::prelude::*;

use crate::dsp::db_to_gain;
use crate::dsp::ramps::RampTimer;
use crate::dsp::resonator::{Coefficients, Resonances, Sections};
use crate::dsp::simd::LANES;

/// The shelf rises from here at 24 dB an octave, just above the formants.
const CORNER_HZ: f32 = 4400.0;
/// It levels off below this share of the sample rate.
const HIGHEST_TOP: f32 = 0.45;
/// The bandwidths of a fourth-order Butterworth filter, as shares of its frequency.
const WIDTHS: [f32; 2] = [0.765_366_9, 1.847_759];

/// The same high shelf in every lane.
#[derive(Debug, Clone, Default)]
pub struct Air {
    pub(super) sections: Sections<{ Air::SECTIONS }>,
    timer: RampTimer,
    height_db: Option<f32>,
}

fn butterworth(corner_hz: f32) -> Resonances {
    let width = |section: usize| WIDTHS[section % 2];
    Resonances {
        hz: std::array::from_fn(|section| corner_hz * (1.0 - 0.25 * width(section).powi(2)).sqrt()),
        bandwidth_hz: std::array::from_fn(|section| corner_hz * width(section)),
    }
}

impl Air {
    pub(super) const SECTIONS: usize = WIDTHS.len();

    /// The power gain, at frequencies given as their squares, of a shelf with a gain of `height`.
    #[inline(always)]
    pub fn power<S: Simd, V: SimdFloat<S, Element = f32>>(height: f32, hz_squared: V) -> V {
        let ratio = hz_squared * CORNER_HZ.powi(-2);
        let rise = (ratio * ratio) * (ratio * ratio);
        (rise + 1.0) / rise.mul_add(height.powi(-2), 1.0)
    }

    /// Starts a control step of this many samples, over which the shelf moves to `height_db`.
    /// The first time, it jumps there.
    #[inline(always)]
    pub fn begin_step<S: Simd>(&mut self, simd: S, height_db: f32, samples: usize, rate: f32) {
        let before = self.height_db.replace(height_db);
        if before != self.height_db {
            let zeros = butterworth(CORNER_HZ);
            let mut poles = zeros;
            let top = butterworth(
                (CORNER_HZ * db_to_gain(height_db / 4.0)).min(CORNER_HZ.max(HIGHEST_TOP * rate)),
            );
            poles.hz[..2].copy_from_slice(&top.hz[..2]);
            poles.bandwidth_hz[..2].copy_from_slice(&top.bandwidth_hz[..2]);
            let chain = Coefficients::new(simd, &poles, &zeros, rate);
            for lane in 0..LANES {
                self.sections.set_target(lane, &chain, 0);
                if before.is_none() {
                    self.sections.restart(lane);
                }
            }
            self.timer.start_all(1);
        }
        if let Some(pace) = self.timer.next_step(simd, samples) {
            self.sections.begin_step(simd, pace);
        }
    }

    pub fn is_new(&self) -> bool {
        self.height_db.is_none()
    }
}
