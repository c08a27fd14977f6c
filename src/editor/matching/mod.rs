//! The button that matches a voice from a recording.

mod job;

use egui::{Rect, Response, Ui};

pub use self::job::Matcher;
use self::job::{Outcome, Status};
use super::controls::Controls;
use super::file_dialog::FileDialog;
use super::theme;
use super::widgets::{Button, notice};
use crate::files::audio;

pub const WIDTH: f32 = 112.0;
const NOTICE_WIDTH: f32 = 380.0;
const POLL_S: f32 = 0.05;

#[derive(Default)]
pub struct MatchButton {
    pub matcher: Matcher,
    dialog: FileDialog,
    /// How the last match went, until the user has seen it.
    notice: Option<Outcome>,
}

impl MatchButton {
    pub fn show(&mut self, ui: &Ui, rect: Rect, controls: &mut Controls) {
        if let Some(path) = self.dialog.show(ui.ctx()) {
            self.matcher.start(path);
        }
        match self.matcher.poll() {
            Status::Idle => {}
            Status::Working(share) => return self.show_progress(ui, rect, share),
            Status::Done(outcome) => {
                if let Ok(preset) = &*outcome {
                    controls.load_preset(&preset.value);
                }
                self.notice = Some(*outcome);
            }
        }
        let help = "Makes the sound from a recording of a few seconds of one voice singing.";
        let button = Button::new("Match a voice", help).text("Match a voice…").show(ui, rect);
        if button.clicked() {
            self.notice = None;
            self.dialog.open("Match a voice", audio::EXTENSIONS);
        }
        self.show_notice(&button);
    }

    fn show_progress(&self, ui: &Ui, rect: Rect, share: f32) {
        let text = format!("Matching {:.0}%", 100.0 * share);
        let button = Button::new("Cancel the match", "Stops, and leaves the sound as it is.");
        if button.text(&text).show(ui, rect).clicked() {
            self.matcher.cancel();
        }
        let bar = rect.with_min_y(rect.bottom() - 2.0).with_max_x(rect.lerp_inside([share, 0.0]).x);
        ui.painter().rect_filled(bar, 1.0, theme::OUTPUT);
        ui.ctx().request_repaint_after_secs(POLL_S);
    }

    fn show_notice(&mut self, button: &Response) {
        let Some(outcome) = &self.notice else { return };
        let is_closed = notice(button, NOTICE_WIDTH, |ui| {
            let errors = match outcome {
                Ok(preset) => {
                    ui.label(&preset.value.description);
                    &preset.warnings[..]
                }
                Err(error) => {
                    ui.label("The sound is as it was.");
                    std::slice::from_ref(error)
                }
            };
            for error in errors {
                ui.colored_label(theme::WARNING, error.to_string());
            }
        });
        if is_closed {
            self.notice = None;
        }
    }
}
