//! Time and peak memory of the commands on a usual input, and on one ten times as long.
//!
//! Memory is read from `/proc`, and so is reported only on Linux.

#[expect(dead_code, reason = "the tests use the rest")]
#[path = "../tests/cli/song.rs"]
mod song;

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

/// The built-in voice takes about a minute for 13 of these.
const SENTENCE: &str =
    "The ferry left the harbour at dawn, and we watched the gulls follow it out. ";
/// Each command, and the minutes of its usual input. Later ones read what earlier ones wrote.
const CASES: [(&str, u32); 7] = [
    ("render song.mid -o song.wav", 4),
    ("render hymn.musicxml -o song.wav --set singers=4", 5),
    ("source contour.csv -o source.wav", 4),
    ("say TEXT -o speech.wav --sample-rate 48000", 1),
    ("analyze speech.wav -o frames.csv", 1),
    ("resynth frames.csv -o copy.wav", 1),
    ("match source.wav -o voice.glottis", 4),
];

fn main() {
    let [usual, long] = [1, 10].map(|times| {
        let folder = tempfile::tempdir().unwrap();
        write_inputs(folder.path(), 4 * 60 * times);
        fs::write(folder.path().join("hymn.musicxml"), hymn(15 * times)).unwrap();
        let text = SENTENCE.repeat(13 * times as usize);
        CASES.map(|(command, _)| measure(folder.path(), command, &text))
    });
    println!("| Command | Minutes | Seconds | Ratio | Peak MB |\n|---|---|---|---|---|");
    for (((command, minutes), usual), long) in CASES.into_iter().zip(usual).zip(long) {
        let (name, ratio) = (command.split(" -o").next().unwrap(), long.0 / usual.0);
        println!(
            "| `{name}` | {minutes}, {} | {:.2}, {:.1} | {ratio:.1} | {:.0}, {:.0} |",
            10 * minutes,
            usual.0,
            long.0,
            usual.1,
            long.1
        );
    }
}

/// A song of four-part chords under a moving wheel, and a contour of notes with a row every 5 ms.
fn write_inputs(folder: &Path, seconds: u32) {
    let mut events = Vec::new();
    for beat in 0..2 * seconds {
        let (start, keys) = (500 * beat, [48, 55, 64, 72].map(|key| key + (beat * 5 % 7) as u8));
        events.extend(keys.map(|key| (start, [0x90, key, 90])));
        events.extend((0..20).map(|step| (start + 20 * step, [0xb0, 1, 4 * step as u8])));
        events.extend(keys.map(|key| (start + 480, [0x80, key, 0])));
    }
    fs::write(folder.join("song.mid"), song::song(&events)).unwrap();

    let row = |row: u32| {
        let f0_hz = 120 + row / 400 * 30 % 140;
        format!("{},{f0_hz},{},10\n", f64::from(row) / 200.0, 1.0 + f64::from(row % 400) / 2000.0)
    };
    let rows: String = (0..=200 * seconds).map(row).collect();
    fs::write(folder.join("contour.csv"), format!("time,f0,rd,aspiration\n{rows}")).unwrap();
}

/// The four-part hymn, with its verse of 20 s written out so many times, and one line of words.
fn hymn(verses: u32) -> String {
    let score =
        include_str!("../assets/morning.musicxml").replace("<repeat direction=\"backward\"/>", "");
    let lines = score.lines().filter(|line| !line.contains("<lyric number=\"2\""));
    let score = lines.collect::<Vec<_>>().join("\n");
    let part = |part: &str| {
        let (Some(from), Some(to)) = (part.find("<measure "), part.find("<measure number=\"9\""))
        else {
            return part.to_owned();
        };
        format!("{}{}</part>", &part[..from], part[from..to].repeat(verses as usize))
    };
    score.split_inclusive("</part>").map(part).collect()
}

/// Seconds on the clock, and the most resident memory in MB.
fn measure(folder: &Path, command: &str, text: &str) -> (f64, f64) {
    let start = Instant::now();
    let mut child = Command::new(env!("CARGO_BIN_EXE_glottis"))
        .args(command.split(' ').map(|word| if word == "TEXT" { text } else { word }))
        .current_dir(folder)
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let mut peak_mb = f64::NAN;
    while child.try_wait().unwrap().is_none() {
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
        let kib = line.and_then(|line| line.trim_end_matches("kB").trim().parse::<f64>().ok());
        peak_mb = kib.map_or(peak_mb, |kib| kib * 1024.0 / 1e6);
        sleep(Duration::from_millis(5));
    }
    assert!(child.wait().unwrap().success(), "`glottis {command}` failed");
    (start.elapsed().as_secs_f64(), peak_mb)
}
