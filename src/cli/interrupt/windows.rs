//! The events of a console: Ctrl-C, Ctrl-Break, and the closing of its window.
//!
//! The C library's `signal` would not do. It cannot hold up a window that is closing, and signal-hook
//! asks it for the old handler in a way that crashes under Wine.

#![expect(unsafe_code)]

use windows_sys::Win32::Foundation::STATUS_CONTROL_C_EXIT;
use windows_sys::Win32::System::Console::SetConsoleCtrlHandler;
use windows_sys::core::BOOL;

use crate::files::output;

pub fn clean_up_on_signals() {
    // SAFETY: the handler is a function of the program, which outlives every event.
    unsafe { SetConsoleCtrlHandler(Some(stop), true.into()) };
}

/// The system calls it on a new thread, so it may do anything.
extern "system" fn stop(_event: u32) -> BOOL {
    // By this code a shell knows that Ctrl-C ended the program.
    output::abandon_all(|| std::process::exit(STATUS_CONTROL_C_EXIT));
    true.into()
}
