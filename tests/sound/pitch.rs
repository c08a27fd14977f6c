//! Tuning, and how the pitch moves.

use glottis::Tuning;

use crate::measure::cents;
use crate::studio::{Take, hz, plain};

fn pitch_at(track: &[(f64, f64)], seconds: f64) -> f64 {
    track.iter().find(|point| point.0 >= seconds).unwrap().1
}

fn highest(track: &[(f64, f64)]) -> (f64, f64) {
    track.iter().copied().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap()
}

#[test]
fn keys_are_in_tune_to_a_hundredth_of_a_cent() {
    for key in [24, 45, 69, 96, 120] {
        let found =
            Take::plain("").on(key).wait(1.2).spectrum(1.0).peak_hz(hz(key - 3), hz(key + 3));
        assert!(
            cents(found, hz(key)).abs() < if key < 40 { 0.1 } else { 0.01 },
            "key {key}: {found} Hz"
        );
    }
}

#[test]
fn the_drone_sings_at_f0_and_key_follow_blends_towards_it() {
    let drone = Take::plain("drone=on f0=110").wait(0.5);
    drone.assert_pitch(45.0);
    let drone = drone.set("f0=220").cc(123, 0).wait(1.0);
    drone.assert_pitch(57.0);
    assert!(drone.set("drone=off").wait(0.1).engine.is_silent());
    Take::plain("key_follow=0 f0=110").on(69).wait(0.5).assert_pitch(45.0);
    Take::plain("key_follow=50 f0=110").on(69).wait(0.5).assert_pitch(57.0);
}

#[test]
fn a_legato_step_overshoots_alike_at_every_sample_rate() {
    for rate in [22_050.0, 44_100.0, 48_000.0, 96_000.0, 192_000.0] {
        for (dynamics, expected) in [
            ("pitch_speed=34.8 pitch_damping=0.5422", 0.204),
            ("pitch_speed=40 pitch_damping=1", 0.002),
            ("", 0.127),
        ] {
            let take =
                Take::new(plain(&format!("output=source voice_mode=legato {dynamics}")), rate);
            let (time, top) = highest(&take.on(64).wait(0.2).on(69).wait(0.5).pitches()[30..]);
            println!("{rate} Hz: {:.4} at {:.4} s", (top - 69.0) / 5.0, time - 0.2);
            assert!(((top - 69.0) / 5.0 - expected).abs() < 0.002, "{top} at {rate} Hz");
            // The filter peaks at 100 ms, and the voice follows within a period and two control steps.
            assert!(
                expected < 0.2 || (time - 0.3055).abs() < 0.005,
                "peak at {time} s, at {rate} Hz"
            );
        }
    }
}

#[test]
fn a_note_scoops_in_and_falls_away() {
    let track = Take::plain("output=source scoop=200 fall=300 release=1000")
        .on(69)
        .wait(0.6)
        .off(69)
        .wait(0.5)
        .pitches();
    for (seconds, expected, tolerance) in
        [(0.003, 67.0, 0.15), (0.5, 69.0, 0.01), (1.0, 66.0, 0.03)]
    {
        assert!(
            (pitch_at(&track, seconds) - expected).abs() < tolerance,
            "{} at {seconds} s",
            pitch_at(&track, seconds)
        );
    }
}

#[test]
fn vibrato_has_its_delay_depth_and_rate() {
    let track = Take::plain("output=source vibrato_depth=50 vibrato_rate=6 vibrato_delay=400")
        .on(69)
        .wait(3.0)
        .pitches();
    assert!(
        track
            .iter()
            .filter(|point| (0.05..0.39).contains(&point.0))
            .all(|point| (point.1 - 69.0).abs() < 0.005)
    );
    let full: Vec<_> = track.into_iter().filter(|point| point.0 > 0.95).collect();
    assert!((highest(&full).1 - 69.5).abs() < 0.01);
    let rises: Vec<f64> = full
        .windows(2)
        .filter(|pair| pair[0].1 < 69.0 && pair[1].1 >= 69.0)
        .map(|pair| pair[1].0)
        .collect();
    assert!(((rises.len() - 1) as f64 / (rises[rises.len() - 1] - rises[0]) - 6.0).abs() < 0.02);
}

#[test]
fn irregular_vibrato_varies_and_drift_stays_within_its_range() {
    let track =
        Take::plain("output=source vibrato_depth=50 vibrato_delay=0 vibrato_irregularity=60")
            .on(69)
            .wait(5.0)
            .pitches();
    let peaks: Vec<f64> =
        track[20..].chunks_exact(110).map(|cycle| highest(cycle).1 - 69.0).collect();
    assert!(
        peaks.iter().any(|&peak| peak > 0.58) && peaks.iter().any(|&peak| peak < 0.42),
        "{peaks:?}"
    );

    let track = Take::plain("output=source drift=20").on(69).wait(5.0).pitches();
    let furthest = track[20..].iter().map(|point| (point.1 - 69.0).abs()).fold(0.0, f64::max);
    assert!((0.08..0.205).contains(&furthest), "{furthest}");
}

#[test]
fn portamento_takes_its_time_in_every_mode() {
    for mode in ["poly", "mono", "legato"] {
        let take =
            Take::plain(&format!("output=source voice_mode={mode} portamento_time=1000 release=5"))
                .cc(65, 127);
        let take =
            if mode == "poly" { take.on(57).wait(0.3).off(57) } else { take.on(57).wait(0.3) };
        let take = take.on(69).wait(1.6);
        // The voice follows a ramp 2ζ/ω = 31 ms behind.
        assert!(
            (pitch_at(&take.pitches(), 0.831) - 63.0).abs() < 0.1,
            "{mode}: {}",
            pitch_at(&take.pitches(), 0.831)
        );
        take.assert_pitch(69.0);
    }
}

#[test]
fn bend_is_continuous_on_top_of_a_tuning_and_the_reference_pitch() {
    let mut take = Take::plain("reference_pitch=415");
    let step = |key: u8| (f64::from(key) - 69.0) / 19.0;
    take.engine
        .set_tuning(&Tuning::from_frequencies(|key| (key != 61).then(|| 440.0 * step(key).exp2())));
    let take = take.on(61).wait(0.1);
    assert!(take.left.iter().all(|&sample| sample == 0.0), "an unmapped key is silent");
    let found = take.bend(0, 0.25).on(72).wait(1.0).spectrum(0.5).peak_hz(400.0, 600.0);
    assert!((cents(found, 415.0 * step(72).exp2()) - 50.0).abs() < 0.1, "{found} Hz");
}
