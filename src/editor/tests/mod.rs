//! The window, driven as a user would.

mod interaction;
mod lane;
mod lyrics;
mod matching;
mod playing;
mod tuning;
mod window;

use std::sync::Arc;

use egui::accesskit::Role;
use egui::{Key, Modifiers, Pos2, Rect, Vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::testing::{Gesture, MockHost, button, finish_reading, themed};
use super::{Editor, History, View};
use crate::engine::Param;

struct User {
    window: Harness<'static, Editor>,
    host: Arc<MockHost>,
}

impl User {
    fn new() -> Self {
        Self::at(View::default().size())
    }

    fn at(size: Vec2) -> Self {
        let host = Arc::new(MockHost::default());
        let editor = Editor::new(host.clone(), Arc::default(), History::default());
        Self { window: themed(size, editor, |ui, editor| editor.ui(ui)), host }
    }

    fn rect(&self, name: &str) -> Rect {
        self.window.get_by_label(name).rect()
    }

    fn knob(&self, param: Param) -> Pos2 {
        self.window.get_by_role_and_label(Role::Slider, param.spec().name).rect().center()
    }

    fn click(&mut self, name: &str) {
        self.click_at(self.rect(name).center());
    }

    fn click_at(&mut self, pos: Pos2) {
        button(&mut self.window, pos, true);
        button(&mut self.window, pos, false);
        self.run_frames();
    }

    fn press(&mut self, key: Key) {
        self.press_with(Modifiers::NONE, key);
    }

    fn press_with(&mut self, modifiers: Modifiers, key: Key) {
        self.window.key_press_modifiers(modifiers, key);
        self.run_frames();
    }

    fn run_frames(&mut self) {
        self.window.run_steps(3);
        if self.window.query_by_label("Path").is_some() {
            finish_reading(&mut self.window);
        }
    }

    /// Types, and presses Enter.
    fn enter(&mut self, text: &str) {
        self.window.event(egui::Event::Text(text.to_owned()));
        self.window.step();
        self.press(Key::Enter);
    }

    fn pause(&mut self) {
        self.window.run_steps(45);
    }

    fn shown(&self, param: Param) -> String {
        param.spec().display(self.host.record().patch[param])
    }

    /// How many gestures there have been, all of which must have ended.
    fn gestures(&self) -> usize {
        let record = self.host.record();
        assert_eq!(record.open, []);
        record.gestures.iter().filter(|gesture| matches!(gesture, Gesture::Begin(_))).count()
    }
}
