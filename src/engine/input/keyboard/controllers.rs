//! The controllers that hold notes or end them: pedals, channel modes and zones.

use super::Keyboard;
use crate::engine::input::channels::{ChannelSet, cc};
use crate::engine::input::event::{Expression, NoteName};
use crate::engine::input::note::Ending;
use crate::engine::input::time::EventTime;
use crate::engine::params::SmoothedParams;

impl Keyboard {
    pub(super) fn controller(
        &mut self,
        channel: u8,
        number: u8,
        value: f32,
        params: &SmoothedParams,
        time: EventTime,
    ) {
        let on = |set: ChannelSet| move |name: NoteName| set.contains(name.channel);
        let had_sostenuto = self.channels[channel].sostenuto;
        if let Some(moved) = self.channels.set(channel, number, value, params) {
            return self.end_all(on(moved), Ending::Cut, params, time);
        }
        let is_reached = on(self.channels.reached_by(channel, params));
        match number {
            cc::SOSTENUTO if !had_sostenuto && self.channels[channel].sostenuto => {
                for slot in self.played() {
                    let note = &mut self.notes[slot];
                    note.is_sostenuto |= is_reached(note.press.name) && note.is_key_down;
                }
            }
            cc::SUSTAIN | cc::SOSTENUTO => self.release_unheld(params, time),
            cc::RESET_CONTROLLERS => {
                self.express(is_reached, Expression::Pressure(0.0));
                self.release_unheld(params, time);
            }
            cc::ALL_SOUND_OFF => self.end_all(is_reached, Ending::Cut, params, time),
            cc::ALL_NOTES_OFF..cc::MONO => self.end_all(is_reached, Ending::Release, params, time),
            cc::MONO | cc::POLY => {
                let is_member = on(self.channels.zone_members(channel, params));
                let is_addressed = |name| is_reached(name) || is_member(name);
                self.end_all(is_addressed, Ending::Release, params, time);
            }
            _ => {}
        }
    }

    /// Releases each note that neither its key nor a pedal holds.
    pub fn release_unheld(&mut self, params: &SmoothedParams, time: EventTime) {
        for slot in self.played() {
            let note = &mut self.notes[slot];
            let pedals = || self.channels.own_and_master(note.press.name.channel, params);
            let sustain = pedals().any(|channel| channel.sustain);
            note.is_sostenuto &= pedals().any(|channel| channel.sostenuto);
            if !(note.is_key_down || sustain || note.is_sostenuto) {
                self.release(slot, params, time);
            }
        }
    }
}
