//! A host's window around the editor.

#[cfg_attr(windows, path = "windows.rs")]
#[cfg_attr(not(windows), path = "x11.rs")]
mod system;

use std::sync::Mutex;
use std::thread;
use std::time::{Duration, Instant};

use clack_extensions::gui::{GuiConfiguration, GuiSize, PluginGui};

pub use self::system::{SystemWindow, keys};
use crate::host::Host;

pub const PATIENCE: Duration = Duration::from_secs(60);

/// Windows would cover each other.
pub static SCREEN: Mutex<()> = Mutex::new(());

/// The host's window, with the editor in it.
pub struct Frame {
    pub window: SystemWindow,
    pub gui: PluginGui,
    pub size: GuiSize,
}

impl Frame {
    pub fn open(host: &mut Host) -> Self {
        Self::open_after(host, Duration::ZERO)
    }

    /// With a pause between making the editor and showing it.
    pub fn open_after(host: &mut Host, pause: Duration) -> Self {
        let plugin = host.instance.plugin_handle();
        let gui: PluginGui = plugin.get_extension().unwrap();
        gui.create(&plugin, GuiConfiguration { api_type: system::API, is_floating: false })
            .unwrap();
        thread::sleep(pause);
        let size = gui.get_size(&plugin).unwrap();
        let window = SystemWindow::new(size);
        // SAFETY: `close` destroys the editor before the window goes.
        #[expect(unsafe_code)]
        unsafe { gui.set_parent(&plugin, window.handle()) }.unwrap();
        gui.show(&plugin).unwrap();
        Self { window, gui, size }
    }

    pub fn close(self, host: &mut Host) {
        self.gui.destroy(&host.instance.plugin_handle());
    }

    /// Does a host's chores until the picture passes the check, and returns the picture.
    pub fn wait_for(
        &mut self,
        host: &mut Host,
        check: impl Fn(&[[u8; 3]]) -> bool,
    ) -> Vec<[u8; 3]> {
        self.picture_within(host, PATIENCE, check).expect("the window never showed what it should")
    }

    pub fn picture_within(
        &mut self,
        host: &mut Host,
        patience: Duration,
        check: impl Fn(&[[u8; 3]]) -> bool,
    ) -> Option<Vec<[u8; 3]>> {
        let start = Instant::now();
        while start.elapsed() < patience {
            self.serve(host);
            let picture = self.window.picture(self.size);
            if check(&picture) {
                return Some(picture);
            }
            thread::sleep(Duration::from_millis(20));
        }
        None
    }

    pub fn serve(&mut self, host: &mut Host) {
        self.window.take_events();
        host.instance.call_on_main_thread_callback();
        let wanted =
            host.instance.access_shared_handler(|host| host.wanted_size.lock().unwrap().take());
        if let Some(size) = wanted {
            self.size = size;
            self.window.resize(size);
        }
    }
}

/// The keyboard is in the lowest twentieth.
pub fn keyboard(picture: &[[u8; 3]]) -> &[[u8; 3]] {
    &picture[picture.len() * 19 / 20..]
}

pub fn shows_keys(picture: &[[u8; 3]]) -> bool {
    let keys = keyboard(picture);
    keys.iter().filter(|pixel| pixel[0] > 128).count() > keys.len() / 3
}
