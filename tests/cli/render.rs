//! What `render` sounds like.

use crate::song::{melody, song};
use crate::sound::{Sound, key_hz};
use crate::studio::{Studio, project_file};

#[test]
fn keys_are_in_tune_at_any_sample_rate() {
    let keys = [36, 57, 69, 84];
    let studio = Studio::with_song(&melody(&keys, 500));
    for (option, rate) in
        [("", 48e3), ("--sample-rate 22050", 22.05e3), ("--sample-rate 96k", 96e3)]
    {
        let sound = studio.sing(option);
        assert_eq!(sound.rate, rate);
        sound.assert_melody(0.0, 0.5, &keys);
    }
}

#[test]
fn a_note_begins_on_time() {
    let onset =
        Studio::with_song(&song(&[(333, [0x90, 69, 100]), (600, [0x80, 69, 0])])).sing("").onset();
    assert!((0.333..0.343).contains(&onset), "{onset} s");
}

#[test]
fn the_block_size_changes_no_byte() {
    let studio = Studio::with_song(&project_file("assets/demo.mid"));
    let render = |size: u32| {
        studio.run(&format!("render song.mid -o out.wav --duration 3.5 --block-size {size}"));
        studio.read("out.wav")
    };
    let usual = render(512);
    for size in [1, 37, 4096, u32::MAX] {
        assert!(render(size) == usual, "blocks of {size}");
    }
}

#[test]
fn whatever_is_held_at_the_end_is_released_and_rings_out() {
    let pedalled = |pedal| {
        let events = [(0, [0x93, 60, 100]), (9, [0xb3, pedal, 127]), (500, [0x83, 60, 0])];
        song(&events)
    };
    let no_note_off = song(&[(0, [0x90, 60, 100]), (500, [0xb0, 1, 0])]);
    for song in [pedalled(64), pedalled(66), no_note_off] {
        let sound = Studio::with_song(&song).sing("--set release=300");
        let end = sound.seconds();
        assert!((0.7..1.5).contains(&end), "{end} s");
        assert!(sound.peak(0.5..0.55) > 0.01 && sound.peak(end - 0.001..end) < 1e-3);
    }
}

#[test]
fn the_longest_release_is_not_cut_off() {
    let options = "--set release=10000 --set singers=2 --set choir_timing=300 --sample-rate 8000";
    let sound = Studio::with_song(&melody(&[60], 500)).sing(options);
    assert!((9.0..15.0).contains(&sound.seconds()), "{} s", sound.seconds());
}

#[test]
fn a_drone_needs_only_a_duration() {
    let studio = Studio::new();
    let arguments = "render -o out.wav -p plain --duration 1 --set drone=on --set f0=110";
    assert_eq!(studio.run(arguments).1, "");
    let sound = Sound::read(&studio.path("out.wav"));
    sound.assert_pitch(0.5..1.0, 110.0, 1.0);
    assert!((1.0..1.3).contains(&sound.seconds()), "{} s", sound.seconds());
}

#[test]
fn a_duration_cuts_even_a_song_that_is_too_long() {
    let sound = Studio::with_song(&melody(&[60], 200_000_000)).sing("--duration 0.5");
    assert!((0.5..0.8).contains(&sound.seconds()), "{} s", sound.seconds());
}

#[test]
fn the_drum_channel_sings_only_when_asked_or_under_mpe() {
    let note = [(0, [0x99, 57, 100]), (500, [0x89, 57, 0])];
    let studio = Studio::with_song(&song(&note));
    assert!(studio.run("render song.mid -o out.wav").1.contains("--drums"));
    assert!(studio.sing("").is_silent());
    studio.sing("--drums").assert_melody(0.0, 0.5, &[57]);
    studio.sing("--set mpe=on").assert_melody(0.0, 0.5, &[57]);

    let zone = [(0, [0xb0, 101, 0]), (0, [0xb0, 100, 6]), (0, [0xb0, 6, 15])];
    Studio::with_song(&song(&[&zone[..], &note].concat())).sing("").assert_melody(0.0, 0.5, &[57]);
}

#[test]
fn a_song_without_notes_warns() {
    let (_, warning) = Studio::with_song(&song(&[])).run("render song.mid -o out.wav");
    assert!(warning.starts_with("warning: song.mid: there are no notes"), "{warning}");
}

#[test]
fn a_song_cut_short_plays_with_a_warning() {
    let whole = melody(&[60, 64, 67], 400);
    let studio = Studio::with_song(&whole[..whole.len() - 13]);
    let (_, warning) = studio.run("render song.mid -o out.wav");
    assert!(warning.starts_with("warning: song.mid: track 1") && warning.contains("cut short"));
    studio.sing("").assert_melody(0.0, 0.4, &[60, 64]);
}

#[test]
fn a_loud_chord_at_the_highest_gain_stays_below_full_scale() {
    let chord = [48, 52, 55, 60, 64, 67].map(|key| (0, [0x90, key, 127]));
    let peak = Studio::with_song(&song(&chord)).sing("--duration 0.5 --set gain=18").peak(0.0..0.5);
    assert!((0.5..1.0).contains(&peak), "{peak}");
}

#[test]
fn the_demo_sings_at_a_sane_level() {
    let studio = Studio::with_song(&project_file("assets/demo.mid"));
    assert!(!studio.run("render song.mid -o out.wav").1.contains("warning"));
    let sound = Sound::read(&studio.path("out.wav"));
    assert!((20.0..30.0).contains(&sound.seconds()));
    assert!((0.1..1.0).contains(&sound.peak(0.0..sound.seconds())));
    // It opens in octaves, on A3 and A4.
    studio.sing("--duration 1 --no-lyrics").assert_pitch(0.3..0.8, key_hz(57), 1.0);
}
