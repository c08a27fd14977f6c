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
//! # Features
//!
//! With `default-features = false` the crate is the engine alone: all that these pages show, and
//! no plugin entry points, GUI, decoders or global allocator. Use it so in a program, a game or
//! another plugin.
//!
//! | Feature | Default | Adds |
//! |---|---|---|
//! | `plugin` | yes | The editor, and the entry points of CLAP and VST3, which would clash with those of another plugin |
//! | `cli` | yes | The `glottis` command |
//! | `check-allocations` | yes | `plugin`, and in a debug build a global allocator that aborts if its audio thread allocates |
//! | `standalone` | no | `plugin`, `cli` and the command `glottis play` |
//!
//! # Stability
//!
//! What these pages show follows semantic versioning. The exact samples and the wording of errors
//! may change in any release.

#![cfg_attr(
    not(all(feature = "plugin", feature = "cli")),
    allow(dead_code, unused_imports, reason = "the lower layers also serve the modules left out")
)]

#[cfg(any(feature = "plugin", feature = "cli"))]
mod analysis;
mod articulation;
// Public only so that `main.rs` can call it.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
mod contour;
mod dsp;
#[cfg(feature = "plugin")]
mod editor;
mod engine;
#[cfg(any(feature = "plugin", feature = "cli"))]
mod files;
mod lf;
mod number;
mod phonation;
mod pitch;
#[cfg(feature = "plugin")]
mod plugin;
#[cfg(feature = "cli")]
mod score;
#[cfg(feature = "cli")]
mod speech;
mod text;
mod tract;

pub use engine::{
    Engine, Event, Expression, NoteName, Notes, Param, Patch, SampleRateError, SettingError,
};
pub use pitch::Tuning;
pub use text::{Lyrics, LyricsError, LyricsWarning};
