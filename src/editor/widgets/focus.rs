//! The keyboard's focus.

use egui::text::{CCursor, CCursorRange};
use egui::text_edit::TextEditState;
use egui::{Context, EventFilter, Id, Response, Stroke, StrokeKind, Ui};

use crate::editor::theme;

/// Stops the arrow keys from moving the focus on.
pub fn keep_arrow_keys(ui: &Ui, response: &Response) {
    let filter =
        EventFilter { horizontal_arrows: true, vertical_arrows: true, ..Default::default() };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, filter));
}

pub fn paint_focus(ui: &Ui, response: &Response) {
    if response.has_focus() {
        let stroke = Stroke::new(1.0, theme::FAINT);
        ui.painter().rect_stroke(response.rect, theme::RADIUS, stroke, StrokeKind::Outside);
    }
}

/// Focuses a field so that typing replaces its text.
pub fn focus_all_text(ctx: &Context, field: Id, text: &str) {
    let mut state = TextEditState::default();
    let all = CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()));
    state.cursor.set_char_range(Some(all));
    state.store(ctx, field);
    ctx.memory_mut(|memory| memory.request_focus(field));
}

/// A field's text with something in place of its selection, or else at its end. The cursor goes after that.
pub fn insert(ctx: &Context, field: Id, text: &str, inserted: &str) -> String {
    let mut state = TextEditState::load(ctx, field).unwrap_or_default();
    let ends = state.cursor.char_range().map(|range| range.sorted_cursors());
    let [start, end] = ends.map_or([usize::MAX; 2], |ends| ends.map(|it| it.index.into()));
    let before: String = text.chars().take(start).chain(inserted.chars()).collect();
    state.cursor.set_char_range(Some(CCursorRange::one(CCursor::new(before.chars().count()))));
    state.store(ctx, field);
    before.chars().chain(text.chars().skip(end)).collect()
}
