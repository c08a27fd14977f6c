//! Choosing parts, voices and bars, and the tracks for a rehearsal.

use super::notation::score;
use super::{cast, list, solo, studio};
use crate::sound::{Sound, key_hz};
use crate::studio::project_file;

fn trio() -> String {
    score(&[("Soprano 1", "F5*4=ah"), ("Soprano 2", "B4*4"), ("Bass", "C3*4")])
}

#[test]
fn parts_and_voices_are_chosen_by_name_or_number() {
    let chosen = |options| cast(&list(trio(), options).0);
    assert_eq!(chosen("--part sop"), "Soprano 1/Soprano Soprano 2/Soprano");
    assert_eq!(chosen("--part 3 --part 2 --voice bass=ogre"), "Soprano 2/Soprano Bass/Ogre");
    assert_eq!(chosen("-p child --voice 2=alto"), "Soprano 1/Child Soprano 2/Alto Bass/Child");
    let refusal = studio(trio()).refusal("render score -o out.wav --part tenor");
    assert!(refusal.contains("there are: 1 Soprano 1, 2 Soprano 2, 3 Bass"), "{refusal}");
}

#[test]
fn tempo_key_and_bars_can_be_changed() {
    let bars = "@60 C4*2=sil- | D4=ver E4~=moon | E4 F4=light | G4*2=shine";
    assert_eq!(solo(bars, "--bars 3 --tempo 50% --transpose -12").times(), "52@0+2 53@2+2");
    let part = solo(bars, "--bars 2- --tempo 120");
    assert_eq!(
        (&*part.texts(), &*part.notes[0].ipa, part.notes[3].start),
        ("ver moon light shine", "vɚ", 2.0)
    );
    let refusal = studio(score(&[("Voice", bars)])).refusal("score score --bars 3-9");
    assert!(refusal.contains("no bar 9") && refusal.contains("1 to 4"), "{refusal}");
}

#[test]
fn a_part_in_front_is_12_db_above_the_others() {
    let studio = studio(trio());
    let levels = |file: &str| {
        let sound = Sound::read(&studio.path(file));
        [77, 71, 48].map(|key| sound.partial(0.5..1.5, key_hz(key)))
    };
    studio.run("render score -o all.wav -p plain --each-part=louder");
    studio.run("render score -o bass.wav -p plain --louder bass");
    assert!(studio.read("all-3-Bass.wav") == studio.read("bass.wav"));
    let (all, bass) = (levels("all.wav"), levels("bass.wav"));
    for (part, expected_db) in [-12.04, -12.04, 0.0].into_iter().enumerate() {
        assert!((20.0 * (bass[part] / all[part]).log10() - expected_db).abs() < 0.1);
    }
}

#[test]
fn the_files_of_the_parts_add_up_to_the_whole() {
    let studio = studio(trio());
    studio.run("render score -o a.wav --each-part");
    assert_eq!(
        studio.files(),
        ["a-1-Soprano 1.wav", "a-2-Soprano 2.wav", "a-3-Bass.wav", "a.wav", "score"]
    );
    let sounds: Vec<_> =
        studio.files()[..4].iter().map(|it| Sound::read(&studio.path(it))).collect();
    for (index, whole) in sounds[3].samples.iter().enumerate() {
        assert!((sounds[..3].iter().map(|it| it.samples[index]).sum::<f64>() - whole).abs() < 1e-6);
    }
}

#[test]
fn the_hymn_has_four_voices_on_two_verses_and_the_block_size_changes_no_byte() {
    let hymn = project_file("assets/morning.musicxml");
    let (parts, messages) = list(&hymn, "");
    assert_eq!(cast(&parts), "Soprano/Soprano Alto/Alto Tenor/Tenor Bass/Bass");
    assert!(!messages.contains("warning"), "{messages}");
    assert!(parts.iter().all(|part| part.texts().replace(" _", "") == parts[0].texts()));
    assert!(
        parts[0].texts().contains("still. Eve ning") && parts[0].texts().ends_with("day. A men.")
    );

    let studio = studio(hymn);
    for size in [61, 4096] {
        studio.run(&format!("render score -o {size}.wav --bars 4-6 --block-size {size}"));
    }
    assert!(studio.read("61.wav") == studio.read("4096.wav"));
}
