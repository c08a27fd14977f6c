use fearless_simd::Level;
use rustfft::FftPlanner;
use rustfft::num_complex::Complex32;

use super::*;
use crate::dsp::simd::dispatch;

/// The left side's response to an impulse, until it is over.
fn response(decay_s: f32, rate: f32) -> Vec<f32> {
    let (mut reverb, mut tick) = (Reverb::new(rate), [[0.0; TICK]; 2]);
    reverb.set_decay(decay_s);
    (tick[0][0], tick[1][0]) = (100.0, 100.0);
    let mut left = Vec::new();
    while left.is_empty() || !reverb.is_empty() {
        let tick = std::mem::take(&mut tick);
        left.extend(dispatch!(Level::new(), simd => reverb.process(simd, &tick))[0]);
    }
    left
}

/// The level of each bin of a second of sound, under a Hann window.
fn levels_db(second: &[f32]) -> Vec<f32> {
    let window = |index: usize| 1.0 - (TAU * index as f32 / second.len() as f32).cos();
    let mut bins: Vec<_> =
        second.iter().enumerate().map(|(at, it)| Complex32::from(it * window(at))).collect();
    FftPlanner::new().plan_fft_forward(bins.len()).process(&mut bins);
    bins.iter().map(|bin| 10.0 * bin.norm_sqr().log10()).collect()
}

#[test]
fn the_bass_falls_by_60_db_in_the_decay_time_at_any_rate() {
    for (decay_s, rate) in [(0.4, 22_050.0), (1.5, 48_000.0), (5.0, 96_000.0)] {
        let (response, length) = (response(decay_s, rate), (0.3 * decay_s * rate) as usize);
        let bass_db = |from_s: f32| {
            let levels = levels_db(&response[(from_s * rate) as usize..][..length]);
            let bass = &levels[..(600.0 * 0.3 * decay_s) as usize];
            10.0 * bass.iter().map(|db| 10_f32.powf(db / 10.0)).sum::<f32>().log10()
        };
        let fall_db = bass_db(0.1) - bass_db(0.1 + decay_s);
        assert!((fall_db - 60.0).abs() < 2.5, "{decay_s} s: {fall_db} dB");
    }
}

/// In a diffuse field the bins' levels have a standard deviation of 5.57 dB, and
/// of 3000 the highest lies some 12 dB above their mean. Modes that ring alone spread them further.
#[test]
fn no_mode_rings_out_of_the_longest_tail() {
    let levels_db = levels_db(&response(5.0, 48_000.0)[48_000..96_000]);
    let departures = levels_db[100..3100].chunks(300).flat_map(|bins| {
        let mean = bins.iter().sum::<f32>() / 300.0;
        bins.iter().map(move |level| level - mean)
    });
    let spread_db = (departures.clone().map(|it| it * it).sum::<f32>() / 3000.0).sqrt();
    let highest_db = departures.fold(0.0, f32::max);
    println!("{spread_db} dB, up to {highest_db} dB");
    assert!(spread_db < 6.1 && highest_db < 14.5);
}
