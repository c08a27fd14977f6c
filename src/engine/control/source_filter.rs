//! From a note's timbre, and a singer's variation and gesture, to that singer's gains and tract.
//! The choir and the offline singer both come through here.

use std::f32::consts::TAU;

use fearless_simd::prelude::*;

use super::evening::{NOTE_RMS, SourcePower, aspiration_gain};
use super::timbre::Timbre;
use super::variation::Variation;
use crate::articulation::Gesture;
use crate::dsp::{lerp, one_pole_for_loss};
use crate::engine::frame::{SourceFilter, TURBULENCE_HZ};
use crate::engine::params::Output;
use crate::lf::{LOWEST_HZ, Spectrum};
use crate::phonation::TILT_HZ;
use crate::tract::UpperPose;

/// The share of the aspiration that does not pulse with the flow, until a whisper makes it all.
const STEADY_SHARE: f32 = 0.3;
/// A pulse's flow has about half its peak as RMS.
const FLOW_PEAK_PER_RMS: f32 = 2.0;
/// Where a harmonic meets a formant, evening turns the source down, and its noise with it. A singer
/// grows no purer there, so below this gain turbulence adds up to this much noise among the formants.
const CLEAR_GAIN: f32 = NOTE_RMS;
const LOW_TURBULENCE: f32 = 0.125 * NOTE_RMS;
/// The power per hertz of a singer's harmonics at [`TURBULENCE_HZ`], before the tract and against the
/// note's power. Where the harmonics miss the formants, evening would raise it far above this.
const USUAL_TREBLE: f32 = 3e-9;
/// The steady aspiration at the start of a breathy onset.
const ONSET_ASPIRATION: f32 = 0.4;

/// All that the gains and the tract depend on which the singers of a note share.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct NoteSound {
    pub timbre: Timbre,
    pub spectrum: Spectrum,
    pub f0_hz: f32,
    /// On a top key whose strays are limited: how far the pulses may be from that pitch, as a share.
    pub wobble: Option<f32>,
    /// How much of a breathy onset is left, from 1 to 0.
    pub breath: f32,
    pub output: Output,
    /// The amount of level evening, from 0 to 1. With `None`, the pulses keep their own scale.
    pub evening: Option<f32>,
}

/// A [`NoteSound`], with the work done that is the same for each of its singers.
#[derive(Debug, Clone)]
pub struct SourceFilterModel {
    pub sound: NoteSound,
    power: SourcePower,
    /// The gains before evening and gestures.
    voicing: f32,
    steady_aspiration: f32,
    /// For each unit of a gesture's breathiness.
    breath: f32,
    pulsed_aspiration: f32,
    turbulence: f32,
    low_turbulence: f32,
    /// The treble of pulses with a gain of 1, against a singer's.
    treble: f32,
    tilt: f32,
    rms_flow: f32,
    lift_octaves: f32,
    sample_rate: f32,
}

impl SourceFilterModel {
    #[inline(always)]
    pub fn new<S: Simd>(simd: S, sound: NoteSound, sample_rate: f32) -> Self {
        let NoteSound { timbre, spectrum, f0_hz, breath, output, .. } = &sound;
        let voicing = &timbre.voicing;
        // The flow is output without aspiration.
        let has_noise = f32::from(*output != Output::Flow);
        let steady = lerp(STEADY_SHARE, 1.0, voicing.whisper);
        let onset = ONSET_ASPIRATION * breath * voicing.voice_gain;
        let peak_flow = spectrum.peak_flow() as f32 * sample_rate / f0_hz.max(LOWEST_HZ as f32);
        let pulsed = (1.0 - steady) * FLOW_PEAK_PER_RMS / peak_flow;
        let pulse_hz = f0_hz.max(LOWEST_HZ as f32);
        let density = 2.0 * spectrum.treble_power(TURBULENCE_HZ / pulse_hz) / pulse_hz;
        let turbulence = timbre.turbulence * voicing.voice_gain * density.sqrt();
        let power = SourcePower::new(simd, &sound, turbulence);
        let low = timbre.turbulence.min(1.0)
            * LOW_TURBULENCE
            * power.noise_limit()
            * (1.0 - timbre.tract.overtone);
        Self {
            turbulence: has_noise * turbulence * FLOW_PEAK_PER_RMS / peak_flow,
            low_turbulence: has_noise * low * FLOW_PEAK_PER_RMS / peak_flow,
            treble: density * (voicing.voice_gain / NOTE_RMS).powi(2) / USUAL_TREBLE,
            power,
            voicing: voicing.voice_gain * (1.0 - breath),
            steady_aspiration: has_noise * (timbre.noise_gain * steady + onset),
            breath: has_noise * voicing.voice_gain,
            pulsed_aspiration: has_noise * timbre.noise_gain * pulsed,
            tilt: one_pole_for_loss(voicing.extra_tilt_db + timbre.tilt_db, TILT_HZ, sample_rate),
            rms_flow: peak_flow / FLOW_PEAK_PER_RMS,
            lift_octaves: timbre.lift_octaves(*f0_hz),
            sample_rate,
            sound,
        }
    }

