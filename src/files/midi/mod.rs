//! Standard MIDI Files, also as karaoke (`.kar`) and RIFF (`.rmi`) files.
//!
//! The usual crate, midly, does not do this job. It cancels running status at a meta or system
//! exclusive event, as the standard says, and so loses notes from the many files that rely on it
//! going on. Nor can it say where a file is damaged.

mod chunks;
mod clock;
mod drums;
mod events;
mod habits;
mod pairing;
#[cfg(test)]
mod performance_tests;
mod reader;
mod rpn;
#[cfg(feature = "cli")]
mod score;
mod survey;
mod system;
#[cfg(test)]
mod tests;
mod track;
mod tunings;
pub mod words;

use std::path::Path;

use self::system::SystemMessage;
use super::{FileError, WithWarnings};

pub(super) const EXTENSIONS: [&str; 4] = ["mid", "midi", "kar", "rmi"];
/// The largest file that is read.
pub(super) const MAX_MIB: u64 = 64;
/// The most of its lyric and text events that are kept.
const MAX_TEXT_MIB: u64 = 1;
/// The most channel messages and tempo changes in a song.
const MAX_EVENTS: usize = 4_000_000;
/// General MIDI's channel 10.
const DRUM_CHANNEL: u8 = 9;

/// Each port is played by an engine of its own, so higher ones share these.
const MAX_PORTS: u8 = 16;
/// What the last 20 bits of a [`Message`] can count.
const MAX_SYSTEM_MESSAGES: usize = 1 << 20;

/// A channel message, padded with zero. It takes a fraction of the room of an event. One that
/// begins with the four bits of `F` holds the index of a [`SystemMessage`].
type Message = [u8; 3];

/// What a [`Message`] is.
#[derive(Debug, Clone, Copy)]
enum Kind {
    On { channel: u8, key: u8 },
    Off { channel: u8, key: u8 },
    Controller { channel: u8, number: u8, value: u8 },
    Program { channel: u8, program: u8 },
    System(usize),
    Other,
}

impl Kind {
    fn of([status, first, second]: Message) -> Self {
        let channel = status & 0x0f;
        match status >> 4 {
            0x9 if second > 0 => Self::On { channel, key: first },
            0x8 | 0x9 => Self::Off { channel, key: first },
            0xb => Self::Controller { channel, number: first, value: second },
            0xc => Self::Program { channel, program: first },
            0xf => Self::System(u32::from_be_bytes([0, channel, first, second]) as usize),
            _ => Self::Other,
        }
    }
}

/// The number of a track, counted from 1.
type Track = u16;

/// The channel messages of all tracks, in the order and at the times that they are played.
#[derive(Debug, Default)]
pub struct Song {
    messages: Vec<(f64, Message, Track)>,
    system: Vec<SystemMessage>,
    /// The port of each track.
    ports: Vec<u8>,
    /// The lyric and text events in order. There are none if they are past their limit.
    texts: Vec<(f64, Text)>,
    has_too_much_text: bool,
    /// Whether each track has keys of its own, and not each port.
    has_own_keys: bool,
    /// The name of each track, in the encoding of the texts.
    names: Vec<Box<[u8]>>,
    /// When each bar starts.
    bars: Vec<f64>,
    /// In quarter notes a minute.
    opening_tempo: f64,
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

    /// Reads the bytes of a MIDI file. One that is cut short is used as far as it goes, with a warning.
    pub(super) fn parse(path: &Path, bytes: &[u8]) -> Result<WithWarnings<Self>, FileError> {
        chunks::parse(&path.display().to_string(), bytes)
    }

    /// When the last track ends, which may be past [`Self::MAX_SECONDS`].
    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    /// Cuts the song short, or lengthens it with a rest.
    pub fn end_at(&mut self, seconds: f64) {
        self.messages.retain(|&(time, ..)| time < seconds);
        self.seconds = seconds;
    }

    fn port(&self, track: Track) -> u8 {
        self.ports.get(usize::from(track) - 1).copied().unwrap_or(0)
    }

    /// Keeps the messages that `is_kept`, which is given each in turn with its port.
    fn retain(&mut self, mut is_kept: impl FnMut(&Self, Message, u8) -> bool) {
        let mut messages = std::mem::take(&mut self.messages);
        messages.retain(|&(_, message, track)| is_kept(self, message, self.port(track)));
        self.messages = messages;
    }
}

/// Whether the bytes begin as those of a MIDI file do.
pub(super) fn is_midi(bytes: &[u8]) -> bool {
    chunks::find_header(bytes).is_ok()
}

fn is_note_on(message: Message) -> bool {
    matches!(Kind::of(message), Kind::On { .. })
}
