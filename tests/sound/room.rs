//! The room. A short noisy note stands in for an impulse.

use crate::measure::{db, rms_db};
use crate::studio::{RATE, Take, plain};

const WHISPER: &str = "phonation=whispery rate=100 attack=1 release=5";

/// What is left from 0.15 s after a burst.
fn tail(settings: &str, burst_s: f64, rate: f64) -> Take {
    let mut take = Take::new(plain(&format!("{WHISPER} room=100 {settings}")), rate)
        .on(60)
        .wait(burst_s)
        .off(60);
    while !take.engine.is_silent() {
        take = take.samples(64);
    }
    let start = ((burst_s + 0.15) * rate) as usize;
    take.left.drain(..start);
    take.right.drain(..start);
    take
}

/// From the time that the energy which is yet to come takes from −5 to −25 dB.
fn decay_s(samples: &[f32], rate: f64) -> f64 {
    let mut left: f64 = samples.iter().map(|&sample| f64::from(sample).powi(2)).sum();
    let whole = left;
    let levels_db: Vec<_> = samples
        .iter()
        .map(|&sample| {
            left -= f64::from(sample).powi(2);
            db(left / whole)
        })
        .collect();
    let [from, to] =
        [-5.0, -25.0].map(|limit| levels_db.iter().position(|&it| it < limit).unwrap());
    3.0 * (to - from) as f64 / rate
}

#[test]
fn the_size_sets_the_decay() {
    for (size, expected_s) in [(30, 0.85), (60, 1.82), (100, 5.0)] {
        for rate in [44_100.0, 96_000.0] {
            let found_s = decay_s(&tail(&format!("room_size={size}"), 0.05, rate).left, rate);
            assert!(
                (found_s / expected_s - 1.0).abs() < 0.15,
                "size {size} at {rate}: {found_s} s"
            );
        }
    }
}

#[test]
fn the_tail_is_wide_and_ends_in_true_silence() {
    let take = tail("room_size=80", 3.0, RATE);
    let product =
        |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(a, b)| f64::from(a * b)).sum::<f64>();
    let (left, right) = (product(&take.left, &take.left), product(&take.right, &take.right));
    assert!(db(left / right).abs() < 1.0 && product(&take.left, &take.right).abs() < 0.1 * left);
    assert!(rms_db(take.last(0.1)) < -110.0);
    let take = take.wait(0.1);
    assert!(
        take.left.iter().all(|it| !it.is_subnormal())
            && take.last(0.09).iter().all(|&it| it == 0.0)
    );
}

#[test]
fn any_amount_keeps_the_level() {
    let level_db = |settings: &str| {
        rms_db(Take::plain(&format!("{WHISPER} {settings}")).on(60).wait(5.0).last(2.0))
    };
    for settings in ["room=30", "room=100 room_size=0", "room=100 room_size=100"] {
        let change_db = level_db(settings) - level_db("");
        assert!(change_db.abs() < 1.0, "{settings}: {change_db} dB");
    }
}

#[test]
fn the_source_is_never_in_a_room() {
    let sing = |settings| Take::plain(settings).on(60).wait(0.3).left;
    assert!(sing("output=source room=100") == sing("output=source"));
}

#[test]
fn the_room_opens_closes_and_changes_size_without_a_click() {
    ["room=80", "room_size=100", "room_size=0", "room=0"]
        .into_iter()
        .fold(Take::plain("").on(57), |take, setting| {
            take.assert_no_click(setting, |take| take.set(setting))
        });
}
