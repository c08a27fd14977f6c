//! From the parameters, with one note's modulation added, to the timbre of that note.

use crate::articulation::Pose;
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
    /// The gain that effort gives.
    pub gain: f32,
    pub tract: Tract,
    /// The gain of the top octaves.
    pub air: f32,
    /// The factor by which effort raises F1.
    f1_factor: f32,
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
            voicing,
            noise_gain: (aspiration.powi(2) + voicing.noise_gain.powi(2)).sqrt(),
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
                formant_tuning: params.share(Param::FormantTuning),
                overtone: params.share(Param::Overtone),
                overtone_harmonic: note.value(Target::OvertoneHarmonic),
            },
        }
    }

    /// The tract, as a pose of the mouth changes it.
    #[inline(always)]
    pub fn posed_tract(&self, pose: &Pose) -> Tract {
        let mut tract = self.tract;
        let factors = [self.f1_factor, 1.0, 1.0].map(|factor| factor * tract.scale);
        for (index, factor) in factors.into_iter().enumerate() {
            let hz = &mut tract.formants_hz[index];
            *hz = lerp(*hz, factor * pose.formants_hz[index], pose.weight);
        }
        tract
    }
}
