//! The CLAP plugin in a real host. The VST3 plugin has most of its tests in the Python files
//! beside this.
//!
//! The host loads the bundle that `GLOTTIS_CLAP` names, or else the library that cargo built for
//! this run. In a debug build, any allocation on the audio thread aborts the tests.

mod cue;
mod declarations;
mod desktop;
#[path = "../sound/dice.rs"]
mod dice;
#[cfg(any(windows, target_os = "linux"))]
mod editor;
mod expression;
#[path = "../formats/fingerprint.rs"]
mod fingerprint;
#[cfg(any(windows, target_os = "linux"))]
mod frame;
mod handlers;
mod host;
mod lifecycle;
mod listen;
mod lookahead;
mod lyrics;
#[path = "../sound/measure.rs"]
mod measure;
mod nonsense;
mod notes;
mod parameters;
mod process;
mod released;
mod soak;
mod song;
mod state;
mod transport;
#[cfg(any(windows, target_os = "linux"))]
mod typing;
mod vowels;
mod vst3;
#[cfg(target_os = "linux")]
mod vst3_window;
