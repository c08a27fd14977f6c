//! Keeps the times of a CLAP host's events in order and within their block.
//!
//! nice-plug 0.4.2 splits a block at the time of each parameter or transport event, unchecked. One
//! that is a frame late loses all that follow it, note-offs too, and a later one has the plugin write
//! past the end of the host's buffer. Its VST3 wrapper does check.

#![expect(unsafe_code)]

use std::cell::Cell;
use std::ptr::{self, null};
use std::sync::OnceLock;

use clap_sys::events::{CLAP_EVENT_TRANSPORT, clap_event_header, clap_input_events};
use clap_sys::plugin::clap_plugin;
use clap_sys::process::{CLAP_PROCESS_ERROR, clap_process, clap_process_status};

type Process = unsafe extern "C" fn(*const clap_plugin, *const clap_process) -> clap_process_status;

/// nice-plug's own `process`, which is the same for every instance.
static UNGUARDED: OnceLock<Process> = OnceLock::new();

/// Storage that is large enough for any note or parameter event, and aligned for it.
type EventBuffer = [u64; 8];

/// The host's list. The framework reads it from first to last, and skips an event that is null.
struct Events<'a> {
    list: &'a clap_input_events,
    last_frame: u32,
    /// The time of the event before.
    time: Cell<u32>,
    /// A copy of the last event whose time had to be corrected.
    copy: Cell<EventBuffer>,
}

pub fn guard(plugin: &mut clap_plugin) {
    if let Some(unguarded) = plugin.process.replace(process) {
        UNGUARDED.get_or_init(|| unguarded);
    }
}

unsafe extern "C" fn process(
    plugin: *const clap_plugin,
    block: *const clap_process,
) -> clap_process_status {
    // SAFETY: the host's block and its list last for this call, and so does ours.
    unsafe {
        let (Some(unguarded), Some(block)) = (UNGUARDED.get(), block.as_ref()) else {
            return CLAP_PROCESS_ERROR;
        };
        let Some(list) = block.in_events.as_ref() else { return unguarded(plugin, block) };
        let last_frame = block.frames_count.saturating_sub(1);
        let events = Events { list, last_frame, time: Cell::new(0), copy: Cell::default() };
        let ctx = ptr::from_ref(&events).cast_mut().cast();
        let in_order = clap_input_events { ctx, size: Some(size), get: Some(get) };
        unguarded(plugin, &clap_process { in_events: &in_order, ..*block })
    }
}

unsafe extern "C" fn size(in_order: *const clap_input_events) -> u32 {
    // SAFETY: this is the list that `process` made.
    unsafe {
        let Events { list, .. } = *(*in_order).ctx.cast::<Events<'_>>();
        list.size.map_or(0, |size| size(list))
    }
}

unsafe extern "C" fn get(
    in_order: *const clap_input_events,
    index: u32,
) -> *const clap_event_header {
    // SAFETY: this is the list that `process` made, and an event is as long as its header says.
    unsafe {
        let events = &*(*in_order).ctx.cast::<Events<'_>>();
        let event = events.list.get.map_or(null(), |get| get(events.list, index));
        let Some(&header) = event.as_ref() else { return null() };
        let time = header.time.clamp(events.time.get(), events.last_frame);
        events.time.set(time);
        if time == header.time {
            return event;
        }
        // The framework is done with an event when it asks for the next, except for a transport.
        let length = header.size as usize;
        if header.type_ == CLAP_EVENT_TRANSPORT || length > size_of::<EventBuffer>() {
            return null();
        }
        let copy = events.copy.as_ptr().cast::<clap_event_header>();
        ptr::copy_nonoverlapping(event.cast::<u8>(), copy.cast(), length);
        (*copy).time = time;
        copy
    }
}
