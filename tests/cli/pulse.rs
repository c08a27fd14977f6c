//! `glottis pulse`, against pulses solved by other means.

use std::process::{Command, Output};

use serde_json::Value;

fn run(arguments: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_glottis"));
    command.arg("pulse").args(arguments.split(' ')).output().unwrap()
}

fn solved(arguments: &str) -> Value {
    serde_json::from_slice(&run(&format!("{arguments} --json")).stdout).unwrap()
}

#[test]
fn each_pair_of_factors_gives_the_reference_pulse_in_seconds() {
    // Rd 1 with kk 1.2 and ka 1.5, whose Rg is 1.887246… times that of the neutral pulse.
    let kg = 2.137_852_04 / 1.132_789_08;
    let expected = [
        ("rd", 1.0),
        ("rg", 2.137_852_04),
        ("rk", 0.4104),
        ("ra", 0.057),
        ("te", 0.329_863_802 / 200.0),
        ("tb", 0.670_136_198 / 200.0),
        ("alpha", 1.626_496_99 * 200.0),
        ("epsilon", 17.543_722_2 * 200.0),
    ];
    for factors in
        ["--kk 1.2 --ka 1.5", &format!("--kg {kg} --ka 1.5"), &format!("--kg {kg} --kk 1.2")]
    {
        let pulse = solved(&format!("--rd 1 --f0 200 {factors}"));
        for (name, value) in expected {
            assert!(
                (pulse[name].as_f64().unwrap() / value - 1.0).abs() < 1e-5,
                "{name} with {factors}"
            );
        }
        assert_eq!(pulse["clamped"], false);
    }
}

#[test]
fn an_impossible_request_says_so_and_keeps_rd() {
    let output = run("--rd 2 --kk 0.6");
    assert!(
        output.status.success()
            && String::from_utf8_lossy(&output.stderr).contains("nearest possible")
    );
    let pulse = solved("--rd 2 --kk 0.6");
    assert_eq!((&pulse["clamped"], &pulse["rd"]), (&true.into(), &2.0.into()));
    assert!(run("--rd 2").stderr.is_empty());
}

#[test]
fn bad_arguments_are_named() {
    let cases = [
        ("--rd 3", "--rd"),
        ("--rd nan", "--rd"),
        ("--rd 1 --f0 0", "--f0"),
        ("--rd 1 --ka -1", "--ka"),
        ("--rd 1 --ka 1 --kk 1 --kg 1", "only two"),
    ];
    for (arguments, cause) in cases {
        let output = run(arguments);
        assert!(
            !output.status.success() && String::from_utf8_lossy(&output.stderr).contains(cause),
            "{arguments}"
        );
    }
}
