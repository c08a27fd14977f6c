//! Which words each note sings.

use super::notation::score;
use super::{cast, list, solo, studio};
use crate::lyrics::hisses_at;
use crate::sound::Sound;

fn ipa(bars: &str, options: &str) -> String {
    solo(bars, options).joined(|note| note.ipa.clone())
}

#[test]
fn syllables_are_pronounced_as_words_even_where_nothing_marks_them() {
    assert_eq!(ipa("C4=wa- C4=ter C4=ri- C4=ses", ""), "wɔ tɚ ɹaɪ zəz");
    assert_eq!(ipa("C4=wa C4=ter C4=ri C4=ses", ""), "wɔ tɚ ɹaɪ zəz");
}

#[test]
fn a_melisma_keeps_its_last_consonants_for_its_last_note() {
    assert_eq!(ipa("C4=night D4 E4 C4=sil- D4 r E4 C4=ver", ""), "na a aɪt sɪ ɪ ɪl vɚ");
}

#[test]
fn labels_and_figured_bass_are_not_sung() {
    let bars = "C4=1._Go/(2)Stay C4=Chorus:_home/here";
    assert_eq!(solo(bars, "").texts(), "Go home Stay here");
    let (parts, messages) =
        list(score(&[("Voice", "C5=go C5=home"), ("Organ", "C3=6/b C3=4")]), "");
    assert_eq!((parts.len(), messages.contains("accompaniment is left out: Organ")), (1, true));
}

#[test]
fn all_verses_are_sung_with_or_without_a_repeat_sign() {
    let verse = "C4=a/b/c C4=d/e/f";
    assert_eq!(solo(verse, "").texts(), "a d b e c f");
    assert_eq!(solo(&format!("{verse} :| | C4=end"), "").texts(), "a d b e c f end");
    assert_eq!(solo(&format!("{verse} \"D.C."), "").texts(), "a d b e c f");
    assert_eq!(
        solo(&format!("{verse} | [1 C4=on ] :| | [2 C4=end ]"), "").texts(),
        "a d on b e on c f end"
    );
}

#[test]
fn a_chorus_follows_each_verse_and_one_verse_can_be_had_alone() {
    let song = "C4=go/stay C4=home/here | C4=sing C4=it C4=loud";
    assert_eq!(solo(song, "").texts(), "go home sing it loud stay here sing it loud");
    assert_eq!(solo(song, "--verse 2").texts(), "stay here sing it loud");
    assert_eq!(solo(&format!("{song} :|"), "--verse 2").texts(), "stay here sing it loud");
    let refusal = studio(score(&[("Voice", song)])).refusal("score score --verse 3");
    assert!(refusal.contains("has 2 verses, and no verse 3"), "{refusal}");
}

#[test]
fn a_refrain_that_a_da_capo_leads_back_to_stands_once_between_verses() {
    let song = "C4=la C4=li C4=lo \"Fine | C4=one/two \"D.C._al_Fine";
    assert_eq!(solo(song, "").texts(), "la li lo one la li lo two la li lo");
    assert_eq!(solo(song, "--verse 2").texts(), "la li lo two la li lo");
    let bridged = "$segno C4=one/two \"To_Coda | C4=bridge \"D.S._al_Coda | $coda C4=end";
    assert_eq!(solo(bridged, "--verse 2").texts(), "two end");
}

#[test]
fn a_repeat_within_a_verse_keeps_that_verse() {
    let song = "C4=one/two | |: C4=red/blue :|";
    assert_eq!(solo(song, "").texts(), "one red red two blue blue");
}

#[test]
fn each_verse_has_its_own_rhythm() {
    let part = solo("r C4=/the C4~=moon/sil- C4=/ver D4=is/moon E4=high/", "");
    assert_eq!(part.texts(), "moon is high the sil ver moon _");
    assert_eq!(part.notes[0].length, 1.0);
}

#[test]
fn a_line_in_another_language_is_a_translation_and_no_verse() {
    let german = "Der Mond ist schon auf und die Nacht ist still und ich bin nicht mehr bei dir mein Herz ist so schwer";
    let english =
        "The moon is now up and the night is still and I am no more with you my heart is so sad";
    let notes = german.split(' ').zip(english.split(' ')).map(|(a, b)| format!("C4={a}/{b}"));
    let bars = notes.collect::<Vec<_>>().join(" ");
    assert_eq!(solo(&bars, "").texts(), german);
    assert_eq!(solo(&bars, "--verse 2").texts(), english);
    assert_eq!(solo(&bars, "--language en").texts(), english);
}

#[test]
fn the_language_comes_from_the_option_or_else_the_file_or_else_the_words() {
    let plain = score(&[("Voice", "C4=Ky- C4=ri- C4=e C4=e- C4=le- C4=i- C4=son C4=coe- C4=li")]);
    let declared = plain.replacen("<text>", "<text xml:lang='es'>", 1);
    let sung = |xml: &str, options| {
        let (parts, messages) = list(xml, options);
        (parts[0].notes[7].ipa.chars().next().unwrap(), messages.contains("sung as"))
    };
    assert_eq!(sung(&plain, ""), ('t', true));
    assert_eq!(sung(&declared, ""), ('k', false));
    assert_eq!(sung(&declared, "--language la"), ('t', false));
    let (_, messages) = list(plain.replacen("<text>", "<text xml:lang='fr'>", 1), "");
    assert!(messages.contains("French"), "{messages}");
}

#[test]
fn voices_borrow_words_and_instruments_are_left_out() {
    let hymn = score(&[
        ("Soprano", "C5=sil- C5=ver C5*2=moon"),
        ("Alto", "E4*0.5 F4*0.5 E4 E4 F4"),
        ("", "C3 C3 C3*2"),
        ("Piano", "C3 C3 C3*2"),
        ("", "C3*0.5 r*3 C3*0.5"),
    ]);
    let (parts, messages) = list(&hymn, "");
    assert_eq!(cast(&parts), "Soprano/Soprano Alto/Alto Part 3/Bass");
    assert_eq!((&*parts[1].texts(), &*parts[2].texts()), ("sil _ ver moon _", "sil ver moon"));
    assert!(messages.contains("left out: Piano, Part 5"), "{messages}");
    assert_eq!(cast(&list(&hymn, "--part piano").0), "Piano/Bass");
}

#[test]
fn a_passage_without_words_borrows_them_but_an_introduction_has_none_to_borrow() {
    let parts = [("Soprano", "r*2 C5=go r C5=sil- C5=ver"), ("Alto", "E4 r E4=stay r E4 E4")];
    let (parts, _) = list(score(&parts), "");
    assert_eq!(parts[1].joined(|note| note.ipa.clone()), "u steɪ sɪl vɚ");
}

#[test]
fn typed_words_or_none_take_the_place_of_the_scores() {
    let bars = "C4=go D4 E4=home";
    assert_eq!(solo(bars, "--lyrics hallelujah").texts(), "hal le lu");
    assert_eq!(ipa(bars, "--no-lyrics"), "  ");
}

#[test]
fn notes_too_short_for_a_syllable_shift_no_later_word() {
    let studio =
        studio(score(&[("Voice", "@300 A3*0.0833=ah A3*0.0833=ah A3*4.8333=ah A3*5=saw A3*5=ah")]));
    studio.run("render score -o out.wav -p plain --language en");
    let sound = Sound::read(&studio.path("out.wav"));
    assert_eq!([0.95, 1.05, 1.95].map(|seconds| hisses_at(&sound, seconds)), [true, false, false]);
}
