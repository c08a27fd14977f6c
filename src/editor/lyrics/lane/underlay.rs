//! The host's notes with their syllables, and where the two run out of step.

use std::sync::Arc;

use crate::editor::host::TypedLyrics;
use crate::editor::lyrics::count;
use crate::engine::{Metre, Role, SongMap, SongNote};
use crate::text::SungNote;

/// A silence of so many beats is too long to fall within a word.
const REST_BEATS: f64 = 0.9;
/// For a note whose end has not been heard.
const USUAL_BEATS: f64 = 0.5;

/// How a note shows that the words are out of step.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Slip {
    /// A pin or a line skips so many syllables, or goes back so many.
    Skipped(usize),
    Repeated(usize),
    RestInWord,
    TextRanOut,
}

impl Slip {
    pub fn describe(self) -> String {
        match self {
            Self::Skipped(number) => format!("{} skipped", count(number, "syllable")),
            Self::Repeated(number) => format!("{} sung again", count(number, "syllable")),
            Self::RestInWord => "a rest within a word".to_owned(),
            Self::TextRanOut => "the text runs out".to_owned(),
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct LaneNote {
    pub heard: SongNote,
    /// Its syllable, if there are lyrics.
    pub index: Option<usize>,
    /// Whether the text has started again before it.
    pub is_past_text: bool,
    pub slip: Option<Slip>,
}

impl LaneNote {
    pub fn end_beat(&self) -> f64 {
        self.heard.beat() + self.heard.beats().unwrap_or(USUAL_BEATS)
    }
}

#[derive(Default)]
pub struct Underlay {
    /// In the order of time.
    pub notes: Vec<LaneNote>,
    pub metres: Vec<Metre>,
    /// The syllables after the last that any note sings.
    pub unsung: usize,
    pub typed: Arc<TypedLyrics>,
    /// The song that it was made from, and its version.
    song: Option<(Arc<SongMap>, usize)>,
}

impl Underlay {
    pub fn update(&mut self, song: Arc<SongMap>, typed: Arc<TypedLyrics>) {
        let version = song.version();
        let is_same = |(own, seen): &(_, usize)| Arc::ptr_eq(own, &song) && *seen == version;
        if self.song.as_ref().is_some_and(is_same) && Arc::ptr_eq(&self.typed, &typed) {
            return;
        }
        let (syllables, mut parts) = (typed.lyrics.notes(), [None::<(usize, f64)>; 16]);
        let place = |(heard, index): (SongNote, usize)| {
            let mut note = LaneNote {
                heard,
                index: index.checked_rem(syllables.len()),
                is_past_text: (1..=index).contains(&syllables.len()),
                slip: None,
            };
            // For each part, the syllable that would come next, and when its last note ended.
            let part = &mut parts[usize::from(heard.part)];
            let (expected, end) = part.unwrap_or((index, f64::MAX));
            if heard.role == Role::Own && !syllables.is_empty() {
                note.slip = slip(index, expected, heard.beat() - end, syllables);
            }
            let end = heard.beats().map_or(f64::MAX, |_| note.end_beat());
            *part = Some((index + usize::from(heard.role != Role::Grazed), end));
            note
        };
        self.notes = song.underlay(&typed.lyrics).into_iter().map(place).collect();
        let sung = parts.iter().flatten().map(|&(next, _)| next).max();
        self.unsung = sung.map_or(0, |sung| syllables.len().saturating_sub(sung));
        (self.metres, self.song, self.typed) = (song.metres(), Some((song, version)), typed);
    }

    pub fn syllable(&self, note: &LaneNote) -> Option<&SungNote> {
        self.typed.lyrics.notes().get(note.index?)
    }

    /// The bar that holds a beat.
    pub fn bar_at(&self, beat: f64) -> Metre {
        let later = self.metres.partition_point(|metre| metre.start_beat <= beat);
        later.checked_sub(1).map_or_else(Metre::default, |index| self.metres[index]).at(beat)
    }

    /// For a line that is to start on this note: the bar to pin, and how many syllables come before that.
    pub fn next_downbeat(&self, from: usize) -> Option<(u32, usize)> {
        let part = self.notes.get(from)?.heard.part;
        let takes = |note: &&LaneNote| note.heard.part == part && note.heard.role == Role::Own;
        let last_bar = self.notes[..from].iter().rfind(takes).map_or(0, |note| note.heard.bar());
        let mut bars =
            self.notes[from..].iter().filter(takes).map(|note| note.heard.bar()).zip(0..);
        bars.find(|&(bar, _)| bar > last_bar)
    }
}

fn slip(index: usize, expected: usize, rest_beats: f64, syllables: &[SungNote]) -> Option<Slip> {
    let syllable = &syllables[index % syllables.len()];
    let is_within_word = !syllable.syllable.starts_word && !syllable.starts_phrase;
    Some(match index {
        _ if index > expected => Slip::Skipped(index - expected),
        _ if index < expected => Slip::Repeated(expected - index),
        _ if index == syllables.len() => Slip::TextRanOut,
        _ if is_within_word && rest_beats >= REST_BEATS => Slip::RestInWord,
        _ => return None,
    })
}
