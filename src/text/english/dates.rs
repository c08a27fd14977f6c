//! Dates, in digits or with the name of the month.

use super::numbers::{self, ordinal};
use super::numerals::{Read, field};

pub const MONTHS: &str = "january february march april may june july august september october \
    november december";

/// A year of two digits is in this century if it is below this, as in POSIX's `strptime`.
const PIVOT_YEAR: u64 = 69;

/// The month that a word with a capital names, whole or cut short.
pub fn month(written: &str) -> Option<&'static str> {
    let lower = written.to_ascii_lowercase();
    let is_named = |month: &&str| {
        *month == lower || (3..=4).contains(&lower.len()) && month.starts_with(&lower)
    };
    let is_capitalized = written.starts_with(|c: char| c.is_ascii_uppercase());
    MONTHS.split(' ').find(is_named).filter(|_| is_capitalized && lower != "marc")
}

/// `2024-03-09`, `3/9/2024` or `25.12.2024`. With full stops the day comes first, and otherwise
/// the month, unless it cannot.
pub fn in_digits(text: &str) -> Read<'_> {
    let (a, after_first) = field(text, 1..=4)?;
    let mark = after_first.chars().next().filter(|mark| "-/.".contains(*mark))?;
    let (b, after_second) = field(&after_first[1..], 1..=2)?;
    let (c, rest) = field(after_second.strip_prefix(mark)?, 1..=4)?;
    let lengths = [text.len() - after_first.len(), after_second.len() - 1 - rest.len()];
    let ordered = |year| match mark {
        _ if a > 12 => (year, b, a),
        '.' if b <= 12 => (year, b, a),
        _ => (year, a, b),
    };
    let (year, month, day) = match lengths {
        [4, 1..=2] => (numbers::year(a), b, c),
        [1..=2, 4] => ordered(numbers::year(c)),
        [1..=2, 2] if mark == '/' => {
            ordered(numbers::year(c + if c < PIVOT_YEAR { 2000 } else { 1900 }))
        }
        _ => return None,
    };
    let month = MONTHS.split(' ').nth(month.checked_sub(1)? as usize)?;
    (1..=31).contains(&day).then(|| (format!("{month} {} {year}", ordinal(day)), rest))
}

/// `5 March` or `5th Mar.`, after the word `before`.
pub fn day_first<'a>(text: &'a str, before: &str) -> Read<'a> {
    let (day, rest) = field(text, 1..=2).filter(|(day, _)| (1..=31).contains(day))?;
    let ending = ["st", "nd", "rd", "th"].iter().find_map(|ending| rest.strip_prefix(ending));
    let rest = ending.unwrap_or(rest).strip_prefix(' ')?;
    let (written, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_alphabetic).count());
    let month = month(written)?;
    let before_year = |rest: &&str| rest.trim_start().starts_with(|c: char| c.is_ascii_digit());
    let rest = rest
        .strip_prefix('.')
        .filter(|rest| written.len() < month.len() && before_year(rest))
        .unwrap_or(rest);
    let article = if before == "the" { "" } else { "the" };
    Some((format!("{article} {} of {month}", ordinal(day)), rest))
}
