//! The browser: categories on the left, and the presets of one with their descriptions on the right.

use egui::style::ScrollStyle;
use egui::text::LayoutJob;
use egui::{
    Align, Button, Id, Layout, Response, RichText, Role, ScrollArea, TextFormat, Ui, WidgetInfo,
    vec2,
};

use super::list::{PresetItem, PresetList};
use super::one_line;
use crate::editor::theme;

const CATEGORIES_WIDTH: f32 = 110.0;
const PRESETS_WIDTH: f32 = 400.0;
const HEIGHT: f32 = 390.0;

/// Returns the preset that was clicked. The browser stays open, so that several can be tried.
pub fn show<'a>(ui: &mut Ui, list: &'a PresetList, current: &str) -> Option<&'a PresetItem> {
    let groups: Vec<_> = list.items().chunk_by(|a, b| a.category() == b.category()).collect();
    // The category that was clicked holds until another preset is loaded.
    let memory = Id::unique("preset category");
    let clicked = ui.data(|data| data.get_temp::<(String, String)>(memory));
    let clicked = clicked.filter(|(preset, _)| preset == current).map(|(_, category)| category);
    let wanted = clicked.as_deref().or(list.get(current).map(PresetItem::category));
    let open = groups.iter().find(|group| Some(group[0].category()) == wanted).or(groups.first())?;

    let mut chosen = None;
    ui.set_max_width(CATEGORIES_WIDTH + PRESETS_WIDTH + ui.spacing().item_spacing.x);
    ui.horizontal_top(|ui| {
        column(ui, "categories", CATEGORIES_WIDTH, |ui| {
            for category in groups.iter().map(|group| group[0].category()) {
                let is_open = category == open[0].category();
                if ui.add(Button::selectable(is_open, one_line(category)).truncate()).clicked() {
                    let choice = (current.to_owned(), category.to_owned());
                    ui.data_mut(|data| data.insert_temp(memory, choice));
                }
            }
        });
        column(ui, open[0].category(), PRESETS_WIDTH, |ui| {
            for item in *open {
                let response = row(ui, item, item.name() == current);
                if response.clicked() {
                    chosen = Some(item);
                }
                if response.double_clicked() {
                    ui.close();
                }
            }
        });
    });
    ui.separator();
    let footer = match &list.error {
        Some(error) => RichText::new(error.to_string()).color(theme::WARNING),
        None => {
            let folder = list.library().folder().display();
            RichText::new(format!("Your presets are kept in {folder}")).color(theme::DIM)
        }
    };
    ui.label(footer.font(theme::small()));
    chosen
}

fn column(ui: &mut Ui, name: &str, width: f32, content: impl FnOnce(&mut Ui)) {
    ui.allocate_ui_with_layout(vec2(width, HEIGHT), Layout::top_down_justified(Align::Min), |ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.spacing_mut().scroll = ScrollStyle::solid();
        let area = ScrollArea::vertical().id_salt((name, width.to_bits())).auto_shrink(false);
        area.min_scrolled_height(HEIGHT).max_height(HEIGHT).show(ui, content);
    });
}

fn row(ui: &mut Ui, item: &PresetItem, is_current: bool) -> Response {
    let dim = if is_current { theme::TEXT } else { theme::DIM };
    let (about, colour) = match item.preset() {
        Some(preset) => (one_line(&preset.description), dim),
        None => ("This file cannot be loaded. Click to see why.".to_owned(), theme::WARNING),
    };
    let mut text = LayoutJob::default();
    text.append(&one_line(item.name()), 0.0, TextFormat::simple(theme::bold(12.5), theme::TEXT));
    if item.entry().is_some() {
        text.append("yours", 8.0, TextFormat::simple(theme::small(), theme::TRACT));
    }
    if !about.is_empty() {
        text.append(&format!("\n{about}"), 0.0, TextFormat::simple(theme::small(), colour));
    }
    let response = ui.add(Button::selectable(is_current, text).wrap());
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_current, item.name()));
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
    response
}
