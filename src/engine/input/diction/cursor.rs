//! Each part's place in the text, and how a player or a host's transport moves it.
//!
//! A key may be played long after it arrives, and out of turn, so each carries a [`Cue`] with all
//! that had been asked for when it arrived.

use std::sync::Arc;

use crate::engine::input::note::Press;
use crate::engine::input::song::{Count, Mark, Recorder, Role, Seek, SongCue, SongMap};
use crate::text::Lyrics;

/// What decides the syllable of a key.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Cue {
    /// Counts the seeks of the key's part.
    serial: u32,
    seek: Option<Seek>,
    line: u8,
    pub song: SongCue,
    /// Whether it follows a rest that sends the words to the start of a line.
    has_rested: bool,
}

/// The syllable for a cue.
#[derive(Debug, Clone, Copy, Default)]
struct Choice {
    index: usize,
    mark: Mark,
    /// The part's count once it has been taken.
    count: Count,
    /// After a jump, a key may belong to a syllable that began before it.
    is_chased: bool,
}

#[derive(Debug, Clone, Copy, Default)]
struct Part {
    /// The last seek that was asked for, and its number.
    seek: Option<Seek>,
    serial: u32,
    count: Count,
    /// The last seek that a note has followed, and the pass through the song that it was in.
    followed: u32,
    pass: u32,
    /// Whether the count must be taken from the song's notes again.
    is_outdated: bool,
    has_chased: bool,
    /// The last cues that were looked at, for a key and for an editor, and what they gave.
    prepared: Option<(Cue, Choice)>,
    shown: Option<(Cue, usize)>,
}

#[derive(Default)]
pub struct Cursor {
    parts: [Part; 16],
    pub song: Recorder,
}

impl Cursor {
    pub fn attach(&mut self, map: Arc<SongMap>) {
        self.song.attach(map);
        self.parts
            .iter_mut()
            .for_each(|part| (part.pass, part.prepared, part.shown) = (0, None, None));
    }

    pub fn reset(&mut self) {
        self.parts = Default::default();
        self.song.reset();
    }

    /// Keeps each place for a text that replaces one of `old_length` notes.
    pub fn change_text(&mut self, old_length: usize) {
        for part in &mut self.parts {
            (part.prepared, part.shown, part.is_outdated) = (None, None, true);
            part.count.next = part.count.next.checked_rem(old_length).unwrap_or(0);
        }
    }

    /// Moves one part, or all, for the keys that arrive from now on.
    pub fn seek(&mut self, only: Option<u8>, seek: Option<Seek>) {
        for (_, part) in (0..).zip(&mut self.parts).filter(|(it, _)| only.is_none_or(|o| o == *it))
        {
            (part.seek, part.serial) = (seek, part.serial.wrapping_add(1));
        }
    }

    /// Starts a pass through the song at this beat. From there only its notes count.
    pub fn jump(&mut self, beat: f64) {
        self.song.jump(beat);
        self.seek(None, None);
    }

    /// The cue of an event that arrives now.
    pub fn cue(&self, part: u8, line: u8) -> Cue {
        let Part { seek, serial, .. } = self.parts[usize::from(part)];
        Cue { serial, seek, line, song: self.song.cue(), has_rested: false }
    }

    /// The syllable that a key would get if it arrived now, with none before it.
    pub(super) fn upcoming(&mut self, part: u8, line: u8, lyrics: &Lyrics) -> usize {
        let mut cue = self.cue(part, line);
        cue.song = cue.song.at_bar_line();
        let shown = self.parts[usize::from(part)].shown.filter(|(shown, _)| *shown == cue);
        let index = shown.map_or_else(|| self.choose(part, cue, lyrics).index, |(_, index)| index);
        self.parts[usize::from(part)].shown = Some((cue, index));
        index
    }

    /// Makes the syllable of this cue the part's [next](Self::next).
    pub(super) fn prepare(&mut self, part: u8, cue: Cue, lyrics: &Lyrics) {
        if self.parts[usize::from(part)].prepared.is_none_or(|(prepared, _)| prepared != cue) {
            self.parts[usize::from(part)].prepared = Some((cue, self.choose(part, cue, lyrics)));
        }
    }

    /// It may lie past the end of the text.
    pub(super) fn next(&self, part: u8) -> usize {
        let Part { prepared, count, .. } = &self.parts[usize::from(part)];
        prepared.map_or(count.next, |(_, choice)| choice.index)
    }

    /// A key takes the syllable that was prepared.
    pub(super) fn advance(&mut self, press: Press) {
        let part = &mut self.parts[usize::from(press.part)];
        let Some((cue, Choice { mark, count, is_chased, .. })) = part.prepared.take() else {
            return;
        };
        (part.count, part.pass, part.has_chased) = (count, cue.song.pass.number, is_chased);
        (part.is_outdated, part.shown) = (false, None);
        if is_chased {
            return self.share(press, cue);
        }
        part.followed = cue.serial;
        self.song.record(press, cue.song, mark, Role::Own);
    }

    /// A key sings the last syllable too.
    pub(super) fn share(&mut self, press: Press, cue: Cue) {
        // A key that a host strikes again after a jump into its note is no note of the song.
        let is_chased = self.parts[usize::from(press.part)].has_chased && cue.song.is_at_start();
        if !is_chased || self.song.known(press, cue.song).is_some() {
            self.song.record(press, cue.song, cue.mark(None), Role::Shared);
        }
    }

    /// Leaves the syllable that this key took, the last of its part, to the next.
    pub(super) fn give_back(&mut self, press: Press, cue: Cue) {
        let part = &mut self.parts[usize::from(press.part)];
        if !part.has_chased {
            part.count.next = part.count.next.saturating_sub(1);
            (part.prepared, part.shown) = (None, None);
            self.song.amend(press, cue.song, |note| note.role = Role::Grazed);
        }
    }

    fn choose(&self, number: u8, cue: Cue, lyrics: &Lyrics) -> Choice {
        let (part, song) = (&self.parts[usize::from(number)], cue.song);
        let mut seek = cue.seek.filter(|_| part.followed != cue.serial);
        let is_first = part.pass != song.pass.number || part.has_chased;
        let mut count = match is_first || (part.is_outdated && song.position.is_some()) {
            true => self.song.count_before(number, song, lyrics),
            false => part.count,
        };
        if !is_first {
            seek = seek.or(cue.has_rested.then_some(Seek::NearestLine));
        } else if song.position.is_some() && matches!(seek, None | Some(Seek::Anchor)) {
            // A jump changes an automated line too, and may land in the middle of that line.
            let known = self.song.syllable_at(number, song);
            if known.is_none() && self.song.is_chased(number, song, part.has_chased) {
                let index = count.next.saturating_sub(1);
                return Choice { index, mark: cue.mark(None), count, is_chased: true };
            }
            let is_new_line = cue.line > 0 && count.line.is_some_and(|line| line != cue.line);
            seek = match known.filter(|known| known.line == cue.line) {
                Some(known) => known.seek,
                None => is_new_line.then_some(Seek::Anchor),
            };
        }
        let mark = cue.mark(seek);
        Choice { index: count.take(mark, lyrics), mark, count, is_chased: false }
    }
}

impl Cue {
    pub(super) fn after_rest(self, has_rested: bool) -> Self {
        Self { has_rested, ..self }
    }

    fn mark(self, seek: Option<Seek>) -> Mark {
        Mark { seek, line: self.line, bar: self.song.position.map(|position| position.bar) }
    }
}
