//! The pose and the sources that each phone heads for, given its neighbours.
//!
//! Levels are in dB against the vowel.

use super::phones::{Consonant, Manner, Phone, Sound};
use super::places::{CONTEXTS_HZ, Noise};
use super::{Pose, Sources, Syllable};
use crate::dsp::{Blend, db_to_gain, lerp};
use crate::tract::Frication;

/// At the edge of a closure F1 is this far from the closure's own to the vowel's.
const EDGE_F1_SHARE: f32 = 0.25;
/// A nasal builds no pressure, and F1 is most of the way there as soon as the mouth opens.
const NASAL_EDGE_F1_SHARE: f32 = 0.9;
/// The share of a neighbour's r-colour that a consonant takes on.
const RHOTIC_SPREAD: f32 = 0.6;
/// An F3 below this is r-coloured.
const RHOTIC_F3_HZ: f32 = 2150.0;
/// A glide to a vowel with F1 below this heads for the back or the front corner of the vowels, and
/// gets this far. So the glide of "say" ends higher than that of "sigh".
const CLOSE_F1_HZ: f32 = 450.0;
const CLOSE_ENDS_HZ: [[f32; 3]; 2] = [[330.0, 860.0, 2400.0], [290.0, 2280.0, 2800.0]];
const GLIDE_REACH: f64 = 0.65;
/// The nose is this far open in a vowel beside a nasal, and where the two meet.
pub(super) const VOWEL_NASALITY: f32 = 0.45;
const EDGE_NASALITY: f32 = 0.6;
const MURMUR_F1_HZ: f32 = 190.0;

/// The level of the voicing, and its added tilt.
const VOICE_BAR_DB: (f32, f32) = (-11.0, 26.0);
const VOICED_FRICATIVE_DB: (f32, f32) = (-16.0, 16.0);
const FULL_VOICE_BAR_DB: (f32, f32) = (-8.0, 22.0);
const FULLY_VOICED_FRICATIVE_DB: (f32, f32) = (-10.0, 12.0);
const NASAL_DB: (f32, f32) = (-5.0, 6.0);
const APPROXIMANT_DB: (f32, f32) = (-2.5, 0.0);
const SPIRANT_DB: (f32, f32) = (-8.0, 10.0);
const TRILL_OPEN_DB: (f32, f32) = (-2.5, 0.0);
const TRILL_CONTACT_DB: (f32, f32) = (-15.0, 12.0);
/// Between the contacts of a trill, the formants are this far from the locus to the vowel.
const TRILL_OPENING: f64 = 0.4;
/// Voicing takes this much from the air that makes frication, and makes this share of it pulse.
const VOICED_NOISE_DB: f32 = -2.0;
const VOICED_PULSING: f32 = 0.5;
const ASPIRATE_DB: f32 = -13.0;

impl Pose {
    /// The pose in which a phone is held.
    pub fn of(phone: Phone) -> Self {
        match phone.sound() {
            Sound::Vowel(formants_hz) => Self::vowel(*formants_hz),
            Sound::Consonant(consonant) => {
                consonant.hold(&Self::vowel(Self::default().formants_hz))
            }
        }
    }

    /// The pose to which a syllable's vowel moves before its coda, if it moves: a diphthong glides,
    /// and the nose opens early for a nasal.
    pub fn ending_of(syllable: &Syllable) -> Option<Self> {
        let mut pose = Self::of(syllable.nucleus);
        if let Some(glide) = syllable.glide {
            let target = Self::of(glide);
            let [f1, f2, _] = target.formants_hz;
            pose = match f1 < CLOSE_F1_HZ {
                true => pose.blend(
                    &Self::vowel(CLOSE_ENDS_HZ[usize::from(f2 > CONTEXTS_HZ[1])]),
                    GLIDE_REACH,
                ),
                false => target,
            };
        }
        if syllable.is_nasalised() {
            pose.nasality = pose.nasality.max(VOWEL_NASALITY);
        }
        (syllable.glide.is_some() || syllable.is_nasalised()).then_some(pose)
    }

    fn vowel(formants_hz: [f32; 3]) -> Self {
        Self { formants_hz, weight: 1.0, ..Self::default() }
    }

    /// How r-coloured it is, from 0 to 1.
    #[inline(always)]
    pub fn rhoticity(&self) -> f32 {
        ((RHOTIC_F3_HZ - self.formants_hz[2]) / 300.0).clamp(0.0, 1.0)
    }
}

impl Sources {
    /// The sources with which a phone is held.
    pub fn of(phone: Phone) -> Self {
        phone
            .consonant()
            .map_or_else(Self::default, |consonant| consonant.sources(&Pose::of(phone)))
    }

    fn voiced_db((level_db, tilt_db): (f32, f32)) -> Self {
        Self::voiced(db_to_gain(level_db), tilt_db)
    }

    /// With the frication and the aspiration `gain` times as strong.
    pub fn with_noise_times(self, gain: f32) -> Self {
        let frication = self.frication.scaled(1.0, gain);
        Self { aspiration: gain * self.aspiration, frication, ..self }
    }
}

impl Consonant {
    /// Whether the mouth is closed, or nearly. The formants then move outside the consonant, in the
    /// sounds beside it.
    pub fn is_constricted(&self) -> bool {
        use Manner::*;
        matches!(self.manner, Plosive | Affricate | Fricative | Nasal | Spirant)
    }

