//! The window's size and zoom.

use egui::{CursorIcon, Id, Popup, Rect, Sense, Stroke, Ui, Vec2, ViewportCommand, vec2};
use serde::{Deserialize, Serialize};

use super::theme;
use super::widgets::Button;

const ZOOMS: [f32; 8] = [View::MIN_ZOOM, 0.75, 0.9, 1.0, 1.25, 1.5, 1.75, 2.0];
/// What a screen must have to spare, for a host's frame and the system's bars.
const SCREEN_MARGIN: Vec2 = vec2(20.0, 80.0);

/// The size is in points, which the zoom and the display's own scale turn into pixels.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct View {
    pub width: f32,
    pub height: f32,
    pub zoom: f32,
}

impl Default for View {
    fn default() -> Self {
        Self { width: 1240.0, height: 800.0, zoom: 1.0 }
    }
}

impl View {
    pub const MIN_SIZE: Vec2 = vec2(1120.0, 640.0);
    pub const MIN_ZOOM: f32 = 0.6;
    const MAX_SIZE: Vec2 = vec2(3840.0, 2160.0);

    pub fn size(self) -> Vec2 {
        vec2(self.width, self.height)
    }

    /// The nearest view that a window can open with.
    pub fn usable(self) -> Self {
        let size = self.size().clamp(Self::MIN_SIZE, Self::MAX_SIZE).round();
        let zoom = self.zoom.clamp(ZOOMS[0], ZOOMS[ZOOMS.len() - 1]);
        Self { width: size.x, height: size.y, zoom }
    }

    /// The nearest view that fits a screen of so many points: a smaller one, and then a smaller zoom.
    pub fn within(self, screen: Vec2) -> Self {
        let room = screen - SCREEN_MARGIN;
        let fits =
            |zoom: &f32| *zoom <= self.zoom && (room - Self::MIN_SIZE * *zoom).min_elem() >= 0.0;
        let zoom = ZOOMS.into_iter().chain([self.zoom]).rfind(fits).unwrap_or(Self::MIN_ZOOM);
        let size = self.size().min((room / zoom).floor());
        Self { width: size.x, height: size.y, zoom }.usable()
    }
}

pub fn zoom_menu(ui: &mut Ui, rect: Rect) {
    let percent = |zoom: f32| format!("{:.0}%", 100.0 * zoom);
    let present = ui.ctx().zoom_factor();
    let button = Button::new("Zoom", "Makes the whole window larger or smaller.");
    Popup::menu(&button.text(&percent(present)).menu().show(ui, rect)).show(|ui| {
        for zoom in ZOOMS {
            if ui.selectable_label(zoom == present, percent(zoom)).clicked() {
                ui.ctx().set_zoom_factor(zoom);
            }
        }
    });
}

/// A grip, for hosts whose windows have no frame to drag.
pub fn resize_corner(ui: &Ui, window: Rect) {
    let rect = Rect::from_min_max(window.max - Vec2::splat(14.0), window.max);
    let id = Id::unique("resize corner");
    let response =
        ui.interact(rect, id, Sense::DRAG).on_hover_and_drag_cursor(CursorIcon::ResizeNwSe);
    if response.drag_started() {
        ui.data_mut(|data| data.insert_temp(id, window.size()));
    }
    if let Some(moved) = response.total_drag_delta()
        && let Some(start) = ui.data(|data| data.get_temp::<Vec2>(id))
        && response.drag_delta() != Vec2::ZERO
    {
        let size = (start + moved).clamp(View::MIN_SIZE, View::MAX_SIZE).round();
        ui.send_viewport_cmd(ViewportCommand::InnerSize(size));
    }
    let corner = window.max - Vec2::splat(2.0);
    for length in [4.0, 8.0] {
        let ends = [corner - vec2(length, 0.0), corner - vec2(0.0, length)];
        ui.painter().line_segment(ends, Stroke::new(1.0, theme::DIM));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_window_shrinks_to_fit_a_laptops_screen() {
        let usual = View::default();
        for (view, screen, expected) in [
            (usual, vec2(1920.0, 1080.0), (1240.0, 800.0, 1.0)),
            (usual, vec2(1280.0, 720.0), (1240.0, 640.0, 1.0)),
            (usual, vec2(1280.0, 640.0), (1240.0, 746.0, 0.75)),
            (View { zoom: 2.0, ..usual }, vec2(1920.0, 1080.0), (1240.0, 666.0, 1.5)),
        ] {
            let View { width, height, zoom } = view.within(screen);
            assert_eq!((width, height, zoom), expected);
        }
    }
}
