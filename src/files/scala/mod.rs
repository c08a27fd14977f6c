//! Tunings in the formats of the program Scala: a scale (`.scl`) and a keyboard mapping (`.kbm`).

mod keymap;
mod scale;
#[cfg(test)]
mod tests;

use std::path::Path;

use serde::{Deserialize, Serialize};

use self::keymap::Keymap;
use self::scale::Scale;
use super::FileError;
use super::text::{Line, NamedText};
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
        let read = |path| NamedText::read(path, MAX_MIB);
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

/// The lines that are not comments. Blank ones are among them.
fn content(source: &NamedText) -> impl Iterator<Item = Line<'_>> {
    source.lines().filter(|line| !line.text.starts_with('!'))
}

/// Splits a line into the number that it begins with and the rest, which is a remark.
fn split_number(text: &str) -> (&str, &str) {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let mut rest = unsigned.trim_start_matches(|c: char| c.is_ascii_digit());
    // A comma is a decimal one only if a digit follows it.
    let is_digit_next = |after: &&str| after.starts_with(|c: char| c.is_ascii_digit());
    if let Some(fraction) = rest.strip_prefix('.').or(rest.strip_prefix(',').filter(is_digit_next))
    {
        rest = fraction.trim_start_matches(|c: char| c.is_ascii_digit());
    }
    text.split_at(text.len() - rest.len())
}

fn whole_number(text: &str) -> Option<i32> {
    split_number(text).0.parse().ok()
}

fn decimal_number(text: &str) -> Option<f64> {
    split_number(text).0.replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite())
}
