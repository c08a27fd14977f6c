//! The words of a MIDI file. Programs agree on little about how to store them, so each step goes by
//! what the file at hand does.
//!
//! ```text
//! events ─► fragments ─► those that are sung ─► words ─► notes ─► text
//!     fragment.rs   selection.rs        joining.rs  melody.rs  writing.rs
//! ```

mod fragment;
mod joining;
mod melody;
mod selection;
#[cfg(test)]
mod tests;
mod writing;

pub use self::writing::text;
use super::{MAX_TEXT_MIB, Song};
use crate::files::text::decode_pieces;

/// An event that is this near to a note stands at it.
const AT_NOTE_S: f64 = 0.08;

/// What one note sings.
#[derive(Debug, Clone, PartialEq)]
pub struct TimedSyllable {
    pub seconds: f64,
    /// With its punctuation, and with no marks of the file's. It is empty on a note that holds the
    /// vowel before, and may have more than one syllable.
    pub text: String,
    /// Whether the word, or the line, is over after this note.
    pub ends_word: bool,
    pub ends_line: bool,
    /// Whether a note of the melody starts at this time.
    pub has_note: bool,
}

#[derive(Debug)]
pub struct Words {
    /// In order. The first has a text.
    pub syllables: Vec<TimedSyllable>,
    pub guessed_code_page: Option<&'static str>,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum WordsError {
    #[error("is a MIDI file with no words in it")]
    NoWords,
    #[error("has more than the limit of {MAX_TEXT_MIB} MiB of lyric and text events")]
    TooMuchText,
}

/// The syllables of a song. If it has a melody at their times, there is one for each of its notes.
pub fn syllables(song: &Song) -> Result<Words, WordsError> {
    let events = song.texts.as_deref().ok_or(WordsError::TooMuchText)?;
    let pieces: Vec<&[u8]> = events.iter().map(|(_, event)| &*event.bytes).collect();
    let (texts, guessed_code_page) = decode_pieces(&pieces);
    let voices = melody::voices(song);
    let (track, fragments) = selection::sung(events, &texts, &voices).ok_or(WordsError::NoWords)?;
    let syllables = joining::syllables(&fragments);
    let mut syllables = match melody::find(&voices, &syllables, track) {
        Some(notes) => melody::set(syllables, notes),
        None => syllables,
    };
    if !fragments.iter().any(|fragment| fragment.after.line) {
        joining::break_lines(&mut syllables);
    }
    Ok(Words { syllables, guessed_code_page })
}

/// Whether one of `times`, which are in order, is at `seconds`.
fn is_at_any(times: &[f64], seconds: f64) -> bool {
    let first = times.partition_point(|&time| time < seconds - AT_NOTE_S);
    times.get(first).is_some_and(|&time| time <= seconds + AT_NOTE_S)
}
