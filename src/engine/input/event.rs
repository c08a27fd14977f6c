//! What a player does to the instrument.

use crate::engine::Param;

/// The notes that an event addresses. A field that is `None` matches every note.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Notes {
    /// MIDI channel, 0 to 15.
    pub channel: Option<u8>,
    /// MIDI key, 0 to 127.
    pub key: Option<u8>,
    /// The ID that the host gave the note when it began.
    pub id: Option<i32>,
}

impl Notes {
    /// Every note.
    pub const ALL: Self = Self { channel: None, key: None, id: None };

    /// The notes of one key on one channel.
    pub const fn key(channel: u8, key: u8) -> Self {
        Self { channel: Some(channel), key: Some(key), id: None }
    }

    /// Hosts may address a note by an ID that they left out of its note-on, so a note without an
    /// ID is matched on its key.
    pub(super) fn include(self, note: NoteName) -> bool {
        let by_id = match (self.id, note.id) {
            (Some(wanted), Some(id)) => wanted == id,
            (Some(_), None) => self.key.is_some(),
            (None, _) => true,
        };
        by_id
            && self.channel.is_none_or(|channel| channel == note.channel)
            && self.key.is_none_or(|key| key == note.key)
    }
}

/// What tells one note from another.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct NoteName {
    /// MIDI channel, 0 to 15.
    pub channel: u8,
    /// MIDI key, 0 to 127.
    pub key: u8,
    /// The host's ID for the note, if it gives one.
    pub id: Option<i32>,
}

/// A value that belongs to a single note.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Expression {
    /// Linear gain, 0 to 4.
    Volume(f32),
    /// From −1 (left) to 1 (right).
    Pan(f32),
    /// Semitones added to the pitch, from −120 to 120.
    Tuning(f32),
    /// Added vibrato, 0 to 1.
    Vibrato(f32),
    /// The routing's expression source, 0 to 1.
    Expression(f32),
    /// The routing's slide source, 0 to 1.
    Slide(f32),
    /// The routing's pressure source, 0 to 1.
    Pressure(f32),
    /// An offset to a parameter, as a share of its range. See [`Param::is_per_note`].
    Offset(Param, f32),
}

/// One thing that a player does.
///
/// Values out of range are clamped. An event is ignored if it holds a NaN or an infinity, or a
/// channel, key or controller number that MIDI does not have.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// A key goes down.
    NoteOn {
        /// The new note.
        note: NoteName,
        /// From 0 to 1.
        velocity: f32,
    },
    /// Keys come up. Pedals may hold their notes, unless the event names neither a key nor an ID.
    ///
    /// A key without IDs that was struck twice comes up with the second of these, or a few seconds
    /// after the first.
    NoteOff(Notes),
    /// Notes end at once, whatever the pedals and the release time.
    Choke(Notes),
    /// Notes change their expression.
    Expression(Notes, Expression),
    /// A MIDI controller moves.
    Controller {
        /// MIDI channel, 0 to 15.
        channel: u8,
        /// Controller number, 0 to 127.
        number: u8,
        /// From 0 to 1, where 1 is MIDI's 127.
        value: f32,
    },
    /// The bend wheel moves.
    Bend {
        /// MIDI channel, 0 to 15.
        channel: u8,
        /// From −1 to 1, with 0 at the centre.
        value: f32,
    },
    /// The pressure on a whole channel changes.
    Pressure {
        /// MIDI channel, 0 to 15.
        channel: u8,
        /// From 0 to 1.
        value: f32,
    },
    /// All channels forget their controllers, registered parameters and zones, as after General
    /// MIDI's System On. Notes whose keys are down go on.
    ResetChannels,
}

impl Event {
    /// The event of a MIDI 1.0 channel message that begins with its status byte, or `None` if it is
    /// cut short or the instrument has no use for it.
    ///
    /// ```
    /// use glottis::{Event, Notes};
    ///
    /// assert_eq!(Event::from_midi(&[0x92, 60, 0]), Some(Event::NoteOff(Notes::key(2, 60))));
    /// ```
    pub fn from_midi(message: &[u8]) -> Option<Self> {
        let (&status, data) = message.split_first()?;
        let channel = status & 0x0f;
        let byte = |index: usize| data.get(index).map(|byte| byte & 0x7f);
        let share = |index: usize| byte(index).map(|byte| f32::from(byte) / 127.0);
        Some(match status >> 4 {
            0x9 if byte(1)? > 0 => Self::NoteOn {
                note: NoteName { channel, key: byte(0)?, id: None },
                velocity: share(1)?,
            },
            0x8 | 0x9 => Self::NoteOff(Notes::key(channel, byte(0)?)),
            0xa => Self::Expression(Notes::key(channel, byte(0)?), Expression::Pressure(share(1)?)),
            0xb => Self::Controller { channel, number: byte(0)?, value: share(1)? },
            0xd => Self::Pressure { channel, value: share(0)? },
            0xe => Self::bend(channel, u16::from(byte(1)?) << 7 | u16::from(byte(0)?)),
            _ => return None,
        })
    }

    /// A bend from its 14-bit value. There is one step fewer above the centre than below it, and
    /// both ends reach the full range.
    pub(crate) fn bend(channel: u8, raw: u16) -> Self {
        let steps = f32::from(raw) - 8192.0;
        Self::Bend { channel, value: steps / if steps > 0.0 { 8191.0 } else { 8192.0 } }
    }

    /// Whether the numbers in the event can be used.
    pub(crate) fn is_valid(self) -> bool {
        use self::Expression::*;
        match self {
            Self::NoteOn { note, velocity } => {
                note.channel < 16 && note.key < 128 && velocity.is_finite()
            }
            Self::NoteOff(_) | Self::Choke(_) | Self::ResetChannels => true,
            Self::Expression(
                _,
                Volume(value)
                | Pan(value)
                | Tuning(value)
                | Vibrato(value)
                | Expression(value)
                | Slide(value)
                | Pressure(value)
                | Offset(_, value),
            ) => value.is_finite(),
            Self::Controller { channel, value, .. }
            | Self::Bend { channel, value }
            | Self::Pressure { channel, value } => channel < 16 && value.is_finite(),
        }
    }
}
