//! Many singers on a note.

use glottis::Patch;

use crate::measure::{cents, rms_db};
use crate::studio::{RATE, Take, hz, with};

fn stereo_db(take: &Take, from: usize) -> f64 {
    rms_db(&[&take.left[from..], &take.right[from..]].concat())
}

#[test]
fn loudness_holds_as_singers_are_added_and_in_mono() {
    for key in [45, 60, 76] {
        let sing = |singers| {
            Take::new(with(Patch::default(), &format!("singers={singers} life=0")), RATE)
                .on(key)
                .wait(4.0)
        };
        let solo = stereo_db(&sing(1), 24_000);
        for singers in [2, 5, 16] {
            let take = sing(singers);
            let mono: Vec<f32> = take
                .left
                .iter()
                .zip(&take.right)
                .map(|(left, right)| 0.5 * (left + right))
                .collect();
            let (level, folded) = (stereo_db(&take, 24_000), rms_db(&mono[24_000..]));
            println!(
                "key {key}, {singers} singers: {:+.2} dB, in mono {:+.2} dB",
                level - solo,
                folded - level
            );
            assert!(
                (level - solo).abs() < 0.55 && level - folded < 0.35,
                "key {key}, {singers} singers"
            );
            assert!(
                take.left != take.right && (rms_db(&take.left) - rms_db(&take.right)).abs() < 2.0
            );
        }
    }
}

/// The steady tones within 120 cents of a key.
fn tones(take: &Take, key: u8, seconds: f64) -> Vec<f64> {
    let bins: Vec<_> =
        take.spectrum(seconds).bins().filter(|bin| cents(bin.0, hz(key)).abs() < 120.0).collect();
    let top = bins.iter().map(|bin| bin.1).fold(0.0, f64::max);
    bins.windows(3)
        .filter(|w| w[1].1 > w[0].1.max(w[2].1).max(1e-3 * top))
        .map(|w| w[1].0)
        .collect()
}

#[test]
fn each_singer_is_a_voice_and_together_they_are_in_tune() {
    for singers in [3, 16] {
        let tones = tones(
            &Take::plain(&format!("singers={singers} choir_detune=80")).on(84).wait(3.2),
            84,
            3.0,
        );
        assert_eq!(tones.len(), singers);
        assert!(
            (tones.iter().map(|&tone| cents(tone, hz(84))).sum::<f64>() / singers as f64).abs()
                < 1.0
        );
    }
}

#[test]
fn singers_come_in_and_leave_at_their_own_times() {
    let sing = |timing| {
        Take::plain(&format!("singers=16 choir_timing={timing} phonation=whispery rate=100"))
            .on(69)
            .wait(0.6)
            .off(69)
            .wait(0.15)
    };
    let (tight, loose) = (sing(0), sing(300));
    assert!(rms_db(&loose.left[..2400]) < rms_db(&tight.left[..2400]) - 4.0);
    assert!(tight.engine.is_silent() && rms_db(loose.last(0.02)) > -45.0);
}

#[test]
fn past_256_singers_every_note_thins_out_alike_and_fills_again() {
    let choir = "singers=16 choir_detune=80 output=source rd=2.7 gain=-12";
    // The other notes are silent, on a channel with its volume down.
    let others =
        |take: Take, status: u8| (30..61).fold(take, |take, key| take.midi(&[status, key, 100]));
    let take = Take::plain(choir).midi(&[0xb1, 7, 0]).on(84).wait(1.0);
    let level = stereo_db(&take, 9600);
    let take = take.assert_no_click("thinning", |take| others(take, 0x91)).wait(3.0);
    assert_eq!(tones(&take, 84, 3.0).len(), 8);
    assert!((stereo_db(&take, 72_000) - level).abs() < 1.0);
    assert_eq!(tones(&others(take, 0x81).wait(3.6), 84, 3.0).len(), 16);
}
