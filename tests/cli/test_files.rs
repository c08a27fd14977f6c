//! The files of jazz-soft/test-midi-files, against what their text events say should be heard.

use crate::sound::{Sound, key_hz};
use crate::studio::{Studio, data_file};

const C_MAJOR: [u8; 8] = [60, 62, 64, 65, 67, 69, 71, 72];
const C_SHARP_MAJOR: [u8; 8] = [61, 63, 65, 66, 68, 70, 72, 73];

fn studio(name: &str) -> Studio {
    Studio::with_song(&data_file(&format!("midi/test-{name}.mid")))
}

#[track_caller]
fn assert_chord(sound: &Sound, start: f64, keys: &[u8]) {
    let level = |key: u8| sound.partial(start + 0.15..start + 0.5, key_hz(key));
    for &key in keys {
        assert!(level(key) > 30.0 * level(keys[0] - 2).max(1e-5), "key {key} at {start} s");
    }
}

#[test]
#[ignore = "needs GLOTTIS_DATA"]
fn odd_but_usable_files_sing_a_c_major_scale() {
    for name in
        ["c-major-scale", "corrupt-file-extra-byte", "running-status-metaevent", "vlq-3-byte"]
    {
        studio(name).sing("").assert_melody(0.0, 0.5, &C_MAJOR);
    }
}

#[test]
#[ignore = "needs GLOTTIS_DATA"]
fn two_tracks_play_together_except_in_format_2() {
    for name in ["2-tracks-type-0", "2-tracks-type-1"] {
        let sound = studio(name).sing("");
        for (index, keys) in C_MAJOR.into_iter().zip(C_SHARP_MAJOR).enumerate() {
            assert_chord(&sound, 0.5 + 0.5 * index as f64, &[keys.0, keys.1]);
        }
    }
    let sound = studio("2-tracks-type-2").sing("");
    sound.assert_melody(0.5, 0.5, &C_MAJOR);
    sound.assert_melody(5.0, 0.5, &C_SHARP_MAJOR);
}

#[test]
#[ignore = "needs GLOTTIS_DATA"]
fn three_channels_make_chords() {
    let scale = [60, 62, 64, 65, 67, 69, 71, 72, 74, 76, 77, 79];
    for name in ["multichannel-chords-0", "multichannel-chords-1"] {
        let sound = studio(name).sing("");
        for (index, keys) in scale.windows(5).enumerate() {
            assert_chord(&sound, 0.5 * index as f64, &[keys[0], keys[2], keys[4]]);
        }
    }
}

#[test]
#[ignore = "needs GLOTTIS_DATA"]
fn the_damper_holds_the_second_arpeggio_only() {
    let sound = studio("control-40-damper").sing("");
    assert!(sound.peak(2.3..4.4) < 1e-5 && sound.peak(7.8..8.0) < 1e-5);
    assert_chord(&sound, 6.9, &[60, 64, 67, 72]);
}

#[test]
#[ignore = "needs GLOTTIS_DATA"]
fn portamento_makes_the_second_arpeggio_slide() {
    let sound = studio("control-41-portamento").sing("");
    let arrived = |start: f64| sound.partial(start..start + 0.1, key_hz(67));
    assert!(arrived(5.5) < 0.5 * arrived(1.0));
}

#[test]
#[ignore = "needs GLOTTIS_DATA"]
fn each_higher_velocity_is_louder() {
    let sound = studio("note-on-velocity").sing("");
    let peaks = (0..9).map(|index| 0.5 * f64::from(index)).map(|at| sound.peak(at + 0.2..at + 0.5));
    assert!(peaks.is_sorted_by(|soft, loud| 0.0 < *soft && soft < loud));
}

#[test]
#[ignore = "needs GLOTTIS_DATA"]
fn a_karaoke_file_sings_its_tune() {
    let sound = studio("karaoke-kar").sing("--no-lyrics");
    let beat = 2.0 / 3.0;
    sound.assert_melody(beat, beat / 2.0, &[60, 62, 64, 64]);
}

#[test]
#[ignore = "needs GLOTTIS_DATA"]
fn files_without_notes_are_silent_for_their_length() {
    for (name, seconds) in
        [("empty", 0.0), ("silence-all-notes-off", 5.0), ("control-7e-mono-mode-on", 0.5)]
    {
        let sound = studio(name).sing("");
        assert!(sound.is_silent() && (sound.seconds() - seconds).abs() < 0.01, "{name}");
    }
}

#[test]
#[ignore = "needs GLOTTIS_DATA"]
fn what_is_not_midi_is_refused() {
    let refusal = studio("not-a-midi-file").refusal("render song.mid -o out.wav");
    assert!(refusal.contains("song.mid: is not a MIDI file"), "{refusal}");
}

#[test]
#[ignore = "needs GLOTTIS_DATA"]
fn rpn_0_sets_how_far_the_wheel_bends() {
    let sound = studio("rpn-00-00-pitch-bend-range").sing("");
    for (start, range) in [(0.0, 2.0), (6.0, 0.64), (12.0, 12.0), (18.0, 24.0), (24.0, 36.0)] {
        sound.assert_pitch(start + 1.55..start + 1.75, key_hz(60.0 - range), 1.0);
        sound.assert_pitch(start + 3.8..start + 4.0, key_hz(60.0 + range), 1.0);
    }
}
