//! The output's spectrum under the tract's response, with formants to drag.

use egui::{
    Align2, Pos2, Rect, Response, Sense, Ui, Vec2, WidgetInfo, lerp, pos2, remap_clamp, vec2,
};

use super::analyser::{Analyser, BANDS, FLOOR_DB, hz_at, share_of};
use super::canvas::{Canvas, LINE, arrow_steps};
use crate::dsp::db_to_gain;
use crate::editor::controls::Controls;
use crate::editor::theme;
use crate::editor::widgets::fine_factor;
use crate::engine::{Monitor, NoteSnapshot, Param, Preview};

const RESPONSE_RANGE_DB: (f32, f32) = (-50.0, 45.0);
/// The level of the output that is drawn at the top.
const TOP_DB: f32 = -5.0;
const MARKS: [(f32, &str); 6] =
    [(500.0, "500"), (1e3, "1k"), (2e3, "2k"), (3e3, "3k"), (5e3, "5k"), (1e4, "10k")];
const HANDLE_RADIUS: f32 = 7.0;
/// In points on the screen.
const ARROW_STEP: f32 = 2.0;

const HELP: &str =
    "The line is the vocal tract's response, and under it is the spectrum of the output.";
const HANDLE_HELP: &str = "Drag sideways for the frequency, and up to narrow the bandwidth. The \
    sliders then set the formants, until you touch the vowel plane again.";

#[derive(Default)]
pub struct SpectrumView {
    analyser: Analyser,
}

struct Axes(Rect);

impl Axes {
    fn x(&self, hz: f32) -> f32 {
        lerp(self.0.x_range(), share_of(hz).clamp(0.0, 1.0))
    }

    fn on_response(&self, preview: &Preview, hz: f32) -> Pos2 {
        let (low, high) = RESPONSE_RANGE_DB;
        pos2(
            self.x(hz),
            remap_clamp(preview.response_db(hz), low..=high, self.0.bottom()..=self.0.top()),
        )
    }
}

impl SpectrumView {
    /// Analyses the newest output, and returns whether any band is above the floor.
    pub fn update(&mut self, monitor: &Monitor, is_sounding: bool, seconds: f32) -> bool {
        self.analyser.update(monitor, is_sounding, seconds)
    }

    pub fn show(
        &self,
        ui: &mut Ui,
        size: Vec2,
        controls: &mut Controls,
        preview: &Preview,
        note: Option<NoteSnapshot>,
    ) {
        let (canvas, response) = Canvas::new(ui, size, Sense::hover(), "Spectrum");
        let id = response.on_hover_text(HELP).id;
        let axes = Axes(Rect::from_min_max(
            canvas.rect.min + vec2(0.0, 10.0),
            canvas.rect.max - vec2(0.0, LINE + 4.0),
        ));
        let plot = axes.0;
        for (hz, name) in MARKS {
            canvas.rule(pos2(axes.x(hz), canvas.rect.top()), pos2(axes.x(hz), plot.bottom()));
            canvas.label(
                pos2(axes.x(hz), plot.bottom() + 2.0),
                Align2::CENTER_TOP,
                name,
                theme::DIM,
            );
        }
        canvas.rule(plot.left_bottom(), plot.right_bottom());

        let band_hz = |band: usize| hz_at(band as f32 / (BANDS - 1) as f32);
        let y = |db| remap_clamp(db, FLOOR_DB..=TOP_DB, plot.bottom()..=plot.top());
        let heard: Vec<_> = self
            .analyser
            .levels_db()
            .iter()
            .enumerate()
            .map(|(band, &db)| pos2(axes.x(band_hz(band)), y(db)))
            .collect();
        canvas.fill(&heard, plot.bottom(), theme::OUTPUT.gamma_multiply(0.75));

        // The poles are among the points, so that no peak falls between two.
        let is_shown = |hz: &f32| (0.0..1.0).contains(&share_of(*hz));
        let mut frequencies: Vec<_> = (0..BANDS)
            .map(band_hz)
            .chain(preview.poles.poles.hz.into_iter().filter(is_shown))
            .collect();
        frequencies.sort_by(f32::total_cmp);
        frequencies.dedup_by(|a, b| *a / *b < 1.001);
        canvas.curve(
            frequencies.iter().map(|&hz| axes.on_response(preview, hz)).collect(),
            1.5,
            theme::TRACT,
        );

        for (index, &hz) in preview.poles.poles.hz[..5].iter().enumerate() {
            let at = axes.on_response(preview, hz);
            let area = Rect::from_center_size(at, Vec2::splat(2.0 * HANDLE_RADIUS));
            let response = ui.interact(area, id.with(index), Sense::click_and_drag());
            response.widget_info(|| {
                WidgetInfo::slider(true, hz.into(), format!("Formant {} handle", index + 1))
            });
            Formant { index, note, plot }.edit(ui, &response, controls);
            canvas.handle(at, HANDLE_RADIUS, theme::TRACT, &response);
            canvas.label(at, Align2::CENTER_CENTER, index + 1, theme::INSET);
            if response.hovered() || response.dragged() || response.has_focus() {
                let text = format!(
                    "F{0} {hz:.0} Hz   B{0} {1:.0} Hz",
                    index + 1,
                    preview.poles.poles.bandwidth_hz[index]
                );
                canvas.label(
                    canvas.rect.left_top() + vec2(8.0, 6.0),
                    Align2::LEFT_TOP,
                    text,
                    theme::TEXT,
                );
            }
            response.on_hover_text(HANDLE_HELP);
        }
    }
}

