//! Spelling rules: letters in a context, and their sounds.

use super::letters::Letter;
use super::{Role, Sound};
use crate::text::segment::phone;

/// What stands before, the letters, what stands after, and the phones. The first rule that fits
/// is taken, and a letter with none is silent.
///
/// A context is a list of patterns, any of which may fit. An empty one always fits.
///
/// | In a pattern | Meaning |
/// |---|---|
/// | `#` | The edge of the word |
/// | `V`, `C` | A vowel letter, a consonant letter |
/// | `*` | All the consonants that stand there, if any |
/// | `[ei]` | One of these letters |
/// | `-`, `'` | A hyphen or an apostrophe, which are otherwise passed over |
///
/// Among the phones, `~i` is the end of a diphthong, `ˈi` a stressed vowel, `tː` a long consonant,
/// and `=n` a consonant that takes a note.
pub type Rule = (&'static str, &'static str, &'static str, &'static str);

/// The sounds of a word, by the first of `tables` that has a rule for each letter.
pub fn apply(tables: &[&[Rule]], letters: &[Letter]) -> Vec<Sound> {
    let (mut sounds, mut at) = (Vec::new(), 0);
    while at < letters.len() {
        let fitting = |&(before, own, after, phones): &Rule| {
            let end = end_of(own, letters, at)?;
            let fits = |context: &str, at, is_forward| {
                context.split(' ').any(|pattern| fits(pattern, letters, at, is_forward))
            };
            (fits(before, at, false) && fits(after, end, true)).then_some((end, phones))
        };
        let (end, phones) =
            tables.iter().copied().flatten().find_map(fitting).unwrap_or((at + 1, ""));
        sounds.extend(parse(phones, &letters[at]));
        at = end;
    }
    sounds
}

/// The letters that most languages read alike.
#[rustfmt::skip]
pub const ALPHABET: &[Rule] = &[
    ("", "a", "", "a"), ("", "b", "", "b"), ("", "c", "", "k"), ("", "d", "", "d"),
    ("", "e", "", "e"), ("", "f", "", "f"), ("", "g", "", "ɡ"), ("", "i", "", "i"),
    ("", "j", "", "j"), ("", "k", "", "k"), ("", "l", "", "l"), ("", "m", "", "m"),
    ("", "n", "", "n"), ("", "o", "", "o"), ("", "ph", "", "f"), ("", "p", "", "p"),
    ("", "q", "", "k"), ("", "r", "", "ɾ"), ("", "s", "", "s"), ("", "t", "", "t"),
    ("", "u", "", "u"), ("", "v", "", "v"), ("", "w", "", "w"), ("", "x", "", "k s"),
    ("", "y", "", "i"), ("", "z", "", "z"),
];

/// The sounds that a rule's `phones` stand for.
pub fn parse(phones: &str, letter: &Letter) -> impl Iterator<Item = Sound> {
    phones.split_whitespace().map(move |symbol| {
        let short = phone(symbol.trim_matches(['~', 'ˈ', '=', 'ː']));
        let role = match symbol.chars().next() {
            Some('~') => Role::Glide,
            Some('ˈ') => Role::Stressed,
            first if short.is_vowel() || first == Some('=') => Role::Nucleus,
            _ => Role::Consonant,
        };
        let phone = if symbol.ends_with('ː') { short.long() } else { short };
        Sound { phone, role, starts_syllable: false, letter: letter.clone() }
    })
}

/// Where `own` ends, if it stands at `start`. A hyphen parts a vowel from the letter after it.
fn end_of(own: &str, letters: &[Letter], start: usize) -> Option<usize> {
    let mut end = start;
    for c in own.chars() {
        let is_parted =
            end > start && letters[end - 1].precedes_hyphen && letters[end - 1].is_vowel();
        letters.get(end).filter(|letter| letter.c == c && !is_parted)?;
        end += 1;
    }
    Some(end)
}

/// Whether a pattern fits, going one way from the gap before the letter `at`.
fn fits(pattern: &str, letters: &[Letter], mut at: usize, is_forward: bool) -> bool {
    let mut symbols = pattern.chars();
    let mut next_symbol = || if is_forward { symbols.next() } else { symbols.next_back() };
    let letter = |at: usize| letters.get(if is_forward { at } else { at.wrapping_sub(1) });
    let step = |at: usize| if is_forward { at + 1 } else { at.wrapping_sub(1) };
    while let Some(symbol) = next_symbol() {
        let (next, behind) = (letter(at), letters.get(at.wrapping_sub(1)));
        let (fits, takes_letter) = match symbol {
            '#' => (next.is_none(), false),
            '-' => (behind.is_some_and(|it| it.precedes_hyphen), false),
            '\'' => (behind.is_some_and(|it| it.precedes_apostrophe), false),
            '*' => {
                while letter(at).is_some_and(|it| !it.is_vowel()) {
                    at = step(at);
                }
                (true, false)
            }
            '[' | ']' => {
                let set = std::iter::from_fn(&mut next_symbol).take_while(|c| !"[]".contains(*c));
                (set.filter(|&c| next.is_some_and(|it| it.c == c)).count() > 0, true)
            }
            'V' | 'C' => (next.is_some_and(|it| it.is_vowel() == (symbol == 'V')), true),
            _ => (next.is_some_and(|it| it.c == symbol), true),
        };
        if !fits {
            return false;
        }
        if takes_letter {
            at = step(at);
        }
    }
    true
}
