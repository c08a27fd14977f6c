//! The audio thread's side of a [`SongMap`]: it writes down what each pass through the song brings,
//! and forgets what that no longer has.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::position::{TICKS_PER_BEAT, ticks};
use super::{Count, Mark, Role, Seek, SongMap, SongNote, SongPosition};
use crate::engine::input::note::{Phrase, Press};
use crate::text::Lyrics;

/// Two notes are at the same position if they are fewer ticks apart: a sixty-fourth.
const SAME: i32 = 60;
/// A note that has moved by no more is where it was, since hosts round positions.
const ROUNDING: i32 = 4;
/// The keys that start this soon after a part's first are its first chord.
const CHORD: i32 = 3 * SAME;
/// A take belongs to a stretch of so many ticks. None starts on a note value, where rounding could
/// put a note on either side.
const TAKE_GRID: (i32, i32) = (120, 53);

/// A stretch of playback with no jump in it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Pass {
    /// It is 0 before the first.
    pub number: u32,
    start: i32,
}

/// Where in the song an event arrived.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct SongCue {
    pub pass: Pass,
    /// While the transport plays.
    pub position: Option<SongPosition>,
}

impl SongCue {
    pub fn is_at_start(self) -> bool {
        self.position.is_some_and(|position| position.tick < self.pass.start + SAME)
    }

    /// With a position that stays the same through a bar, and that no note has.
    pub fn at_bar_line(self) -> Self {
        Self { position: self.position.map(|it| SongPosition { tick: i32::MAX / 2, ..it }), ..self }
    }
}

/// What the last pass has brought of one part.
#[derive(Debug, Clone, Copy, Default)]
struct Heard {
    pass: u32,
    /// The tick of its first key, and that up to which older notes have been forgotten.
    first: i32,
    swept: i32,
}

#[derive(Default)]
pub struct Recorder {
    map: Option<Arc<SongMap>>,
    arriving: SongCue,
    parts: [Heard; 16],
}

impl Recorder {
    pub fn attach(&mut self, map: Arc<SongMap>) {
        *self = Self { map: Some(map), ..Self::default() };
    }

    pub fn reset(&mut self) {
        *self = Self { map: self.map.take(), ..Self::default() };
    }

    pub fn map(&self) -> Option<&SongMap> {
        self.map.as_deref()
    }

    pub fn jump(&mut self, beat: f64) {
        let number = self.map().map_or(0, |map| map.passes.fetch_add(1, Relaxed)).wrapping_add(1);
        self.arriving.pass = Pass { number, start: ticks(beat) };
    }

    /// Tells where the transport is, if it plays.
    pub fn set_position(&mut self, position: Option<SongPosition>) {
        self.arriving.position = position;
    }

    pub fn cue(&self) -> SongCue {
        self.arriving
    }

    /// The count of a part after all its notes before this cue, or before its pass if that has stopped.
    pub fn count_before(&self, part: u8, cue: SongCue, lyrics: &Lyrics) -> Count {
        let (mut count, SongCue { pass, position }) = (Count::default(), cue);
        let Some(map) = self.map() else { return count };
        let end = map.index_at(position.map_or(pass.start, |position| position.tick + SAME));
        let is_counted = |note: &SongNote| {
            note.part == part && (note.pass == pass.number || pass.is_after(note.tick))
        };
        map.notes
            .range(0..end)
            .filter(is_counted)
            .for_each(|note| _ = note.count(&mut count, lyrics));
        count
    }

    /// What the note that took a syllable at this position brought, when it was last heard.
    pub fn syllable_at(&self, part: u8, cue: SongCue) -> Option<Mark> {
        let mut notes = self.near(part, cue).map(|(_, note)| note);
        let mark = notes.find(|note| note.role != Role::Shared)?.mark;
        // A pass from the song's start has itself heard all that was asked for.
        Some(Mark { seek: mark.seek.filter(|_| cue.pass.start > 0), ..mark })
    }

    /// Whether a part's first key after a jump, at a position where no syllable starts, belongs to
    /// one that began earlier. Only one chord can be struck again, so `has_chased` rules that out.
    pub fn is_chased(&self, part: u8, cue: SongCue, has_chased: bool) -> bool {
        let (Some(map), start) = (self.map().filter(|_| cue.pass.start > 0), cue.pass.start) else {
            return false;
        };
        let (index, is_own) = (map.index_at(start), |note: &SongNote| note.part == part);
        let mut before = map.notes.range(0..index).rev().filter(is_own);
        let Some(last) = before.next() else { return false };
        // Past all that was ever heard, a start on a beat is more likely that of a new note.
        let is_on_beat = (start + SAME) % (TICKS_PER_BEAT as i32) < 2 * SAME;
        let is_new =
            || is_on_beat && !map.notes.range(index..map.notes.len()).any(|it| is_own(&it));
        let is_struck_again = || match last.length {
            0 => !is_new(),
            _ => before.chain([last]).any(|note| note.tick + note.length > start + SAME),
        };
        self.near(part, cue).next().is_some()
            || (cue.is_at_start() && !has_chased && is_struck_again())
    }

    /// The note of this key, if it has been heard at this position before.
    pub fn known(&self, press: Press, cue: SongCue) -> Option<(usize, SongNote)> {
        let is_same = |note: &SongNote| note.key.is_none_or(|key| key == press.name.key);
        self.near(press.part, cue).find(|(_, note)| note.pass != cue.pass.number && is_same(note))
    }

