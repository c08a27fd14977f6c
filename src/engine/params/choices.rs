//! The named choices of the instrument's own parameters.

use super::Param;
use crate::dsp::choice;

choice! {
    /// How keys share the voice.
    VoiceMode {
        Poly = "poly",
        Mono = "mono",
        Legato = "legato",
    }
}

choice! {
    /// How a note begins.
    Onset {
        Soft = "soft",
        Breathy = "breathy",
        Hard = "hard",
    }
}

choice! {
    /// Where along the voice the output is taken.
    Output {
        Voice = "voice",
        Source = "source",
        Flow = "flow",
    }
}

choice! {
    /// The waveform of the LFO.
    LfoShape {
        Sine = "sine",
        Triangle = "triangle",
        Saw = "saw",
        Square = "square",
        Random = "random",
    }
}

choice! {
    /// What a route drives.
    Target {
        None = "none",
        Level = "level",
        Effort = "effort",
        Rd = "rd",
        Rate = "rate",
        Aspiration = "aspiration",
        VowelFront = "vowel_front",
        VowelOpen = "vowel_open",
        VoiceSize = "voice_size",
        VibratoDepth = "vibrato_depth",
        Nasality = "nasality",
        OvertoneHarmonic = "overtone_harmonic",
    }
}

impl Target {
    /// The parameter that the target offsets. The level is a gain and has none.
    pub(crate) const fn param(self) -> Option<Param> {
        match self {
            Self::None | Self::Level => None,
            Self::Effort => Some(Param::Effort),
            Self::Rd => Some(Param::Rd),
            Self::Rate => Some(Param::Rate),
            Self::Aspiration => Some(Param::Aspiration),
            Self::VowelFront => Some(Param::VowelFront),
            Self::VowelOpen => Some(Param::VowelOpen),
            Self::VoiceSize => Some(Param::VoiceSize),
            Self::VibratoDepth => Some(Param::VibratoDepth),
            Self::Nasality => Some(Param::Nasality),
            Self::OvertoneHarmonic => Some(Param::OvertoneHarmonic),
        }
    }

    /// The target that offsets `param`, if it can differ from note to note.
    pub(crate) fn of(param: Param) -> Option<Self> {
        Self::ALL.iter().copied().find(|target| target.param() == Some(param))
    }
}
