//! The sound of each release: a short performance, and its levels in `sound-v*.txt`.
//!
//! The stored levels rest on the performance and on the way of measuring, so neither may change.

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

/// The mean power of one second in each half octave, in dB against full scale.
fn levels_db(second: &[f32]) -> [f64; BANDS] {
    let fade = |index: usize| {
        let from_edge = index.min(RATE - 1 - index).min(FADE);
        (FRAC_PI_2 * from_edge as f64 / FADE as f64).sin().powi(2)
    };
    let mut faded: Vec<f64> =
        second.iter().enumerate().map(|(index, &x)| fade(index) * f64::from(x)).collect();
    let fft = realfft::RealFftPlanner::new().plan_fft_forward(RATE);
    let mut bins = fft.make_output_vec();
    fft.process(&mut faded, &mut bins).expect("the buffers fit the plan");
    // The bins lie 1 Hz apart.
    let edge = |band: usize| (LOWEST_HZ * (0.5 * band as f64).exp2()).ceil() as usize;
    std::array::from_fn(|band| {
        let power: f64 = bins[edge(band)..edge(band + 1)].iter().map(|bin| bin.norm_sqr()).sum();
        10.0 * (2.0 * power / (RATE as f64).powi(2)).log10()
    })
}

/// The levels that a release gave for one part and side of a sound.
fn released_db(label: &str) -> [f64; BANDS] {
    let mut rows = include_str!("sound-v1.txt").lines().chain(include_str!("sound-v2.txt").lines());
    let row = rows.find_map(|row| row.strip_prefix(label)?.strip_prefix(':'));
    let cells = row.unwrap_or_else(|| panic!("`{label}` has no levels")).split_whitespace();
    cells.map(|cell| cell.parse().unwrap()).collect::<Vec<_>>().try_into().unwrap()
}

/// A line for each band in which the performance, at 48 kHz, has left the sound of this name.
pub fn departures(name: &str, sides: [Vec<f32>; 2]) -> Vec<String> {
    let mut rows = Vec::new();
    for (side, mut samples) in ["left", "right"].into_iter().zip(sides) {
        assert!(samples.iter().all(|sample| sample.is_finite()), "{name}");
        // A file ends when the voice is silent.
        samples.resize(FRAMES, 0.0);
        for (part, second) in PARTS.into_iter().zip(samples.chunks(RATE)) {
            let label = format!("{name} {part} {side}");
            rows.push((released_db(&label), levels_db(second), label));
        }
    }
    let floor_db = rows.iter().flat_map(|row| row.0).fold(f64::MIN, f64::max) - RANGE_DB;
    let mut departures = Vec::new();
    for (released, found, label) in rows {
        for band in 0..BANDS {
            let [was, is] = [released[band], found[band]].map(|db| db.max(floor_db));
            if (is - was).abs() > TOLERANCE_DB {
                let hz = LOWEST_HZ * (0.5 * band as f64).exp2();
                departures.push(format!("{label}, from {hz:.0} Hz: {is:.1} dB, not {was:.1}"));
            }
        }
    }
    departures
}
