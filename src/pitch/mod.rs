//! How pitch moves. Pitch is in semitones, numbered as MIDI keys: 69 is 440 Hz.

mod glide;
mod qta;
mod tuning;
mod vibrato;

pub use glide::Glide;
pub use qta::{Dynamics, Qta, STEP_S};
pub use tuning::Tuning;
pub use vibrato::{Vibrato, VibratoSettings};

pub fn to_hz(semitones: f64) -> f64 {
    440.0 * ((semitones - 69.0) * (1.0 / 12.0)).exp2()
}

pub fn from_hz(hz: f64) -> f64 {
    69.0 + 12.0 * (hz / 440.0).log2()
}
