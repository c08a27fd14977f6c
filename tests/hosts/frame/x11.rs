//! A window on the X display that `DISPLAY` names, and a mouse and a keyboard for it.

use std::process::Command;

use clack_extensions::gui::{GuiApiType, GuiSize, Window};
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    BUTTON_PRESS_EVENT, BUTTON_RELEASE_EVENT, ConfigureWindowAux, ConnectionExt, CreateWindowAux,
    EventMask, ImageFormat, KEY_PRESS_EVENT, KEY_RELEASE_EVENT, MOTION_NOTIFY_EVENT, WindowClass,
};
use x11rb::protocol::xtest::ConnectionExt as _;
use x11rb::rust_connection::RustConnection;

pub const API: GuiApiType = GuiApiType::X11;

/// The codes of keys, by their names on a US keyboard.
pub mod keys {
    pub const A: u8 = 38;
    pub const E: u8 = 26;
    pub const L: u8 = 46;
    pub const V: u8 = 55;
    pub const Y: u8 = 29;
    pub const EQUALS: u8 = 21;
    pub const SEMICOLON: u8 = 47;
    pub const SPACE: u8 = 65;
    pub const ENTER: u8 = 36;
    pub const ESCAPE: u8 = 9;
    pub const SHIFT: u8 = 50;
    pub const CONTROL: u8 = 37;
}

pub struct SystemWindow {
    x11: RustConnection,
    pub id: u32,
    /// The keys that have reached it.
    pub pressed: Vec<u8>,
}

impl SystemWindow {
    pub fn new(size: GuiSize) -> Self {
        let (x11, screen) = x11rb::connect(None).expect("there should be an X display");
        let (id, root) = (x11.generate_id().unwrap(), x11.setup().roots[screen].root);
        let (width, height) = (size.width as u16, size.height as u16);
        let keys = CreateWindowAux::new().event_mask(EventMask::KEY_PRESS);
        let class = WindowClass::INPUT_OUTPUT;
        x11.create_window(0, id, root, 0, 0, width, height, 0, class, 0, &keys).unwrap();
        x11.map_window(id).unwrap().check().unwrap();
        Self { x11, id, pressed: Vec::new() }
    }

    pub fn handle(&self) -> Window<'static, 'static> {
        Window::from_x11_handle(self.id.into())
    }

    pub fn take_events(&mut self) {
        while let Some(event) = self.x11.poll_for_event().unwrap() {
            if let Event::KeyPress(key) = event {
                self.pressed.push(key.detail);
            }
        }
    }

    pub fn resize(&self, size: GuiSize) {
        let size = ConfigureWindowAux::new().width(size.width).height(size.height);
        self.x11.configure_window(self.id, &size).unwrap().check().unwrap();
    }

    pub fn picture(&self, size: GuiSize) -> Vec<[u8; 3]> {
        let (width, height) = (size.width as u16, size.height as u16);
        let image = self.x11.get_image(ImageFormat::Z_PIXMAP, self.id, 0, 0, width, height, !0);
        let bytes = image.unwrap().reply().expect("the window should fit on the screen").data;
        bytes.as_chunks().0.iter().map(|&[blue, green, red, _]| [red, green, blue]).collect()
    }

    /// A display takes the layout of the keyboard that was last used, so press a key first.
    pub fn use_layout(&self, layout: &str) {
        assert!(Command::new("setxkbmap").arg(layout).status().unwrap().success());
    }

    pub fn click(&mut self, place: (i16, i16)) {
        for (kind, button) in
            [(MOTION_NOTIFY_EVENT, 0), (BUTTON_PRESS_EVENT, 1), (BUTTON_RELEASE_EVENT, 1)]
        {
            self.send(kind, button, place);
        }
    }

    pub fn set_key(&mut self, key: u8, is_down: bool) {
        self.send(if is_down { KEY_PRESS_EVENT } else { KEY_RELEASE_EVENT }, key, (0, 0));
    }

    fn send(&self, kind: u8, detail: u8, (x, y): (i16, i16)) {
        self.x11.xtest_fake_input(kind, detail, 0, 0, x, y, 0).unwrap().check().unwrap();
    }
}
