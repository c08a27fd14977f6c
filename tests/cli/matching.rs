//! `glottis match`.

use std::f64::consts::TAU;
use std::ops::Range;

use rustfft::FftPlanner;
use rustfft::num_complex::Complex64;

use crate::song::{melody, song};
use crate::sound::{Sound, key_hz};
use crate::studio::{Studio, data_file};

/// Matches `out.wav`, and gives a look-up of the preset's values.
fn matched(studio: &Studio, options: &str) -> impl Fn(&str) -> f64 + use<> {
    studio.run(&format!("match out.wav -o mine.glottis {options}"));
    let text = String::from_utf8(studio.read("mine.glottis")).unwrap();
    move |id| {
        let value = text.lines().find_map(|line| line.strip_prefix(&format!("{id} = ")));
        value.unwrap().parse().unwrap()
    }
}

fn write_wav(studio: &Studio, samples: impl Iterator<Item = f64>) {
    let sample_format = hound::SampleFormat::Float;
    let spec =
        hound::WavSpec { channels: 1, sample_rate: 16_000, bits_per_sample: 32, sample_format };
    let mut writer = hound::WavWriter::create(studio.path("out.wav"), spec).unwrap();
    samples.for_each(|sample| writer.write_sample(sample as f32).unwrap());
    writer.finalize().unwrap();
}

#[track_caller]
fn assert_near(value: &impl Fn(&str) -> f64, id: &str, expected: f64, share: f64) {
    assert!((value(id) / expected - 1.0).abs() <= share, "{id} is {}, not {expected}", value(id));
}

#[test]
fn the_instruments_own_vowels_give_back_their_settings() {
    let cases =
        [(45, 0.6, [700, 1100, 2450]), (50, 1.5, [300, 2250, 2900]), (55, 1.0, [450, 850, 2600])];
    for (key, rd, [f1, f2, f3]) in cases {
        let studio = Studio::with_song(&melody(&[key], 1500));
        let formants = format!("-s f1={f1} -s f2={f2} -s f3={f3} -s f4=3400 -s f5=4000");
        studio.sing(&format!("-s tract=formants -s rd={rd} {formants}"));
        let value = matched(&studio, "");
        assert_near(&value, "f0", key_hz(key), 0.001);
        assert_near(&value, "rd", rd, 0.02);
        for (id, hz) in [("f1", f1), ("f2", f2), ("f3", f3), ("f4", 3400), ("f5", 4000)] {
            assert_near(&value, id, hz.into(), 0.005);
        }
        assert_near(&value, "b2", 90.0, 0.05);
        assert_near(&value, "b3", 150.0, 0.05);
        assert!(
            value("vibrato_depth") == 0.0 && value("aspiration") < 5.0 && value("jitter") < 0.05
        );
    }
}

#[test]
fn vibrato_breath_roughness_and_air_come_back_too() {
    let settings = [
        ("vibrato_depth", 60.0, 0.1),
        ("vibrato_rate", 6.2, 0.03),
        ("aspiration", 35.0, 0.2),
        ("jitter", 0.6, 0.35),
        ("air", 24.0, 0.2),
    ];
    let studio = Studio::with_song(&melody(&[57], 2500));
    let options = settings.map(|(id, value, _)| format!(" -s {id}={value}")).concat();
    studio.sing(&format!("-s vibrato_delay=0 {options}"));
    let value = matched(&studio, "");
    for (id, expected, share) in settings {
        assert_near(&value, id, expected, share);
    }
}

#[test]
fn the_longest_note_is_taken_and_named_unless_another_is_asked_for() {
    let notes = [(0, 600, 64), (600, 2000, 65), (2000, 2700, 69)];
    let events = notes.map(|(on, off, key)| [(on, [0x90, key, 100]), (off, [0x80, key, 0])]);
    let studio = Studio::with_song(&song(events.as_flattened()));
    studio.sing("-s voice_mode=mono");
    let (report, _) = studio.run("match out.wav -o mine.glottis");
    assert!(report.starts_with("The note at 349.2 Hz from 0."), "{report}");
    assert_near(&matched(&studio, "--from 0:02 --to 2,7"), "f0", 440.0, 0.002);
    assert!(studio.refusal("match out.wav -o x --from 9").contains("before --from 9"));
    assert!(studio.refusal("match out.wav -o x --from 2 --to 1").contains("must be later"));
}

