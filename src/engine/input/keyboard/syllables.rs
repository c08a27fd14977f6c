//! What lyrics change about notes: each takes a syllable, lasts until its coda is over, and may
//! hand its singers on to the next.

use super::{EventTime, Keyboard};
use crate::dsp::bits;
use crate::engine::input::cursor::Cue;
use crate::engine::input::event::Event;
use crate::engine::input::note::{Ending, Note};
use crate::engine::input::note_words::{Coda, NoteWords};
use crate::engine::input::words::TOUCH_S;
use crate::engine::params::{Param, SmoothedParams};

/// A key that comes up this soon after the next syllable has begun only overlapped it.
const OVERLAP_S: f64 = 0.3;

impl Keyboard {
    /// A channel keeps its own place in the text, except that an MPE zone has one for all.
    pub(super) fn part_of(&self, channel: u8, params: &SmoothedParams) -> u8 {
        self.channels.master_of(channel, params).unwrap_or(channel)
    }

    /// The cue of an event that arrives now.
    pub(super) fn cue(&mut self, event: Event, params: &SmoothedParams) -> Cue {
        let Event::NoteOn { note, .. } = event else { return Cue::default() };
        self.words.cursor.take_cue(self.part_of(note.channel, params), params[Param::Line] as u8)
    }

    /// The words that a new key of the part is to carry on, because one of theirs is still down.
    pub(super) fn held_words(&self, part: u8, params: &SmoothedParams) -> Option<&NoteWords> {
        let words = self.words.current(part).filter(|_| params.patch().is_on(Param::HoldVowel))?;
        let holds = |note: &Note| {
            note.is_key_down && note.words.as_ref().is_some_and(|it| it.serial == words.serial)
        };
        (self.notes.mask(holds) != 0).then_some(words)
    }

    /// The words for a key that goes down, if there are lyrics.
    pub(super) fn take_syllable(
        &mut self,
        channel: u8,
        cue: Cue,
        params: &SmoothedParams,
        time: EventTime,
    ) -> Option<NoteWords> {
        if self.words.is_empty() {
            return None;
        }
        let (part, now_s) = (self.part_of(channel, params), time.seconds(time.now));
        let last = self.words.current(part).map(|words| words.serial);
        let sings_last =
            |note: &Note| note.words.as_ref().is_some_and(|words| Some(words.serial) == last);
        if self.notes.mask(|note| sings_last(note) && !note.is_cut()) == 0 {
            self.words.forget_current(part);
        }
        let beat_s = time.seconds(time.due);
        let held = self.held_words(part, params).filter(|_| !self.words.joins_chord(part, beat_s));
        if let Some(held) = held.cloned() {
            // The coda is left to the newest key.
            for slot in bits(self.notes.mask(sings_last)) {
                let old = self.notes[slot].words.iter_mut().filter(|old| old.coda == Coda::Waiting);
                old.for_each(|old| old.coda = Coda::HandedOn(beat_s));
            }
            return Some(NoteWords { previous: None, ..held });
        }
        self.words.prepare(part, cue);
        let words = self.words.start(part, beat_s, now_s, params.consonant_length())?;

        for slot in self.played() {
            let note = &mut self.notes[slot];
            let Some(old) =
                note.words.as_mut().filter(|old| old.part == part && old.serial != words.serial)
            else {
                continue;
            };
            match note.ending {
                // One mouth sings the part, so no release rings on under its next word.
                Some((_, at)) => note.end(Ending::Crossfade, at.max(time.now)),
                None if Some(old.serial) == last && words.previous.is_some() => {
                    old.coda = Coda::HandedOn(beat_s);
                }
                None => {}
            }
        }
        Some(words)
    }

    /// The note whose singers go on to these words at this pitch: the nearest of those in the part
    /// that have been released and have not begun to fade.
    pub(super) fn touching_note(&self, words: &NoteWords, pitch: f64, now: u64) -> Option<usize> {
        let touches = |note: &Note| {
            note.ending.is_some_and(|(_, at)| at > now)
                && note.words.as_ref().is_some_and(|old| old.part == words.part)
        };
        let distance = |note: &Note| (note.key_pitch - pitch).abs();
        let touching = self.notes.iter().filter(|(_, note)| touches(note));
        touching.min_by(|a, b| distance(a.1).total_cmp(&distance(b.1))).map(|(slot, _)| slot)
    }

    /// Lets a note go. One with words sings its coda first, and then waits a moment for the next.
    pub(super) fn release(&mut self, slot: usize, params: &SmoothedParams, time: EventTime) {
        let note = &mut self.notes[slot];
        let Some(words) = note.words.as_mut().filter(|_| note.ending.is_none()) else {
            return self.release_vowel(slot, params, time);
        };
        let (now_s, end_s) = (time.seconds(time.now), time.seconds(time.due));
        if let Coda::HandedOn(since_s) = words.coda {
            let has_overlapped = end_s - since_s < OVERLAP_S;
            return note
                .end(if has_overlapped { Ending::Crossfade } else { Ending::Release }, time.due);
        }
        let length = params.consonant_length();
        let next = self.words.next(words.part).zip(time.next_beat.map(|beat| time.seconds(beat)));
        let coda = words.possible_coda(words.coda_timing(end_s, next, length), now_s, length);
        let closed_s = coda.start_s + coda.pace * words.syllable.coda_s();
        words.coda = Coda::At(coda);
        // Where the next note is known to touch, the wait is for as long as that takes.
        let onset_s = next.map(|(next, beat_s)| beat_s - length * next.onset_s());
        let waits = onset_s.is_some_and(|onset_s| onset_s < end_s + TOUCH_S);
        self.words.end(words, end_s, closed_s);
        let fade_s = (closed_s + TOUCH_S * f64::from(waits)).max(now_s + TOUCH_S);
        note.end(Ending::Release, time.sample(fade_s));
    }
}
