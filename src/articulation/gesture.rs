//! What a singer's mouth and glottis are doing at one moment.

use std::array::from_fn;

use crate::dsp::Blend;
use crate::tract::{FRICATION_BANDS, Frication};

/// The default changes nothing.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Gesture {
    pub pose: Pose,
    pub sources: Sources,
}

/// The shape of the mouth. Amounts run from 0 to 1.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pose {
    /// F1 to F5 of an average man. They scale with the size of the voice.
    pub formants_hz: [f32; 5],
    /// What each adds to the patch's bandwidth.
    pub damping_hz: [f32; 5],
    /// The shares by which F1 to F3 rise: for each octave above the speaking range, and at full effort.
    pub per_octave: [f32; 3],
    pub per_effort: [f32; 3],
    /// What the formants above the fifth add to the treble by lying lower, as behind rounded lips.
    pub treble_db: f32,
    /// How far all those replace the patch's own vowel.
    pub weight: f32,
    /// 0 in a vowel and 1 in a consonant. What a singer does to vowels, such as formant tuning,
    /// gives way to it.
    pub constriction: f32,
    /// How far the nose is open.
    pub nasality: f32,
}

impl Pose {
    pub const VALUES: usize = 20;

    /// The formants in a voice of this scale, so many octaves above its speaking range.
    #[inline(always)]
    pub fn sung_hz(&self, scale: f32, octaves: f32, effort: f32) -> [f32; 5] {
        let mut hz = self.formants_hz.map(|hz| scale * hz);
        // A closed mouth cannot raise its F1.
        let octaves = [octaves * (1.0 - self.constriction), octaves, octaves];
        for (index, octaves) in octaves.into_iter().enumerate() {
            hz[index] *=
                (1.0 + self.per_octave[index] * octaves) * (1.0 + self.per_effort[index] * effort);
        }
        hz
    }

    #[inline(always)]
    pub fn to_array(self) -> [f32; Self::VALUES] {
        let mut values = [0.0; Self::VALUES];
        values[..5].copy_from_slice(&self.formants_hz);
        values[5..10].copy_from_slice(&self.damping_hz);
        values[10..13].copy_from_slice(&self.per_octave);
        values[13..16].copy_from_slice(&self.per_effort);
        values[16..].copy_from_slice(&[
            self.treble_db,
            self.weight,
            self.constriction,
            self.nasality,
        ]);
        values
    }

    #[inline(always)]
    pub fn from_array(values: [f32; Self::VALUES]) -> Self {
        let [.., treble_db, weight, constriction, nasality] = values;
        Self {
            formants_hz: from_fn(|index| values[index]),
            damping_hz: from_fn(|index| values[5 + index]),
            per_octave: from_fn(|index| values[10 + index]),
            per_effort: from_fn(|index| values[13 + index]),
            treble_db,
            weight,
            constriction,
            nasality,
        }
    }
}

/// How strongly each source sounds, where 1 is the level of the note.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sources {
    /// The pulses, with the breath noise that the patch adds to them.
    pub voicing: f32,
    /// How much duller the pulses are than in a vowel, in dB at 3 kHz.
    pub tilt_db: f32,
    /// How much breath joins the pulses while the glottis is partly open, against those.
    pub breathiness: f32,
    /// How far the pitch sinks, as it does when pressure builds behind a closure.
    pub dip_semitones: f32,
    /// Noise at the glottis that needs no voicing, as in /h/.
    pub aspiration: f32,
    /// Noise at a constriction, for an average man.
    pub frication: Frication,
}

impl Sources {
    pub const SILENT: Self = Self::voiced(0.0, 0.0);

    pub const fn voiced(voicing: f32, tilt_db: f32) -> Self {
        let frication = Frication::SILENT;
        Self { voicing, tilt_db, breathiness: 0.0, dip_semitones: 0.0, aspiration: 0.0, frication }
    }
}

impl Default for Pose {
    fn default() -> Self {
        let formants_hz = [500.0, 1500.0, 2500.0, 3350.0, 4000.0];
        Self { formants_hz, ..Self::from_array([0.0; _]) }
    }
}

impl Default for Sources {
    fn default() -> Self {
        Self::voiced(1.0, 0.0)
    }
}

impl Blend for Pose {
    #[inline(always)]
    fn blend(&self, to: &Self, share: f64) -> Self {
        Self::from_array(self.to_array().blend(&to.to_array(), share))
    }
}

impl Blend for Sources {
    #[inline(always)]
    fn blend(&self, to: &Self, share: f64) -> Self {
        // Noise that fades in or out keeps its spectrum.
        let (a, b) = (&self.frication, &to.frication);
        let spectrum_share = match (a.is_silent(), b.is_silent()) {
            (true, _) => 1.0,
            (_, true) => 0.0,
            _ => share,
        };
        let frication = Frication {
            highpass_hz: a.highpass_hz.blend(&b.highpass_hz, spectrum_share),
            hz: a.hz.blend(&b.hz, spectrum_share),
            bandwidths_hz: a.bandwidths_hz.blend(&b.bandwidths_hz, spectrum_share),
            levels: <[f32; FRICATION_BANDS]>::blend(&a.levels, &b.levels, share),
            pulsing: a.pulsing.blend(&b.pulsing, spectrum_share),
        };
        Self {
            voicing: self.voicing.blend(&to.voicing, share),
            tilt_db: self.tilt_db.blend(&to.tilt_db, share),
            breathiness: self.breathiness.blend(&to.breathiness, share),
            dip_semitones: self.dip_semitones.blend(&to.dip_semitones, share),
            aspiration: self.aspiration.blend(&to.aspiration, share),
            frication,
        }
    }
}
