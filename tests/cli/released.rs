//! Presets of the first release keep their sound, whatever parameters have been added since.

use crate::fingerprint::{PERFORMANCE, departures};
use crate::song::song;
use crate::studio::Studio;

#[test]
fn each_preset_of_version_1_sounds_as_it_was_released() {
    let factory = include_str!("../formats/factory-presets-v1.txt").split("\n=== ").skip(1);
    let mut presets: Vec<_> = factory.map(|entry| entry.split_once('\n').unwrap()).collect();
    assert_eq!(presets.len(), 48);
    presets.push(("preset-v1", include_str!("../formats/preset-v1.glottis")));

    let (studio, mut found) = (Studio::with_song(&song(&PERFORMANCE)), Vec::new());
    for (name, text) in presets {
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
