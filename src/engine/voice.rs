//! What the singers of one note have in common, worked out once in each control step.

use super::channels::Channels;
use super::clock::Clock;
use super::melody::Melody;
use super::modulators::{Lfo, attack_decay, sink};
use super::monitor::Lead;
use super::note::Note;
use super::panel::Panel;
use super::params::{LfoShape, Onset, Param, Target};
use super::routing::{self, Sources};
use super::shape_supply::Shapes;
use super::timbre::{NotePanel, Timbre};
use crate::dsp::random::Random;
use crate::dsp::smoother::Smoother;
use crate::dsp::smoothstep;
use crate::pitch::{Tuning, VibratoSettings};

/// Smoothing of what controllers and the routing do.
const SMOOTHING_S: f32 = 0.008;
/// The share of the vibrato depth's range that a host's vibrato expression covers.
const EXPRESSION_VIBRATO: f32 = 0.5;

/// A breathy onset lets air through a lax glottis, and brings the tone in over this time.
const BREATHY_ONSET_MS: f32 = 220.0;
const BREATHY_ONSET_RD: f32 = 0.4;
/// A hard onset starts at once, pressed, and relaxes over this time.
const HARD_ONSET_MS: f32 = 120.0;
const HARD_ONSET_EFFORT: f32 = 0.45;
const HARD_ATTACK_MS: f32 = 3.0;

/// Everything outside a note that bears on it.
pub struct Surroundings<'a> {
    pub panel: &'a Panel,
    pub channels: &'a Channels,
    pub tuning: &'a Tuning,
    pub clock: &'a Clock,
}

#[derive(Debug, Clone, Default)]
pub struct Voice {
    pub melody: Melody,
    /// The pitch goes in a line from here, as the last step ended, to the melody's as this one does.
    last_pitch: f64,
    step_end: u64,
    per_step: f64,
    pub timbre: Timbre,
    /// What the timbre was made from: the counts of changes to panel and pulses, and the offsets.
    timbre_from: (u64, u64, [f32; Target::ALL.len()]),
    /// Set when anything changes that the tract or its level depend on, and cleared by who follows it.
    pub has_changed: bool,
    /// How much of a breathy onset is left, from 1 to 0.
    pub breath: f32,
    pub vibrato: VibratoSettings,
    /// Standard deviations, as shares of the period and of Ee.
    pub jitter: f32,
    pub shimmer: f32,
    pub gain: f32,
    pub pan: f32,
    offsets: [Smoother; Target::ALL.len()],
    smooth_gain: Smoother,
    smooth_pan: Smoother,
    lfo: Lfo,
}

impl Voice {
    pub fn new(note: &Note, random: Random) -> Self {
        Self { lfo: Lfo::new(random), step_end: note.start, ..Self::default() }
    }

    /// The pitch at a time, in samples.
    pub fn pitch_at(&self, time: f64) -> f64 {
        let left = ((self.step_end as f64 - time) * self.per_step).clamp(0.0, 1.0);
        self.melody.pitch + left * (self.last_pitch - self.melody.pitch)
    }

    pub fn lead(&self) -> Lead {
        Lead { pitch: self.melody.pitch as f32, offsets: self.timbre_from.2 }
    }

    pub fn attack_ms(panel: &Panel) -> f32 {
        let is_hard = Onset::from_index(panel[Param::Onset]) == Onset::Hard;
        panel[Param::Attack].min(if is_hard { HARD_ATTACK_MS } else { f32::MAX })
    }

