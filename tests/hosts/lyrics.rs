//! Lyrics in a project, and how keys and parameters move through them.

use clack_host::prelude::Pckn;
use glottis::Param;

use crate::cue::Cue::*;
use crate::cue::key;
use crate::host::{Host, RATE};
use crate::measure::{Spectrum, peak};
use crate::song::{BEAT, notes};
use crate::vowels::{KEY, vowel};

const LINES: &str = "[a] [e]\n[i] [o]\n\n[u] [a]";

#[test]
fn lyrics_come_back_exactly_as_they_were_typed() {
    let texts = [
        "{de} Grüße,  schöne\r\n\n\t{es} canción \"ñ\" \\ e\u{301} read[r eh d] _ \n",
        "{ja} さくら 🎤 \0",
        "[unclosed {bar",
        " ",
    ];
    for text in texts {
        let saved = Host::singing(text, &[]).reopened().save();
        assert_eq!(saved["fields"]["lyrics"], text);
        assert_eq!(saved["fields"]["format_version"], "3");
    }
}

#[test]
fn a_project_without_words_or_a_song_has_no_field_for_them() {
    let mut host = Host::singing(LINES, &[]);
    host.improvise(&notes(0..1), 1.0);
    host.load_lyrics("");
    host.run(&Vec::new(), 0.0..9.0);
    assert_eq!(host.save(), Host::steady(&[]).save());
}

#[test]
fn keys_walk_through_the_text_with_no_editor_and_start_again_at_its_end() {
    let mut host = Host::singing(LINES, &[]).reopened();
    assert_eq!(host.improvise(&notes(0..8), 8.0).vowels(), "aeiouaae");
}

#[test]
fn a_note_finishes_its_syllable_when_other_lyrics_are_loaded() {
    let play = |lyrics: Option<&str>| {
        let mut host = Host::singing("moon [e]", &[]);
        host.play(1000, &[(0, On(key(KEY)))]);
        lyrics.inspect(|lyrics| host.load_lyrics(lyrics));
        (host.play(2 * BEAT, &[(BEAT, Off(key(KEY)))]), host)
    };
    let (expected, _) = play(None);
    assert!(peak(&expected.left) > 0.01);
    assert!(play(Some("")).0 == expected);
    let (take, mut host) = play(Some("[i] [o]"));
    assert!(take == expected);
    assert_eq!(host.improvise(&notes(0..2), 2.0).vowels(), "io");
}

#[test]
fn lyrics_that_are_loaded_again_and_again_under_a_legato_line_make_no_click() {
    // A step in the wave would show far above the formants, where a vowel has next to nothing.
    let treble_db = |texts: &[&str]| {
        let mut host = Host::singing("[u] [a]", &[(Param::Lookahead, "100")]);
        let mut samples = Vec::new();
        for (step, text) in (0..24).zip(texts.iter().cycle()) {
            host.load_lyrics(text);
            let note = KEY + step / 3;
            let cues = [(500, Off(key(note - 1))), (500, On(key(note)))];
            samples.extend(host.play(3001, if step % 3 == 0 { &cues } else { &[] }).left);
        }
        let stretches = (0..samples.len() - 512).step_by(128).map(|at| &samples[at..at + 512]);
        let treble = |part| Spectrum::new(part, RATE as f64).db_where(|hz| hz > 12_000.0);
        stretches.map(treble).fold(f64::MIN, f64::max)
    };
    let alone = ["[u]", "[a]", "[i]", ""].map(|text| treble_db(&[text]));
    let loaded = treble_db(&["[u] [a]", "[a]", "", "[i] [u]", "[u]"]);
    assert!(alone.iter().any(|alone| loaded < alone + 3.0), "{loaded} dB, against {alone:?}");
}

#[test]
fn the_line_parameter_goes_to_a_line_and_at_zero_lets_the_words_run_on() {
    let lines = [(1.0, "3"), (2.0, "0"), (3.0, "2"), (6.0, "1")];
    let lines = lines.map(|(beat, line)| (beat, Set(Param::Line, line)));
    let clip = [lines.to_vec(), notes(0..7)].concat();
    assert_eq!(Host::singing(LINES, &[]).improvise(&clip, 7.0).vowels(), "auaioua");
    for lookahead in ["0", "600"] {
        let mut host = Host::singing(LINES, &[(Param::Lookahead, lookahead)]);
        assert_eq!(host.run(&clip, 0.0..7.0).vowels(), "auaioua", "{lookahead} ms");
    }
}

