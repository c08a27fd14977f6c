//! From the parameters, with one note's modulation added, to the timbre of that note.

use crate::articulation::{Gesture, Pose};
use crate::dsp::{db_to_gain, lerp};
use crate::engine::params::SmoothedParams;
use crate::engine::params::{Param, Target};
use crate::lf::{RD_RANGE, Shape};
use crate::phonation::Voicing;
use crate::tract::{Tract, vowels};

/// What an effort of 100 does. One of −100 does the opposite, and lowers the level twice as much.
const EFFORT_RD_OCTAVES: f32 = -0.9;
const EFFORT_ASPIRATION_OCTAVES: f32 = -1.5;
const EFFORT_F1: f32 = 0.1;
const EFFORT_DB: f32 = 5.0;

/// What each formant's bandwidth gains from a pose's full damping, and from a glottis that is open
/// for aspiration.
const DAMPING_HZ: [f32; 5] = [60.0, 540.0, 600.0, 600.0, 600.0];
const OPEN_GLOTTIS_HZ: [f32; 5] = [300.0, 70.0, 70.0, 100.0, 150.0];
/// An open nose widens a vowel's F1 by this much. Once the mouth closes, F1 is the nose's own
/// narrow resonance. That contrast marks the edge of a nasal, even where harmonics are few.
const NASALISED_B1_HZ: f32 = 120.0;
const MURMUR_B1_HZ: f32 = 50.0;

/// The top of a man's speaking range. It goes with the cube of the formants' scale.
const SPEAKING_TOP_HZ: f32 = 150.0;
const LIFT_PER_OCTAVE: [f32; 3] = [0.25, 0.08, 0.04];
const MAX_LIFT_OCTAVES: f32 = 1.5;
/// Words give up this share of the tuning of F1 to a harmonic, which makes high vowels alike.
const WORD_UNTUNING: f32 = 0.7;

/// The parameters with one note's modulation added.
#[derive(Clone, Copy)]
pub struct NoteParams<'a> {
    pub params: &'a SmoothedParams,
    /// By [`Target`], as shares of the range.
    pub offsets: &'a [f32; Target::ALL.len()],
}

impl NoteParams<'_> {
    pub fn value(&self, target: Target) -> f32 {
        let Some(param) = target.param() else { return 0.0 };
        let range = param.spec().range;
        let offset = self.offsets[target as usize] * (range.max() - range.min());
        (self.params.smooth(param) + offset).clamp(range.min(), range.max())
    }

    fn share(&self, target: Target) -> f32 {
        self.value(target) / 100.0
    }
}

/// The sound of a note, pitch and envelope aside.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Timbre {
    pub rd: f32,
    pub voicing: Voicing,
    /// All the aspiration, where 1 is as loud as ordinary voicing.
    pub noise_gain: f32,
    /// The turbulence against the harmonics of the top octaves, as a factor. They are equal at 1.4.
    pub turbulence: f32,
    /// The gain that effort gives.
    pub gain: f32,
    pub tract: Tract,
    /// The gain of the top octaves.
    pub air: f32,
    /// The factor by which effort raises F1.
    f1_factor: f32,
    vowel_pull: f32,
    /// The factor on the noise of consonants.
    pub consonant_gain: f32,
}

