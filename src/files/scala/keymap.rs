//! A `.kbm` file: which degree of the scale each key plays, and one key's frequency.

use std::ops::RangeInclusive;

use super::scale::Scale;
use super::{content, decimal_number, is_words, split_number, whole_number};
use crate::files::FileError;
use crate::files::error::quote;
use crate::files::text::{Line, NamedText};

/// Keys beyond MIDI's may anchor a mapping, though they cannot be played.
const KEYS: RangeInclusive<i32> = -1024..=1024;

pub struct Keymap {
    /// The pattern repeats after this many keys. With 0, each key is the next degree.
    size: i32,
    retuned: RangeInclusive<i32>,
    /// The key of the pattern's first entry.
    middle_key: i32,
    reference_key: i32,
    reference_hz: f64,
    /// The degree whose interval lies between one pattern and the next. 0 is the scale's period.
    formal_octave: i32,
    /// Keys past the end of this are unmapped.
    degrees: Vec<Option<i32>>,
}

impl Default for Keymap {
    fn default() -> Self {
        Self {
            size: 0,
            retuned: 0..=127,
            middle_key: 60,
            reference_key: 60,
            reference_hz: equal_tempered_hz(60),
            formal_octave: 0,
            degrees: Vec::new(),
        }
    }
}

impl Keymap {
    pub fn parse(source: &NamedText) -> Result<Self, FileError> {
        let lines = content(source).filter(|line| !line.text.is_empty());
        // The format has no title, but people add one.
        let lines: Vec<_> = lines.skip_while(is_words).collect();
        let whole = |index, what, range: RangeInclusive<i32>| {
            field(source, &lines, index, what, |text| {
                whole_number(text).filter(|n| range.contains(n))
            })
        };
        let size = whole(0, "the size of the map", 0..=i32::MAX)?;
        let first = whole(1, "the first key to retune", KEYS)?;
        let last =
            whole(2, "the last key to retune, no lower than the first", first..=*KEYS.end())?;
        let middle_key = whole(3, "the middle key", KEYS)?;
        let reference_key = whole(4, "the reference key", KEYS)?;
        let reference_hz =
            field(source, &lines, 5, "the reference frequency, above 0 Hz", |text| {
                let is_khz = split_number(text).1.trim_start().to_lowercase().starts_with("khz");
                decimal_number(text)
                    .map(|hz| if is_khz { 1e3 * hz } else { hz })
                    .filter(|&hz| hz > 0.0 && hz.is_finite())
            })?;
        let formal_octave = whole(6, "the degree of the formal octave", i32::MIN..=i32::MAX)?;
        if let [only] = lines[7..]
            && size > 1
            && only.text.split([' ', '\t', ';', ',']).count() == size as usize
            && !only.text.contains(|c: char| c == '!' || c.is_alphabetic() && !"xX".contains(c))
        {
            return Err(only.error("give each entry of the map a line of its own"));
        }
        let degrees = lines[7..].iter().take(size as usize).map(entry).collect::<Result<_, _>>()?;

        let retuned = first..=last;
        let keymap =
            Self { size, retuned, middle_key, reference_key, reference_hz, formal_octave, degrees };
        if keymap.position(reference_key).is_none() {
            return Err(lines[4].error(format_args!(
                "the reference key, {reference_key}, is unmapped, so its frequency tunes nothing"
            )));
        }
        Ok(keymap)
    }

    /// `None` for an unmapped key. A key outside the range to retune keeps its usual pitch.
    pub fn frequency_hz(&self, key: u8, scale: &Scale) -> Option<f64> {
        let key = i32::from(key);
        if !self.retuned.contains(&key) {
            return Some(equal_tempered_hz(key));
        }
        let octave = if self.formal_octave == 0 { scale.size() } else { self.formal_octave };
        let cents = |key| {
            let (patterns, degree) = self.position(key)?;
            Some(f64::from(patterns) * scale.cents(octave) + scale.cents(degree))
        };
        let hz = self.reference_hz * ((cents(key)? - cents(self.reference_key)?) / 1200.0).exp2();
        hz.is_normal().then_some(hz)
    }

    /// How many patterns above the middle one a key lies, and its degree there.
    fn position(&self, key: i32) -> Option<(i32, i32)> {
        let offset = key - self.middle_key;
        if self.size == 0 {
            return Some((0, offset));
        }
        let degree = (*self.degrees.get(offset.rem_euclid(self.size) as usize)?)?;
        Some((offset.div_euclid(self.size), degree))
    }
}

/// The value on one of the seven lines that come before the pattern.
fn field<T>(
    source: &NamedText,
    lines: &[Line],
    index: usize,
    what: &str,
    parse: impl Fn(&str) -> Option<T>,
) -> Result<T, FileError> {
    let Some(line) = lines.get(index) else {
        let cause = format!("the mapping ends before {what}");
        return Err(lines.last().map_or_else(|| source.error(&cause), |last| last.error(&cause)));
    };
    parse(line.text)
        .ok_or_else(|| line.error(format!("expected {what}, found {}", quote(line.text))))
}

fn entry(line: &Line) -> Result<Option<i32>, FileError> {
    if line.text.starts_with(['x', 'X']) {
        return Ok(None);
    }
    let error = || line.error(format!("expected a degree or `x`, found {}", quote(line.text)));
    whole_number(line.text).map(Some).ok_or_else(error)
}

fn equal_tempered_hz(key: i32) -> f64 {
    440.0 * (f64::from(key - 69) / 12.0).exp2()
}
