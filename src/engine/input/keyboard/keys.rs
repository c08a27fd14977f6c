//! Keys going down and coming up, in each voice mode.

use super::Keyboard;
use super::lines::Stroke;
use super::overlap::Overlap;
use crate::engine::input::diction::Cue;
use crate::engine::input::event::{NoteName, Notes};
use crate::engine::input::note::{Ending, Expressions, Note, NoteWords, Phrase, Portamento, Press};
use crate::engine::input::time::EventTime;
use crate::engine::params::{Param, SmoothedParams, VoiceMode};

/// In a monophonic line a key can lose its note and get one again, so it keeps its expressions.
#[derive(Clone, Copy)]
pub struct HeldKey {
    pub press: Press,
    pub cue: Cue,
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
        let part = self.channels.part_of(name.channel, params);
        let mut press = Press { name, velocity, serial: self.presses, part, song_seed: None };
        if params.patch().is_on(Param::FixedTakes) {
            press.song_seed = self.diction.cursor.song.seed(press, cue.song);
        }
        let Some(pitch) = self.tuning.pitch(name.key) else {
            return self.report_if_over(press);
        };
        let before = self.keys.iter().find(|key| key.press.name == name && name.id.is_none());
        let overlap = Overlap::after(before.map(|key| key.overlap), time.due);
        self.lift_keys(|other| other == name, time);
        if self.keys.is_full() {
            let oldest = self.keys[0].press.name;
            self.lift_keys(|other| other == oldest, time);
        }
        let key = HeldKey { press, cue, expressions: self.expressions.of(name, time.due), overlap };
        self.keys.push(key);
        if self.must_wait(press, pitch, params, time) {
            self.waiting = Some((press, time.now));
        } else {
            self.sound_key(key, params, time);
        }
    }

    pub(super) fn sound_key(&mut self, key: HeldKey, params: &SmoothedParams, time: EventTime) {
        let HeldKey { press, cue, .. } = key;
        let Some(pitch) = self.tuning.pitch(press.name.key) else { return };
        // Who sings after a jump depends on the song, and not on what was played before the jump.
        let opening = self.diction.cursor.song.opening_phrase(press, cue.song);
        let opening = opening.filter(|_| press.song_seed.is_some());
        if opening.is_some() {
            self.lines.forget(press.part);
        }
        let words = self.diction.key_down((press, cue), &mut self.notes, params, time);
        let phrase = self.give_note((key, pitch), words, opening.flatten(), params, time);
        self.diction.cursor.song.set_phrase(press, cue.song, phrase);
    }

    /// The key whose routing would give the singer of a note.
    pub fn singer_key(&self, part: u8, key: u8, seconds: f64) -> f64 {
        self.lines.phrase_of(Stroke { part, pitch: key.into(), seconds }).singer_key
    }

    pub(super) fn keys_up(&mut self, notes: Notes, params: &SmoothedParams, time: EventTime) {
        if self.take_earlier_off(notes, time) {
            return;
        }
        let tapped = self.sound_waiting_key(|name, _| notes.include(name), params, time);
        self.lift_keys(|name| notes.include(name), time);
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
        if let Some((press, since)) = tapped {
            self.make_up_for(press, since, time);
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
            self.give_note((key, pitch), self.notes[slot].words.clone(), None, params, time);
        }
    }

    /// Gives a key its note: a new one, or one that is sounding and glides there. That happens in
    /// legato, to the note that the portamento controller has named, to touching notes of lyrics, and
    /// in finger legato. Returns its phrase, which for a new note is the `resumed` one, if there is any.
    fn give_note(
        &mut self,
        (key, pitch): (HeldKey, f64),
        words: Option<NoteWords>,
        resumed: Option<Phrase>,
        params: &SmoothedParams,
        time: EventTime,
    ) -> Phrase {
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
        let stroke = Stroke { part: key.press.part, pitch, seconds: time.due_s() };
        let overlapped = self.overlapped_note(name, stroke, params);
        let touching = match &words {
            Some(words) => self.touching_note(words, pitch, time.now),
            None => self.joined_note(stroke, overlapped, time),
        };
        let shares_voice = |&slot: &usize| {
            let other = &self.notes[slot];
            other.ending.is_none() && self.share_a_voice(name, other.press.name, params)
        };
        let tied = touching.or_else(|| self.played().find(shares_voice));
        let phrase = self.lines.strike(key.press, stroke, tied.map(|slot| self.notes[slot].press));
        let resumed = resumed.filter(|_| tied.is_none()).and_then(|it| self.lines.resume(it));
        (note.phrase, note.is_slurred) = (resumed.unwrap_or(phrase), overlapped.is_some());
        if let Some(words) = &words {
            [note.pitch_start, note.envelope_start] = words.starts(time);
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
                self.moved |= 1 << slot;
                self.report_if_over(before);
            } else if shares_voice {
                note.end(Ending::Crossfade, time.now);
            } else if before.name == name || (!note.is_key_down && is_on(name.key)) {
                self.release(slot, params, time);
            }
        }
        if let Some(note) = pending {
            self.moved |= 1 << self.start(note, time);
        }
        resumed.unwrap_or(phrase)
    }

    /// The note whose singers go on to these words at this pitch: the nearest of those in the part
    /// that have been released and have not begun to fade.
    fn touching_note(&self, words: &NoteWords, pitch: f64, now: u64) -> Option<usize> {
        let touches = |note: &Note| {
            note.ending.is_some_and(|(_, at)| at > now)
                && note.words.as_ref().is_some_and(|old| old.part == words.part)
        };
        let distance = |note: &Note| (note.key_pitch - pitch).abs();
        let touching = self.notes.iter().filter(|(_, note)| touches(note));
        touching.min_by(|a, b| distance(a.1).total_cmp(&distance(b.1))).map(|(slot, _)| slot)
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
