//! `--tuning` and `--keymap`, measured in the sound.

use crate::song::melody;
use crate::sound::key_hz;
use crate::studio::{Studio, data_file};

/// Sings each key and checks its frequency to 0.1 cent. A frequency of 0 stands for silence.
#[track_caller]
fn assert_tuning(studio: &Studio, options: &str, expected: &[(u8, f64)]) {
    let keys: Vec<u8> = expected.iter().map(|&(key, _)| key).collect();
    studio.write("song.mid", melody(&keys, 700));
    let sound = studio.sing(options);
    for (index, &(key, hz)) in expected.iter().enumerate() {
        let start = 0.7 * index as f64;
        let steady = start + 0.3..start + 0.69;
        if hz == 0.0 {
            assert!(sound.peak(steady) < 1e-6, "{options}: key {key} sounds");
        } else {
            sound.assert_pitch(steady, hz, 0.1);
        }
    }
}

/// A folder with the named files of surge-synthesizer/tuning-library.
fn studio_with(names: &str) -> Studio {
    let studio = Studio::new();
    for name in names.split(' ').filter(|word| !word.starts_with("--")) {
        studio.write(name, data_file(&format!("tunings/{name}")));
    }
    studio
}

#[test]
fn a_scale_and_a_mapping_tune_the_keys() {
    let studio = Studio::new();
    studio.write(
        "just.scl",
        b"! just.scl\r\nJuste, \xe0 trois notes\r\n3\r\n5/4\r\n701.955\r\n2\r\n",
    );
    studio.write("a.kbm", "4\n0\n127\n60\n60\n200.0\n3\n0\n1\nx\n2\n");
    let middle_c = key_hz(60);
    assert_tuning(&studio, "--tuning just.scl", &[(61, 1.25 * middle_c), (59, 0.75 * middle_c)]);
    let mapped = [(61, 250.0), (62, 0.0), (63, 300.0), (56, 100.0)];
    assert_tuning(&studio, "--tuning just.scl --keymap a.kbm", &mapped);

    for name in ["just.scl", "a.kbm"] {
        let arguments = format!("render song.mid --tuning just.scl --keymap a.kbm -o {name}");
        assert!(studio.refusal(&arguments).contains("is also an input"));
    }
}

#[test]
#[ignore = "needs GLOTTIS_DATA"]
fn published_tunings_are_within_a_tenth_of_a_cent() {
    let c = key_hz(60);
    let up = |hz: f64, cents: f64| hz * (cents / 1200.0).exp2();
    let edo31 = |hz: f64, steps: f64| hz * (steps / 31.0).exp2();
    let ed3 = |hz: f64, steps: f64| hz * 3_f64.powf(steps / 17.0);
    let cases: [(&str, &[(u8, f64)]); _] = [
        ("--tuning 12-intune.scl", &[(45, 110.0), (81, 880.0)]),
        ("--tuning 12-intune-nodesc.scl", &[(45, 110.0), (81, 880.0)]),
        ("--tuning 31edo.scl", &[(20, edo31(c, -40.0)), (61, edo31(c, 1.0)), (122, 4.0 * c)]),
        ("--tuning ED3-17.scl", &[(43, c / 3.0), (65, ed3(c, 5.0)), (80, ed3(c, 20.0))]),
        ("--tuning marvel12.scl", &[(64, up(c, 383.75635)), (57, up(c / 2.0, 931.9797))]),
        (
            "--tuning 31edo.scl --keymap 31edo_meantone.kbm",
            &[(69, 440.0), (73, edo31(440.0, 10.0)), (56, edo31(220.0, -2.0))],
        ),
        ("--keymap empty-note69-dosle.kbm", &[(69, 452.0), (60, up(452.0, -900.0))]),
        ("--tuning ED3-17.scl --keymap empty-note69-dosle.kbm", &[(70, ed3(452.0, 1.0))]),
        (
            "--tuning 12-intune.scl --keymap mapping-whitekeys-c261.kbm",
            &[(60, c), (61, 0.0), (71, up(c, 600.0)), (72, 2.0 * c)],
        ),
        (
            "--tuning 12-intune.scl --keymap mapping-a442-7-to-12.kbm",
            &[(69, 442.0), (70, 0.0), (71, up(442.0, 100.0)), (57, up(442.0, -700.0))],
        ),
    ];
    for (options, expected) in cases {
        assert_tuning(&studio_with(options), options, expected);
    }
}

#[test]
#[ignore = "needs GLOTTIS_DATA"]
fn broken_scales_are_named_with_line_and_cause() {
    for (name, message) in [
        ("badnote.scl", "line 12: `What is this` is not a pitch"),
        ("missingnote.scl", "line 4: the scale is to have 17 notes, but 16 follow"),
    ] {
        let arguments = format!("render --duration 1 -o out.wav --tuning {name}");
        let refusal = studio_with(name).refusal(&arguments);
        assert!(refusal.contains(&format!("{name}: {message}")), "{refusal}");
    }
}
