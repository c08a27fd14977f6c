//! Damaged scores, and small ones that ask for too much.

use super::formats::zipped;
use super::notation::score;
use super::studio;
use crate::limits::refusal;

#[track_caller]
fn assert_refused(content: impl AsRef<[u8]>, expected: &str) {
    let studio = studio(content);
    let message = refusal(&studio, "render score -o out.wav");
    assert!(message.contains(expected), "{message}");
    assert_eq!(studio.files(), ["score"]);
}

#[test]
fn damage_is_named_with_its_line_and_bar() {
    let xml = score(&[("Voice", "C4 | D4*2 | E4")]);
    assert_refused(
        xml.replace(">24<", ">two<"),
        "line 3: bar 2: the duration `two` is not a number",
    );
    assert_refused(xml.replace(">E<", ">H<"), "line 4: bar 3: the step `H` is not A to G");
    assert_refused(xml.replace("D</step>", "D</stop>"), "line 3: the XML is damaged");
    assert_refused(&xml[..xml.find(">E<").unwrap() + 1], "line 4: the file is cut short");
    assert_refused("[#SETTING]\n[#0000]\nLength=long\n", "line 3: Length is `long`");
    assert_refused(
        "voice_parts:\n- notes:\n  - {position: 0, duration: x, tone: 60}\n",
        "line 3: ",
    );
    assert_refused(&zipped(&[("a.xml", xml.as_bytes())])[..90], "damaged ZIP");
}

#[test]
fn other_kinds_of_file_are_named() {
    assert_refused("Twinkle, twinkle", "is not a MIDI file, MusicXML, UST or USTX");
    assert_refused("<html></html>", "its root is `html`");
    assert_refused(zipped(&[("a.mscx", b"<museScore/>")]), "export it as MusicXML");
}

#[test]
fn no_entity_is_expanded_or_fetched() {
    let xml = score(&[("Voice", "C4=&a;")]);
    for entity in ["'&b;&b;&b;&b;'", "SYSTEM 'score'"] {
        let declared = format!("<!DOCTYPE score-partwise [<!ENTITY a {entity}>]>{xml}");
        assert_refused(declared, "`&a;` is not an entity of XML itself");
    }
}

#[test]
fn what_expands_without_bound_is_refused() {
    assert_refused(zipped(&[("a.xml", &vec![b' '; 49 << 20])]), "the limit of 48 MiB");
    assert_refused("<a>".repeat(100_000), "nested more than 64 deep");
    assert_refused(format!("<a>{}", "<b/>".repeat(2_600_000)), "more than 2500000 elements");
    assert_refused(format!("voice_parts: {}", "[".repeat(100_000)), "YAML");
    let aliases = (1..30).map(|level| format!("a{level}: &a{level} [*a{0}, *a{0}]\n", level - 1));
    assert_refused(
        format!("ustx_version: 1\na0: &a0 [1]\n{}", aliases.collect::<String>()),
        "YAML",
    );
}

#[test]
fn endless_repeats_are_refused_with_their_bar() {
    assert_refused(
        score(&[("Voice", "C4 | |: C4 :|99999999999999999999999")]),
        "bar 2: with its repeats",
    );
    assert_refused(score(&[("Voice", "C4*4 :|9000")]), "the limit of 3 hours");
    let nested = ["|: C4 | ".repeat(2000), "C4 :| | ".repeat(2000), "C4".into()].concat();
    assert_refused(score(&[("Voice", &nested)]), "repeats lie inside each other");
}