impl Timbre {
    /// `modal` gives the modal pulse for an Rd.
    pub fn new(note: NoteParams<'_>, modal: impl FnOnce(f32) -> Shape) -> Self {
        let params = note.params;
        let effort = note.share(Target::Effort);
        let rd = note.value(Target::Rd) * (EFFORT_RD_OCTAVES * effort).exp2();
        let rd = rd.clamp(RD_RANGE.0 as f32, RD_RANGE.1 as f32);

        let rate = note.share(Target::Rate);
        let rates = params.phonations().map(|(phonation, share)| (phonation, share * rate));
        let bandwidths_hz = Param::BANDWIDTHS.map(|param| params.smooth(param));
        let voicing = Voicing::new(rates, modal(rd).ra(), bandwidths_hz);
        let aspiration =
            note.share(Target::Aspiration).powi(2) * (EFFORT_ASPIRATION_OCTAVES * effort).exp2();

        let size = note.share(Target::VoiceSize);
        let scale = vowels::scale(size);
        let vowel = vowels::formants_hz(
            note.share(Target::VowelFront),
            note.share(Target::VowelOpen),
            size,
        );
        // The sliders are exact at the patch's voice size, and follow only what the routing adds.
        let routed = scale / vowels::scale(params.share(Param::VoiceSize));
        let slider = |index: usize| routed * params.smooth(Param::FORMANTS[index]);
        let mut formants_hz: [f32; 5] =
            std::array::from_fn(|i| lerp(vowel[i], slider(i), params.smooth(Param::Tract)));
        let f1_factor = 1.0 + EFFORT_F1 * effort;
        formants_hz[0] *= f1_factor;

        Self {
            rd,
            f1_factor,
            vowel_pull: params.share(Param::VowelPull),
            consonant_gain: db_to_gain(params.smooth(Param::ConsonantLevel)),
            voicing,
            noise_gain: (aspiration.powi(2) + voicing.noise_gain.powi(2)).sqrt(),
            turbulence: (2.0 * params.share(Param::Turbulence)).powi(2),
            gain: db_to_gain(EFFORT_DB * (effort + effort.min(0.0))),
            air: db_to_gain(params.smooth(Param::Air)),
            tract: Tract {
                formants_hz,
                bandwidths_hz: voicing.bandwidths_hz,
                scale,
                nasal_pole_bandwidth_hz: voicing.nasal_pole_bandwidth_hz,
                tracheal_pole_bandwidth_hz: voicing.tracheal_pole_bandwidth_hz,
                nasality: note.share(Target::Nasality),
                singers_formant: params.share(Param::SingersFormant),
                f3_freedom: 0.0,
                formant_tuning: params.share(Param::FormantTuning),
                overtone: params.share(Param::Overtone),
                overtone_harmonic: note.value(Target::OvertoneHarmonic),
            },
        }
    }

    /// The factors on F1 to F3 of words that are sung at this pitch.
    ///
    /// Listeners judge formants against the pitch, so above a voice's speaking range a vowel keeps
    /// its identity only if they rise a little with it. It is part of formant tuning.
    pub fn word_lift(&self, f0_hz: f32) -> [f32; 3] {
        let octaves = (f0_hz / (SPEAKING_TOP_HZ * self.tract.scale.powi(3)))
            .log2()
            .clamp(0.0, MAX_LIFT_OCTAVES);
        LIFT_PER_OCTAVE.map(|lift| 1.0 + lift * octaves * self.tract.formant_tuning)
    }

    /// How far a pose's formants replace those of the patch.
    #[inline(always)]
    pub fn weight_of(&self, pose: &Pose) -> f32 {
        pose.weight * (1.0 - self.vowel_pull * (1.0 - pose.constriction))
    }

    /// The tract, as a gesture changes it. `lift` is the [`Self::word_lift`].
    #[inline(always)]
    pub fn tract_during(&self, Gesture { pose, sources }: &Gesture, lift: [f32; 3]) -> Tract {
        let mut tract = self.tract;
        let openness = 1.0 - pose.constriction;
        let weight = self.weight_of(pose);
        let hz = &mut tract.formants_hz;
        // A closed mouth cannot raise its F1.
        let f1_factor = self.f1_factor * lerp(1.0, lift[0], openness);
        for (index, factor) in [f1_factor, lift[1], lift[2]].into_iter().enumerate() {
            hz[index] = lerp(hz[index], factor * tract.scale * pose.formants_hz[index], weight);
        }
        let upper_hz = vowels::upper_formants_hz(hz[2], tract.scale);
        for (hz, upper_hz) in hz[3..].iter_mut().zip(upper_hz) {
            *hz = lerp(*hz, upper_hz, weight);
        }
        tract.f3_freedom = weight * pose.rhoticity().max(pose.constriction);
        tract.formant_tuning *= openness * (1.0 - WORD_UNTUNING * weight);
        tract.overtone *= openness;
        tract.nasality += (1.0 - tract.nasality) * pose.nasality;

        let breath = sources.aspiration;
        let open_glottis =
            if breath > 0.0 { breath / (breath + 0.2 * sources.voicing) } else { 0.0 };
        for (index, bandwidth_hz) in tract.bandwidths_hz.iter_mut().enumerate() {
            *bandwidth_hz +=
                pose.damping * DAMPING_HZ[index] + open_glottis * OPEN_GLOTTIS_HZ[index];
        }
        let b1 = &mut tract.bandwidths_hz[0];
        *b1 += NASALISED_B1_HZ * pose.nasality * openness;
        *b1 = lerp(*b1, MURMUR_B1_HZ, pose.nasality * pose.constriction);
        tract
    }
}
