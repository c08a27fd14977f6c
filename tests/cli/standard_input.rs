//! `-` in the place of an input file.

use std::io::Write;
use std::process::{Output, Stdio};

use crate::song::melody;
use crate::studio::{Studio, project_file};

fn piped(studio: &Studio, arguments: &str, input: &[u8]) -> Output {
    let mut command = studio.command(arguments);
    let mut child = command
        .stdin(Stdio::piped())
        .stderr(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    child.wait_with_output().unwrap()
}

#[test]
fn a_pipe_gives_what_its_file_gives() {
    let studio = Studio::with_song(&melody(&[57, 59], 200));
    for (arguments, input) in [
        ("render IN", melody(&[60], 200)),
        ("render song.mid --preset IN", project_file("assets/presets/tenor.glottis")),
        ("render song.mid --lyrics-file IN", b"two words".to_vec()),
        ("render song.mid --tuning IN", b"Fifths\n1\n3/2\n".to_vec()),
        ("source IN", b"0 100\n0.2 120\n".to_vec()),
        ("say --file IN", b"Hello.".to_vec()),
        ("analyze IN", project_file("tests/audio/tone.flac")),
        ("analyze IN", project_file("tests/audio/tone.aiff")),
        ("analyze IN", project_file("tests/audio/tone.aac.m4a")),
        ("resynth IN", project_file("tests/formats/frames-v1.csv")),
    ] {
        studio.write("in", &input);
        studio.run(&format!("{} -o expected", arguments.replace("IN", "in")));
        let output = piped(&studio, &format!("{} -o got", arguments.replace("IN", "-")), &input);
        assert!(
            output.status.success(),
            "{arguments}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        assert!(studio.read("got") == studio.read("expected"), "{arguments}");
    }
}

#[test]
fn it_serves_only_one_input() {
    let output = piped(&Studio::new(), "render - --lyrics-file - -o out.wav", &melody(&[60], 200));
    assert!(String::from_utf8_lossy(&output.stderr).contains("named for two inputs"));
}
