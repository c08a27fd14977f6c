//! The modulation of one note: envelopes, routing and pitch, worked out once a control step.

use super::Context;
use super::life::{NoteLife, enliven};
use super::modulators::{Lfo, attack_decay, decay};
use super::phrasing::{Phrasing, PlaceInPhrase};
use super::pitch::{KeyTime, NotePitch};
use super::routing::{self, CachedModulation, Sources};
use super::timbre::{NoteParams, Timbre};
use crate::articulation::{Pose, Tables};
use crate::dsp::random::Random;
use crate::dsp::smoother::Smoother;
use crate::dsp::{lerp, smoothstep};
use crate::engine::frame::{PitchRamp, Pulse};
use crate::engine::input::{Controls, Ending, Note};
use crate::engine::monitor::NoteSnapshot;
use crate::engine::params::{LfoShape, Onset, Param, SmoothedParams, Target};
use crate::engine::shapes::ShapeTable;
use crate::pitch::{self, VibratoSettings};

/// Smoothing of what controllers and the routing do.
const SMOOTHING_S: f32 = 0.008;
/// The same for the register and for the dips of consonants, which take the larynx a moment.
const REGISTER_SMOOTHING_S: f32 = 0.04;
const DIP_SMOOTHING_S: f32 = 0.012;
/// The register moves in steps of this many semitones, since each means a new pulse.
const REGISTER_STEP: f32 = 0.5;
/// A vibrato that waits anew sinks to this share, since not even a short note is quite still, and
/// would take this time to die away.
const SHORT_NOTE_VIBRATO: f32 = 0.45;
const VIBRATO_FADE_S: f32 = 0.1;
/// A note that is fitted starts in tune, and has its full drift after this time.
const DRIFT_ONSET_MS: f32 = 300.0;
/// The share of the vibrato depth's range that a host's vibrato expression covers.
const EXPRESSION_VIBRATO: f32 = 0.5;

/// A breathy onset lets air through a lax glottis, and brings the tone in over this time.
const BREATHY_ONSET_MS: f32 = 220.0;
const BREATHY_ONSET_RD: f32 = 0.4;
/// A hard onset starts at once, pressed, and relaxes over this time.
const HARD_ONSET_MS: f32 = 120.0;
const HARD_ONSET_EFFORT: f32 = 0.45;
const HARD_ATTACK_MS: f32 = 3.0;

/// After a consonant, an attack longer than this swells from part of the level, and at least this.
const SWELL_MS: f32 = 150.0;
const MIN_SWELL_START: f32 = 0.5;

type Offsets = [f32; Target::ALL.len()];

/// What the singers of a note share, as it is at the end of a control step.
#[derive(Debug, Clone, Copy, Default)]
pub struct NoteValues {
    pub pulse: Pulse,
    pub timbre: Timbre,
    /// How much of a breathy onset is left, from 1 to 0.
    pub breath: f32,
    pub level: f32,
    pub pan: f32,
}

/// The state from which a note's [`NoteValues`] are made.
#[derive(Debug, Clone, Default)]
pub struct NoteModulation {
    values: NoteValues,
    /// The sample that `values` are for.
    time: u64,
    /// For a note that began with a consonant: the sample at which its vowel did.
    first_vowel: Option<u64>,
    pitch: NotePitch,
    /// What the timbre was made from: the versions of the parameters and the table, the offsets, and
    /// the register.
    timbre_inputs: (u64, u64, Offsets, f32),
    /// The pitch that the timbre is for, in semitones.
    register: Smoother,
    /// The singer's, in dB an octave.
    level_slope: f32,
    phrasing: Phrasing,
    /// How far the vibrato has grown, from 0 to 1.
    vibrato: f32,
    dip: Smoother,
    offsets: [Smoother; Target::ALL.len()],
    gain: Smoother,
    pan: Smoother,
    lfo: Lfo,
    routed: CachedModulation,
    life: NoteLife,
}

impl NoteModulation {
    pub fn new(note: &Note, random: Random) -> Self {
        let has_consonant = note.words.as_ref().is_some_and(|words| words.has_consonant_first());
        let first_vowel = has_consonant.then_some(note.envelope_start);
        let life = NoteLife::new(Random::new(!random.clone().bits()));
        Self { lfo: Lfo::new(random), life, time: note.start, first_vowel, ..Self::default() }
    }

    /// Goes over to other randomness, with no jump.
    pub fn change_take(&mut self, mut random: Random) {
        self.life.change_take(Random::new(!random.bits()));
    }

    pub fn snapshot(&self, pose: Pose) -> NoteSnapshot {
        NoteSnapshot { pitch: self.pitch.pitch as f32, offsets: self.timbre_inputs.2, pose }
    }

    pub fn target_pitch(&self) -> f64 {
        self.pitch.target
    }

