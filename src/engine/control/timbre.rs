//! From the parameters, with one note's modulation added, to the timbre of that note.

use crate::articulation::{Gesture, Pose, Tables, Voice};
use crate::dsp::{Blend, db_to_gain, lerp};
use crate::engine::params::SmoothedParams;
use crate::engine::params::{Param, Target};
use crate::lf::{RD_RANGE, Shape};
use crate::phonation::Voicing;
use crate::tract::{Tract, vowels};

/// What an effort of 100 adds to the level. One of −100 takes away twice as much.
const EFFORT_DB: f32 = 5.0;

/// What each formant's bandwidth gains from a glottis that is open for aspiration.
const OPEN_GLOTTIS_HZ: [f32; 5] = [300.0, 70.0, 70.0, 100.0, 150.0];
/// A voice narrows no bandwidth to less than this share of the patch's.
const MIN_BANDWIDTH_SHARE: f32 = 0.5;
/// An open nose widens a vowel's F1 by this much. Once the mouth closes, F1 is the nose's own
/// narrow resonance. That contrast marks the edge of a nasal, even where harmonics are few.
const NASALISED_B1_HZ: f32 = 120.0;
const MURMUR_B1_HZ: f32 = 50.0;

/// The top of a man's speaking range. It goes with the cube of the formants' scale.
const SPEAKING_TOP_HZ: f32 = 150.0;
/// A voice changes with the pitch for so many octaves above that.
const MAX_OCTAVES: f32 = 1.5;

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
    /// From 0 to 1.
    pub size: f32,
    /// With the patch's own vowel, and the bandwidths of the patch alone.
    pub tract: Tract,
    /// The gain of the top octaves.
    pub air: f32,
    /// The tilt that the register adds to that of the phonation and the consonants.
    pub tilt_db: f32,
    mouth_effort: f32,
    /// What the patch's own vowel adds to the bandwidths.
    damping_hz: [f32; 5],
    /// How far words keep F4, F5 and the treble of the sliders, which in the fitted voice are the
    /// singer's and not the vowel's. They then add only their distance from this treble.
    keeps_sliders: f32,
    neutral_treble_db: f32,
    word_tuning: f32,
    formant_gaps_hz: [f32; 2],
    vowel_pull: f32,
    /// The factor on the noise of consonants.
    pub consonant_gain: f32,
}

impl Timbre {
    /// For a note near this pitch. `modal` gives the modal pulse for an Rd.
    pub fn new(
        note: NoteParams<'_>,
        tables: &Tables,
        f0_hz: f32,
        modal: impl FnOnce(f32) -> Shape,
    ) -> Self {
        let params = note.params;
        let (effort, size) = (note.share(Target::Effort), note.share(Target::VoiceSize));
        let scale = vowels::scale(size);
        let octaves = octaves_above_speech(f0_hz, scale);

        let source = tables.voice(size, params.share(Param::Registers)).settings();
        let register = |row| source.register(row, octaves, effort);
        let rd = note.value(Target::Rd) * register(source.rd).exp2();
        let rd = rd.clamp(RD_RANGE.0 as f32, RD_RANGE.1 as f32);
        let aspiration =
            note.share(Target::Aspiration).powi(2) * register(source.aspiration).exp2();
        let rate = note.share(Target::Rate);
        let rates = params.phonations().map(|(phonation, share)| (phonation, share * rate));
        let bandwidths_hz = Param::BANDWIDTHS.map(|param| params.smooth(param));
        let voicing = Voicing::new(rates, modal(rd).ra(), bandwidths_hz);

        let voice = tables.voice(size, params.share(Param::FittedVoice));
        let (settings, vowel) = (voice.settings(), own_vowel(note, &voice));
        let (mouth_effort, formant_tuning) =
            (settings.mouth_effort(effort), params.share(Param::FormantTuning));
        let keeps_sliders = params.smooth(Param::Tract) * params.share(Param::FittedVoice);

        Self {
            rd,
            size,
            tilt_db: register(source.tilt).max(0.0),
            mouth_effort,
            damping_hz: vowel.damping_hz,
            keeps_sliders,
            neutral_treble_db: if keeps_sliders > 0.0 { voice.neutral().treble_db } else { 0.0 },
            word_tuning: settings.word_tuning[0],
            formant_gaps_hz: settings.formant_gaps,
            vowel_pull: params.share(Param::VowelPull),
            consonant_gain: db_to_gain(params.smooth(Param::ConsonantLevel)),
            voicing,
            noise_gain: (aspiration.powi(2) + voicing.noise_gain.powi(2)).sqrt(),
            turbulence: (2.0 * params.share(Param::Turbulence)).powi(2),
            gain: db_to_gain(EFFORT_DB * (effort + effort.min(0.0))),
            air: db_to_gain(params.smooth(Param::Air)),
            tract: Tract {
                formants_hz: vowel.sung_hz(scale, octaves * formant_tuning, mouth_effort),
                treble_db: vowel.treble_db,
                bandwidths_hz: voicing.bandwidths_hz,
                scale,
                nasal_pole_bandwidth_hz: voicing.nasal_pole_bandwidth_hz,
                tracheal_pole_bandwidth_hz: voicing.tracheal_pole_bandwidth_hz,
                nasality: note.share(Target::Nasality),
                singers_formant: params.share(Param::SingersFormant),
                f3_freedom: 0.0,
                formant_tuning,
                overtone: params.share(Param::Overtone),
                overtone_harmonic: note.value(Target::OvertoneHarmonic),
            },
        }
    }

