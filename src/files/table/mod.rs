//! Tables of numbers, as spreadsheets, scripts and people save them.

mod bare;
mod header;
mod rows;
#[cfg(test)]
mod tests;

mod writer;

use std::fmt::Display;
use std::path::Path;

use self::header::{Field, Header};
use self::rows::{Row, Rows};
pub use self::writer::TableWriter;
use super::error::quote;
use super::text::{NamedText, cells, unit};
use super::{FileError, Location, WithWarnings};
use crate::number::{self, DecimalMark, NumberError};

/// Together these keep a table and its text well within a gibibyte.
pub(super) const MAX_MIB: u64 = 384;
pub(super) const MAX_ROWS: usize = 4_000_000;
const MAX_NUMBERS: usize = 45_000_000;

/// A column that a reader wants, and the unit that it wants it in.
#[derive(Debug, Clone, Copy)]
pub struct Column<'a> {
    name: &'a str,
    unit: &'a str,
    is_required: bool,
    /// Other names for it, the likeliest first. They count only where no column has its own.
    aliases: &'a [&'a str],
    may_have_gaps: bool,
}

impl<'a> Column<'a> {
    /// `unit` is empty for a plain number.
    pub const fn required(name: &'a str, unit: &'a str) -> Self {
        Self { name, unit, is_required: true, aliases: &[], may_have_gaps: false }
    }

    pub const fn optional(name: &'a str, unit: &'a str) -> Self {
        Self { is_required: false, ..Self::required(name, unit) }
    }

    /// The aliases are in lower case, without spaces or punctuation.
    pub const fn or_named(self, aliases: &'a [&'a str]) -> Self {
        Self { aliases, ..self }
    }

    /// A cell that is empty, or says that it has no value, is then read as NaN.
    pub const fn with_gaps(self) -> Self {
        Self { may_have_gaps: true, ..self }
    }
}

/// The wanted columns of a file. There is at least one row, and every number is finite but
/// for the [gaps](Column::with_gaps).
#[derive(Debug)]
pub struct Table {
    file: String,
    columns: Vec<(String, Vec<f64>)>,
    /// The line of each row.
    lines: Vec<u32>,
}

impl Table {
    pub fn read(path: &Path, columns: &[Column]) -> Result<WithWarnings<Self>, FileError> {
        Self::parse(&NamedText::read(path, MAX_MIB)?.value, columns)
    }

    pub(super) fn parse(
        text: &NamedText,
        columns: &[Column],
    ) -> Result<WithWarnings<Self>, FileError> {
        // Each row may have a blank one after it.
        if text.text.bytes().filter(|&byte| byte == b'\n').count() > 2 * MAX_ROWS {
            return Err(text.error(format_args!("has more than the limit of {MAX_ROWS} rows")));
        }
        let WithWarnings { value: mut header, warnings } = Header::find(text, columns)?;
        check_size(text, &header)?;
        drop_empty_columns(text, &mut header)?;
        let mark = decimal_mark(text, &header)?;
        let mut table = Self {
            file: text.name.clone(),
            columns: header.fields.iter().map(|field| (field.name.into(), Vec::new())).collect(),
            lines: Vec::new(),
        };
        let mut rows = Rows::below(text, &header);
        while let Some(row) = rows.next()? {
            for (field, (_, values)) in header.fields.iter().zip(&mut table.columns) {
                values.push(value(&row, field, mark)?);
            }
            table.lines.push(row.line as u32);
        }
        if table.lines.is_empty() {
            return Err(text.error("has no rows of numbers below its header"));
        }
        Ok(WithWarnings { value: table, warnings })
    }

    /// A table of a file that is in another form. Each row has the number of its line.
    pub(super) fn from_rows<const N: usize>(
        file: &str,
        names: [&str; N],
        rows: &[(usize, [f64; N])],
    ) -> Self {
        let column = |index: usize| rows.iter().map(|(_, row)| row[index]).collect();
        let columns = (0..N).map(|index| (names[index].to_owned(), column(index))).collect();
        let lines = rows.iter().map(|&(line, _)| line as u32).collect();
        Self { file: file.to_owned(), columns, lines }
    }

    /// The numbers of a column, if it was asked for and the file has it.
    pub fn column(&self, name: &str) -> Option<&[f64]> {
        self.columns.iter().find(|column| column.0 == name).map(|column| &*column.1)
    }

    pub fn rows(&self) -> usize {
        self.lines.len()
    }

    /// An error in a row, counted from 0. It names the row's line.
    pub fn error(&self, row: usize, message: impl Display) -> FileError {
        let location =
            self.lines.get(row).map_or(Location::Whole, |&line| Location::Line(line as usize));
        FileError::new(&self.file, location, message)
    }
}

/// Checks the number of rows by counting lines, so that a table past the limit is refused without
/// being parsed.
fn check_size(text: &NamedText, header: &Header) -> Result<(), FileError> {
    let max = MAX_ROWS.min(MAX_NUMBERS / header.fields.len().max(1));
    let lines = text.lines().skip(header.last_line);
    match lines.filter(|line| !cells::unpadded(line.text).is_empty()).nth(max) {
        Some(line) => Err(line.error(format_args!("is past the limit of {max} rows"))),
        None => Ok(()),
    }
}

/// An optional column with nothing in it is as good as none.
fn drop_empty_columns(text: &NamedText, header: &mut Header) -> Result<(), FileError> {
    let optional = header.fields.iter().filter(|field| !field.is_required);
    let mut empty: Vec<usize> = optional.map(|field| field.index).collect();
    let mut rows = Rows::below(text, header);
    while !empty.is_empty()
        && let Some(row) = rows.next()?
    {
        empty.retain(|&index| cells::is_gap(row.cell(index)));
    }
    header.fields.retain(|field| !empty.contains(&field.index));
    Ok(())
}

/// The mark of the first number that can be read in only one way.
fn decimal_mark(text: &NamedText, header: &Header) -> Result<Option<DecimalMark>, FileError> {
    let mut rows = Rows::below(text, header);
    while let Some(row) = rows.next()? {
        let mut cells = header.fields.iter().map(|field| row.cell(field.index));
        if let Some(mark) = cells.find_map(|cell| DecimalMark::shown_by(unit::split_off(cell).0)) {
            return Ok(Some(mark));
        }
    }
    Ok(None)
}

fn value(row: &Row, field: &Field, mark: Option<DecimalMark>) -> Result<f64, FileError> {
    let cell = row.cell(field.index);
    if field.may_have_gaps && cells::is_gap(cell) {
        return Ok(f64::NAN);
    }
    let (digits, unit) = unit::split_off(cell);
    let scale = if unit.is_empty() { Some(field.scale) } else { unit::scale(unit, field.unit) };
    let number = match mark {
        Some(mark) => number::parse_with_mark(digits, mark),
        None => number::parse(digits, |_| true),
    };
    let value = number
        .and_then(|number| Ok(scale.ok_or(NumberError::NotANumber)?.apply(number)))
        .and_then(|value| value.is_finite().then_some(value).ok_or(NumberError::NotFinite));
    value.map_err(|error| {
        let column = format!("column {} (`{}`)", field.index + 1, field.name);
        match cell {
            "" => row.error(format_args!("{column} is empty")),
            _ => row.error(format_args!("{column}: {} {error}", quote(cell))),
        }
    })
}
