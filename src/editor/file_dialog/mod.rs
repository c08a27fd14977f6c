//! Choosing a file, inside the window. A system dialog would hold up the host, and on Linux would
//! need a desktop service.

mod lookup;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

use egui::{Button, Context, Frame, Id, Key, Modal, RichText, ScrollArea, TextEdit, Ui};

use self::lookup::{Entry, Found, Lookup, Place};
use super::theme;

const WIDTH: f32 = 560.0;
const LIST_HEIGHT: f32 = 320.0;
const ROW_HEIGHT: f32 = 24.0;
const POLL_S: f32 = 0.02;

/// It opens in the folder where it was last left.
pub struct FileDialog {
    is_open: bool,
    title: &'static str,
    extensions: &'static [&'static str],
    place: Place,
    /// The text of the path field.
    typed: String,
    entries: Vec<Entry>,
    error: Option<String>,
    request: Option<Request>,
    look: fn(Place, &[&str]) -> Found,
}

/// A place that is being read. Until it answers, the last one stays on show and can be used.
struct Request {
    place: Place,
    /// The text of the path field at the time. Anything that is typed meanwhile is kept.
    typed: String,
    lookup: Lookup,
}

impl Default for FileDialog {
    fn default() -> Self {
        Self {
            is_open: false,
            title: "",
            extensions: &[],
            place: Place::Home,
            typed: String::new(),
            entries: Vec::new(),
            error: None,
            request: None,
            look: lookup::look,
        }
    }
}

impl FileDialog {
    /// Lists the files with these extensions, in any letter case. Any other can be typed.
    pub fn open(&mut self, title: &'static str, extensions: &'static [&'static str]) {
        (self.is_open, self.title, self.extensions) = (true, title, extensions);
        self.entries.clear();
        self.typed = self.place.path().display().to_string();
        let (look, place) = (self.look, self.place.clone());
        self.ask(place.clone(), move || match look(place, extensions) {
            listing @ Found::Listing(..) => listing,
            _ => look(Place::Home, extensions),
        });
    }

    /// The file, in the frame in which it is chosen.
    pub fn show(&mut self, ctx: &Context) -> Option<PathBuf> {
        if !self.is_open {
            self.request = None;
            return None;
        }
        let chosen = self.take_answer();
        let modal = Modal::new(Id::unique("file dialog")).show(ctx, |ui| self.ui(ui));
        self.is_open &= chosen.is_none() && !modal.should_close();
        if let Some(place) = modal.inner {
            let (look, extensions) = (self.look, self.extensions);
            self.ask(place.clone(), move || look(place, extensions));
        }
        if self.request.is_some() || chosen.is_some() {
            ctx.request_repaint_after_secs(POLL_S);
        }
        chosen
    }

    fn ask(&mut self, place: Place, question: impl FnOnce() -> Found + Send + 'static) {
        let (typed, lookup) = (self.typed.clone(), Lookup::start(question));
        (self.request, self.error) = (Some(Request { place, typed, lookup }), None);
    }

    /// Shows what has been read. If that was a file, it is the one chosen.
    fn take_answer(&mut self) -> Option<PathBuf> {
        let found = self.request.as_ref()?.lookup.poll()?;
        let request = self.request.take()?;
        match found {
            Found::File(path) => return Some(path),
            Found::Nothing(error) => self.error = Some(error),
            Found::Listing(place, entries) => {
                if self.typed == request.typed {
                    self.typed = place.path().display().to_string();
                }
                (self.place, self.entries) = (place, entries);
            }
        }
        None
    }

    /// The place that was asked for.
    fn ui(&mut self, ui: &mut Ui) -> Option<Place> {
        let mut wanted = None;
        ui.set_width(WIDTH);
        ui.spacing_mut().item_spacing.y = 8.0;
        ui.heading(self.title);
        ui.horizontal(|ui| {
            let parent = self.place.above();
            let up = ui.add_enabled(parent.is_some(), Button::new("Up"));
            if up.on_hover_text("Goes to the folder that holds this one.").clicked() {
                wanted = parent;
            }
            if ui.button("Home").on_hover_text("Goes to your home folder.").clicked() {
                wanted = Some(Place::Home);
            }
            if cfg!(windows) && ui.button("Drives").on_hover_text("Lists the drives.").clicked() {
                wanted = Some(Place::Drives);
            }
            let field =
                TextEdit::singleline(&mut self.typed).desired_width(f32::INFINITY).margin(4);
            let field = ui.add(field).accessible_name("Path");
            if field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
                wanted = Some(Place::Path(self.typed_path()));
            }
            field.on_hover_text("Type or paste the path of a file or folder, and press Enter.");
        });
        let inset = Frame::new().fill(theme::INSET).corner_radius(theme::RADIUS).inner_margin(4);
        wanted = inset.show(ui, |ui| self.list(ui)).inner.or(wanted);
        ui.horizontal(|ui| {
            self.is_open &= !ui.button("Cancel").on_hover_text("Loads nothing.").clicked();
            let note = match (&self.error, &self.request) {
                (Some(error), _) => RichText::new(error).color(theme::WARNING),
                (_, Some(request)) => {
                    RichText::new(format!("Reading {}…", request.place.path().display())).weak()
                }
                _ => RichText::new(format!("Folders and .{} files", self.extensions.join(", .")))
                    .weak(),
            };
            ui.add(egui::Label::new(note).wrap());
        });
        wanted
    }

    fn list(&self, ui: &mut Ui) -> Option<Place> {
        let mut wanted = None;
        ui.set_height(LIST_HEIGHT);
        ui.spacing_mut().item_spacing.y = 0.0;
        let area = ScrollArea::vertical().id_salt(&self.place).auto_shrink(false);
        area.show_rows(ui, ROW_HEIGHT, self.entries.len(), |ui, rows| {
            ui.with_layout(egui::Layout::top_down_justified(egui::Align::Min), |ui| {
                for entry in &self.entries[rows] {
                    let text = match entry.is_file {
                        true => RichText::new(&entry.name),
                        false => RichText::new(format!("{}/", entry.name)).color(theme::OUTPUT),
                    };
                    if ui.add(Button::selectable(false, text).truncate()).clicked() {
                        wanted = Some(Place::Path(entry.path.clone()));
                    }
                }
            });
        });
        wanted
    }

    /// File managers put quotes around a path that they copy.
    fn typed_path(&self) -> PathBuf {
        let path = Path::new(self.typed.trim().trim_matches('"'));
        match path.strip_prefix("~") {
            Ok(rest) => Place::Home.path().join(rest),
            Err(_) => self.place.path().join(path),
        }
    }
}
