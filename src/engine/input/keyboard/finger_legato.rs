//! Finger legato: in poly mode, single keys that touch or briefly overlap make one line.
//!
//! When a key goes down beside one that is held, it may be the next note of a melody or the second of
//! a chord. If events are scheduled, the held key's note-off tells which. Live, the new key waits a
//! moment for that note-off, and is then played as if the two had just touched. If the overlap is longer,
//! the notes crossfade.

use super::Keyboard;
use super::lines::{Parting, Stroke};
use crate::dsp::bits;
use crate::engine::input::event::NoteName;
use crate::engine::input::note::{Ending, Note, Press};
use crate::engine::input::time::{EventTime, MAX_OVERLAP_S, TOUCH_S};
use crate::engine::params::{Param, SmoothedParams};

/// The longest wait, less a control step.
const WAIT_S: f64 = 0.037;

impl Keyboard {
    fn has_finger_legato(&self, name: NoteName, params: &SmoothedParams) -> bool {
        params.patch().is_on(Param::FingerLegato) && !self.share_a_voice(name, name, params)
    }

    /// The slot of the melody's note that a key overlaps.
    pub(super) fn overlapped_note(
        &self,
        name: NoteName,
        stroke: Stroke,
        params: &SmoothedParams,
    ) -> Option<usize> {
        let press =
            self.lines.overlapped(stroke).filter(|_| self.has_finger_legato(name, params))?;
        let has_pedal = self.channels.own_and_master(name.channel, params).any(|it| it.sustain);
        let is_sung =
            |note: &Note| note.press == press && note.ending.is_none() && !note.is_sostenuto;
        self.notes.iter().find(|(_, note)| is_sung(note) && !has_pedal).map(|(slot, _)| slot)
    }

    /// Whether a key that goes down waits for a note-off: that of its melody's last key, or of one that
    /// may have been grazed.
    pub(super) fn must_wait(
        &self,
        press: Press,
        pitch: f64,
        params: &SmoothedParams,
        time: EventTime,
    ) -> bool {
        let stroke = Stroke { part: press.part, pitch, seconds: time.due_s() };
        let holds_vowel =
            self.diction.has_words() && self.diction.holds_vowel(press.part, &self.notes, params);
        let overlaps = !holds_vowel && self.overlapped_note(press.name, stroke, params).is_some();
        time.is_live && (overlaps || self.diction.may_be_grazed(press.part, stroke.seconds))
    }

    /// Gives the waiting key its note, if it has waited long enough.
    pub(super) fn sound_overdue_key(&mut self, params: &SmoothedParams, time: EventTime) {
        self.sound_waiting_key(|_, since| since + time.sample(WAIT_S) <= time.now, params, time);
    }

    /// Gives the waiting key its note if it is chosen, and returns it.
    pub(super) fn sound_waiting_key(
        &mut self,
        is_chosen: impl Fn(NoteName, u64) -> bool,
        params: &SmoothedParams,
        time: EventTime,
    ) -> Option<(Press, u64)> {
        let (press, since) =
            self.waiting.take_if(|(press, since)| is_chosen(press.name, *since))?;
        let &key = self.keys.iter().find(|key| key.press == press)?;
        self.sound_key(key, params, time);
        Some((press, since))
    }

    /// Lets the note of a key that came up while it waited last as long as the key was down.
    pub(super) fn make_up_for(&mut self, press: Press, since: u64, time: EventTime) {
        for slot in bits(self.notes.mask(|note| note.press == press)) {
            let ending = self.notes[slot].ending.iter_mut();
            ending.for_each(|(_, at)| *at = (*at).max(time.now + time.now.saturating_sub(since)));
        }
    }

    /// The note without words whose singers go on to this key: one that has just been released, or
    /// that is `overlapped` and known to be released soon. The same key again starts anew.
    pub(super) fn joined_note(
        &self,
        stroke: Stroke,
        overlapped: Option<usize>,
        time: EventTime,
    ) -> Option<usize> {
        let soon = time.due + time.sample(MAX_OVERLAP_S);
        let ends_soon =
            |&slot: &usize| self.notes[slot].known_end.is_some_and(|end| end.at <= soon);
        let touches = |&slot: &usize| {
            let note = &self.notes[slot];
            note.awaits_next
                && note.ending.is_some_and(|(kind, at)| kind == Ending::Release && at > time.now)
                && note.press.part == stroke.part
        };
        let slot = overlapped.filter(ends_soon).or_else(|| self.played().find(touches))?;
        let leap = (self.notes[slot].key_pitch - stroke.pitch).abs();
        (leap > 0.0 && leap <= 12.0).then_some(slot)
    }

    /// Lets a note without words go. A melody's waits a moment for the next, or gives way to it.
    pub(super) fn release_vowel(&mut self, slot: usize, params: &SmoothedParams, time: EventTime) {
        let Note { press, ending, .. } = self.notes[slot];
        let parting = match ending.is_none() && self.has_finger_legato(press.name, params) {
            true => self.lines.parting(press, time.due_s()),
            false => Parting::InChord,
        };
        let note = &mut self.notes[slot];
        note.awaits_next |= parting == Parting::Alone;
        match parting {
            Parting::Alone => note.end(Ending::Release, time.now + time.sample(TOUCH_S)),
            Parting::Overlapped => note.end(Ending::Crossfade, time.now),
            Parting::InChord => note.end(Ending::Release, time.now),
        }
    }
}
