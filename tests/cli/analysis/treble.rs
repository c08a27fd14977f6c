//! The band above 7 kHz, on sounds whose spectrum and timing are known.

use std::f64::consts::{PI, TAU};
use std::ops::Range;

use rustfft::FftPlanner;
use rustfft::num_complex::Complex64;

use super::{column, db, resynthesized};
use crate::sound::Sound;
use crate::studio::{Studio, project_file};

const F0_HZ: f64 = 125.0;
/// The steady parts of a sound of one second that changes half way.
const FIRST: Range<f64> = 0.05..0.45;
const SECOND: Range<f64> = 0.55..0.95;

/// A sawtooth with its harmonics up to `top_hz`.
fn saw(time: f64, top_hz: f64) -> f64 {
    let numbers = (1..(top_hz / F0_HZ) as u32).map(f64::from);
    numbers.map(|number| 0.1 * (TAU * number * F0_HZ * time).sin() / number).sum()
}

/// Analyses a second of sound, which is made from the time and from white noise.
fn analyzed(rate: u32, sample: impl Fn(f64, f64) -> f64) -> (Studio, Sound) {
    let (studio, sample_format, mut seed) = (Studio::new(), hound::SampleFormat::Float, 1_u64);
    let spec =
        hound::WavSpec { channels: 1, sample_rate: rate, bits_per_sample: 32, sample_format };
    let mut wav = hound::WavWriter::create(studio.path("in.wav"), spec).unwrap();
    for index in 0..rate {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        let noise = seed as i64 as f64 / i64::MAX as f64;
        wav.write_sample(sample(f64::from(index) / f64::from(rate), noise) as f32).unwrap();
    }
    wav.finalize().unwrap();
    studio.run("analyze in.wav -o frames.csv");
    let original = Sound::read_mono(&studio.path("in.wav"));
    (studio, original)
}

/// The bins of a band, under a Hann window over a stretch of a sound.
fn band(sound: &Sound, seconds: Range<f64>, hz: Range<f64>) -> Vec<Complex64> {
    let at = |time: f64| (time * sound.rate).round() as usize;
    let part = &sound.samples[at(seconds.start)..at(seconds.end)];
    let length = part.len() as f64;
    let weight = |index: u32| (PI * f64::from(index) / length).sin().powi(2) / length;
    let mut bins: Vec<_> = part.iter().zip(0..).map(|(it, at)| (it * weight(at)).into()).collect();
    FftPlanner::new().plan_fft_forward(bins.len()).process(&mut bins);
    let bin = |hz: f64| (hz.min(0.5 * sound.rate) * length / sound.rate).round() as usize;
    bins[bin(hz.start)..bin(hz.end)].to_vec()
}

fn level_db(sound: &Sound, seconds: Range<f64>, hz: Range<f64>) -> f64 {
    db(band(sound, seconds, hz).iter().map(Complex64::norm_sqr).sum::<f64>().sqrt())
}

/// The share of the power from 8 to 11 kHz that lies within a tenth of `f0_hz` of its harmonics.
/// For noise it is 0.2.
fn harmonic_share(sound: &Sound, seconds: Range<f64>, f0_hz: f64) -> f64 {
    let bin_hz = (seconds.end - seconds.start).recip();
    let (mut near, mut all) = (0.0, 0.0);
    for (bin, index) in band(sound, seconds, 8e3..11e3).iter().zip(0..) {
        let number = (8e3 + f64::from(index) * bin_hz) / f0_hz;
        near += if (number - number.round()).abs() < 0.1 { bin.norm_sqr() } else { 0.0 };
        all += bin.norm_sqr();
    }
    near / all
}

/// The component at `hz` of the power from 8 to 16 kHz, over its mean.
fn modulation(sound: &Sound, seconds: Range<f64>, hz: f64) -> f64 {
    let shift = (hz * (seconds.end - seconds.start)).round() as usize;
    let bins = band(sound, seconds, 8e3..16e3);
    let swing: Complex64 = bins.iter().zip(&bins[shift..]).map(|(a, b)| a.conj() * b).sum();
    swing.norm() / bins.iter().map(Complex64::norm_sqr).sum::<f64>()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, limit: f64, what: &str) {
    println!("{what}: {found:.2} for {expected:.2}");
    assert!((found - expected).abs() < limit, "{what}: {found:.2}, not {expected:.2}");
}

