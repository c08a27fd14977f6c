//! The pulse and the tract of a steady note, from the engine's own code, for displays and fitting.

use fearless_simd::{Level, f32x4, prelude::*};

use super::clock::Clock;
use super::control::{NoteParams, Timbre};
use super::monitor::NoteSnapshot;
use super::params::{Param, Patch, Target};
use crate::articulation::{Gesture, Tables};
use crate::dsp::Blend;
use crate::dsp::simd::dispatch;
use crate::engine::params::SmoothedParams;
use crate::lf::{self, Shape};
use crate::phonation::reshape;
use crate::pitch;
use crate::tract::{Air, Poles, Response, vowels};

#[derive(Debug, Clone)]
pub struct Preview {
    pub f0_hz: f32,
    /// With routing and effort, and before the phonation type.
    pub rd: f32,
    /// The pulse that is sung.
    pub shape: Shape,
    /// Whether no pulse has the k-factors that are set.
    pub is_clamped: bool,
    /// Front and open, from 0 to 100.
    pub vowel: [f32; 2],
    pub poles: Poles,
    upper: Poles,
    timbre: Timbre,
}

impl Preview {
    /// The sounding note, or without one the patch as it is set, at `f0`.
    pub fn new(patch: &Patch, newest: Option<NoteSnapshot>) -> Self {
        let params = SmoothedParams::new(patch, &Clock::new(48_000.0));
        let note = NoteParams { params: &params, offsets: &newest.unwrap_or_default().offsets };
        let solve = |rd: f32| lf::solve(rd.into(), params.k_factors());
        let f0_hz =
            newest.map_or(patch[Param::F0], |newest| pitch::to_hz(newest.pitch.into()) as f32);
        let timbre = Timbre::new(note, Tables::built_in(), f0_hz, |rd| solve(rd).shape);
        let solution = solve(timbre.rd);
        let gesture = Gesture { pose: newest.unwrap_or_default().pose, ..Gesture::default() };
        let mut vowel = [Target::VowelFront, Target::VowelOpen].map(|target| note.value(target));
        if gesture.pose.weight > 0.0 {
            let sung = vowels::nearest_place(gesture.pose.formants_hz).map(|share| 100.0 * share);
            vowel = vowel.blend(&sung, timbre.weight_of(&gesture.pose).into());
        }
        let tract = timbre.tract_during(&gesture, timbre.lift_octaves(f0_hz));
        Self {
            f0_hz,
            rd: timbre.rd,
            shape: reshape(&solution.shape, timbre.voicing.opening.into()),
            is_clamped: solution.clamped,
            vowel,
            poles: tract.poles(f0_hz, 1.0),
            upper: params.upper_tract().poles(&tract.upper_pose(f0_hz, 1.0, 1.0)),
            timbre,
        }
    }

    /// The formants before nasality, the singer's formant and tuning move them.
    pub fn plain_formants_hz(&self) -> [f32; 5] {
        self.timbre.tract.formants_hz
    }

    /// The factor on a man's formants.
    pub fn scale(&self) -> f32 {
        self.timbre.tract.scale
    }

    /// The gain of the tract, with its top octaves.
    pub fn response_db(&self, hz: f32) -> f32 {
        10.0 * (power(&self.poles, hz) * self.treble_power(hz)).log10()
    }

    /// The gain of the upper tract and of `air` alone.
    pub fn treble_db(&self, hz: f32) -> f32 {
        10.0 * self.treble_power(hz).log10()
    }

    fn treble_power(&self, hz: f32) -> f32 {
        let air = dispatch!(Level::baseline(), simd => {
            Air::power(self.timbre.air, f32x4::splat(simd, hz * hz))[0]
        });
        air * power(&self.upper, hz)
    }
}

fn power(poles: &Poles, hz: f32) -> f32 {
    dispatch!(Level::baseline(), simd => {
        Response::new(simd, poles).power(simd, f32x4::splat(simd, hz * hz))[0]
    })
}
