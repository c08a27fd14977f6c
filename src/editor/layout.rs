//! Cutting the window into rectangles.

use egui::{Align, Label, Layout, Rect, Response, Ui, UiBuilder, vec2};

/// Between panels.
pub const GAP: f32 = 8.0;
/// Between a panel's edge and its content.
pub const PADDING: f32 = 10.0;

/// Takes a strip off the top of `rest`, and a gap after it.
pub fn cut_top(rest: &mut Rect, height: f32, gap: f32) -> Rect {
    let strip = rest.with_max_y(rest.top() + height);
    rest.min.y += height + gap;
    strip
}

pub fn cut_bottom(rest: &mut Rect, height: f32, gap: f32) -> Rect {
    let strip = rest.with_min_y(rest.bottom() - height);
    rest.max.y -= height + gap;
    strip
}

pub fn cut_left(rest: &mut Rect, width: f32, gap: f32) -> Rect {
    let strip = rest.with_max_x(rest.left() + width);
    rest.min.x += width + gap;
    strip
}

pub fn cut_right(rest: &mut Rect, width: f32, gap: f32) -> Rect {
    let strip = rest.with_min_x(rest.right() - width);
    rest.max.x -= width + gap;
    strip
}

/// Columns that share the width by weight, with their edges on whole points.
pub fn columns<const N: usize>(rect: Rect, weights: [f32; N], gap: f32) -> [Rect; N] {
    let unit = (rect.width() - gap * (N - 1) as f32) / weights.iter().sum::<f32>();
    let mut rest = rect;
    weights.map(|weight| {
        let column = cut_left(&mut rest, weight * unit, gap);
        column.with_min_x(column.left().round()).with_max_x(column.right().round())
    })
}

/// A strip of this height across the middle.
pub fn middle(rect: Rect, height: f32) -> Rect {
    Rect::from_center_size(rect.center(), vec2(rect.width(), height))
}

/// A place for widgets that lay themselves out.
pub fn inside(ui: &mut Ui, rect: Rect, name: &str) -> Ui {
    ui.new_child(UiBuilder::new().id_salt(name).max_rect(rect).layout(Layout::top_down(Align::Min)))
}

/// Text at the left of `rect`, halfway down.
pub fn label(ui: &mut Ui, rect: Rect, label: Label) -> Response {
    ui.new_child(UiBuilder::new().max_rect(rect).layout(Layout::left_to_right(Align::Center)))
        .add(label)
}
