//! The pitch that is sung against the pitch that is aimed at, scrolling while a note sounds.

use egui::{Align2, Rect, Sense, Ui, Vec2, lerp, pos2, remap, vec2};

use super::canvas::{Canvas, LINE, MARGIN};
use crate::editor::theme;
use crate::pitch;

const NAMES: [&str; 12] = ["C", "C♯", "D", "E♭", "E", "F", "F♯", "G", "A♭", "A", "B♭", "B"];
const NAME_WIDTH: f32 = 34.0;
/// Semitones that are shown however steady the note.
const MIN_SPAN: f32 = 4.0;
const ZOOM_S: f32 = 0.15;

const HELP: &str = "The pitch of the newest note over the last few seconds of sound: what it aims at, \
    and what is sung, with scoop, overshoot and vibrato.";

pub struct PitchTrace {
    /// The lowest and the highest pitch in view.
    view: [f32; 2],
}

impl Default for PitchTrace {
    fn default() -> Self {
        Self { view: [54.5, 65.5] }
    }
}

impl PitchTrace {
    pub fn show(&mut self, ui: &mut Ui, size: Vec2, trace: &[[f32; 2]]) {
        let (canvas, response) = Canvas::new(ui, size, Sense::hover(), "Pitch trace");
        response.on_hover_text(HELP);
        self.follow(ui, trace);
        let inner = canvas.rect.shrink(MARGIN);
        let plot = Rect::from_min_max(inner.min + vec2(NAME_WIDTH - MARGIN, LINE + 4.0), inner.max);
        let [low, high] = self.view;
        let y = |pitch: f32| remap(pitch, low..=high, plot.bottom()..=plot.top());

        let has_room = |step: &i32| *step as f32 * plot.height() / (high - low) >= LINE;
        let step = [1, 2, 3, 4, 6, 12, 24].into_iter().find(has_room).unwrap_or(48);
        for key in (low.ceil() as i32..=high.floor() as i32).filter(|key| key % step == 0) {
            let y = y(key as f32);
            canvas.rule(pos2(plot.left(), y), pos2(plot.right(), y));
            let name = key_name(key);
            canvas.label(pos2(plot.left() - 4.0, y), Align2::RIGHT_CENTER, name, theme::DIM);
        }

        let mut legend = inner.left_top();
        for (which, name, width, colour) in
            [(0, "target", 1.0, theme::DIM), (1, "sung", 1.75, theme::PITCH)]
        {
            let x = |index: usize| lerp(plot.x_range(), index as f32 / (trace.len() - 1) as f32);
            let points: Vec<_> = trace
                .iter()
                .enumerate()
                .map(|(index, pair)| pos2(x(index), y(pair[which])))
                .collect();
            for phrase in points.split(|point| point.y.is_nan()).filter(|phrase| phrase.len() > 1) {
                canvas.curve(phrase.to_vec(), width, colour);
            }
            legend = canvas.label(legend, Align2::LEFT_TOP, name, colour).right_top()
                + vec2(MARGIN, 0.0);
        }
        if let Some([_, sung]) = trace.last().filter(|pair| pair[1].is_finite()) {
            let text = format!("{:.1} Hz", pitch::to_hz(f64::from(*sung)));
            canvas.label(inner.right_top(), Align2::RIGHT_TOP, text, theme::TEXT);
        }
    }

    /// Eases the view towards one that holds the whole trace.
    fn follow(&mut self, ui: &Ui, trace: &[[f32; 2]]) {
        let pitches = || trace.as_flattened().iter().copied().filter(|pitch| pitch.is_finite());
        let (Some(low), Some(high)) = (pitches().reduce(f32::min), pitches().reduce(f32::max))
        else {
            return;
        };
        let (low, high) = (low.round(), high.round());
        let room = 0.5 * (MIN_SPAN - (high - low)).max(2.0) + 0.2;
        let share = (ui.input(|input| input.stable_dt) / ZOOM_S).min(1.0);
        for (edge, wanted) in self.view.iter_mut().zip([low - room, high + room]) {
            if (*edge - wanted).abs() > 0.01 {
                *edge = lerp(*edge..=wanted, share);
                ui.ctx().request_repaint();
            }
        }
    }
}

/// Middle C is C4.
pub fn key_name(key: i32) -> String {
    format!("{}{}", NAMES[key.rem_euclid(12) as usize], key.div_euclid(12) - 1)
}
