//! Level evening. The power of a voice is predicted from its spectrum and its tract, so the gain is
//! right from the first pulse and nothing pumps.

use fearless_simd::prelude::*;

use super::source_filter::NoteSound;
use super::strays::Strays;
use crate::articulation::Gesture;
use crate::dsp::{db_to_gain, lerp};
use crate::engine::frame::{NOISE_DENSITY, NOISE_LOSS_DB};
use crate::engine::params::Output;
use crate::phonation::TILT_HZ;
use crate::tract::{Air, Poles, Response};

/// The RMS of an evened note at full velocity, which leaves room for a chord.
pub const NOTE_RMS: f32 = 0.05;
/// The powers of a modal male /ɑ/ at 110 Hz with Ee = 1, after the tract and before it. This is
/// the voice that evening leaves as it is.
const REFERENCE_VOICE_POWER: f32 = 0.438;
const REFERENCE_SOURCE_POWER: f32 = 0.101;
/// The peak of the glottal flow at the output.
const FLOW_PEAK: f32 = 0.12;

/// Notes below this are evened as if they had this pitch. Their pulses stand apart, and more gain
/// would only raise the peaks.
const MIN_EVENED_HZ: f32 = 55.0;
/// Notes above this, C7, are evened to a level that falls with pitch, since the ear is keenest there.
const MAX_EVENED_HZ: f32 = 2100.0;
const MAX_BOOST: f32 = 300.0;
const MAX_RISE_DB_PER_S: f32 = 500.0;
/// In words, the gain remembers so many seconds of moving vowels, and leaves the level within these
/// factors of the even one.
const MEAN_S: f32 = 1.0;
const UNEVENED: (f32, f32) = (0.45, 1.4);

/// Harmonics are counted up to here, past the strong formants, and there are at most `POINTS`.
const COUNTED_HZ: f32 = 4200.0;
const POINTS: usize = 64;
/// Noise with less than this share of the power is not worked out again for each pose.
const NEGLIGIBLE_NOISE: f32 = 0.05;
const NOISE_SPACING_HZ: f32 = 75.0;
/// Noise of unit density has this power before the tract, in the audible band.
const NOISE_BAND_HZ: f32 = 3700.0;

/// The power spectrum of one note's source, from which its level through any tract is predicted.
#[derive(Debug, Clone)]
pub struct SourcePower {
    f0_hz: f32,
    harmonic_powers: [f32; POINTS],
    harmonics: usize,
    noise_density: f32,
    /// After the tract of the patch's own vowel: the power of the noise, and that at unit density.
    noise_power: f32,
    noise_band_hz: f32,
    voice_gain: f32,
    strays: Option<Strays>,
    output: Output,
}

/// The power that a one-pole low-pass lets through, as 1 / (1 + this · f²).
pub fn slope_for(loss_db: f32) -> f32 {
    (db_to_gain(2.0 * loss_db) - 1.0) / TILT_HZ.powi(2)
}

/// The power of aspiration of unit density after a tract.
#[inline(always)]
fn noise_band_hz<S: Simd>(simd: S, tract: &Poles) -> f32 {
    let (response, width) = (Response::new(simd, tract), S::f32s::LEN);
    let mut hz = S::f32s::from_fn(simd, |index| (index + 1) as f32) * NOISE_SPACING_HZ;
    let (mut sum, slope) = (S::f32s::splat(simd, 0.0), slope_for(NOISE_LOSS_DB));
    for _ in 0..POINTS / width {
        let loss = (hz * hz).mul_add(slope, 1.0);
        sum += response.power(simd, hz * hz) / (loss * loss);
        hz += width as f32 * NOISE_SPACING_HZ;
    }
    NOISE_SPACING_HZ * sum.reduce_sum()
}

/// The gain at which aspiration alone has the level of an evened note, after a tract or without one.
#[inline(always)]
pub fn aspiration_gain<S: Simd>(simd: S, tract: Option<&Poles>) -> f32 {
    let band_hz = match tract {
        Some(tract) => noise_band_hz(simd, tract),
        None => NOISE_BAND_HZ,
    };
    NOTE_RMS / (NOISE_DENSITY * band_hz).sqrt()
}

impl SourcePower {
    /// `turbulence` is the gain of that noise.
    #[inline(always)]
    pub fn new<S: Simd>(simd: S, sound: &NoteSound, turbulence: f32) -> Self {
        let NoteSound { ref timbre, ref spectrum, f0_hz, wobble, output, .. } = *sound;
        let (width, voicing) = (S::f32s::LEN, &timbre.voicing);
        let (sung_hz, f0_hz) = (f0_hz, f0_hz.max(MIN_EVENED_HZ));
        // Whole vectors of any width, so that every instruction set counts the same harmonics.
        let harmonics = (1 + (COUNTED_HZ / f0_hz) as usize).next_multiple_of(16).min(POINTS);

        let counts = S::f32s::from_fn(simd, |index| (index + 1) as f32);
        let (mut hz, tilt) = (counts * f0_hz, slope_for(voicing.extra_tilt_db + timbre.tilt_db));
        // Diplophonia weakens every other pulse.
        let gain =
            voicing.voice_gain.powi(2) * (1.0 + (1.0 - voicing.perturbation.diplophonia).powi(2));
        let air = if output == Output::Voice { timbre.air } else { 1.0 };
        let mut harmonic_powers = [0.0; POINTS];
        let mut sweep = spectrum.sweep(simd, 1, 1.0, 0.0);
        for powers in harmonic_powers[..harmonics].chunks_exact_mut(width) {
            let bins = sweep.next_bins();
            let shaping = Air::power(air, hz * hz) * gain / (hz * hz).mul_add(tilt, 1.0);
            (bins.re.mul_add(bins.re, bins.im * bins.im) * shaping).store_slice(powers);
            hz += width as f32 * f0_hz;
        }

        let density = timbre.noise_gain.powi(2) * NOISE_DENSITY;
        let noise_band_hz = match output {
            Output::Voice if density > 0.0 || timbre.turbulence > 0.0 => noise_band_hz(
                simd,
                &timbre.tract_during(&Gesture::default(), 0.0).poles(sung_hz, 1.0),
            ),
            _ => NOISE_BAND_HZ,
        };
        let voice_gain = voicing.voice_gain;
        Self {
            f0_hz,
            harmonic_powers,
            harmonics,
            noise_density: density,
            noise_power: density * noise_band_hz,
            noise_band_hz,
            voice_gain,
            strays: wobble.map(|wobble| Strays {
                diplophonia: voicing.perturbation.diplophonia,
                wobble,
                turbulence: turbulence * turbulence,
            }),
            output,
        }
    }

