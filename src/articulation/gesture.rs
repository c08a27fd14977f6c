//! What a singer's mouth and glottis are doing at one moment.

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
    /// F1 to F3 of an average man. They scale with the size of the voice.
    pub formants_hz: [f32; 3],
    /// How far those replace the patch's own vowel.
    pub weight: f32,
    /// 0 in a vowel and 1 in a consonant. What a singer does to vowels, such as formant tuning,
    /// gives way to it.
    pub constriction: f32,
    /// How far the nose is open.
    pub nasality: f32,
    /// How far the upper formants are damped, as they are behind closed lips or a raised tongue.
    pub damping: f32,
}

/// How strongly each source sounds, where 1 is the level of the note.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sources {
    /// The pulses, with the breath noise that the patch adds to them.
    pub voicing: f32,
    /// How much duller the pulses are than in a vowel, in dB at 3 kHz.
    pub tilt_db: f32,
    /// Noise at the glottis that needs no voicing, as in /h/.
    pub aspiration: f32,
    /// Noise at a constriction, for an average man.
    pub frication: Frication,
}

impl Sources {
    pub const SILENT: Self = Self::voiced(0.0, 0.0);

    pub const fn voiced(voicing: f32, tilt_db: f32) -> Self {
        Self { voicing, tilt_db, aspiration: 0.0, frication: Frication::SILENT }
    }
}

impl Default for Pose {
    fn default() -> Self {
        let formants_hz = [500.0, 1500.0, 2500.0];
        Self { formants_hz, weight: 0.0, constriction: 0.0, nasality: 0.0, damping: 0.0 }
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
        Self {
            formants_hz: self.formants_hz.blend(&to.formants_hz, share),
            weight: self.weight.blend(&to.weight, share),
            constriction: self.constriction.blend(&to.constriction, share),
            nasality: self.nasality.blend(&to.nasality, share),
            damping: self.damping.blend(&to.damping, share),
        }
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
            aspiration: self.aspiration.blend(&to.aspiration, share),
            frication,
        }
    }
}