    /// The pose where it meets a `neighbour`: the locus of the formants.
    pub fn edge(&self, neighbour: &Pose) -> Pose {
        let hold = self.hold(neighbour);
        if !self.is_constricted() {
            return hold;
        }
        let [_, f2, f3] = self.locus(neighbour);
        let f1_share =
            if self.manner == Manner::Nasal { NASAL_EDGE_F1_SHARE } else { EDGE_F1_SHARE };
        let f1 = lerp(self.place.f1_hz, neighbour.formants_hz[0], f1_share);
        let nasality = EDGE_NASALITY * hold.nasality;
        Pose { formants_hz: [f1, f2, f3], nasality, damping: 0.0, ..hold }
    }

    /// The pose in its middle. For a trill, that is between its contacts.
    pub fn hold(&self, neighbour: &Pose) -> Pose {
        let pose = Pose { constriction: 1.0, ..Pose::vowel(self.locus(neighbour)) };
        let [f2, f3] = self.place.murmur_hz;
        match self.manner {
            Manner::Aspirate | Manner::GlottalStop => *neighbour,
            Manner::Trill(_) => pose.blend(&Pose::vowel(neighbour.formants_hz), TRILL_OPENING),
            Manner::Nasal => {
                Pose { formants_hz: [MURMUR_F1_HZ, f2, f3], nasality: 1.0, damping: 1.0, ..pose }
            }
            Manner::Plosive | Manner::Affricate | Manner::Fricative | Manner::Spirant => {
                Pose { damping: 0.2, ..pose }
            }
            Manner::Lateral => Pose { damping: 0.1, ..pose },
            Manner::Approximant => pose,
        }
    }

    /// The pose and the sources while the tongue of a tap or a trill touches.
    pub fn contact(&self, neighbour: &Pose) -> (Pose, Sources) {
        let pose = Pose { constriction: 1.0, damping: 0.2, ..Pose::vowel(self.locus(neighbour)) };
        (pose, Sources::voiced_db(TRILL_CONTACT_DB))
    }

    fn locus(&self, neighbour: &Pose) -> [f32; 3] {
        let [_, f2, f3] = neighbour.formants_hz;
        let side = usize::from(f2 > CONTEXTS_HZ[1]);
        let share = (f2 - CONTEXTS_HZ[side]) / (CONTEXTS_HZ[side + 1] - CONTEXTS_HZ[side]);
        let beside = |hz: [f32; 3]| lerp(hz[side], hz[side + 1], share.clamp(-0.4, 1.0));
        let (own_f2, own_f3) = (beside(self.place.f2_hz), beside(self.place.f3_hz));
        let own_f3 = lerp(own_f3, f3, RHOTIC_SPREAD * neighbour.rhoticity());
        [self.place.f1_hz, own_f2.min(own_f3 - 250.0), own_f3]
    }

    /// The sources in its middle. For a plosive or an affricate, that is the closure.
    pub fn sources(&self, neighbour: &Pose) -> Sources {
        match self.manner {
            Manner::Plosive | Manner::Affricate if self.is_voiced => {
                Sources::voiced_db(if self.is_fully_voiced {
                    FULL_VOICE_BAR_DB
                } else {
                    VOICE_BAR_DB
                })
            }
            Manner::Plosive | Manner::Affricate | Manner::GlottalStop => Sources::SILENT,
            Manner::Spirant => Sources::voiced_db(SPIRANT_DB),
            Manner::Trill(_) => Sources::voiced_db(TRILL_OPEN_DB),
            Manner::Fricative => self.noisy(&self.place.frication, neighbour),
            Manner::Nasal => Sources::voiced_db(NASAL_DB),
            Manner::Lateral | Manner::Approximant => Sources::voiced_db(APPROXIMANT_DB),
            Manner::Aspirate => Sources { aspiration: db_to_gain(ASPIRATE_DB), ..Sources::SILENT },
        }
    }

    /// The sources as a plosive or an affricate is released.
    pub fn release(&self, neighbour: &Pose) -> Sources {
        let is_plosive = self.manner == Manner::Plosive;
        self.noisy(if is_plosive { &self.place.burst } else { &self.place.frication }, neighbour)
    }

    fn noisy(&self, noise: &Noise, neighbour: &Pose) -> Sources {
        let size = (self.locus(neighbour)[1] / self.place.f2_hz[1]).powf(noise.follows_f2);
        let frication = Frication {
            highpass_hz: noise.highpass_hz,
            hz: noise.bands.map(|band| band.0),
            bandwidths_hz: noise.bands.map(|band| band.1),
            levels: noise.bands.map(|band| db_to_gain(band.2)),
            pulsing: if self.is_voiced { VOICED_PULSING } else { 0.0 },
        };
        if self.is_voiced {
            let frication = frication.scaled(size, db_to_gain(VOICED_NOISE_DB));
            let voice_db =
                if self.is_fully_voiced { FULLY_VOICED_FRICATIVE_DB } else { VOICED_FRICATIVE_DB };
            Sources { frication, ..Sources::voiced_db(voice_db) }
        } else {
            Sources { frication: frication.scaled(size, 1.0), ..Sources::SILENT }
        }
    }
}
