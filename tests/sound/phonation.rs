//! What Burkhardt's types do to the sound.

use crate::measure::cents;
use crate::studio::{Take, hz};

const TYPES: [&str; 6] = ["modal", "breathy", "tense", "whispery", "creaky", "falsetto"];

fn source(phonation: &str, rate: u8) -> Take {
    Take::plain(&format!("output=source even_level=0 phonation={phonation} rate={rate}"))
        .on(45)
        .wait(1.2)
}

/// The power within a quarter of f0 of a multiple of it, which takes in any flutter.
fn harmonic_db(take: &Take, number: f64) -> f64 {
    take.spectrum(1.0).db_where(|at| (at / 110.0 - number).abs() < 0.25)
}

#[test]
fn opening_the_glottis_raises_h1_over_h2() {
    let h1_h2 = |take: Take| harmonic_db(&take, 1.0) - harmonic_db(&take, 2.0);
    let modal = h1_h2(source("modal", 70));
    assert!(h1_h2(source("tense", 70)) < modal - 4.0);
    for phonation in ["breathy", "whispery", "falsetto"] {
        assert!(h1_h2(source(phonation, 50)) > modal + 4.0, "{phonation}");
    }
}

#[test]
fn tilt_at_3_khz_moves_by_what_the_rules_say() {
    // At Rd 1 the return phase loses 16.4 dB at 3 kHz, and the limits are 0 and 24 dB.
    let treble = |take: Take| take.spectrum(1.0).db_where(|at| (2420.0..3630.0).contains(&at));
    let modal = treble(source("modal", 0));
    for (phonation, rate, expected) in
        [("tense", 50, 3.0 + 8.2), ("falsetto", 100, -7.6), ("breathy", 10, -0.6 - 0.76)]
    {
        let found = treble(source(phonation, rate)) - modal;
        assert!((found - expected).abs() < 1.0, "{phonation}: {found:.1} dB");
    }
}

#[test]
fn noise_follows_ah_and_a_full_whisper_has_no_tone() {
    let noise = |take: &Take| {
        take.spectrum(1.0).db_where(|at| (at / 110.0 - (at / 110.0).round()).abs() > 0.2)
    };
    let whisper = source("whispery", 100);
    assert!((noise(&source("breathy", 100)) - noise(&whisper) + 3.0).abs() < 1.5);
    assert!((noise(&source("whispery", 50)) - noise(&whisper) + 30.0).abs() < 2.0);
    assert!(noise(&source("tense", 100)) < noise(&whisper) - 100.0);
    assert!((harmonic_db(&whisper, 1.0) - harmonic_db(&whisper, 1.5)).abs() < 4.0);
}

#[test]
fn only_a_creaky_voice_has_subharmonics() {
    let subharmonic = |take: Take| harmonic_db(&take, 1.5) - harmonic_db(&take, 1.0);
    assert!(subharmonic(source("creaky", 30)) > -20.0);
    assert!(subharmonic(source("creaky", 70)) > subharmonic(source("creaky", 30)) + 3.0);
    assert!(subharmonic(source("tense", 70)) < -100.0);
}

#[test]
fn falsetto_lifts_the_slider_always_and_the_keys_on_request() {
    for (settings, expected) in
        [("", 220.0), ("falsetto_lift=on", 330.0), ("key_follow=0 f0=100", 150.0)]
    {
        let pitches = Take::plain(&format!("output=source phonation=falsetto rate=50 {settings}"))
            .on(57)
            .wait(3.0)
            .pitches();
        let deviations: Vec<f64> =
            pitches[20..].iter().map(|&(_, pitch)| cents(hz(pitch), expected)).collect();
        let mean = deviations.iter().sum::<f64>() / deviations.len() as f64;
        // Three sines of 1% each have an RMS of 21 cents.
        let flutter = (deviations.iter().map(|cents| cents * cents).sum::<f64>()
            / deviations.len() as f64)
            .sqrt();
        assert!(
            mean.abs() < 3.0 && (flutter - 21.2).abs() < 3.0,
            "{settings}: {mean:.1} ± {flutter:.1} cents"
        );
    }
}

#[test]
fn a_breathy_voice_has_peaks_at_the_nasal_and_tracheal_poles() {
    // Poles narrowed to 30 Hz under zeros of 100 and 180 Hz. A whisper has the same noise, and no peaks.
    let bump = |phonation: &str, at: f64| {
        let spectrum =
            Take::plain(&format!("phonation={phonation} rate=100")).on(71).wait(4.2).spectrum(4.0);
        let band = |centre: f64| spectrum.db_where(|hz| (hz - centre).abs() < 12.0);
        band(at) - band(at + 70.0)
    };
    for at in [550.0, 2100.0] {
        assert!(bump("breathy", at) > bump("whispery", at) + 4.0, "{at} Hz");
    }
}

#[test]
fn rate_zero_is_modal_and_every_type_keeps_its_level() {
    let modal = Take::plain("").on(50).wait(0.5);
    for phonation in TYPES {
        assert!(
            Take::plain(&format!("phonation={phonation} rate=0")).on(50).wait(0.5).left
                == modal.left,
            "{phonation}"
        );
        for rate in [25, 50, 75, 100] {
            let level = Take::plain(&format!("phonation={phonation} rate={rate}"))
                .on(50)
                .wait(0.5)
                .level_db();
            assert!((level - modal.level_db()).abs() < 2.0, "{phonation} at {rate}: {level:.1} dB");
        }
    }
}

#[test]
fn changing_type_or_rate_during_a_note_does_not_click() {
    for (from, to) in TYPES.into_iter().flat_map(|from| TYPES.map(|to| (from, to))) {
        let change = if from == to { "rate=5".to_owned() } else { format!("phonation={to}") };
        Take::plain(&format!("phonation={from} rate=80"))
            .on(48)
            .assert_no_click(&format!("{from}: {change}"), |take| take.set(&change));
    }
}
