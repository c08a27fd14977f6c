//! The rows below a header.

use std::fmt::Display;

use csv::StringRecord;

use super::header::Header;
use crate::files::text::NamedText;
use crate::files::text::cells::{Records, trimmed};
use crate::files::text::comment::{RowLayout, is_comment};
use crate::files::{FileError, Location};

const UNCLOSED: &str = "a quotation mark is never closed";

/// The rows below a header, less blank ones and comments.
pub struct Rows<'a> {
    file: &'a str,
    header: &'a Header<'a>,
    records: Records<'a>,
}

pub struct Row<'a> {
    file: &'a str,
    pub line: usize,
    cells: &'a StringRecord,
}

impl<'a> Rows<'a> {
    pub fn below(text: &'a NamedText, header: &'a Header<'a>) -> Self {
        Self { file: &text.name, header, records: Records::new(header.body, header.separator) }
    }

    pub fn next(&mut self) -> Result<Option<Row<'_>>, FileError> {
        let header = self.header;
        let layout = RowLayout { separator: header.separator, width: header.width };
        let line = loop {
            let start = self.records.position().clone();
            if !self.records.advance() {
                return Ok(None);
            }
            if self.records.overran() {
                let line = Location::Line(header.last_line + start.line() as usize);
                return Err(FileError::new(self.file, line, UNCLOSED));
            }
            let end = self.records.position().byte();
            let span = &header.body[start.byte() as usize..end as usize];
            let text = span.trim_start_matches('\n');
            let line = header.last_line + start.line() as usize + span.len() - text.len();
            let row = Row { file: self.file, line, cells: &self.records.cells };
            if text.trim_end().contains('\n') {
                if text.matches('"').count() % 2 == 1 {
                    return Err(row.error(UNCLOSED));
                }
                // Two stray quotes, such as SAMPA's marks of stress, would make one row of several.
                let is_whole_row =
                    |line: &&str| line.split(header.separator).count() >= header.width;
                if text.lines().filter(is_whole_row).count() > 1 {
                    return Err(row.error("a quotation mark runs on into the next row: remove it"));
                }
            }
            if !is_comment(text, Some(layout))
                && header.fields.iter().any(|field| !row.cell(field.index).is_empty())
            {
                break line;
            }
        };
        let row = Row { file: self.file, line, cells: &self.records.cells };
        let (found, named) = (row.cells.len(), header.width);
        let has_more = row.cells.iter().skip(named).any(|cell| !trimmed(cell).is_empty());
        // Between spaces an empty cell leaves no trace, and the rest would move up.
        if has_more || (header.separator == ' ' && found < named) {
            let hint = match header.separator {
                ',' => ": if the numbers have decimal commas, part the cells with semicolons",
                _ => "",
            };
            return Err(row.error(format_args!("has {found} cells, and the header {named}{hint}")));
        }
        Ok(Some(row))
    }
}

impl Row<'_> {
    pub fn cell(&self, index: usize) -> &str {
        self.cells.get(index).map_or("", trimmed)
    }

    pub fn error(&self, cause: impl Display) -> FileError {
        FileError::new(self.file, Location::Line(self.line), cause)
    }
}
