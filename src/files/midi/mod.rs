//! Standard MIDI Files, also as karaoke (`.kar`) and RIFF (`.rmi`) files.
//!
//! The usual crate, midly, does not do this job. It cancels running status at a meta or system
//! exclusive event, as the standard says, and so loses notes from the many files that rely on it
//! going on. Nor can it say where a file is damaged.

mod chunks;
mod clock;
#[cfg(test)]
mod tests;
mod track;
pub mod words;

use std::path::Path;

use super::{FileError, WithWarnings, input};
use crate::engine::{Event, cc};

/// The largest file that is read.
pub(super) const MAX_MIB: u64 = 64;
/// The most of its lyric and text events that are kept.
const MAX_TEXT_MIB: u64 = 1;
/// The most channel messages and tempo changes in a song.
const MAX_EVENTS: usize = 4_000_000;
/// General MIDI's channel 10.
const DRUM_CHANNEL: u8 = 9;

/// A channel message, padded with zero. It takes a fraction of the room of its [`Event`].
type Message = [u8; 3];
/// The number of a track, counted from 1.
type Track = u16;

/// The channel messages of all tracks, in the order and at the times that they are played.
#[derive(Debug, Default)]
pub struct Song {
    messages: Vec<(f64, Message, Track)>,
    /// The lyric and text events in order, or `None` if they are past their limit.
    texts: Option<Vec<(f64, Text)>>,
    seconds: f64,
}

/// A lyric or text event.
#[derive(Debug)]
struct Text {
    track: Track,
    is_lyric: bool,
    /// In an encoding that the file does not name.
    bytes: Box<[u8]>,
}

impl Song {
    /// The longest performance. At 48 kHz it just fits in a WAV file.
    pub const MAX_SECONDS: f64 = 3.0 * 3600.0;

    /// Reads a MIDI file. One that is cut short is used as far as it goes, with a warning.
    pub fn read(path: &Path) -> Result<WithWarnings<Self>, FileError> {
        Self::parse(path, &input::read(path, MAX_MIB)?)
    }

    /// The same for bytes that have been read from `path`.
    pub(super) fn parse(path: &Path, bytes: &[u8]) -> Result<WithWarnings<Self>, FileError> {
        chunks::parse(&path.display().to_string(), bytes)
    }

    /// When the last track ends, which may be past [`Self::MAX_SECONDS`].
    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    /// Each event with its time in seconds, in order.
    pub fn events(&self) -> impl Iterator<Item = (f64, Event)> {
        let messages = self.messages.iter();
        messages.filter_map(|(seconds, message, _)| Some((*seconds, Event::from_midi(message)?)))
    }

    pub fn has_notes(&self) -> bool {
        self.messages.iter().any(|&(_, message, _)| is_note_on(message))
    }

    /// Cuts the song short, or lengthens it with a rest.
    pub fn end_at(&mut self, seconds: f64) {
        self.messages.retain(|&(time, ..)| time < seconds);
        self.seconds = seconds;
    }

    /// Removes channel 10, unless the song makes it part of an MPE zone.
    pub fn remove_drums(&mut self) {
        let in_lower_zone = self.max_mpe_members(0) >= DRUM_CHANNEL;
        let in_upper_zone = self.max_mpe_members(15) >= 15 - DRUM_CHANNEL;
        if !in_lower_zone && !in_upper_zone {
            self.messages.retain(|(_, [status, ..], _)| status & 0x0f != DRUM_CHANNEL);
        }
    }

    /// The most member channels that RPN 6 ever gives to the zone of `master`.
    fn max_mpe_members(&self, master: u8) -> u8 {
        const NO_RPN: [u8; 2] = [127, 127];
        let (mut rpn, mut members) = (NO_RPN, 0);
        let controllers =
            self.messages.iter().filter(|(_, [status, ..], _)| *status == 0xb0 | master);
        for &(_, [_, number, value], _) in controllers {
            match number {
                cc::RPN => rpn[0] = value,
                cc::RPN_FINE => rpn[1] = value,
                cc::NRPN_FINE | cc::NRPN | cc::RESET_CONTROLLERS => rpn = NO_RPN,
                cc::DATA if rpn == [0, 6] => members = members.max(value),
                _ => {}
            }
        }
        members
    }
}

/// Whether the bytes begin as those of a MIDI file do.
pub(super) fn is_midi(bytes: &[u8]) -> bool {
    chunks::find_header(bytes).is_ok()
}

fn is_note_on([status, _, velocity]: Message) -> bool {
    status >> 4 == 0x9 && velocity > 0
}
