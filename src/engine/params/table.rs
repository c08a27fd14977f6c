//! Every parameter, defined once. Users' projects and automation rest on the IDs, ranges, curves,
//! defaults and choices: add to this table, but never change those or remove an entry. Even one more
//! choice would move all the others on a host's scale. `tests/formats/parameters-v1.json` pins them.
//! A new parameter whose default changes the sound also belongs in `Patch::of_version`.

use super::choices::{LfoShape, Onset, Output, Target, VoiceMode};
use super::spec::Range::{self, Choice, Switch, Whole};
use super::spec::Spec;
use crate::lf::{KFactors, KPair};
use crate::phonation::Phonation;

const PERCENT: Range = linear(0.0, 100.0, 0);
const AMOUNT: Range = linear(-100.0, 100.0, 0);
const UPPER_FORMANT: Range = curved(3500.0, 16_000.0, 1.3, 0);
const UPPER_BANDWIDTH: Range = curved(200.0, 6000.0, 2.0, 0);
const TARGET: Range = Choice(Target::NAMES);

const fn linear(min: f32, max: f32, decimals: usize) -> Range {
    curved(min, max, 1.0, decimals)
}

const fn curved(min: f32, max: f32, curve: f32, decimals: usize) -> Range {
    Range::Continuous { min, max, curve, decimals }
}

const fn factor(limits: (f64, f64)) -> Range {
    curved(limits.0 as f32, limits.1 as f32, 1.7, 2)
}

const fn to(target: Target) -> f32 {
    target as u8 as f32
}

