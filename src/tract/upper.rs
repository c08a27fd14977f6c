//! The tract above the fifth formant: six more formants, and the valley of the piriform fossae.
//!
//! The cascade and the shelf give this region its mean level. Here each formant takes the place of a
//! broad pair of zeros at its own frequency, so a narrow one stands out and a wide one leaves a dip.
//! The fossae are side branches beside the larynx, which absorb the sound at their own resonance.

use std::f32::consts::SQRT_2;

use fearless_simd::prelude::*;

use super::Poles;
use crate::dsp::ramps::RampTimer;
use crate::dsp::resonator::{Coefficients, Resonances, SECTIONS, Sections};
use crate::dsp::simd::LANES;
use crate::dsp::{db_to_gain, slow_sine};

pub const UPPER_FORMANTS: usize = 6;
/// A formant of this width is neither a peak nor a dip.
pub const FLAT_BANDWIDTH_HZ: f32 = 2000.0;
const VALLEY_WIDTH_HZ: f32 = 1500.0;
/// A shelf that turns the treble down begins here, and has the widths of a Butterworth filter.
const SHELF_HZ: f32 = 4000.0;
const MAX_EXCESS: f32 = 100.0;
/// The modes of a tube cannot meet.
const MIN_GAP_HZ: f32 = 450.0;

/// A man's neutral vowel.
const NEUTRAL_HZ: [f32; 2] = [500.0, 1400.0];
/// Spread lips and an open jaw shorten the tract, and so raise all its formants by these shares.
const RISE_WITH: [f32; 2] = [0.03, 0.05];
/// The tongue raises a formant or lowers it by up to this share, as it stands at a node or an
/// antinode of its wave. It stands at this share of the tract, and moves by so much.
const PERTURBATION: f32 = 0.02;
const TONGUE_PLACE: (f32, f32) = (0.55, 0.25);
/// A tongue that is drawn back narrows the fossae, which raises the valley.
const VALLEY_FALL_WITH_FRONT: f32 = 0.06;

/// Each side of a packed mix has this many lanes, and so many singers have a filter of their own.
pub const UPPER_TRACTS: usize = LANES / 2;
/// The filter follows the singers in ramps of this many control steps.
const RAMP_STEPS: u8 = 4;

/// The settings, with frequencies as they are in a man's neutral vowel.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct UpperTract {
    /// From 0 to 1.
    pub amount: f32,
    pub formants_hz: [f32; UPPER_FORMANTS],
    pub bandwidths_hz: [f32; UPPER_FORMANTS],
    pub valley_hz: f32,
    pub valley_db: f32,
}

/// What the upper tract takes from one singer.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct UpperPose {
    /// F1 and F2, as a man would have them.
    pub vowel_hz: [f32; 2],
    /// Factors on a man's formants, and on the valley beyond that.
    pub scale: f32,
    pub valley_scale: f32,
    /// By this factor on its power the treble is stronger than a singer's. Half of that, in decibels,
    /// is taken back.
    pub excess: f32,
    /// From 0 to 1: how much of the upper tract, and of turbulence, applies at this pitch.
    pub share: f32,
}

impl UpperPose {
    /// Whether no formant differs by more than about 0.1%, and the treble by 0.3 dB. Following such
    /// changes would keep the filter in its costly ramps.
    fn is_near(&self, other: &Self) -> bool {
        let within = |share: f32, a: f32, b: f32| (a - b).abs() <= share * a;
        (0..2).all(|index| within(0.015, self.vowel_hz[index], other.vowel_hz[index]))
            && within(0.001, self.scale, other.scale)
            && within(0.001, self.valley_scale, other.valley_scale)
            && within(0.15, self.excess.max(1.0), other.excess.max(1.0))
            && within(0.01, self.share, other.share)
    }
}

