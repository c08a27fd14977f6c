//! Reading and writing every file format.
//!
//! Every reader goes through [`input`], and through [`text`] if its format is text. Every writer
//! goes through [`output`]. Whatever goes wrong is a [`FileError`], and so is a warning.

pub mod audio;
#[cfg(feature = "cli")]
pub mod contour;
#[cfg(feature = "cli")]
pub mod corpus;
mod error;
#[cfg(feature = "cli")]
pub mod frames;
#[cfg(all(test, feature = "cli"))]
mod fuzz_tests;
mod input;
pub mod lyrics;
pub mod midi;
pub mod output;
#[cfg(feature = "cli")]
pub mod plot;
pub mod preset;
pub mod scala;
#[cfg(feature = "cli")]
pub mod score;
#[cfg(feature = "cli")]
pub mod table;
pub mod text;
#[cfg(feature = "cli")]
pub mod voice;
#[cfg(any(test, feature = "cli"))]
pub mod wav;

pub use error::{FileError, Location, WithWarnings};
#[cfg(feature = "cli")]
pub use input::is_standard as is_standard_input;

/// Whether `path` ends in one of `extensions`, in any letter case.
pub fn has_extension(path: &std::path::Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|one| own.eq_ignore_ascii_case(one)))
}
