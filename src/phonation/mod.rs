//! Burkhardt's phonation types: his rules on Klatt's parameters, and what they do to an LF voice.

mod rules;
mod voicing;

pub use rules::Phonation;
pub use voicing::{TILT_HZ, Voicing, diplophonia, flutter, reshape};
