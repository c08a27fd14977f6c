//! The syllables as they will be sung, each over its phones.

use std::sync::Arc;

use egui::{
    Align2, FontId, Id, Label, Rect, Response, RichText, Role, ScrollArea, Sense, Stroke,
    StrokeKind, Ui, WidgetInfo, pos2, vec2,
};

use super::rows::Rows;
use crate::editor::host::TypedLyrics;
use crate::editor::layout::{PADDING, inside, label};
use crate::editor::theme;
use crate::engine::TextPlace;
use crate::text::{Lyrics, LyricsWarning, SungNote};

const ROW_HEIGHT: f32 = 34.0;
const NUMBER_WIDTH: f32 = 30.0;
const SCROLL_BAR_WIDTH: f32 = 12.0;
const MIN_CHIP_WIDTH: f32 = 24.0;
const HELP: &str = "Click to sing from here. Right-click or double-click to correct the phones.";
const SYNTAX: &str = "The syllables appear here. Hyphens split a word, as in ev-ry. \
    A _ holds the vowel for one more note, and read[r eh d] gives the phones.";

pub enum Click {
    GoTo(usize),
    Correct(usize),
}

#[derive(Default)]
pub struct SyllableView {
    rows: Rows,
    /// The text and the width that the rows were made for.
    laid_out: (Arc<TypedLyrics>, f32),
    /// The place that was last scrolled to.
    followed: Option<TextPlace>,
}

impl SyllableView {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        rect: Rect,
        typed: &Arc<TypedLyrics>,
        place: TextPlace,
    ) -> Option<Click> {
        ui.painter().rect_filled(rect, theme::RADIUS, theme::INSET);
        if typed.lyrics.is_empty() {
            let refusal = |error| format!("No words are sung, because {error}.");
            let text = typed.error.as_ref().map_or_else(|| SYNTAX.to_owned(), refusal);
            label(ui, rect.shrink(PADDING), Label::new(RichText::new(text).weak()).wrap());
            self.followed = None;
            return None;
        }
        let room = rect.shrink(2.0);
        self.lay_out(ui, typed, room.width() - NUMBER_WIDTH - SCROLL_BAR_WIDTH);
        let area = ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0);
        let shown = area.show_viewport(&mut inside(ui, room, "syllables"), |ui, viewport| {
            let size = vec2(room.width(), self.rows.rows.len() as f32 * ROW_HEIGHT);
            let (_, page) = ui.allocate_space(size);
            self.follow(ui, page, place);
            let first = (viewport.top() / ROW_HEIGHT) as usize;
            let end = (viewport.bottom() / ROW_HEIGHT).ceil() as usize;
            let visible = first..end.min(self.rows.rows.len());
            visible.fold(None, |click, row| self.row(ui, page, row, &typed.lyrics, place).or(click))
        });
        shown.inner
    }

    fn lay_out(&mut self, ui: &Ui, typed: &Arc<TypedLyrics>, width: f32) {
        if Arc::ptr_eq(&self.laid_out.0, typed) && self.laid_out.1 == width {
            return;
        }
        self.laid_out = (typed.clone(), width);
        self.rows = ui.fonts_mut(|fonts| {
            let mut width_of = |text: &str, font: FontId| -> f32 {
                text.chars().map(|letter| fonts.glyph_width(&font, letter)).sum()
            };
            Rows::new(typed.lyrics.notes(), width, |note| {
                let letters = width_of(&title(note), theme::body());
                let phones = width_of(&note.ipa(), theme::small());
                (letters.max(phones) + 10.0).max(MIN_CHIP_WIDTH).min(width).round()
            })
        });
    }

    /// Keeps the singing in view, and leaves the view to the user while the place stays.
    fn follow(&mut self, ui: &Ui, page: Rect, place: TextPlace) {
        if self.followed.replace(place) != Some(place) {
            let next = self.rows.row_of(place.next);
            let sounding = place.sounding.map_or(next, |note| self.rows.row_of(note));
            let last = if next == sounding + 1 { next } else { sounding };
            ui.scroll_to_rect(row_rect(page, sounding).union(row_rect(page, last)), None);
        }
    }

    fn row(
        &self,
        ui: &Ui,
        page: Rect,
        number: usize,
        lyrics: &Lyrics,
        place: TextPlace,
    ) -> Option<Click> {
        let (row, rect) = (&self.rows.rows[number], row_rect(page, number).shrink2(vec2(0.0, 2.0)));
        if let Some(line) = row.line {
            let end = pos2(rect.left() + NUMBER_WIDTH - 7.0, rect.center().y);
            ui.painter().text(end, Align2::RIGHT_CENTER, line, theme::small(), theme::FAINT);
        }
        let mut click = None;
        for index in row.notes.clone() {
            let (span, left) = (&self.rows.spans[index], rect.left() + NUMBER_WIDTH);
            let cell = rect.with_min_x(left + span.start).with_max_x(left + span.end);
            let response = chip(ui, cell, index, lyrics, place);
            if response.secondary_clicked() || response.double_clicked() {
                click = Some(Click::Correct(index));
            } else if response.clicked() {
                click = Some(Click::GoTo(index));
            }
        }
        click
    }
}

