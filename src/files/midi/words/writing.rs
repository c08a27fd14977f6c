//! From timed syllables to a text in the syntax of lyrics, which takes a note for each of them.

use super::TimedSyllable;
use crate::articulation::Syllable;
use crate::text::underlay::{is_punctuation, separator, squeeze, trimmed};
use crate::text::{Lyrics, LyricsError, SungNote};

/// More syllables than this in one event are a phrase, and are left as they are.
const MAX_SQUEEZED: usize = 3;

pub fn text(syllables: &[TimedSyllable]) -> Result<String, LyricsError> {
    // Each is a text, and the notes that hold it.
    let groups: Vec<_> = syllables.chunk_by(|_, next| next.text.is_empty()).collect();
    let ends_word = |group: &[TimedSyllable]| group[group.len() - 1].ends_word;

    // A draft shows how many notes each text takes, which is two for "fire".
    let (mut draft, mut spans, mut starts_word) = (String::new(), Vec::new(), true);
    for group in &groups {
        let start = draft.len();
        draft += trimmed(&group[0].text, starts_word, ends_word(group));
        spans.push(start..draft.len());
        draft.push(separator(ends_word(group), group[group.len() - 1].ends_line));
        starts_word = ends_word(group);
    }
    let read = Lyrics::new(&draft)?;

    let (mut text, mut notes) = (String::new(), read.notes());
    for (group, span) in groups.into_iter().zip(spans) {
        let own;
        (own, notes) = notes.split_at(notes.partition_point(|note| note.span.start < span.end));
        if group[0].has_note && (group.len() + 1..=MAX_SQUEEZED).contains(&own.len()) {
            text += &with_phones(&draft[span], &squeezed(own, group.len()));
        } else {
            text += &draft[span];
        }
        let hold = if ends_word(group) { " _" } else { "-_" };
        text += &hold.repeat(group.len().saturating_sub(own.len()));
        text.push(separator(ends_word(group), group[group.len() - 1].ends_line));
    }
    Ok(text.trim_end().to_owned())
}

/// The text as one piece, with its phones in brackets.
fn with_phones(text: &str, phones: &str) -> String {
    let (word, after) = text.split_at(text.trim_end_matches(is_punctuation).len());
    format!("{}[{phones}]{after}", word.replace(is_punctuation, ""))
}

/// The phones of `notes` with only `count` of their vowels.
fn squeezed(notes: &[SungNote], count: usize) -> String {
    let syllables = squeeze(notes.iter().map(|note| note.syllable.clone()).collect(), count);
    syllables.iter().map(Syllable::ipa).collect::<Vec<_>>().join(".")
}
