//! What each page of the details holds.

use egui::Color32;

use crate::editor::theme;
use crate::engine::Param::{self, *};

pub struct Page {
    pub name: &'static str,
    pub accent: Color32,
    /// The tab's tooltip, and a note on the page where there is room.
    pub help: &'static str,
    pub body: Body,
}

pub enum Body {
    Groups(&'static [Group]),
    Routing,
    Tuning,
}

/// A heading, and the parameters under it with their labels.
pub type Group = (&'static str, &'static [(Param, &'static str)]);

#[rustfmt::skip]
pub const PAGES: [Page; 12] = [
    Page {
        name: "Words",
        accent: theme::WORDS,
        help: "How the lyrics are pronounced, and which key gets which syllable. For a recorded clip, about 300 ms of look-ahead puts the vowels on the beat.",
        body: Body::Groups(&[
            ("Diction", &[
                (ConsonantLevel, "Consonants"), (ConsonantLength, "Length"), (VowelPull, "Vowel pull"),
            ]),
            ("Place", &[(Line, "Line"), (HoldVowel, "Hold vowel")]),
            ("Slips", &[(ForgiveGrazes, "Forgive grazes"), (LineRest, "Line rest")]),
            ("Clips", &[(Lookahead, "Look-ahead")]),
        ]),
    },
    Page {
        name: "Singer",
        accent: theme::SOURCE,
        help: "What the voice takes from recorded singers, and how its level is kept even across the keys.",
        body: Body::Groups(&[
            ("Voice", &[(FittedVoice, "Fitted voice"), (Registers, "Registers")]),
            ("Phrase", &[(Phrasing, "Phrasing"), (OneSinger, "One singer"), (FitToNote, "Fit to note")]),
            ("Level", &[(EvenLevel, "Even level"), (TopKeyLimit, "Top-key limit")]),
        ]),
    },
    Page {
        name: "Pitch",
        accent: theme::PITCH,
        help: "How the voice reaches a note, holds it and leaves it.",
        body: Body::Groups(&[
            ("Movement", &[
                (PitchSpeed, "Glide"), (PitchDamping, "Damping"),
                (Scoop, "Scoop"), (Fall, "Fall"), (Drift, "Drift"),
            ]),
            ("Vibrato", &[
                (VibratoDepth, "Depth"), (VibratoRate, "Rate"),
                (VibratoDelay, "Delay"), (VibratoIrregularity, "Irregularity"),
            ]),
            ("Portamento", &[(Portamento, "Slide"), (PortamentoTime, "Time")]),
        ]),
    },
    Page {
        name: "Source",
        accent: theme::SOURCE,
        help: "Effort, breath and roughness, and the k-factors, which reshape the pulse at the same Rd.",
        body: Body::Groups(&[
            ("Quality", &[
                (Effort, "Effort"), (Life, "Life"),
                (Jitter, "Jitter"), (Shimmer, "Shimmer"), (FalsettoLift, "Falsetto lift"),
            ]),
            ("Breath", &[(Aspiration, "Aspiration"), (Turbulence, "Turbulence"), (Inhale, "Inhale")]),
            ("Pulse shape", &[(KPair, "Free pair"), (Kk, "kk"), (Ka, "ka"), (Kg, "kg")]),
        ]),
    },
    Page {
        name: "Tract",
        accent: theme::TRACT,
        help: "The colour of the tract, and overtone singing. Play a low note and turn Harmonic for a melody above it.",
        body: Body::Groups(&[
            ("Colour", &[
                (Nasality, "Nasality"), (SingersFormant, "Singer's formant"),
                (Air, "Air"), (FormantTuning, "Formant tuning"),
            ]),
            ("Overtone", &[(Overtone, "Strength"), (OvertoneHarmonic, "Harmonic")]),
        ]),
    },
    Page {
        name: "Formants",
        accent: theme::TRACT,
        help: "The five resonances of the tract, one by one.",
        body: Body::Groups(&[
            ("Frequencies", &[(F1, "F1"), (F2, "F2"), (F3, "F3"), (F4, "F4"), (F5, "F5"), (HigherFormants, "Higher")]),
            ("Bandwidths", &[(B1, "B1"), (B2, "B2"), (B3, "B3"), (B4, "B4"), (B5, "B5")]),
        ]),
    },
    Page {
        name: "Treble",
        accent: theme::TRACT,
        help: "The tract above the fifth formant, as an average man has it. It moves with the voice and the vowel.",
        body: Body::Groups(&[
            ("Upper tract", &[(UpperTract, "Amount"), (Valley, "Valley"), (ValleyDepth, "Depth")]),
            ("Frequencies", &[(F6, "F6"), (F7, "F7"), (F8, "F8"), (F9, "F9"), (F10, "F10"), (F11, "F11")]),
            ("Bandwidths", &[(B6, "B6"), (B7, "B7"), (B8, "B8"), (B9, "B9"), (B10, "B10"), (B11, "B11")]),
        ]),
    },
    Page {
        name: "Playing",
        accent: theme::OUTPUT,
        help: "How keys start and end notes.",
        body: Body::Groups(&[
            ("Keys", &[
                (VoiceMode, "Mode"), (FingerLegato, "Finger legato"),
                (BendRange, "Bend"), (Mpe, "MPE"), (MpeBendRange, "MPE bend"),
            ]),
            ("Note", &[
                (Onset, "Onset"), (Attack, "Attack"), (Decay, "Decay"),
                (Sustain, "Sustain"), (Release, "Release"),
            ]),
        ]),
    },
    Page {
        name: "Choir",
        accent: theme::OUTPUT,
        help: "How the singers of a note differ, and which take is sung. To double-track, give a second instance a new take.",
        body: Body::Groups(&[
            ("Singers", &[
                (ChoirDetune, "Detune"), (ChoirTiming, "Timing"),
                (ChoirVariety, "Variety"), (ChoirWidth, "Width"),
            ]),
            ("Take", &[(FixedTakes, "Fixed takes"), (Seed, "Seed")]),
        ]),
    },
    Page {
        name: "Routing",
        accent: theme::OUTPUT,
        help: "What velocity, the controllers, the LFO and the envelope drive. Each has two routes.",
        body: Body::Routing,
    },
    Page {
        name: "Modulators",
        accent: theme::OUTPUT,
        help: "Each note has its own LFO and envelope. Give them targets under Routing.",
        body: Body::Groups(&[
            ("LFO", &[(LfoShape, "Shape"), (LfoRate, "Rate")]),
            ("Envelope", &[
                (EnvelopeAttack, "Attack"), (EnvelopeDecay, "Decay"), (EnvelopeSustain, "Sustain"),
            ]),
        ]),
    },
    Page {
        name: "Tuning",
        accent: theme::PITCH,
        help: "Scala files set the pitch of the keys. The project stores their content, and presets leave the tuning alone.",
        body: Body::Tuning,
    },
];
