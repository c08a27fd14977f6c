//! What holds for all the phones of a voice.

use crate::dsp::Blend;

/// The resonances of a drawn breath.
pub const BREATH_BANDS: usize = 8;

macro_rules! settings {
    ($($(#[$doc:meta])* $name:ident: $count:expr,)*) => {
        /// Each field is the row of a voice's table with that name.
        #[derive(Debug, Clone, Copy, Default, PartialEq)]
        pub struct Settings {
            $($(#[$doc])* pub $name: [f32; $count],)*
        }

        impl Settings {
            pub fn rows(&mut self) -> impl Iterator<Item = (&'static str, &mut [f32])> {
                [$((stringify!($name), &mut self.$name[..]),)*].into_iter()
            }
        }

        impl Blend for Settings {
            #[inline(always)]
            fn blend(&self, to: &Self, share: f64) -> Self {
                Self { $($name: self.$name.blend(&to.$name, share),)* }
            }
        }
    };
}

settings! {
    /// The `voice_size`, from 0 to 100, for which the table's frequencies are written.
    size: 1,
    /// The source, each as a [register](Self::register): Rd and aspiration in octaves from those of
    /// the patch, and the added tilt in dB at 3 kHz.
    rd: 4,
    tilt: 4,
    aspiration: 4,
    /// The efforts, from −1 to 1, of its breathy and its belted singing. Beyond them it changes less.
    effort_knees: 2,
    /// Between these efforts only the source changes. Beyond them the mouth does too.
    easy_efforts: 2,
    /// The dB by which an octave raises the level within a phrase.
    level_slope: 1,
    /// The share of formant tuning that words keep. Full tuning makes high vowels alike.
    word_tuning: 1,
    /// The least distances from F3 to F4 and from F4 to F5, in a man.
    formant_gaps: 2,
    /// A factor on the time that formants take from one phone to the next.
    transitions: 1,
    /// The share of the way to its corner of the vowels that a diphthong glides.
    glide_reach: 1,
    /// How far the nose is open in a vowel beside a nasal.
    nasal_spread: 1,
    /// The milliseconds in which a last consonant fades, and the gain of the breath that follows it.
    exhale: 2,
    /// For how many milliseconds a consonant reaches into the vowel before it and the one after, and
    /// the share of the way to its sources that a vowel has gone at its edge.
    overlap: 3,
    /// The voice does not stop at once in a voiceless consonant: its level in dB as that begins, and
    /// the milliseconds in which it loses 20 dB more. At 0 ms it does stop at once.
    voice_tail: 2,
    /// The longest flap, in milliseconds. At 0 no /t/ or /d/ is flapped.
    flap: 1,
    /// The resonances of a man's drawn breath: frequencies, bandwidths and shares of the power.
    breath_hz: BREATH_BANDS,
    breath_widths: BREATH_BANDS,
    breath_shares: BREATH_BANDS,
}

/// The share of its effect that effort keeps beyond a knee.
const BEYOND_KNEE: f32 = 0.35;

impl Settings {
    /// An effort from −1 to 1, as far as the voice follows it.
    fn followed(&self, effort: f32) -> f32 {
        let within = effort.clamp(self.effort_knees[0], self.effort_knees[1]);
        within + BEYOND_KNEE * (effort - within)
    }

    /// The part of an effort that moves the formants.
    pub fn mouth_effort(&self, effort: f32) -> f32 {
        self.followed(effort) - effort.clamp(self.easy_efforts[0], self.easy_efforts[1])
    }

    /// The value of a row of the source, so many octaves above the speaking range. The row holds the
    /// value at the top of that range, and its slopes with octaves, effort below 0 and effort above.
    pub fn register(&self, row: [f32; 4], octaves: f32, effort: f32) -> f32 {
        let [base, per_octave, soft, loud] = row;
        base + per_octave * octaves + self.followed(effort) * if effort < 0.0 { soft } else { loud }
    }
}
