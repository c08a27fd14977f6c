//! Glottis.

#[doc(hidden)]
pub mod cli;
mod dsp;
mod engine;
mod files;
mod lf;
mod phonation;
mod plugin;

pub use engine::{
    Engine, Event, Expression, NoteName, Notes, Param, Patch, SampleRateError, SettingError,
};
