//! `glottis source` and `glottis tones`.

use std::f64::consts::TAU;

use crate::lyrics::hisses_at;
use crate::measure::inharmonic_db;
use crate::sound::{Sound, key_hz};
use crate::studio::Studio;

fn source(contour: &str, options: &str) -> (Studio, Sound, String) {
    let studio = Studio::new();
    studio.write("in.csv", contour);
    let (_, warnings) = studio.run(&format!("source in.csv -o out.wav {options}"));
    let sound = Sound::read_mono(&studio.path("out.wav"));
    (studio, sound, warnings)
}

fn column(studio: &Studio, file: &str, name: &str) -> Vec<f64> {
    let text = String::from_utf8(studio.read(file)).unwrap();
    let index = text.lines().next().unwrap().split(',').position(|cell| cell == name).unwrap();
    text.lines().skip(1).map(|line| line.split(',').nth(index).unwrap().parse().unwrap()).collect()
}

const STEADY: &str = "time,f0,rd,ee\n0,100,1,0.5\n1,100,1,0.5\n";

#[test]
fn the_source_has_the_length_pitch_and_strength_that_were_asked_for() {
    let (studio, sampled, warnings) =
        source(STEADY, "--sampled --sample-rate 384000 --pulses p.csv");
    assert_eq!((sampled.seconds(), &*warnings), (1.0, ""));
    assert_eq!(column(&studio, "p.csv", "time").len(), 100);
    assert!((sampled.peak(0.0..1.0) - 0.5).abs() < 0.002);
    // The band-limited pulse has a rounded corner, and the same harmonics.
    let (_, smooth, _) = source(STEADY, "");
    smooth.assert_pitch(0.2..0.8, 100.0, 0.01);
    for hz in [100.0, 200.0, 1000.0, 3000.0] {
        let ratio = smooth.partial(0.2..0.8, hz) / sampled.partial(0.2..0.8, hz);
        assert!((ratio - 1.0).abs() < 1e-3, "{hz} Hz: {ratio}");
    }
}

#[test]
fn the_flow_peaks_where_rd_says_and_returns_to_zero() {
    for options in ["--flow", "--set output=flow --sampled"] {
        let (_, flow, _) = source(STEADY, options);
        // Up = 0.11·Rd·T0·Ee, in units of 10 ms.
        assert!((flow.peak(0.0..1.0) / 0.055 - 1.0).abs() < 1e-3);
        assert!(flow.samples.iter().step_by(480).all(|sample| sample.abs() < 1e-5));
    }
}

#[test]
fn only_the_sampled_method_aliases() {
    let alias_db = |options| {
        let (_, sound, _) = source("time,f0,rd\n0,1100,0.5\n1,1100,0.5\n", options);
        // Harmonic 40 folds back to 4000 Hz.
        20.0 * (sound.partial(0.1..0.9, 4000.0) / sound.partial(0.1..0.9, 1100.0)).log10()
    };
    assert!(alias_db("") < -120.0 && alias_db("--sampled") > -50.0);
}

/// A contour that holds still for over two seconds, with an `ee` of 0.5.
fn held(f0: f64, rd: f64, options: &str) -> Sound {
    source(&format!("time,f0,rd\n0,{f0},{rd}\n2.1,{f0},{rd}\n"), options).1
}

#[test]
fn nothing_lies_between_the_harmonics_unless_the_pulse_is_sampled() {
    let worst_db = |options| {
        let cases = [0.3, 1.0, 2.7].into_iter().flat_map(|rd| [24, 57, 96].map(|key| (rd, key)));
        let between_db = |(rd, key)| {
            let sound = held(key_hz(key), rd, options);
            let samples: Vec<f32> = sound.samples.iter().map(|&sample| sample as f32).collect();
            inharmonic_db(&samples, sound.rate, key_hz(key))
        };
        cases.map(between_db).fold(f64::MIN, f64::max)
    };
    for (options, range) in
        [("", f64::MIN..-130.0), ("--preset plain", f64::MIN..-119.5), ("--sampled", -12.0..-8.0)]
    {
        let found = worst_db(options);
        assert!(range.contains(&found), "{found:.1} dB with `{options}`");
    }
}

#[test]
fn the_lowest_sample_misses_ee_by_the_rounded_corner_or_an_early_trough() {
    for (f0, rd, range) in
        [(220.0, 1.0, 0.985..0.995), (1046.0, 0.3, 0.725..0.775), (110.0, 2.7, 1.04..1.048)]
    {
        let depth = held(f0, rd, "").samples.into_iter().fold(0.0, f64::min) / -0.5;
        assert!(range.contains(&depth), "{depth} of ee for Rd {rd} at {f0} Hz");
    }
}

#[test]
fn the_flow_loses_only_what_the_trapezoid_rule_does() {
    let (flow, derivative) = (held(400.0, 1.0, "--flow"), held(400.0, 1.0, ""));
    for (hz, expected_db) in [(4800.0, -0.3), (9600.0, -1.3)] {
        // The exact integral, in units of 10 ms.
        let exact = 100.0 * derivative.partial(0.5..1.5, hz) / (TAU * hz);
        let found_db = 20.0 * (flow.partial(0.5..1.5, hz) / exact).log10();
        assert!((found_db / expected_db - 1.0).abs() < 0.1, "{found_db:.2} dB at {hz} Hz");
    }
}

