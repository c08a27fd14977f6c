//! Songs as sequencers and notation programs write them.

use crate::song::{song, tracks};
use crate::sound::{Sound, key_hz};
use crate::studio::Studio;

const ON: [u8; 3] = [0x90, 57, 100];
const OFF: [u8; 3] = [0x80, 57, 0];

/// The sound in the default preset, and the warnings.
fn render(song: &[u8], options: &str) -> (Sound, String) {
    let studio = Studio::with_song(song);
    let (_, warnings) = studio.run(&format!("render song.mid -o out.wav {options}"));
    (Sound::read(&studio.path("out.wav")), warnings)
}

#[test]
fn a_key_sounds_to_its_last_note_off_however_its_notes_overlap() {
    let pedal = |value| [0xb0, 66, value];
    for events in [
        &[(0, ON), (1000, ON), (1001, OFF), (3000, OFF)][..],
        &[(0, ON), (0, ON), (500, OFF), (3000, OFF)],
        &[(0, ON), (1000, ON), (3000, OFF)],
        &[(0, ON), (100, pedal(127)), (200, OFF), (500, ON), (600, OFF), (3000, pedal(0))],
    ] {
        for options in ["--duration 4", "--duration 4 --lyrics ah"] {
            let sound = Studio::with_song(&song(events)).sing(options);
            sound.assert_pitch(2.5..2.9, 220.0, 1.0);
            assert!(sound.peak(3.8..4.0) < 1e-4, "{events:?}");
        }
    }
}

#[test]
fn drums_on_any_channel_are_left_out_and_named() {
    let song = song(&[(0, [0xba, 0, 127]), (0, [0x9a, 36, 100]), (500, [0x8a, 36, 0])]);
    let (sound, warnings) = render(&song, "");
    assert!(sound.is_silent() && warnings.contains("on channel 11"), "{warnings}");
    assert!(!render(&song, "--drums").0.is_silent());
}

#[test]
fn each_port_has_channels_of_its_own() {
    let song = tracks(&[
        &[(0, &[0xff, 0x21, 1, 0]), (0, &ON), (2000, &OFF)],
        &[
            (0, &[0xff, 0x21, 1, 1]),
            (0, &[0xe0, 127, 127]),
            (0, &[0x90, 62, 100]),
            (1000, &[0xb0, 7, 0]),
        ],
    ]);
    let studio = Studio::with_song(&song);
    let sound = studio.sing("");
    assert!(sound.partial(0.3..0.9, 220.0) > 1e-3 && sound.partial(0.3..0.9, key_hz(64)) > 1e-3);
    sound.assert_pitch(1.3..1.9, 220.0, 0.1);
    assert!(studio.sing("--block-size 7") == sound);
}

#[test]
fn a_reset_restores_pitch_and_level() {
    let usual = Studio::with_song(&song(&[(100, ON), (900, OFF)])).sing("");
    for reset in [
        &[0xf0, 5, 0x7e, 0x7f, 9, 1, 0xf7][..],
        &[0xf0, 10, 0x41, 0x10, 0x42, 0x12, 0x40, 0, 0x7f, 0, 0x41, 0xf7],
        &[0xf0, 8, 0x43, 0x10, 0x4c, 0, 0, 0x7e, 0, 0xf7],
    ] {
        let song = tracks(&[&[
            (0, &[0xb0, 7, 20]),
            (0, &[0xe0, 127, 127]),
            (50, reset),
            (100, &ON),
            (900, &OFF),
        ]]);
        assert!(Studio::with_song(&song).sing("") == usual);
    }
}

#[test]
fn a_tuning_message_tunes_a_key_before_and_while_it_sounds() {
    let tune = |semitone| [0xf0, 11, 0x7f, 0x7f, 8, 2, 0, 1, 57, semitone, 0x40, 0, 0xf7];
    let song = tracks(&[&[(0, &tune(57)), (100, &ON), (1000, &tune(58)), (2000, &OFF)]]);
    let sound = Studio::with_song(&song).sing("");
    sound.assert_pitch(0.4..0.9, 226.446, 0.1);
    sound.assert_pitch(1.4..1.9, 239.912, 0.1);
}

#[test]
fn a_dynamic_that_comes_as_velocity_and_as_breath_counts_once() {
    let breath = (0, [0xb0, 2, 49]);
    let both = render(&song(&[breath, (10, [0x90, 57, 49]), (900, OFF)]), "").0;
    assert!(both == render(&song(&[breath, (10, ON), (900, OFF)]), "").0);
}

#[test]
fn brightness_moves_the_vowel_only_as_mpes_slide_or_on_request() {
    let [dark, bright] =
        [64, 127].map(|value| song(&[(0, [0xb0, 74, value]), (0, ON), (500, OFF)]));
    for (options, is_same) in
        [("", true), ("--set mpe=on", false), ("--set slide_amount=90", false)]
    {
        assert_eq!(render(&dark, options).0 == render(&bright, options).0, is_same, "{options}");
    }
}

#[test]
fn a_solo_sound_tells_of_the_parts_that_it_cannot_sing() {
    let second =
        |start| song(&[(0, ON), (start, [0x91, 64, 100]), (1000, OFF), (1500, [0x81, 64, 0])]);
    assert!(render(&second(0), "--preset tenor").1.contains("--set voice_mode=poly"));
    assert_eq!(render(&second(950), "--preset tenor").1, "");
    assert_eq!(render(&second(0), "").1, "");
}

#[test]
fn a_long_silent_end_is_pointed_out_and_can_be_trimmed() {
    let song = song(&[(0, ON), (1000, OFF), (31_000, [0xb0, 7, 100])]);
    let (whole, warnings) = render(&song, "--sample-rate 8000");
    assert!(whole.seconds() >= 31.0 && warnings.contains("30 s of silence"), "{warnings}");
    let (trimmed, warnings) = render(&song, "--trim");
    assert!((1.0..2.0).contains(&trimmed.seconds()) && warnings.is_empty(), "{warnings}");
}
