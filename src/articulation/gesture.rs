//! What a singer's mouth and glottis are doing at one moment.

use crate::dsp::Blend;

/// The shape of the mouth.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pose {
    /// F1 to F3 of an average man. They scale with the size of the voice.
    pub formants_hz: [f32; 3],
    /// How far those replace the patch's own vowel, from 0 to 1.
    pub weight: f32,
}

/// How strongly each source sounds, where 1 is the level of the note.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sources {
    /// The pulses, with the breath noise that the patch adds to them.
    pub voicing: f32,
    /// Noise at the glottis that needs no voicing, as in /h/.
    pub aspiration: f32,
}

/// The default changes nothing.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Gesture {
    pub pose: Pose,
    pub sources: Sources,
}

impl Default for Pose {
    fn default() -> Self {
        Self { formants_hz: [500.0, 1500.0, 2500.0], weight: 0.0 }
    }
}

impl Default for Sources {
    fn default() -> Self {
        Self { voicing: 1.0, aspiration: 0.0 }
    }
}

impl Blend for Pose {
    #[inline(always)]
    fn blend(&self, to: &Self, share: f64) -> Self {
        Self {
            formants_hz: self.formants_hz.blend(&to.formants_hz, share),
            weight: self.weight.blend(&to.weight, share),
        }
    }
}

impl Blend for Sources {
    #[inline(always)]
    fn blend(&self, to: &Self, share: f64) -> Self {
        Self {
            voicing: self.voicing.blend(&to.voicing, share),
            aspiration: self.aspiration.blend(&to.aspiration, share),
        }
    }
}
