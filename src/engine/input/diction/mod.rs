//! Gives each key its syllable, and each syllable its times. Times are in seconds.

mod cursor;
mod timing;
mod touch;

pub use self::cursor::Cue;
use self::cursor::Cursor;
use self::timing::{Last, Opening};
use self::touch::Touch;
use super::note::{Coda, Ending, Note, NoteWords, Press};
use super::slots::Slots;
use super::time::{EventTime, TOUCH_S};
use crate::articulation::Syllable;
use crate::dsp::bits;
use crate::engine::params::{Param, SmoothedParams};
use crate::text::Lyrics;

/// A key that comes up this soon after the next syllable has begun only overlapped it.
const OVERLAP_S: f64 = 0.3;

/// What one part has sung.
#[derive(Debug, Clone, Default)]
struct Part {
    /// How many syllables it has started.
    sung: usize,
    last: Option<Last>,
    touch: Touch,
}

/// The lyrics, and how far each part has got with them.
#[derive(Default)]
pub struct Diction {
    lyrics: Lyrics,
    pub cursor: Cursor,
    parts: [Part; 16],
    serial: u64,
    /// The part that last started a syllable.
    last_part: u8,
}

impl Diction {
    pub fn has_words(&self) -> bool {
        !self.lyrics.is_empty()
    }

    /// Takes new lyrics at the same place, and returns the old.
    pub fn replace(&mut self, lyrics: Lyrics) -> Lyrics {
        self.parts.iter_mut().for_each(|part| part.sung = 0);
        self.cursor.change_text(self.lyrics.len());
        std::mem::replace(&mut self.lyrics, lyrics)
    }

    pub fn reset(&mut self) {
        (self.parts, self.serial, self.last_part) = Default::default();
        self.cursor.reset();
    }

    pub fn sung(&self) -> [usize; 16] {
        self.parts.each_ref().map(|part| part.sung)
    }

    /// The number of the syllable that the part that sang last would give to a key now.
    pub fn upcoming(&mut self, line: u8) -> usize {
        let index = self.cursor.upcoming(self.last_part, line, &self.lyrics);
        index.checked_rem(self.lyrics.len()).unwrap_or(0)
    }

    /// Tells a part of the key that it plays next.
    pub fn prepare(&mut self, part: u8, cue: Cue, beat_s: f64, params: &SmoothedParams) {
        let least_s = 0.001 * f64::from(params[Param::LineRest]);
        let has_rested = least_s > 0.0 && self.part(part).touch.rest_s(beat_s) >= least_s;
        self.cursor.prepare(part, cue.after_rest(has_rested), &self.lyrics);
    }

    /// The syllable that a part starts next. The text starts again when it runs out.
    pub fn next(&self, part: u8) -> Option<&Syllable> {
        self.lyrics.syllable(self.cursor.next(part).checked_rem(self.lyrics.len())?)
    }

    /// Whether these are the last words that their part has started.
    pub fn is_last(&self, words: &NoteWords) -> bool {
        self.part(words.part).last.as_ref().is_some_and(|last| last.words.serial == words.serial)
    }

    /// Whether a key that is due at `beat_s` belongs to the chord that the part last started.
    pub fn joins_chord(&self, part: u8, beat_s: f64) -> bool {
        let Part { last, touch, .. } = self.part(part);
        (last.is_some() || !self.has_words()) && touch.joins_chord(beat_s)
    }

    /// Whether a new key of the part is to carry on the vowel of one that is still down.
    pub fn holds_vowel(&self, part: u8, notes: &Slots, params: &SmoothedParams) -> bool {
        let holds = |note: &Note| {
            let sings_last = note.words.as_ref().map_or(!self.has_words(), |it| self.is_last(it));
            note.is_key_down && !note.is_drone && note.press.part == part && sings_last
        };
        params.patch().is_on(Param::HoldVowel) && notes.mask(holds) != 0
    }

    /// Whether the part's last key may yet come up and give its syllable back.
    pub fn may_be_grazed(&self, part: u8, beat_s: f64) -> bool {
        let touch = &self.part(part).touch;
        self.has_words() && !touch.joins_chord(beat_s) && touch.is_graze(beat_s)
    }

    /// When the part's next syllable must be started, to have its vowel at `beat_s`. `end_s` is
    /// when a key that is still down will come up, if that is known and near.
    pub fn opening_s(&self, part: u8, beat_s: f64, end_s: Option<f64>, length: f64) -> f64 {
        self.opening(part, beat_s, length).map_or(beat_s, |opening| opening.start_s(end_s))
    }

    /// When the note of these words must be released, to be over at `end_s` and before the part's
    /// next beat.
    pub fn closing_s(
        &self,
        words: &NoteWords,
        end_s: f64,
        next_s: Option<f64>,
        length: f64,
    ) -> f64 {
        let coda = words.coda_timing(end_s, self.next(words.part).zip(next_s), length);
        words.closing_start_s(coda).min(end_s - TOUCH_S)
    }

