//! The keyboard on Windows.
//!
//! baseview 0.4.2 takes every key for as long as its window has the focus. So the focus goes back to
//! the host when nothing here needs it, and keys that a focused control has no use for are posted on.

#![expect(unsafe_code)]

use egui::{Event, Key, Modifiers};
use nice_plug_egui::baseview::WindowContext;
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use windows_sys::Win32::Foundation::HWND;
use windows_sys::Win32::UI::Input::KeyboardAndMouse::{
    GetCapture, GetFocus, GetKeyState, MAPVK_VK_TO_VSC, MapVirtualKeyW, SetFocus, VK_BACK,
    VK_CONTROL, VK_MENU, VK_SHIFT, VK_SPACE, VK_Z,
};
use windows_sys::Win32::UI::WindowsAndMessaging::{
    GA_PARENT, GetAncestor, GetDesktopWindow, PostMessageW, WM_KEYDOWN, WM_KEYUP,
};

use super::{Focus, key_event};

pub struct SystemKeyboard {
    window: isize,
    was_redo_down: bool,
}

impl SystemKeyboard {
    pub fn new(window: &WindowContext) -> Option<Self> {
        let RawWindowHandle::Win32(handle) = window.window_handle().ok()?.as_raw() else {
            return None;
        };
        Some(Self { window: handle.hwnd.get(), was_redo_down: false })
    }

    /// Adds the redo shortcut to `events`, and gives the host what the editor does not take.
    pub fn share(&mut self, focus: Focus, events: &mut Vec<Event>) {
        let window = self.window as HWND;
        // SAFETY: these calls take only numbers and handles, and fail on a handle that is stale.
        unsafe {
            // Ctrl+Shift+Z arrives as a capital, which egui-baseview drops.
            let is_down = |key: u16| GetKeyState(key.into()) < 0;
            let is_redo = GetFocus() == window
                && [VK_CONTROL, VK_SHIFT, VK_Z].into_iter().all(is_down)
                && !is_down(VK_MENU);
            if std::mem::replace(&mut self.was_redo_down, is_redo) != is_redo {
                events.push(key_event(
                    Key::Z,
                    is_redo,
                    Modifiers::CTRL | Modifiers::COMMAND | Modifiers::SHIFT,
                ));
            }

            let host = GetAncestor(window, GA_PARENT);
            if host == GetDesktopWindow() {
                return;
            }
            for (code, pressed) in events.iter().filter_map(|event| untaken(event, focus)) {
                let (message, flags) =
                    if pressed { (WM_KEYDOWN, 1) } else { (WM_KEYUP, 0xc000_0001) };
                let scan_code = MapVirtualKeyW(code.into(), MAPVK_VK_TO_VSC);
                PostMessageW(host, message, code.into(), (scan_code << 16 | flags) as isize);
            }
            // A click gives a field the focus only in the frame that has the click.
            let is_clicking = GetCapture() == window
                || events.iter().any(|it| matches!(it, Event::PointerButton { .. }));
            if focus == Focus::Nothing && !is_clicking && GetFocus() == window {
                SetFocus(host);
            }
        }
    }
}

/// The virtual-key code of a key that the editor does not take, and whether it goes down.
fn untaken(event: &Event, focus: Focus) -> Option<(u16, bool)> {
    let &Event::Key { key, pressed, modifiers, .. } = event else { return None };
    let code = match (key, key.name().as_bytes()) {
        (Key::Space, _) => VK_SPACE,
        (Key::Backspace, _) => VK_BACK,
        (_, &[letter_or_digit]) => letter_or_digit.into(),
        _ => return None,
    };
    (!focus.takes(Some(key), modifiers)).then_some((code, pressed))
}
