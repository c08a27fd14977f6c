//! Keys going down and coming up, in each voice mode.

use super::overlap::Overlap;
use super::{EventTime, Keyboard};
use crate::engine::input::cursor::Cue;
use crate::engine::input::event::{NoteName, Notes};
use crate::engine::input::note::{Ending, Expressions, Note, Portamento, Press};
use crate::engine::input::note_words::NoteWords;
use crate::engine::params::SmoothedParams;
use crate::engine::params::{Param, VoiceMode};

/// In a monophonic line a key can lose its note and get one again, so it keeps its expressions.
#[derive(Clone, Copy)]
pub struct HeldKey {
    pub press: Press,
    pub expressions: Expressions,
    pub overlap: Overlap,
}

impl Keyboard {
    pub(super) fn key_down(
        &mut self,
        (name, velocity): (NoteName, f32),
        cue: Cue,
        params: &SmoothedParams,
        time: EventTime,
    ) {
        self.sound_waiting_key(|_, _| true, params, time);
        self.presses += 1;
        let press = Press { name, velocity, serial: self.presses };
        let Some(pitch) = self.tuning.pitch(name.key) else {
            return self.report_if_over(press);
        };
        let before = self.keys.iter().find(|key| key.press.name == name && name.id.is_none());
        let overlap = Overlap::after(before.map(|key| key.overlap), time.due);
        self.lift_keys(|other| other == name, time.seconds(time.due));
        if self.keys.is_full() {
            let oldest = self.keys[0].press.name;
            self.lift_keys(|other| other == oldest, time.seconds(time.due));
        }
        let key = HeldKey { press, expressions: self.expressions.of(name, time.due), overlap };
        self.keys.push(key);
        match self.wait_of(name, pitch, cue, params, time) {
            Some(wait) => self.waiting = Some((press, wait)),
            None => self.sound_key(key, cue, params, time),
        }
    }

    pub(super) fn sound_key(
        &mut self,
        key: HeldKey,
        cue: Cue,
        params: &SmoothedParams,
        time: EventTime,
    ) {
        let name = key.press.name;
        if let Some(pitch) = self.tuning.pitch(name.key) {
            let words = self.take_syllable(name.channel, cue, params, time);
            self.give_note(key, pitch, words, params, time);
        }
    }

    pub(super) fn keys_up(&mut self, notes: Notes, params: &SmoothedParams, time: EventTime) {
        if self.take_earlier_off(notes, time) {
            return;
        }
        let tapped = self.sound_waiting_key(|name, _| notes.include(name), params, time);
        self.lift_keys(|name| notes.include(name), time.seconds(time.due));
        for slot in self.played() {
            let note = &mut self.notes[slot];
            let name = note.press.name;
            if note.is_key_down && notes.include(name) {
                note.lift_key(self.channels.controls(name.channel, params));
                if note.ending.is_none() {
                    self.return_from(slot, params, time);
                }
            }
        }
        self.release_unheld(params, time);
        if let Some((press, wait)) = tapped {
            self.make_up_for(press, wait, time);
        }
        self.sound_waiting_key(|_, _| true, params, time);
    }

    /// Takes a monophonic line back to the newest key that is still held.
    fn return_from(&mut self, slot: usize, params: &SmoothedParams, time: EventTime) {
        let lifted = self.notes[slot].press.name;
        let is_sung = |key: HeldKey| {
            self.notes.iter().any(|(_, note)| note.press == key.press && note.ending.is_none())
        };
        let newest =
            self.keys.iter().rfind(|key| self.share_a_voice(lifted, key.press.name, params));
        if let Some(&key) = newest
            && !is_sung(key)
            && let Some(pitch) = self.tuning.pitch(key.press.name.key)
        {
            // No key went down, so the syllable stays.
            self.give_note(key, pitch, self.notes[slot].words.clone(), params, time);
        }
    }

