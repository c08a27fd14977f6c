//! What a project stores, and what comes back.

use glottis::Param;
use serde_json::json;

use crate::cue::Cue::*;
use crate::cue::key;
use crate::host::{Host, RATE, Take, version_1};

/// The pitch of key 62 in the stored sample, whose scale has 5/4 two steps above middle C.
const JUST_THIRD: f64 = 63.863;

fn phrase(host: &mut Host) -> Take {
    host.play(RATE / 2, &[(0, On(key(55))), (5000, On(key(62))), (9000, Off(key(55)))])
}

/// An instance in which every parameter has left its default.
fn used() -> Host {
    let mut host = Host::new();
    let moves: Vec<_> = Param::ALL.iter().map(|&param| (0, SetRaw(param, 0.8))).collect();
    host.play(1, &moves);
    host
}

#[test]
fn a_fresh_instance_sings_the_same_samples_from_saved_state() {
    let settings = [
        (Param::Rd, "1.83"),
        (Param::Phonation, "creaky"),
        (Param::Singers, "3"),
        (Param::Portamento, "on"),
        (Param::Aspiration, "37"),
    ];
    let mut original = Host::steady(&settings);
    let (state, expected) = (original.save(), phrase(&mut original));
    assert!(expected != phrase(&mut Host::new()));

    let mut before_activation = Host::inactive();
    before_activation.load(&state);
    before_activation.activate(RATE).unwrap();
    assert!(phrase(&mut before_activation) == expected);

    let mut after_activation = Host::new();
    after_activation.load(&state);
    assert!(phrase(&mut after_activation) == expected);
    assert_eq!(after_activation.save(), state);
}

#[test]
fn state_of_version_1_opens_even_while_the_plugin_plays() {
    let mut host = Host::new();
    host.sing(&[]);
    host.load(&version_1());
    host.sing(&[On(key(62))]).assert_sings(&[JUST_THIRD]);
    for (param, shown) in [
        (Param::Rd, "1.80"),
        (Param::Phonation, "tense"),
        (Param::BendRange, "12 semitones"),
        (Param::FalsettoLift, "on"),
    ] {
        assert_eq!(host.shown(param), shown);
    }
    assert_eq!(host.save()["fields"], saved_fields(&version_1()));
}

/// The fields of a state, as this version saves them again.
fn saved_fields(stored: &serde_json::Value) -> serde_json::Value {
    let mut fields = stored["fields"].clone();
    fields["format_version"] = "3".into();
    fields
}

#[test]
fn a_state_of_version_1_turns_off_what_came_later_and_keeps_it_off() {
    let mut host = Host::new();
    host.load(&version_1());
    let mut reopened = Host::new();
    reopened.load(&host.save());
    for param in [Param::Turbulence, Param::Life, Param::Inhale, Param::UpperTract, Param::Room] {
        assert_eq!(reopened.shown(param), "0 %");
    }
}

#[test]
fn a_state_of_version_2_keeps_the_classic_voice_when_it_is_saved_again() {
    let mut host = Host::new();
    host.load(&serde_json::from_str(include_str!("../formats/state-v2.json")).unwrap());
    let mut reopened = Host::new();
    reopened.load(&host.save());
    for param in [Param::FittedVoice, Param::Registers, Param::Phrasing] {
        assert_eq!(reopened.shown(param), "0 %");
    }
    for param in [Param::OneSinger, Param::FitToNote, Param::FingerLegato, Param::TopKeyLimit] {
        assert_eq!(reopened.shown(param), "off");
    }
}

#[test]
fn every_value_and_field_of_each_version_comes_back() {
    let no_defaults = include_str!("../formats/state-v1-no-defaults.json");
    let others = [
        no_defaults,
        include_str!("../formats/state-v2.json"),
        include_str!("../formats/state-v3.json"),
    ];
    for stored in
        others.map(|json| serde_json::from_str(json).unwrap()).into_iter().chain([version_1()])
    {
        let mut host = used();
        host.load(&stored);
        let saved = host.save();
        for (id, value) in stored["params"].as_object().unwrap() {
            assert_eq!(&saved["params"][id], value, "{id}");
        }
        assert_eq!(saved["fields"], saved_fields(&stored));
    }
}

#[test]
fn a_tuning_outlasts_reset_reactivation_and_a_bad_one_but_not_state_without_any() {
    let assert_key_62_is = |host: &mut Host, pitch| {
        host.sing(&[On(key(62))]).assert_sings(&[pitch]);
        host.sing(&[Off(key(62))]);
    };
    let (mut host, mut state) = (Host::new(), version_1());
    host.load(&state);
    host.processor().reset();
    assert_key_62_is(&mut host, JUST_THIRD);
    host.activate(RATE).unwrap();
    assert_key_62_is(&mut host, JUST_THIRD);

    let good = state["fields"]["tuning"].as_str().unwrap().to_owned();
    for bad in [good.replace("5/4", "5/0"), "{".to_owned()] {
        state["fields"]["tuning"] = bad.into();
        host.load(&state);
        assert_key_62_is(&mut host, JUST_THIRD);
        assert_eq!(host.save()["fields"]["tuning"], good);
    }

    state["fields"] = json!({});
    host.load(&state);
    assert_key_62_is(&mut host, 62.0);
}

