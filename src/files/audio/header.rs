//! What the headers of WAV and AIFF have in common.

use std::io::{self, ErrorKind, Read};

use super::pcm::Layout;

/// "RIFF" or "FORM", a length, and the kind of file.
pub type Opening = [u8; 12];
/// Far above any real format's.
pub const MAX_FORMAT_BYTES: u32 = 4096;

/// A header that has been read up to the first sample.
pub struct Header {
    pub samples: Samples,
    /// Whether the recorder never came back to fill in the length.
    pub is_unfinished: bool,
}

pub enum Samples {
    Pcm(Layout),
    /// Symphonia is to decode them. It reads these bytes, and then the rest of the file.
    Coded(Vec<u8>),
}

/// The name and the length of the chunk that begins at byte `at`.
pub fn chunk(file: &mut impl Read, at: u64, is_big_endian: bool) -> io::Result<([u8; 4], u32)> {
    let (id, length) = (field::<4>(file)?, field::<4>(file)?);
    if id.iter().all(|letter| (b' '..=b'~').contains(letter)) {
        Ok((id, number(&length, is_big_endian)))
    } else {
        Err(damage(format!("no chunk begins at byte {at}")))
    }
}

/// A whole number of up to four bytes.
pub fn number(bytes: &[u8], is_big_endian: bool) -> u32 {
    let append = |word: u32, &byte: &u8| word << 8 | u32::from(byte);
    if is_big_endian { bytes.iter().fold(0, append) } else { bytes.iter().rfold(0, append) }
}

pub fn field<const N: usize>(file: &mut impl Read) -> io::Result<[u8; N]> {
    let mut bytes = [0; N];
    file.read_exact(&mut bytes).map(|()| bytes)
}

pub fn damage(cause: impl Into<String>) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, cause.into())
}
