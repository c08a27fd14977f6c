//! Corrects two of nice-plug 0.4.2's answers to a CLAP host.
//!
//! It reports no tail until a block has been processed, and does not declare the MPE dialect.

#![expect(unsafe_code)]

use std::ffi::{CStr, c_char, c_void};
use std::ptr::{self, null};
use std::sync::OnceLock;

use clap_sys::ext::note_ports::{
    CLAP_EXT_NOTE_PORTS, CLAP_NOTE_DIALECT_MIDI_MPE, clap_note_port_info, clap_plugin_note_ports,
};
use clap_sys::ext::tail::{CLAP_EXT_TAIL, clap_plugin_tail};
use clap_sys::plugin::clap_plugin;

type GetExtension = unsafe extern "C" fn(*const clap_plugin, *const c_char) -> *const c_void;

/// nice-plug's own function, which is the same for every instance.
static GET_EXTENSION: OnceLock<GetExtension> = OnceLock::new();

static TAIL: clap_plugin_tail = clap_plugin_tail { get: Some(tail) };
static NOTE_PORTS: clap_plugin_note_ports =
    clap_plugin_note_ports { count: Some(count_ports), get: Some(get_port) };

pub fn correct(plugin: &mut clap_plugin) {
    if let Some(own) = plugin.get_extension.replace(get_extension) {
        GET_EXTENSION.get_or_init(|| own);
    }
}

unsafe extern "C" fn get_extension(plugin: *const clap_plugin, id: *const c_char) -> *const c_void {
    // SAFETY: the host passes its plugin and a C string.
    unsafe {
        match (!id.is_null()).then(|| CStr::from_ptr(id)) {
            Some(id) if id == CLAP_EXT_TAIL => ptr::from_ref(&TAIL).cast(),
            Some(id) if id == CLAP_EXT_NOTE_PORTS => ptr::from_ref(&NOTE_PORTS).cast(),
            _ => GET_EXTENSION.get().map_or(null(), |own| own(plugin, id)),
        }
    }
}

/// Endless, since the drone needs no note.
extern "C" fn tail(_: *const clap_plugin) -> u32 {
    u32::MAX
}

unsafe fn own_ports(plugin: *const clap_plugin) -> Option<clap_plugin_note_ports> {
    // SAFETY: an extension has the type that its ID stands for.
    unsafe {
        let ports = GET_EXTENSION.get()?(plugin, CLAP_EXT_NOTE_PORTS.as_ptr());
        ports.cast::<clap_plugin_note_ports>().as_ref().copied()
    }
}

unsafe extern "C" fn count_ports(plugin: *const clap_plugin, is_input: bool) -> u32 {
    // SAFETY: the host passes its plugin.
    unsafe {
        own_ports(plugin).and_then(|own| own.count).map_or(0, |count| count(plugin, is_input))
    }
}

unsafe extern "C" fn get_port(
    plugin: *const clap_plugin,
    index: u32,
    is_input: bool,
    info: *mut clap_note_port_info,
) -> bool {
    // SAFETY: the host passes its plugin, and room for a port, which nice-plug has then filled.
    unsafe {
        let get = own_ports(plugin).and_then(|own| own.get);
        let is_found = get.is_some_and(|get| get(plugin, index, is_input, info));
        if is_found && is_input {
            (*info).supported_dialects |= CLAP_NOTE_DIALECT_MIDI_MPE;
        }
        is_found
    }
}
