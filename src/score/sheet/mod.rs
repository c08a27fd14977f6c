//! Notation as it stands on the page, and how it is performed. Positions are in quarter notes from
//! the start of the page, with no repeat written out.

mod dynamics;
mod form;
mod lines;
mod tempo;
mod verses;

use std::ops::Range;

pub use self::dynamics::Dynamic;
pub use self::form::{Jump, Signs};
use self::tempo::Clock;
pub use self::tempo::TempoMark;
use self::verses::Verses;
use super::{Articulation, Bar, MAX_NOTES, Part, Reading, Role, Score};
use crate::dsp::track::value_at;
use crate::text::underlay::NoteText;

/// Positions that are this near are the same. Programs round the lengths of tuplets.
const SAME_POSITION: f64 = 0.02;

#[derive(Debug, Default)]
pub struct Sheet {
    pub bars: Vec<WrittenBar>,
    pub parts: Vec<WrittenPart>,
    /// In any order.
    pub tempo: Vec<(f64, TempoMark)>,
    /// The notes and rests that have a fermata.
    pub fermatas: Vec<Range<f64>>,
    /// The lines of text under the notes, verses first and in their order.
    pub text_lines: Vec<TextLine>,
    pub language: Option<String>,
}

#[derive(Debug, Clone, Default)]
pub struct WrittenBar {
    pub number: u32,
    pub span: Range<f64>,
    pub signs: Signs,
}

#[derive(Debug, Default)]
pub struct WrittenPart {
    pub name: String,
    pub role: Role,
    /// The main voice first. Each is in order.
    pub voices: Vec<Vec<WrittenNote>>,
    /// In any order.
    pub dynamics: Vec<(f64, Dynamic)>,
}

/// A note or a chord.
#[derive(Debug, Clone, Default)]
pub struct WrittenNote {
    /// An index into the bars.
    pub bar: usize,
    pub position: f64,
    /// At least one.
    pub tones: Vec<WrittenTone>,
    pub grace: Option<Grace>,
    pub articulation: Articulation,
    /// Each with the index of its text line.
    pub syllables: Vec<(usize, WrittenSyllable)>,
}

#[derive(Debug, Clone, Copy)]
pub struct WrittenTone {
    /// As it sounds.
    pub pitch: f32,
    /// For a grace note, what its shape stands for.
    pub length: f64,
    pub starts_tie: bool,
    pub ends_tie: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Grace {
    /// Short, and before the beat.
    Acciaccatura,
    /// On the beat.
    Appoggiatura,
}

#[derive(Debug, Clone, Default)]
pub struct WrittenSyllable {
    pub text: NoteText,
    /// Whether it is marked as the middle or the end of a word.
    pub continues_word: bool,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct TextLine {
    pub is_chorus: bool,
    pub is_translation: bool,
}

/// Why a sheet cannot be performed, and the printed number of the bar at fault.
#[derive(Debug)]
pub struct SheetError {
    pub bar: Option<u32>,
    pub cause: String,
}

/// One time that a bar is sung.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Visit {
    bar: usize,
    /// Counted from 0.
    verse: usize,
    /// Whether the bar is an ending, or is sung at no other time. Then any line of text will do.
    is_only: bool,
    /// What is added to a time on the page to give that in the performance.
    shift_s: f64,
}

impl Sheet {
    /// The performance, which may last `max_seconds`, and what the user should know of it.
    pub fn perform(
        &self,
        reading: Reading,
        max_seconds: f64,
    ) -> Result<(Score, Vec<String>), SheetError> {
        let (clock, verses) = (Clock::new(self, reading.is_strict), Verses::new(self, reading)?);
        let (mut visits, mut remarks) = verses.visits(self)?;
        remarks.extend(verses.remark());

        let mut notes_in_bar = vec![0; self.bars.len()];
        for part in &self.parts {
            for note in part.voices.iter().flatten() {
                notes_in_bar[note.bar] += note.tones.len();
            }
        }
        let (mut bars, mut seconds, mut notes) = (Vec::new(), 0.0, 0);
        for visit in &mut visits {
            let WrittenBar { number, span, .. } = &self.bars[visit.bar];
            bars.push(Bar { number: *number, start_s: seconds });
            visit.shift_s = seconds - clock.seconds(span.start);
            seconds = visit.shift_s + clock.seconds(span.end);
            notes += notes_in_bar[visit.bar];
            let limit = match (seconds <= max_seconds, notes <= MAX_NOTES) {
                (false, _) => format!("{} hours", max_seconds / 3600.0),
                (_, false) => format!("{MAX_NOTES} notes"),
                _ => continue,
            };
            let cause = format!("with its repeats, the score passes the limit of {limit}");
            return Err(SheetError { bar: Some(*number), cause });
        }

        let part = |part: &WrittenPart| Part {
            name: part.name.clone(),
            role: part.role,
            lines: lines::perform(&verses.choose(part, &visits), &clock),
            effort: self.effort(part, &visits, &clock),
            ..Part::default()
        };
        let parts = self.parts.iter().map(part).filter(|part| !part.lines.is_empty()).collect();
        let (opening_tempo, language) = (clock.opening_tempo, verses.declared_language(self));
        Ok((Score { parts, bars, seconds, opening_tempo, language }, remarks))
    }

    /// Each bar is sung with the dynamics that it has on the page.
    fn effort(&self, part: &WrittenPart, visits: &[Visit], clock: &Clock) -> Vec<(f64, f32)> {
        let written = dynamics::effort(&part.dynamics);
        let mut knots = Vec::new();
        let passages = visits.chunk_by(|a, b| a.bar + 1 == b.bar);
        for passage in passages.filter(|_| !written.is_empty()) {
            let (first, last) = (passage[0], passage[passage.len() - 1]);
            let (from, to) = (self.bars[first.bar].span.start, self.bars[last.bar].span.end);
            let inner = &written[written.partition_point(|knot| knot.0 <= from)..];
            let inner = inner.iter().copied().take_while(|knot| knot.0 < to);
            let all = [(from, value_at(&written, from))].into_iter().chain(inner);
            let all = all.chain([(to, value_at(&written, to - 1e-9))]);
            knots.extend(all.map(|(at, effort)| (first.shift_s + clock.seconds(at), effort)));
            if knots.len() > MAX_NOTES / self.parts.len() {
                break;
            }
        }
        knots
    }
}

/// In lower case, and split at everything but letters.
fn words(text: &str) -> Vec<String> {
    let words = text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    words.map(str::to_lowercase).collect()
}