    /// Moves on to the end of the clock's control step. The timbre moves only if it is given `shapes`.
    pub fn step(
        &mut self,
        note: &mut Note,
        around: &Surroundings<'_>,
        shapes: Option<&mut Shapes<'_>>,
    ) {
        let Surroundings { panel, channels, tuning, clock } = *around;
        let samples =
            (clock.step_end() - std::mem::replace(&mut self.step_end, clock.step_end())) as f32;
        let seconds = samples / clock.sample_rate;
        let age_ms = |time: u64| (time - note.start) as f32 / clock.samples(1.0);
        let (age_ms, held_ms) =
            (age_ms(self.step_end), note.ending.map(|(_, at)| age_ms(at.max(note.start))));
        self.melody.follow_key(note, tuning, seconds);

        let channel = note.press.name.channel;
        let own = channels.controls(channel, panel);
        let controls = note.expressions.controls.under(match channels.master_of(channel, panel) {
            Some(master) => {
                note.last_controls.unwrap_or(own).under(channels.controls(master, panel))
            }
            None => own,
        });
        let sources: Sources = [
            Some(note.press.velocity),
            Some(routing::key_source(self.melody.key)),
            Some(controls.wheel),
            controls.breath,
            controls.expression,
            Some(controls.pressure),
            controls.slide.map(|slide| slide.clamp(0.0, 1.0)),
            Some(self.lfo.advance(
                LfoShape::from_index(panel[Param::LfoShape]),
                panel[Param::LfoRate] * seconds,
            )),
            Some(routing_envelope(panel, age_ms, held_ms)),
        ];
        let mut drive = routing::drive(&sources, panel);
        drive.offsets[Target::VibratoDepth as usize] +=
            EXPRESSION_VIBRATO * note.expressions.vibrato;
        let breath = shape_onset(panel, age_ms, &mut drive.offsets);

        let decay = if note.is_new { 0.0 } else { SMOOTHING_S / (SMOOTHING_S + seconds) };
        let offsets = std::array::from_fn(|i| {
            self.offsets[i].follow(drive.offsets[i] + note.expressions.offsets[i], decay)
        });
        let own_panel = NotePanel { panel, offsets: &offsets };
        if let Some(shapes) = shapes {
            let from = (panel.changes(), shapes.changes, offsets);
            if note.is_new || from != self.timbre_from {
                self.timbre = Timbre::new(own_panel, |rd| shapes.table.shape(rd, 0.0));
                (self.timbre_from, self.has_changed) = (from, true);
            }
        }

        self.last_pitch = self.melody.pitch;
        self.melody.advance(
            note,
            panel,
            controls.semitones,
            self.timbre.voicing.pitch_factor,
            seconds,
        );
        self.per_step = if note.is_new { 0.0 } else { f64::from(samples).recip() };
        self.has_changed |= self.melody.pitch != self.last_pitch || self.breath != breath;
        self.breath = breath;
        self.vibrato = vibrato(own_panel, age_ms);
        (self.jitter, self.shimmer) = (panel.share(Param::Jitter), panel.share(Param::Shimmer));

        // The gate makes the attack and the release, to the sample. Decay and sustain are made here.
        let attack_ms = Self::attack_ms(panel);
        let envelope = attack_decay(
            age_ms.max(attack_ms),
            attack_ms,
            panel[Param::Decay],
            panel[Param::Sustain] / 100.0,
        );
        let volume = controls.volume.unwrap_or(1.0).powi(2) * note.expressions.gain.unwrap_or(1.0);
        self.gain =
            self.smooth_gain.follow(drive.gain * volume * envelope, decay) * self.timbre.gain;
        self.pan = self.smooth_pan.follow(controls.pan.clamp(-1.0, 1.0), decay);
    }
}

/// Adds what the onset does to the targets, and gives what is left of a breathy one.
fn shape_onset(panel: &Panel, age_ms: f32, offsets: &mut [f32]) -> f32 {
    let onset = Onset::from_index(panel[Param::Onset]);
    let left = |kind, length_ms| if onset == kind { sink(age_ms, length_ms) } else { 0.0 };
    let breath = left(Onset::Breathy, BREATHY_ONSET_MS);
    offsets[Target::Rd as usize] += BREATHY_ONSET_RD * breath;
    offsets[Target::Effort as usize] += HARD_ONSET_EFFORT * left(Onset::Hard, HARD_ONSET_MS);
    breath
}

/// `held_ms` is the age at which the note began to end.
fn routing_envelope(panel: &Panel, age_ms: f32, held_ms: Option<f32>) -> f32 {
    let (decay_ms, held_ms) = (panel[Param::EnvelopeDecay], held_ms.unwrap_or(age_ms));
    let sustain = panel[Param::EnvelopeSustain] / 100.0;
    attack_decay(held_ms, panel[Param::EnvelopeAttack], decay_ms, sustain)
        * sink(age_ms - held_ms, decay_ms)
}

/// The panel's depth waits for the delay. What a player adds to it comes at once.
fn vibrato(note: NotePanel<'_>, age_ms: f32) -> VibratoSettings {
    let panel = note.panel;
    let grown = smoothstep(age_ms / panel.smooth(Param::VibratoDelay).max(0.01) - 1.0);
    VibratoSettings {
        rate_hz: panel.smooth(Param::VibratoRate),
        depth_cents: (note.value(Target::VibratoDepth)
            - (1.0 - grown) * panel.smooth(Param::VibratoDepth))
        .max(0.0),
        irregularity: panel.share(Param::VibratoIrregularity),
        drift_cents: panel.smooth(Param::Drift),
    }
}