fn row_rect(page: Rect, row: usize) -> Rect {
    let top = page.top() + row as f32 * ROW_HEIGHT;
    page.with_min_y(top).with_max_y(top + ROW_HEIGHT)
}

/// One syllable. It is lit while it sounds, and outlined if it is the next.
fn chip(ui: &Ui, rect: Rect, index: usize, lyrics: &Lyrics, place: TextPlace) -> Response {
    let (note, is_next) = (&lyrics.notes()[index], place.next == index);
    let (is_sounding, warning) = (place.sounding == Some(index), warning_of(note, lyrics));
    let response = ui.interact(rect, Id::unique(("syllable", index)), Sense::CLICK);
    response.widget_info(|| {
        let state = if is_sounding { ", sounding" } else { "" };
        let name = format!("Syllable {}: {}, {}{state}", index + 1, title(note), note.ipa());
        WidgetInfo::selected(Role::Button, true, is_next, name)
    });
    let letters = if warning.is_some() { theme::WARNING } else { theme::TEXT };
    let (fill, letters, phones) = match (is_sounding, response.hovered()) {
        (true, _) => (theme::WORDS, theme::INSET, theme::INSET),
        (false, true) => (theme::HOVERED, letters, theme::DIM),
        (false, false) => (theme::GRID, letters, theme::DIM),
    };
    let outline = if is_next { Stroke::new(1.5, theme::WORDS) } else { Stroke::NONE };
    let painter = ui.painter_at(rect);
    painter.rect(rect, theme::RADIUS, fill, outline, StrokeKind::Inside);
    let (above, below) = (rect.center() - vec2(0.0, 6.0), rect.center() + vec2(0.0, 7.0));
    painter.text(above, Align2::CENTER_CENTER, title(note), theme::body(), letters);
    painter.text(below, Align2::CENTER_CENTER, note.ipa(), theme::small(), phones);
    response.on_hover_ui(|ui| {
        if let Some(warning) = warning {
            ui.colored_label(theme::WARNING, warning.to_string());
        }
        ui.label(HELP);
    })
}

/// The letters of a note, after its pin.
pub fn title(note: &SungNote) -> String {
    let letters = if note.is_hold() { "_" } else { &note.text };
    note.bar.map_or_else(|| letters.to_owned(), |bar| format!("{{{bar}}} {letters}"))
}

fn warning_of<'a>(note: &SungNote, lyrics: &'a Lyrics) -> Option<&'a LyricsWarning> {
    let warnings = lyrics.warnings();
    let before = warnings.partition_point(|warning| warning.span.start < note.span.end);
    warnings[..before].last().filter(|warning| warning.span.end > note.span.start)
}
