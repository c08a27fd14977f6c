//! `glottis phones`.

use serde_json::{Value, json};

use crate::studio::Studio;

fn parse(printed: &str) -> Value {
    serde_json::from_str(printed).unwrap()
}

#[test]
fn json_has_the_text_and_the_ipa_of_each_note() {
    let (printed, warnings) = Studio::new().run("phones Twinkle, star _ --language en --json");
    let notes = [("Twin", "twɪŋ"), ("kle", "kəl"), ("star", "stɑ"), ("", "ɑɹ")];
    assert_eq!(
        parse(&printed),
        json!(notes.map(|(text, ipa)| json!({ "text": text, "ipa": ipa })))
    );
    assert_eq!(warnings, "");
}

#[test]
fn the_table_has_a_row_for_each_note() {
    let studio = Studio::new();
    studio.write("song.txt", "ev-ry\r\nday _\r\n");
    assert_eq!(
        studio.run("phones --lyrics-file song.txt").0,
        "Note  Line  Text  IPA\n\
         1     1     ev    ɛv\n\
         2           -ry   ɹi\n\
         3     2     day   de\n\
         4           _     eɪ\n"
    );
}

#[test]
fn an_accent_that_is_stored_apart_gives_the_same_table() {
    assert_eq!(Studio::new().run("phones cafe\u{301}"), Studio::new().run("phones café"));
}

#[test]
fn a_word_that_cannot_be_read_is_named_with_its_file_and_line_and_keeps_its_note() {
    let studio = Studio::new();
    let utf16 = "\u{feff}Good\nлуна night".encode_utf16().flat_map(u16::to_le_bytes);
    studio.write("song.txt", utf16.collect::<Vec<_>>());
    let (printed, warnings) = studio.run("phones --lyrics-file song.txt --json");
    assert_eq!([1, 2].map(|note| parse(&printed)[note]["ipa"].clone()), ["lɑ", "naɪt"]);
    assert!(warnings.contains("song.txt") && warnings.contains("line 2: \"луна\""), "{warnings}");
}

#[test]
fn a_text_without_words_is_an_empty_list_with_a_warning() {
    let (printed, warnings) = Studio::new().run("phones ... --json");
    assert_eq!(parse(&printed), json!([]));
    assert!(warnings.contains("no words"), "{warnings}");
}

#[test]
fn what_cannot_be_shown_is_refused_with_its_cause() {
    let studio = Studio::new();
    studio.write("long.txt", "la ".repeat(40_000));
    for (arguments, cause) in [
        ("phones", "required"),
        ("phones la --lyrics-file long.txt", "cannot be used with"),
        ("phones la --language fr", "French is not supported"),
        ("phones --lyrics-file missing.txt", "missing.txt"),
        ("phones --lyrics-file long.txt", "limit of 100000 bytes"),
    ] {
        let message = studio.refusal(arguments);
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_guessed_language_is_printed_and_the_option_or_a_tag_overrules_it() {
    let studio = Studio::new();
    studio.write("song.txt", "Gute Nacht, mein Kind");
    let last = |printed: &str| parse(printed).as_array().unwrap().last().unwrap()["ipa"].clone();
    let (printed, notes) = studio.run("phones --lyrics-file song.txt --json");
    assert_eq!(last(&printed), "kɪnt");
    assert!(notes.contains("sung as German") && notes.lines().count() == 1, "{notes}");
    for (arguments, ipa) in [
        ("--lyrics-file song.txt --language en", "kaɪnd"),
        ("Kind --language DE", "kɪnt"),
        ("{de} Kind --language it", "kɪnt"),
    ] {
        let (printed, notes) = studio.run(&format!("phones {arguments} --json"));
        assert_eq!((last(&printed), &*notes), (json!(ipa), ""));
    }
}

#[test]
fn a_language_without_rules_is_named_with_the_nearest_and_the_brackets() {
    let (_, warnings) = Studio::new().run("phones Au clair de la lune, mon ami");
    for part in ["French is not supported", "Italian", "brackets"] {
        assert!(warnings.contains(part), "{warnings}");
    }
}
