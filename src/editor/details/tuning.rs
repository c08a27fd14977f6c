//! The reference pitch, and the Scala files.

use std::path::Path;

use egui::{Label, Rect, RichText, Ui, vec2};

use super::groups::{self, GROUP_GAP, heading};
use super::pages::Page;
use crate::editor::controls::Controls;
use crate::editor::file_dialog::FileDialog;
use crate::editor::layout::{cut_left, cut_right, cut_top, label};
use crate::editor::theme;
use crate::editor::widgets::Button;
use crate::engine::Param;
use crate::files::FileError;
use crate::files::scala::TuningSource;
use crate::files::text::NamedText;

const FILE_WIDTH: f32 = 280.0;

#[derive(Default)]
pub struct TuningPage {
    dialog: FileDialog,
    /// The file that the dialog is for.
    wanted: TuningFile,
    error: Option<FileError>,
}

#[derive(Default, Clone, Copy)]
enum TuningFile {
    #[default]
    Scale,
    Keymap,
}

impl TuningPage {
    pub fn show(&mut self, ui: &mut Ui, rect: Rect, page: &Page, controls: &mut Controls) {
        let reference = [("Reference", [(Param::ReferencePitch, "A4")].as_slice())];
        let mut rest = groups::show(ui, rect, &reference, page.accent, controls);
        for (part, name) in [(TuningFile::Scale, "Scale"), (TuningFile::Keymap, "Keyboard map")] {
            let room = heading(ui, cut_left(&mut rest, FILE_WIDTH, GROUP_GAP), name, page.accent);
            self.file(ui, room.shrink2(vec2(4.0, 8.0)), part, controls);
        }
        if let Some(path) = self.dialog.show(ui.ctx()) {
            self.error = self.wanted.set(Some(&path), controls).err();
        }
        match &self.error {
            Some(error) => {
                groups::note(
                    ui,
                    rest,
                    &format!("{error}. The tuning is unchanged."),
                    theme::WARNING,
                );
            }
            None => groups::note(ui, rest, page.help, theme::DIM),
        }
    }

    fn file(&mut self, ui: &mut Ui, mut rect: Rect, part: TuningFile, controls: &mut Controls) {
        let (load, clear, extensions, without): (_, _, &[_], _) = match part {
            TuningFile::Scale => {
                ("Load a scale", "Clear the scale", &["scl"], "Twelve equal steps")
            }
            TuningFile::Keymap => (
                "Load a keyboard map",
                "Clear the keyboard map",
                &["kbm"],
                "One key a step, from C4",
            ),
        };
        let name = part.of(&mut controls.tuning()).take().map(|file| file.name);
        let inset = cut_top(&mut rect, 30.0, 8.0);
        ui.painter().rect_filled(inset, theme::RADIUS, theme::INSET);
        let text = name.as_ref().map_or(RichText::new(without).weak(), RichText::new);
        label(ui, inset.shrink2(vec2(10.0, 0.0)), Label::new(text).truncate());

        let mut row = cut_top(&mut rect, 26.0, 0.0);
        let right = cut_right(&mut row, 80.0, 6.0);
        let help = format!("Tunes the keys from a Scala .{} file.", extensions[0]);
        if Button::new(load, &help).text("Load…").show(ui, row).clicked() {
            self.wanted = part;
            self.dialog.open(load, extensions);
        }
        let button = Button::new(clear, "Goes back to the standard.").text("Clear");
        if button.enabled(name.is_some()).show(ui, right).clicked() {
            self.error = part.set(None, controls).err();
        }
    }
}

impl TuningFile {
    fn of(self, source: &mut TuningSource) -> &mut Option<NamedText> {
        match self {
            Self::Scale => &mut source.scale,
            Self::Keymap => &mut source.keymap,
        }
    }

    fn set(self, path: Option<&Path>, controls: &mut Controls) -> Result<(), FileError> {
        let mut read = match self {
            Self::Scale => TuningSource::read(path, None)?,
            Self::Keymap => TuningSource::read(None, path)?,
        };
        // Only the file's name is stored, so that a shared project does not reveal the user's
        // folders.
        let name =
            path.and_then(Path::file_name).unwrap_or_default().to_string_lossy().into_owned();
        let mut source = controls.tuning();
        *self.of(&mut source) = self.of(&mut read).take().map(|file| NamedText { name, ..file });
        controls.set_tuning(source)
    }
}
