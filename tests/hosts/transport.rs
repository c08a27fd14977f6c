//! The same words on the same notes, however the host moves through its song.

use glottis::Param;

use crate::cue::Cue::*;
use crate::cue::key;
use crate::host::{Host, RATE};
use crate::measure::{Spectrum, peak, rms_db};
use crate::song::{BEAT, Clip, Position, Wrap, notes};
use crate::vowels::KEY;

/// No two neighbours come twice, so any slip shows.
const TEXT: &str = "[a] [e] [i] [o]\n[u] [a] [i] [u]\n[e] [o] [a] [u] [o]";
const PINNED: &str = "[a] [e] {bar 3} [i] [o] [u] [e] [a] {bar 5} [u] [i]";

#[test]
fn a_bounce_is_the_same_each_time_and_at_any_block_size() {
    let mut clip = notes(0..6);
    clip.extend([(2.0, On(key(55))), (2.3, Set(Param::Rd, "2")), (3.9, Off(key(55)))]);
    clip.push((5.9, Set(Param::Rd, "1")));
    for lookahead in ["0", "300"] {
        let mut host = Host::new();
        host.load_lyrics("Twinkle, twinkle, {bar 2} little star");
        host.play(1, &[(0, Set(Param::Lookahead, lookahead)), (0, Set(Param::Rd, "1"))]);
        host.activate(RATE).unwrap();
        let mut bounce = |blocks: &[usize]| {
            host.blocks = blocks.to_vec();
            host.processor().reset();
            let take = host.run(&clip, 0.0..10.0).take;
            [take.left, take.right]
        };
        let first = bounce(&[256]);
        assert!(peak(&first[0]) > 0.01);
        for blocks in [&[256][..], &[4096], &[1, 37, 1000]] {
            assert!(bounce(blocks) == first, "{lookahead} ms, {blocks:?}");
        }
    }
}

#[test]
fn the_song_starts_at_the_first_syllable_without_a_reset() {
    let (mut host, clip) = (Host::singing(TEXT, &[]), notes(1..4));
    assert_eq!(host.improvise(&notes(0..2), 2.0).vowels(), "ae");
    assert_eq!(host.run(&clip, 0.0..4.0).vowels(), "aei");
    assert_eq!(host.run(&clip, 0.0..4.0).vowels(), "aei");
    // Stopped, the keys go on from there.
    assert_eq!(host.improvise(&notes(0..2), 2.0).vowels(), "ou");
    assert_eq!(host.run(&clip, -1.0..4.0).vowels(), "aei");
}

#[test]
fn each_pass_of_a_loop_has_the_same_words_however_the_host_wraps() {
    // Automation splits the blocks around the wrap once more.
    let moves = [2.0, 2.01, 4.99].map(|beat| (beat, SetRaw(Param::BendRange, beat)));
    for clip in [notes(0..6), [moves.to_vec(), notes(0..6)].concat()] {
        for wrap in [Wrap::NewBlock, Wrap::Event, Wrap::Untold, Wrap::Rounded] {
            for (block, lookahead) in [(4096, "0"), (4001, "400"), (250, "0")] {
                let mut host = Host::singing(TEXT, &[(Param::Lookahead, lookahead)]);
                host.blocks = vec![block];
                let heard = host.run_loop(&clip, 2.0..5.0, wrap).vowels();
                assert_eq!(heard, "aeiouiouiou", "{wrap:?}, {block}, {} cues", clip.len());
            }
        }
    }
}

#[test]
fn a_loop_of_the_whole_song_follows_its_automated_lines() {
    let lines = [(0.0, Set(Param::Line, "2")), (2.0, Set(Param::Line, "1"))];
    let clip = [lines.to_vec(), notes(0..4)].concat();
    for wrap in [Wrap::NewBlock, Wrap::Event, Wrap::Untold, Wrap::Rounded] {
        let mut host = Host::singing(TEXT, &[]);
        host.blocks = vec![4096];
        assert_eq!(host.run_loop(&clip, 0.0..4.0, wrap).vowels(), "uaae".repeat(3), "{wrap:?}");
        // A host sends the automated value as it jumps.
        let chased = [vec![(1.0, Set(Param::Line, "2"))], clip.clone()].concat();
        assert_eq!(host.run(&chased, 1.0..4.0).vowels(), "aae", "{wrap:?}");
    }
}

#[test]
fn a_transport_event_within_a_block_is_no_jump() {
    let events = (0..8).map(f64::from).map(|beat| (beat, Locate(Position { beat, cycle: None })));
    let (mut host, mut untold) = (Host::singing(TEXT, &[]), Host::singing(TEXT, &[]));
    host.blocks = vec![4096];
    assert_eq!(host.run(&events.chain(notes(0..8)).collect(), 0.0..8.0).vowels(), "aeiouaiu");
    untold.run(&notes(0..8), 0.0..8.0);
    assert_eq!(host.save(), untold.save());
}

