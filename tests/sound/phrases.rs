//! The default patch over a phrase: who sings it, how loud, and with what voice.

use glottis::{Event, Lyrics, Patch};

use crate::measure::{Spectrum, rms_db};
use crate::studio::{RATE, Take, factory, hz, with};

const NOTE_S: f64 = 0.8;
/// The notes of VocalSet's arpeggios, above the first.
const ARPEGGIO: [u8; 7] = [0, 4, 7, 12, 7, 4, 0];

/// Touching notes that are known ahead, the first at 0 s. A key of 0 is a rest.
fn sing(patch: Patch, text: &str, keys: &[u8], velocity: u8) -> Take {
    let mut take = Take::new(patch, RATE);
    take.engine.set_lyrics(Lyrics::new(text).unwrap());
    for (&key, index) in keys.iter().zip(0..).filter(|(key, _)| **key > 0) {
        for (status, place) in [(0x90, index), (0x80, index + 1)] {
            let event = Event::from_midi(&[status, key, velocity]).unwrap();
            take.engine.schedule(event, (f64::from(place) * NOTE_S * RATE).round() as u32);
        }
    }
    take.wait(keys.len() as f64 * NOTE_S)
}

/// Between two shares of the note with this index.
fn part(take: &Take, index: usize, from: f64, to: f64) -> &[f32] {
    let at = |share: f64| ((index as f64 + share) * NOTE_S * RATE) as usize;
    &take.left[at(from)..at(to)]
}

fn level_db(take: &Take, index: usize) -> f64 {
    rms_db(part(take, index, 0.25, 0.7))
}

/// The size of the tract on each note, as the centroid of a held /ʃ/.
fn sizes_hz(settings: &str, keys: &[u8]) -> Vec<f64> {
    let take = sing(with(Patch::default(), settings), "shh", keys, 100);
    let centroid_hz = |index: usize| {
        let bins = Spectrum::new(part(&take, index, 0.1, 1.0), RATE).bins();
        let (moment, total) =
            bins.fold((0.0, 0.0), |(m, t), (hz, power)| (m + hz * power, t + power));
        moment / total
    };
    (0..keys.len()).filter(|&index| keys[index] > 0).map(centroid_hz).collect()
}

#[test]
fn the_tract_keeps_its_size_through_a_phrase_of_two_octaves() {
    let keys = [48, 55, 60, 67, 72, 60, 48];
    let spread = |settings| {
        let sizes = sizes_hz(settings, &keys);
        sizes.iter().copied().fold(0.0, f64::max) / sizes.iter().copied().fold(f64::MAX, f64::min)
    };
    assert!(spread("") < 1.04 && spread("one_singer=off") > 1.08, "{}", spread(""));
}

/// Women's formants are 1.17 times men's (Peterson & Barney 1952).
#[test]
fn a_low_phrase_is_a_mans_and_a_high_one_a_womans_and_one_between_stays_with_the_last() {
    let [man, still_man, woman, still_woman] = sizes_hz("", &[48, 0, 60, 0, 72, 0, 60])[..] else {
        panic!("four notes were sung");
    };
    assert!((woman / man - 1.17).abs() < 0.05, "{man} and {woman} Hz");
    assert!((still_man / man - 1.0).abs() < 0.04 && (still_woman / woman - 1.0).abs() < 0.04);
}

/// The straight arpeggios of VocalSet's ten singers gain 3 to 18 dB, with medians of 8 and 11.
#[test]
fn an_octave_within_a_phrase_is_as_much_louder_as_a_singers() {
    for (root, text) in [(48, ""), (48, "{it} a _ _ _ _ _ _"), (60, ""), (60, "{it} i _ _ _ _ _ _")]
    {
        let take = sing(Patch::default(), text, &ARPEGGIO.map(|step| root + step), 100);
        let gain_db = level_db(&take, 3) - level_db(&take, 0);
        assert!((6.0..13.0).contains(&gain_db), "{root} {text}: {gain_db} dB");
    }
}

