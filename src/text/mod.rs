//! Text to phones and syllables. The audio thread only reads the finished [`Lyrics`].
//!
//! ```text
//! text ─► pieces of words ─► syllables of each piece ─► notes
//!    syntax.rs        language.rs, brackets.rs     notes.rs
//! ```
//!
//! A language is a variant of [`Language`]. English has a dictionary, and each of the others a
//! file or folder of rules for `spelling/`.

mod brackets;
pub mod correction;
pub mod edits;
pub mod english;
mod german;
mod guess;
mod italian;
mod japanese;
mod language;
mod latin;
mod lyrics;
pub mod mandarin;
mod notes;
mod script;
mod segment;
mod spanish;
mod spelling;
mod syntax;
#[cfg(test)]
mod tests;
pub mod underlay;
mod vocabulary;
mod warning;
mod word_ends;

pub use guess::Guess;
pub use language::Language;
pub use lyrics::{Lyrics, LyricsError};
pub use notes::SungNote;
pub use script::is_han;
pub use warning::LyricsWarning;

/// Whether a word is in a list that has spaces between its words.
pub fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|member| member == word)
}
