//! The lyrics panel: buttons, the text as it is typed, its syllables, and the host's notes that sing them.

mod examples;
mod field;
mod lane;
mod phones;
mod rows;
mod syllables;

use std::path::Path;
use std::sync::Arc;

use egui::{Align2, Label, Popup, Rect, Response, RichText, Ui, vec2};

pub use self::field::is_being_typed;
use self::lane::Lane;
use self::phones::PhonesDialog;
use self::syllables::{Click, SyllableView};
use super::controls::Controls;
use super::file_dialog::FileDialog;
use super::host::{Host, TypedLyrics};
use super::layout::{GAP, PADDING, columns, cut_bottom, cut_left, cut_right, cut_top, label};
use super::widgets::{Button, notice};
use super::{View, theme};
use crate::engine::TextPlace;
use crate::files;

const BUTTONS_WIDTH: f32 = 300.0;
const BUTTON_HEIGHT: f32 = 24.0;
const MIN_HEIGHT: f32 = 88.0;
const NOTICE_WIDTH: f32 = 420.0;
const MAX_LISTED_WARNINGS: usize = 8;

/// The panel takes a share of the room that a taller window adds.
pub fn height(window_height: f32) -> f32 {
    (MIN_HEIGHT + 0.55 * (window_height - View::MIN_SIZE.y)).clamp(MIN_HEIGHT, 400.0).round()
}

pub struct LyricsPanel {
    /// Whether it fills the window.
    pub is_expanded: bool,
    host: Arc<dyn Host>,
    syllables: SyllableView,
    lane: Lane,
    file_dialog: FileDialog,
    phones: Option<PhonesDialog>,
    /// What was wrong with the file that was last loaded.
    notice: Option<String>,
}

impl LyricsPanel {
    pub fn new(host: Arc<dyn Host>) -> Self {
        let (syllables, lane, file_dialog) = Default::default();
        Self { is_expanded: false, host, syllables, lane, file_dialog, phones: None, notice: None }
    }

    pub fn show(&mut self, ui: &mut Ui, rect: Rect, controls: &mut Controls) {
        ui.painter().rect_filled(rect, theme::PANEL_RADIUS, theme::PANEL);
        let mut rest = rect.shrink2(vec2(PADDING, GAP));
        if rect.height() >= MIN_HEIGHT + GAP + lane::MIN_HEIGHT {
            let height = (0.45 * rest.height()).max(lane::MIN_HEIGHT).round();
            let mut notes = cut_bottom(&mut rest, height, GAP);
            let side = cut_left(&mut notes, BUTTONS_WIDTH, PADDING);
            self.lane.show(ui, [side, notes], &*self.host, controls);
        }
        let mut side = cut_left(&mut rest, BUTTONS_WIDTH, PADDING);
        let [text, syllables] = columns(rest, [0.4, 0.6], GAP);

        let mut title = cut_top(&mut side, BUTTON_HEIGHT, 4.0);
        let button = Button::new(
            "Expand lyrics",
            "Lets the lyrics and their notes fill the window, or gives it back.",
        );
        let face = if self.is_expanded { "Shrink" } else { "Expand" };
        if button.text(face).show(ui, cut_right(&mut title, 74.0, 4.0)).clicked() {
            self.is_expanded ^= true;
            ui.ctx().request_repaint();
        }
        self.place_buttons(ui, &mut title);
        let start = title.left_center() + vec2(4.0, 0.0);
        ui.painter().text(start, Align2::LEFT_CENTER, "LYRICS", theme::bold(12.5), theme::WORDS);
        self.text_buttons(ui, cut_top(&mut side, BUTTON_HEIGHT, 4.0), controls);
        field::show(ui, text, controls);

        let typed = controls.lyrics();
        status(ui, cut_top(&mut side, 16.0, 0.0).shrink2(vec2(4.0, 0.0)), &typed);
        match self.syllables.show(ui, syllables, &typed, self.place()) {
            Some(Click::GoTo(index)) => self.go_to(ui, index),
            Some(Click::Correct(index)) => self.phones = PhonesDialog::new(&typed, index),
            None => {}
        }
        self.phones = self.phones.take().and_then(|dialog| dialog.show(ui.ctx(), controls));
    }

    /// The place within the present text, which the audio thread may not have yet.
    fn place(&self) -> TextPlace {
        let (place, length) = (self.host.text_place(), self.host.lyrics().lyrics.len());
        let sounding = place.sounding.filter(|&index| index < length);
        TextPlace { sounding, next: place.next.checked_rem(length).unwrap_or(0) }
    }

    fn go_to(&self, ui: &Ui, index: usize) {
        self.host.go_to_syllable(index);
        ui.ctx().request_repaint();
    }

