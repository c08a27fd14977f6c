//! `glottis analyze` and `resynth`, on vowels that are made here from the reference pulses.

mod treble;

use std::f64::consts::PI;

use crate::sound::Sound;
use crate::studio::{Studio, project_file};

const VOWELS: [[f64; 3]; 3] =
    [[730.0, 1090.0, 2440.0], [270.0, 2290.0, 3010.0], [300.0, 870.0, 2240.0]];

/// Writes `in.wav`: sampled LF pulses at 48 kHz through five of Klatt's resonators.
fn record_vowel(studio: &Studio, rd: f64, f0: f64, formants: [f64; 3], sign: f64) {
    let table = String::from_utf8(project_file("tests/reference/lf-shapes.csv")).unwrap();
    let mut rows = table
        .lines()
        .skip(1)
        .map(|line| line.split(',').map(|cell| cell.parse().unwrap()).collect::<Vec<f64>>());
    let [_, _, _, te, rg, _, ra, alpha, epsilon] = rows.find(|row| row[0] == rd).unwrap()[..]
    else {
        panic!()
    };
    let pulse = |t: f64| match t - te {
        late if late >= 0.0 => {
            ((-epsilon * (1.0 - te)).exp() - (-epsilon * late).exp()) / (epsilon * ra)
        }
        early => -(alpha * early).exp() * (2.0 * PI * rg * t).sin() / (2.0 * PI * rg * te).sin(),
    };
    let mut sound: Vec<f64> =
        (0..24_000).map(|index| pulse((f64::from(index) * f0 / 48_000.0).fract())).collect();
    for (hz, width) in
        formants.into_iter().chain([3400.0, 4400.0]).zip([70.0, 90.0, 150.0, 200.0, 250.0])
    {
        let radius = (-PI * width / 48_000.0).exp();
        let (b, c, mut past) =
            (2.0 * radius * (PI * hz / 24_000.0).cos(), -radius * radius, [0.0; 2]);
        for sample in &mut sound {
            *sample = (1.0 - b - c) * *sample + b * past[0] + c * past[1];
            past = [*sample, past[0]];
        }
    }
    write_wav(studio, sound.iter().map(|sample| 0.1 * sign * sample));
}

fn write_wav(studio: &Studio, samples: impl Iterator<Item = f64>) {
    let spec = hound::WavSpec {
        channels: 1,
        sample_rate: 48_000,
        bits_per_sample: 32,
        sample_format: hound::SampleFormat::Float,
    };
    let mut wav = hound::WavWriter::create(studio.path("in.wav"), spec).unwrap();
    samples.for_each(|sample| wav.write_sample(sample as f32).unwrap());
}

