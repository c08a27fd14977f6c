//! `render` with words.

use crate::measure::Spectrum;
use crate::song::{melody, song};
use crate::sound::Sound;
use crate::studio::{Studio, project_file};

/// Two notes, from 0.5 and 1.5 s.
fn studio() -> Studio {
    let notes = [500, 1500].map(|ms| [(ms, [0x90, 50, 100]), (ms + 500, [0x80, 50, 0])]);
    Studio::with_song(&song(notes.as_flattened()))
}

/// The bytes and the warnings of a render.
fn render(studio: &Studio, options: &str) -> (Vec<u8>, String) {
    let (_, warnings) = studio.run(&format!("render song.mid -o out.wav {options}"));
    (studio.read("out.wav"), warnings)
}

/// Whether /s/ is the loudest sound at this time.
pub fn hisses_at(sound: &Sound, seconds: f64) -> bool {
    let [start, end] = [-0.015, 0.015].map(|offset| ((seconds + offset) * sound.rate) as usize);
    let part: Vec<f32> = sound.samples[start..end].iter().map(|&sample| sample as f32).collect();
    let spectrum = Spectrum::new(&part, sound.rate);
    spectrum.db_where(|hz| hz > 4000.0) > spectrum.db_where(|hz| hz <= 4000.0).max(-80.0)
}

/// A file whose two notes have these lyric events.
fn karaoke(first: &[u8], second: &[u8]) -> Vec<u8> {
    let note = |text: &[u8]| {
        [&[0, 0xff, 5, text.len() as u8], text, &[0, 0x90, 50, 100, 96, 50, 0]].concat()
    };
    let track = [note(first), note(second), vec![0, 0xff, 0x2f, 0]].concat();
    let header = b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk";
    [header, &(track.len() as u32).to_be_bytes()[..], &track].concat()
}

#[test]
fn consonants_come_before_the_beat_and_with_live_after_it() {
    let hisses = |options| {
        let sound = studio().sing(options);
        [0.45, 0.55, 1.45, 1.55].map(|seconds| hisses_at(&sound, seconds))
    };
    assert_eq!(hisses("--lyrics sah,ah"), [true, false, false, false]);
    assert_eq!(hisses("--lyrics ah,sah --live"), [false, false, false, true]);
    assert_eq!(hisses(""), [false; 4]);
}

#[test]
fn an_option_a_text_file_and_a_midi_file_sing_the_same_words_alike() {
    let studio = studio();
    studio.write("words.txt", "sil-ver\r\n");
    // A MIDI file is known by its content.
    studio.write("words", karaoke(b"sil", b"ver"));
    let expected = render(&studio, "--lyrics sil-ver");
    assert_eq!(expected.1, "");
    for file in ["words.txt", "words"] {
        assert!(render(&studio, &format!("--lyrics-file {file}")) == expected, "{file}");
    }
}

#[test]
fn a_guess_at_the_encoding_of_a_midi_file_is_told() {
    let studio = Studio::with_song(&karaoke(b"ca-", b"f\xe9"));
    let (table, warning) = studio.run("phones --lyrics-file song.mid");
    assert!(table.contains("-fé") && warning.contains("read as windows-1252"), "{table}{warning}");
}

#[test]
fn a_preset_sings_its_own_words_unless_an_option_replaces_them() {
    let studio = studio();
    studio.write("mute.glottis", "rd = 1");
    studio.write("own.glottis", "rd = 1\nlyrics = see,my,star");
    studio.write("words.txt", "go on");
    let (own, warnings) = render(&studio, "-p own.glottis");
    assert!(own == render(&studio, "-p mute.glottis --lyrics see,my,star").0);
    assert_eq!(warnings, "");
    for (options, alone) in [
        ("--no-lyrics", ""),
        ("--lyrics go,on", "--lyrics go,on"),
        ("--lyrics-file words.txt", "--lyrics go,on"),
    ] {
        let replaced = render(&studio, &format!("-p own.glottis {options}"));
        assert!(replaced == render(&studio, &format!("-p mute.glottis {alone}")), "{options}");
    }
}

#[test]
fn more_or_fewer_syllables_than_notes_warn() {
    for (text, warning) in [
        ("la", "the song has 2 notes and the lyrics have 1 syllable, so the text starts again"),
        ("banana", "the song has 2 notes and the lyrics have 3 syllables, so the rest is not sung"),
        ("...", "the lyrics have no words, so the preset's vowel is sung"),
    ] {
        assert_eq!(
            render(&studio(), &format!("--lyrics {text}")).1,
            format!("warning: {warning}\n")
        );
    }
}

#[test]
fn a_word_that_cannot_be_read_is_named_and_sung_as_la() {
    let studio = studio();
    let (sound, warning) = render(&studio, "--lyrics луна,light");
    assert!(warning.starts_with("warning: line 1: \"луна\"") && warning.lines().count() == 1);
    assert!(sound == render(&studio, "--lyrics la,light").0);
}

#[test]
fn words_that_cannot_be_had_are_refused_and_nothing_is_written() {
    let (studio, long) = (studio(), "la,".repeat(33_334));
    studio.write("long.txt", &long);
    studio.write("long.glottis", format!("rd = 1\nlyrics = {long}"));
    studio.write("text.kar", "la la");
    studio.write("bare.mid", melody(&[60], 100));
    for (options, cause) in [
        ("--lyrics-file long.txt", "long.txt: the lyrics are longer than the limit of 100000"),
        ("-p long.glottis", "long.glottis: line 2: the lyrics are longer than the limit"),
        ("--lyrics-file bare.mid", "bare.mid: is a MIDI file with no words"),
        ("--lyrics-file text.kar", "text.kar: is not a MIDI file"),
        ("--lyrics la --no-lyrics", "cannot be used with"),
    ] {
        let message = studio.refusal(&format!("render song.mid -o out.wav {options}"));
        assert!(message.contains(cause) && !studio.path("out.wav").exists(), "{message}");
    }
    studio.write("words.txt", "go on");
    let message = studio.refusal("render song.mid -o words.txt --lyrics-file words.txt");
    assert!(message.contains("is also an input"), "{message}");
}

#[test]
fn the_block_size_changes_no_byte_of_words() {
    let studio = studio();
    for timing in ["", "--live"] {
        let [small, large] = [37, 4096].map(|size| {
            render(&studio, &format!("--lyrics strange,things --block-size {size} {timing}")).0
        });
        assert!(small == large, "{timing}");
    }
}

#[test]
fn the_demo_has_a_syllable_for_each_note_of_its_melody() {
    let studio = Studio::with_song(&project_file("assets/demo.mid"));
    studio.write("demo.txt", project_file("assets/demo.txt"));
    assert_eq!(render(&studio, "--lyrics-file demo.txt --sample-rate 8000").1, "");
}
