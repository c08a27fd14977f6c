//! Which syllable was last sung at each position of a host's song.
//!
//! The audio thread writes it, and a project saves it. Each mark is one atomic, so neither waits.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

/// With more, the earliest to be written make way.
const MAX_MARKS: usize = 8192;
const TICKS_PER_BEAT: f64 = 96.0;
/// The bits of a mark's fields, which are stored in projects: tick, part, bar, line and offset.
const WIDTHS: [u32; 5] = [23, 4, 12, 8, 17];
const MAX_OFFSET: i64 = (1 << 16) - 1;

/// What a place in the text is counted from: the pin that is in force, and the `line` parameter.
/// Each is 0 if there is none.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Anchor {
    pub bar: u32,
    pub line: u8,
}

/// One syllable that was sung.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Mark {
    pub beat: f64,
    pub part: u8,
    pub anchor: Anchor,
    /// In notes from the anchor, so that an edit before the anchor leaves it true.
    pub offset: i64,
}

impl Mark {
    /// It is 0, as an empty slot is, if a field does not fit.
    fn pack(self) -> u64 {
        let Self { beat, part, anchor, offset } = self;
        let tick = (beat * TICKS_PER_BEAT).round() as i64;
        let fields =
            [tick, part.into(), anchor.bar.into(), anchor.line.into(), offset + MAX_OFFSET];
        let packed = fields.into_iter().zip(WIDTHS).try_fold(0, |bits, (field, width)| {
            (0..1 << width).contains(&field).then(|| bits << width | field as u64)
        });
        packed.unwrap_or(0)
    }

    fn unpack(bits: u64) -> Option<Self> {
        let mut rest = bits;
        let [tick, part, bar, line, offset] = WIDTHS.map(|width| {
            rest = rest.rotate_left(width);
            rest & ((1 << width) - 1)
        });
        (bits != 0).then(|| Self {
            beat: tick as f64 / TICKS_PER_BEAT,
            part: part as u8,
            anchor: Anchor { bar: bar as u32, line: line as u8 },
            offset: offset as i64 - MAX_OFFSET,
        })
    }
}

pub struct SongMap {
    slots: Box<[AtomicU64]>,
    /// Counts the marks that found no free slot.
    overflow: AtomicU64,
}

impl Default for SongMap {
    fn default() -> Self {
        let slots = (0..MAX_MARKS).map(|_| AtomicU64::new(0)).collect();
        Self { slots, overflow: AtomicU64::new(0) }
    }
}

impl SongMap {
    /// The marks of one part, in no order.
    pub(super) fn marks(&self, part: u8) -> impl Iterator<Item = Mark> {
        let marks = self.slots.iter().filter_map(|slot| Mark::unpack(slot.load(Relaxed)));
        marks.filter(move |mark| mark.part == part)
    }

    /// Adds a mark, in place of those of its part within `beats`.
    pub(super) fn record(&self, mark: Mark, beats: std::ops::Range<f64>) {
        let mut free = None;
        for slot in &self.slots {
            let is_stale = |old: Mark| old.part == mark.part && beats.contains(&old.beat);
            if Mark::unpack(slot.load(Relaxed)).is_none_or(is_stale) {
                slot.store(0, Relaxed);
                free.get_or_insert(slot);
            }
        }
        let oldest = || &self.slots[self.overflow.fetch_add(1, Relaxed) as usize % MAX_MARKS];
        free.unwrap_or_else(oldest).store(mark.pack(), Relaxed);
    }

    /// The marks as hexadecimal numbers, in the order of time.
    pub fn save(&self) -> String {
        let mut marks: Vec<_> = self.slots.iter().map(|slot| slot.load(Relaxed)).collect();
        marks.retain(|&bits| bits != 0);
        marks.sort_unstable();
        marks.iter().map(|bits| format!("{bits:x}")).collect::<Vec<_>>().join(" ")
    }

    /// Replaces all marks. What is not a mark is left out, since playing makes it again.
    pub fn load(&self, saved: &str) {
        let mut marks = saved.split(' ').filter_map(|mark| u64::from_str_radix(mark, 16).ok());
        self.slots.iter().for_each(|slot| slot.store(marks.next().unwrap_or(0), Relaxed));
    }
}
