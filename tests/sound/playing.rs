//! The factory presets under the fingers: keys that overlap, short notes, and the ends of the keyboard.

use glottis::{Event, Lyrics};

use crate::measure::{Spectrum, cents, peak, rms_db};
use crate::presets::presets;
use crate::studio::{RATE, Take, factory, hz, with};

/// Plays keys, each with its start and its end in milliseconds, live or known ahead.
fn play(mut take: Take, text: &str, notes: &[(u8, u32, u32)], is_live: bool) -> Take {
    take.engine.set_lyrics(Lyrics::new(text).unwrap());
    let offs = notes.iter().map(|&(key, _, end)| (48 * end, [0x80, key, 0]));
    let mut messages: Vec<_> =
        offs.chain(notes.iter().map(|&(key, start, _)| (48 * start, [0x90, key, 90]))).collect();
    messages.sort_by_key(|message| message.0);
    for &(sample, message) in &messages {
        if is_live {
            let count = sample as usize - take.left.len();
            take = take.samples(count).midi(&message);
        } else {
            take.engine.schedule(Event::from_midi(&message).unwrap(), sample);
        }
    }
    let count = messages.last().unwrap().0 as usize + 24_000 - take.left.len();
    take.samples(count)
}

fn baritone() -> Take {
    Take::new(factory("baritone"), RATE)
}

fn span(take: &Take, from_ms: u32, to_ms: u32) -> &[f32] {
    &take.left[48 * from_ms as usize..48 * to_ms as usize]
}

const SCALE: [u8; 8] = [60, 59, 57, 55, 53, 52, 50, 48];

/// Notes of 250 ms that start `late_ms` late, and each last `overlap_ms` into the next.
fn scale(late_ms: u32, overlap_ms: u32) -> Vec<(u8, u32, u32)> {
    let start = |index: u32| 300 + 250 * index + if index > 0 { late_ms } else { 0 };
    SCALE.into_iter().zip(0..).map(|(key, i)| (key, start(i), 550 + 250 * i + overlap_ms)).collect()
}

#[test]
fn keys_that_overlap_a_little_sing_just_as_keys_that_touch() {
    for (text, overlap_ms) in [("", 15), ("", 35), ("la la lo", 15), ("stop it", 30)] {
        let [overlapping, touching] = [0, overlap_ms]
            .map(|late_ms| play(baritone(), text, &scale(late_ms, overlap_ms), true));
        assert!(overlapping.left == touching.left, "{text}, {overlap_ms} ms");
    }
}

#[test]
fn a_line_of_overlapping_keys_has_no_new_attack_no_scoop_and_no_second_voice() {
    for (overlap_ms, is_live) in [(0, true), (15, true), (70, true), (15, false), (110, false)] {
        let patch = with(factory("baritone"), "phrasing=0 life=0");
        let take = play(Take::new(patch, RATE), "", &scale(0, overlap_ms), is_live);
        let usual_db = rms_db(span(&take, 420, 520));
        for ms in (520..2200).step_by(10) {
            let db = rms_db(span(&take, ms, ms + 40)) - usual_db;
            assert!((-3.5..2.5).contains(&db), "{overlap_ms} ms, {is_live}: {db} dB at {ms} ms");
        }
        for (key, start, _) in scale(0, 0).into_iter().skip(1) {
            let spectrum = Spectrum::new(span(&take, start + 100, start + 250), RATE);
            let found = cents(spectrum.peak_hz(hz(key - 3), hz(key + 3)), hz(key));
            assert!(found.abs() < 40.0, "{overlap_ms} ms, {is_live}: {found} cents on {key}");
        }
    }
}

#[test]
fn chords_are_whole_whether_struck_rolled_or_built_up() {
    for (gap_ms, is_live) in [0, 20, 80, 300].into_iter().flat_map(|it| [(it, true), (it, false)]) {
        let chord =
            [52, 56, 59, 62].into_iter().zip(0..).map(|(key, i)| (key, 100 + gap_ms * i, 2000));
        let chord: Vec<_> = chord.collect();
        for text in ["", "ah"] {
            let spectrum =
                Spectrum::new(span(&play(baritone(), text, &chord, is_live), 1200, 1600), RATE);
            for &(key, ..) in &chord {
                let db = spectrum.db_where(|it| cents(it, hz(key)).abs() < 70.0);
                assert!(db > -52.0, "{gap_ms} ms, {is_live}, {text}: {db} dB on {key}");
            }
        }
    }
}

