//! Splits folded text into the words that a reader would say, and the breaks between them.

use super::abbreviations::{self as short, expand};
use super::{Break, context, dates, dictionary, is_in, numerals, roman};

/// Longer runs of letters are cut, which bounds the work for one word.
pub const MAX_WORD_LETTERS: usize = 48;
/// Unknown words in capitals are spelled up to this length.
const MAX_INITIALISM_LETTERS: usize = 4;

/// A word to pronounce.
pub struct Token {
    /// ASCII in lower case. The name of a letter has a full stop, as in the dictionary.
    pub text: String,
    pub after: Break,
}

/// The tokens of a text from `characters::fold`. The last one ends a sentence. With them
/// comes each symbol that has no reading.
pub fn split(text: &str) -> (Vec<Token>, Vec<char>) {
    let is_all_capitals = !text.contains(|c: char| c.is_ascii_lowercase())
        && text.split_whitespace().nth(1).is_some();
    let mut reader = Reader { is_all_capitals, ..Reader::default() };
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let previous = text[..text.len() - rest.len()].chars().next_back().unwrap_or(' ');
        rest = if first.is_ascii_alphabetic() {
            reader.initials(rest).unwrap_or_else(|| reader.word(rest))
        } else {
            let numeral = reader.numeral(rest, previous);
            numeral.unwrap_or_else(|| reader.mark(previous, first, &rest[first.len_utf8()..]))
        };
    }
    reader.pause(Break::Statement);
    (reader.tokens, reader.unspoken)
}

/// Each method that reads takes the text from some point on, and gives back what is left.
#[derive(Default)]
struct Reader {
    tokens: Vec<Token>,
    /// Then capitals do not mark initialisms.
    is_all_capitals: bool,
    /// How many tokens there were at the end of the last numeral, and of the last word that began
    /// with a capital.
    numeral_end: Option<usize>,
    capital_end: Option<usize>,
    unspoken: Vec<char>,
}

impl Reader {
    fn say(&mut self, words: &str) {
        for word in words.split_whitespace() {
            match word {
                "," => self.pause(Break::Minor),
                _ => self.tokens.push(Token { text: word.to_owned(), after: Break::None }),
            }
        }
    }

    fn spell(&mut self, letters: &str) {
        for letter in letters.chars().filter(char::is_ascii_alphabetic) {
            self.say(&format!("{}.", letter.to_ascii_lowercase()));
        }
    }

    /// Of several marks in a row, the strongest counts.
    fn pause(&mut self, kind: Break) {
        if let Some(last) = self.tokens.last_mut() {
            last.after = last.after.max(kind);
        }
    }

    /// The word before, if it is in the same phrase.
    fn before(&self) -> &str {
        self.tokens.last().filter(|last| last.after == Break::None).map_or("", |last| &last.text)
    }

    fn follows_numeral(&self) -> bool {
        self.numeral_end == Some(self.tokens.len()) && !self.before().is_empty()
    }

