//! The four main panels, from left to right as the sound flows.

use egui::{Align2, Color32, Rect, Stroke, Ui, vec2};

use super::controls::Controls;
use super::displays::Displays;
use super::layout::{GAP, PADDING, columns, cut_bottom, cut_right, cut_top, inside};
use super::theme;
use super::widgets::{Control, KNOB_HEIGHT, LARGE_KNOB_HEIGHT};
use crate::engine::Param;

const METER_HEIGHT: f32 = 30.0;
/// In lower panels, the main knobs are of the ordinary size.
const ROOMY_HEIGHT: f32 = 290.0;

pub fn show(ui: &mut Ui, rect: Rect, controls: &mut Controls, displays: &mut Displays) {
    let panels = columns(rect, [0.18, 0.32, 0.225, 0.275], GAP);
    pitch(ui, panels[0], controls, displays);
    source(ui, panels[1], controls, displays);
    tract(ui, panels[2], controls, displays);
    output(ui, panels[3], controls, displays);
    for panel in &panels[..3] {
        let tip = panel.right_top() + vec2(GAP / 2.0 + 2.0, 20.0);
        ui.painter().circle_filled(tip - vec2(2.0, 0.0), 9.0, theme::BACKGROUND);
        let arrow = vec![tip + vec2(-4.0, -4.0), tip, tip + vec2(-4.0, 4.0)];
        ui.painter().line(arrow, Stroke::new(1.5, theme::DIM));
    }
}

fn pitch(ui: &mut Ui, rect: Rect, controls: &mut Controls, displays: &mut Displays) {
    let control = |param| Control::new(param, theme::PITCH);
    let MainPanel { mut title, display, knobs } = MainPanel::paint(ui, rect, "PITCH", theme::PITCH);
    control(Param::Drone).latch(ui, cut_right(&mut title, 64.0, 0.0), controls);
    displays.pitch(&mut inside(ui, display, "pitch"), display.size());
    let [f0, follow] = columns(knobs, [4.0, 3.0], 0.0);
    control(Param::F0).knob(ui, f0, controls);
    control(Param::KeyFollow).knob(ui, small_knob_rect(follow), controls);
}

fn source(ui: &mut Ui, rect: Rect, controls: &mut Controls, displays: &mut Displays) {
    let control = |param| Control::new(param, theme::SOURCE);
    let MainPanel { display, knobs, .. } = MainPanel::paint(ui, rect, "SOURCE", theme::SOURCE);
    displays.pulse(&mut inside(ui, display, "pulse"), display.size());
    let [rd, phonation, rate] = columns(knobs, [3.0, 5.0, 3.0], GAP);
    control(Param::Rd).knob(ui, rd, controls);
    control(Param::Phonation).selector(ui, phonation, 2, controls);
    control(Param::Rate).knob(ui, rate, controls);
}

fn tract(ui: &mut Ui, rect: Rect, controls: &mut Controls, displays: &mut Displays) {
    let control = |param| Control::new(param, theme::TRACT);
    let MainPanel { mut title, display, knobs } = MainPanel::paint(ui, rect, "TRACT", theme::TRACT);
    control(Param::Tract).segments(ui, cut_right(&mut title, 136.0, 0.0), 2, controls);
    displays.vowels(&mut inside(ui, display, "vowels"), display.size(), controls);
    let params =
        [(Param::VoiceSize, "Voice"), (Param::VowelFront, "Front"), (Param::VowelOpen, "Open")];
    for ((param, label), cell) in params.into_iter().zip(columns(knobs, [1.0; 3], 0.0)) {
        control(param).labelled(label).knob(ui, small_knob_rect(cell), controls);
    }
}

fn output(ui: &mut Ui, rect: Rect, controls: &mut Controls, displays: &mut Displays) {
    let control = |param| Control::new(param, theme::OUTPUT);
    let MainPanel { mut title, mut display, knobs } =
        MainPanel::paint(ui, rect, "OUTPUT", theme::OUTPUT);
    control(Param::Output).segments(ui, cut_right(&mut title, 168.0, 0.0), 3, controls);
    let meter = cut_bottom(&mut display, METER_HEIGHT, 6.0);
    displays.spectrum(&mut inside(ui, display, "spectrum"), display.size(), controls);
    displays.meter(&mut inside(ui, meter, "meter"), meter.size());
    let params = [Param::Singers, Param::Room, Param::RoomSize, Param::Gain];
    for (param, cell) in params.into_iter().zip(columns(knobs, [1.0; 4], 0.0)) {
        control(param).knob(ui, small_knob_rect(cell), controls);
    }
}

/// The place of an ordinary knob in a row of large ones.
fn small_knob_rect(cell: Rect) -> Rect {
    cell.with_min_y(cell.bottom() - KNOB_HEIGHT)
}

struct MainPanel {
    title: Rect,
    display: Rect,
    knobs: Rect,
}

impl MainPanel {
    fn paint(ui: &Ui, rect: Rect, name: &str, accent: Color32) -> Self {
        ui.painter().rect_filled(rect, theme::PANEL_RADIUS, theme::PANEL);
        let mut display = rect.shrink2(vec2(PADDING, GAP));
        let title = cut_top(&mut display, 24.0, GAP);
        let height = if rect.height() < ROOMY_HEIGHT { KNOB_HEIGHT } else { LARGE_KNOB_HEIGHT };
        let knobs = cut_bottom(&mut display, height, GAP);
        let start = title.left_center() + vec2(4.0, 0.0);
        ui.painter().text(start, Align2::LEFT_CENTER, name, theme::bold(12.5), accent);
        Self { title, display, knobs }
    }
}
