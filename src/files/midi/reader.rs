//! The bytes of a track as events.

use super::Message;
use super::system::SystemMessage;

#[derive(Clone, Copy)]
pub enum Action {
    Send(Message),
    /// Microseconds to a beat, in the file's three bytes.
    Tempo([u8; 3]),
}

/// An event of a track.
pub enum TrackEvent<'a> {
    Action(Action),
    Text {
        is_lyric: bool,
        bytes: &'a [u8],
    },
    System(SystemMessage),
    Port(u8),
    Name(&'a [u8]),
    /// The quarter notes in a bar.
    Metre(f64),
    EndOfTrack,
    Other,
}

pub enum ReadError {
    OutOfBytes,
    Damaged(&'static str),
}

pub struct Reader<'a> {
    bytes: &'a [u8],
    pub at: usize,
    running_status: Option<u8>,
    /// What was wrong with the last event, if it could still be used.
    pub repaired: Option<&'static str>,
}

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8], at: usize) -> Self {
        Self { bytes, at, running_status: None, repaired: None }
    }

    /// The next event, and the ticks since the one before.
    pub fn event(&mut self) -> Result<(u32, TrackEvent<'a>), ReadError> {
        let delta = self.quantity()?;
        let item = match self.byte()? {
            0x00..=0x7f => {
                self.at -= 1;
                let no_status = ReadError::Damaged("an event has no status byte");
                self.message(self.running_status.ok_or(no_status)?)?
            }
            status @ 0x80..=0xef => self.message(status)?,
            0xff => self.meta()?,
            status => {
                let length = match status {
                    0xf0 | 0xf7 => self.quantity()?,
                    // The rest have no place in a file, but recorders let them in.
                    0xf2 => 2,
                    0xf1 | 0xf3 => 1,
                    _ => 0,
                };
                let bytes = self.take(length)?;
                let message = (status == 0xf0).then(|| SystemMessage::parse(bytes)).flatten();
                message.map_or(TrackEvent::Other, TrackEvent::System)
            }
        };
        Ok((delta, item))
    }

    fn message(&mut self, status: u8) -> Result<TrackEvent<'a>, ReadError> {
        self.running_status = Some(status);
        let first = self.data()?;
        let second = if matches!(status >> 4, 0xc | 0xd) { 0 } else { self.data()? };
        Ok(TrackEvent::Action(Action::Send([status, first, second])))
    }

    fn data(&mut self) -> Result<u8, ReadError> {
        let byte = self.byte()?;
        if byte > 127 {
            self.repaired = Some("a value is above 127, and is taken as 127");
        }
        Ok(byte.min(127))
    }

    fn meta(&mut self) -> Result<TrackEvent<'a>, ReadError> {
        const TEXT: u8 = 0x01;
        const NAME: u8 = 0x03;
        const LYRIC: u8 = 0x05;
        const PORT: u8 = 0x21;
        const END_OF_TRACK: u8 = 0x2f;
        const SET_TEMPO: u8 = 0x51;
        const TIME_SIGNATURE: u8 = 0x58;
        let (kind, length) = (self.byte()?, self.quantity()?);
        Ok(match (kind, self.take(length)?) {
            (TEXT | LYRIC, bytes) => TrackEvent::Text { is_lyric: kind == LYRIC, bytes },
            (NAME, bytes) => TrackEvent::Name(bytes),
            (TIME_SIGNATURE, &[beats @ 1..=255, power @ 0..=6, ..]) => {
                TrackEvent::Metre(4.0 * f64::from(beats) / f64::from(1_u8 << power))
            }
            (PORT, &[number]) => TrackEvent::Port(number),
            (END_OF_TRACK, _) => TrackEvent::EndOfTrack,
            (SET_TEMPO, [0, 0, 0, ..] | [] | [_] | [_, _]) => {
                self.repaired = Some("a change of tempo gives no tempo, and is left out");
                TrackEvent::Other
            }
            (SET_TEMPO, &[high, middle, low, ..]) => {
                TrackEvent::Action(Action::Tempo([high, middle, low]))
            }
            _ => TrackEvent::Other,
        })
    }

    /// A variable-length quantity: seven bits a byte, with the top bit set on all but the last.
    fn quantity(&mut self) -> Result<u32, ReadError> {
        let mut value = 0;
        for _ in 0..4 {
            let byte = self.byte()?;
            value = value << 7 | u32::from(byte & 0x7f);
            if byte < 0x80 {
                return Ok(value);
            }
        }
        Err(ReadError::Damaged("a time or length runs to more than four bytes"))
    }

    fn byte(&mut self) -> Result<u8, ReadError> {
        Ok(self.take(1)?[0])
    }

    fn take(&mut self, length: u32) -> Result<&'a [u8], ReadError> {
        let taken = self.bytes[self.at..].get(..length as usize).ok_or(ReadError::OutOfBytes)?;
        self.at += taken.len();
        Ok(taken)
    }
}