    fn numeral<'a>(&mut self, text: &'a str, previous: char) -> Option<&'a str> {
        if text.starts_with('.') && (previous.is_ascii_alphanumeric() || previous == '.') {
            return None;
        }
        let (words, rest) = numerals::read(text, self.before())?;
        self.say(&words);
        self.numeral_end = Some(self.tokens.len());
        Some(rest)
    }

    /// Two or more letters with full stops between them: `U.S.A.`, `p.m.`
    fn initials<'a>(&mut self, text: &'a str) -> Option<&'a str> {
        let bytes = text.as_bytes();
        let is_letter = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_alphabetic);
        let mut end = 1;
        while bytes.get(end) == Some(&b'.') && is_letter(end + 1) && !is_letter(end + 2) {
            end += 2;
        }
        let degree = short::DEGREES.iter().find(|degree| text.starts_with(*degree));
        let end = degree.map_or(end, |degree| degree.len());
        let (letters, rest) = (end > 1).then(|| text.split_at(end))?;
        if let Some(words) = expand(short::LATIN, &letters.to_ascii_lowercase()) {
            self.say(words);
            return Some(rest.strip_prefix('.').unwrap_or(rest));
        }
        // The `a.m.` of a time belongs to it.
        let is_numeral = self.follows_numeral();
        self.spell(letters);
        self.numeral_end = is_numeral.then_some(self.tokens.len());
        Some(self.possessive(after_abbreviation(rest)))
    }

    /// Joins `'s` to the word before.
    fn possessive<'a>(&mut self, text: &'a str) -> &'a str {
        let ("s", rest) = next_word(text.strip_prefix('\'').unwrap_or_default()) else {
            return text;
        };
        self.make_plural();
        rest
    }

    fn make_plural(&mut self) {
        if let Some(last) = self.tokens.last_mut() {
            last.text.push_str("'s");
        }
    }

    fn word<'a>(&mut self, text: &'a str) -> &'a str {
        let (written, rest) = next_word(text);
        let special = self.notation(written, rest).or_else(|| self.abbreviation(written, rest));
        let rest = special.unwrap_or_else(|| self.plain_word(text));
        self.capital_end = is_capitalized(written).then_some(self.tokens.len());
        rest
    }

    /// Letters that stand for a number, a month, a note or a sign.
    fn notation<'a>(&mut self, written: &str, rest: &'a str) -> Option<&'a str> {
        let after_stop = rest.strip_prefix('.').unwrap_or(rest);
        let precedes_number = starts_with_digit(after_stop.trim_start());
        let is_key =
            is_in("major minor", next_word(rest.trim_start()).0) || starts_with_digit(rest);
        let earlier = self.tokens.iter().nth_back(1).map_or("", |token| &token.text);
        let follows_capital = self.capital_end == Some(self.tokens.len()) && !self.is_all_capitals;
        let stem = written.strip_suffix("'s").unwrap_or(written);
        if let Some(words) = roman::read(stem, [earlier, self.before()], follows_capital) {
            self.say(&words);
            if stem != written {
                self.make_plural();
            }
        } else if let Some(month) = dates::month(written).filter(|_| precedes_number) {
            self.say(month);
            return Some(if written.len() < month.len() { after_stop } else { rest });
        } else if matches!(written.as_bytes(), [b'A'..=b'G', b'b']) && is_key {
            self.spell(&written[..1]);
            self.say("flat");
        } else if written == "x" && self.follows_numeral() && starts_with_digit(rest.trim_start()) {
            self.say(if is_equation(rest) { "times" } else { "by" });
        } else {
            return None;
        }
        Some(rest)
    }

    fn plain_word<'a>(&mut self, text: &'a str) -> &'a str {
        let (written, rest) = next_word(text);
        let lower = written.to_ascii_lowercase();
        let stem = written.strip_suffix("'s").or(written.strip_suffix('s')).unwrap_or(written);
        let is_known = dictionary::look_up(&lower).is_some();
        let is_initial = written.len() == 1 && is_capitalized(written) && written != "I";
        if is_initial && rest.starts_with('.') {
            self.spell(written);
            return after_abbreviation(rest);
        } else if written == "A" && self.is_letter_a(rest) {
            self.spell(written);
        } else if self.is_initialism(stem) {
            self.spell(stem);
            if stem != written {
                self.make_plural();
            }
        } else if !is_known && !lower.contains(['a', 'e', 'i', 'o', 'u', 'y']) {
            self.spell(written);
        } else if let Some(hump) = camel_hump(written).filter(|_| !is_known) {
            self.word(&written[..hump]);
            return &text[hump..];
        } else {
            self.say(&lower);
        }
        rest
    }

    /// As in "plan A is", but not "A plan" or "Once Upon A Time".
    fn is_letter_a(&self, rest: &str) -> bool {
        let is_inside = !self.before().is_empty() && !self.is_all_capitals;
        !rest.starts_with(' ') || is_inside && !is_capitalized(rest.trim_start())
    }

    fn is_initialism(&self, written: &str) -> bool {
        let is_unknown = || dictionary::look_up(&written.to_ascii_lowercase()).is_none();
        written.bytes().all(|letter| letter.is_ascii_uppercase())
            && (2..=MAX_INITIALISM_LETTERS).contains(&written.len())
            && (!self.is_all_capitals && is_in(short::SPELLED, written) || is_unknown())
    }

    fn abbreviation<'a>(&mut self, written: &str, rest: &'a str) -> Option<&'a str> {
        let lower = &written.to_ascii_lowercase();
        let after_stop = rest.strip_prefix('.');
        let next = after_stop.unwrap_or(rest).trim_start();
        let if_dotted = |table| after_stop.and_then(|_| expand(table, lower));
        // "St." and "Dr." also end the names of streets.
        let can_be_title =
            expand(short::PLAIN, lower).is_none() || is_capitalized(next) && !starts_sentence(next);
        let is_title_case = is_capitalized(written) && is_capitalized(next);
        let leading = expand(short::TITLES, lower)
            .filter(|_| can_be_title && (written != "MS" || after_stop.is_some()))
            .or_else(|| if_dotted(short::DOTTED_TITLES).filter(|_| is_title_case))
            .or_else(|| if_dotted(short::BEFORE_NUMBERS).filter(|_| starts_with_digit(next)));
        if let Some(words) = leading {
            self.say(words);
            return Some(after_stop.unwrap_or(rest));
        }
        self.say(expand(short::PLAIN, lower).or_else(|| if_dotted(short::DOTTED))?);
        let ends_sentence = is_capitalized(next);
        Some(self.possessive(after_stop.filter(|_| !ends_sentence).unwrap_or(rest)))
    }

    /// Punctuation, a symbol or a space, between `previous` and `rest`.
    fn mark<'a>(&mut self, previous: char, mark: char, rest: &'a str) -> &'a str {
        let is_joined = previous.is_ascii_alphanumeric();
        let joins_words = is_joined && rest.starts_with(|c: char| c.is_ascii_alphanumeric());
        let joins_numbers = previous.is_ascii_digit() && starts_with_digit(rest);
        let precedes_number = starts_with_number(rest);
        let is_operator = self.follows_numeral() && starts_with_number(rest.trim_start());
        let is_spaced = previous == ' ' && rest.starts_with(' ');
        match mark {
            '.' if joins_numbers => self.say("point"),
            '.' if joins_words && !is_capitalized(rest) => self.say("dot"),
            '.' if rest.starts_with('.') => {
                let rest = rest.trim_start_matches('.');
                let ends_sentence = is_capitalized(rest.trim_start());
                self.pause(if ends_sentence { Break::Statement } else { Break::Minor });
                return rest;
            }
            '.' | '!' => self.pause(Break::Statement),
            '\n' if previous == '\n' => self.pause(Break::Statement),
            '?' => self.pause(Break::Question),
            '-' if is_operator && is_equation(rest) => self.say("minus"),
            '-' | '–' | '~' if is_operator && (previous != ' ' || is_spaced) => self.say("to"),
            ':' if joins_numbers => self.say("to"),
            '~' if starts_with_number(rest.trim_start()) => self.say("about"),
            '^' if let Some((words, rest)) = numerals::power(rest) => {
                self.say(&words);
                self.numeral_end = Some(self.tokens.len());
                return rest;
            }
            '^' if joins_words => self.say("to the"),
            '/' if is_operator && (is_spaced || is_equation(rest)) => self.say("divided by"),
            '/' if self.follows_numeral() && next_word(rest).0.len() > 1 => self.say("per"),
            '/' if joins_words && is_in("and he his him s", self.before()) => {}
            '/' => self.say("slash"),
            '-' | '–' if precedes_number && matches!(previous, ' ' | '\n' | '(' | '=') => {
                self.say("minus");
            }
            '-' if is_joined && !rest.starts_with('-') => {}
            '–' if joins_words => {}
            ',' | ';' | ':' | '-' | '–' | '—' | '(' | ')' | '[' | ']' | '{' | '}' | '•' | '|' =>
            {
                self.pause(Break::Minor);
            }
            '#' if precedes_number => self.say("number"),
            '#' if is_joined => self.say("sharp"),
            '*' | '·' | '⋅' if is_operator => self.say("times"),
            '<' if rest.starts_with(' ') || joins_numbers => self.say("less than"),
            '>' if previous == ' ' || joins_numbers => self.say("greater than"),
            _ => self.symbol(mark),
        }
        rest
    }

    fn symbol(&mut self, symbol: char) {
        let currency = short::CURRENCIES.iter().find(|currency| currency.0 == symbol);
        let is_silent = symbol.is_whitespace() || short::SILENT_MARKS.contains(symbol);
        if let Some(words) = expand(short::SYMBOLS, symbol.encode_utf8(&mut [0; 4])) {
            self.say(words);
        } else if let Some((_, unit, _)) = currency {
            self.say(&short::inflect(unit, self.before() == "one"));
        } else if !is_silent && !self.unspoken.contains(&symbol) {
            self.unspoken.push(symbol);
        }
    }
}

