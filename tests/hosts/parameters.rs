//! Parameters as the host lists, shows and automates them.

use std::collections::HashSet;

use clack_extensions::params::{ParamInfoBuffer, ParamInfoFlags};
use clack_extensions::remote_controls::{PluginRemoteControls, RemoteControlsPageBuffer};
use glottis::Param;

use crate::cue::Cue::*;
use crate::cue::key;
use crate::host::{Host, RATE};
use crate::listen::level_db;

#[test]
fn every_parameter_is_listed_in_a_group_and_its_text_survives_a_round_trip() {
    let mut host = Host::inactive();
    let (mut ids, mut buffer) = (HashSet::new(), ParamInfoBuffer::new());
    // After them comes one that only tells the host of edits.
    let (plugin, count) = (host.instance.plugin_handle(), Param::ALL.len() as u32);
    assert_eq!(host.params.count(&plugin), count + 1);
    let edits = host.params.get_info(&plugin, count, &mut buffer).unwrap();
    assert!(ids.insert(edits.id) && edits.flags.contains(ParamInfoFlags::IS_HIDDEN));
    assert!(!edits.flags.contains(ParamInfoFlags::IS_AUTOMATABLE));
    for &param in Param::ALL {
        let info = host.info(param, &mut buffer);
        assert!(ids.insert(info.id) && !info.module.is_empty(), "{param:?}");
        let per_note = info.flags.contains(ParamInfoFlags::IS_MODULATABLE_PER_NOTE_ID);
        assert_eq!(per_note, param.is_per_note(), "{param:?}");
        for step in 0..=997 {
            let text = host.display(param, info.max_value * f64::from(step) / 997.0);
            let value = host.parse(param, &text).unwrap_or_else(|| panic!("{param:?}: {text}"));
            assert_eq!(host.display(param, value), text, "{param:?}");
        }
    }
}

#[test]
fn values_are_shown_and_typed_with_their_units_and_names() {
    let mut host = Host::inactive();
    for (param, typed, shown) in [
        (Param::F0, "1,5 kHz", "1500.0 Hz"),
        (Param::Rd, "9", "2.70"),
        (Param::Phonation, "Breathy", "breathy"),
        (Param::BendRange, "12 st", "12 semitones"),
        (Param::Drone, "yes", "on"),
    ] {
        let value = host.parse(param, typed).unwrap();
        assert_eq!(host.display(param, value), shown);
        assert_eq!(host.parse(param, "nan"), None);
    }
}

#[test]
fn the_first_remote_control_is_rd() {
    let mut host = Host::inactive();
    let (rd, mut buffer) = (host.id(Param::Rd), RemoteControlsPageBuffer::new());
    let plugin = host.instance.plugin_handle();
    let pages = plugin.get_extension::<PluginRemoteControls>().unwrap();
    assert_eq!(pages.get(&plugin, 0, &mut buffer).unwrap().param_ids[0], Some(rd));
}

#[test]
fn automation_moves_pitch_level_and_timbre() {
    let mut host = Host::steady(&[(Param::Registers, "0")]);
    host.sing(&[Set(Param::Drone, "on"), Set(Param::F0, "110")]).assert_sings(&[45.0]);
    let before = host.sing(&[Set(Param::F0, "220"), Set(Param::Rd, "0.5")]);
    before.assert_sings(&[57.0]);

    let softer = host.sing(&[Set(Param::Gain, "-12")]);
    assert!((level_db(&before.left) - level_db(&softer.left) - 12.0).abs() < 0.1);

    // Fant (1995): H1−H2 = −7.6 + 11.1·Rd, which is 11 dB over this step.
    let ([h1, h2, ..], [lax_h1, lax_h2, ..]) =
        (before.harmonics_db(57.0), host.sing(&[Set(Param::Rd, "1.5")]).harmonics_db(57.0));
    let rise = (lax_h1 - lax_h2) - (h1 - h2);
    assert!((rise - 11.1).abs() < 3.0, "{rise} dB");
}

#[test]
fn automation_begins_within_two_milliseconds_of_its_sample_and_never_before() {
    let play = |cue| {
        let mut host = Host::steady(&[]);
        host.blocks = vec![4096];
        host.play(4096, &[(0, On(key(60))), (2501, cue)]).left
    };
    let (moved, kept) = (play(Set(Param::Gain, "-20")), play(Midi([0xb0, 3, 0])));
    let first = moved.iter().zip(&kept).position(|(a, b)| a != b).unwrap();
    assert!((2501..2501 + RATE / 500).contains(&first), "{first}");
}
