//! Reads what is written in digits: amounts, money, times, dates, fractions and ordinals.
//!
//! Each reader takes the text from the numeral on, and gives its words and the text that is left.

use super::abbreviations::{CURRENCIES, MONTHS, UNITS, inflect, pairs};
use super::is_in;
use super::numbers::{self, cardinal, ordinal};

type Read<'a> = Option<(String, &'a str)>;

/// The numeral that `text` begins with, if any. `before` is the word before it.
pub fn read<'a>(text: &'a str, before: &str) -> Read<'a> {
    money(text)
        .or_else(|| time(text))
        .or_else(|| date(text))
        .or_else(|| telephone(text))
        .or_else(|| fraction(text))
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

fn digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// A number of `lengths` digits.
fn field(text: &str, lengths: std::ops::RangeInclusive<usize>) -> Option<(u64, &str)> {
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

/// `2024-03-09`, or `3/9/2024` with the month first unless it cannot be.
fn date(text: &str) -> Read<'_> {
    let fields = |mark: char, [a, b, c]: [_; 3]| {
        let (a, rest) = field(text, a)?;
        let (b, rest) = field(rest.strip_prefix(mark)?, b)?;
        let (c, rest) = field(rest.strip_prefix(mark)?, c)?;
        Some((a, b, c, rest))
    };
    let (year, month, day, rest) = fields('-', [4..=4, 2..=2, 2..=2]).or_else(|| {
        let (a, b, year, rest) = fields('/', [1..=2, 1..=2, 4..=4])?;
        Some(if a > 12 { (year, b, a, rest) } else { (year, a, b, rest) })
    })?;
    let month = MONTHS.split(' ').nth(month.checked_sub(1)? as usize)?;
    let words = format!("{month} {} {}", ordinal(day), numbers::year(year));
    (1..=31).contains(&day).then_some((words, rest))
}

/// `555-0123` or `212-555-0123`. A round ending, as in `500-1000`, is that of a range.
fn telephone(text: &str) -> Read<'_> {
    let group = |text| field(text, 3..=3)?.1.strip_prefix('-');
    let rest = group(text)?;
    let (last, rest) = field(group(rest).unwrap_or(rest), 4..=4)?;
    let written = &text[..text.len() - rest.len()];
    (last % 100 != 0 || written.len() > 8).then(|| (numbers::digits(written), rest))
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

fn amount<'a>(text: &'a str, before: &str) -> Read<'a> {
    let (number, rest) = Decimal::parse(text)?;
    let spaced = rest.strip_prefix(' ').unwrap_or(rest);
    let units = pairs(UNITS).filter_map(|(short, unit)| Some((unit, after_word(spaced, short)?)));
    if let Some((unit, rest)) = units.min_by_key(|(_, rest)| rest.len()) {
        let rest = rest.strip_prefix('.').filter(|rest| goes_on(rest)).unwrap_or(rest);
        return Some((format!("{} {}", number.name(), inflect(unit, number.is_one())), rest));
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
        1100..2100 if number.whole.len() == 4 => numbers::year(value),
        _ => cardinal(value),
    };
    Some(match ending("s 's") {
        Some(rest) => (numbers::plural(&name), rest),
        None => (name, rest),
    })
}

/// Whether the sentence goes on in `text`, after a full stop.
fn goes_on(text: &str) -> bool {
    text.trim_start().starts_with(|c: char| c.is_ascii_lowercase() || c == ',')
}
