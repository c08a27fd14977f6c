//! The row that browses, steps through, saves, renames and deletes presets.

mod browser;
mod dialog;
mod list;
#[cfg(test)]
mod tests;

use egui::{
    Align, Atom, Button, Layout, Popup, PopupCloseBehavior, Response, RichText, Role, Ui, Vec2,
    WidgetInfo, vec2,
};

use super::controls::Controls;
use super::{theme, widgets};
use crate::files::preset::Library;
use dialog::Dialog;
use list::{PresetItem, PresetList};

/// The row takes less width where it must.
const SIZE: Vec2 = vec2(420.0, 30.0);
const BUTTON_HEIGHT: f32 = 26.0;

pub struct PresetBar {
    list: PresetList,
    dialog: Option<Dialog>,
    /// What was wrong with the preset that was last chosen.
    notice: Option<Notice>,
}

struct Notice {
    headline: String,
    details: Vec<String>,
}

impl Default for PresetBar {
    fn default() -> Self {
        Self::new(Library::default())
    }
}

impl PresetBar {
    pub fn new(library: Library) -> Self {
        Self { list: PresetList::new(library), dialog: None, notice: None }
    }

    pub fn ui(&mut self, ui: &mut Ui, controls: &mut Controls) {
        let size = vec2(SIZE.x.min(ui.available_width()), SIZE.y);
        let row = ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_size(size);
            self.row(ui, controls, size.x);
        });
        self.show_notice(&row.response);
        if let Some(dialog) = self.dialog.take() {
            self.notice = None;
            self.dialog = dialog.show(ui.ctx(), self.list.library(), controls);
            if self.dialog.is_none() {
                self.list.refresh();
            }
        }
    }

    fn row(&mut self, ui: &mut Ui, controls: &mut Controls, width: f32) {
        const GAP: f32 = 3.0;
        const ARROW: f32 = 24.0;
        const WORDS: [f32; 3] = [40.0, 58.0, 50.0];
        ui.spacing_mut().item_spacing.x = GAP;
        ui.spacing_mut().button_padding.x = 4.0;
        let word = |text: &str| RichText::new(text).font(theme::small());
        let name = current_name(controls);

        if button(ui, word("◀"), ARROW, "Previous preset", "Go to the previous preset.") {
            self.step(controls, -1);
        }
        let rest = 2.0 * ARROW + WORDS.iter().sum::<f32>() + 5.0 * GAP;
        self.name_button(ui, controls, (width - rest).max(ARROW));
        if button(ui, word("▶"), ARROW, "Next preset", "Go to the next preset.") {
            self.step(controls, 1);
        }

        let help = "Keep this sound as a preset of your own.";
        if button(ui, word("Save"), WORDS[0], "Save preset", help) {
            self.dialog = Some(Dialog::save(&name, self.list.get(&name)));
        }
        let own = self.list.get(&name).and_then(PresetItem::entry);
        ui.add_enabled_ui(own.is_some(), |ui| {
            let help = "Give one of your own presets another name.";
            if button(ui, word("Rename"), WORDS[1], "Rename preset", help) {
                self.dialog = own.map(Dialog::rename);
            }
            let help = "Delete one of your own presets. You are asked first.";
            if button(ui, word("Delete"), WORDS[2], "Delete preset", help) {
                self.dialog = own.map(Dialog::delete);
            }
        });
    }

    /// The current name, which opens the browser.
    fn name_button(&mut self, ui: &mut Ui, controls: &mut Controls, width: f32) {
        let name = current_name(controls);
        let preset = self.list.get(&name).and_then(PresetItem::preset);
        let is_changed = preset.is_none_or(|preset| !controls.matches(&preset.patch));
        let (mark, state) = if is_changed { ("•", " (changed)") } else { ("", "") };

        let title = RichText::new(one_line(&name)).font(theme::bold(12.5));
        let mark = RichText::new(mark).color(theme::SOURCE);
        let arrow = RichText::new("▾").color(theme::DIM);
        let face = Button::new((Atom::grow(), title, mark, Atom::grow(), arrow));
        let response = ui.add_sized([width, BUTTON_HEIGHT], face.truncate().fill(theme::INSET));
        let label = format!("Preset: {name}{state}");
        response.widget_info(|| WidgetInfo::labeled(Role::ComboBox, true, &label));
        let about = preset.map_or("", |preset| &preset.description);
        let help = format!("{name}{state}\n{about}\nClick to browse the presets.");
        let response = response.on_hover_text(help.replace("\n\n", "\n"));
        if response.clicked() {
            self.list.refresh();
            self.notice = None;
        }

        let popup = Popup::from_toggle_button_response(&response).gap(4.0);
        let popup = popup.close_behavior(PopupCloseBehavior::CloseOnClickOutside);
        if let Some(shown) = popup.show(|ui| browser::show(ui, &self.list, &name))
            && let Some(item) = shown.inner
        {
            self.notice = load(item, controls);
            if self.notice.is_some() {
                Popup::close_id(ui.ctx(), Popup::default_response_id(&response));
            }
        }
    }

    fn step(&mut self, controls: &mut Controls, by: isize) {
        self.list.refresh();
        if let Some(item) = self.list.neighbour(&current_name(controls), by) {
            self.notice = load(item, controls);
        }
    }

    fn show_notice(&mut self, row: &Response) {
        const MAX_SHOWN: usize = 5;
        let Some(notice) = &self.notice else { return };
        let is_closed = widgets::notice(row, SIZE.x, |ui| {
            ui.colored_label(theme::WARNING, &notice.headline);
            for detail in notice.details.iter().take(MAX_SHOWN) {
                ui.label(detail);
            }
            if notice.details.len() > MAX_SHOWN {
                ui.label(format!("And {} more.", notice.details.len() - MAX_SHOWN));
            }
        });
        if is_closed {
            self.notice = None;
        }
    }
}

/// Loads a preset, and tells what was wrong with it. A broken one changes nothing.
fn load(item: &PresetItem, controls: &mut Controls) -> Option<Notice> {
    let name = one_line(item.name());
    match item.read() {
        Ok(read) => {
            controls.load_preset(&read.value);
            (!read.warnings.is_empty()).then(|| Notice {
                headline: format!("“{name}” is loaded, but not every line of it was used."),
                details: read.warnings.iter().map(ToString::to_string).collect(),
            })
        }
        Err(error) => Some(Notice {
            headline: format!("“{name}” cannot be loaded. The sound is as it was."),
            details: vec![error.to_string()],
        }),
    }
}

/// A new instance has no name yet, and the default sound.
fn current_name(controls: &Controls) -> String {
    Some(controls.preset_name()).filter(|name| !name.is_empty()).unwrap_or_else(|| "Default".into())
}

fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// Whether the button was clicked.
fn button(ui: &mut Ui, face: RichText, width: f32, name: &str, help: &str) -> bool {
    let response = ui.add_sized([width, BUTTON_HEIGHT], Button::new(face).truncate());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, response.enabled(), name));
    response.on_hover_text(help).on_disabled_hover_text(help).clicked()
}