    /// The factor that keeps noise through a ringing tract within 3 dB of that through an /ɑ/.
    pub fn noise_limit(&self) -> f32 {
        (2.0 * REFERENCE_VOICE_POWER / (NOISE_DENSITY * self.noise_band_hz)).sqrt().min(1.0)
    }

    /// The gain for a singer with this tract and `detune` times the note's f0, evened by `amount`
    /// from 0 to 1. `is_posed` says that the tract is not that of the patch's own vowel.
    #[inline(always)]
    pub fn gain<S: Simd>(
        &self,
        simd: S,
        tract: &Poles,
        is_posed: bool,
        detune: f32,
        amount: f32,
    ) -> f32 {
        let powers = &self.harmonic_powers[..self.harmonics];
        let (unevened, excess) = match self.output {
            Output::Flow => (FLOW_PEAK, self.voice_gain.powi(2)),
            Output::Source => {
                let power = powers.iter().sum::<f32>() + self.noise_power;
                (NOTE_RMS / REFERENCE_SOURCE_POWER.sqrt(), power / REFERENCE_SOURCE_POWER)
            }
            Output::Voice => {
                let (response, f0_hz) = (Response::new(simd, tract), self.f0_hz * detune);
                let mut hz = S::f32s::from_fn(simd, |index| (index + 1) as f32) * f0_hz;
                let mut sum = S::f32s::splat(simd, 0.0);
                for powers in powers.chunks_exact(S::f32s::LEN) {
                    let audible = hz.min(20_000.0);
                    sum = response
                        .power(simd, audible * audible)
                        .mul_add(S::f32s::from_slice(simd, powers), sum);
                    hz += S::f32s::LEN as f32 * f0_hz;
                }
                let (voiced, mut noise) = (sum.reduce_sum(), self.noise_power);
                if is_posed && noise > NEGLIGIBLE_NOISE * voiced {
                    noise = self.noise_density * noise_band_hz(simd, tract);
                }
                let mut power = voiced + noise;
                if let Some(strays) = self.strays {
                    power = power.max(strays.least_power(simd, powers, f0_hz, (tract, &response)));
                }
                (NOTE_RMS / REFERENCE_VOICE_POWER.sqrt(), power / REFERENCE_VOICE_POWER)
            }
        };
        let boost = (excess.sqrt() * (self.f0_hz / MAX_EVENED_HZ).max(1.0)).recip().min(MAX_BOOST);
        unevened * if amount == 1.0 { boost } else { boost.powf(amount) }
    }
}

/// How one step may move the gain of evening.
#[derive(Debug, Clone, Copy)]
pub struct GainStep {
    /// The most by which it may rise, as a factor.
    max_rise: f32,
    /// How far it keeps to its recent mean, from 0 to 1.
    steadiness: f32,
    seconds: f32,
}

impl GainStep {
    /// The prediction is for a tract at rest. One that moves fast has no time to settle between two
    /// harmonics, where the predicted gain is highest, so during a gesture the gain may rise only slowly.
    pub fn new(seconds: f32, is_gesturing: bool, steadiness: f32) -> Self {
        let max_rise =
            if is_gesturing { db_to_gain(MAX_RISE_DB_PER_S * seconds) } else { f32::INFINITY };
        Self { max_rise, steadiness, seconds }
    }
}

/// One singer's evening gain over time.
///
/// A singer's glottis does not make up for each move of the mouth. So in words the gain goes only half
/// way, in decibels, from the mean of the last vowels to what would even this one.
#[derive(Debug, Clone, Copy, Default)]
pub struct GainFollower {
    /// `None` before the first step.
    gain: Option<f32>,
    is_limiting: bool,
    /// The mean amplitude of those vowels at a gain of 1, and the time that it is taken over.
    mean: f32,
    mean_s: f32,
}

impl GainFollower {
    /// `openness` is 1 in a vowel and 0 in a consonant.
    #[inline(always)]
    pub fn follow(&mut self, mut target: f32, openness: f32, step: GainStep) -> f32 {
        if step.steadiness > 0.0 {
            let seconds = step.seconds * openness * openness + 1e-6;
            self.mean_s = (self.mean_s + seconds).min(MEAN_S);
            self.mean += (target.recip() - self.mean) * seconds / self.mean_s;
            let factor = (target * self.mean).sqrt().recip().clamp(UNEVENED.0, UNEVENED.1);
            target *= lerp(1.0, factor, step.steadiness);
        }
        let gain = self.gain.map_or(target, |gain| target.min(gain * step.max_rise));
        (self.gain, self.is_limiting) = (Some(gain), gain < target);
        gain
    }

    /// Whether the gain has yet to reach its target.
    pub fn is_limiting(&self) -> bool {
        self.is_limiting
    }
}
