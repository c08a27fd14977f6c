//! Text as people save it. This is the one place that knows about encodings, line ends, cells,
//! comments and units.

pub(super) mod cells;
pub(super) mod comment;
mod decoding;
pub(super) mod unit;

use std::fmt::Display;
use std::path::Path;

use serde::{Deserialize, Serialize};

use self::cells::ListHeader;
pub(super) use self::decoding::decode_pieces;
use self::decoding::{DecodeError, Decoded};
use super::input::{self, MIB};
use super::{FileError, Location, WithWarnings};

/// The content of a text file, with the name by which messages know it.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct NamedText {
    pub name: String,
    /// Lines end in `\n`.
    pub text: String,
}

/// A line without its end.
#[derive(Debug, Clone, Copy)]
pub(super) struct Line<'a> {
    file: &'a str,
    pub number: usize,
    /// Without the white space around it.
    pub text: &'a str,
    /// With that white space, since a tab at the start of a line ends an empty cell.
    pub raw: &'a str,
}

impl NamedText {
    /// Reads a text file of at most `max_mib`, and names it by `path` as given. The one warning is
    /// that its code page was guessed, which matters only where words are kept.
    pub(super) fn read(path: &Path, max_mib: u64) -> Result<WithWarnings<Self>, FileError> {
        Self::decode(path, input::read(path, max_mib)?, max_mib)
    }

    /// The same for bytes that have been read from `path`.
    pub(super) fn decode(
        path: &Path,
        bytes: Vec<u8>,
        max_mib: u64,
    ) -> Result<WithWarnings<Self>, FileError> {
        if bytes.len() as u64 > max_mib * MIB {
            return Err(input::too_large(path, max_mib));
        }
        let decoded = decoding::decode(bytes, (max_mib * MIB) as usize);
        let Decoded { text, guess } = decoded.map_err(|error| match error {
            DecodeError::TooLarge => input::too_large(path, max_mib),
            other => FileError::whole(path, other),
        })?;
        let guessed = |code_page| {
            let advice = "if letters come out wrong, save it as UTF-8";
            FileError::whole(path, format!("is not Unicode, and is read as {code_page}: {advice}"))
        };
        let value = Self { name: path.display().to_string(), text };
        Ok(WithWarnings { value, warnings: guess.map(guessed).into_iter().collect() })
    }

    pub(super) fn lines(&self) -> impl Iterator<Item = Line<'_>> {
        let lines = self.text.lines().zip(1..);
        lines.map(|(raw, number)| Line { file: &self.name, number, text: raw.trim(), raw })
    }

    /// The lines of a list that hold something: not blank lines, a spreadsheet's empty rows or
    /// comments. `columns` are the names by which [`ListHeader::of`] knows the list's header.
    pub(super) fn entries(
        &self,
        max: usize,
        columns: [&[&str]; 2],
    ) -> Result<Vec<Line<'_>>, FileError> {
        let mut with_semicolons = self.lines().filter(|line| line.text.contains(';')).take(max);
        let table =
            with_semicolons.find_map(|line| ListHeader::of(line.raw, columns)?.indented_layout());
        let is_entry = |line: &Line| {
            !cells::unpadded(line.text.trim_start_matches('"')).is_empty()
                && !comment::is_comment(line.text, table)
        };
        let mut entries = self.lines().filter(is_entry);
        let kept = entries.by_ref().take(max).collect();
        match entries.next() {
            Some(line) => Err(line.error(format_args!("is past the limit of {max} lines"))),
            None => Ok(kept),
        }
    }

    /// An error of the whole text, with no line number.
    pub(super) fn error(&self, cause: impl Display) -> FileError {
        FileError::new(&self.name, Location::Whole, cause)
    }
}

impl Line<'_> {
    pub fn error(&self, cause: impl Display) -> FileError {
        FileError::new(self.file, Location::Line(self.number), cause)
    }
}
