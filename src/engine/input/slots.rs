//! Storage for the sounding notes, and voice stealing.

use super::note::Note;
use crate::dsp::bits;

/// Notes that can sound at once. As many again can be fading after they were stolen.
pub const MAX_NOTES: usize = 32;
pub const SLOTS: usize = 2 * MAX_NOTES;

/// A fixed set of slots, of which only those in use are ever visited.
pub struct Slots {
    notes: Box<[Note]>,
    used: u64,
    /// How many notes there have been.
    count: u64,
}

impl Slots {
    pub fn new() -> Self {
        Self { notes: vec![Note::default(); SLOTS].into(), used: 0, count: 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.used == 0
    }

    /// The indices of the slots that are in use. It does not borrow them.
    pub fn used(&self) -> impl Iterator<Item = usize> + Clone + use<> {
        bits(self.used)
    }

    pub fn iter(&self) -> impl Iterator<Item = (usize, &Note)> {
        self.used().map(|slot| (slot, &self.notes[slot]))
    }

    /// A bit for the slot of each note that is of some kind.
    pub fn mask(&self, is_of_kind: impl Fn(&Note) -> bool) -> u64 {
        self.iter().filter(|(_, note)| is_of_kind(note)).fold(0, |mask, (slot, _)| mask | 1 << slot)
    }

    pub fn first_free(&self) -> Option<usize> {
        bits(!self.used).next()
    }

    /// The note that must make way for one more, if any must: the oldest that is ending, or else
    /// that a pedal holds, or else that a key holds.
    pub fn to_steal(&self, spared: Option<usize>) -> Option<usize> {
        let sounding = || self.iter().filter(|(_, note)| !note.is_cut());
        if sounding().count() < MAX_NOTES {
            return None;
        }
        let others = sounding().filter(|&(slot, _)| Some(slot) != spared);
        let claim = |note: &Note| (note.ending.is_none(), note.is_key_down, note.press.serial);
        others.min_by_key(|(_, note)| claim(note)).map(|(slot, _)| slot)
    }

    /// The slot to take when none is free. Half of them then hold stolen notes that are fading: this
    /// is one that has made no sound before sample `now`, or else the one that has faded longest.
    pub fn quietest_fading(&self, now: u64) -> usize {
        let fading = self.iter().filter(|(_, note)| note.is_cut());
        let claim = |note: &Note| (note.start < now, note.ending.map(|(_, at)| at));
        fading.min_by_key(|(_, note)| claim(note)).map_or(0, |(slot, _)| slot)
    }

    pub fn fill(&mut self, slot: usize, note: Note) {
        self.count += 1;
        self.notes[slot] = Note { id: self.count, ..note };
        self.used |= 1 << slot;
    }

    pub fn empty(&mut self, slot: usize) {
        self.used &= !(1 << slot);
    }
}

impl std::ops::Index<usize> for Slots {
    type Output = Note;

    fn index(&self, slot: usize) -> &Note {
        &self.notes[slot]
    }
}

impl std::ops::IndexMut<usize> for Slots {
    fn index_mut(&mut self, slot: usize) -> &mut Note {
        &mut self.notes[slot]
    }
}
