//! Lines as spreadsheets save them: in cells, padded with empty ones, and in quotes.

use std::borrow::Cow;
use std::io::{Read, Take};

use csv::{Position, Reader, ReaderBuilder, StringRecord};

use super::comment::RowLayout;

/// The separators of cells, with the least ambiguous first. Only tables of numbers use spaces too.
pub const SEPARATORS: [char; 4] = ['\t', ';', ',', '|'];

/// Far above any real row. It bounds the memory that one row's cells can take.
pub const MAX_ROW_BYTES: usize = 1 << 20;

/// Reads records whose cells are parted by `separator`, where a space stands for any number of them.
pub struct Records<'a> {
    reader: Reader<Take<&'a [u8]>>,
    separator: char,
    pub cells: StringRecord,
}

impl<'a> Records<'a> {
    pub fn new(text: &'a str, separator: char) -> Self {
        let mut builder = ReaderBuilder::new();
        builder.has_headers(false).flexible(true).delimiter(separator as u8);
        let reader = builder.from_reader(text.as_bytes().take(0));
        Self { reader, separator, cells: StringRecord::new() }
    }

    /// Fills `cells`, or returns false at the end.
    pub fn advance(&mut self) -> bool {
        // The limit is twice a row's, because the reader reads ahead.
        self.reader.get_mut().set_limit(2 * MAX_ROW_BYTES as u64);
        // Text that is in memory and valid, in records of any length, gives no errors.
        let found = self.reader.read_record(&mut self.cells).unwrap_or(false);
        if self.separator == ' ' {
            self.cells = self.cells.iter().filter(|cell| !cell.is_empty()).collect();
        }
        found
    }

    /// Whether the last record ran on over so many lines that it was cut off.
    pub fn overran(&self) -> bool {
        self.reader.get_ref().limit() == 0
    }

    /// Where the next record begins.
    pub fn position(&self) -> &Position {
        self.reader.position()
    }
}

/// The cells of one line.
pub fn split(line: &str, separator: char) -> Vec<String> {
    // A reader takes long to set up, and only quotes and runs of spaces need one.
    if separator != ' ' && !line.contains('"') {
        return line.split(separator).map(str::to_owned).collect();
    }
    let mut records = Records::new(line, separator);
    records.advance();
    records.cells.iter().map(str::to_owned).collect()
}

/// A cell without white space, or the quotes that a space before them hides from the reader.
pub fn trimmed(cell: &str) -> &str {
    cell.trim_matches(|c: char| c.is_whitespace() || c == '"')
}

/// Whether a cell is empty, or holds what Praat, R, NumPy or a spreadsheet writes for no value.
pub fn is_gap(cell: &str) -> bool {
    const MARKS: [&str; 12] = [
        "",
        "--undefined--",
        "undefined",
        "?",
        "NA",
        "N/A",
        "#N/A",
        "<NA>",
        "NaN",
        "None",
        "null",
        ".",
    ];
    MARKS.iter().any(|mark| mark.eq_ignore_ascii_case(cell))
}

/// A line without the empty cells at its end.
pub fn unpadded(line: &str) -> &str {
    line.trim_end_matches(|c: char| c.is_whitespace() || SEPARATORS.contains(&c))
}

/// A line as it was before a spreadsheet saved it as the only cell of a row.
pub fn unquoted_line(line: &str) -> Cow<'_, str> {
    let line = unpadded(line);
    match line.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(inner) if !inner.split("\"\"").any(|part| part.contains('"')) => {
            inner.trim().replace("\"\"", "\"").into()
        }
        _ => line.into(),
    }
}

/// A name without its letter case, spaces and punctuation.
pub fn key(name: &str) -> String {
    let letters = name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase);
    letters.map(|c| if c == '₀' { '0' } else { c }).collect()
}

/// The header of a list in which each row gives a name and what goes with it.
pub struct ListHeader {
    separator: char,
    places: [usize; 2],
    width: usize,
}

impl ListHeader {
    /// `line`, if it has both columns. Each may go by several [`key`]s, the best first.
    pub fn of(line: &str, columns: [&[&str]; 2]) -> Option<Self> {
        SEPARATORS.into_iter().filter(|&separator| line.contains(separator)).find_map(|separator| {
            let keys: Vec<_> = split(line, separator).iter().map(|cell| key(cell)).collect();
            let [name, value] = columns
                .map(|names| names.iter().find_map(|name| keys.iter().position(|k| k == name)));
            Some(Self { separator, places: [name?, value?], width: keys.len() })
        })
    }

    /// The layout of the rows, if they may start with `;;` as a comment does. They do when a
    /// spreadsheet with semicolons holds the list from its third column on.
    pub fn indented_layout(&self) -> Option<RowLayout> {
        let is_indented = self.separator == ';' && self.places.iter().all(|&place| place >= 2);
        is_indented.then_some(RowLayout { separator: self.separator, width: self.width })
    }

    /// The two cells of a row, and then all its others. A last column may hold the separator.
    pub fn read(&self, line: &str) -> Result<([String; 2], Vec<String>), String> {
        let mut cells = split(line, self.separator);
        while cells.len() > self.width && cells.pop_if(|cell| cell.trim().is_empty()).is_some() {}
        if cells.len() > self.width {
            if self.places[1] + 1 < self.width {
                return Err(format!("has {} cells, and the header {}", cells.len(), self.width));
            }
            let last = cells.split_off(self.places[1]).join(&self.separator.to_string());
            cells.push(last);
        }
        cells.resize(self.width, String::new());
        let wanted = self.places.map(|place| std::mem::take(&mut cells[place]).trim().to_owned());
        Ok((wanted, cells))
    }
}
