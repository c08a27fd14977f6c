//! The units that a header or a cell may name.

/// Each unit's spellings, the unit that it is a multiple of, and the power of ten.
const UNITS: [(&[&str], &str, i32); 11] = [
    (&["", "-", "–", "1", "ratio", "factor", "linear", "a.u.", "au"], "", 0),
    (&["s", "sec", "secs", "second", "seconds"], "s", 0),
    (&["ms", "msec", "millisecond", "milliseconds"], "s", -3),
    (&["us", "µs", "μs", "microseconds"], "s", -6),
    (&["hz", "hertz"], "hz", 0),
    (&["khz"], "hz", 3),
    (&["db"], "db", 0),
    (&["%", "percent", "pct"], "%", 0),
    (&["st", "semitone", "semitones"], "st", 0),
    (&["cent", "cents"], "st", -2),
    (&["rad", "radians"], "rad", 0),
];

/// A conversion between units, as a power of ten.
#[derive(Debug, Clone, Copy, Default)]
pub struct Conversion(i32);

impl Conversion {
    /// Converts a value. Dividing makes 9 ms the very same number as 0.009 s, which multiplying by
    /// 0.001 does not.
    pub fn apply(self, value: f64) -> f64 {
        match self.0 {
            0 => value,
            power @ 1.. => value * 10_f64.powi(power),
            power => value / 10_f64.powi(-power),
        }
    }
}

fn find(unit: &str) -> Option<(&'static str, i32)> {
    let unit = unit.trim().to_lowercase();
    UNITS.iter().find(|known| known.0.contains(&&*unit)).map(|known| (known.1, known.2))
}

/// Whether `word` is a unit of some quantity.
pub fn is_known(word: &str) -> bool {
    find(word).is_some_and(|(base, _)| !base.is_empty())
}

/// Whether `word` is a unit, or a way to say that there is none.
pub fn is_any(word: &str) -> bool {
    find(word.trim_matches(['(', ')', '[', ']'])).is_some()
}

/// The conversion from one unit to another, if there is one.
pub fn scale(from: &str, to: &str) -> Option<Conversion> {
    match (find(from), find(to)) {
        (Some(from), Some(to)) if from.0 == to.0 => Some(Conversion(from.1 - to.1)),
        (Some(("%", _)), Some(("", _))) => Some(Conversion(-2)),
        _ => from.trim().eq_ignore_ascii_case(to).then_some(Conversion(0)),
    }
}

/// The name and the unit in `Time (s)`, `time [s]`, `time_s`, `Time / s`, `time in s`, or R's
/// `Time..s.`.
pub fn split_heading(text: &str) -> (&str, Option<&str>) {
    let bracketed = text.strip_suffix([')', ']']).and_then(|text| text.rsplit_once(['(', '[']));
    let suffixed = text.rsplit_once([' ', '_', '/', '.', '-']).filter(|(_, word)| is_known(word));
    let from_r = text
        .strip_suffix('.')
        .and_then(|text| text.rsplit_once(".."))
        .filter(|(_, word)| is_known(word));
    match bracketed.or(from_r).or(suffixed) {
        Some((name, unit)) => (name.trim_end_matches(" in"), Some(unit.trim_start_matches("in "))),
        None => (text, None),
    }
}

/// A cell such as `120 Hz` as its digits and its unit.
pub fn split_off(cell: &str) -> (&str, &str) {
    match cell.trim_end_matches(|c: char| c.is_alphabetic() || c == '%') {
        "" | "-" | "+" => (cell, ""),
        digits => (digits.trim_end(), &cell[digits.len()..]),
    }
}
