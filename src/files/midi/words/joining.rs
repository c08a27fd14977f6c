//! Where words and lines end.

use super::TimedSyllable;
use super::fragment::{Fragment, Signs, is_closing};
use crate::text::Language;

/// A file parts its words by spaces, or ties their syllables by hyphens, if that share of the gaps
/// within its lines has one. LilyPond leaves a space in about one of seven.
const SPACE_SHARE: f64 = 0.3;
const HYPHEN_SHARE: f64 = 0.04;
/// A space in every one of this many gaps says nothing about words.
const MIN_GAPS_ALL_SPACED: usize = 24;
/// In a file that marks no lines, one ends where no note starts for this long.
const LINE_GAP_S: f64 = 2.0;

/// The fragments and the marks that hold them, with the ends of words and lines.
pub fn syllables(fragments: &[Fragment], language: Option<Language>) -> Vec<TimedSyllable> {
    let mut syllables = Vec::new();
    for (fragment, ends_word) in fragments.iter().zip(word_ends(fragments, language)) {
        let holds = fragment.holds.iter().map(|&seconds| (seconds, String::new()));
        let notes = [(fragment.seconds, fragment.text.clone())].into_iter().chain(holds);
        for (index, (seconds, text)) in notes.enumerate() {
            let ends_word = ends_word && index == fragment.holds.len();
            let ends_line = ends_word && fragment.after.line;
            let (has_note, is_filler) = (false, false);
            syllables.push(TimedSyllable {
                seconds,
                text,
                ends_word,
                ends_line,
                has_note,
                is_filler,
            });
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

fn word_ends(fragments: &[Fragment], language: Option<Language>) -> Vec<bool> {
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
    if !signs.contains(&None) {
        return signs.into_iter().flatten().collect();
    }
    let texts: Vec<_> = fragments.iter().map(|fragment| fragment.text.as_str()).collect();
    let language = language.unwrap_or_else(|| Language::guess(&texts.join(" ")).language);
    language.word_ends_between(&texts, &signs)
}
