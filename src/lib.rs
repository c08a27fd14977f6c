//! A singing voice: the engine of the Glottis plugin and command line.
//!
//! An [`Engine`] turns [`Event`]s into stereo sound. A [`Patch`] holds a value for each [`Param`],
//! and a [`Tuning`] the pitch of each key.
//!
//! ```
//! use glottis::{Engine, Event, NoteName, Notes, Param, Patch};
//!
//! let mut patch = Patch::default();
//! patch.set_text("phonation", "breathy")?;
//! patch.set(Param::Singers, 4.0);
//! let mut engine = Engine::new(48_000.0, &patch)?;
//! let (mut left, mut right) = (vec![0.0; 24_000], vec![0.0; 24_000]);
//!
//! let note = NoteName { channel: 0, key: 60, id: None };
//! engine.handle(Event::NoteOn { note, velocity: 0.8 });
//! engine.render(&mut left, &mut right);
//! assert!(left.iter().any(|&sample| sample > 0.01));
//!
//! engine.handle(Event::NoteOff(Notes::key(0, 60)));
//! while !engine.is_silent() {
//!     engine.render(&mut left, &mut right);
//! }
//! assert_eq!(engine.next_ended(), Some(note));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Stability
//!
//! What these pages show follows semantic versioning. The exact samples and the wording of errors
//! may change in any release.
//!
//! The library is also the plugin. It exports the entry points of CLAP and VST3, so it cannot be
//! linked into another plugin. In a debug build, the default feature `check-allocations` sets the
//! global allocator: a program that sets its own needs `default-features = false`.

mod analysis;
// Public only so that `main.rs` can call it.
#[doc(hidden)]
pub mod cli;
mod contour;
mod dsp;
mod editor;
mod engine;
mod files;
mod lf;
mod number;
mod phonation;
mod pitch;
mod plugin;
mod speech;
mod tract;

pub use engine::{
    Engine, Event, Expression, NoteName, Notes, Param, Patch, SampleRateError, SettingError,
};
pub use pitch::Tuning;
