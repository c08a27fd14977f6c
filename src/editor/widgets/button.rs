//! A button that has a name and a tooltip.

use egui::{Align2, Color32, Id, Rect, Response, Role, Sense, Shape, Stroke, Ui, WidgetInfo, vec2};

use super::paint_focus;
use crate::editor::theme;

pub struct Button<'a> {
    name: &'a str,
    help: &'a str,
    text: &'a str,
    text_colour: Color32,
    is_enabled: bool,
    is_menu: bool,
}

impl<'a> Button<'a> {
    /// The name is the one that screen readers say, and no other button has it.
    pub fn new(name: &'a str, help: &'a str) -> Self {
        Self { name, help, text: name, text_colour: theme::TEXT, is_enabled: true, is_menu: false }
    }

    pub fn text(self, text: &'a str) -> Self {
        Self { text, ..self }
    }

    pub fn text_colour(self, text_colour: Color32) -> Self {
        Self { text_colour, ..self }
    }

    pub fn enabled(self, is_enabled: bool) -> Self {
        Self { is_enabled, ..self }
    }

    pub fn menu(self) -> Self {
        Self { is_menu: true, ..self }
    }

    pub fn show(self, ui: &Ui, rect: Rect) -> Response {
        let sense = if self.is_enabled { Sense::click() } else { Sense::hover() };
        let response = ui.interact(rect, Id::unique(("button", self.name)), sense);
        response.widget_info(|| WidgetInfo::labeled(Role::Button, self.is_enabled, self.name));
        let (fill, text_colour) = match self.is_enabled {
            true => (face(&response), self.text_colour),
            false => (theme::GRID.lerp_to_gamma(theme::PANEL, 0.5), theme::FAINT),
        };
        ui.painter().rect_filled(rect, theme::RADIUS, fill);
        let mut centre = rect.center();
        if self.is_menu {
            paint_menu_arrow(ui, rect);
            centre.x -= 6.0;
        }
        ui.painter().text(centre, Align2::CENTER_CENTER, self.text, theme::body(), text_colour);
        paint_focus(ui, &response);
        response.on_hover_text(self.help)
    }
}

pub(super) fn face(response: &Response) -> Color32 {
    if response.hovered() || response.dragged() { theme::HOVERED } else { theme::RAISED }
}

pub(super) fn paint_menu_arrow(ui: &Ui, rect: Rect) {
    let tip = rect.right_center() + vec2(-10.0, 2.5);
    let corners = vec![tip, tip + vec2(-3.5, -4.5), tip + vec2(3.5, -4.5)];
    ui.painter().add(Shape::convex_polygon(corners, theme::DIM, Stroke::NONE));
}
