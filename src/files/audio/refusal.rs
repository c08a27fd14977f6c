//! Why a file cannot be decoded, in words that a user can act on.

use std::io::ErrorKind;
use std::path::Path;

use symphonia::core::codecs::audio::{AudioCodecId, well_known as codec};
use symphonia::core::errors::Error;

use crate::files::FileError;

const UNKNOWN: &str = "is not a WAV, FLAC, AIFF, CAF, MP3, MP4, Ogg or WebM recording";
const ADVICE: &str = "convert it to WAV, as with `ffmpeg -i FILE out.wav`";

/// Formats that are not read, by their first bytes.
const FORMATS: [(&[u8], &str); 11] = [
    (b"#!AMR", "AMR"),
    (b"\x30\x26\xb2\x75", "Windows Media"),
    (b".snd", "Sun AU"),
    (b"NIST_1A", "NIST SPHERE"),
    (b"wvpk", "WavPack"),
    (b"MAC ", "Monkey's Audio"),
    (b"riff\x2e\x91", "Wave64"),
    (b"RIFX", "compressed big-endian WAV"),
    (b"FORMDS16", "Kay NSP"),
    (b"\x0b\x77", "AC-3"),
    (b"\x02#!SILK", "SILK"),
];

const CODECS: [(AudioCodecId, &str); 7] = [
    (codec::CODEC_ID_AC3, "AC-3"),
    (codec::CODEC_ID_EAC3, "E-AC-3"),
    (codec::CODEC_ID_DCA, "DTS"),
    (codec::CODEC_ID_MP2, "MPEG layer 2"),
    (codec::CODEC_ID_SPEEX, "Speex"),
    (codec::CODEC_ID_WMA, "Windows Media"),
    (codec::CODEC_ID_OPUS, "Opus with an unusual layout of channels"),
];

/// The refusal of a file that begins so, if its format is one of those that are not read.
pub fn of_format(path: &Path, opening: &[u8]) -> Option<FileError> {
    let (_, name) = FORMATS.iter().find(|(mark, _)| opening.starts_with(mark))?;
    Some(unread(path, name))
}

pub fn of_codec(path: &Path, id: Option<AudioCodecId>) -> FileError {
    let known = CODECS.iter().find(|&&(known, _)| Some(known) == id);
    unread(path, known.map_or("an unusual codec", |(_, name)| name))
}

pub fn unread(path: &Path, format: &str) -> FileError {
    FileError::whole(path, format_args!("is in {format}, which cannot be read: {ADVICE}"))
}

pub fn explain(path: &Path, error: &Error) -> FileError {
    match error {
        _ if is_end(error) => FileError::whole(path, "ends before its sound begins"),
        Error::IoError(error) if error.kind() == ErrorKind::InvalidData => {
            FileError::whole(path, format_args!("is damaged ({error})"))
        }
        Error::IoError(error) => FileError::reading(path, error),
        Error::Unsupported(what) if what.starts_with("core") => FileError::whole(path, UNKNOWN),
        Error::Unsupported(what) => {
            let cause = format_args!("is of a kind that cannot be read ({what}): {ADVICE}");
            FileError::whole(path, cause)
        }
        Error::DecodeError(what) => FileError::whole(path, format_args!("is damaged ({what})")),
        _ => FileError::whole(path, format_args!("is damaged ({error})")),
    }
}

pub fn is_end(error: &Error) -> bool {
    matches!(error, Error::IoError(end) if end.kind() == ErrorKind::UnexpectedEof)
}
