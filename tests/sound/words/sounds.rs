//! The acoustics of the consonants, against those of speakers.

use super::*;
use crate::measure::peak;

/// A consonant that is held through the note, as in "shh".
fn held(ipa: &str, settings: &str, rate: f64) -> Take {
    perform(Take::new(man(settings), rate), &format!("[{ipa}]"), messages(&ONE_NOTE), Play::Ahead)
}

const MIDDLE: (f64, f64) = (0.6, 1.05);

fn centroid_hz(take: &Take, (from_s, to_s): (f64, f64)) -> f64 {
    let bins = Spectrum::new(take.span(from_s, to_s), take.rate).bins();
    let audible = bins.filter(|(hz, _)| (500.0..20_000.0).contains(hz));
    let (moment, total) =
        audible.fold((0.0, 0.0), |(m, t), (hz, power)| (m + hz * power, t + power));
    moment / total
}

/// From the burst, the sharpest rise in the treble after the closure, to the vowel.
fn voice_onset_ms(onset: &str) -> f64 {
    first_voice_onset_ms(&format!("[{onset} ɑ]"))
}

pub fn first_voice_onset_ms(text: &str) -> f64 {
    let take = sing(text);
    let edges: Vec<f32> = take.left.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let level = |ms: usize| rms_db(&edges[48 * ms..48 * (ms + 2)]).max(-85.0);
    let burst_ms = (425..496)
        .max_by(|&a, &b| (level(a + 2) - level(a - 2)).total_cmp(&(level(b + 2) - level(b - 2))));
    500.0 - burst_ms.unwrap() as f64 - 1.0
}

/// Lisker & Abramson (1964) found 58, 70 and 80 ms for /p t k/, and 1, 5 and 21 ms for /b d g/.
#[test]
fn voice_onset_times_are_those_of_english() {
    for (onset, expected_ms) in
        [("p", 58.0), ("t", 70.0), ("k", 80.0), ("b", 1.0), ("d", 5.0), ("ɡ", 21.0)]
    {
        let found_ms = voice_onset_ms(onset);
        assert!((found_ms - expected_ms).abs() < 15.0, "{onset}: {found_ms} ms");
    }
    for onset in ["s p", "s t", "s k"] {
        assert!(voice_onset_ms(onset) < 30.0, "{onset}: {} ms", voice_onset_ms(onset));
    }
}

#[test]
fn a_voiceless_closure_is_faint_and_a_voiced_one_has_a_voice_bar() {
    let closure_db = |text| {
        let take = sing_with(man(""), text, &[(45, 0.5, 0.5), (45, 1.0, 0.5)], Play::Ahead);
        let closure = take.envelope().filter(|(s, _)| (0.88..0.98).contains(s));
        closure.map(|(_, db)| db).fold(0.0, f64::min) - take.db_between(0.6, 0.7)
    };
    assert!(closure_db("ah pah") < -35.0, "{}", closure_db("ah pah"));
    // The speaker `bdl` of CMU ARCTIC has −12 to −20 dB.
    assert!((-21.0..-12.0).contains(&closure_db("ah bah")), "{}", closure_db("ah bah"));
}

/// The levels are the medians of the speaker `bdl` of CMU ARCTIC, against his vowels. The centroids
/// are those of Jongman, Wayland & Wong (2000), for men and women together.
#[test]
fn fricatives_have_the_levels_and_the_spectra_of_speakers() {
    let vowels_db =
        ["ah", "[ɛ]", "[ɪ]", "ee", "oo"].map(|it| sing(it).db_between(MIDDLE.0, MIDDLE.1));
    let vowel_db = vowels_db.iter().sum::<f64>() / 5.0;
    for (ipa, expected_db, expected_hz) in [
        ("s", -8.0, Some(6133.0)),
        ("ʃ", -8.0, Some(4229.0)),
        ("f", -28.0, None),
        ("θ", -27.0, None),
        ("z", -10.0, Some(6133.0)),
        ("v", -16.0, None),
        ("m", -3.0, None),
        ("l", -3.0, None),
    ] {
        let take = held(ipa, "", RATE);
        let (db, hz) = (take.db_between(MIDDLE.0, MIDDLE.1) - vowel_db, centroid_hz(&take, MIDDLE));
        assert!((db - expected_db).abs() < 3.5, "{ipa}: {db} dB");
        assert!(
            expected_hz.is_none_or(|expected| (hz / expected - 1.0).abs() < 0.2),
            "{ipa}: {hz} Hz"
        );
    }
}

