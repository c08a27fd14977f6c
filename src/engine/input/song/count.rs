//! Counting a part's notes through a text. Playing, jumping and an editor's lane all use this one rule.

use super::position::Bar;
use crate::text::Lyrics;

/// Where to go in the text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Seek {
    /// To the line that the `line` parameter names, or else the present pin or the beginning.
    Anchor,
    /// So many notes past that pin or that line, whichever is later. Only projects of version 2 have it.
    Offset(i32),
    /// Counted from 1.
    Line(u8),
    NearestLine,
    /// A song does not remember this one, since it would not outlast an edit of the text.
    Syllable(usize),
}

/// What a note brings to the count.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Mark {
    /// What was asked for since the note before.
    pub seek: Option<Seek>,
    /// The `line` parameter.
    pub line: u8,
    /// While the transport plays.
    pub bar: Option<Bar>,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Count {
    /// It goes on counting when the text starts again.
    pub next: usize,
    /// That of the last note, if there has been one.
    pub line: Option<u8>,
    /// The bar of the pin that was in force then.
    pinned_bar: u32,
}

impl Count {
    /// The syllable of one more note.
    pub fn take(&mut self, Mark { seek, line, bar }: Mark, lyrics: &Lyrics) -> usize {
        let pin = bar.and_then(|bar| {
            let pin = lyrics.pin_at(bar.number)?;
            let is_pickup = bar.may_be_pickup && pin.bar == bar.number && self.next + 1 == pin.note;
            if is_pickup { lyrics.pin_at(bar.number.saturating_sub(1)) } else { Some(pin) }
        });
        let line_start = lyrics.line_start(line.into());
        let base = pin.map(|pin| pin.note).max(line_start).unwrap_or(0);
        let asked = match seek {
            Some(Seek::Anchor) => Some(line_start.unwrap_or(base)),
            Some(Seek::Offset(notes)) => Some(base.saturating_add_signed(notes as isize)),
            Some(Seek::Line(line)) => lyrics.line_start(line.into()),
            Some(Seek::Syllable(index)) => Some(index),
            Some(Seek::NearestLine) | None => None,
        };
        let index = match (asked, pin) {
            (Some(index), _) => index,
            _ if self.line.is_none() => base,
            (_, Some(pin)) if pin.bar != self.pinned_bar => pin.note,
            _ if seek == Some(Seek::NearestLine) => lyrics.nearest_line_start(self.next),
            _ => self.next,
        };
        *self =
            Self { next: index + 1, line: Some(line), pinned_bar: pin.map_or(0, |pin| pin.bar) };
        index
    }
}
