//! What becomes of a song between its file and the engine.

use super::Song;
use super::tests::{file, song};
use crate::engine::{Event, Expression};

/// One track at 100 ticks a second, in hexadecimal.
fn song_of(track: &str) -> Song {
    let bytes: Vec<_> =
        track.split_whitespace().map(|it| u8::from_str_radix(it, 16).unwrap()).collect();
    song(&file(0, [0, 50], &[&bytes]))
}

/// The note-ons and note-offs, as `+key@tick` and `-key@tick`.
fn notes(song: &Song) -> String {
    let shown = song.events().filter_map(|(seconds, _, event)| match event {
        Event::NoteOn { note, .. } => Some(format!("+{}@{:.0}", note.key, 100.0 * seconds)),
        Event::NoteOff(notes) => Some(format!("-{}@{:.0}", notes.key?, 100.0 * seconds)),
        _ => None,
    });
    shown.collect::<Vec<_>>().join(" ")
}

#[test]
fn overlapping_notes_last_to_the_last_note_off_and_a_lost_one_leaves_none_stuck() {
    for (track, expected, lacking) in [
        ("0 90 1 64  a 1 64  1 1 0  9 1 0", "+1@0 -1@10 +1@10 -1@20", 0),
        ("0 90 1 64  a 1 64  a 1 0  a 1 64  a 1 0", "+1@0 -1@10 +1@10 -1@20 +1@30 -1@40", 1),
        ("0 90 1 64  0 2 64  a 2 0  a 3 64  a 3 0", "+1@0 +2@0 -2@10 -1@20 +3@20 -3@30", 1),
        ("0 90 1 0  0 1 64  a 1 0  a 1 0", "+1@0 -1@10", 0),
        ("0 90 1 64  a 2 64", "+1@0 +2@10", 0),
    ] {
        let mut song = song_of(track);
        assert_eq!((song.pair_notes(), notes(&song).as_str()), (lacking, expected));
    }
}

#[test]
fn drums_are_found_as_each_standard_declares_them() {
    const GS_RESET: &str = "0 f0 a 41 10 42 12 40 0 7f 0 41 f7";
    for (set_up, channel, is_drums) in [
        ("", 9, true),
        ("0 b9 0 0", 9, true),
        ("0 b9 0 79", 9, false),
        ("0 f0 a 41 10 42 12 40 10 15 0 1b f7", 9, false),
        ("0 f0 a 41 10 42 12 40 13 15 2 16 f7", 2, true),
        ("0 f0 8 43 10 4c 8 2 7 1 f7", 2, true),
        ("0 b2 0 78", 2, true),
        ("0 b2 0 7f", 2, true),
        (&format!("{GS_RESET} 0 b2 0 7f"), 2, false),
        (&format!("0 b2 0 78 {GS_RESET}"), 2, false),
        ("0 c2 73", 2, true),
        ("0 c2 72", 2, false),
    ] {
        let mut song = song_of(&format!("{set_up} 0 9{channel} 3c 64"));
        assert_eq!(song.remove_drums().contains(&channel), is_drums, "{set_up}");
        assert_eq!(song.has_notes(), !is_drums);
    }
}

#[test]
fn each_kind_of_tuning_message_detunes_its_notes() {
    let dump =
        format!("0 f0 83 17 7e 0 8 1 5 {} {} 0 f7", "20 ".repeat(16), "3b 20 0 ".repeat(128));
    for (set_up, semitones) in [
        ("0 f0 b 7f 7f 8 2 0 1 39 39 40 0 f7", 0.5),
        ("0 f0 b 7f 7f 8 2 4 1 39 39 40 0 f7  0 b0 65 0  0 64 3  0 6 2", 0.0),
        (&dump, 2.25),
        ("0 f0 14 7e 7f 8 8 0 0 1  40 40 40 40 40 40 40 40 40 27 40 40 f7", -0.25),
        ("0 f0 14 7e 7f 8 8 0 0 2  40 40 40 40 40 40 40 40 40 27 40 40 f7", 0.0),
        ("0 f0 a 41 10 42 12 40 11 49 e 58 f7", -0.5),
        ("0 f0 8 43 10 4c 8 0 4a 72 f7", 0.5),
        ("0 f0 7 7f 7f 4 3 0 60 f7  0 f0 7 7f 7f 4 4 0 42 f7", 2.5),
        ("0 f0 7 7f 7f 4 4 0 42 f7  0 f0 5 7e 7f 9 1 f7", 0.0),
    ] {
        let song = song_of(&format!("{set_up} 0 90 39 64"));
        let tuning = song.events().find_map(|(.., event)| match event {
            Event::Expression(_, Expression::Tuning(semitones)) => Some(semitones),
            _ => None,
        });
        assert_eq!(tuning.unwrap_or(0.0), semitones, "{set_up}");
    }
}

#[test]
fn a_reset_comes_before_the_set_up_of_other_tracks_on_its_tick() {
    let tracks: [&[u8]; _] = [&[0, 0xb0, 7, 20], &[0, 0xf0, 5, 0x7e, 0x7f, 9, 1, 0xf7]];
    assert_eq!(song(&file(1, [0, 96], &tracks)).events().next().unwrap().2, Event::ResetChannels);
}

#[test]
fn the_song_ends_for_the_ear_when_the_last_pedal_comes_up() {
    let song = song_of("0 b0 40 7f  0 90 3c 64  a 3c 0  a b0 40 0  64 7 64");
    assert_eq!((song.last_release_s(), song.seconds()), (0.2, 1.2));
}
