//! Draws the notes by bar and pitch, and moves through them.

use egui::{
    Align2, CursorIcon, Id, Painter, Rangef, Rect, Response, Role as WidgetRole, Sense, Stroke,
    StrokeKind, Ui, WidgetInfo, pos2, vec2,
};

use super::underlay::{LaneNote, Underlay};
use crate::editor::displays::key_name;
use crate::editor::lyrics::syllables::title;
use crate::editor::theme;
use crate::engine::Role;

const RULER_HEIGHT: f32 = 14.0;
const NOTE_HEIGHT: f32 = 16.0;
const POINTS_PER_BEAT: Rangef = Rangef { min: 12.0, max: 240.0 };
/// The pitches span at least an octave.
const MIN_KEYS: f32 = 12.0;
/// A note that starts further to the left is not drawn.
const MAX_NOTE_BEATS: f64 = 64.0;
const HELP: &str =
    "Click a note to go to its word. Drag or turn the wheel to move, and hold Ctrl to zoom.";

pub struct Roll {
    /// The beat at the left edge, once there is something to show.
    left: Option<f64>,
    points_per_beat: f32,
}

impl Default for Roll {
    fn default() -> Self {
        Self { left: None, points_per_beat: 56.0 }
    }
}

impl Roll {
    /// Brings a beat into view, near the left.
    pub fn go_to(&mut self, beat: f64) {
        self.left = Some(beat - 40.0 / f64::from(self.points_per_beat));
    }

    /// Returns the note that was clicked. There must be some.
    pub fn show(
        &mut self,
        ui: &Ui,
        rect: Rect,
        underlay: &Underlay,
        (chosen, playhead): (Option<usize>, Option<f64>),
    ) -> Option<usize> {
        let background = ui.interact(rect, Id::unique("lane"), Sense::DRAG);
        let background = background.on_hover_and_drag_cursor(CursorIcon::Grab).on_hover_text(HELP);
        let left = self.scroll(ui, &background, underlay, playhead);
        let x = |beat: f64| rect.left() + (beat - left) as f32 * self.points_per_beat;
        let right = left + f64::from(rect.width() / self.points_per_beat);
        let painter = ui.painter_at(rect);
        paint_bars(&painter, underlay, left..right, x);

        let keys = underlay.notes.iter().filter_map(|note| note.heard.key).map(f32::from);
        let keys =
            keys.fold(Rangef::NOTHING, |all, key| Rangef::new(all.min.min(key), all.max.max(key)));
        let rows =
            Rangef::new(rect.top() + RULER_HEIGHT, rect.bottom() - 2.0).shrink(0.5 * NOTE_HEIGHT);
        let points_per_key = rows.span() / keys.span().max(MIN_KEYS);
        let y = |key: u8| rows.center() - (f32::from(key) - keys.center()) * points_per_key;

        let [first, end] = [left - MAX_NOTE_BEATS, right]
            .map(|beat| underlay.notes.partition_point(|note| note.heard.beat() < beat));
        let mut clicked = None;
        for (number, note) in
            (first..).zip(&underlay.notes[first..end]).filter(|(_, it)| it.end_beat() > left)
        {
            let (start, middle) = (x(note.heard.beat()), note.heard.key.map_or(rows.center(), y));
            let width = (x(note.end_beat()) - start - 1.0).max(4.0);
            let cell = Rect::from_min_size(
                pos2(start, middle - 0.5 * NOTE_HEIGHT),
                vec2(width, NOTE_HEIGHT),
            );
            let sounds =
                playhead.is_some_and(|it| (note.heard.beat()..note.end_beat()).contains(&it));
            let response =
                ui.interact(cell.intersect(rect), Id::unique(("lane note", number)), Sense::CLICK);
            paint_note(
                &painter,
                (cell, &response),
                underlay,
                note,
                [sounds, chosen == Some(number)],
            );
            let text = || describe(note, underlay);
            response.widget_info(|| {
                WidgetInfo::selected(WidgetRole::Button, true, chosen == Some(number), text())
            });
            clicked = response
                .on_hover_ui(|ui| _ = ui.label(text()))
                .clicked()
                .then_some(number)
                .or(clicked);
        }
        playhead.inspect(|&beat| {
            _ = painter.vline(x(beat), rect.y_range(), Stroke::new(1.5, theme::TEXT))
        });
        clicked
    }

