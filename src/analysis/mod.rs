//! From a recording to frames of LF pulse, noise and tract, and back, after Muthukumar, Black &
//! Bunnell. All of it runs at [`RATE`], but for the [`treble`].

mod density;
mod envelope;
mod fit;
mod frame;
mod grid;
mod iaif;
pub mod matching;
mod periodicity;
mod pitch;
mod recording;
mod smoothing;
mod synthesis;
#[cfg(test)]
mod tests;
pub mod treble;
mod view;
#[cfg(feature = "cli")]
pub mod voice_fit;
mod window;

pub use frame::{
    Frame, NOISE_ORDER, Quotients, TRACT_ORDER, unwarped_hz, warped_hz, with_min_spacing,
};
pub use recording::{Fit, PitchAndPolarity, Recording};
pub use synthesis::{Resampled, Synthesis, VoiceTransform};

/// The sample rate of the analysis, in Hz. Twenty poles suit the 8 kHz that it holds.
pub const RATE: f64 = 16_000.0;
/// Samples from one frame to the next: 5 ms.
pub const HOP: usize = 80;
pub const HOP_S: f64 = HOP as f64 / RATE;
