//! Presets: a patch with a name, as lines of `key = value`.

mod factory;
mod file_name;
mod library;
#[cfg(test)]
mod library_tests;
mod matched;
mod parse;
mod setting;
#[cfg(test)]
mod tests;

use std::fmt::{self, Display};
use std::path::Path;

pub use self::file_name::safe_file_stem;
use super::text::NamedText;
use super::{FileError, WithWarnings};
use crate::engine::{Param, Patch};
pub use library::{Library, SaveError, UserPreset};

/// The version of the format that is written, and the newest that is read.
const VERSION: u32 = 3;
const MAX_MIB: u64 = 1;

/// A named sound. It displays as the text of its file, which holds every value, so that it keeps
/// its sound if a default changes.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Preset {
    pub name: String,
    pub category: String,
    pub description: String,
    /// The words that it brings. A preset without any leaves the user's alone.
    pub lyrics: Option<String>,
    pub patch: Patch,
}

impl Preset {
    /// Reads a preset file. One without a name takes that of the file.
    pub fn read(path: &Path) -> Result<WithWarnings<Self>, FileError> {
        let text = NamedText::read(path, MAX_MIB)?;
        let mut preset = parse::preset(&text.value)?;
        let Self { name, category, description, lyrics, .. } = &preset.value;
        if [name, category, description].into_iter().chain(lyrics).any(|words| !words.is_ascii()) {
            preset.warnings.extend(text.warnings);
        }
        if preset.value.name.trim().is_empty() {
            preset.value.name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        }
        Ok(preset)
    }
}

/// A name without its letter case, spaces and punctuation, as people type it.
fn normalised_name(name: &str) -> String {
    name.to_lowercase().replace([' ', '-', '_', '\'', '’'], "")
}

/// Text as a JSON string, which is one line whatever it holds.
fn quoted(text: &str) -> impl Display {
    // JSON leaves these as they are, but the reader of text takes them for line ends or drops them.
    let escaped = |json: String, c: char| json.replace(c, &format!("\\u{:04x}", u32::from(c)));
    let json = serde_json::Value::from(text).to_string();
    ['\u{85}', '\u{2028}', '\u{2029}', '\u{feff}'].into_iter().fold(json, escaped)
}

impl Display for Preset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "version = {VERSION}")?;
        writeln!(f, "name = {}", quoted(&self.name))?;
        writeln!(f, "category = {}", quoted(&self.category))?;
        writeln!(f, "description = {}", quoted(&self.description))?;
        if let Some(lyrics) = &self.lyrics {
            writeln!(f, "lyrics = {}", quoted(lyrics))?;
        }
        for group in Param::ALL.chunk_by(|a, b| a.spec().group == b.spec().group) {
            writeln!(f, "\n# {}", group[0].spec().group)?;
            for &param in group {
                writeln!(f, "{} = {}", param.id(), param.spec().exact(self.patch[param]))?;
            }
        }
        Ok(())
    }
}
