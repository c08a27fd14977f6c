//! The pose and the sources that each phone heads for, given the voice and the phone's neighbours.

use std::ops::Deref;

use super::phones::{Consonant, Manner, Phone};
use super::places::{CONTEXTS_HZ, Noise};
use super::voice::{Row, Voice};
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
/// A glide to a vowel whose classic F1 is below this heads for the back or the front corner of the
/// vowels, and gets part of the way. So the glide of "say" ends higher than that of "sigh".
const CLOSE_F1_HZ: f32 = 450.0;
/// The nose is this far open where a nasal meets a vowel.
const EDGE_NASALITY: f32 = 0.6;
/// Only this share of a dip in pitch reaches into a vowel, or short ones would be flat.
const EDGE_DIP_SHARE: f32 = 0.4;

/// Between the contacts of a trill, the formants are this far from the locus to the vowel, and the
/// voice has this level.
const TRILL_OPENING: f64 = 0.4;
const TRILL_OPEN_DB: f32 = -2.5;
/// Voicing takes this much from the air that makes frication, and makes this share of it pulse.
const VOICED_NOISE_DB: f32 = -2.0;
const VOICED_PULSING: f32 = 0.5;

impl Voice<'_> {
    /// The vowel of a tube that is equally wide all along.
    pub fn neutral(&self) -> Pose {
        let [f1, f2, f3, ..] = Pose::default().formants_hz;
        self.row(self.tables.named.neutral).pose.with_formants([f1, f2, f3])
    }

    /// The pose and the sources with which a phone is held for a whole note.
    pub(super) fn held(&self, phone: Phone) -> Row {
        let Some(consonant) = self.consonant(phone) else { return self.row(phone) };
        let pose = consonant.hold(&self.neutral());
        Row { pose, sources: consonant.sources(&pose) }
    }

    /// The pose to which a syllable's vowel moves before its coda, if it moves: a diphthong glides,
    /// and the nose opens early for a nasal.
    pub(super) fn ending_of(&self, syllable: &Syllable) -> Option<Pose> {
        let (mut pose, settings) = (self.held(syllable.nucleus).pose, self.settings());
        if let Some(glide) = syllable.glide {
            let [f1, f2, ..] = self.tables.classic().held(glide).pose.formants_hz;
            let end = self.tables.named.glide_ends[usize::from(f2 > CONTEXTS_HZ[1])];
            pose = match f1 < CLOSE_F1_HZ {
                true => pose.blend(&self.row(end).pose, settings.glide_reach[0].into()),
                false => self.held(glide).pose,
            };
        }
        if syllable.is_nasalised() {
            pose.nasality = pose.nasality.max(settings.nasal_spread[0]);
        }
        (syllable.glide.is_some() || syllable.is_nasalised()).then_some(pose)
    }

    pub(super) fn consonant(&self, phone: Phone) -> Option<Targets> {
        let (consonant, row) = (phone.consonant()?, self.row(phone));
        let released = match consonant.manner {
            Manner::Plosive | Manner::Affricate if consonant.is_voiced => self
                .row(self.tables.named.voiced_fricatives[usize::from(consonant.is_fully_voiced)]),
            _ => row,
        };
        Some(Targets {
            consonant,
            row,
            released: released.sources,
            open_damping_hz: self.neutral().damping_hz,
        })
    }
}

impl Pose {
    /// How r-coloured it is, from 0 to 1.
    #[inline(always)]
    pub fn rhoticity(&self) -> f32 {
        ((RHOTIC_F3_HZ - self.formants_hz[2]) / 300.0).clamp(0.0, 1.0)
    }

    pub fn with_formants(mut self, lowest_hz: [f32; 3]) -> Self {
        self.formants_hz[..3].copy_from_slice(&lowest_hz);
        self
    }
}

impl Sources {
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
}

/// A consonant in one voice.
#[derive(Debug, Clone, Copy)]
pub(super) struct Targets {
    consonant: &'static Consonant,
    row: Row,
    /// The glottis while there is noise at the constriction.
    released: Sources,
    /// That of any vowel, and so of the mouth as soon as it is open.
    open_damping_hz: [f32; 5],
}

impl Deref for Targets {
    type Target = Consonant;

    fn deref(&self) -> &Consonant {
        self.consonant
    }
}

impl Targets {
    /// The pose where it meets a `neighbour`: the locus of the formants.
    pub fn edge(&self, neighbour: &Pose) -> Pose {
        if !self.is_constricted() {
            return self.hold(neighbour);
        }
        let [_, f2, f3] = self.locus(neighbour);
        let f1_share =
            if self.manner == Manner::Nasal { NASAL_EDGE_F1_SHARE } else { EDGE_F1_SHARE };
        let f1 = lerp(self.place.f1_hz, neighbour.formants_hz[0], f1_share);
        let nasality = EDGE_NASALITY * self.row.pose.nasality;
        Pose {
            nasality,
            damping_hz: self.open_damping_hz,
            weight: 1.0,
            constriction: 1.0,
            ..neighbour.with_formants([f1, f2, f3])
        }
    }

    /// The pose in its middle. For a trill, that is between its contacts.
    pub fn hold(&self, neighbour: &Pose) -> Pose {
        let (pose, [f1, f2, f3, ..]) = (self.constricted(neighbour), self.row.pose.formants_hz);
        match self.manner {
            Manner::Aspirate | Manner::GlottalStop => *neighbour,
            Manner::Trill(_) => {
                let open = Pose { weight: 1.0, constriction: 0.0, nasality: 0.0, ..*neighbour };
                Pose { damping_hz: self.open_damping_hz, ..pose.blend(&open, TRILL_OPENING) }
            }
            Manner::Nasal => pose.with_formants([f1, f2, f3]),
            _ => pose,
        }
    }

    /// The pose and the sources while the tongue of a tap or a trill touches.
    pub fn contact(&self, neighbour: &Pose) -> (Pose, Sources) {
        (self.constricted(neighbour), self.row.sources)
    }

    /// The sources of a `vowel` that has gone this share of the way to the consonant's glottis.
    pub fn overlapping(&self, vowel: &Sources, share: f32) -> Sources {
        let dip_semitones = EDGE_DIP_SHARE * self.row.sources.dip_semitones;
        vowel.blend(&Sources { aspiration: 0.0, dip_semitones, ..self.row.sources }, share.into())
    }

    fn constricted(&self, neighbour: &Pose) -> Pose {
        let Pose { damping_hz, nasality, treble_db, .. } = self.row.pose;
        Pose {
            damping_hz,
            nasality,
            treble_db: neighbour.treble_db + treble_db,
            weight: 1.0,
            constriction: 1.0,
            ..neighbour.with_formants(self.locus(neighbour))
        }
    }

    fn locus(&self, neighbour: &Pose) -> [f32; 3] {
        let [_, f2, f3, ..] = neighbour.formants_hz;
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
            Manner::Trill(_) => {
                Sources { voicing: db_to_gain(TRILL_OPEN_DB), tilt_db: 0.0, ..self.row.sources }
            }
            Manner::Fricative => self.noisy(&self.place.frication, neighbour),
            _ => self.row.sources,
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
        let gain = if self.is_voiced { db_to_gain(VOICED_NOISE_DB) } else { 1.0 };
        Sources { frication: frication.scaled(size, gain), ..self.released }
    }
}
