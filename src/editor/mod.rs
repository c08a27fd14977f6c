//! The editor: one window that shows the voice and sets every parameter.

mod controls;
mod details;
mod displays;
mod file_dialog;
mod fonts;
mod header;
mod history;
mod host;
mod keyboard;
mod layout;
mod lyrics;
mod matching;
mod panels;
mod presets;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod theme;
mod view;
mod widgets;

use std::sync::Arc;

use egui::{Rect, ScrollArea, Ui, vec2};

use self::controls::Controls;
use self::details::Details;
use self::displays::Displays;
use self::fonts::HanFont;
pub use self::history::History;
pub use self::host::{Host, KeyPress, TypedLyrics};
use self::keyboard::Keyboard;
use self::layout::{GAP, cut_bottom, cut_top};
use self::lyrics::LyricsPanel;
use self::matching::MatchButton;
pub use self::matching::Matcher;
use self::presets::PresetBar;
pub use self::theme::apply as apply_theme;
pub use self::view::View;
use crate::engine::Monitor;

/// In a lower window, the keys are shorter.
const ROOMY_HEIGHT: f32 = 700.0;

/// An open window. Dropping it ends its gestures and lets go of its key.
pub struct Editor {
    monitor: Arc<Monitor>,
    controls: Controls,
    presets: PresetBar,
    matching: MatchButton,
    lyrics: LyricsPanel,
    displays: Displays,
    details: Details,
    keyboard: Keyboard,
    han_font: HanFont,
}

impl Editor {
    pub fn new(host: Arc<dyn Host>, monitor: Arc<Monitor>, history: History) -> Self {
        let mut controls = Controls::new(host.clone());
        controls.history = history;
        Self {
            controls,
            presets: PresetBar::default(),
            matching: MatchButton::default(),
            lyrics: LyricsPanel::new(host.clone()),
            displays: Displays::new(monitor.clone()),
            details: Details::default(),
            keyboard: Keyboard::new(host),
            han_font: HanFont::default(),
            monitor,
        }
    }

    /// Shares the voice matcher with other openings of the window, so that a match in progress
    /// survives closing it.
    pub fn with_matcher(mut self, matcher: Matcher) -> Self {
        self.matching.matcher = matcher;
        self
    }

    /// Hands over the undo steps, for the next window.
    pub fn take_history(&mut self) -> History {
        self.controls.end_all();
        std::mem::take(&mut self.controls.history)
    }

    pub fn ui(&mut self, ui: &mut Ui) {
        let window = ui.ctx().content_rect();
        ui.painter().rect_filled(window, 0, theme::BACKGROUND);
        for text in [&self.controls.lyrics().text, &self.controls.preset_name()] {
            self.han_font.load_for(ui.ctx(), text);
        }
        self.displays.update(ui.ctx(), &self.controls);
        if (window.size() + vec2(1.0, 1.0) - View::MIN_SIZE).min_elem() >= 0.0 {
            self.show(ui, window);
        } else {
            // Not every host keeps to the smallest size.
            ScrollArea::both().show(ui, |ui| {
                let (_, rect) = ui.allocate_space(window.size().max(View::MIN_SIZE));
                self.show(ui, rect);
            });
        }
        view::resize_corner(ui, window);
        self.controls.finish_frame(ui.ctx());
    }

    fn show(&mut self, ui: &mut Ui, window: Rect) {
        let mut rest = window.shrink2(vec2(12.0, 10.0));
        let header = cut_top(&mut rest, header::HEIGHT, 10.0);
        let is_roomy = window.height() >= ROOMY_HEIGHT;
        let keyboard =
            cut_bottom(&mut rest, keyboard::HEIGHT * if is_roomy { 1.0 } else { 0.65 }, GAP);

        header::show(ui, header, &mut self.controls, &mut self.presets, &mut self.matching);
        if self.lyrics.is_expanded {
            self.lyrics.show(ui, rest, &mut self.controls);
        } else {
            let lyrics = cut_top(&mut rest, lyrics::height(window.height()), GAP);
            let details = cut_bottom(&mut rest, details::HEIGHT, GAP);
            self.lyrics.show(ui, lyrics, &mut self.controls);
            panels::show(ui, rest, &mut self.controls, &mut self.displays);
            self.details.show(ui, details, &mut self.controls);
        }
        self.keyboard.show(ui, keyboard, |key| self.monitor.is_key_sounding(key));
    }
}
