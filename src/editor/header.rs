//! The top row: the name, zoom, voice matching, presets, undo and panic.

use egui::{Align2, Key, Modifiers, Rect, Ui, vec2};

use super::controls::Controls;
use super::layout::{GAP, PADDING, cut_left, cut_right, inside, middle};
use super::matching::{self, MatchButton};
use super::presets::PresetBar;
use super::widgets::Button;
use super::{lyrics, theme, view};

pub const HEIGHT: f32 = 30.0;
const PRESETS_WIDTH: f32 = 420.0;
const BUTTON_WIDTH: f32 = 68.0;

pub fn show(
    ui: &mut Ui,
    rect: Rect,
    controls: &mut Controls,
    presets: &mut PresetBar,
    matching: &mut MatchButton,
) {
    let mut rest = middle(rect, 26.0);
    let name = cut_left(&mut rest, 112.0, GAP).left_center() + vec2(PADDING, 0.0);
    ui.painter().text(name, Align2::LEFT_CENTER, "Glottis", theme::bold(21.0), theme::TEXT);
    // On the left, where it stays on the screen if the window outgrows it.
    view::zoom_menu(ui, cut_left(&mut rest, BUTTON_WIDTH, GAP));
    matching.show(ui, cut_left(&mut rest, matching::WIDTH, GAP), controls);

    let bar = Rect::from_center_size(rect.center(), vec2(PRESETS_WIDTH, HEIGHT));
    presets.ui(&mut inside(ui, bar, "presets"), controls);

    let [panic, redo, undo] =
        [3.0 * GAP, 4.0, 0.0].map(|gap| cut_right(&mut rest, BUTTON_WIDTH, gap));
    // A shortcut also matches with Shift added, so the longer one is asked for first.
    let redo_key = shortcut(ui, Modifiers::SHIFT, Key::Z) || shortcut(ui, Modifiers::NONE, Key::Y);
    let undo_key = shortcut(ui, Modifiers::NONE, Key::Z);

    let button = Button::new("Undo", "Takes back the last change (Ctrl+Z or Cmd+Z).");
    if button.enabled(controls.can_undo()).show(ui, undo).clicked() || undo_key {
        controls.undo();
    }
    let button = Button::new("Redo", "Makes the change again (Ctrl+Shift+Z or Cmd+Shift+Z).");
    if button.enabled(controls.can_redo()).show(ui, redo).clicked() || redo_key {
        controls.redo();
    }
    let button = Button::new("Panic", "Ends all notes, lifts the pedals and stops the drone.");
    if button.text_colour(theme::WARNING).show(ui, panic).clicked() {
        controls.panic();
    }
}

/// A text field has its own undo, except that of the lyrics.
fn shortcut(ui: &Ui, also: Modifiers, key: Key) -> bool {
    (!ui.ctx().text_edit_focused() || lyrics::is_being_typed(ui.ctx()))
        && ui.input_mut(|input| input.consume_key(Modifiers::COMMAND | also, key))
}
