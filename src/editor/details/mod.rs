//! The panel of details: a row of tabs, and a page for each.

mod groups;
mod pages;
mod routing;
mod tuning;

use egui::{Align2, Id, Rect, Role, Sense, Stroke, Ui, WidgetInfo, vec2};

use self::pages::{Body, PAGES};
use self::tuning::TuningPage;
use super::controls::Controls;
use super::layout::{GAP, PADDING, cut_left, cut_top};
use super::theme;
use super::widgets::paint_focus;

pub const HEIGHT: f32 = 168.0;
const MAX_TAB_WIDTH: f32 = 96.0;

pub struct Details {
    page: usize,
    tuning: TuningPage,
}

impl Default for Details {
    fn default() -> Self {
        let page = PAGES.iter().position(|page| page.name == "Source").unwrap_or_default();
        Self { page, tuning: TuningPage::default() }
    }
}

impl Details {
    pub fn show(&mut self, ui: &mut Ui, rect: Rect, controls: &mut Controls) {
        ui.painter().rect_filled(rect, theme::PANEL_RADIUS, theme::PANEL);
        let mut body = rect.shrink2(vec2(PADDING, 0.0)).with_max_y(rect.bottom() - GAP);
        self.tabs(ui, cut_top(&mut body, 34.0, GAP));
        let page = &PAGES[self.page];
        match page.body {
            Body::Groups(list) => {
                let rest = groups::show(ui, body, list, page.accent, controls);
                groups::note(ui, rest, page.help, theme::DIM);
            }
            Body::Routing => routing::show(ui, body, page.accent, controls),
            Body::Tuning => self.tuning.show(ui, body, page, controls),
        }
    }

    fn tabs(&mut self, ui: &Ui, mut row: Rect) {
        ui.painter().hline(row.x_range(), row.bottom(), Stroke::new(1.0, theme::GRID));
        let width = MAX_TAB_WIDTH.min((row.width() / PAGES.len() as f32).floor());
        for (index, page) in PAGES.iter().enumerate() {
            let tab = cut_left(&mut row, width, 0.0);
            let response = ui.interact(tab, Id::unique(("tab", index)), Sense::click());
            if response.clicked() {
                self.page = index;
            }
            let is_open = self.page == index;
            let name = || format!("{} page", page.name);
            response.widget_info(|| WidgetInfo::selected(Role::Tab, true, is_open, name()));
            let text_colour = if is_open || response.hovered() { theme::TEXT } else { theme::DIM };
            ui.painter().text(
                tab.center(),
                Align2::CENTER_CENTER,
                page.name,
                theme::body(),
                text_colour,
            );
            if is_open {
                ui.painter().hline(tab.x_range(), tab.bottom(), Stroke::new(2.0, page.accent));
            }
            paint_focus(ui, &response);
            response.on_hover_text(page.help);
        }
    }
}
