//! Tunings in the formats of the program Scala: a scale (`.scl`) and a keyboard mapping (`.kbm`).

mod keymap;
mod pitch;
mod scale;
#[cfg(test)]
mod tests;

use std::path::Path;

use serde::{Deserialize, Serialize};

use self::keymap::Keymap;
use self::scale::Scale;
use super::text::{Line, NamedText, cells};
use super::{FileError, has_extension};
use crate::number;
use crate::pitch::Tuning;

const MAX_MIB: u64 = 1;

/// The content of a tuning's files, which a project can store and so open on any computer.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct TuningSource {
    /// Without one, the scale is twelve equal steps to the octave.
    pub scale: Option<NamedText>,
    /// Without one, each key is a degree, and degree 0 is middle C at its usual pitch.
    pub keymap: Option<NamedText>,
}

impl TuningSource {
    /// Reads the files that are given. Their content is checked by [`Self::tuning`].
    pub fn read(scale: Option<&Path>, keymap: Option<&Path>) -> Result<Self, FileError> {
        for (path, other, cause) in [
            (scale, "kbm", "is a keyboard mapping, and was given as the scale"),
            (keymap, "scl", "is a scale, and was given as the keyboard mapping"),
        ] {
            if let Some(path) = path
                && has_extension(path, &[other])
            {
                return Err(FileError::whole(path, cause));
            }
        }
        let read = |path| NamedText::read(path, MAX_MIB).map(|text| text.value);
        Ok(Self { scale: scale.map(read).transpose()?, keymap: keymap.map(read).transpose()? })
    }

    pub fn tuning(&self) -> Result<Tuning, FileError> {
        if *self == Self::default() {
            return Ok(Tuning::default());
        }
        Ok(Tuning::from_frequencies(self.frequencies()?))
    }

    /// Each key's frequency in hertz, or `None` for a key that is silent.
    fn frequencies(&self) -> Result<impl Fn(u8) -> Option<f64>, FileError> {
        let scale = self.scale.as_ref().map(Scale::parse).transpose()?.unwrap_or_default();
        let keymap = self.keymap.as_ref().map(Keymap::parse).transpose()?.unwrap_or_default();
        Ok(move |key| keymap.frequency_hz(key, &scale))
    }
}

/// The lines that are not comments, less what a spreadsheet adds. Blank ones are among them.
fn content(source: &NamedText) -> impl Iterator<Item = Line<'_>> {
    let lines = source.lines().map(|mut line| {
        line.text = cells::trimmed(cells::unpadded(line.text));
        line
    });
    lines.filter(|line| !line.text.starts_with('!'))
}

/// Splits a line into the number that it begins with and the rest, which is a comment. A line that
/// goes on with more of a number, as `1,200.0` and `7\12` do, has none.
fn split_number(text: &str) -> (&str, &str) {
    fn unsigned(text: &str) -> &str {
        text.strip_prefix(['-', '+']).unwrap_or(text)
    }
    fn after_digits(text: &str) -> Option<&str> {
        Some(text.trim_start_matches(|c: char| c.is_ascii_digit())).filter(|r| r.len() < text.len())
    }
    let mut rest = after_digits(unsigned(text)).unwrap_or(unsigned(text));
    // A point may end a number, but a comma is a decimal one only if a digit follows it.
    let fraction = rest.strip_prefix(['.', ',']).and_then(after_digits);
    rest = fraction.or(rest.strip_prefix('.')).unwrap_or(rest);
    rest = rest.strip_prefix(['e', 'E']).map(unsigned).and_then(after_digits).unwrap_or(rest);
    match rest.strip_prefix(['.', ',', '\\']).and_then(after_digits) {
        Some(_) => ("", text),
        None => text.split_at(text.len() - rest.len()),
    }
}

fn is_words(line: &Line) -> bool {
    line.text.starts_with(char::is_alphabetic)
}

fn whole_number(text: &str) -> Option<i32> {
    split_number(text).0.parse().ok()
}

/// The number that `text` begins with. Any comma in it is a decimal one: `8,176` is the frequency
/// of key 0.
fn decimal_number(text: &str) -> Option<f64> {
    number::parse(split_number(text).0, |_| false).ok()
}
