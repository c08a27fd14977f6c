//! Each format, known by its content.

use std::io::{Cursor, Write};

use super::notation::score;
use super::{cast, list, studio};
use crate::song::tracks;
use crate::studio::project_file;

pub fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn musicxml_is_the_same_in_any_encoding_layout_or_archive() {
    let xml = score(&[("Voice", "C4=Grü- D4=ße")]);
    let expected = list(&xml, "").0;
    assert_eq!(expected[0].texts(), "Grü ße");

    let utf_16: Vec<u8> =
        format!("\u{feff}{xml}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    let declared =
        format!("<?xml version='1.0' encoding='ISO-8859-1'?><!DOCTYPE x SYSTEM 'x.dtd'>{xml}");
    let container =
        b"<container><rootfiles><rootfile full-path='b/b.xml'/></rootfiles></container>";
    let timewise = xml
        .replace("partwise", "timewise")
        .replace("<part id='P0'>\n<measure number='1'>", "<measure number='1'><part id='P0'>")
        .replace("</measure></part>", "</part></measure>");
    for file in [
        declared.chars().map(|c| c as u8).collect(),
        xml.replace('ü', "&#xFC;").replace('ß', "<![CDATA[ß]]>").into_bytes(),
        timewise.into_bytes(),
        zipped(&[("a.xml", b"<a/>"), ("META-INF/container.xml", container), ("b/b.xml", &utf_16)]),
        zipped(&[("song.musicxml", xml.as_bytes())]),
    ] {
        assert_eq!(list(file, "").0, expected);
    }
}

#[test]
fn a_ust_file_sings_the_kana_in_the_names_of_its_samples() {
    let (parts, messages) = list(project_file("tests/scores/sakura.ust"), "");
    assert_eq!(parts[0].times(), "69@0.5+0.5 69@1+0.25 69@1.25+0.25 71@1.5+1 72@2.5+1 69@4.5+1");
    assert_eq!(parts[0].texts(), "さ く っ ら _ ん");
    assert_eq!((&*parts[0].notes[0].ipa, &*parts[0].notes[4].ipa), ("sa", "a"));
    assert!(messages.contains("pitch curves") && messages.contains("Japanese"), "{messages}");
}

#[test]
fn a_ustx_file_spreads_its_words_and_follows_the_hints_that_are_known() {
    let (parts, messages) = list(project_file("tests/scores/duet.ustx"), "");
    assert_eq!(cast(&parts), "Lead/Soprano Low/Bass");
    assert_eq!(parts[0].times(), "72@0.5+0.5 74@1+0.5 72@1.5+0.5 71@2+1");
    assert_eq!(parts[0].texts(), "sil _ ver read");
    assert_eq!(parts[0].joined(|note| note.ipa.clone()), "sɪ ɪl vɚ ɹɛd");
    assert_eq!(parts[1].joined(|note| note.ipa.clone()), "noʊ mun");
    assert!(messages.contains("Draft is muted"), "{messages}");
}

/// A track with notes at these half seconds, and one with words at them.
fn notes(channel: u8, program: u8, key: u8, steps: &[u32]) -> Vec<(u32, Vec<u8>)> {
    let note = |&step: &u32| {
        [
            (500 * step, vec![0x90 | channel, key, 100]),
            (500 * step + 490, vec![0x80 | channel, key, 0]),
        ]
    };
    [(0, vec![0xc0 | channel, program])].into_iter().chain(steps.iter().flat_map(note)).collect()
}

fn words(texts: &str, steps: &[u32]) -> Vec<(u32, Vec<u8>)> {
    let event = |(text, step): (&str, &u32)| {
        (500 * step, [&[0xff, 5, text.len() as u8], text.as_bytes()].concat())
    };
    texts.split('|').zip(steps).map(event).collect()
}

fn midi(all: &[Vec<(u32, Vec<u8>)>]) -> Vec<u8> {
    let all: Vec<Vec<_>> =
        all.iter().map(|it| it.iter().map(|(at, bytes)| (*at, &bytes[..])).collect()).collect();
    tracks(&all.iter().map(Vec::as_slice).collect::<Vec<_>>())
}

#[test]
fn words_on_a_track_of_their_own_find_their_melody_in_a_midi_file() {
    let song = midi(&[
        words("Sil|ver |moon |shine", &[1, 2, 4, 6]),
        notes(0, 0, 48, &[0, 1, 2, 3, 4, 5, 6, 7]),
        notes(1, 73, 72, &[1, 2, 4, 5, 6]),
        notes(2, 73, 55, &[1, 2, 4, 6, 7]),
    ]);
    let (parts, messages) = list(&song, "");
    assert_eq!(cast(&parts), "Track 3/Soprano Track 4/Tenor");
    assert_eq!(
        (&*parts[0].texts(), &*parts[1].texts()),
        ("Sil ver moon _ shine", "Sil ver moon shine _")
    );
    assert!(messages.contains("left out: Track 2"), "{messages}");
}

#[test]
fn words_may_come_early_and_an_accompaniment_on_the_same_keys_cuts_no_note() {
    let steps = [1, 2, 3, 4];
    let early = words("Go |on |and |sing", &steps).into_iter().map(|(ms, text)| (ms - 150, text));
    let song = midi(&[early.collect(), notes(0, 52, 72, &steps), notes(0, 0, 72, &[1, 9])]);
    let (parts, _) = list(&song, "");
    assert_eq!((&*parts[0].texts(), parts[0].notes[0].length), ("Go on and sing", 0.49));
}

#[test]
fn each_voice_of_a_midi_file_keeps_its_own_words_and_verses() {
    let steps = [0, 1, 2, 3];
    let song = midi(&[
        notes(0, 52, 72, &steps),
        words("Go |on |and |sing", &steps),
        words("Stay |here |and |rest", &steps),
        notes(1, 52, 48, &steps),
        words("We |are |the |men", &steps),
    ]);
    let texts = |options| list(&song, options).0.iter().map(|it| it.texts()).collect::<Vec<_>>();
    assert_eq!(texts(""), ["Go on and sing", "We are the men"]);
    assert_eq!(texts("--verse 2"), ["Stay here and rest", "We are the men"]);
}

#[test]
fn without_its_words_a_midi_file_is_played_as_it_is() {
    let music = [notes(0, 0, 48, &[0, 1]), notes(1, 73, 72, &[0, 1])];
    let render = |song: Vec<u8>, options: &str| {
        let studio = studio(song);
        studio.run(&format!("render score -o out.wav {options}"));
        studio.read("out.wav")
    };
    let karaoke = midi(&[&music[..], &[words("Go |home", &[0, 1])]].concat());
    assert!(render(karaoke.clone(), "--no-lyrics") == render(midi(&music), ""));
    assert!(render(karaoke, "") != render(midi(&music), ""));
    assert_eq!(cast(&list(midi(&music), "").0), "Track 1/Default Track 2/Default");
}
