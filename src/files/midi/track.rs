//! The events inside tracks, and their merging into one song.

use super::clock::{Clock, DEFAULT_TEMPO, Division};
use super::system::SystemMessage;
use super::{
    MAX_EVENTS, MAX_PORTS, MAX_SYSTEM_MESSAGES, MAX_TEXT_MIB, Message, Song, Text, Track,
    is_note_on,
};
use crate::files::input::MIB;
use crate::files::{FileError, Location, WithWarnings};

/// How a track ended.
pub enum TrackEnd {
    /// With an end-of-track event, just before this byte.
    Marked(usize),
    /// Between two events.
    Unmarked,
    InsideEvent,
}

/// The tracks read so far.
pub struct Tracks<'a> {
    file: &'a str,
    in_sequence: bool,
    count: usize,
    entries: Vec<TimedAction>,
    system: Vec<SystemMessage>,
    /// The first port that each track names.
    ports: Vec<Option<u8>>,
    /// Each with its tick.
    texts: Vec<(u64, Text)>,
    /// The room that they take in the file, with those that were not kept.
    text_bytes: u64,
    end_tick: u64,
    /// The first thing that had to be repaired. A file that has one often has thousands.
    repaired: Option<FileError>,
}

struct TimedAction {
    tick: u64,
    phase: Phase,
    action: Action,
    track: Track,
}

/// How far a track has come within one tick. The tracks go through each phase together, so that
/// one's reset cannot undo another's set-up, nor its note-off end another's new note.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Phase {
    UpToReset,
    BeforeNotes,
    FromNoteOn,
}

#[derive(Clone, Copy)]
enum Action {
    Send(Message),
    /// Microseconds to a beat, in the file's three bytes.
    Tempo([u8; 3]),
}

/// An event of a track.
enum TrackEvent<'a> {
    Action(Action),
    Text { is_lyric: bool, bytes: &'a [u8] },
    System(SystemMessage),
    Port(u8),
    EndOfTrack,
    Other,
}

