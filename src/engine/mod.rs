//! The instrument.
#![allow(unused, missing_docs)]
mod event;
pub mod params;
pub use event::{Event, Expression, NoteName, Notes};
pub use params::{Param, Patch, SettingError};

#[derive(Debug, thiserror::Error)]
#[error("the sample rate must be 8000 to 384000 Hz, not {0}")]
pub struct SampleRateError(f32);

pub struct Engine;
impl Engine {
    pub const SAMPLE_RATES: std::ops::RangeInclusive<f32> = 8000.0..=384_000.0;
    /// Allocates everything and starts the parameter thread, which ends on drop. All other methods are real-time safe.
    pub fn new(sample_rate: f32, patch: &Patch) -> Result<Self, SampleRateError> {
        Ok(Self)
    }
    /// Takes effect at the next sample to be rendered. Cheap when the value is unchanged.
    pub fn set(&mut self, param: Param, value: f32) {}
    pub fn set_patch(&mut self, patch: &Patch) {}
    /// Takes effect at the next sample to be rendered: split `render` at each event.
    pub fn handle(&mut self, event: Event) {}
    /// Overwrites both slices (equal lengths, 0 allowed).
    pub fn render(&mut self, left: &mut [f32], right: &mut [f32]) {}
    /// Back to the state after `new` (with the current patch and tuning): ends all notes at once.
    pub fn reset(&mut self) {}
    /// Nothing sounds and nothing will until the next event or setting.
    pub fn is_silent(&self) -> bool {
        true
    }
    /// Pops a note that has ended (for CLAP's voice-ended events). Every note-on yields exactly one.
    pub fn next_ended(&mut self) -> Option<NoteName> {
        None
    }
}