#[track_caller]
fn assert_no_voice(studio: &Studio) {
    let message = studio.refusal("match out.wav -o mine.glottis");
    assert!(message.contains("out.wav: no single voice was found"), "{message}");
    assert!(studio.files().iter().all(|name| !name.contains("mine")));
}

#[test]
fn silence_noise_and_a_test_tone_are_no_voice() {
    let studio = Studio::new();
    write_wav(&studio, std::iter::repeat_n(0.0, 32_000));
    assert_no_voice(&studio);
    write_wav(&studio, (0..32_000).map(|index| (TAU * 440.0 * f64::from(index) / 16_000.0).sin()));
    assert_no_voice(&studio);
    for memory in [0.0, 0.98] {
        let (mut bits, mut level) = (1_u64, 0.0);
        let noise = std::iter::repeat_with(|| {
            bits = bits.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            level = memory * level + 0.1 * bits as i64 as f64 / i64::MAX as f64;
            level
        });
        write_wav(&studio, noise.take(32_000));
        assert_no_voice(&studio);
    }
}

#[test]
fn a_chord_of_our_own_voices_is_no_single_voice() {
    let chords: [&[u8]; _] =
        [&[60, 64, 67], &[57, 60, 64], &[48, 55], &[69, 74], &[60, 62], &[48, 60]];
    for (keys, preset) in chords.iter().flat_map(|keys| [(keys, "plain"), (keys, "default")]) {
        let events = |time, status| keys.iter().map(move |&key| (time, [status, key, 100]));
        let events: Vec<_> = events(0, 0x90).chain(events(1500, 0x80)).collect();
        let studio = Studio::with_song(&song(&events));
        studio.run(&format!("render song.mid -o out.wav --preset {preset}"));
        println!("{keys:?} on {preset}");
        assert_no_voice(&studio);
    }
}

/// The power around each harmonic below 12 kHz in one long spectrum. The product measures otherwise.
fn harmonics_db(samples: &[f64], rate: f64, f0_hz: f64) -> Vec<f64> {
    let length = samples.len() as f64;
    let windowed = samples.iter().zip(0..).map(|(sample, index)| {
        let from_edge_s = f64::from(index).min(length - f64::from(index)) / rate;
        Complex64::from(sample * (TAU / 4.0 * (from_edge_s / 0.05).min(1.0)).sin().powi(2))
    });
    let mut bins: Vec<_> = windowed.collect();
    FftPlanner::new().plan_fft_forward(bins.len()).process(&mut bins);
    let bin = |harmonic: f64| (harmonic * f0_hz / rate * length) as usize;
    let power =
        |k: f64| bins[bin(k - 0.5)..bin(k + 0.5)].iter().map(Complex64::norm_sqr).sum::<f64>();
    (1..=(12_000.0 / f0_hz) as u32).map(|harmonic| 10.0 * power(harmonic.into()).log10()).collect()
}

/// The held notes of each recording, read off Praat's pitch track.
const NOTES: [(&str, &[Range<f64>]); 4] = [
    ("singing-female", &[0.3..2.3, 2.5..3.05, 3.5..4.1, 4.3..5.7]),
    ("soprano-E4", &[0.1..1.1]),
    (
        "vocalset_female1_straight",
        &[0.95..1.6, 1.75..2.3, 2.9..4.15, 4.5..5.2, 5.45..6.0, 6.5..7.45, 8.7..9.25],
    ),
    ("vocalset_male1_vibrato", &[0.8..1.7, 1.9..2.7, 3.3..4.5, 5.4..6.4, 6.55..7.15, 7.8..9.0]),
];

