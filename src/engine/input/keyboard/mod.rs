//! From events to notes: which notes there are, and when each is over.

mod controllers;
mod expressions;
mod finger_legato;
mod keys;
mod lines;
mod overlap;

use std::collections::VecDeque;

use arrayvec::ArrayVec;

use self::expressions::RecentExpressions;
use self::keys::HeldKey;
use self::lines::Lines;
use super::channels::Channels;
use super::diction::{Cue, Diction};
use super::event::{Event, NoteName, Notes};
use super::note::{Ending, Note, Press};
use super::slots::Slots;
use super::time::EventTime;
use crate::dsp::bits;
use crate::engine::params::{Param, SmoothedParams};
use crate::pitch::Tuning;

const MAX_KEYS: usize = 128;
const MAX_ENDED: usize = 4096;

pub struct Keyboard {
    pub notes: Slots,
    pub channels: Channels,
    pub tuning: Tuning,
    pub diction: Diction,
    /// The keys that are down, oldest first, sounding or not.
    keys: ArrayVec<HeldKey, MAX_KEYS>,
    /// The one among them that has no note yet, and the sample at which it went down.
    waiting: Option<(Press, u64)>,
    /// A bit for each note that has come to another key since this was last asked.
    moved: u64,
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
            diction: Diction::default(),
            keys: ArrayVec::new(),
            waiting: None,
            moved: 0,
            lines: Lines::default(),
            presses: 0,
            expressions: RecentExpressions::default(),
            last_pitch: [None; 16],
            drone: None,
            ended: VecDeque::with_capacity(MAX_ENDED),
        }
    }

    pub fn reset(&mut self) {
        self.diction.reset();
        while let Some(key) = self.keys.pop_at(0) {
            self.report_if_over(key.press);
        }
        (self.waiting, self.moved, self.lines) = Default::default();
        self.notes.used().for_each(|slot| self.remove(slot));
        (self.channels, self.presses, self.last_pitch, self.drone) = Default::default();
        self.expressions = RecentExpressions::default();
    }

    pub fn next_ended(&mut self) -> Option<NoteName> {
        self.ended.pop_front()
    }

    /// Whether a note of this name sounds or is held.
    pub fn has_note(&self, name: NoteName) -> bool {
        self.keys.iter().any(|key| key.press.name == name)
            || self.played().any(|slot| self.notes[slot].press.name == name)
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

    /// The cue of an event that arrives now.
    pub(super) fn cue(&self, event: Event, params: &SmoothedParams) -> Cue {
        let channel = if let Event::NoteOn { note, .. } = event { note.channel } else { 0 };
        self.diction.cursor.cue(self.channels.part_of(channel, params), params[Param::Line] as u8)
    }

    pub(super) fn take_moved(&mut self) -> u64 {
        std::mem::take(&mut self.moved)
    }

    /// Does what keys have waited for in vain.
    pub(super) fn play_overdue(&mut self, params: &SmoothedParams, time: EventTime) {
        self.lift_overdue_keys(params, time);
        self.sound_overdue_key(params, time);
    }

    pub(super) fn play(
        &mut self,
        event: Event,
        cue: Cue,
        params: &SmoothedParams,
        time: EventTime,
    ) {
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
        self.lift_keys(&is_addressed, time);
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

    /// Lets a note go.
    fn release(&mut self, slot: usize, params: &SmoothedParams, time: EventTime) {
        match &mut self.notes[slot] {
            note @ Note { words: Some(_), ending: None, .. } => {
                self.diction.release(note, params, time)
            }
            _ => self.release_vowel(slot, params, time),
        }
    }

    fn lift_keys(&mut self, is_addressed: impl Fn(NoteName) -> bool, time: EventTime) {
        self.lines.lift(&is_addressed, time.due_s());
        while let Some(index) = self.keys.iter().position(|key| is_addressed(key.press.name)) {
            let key = self.keys.remove(index);
            self.diction.key_up((key.press, key.cue), time);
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

    pub(super) fn report_ended(&mut self, name: NoteName) {
        if self.ended.len() == MAX_ENDED {
            self.ended.pop_front();
        }
        self.ended.push_back(name);
    }
}