    /// A seed that is the same whenever this key is played at this position.
    pub fn seed(&self, press: Press, cue: SongCue) -> Option<u64> {
        let stretch = (self.steady_tick(press, cue)? + TAKE_GRID.1).div_euclid(TAKE_GRID.0);
        Some(
            u64::from(stretch as u32) << 12
                | u64::from(press.part) << 8
                | u64::from(press.name.key),
        )
    }

    /// For a key of its part's first chord in a pass: who sang it when it was last heard, if anyone.
    pub fn opening_phrase(&mut self, press: Press, cue: SongCue) -> Option<Option<Phrase>> {
        let tick = cue.position?.tick;
        let is_first = tick < self.heard(press.part, cue.pass, tick).first + CHORD;
        let known = self.known(press, cue).filter(|_| cue.pass.start > 0);
        is_first.then(|| known.and_then(|(_, note)| note.phrase))
    }

    pub fn record(&mut self, press: Press, cue: SongCue, mark: Mark, role: Role) {
        let Some(tick) = self.steady_tick(press, cue) else { return };
        self.sweep(press, cue.pass, tick, role);
        let (Some(map), known) = (self.map(), self.known(press, cue)) else { return };
        let note = SongNote {
            tick,
            length: known.map_or(0, |(_, known)| known.length),
            key: Some(press.name.key),
            part: press.part,
            role,
            mark: Mark { seek: mark.seek.filter(|it| !matches!(it, Seek::Syllable(_))), ..mark },
            phrase: None,
            pass: cue.pass.number,
        };
        match known {
            // Among notes at one tick, the one that takes the syllable must stay the first.
            Some((index, known)) if (known.tick, known.role) == (tick, role) => {
                map.notes.set(index, note)
            }
            _ => {
                known.inspect(|&(index, _)| map.notes.remove(index..index + 1, |_| true));
                let index = map.index_at(tick + i32::from(role == Role::Shared));
                map.notes.insert(index, note);
            }
        }
    }

    /// Changes the note that this key has been given in this pass.
    pub fn amend(&self, press: Press, cue: SongCue, change: impl FnOnce(&mut SongNote)) {
        let is_own =
            |note: &SongNote| note.pass == cue.pass.number && note.key == Some(press.name.key);
        if let Some((index, mut note)) = self.near(press.part, cue).find(|(_, note)| is_own(note)) {
            change(&mut note);
            self.map().inspect(|map| map.notes.set(index, note));
        }
    }

    pub fn set_phrase(&self, press: Press, cue: SongCue, phrase: Phrase) {
        self.amend(press, cue, |note| note.phrase = Some(phrase));
    }

    /// The key comes up here. After a stop or a jump its note may be longer than was heard.
    pub fn end(&self, press: Press, cue: SongCue, end: Option<SongPosition>) {
        let start = cue.position.map_or(i32::MAX, |position| position.tick);
        if let Some(end) = end.filter(|end| start < end.tick) {
            self.amend(press, cue, |note| note.length = (end.tick - note.tick).max(1));
        }
    }

    fn heard(&mut self, part: u8, pass: Pass, tick: i32) -> &mut Heard {
        let heard = &mut self.parts[usize::from(part)];
        if heard.pass != pass.number {
            let swept = if pass.start > 0 { pass.start } else { i32::MIN };
            *heard = Heard { pass: pass.number, first: tick, swept };
        }
        heard
    }

    /// Forgets the part's notes that this pass has gone by on its way to a key, and any whose syllable
    /// that takes over. Silence alone proves nothing: the track may be muted, or an export in its tail.
    fn sweep(&mut self, press: Press, pass: Pass, tick: i32, role: Role) {
        let swept = &mut self.heard(press.part, pass, tick).swept;
        let from = std::mem::replace(swept, (*swept).max(tick - SAME));
        let is_stale = |note: SongNote| {
            let is_replaced = role == Role::Own
                && note.role != Role::Shared
                && note.key.is_some_and(|key| key != press.name.key);
            note.part == press.part
                && note.pass != pass.number
                && (note.tick <= tick - SAME || is_replaced)
        };
        self.map().inspect(|map| {
            map.notes.remove(map.index_at(from)..map.index_at(tick + SAME), is_stale)
        });
    }

    fn steady_tick(&self, press: Press, cue: SongCue) -> Option<i32> {
        let (tick, known) = (cue.position?.tick, self.known(press, cue));
        Some(
            known.map(|(_, it)| it.tick).filter(|it| (it - tick).abs() <= ROUNDING).unwrap_or(tick),
        )
    }

    /// The part's notes at a cue's position, but for those that its pass has counted as earlier.
    fn near(&self, part: u8, cue: SongCue) -> impl Iterator<Item = (usize, SongNote)> {
        self.map().zip(cue.position).into_iter().flat_map(
            move |(map, SongPosition { tick, .. })| {
                let indices = map.index_at(tick - SAME + 1)..map.index_at(tick + SAME);
                let notes = indices.map(|index| (index, map.notes.get(index)));
                notes.filter(move |(_, note)| note.part == part && !cue.pass.is_after(note.tick))
            },
        )
    }
}

impl Pass {
    /// Whether it starts after a note at this tick. Nothing comes before the start of the song.
    fn is_after(self, tick: i32) -> bool {
        self.start > 0 && tick < self.start - ROUNDING
    }
}

impl SongMap {
    /// That of the first note at or after a tick.
    fn index_at(&self, tick: i32) -> usize {
        self.notes.partition_point(|note| note.tick < tick)
    }
}
