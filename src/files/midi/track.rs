//! The events inside tracks, and their merging into one song.

use super::clock::{Clock, DEFAULT_TEMPO, Division};
use super::reader::{Action, ReadError, Reader, TrackEvent};
use super::system::SystemMessage;
use super::{
    MAX_EVENTS, MAX_PORTS, MAX_SYSTEM_MESSAGES, MAX_TEXT_MIB, Song, Text, Track, is_note_on,
};
use crate::files::input::MIB;
use crate::files::{FileError, Location, WithWarnings};

/// Any more bars are not numbered, and a longer name of a track is cut off.
const MAX_BARS: usize = 100_000;
const MAX_NAME_BYTES: usize = 60;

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
    /// The first name of each track.
    names: Vec<Box<[u8]>>,
    /// From each tick on, the quarter notes in a bar.
    metres: Vec<(u64, f64)>,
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

impl<'a> Tracks<'a> {
    pub fn new(file: &'a str, in_sequence: bool) -> Self {
        Self {
            file,
            in_sequence,
            count: 0,
            entries: Vec::new(),
            system: Vec::new(),
            ports: Vec::new(),
            names: Vec::new(),
            metres: Vec::new(),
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
        let mut reader = Reader::new(bytes, start);
        let mut tick = if self.in_sequence { self.end_tick } else { 0 };
        let (mut phase, mut port, mut name) = (Phase::BeforeNotes, None, None);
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
                TrackEvent::Name(bytes) => name = name.or(Some(bytes)),
                TrackEvent::Metre(quarters) if self.metres.len() < MAX_BARS => {
                    self.metres.push((tick, quarters));
                }
                TrackEvent::Text { is_lyric, bytes } => {
                    self.text_bytes += (reader.at - at) as u64;
                    if self.has_all_texts() {
                        self.texts.push((tick, Text { track, is_lyric, bytes: bytes.into() }));
                    }
                }
                TrackEvent::EndOfTrack => break TrackEnd::Marked(reader.at),
                TrackEvent::Metre(_) | TrackEvent::Other => {}
            }
        };
        self.end_tick = self.end_tick.max(tick);
        self.ports.push(port);
        self.names.push(name.unwrap_or_default().iter().copied().take(MAX_NAME_BYTES).collect());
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
        let has_too_much_text = !self.has_all_texts();
        let texts = if has_too_much_text { Vec::new() } else { self.timed_texts(division) };
        let bars = self.bars(division);
        let (mut clock, mut opening) = (Clock::new(division), DEFAULT_TEMPO);
        let timed = self.entries.into_iter().filter_map(|entry| match entry.action {
            Action::Send(message) => Some((clock.seconds(entry.tick), message, entry.track)),
            Action::Tempo(tempo) => {
                clock.set_tempo(entry.tick, microseconds(tempo));
                opening = if entry.tick == 0 { microseconds(tempo) } else { opening };
                None
            }
        });
        let (messages, system) = (timed.collect(), self.system);
        // A track that names no port, such as that of the tempo, goes with the lowest.
        let lowest = self.ports.iter().flatten().copied().min().unwrap_or(0);
        let ports = self.ports.iter().map(|port| port.unwrap_or(lowest)).collect();
        let (names, opening_tempo) = (self.names, 60e6 / f64::from(opening));
        let seconds = clock.seconds(self.end_tick);
        let song = Song {
            messages,
            system,
            ports,
            texts,
            has_too_much_text,
            has_own_keys: false,
            names,
            bars,
            opening_tempo,
            seconds,
        };
        WithWarnings { value: song, warnings: self.repaired.into_iter().collect() }
    }

    fn has_all_texts(&self) -> bool {
        self.text_bytes <= MAX_TEXT_MIB * MIB
    }

    /// Takes the texts, and gives each its time.
    fn timed_texts(&mut self, division: Division) -> Vec<(f64, Text)> {
        let mut texts = std::mem::take(&mut self.texts);
        texts.sort_by_key(|&(tick, _)| tick);
        let mut seconds = self.timer(division);
        texts.into_iter().map(|(tick, text)| (seconds(tick), text)).collect()
    }

    /// When each bar starts. A time signature begins a new one.
    fn bars(&mut self, division: Division) -> Vec<f64> {
        let Division::TicksPerBeat(per_quarter) = division else { return Vec::new() };
        self.metres.sort_by_key(|&(tick, _)| tick);
        let (mut seconds, mut bars, mut tick) = (self.timer(division), Vec::new(), 0);
        while tick < self.end_tick && bars.len() < MAX_BARS {
            bars.push(seconds(tick));
            let (past, coming) =
                self.metres.split_at(self.metres.partition_point(|it| it.0 <= tick));
            let length = past.last().map_or(4.0, |metre| metre.1) * per_quarter;
            tick = (tick + (length as u64).max(1)).min(coming.first().map_or(u64::MAX, |it| it.0));
        }
        bars
    }

    /// Gives the times of ticks that come in order. The entries must be in order too.
    fn timer(&self, division: Division) -> impl FnMut(u64) -> f64 {
        let (mut clock, mut entries) = (Clock::new(division), self.entries.iter().peekable());
        move |tick| {
            while let Some(entry) = entries.next_if(|entry| entry.tick <= tick) {
                if let Action::Tempo(tempo) = entry.action {
                    clock.set_tempo(entry.tick, microseconds(tempo));
                }
            }
            clock.seconds(tick)
        }
    }
}

fn microseconds([high, middle, low]: [u8; 3]) -> u32 {
    u32::from_be_bytes([0, high, middle, low])
}
