//! Where words and lines end.

use super::TimedSyllable;
use super::fragment::{Fragment, Signs, is_closing, is_in};
use crate::text::english::syllable_count;

/// A file parts its words by spaces, or ties their syllables by hyphens, if that share of the gaps
/// within its lines has one. LilyPond leaves a space in about one of seven.
const SPACE_SHARE: f64 = 0.3;
const HYPHEN_SHARE: f64 = 0.04;
/// A space in every one of this many gaps says nothing about words.
const MIN_GAPS_ALL_SPACED: usize = 24;
const MAX_WORD_SYLLABLES: usize = 6;
/// The dictionary has some of these as names, but in a song they end a word.
const ENDINGS: &str = "ed es est eth ing ings er ers ly ness ry ty";
/// In a file that marks no lines, one ends where no note starts for this long.
const LINE_GAP_S: f64 = 2.0;

/// The fragments and the marks that hold them, with the ends of words and lines.
pub fn syllables(fragments: &[Fragment]) -> Vec<TimedSyllable> {
    let mut syllables = Vec::new();
    for (fragment, ends_word) in fragments.iter().zip(word_ends(fragments)) {
        let holds = fragment.holds.iter().map(|&seconds| (seconds, String::new()));
        let notes = [(fragment.seconds, fragment.text.clone())].into_iter().chain(holds);
        for (index, (seconds, text)) in notes.enumerate() {
            let ends_word = ends_word && index == fragment.holds.len();
            let ends_line = ends_word && fragment.after.line;
            syllables.push(TimedSyllable { seconds, text, ends_word, ends_line, has_note: false });
        }
    }
    syllables
}

/// Ends a line after each sentence, and at each long note or rest.
pub fn break_lines(syllables: &mut [TimedSyllable]) {
    let mut ends_sentence = false;
    for next in 1..syllables.len() {
        let next_s = syllables[next].seconds;
        let syllable = &mut syllables[next - 1];
        if !syllable.text.is_empty() {
            ends_sentence = syllable.text.ends_with(['.', '!', '?', ';']);
        }
        let is_long = next_s - syllable.seconds >= LINE_GAP_S;
        syllable.ends_line |= syllable.ends_word && (ends_sentence || is_long);
    }
}

fn word_ends(fragments: &[Fragment]) -> Vec<bool> {
    let inner = &fragments[..fragments.len().saturating_sub(1)];
    let gaps: Vec<_> = inner.iter().map(|it| it.after).filter(|gap| !gap.line).collect();
    let share = |has: fn(&Signs) -> bool| {
        gaps.iter().filter(|gap| has(gap)).count() as f64 / gaps.len().max(1) as f64
    };
    let spaces = share(|gap| gap.space);
    let are_spaces_idle = spaces == 1.0 && gaps.len() >= MIN_GAPS_ALL_SPACED;
    let has_spaces = spaces >= SPACE_SHARE && !are_spaces_idle;
    let has_hyphens = share(|gap| gap.hyphen) >= HYPHEN_SHARE;
    let has_lone_spaces = share(|gap| gap.lone_space) >= SPACE_SHARE;

    let known = |fragment: &Fragment| match fragment.after {
        Signs { hyphen: true, .. } => Some(false),
        Signs { line: true, .. } => Some(true),
        Signs { space: true, .. } if !are_spaces_idle => Some(true),
        _ if fragment.text.ends_with(is_closing) => Some(true),
        _ if has_spaces => Some(false),
        _ if has_hyphens => Some(true),
        Signs { lone_space, .. } if has_lone_spaces => Some(lone_space),
        _ => None,
    };
    let signs: Vec<_> = inner.iter().map(known).chain([Some(true)]).collect();
    let guessed = if signs.contains(&None) { by_dictionary(fragments, &signs) } else { Vec::new() };
    signs.iter().enumerate().map(|(index, sign)| sign.unwrap_or_else(|| guessed[index])).collect()
}

/// The ends of the likeliest English words that run past no end that `signs` give.
fn by_dictionary(fragments: &[Fragment], signs: &[Option<bool>]) -> Vec<bool> {
    let is_letter = |c: char| c.is_alphabetic() || c == '\'';
    let plain =
        |it: &Fragment| it.text.replace('’', "'").trim_matches(|c| !is_letter(c)).to_owned();
    let pieces: Vec<_> = fragments.iter().map(plain).collect();
    // For the pieces before each index: the least cost, and where their last word starts.
    let mut best = vec![(0, 0)];
    for end in 1..=pieces.len() {
        let starts = (end.saturating_sub(MAX_WORD_SYLLABLES)..end).rev();
        let starts = starts.take_while(|&start| start + 1 == end || signs[start] != Some(true));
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
