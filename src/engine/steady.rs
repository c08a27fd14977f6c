//! The spectrum that a held vowel will have, with its noise, worked out from its frame. It takes
//! microseconds where singing the note would take milliseconds, so a voice can be fitted with it.

use std::f32::consts::TAU;

use fearless_simd::{Level, f32x8, prelude::*};

use super::clock::Clock;
use super::control::routing::{self, Sources};
use super::control::{
    NoteParams, NoteSound, SourceFilterModel, Timbre, Variation, life, slope_for,
};
use super::frame::{NOISE_DENSITY, NOISE_LOSS_DB, Pulse, TURBULENCE_HZ};
use super::params::{Output, Param, Patch, SmoothedParams, Target};
use super::shapes::ShapeTable;
use crate::articulation::{Gesture, Phone, Tables};
use crate::dsp::simd::dispatch;
use crate::lf::Spectrum;
use crate::pitch;
use crate::tract::{Air, Response};

const RATE: f32 = 48_000.0;
/// The mean of the glottal flow, against its RMS.
const MEAN_FLOW: f32 = 0.75;

/// One note of words.
#[derive(Debug, Clone, Copy)]
pub struct HeldVowel {
    pub phone: Phone,
    pub f0_hz: f32,
    /// From −1 to 1.
    pub effort: f32,
}

/// The power of one harmonic, and that of the noise in a band of f0 around it.
#[derive(Debug, Clone, Copy)]
pub struct Partial {
    pub tone: f32,
    pub noise: f32,
}

pub struct SteadySinger {
    params: SmoothedParams,
    shapes: ShapeTable,
}

impl SteadySinger {
    pub fn new(patch: &Patch) -> Self {
        let params = SmoothedParams::new(patch, &Clock::new(RATE));
        Self { shapes: ShapeTable::fine(params.k_factors()), params }
    }

    /// The first `count` harmonics of a vowel, in the voice that the patch takes from these tables.
    pub fn partials(&mut self, tables: &Tables, vowel: HeldVowel, count: usize) -> Vec<Partial> {
        let (Self { params, shapes }, HeldVowel { phone, f0_hz, effort }) = (self, vowel);
        let key = routing::key_source(pitch::from_hz(f0_hz.into()));
        let mut offsets = routing::modulation(&Sources::of_key(key), params).offsets;
        offsets[Target::Effort as usize] = 0.5 * effort;
        let note = NoteParams { params, offsets: &offsets };
        let timbre = Timbre::new(note, tables, f0_hz, |rd| shapes.shape(rd, 0.0));
        let spectrum = Spectrum::new(&shapes.shape(timbre.rd, timbre.voicing.opening));
        let row = tables.voice(timbre.size, params.share(Param::FittedVoice)).row(phone);
        let gesture = Gesture { pose: row.pose, sources: row.sources };
        let evening = Some(params.share(Param::EvenLevel));
        let sound = NoteSound {
            timbre,
            spectrum,
            f0_hz,
            wobble: None,
            breath: 0.0,
            output: Output::Voice,
            evening,
        };
        let [jitter, shimmer] = [Param::Jitter, Param::Shimmer].map(|param| params.share(param));
        let mut pulse = Pulse { jitter, shimmer, ..Pulse::default() };
        life::enliven(&mut pulse, params.share(Param::Life));

        let mut partials = Vec::with_capacity(count + 8);
        dispatch!(Level::baseline(), simd => {
            let model = SourceFilterModel::new(simd, sound, RATE);
            let frame = model.for_singer(simd, &Variation::NONE, 1.0, &gesture, |gain| gain);
            let filters = [frame.tract, params.upper_tract().poles(&frame.upper)];
            let [tract, upper] = filters.map(|poles| Response::new(simd, &poles));
            let (steady, pulsed) = (frame.steady_aspiration, frame.pulsed_aspiration * frame.rms_flow);
            let aspiration = NOISE_DENSITY * (steady.powi(2) + 2.0 * MEAN_FLOW * steady * pulsed + pulsed.powi(2));
            let turbulence = (frame.turbulence * frame.rms_flow / TURBULENCE_HZ).powi(2)
                / through(NOISE_LOSS_DB, TURBULENCE_HZ).powi(2);
            for first in (1..=count).step_by(8) {
                let hz = f32x8::from_fn(simd, |index| (first + index) as f32 * f0_hz);
                let gains = tract.power(simd, hz * hz) * upper.power(simd, hz * hz) * Air::power(timbre.air, hz * hz);
                for (harmonic, gain) in (first..=count).zip(gains.to_array()) {
                    let hz = harmonic as f32 * f0_hz;
                    let tone = 2.0 * spectrum.at(harmonic as f64).norm_sqr() as f32
                        * frame.voicing.powi(2)
                        * through(timbre.voicing.extra_tilt_db + timbre.tilt_db, hz);
                    let breath = (aspiration + turbulence * hz * hz) * through(NOISE_LOSS_DB, hz).powi(2);
                    // Half way between two harmonics, jitter has a quarter of its power.
                    let roughness = pulse.shimmer.powi(2) + (0.5 * TAU * harmonic as f32 * pulse.jitter).powi(2);
                    partials.push(Partial { tone: gain * tone, noise: gain * (f0_hz * breath + tone * roughness) });
                }
            }
        });
        partials
    }
}

/// The power that gets through a one-pole low-pass which loses so much at 3 kHz.
fn through(loss_db: f32, hz: f32) -> f32 {
    (1.0 + slope_for(loss_db) * hz * hz).recip()
}
