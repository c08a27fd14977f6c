//! A file of lyrics: a text, or a MIDI file that holds words.

use std::path::Path;

use super::midi::{self, Song, words};
use super::text::NamedText;
use super::{FileError, WithWarnings, has_extension, input};
use crate::text::{Language, Lyrics};

/// Room for the longest lyrics in any encoding.
const MAX_TEXT_MIB: u64 = 1;

/// The words of a file, ready to be sung. Without a `language`, it is guessed.
pub fn read(path: &Path, language: Option<Language>) -> Result<WithWarnings<Lyrics>, FileError> {
    let WithWarnings { value: text, mut warnings } = read_text(path)?;
    let lyrics = language.map_or_else(|| Lyrics::new(&text), |it| Lyrics::in_language(&text, it));
    let lyrics = lyrics.map_err(|error| FileError::whole(path, error))?;
    warnings.extend(lyrics.warnings().iter().map(|warning| FileError::whole(path, warning)));
    Ok(WithWarnings { value: lyrics, warnings })
}

/// The words of a file as a text that [`Lyrics::new`] accepts. The warnings are about the file, and
/// not about its words.
pub fn read_text(path: &Path) -> Result<WithWarnings<String>, FileError> {
    let bytes = input::read(path, midi::MAX_MIB)?;
    let read = if midi::is_midi(&bytes) || has_extension(path, &midi::EXTENSIONS) {
        words_of_song(path, &bytes)?
    } else {
        let WithWarnings { value, warnings } = NamedText::decode(path, bytes, MAX_TEXT_MIB)?;
        WithWarnings { value: value.text, warnings }
    };
    Lyrics::check_length(&read.value).map_err(|error| FileError::whole(path, error))?;
    Ok(read)
}

fn words_of_song(path: &Path, bytes: &[u8]) -> Result<WithWarnings<String>, FileError> {
    let WithWarnings { value: song, mut warnings } = Song::parse(path, bytes)?;
    let found = words::syllables(&song).map_err(|error| FileError::whole(path, error))?;
    let text = words::text(&found.syllables).map_err(|error| FileError::whole(path, error))?;
    if let Some(page) = found.guessed_code_page.filter(|_| !text.is_ascii()) {
        warnings.push(FileError::whole(path, words::code_page_remark(page)));
    }
    Ok(WithWarnings { value: text, warnings })
}
