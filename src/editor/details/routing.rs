//! The routing as a table: a column for each source, with its two routes.

use egui::{Color32, Rect, Ui};

use super::groups::heading;
use crate::editor::controls::Controls;
use crate::editor::layout::{columns, cut_top};
use crate::editor::widgets::Control;
use crate::engine::routing::ROUTES;

pub fn show(ui: &mut Ui, rect: Rect, accent: Color32, controls: &mut Controls) {
    for (routes, column) in ROUTES.iter().zip(columns(rect, [1.0; ROUTES.len()], 10.0)) {
        let source = routes.slots[0][0].spec().name.trim_end_matches(" target");
        let mut rest = heading(ui, column, source, accent);
        rest.min.y -= 3.0;
        for [target, amount] in routes.slots {
            Control::new(target, accent).target_menu(ui, cut_top(&mut rest, 22.0, 2.0), controls);
            Control::new(amount, accent).bar(ui, cut_top(&mut rest, 19.0, 8.0), controls);
        }
    }
}
