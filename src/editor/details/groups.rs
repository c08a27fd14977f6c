//! A row of controls under headings.

use std::hash::{BuildHasher, RandomState};

use egui::{Align2, Color32, Label, Rect, RichText, Stroke, Ui, vec2};

use super::pages::Group;
use crate::editor::controls::Controls;
use crate::editor::layout::{cut_left, cut_top, label, middle};
use crate::editor::theme;
use crate::editor::widgets::{Button, Control, KNOB_HEIGHT};
use crate::engine::Param;
use crate::engine::params::Range;

const MAX_CELL_WIDTH: f32 = 104.0;
/// Between groups.
pub const GROUP_GAP: f32 = 16.0;
const MIN_NOTE_WIDTH: f32 = 200.0;
const CHOICES_IN_A_COLUMN: usize = 3;

/// Returns the room that is left on the right.
pub fn show(
    ui: &mut Ui,
    mut rest: Rect,
    groups: &[Group],
    accent: Color32,
    controls: &mut Controls,
) -> Rect {
    let cells =
        |group: &Group| group.1.iter().map(|&(param, _)| cells_for(param)).sum::<usize>() as f32;
    let room = rest.width() - GROUP_GAP * (groups.len() - 1) as f32;
    let shared = (room / groups.iter().map(cells).sum::<f32>()).floor();
    // A row that leaves too little for a note takes the whole width.
    let spare = room * (1.0 - MAX_CELL_WIDTH / shared) - GROUP_GAP;
    let cell_width = if spare < MIN_NOTE_WIDTH { shared } else { MAX_CELL_WIDTH };
    for group in groups {
        let mut row =
            heading(ui, cut_left(&mut rest, cells(group) * cell_width, GROUP_GAP), group.0, accent);
        for &(param, label) in group.1 {
            let cell = cut_left(&mut row, cells_for(param) as f32 * cell_width, 0.0);
            let control = Control::new(param, accent).labelled(label);
            match param.spec().range {
                _ if param == Param::Seed => seed(ui, cell, control, controls),
                Range::Switch => control.switch(ui, cell, controls),
                Range::Choice(_) => {
                    control.selector(ui, cell.shrink2(vec2(6.0, 0.0)), cells_for(param), controls);
                }
                Range::Continuous { .. } | Range::Whole { .. } => control.knob(ui, cell, controls),
            }
        }
    }
    rest
}

/// The knob, and a button that throws the dice for it.
fn seed(ui: &mut Ui, mut rect: Rect, control: Control, controls: &mut Controls) {
    let width = rect.width() / 2.0;
    control.knob(ui, cut_left(&mut rect, width, 0.0), controls);
    let button = Button::new("New take", "Chooses another seed at random.");
    if button.show(ui, middle(rect, 26.0).shrink2(vec2(6.0, 0.0))).clicked() {
        let step = 1 + RandomState::new().hash_one(()) % u64::from(u16::MAX);
        let seed = (controls.value(Param::Seed) as u16).wrapping_add(step as u16);
        controls.edit(&[(Param::Seed, seed.into())]);
    }
}

/// Paints a heading with a rule after it, and returns the row below.
pub fn heading(ui: &Ui, mut rect: Rect, text: &str, accent: Color32) -> Rect {
    let line = cut_top(&mut rect, 18.0, 8.0);
    let start = line.left_center() + vec2(4.0, 0.0);
    let text = ui.painter().text(start, Align2::LEFT_CENTER, text, theme::bold(11.0), accent);
    let rule = text.right() + 8.0..=line.right();
    ui.painter().hline(rule, line.center().y, Stroke::new(1.0, theme::GRID));
    rect.with_max_y(rect.top() + KNOB_HEIGHT)
}

/// A few words in the room that the controls leave, if it is enough.
pub fn note(ui: &mut Ui, rect: Rect, text: &str, text_colour: Color32) {
    if rect.width() >= MIN_NOTE_WIDTH {
        ui.painter().rect_filled(
            rect,
            theme::RADIUS,
            theme::PANEL.lerp_to_gamma(theme::INSET, 0.4),
        );
        let text = RichText::new(text).color(text_colour).line_height(Some(18.0));
        label(ui, rect.shrink2(vec2(GROUP_GAP, 4.0)), Label::new(text).wrap());
    }
}

fn cells_for(param: Param) -> usize {
    let columns =
        param.spec().range.choices().map(|names| names.len().div_ceil(CHOICES_IN_A_COLUMN));
    columns.unwrap_or(1 + usize::from(param == Param::Seed))
}
