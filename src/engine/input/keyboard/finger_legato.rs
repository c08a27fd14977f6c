//! Finger legato: in poly mode, single keys that touch or briefly overlap make one line.
//!
//! When a key goes down beside one that is held, it may be the next note of a melody or the second of
//! a chord. If events are scheduled, the held key's note-off tells which. Live, the new key waits a
//! moment for that note-off, and is then played as if the two had just touched. If the overlap is longer,
//! the notes crossfade.

use super::{EventTime, Keyboard};
use crate::dsp::bits;
use crate::engine::input::cursor::Cue;
use crate::engine::input::event::NoteName;
use crate::engine::input::lines::{MAX_OVERLAP_S, Parting, Stroke};
use crate::engine::input::note::{Ending, Note, Press};
use crate::engine::input::words::TOUCH_S;
use crate::engine::params::{Param, SmoothedParams};

/// The longest wait, less a control step.
const WAIT_S: f64 = 0.037;

/// A key that is down and has no note yet.
#[derive(Debug, Clone, Copy)]
pub struct Wait {
    cue: Cue,
    /// The sample at which it went down.
    since: u64,
}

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

    /// The wait of a key that goes down, if it must wait.
    pub(super) fn wait_of(
        &self,
        name: NoteName,
        pitch: f64,
        cue: Cue,
        params: &SmoothedParams,
        time: EventTime,
    ) -> Option<Wait> {
        let stroke = self.stroke(name, pitch, params, time);
        let holds_vowel = self.held_words(stroke.part, params).is_some();
        let waits =
            time.is_live && !holds_vowel && self.overlapped_note(name, stroke, params).is_some();
        waits.then_some(Wait { cue, since: time.now })
    }

    /// Gives the waiting key its note, if it has waited long enough.
    pub fn sound_overdue_key(&mut self, params: &SmoothedParams, time: EventTime) {
        let is_overdue = |_, wait: Wait| wait.since + time.sample(WAIT_S) <= time.now;
        self.sound_waiting_key(is_overdue, params, time);
    }

    /// Gives the waiting key its note if it is chosen, and returns it.
    pub(super) fn sound_waiting_key(
        &mut self,
        is_chosen: impl Fn(NoteName, Wait) -> bool,
        params: &SmoothedParams,
        time: EventTime,
    ) -> Option<(Press, Wait)> {
        let (press, wait) = self.waiting.take_if(|(press, wait)| is_chosen(press.name, *wait))?;
        let &key = self.keys.iter().find(|key| key.press == press)?;
        self.sound_key(key, wait.cue, params, time);
        Some((press, wait))
    }

    /// Lets the note of a key that came up while it waited last as long as the key was down.
    pub(super) fn make_up_for(&mut self, press: Press, wait: Wait, time: EventTime) {
        for slot in bits(self.notes.mask(|note| note.press == press)) {
            let ending = self.notes[slot].ending.iter_mut();
            ending.for_each(|(_, at)| {
                *at = (*at).max(time.now + time.now.saturating_sub(wait.since))
            });
        }
    }

    /// The note without words whose singers go on to this key: one that has just been released, or
    /// that is `overlapped` and known to be released soon. The same key again starts anew.
    pub(super) fn joined_note(
        &self,
        stroke: Stroke,
        overlapped: Option<usize>,
        params: &SmoothedParams,
        time: EventTime,
    ) -> Option<usize> {
        let soon = time.due + time.sample(MAX_OVERLAP_S);
        let ends_soon =
            |&slot: &usize| self.notes[slot].known_end.is_some_and(|end| end.at <= soon);
        let touches = |&slot: &usize| {
            let note = &self.notes[slot];
            note.awaits_next
                && note.ending.is_some_and(|(kind, at)| kind == Ending::Release && at > time.now)
                && self.part_of(note.press.name.channel, params) == stroke.part
        };
        let slot = overlapped.filter(ends_soon).or_else(|| self.played().find(touches))?;
        let leap = (self.notes[slot].key_pitch - stroke.pitch).abs();
        (leap > 0.0 && leap <= 12.0).then_some(slot)
    }

    /// Lets a note without words go. A melody's waits a moment for the next, or gives way to it.
    pub(super) fn release_vowel(&mut self, slot: usize, params: &SmoothedParams, time: EventTime) {
        let Note { press, ending, .. } = self.notes[slot];
        let parting = match ending.is_none() && self.has_finger_legato(press.name, params) {
            true => self.lines.parting(press, time.seconds(time.due)),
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
