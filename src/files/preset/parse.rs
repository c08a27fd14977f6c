//! Reading the text of a preset.

use std::collections::HashMap;

use super::{Preset, VERSION, quoted};
use crate::engine::{Param, SettingError};
use crate::files::error::quote;
use crate::files::text::{Line, NamedText};
use crate::files::{FileError, Warned};

/// A line of the form `key = value`.
struct Setting<'a> {
    line: Line<'a>,
    key: String,
    /// All that follows the `=`.
    rest: &'a str,
}

pub fn preset(source: &NamedText) -> Result<Warned<Preset>, FileError> {
    let lines = source.lines().filter(|line| !is_blank_or_comment(line.text));
    let settings: Vec<_> = lines.map(Setting::new).collect();
    if settings.is_empty() {
        return Err(source.fault("is not a preset: it holds no settings"));
    }
    // First of all, because the other lines of a newer version may make no sense to this one.
    for setting in settings.iter().flatten().filter(|setting| setting.key == "version") {
        setting.check_version()?;
    }

    let mut preset = Preset::default();
    let mut warnings = Vec::new();
    let mut set_on_line = HashMap::new();
    for setting in settings {
        let setting = setting?;
        let Setting { line, key, .. } = &setting;
        match key.as_str() {
            "version" => {}
            "name" => preset.name = setting.text()?,
            "category" => preset.category = setting.text()?,
            "description" => preset.description = setting.text()?,
            id => match preset.patch.set_text(id, &setting.value()?) {
                Ok(()) => {}
                Err(unknown @ SettingError::UnknownParameter { .. }) => {
                    warnings.push(line.fault(format_args!("{unknown}, so the line is ignored")));
                    continue;
                }
                Err(error) => return Err(line.fault(error)),
            },
        }
        if let Some(earlier) = set_on_line.insert(key.clone(), line.number) {
            warnings.push(line.fault(format_args!("this `{key}` replaces that of line {earlier}")));
        }
    }
    if set_on_line.is_empty() {
        return Err(source.fault("is not a preset: none of its lines sets a parameter"));
    }
    Ok(Warned { value: preset, warnings })
}

/// The text of a preset with another name, and every other line as it was.
pub fn renamed(source: &NamedText, name: &str) -> Result<String, FileError> {
    preset(source)?;
    let is_name = |line| Setting::new(line).is_ok_and(|setting| setting.key == "name");
    let place = source.lines().position(is_name).unwrap_or(0);
    let others = source.text.lines().zip(source.lines()).filter(|&(_, line)| !is_name(line));
    let mut lines: Vec<_> = others.map(|(text, _)| format!("{text}\n")).collect();
    lines.insert(place, format!("name = {}\n", quoted(name)));
    Ok(lines.concat())
}

fn is_blank_or_comment(text: &str) -> bool {
    text.is_empty() || text.starts_with('#')
}

impl<'a> Setting<'a> {
    fn new(line: Line<'a>) -> Result<Self, FileError> {
        let (key, rest) =
            line.text.split_once('=').filter(|(key, _)| !key.is_empty()).ok_or_else(|| {
                line.fault(format_args!("{} is not of the form `id = value`", quote(line.text)))
            })?;
        let key = Param::from_id(key).map_or(key, |param| param.id()).trim().to_lowercase();
        Ok(Self { line, key, rest: rest.trim() })
    }

    /// A JSON string, or else the whole rest of the line: `Drone in C#` has no comment in it.
    fn text(&self) -> Result<String, FileError> {
        if !self.rest.starts_with('"') {
            return Ok(self.rest.to_owned());
        }
        let mut strings = serde_json::Deserializer::from_str(self.rest).into_iter::<String>();
        match strings.next() {
            Some(Ok(text)) if is_blank_or_comment(self.rest[strings.byte_offset()..].trim()) => {
                Ok(text)
            }
            Some(Ok(_)) => Err(self.line.fault(format_args!(
                "{} follows the closing `\"`: inside quotes, write `\"` as `\\\"`",
                quote(self.rest[strings.byte_offset()..].trim())
            ))),
            Some(Err(error)) if error.is_eof() => {
                Err(self.line.fault("the closing `\"` is missing"))
            }
            _ => Err(self.line.fault("inside quotes, write `\"` as `\\\"` and `\\` as `\\\\`")),
        }
    }

    /// The value, without quotes or a comment.
    fn value(&self) -> Result<String, FileError> {
        Ok(self.text()?.split('#').next().unwrap_or_default().trim().to_owned())
    }

    fn check_version(&self) -> Result<(), FileError> {
        let value = self.value()?;
        let cause = match value.parse::<u32>() {
            Ok(1..=VERSION) => return Ok(()),
            Ok(version) if version > VERSION => format!(
                "the preset is of version {version}, and this Glottis reads up to version \
                 {VERSION}: update Glottis to open it"
            ),
            _ => format!("the version is a whole number from 1 up, not {}", quote(&value)),
        };
        Err(self.line.fault(cause))
    }
}
