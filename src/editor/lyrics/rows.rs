//! Lays syllables out in rows: each line of the text starts one, and wraps between its words.

use std::ops::Range;

use crate::text::SungNote;

const WORD_GAP: f32 = 7.0;
const SYLLABLE_GAP: f32 = 1.0;

#[derive(Debug, Default)]
pub struct Rows {
    pub rows: Vec<Row>,
    /// For each note, from the left edge of its row.
    pub spans: Vec<Range<f32>>,
}

#[derive(Debug, PartialEq)]
pub struct Row {
    pub notes: Range<usize>,
    /// The number that the `line` parameter knows it by, if it starts a line.
    pub line: Option<usize>,
}

impl Rows {
    pub fn new(notes: &[SungNote], room: f32, mut width_of: impl FnMut(&SungNote) -> f32) -> Self {
        let (mut this, mut lines, mut x) = (Self::default(), 0, 0.0);
        let is_same_word =
            |_: &SungNote, next: &SungNote| !next.syllable.starts_word && !next.starts_phrase;
        for word in notes.chunk_by(is_same_word) {
            let widths: Vec<_> = word.iter().map(&mut width_of).collect();
            let whole: f32 = widths.iter().map(|width| width + SYLLABLE_GAP).sum();
            for (place, (note, width)) in word.iter().zip(widths).enumerate() {
                let index = this.spans.len();
                let needed = if place == 0 { whole } else { width };
                lines += usize::from(note.starts_phrase);
                match this.rows.last_mut() {
                    Some(row) if !note.starts_phrase && x + needed <= room => row.notes.end += 1,
                    _ => {
                        let line = note.starts_phrase.then_some(lines);
                        this.rows.push(Row { notes: index..index + 1, line });
                        x = 0.0;
                    }
                }
                this.spans.push(x..x + width);
                x += width + SYLLABLE_GAP;
            }
            x += WORD_GAP - SYLLABLE_GAP;
        }
        this
    }

    pub fn row_of(&self, note: usize) -> usize {
        self.rows.partition_point(|row| row.notes.end <= note)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::Lyrics;

    #[test]
    fn a_row_breaks_at_each_line_and_within_a_word_only_if_it_must() {
        let lyrics = Lyrics::new("a big ba-by\n\nhal-le-lu-jah now").unwrap();
        let rows = Rows::new(lyrics.notes(), 100.0, |_| 25.0);
        let expected = [(0..2, Some(1)), (2..4, None), (4..7, Some(2)), (7..9, None)];
        assert_eq!(rows.rows, expected.map(|(notes, line)| Row { notes, line }));
        assert_eq!([1, 2, 8].map(|note| rows.row_of(note)), [0, 1, 3]);
    }
}
