//! Keys, pedals and voice modes.

use glottis::{Event, Expression, NoteName, Notes};

use crate::measure::{peak, rms_db};
use crate::studio::{RATE, Take};

#[test]
fn a_note_starts_and_stops_to_the_sample() {
    let sing = |delay| {
        Take::plain("")
            .samples(delay)
            .on(57)
            .samples(9000)
            .off(57)
            .samples(5000)
            .left
            .split_off(delay)
    };
    let early = sing(0);
    let onset = early.iter().position(|sample| sample.abs() > 1e-9).unwrap();
    assert!((onset as f64) < 0.0014 * RATE, "the sound starts {onset} samples late");
    for delay in [1, 17, 31, 32, 127, 1001] {
        assert!(sing(delay).iter().zip(&early).all(|(a, b)| (a - b).abs() < 1e-5), "delay {delay}");
    }
}

#[test]
fn automation_acts_from_its_own_sample() {
    let sing =
        |at: usize| Take::plain("").on(57).samples(at).set("vowel_open=0").samples(6000 - at).left;
    let steady = Take::plain("").on(57).samples(6000).left;
    let change = |at| sing(at).iter().zip(&steady).map(|(a, b)| a - b).collect::<Vec<_>>();
    let first = change(5000).iter().position(|&difference| difference != 0.0).unwrap();
    assert!((5000..5200).contains(&first), "{first}");
    assert!(sing(5000) != sing(5001), "a sample later is a different sound");
}

#[test]
fn the_envelope_has_its_times_and_its_sustain() {
    let full = Take::plain("").on(69).wait(0.5).level_db();
    let take = Take::plain("attack=200 decay=200 sustain=50 release=400")
        .on(69)
        .wait(1.0)
        .off(69)
        .wait(0.41);
    for (seconds, expected_db) in [(0.1, -6.0), (0.2, 0.0), (0.8, -6.0), (1.2, -12.0)] {
        let level = rms_db(&take.left[(seconds * RATE) as usize - 218..][..436]) - full;
        assert!((level - expected_db).abs() < 0.6, "{level:.1} dB at {seconds} s");
    }
    assert!(take.engine.is_silent());
}

#[test]
fn thirty_two_notes_sound_and_the_next_takes_the_oldest() {
    let take = (72..104).fold(Take::plain("output=source gain=-12"), Take::on).wait(0.4);
    assert!((72..104).all(|key| take.sings(key)));
    let take = take.on(70).wait(0.4);
    assert!(take.sings(70) && !take.sings(72) && take.sings(73));
}

#[test]
fn repeated_stolen_and_choked_notes_do_not_click() {
    let soft = || Take::plain("rd=2.5 vowel_open=0");
    soft().on(48).assert_no_click("a repeat", |take| take.on(48));
    soft().on(48).assert_no_click("a choke", |take| take.event(Event::Choke(Notes::ALL)));
    soft().set("voice_mode=mono").on(48).assert_no_click("mono", |take| take.on(55));
    soft().set("voice_mode=legato").on(48).assert_no_click("legato", |take| take.on(60));
    (36..68)
        .fold(soft().set("gain=-9"), Take::on)
        .assert_no_click("stealing", |take| (30..100).fold(take, Take::on));
}

#[test]
fn a_held_key_outlives_the_pedal() {
    let take = Take::plain("").cc(64, 127).on(60).on(64).wait(0.1).off(60).off(64).wait(0.5);
    assert!(take.sings(60) && take.sings(64));
    let take = take.on(60).wait(0.1).cc(64, 0).wait(0.5);
    assert!(take.sings(60) && !take.sings(64));
    assert!(take.off(60).wait(0.1).engine.is_silent());
}

#[test]
fn sostenuto_holds_only_the_keys_that_were_down() {
    let take =
        Take::plain("").on(60).cc(66, 127).on(64).cc(66, 126).wait(0.1).off(60).off(64).wait(0.5);
    assert!(take.sings(60) && !take.sings(64));
    assert!(take.cc(66, 0).wait(0.1).engine.is_silent());
}