/// One formant's handle, as an editor of parameters.
struct Formant {
    index: usize,
    note: Option<NoteSnapshot>,
    plot: Rect,
}

impl Formant {
    fn edit(&self, ui: &Ui, response: &Response, controls: &mut Controls) {
        let (frequency, bandwidth) = (Param::FORMANTS[self.index], Param::BANDWIDTHS[self.index]);
        let touched = || Param::FORMANTS.into_iter().chain([bandwidth, Param::Tract]);
        if response.drag_started() {
            touched().for_each(|param| controls.begin(param));
        }
        let steps = ARROW_STEP * arrow_steps(ui, response);
        if response.dragged() {
            let settings = self.moved(fine_factor(ui) * response.drag_delta(), controls);
            settings.into_iter().for_each(|(param, value)| controls.set(param, value));
        } else if response.double_clicked() {
            controls.edit(&[frequency, bandwidth].map(|param| (param, param.spec().default)));
        } else if steps != Vec2::ZERO {
            controls.edit(&self.moved(steps, controls));
        }
        if response.drag_stopped() {
            touched().for_each(|param| controls.end(param));
        }
    }

    /// The settings that move the handle by `delta` on the screen.
    fn moved(&self, delta: Vec2, controls: &Controls) -> Vec<(Param, f32)> {
        let (frequency, bandwidth) = (Param::FORMANTS[self.index], Param::BANDWIDTHS[self.index]);
        let (mut patch, mut settings) = (controls.patch(), Vec::new());
        if patch[Param::Tract] == 0.0 {
            // The sliders take over where the vowel is. Effort will raise F1 again, so it is left out.
            let mut without_effort = patch.clone();
            without_effort.set(Param::Effort, 0.0);
            settings.extend(
                Param::FORMANTS
                    .into_iter()
                    .zip(Preview::new(&without_effort, None).plain_formants_hz()),
            );
            settings.push((Param::Tract, 1.0));
            settings.iter().for_each(|&(param, value)| patch.set(param, value));
        }
        // Other controls lie between the slider and the formant that is drawn, so the slope of one
        // by the other is found numerically.
        let slider = patch[frequency];
        let [drawn, lower, higher] = [1.0, 0.99, 1.01].map(|factor| {
            patch.set(frequency, factor * slider);
            Preview::new(&patch, self.note).poles.poles.hz[self.index]
        });
        let rate = ((higher - lower) / (0.02 * slider)).max(0.4);
        let wanted = hz_at(share_of(drawn) + delta.x / self.plot.width());
        let flatter_db = delta.y / self.plot.height() * (RESPONSE_RANGE_DB.1 - RESPONSE_RANGE_DB.0);
        settings.retain(|&(param, _)| param != frequency);
        settings.extend([
            (frequency, slider + (wanted - drawn) / rate),
            (bandwidth, patch[bandwidth] * db_to_gain(flatter_db)),
        ]);
        settings
    }
}
