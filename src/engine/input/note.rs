//! A note as it was played: its key, its expression, and whether it has ended.

use super::channels::{Channels, Controls};
use super::event::{Expression, NoteName};
use crate::articulation::{Syllable, Timing};
use crate::engine::params::{SmoothedParams, Target};

/// The velocity at which routing changes nothing: MIDI's 100.
pub const RESTING_VELOCITY: f32 = 100.0 / 127.0;

/// One press of a key.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Press {
    pub name: NoteName,
    pub velocity: f32,
    /// Counts the presses since the last reset, from 1.
    pub serial: u64,
    /// The channel, or the master of the MPE zone, whose melody and place in the text it goes on with.
    pub part: u8,
    /// Stands for its place in a host's song, if that is to choose its take.
    pub song_seed: Option<u64>,
}

impl Press {
    /// The seed of all its randomness, for a value of the `seed` parameter.
    pub fn take(self, seed: f32) -> u64 {
        self.song_seed.unwrap_or(self.serial << 8 | u64::from(self.name.key)) ^ (seed as u64) << 48
    }
}

/// The words of one note. Times are in seconds.
#[derive(Debug, Clone, PartialEq)]
pub struct NoteWords {
    /// Counts the syllables that have been started. The notes of a chord have the same.
    pub serial: u64,
    /// The channel, or the master of the MPE zone, whose place in the text it took.
    pub part: u8,
    /// Its number in the text.
    pub index: usize,
    pub syllable: Syllable,
    /// When its key was due.
    pub beat_s: f64,
    pub onset: Timing,
    /// The syllable before, with its coda, if this note is to finish that first.
    pub previous: Option<(Syllable, Timing)>,
    pub coda: Coda,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Coda {
    /// The note is still held.
    Waiting,
    At(Timing),
    /// A later note sang it, from this time.
    HandedOn(f64),
}

/// A slide into a note, from a pitch in semitones.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Portamento {
    pub from: f64,
    pub seconds: f32,
}

/// What the notes of one phrase share. Both are pitches in semitones.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Phrase {
    /// The key whose routing gives the singer's size.
    pub singer_key: f64,
    /// Above this the singer is louder, and below it softer.
    pub centre: f64,
}

/// A note-off that is scheduled.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct KnownEnd {
    /// In samples.
    pub at: u64,
    /// Whether a rest follows, as far as can be seen.
    pub ends_phrase: bool,
}

/// How a note ends, slowest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ending {
    /// In its release time.
    Release,
    /// While the next note of a monophonic line comes in.
    Crossfade,
    /// As fast as it can without a click.
    Cut,
}

/// The values that a host gives a single note.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Expressions {
    pub controls: Controls,
    pub gain: Option<f32>,
    pub vibrato: f32,
    /// By [`Target`], as shares of the range.
    pub offsets: [f32; Target::ALL.len()],
}

impl Expressions {
    pub fn set(&mut self, expression: Expression) {
        match expression {
            Expression::Volume(gain) => self.gain = Some(gain.clamp(0.0, 4.0)),
            Expression::Pan(pan) => self.controls.pan = pan.clamp(-1.0, 1.0),
            Expression::Tuning(semitones) => {
                self.controls.semitones = semitones.clamp(-120.0, 120.0)
            }
            Expression::Vibrato(amount) => self.vibrato = amount.clamp(0.0, 1.0),
            Expression::Expression(value) => self.controls.expression = Some(value.clamp(0.0, 1.0)),
            Expression::Slide(value) => self.controls.slide = Some(value.clamp(0.0, 1.0)),
            Expression::Pressure(value) => self.controls.pressure = value.clamp(0.0, 1.0),
            Expression::Offset(param, offset) => {
                if let Some(target) = Target::of(param) {
                    self.offsets[target as usize] = offset.clamp(-1.0, 1.0);
                }
            }
        }
    }
}

