//! Typing lyrics, and moving about in them.

use egui::accesskit::{Role, Toggled};
use egui::{Event, Key, Modifiers};
use egui_kittest::kittest::{NodeT, Queryable};

use super::User;
use crate::editor::{Host, View};

impl User {
    fn with_lyrics(text: &str) -> Self {
        let mut user = Self::at(View::MIN_SIZE);
        user.host.set_lyrics(text);
        user.pause();
        user
    }

    fn lyrics(&self) -> String {
        self.host.lyrics().text.clone()
    }

    fn next_syllable(&self) -> usize {
        self.host.text_place().next
    }

    fn click_lyrics(&mut self) {
        let field = self.window.get_by_role_and_label(Role::MultilineTextInput, "Lyrics");
        self.click_at(field.rect().right_top() + egui::vec2(-30.0, 40.0));
    }

    fn type_keys(&mut self, text: &str) {
        for letter in text.chars() {
            self.window.event(Event::Text(letter.into()));
            self.window.step();
        }
        self.window.run_steps(2);
    }
}

#[test]
fn typed_words_reach_the_host_and_are_shown_as_syllables_with_their_phones() {
    let mut user = User::with_lyrics("");
    user.click_lyrics();
    user.type_keys("Café baby _");
    assert_eq!(user.lyrics(), "Café baby _");
    for name in ["Syllable 3: ba, beɪ", "Syllable 4: by, bi", "Syllable 5: _, i", "5 notes"] {
        user.window.get_by_label(name);
    }
    user.window.check_accessibility();
}

#[test]
fn each_run_of_typing_is_one_undo_step_within_the_field_too() {
    let mut user = User::with_lyrics("");
    user.click_lyrics();
    user.type_keys("one");
    user.window.run_steps(70);
    user.window.event(Event::Paste(" two\nthree".into()));
    user.window.step();
    for expected in ["one", ""] {
        user.press_with(Modifiers::COMMAND, Key::Z);
        assert_eq!(user.lyrics(), expected);
    }
    user.click("Redo");
    user.click("Redo");
    assert_eq!(user.lyrics(), "one two\nthree");
}

#[test]
fn buttons_and_clicks_move_the_mark_and_the_sounding_syllable_is_lit() {
    let mut user = User::with_lyrics("one two three");
    for (name, next) in [
        ("Next syllable", 1),
        ("Rewind", 0),
        ("Previous syllable", 2),
        ("Next syllable", 0),
        ("Syllable 2: two, tu", 1),
    ] {
        user.click(name);
        assert_eq!(user.next_syllable(), next, "{name}");
    }
    user.host.record().place.sounding = Some(0);
    user.window.run_steps(2);
    user.window.get_by_label("Syllable 1: one, wʌn, sounding");
    let marked = user.window.get_by_label("Syllable 2: two, tu");
    assert_eq!(marked.accesskit_node().toggled(), Some(Toggled::True));
}

#[test]
fn the_view_follows_the_singing_through_a_long_song() {
    let mut user = User::with_lyrics(&"la la la la\n".repeat(5000));
    assert!(user.window.query_all_by_label_contains("Syllable ").count() < 20);
    user.host.record().place.next = 12_345;
    user.pause();
    let chip = user.rect("Syllable 12346: la, lɑ");
    assert!((50.0..138.0).contains(&chip.top()) && chip.bottom() < 138.0, "{chip:?}");
}

#[test]
fn corrected_phones_go_into_the_text_and_unknown_ones_are_refused() {
    let mut user = User::with_lyrics("I read it");
    user.click("Next syllable");
    user.click("Phones");
    user.pause();
    user.enter("r 7 d");
    user.window.get_by_label("These phones cannot be sung.");
    assert_eq!(user.lyrics(), "I read it");
    user.enter("r eh d");
    assert_eq!((user.lyrics().as_str(), user.next_syllable()), ("I read[r eh d] it", 1));
    user.window.get_by_label("Syllable 2: read, ɹɛd");
}

#[test]
fn an_example_replaces_the_text_until_that_is_undone() {
    let mut user = User::with_lyrics("my own words");
    user.click("Next syllable");
    user.click("Examples");
    user.click("Lullaby");
    assert!(user.lyrics().starts_with("Sleep now") && user.next_syllable() == 0);
    user.click("Undo");
    assert_eq!(user.lyrics(), "my own words");
}

#[test]
fn a_file_fills_the_field_and_a_bad_one_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let mut user = User::with_lyrics("");
    for (name, bytes) in [("good.txt", "\u{feff}Déjà\r\nvu".as_bytes()), ("bad.mid", b"MThd\0\0")]
    {
        let path = folder.path().join(name);
        std::fs::write(&path, bytes).unwrap();
        user.click("Load lyrics");
        user.pause();
        user.click_at(user.window.get_by_role(Role::TextInput).rect().center());
        user.press_with(Modifiers::COMMAND, Key::A);
        user.enter(path.to_str().unwrap());
        assert_eq!(user.lyrics(), "Déjà\nvu");
    }
    user.window.get_by_label_contains("The lyrics are unchanged.");
}

#[test]
fn a_text_past_the_limit_is_kept_and_says_why_it_is_not_sung() {
    let text = "la la la la la la la\n".repeat(5000);
    let user = User::with_lyrics(&text);
    user.window.get_by_label_contains("longer than the limit of 100000 bytes");
    assert_eq!(user.lyrics(), text);
}

#[test]
fn a_guessed_language_is_shown_beside_the_number_of_notes() {
    for (text, status) in [
        ("Kyrie eleison", "7 notes in Latin"),
        ("Au clair de la lune", "6 notes, French as Italian"),
    ] {
        assert!(User::with_lyrics(text).window.query_by_label(status).is_some(), "{status}");
    }
}

#[test]
fn the_phones_dialog_offers_the_dictionarys_pronunciations_and_a_palette() {
    let mut user = User::with_lyrics("I read it");
    user.click("Next syllable");
    for (clicks, expected) in [(&["ɹɛd"][..], "I read[ɹɛd] it"), (&["i", "z"], "I read[ɹɛdiz] it")]
    {
        user.click("Phones");
        user.pause();
        clicks.iter().chain(&["Apply"]).for_each(|name| user.click(name));
        assert_eq!(user.lyrics(), expected);
    }
}

#[test]
fn the_paste_button_writes_at_the_cursor_as_one_undo_step() {
    let mut user = User::with_lyrics("one");
    user.host.record().clipboard = Some(" two\r\n".into());
    user.click("Paste");
    assert_eq!(user.lyrics(), "one two\n");
    user.click_lyrics();
    user.press_with(Modifiers::COMMAND, Key::A);
    user.click("Paste");
    assert_eq!(user.lyrics(), " two\n");
    user.click("Undo");
    assert_eq!(user.lyrics(), "one two\n");
}

/// The harness panics at a letter that no font has.
#[test]
fn kana_are_drawn() {
    User::with_lyrics("さくら、ヴァイオリン。").window.get_by_label_contains("Syllable 1: さ");
}
