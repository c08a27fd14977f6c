//! Leaving no unfinished file behind when the command is stopped.
//!
//! After [`clean_up_on_signals`], a request to stop deletes unfinished outputs before it takes its
//! usual course. Where that cannot be arranged, the command runs without it.

#[cfg_attr(windows, path = "windows.rs")]
#[cfg_attr(not(windows), path = "unix.rs")]
mod system;

pub use self::system::clean_up_on_signals;
