//! The keyboard along the bottom. It plays one key at a time, and lights all that sound.

use std::ops::RangeInclusive;
use std::sync::Arc;

use egui::{
    Align2, Color32, CornerRadius, Id, Key, Pos2, Rect, Response, Role, Sense, Ui, WidgetInfo,
    pos2, vec2,
};

use super::host::{Host, KeyPress};
use super::theme;
use super::widgets::{keep_arrow_keys, paint_focus};

pub const HEIGHT: f32 = 56.0;

/// C1 to C7.
const KEYS: RangeInclusive<u8> = 24..=96;
const WHITE_KEYS: f32 = 43.0;
/// Where each key of an octave is centred, in white keys.
const CENTRES: [f32; 12] = [0.5, 0.92, 1.5, 2.08, 2.5, 3.5, 3.9, 4.5, 5.0, 5.5, 6.1, 6.5];
const IVORY: Color32 = Color32::from_rgb(0xc9, 0xce, 0xd8);
const HELP: &str = "Click to sing: the nearer the front of a key, the harder. With the focus here, \
                    the arrow keys choose a key and Enter plays it.";

pub struct Keyboard {
    host: Arc<dyn Host>,
    held: Option<u8>,
    /// The key that Enter plays.
    chosen: u8,
}

impl Keyboard {
    pub fn new(host: Arc<dyn Host>) -> Self {
        Self { host, held: None, chosen: 60 }
    }

    pub fn show(&mut self, ui: &Ui, rect: Rect, is_sounding: impl Fn(u8) -> bool) {
        let response = ui.interact(rect, Id::unique("keyboard"), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, "Keyboard"));
        let press = pointed(rect, &response).or_else(|| self.typed(ui, &response));
        if self.held != press.map(|press| press.key) {
            self.held = press.map(|press| press.key);
            self.host.hold_key(press);
        }
        if self.held.is_some() && !response.is_pointer_button_down_on() {
            // After a click shorter than a frame, the next frame lets go.
            ui.ctx().request_repaint();
        }

        for key in back_to_front() {
            let is_lit = self.held == Some(key) || is_sounding(key);
            let (place, plain) =
                (place(rect, key), if is_black(key) { theme::INSET } else { IVORY });
            let corners = CornerRadius { nw: 0, ne: 0, sw: 3, se: 3 };
            let face = place.shrink2(vec2(0.5, 0.0));
            ui.painter().rect_filled(face, corners, if is_lit { theme::PITCH } else { plain });
            let foot = place.center_bottom() - vec2(0.0, 9.0);
            if response.has_focus() && key == self.chosen {
                ui.painter().circle_filled(foot, 4.0, theme::SOURCE);
            } else if key.is_multiple_of(12) {
                let name = format!("C{}", key / 12 - 1);
                ui.painter().text(foot, Align2::CENTER_CENTER, name, theme::small(), theme::RAISED);
            }
        }
        paint_focus(ui, &response);
        if self.held.is_none() {
            response.on_hover_text_at_pointer(HELP);
        }
    }

    fn typed(&mut self, ui: &Ui, response: &Response) -> Option<KeyPress> {
        if !response.has_focus() {
            return None;
        }
        keep_arrow_keys(ui, response);
        ui.input(|input| {
            let moves = [
                (Key::ArrowLeft, -1),
                (Key::ArrowRight, 1),
                (Key::ArrowDown, -12),
                (Key::ArrowUp, 12),
            ];
            for (_, step) in moves.into_iter().filter(|&(arrow, _)| input.key_pressed(arrow)) {
                self.chosen =
                    self.chosen.saturating_add_signed(step).clamp(*KEYS.start(), *KEYS.end());
            }
            let is_down = input.key_down(Key::Enter) || input.key_pressed(Key::Enter);
            is_down.then_some(KeyPress { key: self.chosen, velocity: 100 })
        })
    }
}

impl Drop for Keyboard {
    fn drop(&mut self) {
        self.host.hold_key(None);
    }
}

fn pointed(rect: Rect, response: &Response) -> Option<KeyPress> {
    let is_down = response.is_pointer_button_down_on() || response.clicked();
    let pointer: Pos2 = rect.clamp(response.interact_pointer_pos().filter(|_| is_down)?);
    let key = back_to_front().rfind(|&key| place(rect, key).contains(pointer))?;
    let depth = (pointer.y - rect.top()) / place(rect, key).height();
    Some(KeyPress { key, velocity: egui::lerp(50.0..=127.0, depth) as u8 })
}

fn back_to_front() -> impl DoubleEndedIterator<Item = u8> {
    KEYS.filter(|&key| !is_black(key)).chain(KEYS.filter(|&key| is_black(key)))
}

fn is_black(key: u8) -> bool {
    matches!(key % 12, 1 | 3 | 6 | 8 | 10)
}

fn place(rect: Rect, key: u8) -> Rect {
    let centre = f32::from((key - KEYS.start()) / 12 * 7) + CENTRES[usize::from(key % 12)];
    let (half_width, length) = if is_black(key) { (0.31, 0.6) } else { (0.5, 1.0) };
    let x = |keys: f32| (rect.left() + keys * rect.width() / WHITE_KEYS).round();
    let bottom = rect.top() + length * rect.height();
    Rect::from_min_max(
        pos2(x(centre - half_width), rect.top()),
        pos2(x(centre + half_width), bottom),
    )
}
