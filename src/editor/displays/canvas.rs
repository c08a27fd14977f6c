//! The background of a display, and the drawing helpers that all displays use.

use egui::{
    Align2, Color32, Mesh, Painter, Pos2, Rect, Response, Role, Sense, Shape, Stroke, Ui, Vec2,
    WidgetInfo, pos2,
};

use crate::editor::theme;
use crate::editor::widgets::{fine_factor, keep_arrow_keys};

pub const MARGIN: f32 = 8.0;
/// The height of a line of labels.
pub const LINE: f32 = 14.0;

pub struct Canvas {
    pub painter: Painter,
    pub rect: Rect,
}

impl Canvas {
    /// `name` is what a screen reader calls the display.
    pub fn new(ui: &mut Ui, size: Vec2, sense: Sense, name: &str) -> (Self, Response) {
        let (rect, response) = ui.allocate_exact_size(size, sense);
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, name));
        let painter = ui.painter_at(rect);
        painter.rect_filled(rect, 5.0, theme::INSET);
        (Self { painter, rect }, response)
    }

    pub fn label(&self, at: Pos2, anchor: Align2, text: impl ToString, colour: Color32) -> Rect {
        self.painter.text(at, anchor, text, theme::small(), colour)
    }

    pub fn label_width(&self, text: &str) -> f32 {
        self.painter.layout_no_wrap(text.to_owned(), theme::small(), theme::DIM).size().x
    }

    pub fn rule(&self, from: Pos2, to: Pos2) {
        self.painter.line_segment([from, to], Stroke::new(1.0, theme::GRID));
    }

    pub fn curve(&self, points: Vec<Pos2>, width: f32, colour: Color32) {
        self.painter.add(Shape::line(points, Stroke::new(width, colour)));
    }

    /// Fills from a curve to the height `base`, fading on the way.
    pub fn fill(&self, points: &[Pos2], base: f32, colour: Color32) {
        let mut mesh = Mesh::default();
        for (index, point) in (0..).step_by(2).zip(points) {
            mesh.colored_vertex(*point, colour);
            mesh.colored_vertex(pos2(point.x, base), colour.gamma_multiply(0.25));
            if index > 0 {
                mesh.add_triangle(index - 2, index - 1, index);
                mesh.add_triangle(index - 1, index, index + 1);
            }
        }
        self.painter.add(mesh);
    }

    /// Draws a handle to drag. It swells under the pointer, and has a ring while it has the focus.
    pub fn handle(&self, at: Pos2, radius: f32, colour: Color32, response: &Response) {
        if response.hovered() || response.dragged() {
            self.painter.circle_filled(at, radius + 5.0, colour.gamma_multiply(0.25));
        }
        if response.has_focus() {
            self.painter.circle_stroke(at, radius + 3.0, Stroke::new(1.0, theme::TEXT));
        }
        self.painter.circle(at, radius, colour, Stroke::new(1.5, theme::INSET));
    }
}

/// How far the arrow keys move a handle that has the focus: one step for each press, right and down.
pub fn arrow_steps(ui: &Ui, response: &Response) -> Vec2 {
    use egui::Key::{ArrowDown, ArrowLeft, ArrowRight, ArrowUp};
    if !response.has_focus() {
        return Vec2::ZERO;
    }
    keep_arrow_keys(ui, response);
    let net = |more, less| {
        ui.input(|input| input.num_presses(more) as f32 - input.num_presses(less) as f32)
    };
    fine_factor(ui) * Vec2::new(net(ArrowRight, ArrowLeft), net(ArrowDown, ArrowUp))
}
