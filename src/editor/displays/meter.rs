//! The output level, and the number of singers.

use egui::{Align2, Rect, Sense, Ui, Vec2, pos2, remap_clamp, vec2};

use super::canvas::{Canvas, MARGIN};
use crate::editor::theme;
use crate::engine::Monitor;

const FLOOR_DB: f32 = -60.0;
const FALL_DB_PER_S: f32 = 40.0;
/// From here up the limiter is at work, or about to be.
const NEAR_CLIP_DB: f32 = -1.0;
const BAR_HEIGHT: f32 = 4.0;

const HELP: &str = "The peak level, left and right, with a mark every 12 dB. It changes colour when \
    the limiter sets in. Beside it is the number of singers sounding.";

pub struct Meter {
    levels_db: [f32; 2],
}

impl Default for Meter {
    fn default() -> Self {
        Self { levels_db: [FLOOR_DB; 2] }
    }
}

impl Meter {
    /// Takes the new peaks, and returns whether the meter is above its floor.
    pub fn update(&mut self, monitor: &Monitor, seconds: f32) -> bool {
        for (level, peak) in self.levels_db.iter_mut().zip(monitor.take_peaks()) {
            *level = (*level - FALL_DB_PER_S * seconds).max(20.0 * peak.log10()).max(FLOOR_DB);
        }
        self.levels_db != [FLOOR_DB; 2]
    }

    pub fn show(&self, ui: &mut Ui, size: Vec2, singers: usize) {
        let count = format!("{singers} singer{}", if singers == 1 { "" } else { "s" });
        let (canvas, response) =
            Canvas::new(ui, size, Sense::hover(), &format!("Level meter, {count}"));
        response.on_hover_text(HELP);
        let inner = canvas.rect.shrink2(vec2(MARGIN, 0.0));
        canvas.label(
            inner.right_center(),
            Align2::RIGHT_CENTER,
            count,
            if singers > 0 { theme::TEXT } else { theme::DIM },
        );

        let right = inner.right() - canvas.label_width("256 singers") - MARGIN;
        let x = |db| remap_clamp(db, FLOOR_DB..=0.0, inner.left()..=right);
        for (level, top) in self.levels_db.into_iter().zip([-BAR_HEIGHT - 1.0, 1.0]) {
            let top = inner.center().y + top;
            let bar = |from, to| Rect::from_min_max(pos2(from, top), pos2(to, top + BAR_HEIGHT));
            canvas.painter.rect_filled(bar(inner.left(), right), 1.0, theme::GRID);
            let colour = if level > NEAR_CLIP_DB { theme::WARNING } else { theme::OUTPUT };
            canvas.painter.rect_filled(bar(inner.left(), x(level)), 1.0, colour);
            for mark in [-48.0, -36.0, -24.0, -12.0] {
                canvas.painter.rect_filled(bar(x(mark), x(mark) + 1.0), 0.0, theme::INSET);
            }
        }
    }
}