#[test]
fn releasing_the_top_key_returns_to_the_one_still_held() {
    for settings in ["voice_mode=mono", "voice_mode=legato", "voice_mode=legato mpe=on"] {
        let take =
            Take::plain(settings).midi(&[0x91, 60, 100]).wait(0.1).midi(&[0x92, 64, 100]).wait(0.1);
        let take = take.midi(&[0x93, 67, 100]).wait(0.7);
        assert!(take.sings(67) && !take.sings(60) && !take.sings(64), "{settings}");
        let take = take.midi(&[0x82, 64, 0]).midi(&[0x83, 67, 0]).wait(0.7);
        assert!(take.sings(60) && !take.sings(67), "{settings}");
        assert!(take.midi(&[0x81, 60, 0]).wait(0.1).engine.is_silent(), "{settings}");
    }
}

#[test]
fn a_key_that_is_returned_to_still_has_its_tuning() {
    for mode in ["voice_mode=mono", "voice_mode=legato"] {
        let tuned = Event::Expression(Notes::key(0, 60), Expression::Tuning(0.5));
        let take = Take::plain(mode).on(60).event(tuned).wait(0.1).on(67).wait(0.7);
        take.assert_pitch(67.0);
        take.off(67).wait(0.7).assert_pitch(60.5);
    }
}

#[test]
fn legato_keeps_its_envelope_where_mono_starts_anew() {
    let dip = |mode: &str| {
        let take = Take::plain(&format!("voice_mode={mode} attack=300")).on(60).wait(0.6);
        let before = take.level_db();
        rms_db(take.on(62).wait(0.06).last(0.02)) - before
    };
    assert!(dip("legato").abs() < 2.0 && dip("mono") < -12.0);
}

#[test]
fn midi_mono_mode_takes_one_note_on_its_channel() {
    let take = Take::plain("").cc(126, 1).on(60).on(64).midi(&[0x91, 67, 100]).wait(0.5);
    assert!(!take.sings(60) && take.sings(64) && take.sings(67));
    let take = take.cc(127, 0).on(60).on(64).wait(0.5);
    assert!(take.sings(60) && take.sings(64));
}

#[test]
fn every_way_of_ending_all_notes_ends_them_under_the_pedals() {
    let ways: [fn(Take) -> Take; 5] = [
        |take| take.cc(123, 0),
        |take| take.cc(120, 0),
        |take| take.event(Event::Choke(Notes::ALL)),
        |take| take.event(Event::NoteOff(Notes::ALL)),
        |mut take| {
            take.engine.reset();
            take
        },
    ];
    for (index, way) in ways.into_iter().enumerate() {
        for settings in ["mpe=on", "mpe=on voice_mode=legato", "mpe=on singers=7"] {
            let take = Take::plain(settings)
                .cc(64, 127)
                .on(60)
                .midi(&[0x95, 64, 90])
                .cc(66, 127)
                .on(67)
                .off(67);
            let take = way(take.wait(0.1)).wait(0.15);
            assert!(
                take.engine.is_silent() && peak(take.last(0.01)) == 0.0,
                "way {index}, {settings}"
            );
        }
    }
}

#[test]
fn notes_on_one_key_are_told_apart_by_their_ids() {
    let name = |id| NoteName { channel: 0, key: 60, id: Some(id) };
    let take = [1, 2].into_iter().fold(Take::plain(""), |take, id| {
        take.event(Event::NoteOn { note: name(id), velocity: 0.8 })
    });
    let mut take =
        take.wait(0.1).event(Event::NoteOff(Notes { id: Some(1), ..Notes::ALL })).wait(0.4);
    assert!(take.sings(60));
    assert_eq!([take.engine.next_ended(), take.engine.next_ended()], [Some(name(1)), None]);
}
