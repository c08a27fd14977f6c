//! The dialogs that save, rename and delete a preset.

use egui::{Align, Context, Id, Key, Layout, Modal, Response, RichText, TextEdit, Ui};

use super::list::{PresetItem, USER_CATEGORY};
use super::one_line;
use crate::editor::controls::Controls;
use crate::editor::theme;
use crate::editor::widgets::focus_all_text;
use crate::engine::{Param, Patch};
use crate::files::preset::{Library, Preset, SaveError, UserPreset};

const WIDTH: f32 = 340.0;

pub struct Dialog {
    operation: Operation,
    /// The text that is being typed. Its patch is not used.
    draft: Preset,
    /// Why the last attempt failed.
    error: Option<SaveError>,
    /// Whether the preset is to bring the present lyrics.
    with_lyrics: bool,
    is_new: bool,
}

enum Operation {
    Save,
    Rename(UserPreset),
    Delete(UserPreset),
}

impl Dialog {
    /// Offers the name of one's own preset again, and a new name for any other.
    pub fn save(name: &str, source: Option<&PresetItem>) -> Self {
        let own = source.filter(|item| item.entry().is_some()).and_then(PresetItem::preset);
        let fresh = || Preset { category: USER_CATEGORY.into(), ..Preset::default() };
        let name = if Preset::named(name).is_some() { format!("My {name}") } else { name.into() };
        Self::new(Operation::Save, Preset { name, ..own.cloned().unwrap_or_else(fresh) })
    }

    pub fn rename(entry: &UserPreset) -> Self {
        Self::new(
            Operation::Rename(entry.clone()),
            Preset { name: entry.name.clone(), ..Preset::default() },
        )
    }

    pub fn delete(entry: &UserPreset) -> Self {
        Self::new(Operation::Delete(entry.clone()), Preset::default())
    }

    fn new(operation: Operation, draft: Preset) -> Self {
        let with_lyrics = draft.lyrics.is_some();
        Self { operation, draft, error: None, with_lyrics, is_new: true }
    }

    /// Returns itself for as long as it stays open.
    pub fn show(
        mut self,
        ctx: &Context,
        library: &Library,
        controls: &mut Controls,
    ) -> Option<Self> {
        let modal = Modal::new(Id::unique("preset dialog")).show(ctx, |ui| {
            ui.set_width(WIDTH);
            ui.spacing_mut().item_spacing.y = 6.0;
            let is_entered = self.form(ui, !controls.lyrics().lyrics.is_empty());
            // Overwriting takes the button, so that a second Enter cannot do it by accident.
            let is_entered = is_entered && self.taken().is_none();
            self.buttons(ui) || is_entered
        });
        if modal.inner {
            self.error = Some(self.execute(library, controls).err()?);
            ctx.request_repaint();
        }
        (!modal.should_close()).then_some(self)
    }

    /// Whether Enter was pressed in a field.
    fn form(&mut self, ui: &mut Ui, has_lyrics: bool) -> bool {
        let mut fields = Vec::new();
        match &self.operation {
            Operation::Save => {
                ui.heading("Save a preset");
                fields.push(field(ui, "Name", &mut self.draft.name));
                fields.push(field(ui, "Category", &mut self.draft.category));
                fields.push(field(ui, "Description", &mut self.draft.description));
                if has_lyrics {
                    ui.checkbox(&mut self.with_lyrics, "With the lyrics")
                        .on_hover_text("Loading the preset then replaces the text.");
                }
            }
            Operation::Rename(_) => {
                ui.heading("Rename the preset");
                fields.push(field(ui, "Name", &mut self.draft.name));
            }
            Operation::Delete(entry) => {
                ui.heading(format!("Delete “{}”?", one_line(&entry.name)));
                ui.label("Its file is removed for good. The sound stays until you change it.");
            }
        }
        if let Some(name) = fields.first() {
            if name.changed() {
                self.error = None;
            }
            if !ui.is_sizing_pass() && std::mem::take(&mut self.is_new) {
                focus_all_text(ui.ctx(), name.id, &self.draft.name);
            }
        }
        if let Some(error) = &self.error {
            ui.colored_label(theme::WARNING, error.to_string());
        }
        fields.iter().any(Response::lost_focus) && ui.input(|input| input.key_pressed(Key::Enter))
    }

    /// Whether the user said to go ahead.
    fn buttons(&self, ui: &mut Ui) -> bool {
        let (action, help) = match self.operation {
            Operation::Save if self.taken().is_some() => {
                ("Replace", "Overwrite the preset of this name.")
            }
            Operation::Save => ("Save", "Write the preset to your folder."),
            Operation::Rename(_) => ("Rename", "Give the preset this name."),
            Operation::Delete(_) => ("Delete", "Remove the preset's file."),
        };
        ui.add_space(4.0);
        let size = egui::vec2(WIDTH, ui.spacing().interact_size.y);
        let row = ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), |ui| {
            let go = ui.button(RichText::new(action).font(theme::bold(12.5))).on_hover_text(help);
            if ui.button("Cancel").on_hover_text("Leave everything as it is.").clicked() {
                ui.close();
            }
            go.clicked()
        });
        row.inner
    }

    /// The existing preset of the same name, once the user has been warned of it.
    fn taken(&self) -> Option<&UserPreset> {
        match &self.error {
            Some(SaveError::Taken(entry)) => Some(entry),
            _ => None,
        }
    }

    fn execute(&self, library: &Library, controls: &mut Controls) -> Result<(), SaveError> {
        let name = &self.draft.name;
        match &self.operation {
            Operation::Save => {
                let patch = Patch::from_fn(|param| shortest_decimal(param, controls.value(param)));
                let typed = controls.lyrics();
                let lyrics =
                    (self.with_lyrics && !typed.lyrics.is_empty()).then(|| typed.text.clone());
                let mut preset = Preset { patch, lyrics, ..self.draft.clone() };
                // The drone is only for editing a sound. In a preset it would sound through every
                // song rendered.
                preset.patch.set(Param::Drone, 0.0);
                // These belong to a song.
                for param in [Param::Line, Param::LineRest, Param::Lookahead, Param::Seed] {
                    preset.patch.set(param, 0.0);
                }
                match self.taken() {
                    Some(entry) => entry.replace(&preset)?,
                    None => library.save(&preset)?,
                }
            }
            Operation::Rename(entry) => library.rename(entry, name)?,
            Operation::Delete(entry) => return Ok(entry.delete()?),
        }
        controls.set_preset_name(name);
        Ok(())
    }
}

/// The shortest decimal within rounding of `value`. Hosts keep a value as a share of its range, and
/// give 60 back as 59.999992. A file should say 60.
fn shortest_decimal(param: Param, value: f32) -> f32 {
    let range = param.spec().range;
    let is_same = |short: &f32| (short - value).abs() <= 5e-7 * (range.max() - range.min());
    let mut rounded = (0..6).filter_map(|decimals| format!("{value:.decimals$}").parse().ok());
    rounded.find(is_same).unwrap_or(value)
}

fn field(ui: &mut Ui, label: &str, text: &mut String) -> Response {
    let label = ui.label(RichText::new(label).font(theme::small()).color(theme::DIM));
    let edit = TextEdit::singleline(text).desired_width(f32::INFINITY).margin(5.0);
    ui.add(edit).labelled_by(label.id)
}
