//! Folds accents and typography away.

use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

use super::TextError;

/// The most characters of a word that a message quotes.
const MAX_QUOTED_CHARS: usize = 30;

/// `text` with only ASCII letters and digits, plain apostrophes, and `\n` for line ends.
pub fn fold(text: &str) -> Result<String, TextError> {
    let mut folded = String::with_capacity(text.len());
    for (index, line) in text.lines().flat_map(|line| line.split('\r')).enumerate() {
        for word in line.split_whitespace() {
            word.chars().try_for_each(|c| push(c, &mut folded)).ok_or_else(|| {
                TextError::Script {
                    word: word.chars().take(MAX_QUOTED_CHARS).collect(),
                    line: index + 1,
                }
            })?;
            folded.push(' ');
        }
        folded.push('\n');
    }
    Ok(folded)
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
        '²' => " squared ",
        '³' => " cubed ",
        '№' => " number ",
        'µ' => " micro ",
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