fn column(studio: &Studio, name: &str) -> Vec<f64> {
    let text = String::from_utf8(studio.read("frames.csv")).unwrap();
    let place = text.lines().next().unwrap().split(',').position(|found| found == name).unwrap();
    text.lines().skip(1).map(|line| line.split(',').nth(place).unwrap().parse().unwrap()).collect()
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn analyzed(rd: f64, f0: f64) -> Studio {
    let studio = Studio::new();
    record_vowel(&studio, rd, f0, VOWELS[0], 1.0);
    studio.run("analyze in.wav -o frames.csv");
    studio
}

fn resynthesized(studio: &Studio, options: &str) -> Sound {
    studio.run(format!("resynth frames.csv -o out.wav {options}").trim());
    Sound::read_mono(&studio.path("out.wav"))
}

fn db(ratio: f64) -> f64 {
    20.0 * ratio.log10()
}

#[test]
fn rd_is_found_in_vowels_either_way_up() {
    let (studio, mut errors) = (Studio::new(), Vec::new());
    for (rd, f0) in
        [0.7, 1.0, 1.5, 2.0].into_iter().flat_map(|rd| [100.0, 143.0, 200.0].map(|f0| (rd, f0)))
    {
        for formants in VOWELS {
            record_vowel(&studio, rd, f0, formants, if errors.len() % 2 == 0 { 1.0 } else { -1.0 });
            studio.run("analyze in.wav -o frames.csv");
            assert!((median(column(&studio, "f0")) / f0 - 1.0).abs() < 1e-3);
            assert!(median(column(&studio, "correlation")) > 0.7, "Rd {rd}, {f0} Hz, {formants:?}");
            errors.push((median(column(&studio, "rd")) / rd - 1.0).abs());
        }
    }
    let (worst, median) = (errors.iter().copied().fold(0.0, f64::max), median(errors));
    println!("Rd is off by {median:.4} in the median, and {worst:.4} at worst");
    assert!(median < 0.0066 && worst < 0.05);
}

#[test]
fn the_quotients_are_the_reference_pulses_every_5_ms() {
    let studio = analyzed(1.0, 120.0);
    assert_eq!(column(&studio, "time").len(), 101);
    assert!(
        column(&studio, "time")
            .iter()
            .zip(0..)
            .all(|(time, row)| (time - 0.005 * f64::from(row)).abs() < 1e-9)
    );
    for (name, expected) in [("oq", 0.5923 + 0.038), ("sq", 1.0 / 0.342), ("rq", 0.038)] {
        assert!((median(column(&studio, name)) / expected - 1.0).abs() < 0.15, "{name}");
    }
}

#[test]
fn a_copy_has_the_harmonics_of_the_original() {
    let studio = analyzed(1.0, 120.0);
    let (original, copy) = (Sound::read_mono(&studio.path("in.wav")), resynthesized(&studio, ""));
    assert!((copy.seconds() - 0.5).abs() < 1e-9);
    for hz in (1..=30).map(|number| f64::from(number) * 120.0) {
        let error = db(copy.partial(0.1..0.4, hz) / original.partial(0.1..0.4, hz));
        assert!(error.abs() < 3.0, "{error:.1} dB at {hz} Hz");
    }
}

#[test]
fn pitch_duration_rd_and_phonation_can_be_changed() {
    let studio = analyzed(1.0, 120.0);
    let changed = resynthesized(&studio, "--transpose -12 --speed 0.5 --sample-rate 44100");
    assert!((changed.seconds() - 1.0).abs() < 1e-3);
    assert!(changed.partial(0.2..0.8, 60.0) > 30.0 * changed.partial(0.2..0.8, 90.0));

    let h1_h2 = |options| {
        let sound = resynthesized(&studio, options);
        db(sound.partial(0.1..0.4, 120.0) / sound.partial(0.1..0.4, 240.0))
    };
    assert!(
        h1_h2("--rd-factor 2") > h1_h2("") + 4.0
            && h1_h2("--phonation tense --rate 70") < h1_h2("") - 4.0
    );
    assert!(h1_h2("--set phonation=breathy --set rate=50") > h1_h2("") + 4.0);

    let (modal, whisper) =
        (resynthesized(&studio, ""), resynthesized(&studio, "--phonation whispery --rate 100"));
    assert!(db(whisper.partial(0.1..0.4, 120.0) / modal.partial(0.1..0.4, 120.0)) < -12.0);
    assert!(db(whisper.peak(0.1..0.4) / modal.peak(0.1..0.4)).abs() < 9.0);
    let creak = resynthesized(&studio, "--phonation creaky");
    assert!(creak.partial(0.1..0.4, 180.0) > 10.0 * modal.partial(0.1..0.4, 180.0));
}

#[test]
fn silence_and_noise_have_no_pulse() {
    let studio = Studio::new();
    let hiss = std::iter::successors(Some(1_u32), |seed| {
        Some(seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223))
    });
    write_wav(
        &studio,
        std::iter::repeat_n(0.0, 9600)
            .chain(hiss.take(24_000).map(|bits| f64::from(bits as i32) / 2e10)),
    );
    assert!(
        studio
            .run("analyze in.wav -o frames.csv --plot plot.svg")
            .1
            .contains("no frame has a pulse")
    );
    let copy = resynthesized(&studio, "");
    assert!(copy.peak(0.0..0.1) < 1e-4 && copy.peak(0.3..0.6) > 0.03);
}

