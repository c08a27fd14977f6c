//! From events to notes: which notes there are, and when each is over.

mod controllers;
mod expressions;
mod finger_legato;
mod keys;
mod lookahead;
mod overlap;
mod slots;
mod syllables;

use std::collections::VecDeque;

use arrayvec::ArrayVec;

use self::expressions::RecentExpressions;
use self::finger_legato::Wait;
use self::keys::HeldKey;
pub use self::lookahead::Entrance;
pub use self::slots::{MAX_NOTES, SLOTS, Slots};
use super::channels::Channels;
use super::cursor::{Cue, Seek};
use super::event::{Event, NoteName, Notes};
use super::lines::{Lines, Stroke};
use super::note::{Ending, Note, Press};
use super::queue::EventQueue;
use super::words::Words;
use crate::dsp::bits;
use crate::engine::clock::Clock;
use crate::engine::params::Param;
use crate::engine::params::SmoothedParams;
use crate::pitch::Tuning;

const MAX_KEYS: usize = 128;
const MAX_ENDED: usize = 4096;

/// When an event is played, in samples.
#[derive(Debug, Clone, Copy)]
pub struct EventTime {
    now: u64,
    /// When it is due, which is later for a key that is played early for its consonants.
    due: u64,
    /// For such a key that comes up: when the next one of its part is due, if that is known.
    next_beat: Option<u64>,
    /// Whether it came with no warning, so that nothing is known of what follows.
    is_live: bool,
    tick_start: u64,
    sample_rate: f64,
}

impl EventTime {
    pub fn now(clock: &Clock) -> Self {
        let (now, sample_rate) = (clock.now(), clock.sample_rate.into());
        Self {
            now,
            due: now,
            next_beat: None,
            is_live: false,
            tick_start: clock.tick_start(),
            sample_rate,
        }
    }

    /// For what happens as a tick is made, when the clock's own sample depends on the block size.
    pub fn tick_start(clock: &Clock) -> Self {
        Self { now: clock.tick_start(), due: clock.tick_start(), ..Self::now(clock) }
    }

    fn seconds(self, sample: u64) -> f64 {
        sample as f64 / self.sample_rate
    }

    fn sample(self, seconds: f64) -> u64 {
        (seconds * self.sample_rate) as u64
    }
}

pub struct Keyboard {
    pub notes: Slots,
    pub channels: Channels,
    pub tuning: Tuning,
    pub words: Words,
    queue: EventQueue,
    /// The keys that are down, oldest first, sounding or not.
    keys: ArrayVec<HeldKey, MAX_KEYS>,
    /// The one among them that has no note yet.
    waiting: Option<(Press, Wait)>,
    lines: Lines,
    presses: u64,
    expressions: RecentExpressions,
    /// The pitch that portamento starts from on each channel, or in each zone.
    last_pitch: [Option<f64>; 16],
    drone: Option<usize>,
    ended: VecDeque<NoteName>,
}

impl Keyboard {
    pub fn new() -> Self {
        Self {
            notes: Slots::new(),
            channels: Channels::default(),
            tuning: Tuning::default(),
            words: Words::default(),
            queue: EventQueue::new(),
            keys: ArrayVec::new(),
            waiting: None,
            lines: Lines::default(),
            presses: 0,
            expressions: RecentExpressions::default(),
            last_pitch: [None; 16],
            drone: None,
            ended: VecDeque::with_capacity(MAX_ENDED),
        }
    }

    pub fn reset(&mut self) {
        while let Some(scheduled) = self.queue.pop_before(u64::MAX) {
            if let Event::NoteOn { note, .. } = scheduled.event {
                self.report_ended(note);
            }
        }
        self.words.reset();
        self.lift_keys(|_| true, 0.0);
        (self.waiting, self.lines) = Default::default();
        self.notes.used().for_each(|slot| self.remove(slot));
        (self.channels, self.presses, self.last_pitch, self.drone) = Default::default();
        self.expressions = RecentExpressions::default();
    }

    /// Whether there is no note, and none is scheduled.
    pub fn is_idle(&self) -> bool {
        self.notes.is_empty() && self.queue.is_empty()
    }

    pub fn next_ended(&mut self) -> Option<NoteName> {
        self.ended.pop_front()
    }

    /// Whether a note of this name sounds, is held or is scheduled.
    pub fn has_note(&self, name: NoteName) -> bool {
        self.keys.iter().any(|key| key.press.name == name)
            || self.played().any(|slot| self.notes[slot].press.name == name)
            || self
                .queue
                .iter()
                .any(|it| matches!(it.event, Event::NoteOn { note, .. } if note == name))
    }

    /// Frees the slot of a note that is over.
    pub fn remove(&mut self, slot: usize) {
        self.notes.empty(slot);
        if !self.notes[slot].is_drone {
            self.report_if_over(self.notes[slot].press);
        }
    }

