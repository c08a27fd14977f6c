//! Burkhardt's phonation types: his rules on Klatt's parameters, and what they do to an LF voice.

mod perturbation;
mod rules;
mod voicing;

pub use perturbation::Perturbation;
pub use rules::Phonation;
pub use voicing::{TILT_HZ, Voicing, reshape};
