//! A text file of lyrics.

use std::path::Path;

use super::text::NamedText;
use super::{FileError, WithWarnings};
use crate::text::Lyrics;

/// Room for the longest lyrics in any encoding.
const MAX_MIB: u64 = 1;

pub fn read(path: &Path) -> Result<WithWarnings<Lyrics>, FileError> {
    let WithWarnings { value: file, mut warnings } = NamedText::read(path, MAX_MIB)?;
    let lyrics = Lyrics::new(&file.text).map_err(|error| file.error(error))?;
    warnings.extend(lyrics.warnings().iter().map(|warning| file.error(warning)));
    Ok(WithWarnings { value: lyrics, warnings })
}

pub fn read_text(path: &Path) -> Result<WithWarnings<String>, FileError> {
    let WithWarnings { value: file, warnings } = NamedText::read(path, MAX_MIB)?;
    Ok(WithWarnings { value: file.text, warnings })
}
