//! The outer structure of a MIDI file: its wrapper, its header, and where its tracks lie.

use super::clock::Division;
use super::track::{TrackEnd, Tracks};
use super::{MAX_MIB, Song};
use crate::files::input::MIB;
use crate::files::{FileError, Location, WithWarnings};

/// A chunk begins with four letters and four bytes of length.
const CHUNK_HEAD: usize = 8;

struct Header {
    /// Format 2: the tracks play one after another.
    in_sequence: bool,
    track_count: usize,
    division: Division,
    end: usize,
}

pub fn parse(name: &str, bytes: &[u8]) -> Result<WithWarnings<Song>, FileError> {
    let error = |location, cause: &str| FileError::new(name, location, cause);
    let start = find_header(bytes).map_err(|cause| error(Location::Whole, cause))?;
    let header =
        read_header(bytes, start).map_err(|(at, cause)| error(Location::Byte(at), &cause))?;

    let mut tracks = Tracks::new(name, header.in_sequence);
    let mut cut_short = None;
    let mut at = header.end;
    while let Some((body, length)) = next_track(bytes, at, tracks.count() < header.track_count) {
        let number = tracks.count() + 1;
        if length as u64 > MAX_MIB * MIB {
            let cause = format!("claims {length} bytes, more than the limit of {MAX_MIB} MiB");
            return Err(error(Location::Track { number, byte: body - 4 }, &cause));
        }
        at = bytes.len().min(body + length);
        match tracks.read(&bytes[..at], body)? {
            // Some writers overstate a track's length.
            TrackEnd::Marked(end) if bytes[end..].starts_with(b"MTrk") => at = end,
            TrackEnd::Marked(_) => {}
            TrackEnd::Unmarked if at == body + length => {}
            TrackEnd::Unmarked | TrackEnd::InsideEvent => {
                let location = Location::Track { number, byte: at };
                cut_short.get_or_insert((location, "the track is cut short".to_owned()));
            }
        }
    }
    if tracks.count() < header.track_count {
        let cause =
            format!("the file ends after {} of {} tracks", tracks.count(), header.track_count);
        cut_short.get_or_insert((Location::Byte(bytes.len()), cause));
    }

    let WithWarnings { value: song, mut warnings } = tracks.into_song(header.division);
    if let Some((location, cause)) = cut_short {
        if !song.has_notes() {
            return Err(error(location, &format!("{cause}, before any note")));
        }
        warnings.push(error(location, &format!("{cause}; what is there is played")));
    }
    Ok(WithWarnings { value: song, warnings })
}

/// Where `MThd` is: at the start, in a RIFF file's `data` chunk, or after a MacBinary header.
pub fn find_header(bytes: &[u8]) -> Result<usize, &'static str> {
    const MAC_BINARY_HEADER: usize = 128;
    let starts = [Some(0), riff_data(bytes), Some(MAC_BINARY_HEADER)];
    let start = starts.into_iter().flatten().find(|&at| field(bytes, at) == Some(*b"MThd"));
    start.ok_or(match (bytes, field(bytes, 8).as_ref()) {
        ([], _) => "is empty, not a MIDI file",
        (_, Some(b"WAVE")) => "is a WAV file, not a MIDI file",
        _ => "is not a MIDI file: it does not begin with `MThd`",
    })
}

fn riff_data(bytes: &[u8]) -> Option<usize> {
    if field(bytes, 0)? != *b"RIFF" || field(bytes, 8)? != *b"RMID" {
        return None;
    }
    let mut at = 12;
    while field(bytes, at)? != *b"data" {
        let length = u32::from_le_bytes(field(bytes, at + 4)?) as usize;
        at = (at + CHUNK_HEAD + length % 2).checked_add(length)?;
    }
    Some(at + CHUNK_HEAD)
}

/// The header at `start`, or the byte and cause of its error.
fn read_header(bytes: &[u8], start: usize) -> Result<Header, (usize, String)> {
    let cut_short = || (bytes.len(), "the file ends inside its header".to_owned());
    let word = |at| field(bytes, start + at).map(u16::from_be_bytes).ok_or_else(cut_short);
    let (format, track_count, division) = (word(8)?, word(10)?, word(12)?);
    let length = chunk_length(bytes, start).ok_or_else(cut_short)?;
    if !(6..=bytes.len() - start - CHUNK_HEAD).contains(&length) {
        return Err((start + 4, format!("the header claims to be {length} bytes long, not 6")));
    }
    if format > 2 {
        return Err((start + 8, format!("the format is {format}, and only 0, 1 and 2 exist")));
    }
    Ok(Header {
        in_sequence: format == 2,
        track_count: track_count.into(),
        division: Division::new(division).map_err(|cause| (start + 12, cause))?,
        end: start + CHUNK_HEAD + length,
    })
}

/// The start and stated length of the next track's events. Unknown chunks are passed over, and so
/// is padding or rubbish while a track is still `expected`.
fn next_track(bytes: &[u8], mut at: usize, expected: bool) -> Option<(usize, usize)> {
    loop {
        let (id, length) = (field::<4>(bytes, at)?, chunk_length(bytes, at)?);
        let body = at + CHUNK_HEAD;
        let is_named = id.iter().all(|letter| (b' '..=b'~').contains(letter));
        at = match &id {
            b"MTrk" => return Some((body, length)),
            b"MThd" if !expected => return None,
            _ if is_named && length <= bytes.len() - body => body + length,
            _ if expected => at + bytes[at..].windows(4).position(|id| id == b"MTrk")?,
            _ => return None,
        };
    }
}

fn chunk_length(bytes: &[u8], chunk: usize) -> Option<usize> {
    field(bytes, chunk + 4).map(|length| u32::from_be_bytes(length) as usize)
}

fn field<const N: usize>(bytes: &[u8], at: usize) -> Option<[u8; N]> {
    bytes.get(at..)?.first_chunk().copied()
}
