//! How consonants reach into their vowels, against the labelled songs of NIT SONG070 F001. She sings
//! around A4.

use super::*;
use crate::measure::cents;

/// Two notes on A4, which meet at 1.1 s.
fn sing_two(text: &str, settings: &str) -> Take {
    let patch = with(factory("default"), settings);
    sing_with(patch, text, &[(69, 0.5, 0.6), (69, 1.1, 0.6)], Play::Ahead)
}

/// In her vowels the band from 3 to 5 kHz is 10 to 12 dB down 30 ms after /k s t/, and 4 to 7 dB after
/// 60 ms.
#[test]
fn the_voice_is_slow_to_regain_its_treble_after_a_voiceless_consonant() {
    let take = sing_two("{ja}あた", "");
    let db = |from_s: f64| take.band_db((from_s, from_s + 0.04), 3000.0, 5000.0);
    let lack_db = db(1.35) - db(1.11);
    assert!((4.0..12.0).contains(&lack_db), "{lack_db} dB");
}

/// Half way through /k/ and /t/ she is 35 and 42 dB below her vowels, with the ring of her room.
#[test]
fn the_voice_dies_away_in_a_voiceless_closure() {
    let take = sing_two("{ja}あた", "");
    let closure_db = take.db_between(1.055, 1.075) - take.db_between(0.8, 0.9);
    assert!((-53.0..-35.0).contains(&closure_db), "{closure_db} dB");
}

/// Her /m/ and /n/ have −18 dB of their power from 0.6 to 1.5 kHz, and −33 dB from there to 3 kHz.
#[test]
fn a_nasal_has_a_singers_share_above_its_murmur() {
    for text in ["{ja}あま", "{ja}あな"] {
        let (take, span) = (sing_two(text, ""), (1.04, 1.085));
        let share_db = |low, high| take.band_db(span, low, high) - take.band_db(span, 0.0, 9000.0);
        let found_db = [share_db(600.0, 1500.0), share_db(1500.0, 3000.0)];
        assert!((found_db[0] + 18.0).abs() < 7.0, "{text}: {found_db:?}");
        assert!((found_db[1] + 33.0).abs() < 7.0, "{text}: {found_db:?}");
    }
}

/// Hers dips by 1 to 1.3 semitones in /m n ɡ/, and a pop singer's by up to 4.
#[test]
fn the_pitch_dips_in_a_voiced_consonant_and_is_back_in_the_vowel() {
    for (text, least, most) in [("{ja}あま", 60.0, 130.0), ("{ja}あば", 100.0, 400.0)] {
        let take = sing_two(text, "vibrato_depth=0 drift=0");
        let flat = |from_s: f64| {
            cents(
                440.0,
                Spectrum::new(take.span(from_s, from_s + 0.04), RATE).peak_hz(300.0, 600.0),
            )
        };
        assert!((least..most).contains(&flat(1.05)), "{text}: {} cents", flat(1.05));
        assert!(flat(1.13).abs() < 25.0, "{text}: {} cents", flat(1.13));
    }
}

/// One pop singer's flapped t lasts 25 ms, and her t 82 ms.
#[test]
fn an_english_t_before_a_weak_vowel_is_flapped() {
    let weak_s = |text, settings| {
        let take = sing_two(text, settings);
        let limit_db = take.db_between(0.8, 0.9) - 10.0;
        let weak = take.envelope().filter(|&(s, db)| (0.9..1.2).contains(&s) && db < limit_db);
        0.001 * weak.count() as f64
    };
    assert!((0.012..0.04).contains(&weak_s("water", "")), "{}", weak_s("water", ""));
    for (text, settings) in [("attack", ""), ("{de}Vater", ""), ("water", "fitted_voice=0")] {
        assert!(weak_s(text, settings) > 0.06, "{text} {settings}");
    }
}

/// Her breaths have peaks near 530, 1020 and 2100 Hz, about 10 dB above the valleys at 780 and 1350 Hz.
#[test]
fn a_breath_has_formants() {
    let take = sing_two("ah", "voice_size=65 key_amount=0");
    let db = |hz: f64| take.band_db((0.05, 0.45), hz - 80.0, hz + 80.0);
    for (peak_hz, valley_hz) in [(530.0, 780.0), (1020.0, 1350.0), (2100.0, 1350.0)] {
        assert!(db(peak_hz) > db(valley_hz) + 6.0, "{peak_hz} Hz: {}", db(peak_hz) - db(valley_hz));
    }
}