#[test]
fn a_key_that_waits_is_heard_within_45_ms_even_if_it_is_only_tapped() {
    let alone = play(baritone(), "", &[(48, 0, 900)], true);
    for end_ms in [510, 800] {
        let mut both = play(baritone(), "", &[(48, 0, 900), (55, 500, end_ms)], true);
        let first = alone.left.iter().zip(&both.left).position(|(a, b)| a != b).unwrap();
        assert!((48 * 500..48 * 545).contains(&first), "{first}");
        assert_eq!(std::iter::from_fn(|| both.engine.next_ended()).count(), 2);
    }
}

#[test]
fn the_same_key_again_starts_anew() {
    let take = play(baritone(), "", &[(50, 0, 400), (50, 420, 800)], true);
    let held = play(baritone(), "", &[(50, 0, 800)], true);
    let difference: Vec<_> =
        span(&take, 450, 600).iter().zip(span(&held, 450, 600)).map(|(a, b)| a - b).collect();
    assert!(rms_db(&difference) > rms_db(span(&held, 450, 600)) - 3.0);
}

#[test]
fn staccato_notes_are_within_20_cents() {
    let keys = [57, 59, 60, 62, 64, 62, 60, 59];
    let notes: Vec<_> =
        keys.into_iter().zip(0..).map(|(key, i)| (key, 300 + 400 * i, 400 + 400 * i)).collect();
    for name in ["default", "baritone", "pop-belt", "tenor", "alto", "soprano", "bass", "child"] {
        for is_live in [true, false] {
            let take = play(Take::new(with(factory(name), "room=0"), RATE), "", &notes, is_live);
            for &(key, start, end) in &notes {
                for (from_ms, to_ms) in [(start - 20, end + 20), (end - 20, end + 120)] {
                    let spectrum = Spectrum::new(span(&take, from_ms, to_ms), RATE);
                    let found = cents(spectrum.peak_hz(hz(key - 3), hz(key + 3)), hz(key));
                    assert!(found.abs() < 20.0, "{name}, {is_live}: {found} cents at {from_ms} ms");
                }
            }
        }
    }
}

#[test]
fn a_long_note_that_is_known_ahead_still_scoops_and_falls() {
    let take = play(baritone(), "", &[(57, 100, 1100)], false);
    let flat =
        |ms| cents(220.0, Spectrum::new(span(&take, ms, ms + 80), RATE).peak_hz(180.0, 260.0));
    assert!(flat(100) > 70.0 && flat(1200) > 50.0, "{} and {} cents", flat(100), flat(1200));
}

/// The limiter sets in at 0.98. Lower keys have only every fifth tried, since their harmonics are dense.
#[test]
fn no_preset_reaches_the_limiter_with_one_note_on_any_key_or_vowel() {
    for (name, patch) in presets() {
        let mut take = Take::new(with(patch, "gain=-20"), RATE);
        let gain = 10_f32.powf((20.0 + factory(&name)[glottis::Param::Gain]) / 20.0);
        for text in ["", "she", "ooh", "her"] {
            take.engine.set_lyrics(Lyrics::new(text).unwrap());
            for key in (0..78).step_by(5).chain(78..116).chain([120, 127]) {
                take.engine.reset();
                (take.left, take.right) = Default::default();
                take = take.midi(&[0x90, key, 127]).wait(0.4).off(key).wait(0.1);
                let peak = gain * peak(&take.left).max(peak(&take.right));
                assert!(peak < 0.9, "{name} peaks at {peak} on key {key} with `{text}`");
            }
        }
    }
}

#[test]
fn no_soloist_reaches_the_limiter_at_the_top_of_a_loud_phrase() {
    for name in ["default", "baritone", "pop-belt", "tenor", "alto", "soprano", "bass", "child"] {
        for root in [31, 43, 55, 67] {
            let mut take = Take::new(factory(name), RATE);
            take.engine.set_lyrics(Lyrics::new("see the far star").unwrap());
            for key in [root, root + 7, root + 14, root + 19] {
                take = take.midi(&[0x90, key, 127]).wait(0.7).off(key);
            }
            let peak = peak(&take.left);
            assert!(peak < 0.9, "{name} peaks at {peak} from key {root}");
        }
    }
}
