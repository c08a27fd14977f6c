//! The user's own presets.

use std::fs;

use crate::song::melody;
use crate::studio::Studio;

fn studio() -> Studio {
    let studio = Studio::with_song(&melody(&[60], 200));
    fs::create_dir(studio.path("presets")).unwrap();
    let lax = studio.run("presets --show plain --set rd=2").0.replace("\"Plain\"", "AC/DC v1.2");
    studio.write("presets/lax.glottis", lax);
    studio.write("presets/Torn.glottis", "rd = 1\nrate = lots");
    studio
}

#[test]
fn a_user_preset_sounds_the_same_by_name_and_by_path() {
    let studio = studio();
    studio.sing("--set rd=2");
    for preset in ["ac/dc-v1.2", "presets/lax.glottis"] {
        studio.run(&format!("render song.mid -o mine.wav --preset {preset}"));
        assert!(studio.read("mine.wav") == studio.read("out.wav"), "{preset}");
    }
}

#[test]
fn user_presets_are_listed_only_when_asked_for() {
    let studio = studio();
    assert_eq!(studio.run("presets"), Studio::new().run("presets"));
    let (names, warnings) = studio.run("presets --user");
    assert_eq!(names, "AC/DC v1.2\n");
    assert!(warnings.contains("Torn.glottis: line 2: "), "{warnings}");
    assert_eq!(studio.run("presets --folder").0.trim_end(), studio.path("presets").as_os_str());
}

#[test]
fn a_broken_user_preset_names_its_line() {
    let error = studio().refusal("render song.mid -o out.wav --preset torn");
    assert!(error.contains("Torn.glottis: line 2: `rate` cannot be `lots`"), "{error}");
}

#[test]
fn a_user_preset_is_not_rendered_over() {
    let error = studio().refusal("render song.mid -o presets/lax.glottis --preset ac/dc-v1.2");
    assert!(error.contains("is also an input"), "{error}");
}

#[cfg(not(feature = "standalone"))]
#[test]
fn play_without_its_feature_says_how_to_get_it() {
    assert!(Studio::new().refusal("play --backend dummy").contains("cargo xtask play"));
}