#[test]
fn s_reaches_past_10_khz_and_air_leaves_it_alone() {
    let take = held("s", "air=0", RATE);
    let top_db = take.band_db(MIDDLE, 10_000.0, 20_000.0) - take.band_db(MIDDLE, 0.0, 20_000.0);
    assert!((-12.0..-5.0).contains(&top_db), "{top_db} dB");
    let lifted = held("s", "air=36", RATE);
    assert!((lifted.db_between(0.6, 1.0) - take.db_between(0.6, 1.0)).abs() < 0.01);
}

#[test]
fn fricatives_are_the_same_at_44100_and_96000_hz() {
    for ipa in ["s", "ʃ", "f", "z"] {
        let [low, high] = [44_100.0, 96_000.0].map(|rate| held(ipa, "", rate));
        for band_hz in [2000.0, 4000.0, 8000.0] {
            let [low_db, high_db] =
                [&low, &high].map(|take| take.band_db(MIDDLE, band_hz, 2.0 * band_hz));
            assert!(
                (low_db - high_db).abs() < 1.5,
                "{ipa} above {band_hz} Hz: {low_db} and {high_db} dB"
            );
        }
    }
}

/// A child's formants are 1.36 times a man's (Peterson & Barney 1952).
#[test]
fn consonants_scale_with_the_voice() {
    let [man, child] =
        ["", "voice_size=100"].map(|size| centroid_hz(&held("ʃ", size, RATE), MIDDLE));
    assert!((child / man - 1.36).abs() < 0.08, "{}", child / man);
}

#[test]
fn a_velar_burst_follows_its_vowel() {
    let burst_hz = |text| Spectrum::new(sing(text).span(0.428, 0.452), RATE).peak_hz(800.0, 4000.0);
    let (back, front) = (burst_hz("coo"), burst_hz("key"));
    assert!(back < 1600.0 && front > 2100.0, "{back} and {front} Hz");
}

/// The slopes of F2 at the first pulse against F2 in the vowel are 0.8 to 0.9 for /b/ and 0.4 for
/// /d/ (Sussman, McCaffrey & Matthews 1991).
#[test]
fn formants_start_from_the_locus_of_the_consonant() {
    // Pulses far enough apart for each to ring alone, and F2 standing clear of F1.
    let f2_hz = |text: &str, (from_s, to_s), (low_hz, high_hz)| {
        let take =
            sing_with(man(&format!("{STILL} b1=250 b2=70")), text, &[(45, 0.5, 0.6)], Play::Ahead);
        let emphasised: Vec<f32> =
            take.span(from_s, to_s).windows(2).map(|x| x[1] - x[0]).collect();
        Spectrum::new(&emphasised, RATE).peak_hz(low_hz, high_hz)
    };
    for (consonant, expected) in [("b", 0.85), ("d", 0.4)] {
        let [back, front] =
            [("ɔ", (800.0, 1800.0)), ("i", (1500.0, 2500.0))].map(|(vowel, band)| {
                let text = format!("[{consonant} {vowel}]");
                // Above this, the burst and F3 are as strong as the first pulse.
                [
                    f2_hz(&text, (0.498, 0.516), (band.0, f64::min(band.1, 2200.0))),
                    f2_hz(&text, (0.8, 0.9), band),
                ]
            });
        let slope = (front[0] - back[0]) / (front[1] - back[1]);
        assert!((slope - expected).abs() < 0.2, "{consonant}: {slope}, from {back:?} to {front:?}");
    }
}