enum ReadError {
    OutOfBytes,
    Damaged(&'static str),
}

impl<'a> Tracks<'a> {
    pub fn new(file: &'a str, in_sequence: bool) -> Self {
        Self {
            file,
            in_sequence,
            count: 0,
            entries: Vec::new(),
            system: Vec::new(),
            ports: Vec::new(),
            texts: Vec::new(),
            text_bytes: 0,
            end_tick: 0,
            repaired: None,
        }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// Adds the track that runs from `start` to the end of `bytes`.
    pub fn read(&mut self, bytes: &[u8], start: usize) -> Result<TrackEnd, FileError> {
        self.count += 1;
        let (file, number) = (self.file, self.count);
        let error =
            |byte, cause: &str| FileError::new(file, Location::Track { number, byte }, cause);
        let mut reader = Reader { bytes, at: start, running_status: None, repaired: None };
        let mut tick = if self.in_sequence { self.end_tick } else { 0 };
        let (mut phase, mut port) = (Phase::BeforeNotes, None);
        let track = Track::try_from(number).unwrap_or(Track::MAX);
        // Each track of a sequence has a tempo map of its own.
        let [_, tempo @ ..] = DEFAULT_TEMPO.to_be_bytes();
        let mut opening = self.in_sequence.then_some((0, TrackEvent::Action(Action::Tempo(tempo))));

        let ending = loop {
            let at = reader.at;
            let (delta, item) = match opening.take().map_or_else(|| reader.event(), Ok) {
                Ok(event) => event,
                Err(ReadError::OutOfBytes) if at == bytes.len() => break TrackEnd::Unmarked,
                Err(ReadError::OutOfBytes) => break TrackEnd::InsideEvent,
                Err(ReadError::Damaged(cause)) => return Err(error(at, cause)),
            };
            if let Some(cause) = reader.repaired.take() {
                self.repaired.get_or_insert_with(|| error(at, cause));
            }
            tick += u64::from(delta);
            if delta > 0 {
                phase = Phase::BeforeNotes;
            }
            match item {
                TrackEvent::Action(_) | TrackEvent::System(_)
                    if self.entries.len() == MAX_EVENTS =>
                {
                    let cause = format!("the song has more than the limit of {MAX_EVENTS} events");
                    return Err(error(at, &cause));
                }
                TrackEvent::Action(action) => {
                    if matches!(action, Action::Send(message) if is_note_on(message)) {
                        phase = Phase::FromNoteOn;
                    }
                    self.entries.push(TimedAction { tick, phase, action, track });
                }
                TrackEvent::System(message) => self.push_system(message, tick, phase, track),
                TrackEvent::Port(number) => port = port.or(Some(number % MAX_PORTS)),
                TrackEvent::Text { is_lyric, bytes } => {
                    self.text_bytes += (reader.at - at) as u64;
                    if self.has_all_texts() {
                        self.texts.push((tick, Text { track, is_lyric, bytes: bytes.into() }));
                    }
                }
                TrackEvent::EndOfTrack => break TrackEnd::Marked(reader.at),
                TrackEvent::Other => {}
            }
        };
        self.end_tick = self.end_tick.max(tick);
        self.ports.push(port);
        Ok(ending)
    }

    fn push_system(&mut self, message: SystemMessage, tick: u64, phase: Phase, track: Track) {
        if self.system.len() == MAX_SYSTEM_MESSAGES {
            return;
        }
        let [_, high, middle, low] = (self.system.len() as u32).to_be_bytes();
        let action = Action::Send([0xf0 | high, middle, low]);
        self.entries.push(TimedAction { tick, phase, action, track });
        if matches!(message, SystemMessage::Reset(_)) && phase == Phase::BeforeNotes {
            let is_before =
                |it: &&mut TimedAction| (it.tick, it.track, it.phase) == (tick, track, phase);
            let before = self.entries.iter_mut().rev().take_while(is_before);
            before.for_each(|entry| entry.phase = Phase::UpToReset);
        }
        self.system.push(message);
    }

    pub fn into_song(mut self, division: Division) -> WithWarnings<Song> {
        if !self.in_sequence {
            self.entries.sort_by_key(|entry| (entry.tick, entry.phase));
        }
        let texts = self.has_all_texts().then(|| self.timed_texts(division));
        let mut clock = Clock::new(division);
        let timed = self.entries.into_iter().filter_map(|entry| match entry.action {
            Action::Send(message) => Some((clock.seconds(entry.tick), message, entry.track)),
            Action::Tempo(tempo) => {
                clock.set_tempo(entry.tick, microseconds(tempo));
                None
            }
        });
        let (messages, system) = (timed.collect(), self.system);
        // A track that names no port, such as that of the tempo, goes with the lowest.
        let lowest = self.ports.iter().flatten().copied().min().unwrap_or(0);
        let ports = self.ports.iter().map(|port| port.unwrap_or(lowest)).collect();
        let song = Song { messages, system, ports, texts, seconds: clock.seconds(self.end_tick) };
        WithWarnings { value: song, warnings: self.repaired.into_iter().collect() }
    }

    fn has_all_texts(&self) -> bool {
        self.text_bytes <= MAX_TEXT_MIB * MIB
    }

    /// Takes the texts, and gives each its time. The entries must be in order.
    fn timed_texts(&mut self, division: Division) -> Vec<(f64, Text)> {
        self.texts.sort_by_key(|&(tick, _)| tick);
        let (mut clock, mut entries) = (Clock::new(division), self.entries.iter().peekable());
        let timed = self.texts.drain(..).map(|(tick, text)| {
            while let Some(entry) = entries.next_if(|entry| entry.tick <= tick) {
                if let Action::Tempo(tempo) = entry.action {
                    clock.set_tempo(entry.tick, microseconds(tempo));
                }
            }
            (clock.seconds(tick), text)
        });
        timed.collect()
    }
}

fn microseconds([high, middle, low]: [u8; 3]) -> u32 {
    u32::from_be_bytes([0, high, middle, low])
}

struct Reader<'a> {
    bytes: &'a [u8],
    at: usize,
    running_status: Option<u8>,
    /// What was wrong with the last event, if it could still be used.
    repaired: Option<&'static str>,
}

impl<'a> Reader<'a> {
    /// The next event, and the ticks since the one before.
    fn event(&mut self) -> Result<(u32, TrackEvent<'a>), ReadError> {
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
        const LYRIC: u8 = 0x05;
        const PORT: u8 = 0x21;
        const END_OF_TRACK: u8 = 0x2f;
        const SET_TEMPO: u8 = 0x51;
        let (kind, length) = (self.byte()?, self.quantity()?);
        Ok(match (kind, self.take(length)?) {
            (TEXT | LYRIC, bytes) => TrackEvent::Text { is_lyric: kind == LYRIC, bytes },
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