#[test]
#[ignore = "needs GLOTTIS_DATA"]
fn recorded_notes_are_matched_below_5_khz_and_above() {
    let mut errors_db = [Vec::new(), Vec::new()];
    for (name, notes) in NOTES {
        let studio = Studio::new();
        studio.write("out.wav", data_file(&format!("voices/{name}.wav")));
        let reader = hound::WavReader::open(studio.path("out.wav")).unwrap();
        let rate = f64::from(reader.spec().sample_rate);
        let recording: Vec<f64> = reader.into_samples::<i16>().map(|x| x.unwrap().into()).collect();
        for Range { start, end } in notes {
            let f0_hz = matched(&studio, &format!("--from {start} --to {end}"))("f0");
            studio.run("render -o sung.wav -p mine.glottis -s drone=on --duration 3");
            let sung = Sound::read(&studio.path("sung.wav"));
            let note = &recording[(start * rate) as usize..(end * rate) as usize];
            let wanted = harmonics_db(note, rate, f0_hz);
            let got = harmonics_db(&sung.samples[24_000..144_000], sung.rate, f0_hz);
            let misses: Vec<_> =
                got.iter().zip(&wanted).map(|(got, wanted)| got - wanted).collect();
            let (low, high) = misses.split_at((5000.0 / f0_hz) as usize);
            // The level is set by the low band alone.
            let level = low.iter().sum::<f64>() / low.len() as f64;
            for (errors_db, band) in errors_db.iter_mut().zip([low, high]) {
                let squares: f64 = band.iter().map(|miss| (miss - level).powi(2)).sum();
                errors_db.push((squares / band.len() as f64).sqrt());
            }
        }
    }
    println!("{errors_db:.1?}");
    for (mut errors_db, (median_db, worst_db)) in
        errors_db.into_iter().zip([(1.5, 4.0), (2.6, 4.0)])
    {
        errors_db.sort_by(f64::total_cmp);
        assert_eq!(errors_db.len(), 18);
        assert!(
            errors_db[8] + errors_db[9] < 2.0 * median_db && errors_db[17] <= worst_db,
            "{errors_db:.2?}"
        );
    }
}

#[test]
fn a_solo_voice_is_taken_at_any_effort_and_pitch() {
    let cases = [
        ("default", 58, 100),
        ("default", 65, 100),
        ("pop-belt", 71, 100),
        ("soprano", 81, 100),
        ("bass", 40, 100),
        ("breathy", 65, -100),
        ("sheep", 58, 0),
        ("sygyt", 52, 0),
        ("sygyt", 58, 100),
    ];
    for (preset, key, effort) in cases {
        let studio = Studio::with_song(&melody(&[key], 1500));
        studio.run(&format!("render song.mid -o out.wav -p {preset} -s effort={effort}"));
        println!("{preset} at {key}");
        assert_near(&matched(&studio, ""), "f0", key_hz(key), 0.01);
    }
}

#[test]
fn a_voice_without_its_fundamental_is_matched_with_a_warning() {
    let studio = Studio::with_song(&melody(&[42], 1500));
    studio.run("render song.mid -o out.wav -p bass --sample-rate 16000");
    let mut samples = Sound::read(&studio.path("out.wav")).samples;
    // A telephone's lower edge, as eight high-pass poles.
    for _ in 0..8 {
        let mut low = 0.0;
        for sample in &mut samples {
            low += TAU * 200.0 / 16_000.0 * (*sample - low);
            *sample -= low;
        }
    }
    write_wav(&studio, samples.into_iter());
    let (_, warnings) = studio.run("match out.wav -o mine.glottis");
    assert!(warnings.contains("lacks its lowest harmonics"), "{warnings}");
    assert_near(&matched(&studio, ""), "f0", key_hz(42), 0.005);
}

#[test]
fn a_soloist_gives_back_the_size_of_the_voice() {
    for (preset, key, size) in
        [("bass", 43, 6.0), ("tenor", 55, 27.0), ("alto", 60, 58.0), ("pop-belt", 64, 64.0)]
    {
        let studio = Studio::with_song(&melody(&[key], 2500));
        studio.run(&format!("render song.mid -o out.wav -p {preset}"));
        let found = matched(&studio, "")("voice_size");
        assert!((found - size).abs() <= 4.0, "{preset}: {found}");
    }
}
