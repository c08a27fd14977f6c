//! What is wrong with a file, and where.

use std::fmt::{self, Display};
use std::io::{self, ErrorKind};
use std::path::Path;

/// The code of `ERROR_SHARING_VIOLATION` on Windows, for which Rust has no kind.
const SHARING_VIOLATION: i32 = 32;

/// An error in a file, or in opening it. It displays as `file: location: cause`.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{file}: {location}{cause}")]
pub struct FileError {
    file: String,
    location: Location,
    cause: String,
    io_kind: Option<ErrorKind>,
}

/// Where in a file an error lies.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Location {
    /// In the file as a whole.
    Whole,
    /// On a line, counted from 1.
    Line(usize),
    /// In a bar of a score, by its printed number.
    Bar(u32),
    /// At a byte, counted from 0.
    Byte(usize),
    /// In a MIDI track, counted from 1, at a byte of the file.
    Track { number: usize, byte: usize },
}

/// The content of a file, with the problems that did not keep it from being used.
#[derive(Debug)]
pub struct WithWarnings<T> {
    pub value: T,
    pub warnings: Vec<FileError>,
}

impl<T> WithWarnings<T> {
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> WithWarnings<U> {
        WithWarnings { value: change(self.value), warnings: self.warnings }
    }
}

impl FileError {
    pub(crate) fn new(file: impl Display, location: Location, cause: impl Display) -> Self {
        // A cause may quote the file, whose control characters would act on a terminal.
        let cause = cause.to_string().replace(char::is_control, " ");
        Self { file: file.to_string(), location, cause, io_kind: None }
    }

    /// An error of the whole file at `path`.
    pub(crate) fn whole(path: &Path, cause: impl Display) -> Self {
        Self::new(path.display(), Location::Whole, cause)
    }

    pub(super) fn reading(path: &Path, error: &io::Error) -> Self {
        Self::io(path, "read", "there is no such file", error)
    }

    pub(super) fn writing(path: &Path, error: &io::Error) -> Self {
        Self::io(path, "written", "its folder does not exist", error)
    }

    pub(super) fn deleting(path: &Path, error: &io::Error) -> Self {
        Self::io(path, "deleted", "there is no such file", error)
    }

    fn io(path: &Path, verb: &str, if_missing: &str, error: &io::Error) -> Self {
        let reason = match error.kind() {
            _ if cfg!(windows) && error.raw_os_error() == Some(SHARING_VIOLATION) => {
                "another program has it open".to_owned()
            }
            ErrorKind::NotFound => if_missing.to_owned(),
            ErrorKind::IsADirectory => "it is a folder".to_owned(),
            ErrorKind::PermissionDenied => "permission denied".to_owned(),
            ErrorKind::StorageFull => "the disk is full".to_owned(),
            _ => error.to_string(),
        };
        let cause = format_args!("cannot be {verb}: {reason}");
        Self { io_kind: Some(error.kind()), ..Self::whole(path, cause) }
    }

    /// Whether the file was a pipe whose reader has gone.
    pub(crate) fn is_closed_pipe(&self) -> bool {
        self.io_kind == Some(ErrorKind::BrokenPipe)
    }
}

impl Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Whole => Ok(()),
            Self::Line(line) => write!(f, "line {line}: "),
            Self::Bar(bar) => write!(f, "bar {bar}: "),
            Self::Byte(byte) => write!(f, "byte {byte}: "),
            Self::Track { number, byte } => write!(f, "track {number}, byte {byte}: "),
        }
    }
}

/// A piece of a file in backticks, short enough for a message.
pub(super) fn quote(text: &str) -> String {
    const MAX_CHARS: usize = 40;
    let mut chars = text.chars();
    let shown: String = chars.by_ref().take(MAX_CHARS).collect();
    format!("`{shown}{}`", if chars.next().is_some() { "…" } else { "" })
}