    fn place_buttons(&self, ui: &Ui, row: &mut Rect) {
        let (next, length) = (self.place().next, self.host.lyrics().lyrics.len());
        let buttons = [
            ("Rewind", "|◀", "Goes to the first syllable.", 0),
            (
                "Previous syllable",
                "◀",
                "Goes back one syllable.",
                (next + length).saturating_sub(1),
            ),
            ("Next syllable", "▶", "Skips one syllable.", next + 1),
        ];
        let cells = columns(cut_right(row, 126.0, 0.0), [1.0; 3], 4.0);
        for ((name, face, help, index), cell) in buttons.into_iter().zip(cells) {
            if Button::new(name, help).text(face).enabled(length > 0).show(ui, cell).clicked() {
                self.go_to(ui, index.checked_rem(length).unwrap_or(0));
            }
        }
    }

    fn text_buttons(&mut self, ui: &Ui, row: Rect, controls: &mut Controls) {
        let [examples, paste, load, phones] = columns(row, [92.0, 58.0, 64.0, 74.0], 4.0);
        let button = Button::new("Examples", "Replaces the text with a few lines to try.");
        Popup::menu(&button.menu().show(ui, examples)).show(|ui| {
            for (name, text) in examples::ALL {
                if ui.button(name).on_hover_text(text.trim_end()).clicked() {
                    controls.replace_lyrics(text);
                }
            }
        });

        let button = Button::new("Paste", "Pastes text where the cursor was, or else at the end.");
        if button.show(ui, paste).clicked()
            && let Some(text) = self.host.clipboard()
        {
            field::paste(ui.ctx(), &text, controls);
        }

        let button = Button::new("Load lyrics", "Takes the words of a text file or a MIDI file.");
        self.load_button(&button.text("Load…").show(ui, load), controls);

        let typed = controls.lyrics();
        let button = Button::new("Phones", "Corrects the sounds of the marked word.");
        if button.text("Phones…").enabled(!typed.lyrics.is_empty()).show(ui, phones).clicked() {
            self.phones = PhonesDialog::new(&typed, self.place().next);
        }
    }

    fn load_button(&mut self, button: &Response, controls: &mut Controls) {
        if button.clicked() {
            self.notice = None;
            self.file_dialog.open("Load lyrics", &["txt", "mid", "midi", "kar", "rmi"]);
        }
        if let Some(path) = self.file_dialog.show(&button.ctx) {
            self.notice = load(&path, controls);
        }
        self.notice.take_if(|text| {
            notice(button, NOTICE_WIDTH, |ui| _ = ui.colored_label(theme::WARNING, text.as_str()))
        });
    }
}

/// Takes the words of a file, and tells what was wrong with it. A broken one changes nothing.
fn load(path: &Path, controls: &mut Controls) -> Option<String> {
    match files::lyrics::read_text(path) {
        Ok(read) => {
            controls.replace_lyrics(&read.value);
            read.warnings.first().map(ToString::to_string)
        }
        Err(error) => Some(format!("{error}. The lyrics are unchanged.")),
    }
}

/// How many notes the text needs and in which language it seems to be, or what is wrong with it.
fn status(ui: &mut Ui, rect: Rect, typed: &TypedLyrics) {
    let (notes, warnings) = (count(typed.lyrics.len(), "note"), typed.lyrics.warnings());
    let guess = typed.lyrics.guess();
    let notes = match guess.map(|it| (it.language.name(), it.other)) {
        Some((name, Some(other))) => format!("{notes}, {other} as {name}"),
        Some((name, None)) => format!("{notes} in {name}"),
        None => notes,
    };
    let (text, colour) = match (&typed.error, warnings.len()) {
        (Some(_), _) => ("The text is too long to sing".to_owned(), theme::WARNING),
        (None, 0) if typed.lyrics.is_empty() => {
            ("No words: keys sing the vowel".into(), theme::DIM)
        }
        (None, 0) if guess.is_some_and(|it| it.other.is_some()) => (notes, theme::WARNING),
        (None, 0) => (notes, theme::DIM),
        (None, number) => (format!("{notes}, {}", count(number, "warning")), theme::WARNING),
    };
    let shown = label(ui, rect, Label::new(RichText::new(text).small().color(colour)).truncate());
    if !warnings.is_empty() || guess.is_some() {
        shown.on_hover_ui(|ui| {
            if let Some(guess) = guess {
                ui.label(format!("By a guess, {guess}. A tag such as {{en}} sets the language."));
            }
            for warning in warnings.iter().take(MAX_LISTED_WARNINGS) {
                ui.label(warning.to_string());
            }
        });
    }
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
