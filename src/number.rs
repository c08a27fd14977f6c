//! The one rule for reading a number, in options, parameters, tables and scales alike.
//!
//! The decimal mark is a point or a comma. Thousands may be grouped with the other of the two, with
//! spaces or with apostrophes. That leaves one form in doubt: `1,200` is 1.2 or 1200. It is refused
//! wherever 1200 would make sense, unless the decimal mark is known. `1.200` is 1.2, unless the
//! mark is known to be a comma.

use std::str::FromStr;

/// What to tell someone who has typed a number that is [`NumberError::Ambiguous`].
pub const AMBIGUOUS_ADVICE: &str =
    "that may be a decimal or a thousands comma, so write a point or no comma";

/// The character between the whole part and the fraction.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DecimalMark {
    Point,
    Comma,
}

/// Why a text is not a usable number. Each message is worded to follow that text.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum NumberError {
    #[error("is not a number")]
    NotANumber,
    #[error("is not a finite number")]
    NotFinite,
    #[error("may have a decimal comma or a thousands comma: write it with a point or no comma")]
    Ambiguous,
    #[error("has another decimal mark than the numbers before it: use points or commas throughout")]
    MixedMarks,
}

/// `f32` or `f64`. Each is read directly, since rounding twice can change the last bit.
pub trait Float: FromStr + Into<f64> + Copy {}

impl Float for f32 {}
impl Float for f64 {}

impl DecimalMark {
    /// The decimal mark of `text`, unless it has none or that could be grouping thousands.
    pub fn shown_by(text: &str) -> Option<Self> {
        if !text.contains(['.', ',']) {
            return None;
        }
        match (read::<f64>(text, Self::Point), read::<f64>(text, Self::Comma)) {
            (Some(_), None) => Some(Self::Point),
            (None, Some(_)) => Some(Self::Comma),
            _ => None,
        }
    }
}

/// Reads a finite number whose decimal mark is not known.
///
/// For a text such as `1,200`, `is_plausible` is asked whether 1200 makes sense. If it does, the
/// text is refused as ambiguous. If not, the comma is a decimal one.
pub fn parse<T: Float>(text: &str, is_plausible: impl FnOnce(T) -> bool) -> Result<T, NumberError> {
    let text = text.trim();
    let with_point = read(text, DecimalMark::Point);
    let with_comma = text.contains(',').then(|| read(text, DecimalMark::Comma)).flatten();
    if with_comma.is_some() && with_point.is_some_and(is_plausible) {
        return Err(NumberError::Ambiguous);
    }
    finite(with_comma.or(with_point).ok_or(NumberError::NotANumber)?)
}

/// Reads a finite number whose decimal mark is known, as it is from the other cells of a table.
pub fn parse_with_mark(text: &str, mark: DecimalMark) -> Result<f64, NumberError> {
    match read(text, mark) {
        Some(number) => finite(number),
        None if DecimalMark::shown_by(text).is_some() => Err(NumberError::MixedMarks),
        None => Err(NumberError::NotANumber),
    }
}

fn finite<T: Float>(number: T) -> Result<T, NumberError> {
    number.into().is_finite().then_some(number).ok_or(NumberError::NotFinite)
}

/// The value of `text` if `mark` is its decimal mark, and any groups are of three digits.
fn read<T: Float>(text: &str, mark: DecimalMark) -> Option<T> {
    // Nearly every cell of a large table takes this way, which allocates nothing.
    if mark == DecimalMark::Point
        && let Ok(number) = text.parse()
    {
        return Some(number);
    }
    let (decimal, other) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let is_grouping = |c: char| c == other || c == '\'' || c == '’' || c.is_whitespace();
    let (whole, fraction) = text.split_once(decimal).unwrap_or((text, ""));
    if fraction.contains(is_grouping) {
        return None;
    }
    if whole.contains(is_grouping) {
        let mut groups = whole.trim_start_matches(['+', '-', '−']).split(is_grouping);
        let first = groups.next()?;
        let is_full = |group: &str| group.len() == 3 && group.bytes().all(|b| b.is_ascii_digit());
        if !(1..=3).contains(&first.len()) || first.starts_with('0') || !groups.all(is_full) {
            return None;
        }
    }
    let mut plain = String::with_capacity(text.len());
    plain.extend(text.chars().filter(|&c| !is_grouping(c)).map(|c| match c {
        ',' => '.',
        '−' => '-',
        // The full-width forms of East Asian keyboards.
        '！'..='～' => char::from((u32::from(c) - 0xfee0) as u8),
        c => c,
    }));
    plain.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::NumberError::*;
    use super::*;

    #[test]
    fn every_way_to_write_a_number_gives_its_value() {
        for (text, value) in [
            (" 1.5 ", 1.5),
            ("1,5", 1.5),
            ("−1,5e2", -150.0),
            ("+.5", 0.5),
            ("1.200", 1.2),
            ("0,125", 0.125),
            ("-0,125", -0.125),
            ("1234,567", 1234.567),
            ("1,2345", 1.2345),
            ("1 200", 1200.0),
            ("1'200.5", 1200.5),
            ("1,200.5", 1200.5),
            ("1.200,5", 1200.5),
            ("1,200,000", 1.2e6),
            ("１．５", 1.5),
        ] {
            assert_eq!(parse(text, |_| true), Ok(value), "{text}");
        }
    }

    #[test]
    fn a_comma_before_three_digits_is_refused_only_where_thousands_make_sense() {
        let up_to = |max: f64, text| parse(text, |thousands: f64| thousands.abs() <= max);
        assert_eq!(up_to(2000.0, "1,200"), Err(Ambiguous));
        assert_eq!(up_to(2000.0, "-1,200"), Err(Ambiguous));
        assert_eq!(up_to(2000.0, "701,955"), Ok(701.955));
        assert_eq!(up_to(2.7, "1,200"), Ok(1.2));
    }

    #[test]
    fn a_known_mark_settles_the_doubt_and_refuses_the_other_mark() {
        for (text, with_point, with_comma) in [
            ("1,200", Ok(1200.0), Ok(1.2)),
            ("1.200", Ok(1.2), Ok(1200.0)),
            ("0.5", Ok(0.5), Err(MixedMarks)),
            ("0,5", Err(MixedMarks), Ok(0.5)),
        ] {
            assert_eq!(parse_with_mark(text, DecimalMark::Point), with_point, "{text}");
            assert_eq!(parse_with_mark(text, DecimalMark::Comma), with_comma, "{text}");
        }
    }

    #[test]
    fn what_is_no_finite_number_is_refused() {
        for text in ["", "-", "high", "1,2,3", "1.2.3", "1 2", "12 00", "1.5 000"] {
            assert_eq!(parse::<f64>(text, |_| false), Err(NotANumber), "{text}");
        }
        for text in ["NaN", "-inf", "1e39"] {
            assert_eq!(parse::<f32>(text, |_| false), Err(NotFinite), "{text}");
        }
    }
}
