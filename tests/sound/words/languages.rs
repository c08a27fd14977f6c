//! The sounds that English lacks, against those of speakers.

use super::sounds::first_voice_onset_ms;
use super::*;

/// Two notes on A3, whose short period lets a tap show in the level.
fn sing_two(text: &str) -> Take {
    sing_with(man(""), text, &[(57, 0.5, 0.6), (57, 1.1, 0.5)], Play::Ahead)
}

/// The stretches between the two vowels that are at least `depth_db` weaker, as start and length.
fn dips(take: &Take, depth_db: f64) -> Vec<(f64, f64)> {
    let limit_db = take.db_between(0.6, 0.7) - depth_db;
    let between: Vec<_> = take.envelope().filter(|(s, _)| (0.75..1.2).contains(s)).collect();
    let runs = between.chunk_by(|a, b| (a.1 < limit_db) == (b.1 < limit_db));
    runs.filter(|run| run[0].1 < limit_db).map(|run| (run[0].0, 0.001 * run.len() as f64)).collect()
}

/// Lisker & Abramson (1964) found 4, 9 and 29 ms in Spanish.
#[test]
fn spanish_plosives_are_not_aspirated() {
    for (text, expected_ms) in [("{es}pa", 4.0), ("{es}ta", 9.0), ("{es}ca", 29.0)] {
        let found_ms = first_voice_onset_ms(text);
        assert!((found_ms - expected_ms).abs() < 10.0, "{text}: {found_ms} ms");
    }
    let [plain_ms, aspirated_ms] = ["{zh}da", "{zh}ta"].map(first_voice_onset_ms);
    assert!(plain_ms < 25.0 && aspirated_ms > 50.0, "{plain_ms} and {aspirated_ms} ms");
}

/// The tip of a tongue trills 25 to 30 times a second.
#[test]
fn a_tap_strikes_once_and_a_trill_three_times() {
    let [tap, trill] = ["{es}para", "{es}parra"].map(|text| dips(&sing_two(text), 12.0));
    assert!(tap.len() == 1 && (0.01..0.04).contains(&tap[0].1), "{tap:?}");
    assert_eq!(trill.len(), 3, "{trill:?}");
    let rate_hz = 2.0 / (trill[2].0 - trill[0].0);
    assert!((24.0..30.0).contains(&rate_hz), "{rate_hz} Hz");
}

/// The closure of an Italian double plosive is about twice as long as that of a single one.
#[test]
fn a_long_plosive_has_one_closure_of_twice_the_length() {
    let [short, long] = ["{it}fata", "{it}fatta"].map(|text| dips(&sing_two(text), 30.0));
    assert_eq!([short.len(), long.len()], [1, 1]);
    assert!((1.8..2.7).contains(&(long[0].1 / short[0].1)), "{short:?} and {long:?}");
}

/// A German man's F2 is near 2200 Hz in "Kiel", 1700 Hz in "kühl" and 700 Hz in "Kuh",
/// which VocalSet's men sing at 950 Hz.
#[test]
fn a_front_rounded_vowel_lies_between_i_and_u() {
    let bands_hz = [(650.0, 1100.0), (1500.0, 1900.0), (2100.0, 2450.0)];
    let [u, y, i] = ["{de}uh", "{de}üh", "{de}ih"].map(|text| {
        let take = sing(text);
        bands_hz.map(|(low, high)| take.band_db((0.6, 1.0), low, high))
    });
    assert!(u[0] > y[0] + 6.0 && y[1] > u[1] + 10.0 && y[1] > i[1] + 6.0, "{u:?} {y:?} {i:?}");
}