#[test]
fn a_program_change_goes_to_a_line_on_its_own_channel() {
    let other = Pckn { channel: 1_u16.into(), ..key(KEY) };
    let mut clip = vec![(1.0, Midi([0xc0, 2, 0])), (3.0, Midi([0xc0, 1, 0]))];
    // There is no such line.
    clip.push((4.0, Midi([0xc0, 99, 0])));
    clip.extend([(2.0, On(other)), (2.8, Off(other))]);
    clip.extend(notes([0, 1, 3, 4]));
    for lookahead in ["0", "600"] {
        let mut host = Host::singing(LINES, &[(Param::Lookahead, lookahead)]);
        assert_eq!(host.run(&clip, 0.0..5.0).vowels(), "auaio", "{lookahead} ms");
    }
}

#[test]
fn with_hold_vowel_only_a_detached_key_takes_the_next_syllable() {
    let mut clip = vec![(0.0, On(key(KEY + 2))), (1.1, Off(key(KEY + 2)))];
    clip.extend(notes([1, 3]));
    for lookahead in ["0", "300"] {
        for (hold, expected) in [("off", "ei"), ("on", "ae")] {
            let settings = [
                (Param::HoldVowel, hold),
                (Param::Lookahead, lookahead),
                (Param::FingerLegato, "off"),
            ];
            let heard = Host::singing(LINES, &settings).run(&clip, 0.0..4.0).vowels();
            assert_eq!(heard, expected, "{hold}, {lookahead} ms");
        }
    }
}

#[test]
fn the_keys_of_a_rolled_chord_share_a_syllable() {
    for lookahead in ["0", "300"] {
        // The key that is heard comes last, and outlasts the others.
        let roll = [(0.0, On(key(55))), (0.05, On(key(52))), (0.1, On(key(KEY)))];
        let ends = [(1.0, Off(key(55))), (1.0, Off(key(52))), (2.8, Off(key(KEY)))];
        let clip = [roll.to_vec(), ends.to_vec(), notes([3])].concat();
        let mut host = Host::singing(LINES, &[(Param::Lookahead, lookahead)]);
        let samples = host.run(&clip, 0.0..4.0).take.left;
        let heard = [3 * BEAT / 2, 3 * BEAT].map(|frame| vowel(&samples[frame..]));
        assert_eq!(heard, ['a', 'e'], "{lookahead} ms");
    }
}

#[test]
fn after_a_rest_the_words_go_to_the_nearest_start_of_a_line() {
    let text = "[a] [e] [i] [o]\n[u] [a] [i] [e]";
    // The first line is a note short, and the second has one too many. Each rest is 550 ms.
    let clip = notes([0, 1, 2, 5, 6, 7, 8, 9, 12]);
    for lookahead in ["0", "300"] {
        for (rest, expected) in [("0", "aeiouaiea"), ("500", "aeiuaieaa"), ("600", "aeiouaiea")] {
            let settings = [(Param::LineRest, rest), (Param::Lookahead, lookahead)];
            let mut host = Host::singing(text, &settings);
            assert_eq!(host.run(&clip, 0.0..13.0).vowels(), expected, "{rest}, {lookahead}");
            assert_eq!(host.run(&clip, 5.0..13.0).vowels(), expected[3..], "{rest}, {lookahead}");
        }
    }
}

#[test]
fn a_grazed_key_gives_its_syllable_back_in_a_recorded_clip_too() {
    // It is down for 40 ms, and once the next key comes before it is up.
    for (start, lookahead) in [(1.82, "0"), (1.86, "0"), (1.82, "300"), (1.86, "300")] {
        let clip =
            [notes(0..5), vec![(start, On(key(KEY + 1))), (start + 0.16, Off(key(KEY + 1)))]]
                .concat();
        for (forgives, expected) in [("on", "iou"), ("off", "oua")] {
            let settings = [(Param::ForgiveGrazes, forgives), (Param::Lookahead, lookahead)];
            let mut host = Host::singing(LINES, &settings);
            let mut take = host.run(&clip, 0.0..5.0);
            // Live, a key that overlaps another waits for it, and is late.
            take.keys.drain(..2);
            take.keys[0] += 1200;
            assert_eq!(take.vowels(), expected, "{start}, {lookahead}");
            assert_eq!(host.run(&clip, 3.0..5.0).vowels(), expected[1..], "{start}, {lookahead}");
        }
    }
}
