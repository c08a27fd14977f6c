//! Choosing a file, inside the window. A system dialog would hold up the host, and on Linux would
//! need a desktop service.

use std::path::{Path, PathBuf};
use std::{fs, io};

use egui::{Button, Context, Frame, Id, Key, Modal, RichText, ScrollArea, TextEdit, Ui};

use super::theme;
use crate::files::has_extension;

const WIDTH: f32 = 560.0;
const LIST_HEIGHT: f32 = 320.0;
const ROW_HEIGHT: f32 = 24.0;

/// It opens in the folder where it was last left.
#[derive(Default)]
pub struct FileDialog {
    is_open: bool,
    title: &'static str,
    extensions: &'static [&'static str],
    folder: PathBuf,
    /// The text of the path field.
    typed: String,
    entries: Vec<ListedFile>,
    error: Option<String>,
}

/// Sorts with folders first, and then by name.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct ListedFile {
    is_file: bool,
    sort_name: String,
    name: String,
    path: PathBuf,
}

impl FileDialog {
    /// Lists the files with these extensions, in any letter case. Any other can be typed.
    pub fn open(&mut self, title: &'static str, extensions: &'static [&'static str]) {
        (self.is_open, self.title, self.extensions) = (true, title, extensions);
        self.enter(if self.folder.is_dir() { self.folder.clone() } else { home() });
    }

    /// The file, in the frame in which it is chosen.
    pub fn show(&mut self, ctx: &Context) -> Option<PathBuf> {
        if !self.is_open {
            return None;
        }
        let modal = Modal::new(Id::unique("file dialog")).show(ctx, |ui| self.ui(ui));
        self.is_open &= !modal.should_close();
        let path = modal.inner?;
        if path.is_dir() {
            self.enter(path);
        } else if path.exists() {
            self.is_open = false;
            return Some(path);
        } else {
            self.error = Some(format!("{}: there is no such file or folder", path.display()));
        }
        None
    }

    /// The file or folder that was asked for.
    fn ui(&mut self, ui: &mut Ui) -> Option<PathBuf> {
        let mut wanted = None;
        ui.set_width(WIDTH);
        ui.spacing_mut().item_spacing.y = 8.0;
        ui.heading(self.title);
        ui.horizontal(|ui| {
            let parent = self.folder.parent();
            let up = ui.add_enabled(parent.is_some(), Button::new("Up"));
            if up.on_hover_text("Goes to the folder that holds this one.").clicked() {
                wanted = parent.map(Path::to_owned);
            }
            if ui.button("Home").on_hover_text("Goes to your home folder.").clicked() {
                wanted = Some(home());
            }
            let field =
                TextEdit::singleline(&mut self.typed).desired_width(f32::INFINITY).margin(4);
            let field = ui.add(field).accessible_name("Path");
            if field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
                wanted = Some(self.typed_path());
            }
            field.on_hover_text("Type or paste the path of a file or folder, and press Enter.");
        });
        let inset = Frame::new().fill(theme::INSET).corner_radius(theme::RADIUS).inner_margin(4);
        wanted = inset.show(ui, |ui| self.list(ui)).inner.or(wanted);
        ui.horizontal(|ui| {
            self.is_open &= !ui.button("Cancel").on_hover_text("Loads nothing.").clicked();
            let note = match &self.error {
                Some(error) => RichText::new(error).color(theme::WARNING),
                None => {
                    RichText::new(format!("Folders and .{} files", self.extensions.join(", .")))
                        .weak()
                }
            };
            ui.add(egui::Label::new(note).wrap());
        });
        wanted
    }

    fn list(&self, ui: &mut Ui) -> Option<PathBuf> {
        let mut wanted = None;
        ui.set_height(LIST_HEIGHT);
        ui.spacing_mut().item_spacing.y = 0.0;
        let area = ScrollArea::vertical().id_salt(&self.folder).auto_shrink(false);
        area.show_rows(ui, ROW_HEIGHT, self.entries.len(), |ui, rows| {
            ui.with_layout(egui::Layout::top_down_justified(egui::Align::Min), |ui| {
                for entry in &self.entries[rows] {
                    let text = match entry.is_file {
                        true => RichText::new(&entry.name),
                        false => RichText::new(format!("{}/", entry.name)).color(theme::OUTPUT),
                    };
                    if ui.add(Button::selectable(false, text).truncate()).clicked() {
                        wanted = Some(entry.path.clone());
                    }
                }
            });
        });
        wanted
    }

    /// File managers put quotes around a path that they copy.
    fn typed_path(&self) -> PathBuf {
        let path = Path::new(self.typed.trim().trim_matches('"'));
        path.strip_prefix("~").map_or_else(|_| self.folder.join(path), |rest| home().join(rest))
    }

    fn enter(&mut self, folder: PathBuf) {
        match self.read(&folder) {
            Ok(entries) => {
                self.typed = folder.display().to_string();
                (self.folder, self.entries, self.error) = (folder, entries, None);
            }
            Err(error) => self.error = Some(format!("{}: {error}", folder.display())),
        }
    }

    fn read(&self, folder: &Path) -> io::Result<Vec<ListedFile>> {
        let entry = |found: fs::DirEntry| {
            let (path, name) = (found.path(), found.file_name().to_string_lossy().into_owned());
            let is_file = !path.is_dir();
            let fits = has_extension(&path, self.extensions);
            let is_listed = !name.starts_with('.') && (fits || !is_file);
            is_listed.then(|| ListedFile { is_file, sort_name: name.to_lowercase(), name, path })
        };
        let mut entries: Vec<_> = fs::read_dir(folder)?.flatten().filter_map(entry).collect();
        entries.sort();
        Ok(entries)
    }
}

fn home() -> PathBuf {
    dirs::home_dir().filter(|home| home.is_dir()).unwrap_or_else(|| "/".into())
}
