//! When consonants and vowels fall.

use glottis::Engine;

use super::*;

#[test]
fn with_lookahead_the_vowel_is_on_the_beat_and_its_consonants_come_before() {
    for word in ["ah", "pa", "ba", "ta", "ga", "sa", "za", "fa", "cha", "ha", "spa", "sta"] {
        // From silence, and touching a note with a coda.
        let text = format!("{word} hats {word}");
        let take = sing_with(
            man(""),
            &text,
            &[(45, 0.5, 0.3), (47, 1.2, 0.5), (45, 1.7, 0.5)],
            Play::Ahead,
        );
        let starts = take.vowel_starts();
        assert_eq!(starts.len(), 3, "{word}: {starts:?}");
        for (start, beat) in starts.into_iter().zip([0.5, 1.2, 1.7]) {
            // With nothing before it, a vowel comes in with the preset's attack.
            let late_s = if (word, beat) == ("ah", 0.5) { 0.04 } else { 0.02 };
            assert!(
                (-0.02..late_s).contains(&(start - beat)),
                "{word}: the vowel of {beat} s is at {start} s"
            );
        }
        assert!(word == "ah" || take.extent().0 < 0.47, "{word}");
    }
}

#[test]
fn with_lookahead_a_last_consonant_closes_the_note() {
    let take = sing("pass");
    assert!(take.hisses_at(1.05) && !take.hisses_at(0.93));
    assert!((take.extent().1 - 1.1).abs() < 0.02, "{:?}", take.extent());
}

#[test]
fn a_note_at_the_very_start_keeps_its_consonant() {
    let take = sing_with(man(""), "sa", &[(45, 0.0, 0.5)], Play::Ahead);
    assert!(take.hisses_at(0.05) && take.vowel_starts()[0] < 0.12);
}

#[test]
fn live_the_first_consonant_starts_at_the_key_and_the_last_at_its_release() {
    let take = sing_with(man(""), "sass", &ONE_NOTE, Play::Live);
    assert!((0.5..0.508).contains(&take.extent().0), "{:?}", take.extent());
    assert!(take.hisses_at(0.55) && !take.hisses_at(1.08) && take.hisses_at(1.17));
    assert!(take.extent().1 < 1.25);
}

#[test]
fn live_the_next_key_brings_the_last_consonant_even_if_the_old_key_is_held() {
    for mode in ["poly", "mono", "legato"] {
        let notes = [(45, 0.5, 0.53), (48, 1.0, 0.5)];
        let take = sing_with(man(&format!("voice_mode={mode}")), "pass on", &notes, Play::Live);
        let hissing: Vec<_> =
            (60..170).filter(|&cs| take.hisses_at(0.01 * f64::from(cs))).collect();
        assert!(
            hissing.len() > 2 && hissing.iter().all(|cs| (101..116).contains(cs)),
            "{mode}: {hissing:?}"
        );
    }
}

#[test]
fn a_short_tap_still_sings_the_whole_syllable() {
    let take = sing_with(man(""), "sauce", &[(45, 0.5, 0.02)], Play::Live);
    assert_eq!([0.55, 0.62, 0.7].map(|seconds| take.hisses_at(seconds)), [true, false, true]);
    assert!(take.db_between(0.61, 0.63) > take.db_between(0.54, 0.56) + 6.0);
}

#[test]
fn consonants_shrink_to_fit_sixteenths_at_120_a_minute() {
    let notes: Vec<Note> =
        (0..12).map(|i| (45 + i % 3, 0.5 + 0.125 * f64::from(i), 0.125)).collect();
    for play in [Play::Ahead, Play::Live] {
        let take = sing_with(man(""), "stop fast spots take six steps", &notes, play);
        let starts = take.vowel_starts();
        assert_eq!(starts.len(), 12, "{play:?}: {starts:?}");
        let late = if play == Play::Ahead { 0.02 } else { 0.08 };
        for (start, note) in starts.iter().zip(&notes).skip(1) {
            assert!((-0.02..late).contains(&(start - note.1)), "{play:?}: {starts:?}");
        }
    }
}

