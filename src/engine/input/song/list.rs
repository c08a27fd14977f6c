//! A list that the audio thread changes while other threads read it. The writer never waits.

use std::marker::PhantomData;
use std::ops::Range;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU32, AtomicUsize, fence};

/// A value that fits in so many words.
pub trait Record<const WORDS: usize>: Copy {
    fn pack(self) -> [u32; WORDS];
    /// Any words give a value that is safe to use.
    fn unpack(words: [u32; WORDS]) -> Self;
}

/// Only one thread at a time may write.
pub struct SharedList<T, const WORDS: usize> {
    slots: Box<[[AtomicU32; WORDS]]>,
    len: AtomicUsize,
    /// It is odd during a change.
    version: AtomicUsize,
    record: PhantomData<T>,
}

impl<T: Record<WORDS>, const WORDS: usize> SharedList<T, WORDS> {
    /// The system gives memory to the slots only as they come into use.
    pub fn new(capacity: usize, records: &[T]) -> Self {
        let (slots, len) = (bytemuck::zeroed_slice_box(capacity), records.len().min(capacity));
        let list = Self { slots, len: len.into(), version: 0.into(), record: PhantomData };
        (0..len).for_each(|index| list.store(index, records[index]));
        list
    }

    /// It differs after any change.
    pub fn version(&self) -> usize {
        self.version.load(Acquire)
    }

    /// A whole copy, for any thread but the writer's.
    pub fn to_vec(&self) -> Vec<T> {
        loop {
            let version = self.version();
            let records = self.range(0..self.len()).collect();
            fence(Acquire);
            if version.is_multiple_of(2) && self.version.load(Relaxed) == version {
                return records;
            }
            std::thread::yield_now();
        }
    }

    pub fn len(&self) -> usize {
        self.len.load(Relaxed)
    }

    pub fn get(&self, index: usize) -> T {
        T::unpack(self.slots[index].each_ref().map(|word| word.load(Relaxed)))
    }

    pub fn range(&self, indices: Range<usize>) -> impl DoubleEndedIterator<Item = T> + Clone {
        indices.map(|index| self.get(index))
    }

    /// As that of a slice.
    pub fn partition_point(&self, is_before: impl Fn(T) -> bool) -> usize {
        self.slots[..self.len()].partition_point(|slot| {
            is_before(T::unpack(slot.each_ref().map(|it| it.load(Relaxed))))
        })
    }

    pub fn set(&self, index: usize, record: T) {
        self.change(|| self.store(index, record));
    }

    /// A full list stays as it is.
    pub fn insert(&self, index: usize, record: T) {
        let len = self.len();
        if len < self.slots.len() {
            self.change(|| {
                (index..len).rev().for_each(|from| self.store(from + 1, self.get(from)));
                self.store(index, record);
                self.len.store(len + 1, Relaxed);
            });
        }
    }

    /// Removes the records among these that are stale.
    pub fn remove(&self, indices: Range<usize>, is_stale: impl Fn(T) -> bool) {
        let Some(first) = indices.clone().find(|&index| is_stale(self.get(index))) else { return };
        self.change(|| {
            let mut len = first;
            for (index, record) in (first..).zip(self.range(first..self.len())) {
                if !(indices.contains(&index) && is_stale(record)) {
                    self.store(len, record);
                    len += 1;
                }
            }
            self.len.store(len, Relaxed);
        });
    }

    fn store(&self, index: usize, record: T) {
        self.slots[index]
            .iter()
            .zip(record.pack())
            .for_each(|(word, bits)| word.store(bits, Relaxed));
    }

    fn change(&self, write: impl FnOnce()) {
        self.version.fetch_add(1, Relaxed);
        fence(Release);
        write();
        self.version.fetch_add(1, Release);
    }
}
