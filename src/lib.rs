//! Glottis.

mod analysis;
#[doc(hidden)]
pub mod cli;
mod contour;
mod dsp;
mod editor;
mod engine;
mod files;
mod lf;
mod phonation;
mod pitch;
mod plugin;
mod speech;
mod tract;

pub use engine::{
    Engine, Event, Expression, NoteName, Notes, Param, Patch, SampleRateError, SettingError,
};
pub use pitch::Tuning;
