//! Buffers that start on a cache line, so that no vector straddles two.

use std::ops::{Deref, DerefMut, Range};

const LINE_BYTES: usize = 64;

#[derive(Debug)]
pub struct Aligned {
    storage: Box<[f32]>,
    used: Range<usize>,
}

impl Aligned {
    /// The content is not zero, which would leave its pages unmapped until they are first written.
    pub fn new(length: usize) -> Self {
        let slack = LINE_BYTES / size_of::<f32>();
        let storage: Box<[f32]> = vec![1.0; length + slack].into();
        let start = storage.as_ptr().align_offset(LINE_BYTES).min(slack);
        Self { storage, used: start..start + length }
    }
}

impl FromIterator<f32> for Aligned {
    fn from_iter<I: IntoIterator<Item = f32>>(values: I) -> Self {
        let values: Vec<f32> = values.into_iter().collect();
        let mut aligned = Self::new(values.len());
        aligned.copy_from_slice(&values);
        aligned
    }
}

impl Deref for Aligned {
    type Target = [f32];

    #[inline(always)]
    fn deref(&self) -> &[f32] {
        &self.storage[self.used.clone()]
    }
}

impl DerefMut for Aligned {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [f32] {
        &mut self.storage[self.used.clone()]
    }
}
