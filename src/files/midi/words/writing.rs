//! From timed syllables to a text in the syntax of lyrics, which takes a note for each of them.

use super::TimedSyllable;
use crate::text::{Lyrics, LyricsError, SungNote};

/// More syllables than this in one event are a phrase, and are left as they are.
const MAX_SQUEEZED: usize = 3;
/// The vowels that a singer drops first.
const WEAK_VOWELS: [&str; 3] = ["ə", "ɚ", "ɪ"];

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
        draft.push(separator(&group[group.len() - 1]));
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
        text.push(separator(&group[group.len() - 1]));
    }
    Ok(text.trim_end().to_owned())
}

fn separator(before: &TimedSyllable) -> char {
    match (before.ends_line, before.ends_word) {
        (true, _) => '\n',
        (_, true) => ' ',
        _ => '-',
    }
}

fn is_punctuation(c: char) -> bool {
    !c.is_alphanumeric() && !"'’".contains(c) && !unicode_normalization::char::is_combining_mark(c)
}

/// Without punctuation inside the word, which would cut it in two.
fn trimmed(text: &str, starts_word: bool, ends_word: bool) -> &str {
    let text = if starts_word { text } else { text.trim_start_matches(is_punctuation) };
    if ends_word { text } else { text.trim_end_matches(is_punctuation) }
}

/// The text as one piece, with its phones in brackets.
fn with_phones(text: &str, phones: &str) -> String {
    let (word, after) = text.split_at(text.trim_end_matches(is_punctuation).len());
    format!("{}[{phones}]{after}", word.replace(is_punctuation, ""))
}

/// The phones of `notes` with only `count` of their vowels.
fn squeezed(notes: &[SungNote], count: usize) -> String {
    let is_weak = |&index: &usize| WEAK_VOWELS.contains(&notes[index].syllable.nucleus.ipa());
    let mut kept: Vec<_> = (0..notes.len()).collect();
    kept.sort_by_key(is_weak);
    kept.truncate(count);

    let (mut phones, mut follows_vowel) = (String::new(), false);
    for (index, SungNote { syllable, .. }) in notes.iter().enumerate() {
        phones.extend(syllable.onset.iter().map(|phone| phone.ipa()));
        follows_vowel &= syllable.onset.is_empty();
        if kept.contains(&index) {
            phones += if follows_vowel { "." } else { "" };
            phones.extend([syllable.nucleus].iter().chain(&syllable.glide).map(|it| it.ipa()));
            follows_vowel = true;
        } else if matches!(syllable.nucleus.ipa(), "ɚ" | "ɝ") {
            phones += "ɹ";
            follows_vowel = false;
        }
        phones.extend(syllable.coda.iter().map(|phone| phone.ipa()));
        follows_vowel &= syllable.coda.is_empty();
    }
    phones.replace('ɫ', "l")
}
