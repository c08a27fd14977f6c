//! The controls of choices and switches.

use egui::{Align2, Color32, Popup, Rect, Response, Role, Sense, Ui, WidgetInfo, vec2};

use super::button::{face, paint_menu_arrow};
use super::{Control, LINE, paint_focus};
use crate::editor::controls::Controls;
use crate::editor::layout::cut_bottom;
use crate::editor::theme;
use crate::engine::params::Target;

impl Control {
    /// Segments under a label.
    pub fn selector(self, ui: &Ui, rect: Rect, columns: usize, controls: &mut Controls) {
        let room = self.paint_label(ui, rect, rect.height() > super::KNOB_HEIGHT + 1.0);
        self.segments(ui, room.with_min_y(room.top() + 3.0), columns, controls);
    }

    /// All the choices side by side, in rows of `columns`. They are one stop for the Tab key.
    pub fn segments(self, ui: &Ui, rect: Rect, columns: usize, controls: &mut Controls) {
        let group = self.interact(ui, rect, Role::RadioGroup, controls);
        ui.painter().rect_filled(rect, theme::RADIUS, theme::INSET);
        let (names, inner) = (self.names(), rect.shrink(1.0));
        let size = inner.size() / vec2(columns as f32, names.len().div_ceil(columns) as f32);
        let font = if size.y > 28.0 { theme::body() } else { theme::small() };
        for (index, name) in names.iter().enumerate() {
            let place = vec2((index % columns) as f32, (index / columns) as f32);
            let cell = Rect::from_min_size(inner.min + place * size, size);
            let response = ui.interact(cell, self.id().with(index), Sense::CLICK);
            if response.clicked() {
                controls.edit(&[(self.param, index as f32)]);
            }
            let is_chosen = controls.value(self.param) == index as f32;
            response.widget_info(|| WidgetInfo::selected(Role::RadioButton, true, is_chosen, name));
            let (fill, text_colour) = match (is_chosen, response.hovered()) {
                (true, _) => (self.accent, theme::INSET),
                (false, true) => (theme::RAISED, theme::TEXT),
                (false, false) => (Color32::TRANSPARENT, theme::DIM),
            };
            ui.painter().rect_filled(cell.shrink(1.0), theme::RADIUS - 1, fill);
            ui.painter().text(
                cell.center(),
                Align2::CENTER_CENTER,
                name,
                font.clone(),
                text_colour,
            );
            self.show_tooltip(response, controls);
        }
        paint_focus(ui, &group);
    }

    /// A menu of the routing's targets.
    pub fn target_menu(self, ui: &Ui, rect: Rect, controls: &mut Controls) {
        let response = self.interact(ui, rect, Role::ComboBox, controls);
        let present = Target::from_index(controls.value(self.param));
        Popup::menu(&response).show(|ui| {
            for &target in Target::ALL {
                if ui.selectable_label(target == present, target_name(target)).clicked() {
                    controls.edit(&[(self.param, f32::from(target as u8))]);
                }
            }
        });
        ui.painter().rect_filled(rect, theme::RADIUS, face(&response));
        let text_colour = if present == Target::None { theme::DIM } else { theme::TEXT };
        let start = rect.left_center() + vec2(7.0, 0.0);
        ui.painter().text(
            start,
            Align2::LEFT_CENTER,
            target_name(present),
            theme::small(),
            text_colour,
        );
        paint_menu_arrow(ui, rect);
        paint_focus(ui, &response);
        self.show_tooltip(response, controls);
    }

    /// A switch that stands in a row of knobs.
    pub fn switch(self, ui: &Ui, rect: Rect, controls: &mut Controls) {
        let mut room = self.paint_label(ui, rect, false);
        let response = self.toggle(ui, room, controls);
        let line = cut_bottom(&mut room, LINE, 0.0);
        let value = controls.value(self.param);
        let track = Rect::from_center_size(room.center() + vec2(0.0, 2.0), vec2(42.0, 22.0));
        let (fill, text_colour) = match (value != 0.0, response.hovered()) {
            (true, _) => (self.accent, theme::PANEL),
            (false, true) => (theme::INSET, theme::TEXT),
            (false, false) => (theme::INSET, theme::DIM),
        };
        ui.painter().rect_filled(track, 11, fill);
        ui.painter().circle_filled(
            track.center() + vec2(20.0 * value - 10.0, 0.0),
            8.0,
            text_colour,
        );
        let text = self.text(controls);
        ui.painter().text(line.center(), Align2::CENTER_CENTER, text, theme::body(), theme::TEXT);
        paint_focus(ui, &response);
        self.show_tooltip(response, controls);
    }

    /// A switch as a button that stays lit.
    pub fn latch(self, ui: &Ui, rect: Rect, controls: &mut Controls) {
        let response = self.toggle(ui, rect, controls);
        let is_on = controls.value(self.param) != 0.0;
        let (fill, text_colour) =
            if is_on { (self.accent, theme::INSET) } else { (face(&response), theme::TEXT) };
        ui.painter().rect_filled(rect, theme::RADIUS, fill);
        ui.painter().text(
            rect.center(),
            Align2::CENTER_CENTER,
            self.label,
            theme::body(),
            text_colour,
        );
        paint_focus(ui, &response);
        self.show_tooltip(response, controls);
    }

    fn toggle(self, ui: &Ui, rect: Rect, controls: &mut Controls) -> Response {
        let response = self.interact(ui, rect, Role::Switch, controls);
        let is_on = (controls.value(self.param) != 0.0) != response.clicked();
        if response.clicked() {
            controls.edit(&[(self.param, f32::from(is_on))]);
        }
        ui.ctx().accesskit_node_builder(response.id, |node| node.set_toggled(is_on.into()));
        response
    }

    fn interact(self, ui: &Ui, rect: Rect, role: Role, controls: &mut Controls) -> Response {
        let (spec, response) = (self.param.spec(), ui.interact(rect, self.id(), Sense::click()));
        if !Popup::is_any_open(ui.ctx()) {
            self.step(ui, &response, controls);
        }
        response.widget_info(|| WidgetInfo::labeled(role, true, spec.name));
        ui.ctx().accesskit_node_builder(response.id, |node| {
            node.set_value(spec.display(controls.value(self.param)));
            node.set_description(spec.help);
        });
        response
    }

    fn names(self) -> &'static [&'static str] {
        self.param.spec().range.choices().unwrap_or_default()
    }
}

fn target_name(target: Target) -> &'static str {
    match (target, target.param()) {
        (Target::OvertoneHarmonic, _) => "Harmonic",
        (_, Some(param)) => param.spec().name,
        (Target::Level, None) => "Level",
        (_, None) => "None",
    }
}
