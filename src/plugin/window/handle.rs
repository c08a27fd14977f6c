//! The host's handle to an open window. It wraps that of nice-plug-egui, to work around two bugs.
//!
//! On X11, baseview 0.4.2 returns from closing a window while the window's thread still runs, and
//! a host may go on to unload the plugin. And the smallest size takes no account of the zoom.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::{self, ThreadId};
use std::time::Duration;

use nice_plug::editor::dpi::{LogicalSize, NativeSize};
use nice_plug::editor::{EditorHandle, Modifiers, ParentWindowHandle, ResizeHint, VirtualKeyCode};
use nice_plug_egui::EguiEditorHandle;
use nice_plug_egui::baseview::{Error, Window};

use super::editor_host::EditorHost;
use super::keyboard::OfferedKeys;
use crate::editor::View;

/// How long closing waits for the window's thread, so that a stuck one cannot hang the host.
const JOIN_TIMEOUT: Duration = Duration::from_secs(2);

pub struct WindowHandle {
    pub egui: EguiEditorHandle,
    pub host: Arc<EditorHost>,
    pub offered: Arc<OfferedKeys>,
}

/// Fields are dropped in order: the window closes, and then its thread is waited for.
pub struct OpenWindow {
    pub window: Window,
    pub _wait: ThreadWait,
}

/// Dropping this waits for the end of the thread that keeps the [`ThreadToken`].
pub struct ThreadWait(Receiver<()>);

pub struct ThreadToken {
    sender: Sender<()>,
    opener: ThreadId,
}

impl ThreadWait {
    pub fn new() -> (Self, ThreadToken) {
        let (sender, receiver) = channel();
        (Self(receiver), ThreadToken { sender, opener: thread::current().id() })
    }
}

impl Drop for ThreadWait {
    fn drop(&mut self) {
        // Nothing is ever sent: this returns when the sender is dropped.
        let _ = self.0.recv_timeout(JOIN_TIMEOUT);
    }
}

impl ThreadToken {
    /// Keeps the token until this thread ends, unless it is the host's own.
    pub fn keep(self) {
        thread_local!(static KEPT: Cell<Option<Sender<()>>> = const { Cell::new(None) });
        if thread::current().id() != self.opener {
            KEPT.set(Some(self.sender));
        }
    }
}

pub fn resize_hint(zoom: f32) -> ResizeHint {
    let smallest = View::MIN_SIZE * zoom;
    ResizeHint::resizable().with_min_logical_size(LogicalSize::new(smallest.x, smallest.y))
}

impl Drop for WindowHandle {
    fn drop(&mut self) {
        self.host.tell_of_changes();
    }
}

impl EditorHandle for WindowHandle {
    type Window = OpenWindow;
    type Error = Error;

    fn adjust_size(&self, size: NativeSize<u32>, open: &OpenWindow) -> Option<NativeSize<u32>> {
        let now = open.window.size();
        let native = NativeSize::from_logical_or_physical(now.logical, now.physical);
        Some(resize_hint(self.host.params.fields.view().zoom).adjust_size(
            size,
            native,
            now.scale_factor,
        ))
    }

    fn run_until_closed(open: OpenWindow) -> Result<(), Error> {
        EguiEditorHandle::run_until_closed(open.window)
    }

    fn set_parent(&self, parent: ParentWindowHandle, open: &OpenWindow) -> Result<(), Error> {
        self.egui.set_parent(parent, &open.window)
    }

    fn show(&self, open: &OpenWindow) -> Result<(), Error> {
        self.egui.show(&open.window)
    }

    fn hide(&self, open: &OpenWindow) -> Result<(), Error> {
        self.egui.hide(&open.window)
    }

    fn host_main_thread_callback(&self, open: &OpenWindow) {
        self.egui.host_main_thread_callback(&open.window);
        self.host.tell_of_changes();
    }

    fn set_size(&self, size: NativeSize<u32>, open: &OpenWindow) -> Result<(), Error> {
        self.egui.set_size(size, &open.window)
    }

    fn set_fallback_scale_factor(&self, scale: f64, open: &OpenWindow) -> Result<(), Error> {
        self.egui.set_fallback_scale_factor(scale, &open.window)
    }

    fn on_virtual_key_from_host(
        &self,
        key: VirtualKeyCode,
        is_down: bool,
        held: Modifiers,
    ) -> bool {
        // This only asks for a frame.
        self.egui.state_changed();
        self.offered.offer(key, is_down, held)
    }

    fn state_changed(&self) {
        self.egui.state_changed();
    }

    fn param_value_changed(&self, id: &str, value: f32) {
        self.egui.param_value_changed(id, value);
    }

    fn param_modulation_changed(&self, id: &str, offset: f32) {
        self.egui.param_modulation_changed(id, offset);
    }
}
