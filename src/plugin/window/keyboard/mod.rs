//! Shares the computer's keyboard with the host, which keeps every key that the editor has no use for.
//!
//! On macOS the window library passes such keys on. On X11 and Windows it swallows them.

#[cfg(windows)]
mod windows;
#[cfg(target_os = "linux")]
mod x11;
#[cfg(target_os = "linux")]
mod x11_layout;

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};

use egui::{Context, Event, Key, Modifiers, Popup, RawInput};
use nice_plug::editor::{self, VirtualKeyCode};
use nice_plug_egui::KeyCapture;
use nice_plug_egui::baseview::WindowContext;

#[cfg(windows)]
use self::windows::SystemKeyboard;
#[cfg(target_os = "linux")]
use self::x11::SystemKeyboard;
#[cfg(target_os = "linux")]
pub use self::x11::x11_window;
use crate::plugin::sync::lock;

/// The keys that work a control with the focus, with the window library's names for them.
const CONTROL_KEYS: [(Key, &str); 12] = [
    (Key::ArrowUp, "ArrowUp"),
    (Key::ArrowDown, "ArrowDown"),
    (Key::ArrowLeft, "ArrowLeft"),
    (Key::ArrowRight, "ArrowRight"),
    (Key::PageUp, "PageUp"),
    (Key::PageDown, "PageDown"),
    (Key::Home, "Home"),
    (Key::End, "End"),
    (Key::Tab, "Tab"),
    (Key::Enter, "Enter"),
    (Key::Escape, "Escape"),
    (Key::Delete, "Delete"),
];

/// What has the focus within the editor.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Focus {
    Nothing,
    /// A control, a menu or a dialog.
    Control,
    Text,
}

impl Focus {
    pub fn of(ctx: &Context) -> Self {
        let has_focus = ctx.memory(|it| it.focused().is_some() || it.top_modal_layer().is_some());
        match (ctx.text_edit_focused(), has_focus || Popup::is_any_open(ctx)) {
            (true, _) => Self::Text,
            (_, true) => Self::Control,
            _ => Self::Nothing,
        }
    }

    /// Whether the editor takes a key. `None` is one that egui has no name for.
    fn takes(self, key: Option<Key>, modifiers: Modifiers) -> bool {
        let is_undo = modifiers.command && matches!(key, Some(Key::Z | Key::Y));
        let works_control = CONTROL_KEYS.iter().any(|&(control, _)| Some(control) == key);
        is_undo || self == Self::Text || self == Self::Control && works_control
    }

    /// The same rule for the window library.
    pub fn capture(self, modifiers: Modifiers) -> KeyCapture {
        let undo = ["z", "Z", "y"].into_iter().filter(|_| modifiers.command);
        let names = CONTROL_KEYS.iter().map(|&(_, name)| name).chain(undo);
        match self {
            Self::Text => KeyCapture::CaptureAll,
            _ => KeyCapture::CaptureKeys(names.flat_map(str::parse).collect()),
        }
    }
}

/// A click into a text field may also activate the host's frame, which then takes the keyboard for itself.
/// This takes it back.
pub fn keep_focus(ctx: &Context, window: &WindowContext) {
    const CLICK_S: f32 = 1.0;
    let is_clicked = ctx.input(|input| {
        let pointer = &input.pointer;
        pointer.has_pointer() && (pointer.any_down() || pointer.time_since_last_click() < CLICK_S)
    });
    if is_clicked && Focus::of(ctx) == Focus::Text && !window.has_focus() {
        // If the system refuses, the next click tries again.
        let _ = window.focus();
    }
}

/// Keys that a VST3 host offers before it takes them itself, as REAPER does with the space bar.
#[derive(Default)]
pub struct OfferedKeys {
    is_typing: AtomicBool,
    events: Mutex<Vec<Event>>,
}

impl OfferedKeys {
    pub fn set_focus(&self, focus: Focus) {
        self.is_typing.store(focus == Focus::Text, Relaxed);
    }

    /// Returns whether a text field takes the key.
    pub fn offer(&self, code: VirtualKeyCode, pressed: bool, held: editor::Modifiers) -> bool {
        let key = match code {
            VirtualKeyCode::Return | VirtualKeyCode::NumpadEnter => Some(Key::Enter),
            VirtualKeyCode::Space => Some(Key::Space),
            VirtualKeyCode::Backspace => Some(Key::Backspace),
            _ => CONTROL_KEYS.iter().find(|(_, name)| *name == format!("{code:?}")).map(|it| it.0),
        };
        let Some(key) = key.filter(|_| self.is_typing.load(Relaxed)) else { return false };
        let command = held.contains(editor::Modifiers::COMMAND);
        let is_mac = cfg!(target_os = "macos");
        let modifiers = Modifiers {
            alt: held.contains(editor::Modifiers::ALT),
            shift: held.contains(editor::Modifiers::SHIFT),
            ctrl: command && !is_mac,
            mac_cmd: command && is_mac,
            command,
        };
        let mut events = lock(&self.events);
        events.push(key_event(key, pressed, modifiers));
        events.extend((pressed && key == Key::Space).then(|| Event::Text(" ".into())));
        true
    }
}

fn key_event(key: Key, pressed: bool, modifiers: Modifiers) -> Event {
    Event::Key { key, physical_key: None, pressed, repeat: false, modifiers }
}

/// Corrects the keys of each frame before egui sees them.
pub struct KeyFilter {
    offered: Arc<OfferedKeys>,
    #[cfg(any(windows, target_os = "linux"))]
    system: Option<SystemKeyboard>,
}

impl KeyFilter {
    #[cfg_attr(not(any(windows, target_os = "linux")), expect(unused_variables))]
    pub fn new(offered: Arc<OfferedKeys>, window: &WindowContext) -> Self {
        Self {
            offered,
            #[cfg(any(windows, target_os = "linux"))]
            system: SystemKeyboard::new(window),
        }
    }
}

impl egui::Plugin for KeyFilter {
    fn debug_name(&self) -> &'static str {
        "key filter"
    }

    fn input_hook(&mut self, ctx: &Context, input: &mut RawInput) {
        let focus = Focus::of(ctx);
        #[cfg(any(windows, target_os = "linux"))]
        if let Some(system) = &mut self.system {
            system.share(focus, &mut input.events);
        }
        input.events.append(&mut lock(&self.offered.events));
        // Otherwise the host's space bar would also press the button that has the focus.
        input.events.retain(|event| match *event {
            Event::Key { key, pressed: true, modifiers, .. } => focus.takes(Some(key), modifiers),
            _ => true,
        });
        for event in &mut input.events {
            if let Event::Text(pasted) = event {
                *pasted = pasted.replace("\r\n", "\n").replace('\r', "\n");
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_space_that_a_vst3_host_offers_is_taken_only_while_typing() {
        let keys = OfferedKeys::default();
        let offer = |code| keys.offer(code, true, editor::Modifiers::empty());
        keys.set_focus(Focus::Control);
        assert!(!offer(VirtualKeyCode::Space));
        keys.set_focus(Focus::Text);
        assert!(offer(VirtualKeyCode::Space) && offer(VirtualKeyCode::ArrowLeft));
        assert!(!offer(VirtualKeyCode::MediaPlay));
        let [space, left] =
            [Key::Space, Key::ArrowLeft].map(|key| key_event(key, true, Modifiers::NONE));
        assert_eq!(*lock(&keys.events), [space, Event::Text(" ".into()), left]);
    }
}
