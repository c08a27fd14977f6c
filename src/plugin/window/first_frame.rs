//! Makes sure that a window on X11 gets its first frame.
//!
//! baseview 0.4.2 draws when the server tells it that the display is ready. It may ask for the first such
//! notice before its window is mapped, but listens only from then on, and never asks again. The server
//! tells all who listen, whoever asked. So a second connection repeats the request until a frame is drawn.

use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use nice_plug_egui::baseview::WindowContext;
use x11rb::protocol::present::ConnectionExt as _;
use x11rb::rust_connection::RustConnection;

use super::keyboard::x11_window;

const INTERVAL: Duration = Duration::from_millis(40);
/// The number of baseview's first request.
const SERIAL: u32 = 0;

/// It repeats the request until it is dropped.
pub struct Reminder(Option<(Sender<()>, JoinHandle<()>)>);

impl Reminder {
    pub fn new(window: &WindowContext) -> Option<Self> {
        let (window, (x11, _)) = (x11_window(window)?, RustConnection::connect(None).ok()?);
        let (sender, dropped) = channel();
        let remind = move || {
            // A server without the extension refuses, and baseview then draws by a timer.
            while dropped.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout)
                && x11
                    .present_notify_msc(window, SERIAL, 0, 0, 0)
                    .is_ok_and(|it| it.check().is_ok())
            {}
        };
        let thread = thread::Builder::new().name("glottis-frame".into()).spawn(remind).ok()?;
        Some(Self(Some((sender, thread))))
    }
}

impl Drop for Reminder {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.0.take() {
            drop(sender);
            // It has nothing to report, and must only be over before the plugin is unloaded.
            let _ = thread.join();
        }
    }
}
