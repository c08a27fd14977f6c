//! The keyboard on X11.
//!
//! baseview 0.4.2 hands no key on to the host, reads shortcuts as on a US keyboard, and drops dead
//! keys. So a second connection listens to the same window, and its keys replace baseview's.

use copypasta::{ClipboardContext, ClipboardProvider};
use egui::{Event, Key, Modifiers};
use nice_plug_egui::baseview::WindowContext;
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use x11rb::connection::Connection;
use x11rb::errors::ReplyError;
use x11rb::protocol::Event as XEvent;
use x11rb::protocol::xkb::{self, ConnectionExt as _};
use x11rb::protocol::xproto::{
    ChangeWindowAttributesAux, ConnectionExt as _, EventMask, KEY_PRESS_EVENT, KeyButMask,
    KeyPressEvent, Window,
};
use x11rb::rust_connection::RustConnection;

use super::x11_layout::{Composer, KeySymbols};
use super::{Focus, key_event};

pub struct SystemKeyboard {
    x11: RustConnection,
    window: Window,
    composer: Composer,
    /// By key code: whether the editor took the key as it went down, and so takes its release.
    is_taken: [bool; 256],
}

pub fn x11_window(window: &WindowContext) -> Option<Window> {
    match window.window_handle().ok()?.as_raw() {
        RawWindowHandle::Xlib(handle) => Some(handle.window as Window),
        RawWindowHandle::Xcb(handle) => Some(handle.window.get()),
        _ => None,
    }
}

impl SystemKeyboard {
    pub fn new(window: &WindowContext) -> Option<Self> {
        let window = x11_window(window)?;
        let (x11, _) = RustConnection::connect(None).ok()?;
        x11.xkb_use_extension(1, 0).ok()?.reply().ok().filter(|reply| reply.supported)?;
        let keys = ChangeWindowAttributesAux::new()
            .event_mask(EventMask::KEY_PRESS | EventMask::KEY_RELEASE);
        x11.change_window_attributes(window, &keys).ok()?.check().ok()?;
        Some(Self { x11, window, composer: Composer::default(), is_taken: [false; 256] })
    }

    /// Puts the keys that the editor takes into `events`, and sends the rest to the host.
    pub fn share(&mut self, focus: Focus, events: &mut Vec<Event>) {
        // If the connection is lost, baseview's keys are better than none.
        if let Ok(own) = self.read(focus) {
            events.retain(|it| {
                !matches!(it, Event::Key { .. } | Event::Text(_) | Event::Copy | Event::Cut)
            });
            events.extend(own);
        }
    }

    fn read(&mut self, focus: Focus) -> Result<Vec<Event>, ReplyError> {
        // Once this is answered, every key that baseview has seen has come here too.
        let tree = self.x11.query_tree(self.window)?.reply()?;
        let mut events = Vec::new();
        while let Some(event) = self.x11.poll_for_event()? {
            let (XEvent::KeyPress(key) | XEvent::KeyRelease(key)) = event else { continue };
            let was_sent = key.response_type & 0x80 != 0;
            // A host may send a key back to the plugin's window.
            if !self.take(&key, focus, &mut events)? && tree.parent != tree.root && !was_sent {
                let mask =
                    if is_press(&key) { EventMask::KEY_PRESS } else { EventMask::KEY_RELEASE };
                let key = KeyPressEvent { event: tree.parent, child: self.window, ..key };
                self.x11.send_event(true, tree.parent, mask, key)?;
            }
        }
        self.x11.flush()?;
        Ok(events)
    }

    /// Returns whether the editor takes the key.
    fn take(
        &mut self,
        event: &KeyPressEvent,
        focus: Focus,
        events: &mut Vec<Event>,
    ) -> Result<bool, ReplyError> {
        let (symbols, pressed) = (self.symbols(event)?, is_press(event));
        let ctrl = event.state.contains(KeyButMask::CONTROL);
        let (shift, alt) =
            (event.state.contains(KeyButMask::SHIFT), event.state.contains(KeyButMask::MOD1));
        let (key, modifiers) =
            (symbols.key(), Modifiers { alt, ctrl, shift, mac_cmd: false, command: ctrl });
        let is_taken = &mut self.is_taken[usize::from(event.detail)];
        if pressed {
            *is_taken = focus.takes(key, modifiers);
        }
        if !*is_taken {
            return Ok(false);
        }
        events.extend(key.map(|key| key_event(key, pressed, modifiers)));
        events.extend(match (pressed, ctrl, key) {
            (true, true, Some(Key::X)) => Some(Event::Cut),
            (true, true, Some(Key::C)) => Some(Event::Copy),
            (true, true, Some(Key::V)) => paste(),
            (true, false, Some(Key::Insert)) if shift => paste(),
            (true, false, _) => self.composer.type_symbol(symbols.typed()).map(Event::Text),
            _ => None,
        });
        Ok(true)
    }

    /// It asks anew for each key, so a change of layout needs no watching.
    fn symbols(&self, event: &KeyPressEvent) -> Result<KeySymbols, ReplyError> {
        let request = xkb::GetMapRequest {
            device_spec: xkb::ID::USE_CORE_KBD.into(),
            partial: xkb::MapPart::KEY_SYMS,
            first_key_sym: event.detail,
            n_key_syms: 1,
            ..Default::default()
        };
        let reply = x11rb::connection::RequestConnection::send_trait_request_with_reply(
            &self.x11, request,
        )?
        .reply()?;
        let map = reply.map.syms_rtrn.unwrap_or_default().pop().unwrap_or_default();
        Ok(KeySymbols { symbols: map.syms, levels: map.width.into(), state: event.state })
    }
}

fn is_press(event: &KeyPressEvent) -> bool {
    event.response_type & 0x7f == KEY_PRESS_EVENT
}

fn paste() -> Option<Event> {
    ClipboardContext::new().ok()?.get_contents().ok().map(Event::Text)
}
