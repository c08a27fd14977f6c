//! Scores in any format, known by their content.

mod archive;
mod musicxml;
mod ust;
mod ustx;
mod utau;
mod xml;

use std::path::Path;

use super::midi::{self, Song};
use super::text::NamedText;
use super::{FileError, WithWarnings, has_extension, input};
use crate::score::{Reading, Score};

/// The largest MusicXML, once it is unpacked, and the largest project of UTAU.
const MAX_XML_MIB: u64 = 48;
const MAX_UTAU_MIB: u64 = 16;
/// The tempos that a score may have, in quarter notes a minute.
const TEMPOS: std::ops::RangeInclusive<f64> = 1.0..=2000.0;

const NOT_A_SCORE: &str = "is not a MIDI file, MusicXML, UST or USTX";

/// What a file holds.
pub enum Music {
    /// It may be played as it is, or be [read as a score](Song::score).
    Midi(Song),
    Score(Score),
}

pub fn read(path: &Path, reading: Reading) -> Result<WithWarnings<Music>, FileError> {
    let bytes = input::read(path, midi::MAX_MIB)?;
    let read = if archive::is_zip(&bytes) {
        musicxml::parse(path, archive::score(path, &bytes)?, reading)
    } else {
        match (midi::is_midi(&bytes), Format::of(&bytes)) {
            (false, Some(Format::Xml)) => musicxml::parse(path, bytes, reading),
            (false, Some(Format::Ust)) => ust::parse(path, bytes),
            (false, Some(Format::Ustx)) => ustx::parse(path, bytes),
            (false, None) if !has_extension(path, &midi::EXTENSIONS) => {
                Err(FileError::whole(path, if bytes.is_empty() { "is empty" } else { NOT_A_SCORE }))
            }
            _ => return Ok(Song::parse(path, &bytes)?.map(Music::Midi)),
        }
    }?;
    if read.value.seconds > Song::MAX_SECONDS {
        let hours = Song::MAX_SECONDS / 3600.0;
        return Err(FileError::whole(
            path,
            format!("lasts longer than the limit of {hours} hours"),
        ));
    }
    Ok(read.map(Music::Score))
}

enum Format {
    Xml,
    Ust,
    Ustx,
}

impl Format {
    /// From the ASCII near the start, which is the same in every encoding once zeros are dropped.
    fn of(bytes: &[u8]) -> Option<Self> {
        let ascii = bytes.iter().take(1 << 18).filter(|byte| (1..0x80).contains(*byte));
        let start: String = ascii.map(|byte| char::from(byte.to_ascii_lowercase())).collect();
        let has_line = |heads: &[&str]| {
            let mut lines = start.split(['\n', '\r']).map(str::trim_start);
            lines.any(|line| heads.iter().any(|head| line.starts_with(head)))
        };
        if start.trim_start().starts_with('<') {
            Some(Self::Xml)
        } else if has_line(&["ustx_version:", "voice_parts:"]) {
            Some(Self::Ustx)
        } else {
            has_line(&["[#setting]", "[#version]", "[#0"]).then_some(Self::Ust)
        }
    }
}

/// The text of a file that is in the code page `label`, if it is not Unicode and fits that.
fn decode(
    path: &Path,
    bytes: Vec<u8>,
    label: Option<&str>,
    max_mib: u64,
) -> Result<WithWarnings<NamedText>, FileError> {
    let page = label.and_then(|label| encoding_rs::Encoding::for_label(label.as_bytes()));
    let page = page.filter(|page| page.is_ascii_compatible() && str::from_utf8(&bytes).is_err());
    let text = page.and_then(|it| it.decode_without_bom_handling_and_without_replacement(&bytes));
    let utf_8 = text.map(|text| text.into_owned().into_bytes());
    NamedText::decode(path, utf_8.unwrap_or(bytes), max_mib)
}