#[test]
fn harmonics_and_noise_keep_their_levels_and_their_kind_at_every_rate() {
    for rate in [22_050, 32_000, 44_100, 48_000, 96_000] {
        let top_hz = 0.5 * f64::from(rate.min(48_000));
        let (studio, original) =
            analyzed(rate, |time, noise| if time < 0.5 { saw(time, top_hz) } else { 0.05 * noise });
        let copy = resynthesized(&studio, "");
        assert_eq!((copy.rate, copy.seconds()), (2.0 * top_hz, 1.0));
        let wide = (1..6).map(|band| (4e3 * f64::from(band), 4e3, 1.0));
        let crossover = (12..18).map(|band| (500.0 * f64::from(band), 500.0, 1.6));
        for (low, width, limit) in wide.chain(crossover).filter(|band| band.0 < top_hz) {
            for part in [FIRST, SECOND] {
                let [found, expected] = [&copy, &original]
                    .map(|sound| level_db(sound, part.clone(), low..top_hz.min(low + width)));
                assert_near(found, expected, limit, &format!("{rate}: {low} + {width} Hz"));
            }
        }
        assert_near(harmonic_share(&copy, FIRST, F0_HZ), 1.0, 0.05, "harmonics");
        assert_near(harmonic_share(&copy, SECOND, F0_HZ), 0.2, 0.05, "noise");
    }
}

#[test]
fn nothing_is_made_up_above_a_low_pass_or_above_the_recordings_band() {
    for (rate, top_hz) in [(44_100, 16e3), (22_050, 11_025.0)] {
        let (studio, _) = analyzed(rate, |time, _| saw(time, top_hz));
        let copy = resynthesized(&studio, "--sample-rate 48000");
        let [below, above] =
            [top_hz - 4e3..top_hz, top_hz + 250.0..24e3].map(|hz| level_db(&copy, 0.1..0.9, hz));
        println!("{rate}: {:.1} dB", above - below);
        assert!(above < below - 70.0, "{rate}: {:.1} dB", above - below);
    }
}

#[test]
fn noise_that_pulses_with_the_glottis_does_so_at_any_pitch_and_speed() {
    // In the first half the noise's power is 1 + cos, whose modulation is a half.
    let (studio, original) = analyzed(48_000, |time, noise| {
        let power = if time < 0.5 { 1.0 + (TAU * F0_HZ * time).cos() } else { 1.0 };
        saw(time, 7e3) + 0.005 * power.sqrt() * noise
    });
    // Transposing changes the tilt of the pulses, and the treble must go with the band below it.
    let level = |sound: &Sound, seconds: Range<f64>| {
        level_db(sound, seconds.clone(), 8e3..16e3) - level_db(sound, seconds, 4.1e3..6.6e3)
    };
    for (options, f0_hz, stretch) in
        [("", F0_HZ, 1.0), ("--transpose 12", 2.0 * F0_HZ, 1.0), ("--speed 0.5", F0_HZ, 2.0)]
    {
        let copy = resynthesized(&studio, options);
        let [first, second] = [FIRST, SECOND].map(|it| stretch * it.start..stretch * it.end);
        assert_near(modulation(&copy, first.clone(), f0_hz), 0.5, 0.1, options);
        assert_near(modulation(&copy, second, f0_hz), 0.0, 0.15, options);
        assert_near(level(&copy, first), level(&original, FIRST), 2.0, options);
    }
}