    /// Moves on to the end of the control step. The timbre moves only if `updates_timbre`.
    pub fn step(
        &mut self,
        note: &Note,
        context: &Context<'_>,
        table: &mut ShapeTable,
        dip_semitones: f32,
        updates_timbre: bool,
    ) -> &NoteValues {
        let Context { params, channels, tuning, clock, .. } = *context;
        let (from, to) = (self.time, clock.step_end());
        let is_first = from == note.start;
        self.time = to;
        let seconds = (to - from) as f32 / clock.sample_rate;
        let since = |start: u64, time: u64| time.saturating_sub(start) as f32 / clock.samples(1.0);
        let (age_ms, envelope_ms) = (since(note.start, to), since(note.envelope_start, to));
        let ending = note.ending_before(to);
        let held_ms = ending.map(|(_, at)| since(note.envelope_start, at));
        // Before a first consonant is over the pitch waits, and before a later one it keeps its key.
        let waits = to < note.pitch_start;
        if !waits || note.glides == 0 || is_first {
            self.pitch.follow_key(note, tuning, if waits { 0.0 } else { seconds });
        }
        let pitch_s = if waits && note.glides == 0 { 0.0 } else { seconds };

        let controls = note.controls(channels, params);
        let envelope = routing::is_routed(routing::ENVELOPE, params)
            .then(|| routing_envelope(params, envelope_ms, held_ms));
        let sources = self.sources(note, &controls, envelope, params, seconds);
        let mut routed = self.routed.get(&sources, params);
        routed.offsets[Target::VibratoDepth as usize] +=
            EXPRESSION_VIBRATO * note.expressions.vibrato;
        let breath = add_onset(params, age_ms, &mut routed.offsets);

        let decay = if is_first { 0.0 } else { SMOOTHING_S / (SMOOTHING_S + seconds) };
        let released = ending.filter(|&(kind, _)| kind == Ending::Release);
        let released_s = released.map(|(_, at)| 0.001 * since(at, to));
        let lively = self.life.offsets(params, 0.001 * age_ms, released_s);
        let offsets = std::array::from_fn(|i| {
            self.offsets[i].follow(routed.offsets[i] + note.expressions.offsets[i], decay)
                + lively[i]
        });
        let own = NoteParams { params, offsets: &offsets };
        let lag = |lag_s: f32| if is_first { 0.0 } else { lag_s / (lag_s + seconds) };
        let written = self.pitch.written(note, params, 1.0) as f32;
        let register = self.register.follow(written, lag(REGISTER_SMOOTHING_S));
        let register = REGISTER_STEP * (register / REGISTER_STEP + 0.5) as i32 as f32;
        let inputs = (params.version(), table.version, offsets, register);
        if is_first || (updates_timbre && inputs != self.timbre_inputs) {
            let (tables, f0_hz) = (Tables::built_in(), pitch::to_hz(register.into()) as f32);
            self.values.timbre = Timbre::new(own, tables, f0_hz, |rd| table.shape(rd, 0.0));
            self.level_slope = tables.voice(self.values.timbre.size, 1.0).settings().level_slope[0];
            self.timbre_inputs = inputs;
        }
        let Timbre { voicing, gain: effort_gain, .. } = &self.values.timbre;
        let key_s = |time: u64| 0.001 * since(note.pitch_start, time);
        let time = KeyTime {
            age_s: key_s(to),
            length_s: note.known_end.map(|end| key_s(end.at)),
            held_s: ending.map(|(_, at)| key_s(at)),
        };

        let before = self.pitch.pitch;
        self.pitch.advance(note, params, controls.semitones, voicing.pitch_factor, time, pitch_s);
        let before = if is_first { self.pitch.pitch } else { before };
        let fits = params.patch().is_on(Param::FitToNote);
        let waited_ms = if fits && note.glides > 0 { 1000.0 * time.age_s } else { age_ms };
        let grown = smoothstep(waited_ms / params.smooth(Param::VibratoDelay).max(0.01) - 1.0);
        let grown = if fits && note.glides > 0 { grown.max(SHORT_NOTE_VIBRATO) } else { grown };
        self.vibrato =
            if fits { grown.max(self.vibrato - seconds / VIBRATO_FADE_S) } else { grown };
        self.values.pulse = Pulse {
            pitch: PitchRamp::new(before, self.pitch.pitch, from, to),
            vibrato: vibrato(own, self.vibrato),
            detune_semitones: -self.dip.follow(dip_semitones, lag(DIP_SMOOTHING_S)),
            jitter: params.share(Param::Jitter),
            shimmer: params.share(Param::Shimmer),
            perturbation: voicing.perturbation,
            ..Pulse::default()
        };
        enliven(&mut self.values.pulse, params.share(Param::Life));
        if fits {
            self.values.pulse.vibrato.drift_cents *= (age_ms / DRIFT_ONSET_MS).min(1.0);
        }

        let volume = controls.volume.unwrap_or(1.0).powi(2) * note.expressions.gain.unwrap_or(1.0);
        let swell = self.first_vowel.map_or(1.0, |vowel| swell(params, since(vowel, to)));
        let gain = routed.gain * volume * swell * decay_and_sustain(params, envelope_ms);
        self.values.level = self.gain.follow(gain, decay) * effort_gain;
        if params.smooth(Param::Phrasing) > 0.0 {
            let place = PlaceInPhrase {
                height_db: self.level_slope * (self.pitch.key - note.phrase.centre) as f32 / 12.0,
                age_s: time.age_s,
                length_s: time.length_s,
                is_last: note.known_end.is_some_and(|end| end.ends_phrase),
            };
            self.values.level *=
                self.phrasing.advance(place, params.share(Param::Phrasing), seconds);
        }
        self.values.pan = self.pan.follow(controls.pan.clamp(-1.0, 1.0), decay);
        self.values.breath = breath;
        &self.values
    }

