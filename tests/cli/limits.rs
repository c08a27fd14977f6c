//! What lies past a limit is refused before it takes memory. On Linux, these run within 1 GiB.

use std::fs::File;
use std::process::Command;

use crate::song::melody;
use crate::studio::{Studio, project_file};

pub fn refusal(studio: &Studio, arguments: &str) -> String {
    if !cfg!(target_os = "linux") {
        return studio.refusal(arguments);
    }
    let script = format!("ulimit -v 1048576 && exec \"$0\" {arguments}");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_glottis")]).current_dir(studio.path(""));
    let output = shell.output().unwrap();
    let stderr = String::from_utf8(output.stderr).unwrap();
    assert_eq!((output.status.code(), stderr.lines().count()), (Some(1), 1), "{stderr}");
    stderr
}

#[test]
fn a_small_file_that_asks_for_too_much_is_refused_with_the_limit() {
    let studio = Studio::new();
    studio.write("days.mid", melody(&[60], 3 * 24 * 3_600_000));
    studio.write("claim.mid", b"MThd\0\0\0\x06\0\0\0\x01\x01\xf4MTrk\xf0\0\0\0\0\x90\x3c\x40");
    studio.write("ages.csv", "time,f0,rd\n0,110,1\n1e9,110,1\n");
    let wav = |rate: u32, length: u32| {
        let format =
            [&b"fmt \x10\0\0\0\x01\0\x01\0"[..], &rate.to_le_bytes(), b"\0\0\0\0\x02\0\x10\0"];
        [&b"RIFF\0\0\0\xf0WAVE"[..], &format.concat(), b"data", &length.to_le_bytes(), &[0; 64]]
            .concat()
    };
    studio.write("claim.wav", wav(16_000, 3_000_000_000));
    studio.write("fast.wav", wav(2_000_000_000, 64));
    studio.write("long.glottis", "rd = 1\n".repeat(1001));
    let frames = String::from_utf8(project_file("tests/formats/frames-v1.csv")).unwrap();
    let last = frames.lines().last().unwrap().split_once(',').unwrap().1;
    studio.write("hour.csv", format!("{frames}1200,{last}\n"));
    let files = studio.files();

    for (arguments, limit) in [
        ("render days.mid", "the limit is 3 hours"),
        ("render claim.mid", "the limit of 64 MiB"),
        ("render days.mid --preset long.glottis", "the limit of 1000 lines"),
        ("source ages.csv", "line 3: `time` is 1000000000 s, and the limit is 3 hours"),
        ("analyze claim.wav", "the limit is one hour"),
        ("match claim.wav", "the limit is one hour"),
        ("analyze fast.wav", "not 4000 to 768000 Hz"),
        ("resynth hour.csv --speed 0.1", "the limit is 3"),
    ] {
        let refusal = refusal(&studio, &format!("{arguments} -o out"));
        assert!(refusal.contains(limit), "{refusal}");
    }
    assert_eq!(studio.files(), files);
}

#[test]
fn a_file_of_gigabytes_is_refused_unread() {
    let studio = Studio::new();
    // A hole, which takes no room on the usual file systems of Unix.
    let bytes = if cfg!(unix) { 5 << 30 } else { 385 << 20 };
    File::create(studio.path("huge")).unwrap().set_len(bytes).unwrap();
    for command in [
        "render",
        "source",
        "resynth",
        "say hello --voice",
        "render --duration 1 --preset",
        "render --duration 1 --tuning",
        "render --duration 1 --keymap",
    ] {
        let refusal = refusal(&studio, &format!("{command} huge -o out"));
        assert!(refusal.contains("huge: is larger than the limit of"), "{refusal}");
    }
}
