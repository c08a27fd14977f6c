//! The vowel plane, laid out as the IPA's chart, with a handle to drag.

use egui::{Align2, FontId, Pos2, Rect, Sense, Shape, Stroke, Ui, Vec2, lerp, pos2, vec2};

use super::canvas::{Canvas, arrow_steps};
use crate::editor::controls::Controls;
use crate::editor::theme;
use crate::editor::widgets::fine_factor;
use crate::engine::Param;
use crate::tract::vowels::SYMBOLS;

const PARAMS: [Param; 3] = [Param::VowelFront, Param::VowelOpen, Param::Tract];
/// How far the front edge leans in at the bottom, as a share of the width.
const LEAN: f32 = 0.3;
const ARROW_STEP: f32 = 2.0;

const HELP: &str = "The vowel: the tongue moves from front to back across, and the jaw opens \
    downwards. Drag it, with Shift for fine steps. The ring is where the sounding note is.";

/// Places on the plane are front and open, from 0 to 100.
struct Chart(Rect);

impl Chart {
    fn front_x(&self, open: f32) -> f32 {
        lerp(self.0.x_range(), LEAN * open / 100.0)
    }

    fn point(&self, [front, open]: [f32; 2]) -> Pos2 {
        pos2(
            lerp(self.0.right()..=self.front_x(open), front / 100.0),
            lerp(self.0.y_range(), open / 100.0),
        )
    }

    fn place(&self, point: Pos2) -> [f32; 2] {
        let open = (100.0 * (point.y - self.0.top()) / self.0.height()).clamp(0.0, 100.0);
        [
            (100.0 * (self.0.right() - point.x) / (self.0.right() - self.front_x(open)))
                .clamp(0.0, 100.0),
            open,
        ]
    }
}

pub fn show(ui: &mut Ui, size: Vec2, controls: &mut Controls, sung: Option<[f32; 2]>) {
    let (canvas, response) = Canvas::new(ui, size, Sense::click_and_drag(), "Vowel plane");
    let chart = Chart(canvas.rect.shrink2(vec2(28.0, 18.0)));
    let place = |controls: &Controls| [PARAMS[0], PARAMS[1]].map(|param| controls.value(param));
    // Touching the plane also sets `tract` to 0, so that the vowel sets the formants and not the
    // sliders.
    let settings =
        |[front, open]: [f32; 2]| [(PARAMS[0], front), (PARAMS[1], open), (PARAMS[2], 0.0)];

    if response.drag_started() {
        PARAMS.into_iter().for_each(|param| controls.begin(param));
    }
    let steps = ARROW_STEP * arrow_steps(ui, &response);
    if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.dragged()) {
        let is_fine = fine_factor(ui) < 1.0;
        let point = if is_fine {
            chart.point(place(controls)) + fine_factor(ui) * response.drag_delta()
        } else {
            pointer
        };
        settings(chart.place(point))
            .into_iter()
            .for_each(|(param, value)| controls.set(param, value));
    } else if response.double_clicked() {
        controls.edit(&PARAMS.map(|param| (param, param.spec().default)));
    } else if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.clicked()) {
        controls.edit(&settings(chart.place(pointer)));
    } else if steps != Vec2::ZERO {
        let [front, open] = place(controls);
        controls.edit(&settings([front - steps.x, open + steps.y]));
    }
    if response.drag_stopped() {
        PARAMS.into_iter().for_each(|param| controls.end(param));
    }

    let is_in_use = controls.value(Param::Tract) == 0.0;
    let accent = if is_in_use { theme::TRACT } else { theme::DIM };
    draw_chart(&canvas, &chart, accent);
    if let Some(sung) = sung.filter(|_| is_in_use) {
        canvas.painter.circle_stroke(chart.point(sung), 10.0, Stroke::new(1.5, theme::TEXT));
    }
    canvas.handle(chart.point(place(controls)), 7.0, accent, &response);
    response.on_hover_text(HELP);
}

fn draw_chart(canvas: &Canvas, chart: &Chart, accent: egui::Color32) {
    let corners =
        [[100.0, 0.0], [0.0, 0.0], [0.0, 100.0], [100.0, 100.0]].map(|place| chart.point(place));
    let outline = Stroke::new(1.0, accent.gamma_multiply(0.45));
    canvas.painter.add(Shape::convex_polygon(
        corners.to_vec(),
        accent.gamma_multiply(0.06),
        outline,
    ));
    canvas.rule(chart.point([50.0, 0.0]), chart.point([50.0, 100.0]));
    for open in [100.0 / 3.0, 200.0 / 3.0] {
        canvas.rule(chart.point([0.0, open]), chart.point([100.0, open]));
    }
    for (symbol, [front, open]) in SYMBOLS {
        let point = chart.point([100.0 * front, 100.0 * open]);
        canvas.painter.circle_filled(point, 2.0, accent);
        // Each symbol stands beside its place, away from the middle, where the handle cannot hide it.
        let side = if front > 0.1 { -17.0 } else { 17.0 };
        canvas.painter.text(
            point + vec2(side, -1.0),
            Align2::CENTER_CENTER,
            symbol,
            FontId::proportional(15.0),
            theme::TEXT,
        );
    }
}
