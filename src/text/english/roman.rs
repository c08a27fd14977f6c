//! Roman numerals, which only their neighbours tell from initials.

use super::is_in;
use super::numbers::{cardinal, ordinal};

const VALUES: [(&str, u64); 13] = [
    ("M", 1000),
    ("CM", 900),
    ("D", 500),
    ("CD", 400),
    ("C", 100),
    ("XC", 90),
    ("L", 50),
    ("XL", 40),
    ("X", 10),
    ("IX", 9),
    ("V", 5),
    ("IV", 4),
    ("I", 1),
];
/// Words that a number follows.
const COUNTED: &str = "act appendix article book bowl canto chapter class episode figure grade \
    level movement number opus part phase psalm scene section stage symphony table title type \
    volume war";
const RULERS: &str = "alexander alfonso benedict carl carlos catherine charles christian clement \
    edward elizabeth felipe ferdinand francis frederick george gregory gustav henry innocent ivan \
    james john leo louis mary napoleon nicholas paul peter philip pius ramses richard urban \
    wilhelm william";
const TITLES: &str = "king queen pope emperor empress tsar czar prince duke sultan pharaoh";

/// The words for a numeral. `before` are the two words before it, in lower case, and
/// `follows_capital` tells whether the last began with one.
pub fn read(written: &str, before: [&str; 2], follows_capital: bool) -> Option<String> {
    let value = value(written)?;
    let is_small = written.bytes().all(|letter| b"IVX".contains(&letter));
    let is_letter = written.len() == 1;
    if is_letter && !(is_small && follows_capital) {
        None
    } else if is_small && follows_capital && (is_in(RULERS, before[1]) || is_in(TITLES, before[0]))
    {
        Some(format!("the {}", ordinal(value)))
    } else {
        let is_plain = !is_letter && is_small && !is_in("XX XXX", written) || written.len() > 3;
        (is_plain || is_in(COUNTED, before[1])).then(|| cardinal(value))
    }
}

/// The value, if this is the usual way to write it.
fn value(written: &str) -> Option<u64> {
    let (mut rest, mut value) = (written, 0);
    for (letters, worth) in VALUES {
        while let Some(after) = rest.strip_prefix(letters) {
            (rest, value) = (after, value + worth);
        }
    }
    let (mut usual, mut left) = (String::new(), value);
    for (letters, worth) in VALUES {
        usual += &letters.repeat((left / worth) as usize);
        left %= worth;
    }
    ((1..4000).contains(&value) && usual == written).then_some(value)
}
