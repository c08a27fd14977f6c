//! Each part's place in the text, and how a player or a host's transport moves it.
//!
//! A key may be played long after it arrives, and out of turn, so each carries a [`Cue`] with all
//! that had been asked for when it arrived.

use std::sync::Arc;

use super::song_map::{Anchor, Mark, SongMap};
use crate::text::Lyrics;

/// Two notes are at the same position of a song if they are this near.
const SAME_BEATS: f64 = 1.0 / 16.0;

/// A position in a host's song.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SongPosition {
    /// In quarter notes.
    pub beat: f64,
    /// Counted from 1. It is 0 before the song begins.
    pub bar: u32,
}

/// Where to go in the text.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Seek {
    /// To the line that the `line` parameter names, or else the present pin or the beginning.
    #[default]
    Anchor,
    Syllable(usize),
    /// Counted from 1.
    Line(usize),
    /// To what was last sung at this position. The bar is the last that began before it.
    Song(SongPosition),
}

/// What decides the syllable of a key.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Cue {
    /// Counts the seeks of the key's part.
    serial: u32,
    seek: Seek,
    /// A syllable that was chosen just before the transport started.
    chosen: Option<usize>,
    /// While the transport plays.
    position: Option<SongPosition>,
    line: u8,
}

#[derive(Debug, Clone, Copy, Default)]
struct Place {
    /// It goes on counting when the text starts again.
    next: usize,
    /// The last seek that a note has followed, and the pin that was in force then.
    serial: Option<u32>,
    pinned_bar: u32,
    /// The position up to which the map has been brought up to date.
    mapped_beat: Option<f64>,
    /// Whether a note since the last jump was one that had begun before it.
    has_chased: bool,
}

/// The syllable for a cue.
#[derive(Debug, Clone, Copy, Default)]
struct Choice {
    index: usize,
    /// After a jump into a note, a host may strike its key again.
    is_chased: bool,
}

#[derive(Debug, Clone, Copy, Default)]
struct Part {
    /// For the next key to arrive, and whether one has taken its seek.
    arriving: Cue,
    is_taken: bool,
    place: Place,
    /// The last cue that was looked at, and what it gave.
    prepared: Option<(Cue, Choice)>,
}

#[derive(Default)]
pub struct Cursor {
    parts: [Part; 16],
    map: Option<Arc<SongMap>>,
}

impl Cursor {
    pub fn attach(&mut self, map: Arc<SongMap>) {
        self.map = Some(map);
    }

    pub fn reset(&mut self) {
        self.parts = Default::default();
    }

    /// Keeps each place for a text that replaces one of `old_length` notes.
    pub fn change_text(&mut self, old_length: usize) {
        for part in &mut self.parts {
            part.prepared = None;
            // In a song the count must stay, to give what playing from the start would.
            if part.arriving.position.is_none() {
                part.place.next = part.place.next.checked_rem(old_length).unwrap_or(0);
            }
        }
    }

    /// Tells where the transport is, if it plays.
    pub fn set_position(&mut self, position: Option<SongPosition>) {
        self.parts.iter_mut().for_each(|part| part.arriving.position = position);
    }

    /// Moves one part, or all, for the keys that arrive from now on.
    pub fn seek(&mut self, only: Option<u8>, seek: Seek) {
        let parts =
            (0..).zip(&mut self.parts).filter(|(it, _)| only.is_none_or(|only| only == *it));
        for (_, Part { arriving, is_taken, .. }) in parts {
            let unused = Some(arriving.seek).filter(|_| !*is_taken);
            arriving.chosen = match (unused, seek) {
                // A jump changes an automated line too, and may land in the middle of that line.
                (Some(Seek::Song(_)), Seek::Anchor) if arriving.position.is_some() => continue,
                (Some(Seek::Syllable(index)), Seek::Song(_)) if arriving.position.is_none() => {
                    Some(index)
                }
                _ => None,
            };
            (arriving.serial, arriving.seek) = (arriving.serial.wrapping_add(1), seek);
            *is_taken = false;
        }
    }

    /// The cue of a key that arrives now.
    pub fn take_cue(&mut self, part: u8, line: u8) -> Cue {
        let part = &mut self.parts[usize::from(part)];
        part.is_taken = true;
        Cue { line, ..part.arriving }
    }

    /// The syllable that a key would get if it arrived now, with none before it.
    pub fn upcoming(&self, part: u8, line: u8, lyrics: &Lyrics) -> usize {
        let cue = Cue { line, ..self.parts[usize::from(part)].arriving };
        self.choose(part, cue, lyrics).index
    }

