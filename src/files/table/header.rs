//! Finding the header, and the wanted columns in it.

use std::cmp::Reverse;

use super::{Column, bare};
use crate::files::error::quote;
use crate::files::text::cells::{self, MAX_ROW_BYTES, SEPARATORS, key, trimmed};
use crate::files::text::unit::{self, Conversion};
use crate::files::text::{Line, NamedText};
use crate::files::{FileError, WithWarnings};
use crate::number::{self, NumberError};

/// How far down a title and notes may push the header.
const MAX_TITLE_LINES: usize = 200;

pub struct Header<'a> {
    pub separator: char,
    /// The number of its cells.
    pub width: usize,
    pub fields: Vec<Field<'a>>,
    pub last_line: usize,
    /// All the text below it.
    pub body: &'a str,
}

/// A wanted column that the file has.
pub struct Field<'a> {
    pub name: &'a str,
    pub unit: &'a str,
    pub is_required: bool,
    pub may_have_gaps: bool,
    /// Its place in a row.
    pub index: usize,
    pub scale: Conversion,
}

impl<'a> Field<'a> {
    pub fn new(column: &Column<'a>, index: usize, scale: Conversion) -> Self {
        let Column { name, unit, is_required, may_have_gaps, .. } = *column;
        Self { name, unit, is_required, may_have_gaps, index, scale }
    }
}

/// The required columns that a line names, its number, all the columns that it names, and how
/// usual its separator is.
type Score = (usize, usize, usize, Reverse<usize>);

/// A line, read as a header.
struct Candidate<'a> {
    line: Line<'a>,
    separator: char,
    headings: Vec<Heading>,
}

/// A cell of the header.
struct Heading {
    text: String,
    /// The whole cell as a name.
    whole: String,
    /// The name, less the unit that follows it.
    name: String,
    unit: Option<String>,
}

impl<'a> Header<'a> {
    pub fn find(
        text: &'a NamedText,
        columns: &[Column<'a>],
    ) -> Result<WithWarnings<Self>, FileError> {
        if let Some(line) = text.lines().find(|line| line.raw.len() > MAX_ROW_BYTES) {
            return Err(line.error("is too long to be a row of a table"));
        }
        let mut header = match Candidate::best(text, columns) {
            Ok(header) => header,
            Err(error) => {
                let value = bare::header(text, columns).ok_or(error)?;
                return Ok(WithWarnings { value, warnings: Vec::new() });
            }
        };
        let mut last_line = header.line.number;
        if let Some(units) = text.text.lines().nth(last_line)
            && header.take_units(units, columns)
        {
            last_line += 1;
        } else if let Some(above) =
            last_line.checked_sub(2).and_then(|at| text.text.lines().nth(at))
            && above.split(header.separator).all(|cell| unit::is_any(trimmed(cell)))
        {
            header.take_units(above, columns);
        }
        let body = text.text.splitn(last_line + 1, '\n').nth(last_line).unwrap_or("");
        header.make_room_for_row_names(body);
        let (mut fields, mut warnings) = (Vec::new(), Vec::new());
        for column in columns {
            match header.field(column)? {
                Some(field) => {
                    warnings.extend(header.choice_of_alias(column, &field));
                    fields.push(field);
                }
                None => warnings.extend(header.misspelling(column, columns)),
            }
        }
        let (separator, width) = (header.separator, header.headings.len());
        Ok(WithWarnings { value: Self { separator, width, fields, last_line, body }, warnings })
    }
}

impl<'a> Candidate<'a> {
    /// The last line above the numbers that names the most columns, since a title may name some too.
    fn best(text: &'a NamedText, columns: &[Column]) -> Result<Self, FileError> {
        let required = columns.iter().filter(|column| column.is_required).count();
        let mut best: Option<(Score, Self)> = None;
        let mut budget = 2 * MAX_ROW_BYTES;
        for line in text.lines().filter(|line| !line.text.is_empty()).take(MAX_TITLE_LINES) {
            let raw = line.raw;
            let Some(left) = budget.checked_sub(raw.len()) else { break };
            budget = left;
            if best
                .as_ref()
                .is_some_and(|(score, best)| score.0 == required && best.could_be_row(raw))
            {
                break;
            }
            for (rank, separator) in SEPARATORS.into_iter().chain([' ']).enumerate() {
                let headings = headings(raw, separator);
                let named =
                    columns.iter().filter(|column| keys_among(column, &headings).next().is_some());
                let found = named.clone().filter(|column| column.is_required).count();
                let score = (found, line.number, named.count(), Reverse(rank));
                if score.2 > 0 && best.as_ref().is_none_or(|(best, _)| score > *best) {
                    best = Some((score, Self { line, separator, headings }));
                }
            }
        }
        let required = columns.iter().filter(|column| column.is_required);
        let Some((_, best)) = best else {
            return Err(text.error(format_args!("has no header that names {}", list(required))));
        };
        let has = |column: &Column| keys_among(column, &best.headings).next().is_some();
        let mut missing = required.filter(|column| !has(column)).peekable();
        match missing.peek() {
            Some(_) => Err(best.line.error(format_args!("the header lacks {}", list(missing)))),
            None => Ok(best),
        }
    }

    /// Whether `line` could be a row of numbers under this header.
    fn could_be_row(&self, line: &str) -> bool {
        let cells = cells::split(line, self.separator);
        let is_number =
            |cell: &str| number::parse::<f64>(cell, |_| false) != Err(NumberError::NotANumber);
        cells.len() >= self.headings.len() && cells.iter().any(|cell| is_number(trimmed(cell)))
    }

