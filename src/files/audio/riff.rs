//! WAV headers as recorders leave them, whose outer length or metadata may be wrong though the
//! sound is whole.

use std::io::{self, Read};

use super::header::{Header, MAX_FORMAT_BYTES, Opening, Samples, chunk, damage, field, number};
use super::pcm::{Encoding, Layout};

/// The length that says to read to the end.
const UNKNOWN: u32 = u32::MAX;

pub fn is_wav(opening: &Opening) -> bool {
    matches!(&opening[..4], b"RIFF" | b"RIFX" | b"RF64" | b"BW64") && opening.ends_with(b"WAVE")
}

/// Reads from the end of `opening` to the first sample.
pub fn header(opening: &Opening, file: &mut impl Read) -> io::Result<Header> {
    let is_big_endian = opening.starts_with(b"RIFX");
    let outer_length = u64::from(number(&opening[4..8], is_big_endian));
    let (mut at, mut long_length, mut format) = (opening.len() as u64, None, Vec::new());
    let length = loop {
        let (id, length) = chunk(file, at, is_big_endian)?;
        let padded = u64::from(length).next_multiple_of(2);
        let mut body = file.by_ref().take(padded);
        match &id {
            b"data" => break length,
            b"fmt " if length <= MAX_FORMAT_BYTES && format.is_empty() => {
                body.read_to_end(&mut format)?;
            }
            // RF64 keeps the file's length here, and then the sound's.
            b"ds64" => {
                field::<8>(&mut body)?;
                long_length = Some(u64::from_le_bytes(field(&mut body)?));
            }
            _ => {}
        }
        io::copy(&mut body, &mut io::sink())?;
        at += 8 + padded;
    };
    if format.len() < 16 {
        return Err(damage("no format comes before its sound"));
    }
    let is_unfinished = (length == 0 && outer_length <= at) || is_placeholder(length);
    let stated = (length != UNKNOWN && !is_unfinished).then_some(length.into());
    let data_bytes = long_length.filter(|&length| length > 0).or(stated);
    let samples = match layout(&format, is_big_endian, data_bytes) {
        Some(layout) => Samples::Pcm(layout),
        None if is_big_endian => Samples::Coded(opening.to_vec()),
        None => Samples::Coded(plain_header(&format, data_bytes)),
    };
    Ok(Header { samples, is_unfinished })
}

/// The layout that the body of a `fmt ` chunk gives, if the samples are not compressed.
fn layout(format: &[u8], is_big_endian: bool, data_bytes: Option<u64>) -> Option<Layout> {
    const INTEGERS: u32 = 1;
    const FLOATS: u32 = 3;
    const EXTENSIBLE: u32 = 0xfffe;
    let at = |start: usize, width| Some(number(format.get(start..start + width)?, is_big_endian));
    let (channels, bits) = (at(2, 2)? as usize, at(14, 2)? as usize);
    let (tag, valid_bits) = match at(0, 2)? {
        // Big-endian writers disagree on whether the tag is the first two or four bytes here.
        EXTENSIBLE => (at(24, 2)?.max(at(26, 2)?), at(18, 2)? as usize),
        tag => (tag, bits),
    };
    // The size of a frame is often wrong, but only it shows that samples are padded.
    let room = (at(12, 2)? as usize).checked_div(channels).unwrap_or(0);
    let sample_bytes = if (bits, room) == (24, 4) { room } else { bits.div_ceil(8) };
    let encoding = match (tag, sample_bytes) {
        (INTEGERS, 1) => Encoding::Offset,
        (INTEGERS, 4) if valid_bits == 24 && !is_big_endian => Encoding::Padded,
        (INTEGERS, _) => Encoding::Signed,
        (FLOATS, _) => Encoding::Float,
        _ => return None,
    };
    Some(Layout { rate_hz: at(4, 4)?, channels, sample_bytes, encoding, is_big_endian, data_bytes })
}

/// A header of nothing but the format and the length of the sound.
fn plain_header(format: &[u8], data_bytes: Option<u64>) -> Vec<u8> {
    let length = data_bytes.and_then(|bytes| u32::try_from(bytes).ok()).unwrap_or(UNKNOWN);
    let [outer, own, length] = [UNKNOWN, format.len() as u32, length].map(u32::to_le_bytes);
    [b"RIFF", &outer, b"WAVE", b"fmt ", &own, format, b"data", &length].concat()
}

/// What SoX (in whole frames) and ALSA's recorder state when they write to a pipe.
fn is_placeholder(length: u32) -> bool {
    matches!(length, 0x7fff_ef00..=0x7fff_f000 | 0x8000_0000)
}
