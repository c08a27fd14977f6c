//! Folds accents and typography away.

use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

use super::TextError;
use super::abbreviations::{SYMBOLS, expand};

/// The most characters of a word that a message quotes.
const MAX_QUOTED_CHARS: usize = 30;

const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi \
    omicron pi rho sigma sigma tau upsilon phi chi psi omega";
/// More Greek letters in a row are a word, and not symbols.
const MAX_GREEK_LETTERS: usize = 2;
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻ⁿ";

/// `text` with only ASCII letters and digits, plain apostrophes, symbols, and `\n` for line ends.
pub fn fold(text: &str) -> Result<String, TextError> {
    let mut folded = String::with_capacity(text.len());
    for (index, line) in text.lines().flat_map(|line| line.split('\r')).enumerate() {
        for word in line.split_whitespace() {
            push_word(word, &mut folded).ok_or_else(|| TextError::Script {
                word: word.chars().take(MAX_QUOTED_CHARS).collect(),
                line: index + 1,
            })?;
            folded.push(' ');
        }
        folded.push('\n');
    }
    Ok(folded)
}

/// Appends a word, with the symbols in it that decomposition would turn into something else.
fn push_word(word: &str, folded: &mut String) -> Option<()> {
    let (mut greek_letters, mut previous) = (0, ' ');
    for c in word.nfc() {
        let greek = greek_name(c);
        greek_letters = if greek.is_some() { greek_letters + 1 } else { 0 };
        match (c, greek) {
            _ if greek_letters > MAX_GREEK_LETTERS => return None,
            // These may belong to a unit.
            ('µ' | 'μ', _) => folded.push('µ'),
            ('Ω', _) => folded.push(c),
            (_, Some(name)) => folded.extend([" ", name, " "]),
            _ if SUPERSCRIPTS.contains(c) => {
                folded.extend((!SUPERSCRIPTS.contains(previous)).then_some('^'));
                push_decomposed(c, folded)?;
            }
            _ if expand(SYMBOLS, c.encode_utf8(&mut [0; 4])).is_some() => folded.push(c),
            // Without its stroke a negated sign would say the opposite.
            _ if c.nfd().any(|part| part == '\u{338}') => folded.push(c),
            _ => push(c, folded)?,
        }
        previous = c;
    }
    Some(())
}

fn greek_name(c: char) -> Option<&'static str> {
    let letter = c.nfkc().next()?.to_lowercase().next()?;
    GREEK.split_whitespace().nth((letter as usize).checked_sub('α' as usize)?)
}

/// Appends the plain form of `c`. `None` is for a letter or digit of another script.
pub fn push(c: char, folded: &mut String) -> Option<()> {
    if let Some(plain) = substitute(c) {
        folded.push_str(plain);
        return Some(());
    }
    if matches!(c, '¼'..='¾' | '⅐'..='⅞') && folded.ends_with(|c: char| c.is_ascii_digit()) {
        folded.push_str(" and ");
    }
    push_decomposed(c, folded)
}

fn push_decomposed(c: char, folded: &mut String) -> Option<()> {
    for part in c.nfkd().filter(|&part| !is_combining_mark(part)) {
        match substitute(part) {
            Some(plain) => folded.push_str(plain),
            None if part.is_alphanumeric() && !part.is_ascii() => return None,
            None => folded.push(part),
        }
    }
    Some(())
}

/// The characters that Unicode's decomposition leaves alone, or would misread.
fn substitute(c: char) -> Option<&'static str> {
    Some(match c {
        '‘' | '’' | 'ʼ' | 'ʻ' | '`' | '´' => "'",
        '‐' | '‑' | '−' => "-",
        '‒' => "–",
        '―' => "—",
        '⁄' => "/",
        '\u{ad}' | '\u{200c}' | '\u{200d}' | '\u{2060}' | '\u{feff}' | '™' => "",
        '№' => " number ",
        'π' => " pi ",
        'º' => "°",
        'ß' | 'ẞ' => "ss",
        'æ' | 'Æ' => "ae",
        'œ' | 'Œ' => "oe",
        'ø' | 'Ø' => "o",
        'ł' | 'Ł' => "l",
        'đ' | 'Đ' => "d",
        'ħ' | 'Ħ' => "h",
        'ŋ' | 'Ŋ' => "ng",
        'ð' | 'Ð' | 'þ' | 'Þ' => "th",
        'ı' => "i",
        _ => return None,
    })
}
