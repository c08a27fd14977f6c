//! The names of whole numbers, in American usage.

const SMALL: [&str; 20] = [
    "zero",
    "one",
    "two",
    "three",
    "four",
    "five",
    "six",
    "seven",
    "eight",
    "nine",
    "ten",
    "eleven",
    "twelve",
    "thirteen",
    "fourteen",
    "fifteen",
    "sixteen",
    "seventeen",
    "eighteen",
    "nineteen",
];
const TENS: [&str; 8] =
    ["twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"];
const POWERS: [(u32, &str); 5] =
    [(12, "trillion"), (9, "billion"), (6, "million"), (3, "thousand"), (2, "hundred")];

/// The most digits that [`POWERS`] can name.
pub const MAX_DIGITS: usize = 15;

/// 121 is "one hundred twenty one".
pub fn cardinal(number: u64) -> String {
    let (head, rest) = match POWERS.iter().find(|(power, _)| number >= 10_u64.pow(*power)) {
        Some(&(power, name)) => {
            let unit = 10_u64.pow(power);
            (format!("{} {name}", cardinal(number / unit)), number % unit)
        }
        None if number < 20 => return SMALL[number as usize].to_owned(),
        None => (TENS[number as usize / 10 - 2].to_owned(), number % 10),
    };
    if rest == 0 { head } else { format!("{head} {}", cardinal(rest)) }
}

/// 21 is "twenty first".
pub fn ordinal(number: u64) -> String {
    const IRREGULAR: [(&str, &str); 8] = [
        ("one", "first"),
        ("two", "second"),
        ("three", "third"),
        ("five", "fifth"),
        ("eight", "eighth"),
        ("nine", "ninth"),
        ("twelve", "twelfth"),
        ("y", "ieth"),
    ];
    let name = cardinal(number);
    let irregular =
        IRREGULAR.iter().find_map(|(end, new)| Some(name.strip_suffix(end)?.to_owned() + new));
    irregular.unwrap_or(name + "th")
}

/// 1905 is "nineteen oh five".
pub fn year(number: u64) -> String {
    match number % 100 {
        _ if number % 1000 < 10 => cardinal(number),
        0 => format!("{} hundred", cardinal(number / 100)),
        rest => format!("{} {}", cardinal(number / 100), two_digits(rest)),
    }
}

/// The end of a year or a time: 5 is "oh five".
pub fn two_digits(number: u64) -> String {
    if number < 10 { format!("oh {}", cardinal(number)) } else { cardinal(number) }
}

/// Each digit by itself.
pub fn digits(written: &str) -> String {
    let names = written.chars().filter_map(|c| Some(SMALL[c.to_digit(10)? as usize]));
    names.collect::<Vec<_>>().join(" ")
}

/// "sixty" becomes "sixties".
pub fn plural(name: &str) -> String {
    match name.strip_suffix('y') {
        Some(stem) => format!("{stem}ies"),
        None if name.ends_with('x') => format!("{name}es"),
        None => format!("{name}s"),
    }
}