    /// Gives a key its note: a new one, or one that is sounding and glides there. That happens in
    /// legato, to the note that the portamento controller has named, to touching notes of lyrics, and
    /// in finger legato.
    fn give_note(
        &mut self,
        key: HeldKey,
        pitch: f64,
        words: Option<NoteWords>,
        params: &SmoothedParams,
        time: EventTime,
    ) {
        let name = key.press.name;
        let named = self.channels[name.channel].portamento_from.take();
        let portamento = self.portamento_to(pitch, named, name.channel, params);
        let is_legato = VoiceMode::from_index(params[Param::VoiceMode]) == VoiceMode::Legato;
        let mut note = Note::new(key.press, pitch, portamento, time.now);
        // The sostenuto pedal holds a key, however often that is struck.
        note.is_sostenuto = self.notes.iter().any(|(_, other)| {
            let is_same =
                (other.press.name.channel, other.press.name.key) == (name.channel, name.key);
            is_same && other.is_sostenuto && other.ending.is_none()
        });
        let stroke = self.stroke(name, pitch, params, time);
        let overlapped = self.overlapped_note(name, stroke, params);
        let touching = match &words {
            Some(words) => self.touching_note(words, pitch, time.now),
            None => self.joined_note(stroke, overlapped, params, time),
        };
        let shares_voice = |&slot: &usize| {
            let other = &self.notes[slot];
            other.ending.is_none() && self.share_a_voice(name, other.press.name, params)
        };
        let tied = touching.or_else(|| self.played().find(shares_voice));
        note.phrase = self.lines.strike(key.press, stroke, tied.map(|slot| self.notes[slot].press));
        note.is_slurred = overlapped.is_some();
        note.known_end = self.known_end(name, params, time.sample_rate);
        if let Some(words) = &words {
            let is_past = words.vowel_s() < time.seconds(time.now);
            let [pitch_s, vowel_s] = [words.pitch_start_s(), words.vowel_s()];
            [note.pitch_start, note.envelope_start] = [pitch_s, vowel_s]
                .map(|seconds| if is_past { time.due } else { time.sample(seconds) });
        }
        let has_words = words.is_some();
        let mut pending = Some(Note { expressions: key.expressions, words, ..note });
        for slot in self.played() {
            let before = self.notes[slot].press;
            let is_on = |key| before.name.channel == name.channel && before.name.key == key;
            let shares_voice = self.share_a_voice(name, before.name, params);
            let note = &mut self.notes[slot];
            let is_tied = (shares_voice && (is_legato || has_words)) || named.is_some_and(is_on);
            let glides = touching.map_or(is_tied && note.ending.is_none(), |it| it == slot);
            if let Some(next) = pending.take_if(|_| glides) {
                note.glide_to(next, is_legato || !has_words);
                self.report_if_over(before);
            } else if shares_voice {
                note.end(Ending::Crossfade, time.now);
            } else if before.name == name || (!note.is_key_down && is_on(name.key)) {
                self.release(slot, params, time);
            }
        }
        if let Some(note) = pending {
            self.start(note, time);
        }
    }

    pub(super) fn share_a_voice(&self, a: NoteName, b: NoteName, params: &SmoothedParams) -> bool {
        let is_poly = VoiceMode::from_index(params[Param::VoiceMode]) == VoiceMode::Poly;
        // MIDI's mono mode is one note on each channel, which leaves an MPE zone polyphonic.
        match self.channels[a.channel].is_mono {
            Some(true) if is_poly => a.channel == b.channel,
            Some(false) => false,
            _ => !is_poly,
        }
    }

    /// The slide from the key that controller 84 has `named`, or, with portamento on, from the last note.
    fn portamento_to(
        &mut self,
        pitch: f64,
        named: Option<u8>,
        channel: u8,
        params: &SmoothedParams,
    ) -> Option<Portamento> {
        let (is_on, milliseconds) = self.channels.portamento(channel, params);
        let zone = self.channels.master_of(channel, params).unwrap_or(channel);
        let last = self.last_pitch[usize::from(zone)].replace(pitch).filter(|_| is_on);
        let from = named.and_then(|key| self.tuning.pitch(key)).or(last)?;
        Some(Portamento { from, seconds: 0.001 * milliseconds })
    }
}