#[test]
fn from_phrase_to_phrase_the_keyboard_is_even() {
    for text in ["", "la"] {
        let keys: Vec<u8> = (36..=84).step_by(3).flat_map(|key| [key, 0]).collect();
        let take = sing(Patch::default(), text, &keys, 100);
        let levels: Vec<_> = (0..keys.len()).step_by(2).map(|it| level_db(&take, it)).collect();
        let range = levels.iter().copied().fold(f64::MIN, f64::max)
            - levels.iter().copied().fold(0.0, f64::min);
        assert!(range < 5.0, "{text}: {levels:.1?}");
    }
}

/// VocalSet's men are 6 dB louder on /a/ than on /i/.
#[test]
fn an_open_vowel_is_louder_than_a_close_one() {
    let gains_db = (45..57).map(|key| {
        let take = sing(Patch::default(), "{it} a i a i a", &[key; 5], 100);
        level_db(&take, 2) - level_db(&take, 3)
    });
    let gain_db = gains_db.sum::<f64>() / 12.0;
    assert!((3.0..9.0).contains(&gain_db), "{gain_db} dB");
}

/// In the songs of NIT SONG070 F001, a note is 3 to 4 dB down at a fifth of its length, consonant and
/// all, and the last of a phrase 4 to 8 dB down from three quarters of it on.
#[test]
fn a_note_swells_and_only_the_last_of_a_phrase_fades() {
    let take = sing(with(Patch::default(), "life=0"), "la la la", &[69; 3], 100);
    let db = |index, from| {
        rms_db(part(&take, index, from, from + 0.12)) - rms_db(part(&take, index, 0.45, 0.57))
    };
    assert!((-4.0..-1.0).contains(&db(1, 0.04)), "{}", db(1, 0.04));
    assert!(db(1, 0.7).abs() < 1.0 && (-8.0..-3.0).contains(&db(2, 0.85)), "{}", db(2, 0.85));
}

#[test]
fn plain_has_one_level_through_a_phrase() {
    let take = sing(factory("plain"), "", &ARPEGGIO.map(|step| 48 + step), 100);
    assert!((1..7).all(|index| (level_db(&take, index) - level_db(&take, 0)).abs() < 0.2));
}

/// VocalSet's singers gain 17 to 18 dB from breathy to belted.
#[test]
fn velocity_raises_the_share_from_2_to_5_khz_by_7_db() {
    let soloists =
        [("baritone", 45..=62), ("tenor", 50..=65), ("alto", 58..=74), ("soprano", 62..=79)];
    for (name, keys) in soloists.into_iter().chain([("default", 43..=79), ("pop-belt", 58..=74)]) {
        for key in keys.step_by(if name == "default" { 1 } else { 4 }) {
            let [soft_db, loud_db] = [20, 127].map(|velocity| {
                let patch = with(factory(name), "room=0");
                let take = Take::new(patch, RATE).midi(&[0x90, key, velocity]).wait(4.0);
                let shares = take.last(3.0).chunks(24_000).map(|samples| {
                    let spectrum = Spectrum::new(samples, RATE);
                    spectrum.db_where(|hz| (2000.0..5000.0).contains(&hz))
                        - spectrum.db_where(|_| true)
                });
                shares.sum::<f64>() / 6.0
            });
            println!("{name} on key {key}: {:.1} dB", loud_db - soft_db);
            assert!(loud_db - soft_db > 7.0, "{name} on {key}: {} dB", loud_db - soft_db);
        }
    }
}

#[test]
fn the_pulse_changes_with_the_pitch_only_with_registers() {
    let balance_db = |settings: &str, key: u8| {
        let patch = with(factory("plain"), &format!("output=source voice_size=65 {settings}"));
        let spectrum = Take::new(patch, RATE).on(key).wait(0.6).spectrum(0.3);
        spectrum.db_at(hz(key)) - spectrum.db_at(2.0 * hz(key))
    };
    assert!((balance_db("", 60) - balance_db("", 72)).abs() < 0.1);
    assert!((balance_db("registers=100", 60) - balance_db("registers=100", 72)).abs() > 2.0);
}