impl UpperTract {
    pub fn poles(&self, pose: &UpperPose) -> Poles {
        let [open, front] =
            [0, 1].map(|i| (pose.vowel_hz[i] / NEUTRAL_HZ[i] - 1.0).clamp(-0.7, 0.7));
        let amount = self.amount * pose.share;
        let rise = 1.0 + RISE_WITH[0] * open + RISE_WITH[1] * front;
        let flat = Resonances { hz: [1000.0; SECTIONS], bandwidth_hz: [1000.0; SECTIONS] };
        let mut all = Poles { poles: flat, zeros: flat };
        // Poles and zeros with one natural frequency leave the spectrum on both sides as it was.
        let mut set = |section: usize, hz: [f32; 2], widths_hz: [f32; 2]| {
            for (index, pairs) in [&mut all.poles, &mut all.zeros].into_iter().enumerate() {
                let (hz, width_hz) = (hz[index], widths_hz[index]);
                pairs.hz[section] =
                    pose.scale * (hz * hz - 0.25 * width_hz * width_hz).max(0.0).sqrt();
                pairs.bandwidth_hz[section] = pose.scale * width_hz;
            }
        };
        let mut least_hz = 0.0;
        for (index, (hz, bandwidth_hz)) in
            self.formants_hz.iter().zip(self.bandwidths_hz).enumerate()
        {
            let half_waves = (index + 6) as f32 - 0.5;
            let at = |place: f32| slow_sine((half_waves * place).fract());
            let shift = at(TONGUE_PLACE.0 + TONGUE_PLACE.1 * front) - at(TONGUE_PLACE.0);
            let hz = (hz * rise * (1.0 + 0.5 * PERTURBATION * shift)).max(least_hz);
            let width_hz = FLAT_BANDWIDTH_HZ * (bandwidth_hz / FLAT_BANDWIDTH_HZ).powf(amount);
            set(index, [hz; 2], [width_hz, FLAT_BANDWIDTH_HZ]);
            least_hz = hz + MIN_GAP_HZ;
        }
        let valley_hz = self.valley_hz * pose.valley_scale * (1.0 - VALLEY_FALL_WITH_FRONT * front);
        let floor = db_to_gain(-amount * self.valley_db);
        set(UPPER_FORMANTS, [valley_hz; 2], [VALLEY_WIDTH_HZ, VALLEY_WIDTH_HZ * floor]);
        let shelf_hz = [SHELF_HZ, SHELF_HZ * pose.excess.clamp(1.0, MAX_EXCESS).powf(amount / 8.0)];
        set(UPPER_FORMANTS + 1, shelf_hz, shelf_hz.map(|hz| SQRT_2 * hz));
        all
    }
}

/// The upper tracts of a packed mix. Each filters one lane of the left side and one of the right,
/// so a choir costs no more than a soloist.
#[derive(Debug, Clone, Default)]
pub struct UpperFilter {
    /// In two halves, each of whose states fit in the processor's registers.
    pub(super) halves: [Sections<{ SECTIONS / 2 }>; 2],
    timer: RampTimer,
    /// What each was last given, and the steps until it may be given more.
    loaded: [Option<(UpperTract, UpperPose)>; UPPER_TRACTS],
    steps_left: [u8; UPPER_TRACTS],
}

impl UpperFilter {
    /// Makes one filter head for a singer's tract. One that had no singer jumps there.
    #[inline(always)]
    pub fn follow<S: Simd>(
        &mut self,
        simd: S,
        index: usize,
        singer: Option<(UpperTract, UpperPose)>,
        sample_rate: f32,
    ) {
        let loaded = &mut self.loaded[index];
        let is_new = loaded.is_none() != singer.is_none();
        // While it is off, nothing makes a difference.
        let is_alike = loaded.zip(singer).is_none_or(|((old, old_pose), (new, new_pose))| {
            (old.amount == 0.0 && new.amount == 0.0) || (old == new && old_pose.is_near(&new_pose))
        });
        if !is_new && (is_alike || self.steps_left[index] > 0) {
            return;
        }
        (*loaded, self.steps_left[index]) = (singer, RAMP_STEPS);
        let chain = match singer {
            Some((tract, pose)) => {
                let mut all = tract.poles(&pose);
                all.fit_to(sample_rate);
                Coefficients::new(simd, &all.poles, &all.zeros, sample_rate)
            }
            None => Coefficients::BYPASS,
        };
        for lane in [index, index + UPPER_TRACTS] {
            self.timer.start(lane, RAMP_STEPS);
            for (half, first) in self.halves.iter_mut().zip([0, SECTIONS / 2]) {
                half.set_target(lane, &chain, first);
                if is_new {
                    half.jump(lane);
                }
            }
        }
    }

    /// Whether it has arrived at all that it was given, and takes anything new at once.
    pub fn is_at_rest(&self) -> bool {
        !self.timer.is_running()
    }

    /// Starts a control step of this many samples.
    #[inline(always)]
    pub fn begin_step<S: Simd>(&mut self, simd: S, samples: usize) {
        self.steps_left = self.steps_left.map(|steps| steps.saturating_sub(1));
        if let Some(pace) = self.timer.next_step(simd, samples) {
            for half in &mut self.halves {
                half.begin_step(simd, pace);
            }
        }
    }
}
