//! The host's side of a plugin window: it notes what the plugin asks for.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use clack_extensions::gui::{GuiSize, HostGuiImpl};
use clack_host::prelude::*;

#[derive(Default)]
pub struct Desktop {
    pub wanted_size: Mutex<Option<GuiSize>>,
    pub restarts: AtomicUsize,
}

impl SharedHandler<'_> for Desktop {
    fn request_restart(&self) {
        self.restarts.fetch_add(1, Ordering::Relaxed);
    }

    fn request_process(&self) {}
    fn request_callback(&self) {}
}

impl HostGuiImpl for Desktop {
    fn request_resize(&self, size: GuiSize) -> Result<(), HostError> {
        *self.wanted_size.lock().unwrap() = Some(size);
        Ok(())
    }

    fn request_show(&self) -> Result<(), HostError> {
        Ok(())
    }

    fn request_hide(&self) -> Result<(), HostError> {
        Ok(())
    }

    fn resize_hints_changed(&self) {}
    fn closed(&self, _was_destroyed: bool) {}
}
