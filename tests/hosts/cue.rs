//! What a host sends, and the CLAP events that say it.

use clack_host::events::event_types::*;
use clack_host::events::{EventFlags, EventHeader, Match};
use clack_host::prelude::*;
use clack_host::utils::{BeatTime, SecondsTime};
use glottis::Param;

use crate::host::Host;
use crate::song::Position;

pub const EXPRESSIONS: [NoteExpressionType; 7] = {
    use NoteExpressionType::*;
    [Volume, Pan, Tuning, Vibrato, Expression, Brightness, Pressure]
};

#[derive(Debug, Clone, Copy)]
pub enum Cue {
    On(Pckn),
    /// A note-on with this velocity.
    Strike(Pckn, f64),
    Off(Pckn),
    Choke(Pckn),
    Midi([u8; 3]),
    Express(Pckn, NoteExpressionType, f64),
    /// Automation, to a value as a user would type it.
    Set(Param, &'static str),
    /// Automation, to a value on the host's scale.
    SetRaw(Param, f64),
    Modulate(Pckn, Param, f64),
    /// The transport plays, at this tempo.
    Tempo(f64),
    /// The transport plays, from this position.
    Locate(Position),
}

/// A key on the first channel, whose note ID is 1000 more than its number.
pub fn key(key: u16) -> Pckn {
    Pckn::new(0_u16, 0_u16, key, 1000 + u32::from(key))
}

/// Every note with this ID.
pub fn id_of(note: Pckn) -> Pckn {
    Pckn::new(Match::All, Match::All, Match::All, note.note_id)
}

impl Host {
    pub fn push(&mut self, events: &mut EventBuffer, time: u32, cue: Cue) {
        match cue {
            Cue::On(note) => self.push(events, time, Cue::Strike(note, 100.0 / 127.0)),
            Cue::Strike(note, velocity) => events.push(&NoteOnEvent::new(time, note, velocity)),
            Cue::Tempo(tempo) => events.push(&transport(time, tempo)),
            Cue::Locate(position) => events.push(&position.event(time)),
            Cue::Off(notes) => events.push(&NoteOffEvent::new(time, notes, 0.0)),
            Cue::Choke(notes) => events.push(&NoteChokeEvent::new(time, notes)),
            Cue::Midi(message) => events.push(&MidiEvent::new(time, 0, message)),
            Cue::Express(notes, kind, value) => {
                events.push(&NoteExpressionEvent::new(time, notes, kind, value));
            }
            Cue::Set(param, text) => {
                let value = self.parse(param, text).unwrap();
                self.push(events, time, Cue::SetRaw(param, value));
            }
            Cue::SetRaw(param, value) => {
                events.push(&ParamValueEvent::new(time, self.id(param), Pckn::match_all(), value));
            }
            Cue::Modulate(notes, param, amount) => {
                events.push(&ParamModEvent::new(time, self.id(param), notes, amount));
            }
        }
    }
}

fn transport(time: u32, tempo: f64) -> TransportEvent {
    let (beats, seconds) = (BeatTime::from_int(1), SecondsTime::from_int(1));
    TransportEvent {
        header: EventHeader::new_core(time, EventFlags::empty()),
        flags: TransportFlags::all(),
        song_pos_beats: beats,
        song_pos_seconds: seconds,
        tempo,
        tempo_inc: tempo,
        loop_start_beats: beats,
        loop_end_beats: beats,
        loop_start_seconds: seconds,
        loop_end_seconds: seconds,
        bar_start: beats,
        bar_number: 0,
        time_signature_numerator: 0,
        time_signature_denominator: 0,
    }
}
