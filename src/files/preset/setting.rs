//! The lines of a preset: `key = value`, or what a spreadsheet makes of that.

use crate::engine::Param;
use crate::files::error::quote;
use crate::files::text::cells::{self, ListHeader, SEPARATORS};
use crate::files::text::{Line, NamedText, comment, unit};
use crate::files::{FileError, WithWarnings};

const MAX_LINES: usize = 1000;
const KEY_COLUMN: &[&str] = &["id", "key", "parameter", "param", "setting", "name"];
const VALUE_COLUMN: &[&str] = &["value"];
/// The keys that are not parameters.
const METADATA_KEYS: [&str; 5] = ["version", "name", "category", "description", "lyrics"];

pub struct Setting<'a> {
    pub line: Line<'a>,
    /// In lower case, and without a unit.
    pub key: String,
    /// The value as text, without its quotes.
    pub text: Result<String, FileError>,
    /// A unit that stands apart from the value, in the key or in a cell of its own.
    unit: Option<String>,
}

/// A setting, or a line that should be one.
pub type Parsed<'a> = Result<Setting<'a>, FileError>;

/// The lines from the first setting on. Those above it are taken for a title.
pub fn settings(source: &NamedText) -> Result<WithWarnings<Vec<Parsed<'_>>>, FileError> {
    let lines = source.entries(MAX_LINES, [KEY_COLUMN, VALUE_COLUMN])?;
    let (mut header, mut settings, mut warnings) = (None, Vec::new(), Vec::new());
    for line in lines {
        if settings.is_empty()
            && let found @ Some(_) = ListHeader::of(line.raw, [KEY_COLUMN, VALUE_COLUMN])
        {
            (header, warnings) = (found, Vec::new());
            continue;
        }
        if settings.is_empty() && names_settings_side_by_side(line.text) {
            return Err(line.error("the settings stand side by side: give each a row of its own"));
        }
        match Setting::new(line, header.as_ref()) {
            Err(title) if settings.is_empty() && header.is_none() => warnings.push(title),
            setting => settings.push(setting),
        }
    }
    Ok(WithWarnings { value: settings, warnings })
}

fn known(key: &str) -> Option<&'static str> {
    let own = METADATA_KEYS.into_iter().find(|own| own.eq_ignore_ascii_case(key.trim()));
    own.or_else(|| Param::from_id(key).map(Param::id))
}

/// Whether the line starts with three keys, as the header of a table with a column for each setting
/// does. Two are not enough, since a route's value is a parameter.
fn names_settings_side_by_side(line: &str) -> bool {
    line.split(SEPARATORS).take(3).filter_map(|cell| known(cells::trimmed(cell))).count() == 3
}

impl<'a> Setting<'a> {
    fn new(line: Line<'a>, header: Option<&ListHeader>) -> Parsed<'a> {
        let text = cells::unquoted_line(line.text);
        let is_gap = |c: char| c == '=' || c == ':' || SEPARATORS.contains(&c);
        let parts = text.match_indices(is_gap).next().map(|(at, gap)| {
            let rest = text[at + gap.len()..].trim();
            match rest.strip_prefix('=').filter(|_| gap == "\t") {
                Some(rest) => (&text[..at], '=', rest.trim_start()),
                None => (&text[..at], char::from(gap.as_bytes()[0]), rest),
            }
        });
        match (parts, header) {
            (Some((key, gap @ ('=' | ':'), rest)), _) if header.is_none() || gap == '=' => {
                Ok(Self::named(line, key, string(rest, line), &[]))
            }
            (_, Some(header)) => {
                let ([key, value], others) = header.read(line.raw).map_err(|c| line.error(c))?;
                Ok(Self::named(line, &key, Ok(value), &others))
            }
            (Some((key, separator, rest)), None) => {
                let mut others = cells::split(rest, separator);
                let value = match string(rest, line) {
                    Ok(text) if rest.starts_with('"') || others.is_empty() => text,
                    // A comma may be a decimal one.
                    Ok(text) if separator == ',' => {
                        return Ok(Self::named(line, key, Ok(text), &[]));
                    }
                    _ => others.remove(0).trim().to_owned(),
                };
                Ok(Self::named(line, key, Ok(value), &others))
            }
            (None, None) => {
                Err(line
                    .error(format_args!("{} is not of the form `id = value`", quote(line.text))))
            }
        }
    }

    fn named(
        line: Line<'a>,
        key: &str,
        text: Result<String, FileError>,
        others: &[String],
    ) -> Self {
        let key = cells::trimmed(key);
        let (key, unit) = match (known(key), unit::split_heading(key)) {
            (Some(id), _) => (id, None),
            (None, (name, unit)) => known(name).map_or((key, None), |id| (id, unit)),
        };
        let in_cell = others.iter().map(|cell| cell.trim()).find(|cell| unit::is_known(cell));
        let unit = unit.or(in_cell).filter(|unit| unit::is_known(unit) || !unit::is_any(unit));
        Self { line, key: key.to_lowercase(), text, unit: unit.map(str::to_owned) }
    }

    /// The value of a parameter, with its unit and without a comment.
    pub fn value(&self) -> Result<String, FileError> {
        let text = self.text.clone()?;
        let value = text.split(comment::TRAILING_MARKS).next().unwrap_or_default().trim();
        Ok(match &self.unit {
            Some(unit) if value.ends_with(|c: char| c.is_ascii_digit()) => {
                format!("{value} {unit}")
            }
            _ => value.to_owned(),
        })
    }
}

/// A JSON string, or else the whole of `rest`: `Drone in C#` has no comment in it.
fn string(rest: &str, line: Line) -> Result<String, FileError> {
    if !rest.starts_with('"') {
        return Ok(rest.to_owned());
    }
    let mut strings = serde_json::Deserializer::from_str(rest).into_iter::<String>();
    match (strings.next(), rest[strings.byte_offset()..].trim()) {
        (Some(Ok(text)), after)
            if after.is_empty() || after.starts_with(comment::TRAILING_MARKS) =>
        {
            Ok(text)
        }
        (Some(Ok(_)), after) => Err(line.error(format_args!(
            "{} follows the closing `\"`: inside quotes, write `\"` as `\\\"`",
            quote(after)
        ))),
        (Some(Err(error)), _) if error.is_eof() => Err(line.error("the closing `\"` is missing")),
        _ => Err(line.error("inside quotes, write `\"` as `\\\"` and `\\` as `\\\\`")),
    }
}
