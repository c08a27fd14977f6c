//! A table of two columns with no header, as pitch trackers write it.

use super::Column;
use super::header::{Field, Header};
use crate::files::text::NamedText;
use crate::files::text::cells::{self, trimmed};
use crate::files::text::comment::is_comment;
use crate::files::text::unit::Conversion;
use crate::number::{self, NumberError};

/// A comma comes last, since it may be the decimal mark.
const SEPARATORS: [char; 5] = ['\t', ';', '|', ' ', ','];

/// The header that such a table lacks, if just two columns are required. More columns would have
/// to be guessed at.
pub fn header<'a>(text: &'a NamedText, columns: &[Column<'a>]) -> Option<Header<'a>> {
    let required = columns.iter().filter(|column| column.is_required).enumerate();
    let fields: Vec<_> =
        required.map(|(index, column)| Field::new(column, index, Conversion::default())).collect();
    let first = text.lines().find(|line| !line.text.is_empty() && !is_comment(line.text, None))?;
    let is_number =
        |cell: &str| number::parse::<f64>(trimmed(cell), |_| false) != Err(NumberError::NotANumber);
    let separator =
        SEPARATORS.into_iter().find(
            |&separator| match &cells::split(first.raw, separator)[..] {
                [time, value, rest @ ..] => {
                    let is_value = is_number(value) || cells::is_gap(trimmed(value));
                    is_number(time)
                        && !time.ends_with(',')
                        && is_value
                        && rest.iter().all(|cell| trimmed(cell).is_empty())
                }
                _ => false,
            },
        )?;
    let last_line = first.number - 1;
    let body = text.text.splitn(first.number, '\n').nth(last_line)?;
    (fields.len() == 2).then_some(Header { separator, width: 2, fields, last_line, body })
}
