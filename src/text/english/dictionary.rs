//! The CMU Pronouncing Dictionary, searched where it lies.

use std::cmp::Ordering;

use super::Arpabet;

/// Lines such as `read(2) R IY1 D`, sorted by byte.
pub static ENTRIES: &str = include_str!("../../../assets/cmudict/cmudict.dict");

/// A phone with its stress, which is 0 for a consonant.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sound {
    pub phone: Arpabet,
    pub stress: u8,
}

/// Reads the dictionary's notation, in which `AH0` is the schwa.
pub fn sounds(notation: &str) -> Vec<Sound> {
    let sound = |symbol: &str| {
        let name = symbol.trim_end_matches(['0', '1', '2']);
        let phone = Arpabet::from_name(if symbol == "AH0" { "AX" } else { name })?;
        Some(Sound { phone, stress: symbol[name.len()..].parse().unwrap_or(0) })
    };
    notation.split_ascii_whitespace().filter_map(sound).collect()
}

/// The first pronunciation of a word in lower case. `word(2)` is its second, and `a.` a letter.
pub fn look_up(word: &str) -> Option<Vec<Sound>> {
    let mut range = ENTRIES;
    while !range.is_empty() {
        let (before, rest) =
            range.split_at(range[..range.len() / 2].rfind('\n').map_or(0, |i| i + 1));
        let (line, after) = rest.split_once('\n')?;
        let (spelling, notation) = line.split_once(' ')?;
        range = match word.cmp(spelling) {
            Ordering::Less => before,
            Ordering::Equal => return Some(sounds(notation)),
            Ordering::Greater => after,
        };
    }
    None
}

/// Each pronunciation of a word in lower case.
pub fn all(word: &str) -> impl Iterator<Item = Vec<Sound>> {
    let others = (2..).map_while(move |number| look_up(&format!("{word}({number})")));
    look_up(word).into_iter().chain(others)
}

/// Each spelling with its notation.
#[cfg(test)]
pub fn entries() -> impl Iterator<Item = (&'static str, &'static str)> {
    ENTRIES.lines().filter_map(|line| line.split_once(' '))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_entry_is_in_order_and_holds_only_known_phones() {
        assert!(ENTRIES.is_ascii());
        assert_eq!(entries().count(), 135_010);
        assert!(entries().map(|entry| entry.0).is_sorted());
        for (spelling, notation) in entries() {
            assert_eq!(sounds(notation).len(), notation.split_whitespace().count(), "{spelling}");
        }
    }

    #[test]
    fn bisection_finds_entries_from_the_first_to_the_last() {
        for (spelling, notation) in entries().step_by(97).chain(entries().last()) {
            assert_eq!(look_up(spelling), Some(sounds(notation)));
        }
        assert_eq!(["", "!", "qqq", "~"].map(look_up), [None, None, None, None]);
    }
}
