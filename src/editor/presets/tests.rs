use std::fs;
use std::sync::Arc;

use egui::{Event, Key};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};
use tempfile::TempDir;

use super::*;
use crate::editor::Host;
use crate::editor::testing::{MockHost, harness};
use crate::engine::Param;
use crate::files::preset::Preset;

struct Desk {
    window: Harness<'static, Controls>,
    host: Arc<MockHost>,
    folder: TempDir,
}

impl Desk {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        for (name, text) in files {
            fs::write(folder.path().join(name), text).unwrap();
        }
        let mut bar = PresetBar::new(Library::at(folder.path()));
        let (window, host) = harness(vec2(900.0, 600.0), move |ui, controls| bar.ui(ui, controls));
        Self { window, host, folder }
    }

    fn click(&mut self, labels: &[&str]) {
        for label in labels {
            self.window.get_by_label(label).click();
            self.window.run_steps(30);
        }
    }

    fn enter(&mut self, text: &str) {
        self.window.event(Event::Text(text.into()));
        self.window.step();
        self.press(Key::Enter);
    }

    fn press(&mut self, key: Key) {
        self.window.key_press(key);
        self.window.run_steps(4);
    }

    fn says(&self, text: &str) -> bool {
        self.window.query_all_by_label_contains(text).next().is_some()
    }

    fn set_rd(&mut self, rd: f32) {
        self.window.state_mut().set(Param::Rd, rd);
        self.window.run_steps(2);
    }

    /// The name and Rd of each preset in the folder.
    fn saved(&self) -> Vec<(String, f32)> {
        let entries = Library::at(self.folder.path()).list().unwrap().into_iter();
        entries.map(|entry| (entry.name, entry.preset.unwrap().patch[Param::Rd])).collect()
    }
}

#[test]
fn the_arrows_step_around_the_ends_and_past_broken_files() {
    let mut desk = Desk::with(&[("Mine.glottis", "rd = 2"), ("Torn.glottis", "rd 2")]);
    desk.click(&["Next preset"]);
    assert_eq!(desk.host.record().patch, Preset::factory()[1].patch);
    desk.click(&["Previous preset", "Previous preset"]);
    assert_eq!(desk.host.record().preset_name, "Mine");
    assert_eq!(desk.host.record().patch[Param::Rd], 2.0);
    assert_eq!(desk.host.record().open, []);
}

#[test]
fn the_browser_loads_from_a_category_and_an_edit_marks_the_name() {
    let mut desk = Desk::with(&[]);
    desk.click(&["Preset: Default", "Choir", "Monks"]);
    assert_eq!(desk.host.record().patch, Preset::named("Monks").unwrap().patch);
    assert!(desk.says("Preset: Monks") && !desk.says("(changed)"));
    desk.set_rd(2.5);
    assert!(desk.says("Preset: Monks (changed)"));
}

#[test]
fn a_factory_preset_cannot_be_overwritten_renamed_or_deleted() {
    let mut desk = Desk::with(&[]);
    for label in ["Rename preset", "Delete preset"] {
        assert!(desk.window.get_by_label(label).accesskit_node().is_disabled());
    }
    desk.click(&["Save preset"]);
    desk.enter("bass");
    assert!(desk.says("“Bass” is a factory preset"));
    assert_eq!(desk.saved(), []);
}

#[test]
fn saving_over_a_preset_asks_first() {
    let mut desk = Desk::with(&[]);
    desk.set_rd(2.0);
    desk.click(&["Save preset"]);
    desk.enter("A/B?");
    assert!(desk.says("Preset: A/B?") && !desk.says("(changed)"));
    desk.set_rd(1.5);
    desk.click(&["Save preset", "Save"]);
    desk.press(Key::Enter);
    assert!(desk.says("You already have a preset called “A/B?”"));
    assert_eq!(desk.saved(), [("A/B?".into(), 2.0)]);
    desk.click(&["Replace"]);
    assert_eq!(desk.saved(), [("A/B?".into(), 1.5)]);
}