    /// For pulses of strength `ee`. The pulsed aspiration follows them by itself.
    pub fn with_ee(mut self, ee: f32) -> Self {
        self.steady_aspiration *= ee;
        self
    }

    /// The gain of the low-pass on the pulses, at the frequency of the turbulence.
    #[inline(always)]
    fn treble_through(&self, tilt: f32) -> f32 {
        let radians = (TAU * TURBULENCE_HZ / self.sample_rate).min(2.0);
        tilt / (tilt * tilt + (1.0 - tilt) * radians * radians).sqrt()
    }

    /// The gains and the tract of a singer at `f0_factor` times the note's pitch.
    ///
    /// Evening finds the gain at which full voicing through this tract has the note's level, and
    /// `limit` may hold that back. The gesture's gains apply after it,
    /// so a closure is as deep as it says at any pitch.
    #[inline(always)]
    pub fn for_singer<S: Simd>(
        &self,
        simd: S,
        variation: &Variation,
        f0_factor: f32,
        gesture: &Gesture,
        limit: impl FnOnce(f32) -> f32,
    ) -> SourceFilter {
        let (NoteSound { timbre, f0_hz, output, evening, .. }, sources) =
            (&self.sound, &gesture.sources);
        let posed = timbre.tract_during(gesture, self.lift_octaves);
        let mut tract = posed.poles(f0_hz * f0_factor, variation.size);
        tract.fit_to(self.sample_rate);
        let is_posed = gesture.pose.weight > 0.0;
        let gain = match *evening {
            Some(amount) => limit(self.power.gain(simd, &tract, is_posed, f0_factor, amount)),
            None => 1.0,
        };
        let voicing = sources.voicing * gain;
        let aspiration = sources.aspiration
            * timbre.consonant_gain
            * match (output, evening) {
                _ if sources.aspiration == 0.0 => 0.0,
                (Output::Flow, _) => 0.0,
                (_, None) => 1.0,
                _ => aspiration_gain(simd, (*output == Output::Voice).then_some(&tract)),
            };
        // Frication is made in the mouth, so it is no part of the glottal source.
        let frication_gain = NOTE_RMS * timbre.consonant_gain * f32::from(*output == Output::Voice);
        let tilt = if sources.tilt_db == 0.0 {
            self.tilt
        } else {
            one_pole_for_loss(
                timbre.voicing.extra_tilt_db.max(sources.tilt_db) + timbre.tilt_db,
                TILT_HZ,
                self.sample_rate,
            )
        };
        let through_tilt = self.treble_through(tilt);
        let upper = posed.upper_pose(*f0_hz, variation.size, variation.valley);
        let clearness = (1.0 - gain / CLEAR_GAIN).max(0.0);
        let low_turbulence =
            sources.voicing * upper.share * through_tilt * clearness * self.low_turbulence;
        SourceFilter {
            voicing: voicing * self.voicing,
            steady_aspiration: voicing
                * (self.steady_aspiration + sources.breathiness * self.breath)
                + aspiration,
            pulsed_aspiration: (voicing * self.pulsed_aspiration + low_turbulence) / variation.rd,
            // The harmonics that it stands among pass through the tilt, and it does not.
            turbulence: voicing * self.turbulence * upper.share * through_tilt / variation.rd,
            tilt,
            tract,
            upper: UpperPose { excess: self.treble * (gain * through_tilt).powi(2), ..upper },
            frication: sources
                .frication
                .scaled(timbre.tract.scale * variation.size, frication_gain),
            rms_flow: self.rms_flow * variation.rd,
        }
    }
}
