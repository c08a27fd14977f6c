//! Reads what is written in digits: amounts, money, times, fractions and ordinals.
//!
//! Each reader takes the text from the numeral on, and gives its words and the text that is left.

use super::abbreviations::{CURRENCIES, inflect, pairs};
use super::dates::{self, MONTHS};
use super::numbers::{self, cardinal, ordinal};
use super::{is_in, telephone, units};

/// Words, with a comma alone for a pause, and the text that is left.
pub type Read<'a> = Option<(String, &'a str)>;

/// The numeral that `text` begins with, if any. `before` is the word before it.
pub fn read<'a>(text: &'a str, before: &str) -> Read<'a> {
    money(text)
        .or_else(|| time(text))
        .or_else(|| dates::in_digits(text))
        .or_else(|| dates::day_first(text, before))
        .or_else(|| telephone::read(text))
        .or_else(|| fraction(text))
        .or_else(|| mixed_fraction(text))
        .or_else(|| amount(text, before))
}

/// A number such as `1,234.5` or `.5`.
struct Decimal<'a> {
    /// As written, with its commas.
    whole: &'a str,
    decimals: &'a str,
}

impl<'a> Decimal<'a> {
    fn parse(text: &'a str) -> Option<(Self, &'a str)> {
        let (first, mut rest) = digits(text);
        while let Some((group, after)) = rest.strip_prefix(',').map(digits)
            && group.len() == 3
            && (1..=3).contains(&first.len())
        {
            rest = after;
        }
        let whole = &text[..text.len() - rest.len()];
        let point = rest.strip_prefix('.').map(digits).filter(|(decimals, _)| !decimals.is_empty());
        let (decimals, rest) = point.unwrap_or(("", rest));
        (rest.len() < text.len()).then_some((Self { whole, decimals }, rest))
    }

    /// The whole part, unless it is too long to name or begins with a needless zero.
    fn value(&self) -> Option<u64> {
        let plain = self.whole.replace(',', "");
        let is_padded = plain.len() > 1 && plain.starts_with('0');
        plain.parse().ok().filter(|_| plain.len() <= numbers::MAX_DIGITS && !is_padded)
    }

    fn is_one(&self) -> bool {
        self.whole == "1" && self.decimals.is_empty()
    }

    fn name(&self) -> String {
        let whole = self.value().map_or_else(|| numbers::digits(self.whole), cardinal);
        match self.decimals {
            "" => whole,
            decimals => format!("{whole} point {}", numbers::digits(decimals)),
        }
    }
}

pub fn digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// A number of `lengths` digits.
pub fn field(text: &str, lengths: std::ops::RangeInclusive<usize>) -> Option<(u64, &str)> {
    let (number, rest) = digits(text);
    Some((number.parse().ok().filter(|_| lengths.contains(&number.len()))?, rest))
}

/// The text after `word`, if it begins with the whole of that word.
fn after_word<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    text.strip_prefix(word).filter(|rest| !rest.starts_with(|c: char| c.is_ascii_alphanumeric()))
}

fn money(text: &str) -> Read<'_> {
    const SCALES: &str = " thousand=thousand, million=million, billion=billion,\
        k=thousand,K=thousand,m=million,M=million,bn=billion,B=billion, trillion=trillion";
    let &(sign, unit, hundredth) = CURRENCIES.iter().find(|entry| text.starts_with(entry.0))?;
    let (number, rest) = Decimal::parse(text.strip_prefix(sign)?)?;
    // In a range the unit is said once: `$5-10`.
    if let Some(upper) = rest.strip_prefix(['-', '–'])
        && let Some((last, after)) = Decimal::parse(upper.strip_prefix(sign).unwrap_or(upper))
        && number.decimals.is_empty()
    {
        let scale = pairs(SCALES).find_map(|(s, name)| Some((name, after_word(after, s)?)));
        let ((scale, rest), unit) = (scale.unwrap_or(("", after)), inflect(unit, false));
        return Some((format!("{} to {} {scale} {unit}", number.name(), last.name()), rest));
    }
    if let Some((scale, rest)) =
        pairs(SCALES).find_map(|(s, name)| Some((name, after_word(rest, s)?)))
    {
        return Some((format!("{} {scale} {}", number.name(), inflect(unit, false)), rest));
    }
    let count = |number, unit| format!("{} {}", cardinal(number), inflect(unit, number == 1));
    let words = match (number.value(), field(number.decimals, 2..=2)) {
        (Some(whole), Some((0, _))) => count(whole, unit),
        (Some(0), Some((cents, _))) => count(cents, hundredth),
        (Some(whole), Some((cents, _))) => {
            format!("{} and {}", count(whole, unit), count(cents, hundredth))
        }
        _ => format!("{} {}", number.name(), inflect(unit, number.is_one())),
    };
    Some((words, rest))
}