#[test]
fn touching_notes_make_one_breath_in_every_voice_mode() {
    for (mode, play) in
        ["poly", "mono", "legato"].into_iter().flat_map(|it| [(it, Play::Ahead), (it, Play::Live)])
    {
        // With a small gap, with none, and with a small overlap.
        for length in [0.38, 0.4, 0.42] {
            let notes = [45, 47, 47, 43].into_iter().zip([0.5, 0.9, 1.3, 1.7]);
            let notes: Vec<Note> = notes
                .map(|(key, start)| (key, start, if start == 0.9 { 0.4 } else { length }))
                .collect();
            let patch = man(&format!("voice_mode={mode} attack=60 release=10"));
            let take = sing_with(patch, "a-lone-_-ly", &notes, play);
            let vowel_db = take.db_between(0.6, 0.7).min(take.db_between(1.85, 1.9));
            let lowest_db = take
                .envelope()
                .filter(|(s, _)| (0.6..1.9).contains(s))
                .map(|(_, db)| db)
                .fold(0.0, f64::min);
            assert!(
                lowest_db > vowel_db - 7.0,
                "{mode}, {play:?}, {length}: {} dB",
                lowest_db - vowel_db
            );
        }
    }
}

#[test]
fn the_pitch_is_the_old_one_until_the_consonant_and_the_new_one_in_the_vowel() {
    let take = sing_with(man(""), "ah stah", &[(45, 0.5, 0.7), (50, 1.2, 0.6)], Play::Ahead);
    let pitch = |from_s, to_s| Spectrum::new(take.span(from_s, to_s), RATE).peak_hz(80.0, 180.0);
    assert!((pitch(0.85, 1.03) - 110.0).abs() < 0.3 && (pitch(1.22, 1.4) - 146.8).abs() < 1.5);
}

#[test]
fn consonant_length_scales_the_consonants() {
    let lead = |settings| {
        0.5 - sing_with(man(&format!("inhale=0 {settings}")), "sa", &ONE_NOTE, Play::Ahead)
            .extent()
            .0
    };
    let usual = lead("");
    assert!((lead("consonant_length=200") / usual - 2.0).abs() < 0.15);
    assert!((lead("consonant_length=50") / usual - 0.5).abs() < 0.1);
}

#[test]
fn words_do_not_depend_on_the_block_size() {
    let notes = [(50, 0.2, 0.3), (54, 0.21, 0.29), (52, 0.5, 0.11), (57, 0.6, 0.3)];
    let render = |block: usize| {
        let mut take = Take::new(factory("chamber-choir"), RATE);
        take.engine.set_lyrics(Lyrics::new("strength of joy").unwrap());
        for (seconds, message) in messages(&notes) {
            take.engine.schedule(Event::from_midi(&message).unwrap(), (seconds * RATE) as u32);
        }
        (0..48_000 / block).fold(take, |take, _| take.samples(block)).left
    };
    assert!(render(1) == render(48_000) && render(375) == render(48_000));
}

#[test]
fn without_lyrics_a_scheduled_event_is_one_played_at_its_time() {
    const NO_FORESIGHT: &str = "inhale=0 phrasing=0 fit_to_note=off finger_legato=off";
    let notes = [(50, 0.2003, 0.3), (54, 0.3101, 0.1)];
    let [ahead, live] = [Play::Ahead, Play::Live]
        .map(|play| sing_with(with(factory("default"), NO_FORESIGHT), "", &notes, play));
    assert!(ahead.left[..30_000] == live.left[..30_000] && live.db_between(0.3, 0.4) > -40.0);
}

#[test]
fn a_full_queue_loses_no_event() {
    let mut engine = Engine::new(8000.0, &man("")).unwrap();
    engine.schedule(Event::from_midi(&[0x90, 60, 100]).unwrap(), 100);
    (0..9000).for_each(|_| engine.schedule(Event::Bend { channel: 0, value: 0.0 }, 200));
    engine.schedule(Event::from_midi(&[0x80, 60, 0]).unwrap(), 800);
    let (mut left, mut right) = ([0.0; 4000], [0.0; 4000]);
    engine.render(&mut left, &mut right);
    assert!(rms_db(&left[400..800]) > -35.0 && engine.is_silent());
}