#[test]
fn a_jump_finds_what_was_sung_there_even_after_the_project_is_reopened() {
    for lookahead in ["0", "400"] {
        let (mut host, clip) =
            (Host::singing(TEXT, &[(Param::Lookahead, lookahead)]), notes(0..10));
        assert_eq!(host.run(&clip, 0.0..10.0).vowels(), "aeiouaiueo");
        for mut host in [host.reopened(), host] {
            assert_eq!(host.run(&clip, 6.0..9.0).vowels(), "iue");
            assert_eq!(host.run(&clip, 2.5..5.0).vowels(), "ou");
            host.improvise(&notes(0..1), 3.0);
            assert_eq!(host.run(&clip, 8.0..10.0).vowels(), "eo");
        }
    }
}

#[test]
fn a_start_where_the_last_take_ended_goes_on_with_the_next_syllable() {
    let (mut host, clip) = (Host::singing(TEXT, &[]), notes(0..8));
    assert_eq!(host.run(&clip, 0.0..4.0).vowels(), "aeio");
    host.play(1, &[]);
    assert_eq!(host.run(&clip, 4.0..8.0).vowels(), "uaiu");
}

#[test]
fn a_note_that_the_host_strikes_again_after_a_jump_into_it_keeps_its_syllable() {
    let long = vec![(1.0, On(key(KEY))), (3.8, Off(key(KEY)))];
    let (mut host, clip) = (Host::singing(TEXT, &[]), [long, notes([0, 4, 5])].concat());
    assert_eq!(host.run(&clip, 0.0..6.0).vowels(), "aeio");
    let chased = [vec![(2.0, On(key(KEY)))], clip.clone()].concat();
    assert_eq!(host.run(&chased, 2.0..6.0).vowels(), "eio");
    assert_eq!(host.run(&clip, 4.0..6.0).vowels(), "io");
}

#[test]
fn a_pin_holds_its_syllable_to_its_bar_in_a_song_that_was_never_played() {
    let clip = notes([0, 8, 9, 12, 13, 17, 18]);
    for lookahead in ["0", "400"] {
        let new = || Host::singing(PINNED, &[(Param::Lookahead, lookahead)]);
        assert_eq!(new().run(&clip, 8.0..10.0).vowels(), "io");
        assert_eq!(new().run(&clip, 15.0..19.0).vowels(), "ui");
        // Syllables that the notes before a pin leave over are skipped.
        let mut host = new();
        assert_eq!(host.run(&clip, 0.0..19.0).vowels(), "aioueui");
        assert_eq!(host.reopened().run(&clip, 12.0..14.0).vowels(), "ue");
        // Words that are added before a pin move nothing after it.
        host.load_lyrics(&format!("[o] [o] {PINNED}"));
        assert_eq!(host.run(&clip, 12.0..14.0).vowels(), "ue");
    }
}

#[test]
fn the_place_outlasts_a_restart_or_an_undo_while_the_song_plays() {
    let (mut host, clip) = (Host::singing(TEXT, &[]), notes(0..8));
    assert_eq!(host.run(&clip, 0.0..8.0).vowels(), "aeiouaiu");
    assert_eq!(host.run(&clip, 0.0..2.0).vowels(), "ae");
    host.load_lyrics(TEXT);
    assert_eq!(host.run(&clip, 2.0..4.0).vowels(), "io");
    host.activate(RATE).unwrap();
    assert_eq!(host.run(&clip, 4.0..6.0).vowels(), "ua");
    host.processor().ensure_processing_stopped();
    assert_eq!(host.run(&clip, 6.0..8.0).vowels(), "iu");
}

#[test]
fn after_an_edit_a_jump_and_an_export_agree() {
    let (mut host, clip) = (Host::singing("", &[]), notes(0..10));
    // The notes may come before any words do.
    host.run(&clip, 0.0..10.0);
    for (text, expected) in
        [(TEXT, "aeiouaiueo"), ("[a] [e] [u] [i] [o]\n[u] [a] [i] [u] [e]", "aeuiouaiue")]
    {
        host.load_lyrics(text);
        assert_eq!(host.run(&clip, 6.0..10.0).vowels(), expected[6..]);
        assert_eq!(host.reopened().run(&clip, 0.0..10.0).vowels(), expected);
    }
}

#[test]
fn notes_that_were_added_moved_or_deleted_count_once_they_have_been_played_past() {
    for lookahead in ["0", "400"] {
        let mut host = Host::singing(TEXT, &[(Param::Lookahead, lookahead)]);
        host.run(&notes(0..10), 0.0..10.0);
        let fewer = notes([0, 1, 6, 7, 8, 9]);
        host.run(&fewer, 1.0..7.0);
        assert_eq!(host.run(&fewer, 7.0..10.0).vowels(), "oua", "{lookahead}");
        // One note is new, and another is on a new key.
        let other = vec![(1.0, On(key(KEY + 2))), (1.8, Off(key(KEY + 2)))];
        let more = [notes([0, 3, 6, 7, 8, 9]), other].concat();
        host.run(&more, 2.5..4.0);
        host.run(&more, 0.5..2.0);
        // A muted track tells nothing.
        host.run(&Vec::new(), 0.0..10.0);
        assert_eq!(host.run(&more, 7.0..10.0).vowels(), "uai", "{lookahead}");
    }
}

