//! The tract and the level.

use glottis::Patch;

use crate::measure::{peak, rms_db};
use crate::studio::{RATE, Take, hz, plain, with};

const CORNERS: [&str; 4] = [
    "vowel_front=100 vowel_open=0",
    "vowel_front=0 vowel_open=0",
    "vowel_front=0 vowel_open=100",
    "vowel_front=100 vowel_open=100",
];

fn band_db(take: &Take, low_hz: f64, high_hz: f64) -> f64 {
    let spectrum = take.spectrum(0.5);
    spectrum.db_where(|hz| (low_hz..high_hz).contains(&hz)) - spectrum.db_where(|_| true)
}

#[test]
fn pitch_and_timbre_are_the_same_at_every_sample_rate() {
    for settings in ["", "air=22 nasality=50 voice_size=80 vowel_front=100 phonation=tense"] {
        let harmonics = |rate| {
            let take = Take::new(plain(settings), rate).on(48).wait(0.6);
            take.assert_pitch(48.0);
            let spectrum = take.spectrum(0.3);
            (1..=38).map(|number| spectrum.db_at(f64::from(number) * hz(48))).collect::<Vec<_>>()
        };
        let usual = harmonics(RATE);
        for rate in [22_050.0, 44_100.0, 96_000.0, 192_000.0] {
            let worst =
                harmonics(rate).iter().zip(&usual).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
            assert!(worst < 1.0, "{worst:.2} dB at {rate} Hz with `{settings}`");
        }
    }
}

#[test]
fn the_sliders_put_the_formants_where_they_say() {
    let take = Take::plain("tract=formants f1=400 f2=1800 f3=2700 key_follow=0 f0=25 rd=0.3")
        .on(60)
        .wait(1.5);
    for formant in [400.0, 1800.0, 2700.0] {
        assert!(
            (take.spectrum(1.0).peak_hz(formant - 200.0, formant + 200.0) - formant).abs() < 26.0,
            "{formant} Hz"
        );
    }
}

#[test]
fn the_level_is_even_from_c2_to_c6_on_the_corner_vowels() {
    for (name, patch, limit_db) in [
        ("Plain", plain(""), 0.2),
        ("Default", with(Patch::default(), "vibrato_delay=0 life=0"), 3.9),
    ] {
        let sing =
            |corner, key| Take::new(with(patch.clone(), corner), RATE).on(key).wait(0.5).level_db();
        let levels: Vec<f64> = CORNERS
            .into_iter()
            .flat_map(|corner| (36..=84).map(move |key| sing(corner, key)))
            .collect();
        let window = levels.iter().copied().fold(f64::MIN, f64::max)
            - levels.iter().copied().fold(f64::MAX, f64::min);
        println!("{name}: {window:.2} dB");
        assert!(window < limit_db, "{name} spans {window:.2} dB");
    }
}

#[test]
fn an_evened_note_at_full_velocity_is_near_minus_26_db() {
    for key in [45, 60, 76] {
        let level = Take::plain("").midi(&[0x90, key, 127]).wait(0.5).level_db();
        assert!((level + 26.0).abs() < 0.3, "key {key}: {level:.2} dB");
    }
}

#[test]
fn the_first_key_sings_a_vowel_with_a_singers_spectrum() {
    // The ranges are those of four recorded singers, as in docs/models.md.
    for key in (48..=76).step_by(4) {
        let take = Take::new(Patch::default(), RATE).on(key).wait(6.0);
        let spectrum = take.spectrum(5.0);
        assert!((-29.7..-27.7).contains(&rms_db(take.last(5.0))), "key {key}");
        for (low, high, range) in [
            (2e3, 4e3, -40.0..-5.0),
            (4e3, 6e3, -48.0..-17.0),
            (6e3, 8e3, -46.0..-33.0),
            (8e3, 12e3, -43.0..-31.0),
        ] {
            let found =
                spectrum.db_where(|hz| (low..high).contains(&hz)) - spectrum.db_where(|_| true);
            assert!(range.contains(&found), "key {key}: {found:.1} dB from {low} Hz");
        }
    }
}

#[test]
fn a_loud_six_note_chord_stays_clear_of_the_limiter() {
    for patch in [plain(""), Patch::default()] {
        for (corner, root) in
            CORNERS.into_iter().flat_map(|corner| [36, 48, 67].map(|root| (corner, root)))
        {
            let take = Take::new(with(patch.clone(), corner), RATE);
            let take = [0, 7, 12, 16, 19, 24]
                .into_iter()
                .fold(take, |take, step| take.midi(&[0x90, root + step, 127]));
            assert!(peak(&take.wait(1.5).left) < 0.97, "{corner} from key {root}");
        }
    }
}

#[test]
fn nasality_and_the_singers_formant_shape_their_bands() {
    let sing = |settings| Take::plain(settings).on(45).wait(0.7);
    assert!(band_db(&sing("nasality=100"), 200.0, 350.0) > band_db(&sing(""), 200.0, 350.0) + 6.0);
    assert!(
        band_db(&sing("singers_formant=100"), 2400.0, 3400.0)
            > band_db(&sing(""), 2400.0, 3400.0) + 6.0
    );
}

#[test]
fn formant_tuning_keeps_a_top_note_full() {
    let level = |amount| {
        Take::plain(&format!("even_level=0 vowel_open=0 formant_tuning={amount}"))
            .on(81)
            .wait(0.5)
            .level_db()
    };
    assert!(level(100) > level(0) + 6.0, "{} against {}", level(100), level(0));
}

#[test]
fn the_overtone_picks_out_its_harmonic_through_vibrato() {
    for (key, harmonic) in [(45, 12.0), (52, 8.0)] {
        let take = Take::plain(&format!(
            "overtone=100 overtone_harmonic={harmonic} vibrato_depth=40 vibrato_delay=0"
        ))
        .on(key)
        .wait(1.0);
        let around =
            |number: f64| band_db(&take, (number - 0.5) * hz(key), (number + 0.5) * hz(key));
        assert!(
            around(harmonic) > around(harmonic - 1.0).max(around(harmonic + 1.0)) + 10.0,
            "harmonic {harmonic}"
        );
    }
}
