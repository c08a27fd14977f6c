//! The `lookahead` parameter: the latency, and what is done with the time.

use clack_extensions::params::{ParamInfoBuffer, ParamInfoFlags};
use glottis::Param;

use crate::cue::Cue::*;
use crate::cue::key;
use crate::host::{Host, RATE};
use crate::listen::hz;
use crate::measure::{Spectrum, rms_db};
use crate::song::{BEAT, notes};
use crate::vowels::KEY;

const MS: usize = RATE / 1000;

#[test]
fn the_latency_is_the_lookahead_at_any_rate() {
    assert_eq!(Host::new().latency(), 0);
    let mut host = Host::steady(&[(Param::Lookahead, "250")]);
    assert_eq!(host.reopened().latency(), 12_000);
    host.activate(44_100).unwrap();
    assert_eq!(host.latency(), 11_025);
    for (text, frames) in [("1000", 44_100), ("0", 0)] {
        host.instance.access_handler(|main| main.latency_changes.set(0));
        host.play(1, &[(0, Set(Param::Lookahead, text))]);
        // CLAP lets a plugin tell of it only as the host restarts it.
        host.activate(44_100).unwrap();
        let changes = host.instance.access_handler(|main| main.latency_changes.get());
        assert_eq!((host.latency(), changes), (frames, 1));
    }
}

#[test]
fn ten_steps_of_the_knob_ask_for_one_restart_and_an_activation_for_none() {
    let mut host = Host::steady(&[(Param::Lookahead, "250")]);
    host.play(RATE, &[]);
    assert_eq!(host.take_restarts(), 0);
    for step in 1..=10 {
        host.play(100 * MS, &[(0, SetRaw(Param::Lookahead, 0.5 + 0.05 * f64::from(step)))]);
        assert_eq!((host.take_restarts(), host.latency()), (0, 250 * MS));
    }
    host.play(RATE, &[]);
    assert_eq!((host.take_restarts(), host.latency()), (1, 250 * MS));
    host.activate(RATE).unwrap();
    host.play(RATE, &[]);
    assert_eq!((host.take_restarts(), host.latency()), (0, RATE));
}

/// Ardour lists and keeps no other kind of parameter.
#[test]
fn the_lookahead_can_be_automated() {
    let flags = Host::new().info(Param::Lookahead, &mut ParamInfoBuffer::new()).flags;
    assert!(flags.contains(ParamInfoFlags::IS_AUTOMATABLE));
}

#[test]
fn without_lookahead_a_word_starts_as_soon_as_a_plain_note() {
    for lyrics in ["", "[a]", "ma"] {
        let take = Host::singing(lyrics, &[]).play(BEAT, &[(1001, On(key(KEY)))]);
        let first = take.left.iter().position(|&sample| sample != 0.0).unwrap();
        assert!((1001..1001 + 2 * MS).contains(&first), "{lyrics}: {first}");
    }
}

#[test]
fn without_words_notes_and_automation_are_only_delayed() {
    let cues = [
        (100, On(key(60))),
        (3001, Set(Param::Gain, "-9")),
        (4002, Midi([0xe0, 0, 0x50])),
        (5003, Set(Param::Rd, "2")),
        (9004, Off(key(60))),
    ];
    // These two make use of a note's end, if that is known ahead.
    let host = |lookahead| {
        Host::steady(&[
            (Param::Lookahead, lookahead),
            (Param::Phrasing, "0"),
            (Param::FitToNote, "off"),
        ])
    };
    let expected = host("0").play(RATE / 2, &cues.map(|(at, cue)| (at + 200 * MS, cue)));
    assert!(rms_db(&expected.left) > -60.0);
    assert!(host("200").play(RATE / 2, &cues).left == expected.left);
}

#[test]
fn with_lookahead_the_vowel_falls_on_the_delayed_beat() {
    // The [s] has no fundamental, so the vowel starts where that is within 10 dB of its full level.
    let vowel_ms = |lookahead| {
        let mut host = Host::singing("[s a]", &[(Param::Lookahead, lookahead)]);
        let samples = host.run(&vec![(1.0, On(key(60)))], 0.0..3.0).take.left;
        let level_db = |ms: usize| {
            Spectrum::new(&samples[(ms - 15) * MS..(ms + 15) * MS], RATE as f64).db_at(hz(60.0))
        };
        let full_db = level_db(700);
        let start = (15..700).find(|&ms| level_db(ms) > full_db - 10.0).unwrap();
        (start as i32 - (BEAT / MS) as i32, rms_db(&samples[BEAT - 60 * MS..BEAT - 20 * MS]))
    };
    let ((early_ms, hiss_db), (live_ms, silence_db)) = (vowel_ms("300"), vowel_ms("0"));
    println!("the vowel is {early_ms} ms after its beat, and {live_ms} ms without look-ahead");
    assert!(early_ms.abs() <= 15 && hiss_db > -60.0, "{early_ms} ms, {hiss_db} dB");
    assert!(live_ms > 50 && silence_db == f64::NEG_INFINITY, "{live_ms} ms, {silence_db} dB");
}

#[test]
fn changing_the_lookahead_under_notes_leaves_none_stuck() {
    let changes = [("1000", "0"), ("0", "1000"), ("600", "20"), ("1", "0")];
    for (lyrics, (from, to)) in ["", "strengths and skills"]
        .into_iter()
        .flat_map(|lyrics| changes.map(|change| (lyrics, change)))
    {
        let mut host = Host::singing(lyrics, &[(Param::Lookahead, from)]);
        let change = vec![(1.799, Set(Param::Lookahead, to))];
        let cues = [notes(0..4), change].concat();
        let take = host.improvise(&cues, 12.0).take;
        assert!(rms_db(&take.left) > -60.0 && take.is_silent(), "{lyrics}: {from} to {to}");
        assert_eq!(take.ended.len(), 4, "{lyrics}: {from} to {to}");
    }
}

#[test]
fn a_key_is_delayed_by_the_latency_that_the_host_knows_of() {
    let mut host = Host::steady(&[(Param::Lookahead, "100")]);
    for delay in [100 * MS, 0] {
        let cues = [(500, Set(Param::Lookahead, "0")), (1001, On(key(KEY)))];
        let first = host.play(BEAT, &cues).left.iter().position(|&sample| sample != 0.0).unwrap();
        assert!((1001..1001 + 2 * MS).contains(&(first - delay)), "{first}");
        host.activate(RATE).unwrap();
    }
}

#[test]
fn a_reset_reports_the_end_of_a_note_that_had_yet_to_start() {
    let mut host = Host::steady(&[(Param::Lookahead, "100")]);
    host.play(MS, &[(0, On(key(KEY)))]);
    host.processor().reset();
    let take = host.sing(&[]);
    assert!(take.is_silent() && take.ended == [(0, key(KEY))], "{:?}", take.ended);
}

#[test]
fn one_note_off_ends_a_note_whose_id_was_struck_twice() {
    for last_beats in [0.05, 0.2, 0.4, 1.0] {
        let mut host = Host::singing("strengths", &[(Param::Lookahead, "500")]);
        let note = key(KEY);
        let clip = vec![(0.0, On(note)), (2.0, On(note)), (2.0 + last_beats, Off(note))];
        assert!(host.run(&clip, 0.0..7.0).take.is_silent(), "{last_beats}");
    }
}
