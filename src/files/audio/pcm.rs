//! Uncompressed samples, in any width, byte order and number of channels.
//!
//! Symphonia reads only the usual layouts, and calls some of the others damaged.

use std::io::{self, Read};

const BLOCK_BYTES: usize = 1 << 16;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    Signed,
    /// Silence is half of the range.
    Offset,
    Float,
    /// 24 bits in a word of 32. WAV wants them in the high bytes, but ALSA's recorder writes them
    /// into the low ones.
    Padded,
}

/// What a header says of its samples.
#[derive(Debug, Clone, Copy)]
pub struct Layout {
    pub rate_hz: u32,
    pub channels: usize,
    /// The room that a sample takes. One of fewer bits lies in the highest.
    pub sample_bytes: usize,
    pub encoding: Encoding,
    pub is_big_endian: bool,
    /// The length of the sound, if it is known.
    pub data_bytes: Option<u64>,
}

impl Layout {
    pub fn is_readable(&self) -> bool {
        let is_float = self.encoding == Encoding::Float;
        let widths: &[usize] = if is_float { &[4, 8] } else { &[1, 2, 3, 4, 8] };
        self.channels > 0 && widths.contains(&self.sample_bytes)
    }

    pub fn frames(&self) -> Option<u64> {
        self.data_bytes.map(|bytes| bytes / self.frame_bytes() as u64)
    }

    fn frame_bytes(&self) -> usize {
        self.channels * self.sample_bytes
    }
}

pub struct PcmReader {
    layout: Layout,
    data: io::Take<Box<dyn Read>>,
    block: Vec<u8>,
}

impl PcmReader {
    /// `file` stands at the first sample, and the layout is [readable](Layout::is_readable).
    pub fn new(layout: Layout, file: Box<dyn Read>) -> Self {
        Self { layout, data: file.take(layout.data_bytes.unwrap_or(u64::MAX)), block: Vec::new() }
    }

    pub fn frame_bytes(&self) -> u64 {
        self.layout.frame_bytes() as u64
    }

    /// Fills `channels` with the next samples, or returns false at the end.
    pub fn next(&mut self, channels: &mut Vec<Vec<f32>>) -> io::Result<bool> {
        let (mut layout, frame_bytes) = (self.layout, self.layout.frame_bytes());
        self.block.clear();
        let wanted = BLOCK_BYTES.next_multiple_of(frame_bytes) as u64;
        self.data.by_ref().take(wanted).read_to_end(&mut self.block)?;
        if layout.encoding == Encoding::Padded && !lies_in_low_bytes(&self.block) {
            layout.encoding = Encoding::Signed;
        }
        channels.resize_with(layout.channels, Vec::new);
        for (index, channel) in channels.iter_mut().enumerate() {
            let place = index * layout.sample_bytes..(index + 1) * layout.sample_bytes;
            let frames = self.block.chunks_exact(frame_bytes);
            channel.clear();
            channel.extend(frames.map(|frame| sample(&frame[place.clone()], &layout)));
        }
        Ok(self.block.len() >= frame_bytes)
    }
}

fn sample(bytes: &[u8], layout: &Layout) -> f32 {
    let append = |word: u64, &byte: &u8| word << 8 | u64::from(byte);
    let word = match layout.is_big_endian {
        true => bytes.iter().fold(0, append),
        false => bytes.iter().rfold(0, append),
    };
    let highest = word << (64 - 8 * bytes.len());
    let fraction = |bits: u64| bits.cast_signed() as f32 / (1_u64 << 63) as f32;
    match layout.encoding {
        Encoding::Signed => fraction(highest),
        Encoding::Offset => fraction(highest ^ 1 << 63),
        Encoding::Padded => fraction(highest << 8),
        Encoding::Float if bytes.len() == 4 => f32::from_bits(word as u32),
        Encoding::Float => f64::from_bits(word) as f32,
    }
}

fn lies_in_low_bytes(data: &[u8]) -> bool {
    let words = data.as_chunks::<4>().0;
    words.iter().any(|word| word[0] != 0) && words.iter().all(|word| matches!(word[3], 0 | 0xff))
}
