//! MusicXML, part by part or bar by bar, into a [`Sheet`].

mod directions;
mod lyrics;
mod notes;
mod parts;

use std::collections::HashMap;
use std::path::Path;

use self::lyrics::TextLines;
use self::parts::PartReader;
use super::xml::{self, Element};
use super::{MAX_XML_MIB, decode};
use crate::files::error::quote;
use crate::files::midi::Song;
use crate::files::{FileError, Location, WithWarnings};
use crate::score::sheet::{Sheet, SheetError, WrittenBar};
use crate::score::{Reading, Score};

const MAX_BARS: usize = 20_000;
/// Of all parts together.
const MAX_VOICES: usize = 512;

/// What is wrong within a bar, and on which line.
struct Fault(usize, String);

/// What the parts have said so far of the score as a whole.
#[derive(Default)]
struct Shared {
    sheet: Sheet,
    text_lines: TextLines,
    /// The bar that is being read. Its span ends as far as any part has come.
    bar: WrittenBar,
    /// Signs that stand at the end of that bar, and belong to the next.
    next_bar: WrittenBar,
    voices: usize,
}

pub fn parse(
    path: &Path,
    bytes: Vec<u8>,
    reading: Reading,
) -> Result<WithWarnings<Score>, FileError> {
    let label = declared_encoding(&bytes);
    let WithWarnings { value: file, mut warnings } =
        decode(path, bytes, label.as_deref(), MAX_XML_MIB)?;
    let sheet = sheet(path, &xml::parse(&file)?)?;
    drop(file);
    let (score, remarks) =
        sheet.perform(reading, Song::MAX_SECONDS).map_err(|SheetError { bar, cause }| {
            FileError::new(path.display(), bar.map_or(Location::Whole, Location::Bar), cause)
        })?;
    warnings.extend(remarks.iter().map(|remark| FileError::whole(path, remark)));
    Ok(WithWarnings { value: score, warnings })
}

fn declared_encoding(bytes: &[u8]) -> Option<String> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(100)]);
    Some(start.split_once("encoding")?.1.split(['"', '\'']).nth(1)?.to_owned())
}

/// For each part: its ID, and for each bar the `measure` and the element that holds its notes.
type Grid<'a> = Vec<(&'a str, Vec<(&'a Element, &'a Element)>)>;

fn grid<'a>(path: &Path, root: &'a Element) -> Result<Grid<'a>, FileError> {
    let id = |part: &'a Element| part.attribute("id").unwrap_or_default();
    match &*root.name {
        "score-partwise" => {
            let bars = |part: &'a Element| part.all("measure").map(|bar| (bar, bar)).collect();
            Ok(root.all("part").map(|part| (id(part), bars(part))).collect())
        }
        "score-timewise" => {
            let (mut grid, mut rows) = (Grid::new(), HashMap::new());
            for bar in root.all("measure") {
                for part in bar.all("part") {
                    let row = *rows.entry(id(part)).or_insert(grid.len());
                    grid.resize_with(rows.len(), || (id(part), Vec::new()));
                    grid[row].1.push((bar, part));
                }
            }
            Ok(grid)
        }
        "museScore" => {
            Err(FileError::whole(path, "is MuseScore's own format: export it as MusicXML"))
        }
        other => {
            let cause =
                format_args!("is XML, but not a score in MusicXML: its root is {}", quote(other));
            Err(FileError::whole(path, cause))
        }
    }
}

fn sheet(path: &Path, root: &Element) -> Result<Sheet, FileError> {
    let grid = grid(path, root)?;
    let bar_count = grid.iter().map(|(_, bars)| bars.len()).max().unwrap_or(0);
    if bar_count > MAX_BARS || grid.len() > MAX_VOICES {
        let cause = format!("has more than the limit of {MAX_BARS} bars or {MAX_VOICES} parts");
        return Err(FileError::whole(path, cause));
    }
    let listed = root.all("part-list").flat_map(|list| list.all("score-part"));
    let listed: HashMap<_, _> = listed.filter_map(|it| Some((it.attribute("id")?, it))).collect();
    let mut readers: Vec<_> =
        grid.iter().map(|(id, _)| PartReader::new(listed.get(id).copied())).collect();

    let mut shared = Shared::default();
    for index in 0..bar_count {
        let first = grid.iter().find_map(|(_, bars)| bars.get(index));
        let WrittenBar { number: before, span, .. } = &shared.bar;
        // The second half of a bar that a repeat sign divides has no number of its own.
        let number =
            first.and_then(|(bar, _)| bar.attribute("number")).map_or(before + 1, |number| {
                number.trim_end_matches(char::is_alphabetic).parse().unwrap_or(*before)
            });
        let signs = std::mem::take(&mut shared.next_bar.signs);
        shared.bar =
            WrittenBar { number: number.min(u32::MAX - 1), span: span.end..span.end, signs };
        for (reader, (_, bars)) in readers.iter_mut().zip(&grid) {
            let Some((_, content)) = bars.get(index) else { continue };
            reader.read_bar(content, &mut shared).map_err(|Fault(line, cause)| {
                FileError::new(
                    path.display(),
                    Location::Line(line),
                    format!("bar {number}: {cause}"),
                )
            })?;
        }
        if shared.bar.span.is_empty() {
            shared.bar.span.end += readers.first().map_or(4.0, PartReader::silent_bar_length);
        }
        shared.sheet.bars.push(shared.bar.clone());
    }

    let Shared { mut sheet, text_lines, .. } = shared;
    let declared =
        root.child("defaults").and_then(|it| it.child("lyric-language")?.attribute("lang"));
    sheet.language = text_lines.language.clone().or(declared.map(String::from));
    sheet.text_lines = text_lines.finish(readers.iter_mut().flat_map(PartReader::voices));
    sheet.parts = (1..).zip(readers).flat_map(|(number, it)| it.into_parts(number)).collect();
    Ok(sheet)
}

/// The number in an element, if the element is there.
fn number(parent: &Element, name: &str) -> Result<Option<f64>, Fault> {
    let Some(element) = parent.child(name) else { return Ok(None) };
    let number = element.text().parse().ok().filter(|number: &f64| number.abs() < 1e12);
    let fault =
        || Fault(element.line, format!("the {name} {} is not a number", quote(element.text())));
    number.map(Some).ok_or_else(fault)
}
