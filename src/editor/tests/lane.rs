//! The lane of notes.

use std::sync::Arc;

use egui_kittest::kittest::Queryable;

use super::User;
use crate::editor::{Host, View};
use crate::engine::{Engine, Event, Metre, Patch, SongMap};

/// A window whose host has played a scale from C4, with a note on each of these beats.
fn after_playing(text: &str, beats: &[f64]) -> User {
    let (mut engine, song) =
        (Engine::new(8000.0, &Patch::default()).unwrap(), Arc::<SongMap>::default());
    engine.attach_song_map(song.clone());
    engine.jump(0.0, None);
    for (&beat, key) in beats.iter().zip([60, 62, 64, 65, 67, 69, 71, 72]) {
        for (status, beat) in [(0x90, beat), (0x80, beat + 0.9)] {
            engine.set_song_position(Some(Metre::default().position(beat)));
            engine.handle(Event::from_midi(&[status, key, 100]).unwrap());
            engine.render(&mut [0.0; 1000], &mut [0.0; 1000]);
        }
    }
    let mut user = User::new();
    user.host.record().song = song;
    user.host.set_lyrics(text);
    user.pause();
    user
}

#[test]
fn notes_stand_by_time_and_pitch_and_a_click_goes_to_the_word() {
    let mut user = after_playing("one two three four", &[0.0, 1.0, 4.0]);
    let [one, two, three] =
        ["C4 in bar 1: one", "D4 in bar 1: two", "E4 in bar 2: three"].map(|name| user.rect(name));
    assert_eq!(three.left() - one.left(), 4.0 * (two.left() - one.left()));
    assert!(three.top() < two.top() && two.top() < one.top());
    user.window.get_by_label("1 syllable after the last note");
    user.click("E4 in bar 2: three");
    assert_eq!(user.host.text_place().next, 2);
    user.window.check_accessibility();
    user.click("Forget notes");
    user.window.get_by_label_contains("Play the song in your host");
}

#[test]
fn holding_a_vowel_mends_a_rest_within_a_word() {
    let mut user = after_playing("my love ever", &[0.0, 1.0, 2.0, 4.0, 5.0]);
    user.window.get_by_label("Bar 2: a rest within a word");
    user.window.get_by_label("G4 in bar 2: my, the text runs out");
    user.click_at(user.window.get_by_label_contains("E4 in bar 1").rect().center());
    user.click("Hold vowel here");
    assert_eq!(user.host.lyrics().text, "my love _ ever");
    user.window.get_by_label("The words end with the notes");
    user.click("Remove hold");
    assert_eq!(user.host.lyrics().text, "my love ever");
}

#[test]
fn a_line_is_pinned_so_that_it_starts_on_the_chosen_note() {
    let text = "one two three\nfour five six";
    for (note, pinned, status) in [
        (
            "F4 in bar 2: four",
            "one two three\n{bar 2} four five six",
            "1 syllable after the last note",
        ),
        ("E4 in bar 1: three", "one two three\nfour {bar 2} five six", "Bar 2: 1 syllable skipped"),
    ] {
        let mut user = after_playing(text, &[0.0, 1.0, 3.0, 4.0, 5.0]);
        for name in [note, "Pin a line", "2  four five six"] {
            user.click(name);
        }
        assert_eq!(user.host.lyrics().text, pinned);
        user.window.get_by_label(status);
    }
}

#[test]
fn the_lane_follows_the_playhead() {
    let mut user = after_playing("one two", &[0.0, 400.0]);
    assert!(user.window.query_by_label("D4 in bar 101: two").is_none());
    user.host.record().playhead = Some(399.0);
    user.pause();
    user.window.get_by_label("D4 in bar 101: two");
}

#[test]
fn expanded_lyrics_fill_the_smallest_window_and_have_their_lane() {
    let mut user = User::at(View::MIN_SIZE);
    assert!(user.window.query_by_label("Forget notes").is_none());
    user.click("Expand lyrics");
    assert!(
        user.rect("Forget notes").top() > 300.0
            && user.window.query_by_label("Source page").is_none()
    );
    user.click("Expand lyrics");
    user.window.get_by_label("Source page");
}