    /// Follows the user or else the playhead, and returns the beat at the left edge.
    fn scroll(
        &mut self,
        ui: &Ui,
        lane: &Response,
        underlay: &Underlay,
        playhead: Option<f64>,
    ) -> f64 {
        let [first, last] = [underlay.notes.first(), underlay.notes.last()]
            .map(|note| note.map_or(0.0, |note| note.heard.beat()));
        let beats = |points: f32, roll: &Self| f64::from(points / roll.points_per_beat);
        let shown =
            self.left.map_or(0.0..0.0, |left| left..left + beats(lane.rect.width() - 40.0, self));
        match playhead {
            Some(beat) if !shown.contains(&beat) && !lane.dragged() => self.go_to(beat),
            None if self.left.is_none() => self.go_to(first),
            _ => {}
        }
        let mut left = self.left.unwrap_or(first) - beats(lane.drag_delta().x, self);
        if let Some(pointer) = ui.ctx().pointer_hover_pos().filter(|_| lane.contains_pointer()) {
            let (wheel, zoom) = ui.input(|input| (input.smooth_scroll_delta, input.zoom_delta()));
            let inset = pointer.x - lane.rect.left();
            left += beats(inset - wheel.x - wheel.y, self);
            self.points_per_beat = POINTS_PER_BEAT.clamp(self.points_per_beat * zoom);
            left -= beats(inset, self);
        }
        let playhead = playhead.unwrap_or(first);
        *self.left.insert(left.clamp(first.min(playhead).min(0.0) - 4.0, last.max(playhead)))
    }
}

fn paint_bars(
    painter: &Painter,
    underlay: &Underlay,
    beats: std::ops::Range<f64>,
    x: impl Fn(f64) -> f32,
) {
    let (rows, mut bar) = (painter.clip_rect().y_range(), underlay.bar_at(beats.start));
    while bar.start_beat < beats.end {
        let left = x(bar.start_beat);
        painter.vline(left, rows, Stroke::new(1.0, theme::HOVERED));
        if bar.number >= 1.0 {
            let place = pos2(left + 4.0, rows.min + 1.0);
            painter.text(place, Align2::LEFT_TOP, bar.number, theme::small(), theme::DIM);
        }
        let next = underlay.bar_at(bar.start_beat + bar.beats_in_bar + 0.01);
        if next.start_beat <= bar.start_beat {
            break;
        }
        bar = next;
    }
}

fn paint_note(
    painter: &Painter,
    (cell, response): (Rect, &Response),
    underlay: &Underlay,
    note: &LaneNote,
    [sounds, is_chosen]: [bool; 2],
) {
    let syllable = underlay.syllable(note).filter(|_| note.heard.role == Role::Own);
    let is_wrong = note.slip.is_some() || note.is_past_text;
    let (fill, letters) = match (sounds, is_wrong) {
        (true, _) => (theme::WORDS, theme::INSET),
        (false, true) => (theme::INSET.lerp_to_gamma(theme::WARNING, 0.4), theme::TEXT),
        _ if response.hovered() => (theme::FAINT, theme::TEXT),
        _ if note.heard.role == Role::Own => (theme::HOVERED, theme::TEXT),
        _ => (theme::GRID, theme::TEXT),
    };
    let outline = if is_chosen { Stroke::new(1.5, theme::WORDS) } else { Stroke::NONE };
    painter.rect(cell, 3, fill, outline, StrokeKind::Inside);
    if note.slip.is_some() {
        painter.vline(cell.left(), painter.clip_rect().y_range(), Stroke::new(1.0, theme::WARNING));
    }
    let Some(syllable) = syllable else { return };
    if syllable.starts_phrase {
        painter.rect_filled(cell.with_max_x(cell.left() + 3.0), 1, theme::WORDS);
    }
    // The letters of a short note may run on past it.
    let start = cell.left_center() + vec2(4.0, 0.0);
    painter.text(start, Align2::LEFT_CENTER, title(syllable), theme::small(), letters);
}

fn describe(note: &LaneNote, underlay: &Underlay) -> String {
    let name = note.heard.key.map_or_else(|| "A note".to_owned(), |key| key_name(key.into()));
    let words = match (note.heard.role, underlay.syllable(note)) {
        (Role::Grazed, _) => ": only grazed".to_owned(),
        (_, Some(syllable)) => format!(": {}", title(syllable)),
        (_, None) => String::new(),
    };
    let slip = note.slip.map(|slip| format!(", {}", slip.describe())).unwrap_or_default();
    format!("{name} in bar {}{words}{slip}", note.heard.bar())
}
