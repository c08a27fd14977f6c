//! Praat's text files of a PitchTier or a Pitch.
//!
//! In the long, the short and the spreadsheet form alike, the content is the numbers that stand
//! alone, in their order. All else is a label.

use crate::files::FileError;
use crate::files::error::quote;
use crate::files::table::{MAX_ROWS, Table};
use crate::files::text::NamedText;

/// The number of a line, and a time and a pitch.
type Row = (usize, [f64; 2]);

/// The times and pitches, if the text is one of Praat's.
pub fn table(text: &NamedText) -> Result<Option<Table>, FileError> {
    let mut lines = text.lines().filter(|line| !line.text.is_empty());
    if !lines.next().is_some_and(|line| line.text.contains("\"ooTextFile")) {
        return Ok(None);
    }
    let class = lines.next().and_then(|line| line.text.split('"').nth(1)).unwrap_or_default();
    let numbers = lines.flat_map(|line| {
        let words = line.text.split('!').next().unwrap_or_default().split_whitespace();
        let numbers = words.filter_map(|word| match word {
            "--undefined--" => Some(f64::NAN),
            _ => word.parse().ok().filter(|number: &f64| number.is_finite()),
        });
        numbers.map(move |number| (line.number, number))
    });
    let mut numbers = Numbers { rest: Box::new(numbers), line: 0 };
    let rows = match class.split(' ').next() {
        Some("PitchTier") => pitch_tier(&mut numbers),
        Some("Pitch") => pitch(&mut numbers),
        _ => {
            let class = quote(class);
            return Err(text.error(format_args!("is Praat's {class}, not a PitchTier or a Pitch")));
        }
    };
    match rows.filter(|rows| rows.iter().all(|(_, [time, _])| time.is_finite())) {
        None => Err(text.error("is cut short, or is damaged: it has fewer points than it says")),
        Some(rows) if rows.is_empty() => Err(text.error("has no points")),
        Some(rows) => Ok(Some(Table::from_rows(&text.name, ["time", "f0"], &rows))),
    }
}

struct Numbers<'a> {
    rest: Box<dyn Iterator<Item = (usize, f64)> + 'a>,
    /// The line of the last.
    line: usize,
}

impl Numbers<'_> {
    fn take<const N: usize>(&mut self) -> Option<[f64; N]> {
        let mut numbers = [0.0; N];
        for number in &mut numbers {
            (self.line, *number) = self.rest.next()?;
        }
        Some(numbers)
    }

    fn rows(
        &mut self,
        count: f64,
        mut row: impl FnMut(&mut Self, f64) -> Option<[f64; 2]>,
    ) -> Option<Vec<Row>> {
        let count = Some(count as usize).filter(|&count| count <= MAX_ROWS)?;
        (0..count).map(|index| row(self, index as f64).map(|row| (self.line, row))).collect()
    }
}

/// It sounds from its first point to its last, and is silent up to the end of its domain. A single
/// point holds throughout.
fn pitch_tier(numbers: &mut Numbers) -> Option<Vec<Row>> {
    let [start, end, count] = numbers.take()?;
    let mut rows = numbers.rows(count, |numbers, _| numbers.take())?;
    match rows[..] {
        [(line, [_, f0])] => rows = vec![(line, [start, f0]), (line, [end, f0])],
        [.., (line, [last, _])] if last < end => rows.push((line, [end, 0.0])),
        _ => {}
    }
    Some(rows)
}

/// Of each frame's candidates the first is the chosen one. Above the ceiling it means unvoiced.
fn pitch(numbers: &mut Numbers) -> Option<Vec<Row>> {
    let [_, _, count, step, first, ceiling, _] = numbers.take()?;
    numbers.rows(count, |numbers, index| {
        let [_intensity, candidates, f0, _strength] = numbers.take()?;
        (1..candidates as usize).try_for_each(|_| numbers.take::<2>().map(drop))?;
        Some([first + index * step, if f0 < ceiling { f0 } else { 0.0 }])
    })
}
