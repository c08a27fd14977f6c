//! The sound of each release: short performances, and their levels in `sound-v*.txt` and
//! `words-v2.txt`.
//!
//! The stored levels rest on the performances and on the way of measuring, so neither may change.

use std::f64::consts::FRAC_PI_2;

/// MIDI messages, at times in milliseconds. Each part but the last begins 50 ms before its keys go
/// down, and the last 50 ms before they come up.
pub const PERFORMANCE: [(u32, [u8; 3]); 10] = [
    (50, [0x90, 45, 100]),
    (800, [0x80, 45, 0]),
    (1050, [0x90, 74, 60]),
    (1800, [0x80, 74, 0]),
    (2050, [0x90, 52, 120]),
    (2050, [0x90, 59, 120]),
    (2050, [0x90, 67, 120]),
    (3050, [0x80, 52, 0]),
    (3050, [0x80, 59, 0]),
    (3050, [0x80, 67, 0]),
];

/// The seconds of the performance.
const PARTS: [&str; 4] = ["low", "high", "chord", "release"];
const RATE: usize = 48_000;
pub const FRAMES: usize = PARTS.len() * RATE;

const LOWEST_HZ: f64 = 62.5;
const BANDS: usize = 16;
/// Each part fades in and out over this many samples, which keeps its edges out of the weak bands.
const FADE: usize = 1920;
/// Further below a sound's strongest band than this, rounding could move a level.
const RANGE_DB: f64 = 90.0;
const TOLERANCE_DB: f64 = 0.5;

/// A tune for words: each note's key, start and end in milliseconds. Its notes touch, overlap, stand
/// apart and leap, and one rest is long enough for a breath.
const TUNE: [(u8, u32, u32); 10] = [
    (48, 500, 800),
    (52, 800, 1000),
    (55, 1000, 1315),
    (60, 1300, 1700),
    (57, 1800, 1900),
    (69, 2000, 2600),
    (67, 3200, 3450),
    (64, 3450, 3600),
    (62, 3600, 3900),
    (72, 3900, 4500),
];
/// Words are measured in frames of 100 ms, in these bands.
const WORD_FRAME: usize = 4800;
const WORD_EDGES_HZ: [f64; 7] = [100.0, 400.0, 800.0, 1600.0, 3200.0, 6400.0, 16_000.0];
const WORD_RANGE_DB: f64 = 60.0;

/// The first notes of the tune, as MIDI messages at times in milliseconds.
pub fn tune(notes: usize) -> Vec<(u32, [u8; 3])> {
    let notes = TUNE.iter().take(notes);
    let offs = notes.clone().map(|&(key, _, end)| (end, [0x80, key, 0]));
    let mut messages: Vec<_> =
        offs.chain(notes.map(|&(key, start, _)| (start, [0x90, key, 100]))).collect();
    messages.sort_by_key(|message| message.0);
    messages
}

/// The mean power between each two neighbouring edges, in dB against full scale.
fn levels_db(samples: &[f32], edges_hz: &[f64]) -> Vec<f64> {
    let length = samples.len();
    let fade = |index: usize| {
        let from_edge = index.min(length - 1 - index).min(FADE);
        (FRAC_PI_2 * from_edge as f64 / FADE as f64).sin().powi(2)
    };
    let mut faded: Vec<f64> =
        samples.iter().enumerate().map(|(index, &x)| fade(index) * f64::from(x)).collect();
    let fft = realfft::RealFftPlanner::new().plan_fft_forward(length);
    let mut bins = fft.make_output_vec();
    fft.process(&mut faded, &mut bins).expect("the buffers fit the plan");
    let bin = |hz: f64| (hz / (RATE / length) as f64).ceil() as usize;
    let level = |&[low, high]: &[f64; 2]| {
        let power: f64 = bins[bin(low)..bin(high)].iter().map(|bin| bin.norm_sqr()).sum();
        10.0 * (2.0 * power / (length as f64).powi(2)).log10()
    };
    edges_hz.array_windows().map(level).collect()
}

/// The levels that a release gave for the row with this label.
fn released_db(label: &str) -> Vec<f64> {
    let lists =
        [include_str!("sound-v1.txt"), include_str!("sound-v2.txt"), include_str!("words-v2.txt")];
    let mut rows = lists.into_iter().flat_map(str::lines);
    let row = rows.find_map(|row| row.strip_prefix(label)?.strip_prefix(':'));
    let cells = row.unwrap_or_else(|| panic!("`{label}` has no levels")).split_whitespace();
    cells.map(|cell| cell.parse().unwrap()).collect()
}

/// A line for each level that has left its released value. Each is given with its place.
fn compare(released: &[f64], found: &[(f64, String)], range_db: f64) -> Vec<String> {
    assert_eq!(released.len(), found.len());
    let floor_db = released.iter().copied().fold(f64::MIN, f64::max) - range_db;
    let departure = |(was, (is, place)): (&f64, &(f64, String))| {
        let [was, is] = [was, is].map(|db| db.max(floor_db));
        ((is - was).abs() > TOLERANCE_DB).then(|| format!("{place}: {is:.1} dB, not {was:.1}"))
    };
    released.iter().zip(found).filter_map(departure).collect()
}

/// A line for each band in which the performance, at 48 kHz, has left the sound of this name.
pub fn departures(name: &str, sides: [Vec<f32>; 2]) -> Vec<String> {
    let edges_hz: [f64; BANDS + 1] = std::array::from_fn(|i| LOWEST_HZ * (0.5 * i as f64).exp2());
    let (mut released, mut found) = (Vec::new(), Vec::new());
    for (side, mut samples) in ["left", "right"].into_iter().zip(sides) {
        assert!(samples.iter().all(|sample| sample.is_finite()), "{name}");
        // A file ends when the voice is silent.
        samples.resize(FRAMES, 0.0);
        for (part, second) in PARTS.into_iter().zip(samples.chunks(RATE)) {
            let label = format!("{name} {part} {side}");
            released.extend(released_db(&label));
            let places = edges_hz.map(|hz| format!("{label}, from {hz:.0} Hz"));
            found.extend(levels_db(second, &edges_hz).into_iter().zip(places));
        }
    }
    compare(&released, &found, RANGE_DB)
}

/// The same for the left side of so many notes of the [`tune`], frame by frame, from 300 ms before
/// the first to 300 ms after the last.
pub fn word_departures(name: &str, notes: usize, mut left: Vec<f32>) -> Vec<String> {
    assert!(left.iter().all(|sample| sample.is_finite()), "{name}");
    left.resize((TUNE[notes - 1].2 as usize / 100 + 3) * WORD_FRAME, 0.0);
    let mut found = Vec::new();
    for (index, frame) in left.chunks(WORD_FRAME).enumerate().skip(2) {
        let places = WORD_EDGES_HZ.map(|hz| format!("{name} at {index}00 ms, from {hz} Hz"));
        found.extend(levels_db(frame, &WORD_EDGES_HZ).into_iter().zip(places));
    }
    compare(&released_db(name), &found, WORD_RANGE_DB)
}
