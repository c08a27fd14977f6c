//! Keeps the plugin's library loaded once its window has been open.
//!
//! The file dialog does not wait for a thread that is held up by a slow disk, so that thread may
//! outlive the plugin. `build.rs` does the same for Linux, and macOS never unloads a library that
//! has thread-local variables.

#![expect(unsafe_code)]

use windows_sys::Win32::System::LibraryLoader::{
    GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, GET_MODULE_HANDLE_EX_FLAG_PIN, GetModuleHandleExW,
};

pub fn keep_loaded() {
    let flags = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN;
    let address = keep_loaded as *const u16;
    // SAFETY: with the first flag, the name is an address within the library and is not read.
    unsafe { GetModuleHandleExW(flags, address, &mut std::ptr::null_mut()) };
}
