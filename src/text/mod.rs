//! Text to phones and syllables. The audio thread only reads the finished [`Lyrics`].
//!
//! ```text
//! text ─► pieces of words ─► syllables of each piece ─► notes
//!    syntax.rs        language.rs, brackets.rs     notes.rs
//! ```
//!
//! A language is a folder beside `english/`, and a variant of [`language::Language`].

mod brackets;
pub mod correction;
pub mod english;
mod guess;
mod language;
mod lyrics;
mod notes;
mod segment;
mod syntax;
#[cfg(test)]
mod tests;
pub mod underlay;
mod warning;

pub use guess::Guess;
pub use language::Language;
pub use lyrics::{Lyrics, LyricsError};
pub use notes::SungNote;
pub use warning::LyricsWarning;
