//! From keys and pedals to notes: voice modes, stealing, and when a note ends.

mod slots;

use std::collections::VecDeque;

use arrayvec::ArrayVec;

pub use self::slots::MOST_NOTES;
pub use self::slots::{SLOTS, Slots};
use super::channels::{Channels, cc};
use super::clock::Clock;
use super::event::{Event, NoteName, Notes};
use super::note::{Ending, Note, Press, Slide};
use super::panel::Panel;
use super::params::{Param, VoiceMode};
use crate::dsp::bits;
use crate::pitch::Tuning;

const MOST_KEYS: usize = 128;
const MOST_ENDED: usize = 512;

pub struct Keyboard {
    pub notes: Slots,
    pub channels: Channels,
    pub tuning: Tuning,
    /// The keys that are down, oldest first, sounding or not.
    keys: ArrayVec<Press, MOST_KEYS>,
    presses: u64,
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
            keys: ArrayVec::new(),
            presses: 0,
            last_pitch: [None; 16],
            drone: None,
            ended: VecDeque::with_capacity(MOST_ENDED),
        }
    }

    pub fn reset(&mut self) {
        self.lift_keys(|_| true);
        self.notes.used().for_each(|slot| self.remove(slot));
        (self.channels, self.presses, self.last_pitch, self.drone) = Default::default();
    }

    pub fn next_ended(&mut self) -> Option<NoteName> {
        self.ended.pop_front()
    }

    /// Frees the slot of a note that is over.
    pub fn remove(&mut self, slot: usize) {
        self.notes.empty(slot);
        if !self.notes[slot].is_drone {
            self.report_if_over(self.notes[slot].press);
        }
    }

    /// Starts or ends the drone, as its switch says.
    pub fn follow_drone(&mut self, panel: &Panel, clock: &Clock) {
        match (panel.patch().is_on(Param::Drone), self.drone) {
            (true, None) => {
                self.presses += 1;
                self.drone = Some(self.start(Note::drone(self.presses, clock.tick_start()), clock));
            }
            (false, Some(slot)) => {
                self.notes[slot].end(Ending::Release, clock.tick_start());
                self.drone = None;
            }
            _ => {}
        }
    }

    pub fn handle(&mut self, event: Event, panel: &Panel, clock: &Clock) {
        match event {
            Event::NoteOn { note, velocity } => {
                self.key_down(note, velocity.clamp(0.0, 1.0), panel, clock)
            }
            Event::NoteOff(notes @ Notes { key: None, id: None, .. }) => {
                self.end_all(|name| notes.include(name), Ending::Release, clock);
            }
            Event::NoteOff(notes) => self.keys_up(notes, panel, clock),
            Event::Choke(notes) => self.end_all(|name| notes.include(name), Ending::Cut, clock),
            Event::Expression(notes, expression) => {
                for slot in self.played() {
                    if notes.include(self.notes[slot].press.name) {
                        self.notes[slot].expressions.set(expression);
                    }
                }
            }
            Event::Controller { channel, number, value } => {
                self.controller(channel, number, value.clamp(0.0, 1.0), panel, clock);
            }
            Event::Bend { channel, value } => {
                self.channels.each[usize::from(channel)].bend = value.clamp(-1.0, 1.0)
            }
            Event::Pressure { channel, value } => {
                self.channels.each[usize::from(channel)].controls.pressure = value.clamp(0.0, 1.0);
            }
        }
    }

    /// The slots of all notes but the drone.
    fn played(&self) -> impl Iterator<Item = usize> + use<> {
        bits(self.notes.iter().filter(|(_, note)| !note.is_drone).map(|(slot, _)| 1 << slot).sum())
    }

    fn key_down(&mut self, name: NoteName, velocity: f32, panel: &Panel, clock: &Clock) {
        self.presses += 1;
        let press = Press { name, velocity, serial: self.presses };
        let Some(pitch) = self.tuning.pitch(name.key) else {
            return self.report_if_over(press);
        };
        self.lift_keys(|other| other == name);
        if self.keys.is_full() {
            let oldest = self.keys.remove(0);
            self.report_if_over(oldest);
        }
        self.keys.push(press);
        self.sing(press, pitch, panel, clock);
    }

    /// Gives a key its note: a new one, or in legato the one that is sounding.
    fn sing(&mut self, press: Press, pitch: f64, panel: &Panel, clock: &Clock) {
        let slide = self.slide_to(pitch, press.name.channel, panel);
        let mut glides = panel[Param::VoiceMode] == f32::from(VoiceMode::Legato as u8);
        let mut is_sung = false;
        for slot in self.played() {
            let before = self.notes[slot].press;
            let shares_voice = self.share_a_voice(press.name, before.name, panel);
            let note = &mut self.notes[slot];
            if shares_voice && glides && note.ending.is_none() {
                note.glide_to(press, pitch, slide);
                (glides, is_sung) = (false, true);
                self.report_if_over(before);
            } else if shares_voice {
                note.end(Ending::Yield, clock.now());
            } else if before.name == press.name
                || (!note.is_key_down
                    && Notes::key(press.name.channel, press.name.key).include(before.name))
            {
                note.end(Ending::Release, clock.now());
            }
        }
        if !is_sung {
            self.start(Note::new(press, pitch, slide, clock.now()), clock);
        }
    }

    fn share_a_voice(&self, a: NoteName, b: NoteName, panel: &Panel) -> bool {
        let is_poly = VoiceMode::from_index(panel[Param::VoiceMode]) == VoiceMode::Poly;
        // MPE controllers may put each member channel in MIDI's mono mode, which is not the zone's.
        match self.channels.each[usize::from(a.channel)].is_mono {
            Some(true) if is_poly => a.channel == b.channel,
            Some(false) => false,
            _ => !is_poly,
        }
    }

    fn slide_to(&mut self, pitch: f64, channel: u8, panel: &Panel) -> Option<Slide> {
        let (is_on, milliseconds) = self.channels.portamento(channel, panel);
        let zone = self.channels.master_of(channel, panel).unwrap_or(channel);
        let last = self.last_pitch[usize::from(zone)].replace(pitch).filter(|_| is_on);
        let asked = self.channels.each[usize::from(channel)].portamento_from.take();
        let from = asked.and_then(|key| self.tuning.pitch(key)).or(last)?;
        Some(Slide { from, seconds: 0.001 * milliseconds })
    }

    fn start(&mut self, note: Note, clock: &Clock) -> usize {
        let is_cut = |note: &Note| matches!(note.ending, Some((Ending::Cut, _)));
        let sounding = || self.notes.iter().filter(|(_, note)| !is_cut(note));
        if sounding().count() >= MOST_NOTES {
            let others = sounding().filter(|&(slot, _)| Some(slot) != self.drone);
            let victim = others.min_by_key(|(_, note)| {
                (note.ending.is_none(), note.is_key_down, note.press.serial)
            });
            if let Some((slot, _)) = victim {
                self.notes[slot].end(Ending::Cut, clock.now());
            }
        }
        let slot = self.notes.first_free().unwrap_or_else(|| {
            // Half the slots hold fading notes. One that has not yet made a sound goes first.
            let fading = self.notes.iter().filter(|(_, note)| is_cut(note));
            let quietest = fading.min_by_key(|(_, note)| {
                (note.start < clock.tick_start(), note.ending.map(|e| e.1))
            });
            let slot = quietest.map_or(0, |(slot, _)| slot);
            self.remove(slot);
            slot
        });
        self.notes.fill(slot, note);
        slot
    }

    fn keys_up(&mut self, notes: Notes, panel: &Panel, clock: &Clock) {
        self.lift_keys(|name| notes.include(name));
        for slot in self.played() {
            let name = self.notes[slot].press.name;
            if !(self.notes[slot].is_key_down && notes.include(name)) {
                continue;
            }
            self.notes[slot].lift_key(self.channels.controls(name.channel, panel));
            if self.notes[slot].ending.is_none()
                && let Some(&held) =
                    self.keys.iter().rfind(|key| self.share_a_voice(name, key.name, panel))
                && !self
                    .notes
                    .iter()
                    .any(|(_, note)| note.press.serial == held.serial && note.ending.is_none())
                && let Some(pitch) = self.tuning.pitch(held.name.key)
            {
                self.sing(held, pitch, panel, clock);
            }
        }
        self.release_unheld(panel, clock);
    }

    fn controller(&mut self, channel: u8, number: u8, value: f32, panel: &Panel, clock: &Clock) {
        let had_sostenuto = self.channels.each[usize::from(channel)].sostenuto;
        self.channels.set(channel, number, value, panel);
        let reached: [bool; 16] =
            std::array::from_fn(|other| self.channels.reaches(channel, other as u8, panel));
        let is_reached = |name: NoteName| reached[usize::from(name.channel)];
        match number {
            cc::ALL_SOUND_OFF => self.end_all(is_reached, Ending::Cut, clock),
            cc::ALL_NOTES_OFF..=cc::POLY => self.end_all(is_reached, Ending::Release, clock),
            cc::SOSTENUTO
                if !had_sostenuto && self.channels.each[usize::from(channel)].sostenuto =>
            {
                for slot in self.played() {
                    let note = &mut self.notes[slot];
                    note.is_caught |= is_reached(note.press.name) && note.is_key_down;
                }
            }
            cc::SUSTAIN | cc::SOSTENUTO | cc::RESET_CONTROLLERS | cc::DATA => {
                self.release_unheld(panel, clock)
            }
            _ => {}
        }
    }

    /// Releases each note that neither its key nor a pedal holds.
    pub fn release_unheld(&mut self, panel: &Panel, clock: &Clock) {
        for slot in self.played() {
            let note = &mut self.notes[slot];
            let pedals = || self.channels.over(note.press.name.channel, panel);
            let (sustain, sostenuto) = (
                pedals().any(|channel| channel.sustain),
                pedals().any(|channel| channel.sostenuto),
            );
            note.is_caught &= sostenuto;
            if !(note.is_key_down || sustain || note.is_caught) {
                note.end(Ending::Release, clock.now());
            }
        }
    }

    /// Ends notes whatever the keys and pedals do.
    fn end_all(&mut self, is_meant: impl Fn(NoteName) -> bool, ending: Ending, clock: &Clock) {
        self.lift_keys(&is_meant);
        for slot in self.played() {
            if is_meant(self.notes[slot].press.name) {
                self.notes[slot].end(ending, clock.now());
            }
        }
    }

    fn lift_keys(&mut self, is_meant: impl Fn(NoteName) -> bool) {
        while let Some(index) = self.keys.iter().position(|key| is_meant(key.name)) {
            let press = self.keys.remove(index);
            self.report_if_over(press);
        }
    }

    /// A key that is still down may sound again, so a press is over only once that is up too.
    fn report_if_over(&mut self, press: Press) {
        let mut alive = self.keys.iter().chain(self.notes.iter().map(|(_, note)| &note.press));
        if !alive.any(|other| other.serial == press.serial) {
            if self.ended.len() == MOST_ENDED {
                self.ended.pop_front();
            }
            self.ended.push_back(press.name);
        }
    }
}
