//! Typing a value.

use egui::{Align2, Id, Key, Margin, Rect, Response, TextEdit, Tooltip, Ui, UiBuilder};

use super::{Control, focus_all_text};
use crate::editor::controls::Controls;
use crate::editor::theme;

#[derive(Clone, Default)]
struct TextEntry {
    text: String,
    is_edited: bool,
    is_refused: bool,
    /// The pass in which it was last shown. A field whose page has been left is forgotten.
    pass: u64,
}

impl Control {
    /// Shows the field over `rect` while a value is being typed, and says whether it did. A click
    /// within `clickable`, a right-click or Enter opens it.
    pub(super) fn entry(
        self,
        ui: &mut Ui,
        (rect, clickable): (Rect, Rect),
        control: &Response,
        controls: &mut Controls,
    ) -> bool {
        let (spec, id) = (self.param.spec(), self.id().with("entry"));
        let is_enter = ui.input(|input| input.key_pressed(Key::Enter));
        let (open, pass) =
            (ui.data_mut(|data| data.remove_temp::<TextEntry>(id)), ui.ctx().cumulative_pass_nr());
        let Some(mut entry) = open.filter(|entry| entry.pass + 1 == pass) else {
            let is_on_text =
                control.interact_pointer_pos().is_some_and(|at| clickable.contains(at));
            let is_clicked = control.clicked() && is_on_text || control.secondary_clicked();
            if is_clicked || control.has_focus() && is_enter {
                let text = self.text(controls);
                keep_open(ui, id, TextEntry { text, pass, ..TextEntry::default() });
            }
            return false;
        };

        let field = TextEdit::singleline(&mut entry.text)
            .id(id)
            .font(theme::small())
            .text_color(if entry.is_refused { theme::WARNING } else { theme::TEXT })
            .align(Align2::CENTER_CENTER)
            .margin(Margin::symmetric(2, 1));
        let mut line = ui.new_child(UiBuilder::new().max_rect(rect));
        line.spacing_mut().interact_size.y = rect.height();
        let field = line.place(rect, field).accessible_name(format!("{} value", spec.name));
        entry.pass = pass;
        entry.is_edited |= field.changed();
        entry.is_refused &= !field.changed();
        if entry.is_refused {
            let message = format!("{} takes {}.", spec.name, self.allowed(controls));
            Tooltip::for_widget(&field).show(|ui| ui.colored_label(theme::WARNING, message));
        }
        if field.has_focus() {
            ui.data_mut(|data| data.insert_temp(id, entry));
            return true;
        }

        let is_escape = ui.input(|input| input.key_pressed(Key::Escape));
        match self.parse(&entry.text, controls) {
            Some(value) if entry.is_edited && !is_escape => controls.edit(&[(self.param, value)]),
            None if is_enter => {
                keep_open(ui, id, TextEntry { is_refused: true, ..entry });
                return true;
            }
            _ => {}
        }
        if is_enter || is_escape {
            control.request_focus();
        }
        ui.ctx().request_repaint();
        true
    }
}

/// The next frame shows the field, with the focus and with all its text selected.
fn keep_open(ui: &Ui, id: Id, entry: TextEntry) {
    focus_all_text(ui.ctx(), id, &entry.text);
    ui.data_mut(|data| data.insert_temp(id, entry));
    ui.ctx().request_repaint();
}