    /// The octaves for which the formants of words rise at this pitch.
    ///
    /// Listeners judge formants against the pitch, so above a voice's speaking range a vowel keeps
    /// its identity only if they move a little with it. It is part of formant tuning.
    pub fn lift_octaves(&self, f0_hz: f32) -> f32 {
        octaves_above_speech(f0_hz, self.tract.scale) * self.tract.formant_tuning
    }

    /// How far a pose's formants replace those of the patch.
    #[inline(always)]
    pub fn weight_of(&self, pose: &Pose) -> f32 {
        pose.weight * (1.0 - self.vowel_pull * (1.0 - pose.constriction))
    }

    /// The tract, as a gesture changes it, with the [`Self::lift_octaves`].
    #[inline(always)]
    pub fn tract_during(&self, Gesture { pose, sources }: &Gesture, lift_octaves: f32) -> Tract {
        let mut tract = self.tract;
        let openness = 1.0 - pose.constriction;
        let weight = self.weight_of(pose);
        let sung_hz = pose.sung_hz(tract.scale, lift_octaves, self.mouth_effort);
        let hz = &mut tract.formants_hz;
        (0..3).for_each(|index| hz[index] = lerp(hz[index], sung_hz[index], weight));
        let [f4_gap_hz, f5_gap_hz] = self.formant_gaps_hz.map(|hz| hz * tract.scale);
        let [f4_hz, f5_hz] =
            [3, 4].map(|index| lerp(sung_hz[index], hz[index], self.keeps_sliders));
        let f4_hz = f4_hz.max(hz[2] + f4_gap_hz);
        hz[3] = lerp(hz[3], f4_hz, weight);
        hz[4] = lerp(hz[4], f5_hz.max(f4_hz + f5_gap_hz), weight);
        let kept_db = self.keeps_sliders * (tract.treble_db - self.neutral_treble_db);
        tract.treble_db = lerp(tract.treble_db, pose.treble_db + kept_db, weight);
        tract.f3_freedom = weight * pose.rhoticity().max(pose.constriction);
        tract.formant_tuning *= openness * lerp(1.0, self.word_tuning, weight);
        tract.overtone *= openness;
        tract.nasality += (1.0 - tract.nasality) * pose.nasality;

        let breath = sources.aspiration + sources.breathiness * sources.voicing;
        let open_glottis =
            if breath > 0.0 { breath / (breath + 0.2 * sources.voicing) } else { 0.0 };
        for (index, bandwidth_hz) in tract.bandwidths_hz.iter_mut().enumerate() {
            let damping_hz = lerp(self.damping_hz[index], pose.damping_hz[index], weight);
            *bandwidth_hz = (*bandwidth_hz + damping_hz).max(MIN_BANDWIDTH_SHARE * *bandwidth_hz)
                + open_glottis * OPEN_GLOTTIS_HZ[index];
        }
        let b1 = &mut tract.bandwidths_hz[0];
        *b1 += NASALISED_B1_HZ * pose.nasality * openness;
        *b1 = lerp(*b1, MURMUR_B1_HZ, pose.nasality * pose.constriction);
        tract
    }
}

fn octaves_above_speech(f0_hz: f32, scale: f32) -> f32 {
    (f0_hz / (SPEAKING_TOP_HZ * scale.powi(3))).log2().clamp(0.0, MAX_OCTAVES)
}

/// The vowel of a note that has no words: from the plane, or from the sliders.
fn own_vowel(note: NoteParams<'_>, voice: &Voice<'_>) -> Pose {
    let params = note.params;
    let [front, open, size] =
        [Target::VowelFront, Target::VowelOpen, Target::VoiceSize].map(|it| note.share(it));
    let scale = vowels::scale(size);
    let spoken_hz = vowels::formants_hz(front, open, size).map(|hz| hz / scale);
    let on_plane = voice.on_plane(front, open, spoken_hz);
    if params.smooth(Param::Tract) == 0.0 {
        return on_plane;
    }
    // The sliders are exact at the patch's voice size, and follow only what the routing adds.
    let scale = vowels::scale(params.share(Param::VoiceSize));
    let mut sliders = voice.plain(Param::FORMANTS.map(|param| params.smooth(param) / scale));
    sliders.treble_db = params.smooth(Param::HigherFormants);
    on_plane.blend(&sliders, params.smooth(Param::Tract).into())
}
