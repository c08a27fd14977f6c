//! Keys, pedal and bend.

use clack_host::events::event_types::NoteExpressionType;
use clack_host::events::{Match, Pckn};
use glottis::{Engine, Event, Param, Patch};

use crate::cue::Cue::*;
use crate::cue::{id_of, key};
use crate::host::{Host, RATE};
use crate::listen::level_db;

#[test]
fn keys_sing_in_tune_as_clap_notes_and_as_midi() {
    for number in [36_u8, 57, 69, 84] {
        Host::steady(&[]).sing(&[On(key(number.into()))]).assert_sings(&[number.into()]);
        Host::steady(&[]).sing(&[Midi([0x90, number, 100])]).assert_sings(&[number.into()]);
    }
}

#[test]
fn the_first_key_sings_at_a_sane_level() {
    let level = level_db(&Host::new().sing(&[On(key(60))]).left);
    assert!((-36.0..-9.0).contains(&level), "{level} dB");
}

#[test]
fn midi_reaches_the_engine_unchanged_and_on_its_sample() {
    let song = [
        (301, [0x90, 60, 90]),
        (2777, [0xb0, 1, 100]),
        (4099, [0x90, 67, 127]),
        (6001, [0xe0, 0x11, 0x55]),
        (7013, [0xd0, 70, 0]),
        (8191, [0xa0, 67, 120]),
        (9999, [0x90, 60, 0]),
    ];
    let take = Host::new().play(12_000, &song.map(|(frame, message)| (frame, Midi(message))));

    let mut engine = Engine::new(RATE as f32, &Patch::default()).unwrap();
    let (mut left, mut right, mut done) = (vec![0.0; 12_000], vec![0.0; 12_000], 0);
    for (frame, message) in song {
        engine.render(&mut left[done..frame], &mut right[done..frame]);
        engine.handle(Event::from_midi(&message).unwrap());
        done = frame;
    }
    engine.render(&mut left[done..], &mut right[done..]);
    assert!(take.left == left && take.right == right);
}

#[test]
fn a_note_sounds_within_two_milliseconds_of_its_sample_and_never_before() {
    for frame in [0, 1, 255, 256, 1001] {
        let take = Host::steady(&[]).play(2048, &[(frame, On(key(60)))]);
        let first = take.left.iter().position(|&sample| sample != 0.0).unwrap();
        assert!((frame..frame + RATE / 500).contains(&first), "sent at {frame}, heard at {first}");
    }
}

#[test]
fn block_sizes_change_no_sample() {
    let cues = [
        (3, On(key(48))),
        (1500, On(key(64))),
        (2222, Set(Param::Rd, "2.1")),
        (2223, Set(Param::VowelFront, "80")),
        (4001, Midi([0xe0, 0, 0x60])),
        (5003, Modulate(id_of(key(64)), Param::VowelOpen, -0.5)),
        (7000, Off(key(48))),
    ];
    let play = |blocks: &[usize]| {
        let mut host = Host::new();
        host.blocks = blocks.to_vec();
        host.play(RATE / 4, &cues)
    };
    let expected = play(&[256]);
    assert!(!expected.is_silent());
    for blocks in [&[1][..], &[4096], &[63, 0, 1, 997, 2, 64]] {
        let take = play(blocks);
        assert!(take.left == expected.left && take.right == expected.right, "{blocks:?}");
    }
}

#[test]
fn the_pedal_holds_a_note_and_a_held_key_outlives_it() {
    let mut host = Host::steady(&[]);
    host.sing(&[On(key(60)), On(key(64)), Midi([0xb0, 64, 64])]);
    host.sing(&[Off(key(60)), Off(key(64))]).assert_sings(&[60.0, 64.0]);
    host.sing(&[On(key(64)), Midi([0xb0, 64, 0])]).assert_sings(&[64.0]);
    assert!(host.sing(&[Off(key(64))]).is_silent());
}

#[test]
fn bend_reaches_its_range_and_is_exactly_centred() {
    let mut host = Host::steady(&[]);
    host.sing(&[On(key(60)), Midi([0xe0, 0x7f, 0x7f])]).assert_sings(&[62.0]);
    host.sing(&[Midi([0xe0, 0, 0])]).assert_sings(&[58.0]);
    let range = [Midi([0xb0, 101, 0]), Midi([0xb0, 100, 0]), Midi([0xb0, 6, 12])];
    host.sing(&[&range[..], &[Midi([0xe0, 0, 0x60])]].concat()).assert_sings(&[66.0]);

    let centred = Host::new().sing(&[Midi([0xe0, 0, 0x40]), On(key(60))]);
    assert!(centred == Host::new().sing(&[On(key(60))]));
}

#[test]
fn wildcards_end_just_the_notes_that_they_match() {
    let (first, second) = (key(60), Pckn::new(0_u16, 5_u16, 64_u16, 7_u32));
    let any = Pckn::match_all();
    for (notes, left) in [
        (id_of(first), 64.0),
        (Pckn { key: Match::Specific(64), ..any }, 60.0),
        (Pckn { channel: Match::Specific(5), ..any }, 60.0),
    ] {
        let mut host = Host::steady(&[]);
        host.sing(&[On(first), On(second)]);
        host.sing(&[Off(notes)]).assert_sings(&[left]);
        assert!(host.sing(&[Off(any)]).is_silent());
    }
}

#[test]
fn choke_and_all_sound_off_beat_the_pedal_and_the_release() {
    for cue in [Choke(key(60)), Choke(Pckn::match_all()), Midi([0xb0, 120, 0])] {
        let mut host = Host::steady(&[(Param::Release, "10 s")]);
        host.sing(&[On(key(60)), Midi([0xb0, 64, 127])]).assert_sings(&[60.0]);
        assert!(host.sing(&[cue]).is_silent(), "{cue:?}");
    }
}

#[test]
fn every_controller_of_every_channel_fits_in_one_block() {
    let every = (0..16).flat_map(|channel| (0..128).map(move |number| (channel, number)));
    let flood: Vec<_> = every.map(|(channel, number)| Midi([0xb0 | channel, number, 64])).collect();
    let mut host = Host::steady(&[]);
    host.sing(&flood);
    host.processor().reset();
    host.sing(&[On(key(60))]).assert_sings(&[60.0]);
}

#[test]
fn overlapping_notes_on_one_key_last_to_the_second_note_off() {
    let (mut host, on, off) = (Host::steady(&[]), Midi([0x90, 57, 100]), Midi([0x80, 57, 0]));
    host.sing(&[on]);
    host.play(96, &[(0, on), (48, off)]);
    let held = host.sing(&[]);
    held.assert_sings(&[57.0]);
    assert_eq!(held.ended, [], "the key still sounds");
    assert!(host.sing(&[off]).is_silent());
}

#[test]
fn a_key_whose_second_note_off_is_lost_ends_4_s_after_the_first() {
    let mut host = Host::steady(&[]);
    host.sing(&[Midi([0x90, 57, 100]); 2]);
    let take = host.play(5 * RATE, &[(0, Midi([0x80, 57, 0]))]);
    let last = take.left.iter().rposition(|&sample| sample != 0.0).unwrap();
    assert!((4.0..4.1).contains(&(last as f64 / RATE as f64)), "{last}");
}

#[test]
fn an_expression_just_before_its_note_applies() {
    let tuning = Express(key(57), NoteExpressionType::Tuning, 0.5);
    Host::steady(&[]).sing(&[tuning, On(key(57))]).assert_sings(&[57.5]);
}
