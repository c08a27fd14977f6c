//! A score as it is performed, whatever file it came from.
//!
//! ```text
//! notation ─► sheet/ ─┐
//!                     ├─► Score ─► roles.rs ─► words.rs ─► rehearsal.rs ─► events.rs
//! MIDI, UTAU ─────────┘            who sings   what        an excerpt      for an engine
//! ```

mod events;
mod rehearsal;
mod roles;
pub mod sheet;
mod words;

pub use self::events::Cue;
pub use self::roles::{Role, VoiceType};
pub use self::words::LanguageChoice;
use crate::articulation::Syllable;
use crate::engine::Event;
use crate::text::underlay::Underlay;

/// The most notes in a performance, with its repeats.
pub const MAX_NOTES: usize = 500_000;
/// The most lines of a part: each takes a channel of its engine.
pub const MAX_LINES: usize = 16;
/// Notes that start this near to each other start together.
const TOGETHER_S: f64 = 0.034;
/// A shorter silence between two notes is no rest.
const MIN_REST_S: f64 = 0.24;
/// A breath takes this long from the note before it, or a third of a short one.
const BREATH_S: f64 = 0.22;

/// Times are in seconds from the start, with all repeats written out.
#[derive(Debug, Clone, Default)]
pub struct Score {
    pub parts: Vec<Part>,
    /// In the order in which they are sung.
    pub bars: Vec<Bar>,
    pub seconds: f64,
    /// In quarter notes a minute.
    pub opening_tempo: f64,
    /// The code of the language that the file declares.
    pub language: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bar {
    /// As it is printed.
    pub number: u32,
    pub start_s: f64,
}

/// What one singer, or one section of a choir, reads.
#[derive(Debug, Clone, Default)]
pub struct Part {
    pub name: String,
    pub role: Role,
    /// The code of its own language, if the file declares one for each part.
    pub language: Option<&'static str>,
    /// The main line, and those into which it divides for a while. Each is in order, and has notes.
    pub lines: Vec<Vec<Note>>,
    /// Knots of the effort that its dynamics add, from −1 to 1. There may be none.
    pub effort: Vec<(f64, f32)>,
    /// Bends and controllers on channel 0, in order.
    pub controls: Vec<(f64, Event)>,
}

/// A note or a chord.
#[derive(Debug, Clone, Default)]
pub struct Note {
    pub start_s: f64,
    /// At least one.
    pub tones: Vec<Tone>,
    /// From 0 to 1, if the file gives one.
    pub velocity: Option<f32>,
    pub articulation: Articulation,
    pub underlay: Underlay,
    /// These two are filled in when the words are pronounced. The text is empty on a held vowel.
    pub text: String,
    pub syllable: Option<Syllable>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Tone {
    /// A MIDI key, with a fraction for a microtone.
    pub pitch: f32,
    /// Where its written length ends.
    pub end_s: f64,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Articulation {
    pub is_staccato: bool,
    pub is_accented: bool,
    pub is_before_breath: bool,
}

/// Which words to take from a file that has several.
#[derive(Debug, Clone, Copy, Default)]
pub struct Reading {
    /// Counted from 1. Without one, all are sung.
    pub verse: Option<usize>,
    pub language: Option<crate::text::Language>,
    /// Whether fermatas and gradual changes of tempo are left out.
    pub is_strict: bool,
}

impl Score {
    /// The printed number of the bar at a time.
    pub fn bar_at(&self, seconds: f64) -> Option<u32> {
        let after = self.bars.partition_point(|bar| bar.start_s <= seconds + 1e-6);
        Some(self.bars[after.checked_sub(1)?].number)
    }

    pub fn has_words(&self) -> bool {
        self.parts.iter().any(Part::has_words)
    }
}

impl Part {
    pub fn notes(&self) -> impl Iterator<Item = &Note> {
        self.lines.iter().flatten()
    }

    pub fn has_words(&self) -> bool {
        self.notes().any(|note| note.underlay.text().is_some())
    }

    /// Whether it never has two tones at once.
    pub fn is_monophonic(&self) -> bool {
        self.lines.len() == 1 && self.notes().all(|note| note.tones.len() == 1)
    }
}

impl Note {
    /// Where the written length of its longest tone ends.
    pub fn end_s(&self) -> f64 {
        self.tones.iter().map(|tone| tone.end_s).fold(self.start_s, f64::max)
    }

    /// When one of its tones stops sounding.
    pub fn release_s(&self, tone: &Tone) -> f64 {
        let length_s = tone.end_s - self.start_s;
        match self.articulation {
            Articulation { is_staccato: true, .. } => self.start_s + 0.5 * length_s,
            Articulation { is_before_breath: true, .. } => {
                tone.end_s - BREATH_S.min(length_s / 3.0)
            }
            _ => tone.end_s,
        }
    }

    fn follows_rest(&self, before: Option<&Self>) -> bool {
        before.is_none_or(|before| self.start_s - before.end_s() >= MIN_REST_S)
    }
}

impl Tone {
    pub fn key(&self) -> u8 {
        self.pitch.round().clamp(0.0, 127.0) as u8
    }
}

/// The message for a verse that a file does not have.
pub fn no_such_verse(verse: usize, count: usize) -> String {
    match count {
        0 => format!("has no words, and so no verse {verse}"),
        1 => format!("has one verse, and no verse {verse}"),
        _ => format!("has {count} verses, and no verse {verse}"),
    }
}