/// The letters that `text` begins with, and the apostrophes among them.
fn next_word(text: &str) -> (&str, &str) {
    let is_part = |&byte: &u8| byte.is_ascii_alphabetic() || byte == b'\'';
    let length = text.bytes().take(MAX_WORD_LETTERS).take_while(is_part).count();
    text.split_at(text[..length].trim_end_matches('\'').len())
}

/// Drops the full stop of initials, unless it also ends the sentence.
fn after_abbreviation(text: &str) -> &str {
    text.strip_prefix('.').filter(|rest| !starts_sentence(rest.trim_start())).unwrap_or(text)
}

/// A name may follow an abbreviation, but a function word with a capital begins a sentence.
fn starts_sentence(text: &str) -> bool {
    let (word, rest) = next_word(text);
    let lower = word.to_ascii_lowercase();
    let opens = context::is_function(&lower) || is_in("then what when where why how", &lower);
    is_capitalized(word) && opens && !rest.starts_with('.')
}

/// Where a capital follows a small letter.
fn camel_hump(word: &str) -> Option<usize> {
    let is_hump = |pair: &[u8]| pair[0].is_ascii_lowercase() && pair[1].is_ascii_uppercase();
    word.as_bytes().windows(2).position(is_hump).map(|at| at + 1)
}

fn is_capitalized(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_uppercase())
}

/// Whether a sign of comparison comes before the next word.
fn is_equation(text: &str) -> bool {
    const REACH: usize = 60;
    let mut sum = text.chars().take(REACH).take_while(|&c| !c.is_alphabetic() && c != '\n');
    sum.any(|c| "=≠≈<>≤≥".contains(c))
}

fn starts_with_number(text: &str) -> bool {
    let is_opening = |c| c == '.' || short::CURRENCIES.iter().any(|currency| currency.0 == c);
    starts_with_digit(text.strip_prefix(is_opening).unwrap_or(text))
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}