    /// The values of the routing's sources, `seconds` later.
    fn sources(
        &mut self,
        note: &Note,
        controls: &Controls,
        envelope: Option<f32>,
        params: &SmoothedParams,
        seconds: f32,
    ) -> Sources {
        let lfo_shape = LfoShape::from_index(params[Param::LfoShape]);
        let lfo = self.lfo.advance(lfo_shape, params[Param::LfoRate] * seconds);
        let values = [
            Some(note.press.velocity),
            Some(routing::key_source(self.pitch.key)),
            Some(controls.wheel),
            controls.breath,
            controls.expression,
            Some(controls.pressure),
            controls.slide.map(|slide| slide.clamp(0.0, 1.0)),
            routing::is_routed(routing::LFO, params).then_some(lfo),
            envelope,
        ];
        Sources { values, singer: routing::key_source(note.phrase.singer_key) }
    }
}

/// The attack time, which a hard onset shortens.
pub fn attack_ms(params: &SmoothedParams) -> f32 {
    let is_hard = Onset::from_index(params[Param::Onset]) == Onset::Hard;
    params[Param::Attack].min(if is_hard { HARD_ATTACK_MS } else { f32::MAX })
}

/// The attack of a note that begins with a consonant. From silence, a slow one would swallow that.
fn swell(params: &SmoothedParams, age_ms: f32) -> f32 {
    let attack_ms = attack_ms(params);
    let start = (SWELL_MS / attack_ms).clamp(MIN_SWELL_START, 1.0);
    lerp(start, 1.0, smoothstep(age_ms / attack_ms))
}

/// The middle of the amplitude envelope. Each singer's gate makes the attack and the release.
fn decay_and_sustain(params: &SmoothedParams, age_ms: f32) -> f32 {
    let (attack_ms, sustain) = (attack_ms(params), params[Param::Sustain] / 100.0);
    attack_decay(age_ms.max(attack_ms), attack_ms, params[Param::Decay], sustain)
}

/// Adds what the onset does to the targets, and returns how much of a breathy one is left.
fn add_onset(params: &SmoothedParams, age_ms: f32, offsets: &mut Offsets) -> f32 {
    let onset = Onset::from_index(params[Param::Onset]);
    let left = |kind, length_ms| if onset == kind { decay(age_ms, length_ms) } else { 0.0 };
    let breath = left(Onset::Breathy, BREATHY_ONSET_MS);
    offsets[Target::Rd as usize] += BREATHY_ONSET_RD * breath;
    offsets[Target::Effort as usize] += HARD_ONSET_EFFORT * left(Onset::Hard, HARD_ONSET_MS);
    breath
}

/// `held_ms` is the age at which the note began to end.
fn routing_envelope(params: &SmoothedParams, age_ms: f32, held_ms: Option<f32>) -> f32 {
    let (decay_ms, held_ms) = (params[Param::EnvelopeDecay], held_ms.unwrap_or(age_ms));
    let sustain = params[Param::EnvelopeSustain] / 100.0;
    attack_decay(held_ms, params[Param::EnvelopeAttack], decay_ms, sustain)
        * decay(age_ms - held_ms, decay_ms)
}

/// The patch's depth is heard as far as it has `grown`. Depth that a player adds is heard at once.
fn vibrato(note: NoteParams<'_>, grown: f32) -> VibratoSettings {
    let params = note.params;
    let withheld = (1.0 - grown) * params.smooth(Param::VibratoDepth);
    VibratoSettings {
        rate_hz: params.smooth(Param::VibratoRate),
        depth_cents: (note.value(Target::VibratoDepth) - withheld).max(0.0),
        irregularity: params.share(Param::VibratoIrregularity),
        drift_cents: params.smooth(Param::Drift),
    }
}