/// `9:05`, `9:05:30`, `9:05 pm` or `9am`.
fn time(text: &str) -> Read<'_> {
    let sixtieths = |text| field(str::strip_prefix(text, ':')?, 2..=2).filter(|field| field.0 < 60);
    let (hour, rest) = field(text, 1..=2).filter(|field| field.0 <= 24)?;
    let minutes = sixtieths(rest);
    let seconds = minutes.and_then(|(_, rest)| sixtieths(rest));
    let rest = seconds.or(minutes).map_or(rest, |field| field.1);
    let half = pairs("am=a. m.,AM=a. m.,pm=p. m.,PM=p. m.")
        .find_map(|(short, name)| Some((name, after_word(rest.trim_start_matches(' '), short)?)));
    let is_dotted = ["a.m", "p.m", "A.M", "P.M"].iter().any(|s| rest.trim_start().starts_with(s));
    let minutes = match minutes {
        None if half.is_none() => return None,
        Some((minutes @ 1.., _)) => numbers::two_digits(minutes),
        _ if half.is_some() || is_dotted => String::new(),
        _ if (1..=12).contains(&hour) => "o'clock".to_owned(),
        _ => "hundred".to_owned(),
    };
    let seconds = seconds.filter(|field| field.0 > 0).map_or_else(String::new, |(seconds, _)| {
        format!("and {} {}", cardinal(seconds), inflect("second", seconds == 1))
    });
    let (half, rest) = half.unwrap_or(("", rest));
    Some((format!("{} {minutes} {seconds} {half}", cardinal(hour)), rest))
}

fn fraction(text: &str) -> Read<'_> {
    let (above, rest) = field(text, 1..=2)?;
    let (below, rest) = field(rest.strip_prefix('/')?, 1..=3)?;
    let part = match below {
        _ if above == 0 || above >= below || rest.starts_with('/') => return None,
        2 => "half".to_owned(),
        4 => "quarter".to_owned(),
        3..=10 | 16 | 32 | 100 => ordinal(below),
        _ => return None,
    };
    Some((format!("{} {}", cardinal(above), inflect(&part, above == 1)), rest))
}

/// `1 1/2`.
fn mixed_fraction(text: &str) -> Read<'_> {
    let (whole, rest) = field(text, 1..=3)?;
    let (part, rest) = fraction(rest.strip_prefix([' ', '-'])?)?;
    Some((format!("{} and {part}", cardinal(whole)), rest))
}

/// What follows a `^`.
pub fn power(text: &str) -> Read<'_> {
    let (sign, text) = text.strip_prefix('-').map_or(("", text), |text| ("minus", text));
    let (exponent, rest) = field(text, 1..=3)?;
    let words = match (sign, exponent) {
        ("", 2) => "squared".to_owned(),
        ("", 3) => "cubed".to_owned(),
        (_, 0) => "to the zero".to_owned(),
        _ => format!("to the {sign} {}", ordinal(exponent)),
    };
    Some((words, rest))
}

const BEFORE_YEARS: &str = "in since until till circa year the";
const NO_PLURALS: &str = "was is has as his its this does seems marks";

fn amount<'a>(text: &'a str, before: &str) -> Read<'a> {
    let (number, rest) = Decimal::parse(text)?;
    let spaced = rest.strip_prefix(' ').unwrap_or(rest);
    // `1960s` is a plural, and not seconds.
    let is_plural = after_word(rest, "s").is_some() && number.decimals.is_empty();
    if let Some((unit, rest)) = units::read(spaced, number.is_one()).filter(|_| !is_plural) {
        let rest = rest.strip_prefix('.').filter(|rest| goes_on(rest)).unwrap_or(rest);
        return Some((format!("{} {unit}", number.name()), rest));
    }
    let Some(value) = number.value().filter(|_| number.decimals.is_empty()) else {
        return Some((number.name(), rest));
    };
    let ending = |list: &str| list.split(' ').find_map(|ending| after_word(rest, ending));
    if let Some(rest) = ending("st nd rd th ST ND RD TH") {
        return Some((ordinal(value), rest));
    }
    let name = match value {
        1..=31 if is_in(MONTHS, before) => ordinal(value),
        1010..2100 if number.whole.len() == 4 => year_or_count(value, before, rest),
        _ => cardinal(value),
    };
    Some(match ending("s 's") {
        Some(rest) => (numbers::plural(&name), rest),
        None => (name, rest),
    })
}

/// A number of four digits is a year, unless it counts the plural that follows it.
fn year_or_count(value: u64, before: &str, rest: &str) -> String {
    let next =
        rest.strip_prefix(' ').and_then(|rest| rest.split(|c: char| !c.is_alphabetic()).next());
    let is_plural = |word: &str| {
        is_in("people men women children feet", word)
            || word.starts_with(char::is_lowercase)
                && word.ends_with('s')
                && !is_in(NO_PLURALS, word)
    };
    let is_dated = is_in(BEFORE_YEARS, before) || is_in(MONTHS, before);
    match (value, value % 100) {
        _ if is_dated => numbers::year(value),
        (..1100, _) => cardinal(value),
        _ if !next.is_some_and(is_plural) => numbers::year(value),
        (2000.., _) => cardinal(value),
        (_, 0) => numbers::year(value),
        (_, rest) => format!("{} hundred {}", cardinal(value / 100), cardinal(rest)),
    }
}

/// Whether the sentence goes on in `text`, after a full stop.
fn goes_on(text: &str) -> bool {
    text.trim_start().starts_with(|c: char| c.is_ascii_lowercase() || c == ',')
}
