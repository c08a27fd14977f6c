//! One period of the glottal flow and its derivative, with the values that were solved.

use egui::{Align2, Rect, Sense, Shape, Stroke, Ui, Vec2, lerp, pos2, remap, vec2};

use super::canvas::{Canvas, LINE, MARGIN};
use crate::editor::theme;
use crate::engine::Preview;

/// Points in each of the two phases.
const POINTS: usize = 96;
/// The time axis runs a little past the period, where a lax return phase ends.
const PERIODS: f32 = 1.08;

const HELP: &str = "One period of the air flow through the glottis, and of its slope, which is what \
    excites the tract. Tp is the peak of the flow, Te the moment of excitation, and Ta the time \
    that the glottis takes to close.";

pub fn show(ui: &mut Ui, size: Vec2, preview: &Preview) {
    let name =
        if preview.is_clamped { "Glottal pulse, k-factors clamped" } else { "Glottal pulse" };
    let (canvas, response) = Canvas::new(ui, size, Sense::hover(), name);
    response.on_hover_text(HELP);
    let inner = canvas.rect.shrink(MARGIN);
    let plot =
        Rect::from_min_max(inner.min + vec2(0.0, LINE), inner.max - vec2(0.0, 2.0 * LINE + 4.0));
    let (upper, lower) = plot.split_top_bottom_at_fraction(0.4);
    let shape = &preview.shape;
    let x = |time: f64| lerp(plot.x_range(), time as f32 / PERIODS);

    // Time counts from the opening. The return phase is sampled most closely where it is steepest.
    let shares = || (0..=POINTS).map(|index| index as f64 / POINTS as f64);
    let closing = shares().skip(1).map(|share| share.powi(3) * (f64::from(PERIODS) - shape.te));
    let times = shares().map(|share| (share - 1.0) * shape.te).chain(closing);
    let slopes: Vec<_> =
        times.map(|time| (time + shape.te, shape.derivative(time) as f32)).collect();
    let flows: Vec<_> = slopes
        .windows(2)
        .scan(0.0, |flow, pair| {
            *flow += (pair[1].0 - pair[0].0) as f32 * 0.5 * (pair[0].1 + pair[1].1);
            Some((pair[1].0, *flow))
        })
        .collect();

    let extremes = |curve: &[(f64, f32)]| {
        curve.iter().fold((0.0_f32, 0.0_f32), |(low, high), p| (low.min(p.1), high.max(p.1)))
    };
    let ((_, peak_flow), (lowest, highest)) = (extremes(&flows), extremes(&slopes));
    let flow_y = |flow| remap(flow, 0.0..=peak_flow, upper.bottom() - 3.0..=upper.top() + 2.0);
    let slope_y =
        |slope| remap(slope, lowest..=highest.max(0.5), lower.bottom()..=lower.top() + 3.0);
    for y in [flow_y(0.0), slope_y(0.0)] {
        canvas.rule(pos2(plot.left(), y), pos2(plot.right(), y));
    }
    for (time, name, anchor) in
        [(shape.tp(), "Tp", Align2::RIGHT_BOTTOM), (shape.te, "Te", Align2::LEFT_BOTTOM)]
    {
        let line = [pos2(x(time), plot.top() - 2.0), pos2(x(time), plot.bottom())];
        canvas.painter.extend(Shape::dashed_line(
            &line,
            Stroke::new(1.0, theme::DIM.gamma_multiply(0.6)),
            2.0,
            3.0,
        ));
        canvas.label(line[0], anchor, name, theme::DIM);
    }
    let flow: Vec<_> = flows.iter().map(|&(time, flow)| pos2(x(time), flow_y(flow))).collect();
    canvas.fill(&flow, flow_y(0.0), theme::SOURCE.gamma_multiply(0.3));
    canvas.curve(flow, 2.0, theme::SOURCE);
    canvas.curve(
        slopes.iter().map(|&(time, slope)| pos2(x(time), slope_y(slope))).collect(),
        1.5,
        theme::TEXT,
    );

    // Ta is where the tangent at the excitation reaches zero.
    let (zero, ta) = (slope_y(0.0), x(shape.open_quotient()));
    canvas.curve(vec![pos2(x(shape.te), slope_y(-1.0)), pos2(ta, zero)], 1.0, theme::SOURCE);
    canvas.curve(vec![pos2(x(shape.te), zero), pos2(ta, zero)], 3.0, theme::SOURCE);
    canvas.label(pos2(x(shape.te) + 2.0, zero - 2.0), Align2::LEFT_BOTTOM, "Ta", theme::SOURCE);
    canvas.label(upper.right_top(), Align2::RIGHT_TOP, "flow", theme::DIM);
    canvas.label(lower.left_bottom(), Align2::LEFT_BOTTOM, "derivative", theme::DIM);
    if preview.is_clamped {
        let text = canvas.painter.layout_no_wrap(
            "k-factors clamped".to_owned(),
            theme::small(),
            theme::INSET,
        );
        let badge =
            Align2::RIGHT_BOTTOM.anchor_size(lower.right_bottom(), text.size() + vec2(8.0, 2.0));
        canvas.painter.rect_filled(badge, 3.0, theme::WARNING);
        canvas.painter.galley(badge.min + vec2(4.0, 1.0), text, theme::INSET);
    }
    show_values(&canvas, inner, preview);
}

/// Two rows along the bottom, with as many columns as there is room for.
fn show_values(canvas: &Canvas, area: Rect, preview: &Preview) {
    let (shape, f0_hz) = (&preview.shape, f64::from(preview.f0_hz));
    let milliseconds = |periods: f64| format!("{:.2} ms", 1000.0 * periods / f0_hz);
    let columns = [
        [
            ("Rd", format!("{:.2}", preview.rd)),
            ("OQ", format!("{:.0}%", 100.0 * shape.open_quotient())),
        ],
        [("Te", milliseconds(shape.te)), ("Ta", milliseconds(shape.ra()))],
        [
            ("α", format!("{:.0}/s", shape.alpha * f0_hz)),
            ("ε", format!("{:.0}/s", shape.epsilon * f0_hz)),
        ],
        [("Rg", format!("{:.2}", shape.rg())), ("Rk", format!("{:.2}", shape.rk))],
    ];
    let widths = ["OQ 100% ", "Te 10.00 ms ", "ε 100000/s ", "Rg 10.0"]
        .map(|widest| canvas.label_width(widest));
    let count = (1..=columns.len())
        .rfind(|&count| widths[..count].iter().sum::<f32>() <= area.width())
        .unwrap_or(1);
    let gap = (area.width() - widths[..count].iter().sum::<f32>()) / (count.max(2) - 1) as f32;
    let mut left = area.left();
    for (column, width) in columns.into_iter().zip(widths).take(count) {
        for ((name, value), y) in column.into_iter().zip([area.bottom() - LINE, area.bottom()]) {
            let name = canvas.label(pos2(left, y), Align2::LEFT_BOTTOM, name, theme::DIM);
            canvas.label(
                name.right_bottom() + vec2(4.0, 0.0),
                Align2::LEFT_BOTTOM,
                value,
                theme::TEXT,
            );
        }
        left += width + gap;
    }
}
