//! Where each run of three letters stands in the dictionary, so that a guess need not read it all.
//!
//! The index takes 4 MB. It is built for the first guess, and shared by the whole process.

use std::sync::LazyLock;

use super::dictionary::ENTRIES;

/// Stands for both ends of a spelling.
pub const EDGE: u8 = b'`';
const KEYS: usize = 1 << 15;
/// The low bits of a [`Place`], which count the letters after it.
const TAIL_BITS: u32 = 8;

/// A letter of a spelling in the dictionary. Places are ordered as the dictionary is.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place(u32);

struct Index {
    /// Where the places of each key start.
    starts: Vec<u32>,
    places: Vec<Place>,
}

static INDEX: LazyLock<Index> = LazyLock::new(|| {
    let mut starts = vec![0; KEYS + 1];
    for_each_trigram(|key, _| starts[key + 1] += 1);
    (0..KEYS).for_each(|key| starts[key + 1] += starts[key]);
    let mut places = vec![Place::default(); starts[KEYS] as usize];
    let mut next = starts.clone();
    for_each_trigram(|key, place| {
        places[next[key] as usize] = place;
        next[key] += 1;
    });
    Index { starts, places }
});

/// The middle letters of the runs that may equal `three`. Other characters share keys with letters.
pub fn places(three: &[u8]) -> &'static [Place] {
    let key = three.iter().copied().fold(0, shift_in);
    &INDEX.places[INDEX.starts[key] as usize..INDEX.starts[key + 1] as usize]
}

fn shift_in(key: usize, letter: u8) -> usize {
    (key << 5 | usize::from(letter & 31)) % KEYS
}

/// Visits every letter of the first pronunciations, but not of abbreviations.
fn for_each_trigram(mut visit: impl FnMut(usize, Place)) {
    let mut start = 0;
    for line in ENTRIES.split_inclusive('\n') {
        let spelling = line.as_bytes().split(|&byte| byte == b' ').next().unwrap_or_default();
        if let [first, ..] = *spelling
            && !matches!(spelling.last(), Some(b')' | b'.'))
        {
            let mut key = shift_in(0, first);
            for at in 0..spelling.len() {
                key = shift_in(key, spelling.get(at + 1).copied().unwrap_or(EDGE));
                visit(key, Place(((start + at) << TAIL_BITS | (spelling.len() - 1 - at)) as u32));
            }
        }
        start += line.len();
    }
}

impl Place {
    fn offset(self) -> usize {
        (self.0 >> TAIL_BITS) as usize
    }

    /// The number of letters after it in its spelling.
    pub fn letters_after(self) -> usize {
        (self.0 % (1 << TAIL_BITS)) as usize
    }

    /// The letter that is `distance` further on, or [`EDGE`] just beyond the spelling.
    pub fn letter(self, distance: isize) -> u8 {
        match ENTRIES.as_bytes().get(self.offset().wrapping_add_signed(distance)) {
            None | Some(b' ' | b'\n') => EDGE,
            Some(&letter) => letter,
        }
    }

    /// The spelling and the notation of its entry, and its own index in that spelling.
    pub fn entry(self) -> (&'static str, &'static str, usize) {
        let start = ENTRIES[..self.offset()].rfind('\n').map_or(0, |end| end + 1);
        let (spelling, rest) =
            ENTRIES[start..].split_at(self.offset() - start + self.letters_after() + 1);
        (spelling, rest.lines().next().unwrap_or_default(), self.offset() - start)
    }
}
