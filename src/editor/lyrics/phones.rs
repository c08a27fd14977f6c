//! The dialog that corrects the phones of a word.

use egui::{Align, Button, Context, Id, Key, Layout, Modal, RichText, TextEdit, Ui, vec2};

use crate::editor::controls::Controls;
use crate::editor::host::TypedLyrics;
use crate::editor::theme;
use crate::editor::widgets::{focus_all_text, insert};
use crate::text::correction::Correction;

const WIDTH: f32 = 440.0;
const HELP: &str = "Write the IPA, or ARPABET with spaces, as in “r eh d”. \
    Leave it empty to have the word read from its letters.";

pub struct PhonesDialog {
    word: Correction,
    /// The text that the word stands in.
    text: String,
    pronunciations: Vec<String>,
    is_new: bool,
    is_refused: bool,
}

impl PhonesDialog {
    /// For the word of a syllable.
    pub fn new(typed: &TypedLyrics, index: usize) -> Option<Self> {
        let word = Correction::of(&typed.text, &typed.lyrics, index)?;
        let (text, pronunciations) = (typed.text.clone(), word.pronunciations());
        Some(Self { word, text, pronunciations, is_new: true, is_refused: false })
    }

    /// Returns itself for as long as it stays open.
    pub fn show(mut self, ctx: &Context, controls: &mut Controls) -> Option<Self> {
        // The host may load another text meanwhile.
        if controls.lyrics().text != self.text {
            return None;
        }
        let modal = Modal::new(Id::unique("phones dialog")).show(ctx, |ui| self.form(ui));
        if modal.inner {
            ctx.request_repaint();
            if self.word.is_readable() {
                controls.correct_lyrics(&self.word.text());
                return None;
            }
            (self.is_refused, self.is_new) = (true, true);
        }
        (!modal.should_close()).then_some(self)
    }

    /// Whether the user said to go ahead.
    fn form(&mut self, ui: &mut Ui) -> bool {
        ui.set_width(WIDTH);
        ui.spacing_mut().item_spacing.y = 8.0;
        let heading = ui.heading(format!("The phones of “{}”", self.word.letters));
        let edit = TextEdit::singleline(&mut self.word.phones).desired_width(f32::INFINITY);
        let field = ui.add(edit.margin(5.0)).labelled_by(heading.id);
        if !ui.is_sizing_pass() && std::mem::take(&mut self.is_new) {
            focus_all_text(ui.ctx(), field.id, &self.word.phones);
        }
        self.is_refused &= !field.changed();
        if self.is_refused {
            ui.colored_label(theme::WARNING, "These phones cannot be sung.");
        }
        self.choices(ui, field.id);
        ui.weak(HELP);
        let size = vec2(WIDTH, ui.spacing().interact_size.y);
        let row = ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), |ui| {
            let apply = ui.button(RichText::new("Apply").font(theme::bold(12.5)));
            if ui.button("Cancel").on_hover_text("Leave the word as it is.").clicked() {
                ui.close();
            }
            apply.on_hover_text("Write the phones into the text, in brackets.").clicked()
        });
        row.inner || field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter))
    }

    /// The dictionary's pronunciations, and the palette. Each writes into the field.
    fn choices(&mut self, ui: &mut Ui, field: Id) {
        if !self.pronunciations.is_empty() {
            ui.horizontal_wrapped(|ui| {
                ui.weak("In the dictionary:");
                for phones in &self.pronunciations {
                    if ui.add(Button::new(phones).selected(*phones == self.word.phones)).clicked() {
                        (self.word.phones, self.is_new, self.is_refused) =
                            (phones.clone(), true, false);
                    }
                }
            });
        }
        for symbols in self.word.palette() {
            ui.horizontal_wrapped(|ui| {
                ui.spacing_mut().item_spacing = vec2(3.0, 3.0);
                for (symbol, example) in *symbols {
                    let button = ui.add(Button::new(*symbol).min_size(vec2(33.0, 24.0)));
                    if button.on_hover_text(format!("As in {example}")).clicked() {
                        self.word.phones = insert(ui.ctx(), field, &self.word.phones, symbol);
                        self.is_refused = false;
                        ui.memory_mut(|memory| memory.request_focus(field));
                    }
                }
            });
        }
    }
}