    /// R starts each row with its number in quotes, and gives that column no heading.
    fn make_room_for_row_names(&mut self, body: &str) {
        let first = body.lines().next().unwrap_or_default();
        let cells = cells::split(first, self.separator);
        let is_numbered =
            first.starts_with('"') && cells.first().is_some_and(|cell| cell.parse::<u32>().is_ok());
        if is_numbered
            && cells.len() == self.headings.len() + 1
            && !trimmed(&cells[cells.len() - 1]).is_empty()
        {
            self.headings.insert(0, Heading::new(""));
        }
    }

    /// Takes the units from a line beside the names, if that is what it holds.
    fn take_units(&mut self, line: &str, columns: &[Column]) -> bool {
        let cells = cells::split(line, self.separator);
        let cells = cells.iter().map(|cell| trimmed(cell).trim_matches(['(', ')', '[', ']']));
        let holds_units = cells.clone().any(|cell| unit::is_known(cell) || cell == "-")
            && !line.contains(|c: char| c.is_ascii_digit())
            && self.separator != ' ';
        if holds_units {
            for (heading, unit) in self.headings.iter_mut().zip(cells) {
                let is_wanted = columns.iter().flat_map(keys).any(|key| heading.whole == key);
                if is_wanted && heading.unit.is_none() && !["", "-"].contains(&unit) {
                    heading.text = format!("{} ({unit})", heading.text);
                    (heading.whole, heading.unit) = (key(&heading.text), Some(unit.to_owned()));
                }
            }
        }
        holds_units
    }

    fn field<'c>(&self, column: &Column<'c>) -> Result<Option<Field<'c>>, FileError> {
        let Column { name, unit, .. } = *column;
        let Some(key) = keys_among(column, &self.headings).next() else { return Ok(None) };
        let scale = |heading: &Heading| match &heading.unit {
            Some(from) if heading.name == key => unit::scale(from, unit),
            _ => Some(Conversion::default()),
        };
        let mut named = self.headings.iter().enumerate().filter(|(_, heading)| heading.is(&key));
        let mut usable =
            named.clone().filter_map(|(index, heading)| Some((index, scale(heading)?)));
        match (usable.next(), usable.next(), named.next()) {
            (Some((index, scale)), None, _) => Ok(Some(Field::new(column, index, scale))),
            (Some((first, _)), Some((second, _)), _) => Err(self.line.error(format_args!(
                "columns {} and {} are both `{name}`: rename or remove one",
                first + 1,
                second + 1
            ))),
            (None, _, Some((index, heading))) => Err(self.line.error(format_args!(
                "column {} is {}, and its unit cannot be converted: give `{name}` {}",
                index + 1,
                quote(&heading.text),
                if unit.is_empty() { "as a plain number".into() } else { format!("in {unit}") },
            ))),
            (None, _, None) => Ok(None),
        }
    }

    /// A warning that one of several columns was taken for `column`, none of which has its name.
    fn choice_of_alias(&self, column: &Column, field: &Field) -> Option<FileError> {
        let found: Vec<_> = keys_among(column, &self.headings).collect();
        (found.len() > 1 && found[0] != key(column.name)).then(|| {
            let (taken, name) = (quote(&self.headings[field.index].text), column.name);
            self.line
                .error(format_args!("column {taken} is used: name another `{name}` to use that"))
        })
    }

    /// A warning about an unused column that looks like the `absent` one.
    fn misspelling(&self, absent: &Column, columns: &[Column]) -> Option<FileError> {
        let wanted = key(absent.name);
        let is_like = |name: &str| {
            name.len() >= 3
                && (wanted.starts_with(name)
                    || name.starts_with(&wanted)
                    || strsim::osa_distance(name, &wanted) <= wanted.len() / 5)
        };
        let is_used = |heading: &Heading| columns.iter().flat_map(keys).any(|key| heading.is(&key));
        let heading = self.headings.iter().find(|h| is_like(&h.name) && !is_used(h))?;
        let (found, name) = (quote(&heading.text), absent.name);
        Some(self.line.error(format_args!("column {found} is not used (did you mean `{name}`?)")))
    }
}

impl Heading {
    fn new(text: &str) -> Self {
        let (name, unit) = unit::split_heading(text);
        Self {
            text: text.to_owned(),
            whole: key(text),
            name: key(name),
            unit: unit.map(str::to_owned),
        }
    }

    fn is(&self, key: &str) -> bool {
        self.whole == key || self.name == key
    }
}

/// The names of a column, with its own first.
fn keys(column: &Column) -> impl Iterator<Item = String> {
    [key(column.name)].into_iter().chain(column.aliases.iter().map(|&alias| alias.to_owned()))
}

fn keys_among(column: &Column, headings: &[Heading]) -> impl Iterator<Item = String> {
    keys(column).filter(|key| headings.iter().any(|heading| heading.is(key)))
}

fn headings(line: &str, separator: char) -> Vec<Heading> {
    // NumPy writes its header as a comment.
    let cells = cells::split(line.strip_prefix("# ").unwrap_or(line), separator);
    let mut headings: Vec<Heading> = Vec::new();
    for cell in cells.iter().map(|cell| trimmed(cell)) {
        match headings.last_mut() {
            Some(last) if separator == ' ' && cell.starts_with(['(', '[']) => {
                *last = Heading::new(&format!("{} {cell}", last.text));
            }
            _ => headings.push(Heading::new(cell)),
        }
    }
    headings
}

fn list<'a>(columns: impl Iterator<Item = &'a Column<'a>>) -> String {
    const MAX_SHOWN: usize = 6;
    let names: Vec<_> = columns.map(|column| format!("`{}`", column.name)).collect();
    match names.len() {
        1 => format!("the column {}", names[0]),
        ..=MAX_SHOWN => format!("the columns {}", names.join(", ")),
        all => {
            format!("the columns {} and {} more", names[..MAX_SHOWN].join(", "), all - MAX_SHOWN)
        }
    }
}
