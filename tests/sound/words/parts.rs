//! Which note sings which syllable: chords, channels and choirs.

use super::*;

/// Sings "sah ah" live, and tells which of the times a note began with /s/ at.
fn hisses(settings: &str, messages: Vec<(f64, [u8; 3])>, times: &[f64]) -> Vec<bool> {
    let take = perform(Take::new(man(settings), RATE), "sah ah", messages, Play::Live);
    times.iter().map(|seconds| take.hisses_at(seconds + 0.06)).collect()
}

fn on_channels(channels: &[u8]) -> (Vec<(f64, [u8; 3])>, Vec<f64>) {
    let times: Vec<f64> = (0..channels.len()).map(|index| 0.1 + 0.4 * index as f64).collect();
    let notes = channels.iter().zip(&times).flat_map(|(channel, &seconds)| {
        [(seconds, [0x90 | channel, 50, 100]), (seconds + 0.25, [0x80 | channel, 50, 0])]
    });
    (notes.collect(), times)
}

#[test]
fn a_text_that_runs_out_starts_again() {
    let (messages, times) = on_channels(&[0, 0, 0, 0]);
    assert_eq!(hisses("", messages, &times), [true, false, true, false]);
}

#[test]
fn each_channel_keeps_its_own_place_except_within_an_mpe_zone() {
    let (messages, times) = on_channels(&[1, 2, 2, 1]);
    assert_eq!(hisses("", messages.clone(), &times), [true, true, false, false]);
    assert_eq!(hisses("mpe=on", messages, &times), [true, false, true, false]);
}

#[test]
fn notes_within_30_ms_share_a_syllable() {
    let chord = |gap: f64| [(48, 0.1, 0.3), (52, 0.1 + gap, 0.3 - gap), (50, 0.7, 0.3)];
    // The last note has the second syllable, or else the first again.
    assert_eq!(hisses("", messages(&chord(0.028)), &[0.1, 0.7]), [true, false]);
    assert_eq!(hisses("", messages(&chord(0.06)), &[0.7]), [true]);
}

#[test]
fn every_note_of_touching_chords_is_sung() {
    let chords = [(0.3, &[48, 52, 55][..]), (0.8, &[47, 53]), (1.3, &[45, 50, 53, 59])];
    let notes =
        chords.iter().flat_map(|&(start, keys)| keys.iter().map(move |&key| (key, start, 0.5)));
    let notes: Vec<Note> = notes.collect();
    for play in [Play::Ahead, Play::Live] {
        let take = sing_with(man(""), "sweet dreams too", &notes, play);
        for (start, keys) in chords {
            let from_s = start + if play == Play::Live { 0.22 } else { 0.02 };
            let spectrum = Spectrum::new(take.span(from_s, from_s + 0.26), RATE);
            for key in [45, 47, 48, 50, 52, 53, 55] {
                let is_heard = spectrum.db_at(crate::studio::hz(key)) > -55.0;
                assert!(is_heard || !keys.contains(&key), "{play:?}: key {key} at {start} s");
            }
        }
    }
}

#[test]
fn a_note_that_is_held_under_a_melody_keeps_its_syllable() {
    let notes = [(40, 0.3, 1.5), (57, 0.3, 0.5), (59, 0.8, 0.5)];
    let take = sing_with(man(""), "pass by", &notes, Play::Ahead);
    assert!(take.hisses_at(1.75) && !take.hisses_at(1.5));
}

#[test]
fn a_choir_spreads_its_consonants_but_less_than_its_vowels() {
    // How long the sound goes on after that of a choir that is exactly together.
    let spread = |text| {
        let end = |timing| {
            let patch = man(&format!("singers=16 choir_timing={timing} release=10"));
            sing_with(patch, text, &ONE_NOTE, Play::Ahead).extent().1
        };
        end(200) - end(0)
    };
    let (consonant, vowel) = (spread("pass"), spread("pa"));
    assert!((0.04..0.08).contains(&consonant) && vowel > 0.17, "{consonant} s and {vowel} s");
}

#[test]
fn new_lyrics_start_from_their_beginning_and_none_bring_back_the_vowel() {
    let still = format!("{STILL} phrasing=0");
    let mut take = Take::new(man(&format!("voice_mode=legato {still}")), RATE);
    take.engine.set_lyrics(Lyrics::new("me and you").unwrap());
    take = take.on(45).wait(0.3);
    assert_eq!(take.engine.set_lyrics(Lyrics::new("see").unwrap()).len(), 3);
    take = take.on(47).wait(0.3);
    assert!(take.hisses_at(0.37));
    take.engine.set_lyrics(Lyrics::default());
    let (take, vowel) = (take.on(45).wait(0.8), Take::new(man(&still), RATE).on(45).wait(0.8));
    assert!((take.spectrum(0.25).db_at(660.0) - vowel.spectrum(0.25).db_at(660.0)).abs() < 0.1);
}

#[test]
fn a_grazed_key_takes_no_syllable_but_short_notes_that_are_meant_do() {
    let sing = |settings: &str, before_s: f64, velocity: u8| {
        let mut keys = messages(&[(50, 0.1, before_s), (55, 0.7, 0.3)]);
        keys.extend([(0.6, [0x90, 53, velocity]), (0.64, [0x80, 53, 0])]);
        keys.extend(messages(&[(50, 1.5, 0.3)]));
        // The last note has the first syllable again, unless the short one has taken any.
        hisses(settings, keys, &[1.5])[0]
    };
    assert!(sing("", 0.45, 30) && sing("", 0.45, 100) && sing("", 0.04, 30));
    assert!(!sing("", 0.04, 100) && !sing("forgive_grazes=off", 0.45, 30));
}

#[test]
fn each_seed_is_another_take() {
    let [first, again, other] =
        ["", "seed=0", "seed=1"].map(|it| sing_with(man(it), "la", &ONE_NOTE, Play::Ahead).left);
    assert!(first == again && first != other);
    assert!((rms_db(&first) - rms_db(&other)).abs() < 2.0);
}
