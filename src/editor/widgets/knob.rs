//! The controls of numbers: a knob, and a bar for tables.

use std::f32::consts::TAU;

use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Sense, Stroke, Ui, Vec2, vec2};

use super::button::face;
use super::interaction::position;
use super::{Control, LINE, is_derived, paint_focus};
use crate::editor::controls::Controls;
use crate::editor::layout::cut_bottom;
use crate::editor::theme;

/// With the label and the value.
pub const KNOB_HEIGHT: f32 = 88.0;
pub const LARGE_KNOB_HEIGHT: f32 = 118.0;
const MAX_WIDTH: f32 = 96.0;
/// The share of a full turn that a knob makes.
const SWEEP: f32 = 0.75;

impl Control {
    pub fn knob(self, ui: &mut Ui, rect: Rect, controls: &mut Controls) {
        let is_large = rect.height() > KNOB_HEIGHT + 1.0;
        let rect = rect.shrink2(vec2((rect.width() - MAX_WIDTH).max(0.0) / 2.0, 0.0));
        let mut dial = self.paint_label(ui, rect, is_large);
        let response = ui.interact(dial, self.id(), Sense::click_and_drag());
        self.handle_slider_input(ui, &response, controls);

        let line = cut_bottom(&mut dial, LINE, 0.0);
        let (value, (mark, text_colour)) = (controls.value(self.param), self.colours(controls));
        let radius = (dial.height() / 2.0 - 2.0).min(dial.width() / 2.0 - 3.0);
        let centre = dial.center() + vec2(0.0, 2.0);
        paint_dial(ui.painter(), centre, radius, self.span(value), mark, face(&response));
        if !self.entry(ui, (line, line), &response, controls) {
            let is_derived = is_derived(self.param, controls);
            let text = if is_derived { "follows".to_owned() } else { self.text(controls) };
            let font = if is_large { FontId::proportional(14.0) } else { theme::body() };
            ui.painter().text(line.center(), Align2::CENTER_CENTER, text, font, text_colour);
        }
        paint_focus(ui, &response);
        self.show_tooltip(response, controls);
    }

    pub fn bar(self, ui: &mut Ui, rect: Rect, controls: &mut Controls) {
        let response = ui.interact(rect, self.id(), Sense::click_and_drag());
        self.handle_slider_input(ui, &response, controls);

        let (value, (mark, text_colour)) = (controls.value(self.param), self.colours(controls));
        let [from, to] =
            self.span(value).map(|position| egui::lerp(rect.x_range().shrink(4.0), position));
        let filled = rect.with_min_x(from.min(to)).with_max_x(from.max(to)).shrink2(vec2(0.0, 5.0));
        ui.painter().rect_filled(rect, theme::RADIUS, theme::INSET);
        ui.painter().rect_filled(filled, 1, theme::INSET.lerp_to_gamma(mark, 0.8));
        ui.painter().vline(from, rect.y_range(), Stroke::new(1.0, theme::FAINT));
        if !self.entry(ui, (rect, Rect::NOTHING), &response, controls) {
            // The number stands in the half that the fill leaves empty.
            let centre = rect.lerp_inside([if value < 0.0 { 0.75 } else { 0.25 }, 0.5]);
            ui.painter().text(
                centre,
                Align2::CENTER_CENTER,
                self.text(controls),
                theme::small(),
                text_colour,
            );
        }
        paint_focus(ui, &response);
        self.show_tooltip(response, controls);
    }

    /// The positions of zero, or of the nearest end, and of the value.
    fn span(self, value: f32) -> [f32; 2] {
        [0.0, value].map(|value| position(self.param.spec().range, value))
    }
}

fn paint_dial(
    painter: &Painter,
    centre: Pos2,
    radius: f32,
    [from, to]: [f32; 2],
    mark: Color32,
    face: Color32,
) {
    let direction = |position: f32| Vec2::angled(TAU * (SWEEP * (position - 0.5) - 0.25));
    let width = 1.0 + radius / 10.0;
    let ring = radius - width / 2.0;
    let arc = |from: f32, to: f32, colour: Color32| {
        let count = ((to - from).abs() * 48.0).ceil();
        let point =
            |index: f32| centre + ring * direction(egui::lerp(from..=to, index / count.max(1.0)));
        painter.line(
            (0..=count as u8).map(f32::from).map(point).collect(),
            Stroke::new(width, colour),
        );
        for end in [0.0, count] {
            painter.circle_filled(point(end), width / 2.0, colour);
        }
    };
    arc(0.0, 1.0, theme::INSET);
    arc(from, to, mark);

    let cap = radius - width - 3.5;
    painter.circle_filled(centre + vec2(0.0, 1.5), cap + 1.0, Color32::from_black_alpha(90));
    painter.circle(centre, cap, face, Stroke::new(1.0, face.lerp_to_gamma(theme::TEXT, 0.12)));
    let pointer = [0.35, 0.92].map(|reach| centre + reach * cap * direction(to));
    painter.line_segment(pointer, Stroke::new(0.6 * width, mark.lerp_to_gamma(theme::TEXT, 0.6)));
}
