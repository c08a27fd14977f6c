//! One pitch of a scale.
//!
//! Scala ignores all that follows a number. Where that is plainly more of the pitch, obeying would
//! play another one without a word, so it is read or refused.

use std::ops::Range;

use super::{decimal_number, split_number};
use crate::files::FileError;
use crate::files::error::quote;
use crate::files::text::Line;
use crate::number::{self, NumberError};

/// The pitches that someone might write with a thousands comma. `701,955` is far above them.
const THOUSANDS_OF_CENTS: Range<f64> = 1000.0..10_000.0;

const HOW: &str = "write cents with a point (701.955), or a ratio of whole numbers above 0 (3/2)";
const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// A pitch with a decimal mark or the word is in cents. Any other is a ratio, whose `/1` may be left
/// out.
pub fn cents(line: &Line) -> Result<f64, FileError> {
    let (number, rest) = split_number(line.text);
    let word = rest.trim_start_matches([' ', '\t', '-']).split([' ', '\t', '-', ';', ',']).next();
    let word = word.unwrap_or_default().to_lowercase();
    let denominator = rest.trim_start().strip_prefix(['/', '⁄', ':']).map(str::trim_start);
    let is_cents =
        number.contains(['.', ',']) || matches!(&*word, "cent" | "cents" | "¢") || rest == "c";

    // `2 oct` is an octave, and `2-Oct` or `02. Oct` a date.
    let is_day = number.len() <= 3 && (rest.starts_with('-') || number.ends_with('.'));
    let next_number = decimal_number(rest.trim_start_matches([' ', '\u{a0}', '\t', ';']));

    let cents = match denominator {
        _ if is_day && MONTHS.contains(&&*word) => {
            Err("a spreadsheet has made a date of the ratio")
        }
        _ if matches!(&*word, "hz" | "khz") => Err("a scale holds intervals, not frequencies"),
        _ if number::parse(number, |cents| THOUSANDS_OF_CENTS.contains(&cents))
            == Err(NumberError::Ambiguous) =>
        {
            Err("that may be a decimal or a thousands comma, so write a point")
        }
        Some(remark) if is_cents => {
            decimal_number(number).filter(|_| term(remark).is_none()).ok_or(HOW)
        }
        None if is_cents => decimal_number(number).ok_or(HOW),
        Some(denominator) if split_number(denominator).1.starts_with('/') => Err(HOW),
        Some(denominator) if term(denominator).is_some() || rest.trim_start().starts_with('/') => {
            ratio_cents(number, denominator).ok_or(HOW)
        }
        // The 1 of a numbered list, or of 1 200.
        _ if number == "1" && next_number.is_some_and(|next| next != 0.0) => {
            Err("give one number to a line")
        }
        _ => ratio_cents(number, "1").ok_or(HOW),
    };
    cents.map_err(|why| line.error(format_args!("{} is not a pitch: {why}", quote(line.text))))
}

fn ratio_cents(numerator: &str, denominator: &str) -> Option<f64> {
    Some(1200.0 * (term(numerator)? / term(denominator)?).log2())
}

/// One side of a ratio. It is read as a float because published scales outgrow any integer.
fn term(text: &str) -> Option<f64> {
    decimal_number(text).filter(|&term| term > 0.0 && term.fract() == 0.0)
}
