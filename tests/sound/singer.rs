//! What a singer has and the measuring stick lacks: an upper tract, life and breath.

use glottis::{Event, Patch};

use crate::measure::{Spectrum, rms_db};
use crate::studio::{RATE, Take, plain, with};

/// What the settings add to each harmonic of A2 from 3 to 13 kHz, with its frequency.
fn changes_db(common: &str, settings: &str, rate: f64) -> Vec<(f64, f64)> {
    let [before, after] = ["", settings].map(|own| {
        Take::new(plain(&format!("even_level=0 rd=1.5 {common} {own}")), rate)
            .on(45)
            .wait(0.6)
            .spectrum(0.3)
    });
    let change = |hz: f64| (hz, after.db_at(hz) - before.db_at(hz));
    (28..118).map(|harmonic| change(110.0 * f64::from(harmonic))).collect()
}

fn deepest_hz(changes_db: &[(f64, f64)]) -> f64 {
    changes_db.iter().filter(|it| it.0 < 7500.0).min_by(|a, b| a.1.total_cmp(&b.1)).unwrap().0
}

/// The recorded man has it from 4 to 5 kHz, and the women from 5 to 6 kHz.
#[test]
fn the_piriform_valley_rises_with_the_voice_and_moves_with_the_vowel() {
    let valley_hz = |common| deepest_hz(&changes_db(common, "upper_tract=100", RATE));
    let (man, woman) = (valley_hz(""), valley_hz("voice_size=65"));
    assert!((4000.0..5000.0).contains(&man) && (5200.0..6000.0).contains(&woman), "{man}, {woman}");
    assert!(valley_hz("vowel_front=100 vowel_open=0") < man - 150.0);
}

#[test]
fn the_upper_tract_is_alike_at_any_sample_rate_and_leaves_the_vowel_alone() {
    let [slow, fast] = [44_100.0, 192_000.0].map(|rate| changes_db("", "upper_tract=100", rate));
    for ((hz, slow_db), (_, fast_db)) in slow.into_iter().zip(fast) {
        assert!((slow_db - fast_db).abs() < 1.0, "{hz} Hz: {slow_db} and {fast_db} dB");
        assert!(hz > 3300.0 || slow_db.abs() < 1.0, "{hz} Hz: {slow_db} dB");
    }
}

#[test]
fn at_60_the_turbulence_is_about_as_strong_as_the_harmonics_at_any_pitch_rd_and_rate() {
    for (key, rd, rate) in [(40, 0.5, 44_100.0), (57, 1.0, 96_000.0), (76, 1.6, RATE)] {
        let band_db = |turbulence: u8| {
            let take =
                Take::new(plain(&format!("even_level=0 rd={rd} turbulence={turbulence}")), rate)
                    .on(key)
                    .wait(2.2);
            take.spectrum(2.0).db_where(|hz| (6900.0..8200.0).contains(&hz))
        };
        let added_db = band_db(60) - band_db(0);
        assert!((2.0..5.0).contains(&added_db), "key {key}: {added_db} dB");
    }
}

/// The standard deviation of the level of held notes is 0.4 to 2.9 dB in the recorded singers.
#[test]
fn a_living_note_wanders_in_level_as_a_singers_does() {
    let spread_db = |settings, key| {
        let take = Take::plain(settings).on(key).wait(6.0);
        let levels: Vec<_> = take.last(5.4).chunks(8640).map(rms_db).collect();
        let mean = levels.iter().sum::<f64>() / levels.len() as f64;
        (levels.iter().map(|it| (it - mean).powi(2)).sum::<f64>() / levels.len() as f64).sqrt()
    };
    for key in [48, 57, 66] {
        let found_db = spread_db("life=50", key);
        assert!(
            (0.5..1.3).contains(&found_db) && spread_db("", key) < 0.1,
            "key {key}: {found_db} dB"
        );
    }
}

#[test]
fn a_living_note_grows_soft_in_tone_as_it_ends() {
    let dulling_db = |settings: &str| {
        let balance_db = |take: &Take| {
            let spectrum = take.spectrum(0.06);
            spectrum.db_where(|hz| (2000.0..5000.0).contains(&hz)) - spectrum.db_where(|_| true)
        };
        let take = Take::plain(&format!("rd=0.7 release=250 {settings}")).on(50).wait(1.0);
        balance_db(&take) - balance_db(&take.off(50).wait(0.18))
    };
    let (alive_db, steady_db) = (dulling_db("life=50"), dulling_db(""));
    assert!((5.0..10.0).contains(&alive_db) && steady_db.abs() < 0.5, "{alive_db}, {steady_db}");
}

/// Notes of 0.8 s that start at these times, known a second ahead.
fn phrases(settings: &str, starts_s: &[f64]) -> Take {
    let mut take = Take::new(with(Patch::default(), settings), RATE);
    for start_s in starts_s {
        let now_s = take.left.len() as f64 / RATE;
        take = take.wait(start_s - 1.0 - now_s);
        for (message, delay_s) in [([0x90, 57, 100], 1.0), ([0x80, 57, 0], 1.8)] {
            take.engine.schedule(Event::from_midi(&message).unwrap(), (delay_s * RATE) as u32);
        }
    }
    take.wait(2.2)
}

fn level_db(take: &Take, from_s: f64, to_s: f64) -> f64 {
    rms_db(&take.left[(from_s * RATE) as usize..(to_s * RATE) as usize])
}

/// The breaths of the VocalSet singers last half a second, 35 to 40 dB below their notes.
#[test]
fn a_breath_comes_before_a_phrase_but_not_in_its_short_rests() {
    let take = phrases("", &[1.0, 2.4, 4.4]);
    for start_s in [1.0, 4.4] {
        let below_db = level_db(&take, start_s + 0.2, start_s + 0.8)
            - level_db(&take, start_s - 0.45, start_s - 0.05);
        assert!((32.0..40.0).contains(&below_db), "{below_db} dB");
    }
    assert!(level_db(&take, 0.0, 0.5) < -200.0 && level_db(&take, 2.1, 2.38) < -200.0);
    let spectrum = Spectrum::new(&take.left[30_000..44_000], RATE);
    assert!(spectrum.db_where(|hz| hz > 1200.0) > spectrum.db_where(|hz| hz <= 1200.0));
}

#[test]
fn a_breath_has_its_own_level_and_changes_no_note() {
    let [none, soft, loud] = [0, 30, 60].map(|level| phrases(&format!("inhale={level}"), &[1.0]));
    assert!(level_db(&none, 0.0, 1.0) < -200.0 && none.left[48_000..] == loud.left[48_000..]);
    assert!((level_db(&loud, 0.5, 1.0) - level_db(&soft, 0.5, 1.0) - 12.04).abs() < 0.1);
}