#[test]
fn a_change_of_voice_leaves_no_step_at_the_crossover() {
    let (studio, _) = analyzed(48_000, |time, _| saw(time, 24e3));
    // A sawtooth's power per hertz falls as the square of the frequency.
    let expected = 10.0 * f64::log10((5.5 * 6.5) / (7.5 * 8.5));
    for options in ["--transpose -12", "--rd-factor 2", "--phonation whispery --rate 100"] {
        let copy = resynthesized(&studio, options);
        let step =
            level_db(&copy, 0.1..0.9, 7.5e3..8.5e3) - level_db(&copy, 0.1..0.9, 5.5e3..6.5e3);
        assert_near(step, expected, 2.0, options);
    }
    let whisper = resynthesized(&studio, "--phonation whispery --rate 100");
    assert_near(harmonic_share(&whisper, 0.1..0.9, F0_HZ), 0.2, 0.05, "whisper");
}

#[test]
fn a_recording_at_16_khz_has_no_treble() {
    let (studio, _) = analyzed(16_000, |time, _| saw(time, 8e3));
    let header =
        |bytes: Vec<u8>| String::from_utf8(bytes).unwrap().lines().next().map(String::from);
    assert_eq!(
        header(studio.read("frames.csv")),
        header(project_file("tests/formats/frames-v1.csv"))
    );
    assert!(column(&studio, "version").iter().all(|&version| version == 1.0));
    assert_eq!(resynthesized(&studio, "").rate, 16e3);
    let copy = resynthesized(&studio, "--sample-rate 48000");
    assert!(level_db(&copy, FIRST, 8e3..24e3) < level_db(&copy, FIRST, 4e3..8e3) - 80.0);
}

#[test]
fn a_table_of_version_2_is_read_and_a_bad_treble_is_named() {
    let (studio, sample) =
        (Studio::new(), String::from_utf8(project_file("tests/formats/frames-v2.csv")).unwrap());
    studio.write("frames.csv", &sample);
    // The sample is 0.3 s of `saw` at 44.1 kHz, with all of its harmonics.
    let sound = resynthesized(&studio, "");
    assert_eq!(sound.rate, 44_100.0);
    for number in [8.0, 40.0, 80.0, 120.0, 160.0] {
        let level = db(sound.partial(0.05..0.25, number * F0_HZ));
        assert_near(level, db(0.1 / number), 1.5, &format!("harmonic {number}"));
    }

    let last = sample.lines().last().unwrap();
    let edited = |name: &str, value: &str| {
        let cells = sample.lines().next().unwrap().split(',').zip(last.split(','));
        let cells: Vec<_> =
            cells.map(|(own, cell)| if own == name { value } else { cell }).collect();
        sample.replace(last, &cells.join(","))
    };
    for (table, cause) in [
        (sample.replace("treble12", "remark"), "lacks `treble12`"),
        (edited("treble12", "400"), "line 62: `treble12` must be from -300 to 300"),
        (edited("periodicity7", "2"), "line 62: `periodicity7` must be from 0 to 1"),
        (edited("sample_rate", "44.1"), "line 62: `sample_rate` must be from 16000 to 48000"),
        (edited("version", "3"), "newer"),
    ] {
        studio.write("frames.csv", table);
        let message = studio.refusal("resynth frames.csv -o out.wav");
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn say_has_the_top_octave_of_speech_and_is_unchanged_below_the_crossover() {
    let studio = Studio::new();
    let say = |text: &str, options: &str| {
        studio.run(format!("say {text} -o out.wav {options}").trim());
        Sound::read_mono(&studio.path("out.wav"))
    };
    let level = |sound: &Sound, hz| level_db(sound, 0.0..sound.seconds(), hz);
    // From 8 to 12 kHz against 4 to 8 kHz, as the labelled clips of VCTK have it on average.
    for (text, expected) in [("assess", 1.0), ("shush", -6.0)] {
        let (full, narrow) = (say(text, ""), say(text, "--sample-rate 16000"));
        assert_eq!((full.rate, narrow.rate), (48e3, 16e3));
        assert_near(level(&full, 8e3..12e3) - level(&full, 4e3..8e3), expected, 4.0, text);
        assert_near(level(&full, 7e3..8e3), level(&full, 6e3..7e3), 4.0, text);
        for hz in [0.0..1e3, 1e3..4e3, 4e3..6.7e3] {
            assert_near(level(&full, hz.clone()), level(&narrow, hz), 0.01, text);
        }
    }
}
