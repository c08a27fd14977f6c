//! Reading the text of a preset.

use std::collections::HashMap;

use super::setting::{Setting, settings};
use super::{Preset, VERSION, quoted};
use crate::engine::{Patch, SettingError};
use crate::files::error::quote;
use crate::files::text::NamedText;
use crate::files::{FileError, WithWarnings};
use crate::text::Lyrics;

pub fn preset(source: &NamedText) -> Result<WithWarnings<Preset>, FileError> {
    let WithWarnings { value: settings, mut warnings } = settings(source)?;
    if settings.is_empty() {
        let empty = || source.error("is not a preset: it holds no settings");
        return Err(warnings.into_iter().next().unwrap_or_else(empty));
    }
    // First of all, because the other lines of a newer version may make no sense to this one.
    // A file that names no version may date from the first.
    let mut version = 1;
    for setting in settings.iter().flatten().filter(|setting| setting.key == "version") {
        version = known_version(setting)?;
    }

    let mut preset = Preset { patch: Patch::of_version(version), ..Preset::default() };
    let mut set_on_line = HashMap::new();
    for setting in settings {
        let setting = setting?;
        let Setting { line, key, text, .. } = &setting;
        match key.as_str() {
            "version" => {}
            "name" => preset.name = text.clone()?,
            "category" => preset.category = text.clone()?,
            "description" => preset.description = text.clone()?,
            "lyrics" => preset.lyrics = Some(lyrics(&setting)?),
            id => match preset.patch.set_text(id, &setting.value()?) {
                Ok(()) => {}
                Err(unknown @ SettingError::UnknownParameter { .. }) => {
                    warnings.push(line.error(format_args!("{unknown}, so the line is ignored")));
                    continue;
                }
                Err(error) => return Err(line.error(error)),
            },
        }
        if let Some(earlier) = set_on_line.insert(key.clone(), line.number) {
            warnings.push(line.error(format_args!("this `{key}` replaces that of line {earlier}")));
        }
    }
    if set_on_line.is_empty() {
        return Err(source.error("is not a preset: none of its lines sets a parameter"));
    }
    Ok(WithWarnings { value: preset, warnings })
}

/// The text of a preset with another name, and every other line as it was.
pub fn renamed(source: &NamedText, name: &str) -> Result<String, FileError> {
    preset(source)?;
    let settings: Vec<_> = settings(source)?.value.into_iter().flatten().collect();
    let names = settings.iter().filter(|setting| setting.key == "name");
    let old: Vec<_> = names.map(|setting| setting.line.number).collect();
    let place = old.first().copied().or(settings.first().map(|setting| setting.line.number));
    let mut text = String::new();
    for line in source.lines() {
        if Some(line.number) == place {
            text += &format!("name = {}\n", quoted(name));
        }
        if old.binary_search(&line.number).is_err() {
            text += &format!("{}\n", line.raw);
        }
    }
    Ok(text)
}

fn lyrics(setting: &Setting) -> Result<String, FileError> {
    let text = setting.text.clone()?;
    Lyrics::check_length(&text).map_err(|error| setting.line.error(error))?;
    Ok(text)
}

fn known_version(setting: &Setting) -> Result<u32, FileError> {
    let value = setting.value()?;
    let cause = match value.parse::<u32>() {
        Ok(version @ 1..=VERSION) => return Ok(version),
        Ok(version) if version > VERSION => format!(
            "the preset is of version {version}, and this Glottis reads up to version {VERSION}: \
             update Glottis to open it"
        ),
        _ => format!("the version is a whole number from 1 up, not {}", quote(&value)),
    };
    Err(setting.line.error(cause))
}