    /// Makes the syllable of this cue the part's [next](Self::next).
    pub fn prepare(&mut self, part: u8, cue: Cue, lyrics: &Lyrics) {
        if self.parts[usize::from(part)].prepared.is_none_or(|(prepared, _)| prepared != cue) {
            self.parts[usize::from(part)].prepared = Some((cue, self.choose(part, cue, lyrics)));
        }
    }

    /// It may lie past the end of the text.
    pub fn next(&self, part: u8) -> usize {
        let Part { prepared, place, .. } = &self.parts[usize::from(part)];
        prepared.map_or(place.next, |(_, choice)| choice.index)
    }

    /// Moves past the syllable that was prepared, and marks it on the map.
    pub fn advance(&mut self, part: u8, lyrics: &Lyrics) {
        let Part { prepared, place, .. } = &mut self.parts[usize::from(part)];
        let Some((cue, Choice { index, is_chased })) = prepared.take() else { return };
        (place.next, place.has_chased) = (index + 1, is_chased);
        if is_chased {
            return;
        }
        let is_new_seek = place.serial.replace(cue.serial) != Some(cue.serial);
        let (Some(position), Some(map)) = (cue.position, &self.map) else { return };
        let (anchor, base) = anchor(cue, lyrics);
        let from = match cue.seek {
            Seek::Song(start) if is_new_seek => Some(start.beat),
            _ => place.mapped_beat,
        };
        let from = from.unwrap_or(f64::MAX).min(position.beat - SAME_BEATS);
        let mark = Mark { beat: position.beat, part, anchor, offset: index as i64 - base as i64 };
        map.record(mark, from..position.beat + SAME_BEATS);
        (place.pinned_bar, place.mapped_beat) = (anchor.bar, Some(position.beat + SAME_BEATS));
    }

    fn choose(&self, part: u8, cue: Cue, lyrics: &Lyrics) -> Choice {
        let (place, (anchor, base)) = (&self.parts[usize::from(part)].place, anchor(cue, lyrics));
        let pin = cue.position.and_then(|position| lyrics.pin_at(position.bar));
        let index = match cue.seek {
            _ if place.serial == Some(cue.serial) => {
                pin.filter(|pin| pin.bar != place.pinned_bar).map_or(place.next, |pin| pin.note)
            }
            Seek::Anchor => lyrics.line_start(cue.line.into()).unwrap_or(base),
            Seek::Syllable(index) => index,
            Seek::Line(line) => lyrics.line_start(line).unwrap_or(place.next),
            // From the beginning of the song, or of a pin's bar, there is nothing to remember.
            Seek::Song(start) if start.bar == 0 || start.bar < anchor.bar => base,
            Seek::Song(start) => match (cue.chosen, self.recall(part, start.beat, cue, lyrics)) {
                (Some(index), _) => index,
                (None, Some(choice)) => return choice,
                (None, None) => base,
            },
        };
        Choice { index, is_chased: false }
    }

    /// What the map says of the first key after a jump to `start`.
    fn recall(&self, part: u8, start: f64, cue: Cue, lyrics: &Lyrics) -> Option<Choice> {
        let ((anchor, base), beat) =
            (anchor(cue, lyrics), cue.position.map_or(start, |it| it.beat));
        let (mut same, mut before, mut after) = (None, None::<Mark>, None::<Mark>);
        for mark in self.map.as_ref()?.marks(part) {
            if (mark.beat - beat).abs() < SAME_BEATS {
                same = Some(mark);
            } else if mark.beat < start {
                before = before.filter(|it| it.beat > mark.beat).or(Some(mark));
            } else {
                after = after.filter(|it| it.beat < mark.beat).or(Some(mark));
            }
        }
        let index = |mark: Option<Mark>| {
            let mark = mark.filter(|mark| mark.anchor == anchor)?;
            usize::try_from(base as i64 + mark.offset).ok()
        };
        // Past all that was ever sung, a start on a beat is more likely that of a new note.
        let is_new = after.is_none() && (start - start.round()).abs() < SAME_BEATS;
        let has_chased = self.parts[usize::from(part)].place.has_chased;
        let may_be_chased = beat < start + SAME_BEATS && !has_chased && !is_new;
        let (index, is_chased) = match (index(same), index(before)) {
            (Some(same), _) => (same, false),
            (None, Some(before)) if may_be_chased => (before, true),
            (None, before) => (index(after).or(before.map(|before| before + 1))?, false),
        };
        Some(Choice { index, is_chased })
    }
}

/// The anchor of a cue, and the note that it stands for.
fn anchor(cue: Cue, lyrics: &Lyrics) -> (Anchor, usize) {
    let pin = cue.position.and_then(|position| lyrics.pin_at(position.bar));
    let note = pin.map(|pin| pin.note).max(lyrics.line_start(cue.line.into()));
    (Anchor { bar: pin.map_or(0, |pin| pin.bar), line: cue.line }, note.unwrap_or(0))
}