#[test]
fn the_plot_is_a_png_or_an_svg() {
    let studio = analyzed(1.0, 120.0);
    studio.run("analyze in.wav -o frames.csv --plot plot.png");
    studio.run("analyze in.wav -o frames.csv --plot plot.svg --plot-at 0.2");
    assert!(studio.read("plot.png").starts_with(b"\x89PNG"));
    assert!(
        String::from_utf8(studio.read("plot.svg"))
            .unwrap()
            .contains("LF pulse (orange) at 0.200 s")
    );
}

#[test]
fn a_table_of_version_1_is_read_and_bad_ones_name_their_line() {
    let (studio, sample) =
        (Studio::new(), String::from_utf8(project_file("tests/formats/frames-v1.csv")).unwrap());
    studio.write("frames.csv", &sample);
    // The sample is an /ɑ/ at 120 Hz, with F1 at 730 Hz.
    let sound = resynthesized(&studio, "");
    assert!(
        sound.partial(0.05..0.25, 720.0)
            > 3.0 * sound.partial(0.05..0.25, 480.0).max(sound.partial(0.05..0.25, 660.0))
    );

    let last = sample.lines().last().unwrap();
    let (rest, version_3) =
        (last.split_once(',').unwrap().1, format!("{},3", last.rsplit_once(',').unwrap().0));
    for (row, cause) in
        [(format!("1e9,{rest}"), "limit"), (format!("0,{rest}"), "must rise"), (version_3, "newer")]
    {
        studio.write("frames.csv", sample.replace(last, &row));
        let message = studio.refusal("resynth frames.csv -o out.wav");
        assert!(
            message.contains(cause)
                && message.contains(&format!("line {}", sample.lines().count())),
            "{message}"
        );
    }
}

#[test]
fn a_recording_of_any_level_or_length_gives_a_table_that_is_read_back() {
    let studio = Studio::new();
    for (samples, level) in [(4, 0.5), (8000, 32_768.0), (8000, 1e9)] {
        let (channels, sample_format) = (1, hound::SampleFormat::Float);
        let spec =
            hound::WavSpec { channels, sample_rate: 16_000, bits_per_sample: 32, sample_format };
        let mut wav = hound::WavWriter::create(studio.path("in.wav"), spec).unwrap();
        (0..samples)
            .for_each(|at| wav.write_sample(level * ((at % 100) as f32 / 50.0 - 1.0)).unwrap());
        wav.finalize().unwrap();
        studio.run("analyze in.wav -o frames.csv");
        let sound = resynthesized(&studio, "");
        assert!(samples == 4 || sound.partial(0.1..0.4, 160.0) > 0.3 * f64::from(level), "{level}");
    }
}

#[test]
fn an_rd_that_overrules_the_quotients_and_a_peak_past_full_scale_are_reported() {
    let (studio, sample) =
        (Studio::new(), String::from_utf8(project_file("tests/formats/frames-v1.csv")).unwrap());
    studio.write("frames.csv", &sample);
    assert_eq!(studio.run("resynth frames.csv -o out.wav").1, "");

    let row = sample.lines().nth(30).unwrap();
    let mut cells: Vec<_> = row.split(',').collect();
    // The columns `rd` and `noise`.
    (cells[3], cells[8]) = ("2", "1");
    studio.write("frames.csv", sample.replace(row, &cells.join(",")));
    let warnings = studio.run("resynth frames.csv -o out.wav").1;
    assert!(
        warnings.contains("line 31")
            && warnings.contains("is followed")
            && warnings.contains("will clip"),
        "{warnings}"
    );
}
