//! The one rule for comments in presets, prompt lists and tables.
//!
//! A line is a comment if it starts with `#`, or as in INI and Festival files with `; ` or `;;`.
//! So is the fence around text that was pasted from Markdown. In a table those marks can also be
//! data, so there a line that has the form of a row is a row.

use super::cells::{split, trimmed, unpadded};

/// What starts a comment after a value, on the same line.
pub const TRAILING_MARKS: [char; 2] = ['#', ';'];

const FENCE: &str = "```";

/// What a header says about the rows below it.
#[derive(Clone, Copy)]
pub struct RowLayout {
    pub separator: char,
    /// The number of cells in the header.
    pub width: usize,
}

/// Whether a whole line is a comment. `table` is given where a row may start with a comment mark.
pub fn is_comment(line: &str, table: Option<RowLayout>) -> bool {
    // A spreadsheet may have saved the comment as a quoted cell.
    let text = trimmed(line);
    if !["#", "; ", ";;"].iter().any(|mark| text.starts_with(mark)) {
        return trimmed(unpadded(text)) == FENCE;
    }
    let Some(RowLayout { separator, width }) = table else { return true };
    let cells = split(line, separator);
    if text.starts_with(';') {
        // The semicolon may end an empty first cell, or be a label.
        let filled = cells.iter().filter(|cell| !trimmed(cell).is_empty()).count();
        return filled <= 1 && cells.len() < width;
    }
    let first = cells.first().map_or("", |cell| trimmed(cell));
    let is_spreadsheet_error =
        first == "#N/A" || (first.ends_with(['!', '?']) && !first.contains(' '));
    // `#` is a phonetician's label for a boundary, and `####` a number too wide for its column.
    let is_data =
        first.bytes().all(|byte| byte == b'#') && separator != ' ' && cells.len() == width;
    first.starts_with('#') && !is_spreadsheet_error && !is_data
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::text::NamedText;

    fn three_columns(separator: char) -> Option<RowLayout> {
        Some(RowLayout { separator, width: 3 })
    }

    #[test]
    fn the_same_lines_are_comments_in_lists_and_tables() {
        for table in [None, three_columns(','), three_columns('\t')] {
            for line in ["# a, b, c", "  #note", "\"# a, b\",,", "; note", ";;note", "```\n"] {
                assert!(is_comment(line, table), "{line}");
            }
            for line in ["name = C#", "1,2,3 # note", ";rd;1", "``"] {
                assert!(!is_comment(line, table), "{line}");
            }
        }
    }

    #[test]
    fn a_row_that_starts_with_a_comment_mark_is_still_a_row() {
        for (line, separator) in [
            ("#N/A,1,2", ','),
            ("#REF!,1,2", ','),
            ("#,1,2", ','),
            ("\t#\t2", '\t'),
            ("; 1; 2", ';'),
            (";;2", ';'),
            ("; 1 2", ' '),
        ] {
            assert!(!is_comment(line, three_columns(separator)), "{line}");
        }
    }

    #[test]
    fn semicolons_start_a_row_of_a_list_only_if_its_header_leaves_room_for_them() {
        let entries = |text: &str| -> Vec<usize> {
            let list = NamedText { name: String::new(), text: text.into() };
            list.entries(9, [&["id"], &["value"]]).unwrap().iter().map(|line| line.number).collect()
        };
        assert_eq!(entries(";;id;value\n; note\n;;rd;1\n;;;"), [1, 3]);
        assert_eq!(entries("id;value\n; note\n;;rd;1\nrd;2\n#why?"), [1, 4]);
    }
}
