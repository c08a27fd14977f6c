//! Text as people save it. This is the one place that knows about encodings and line ends.

use std::borrow::Cow;
use std::fmt::Display;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use serde::{Deserialize, Serialize};

use super::{FileError, Place, input};

/// The content of a text file, with the name by which messages know it.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct NamedText {
    pub name: String,
    /// Lines end in `\n`.
    pub text: String,
}

/// A line without its end and the white space around it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Line<'a> {
    file: &'a str,
    pub number: usize,
    pub text: &'a str,
}

impl NamedText {
    /// Reads a text file of at most `max_mib`, and names it by `path` as given.
    pub fn read(path: &Path, max_mib: u64) -> Result<Self, FileError> {
        let text = decode(input::read(path, max_mib)?)
            .ok_or_else(|| FileError::whole(path, "is not a text file"))?;
        Ok(Self { name: path.display().to_string(), text })
    }

    pub(super) fn lines(&self) -> impl Iterator<Item = Line<'_>> {
        let lines = self.text.lines().zip(1..);
        lines.map(|(text, number)| Line { file: &self.name, number, text: text.trim() })
    }

    /// A fault of the whole text.
    pub(super) fn fault(&self, cause: impl Display) -> FileError {
        FileError::new(&self.name, Place::Whole, cause)
    }
}

impl Line<'_> {
    pub fn fault(&self, cause: impl Display) -> FileError {
        FileError::new(self.file, Place::Line(self.number), cause)
    }
}

/// The text in `bytes`, or `None` if they hold something else. Plain UTF-8 is never copied.
fn decode(bytes: Vec<u8>) -> Option<String> {
    /// DOS editors end a file with this character.
    const END_OF_FILE: char = '\u{1a}';

    // A byte-order mark overrules the guess, and is dropped.
    let mut text = match guess_encoding(&bytes).decode(&bytes).0 {
        Cow::Borrowed(text) if text.len() == bytes.len() => String::from_utf8(bytes).ok()?,
        text => {
            let text = text.into_owned();
            drop(bytes);
            text
        }
    };
    text.truncate(text.trim_end_matches([END_OF_FILE, '\0']).len());
    // CR CR LF is what a Windows program makes of CR LF when it converts line ends twice.
    for end in ["\r\r\n", "\r\n", "\r"] {
        if text.contains(end) {
            text = text.replace(end, "\n");
        }
    }
    (!text.contains('\0')).then_some(text)
}

/// Our formats are mostly digits and Latin letters, whose high byte in UTF-16 is zero.
fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    let zeros = |first| bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    if odd > 4 * even + bytes.len() / 32 {
        UTF_16LE
    } else if even > 4 * odd + bytes.len() / 32 {
        UTF_16BE
    } else if str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "name = Señora’s\nrd = 1\n";

    #[test]
    fn every_encoding_gives_the_same_text() {
        let marked = format!("\u{feff}{TEXT}");
        for text in [TEXT, &marked] {
            let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [text.as_bytes(), &little, &big] {
                assert_eq!(decode(bytes.to_vec()).as_deref(), Some(TEXT));
            }
        }
        assert_eq!(decode(b"name = Se\xf1ora\x92s\nrd = 1\n\x1a".into()).as_deref(), Some(TEXT));
    }

    #[test]
    fn every_line_end_gives_the_same_lines() {
        for end in ["\r\n", "\r", "\r\r\n"] {
            assert_eq!(decode(TEXT.replace('\n', end).into()).as_deref(), Some(TEXT));
        }
    }

    #[test]
    fn binary_data_is_not_text() {
        assert_eq!(decode(b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk".into()), None);
    }
}