#[derive(Debug, Clone, Default)]
pub struct Note {
    /// Tells it from every other note that has been in its slot.
    pub id: u64,
    /// How often legato has moved it to another key.
    pub glides: u32,
    /// The key that it sings now, which legato may change.
    pub press: Press,
    pub is_drone: bool,
    /// The sample at which it starts.
    pub start: u64,
    /// The samples at which its pitch sets out for its key, and its envelopes start. With words,
    /// consonants come before them.
    pub pitch_start: u64,
    pub envelope_start: u64,
    pub words: Option<NoteWords>,
    /// The pitch of its key when that went down.
    pub key_pitch: f64,
    pub phrase: Phrase,
    /// Whether it came in while the note before was still held, and so is not scooped into.
    pub is_slurred: bool,
    /// Whether it has no words, and its release waits a moment for the next key of its melody.
    pub awaits_next: bool,
    pub known_end: Option<KnownEnd>,
    pub is_key_down: bool,
    /// Whether the sostenuto pedal holds it.
    pub is_sostenuto: bool,
    pub expressions: Expressions,
    /// Its channel's controls as the key came up. An MPE channel then belongs to the next note.
    pub last_controls: Option<Controls>,
    /// How it ends, and the sample at which it starts to fade: after its coda, if it has words.
    pub ending: Option<(Ending, u64)>,
    /// The slide into its present key.
    pub portamento: Option<Portamento>,
}

impl Note {
    pub fn new(press: Press, key_pitch: f64, portamento: Option<Portamento>, start: u64) -> Self {
        Self {
            press,
            key_pitch,
            phrase: Phrase { singer_key: key_pitch, centre: key_pitch },
            portamento,
            start,
            pitch_start: start,
            envelope_start: start,
            is_key_down: true,
            ..Self::default()
        }
    }

    /// The drone follows the controllers of the first channel. Its key and velocity are those at
    /// which routing changes nothing.
    pub fn drone(serial: u64, start: u64) -> Self {
        let press = Press {
            name: NoteName { channel: 0, key: 60, id: None },
            velocity: RESTING_VELOCITY,
            serial,
            ..Press::default()
        };
        Self { is_drone: true, ..Self::new(press, 60.0, None, start) }
    }

    /// Moves to the key of `next` without a new attack. In legato the envelopes carry on too.
    pub fn glide_to(&mut self, mut next: Self, is_legato: bool) {
        if let (Some(old), Some(new)) = (self.words.take(), &mut next.words)
            && let Coda::At(coda) = old.coda
        {
            new.previous = Some((old.syllable, coda));
        }
        let envelope_start = if is_legato { self.envelope_start } else { next.envelope_start };
        let glides = self.glides.wrapping_add(1);
        *self = Self { id: self.id, glides, start: self.start, envelope_start, ..next };
    }

    /// The controls that apply to it: its own expressions, its channel's and its MPE zone's.
    pub fn controls(&self, channels: &Channels, params: &SmoothedParams) -> Controls {
        let channel = self.press.name.channel;
        let own = channels.controls(channel, params);
        self.expressions.controls.with_master(match channels.master_of(channel, params) {
            Some(master) => {
                self.last_controls.unwrap_or(own).with_master(channels.controls(master, params))
            }
            None => own,
        })
    }

    pub fn lift_key(&mut self, controls: Controls) {
        self.is_key_down = false;
        self.last_controls.get_or_insert(controls);
    }

    /// Its ending, if that starts before this sample.
    pub fn ending_before(&self, sample: u64) -> Option<(Ending, u64)> {
        self.ending.filter(|&(_, at)| at < sample)
    }

    pub fn is_cut(&self) -> bool {
        matches!(self.ending, Some((Ending::Cut, _)))
    }

    /// Ends the note, unless it is already ending as fast.
    pub fn end(&mut self, ending: Ending, at: u64) {
        if self.ending.is_none_or(|(before, _)| before < ending) {
            self.ending = Some((ending, at));
        }
    }
}
