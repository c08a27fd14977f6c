//! The factory presets: level, headroom and variety.

use std::fs;
use std::path::Path;

use glottis::{Param, Patch};

use crate::measure::{Spectrum, peak, rms_db};
use crate::studio::{RATE, Take, factory};

pub fn presets() -> Vec<(String, Patch)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/presets");
    let stem = |file: fs::DirEntry| file.path().file_stem().unwrap().to_str().unwrap().to_owned();
    let stems = folder.read_dir().unwrap().map(|file| stem(file.unwrap()));
    let presets: Vec<_> = stems.map(|stem| (stem.clone(), factory(&stem))).collect();
    assert!(presets.len() >= 36);
    presets
}

/// A3 from a plain keyboard, with no controller touched.
fn note(patch: Patch) -> Vec<f32> {
    Take::new(patch, RATE).on(57).wait(1.5).left
}

#[test]
fn all_presets_are_within_5_db_of_each_other() {
    let loudest_db = |samples: Vec<f32>| {
        samples.windows(19_200).step_by(4800).map(rms_db).fold(f64::MIN, f64::max)
    };
    let mut levels: Vec<_> =
        presets().into_iter().map(|(name, patch)| (loudest_db(note(patch)), name)).collect();
    levels.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (low, high) = (&levels[0], &levels[levels.len() - 1]);
    println!("from {low:?} to {high:?}");
    assert!(low.0 > -29.8 && high.0 < -24.9);
}

#[test]
fn no_preset_reaches_the_limiter_on_a_loud_chord_of_six() {
    for (name, patch) in presets() {
        for chord in [[36, 43, 48, 52, 55, 60], [55, 60, 64, 67, 72, 76]] {
            let strike = |take: Take, key| take.midi(&[0x90, key, 127]);
            let take = chord.into_iter().fold(Take::new(patch.clone(), RATE), strike).wait(1.5);
            let peak = peak(&take.left).max(peak(&take.right));
            println!("{peak:.2} {name}");
            assert!(peak < 0.9, "{name} peaks at {peak}");
        }
    }
}

#[test]
fn any_two_presets_differ_by_3_db_across_their_spectrograms() {
    /// Bands of half an octave from 150 Hz to 9.6 kHz, every quarter second, down to −60 dB.
    fn spectrogram(samples: &[f32]) -> Vec<f64> {
        let level_db = rms_db(samples);
        let edge_hz = |band: u8| 150.0 * (0.5 * f64::from(band)).exp2();
        let bands = |frame| {
            let spectrum = Spectrum::new(frame, RATE);
            (0..12).map(move |band| {
                let db = spectrum.db_where(|hz| (edge_hz(band)..edge_hz(band + 1)).contains(&hz));
                (db - level_db).max(-60.0)
            })
        };
        samples.chunks(12_000).flat_map(bands).collect()
    }
    let pictures: Vec<_> =
        presets().into_iter().map(|(name, patch)| (name, spectrogram(&note(patch)))).collect();
    let mut alike = Vec::new();
    for (index, (name, a)) in pictures.iter().enumerate() {
        for (other, b) in &pictures[..index] {
            let squares: f64 = a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum();
            let distance_db = (squares / a.len() as f64).sqrt();
            if distance_db < 3.0 {
                alike.push((name, other, distance_db));
            }
        }
    }
    assert!(alike.is_empty(), "{alike:?}");
}

#[test]
fn the_emotions_have_burkhardts_types_and_rates() {
    for (name, phonation, rate) in [
        ("sad", "breathy", 70.0),
        ("bored", "creaky", 30.0),
        ("angry", "tense", 70.0),
        ("frightened", "falsetto", 70.0),
    ] {
        let mut expected = factory(name);
        expected.set_text("phonation", phonation).unwrap();
        expected.set(Param::Rate, rate);
        assert_eq!(factory(name), expected, "{name}");
    }
}