#[test]
fn a_diphthong_glides_late_and_r_lowers_f3_whatever_the_singers_formant() {
    let peak_hz = |take: &Take, from_s, low_hz, high_hz| {
        Spectrum::new(take.span(from_s, from_s + 0.06), RATE).peak_hz(low_hz, high_hz)
    };
    let eye = sing("eye");
    assert!(
        peak_hz(&eye, 0.82, 1050.0, 2200.0) < 1400.0
            && peak_hz(&eye, 1.05, 1050.0, 2200.0) > 1800.0
    );
    // Peterson & Barney (1952) give 1690 Hz.
    let her =
        sing_with(man(&format!("singers_formant=100 {STILL}")), "her", &ONE_NOTE, Play::Ahead);
    assert!((peak_hz(&her, 0.8, 1500.0, 2700.0) - 1690.0).abs() < 110.0);
}

#[test]
fn voiced_words_have_no_click() {
    let sharpness = |samples: &[f32]| {
        let difference = |x: Vec<f32>, _| x.windows(2).map(|pair| pair[1] - pair[0]).collect();
        peak(&(0..4).fold(samples.to_vec(), difference))
    };
    for (key, play) in [(45, Play::Ahead), (57, Play::Live), (64, Play::Ahead)] {
        let notes: Vec<Note> = (0..8).map(|i| (key, 0.3 + 0.25 * f64::from(i), 0.25)).collect();
        // The noise of consonants grows with their level, so two takes at different levels give the
        // sound without it. What is left of a plosive is its fast movement.
        let [soft, loud] = ["consonant_level=-24", "consonant_level=-4"]
            .map(|level| sing_with(man(level), "men will ring no bad gong near you", &notes, play));
        let words: Vec<_> =
            soft.left.iter().zip(&loud.left).map(|(a, b)| (10.0 * a - b) / 9.0).collect();
        let vowels = sing_with(man(""), "[ɛ] [ɪ] [i] [o] [æ] [ɔ] [ɪ] [u]", &notes, play);
        let (edge, level) =
            (sharpness(&words) / sharpness(&vowels.left), peak(&words) / peak(&vowels.left));
        assert!(edge < 1.05 && level < 1.3, "key {key}: {edge} and {level} times the vowels'");
    }
}

#[test]
fn consonant_level_and_effort_set_the_level_of_a_hiss() {
    let db = |settings| held("s", settings, RATE).db_between(0.6, 1.0);
    assert!((db("consonant_level=-12") - db("") + 12.0).abs() < 0.05);
    assert!((db("effort=100 life=0") - db("effort=0 life=0") - 5.0).abs() < 0.05);
}

#[test]
fn full_vowel_pull_sings_the_vowel_of_the_plane() {
    let [pulled, plane] = ["see", ""].map(|text| {
        sing_with(man(&format!("{STILL} vowel_pull=100")), text, &ONE_NOTE, Play::Ahead)
    });
    for band_hz in [300.0, 600.0, 1200.0, 2400.0] {
        let share_db = |take: &Take| {
            take.band_db((0.7, 1.0), band_hz, 2.0 * band_hz) - take.band_db((0.7, 1.0), 0.0, 9000.0)
        };
        assert!((share_db(&pulled) - share_db(&plane)).abs() < 0.3, "above {band_hz} Hz");
    }
    assert!(pulled.hisses_at(0.45));
}

#[test]
fn every_preset_sings_consonants_and_vowels() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/assets/presets");
    for file in std::fs::read_dir(folder).unwrap() {
        let stem = file.unwrap().path().file_stem().unwrap().to_str().unwrap().to_owned();
        let patch = with(factory(&stem), "release=50 room=0");
        let has_tract = patch[glottis::Param::Output] == 0.0;
        let take = sing_with(patch, "sah sah", &[(57, 0.2, 0.4), (57, 0.6, 0.3)], Play::Ahead);
        assert!(!has_tract || (take.hisses_at(0.16) && take.hisses_at(0.57)), "{stem}");
        assert!(take.db_between(0.63, 0.75) > -42.0 && !take.hisses_at(0.75), "{stem}");
    }
}
