//! What the editor needs from the instrument around it.

use crate::engine::Param;
use crate::files::FileError;
use crate::files::scala::TuningSource;

/// A key going down, in MIDI's numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct KeyPress {
    pub key: u8,
    /// From 1 to 127.
    pub velocity: u8,
}

/// The instrument behind the editor. Values are in the parameter's own unit.
pub trait Host: Send + Sync {
    /// The value without the host's modulation. It may follow [`Self::set`] some blocks late, and
    /// differ from what was set by a rounding error.
    fn value(&self, param: Param) -> f32;
    fn begin(&self, param: Param);
    fn set(&self, param: Param, value: f32);
    fn end(&self, param: Param);

    fn preset_name(&self) -> String;
    fn set_preset_name(&self, name: &str);

    fn tuning(&self) -> TuningSource;
    /// If the source is bad, the old tuning stays.
    fn set_tuning(&self, source: TuningSource) -> Result<(), FileError>;

    /// Presses a key of the on-screen keyboard and releases the one before. `None` only releases.
    fn hold_key(&self, press: Option<KeyPress>);
    /// Ends all notes and lifts all pedals.
    fn silence(&self);
}