#[test]
fn a_jump_finds_its_syllable_after_20_000_others() {
    let mut host = Host::singing(TEXT, &[(Param::FingerLegato, "off")]);
    // Twenty notes a second, at a low rate, in long blocks.
    host.activate(8000).unwrap();
    for bar in 0..1000 {
        let note = |n: usize| [(400 * n, On(key(KEY))), (400 * n + 300, Off(key(KEY)))];
        let position = |frame| {
            Some(Position { beat: f64::from(4 * bar) + frame as f64 / 2000.0, cycle: None })
        };
        host.blocks = vec![4000];
        host.play_at(8000, &(0..20).flat_map(note).collect::<Vec<_>>(), position);
    }
    let clip = notes(0..3).into_iter().map(|(beat, cue)| (beat + 4000.0, cue)).collect();
    // 20,000 is 6 more than a multiple of the text's 13 syllables.
    assert_eq!(host.reopened().run(&clip, 4000.0..4003.0).vowels(), "iue");
}

#[test]
fn a_note_within_a_sixteenth_of_a_pinned_bar_belongs_to_it_unless_it_is_the_pickup() {
    let sing = |before: &[u8], early: f64| {
        let downbeat = vec![(8.0 - early, On(key(KEY))), (8.8, Off(key(KEY)))];
        let clip = [notes(before.iter().copied()), downbeat, notes([9, 10])].concat();
        Host::singing(PINNED, &[]).run(&clip, 0.0..11.0).vowels()[before.len()..].to_owned()
    };
    for before in [&[0, 1][..], &[0, 1, 2]] {
        for early in [0.024, 0.2] {
            assert_eq!(sing(before, early), "iou", "{before:?}, {early}");
        }
    }
    assert_eq!([0.024, 0.125, 0.25].map(|early| sing(&[0], early)), ["iou", "eio", "eio"]);
}

#[test]
fn a_project_of_version_2_keeps_its_words_at_each_jump() {
    // As that release stored a take that began with the sixth syllable on beat 4: the tick at 96 a beat
    // from bit 41, and the syllable plus 65535.
    let marks = (4..8_u64).map(|beat| format!("{:x}", (96 * beat) << 41 | (65_536 + beat)));
    let mut state = Host::singing(TEXT, &[]).save();
    state["fields"]["song_map"] = marks.collect::<Vec<_>>().join(" ").into();
    let mut host = Host::new();
    host.load(&state);
    for mut host in [host.reopened(), host] {
        assert_eq!(host.run(&notes(4..9), 6.0..9.0).vowels(), "ueo");
        assert_eq!(host.run(&notes(4..9), 3.5..6.0).vowels(), "ai");
        assert_eq!(host.run(&notes(4..9), 0.0..6.0).vowels(), "ae");
    }
}

/// Two phrases of touching notes, with long rests around them.
fn phrases() -> Clip {
    let starts = [(4.0, 50), (7.0, 55), (16.0, 60), (19.0, 62), (23.0, 59)];
    let ends = [7.0, 10.0, 19.0, 23.0, 27.0];
    let note = |((start, number), end)| [(start, On(key(number))), (end, Off(key(number)))];
    starts.into_iter().zip(ends).flat_map(note).collect()
}

#[test]
fn a_note_is_the_same_take_wherever_playback_began_and_whatever_was_played_before() {
    let mut host = Host::new();
    host.load_lyrics("some day you will sing");
    host.play(1, &[(0, Set(Param::Lookahead, "300"))]);
    host.activate(RATE).unwrap();
    let from = |host: &mut Host, beat: f64| {
        host.improvise(&notes(0..2), 12.0);
        let take = host.run(&phrases(), beat..32.0).take.left;
        take[take.len() - 9 * BEAT..][..4 * BEAT].to_vec()
    };
    let first = from(&mut host, 0.0);
    let likeness = |other: &[f32]| {
        let gap: Vec<_> = first.iter().zip(other).map(|(a, b)| a - b).collect();
        rms_db(&first) - rms_db(&gap)
    };
    assert!(peak(&first) > 0.01 && from(&mut host, 0.0) == first);
    assert!(likeness(&from(&mut host, 13.37)) > 40.0, "{}", likeness(&from(&mut host, 13.37)));

    // From the middle of a phrase the pulses fall elsewhere, but the vibrato is the same.
    let pitches = |samples: &[f32]| -> Vec<f64> {
        let hz = |part| Spectrum::new(part, RATE as f64).peak_hz(400.0, 600.0);
        samples[BEAT..3 * BEAT].chunks(2000).map(|part| 1200.0 * hz(part).log2()).collect()
    };
    let apart = |other: &[f32]| {
        pitches(&first).iter().zip(pitches(other)).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
    };
    let within = from(&mut host, 18.5);
    assert!(apart(&within) < 6.0, "{} cents", apart(&within));
    for change in [Set(Param::Seed, "7"), Set(Param::FixedTakes, "off")] {
        let mut other = host.reopened();
        other.play(1, &[(0, change)]);
        assert!(apart(&from(&mut other, 0.0)) > 15.0);
    }
}