#[test]
fn missing_values_take_their_defaults_whatever_the_instance_held() {
    let mut tuned = Host::new();
    tuned.load(&version_1());
    for mut host in [used(), tuned] {
        host.load(&json!({ "params": {}, "fields": { "format_version": "3" } }));
        assert_eq!(host.save(), Host::new().save());
    }
}

#[test]
fn wrong_values_and_those_of_a_newer_version_are_made_safe() {
    let mut host = used();
    host.load(&json!({
        "version": "9.0.0",
        "params": {
            "rd": { "f32": 50.0 },
            "f0": { "f32": 1e300 },
            "gain": { "i32": -6 },
            "singers": { "i32": -2_000_000_000 },
            "phonation": { "i32": 77 },
            "onset": { "string": "hard" },
            "attack": { "string": "NaN" },
            "release": { "bool": true },
            "lung_size": { "f32": 3.0 },
        },
        "fields": { "format_version": "9", "costume": "red" },
    }));
    for (param, shown) in [
        (Param::Rd, "2.70"),
        (Param::Gain, "-6.0 dB"),
        (Param::Singers, "1"),
        (Param::Phonation, "modal"),
        (Param::Onset, "hard"),
    ] {
        assert_eq!(host.shown(param), shown);
    }
    for param in [Param::F0, Param::Attack, Param::Release] {
        assert_eq!(host.shown(param), Host::inactive().shown(param));
    }
    assert!(!phrase(&mut host).is_silent());
}

#[test]
fn what_a_newer_version_added_is_saved_again() {
    let (mut host, mut newer) = (Host::new(), version_1());
    newer["checksum"] = json!([1, 2]);
    newer["params"]["lung_size"] = json!({ "f32": 3.5 });
    for id in ["life", "turbulence"] {
        newer["params"][id] = json!({ "f32": 0.0 });
    }
    newer["fields"]["format_version"] = "3".into();
    newer["fields"]["costume"] = "red".into();
    host.load(&newer);
    host.sing(&[On(key(62))]).assert_sings(&[JUST_THIRD]);

    let (mut saved, mut reopened) = (host.save(), Host::new());
    assert_eq!(saved["fields"]["costume"], "red");
    assert_eq!(saved["fields"]["newer_params"], r#"{"lung_size":{"f32":3.5}}"#);
    reopened.load(&saved);
    assert_eq!(reopened.save(), saved);

    // A version that has the parameter takes it up again, as this one does with Rd.
    saved["params"].as_object_mut().unwrap().remove("rd");
    saved["fields"]["newer_params"] = r#"{"rd":{"f32":2.5}}"#.into();
    reopened.load(&saved);
    assert_eq!(reopened.shown(Param::Rd), "2.50");
    assert_eq!(reopened.save()["fields"].get("newer_params"), None);
}

#[test]
fn damaged_state_is_refused_and_changes_nothing() {
    let mut host = used();
    let (before, whole) = (host.save(), version_1().to_string().into_bytes());
    let not_a_number = br#"{"params": {"rd": {"f32": NaN}}, "fields": {}}"#;
    let wrong_type = br#"{"params": {"rd": {"f32": "lax"}}, "fields": {"tuning": 7}}"#;
    let deep = [b'['; 100_000];
    for damaged in [&b""[..], b"[]", &[0xff; 64], &deep, not_a_number, wrong_type] {
        assert!(!host.accepts(damaged));
    }
    let claiming = |length: u64| [&length.to_le_bytes()[..], &whole].concat();
    let stream = claiming(whole.len() as u64);
    for length in (0..16).chain((16..stream.len()).step_by(97)) {
        assert!(!host.accepts_stream(&stream[..length]), "cut to {length} bytes");
    }
    for length in [0, 100, 1 << 32, 1 << 40, i64::MAX as u64, u64::MAX] {
        assert!(!host.accepts_stream(&claiming(length)), "claiming {length} bytes");
    }
    assert_eq!(host.save(), before);
}

#[test]
fn the_windows_size_is_kept_with_the_editor_closed_and_made_usable() {
    let mut host = Host::new();
    let kept = r#"{"width":1300.0,"height":700.0,"zoom":1.5}"#;
    let usable = r#"{"width":1120.0,"height":2160.0,"zoom":2.0}"#;
    for (stored, saved) in [
        (kept, json!(kept)),
        (r#"{"width":-4,"height":1e9,"zoom":9}"#, json!(usable)),
        ("{", json!(null)),
    ] {
        host.load(&json!({ "params": {}, "fields": { "view": stored } }));
        assert_eq!(host.save()["fields"]["view"], saved);
    }
}
