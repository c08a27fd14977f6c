//! `glottis fit-voice`, and the tables that it has made.

use crate::studio::{Studio, data_file, project_file};

fn numbers(table: &[u8]) -> Vec<f64> {
    str::from_utf8(table).unwrap().split_whitespace().filter_map(|word| word.parse().ok()).collect()
}

#[test]
#[ignore = "needs GLOTTIS_DATA"]
fn the_mans_table_is_what_the_fit_gives() {
    let (studio, mut names) = (Studio::new(), String::new());
    for singer in ["m1", "m3", "m8"] {
        for style in ["belt", "breathy", "straight"] {
            for name in ["a", "e", "i", "o", "u"].map(|it| format!("{singer}_{style}_{it}.flac")) {
                studio.write(&name, data_file(&format!("singers/vocalset/{name}")));
                names += &format!(" {name}");
            }
        }
    }
    studio.run(&format!("fit-voice --size 20 -o man.txt{names}"));
    let [fitted, shipped] = [studio.read("man.txt"), project_file("assets/voice-tables/man.txt")]
        .map(|it| numbers(&it));
    assert_eq!(fitted.len(), shipped.len());
    // Another processor rounds otherwise, and the descent then ends a little elsewhere.
    for (fitted, shipped) in fitted.into_iter().zip(shipped) {
        let tolerance = if shipped > 40.0 { 0.05 * shipped } else { 3.0 };
        assert!((fitted - shipped).abs() < tolerance, "{fitted}, not {shipped}");
    }
}

#[test]
fn a_recording_is_refused_if_its_name_tells_nothing() {
    let studio = Studio::new();
    studio.write("take.flac", project_file("tests/audio/tone.flac"));
    let message = studio.refusal("fit-voice take.flac --size 20 -o man.txt");
    assert!(message.contains("take.flac: its name is not SINGER_STYLE_VOWEL"), "{message}");
    assert_eq!(studio.files(), ["take.flac"]);
}