macro_rules! parameters {
    ($($group:literal { $($variant:ident: $id:literal, $name:literal, $range:expr, $unit:literal, $default:expr, $help:literal;)* })*) => {
        /// A parameter of the instrument.
        ///
        /// Its [ID](Self::id), range and default never change, so store it by its ID. Its place in
        /// [`Self::ALL`], and the number that `as` makes of it, may differ in any release.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Param {
            $($(#[doc = $help] $variant,)*)*
        }

        impl Param {
            /// Every parameter.
            pub const ALL: &'static [Self] = &[$($(Self::$variant,)*)*];
        }

        pub(super) static SPECS: [Spec; Param::ALL.len()] = [$($(
            Spec { id: $id, name: $name, group: $group, unit: $unit, range: $range, default: $default, help: $help },
        )*)*];
    };
}

parameters! {
    "Source" {
        Rd: "rd", "Rd", linear(0.3, 2.7, 2), "", 0.7,
            "The shape of the glottal pulse, from tense and bright to lax and soft.";
        Phonation: "phonation", "Phonation", Choice(Phonation::NAMES), "", 0.0,
            "The phonation type. Rate sets how strongly it applies.";
        Rate: "rate", "Rate", PERCENT, "%", 50.0,
            "The strength of the phonation type. At 0 every type is modal.";
        FalsettoLift: "falsetto_lift", "Falsetto lift", Switch, "", 0.0,
            "Lets falsetto raise the pitch of the keys, by up to an octave.";
        Effort: "effort", "Effort", AMOUNT, "%", 0.0,
            "How hard the singer sings: more effort is louder, tenser, more open and less breathy.";
        Registers: "registers", "Registers", PERCENT, "%", 100.0,
            "How far Rd, tilt and breath are those of recorded singers: from breathy to belted with effort, and from chest to head voice with pitch. At 0, Rd is as set.";
        Aspiration: "aspiration", "Aspiration", PERCENT, "%", 20.0,
            "Breath noise, pulsing with the air flow. At 100 it is as loud as the voice.";
        Jitter: "jitter", "Jitter", curved(0.0, 10.0, 3.0, 2), "%", 0.2,
            "Random change in the length of each period.";
        Shimmer: "shimmer", "Shimmer", curved(0.0, 30.0, 2.0, 1), "%", 1.0,
            "Random change in the strength of each pulse.";
        Turbulence: "turbulence", "Turbulence", PERCENT, "%", 43.0,
            "Breath that pulses with the glottis and takes over the top octaves. At 60 it about equals the harmonics at 7.5 kHz.";
        Life: "life", "Life", PERCENT, "%", 50.0,
            "How much a note wanders in pitch, level, effort and vowel, swells, and relaxes as it ends. 50 is a singer's.";
        Inhale: "inhale", "Inhale", PERCENT, "%", 30.0,
            "The level of the breath that is drawn before a phrase. It needs look-ahead.";
        KPair: "k_pair", "Free k-factors", Choice(KPair::NAMES), "", 0.0,
            "Which two k-factors you set. The third follows, so that Rd stays exact.";
        Kk: "kk", "kk", factor(KFactors::KK), "", 1.0,
            "Scales the skew Rk: higher makes the pulse more symmetric.";
        Ka: "ka", "ka", factor(KFactors::KA), "", 1.0,
            "Scales the return phase Ra: higher softens the closure and dulls the treble.";
        Kg: "kg", "kg", factor(KFactors::KG), "", 1.0,
            "Scales the glottal frequency Rg: higher shortens the open phase.";
    }
    "Tract" {
        Tract: "tract", "Formants from", Choice(&["vowel", "formants"]), "", 0.0,
            "Whether the vowel plane or the sliders set the formants.";
        VowelFront: "vowel_front", "Vowel front", PERCENT, "%", 20.0,
            "The tongue, from back (as in who and father) to front (as in he and had).";
        VowelOpen: "vowel_open", "Vowel open", PERCENT, "%", 90.0,
            "The jaw, from close (as in he and who) to open (as in had and father).";
        VoiceSize: "voice_size", "Voice", PERCENT, "%", 45.0,
            "Who sings: 0 is a bass, 20 an average man, 65 an average woman, 100 a child.";
        FittedVoice: "fitted_voice", "Fitted voice", PERCENT, "%", 100.0,
            "From the classic voice, which has spoken vowels and clean-cut consonants, to the one fitted to recorded singers.";
        OneSinger: "one_singer", "One singer", Switch, "", 1.0,
            "Where the key drives the voice's size, picks a bass, baritone, tenor, alto or soprano for each phrase. When off, the size follows every key.";
        F1: "f1", "F1", curved(150.0, 1500.0, 1.5, 0), "Hz", 500.0,
            "The frequency of formant 1, when the sliders set the formants.";
        F2: "f2", "F2", curved(400.0, 3500.0, 1.5, 0), "Hz", 1500.0,
            "The frequency of formant 2, when the sliders set the formants.";
        F3: "f3", "F3", curved(1200.0, 4500.0, 1.5, 0), "Hz", 2500.0,
            "The frequency of formant 3, when the sliders set the formants.";
        F4: "f4", "F4", curved(2000.0, 6000.0, 1.5, 0), "Hz", 3250.0,
            "The frequency of formant 4, when the sliders set the formants.";
        F5: "f5", "F5", curved(2500.0, 7000.0, 1.5, 0), "Hz", 3700.0,
            "The frequency of formant 5, when the sliders set the formants.";
        HigherFormants: "higher_formants", "Higher formants", linear(-30.0, 40.0, 1), "dB", 0.0,
            "What the formants above the fifth add to the upper ones and the treble, when the sliders set the formants.";
        B1: "b1", "B1", curved(20.0, 1000.0, 2.5, 0), "Hz", 60.0,
            "The bandwidth of formant 1: narrow rings, wide is damped.";
        B2: "b2", "B2", curved(20.0, 1000.0, 2.5, 0), "Hz", 90.0,
            "The bandwidth of formant 2: narrow rings, wide is damped.";
        B3: "b3", "B3", curved(20.0, 1000.0, 2.5, 0), "Hz", 150.0,
            "The bandwidth of formant 3: narrow rings, wide is damped.";
        B4: "b4", "B4", curved(20.0, 1000.0, 2.5, 0), "Hz", 200.0,
            "The bandwidth of formant 4: narrow rings, wide is damped.";
        B5: "b5", "B5", curved(20.0, 1000.0, 2.5, 0), "Hz", 200.0,
            "The bandwidth of formant 5: narrow rings, wide is damped.";
        Nasality: "nasality", "Nasality", PERCENT, "%", 0.0,
            "Opens the nose, from an oral vowel towards a hum.";
        SingersFormant: "singers_formant", "Singer's formant", PERCENT, "%", 40.0,
            "Draws formants 3 to 5 together for the ring of a trained voice.";
        Air: "air", "Air", linear(0.0, 36.0, 1), "dB", 27.0,
            "Lifts the top octaves, above the five formants.";
        FormantTuning: "formant_tuning", "Formant tuning", PERCENT, "%", 100.0,
            "Keeps F1 above the pitch, as sopranos do, so that top notes stay full.";
        Overtone: "overtone", "Overtone", PERCENT, "%", 0.0,
            "The strength of a narrow resonance locked to one harmonic.";
        OvertoneHarmonic: "overtone_harmonic", "Overtone harmonic", Whole { min: 2, max: 24 }, "", 8.0,
            "The harmonic that the overtone resonance picks out.";
    }
    "Upper tract" {
        UpperTract: "upper_tract", "Upper tract", PERCENT, "%", 100.0,
            "How far the formants above the fifth, and the valley, shape the top octaves.";
        Valley: "valley", "Valley", linear(3500.0, 9000.0, 0), "Hz", 4700.0,
            "The frequency of the piriform valley in an average man. It moves with voice and vowel.";
        ValleyDepth: "valley_depth", "Valley depth", linear(0.0, 30.0, 1), "dB", 13.0,
            "The depth of the piriform valley.";
        F6: "f6", "F6", UPPER_FORMANT, "Hz", 5700.0,
            "The frequency of formant 6 in an average man. It moves with voice and vowel.";
        F7: "f7", "F7", UPPER_FORMANT, "Hz", 6800.0,
            "The frequency of formant 7 in an average man. It moves with voice and vowel.";
        F8: "f8", "F8", UPPER_FORMANT, "Hz", 8500.0,
            "The frequency of formant 8 in an average man. It moves with voice and vowel.";
        F9: "f9", "F9", UPPER_FORMANT, "Hz", 9600.0,
            "The frequency of formant 9 in an average man. It moves with voice and vowel.";
        F10: "f10", "F10", UPPER_FORMANT, "Hz", 10_900.0,
            "The frequency of formant 10 in an average man. It moves with voice and vowel.";
        F11: "f11", "F11", UPPER_FORMANT, "Hz", 14_500.0,
            "The frequency of formant 11 in an average man. It moves with voice and vowel.";
        B6: "b6", "B6", UPPER_BANDWIDTH, "Hz", 600.0,
            "The bandwidth of formant 6: below 2000 Hz it is a peak, and above that a dip.";
        B7: "b7", "B7", UPPER_BANDWIDTH, "Hz", 550.0,
            "The bandwidth of formant 7: below 2000 Hz it is a peak, and above that a dip.";
        B8: "b8", "B8", UPPER_BANDWIDTH, "Hz", 5000.0,
            "The bandwidth of formant 8: below 2000 Hz it is a peak, and above that a dip.";
        B9: "b9", "B9", UPPER_BANDWIDTH, "Hz", 800.0,
            "The bandwidth of formant 9: below 2000 Hz it is a peak, and above that a dip.";
        B10: "b10", "B10", UPPER_BANDWIDTH, "Hz", 850.0,
            "The bandwidth of formant 10: below 2000 Hz it is a peak, and above that a dip.";
        B11: "b11", "B11", UPPER_BANDWIDTH, "Hz", 5500.0,
            "The bandwidth of formant 11: below 2000 Hz it is a peak, and above that a dip.";
    }
    "Pitch" {
        F0: "f0", "f0", curved(20.0, 4000.0, 4.0, 1), "Hz", 220.0,
            "The pitch of the drone, and of the keys when key follow is 0.";
        Drone: "drone", "Drone", Switch, "", 0.0,
            "Sings at f0 with no key held, for sculpting hands-free.";
        KeyFollow: "key_follow", "Key follow", PERCENT, "%", 100.0,
            "At 100 the keys set the pitch. At 0 they only open and close the voice.";
        PitchSpeed: "pitch_speed", "Pitch speed", curved(10.0, 120.0, 2.0, 1), "rad/s", 42.0,
            "How quickly the voice moves to a new pitch.";
        PitchDamping: "pitch_damping", "Pitch damping", linear(0.4, 1.5, 2), "", 0.66,
            "Low overshoots a new pitch and swings back. From 1 up it settles without overshoot.";
        Scoop: "scoop", "Scoop", curved(0.0, 700.0, 2.0, 0), "cents", 60.0,
            "How far below its pitch a note starts.";
        Fall: "fall", "Fall", curved(0.0, 1200.0, 2.0, 0), "cents", 40.0,
            "How far the pitch drops after the key comes up.";
        FitToNote: "fit_to_note", "Fit to note", Switch, "", 1.0,
            "Keeps short notes straight and in tune: scoop and fall shrink with the note, and the vibrato waits anew on each key.";
        Drift: "drift", "Drift", curved(0.0, 50.0, 2.0, 1), "cents", 8.0,
            "Slow wandering around the pitch.";
        Portamento: "portamento", "Portamento", Switch, "", 0.0,
            "Slides from each note to the next, as controller 65 does.";
        PortamentoTime: "portamento_time", "Portamento time", curved(0.0, 4000.0, 3.0, 0), "ms", 150.0,
            "How long a portamento slide takes.";
        BendRange: "bend_range", "Bend range", Whole { min: 0, max: 48 }, "semitones", 2.0,
            "How far the bend wheel reaches, until a controller sets another range.";
        ReferencePitch: "reference_pitch", "Reference pitch", linear(380.0, 480.0, 1), "Hz", 440.0,
            "The pitch of A4. It moves a loaded tuning by the same interval.";
    }
    "Vibrato" {
        VibratoDepth: "vibrato_depth", "Vibrato depth", curved(0.0, 200.0, 1.5, 0), "cents", 35.0,
            "The peak deviation of the vibrato.";
        VibratoRate: "vibrato_rate", "Vibrato rate", linear(1.0, 12.0, 1), "Hz", 5.5,
            "The speed of the vibrato.";
        VibratoDelay: "vibrato_delay", "Vibrato delay", curved(0.0, 3000.0, 2.0, 0), "ms", 250.0,
            "How long a note stays straight. The vibrato then grows over the same time.";
        VibratoIrregularity: "vibrato_irregularity", "Vibrato irregularity", PERCENT, "%", 55.0,
            "How much the speed and depth of the vibrato vary from cycle to cycle.";
    }
    "Playing" {
        VoiceMode: "voice_mode", "Voice mode", Choice(VoiceMode::NAMES), "", 0.0,
            "Poly sings chords. Mono sings one note and starts each anew. Legato glides between overlapping keys.";
        FingerLegato: "finger_legato", "Finger legato", Switch, "", 1.0,
            "In poly mode, single keys that touch or briefly overlap make one line. A key that is added to one held key waits up to 40 ms.";
        Mpe: "mpe", "MPE", Switch, "", 0.0,
            "Gives each note its own bend, pressure and slide, from an MPE controller.";
        MpeBendRange: "mpe_bend_range", "MPE bend range", Whole { min: 0, max: 96 }, "semitones", 48.0,
            "How far a single note bends under MPE, until the controller sets another range.";
        Onset: "onset", "Onset", Choice(Onset::NAMES), "", 0.0,
            "How a note begins: evenly, with breath before the tone, or with a pressed glottal attack.";
        Attack: "attack", "Attack", curved(1.0, 5000.0, 4.0, 0), "ms", 45.0,
            "How long a note takes to reach its full level.";
        Decay: "decay", "Decay", curved(10.0, 10000.0, 4.0, 0), "ms", 600.0,
            "How long a note takes to sink to the sustain level.";
        Sustain: "sustain", "Sustain", PERCENT, "%", 100.0,
            "The level that a held note keeps.";
        Release: "release", "Release", curved(5.0, 10000.0, 4.0, 0), "ms", 180.0,
            "How long a note takes to end after the key comes up.";
    }
    "Words" {
        ConsonantLevel: "consonant_level", "Consonant level", linear(-24.0, 12.0, 1), "dB", 0.0,
            "The level of the noise in consonants: hisses, bursts and breaths.";
        ConsonantLength: "consonant_length", "Consonant length", curved(25.0, 250.0, 1.585, 0), "%", 100.0,
            "How long consonants last. They still shrink to fit fast notes.";
        VowelPull: "vowel_pull", "Vowel pull", PERCENT, "%", 0.0,
            "Pulls the vowels of the words towards that of the vowel plane. At 100 only the consonants are left of them.";
        HoldVowel: "hold_vowel", "Hold vowel", Switch, "", 0.0,
            "A key that overlaps the last carries on its vowel. Only a detached key takes the next syllable.";
        Line: "line", "Line", Whole { min: 0, max: 255 }, "", 0.0,
            "Goes to the start of this line of the lyrics. At 0 no line is chosen, and the words run on.";
        ForgiveGrazes: "forgive_grazes", "Forgive grazes", Switch, "", 1.0,
            "A key that was only brushed gives its syllable back, and the next key sings it.";
        LineRest: "line_rest", "Line rest", curved(0.0, 4000.0, 2.0, 0), "ms", 0.0,
            "After a rest this long, the words go to the nearest start of a line, so that one slip does not spoil a verse. At 0 they never do.";
        Lookahead: "lookahead", "Look-ahead", curved(0.0, 1000.0, 2.0, 0), "ms", 0.0,
            "In a host, delays the notes and reports that as latency, so that a clip's vowels fall on the beat. Keep it at 0 to play live.";
    }
    "Takes" {
        Seed: "seed", "Seed", Whole { min: 0, max: u16::MAX }, "", 0.0,
            "Chooses the take: all that is random in the vibrato, the breath and the singers. Give two instances different seeds to double-track.";
        FixedTakes: "fixed_takes", "Fixed takes", Switch, "", 1.0,
            "In a host, a note at one place in the song is always the same take. When off, it differs from pass to pass.";
    }
    "Choir" {
        Singers: "singers", "Singers", Whole { min: 1, max: 16 }, "", 1.0,
            "The number of singers on each note.";
        ChoirDetune: "choir_detune", "Choir detune", curved(0.0, 100.0, 2.0, 0), "cents", 14.0,
            "How far the singers of a note stray from its pitch.";
        ChoirTiming: "choir_timing", "Choir timing", curved(0.0, 300.0, 2.0, 0), "ms", 40.0,
            "How late the slowest singer starts, glides and stops.";
        ChoirVariety: "choir_variety", "Choir variety", PERCENT, "%", 50.0,
            "How much the singers differ in Rd, tract size and vibrato.";
        ChoirWidth: "choir_width", "Choir width", PERCENT, "%", 80.0,
            "How far the singers spread from left to right.";
    }
    "Output" {
        EvenLevel: "even_level", "Even level", PERCENT, "%", 100.0,
            "How far the level is evened out across pitch, vowel and phonation.";
        TopKeyLimit: "top_key_limit", "Top-key limit", Switch, "", 1.0,
            "Above F5, keeps level evening from raising subharmonics, noise and vibrato far above the note.";
        Phrasing: "phrasing", "Phrasing", PERCENT, "%", 100.0,
            "A singer's level within a phrase: high notes are louder, each note swells, and the last one fades.";
        Room: "room", "Room", PERCENT, "%", 0.0,
            "The amount of reverberation. At about 70 it is as loud as the direct sound.";
        RoomSize: "room_size", "Room size", PERCENT, "%", 55.0,
            "From a small room that rings for 0.4 s, through a hall, to a cathedral's 5 s.";
        Gain: "gain", "Gain", linear(-36.0, 18.0, 1), "dB", 0.0,
            "The output level.";
        Output: "output", "Output", Choice(Output::NAMES), "", 0.0,
            "What you hear: the voice after the tract, the source (the flow derivative), or the glottal flow.";
    }
    "Modulators" {
        LfoRate: "lfo_rate", "LFO rate", curved(0.02, 20.0, 4.0, 2), "Hz", 0.5,
            "The speed of the LFO, which starts anew with each note.";
        LfoShape: "lfo_shape", "LFO shape", Choice(LfoShape::NAMES), "", 0.0,
            "The waveform of the LFO.";
        EnvelopeAttack: "envelope_attack", "Envelope attack", curved(0.0, 10000.0, 4.0, 0), "ms", 200.0,
            "How long the routing's envelope takes to rise.";
        EnvelopeDecay: "envelope_decay", "Envelope decay", curved(10.0, 10000.0, 4.0, 0), "ms", 800.0,
            "How long the routing's envelope takes to sink to its sustain, and to zero after the key.";
        EnvelopeSustain: "envelope_sustain", "Envelope sustain", PERCENT, "%", 0.0,
            "The value that the routing's envelope keeps while the key is held.";
    }
    "Routing" {
        VelocityTarget: "velocity_target", "Velocity target", TARGET, "", to(Target::Level),
            "What key velocity drives.";
        VelocityAmount: "velocity_amount", "Velocity amount", AMOUNT, "%", 40.0,
            "How far key velocity drives its first target.";
        VelocityTarget2: "velocity_target2", "Velocity target 2", TARGET, "", to(Target::Effort),
            "What key velocity also drives.";
        VelocityAmount2: "velocity_amount2", "Velocity amount 2", AMOUNT, "%", 35.0,
            "How far key velocity drives its second target.";
        KeyTarget: "key_target", "Key target", TARGET, "", to(Target::VoiceSize),
            "What the key's height drives.";
        KeyAmount: "key_amount", "Key amount", AMOUNT, "%", 60.0,
            "How far the key's height drives its first target.";
        KeyTarget2: "key_target2", "Key target 2", TARGET, "", to(Target::Rd),
            "What the key's height also drives.";
        KeyAmount2: "key_amount2", "Key amount 2", AMOUNT, "%", 15.0,
            "How far the key's height drives its second target.";
        WheelTarget: "wheel_target", "Wheel target", TARGET, "", to(Target::VibratoDepth),
            "What the modulation wheel drives.";
        WheelAmount: "wheel_amount", "Wheel amount", AMOUNT, "%", 30.0,
            "How far the modulation wheel drives its first target.";
        WheelTarget2: "wheel_target2", "Wheel target 2", TARGET, "", to(Target::None),
            "What the modulation wheel also drives.";
        WheelAmount2: "wheel_amount2", "Wheel amount 2", AMOUNT, "%", 0.0,
            "How far the modulation wheel drives its second target.";
        BreathTarget: "breath_target", "Breath target", TARGET, "", to(Target::Level),
            "What the breath controller drives.";
        BreathAmount: "breath_amount", "Breath amount", AMOUNT, "%", 100.0,
            "How far the breath controller drives its first target.";
        BreathTarget2: "breath_target2", "Breath target 2", TARGET, "", to(Target::Effort),
            "What the breath controller also drives.";
        BreathAmount2: "breath_amount2", "Breath amount 2", AMOUNT, "%", 50.0,
            "How far the breath controller drives its second target.";
        ExpressionTarget: "expression_target", "Expression target", TARGET, "", to(Target::Level),
            "What the expression pedal drives.";
        ExpressionAmount: "expression_amount", "Expression amount", AMOUNT, "%", 100.0,
            "How far the expression pedal drives its first target.";
        ExpressionTarget2: "expression_target2", "Expression target 2", TARGET, "", to(Target::None),
            "What the expression pedal also drives.";
        ExpressionAmount2: "expression_amount2", "Expression amount 2", AMOUNT, "%", 0.0,
            "How far the expression pedal drives its second target.";
        PressureTarget: "pressure_target", "Pressure target", TARGET, "", to(Target::Effort),
            "What key pressure drives.";
        PressureAmount: "pressure_amount", "Pressure amount", AMOUNT, "%", 30.0,
            "How far key pressure drives its first target.";
        PressureTarget2: "pressure_target2", "Pressure target 2", TARGET, "", to(Target::VibratoDepth),
            "What key pressure also drives.";
        PressureAmount2: "pressure_amount2", "Pressure amount 2", AMOUNT, "%", 10.0,
            "How far key pressure drives its second target.";
        SlideTarget: "slide_target", "Slide target", TARGET, "", to(Target::VowelFront),
            "What slide (controller 74) drives.";
        SlideAmount: "slide_amount", "Slide amount", AMOUNT, "%", 100.0,
            "How far slide (controller 74) drives its first target.";
        SlideTarget2: "slide_target2", "Slide target 2", TARGET, "", to(Target::None),
            "What slide (controller 74) also drives.";
        SlideAmount2: "slide_amount2", "Slide amount 2", AMOUNT, "%", 0.0,
            "How far slide (controller 74) drives its second target.";
        LfoTarget: "lfo_target", "LFO target", TARGET, "", to(Target::None),
            "What the LFO drives.";
        LfoAmount: "lfo_amount", "LFO amount", AMOUNT, "%", 0.0,
            "How far the LFO drives its first target.";
        LfoTarget2: "lfo_target2", "LFO target 2", TARGET, "", to(Target::None),
            "What the LFO also drives.";
        LfoAmount2: "lfo_amount2", "LFO amount 2", AMOUNT, "%", 0.0,
            "How far the LFO drives its second target.";
        EnvelopeTarget: "envelope_target", "Envelope target", TARGET, "", to(Target::None),
            "What the envelope drives.";
        EnvelopeAmount: "envelope_amount", "Envelope amount", AMOUNT, "%", 0.0,
            "How far the envelope drives its first target.";
        EnvelopeTarget2: "envelope_target2", "Envelope target 2", TARGET, "", to(Target::None),
            "What the envelope also drives.";
        EnvelopeAmount2: "envelope_amount2", "Envelope amount 2", AMOUNT, "%", 0.0,
            "How far the envelope drives its second target.";
    }
}
