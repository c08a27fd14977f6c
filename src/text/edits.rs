//! Changing a text so that a note holds a vowel, or is pinned to a bar.
//!
//! Each function takes the text with its lyrics, and gives nothing where the change cannot be written, as
//! within a number that is sung as several words.

use std::ops::Range;

use super::{Lyrics, SungNote};

/// Puts a `_` before syllable `index`, so that its note holds the vowel before and all later syllables
/// come one note later.
pub fn hold_vowel(text: &str, lyrics: &Lyrics, index: usize) -> Option<String> {
    let (before, note) = (lyrics.notes().get(index.checked_sub(1)?)?, lyrics.notes().get(index));
    let edited = match note {
        // A pin stays with the note, and so must come before the `_`.
        Some(note) if note.bar.is_some() || !note.syllable.starts_word && !note.is_hold() => {
            insert_before(text, lyrics, index, if note.syllable.starts_word { "_ " } else { "_-" })?
        }
        _ => {
            let end = before.span.end.max(before.piece.end);
            let punctuation = text[end..].find(|c| !",.;:!?…、。".contains(c));
            let end = punctuation.map_or(text.len(), |length| end + length);
            replace(text, end..end, " _")
        }
    };
    let is_right = |new: &[SungNote]| new.len() == lyrics.len() + 1 && new[index].is_hold();
    Some(edited).filter(|edited| Lyrics::new(edited).is_ok_and(|new| is_right(new.notes())))
}

/// Takes out the `_` that is syllable `index`.
pub fn remove_hold(text: &str, lyrics: &Lyrics, index: usize) -> Option<String> {
    let Range { start, end } = lyrics.notes().get(index)?.span.clone();
    let joints = text[..start].ends_with(' ')
        || text[..start].ends_with('-') && text[end..].starts_with('-');
    (&text[start..end] == "_").then(|| replace(text, start - usize::from(joints)..end, ""))
}

/// Pins syllable `index` to a bar, in place of any other pin of either.
pub fn pin(text: &str, lyrics: &Lyrics, index: usize, bar: u32) -> Option<String> {
    let (notes, mut unpinned) = (lyrics.notes(), text.to_owned());
    for (other, note) in notes.iter().enumerate().rev() {
        if note.bar.is_some_and(|own| own == bar || other == index) {
            let start = text[..note.span.start]
                .to_ascii_lowercase()
                .rfind("bar")
                .and_then(|at| text[..at].rfind('{'))?;
            let end = start + text[start..].find('}')? + 1;
            unpinned.replace_range(start..end + usize::from(text[end..].starts_with(' ')), "");
        }
    }
    let space = if notes.get(index)?.syllable.starts_word { " " } else { "" };
    let tag = format!("{{bar {bar}}}{space}");
    let edited = insert_before(&unpinned, &Lyrics::new(&unpinned).ok()?, index, &tag)?;
    let is_right = |new: &[SungNote]| new.len() == notes.len() && new[index].bar == Some(bar);
    Some(edited).filter(|edited| Lyrics::new(edited).is_ok_and(|new| is_right(new.notes())))
}

/// Within a word, that takes a hyphen between each two of its syllables.
fn insert_before(text: &str, lyrics: &Lyrics, index: usize, inserted: &str) -> Option<String> {
    let (notes, mut edited) = (lyrics.notes(), text.to_owned());
    let note = notes.get(index)?;
    let is_inner = |note: &SungNote| note.span.start > note.piece.letters.start && !note.is_hold();
    edited.insert_str(note.span.start, inserted);
    if is_inner(note) {
        let others = notes.iter().rev().filter(|it| it.piece == note.piece && is_inner(it));
        for start in others.map(|other| other.span.start) {
            edited.insert(start + if start > note.span.start { inserted.len() } else { 0 }, '-');
        }
    }
    Some(edited)
}

fn replace(text: &str, span: Range<usize>, with: &str) -> String {
    [&text[..span.start], with, &text[span.end..]].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_vowel_is_held_between_words_and_within_them() {
        for (text, index, held, released) in [
            ("my love is", 2, "my love _ is", "my love is"),
            ("my love,\nis", 2, "my love, _\nis", "my love,\nis"),
            ("my love", 2, "my love _", "my love"),
            ("my love _ is", 2, "my love _ _ is", "my love _ is"),
            ("so {bar 2} long", 1, "so {bar 2} _ long", "so {bar 2} long"),
            ("oh hallelujah", 3, "oh hal-le-_-lu-jah", "oh hal-le-lu-jah"),
            ("ba-by", 1, "ba-_-by", "ba-by"),
            ("read[r eh d] it", 1, "read[r eh d] _ it", "read[r eh d] it"),
        ] {
            let edited = hold_vowel(text, &Lyrics::new(text).unwrap(), index).unwrap();
            assert_eq!(edited, held);
            assert_eq!(remove_hold(held, &Lyrics::new(held).unwrap(), index).unwrap(), released);
        }
        let lyrics = Lyrics::new("{en} 42 さくら").unwrap();
        assert_eq!([0, 1].map(|index| hold_vowel("{en} 42 さくら", &lyrics, index)), [None, None]);
        assert!(hold_vowel("{en} 42 さくら", &lyrics, 4).is_some());
    }

    #[test]
    fn a_pin_replaces_those_of_its_bar_and_of_its_syllable() {
        for (text, index, expected) in [
            ("one two\nthree", 2, "one two\n{bar 3} three"),
            (
                "one {BAR 3} two\n{bar 4} three {bar 5} four",
                2,
                "one two\n{bar 3} three {bar 5} four",
            ),
            ("amazing grace", 1, "a-{bar 3}ma-zing grace"),
        ] {
            assert_eq!(pin(text, &Lyrics::new(text).unwrap(), index, 3).unwrap(), expected);
        }
    }
}
