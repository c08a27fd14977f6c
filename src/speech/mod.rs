//! Voices that learn from a corpus, and speak (Muthukumar, Black & Bunnell, sections 5.1 to 7).
//!
//! ```text
//! text ─► words ─► segments ─► timed segments ─► parameters ─► frames
//!    english    segment.rs   └───────────── voice/ ──────────────┘
//! ```
//!
//! A [`Voice`] takes segments, times and pitch as plain values, so they need not come from text.

pub mod align;
mod parameters;
mod phone_classes;
mod segment;
#[cfg(test)]
mod tests;
mod top_octave;
#[cfg(test)]
mod toy;
pub mod training;
mod voice;

pub use voice::Voice;
