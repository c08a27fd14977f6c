//! The places that notes live in.

use crate::dsp::bits;
use crate::engine::note::Note;

/// Notes that can sound at once. As many again can be fading after they were stolen.
pub const MOST_NOTES: usize = 32;
pub const SLOTS: usize = 2 * MOST_NOTES;

/// A fixed set of slots, of which only those in use are ever visited.
pub struct Slots {
    notes: Box<[Note]>,
    used: u64,
}

impl Slots {
    pub fn new() -> Self {
        Self { notes: vec![Note::default(); SLOTS].into(), used: 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.used == 0
    }

    /// The slots that are in use now. Slots may be changed while it runs.
    pub fn used(&self) -> impl Iterator<Item = usize> + Clone + use<> {
        bits(self.used)
    }

    pub fn iter(&self) -> impl Iterator<Item = (usize, &Note)> {
        self.used().map(|slot| (slot, &self.notes[slot]))
    }

    pub fn first_free(&self) -> Option<usize> {
        bits(!self.used).next()
    }

    pub fn fill(&mut self, slot: usize, note: Note) {
        self.notes[slot] = note;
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