    /// The words for a key that goes down, if there are lyrics. With none it is still counted, since
    /// words may be typed later.
    pub fn key_down(
        &mut self,
        (press, cue): (Press, Cue),
        notes: &mut Slots,
        params: &SmoothedParams,
        time: EventTime,
    ) -> Option<NoteWords> {
        let (part, beat_s) = (press.part, time.due_s());
        let sings_last = |note: &Note| {
            note.words.as_ref().is_some_and(|words| words.part == part && self.is_last(words))
        };
        let singing = notes.mask(sings_last);
        if bits(singing).all(|slot| notes[slot].is_cut()) {
            // No note is left to finish that syllable.
            self.parts[usize::from(part)].last.take_if(|last| last.ended_s.is_none());
        }

        let joins_chord = self.joins_chord(part, beat_s);
        if joins_chord || self.holds_vowel(part, notes, params) {
            self.cursor.share(press, cue);
            let Part { last, touch, .. } = &mut self.parts[usize::from(part)];
            touch.share(press, beat_s, joins_chord);
            let words = last.as_ref().filter(|_| !self.lyrics.is_empty())?.words.clone();
            if joins_chord {
                take_over(&words, 0, notes, time);
                return Some(words);
            }
            // The coda is left to the newest key.
            for slot in bits(singing) {
                let old = notes[slot].words.iter_mut().filter(|old| old.coda == Coda::Waiting);
                old.for_each(|old| old.coda = Coda::HandedOn(beat_s));
            }
            return Some(NoteWords { previous: None, ..words });
        }

        self.prepare(part, cue, beat_s, params);
        let words = self.start(part, params.consonant_length(), time);
        self.cursor.advance(press);
        let forgives = params.patch().is_on(Param::ForgiveGrazes);
        self.parts[usize::from(part)].touch.strike(press, beat_s, forgives);
        words.inspect(|words| take_over(words, singing, notes, time))
    }

    /// For a key that went down with this cue.
    pub fn key_up(&mut self, (press, cue): (Press, Cue), time: EventTime) {
        self.cursor.song.end(press, cue.song, time.position);
        let Part { sung, touch, .. } = &mut self.parts[usize::from(press.part)];
        if touch.lift(press, time.due_s()) {
            *sung = sung.saturating_sub(1);
            self.cursor.give_back(press, cue);
        }
    }

    /// Lets a note with words go. It sings its coda first, and then waits a moment for the next.
    pub fn release(&mut self, note: &mut Note, params: &SmoothedParams, time: EventTime) {
        let Some(words) = &mut note.words else { return };
        let (now_s, end_s) = (time.now_s(), time.due_s());
        if let Coda::HandedOn(since_s) = words.coda {
            let has_overlapped = end_s - since_s < OVERLAP_S;
            return note
                .end(if has_overlapped { Ending::Crossfade } else { Ending::Release }, time.due);
        }
        let length = params.consonant_length();
        let next = self.next(words.part).zip(time.next_beat.map(|beat| time.seconds(beat)));
        let coda = words.possible_coda(words.coda_timing(end_s, next, length), now_s, length);
        let closed_s = coda.start_s + coda.pace * words.syllable.coda_s();
        words.coda = Coda::At(coda);
        // Where the next note is known to touch, the wait is for as long as that takes.
        let onset_s = next.map(|(next, beat_s)| beat_s - length * next.onset_s());
        let waits = onset_s.is_some_and(|onset_s| onset_s < end_s + TOUCH_S);
        let last = self.parts[usize::from(words.part)].last.as_mut();
        if let Some(last) = last.filter(|last| last.words.serial == words.serial) {
            last.ended_s = Some((end_s, closed_s));
        }
        let fade_s = (closed_s + TOUCH_S * f64::from(waits)).max(now_s + TOUCH_S);
        note.end(Ending::Release, time.sample(fade_s));
    }

    fn part(&self, part: u8) -> &Part {
        &self.parts[usize::from(part)]
    }

    fn opening(&self, part: u8, beat_s: f64, length: f64) -> Option<Opening<'_>> {
        let last = self.part(part).last.as_ref();
        Some(Opening { syllable: self.next(part)?, beat_s, last, length })
    }

    /// Starts the syllable that has been prepared.
    fn start(&mut self, part: u8, length: f64, time: EventTime) -> Option<NoteWords> {
        let opening = self.opening(part, time.due_s(), length)?;
        let (onset, previous) = opening.start(time.now_s());
        let words = NoteWords {
            serial: self.serial + 1,
            part,
            index: self.cursor.next(part) % self.lyrics.len(),
            syllable: opening.syllable.clone(),
            beat_s: opening.beat_s,
            onset,
            previous,
            coda: Coda::Waiting,
        };
        (self.serial, self.last_part) = (words.serial, part);
        let part = &mut self.parts[usize::from(part)];
        part.sung += 1;
        part.last = Some(Last { words: words.clone(), ended_s: None });
        Some(words)
    }
}

/// Makes way for new words among the part's notes. `singing` has a bit for each with the words before.
fn take_over(words: &NoteWords, singing: u64, notes: &mut Slots, time: EventTime) {
    for slot in notes.used() {
        let note = &mut notes[slot];
        let is_older = |old: &&mut NoteWords| old.part == words.part && old.serial != words.serial;
        let Some(old) = note.words.as_mut().filter(is_older) else { continue };
        match note.ending {
            // One mouth sings the part, so no release rings on under its next word.
            Some((_, at)) => note.end(Ending::Crossfade, at.max(time.now)),
            None if singing >> slot & 1 == 1 && words.previous.is_some() => {
                old.coda = Coda::HandedOn(words.beat_s);
            }
            None => {}
        }
    }
}