    /// Starts or ends the drone, as its switch says.
    pub fn follow_drone(&mut self, params: &SmoothedParams, time: EventTime) {
        match (params.patch().is_on(Param::Drone), self.drone) {
            (true, None) => {
                self.presses += 1;
                self.drone = Some(self.start(Note::drone(self.presses, time.tick_start), time));
            }
            (false, Some(slot)) => {
                self.notes[slot].end(Ending::Release, time.tick_start);
                self.drone = None;
            }
            _ => {}
        }
    }

    /// Moves the place in the text, for the part of one channel or for all.
    pub fn seek(&mut self, channel: Option<u8>, seek: Seek, params: &SmoothedParams) {
        let part = channel.map(|channel| self.part_of(channel, params));
        self.words.cursor.seek(part, seek);
    }

    pub fn handle(&mut self, event: Event, params: &SmoothedParams, time: EventTime) {
        let cue = self.cue(event, params);
        self.play(event, cue, params, EventTime { is_live: true, ..time });
    }

    fn play(&mut self, event: Event, cue: Cue, params: &SmoothedParams, time: EventTime) {
        match event {
            Event::NoteOn { note, velocity } => {
                self.key_down((note, velocity.clamp(0.0, 1.0)), cue, params, time)
            }
            Event::NoteOff(notes @ Notes { key: None, id: None, .. }) => {
                self.end_all(|name| notes.include(name), Ending::Release, params, time);
            }
            Event::NoteOff(notes) => self.keys_up(notes, params, time),
            Event::Choke(notes) => {
                self.end_all(|name| notes.include(name), Ending::Cut, params, time);
            }
            Event::Expression(notes, expression) => {
                self.express(|name| notes.include(name), expression);
                self.expressions.push(notes, expression, time.due);
            }
            Event::ResetChannels => {
                self.channels = Channels::default();
                self.release_unheld(params, time);
            }
            Event::Controller { channel, number, value } => {
                self.controller(channel, number, value.clamp(0.0, 1.0), params, time);
            }
            Event::Bend { channel, value } => self.channels[channel].bend = value.clamp(-1.0, 1.0),
            Event::Pressure { channel, value } => {
                self.channels[channel].controls.pressure = value.clamp(0.0, 1.0);
            }
        }
    }

    fn stroke(
        &self,
        name: NoteName,
        pitch: f64,
        params: &SmoothedParams,
        time: EventTime,
    ) -> Stroke {
        Stroke { part: self.part_of(name.channel, params), pitch, seconds: time.seconds(time.due) }
    }

    /// The slots of all notes but the drone.
    fn played(&self) -> impl Iterator<Item = usize> + use<> {
        bits(self.notes.mask(|note| !note.is_drone))
    }

    fn start(&mut self, note: Note, time: EventTime) -> usize {
        if let Some(slot) = self.notes.to_steal(self.drone) {
            self.notes[slot].end(Ending::Cut, time.now);
        }
        let slot = self.notes.first_free().unwrap_or_else(|| {
            let slot = self.notes.quietest_fading(time.tick_start);
            self.remove(slot);
            slot
        });
        self.notes.fill(slot, note);
        slot
    }

    /// Lifts keys, and ends their notes whatever the pedals do.
    fn end_all(
        &mut self,
        is_addressed: impl Fn(NoteName) -> bool,
        ending: Ending,
        params: &SmoothedParams,
        time: EventTime,
    ) {
        self.lift_keys(&is_addressed, time.seconds(time.due));
        for slot in self.played() {
            let note = &mut self.notes[slot];
            if is_addressed(note.press.name) {
                note.lift_key(self.channels.controls(note.press.name.channel, params));
                match ending {
                    Ending::Release => self.release(slot, params, time),
                    _ => note.end(ending, time.now),
                }
            }
        }
    }

    fn lift_keys(&mut self, is_addressed: impl Fn(NoteName) -> bool, seconds: f64) {
        self.lines.lift(&is_addressed, seconds);
        while let Some(index) = self.keys.iter().position(|key| is_addressed(key.press.name)) {
            let key = self.keys.remove(index);
            self.report_if_over(key.press);
        }
    }

    /// A key that is still down may sound again, so a press is over only once that is up too.
    fn report_if_over(&mut self, press: Press) {
        let held = self.keys.iter().map(|key| &key.press);
        let sounding = self.notes.iter().map(|(_, note)| &note.press);
        if !held.chain(sounding).any(|other| other.serial == press.serial) {
            self.report_ended(press.name);
        }
    }

    fn report_ended(&mut self, name: NoteName) {
        if self.ended.len() == MAX_ENDED {
            self.ended.pop_front();
        }
        self.ended.push_back(name);
    }
}
