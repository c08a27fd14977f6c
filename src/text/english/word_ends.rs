//! Joins syllables into words by the dictionary.

use super::{is_in, syllable_count};
use crate::text::syntax::is_parted;

const MAX_WORD_SYLLABLES: usize = 6;
/// The dictionary has some of these as names, but in a song they end a word.
const ENDINGS: &str = "ed es est eth ing ings er ers ly ness ry ty";

/// The ends of the likeliest English words. None runs past punctuation.
pub fn word_ends(syllables: &[&str]) -> Vec<bool> {
    let is_letter = |c: char| c.is_alphabetic() || c == '\'';
    let plain = |it: &&str| it.replace('’', "'").trim_matches(|c| !is_letter(c)).to_owned();
    let pieces: Vec<_> = syllables.iter().map(plain).collect();
    // For the pieces before each index: the least cost, and where their last word starts.
    let mut best = vec![(0, 0)];
    for end in 1..=pieces.len() {
        let starts = (end.saturating_sub(MAX_WORD_SYLLABLES)..end).rev();
        let starts = starts.take_while(|&start| {
            start + 1 == end || !is_parted(syllables[start], syllables[start + 1])
        });
        let way = |start: usize| Some((best[start].0 + cost(&pieces[start..end])?, start));
        best.push(starts.filter_map(way).min().unwrap_or_default());
    }
    let (mut ends, mut end) = (vec![false; pieces.len()], pieces.len());
    while end > 0 {
        ends[end - 1] = true;
        end = best[end].1;
    }
    ends
}

/// How unlikely it is that these pieces are one word. A piece alone always has a cost.
fn cost(pieces: &[String]) -> Option<u32> {
    let (last, stem) = pieces.split_last()?;
    let (last, count) = (last.to_lowercase(), stem.len() + 1);
    let is_ending = is_in(ENDINGS, &last);
    if stem.is_empty() {
        return Some(if syllable_count(&last) == Some(1) && !is_ending { 2 } else { 6 });
    }
    let word = pieces.concat();
    let has_inner_capital = word.contains(char::is_lowercase)
        && pieces[1..].iter().any(|piece| piece.starts_with(char::is_uppercase));
    let is_stem_known = || syllable_count(&stem.concat().to_lowercase()).is_some();
    // "Ina" and "Andi" are names, but "in a" and "and I" are far more common.
    if has_inner_capital || (count == 2 && is_in("a i", &last) && is_stem_known()) {
        return None;
    }
    match syllable_count(&word.to_lowercase()) {
        Some(syllables) if syllables == count => Some(2),
        Some(_) => Some(5),
        None => (is_ending && is_stem_known()).then_some(6),
    }
}