#[test]
fn a_saved_file_has_neither_the_hosts_rounding_nor_the_drone() {
    let mut desk = Desk::with(&[]);
    for (param, value) in [(Param::B1, 59.999_992), (Param::F0, 261.63), (Param::Drone, 1.0)] {
        desk.host.record().patch.set(param, value);
    }
    desk.click(&["Save preset", "Save"]);
    let text = fs::read_to_string(desk.folder.path().join("My Default.glottis")).unwrap();
    for line in ["\nb1 = 60\n", "\nf0 = 261.63\n", "\ndrone = off\n"] {
        assert!(text.contains(line), "{line}");
    }
}

#[test]
fn renaming_keeps_the_saved_sound_and_deleting_needs_a_yes() {
    let mut desk = Desk::with(&[("Mine.glottis", "rd = 2")]);
    desk.click(&["Previous preset"]);
    desk.set_rd(1.0);
    desk.click(&["Rename preset"]);
    desk.enter("Ours");
    assert!(desk.says("Preset: Ours (changed)"));
    desk.click(&["Delete preset", "Cancel", "Delete preset"]);
    desk.press(Key::Escape);
    assert_eq!(desk.saved(), [("Ours".into(), 2.0)]);
    desk.click(&["Delete preset", "Delete"]);
    assert_eq!(desk.saved(), []);
    assert_eq!(desk.host.record().patch[Param::Rd], 1.0);
}

#[test]
fn a_broken_file_names_its_line_and_changes_nothing() {
    let mut desk = Desk::with(&[("Torn.glottis", "rd = 2\nrate = lots")]);
    desk.click(&["Preset: Default", "User", "Torn"]);
    assert!(desk.says("Torn.glottis: line 2: `rate` cannot be `lots`"));
    assert_eq!(desk.host.record().gestures, []);
    desk.click(&["OK"]);
    assert!(!desk.says("line 2") && desk.says("Preset: Default"));
}

#[test]
fn an_unknown_value_warns_and_the_rest_loads() {
    let mut desk = Desk::with(&[("New.glottis", "rd = 2\nsparkle = 9")]);
    desk.click(&["Previous preset"]);
    assert!(desk.says("line 2: there is no parameter `sparkle`"));
    assert_eq!(desk.host.record().patch[Param::Rd], 2.0);
}

#[test]
fn the_users_lyrics_come_back_after_presets_with_words_or_by_undo() {
    let mut desk = Desk::with(&[]);
    desk.host.set_lyrics("my own");
    let with = |words: Option<&str>| Preset { lyrics: words.map(Into::into), ..Preset::default() };
    for (words, expected) in
        [(None, "my own"), (Some("doo"), "doo"), (Some("bop"), "bop"), (None, "my own")]
    {
        desk.window.state_mut().load_preset(&with(words));
        assert_eq!(desk.host.lyrics().text, expected);
    }
    desk.window.state_mut().load_preset(&with(Some("doo")));
    desk.window.state_mut().undo();
    assert_eq!(desk.host.lyrics().text, "my own");

    // Words that the user has changed are their own.
    desk.window.state_mut().load_preset(&with(Some("doo")));
    desk.window.state_mut().type_lyrics("doo wop");
    desk.window.state_mut().load_preset(&with(None));
    assert_eq!(desk.host.lyrics().text, "doo wop");
}

#[test]
fn a_preset_is_saved_with_the_lyrics_only_if_that_is_asked_for() {
    for (clicks, expected) in [(&[][..], None), (&["With the lyrics"], Some("la \"la\"\n# two"))] {
        let mut desk = Desk::with(&[]);
        desk.host.set_lyrics("la \"la\"\n# two");
        desk.click(&["Save preset"]);
        desk.click(clicks);
        desk.click(&["Save"]);
        let file = fs::read_dir(desk.folder.path()).unwrap().next().unwrap().unwrap().path();
        assert_eq!(Preset::read(&file).unwrap().value.lyrics.as_deref(), expected);
    }
}
