//! Released presets keep their sound, whatever parameters have been added since.

use crate::fingerprint::{PERFORMANCE, departures};
use crate::song::song;
use crate::studio::Studio;

#[test]
fn each_preset_of_version_1_sounds_as_it_was_released() {
    let mut presets = factory_presets(include_str!("../formats/factory-presets-v1.txt"));
    assert_eq!(presets.len(), 48);
    presets.push(("preset-v1", include_str!("../formats/preset-v1.glottis")));
    assert_released_sound(&presets);
}

#[test]
fn each_preset_of_version_2_sounds_as_it_was_released() {
    let mut presets = factory_presets(include_str!("../formats/factory-presets-v2.txt"));
    assert_eq!(presets.len(), 52);
    presets.push(("preset-v2", include_str!("../formats/preset-v2.glottis")));
    assert_released_sound(&presets);
}

/// The name and the text of each.
fn factory_presets(list: &str) -> Vec<(&str, &str)> {
    list.split("\n=== ").skip(1).map(|entry| entry.split_once('\n').unwrap()).collect()
}

fn assert_released_sound(presets: &[(&str, &str)]) {
    let (studio, mut found) = (Studio::with_song(&song(&PERFORMANCE)), Vec::new());
    for (name, text) in presets.iter().copied() {
        studio.write("old.glottis", text);
        let (_, warnings) = studio.run("render song.mid -o out.wav --preset old.glottis");
        // The performance has a chord, of which a preset with one voice warns.
        assert!(
            warnings.lines().all(|line| line.contains("voice_mode=poly")),
            "{name}: {warnings}"
        );
        let reader = hound::WavReader::open(studio.path("out.wav")).unwrap();
        let both: Vec<f32> = reader.into_samples().map(Result::unwrap).collect();
        let sides = [0, 1].map(|side| both[side..].iter().step_by(2).copied().collect());
        found.extend(departures(name.trim_end(), sides));
    }
    assert!(found.is_empty(), "{}", found.join("\n"));
}
