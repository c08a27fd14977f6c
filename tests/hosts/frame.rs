//! A host's window around the editor, on the X display that `DISPLAY` names.

use std::sync::Mutex;
use std::thread;
use std::time::{Duration, Instant};

use clack_extensions::gui::{GuiApiType, GuiConfiguration, GuiSize, PluginGui, Window};
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{
    ConfigureWindowAux, ConnectionExt, CreateWindowAux, EventMask, ImageFormat, WindowClass,
};
use x11rb::rust_connection::RustConnection;

use crate::host::Host;

pub const PATIENCE: Duration = Duration::from_secs(60);

/// Windows would cover each other.
pub static SCREEN: Mutex<()> = Mutex::new(());

/// The host's window, with the editor in it.
pub struct Frame {
    pub x11: RustConnection,
    pub id: u32,
    pub gui: PluginGui,
    pub size: GuiSize,
}

impl Frame {
    pub fn open(host: &mut Host) -> Self {
        let plugin = host.instance.plugin_handle();
        let gui: PluginGui = plugin.get_extension().unwrap();
        let (x11, screen) = x11rb::connect(None).expect("there should be an X display");
        gui.create(&plugin, GuiConfiguration { api_type: GuiApiType::X11, is_floating: false })
            .unwrap();
        let size = gui.get_size(&plugin).unwrap();

        let (id, root) = (x11.generate_id().unwrap(), x11.setup().roots[screen].root);
        let (width, height) = (size.width as u16, size.height as u16);
        let keys = CreateWindowAux::new().event_mask(EventMask::KEY_PRESS);
        let class = WindowClass::INPUT_OUTPUT;
        x11.create_window(0, id, root, 0, 0, width, height, 0, class, 0, &keys).unwrap();
        x11.map_window(id).unwrap().check().unwrap();
        // SAFETY: `close` destroys the editor before the window goes.
        #[expect(unsafe_code)]
        unsafe { gui.set_parent(&plugin, Window::from_x11_handle(id.into())) }.unwrap();
        gui.show(&plugin).unwrap();
        Self { x11, id, gui, size }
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
        let start = Instant::now();
        loop {
            self.serve(host);
            let picture = self.picture();
            if check(&picture) {
                return picture;
            }
            assert!(start.elapsed() < PATIENCE, "the window never showed what it should");
            thread::sleep(Duration::from_millis(20));
        }
    }

    pub fn serve(&mut self, host: &mut Host) {
        host.instance.call_on_main_thread_callback();
        let wanted =
            host.instance.access_shared_handler(|host| host.wanted_size.lock().unwrap().take());
        if let Some(size) = wanted {
            self.size = size;
            let size = ConfigureWindowAux::new().width(size.width).height(size.height);
            self.x11.configure_window(self.id, &size).unwrap().check().unwrap();
        }
    }

    fn picture(&self) -> Vec<[u8; 3]> {
        let (width, height) = (self.size.width as u16, self.size.height as u16);
        let image = self.x11.get_image(ImageFormat::Z_PIXMAP, self.id, 0, 0, width, height, !0);
        let bytes = image.unwrap().reply().expect("the window should fit on the screen").data;
        bytes.as_chunks().0.iter().map(|&[blue, green, red, _]| [red, green, blue]).collect()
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
