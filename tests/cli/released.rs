//! Released presets keep their sound, whatever parameters have been added since.

use crate::fingerprint::{PERFORMANCE, departures, tune, word_departures};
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

/// The phones that brackets can name.
const VOWELS: &str = "i ɪ e ɛ æ a ɑ ɔ o ʊ u ʌ ə ɝ ɚ y ʏ ø œ ɐ ɯ ɤ ɿ ʅ";
const CONSONANTS: &str = "p b t d k ɡ ts tʃ dʒ ʈʂ tɕ f v θ ð s z ʃ ʒ ʂ ɕ x h m n ŋ l ɫ ɹ w j ʔ dz dʑ \
    pʰ tʰ kʰ tsʰ ʈʂʰ tɕʰ ɸ ç χ ʁ β ɣ ʝ ɲ ɴ ʎ ɾ r ɻ ɥ";
/// Words with all the others, and with diphthongs, clusters, long and held consonants.
const WORDS: &str = "{de}See {de}so {de}und {de}bitte {de}Bett {es}nada {es}todo {it}tutto \
    {it}babbo {it}dado {it}gago {it}gigi {it}vivo {it}rosa {it}lala {ja}さくら {zh}shi4 \
    water ladder sigh sow say soy strengths mm shh";

#[test]
fn each_phone_of_version_2_sounds_as_it_was_released() {
    let vowels = VOWELS.split(' ').map(|vowel| format!("{{de}}[{vowel}.{vowel}]"));
    let consonants = CONSONANTS.split(' ').map(|it| format!("{{de}}[{it}a.{it}i{it}]"));
    let (studio, mut found) = (Studio::with_song(&song(&tune(2))), Vec::new());
    for text in vowels.chain(consonants).chain(WORDS.split(' ').map(str::to_owned)) {
        let [left, _] = sing(&studio, "version = 2", &format!("--lyrics {text}"));
        found.extend(word_departures(&text, 2, left));
    }
    assert!(found.is_empty(), "{}", found.join("\n"));
}

#[test]
fn old_presets_sing_words_as_they_were_released() {
    const OWN_WORDS: [&str; 4] = ["chant-v2", "doo-wop-v2", "scat-v2", "talking-robot-v2"];
    const OTHERS: [&str; 5] =
        ["default-v2", "baritone-v2", "tenor-v2", "chamber-choir-v2", "breathy-v2"];
    let mut presets = factory_presets(include_str!("../formats/factory-presets-v2.txt"));
    presets.retain(|(name, _)| OWN_WORDS.contains(name) || OTHERS.contains(name));
    presets.push(("preset-v1-lyrics", include_str!("../formats/preset-v1-lyrics.glottis")));
    assert_eq!(presets.len(), 10);
    let (studio, mut found) = (Studio::with_song(&song(&tune(10))), Vec::new());
    studio.write("words.txt", "Better days and nights of laughter, hold me");
    for ((name, text), way) in presets.iter().flat_map(|it| [(it, ""), (it, " --live")]) {
        let words = if OTHERS.contains(name) { "--lyrics-file words.txt" } else { "" };
        let [left, _] = sing(&studio, text, &format!("{words}{way}"));
        found.extend(word_departures(&format!("{name}{way}"), 10, left));
    }
    assert!(found.is_empty(), "{}", found.join("\n"));
}

/// The name and the text of each.
fn factory_presets(list: &str) -> Vec<(&str, &str)> {
    let entries = list.split("\n=== ").skip(1).map(|entry| entry.split_once('\n').unwrap());
    entries.map(|(name, text)| (name.trim_end(), text)).collect()
}

/// Both sides of the studio's song, as the preset with this text sings it.
fn sing(studio: &Studio, preset: &str, options: &str) -> [Vec<f32>; 2] {
    studio.write("old.glottis", preset);
    let (_, warnings) =
        studio.run(&format!("render song.mid -o out.wav --preset old.glottis {options}"));
    // A preset with one voice warns of a chord, and any of words that do not fit the notes.
    let is_expected = |line: &str| line.contains("voice_mode=poly") || line.contains("syllable");
    assert!(warnings.lines().all(is_expected), "{preset} {options}: {warnings}");
    let reader = hound::WavReader::open(studio.path("out.wav")).unwrap();
    let both: Vec<f32> = reader.into_samples().map(Result::unwrap).collect();
    [0, 1].map(|side| both[side..].iter().step_by(2).copied().collect())
}

fn assert_released_sound(presets: &[(&str, &str)]) {
    let studio = Studio::with_song(&song(&PERFORMANCE));
    let found = presets.iter().flat_map(|(name, text)| departures(name, sing(&studio, text, "")));
    let found: Vec<_> = found.collect();
    assert!(found.is_empty(), "{}", found.join("\n"));
}
