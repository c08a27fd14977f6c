//! Bend, registered parameters, volume and pan, and MPE.

use crate::measure::{peak, rms_db};
use crate::studio::Take;

#[test]
fn bend_takes_its_range_from_the_parameter_or_from_rpn_0() {
    Take::plain("").midi(&[0xe0, 127, 127]).on(60).wait(0.4).assert_pitch(62.0);
    Take::plain("").midi(&[0xe0, 0, 64]).on(60).wait(0.4).assert_pitch(60.0);
    Take::plain("").bend(1, 1.0).on(60).wait(0.4).assert_pitch(60.0);
    Take::plain("bend_range=12").on(60).wait(0.1).midi(&[0xe0, 0, 0]).wait(0.4).assert_pitch(48.0);
    let take = Take::plain("").rpn(0, 0, 7, 50).bend(0, 1.0).on(60).wait(0.4);
    take.assert_pitch(67.5);
    // Data for a non-registered parameter is not ours, and the parameter takes over once it moves.
    let take = take.cc(99, 0).cc(98, 0).cc(6, 1).wait(0.4);
    take.assert_pitch(67.5);
    take.set("bend_range=3").wait(0.4).assert_pitch(63.0);
}

#[test]
fn a_step_of_the_bend_wheel_becomes_a_curve() {
    let track = Take::plain("output=source").on(84).wait(0.2).bend(0, 1.0).wait(0.1).pitches();
    assert!(track[30..].windows(2).all(|pair| (-0.02..0.25).contains(&(pair[1].1 - pair[0].1))));
    assert!((track[track.len() - 1].1 - 86.0).abs() < 0.02);
}

#[test]
fn rpn_tuning_moves_its_channel_and_outlasts_a_controller_reset() {
    Take::plain("")
        .rpn(0, 1, 96, 0)
        .rpn(0, 2, 61, 0)
        .bend(0, 1.0)
        .cc(121, 0)
        .on(60)
        .wait(0.4)
        .assert_pitch(57.5);
}

#[test]
fn volume_and_expression_follow_general_midis_curve() {
    let full = Take::plain("").on(57).wait(0.5).level_db();
    for number in [7, 11] {
        let half = Take::plain("").on(57).assert_no_click("a level", |take| take.cc(number, 64));
        assert!(
            (half.level_db() - full - 40.0 * (64.0_f64 / 127.0).log10()).abs() < 0.2,
            "controller {number}"
        );
        assert_eq!(peak(half.cc(number, 0).wait(0.3).last(0.1)), 0.0);
    }
}

#[test]
fn pan_keeps_the_power_and_its_centre_is_exact() {
    let [left, centre, right] =
        [0, 64, 127].map(|pan| Take::plain("").cc(10, pan).on(57).wait(0.3));
    assert!(centre.left == centre.right && peak(&left.right) == 0.0 && peak(&right.left) == 0.0);
    assert!((rms_db(&left.left) - rms_db(&centre.left) - 3.01).abs() < 0.01);
}

#[test]
fn master_and_member_bends_add_and_a_bend_before_the_note_applies() {
    let take = Take::plain("mpe=on output=source")
        .bend(3, 0.125)
        .bend(0, -0.5)
        .midi(&[0x93, 60, 100])
        .wait(0.4);
    take.assert_pitch(65.0);
    assert!(
        (take.pitches().iter().find(|point| point.0 > 0.005).unwrap().1 - 65.0).abs() < 0.05,
        "the note starts bent"
    );
    let take = take.midi(&[0x94, 50, 100]).wait(0.4);
    take.assert_pitch(49.0);
}

#[test]
fn a_controller_sets_up_zones_and_their_ranges() {
    let zones = || Take::plain("").rpn(0, 6, 7, 0).rpn(15, 6, 5, 0).bend(0, 1.0).bend(15, -1.0);
    for (channel, expected) in [(7, 74.0), (8, 60.5), (10, 70.0)] {
        zones()
            .bend(channel, 0.25)
            .midi(&[0x90 | channel, 60, 100])
            .wait(0.4)
            .assert_pitch(expected);
    }
    zones().rpn(1, 0, 24, 0).bend(2, 0.25).midi(&[0x92, 60, 100]).wait(0.4).assert_pitch(68.0);
    zones().rpn(0, 6, 0, 0).bend(2, 0.5).midi(&[0x92, 60, 100]).wait(0.4).assert_pitch(61.0);
}

#[test]
fn a_released_note_keeps_its_bend_when_its_channel_is_used_again() {
    let take = Take::plain("mpe=on")
        .cc(64, 127)
        .bend(1, 1.0 / 48.0)
        .midi(&[0x91, 60, 100])
        .wait(0.1)
        .midi(&[0x81, 60, 0]);
    let take = take.bend(1, -2.0 / 48.0).midi(&[0x91, 69, 100]).wait(0.4);
    take.assert_pitch(61.0);
    take.assert_pitch(67.0);
}