#[test]
fn the_sound_is_the_sum_of_the_listed_pulses() {
    let contour = "time,f0,rd,ee,ka\n0.01,90,0.5,1,1\n0.1,400,2.5,0.3,0.7\n0.2,80,1,0.8,1.2\n";
    let (studio, sound, _) = source(contour, "--sampled --pulses p.csv");
    let [time, ee, tp, te, tb, alpha, epsilon] =
        ["time", "ee", "tp", "te", "tb", "alpha", "epsilon"].map(|c| column(&studio, "p.csv", c));
    for (index, sample) in sound.samples.iter().enumerate() {
        // Wang & Gobl, equation 4.
        let pulse = |n: usize| {
            let (t, omega) = (index as f64 / sound.rate - time[n], TAU / 2.0 / tp[n]);
            let floor = (-epsilon[n] * tb[n]).exp();
            match t {
                _ if t < -te[n] || t >= tb[n] => 0.0,
                ..0.0 => {
                    -(alpha[n] * t).exp() * (omega * (t + te[n])).sin() / (omega * te[n]).sin()
                }
                _ => (floor - (-epsilon[n] * t).exp()) / (1.0 - floor),
            }
        };
        let expected: f64 = (0..time.len()).map(|n| ee[n] * pulse(n)).sum();
        assert!((sample - expected).abs() < 1e-5, "sample {index}: {sample}, not {expected}");
    }
}

#[test]
fn a_tract_puts_its_formants_on_the_source() {
    let (_, plain, _) = source(STEADY, "");
    let (_, voice, _) = source(STEADY, "--set tract=formants --set f1=600 --set f2=1800");
    let gain = |hz| voice.partial(0.2..0.8, hz) / plain.partial(0.2..0.8, hz);
    for hz in [600.0, 1800.0] {
        assert!(gain(hz) > 2.0 * gain(hz - 200.0).max(gain(hz + 200.0)));
    }
}

#[test]
fn aspiration_follows_its_column() {
    let contour = "time,f0,rd,aspiration\n0,100,1,0\n0.5,100,1,0\n0.5,100,1,50\n1,100,1,50\n";
    let (_, sound, _) = source(contour, "");
    let change = |start: usize| -> f64 {
        (start..start + 9600).map(|i| (sound.samples[i] - sound.samples[i + 480]).powi(2)).sum()
    };
    assert!(change(4800) < 1e-6 && change(28_800) > 1.0);
}

#[test]
fn impossible_factors_are_clamped_with_a_warning() {
    let (studio, _, warnings) =
        source("time,f0,rd,kk\n0,100,2,0.5\n0.1,100,2,0.5\n", "--pulses p.csv");
    assert!(warnings.contains("10 of 10 pulses"), "{warnings}");
    assert!(column(&studio, "p.csv", "rd").iter().all(|rd| (rd - 2.0).abs() < 1e-6));
}

#[test]
fn a_bad_contour_is_refused_and_nothing_is_written() {
    for (rows, message) in [
        ("0,100,1\n1e9,100,1", "line 3: `time` is 1000000000 s, and the limit is 3 hours"),
        ("1,100,1\n0.5,100,1", "line 3: `time` goes back"),
        ("0,20,1\n1,100,1", "line 2: `f0` must be from 27.5 to 4000 Hz"),
        ("0,100,1\n1,100,3", "line 3: `rd` must be from 0.3 to 2.7, not 3"),
        ("0,100,1", "has no length"),
    ] {
        let studio = Studio::new();
        studio.write("in.csv", format!("time,f0,rd\n{rows}\n"));
        let refusal = studio.refusal("source in.csv -o out.wav --pulses p.csv");
        assert!(refusal.contains(&format!("in.csv: {message}")), "{refusal}");
        assert_eq!(studio.files(), ["in.csv"]);
    }
}

#[test]
fn the_list_of_pulses_cannot_take_the_place_of_the_contour() {
    let (studio, ..) = source(STEADY, "");
    assert!(studio.refusal("source in.csv -o x.wav --pulses in.csv").contains("also an input"));
    assert_eq!(studio.read("in.csv"), STEADY.as_bytes());
}

#[test]
fn tones_sound_at_the_pitch_of_their_table_which_is_a_contour_too() {
    let studio = Studio::new();
    studio.run("tones a1 a3 -o out.wav --contour c.csv --preset plain --set f0=200 --syllable 1");
    let (sound, f0) = (Sound::read_mono(&studio.path("out.wav")), column(&studio, "c.csv", "f0"));
    assert!((f0[100] / 200.0 - 1.0).abs() < 0.04 && f0[310] < 140.0);
    sound.assert_pitch(0.45..0.6, f0[105], 10.0);
    sound.assert_pitch(1.5..1.65, f0[315], 10.0);
    assert_eq!(studio.run("source c.csv -o again.wav").1, "");
}

#[test]
fn the_final_gives_the_vowel() {
    let brightness = |text: &str| {
        let studio = Studio::new();
        studio.run(&format!("tones {text} -o out.wav --preset plain --set f0=100 --syllable 1"));
        let sound = Sound::read_mono(&studio.path("out.wav"));
        let band = |hz: u32| -> f64 {
            (hz - 100..hz + 100).step_by(10).map(|hz| sound.partial(0.45..0.55, hz.into())).sum()
        };
        band(2300) / band(750)
    };
    assert!(brightness("yi1") > 1.0 && brightness("a1") < 0.2);
}

#[test]
fn an_initial_is_heard_before_the_vowel() {
    let hissing = |text: &str| -> Vec<u32> {
        let studio = Studio::new();
        studio.run(&format!("tones {text} -o out.wav --preset plain --syllable 0.5"));
        let sound = Sound::read_mono(&studio.path("out.wav"));
        assert!(sound.peak(0.25..0.4) > 0.01, "{text}");
        (20..400).step_by(10).filter(|&ms| hisses_at(&sound, 0.001 * f64::from(ms))).collect()
    };
    let times = hissing("sa1");
    assert!(times.len() >= 6 && times.iter().all(|&ms| ms < 200), "{times:?}");
    assert!(hissing("a1").is_empty() && hissing("ma1").is_empty());
}
