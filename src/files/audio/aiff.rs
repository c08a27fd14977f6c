//! The headers of AIFF and AIFF-C.

use std::io::{self, Read};

use super::header::{Header, MAX_FORMAT_BYTES, Opening, Samples, chunk, field, number};
use super::pcm::{Encoding, Layout};

/// The offset and the block size, with which the chunk of sound begins.
const SOUND_PREAMBLE_BYTES: u32 = 8;

pub fn is_aiff(opening: &Opening) -> bool {
    opening.starts_with(b"FORM") && matches!(&opening[8..], b"AIFF" | b"AIFC")
}

/// Reads from the end of `opening` to the first sample. If the sound comes before its format, the
/// samples are [coded](Samples::Coded) with no bytes before them, and the file must be read anew.
pub fn header(opening: &Opening, file: &mut impl Read) -> io::Result<Header> {
    let (mut at, mut format) = (opening.len() as u64, Vec::new());
    let length = loop {
        let (id, length) = chunk(file, at, true)?;
        let padded = u64::from(length).next_multiple_of(2);
        let mut body = file.by_ref().take(padded);
        match &id {
            b"SSND" => break length,
            b"COMM" if length <= MAX_FORMAT_BYTES && format.is_empty() => {
                body.read_to_end(&mut format)?;
            }
            _ => {}
        }
        io::copy(&mut body, &mut io::sink())?;
        at += 8 + padded;
    };
    // What FFmpeg and SoX state when they write to a pipe.
    let is_unfinished = matches!(length, 0 | 0x7eff_ff00..=0x7f00_0008);
    let Some(mut layout) = layout(&format, opening.ends_with(b"AIFC")) else {
        let [own, length] = [format.len() as u32, length].map(u32::to_be_bytes);
        let parts = [&opening[..], b"COMM", &own, &format, b"SSND", &length];
        let bytes = if format.is_empty() { Vec::new() } else { parts.concat() };
        return Ok(Header { samples: Samples::Coded(bytes), is_unfinished });
    };
    let offset = number(&field::<8>(file)?[..4], true);
    io::copy(&mut file.take(offset.into()), &mut io::sink())?;
    let stated = length.saturating_sub(SOUND_PREAMBLE_BYTES).saturating_sub(offset);
    layout.data_bytes = (!is_unfinished).then_some(stated.into());
    Ok(Header { samples: Samples::Pcm(layout), is_unfinished })
}

/// The layout that the body of a `COMM` chunk gives, if the samples are not compressed.
fn layout(format: &[u8], names_compression: bool) -> Option<Layout> {
    let at = |start: usize, width| Some(number(format.get(start..start + width)?, true));
    let compression = if names_compression { format.get(18..22)? } else { b"NONE" };
    let stated_bytes = (at(6, 2)? as usize).div_ceil(8);
    let (encoding, sample_bytes, is_big_endian) = match &compression.to_ascii_lowercase()[..] {
        b"none" | b"twos" => (Encoding::Signed, stated_bytes, true),
        b"sowt" => (Encoding::Signed, stated_bytes, false),
        b"raw " => (Encoding::Offset, stated_bytes, true),
        b"in24" => (Encoding::Signed, 3, true),
        b"42ni" | b"42n1" => (Encoding::Signed, 3, false),
        b"in32" => (Encoding::Signed, 4, true),
        b"23ni" => (Encoding::Signed, 4, false),
        b"fl32" => (Encoding::Float, 4, true),
        b"fl64" => (Encoding::Float, 8, true),
        _ => return None,
    };
    // The rate is a float of 80 bits: an exponent, and a mantissa whose first bit is worth 1.
    let rate_hz = f64::from(at(10, 4)?) * 2_f64.powi(at(8, 2)? as i32 - 16_383 - 31);
    let (rate_hz, channels) = (rate_hz.round() as u32, at(0, 2)? as usize);
    Some(Layout { rate_hz, channels, sample_bytes, encoding, is_big_endian, data_bytes: None })
}
