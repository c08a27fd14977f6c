//! The list of prompts: Festival's `( id "text" )`, or a table with or without a header.

use crate::files::FileError;
use crate::files::error::quote;
use crate::files::text::cells::{self, ListHeader, SEPARATORS};
use crate::files::text::{Line, NamedText};

/// A list may name many more sentences than were recorded.
const MAX_LINES: usize = 50_000;
const ID_COLUMN: &[&str] =
    &["id", "file", "filename", "path", "wav", "audio", "recording", "name", "utterance"];
const TEXT_COLUMN: &[&str] = &["text", "transcript", "transcription", "sentence", "prompt"];
/// How far down a title may push the header.
const MAX_TITLE_LINES: usize = 20;

/// An id and its text, or why a line has none.
pub type ParsedPrompt = Result<[String; 2], String>;

/// Each line that should be a prompt. `is_id` tells the ids that have a recording, which settles
/// how a line without a header is to be read.
pub fn entries(
    list: &NamedText,
    is_id: impl Fn(&str) -> bool,
) -> Result<Vec<(Line<'_>, ParsedPrompt)>, FileError> {
    let lines = list.entries(MAX_LINES, [ID_COLUMN, TEXT_COLUMN])?;
    let header = lines.iter().take(MAX_TITLE_LINES).enumerate().find_map(|(index, line)| {
        Some((index + 1, ListHeader::of(line.raw, [ID_COLUMN, TEXT_COLUMN])?))
    });
    let separators: Vec<_> = SEPARATORS
        .into_iter()
        .filter(|&separator| header.is_none() && is_cell_separator(separator, &lines, &is_id))
        .collect();
    let entry = |line: &Line| {
        let entry = match &header {
            Some((_, header)) => Some(header.read(line.raw)?.0),
            None => parse_headerless(&cells::unquoted_line(line.text), &separators, &is_id),
        };
        let entry = entry.filter(|cells| !cells.iter().any(String::is_empty));
        entry.ok_or_else(|| format!("{} is not of the form ( id \"text\" )", quote(line.text)))
    };
    let first = header.as_ref().map_or(0, |header| header.0);
    Ok(lines[first..].iter().map(|line| (*line, entry(line))).collect())
}

/// Whether `separator` parts cells in these lines, and is not just punctuation. Prose has neither
/// tabs nor bars. Its commas and semicolons are not equally many on each line, and have a space
/// after them.
fn is_cell_separator(separator: char, lines: &[Line], is_id: impl Fn(&str) -> bool) -> bool {
    if matches!(separator, '\t' | '|') {
        return true;
    }
    let rows = lines.iter().map(|line| cells::split(line.text, separator));
    let rows: Vec<_> = rows.filter(|cells| cells.iter().any(|cell| is_id(cell))).collect();
    let is_regular = |cells: &Vec<String>| {
        cells.len() == rows[0].len() && !cells.iter().any(|cell| cell.starts_with(' '))
    };
    rows.len() > 1 && rows.iter().all(is_regular)
}

/// The first way to read `line` that gives a known id, or else the plainest.
fn parse_headerless(
    line: &str,
    separators: &[char],
    is_id: impl Fn(&str) -> bool,
) -> Option<[String; 2]> {
    let line = match line.strip_prefix('(') {
        Some(rest) => rest.strip_suffix(')')?.trim(),
        None => line,
    };
    let parted_by = |is_gap: &dyn Fn(char) -> bool| {
        let (id, text) = line.split_at(line.find(is_gap)?);
        let text = text.trim_start().trim_start_matches(SEPARATORS).trim_start();
        Some([cells::trimmed(id).to_owned(), unquoted(text)])
    };
    let in_cells = separators.iter().find_map(|&separator| {
        let mut cells = line.contains(separator).then(|| cells::split(line, separator))?;
        // LJSpeech quotes no cells, so a quotation mark that opens one may never be closed.
        if separator == '|' && cells.iter().any(|cell| cell.contains('|')) {
            cells = line.split('|').map(str::to_owned).collect();
        }
        let id = cells.remove(cells.iter().position(|cell| is_id(cell.trim()))?);
        let text = cells.iter().max_by_key(|cell| (cell.split_whitespace().count(), cell.len()))?;
        // Festival's escapes are not those of a spreadsheet.
        (!line.contains("\\\"")).then(|| [id.trim().to_owned(), text.trim().to_owned()])
    });
    let plainest = parted_by(&|c| c.is_whitespace() || c == '"' || SEPARATORS.contains(&c));
    // An id may hold spaces.
    let others = [parted_by(&|c| SEPARATORS.contains(&c)), parted_by(&|c| c == '"')];
    let readings = [in_cells].into_iter().chain(others).chain([plainest.clone()]);
    readings.flatten().find(|[id, _]| is_id(id)).or(plainest)
}

/// Text without its quotes, and with the escapes of Festival and of spreadsheets undone.
fn unquoted(text: &str) -> String {
    let Some(inner) = text.strip_prefix('"').and_then(|text| text.strip_suffix('"')) else {
        return text.to_owned();
    };
    let pieces = inner.trim().split(r"\\");
    let pieces: Vec<_> = pieces.map(|p| p.replace("\"\"", "\"").replace("\\\"", "\"")).collect();
    pieces.join(r"\")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_of_saving_a_list_gives_the_same_prompt() {
        for text in [
            r#"( a1 "Say \"no\", (twice)." )"#,
            r#"(a1"Say "no", (twice).")"#,
            r#"(   a1   " Say \"no\", (twice). "   )"#,
            "(\ta1\t\"Say \\\"no\\\", (twice).\"\t)",
            r#""( a1 ""Say \""no\"", (twice)."" )";;"#,
            r#"a1 "Say \"no\", (twice).""#,
            r#"a1 Say "no", (twice)."#,
            "a1\tSay \"no\", (twice).\tslt",
            "Say \"no\", (twice).\ta1",
            r#"a1|Say "no", (twice)."#,
            r#"a1;Say "no", (twice).;"#,
            r#"a1,"Say ""no"", (twice).""#,
            r#""a1","Say ""no"", (twice).""#,
            "# Mine\n;; Festival\n;;\nid,text\na1,Say \"no\", (twice).",
            "My corpus\n\nSentence;Take;File name\n\"Say \"\"no\"\", (twice).\";2;a1\n;;",
            "\tID\tText\n0\ta1\tSay \"no\", (twice).",
        ] {
            let list = NamedText { name: String::new(), text: text.into() };
            let entries = entries(&list, |id| id == "a1").unwrap();
            let found: Vec<_> = entries.into_iter().map(|(_, entry)| entry.unwrap()).collect();
            assert_eq!(found, [["a1", "Say \"no\", (twice)."]], "{text}");
        }
    }

    #[test]
    fn a_regular_table_needs_no_header_to_have_more_columns() {
        let list =
            NamedText { name: String::new(), text: "a1,\"Well, no.\",ok\na2,Oh yes,ok".into() };
        let entries = entries(&list, |id| id == "a1" || id == "a2").unwrap();
        let found: Vec<_> = entries.into_iter().map(|(_, entry)| entry.unwrap()).collect();
        assert_eq!(found, [["a1", "Well, no."], ["a2", "Oh yes"]]);
    }

    #[test]
    fn an_id_may_hold_spaces() {
        for line in ["( take 1 \"Well, no.\" )", "take 1\tWell, no.", "take 1;Well, no."] {
            assert_eq!(
                parse_headerless(line, &[], |id| id == "take 1").unwrap(),
                ["take 1", "Well, no."]
            );
        }
    }
}
