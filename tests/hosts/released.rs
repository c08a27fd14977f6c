//! The parameters that users' projects rest on, and the sound of those projects. More parameters may
//! be added, but none of these may change.

use clack_extensions::params::{ParamInfoBuffer, ParamInfoFlags};
use glottis::{Param, Patch};
use serde::Deserialize;

use crate::cue::Cue::{Midi, SetRaw};
use crate::fingerprint::{FRAMES, PERFORMANCE, departures, tune, word_departures};
use crate::host::{Host, RATE};

#[derive(Deserialize)]
struct Released {
    parameters: Vec<Entry>,
}

#[derive(Deserialize)]
struct Entry {
    id: String,
    /// The ID in CLAP and VST3.
    number: u32,
    #[serde(default)]
    per_note: bool,
    #[serde(flatten)]
    values: Values,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Values {
    Choice {
        choices: Vec<String>,
        default: String,
    },
    /// Whole numbers have no curve.
    Number {
        unit: String,
        min: f32,
        max: f32,
        default: f32,
        curve: Option<f32>,
    },
}

fn released() -> impl Iterator<Item = (Param, Entry)> {
    // Each list has the parameters that came with its version of the state.
    let lists = [
        include_str!("../formats/parameters-v1.json"),
        include_str!("../formats/parameters-v2.json"),
        include_str!("../formats/parameters-v3.json"),
    ];
    let entries = lists.map(|list| serde_json::from_str::<Released>(list).unwrap().parameters);
    entries.into_iter().flatten().map(|entry| {
        let param = Param::ALL.iter().find(|param| param.id() == entry.id);
        (*param.unwrap_or_else(|| panic!("`{}` has gone", entry.id)), entry)
    })
}

#[test]
fn every_parameter_is_pinned() {
    let pinned: Vec<_> = released().map(|(param, _)| param).collect();
    for param in Param::ALL {
        assert!(pinned.contains(param), "add `{}` to a list in tests/formats", param.id());
    }
}

#[test]
fn each_released_parameter_keeps_its_range_and_default() {
    for (param, entry) in released() {
        let (range, default) = match entry.values {
            Values::Number { min, max, default, .. } => (min..=max, default),
            Values::Choice { choices, default } => {
                let index = choices.iter().position(|choice| *choice == default).unwrap();
                (0.0..=(choices.len() - 1) as f32, index as f32)
            }
        };
        assert_eq!((param.range(), Patch::default()[param]), (range, default), "{}", entry.id);
    }
}

/// Automation is stored by the parameter's number, and on the host's scale.
#[test]
fn a_host_sees_each_released_parameter_with_the_same_number_and_scale() {
    let (mut host, mut buffer) = (Host::new(), ParamInfoBuffer::new());
    for (param, Entry { id, number, per_note, values }) in released() {
        let info = host.info(param, &mut buffer);
        assert_eq!((info.id.get(), info.min_value), (number, 0.0), "{id}");
        let flag = ParamInfoFlags::IS_MODULATABLE_PER_NOTE_ID;
        assert!(!per_note || info.flags.contains(flag), "{id}");
        match values {
            Values::Choice { choices, .. } => {
                let steps = 0..=info.max_value as u8;
                let shown: Vec<_> = steps.map(|step| host.display(param, step.into())).collect();
                assert_eq!(shown, choices, "{id}");
            }
            Values::Number { unit, min, max, curve: None, .. } => {
                assert_eq!(info.max_value, f64::from(max - min), "{id}");
                assert_eq!(host.display(param, 1.0), format!("{} {unit}", min + 1.0).trim_end());
            }
            Values::Number { unit, min, max, curve: Some(curve), .. } => {
                assert_eq!(info.max_value, 1.0, "{id}");
                let shown = host.display(param, 0.3);
                assert_eq!(shown.split_once(' ').unwrap_or_default().1, unit, "{id}");
                host.play(1, &[(0, SetRaw(param, 0.3))]);
                let value = host.save()["params"][&id]["f32"].as_f64().unwrap() as f32;
                let share = (value - min) / (max - min);
                assert!((share - 0.3_f32.powf(curve)).abs() < 1e-5, "{id} is {value}");
            }
        }
    }
}

/// Both sides of these messages, at times in milliseconds, as a stored project sings them.
fn play(state: &str, messages: &[(u32, [u8; 3])], frames: usize) -> [Vec<f32>; 2] {
    let cue = |&(ms, message): &(u32, _)| (ms as usize * RATE / 1000, Midi(message));
    // As a host opens a project: the state comes first, so nothing glides to it.
    let mut host = Host::inactive();
    assert!(host.accepts(state.as_bytes()));
    host.activate(RATE).unwrap();
    let take = host.play(frames, &messages.iter().map(cue).collect::<Vec<_>>());
    [take.left, take.right]
}

#[test]
fn each_state_of_version_1_sounds_as_it_was_released() {
    for (name, state) in [
        ("state-v1", include_str!("../formats/state-v1.json")),
        ("state-v1-no-defaults", include_str!("../formats/state-v1-no-defaults.json")),
    ] {
        let found = departures(name, play(state, &PERFORMANCE, FRAMES));
        assert!(found.is_empty(), "{}", found.join("\n"));
    }
}

#[test]
fn the_state_of_version_2_sings_its_words_as_it_was_released() {
    let [left, _] = play(include_str!("../formats/state-v2.json"), &tune(10), 5 * RATE);
    let found = word_departures("state-v2", 10, left);
    assert!(found.is_empty(), "{}", found.join("\n"));
}
