//! Real files. Their counts of notes are music21's, with the repeats expanded.

use super::{cast, list};
use crate::studio::data_file;

#[test]
#[ignore = "needs GLOTTIS_DATA"]
fn real_scores_have_their_notes_their_words_and_their_language() {
    #[rustfmt::skip]
    let cases = [
        ("music21/allor_che_ignuda.mxl", 3, 135, "Al lor che\u{35c}i gnu da", "Italian"),
        ("music21/fosterBrownHair.mxl", 1, 180, "I dream of Jean nie", "English"),
        ("music21/lift_every_voice.mxl", 4, 3 * 96, "Lift ev 'ry voice", "English"),
        ("openscore-lieder/Brahms-lc8707581.mxl", 4, 304, "Ge grü sset Ma ri a,", "German"),
        ("openscore-lieder/Donaudy-lc29420288.mxl", 1, 247, "Spi ra te pur,", "Italian"),
        ("sinsy-input/song-twinkletwinkle.xml", 1, 14, "Twin kle twin kle", "English"),
        ("converted/abc2midi-holy.mid", 4, 45, "Ho ly, ho ly,", "English"),
        ("converted/lilypond-arne.mid", 4, 367, "To _ sof _", "English"),
        ("utaformatix/tsukuyomi_vcv.ust", 1, 8, "ど れ み ふぁ", "Japanese"),
        ("utaformatix/standard.mid", 1, 8, "ど れ み ふぁ", "Japanese"),
    ];
    for (file, count, notes, start, language) in cases {
        let (parts, messages) = list(data_file(&format!("scores/{file}")), "");
        assert_eq!((parts.len(), parts[0].notes.len()), (count, notes), "{file}");
        assert!(parts[0].texts().starts_with(start), "{file}: {}", parts[0].texts());
        assert!(messages.contains(language) && !messages.contains("\"la\""), "{file}: {messages}");
    }
}

#[test]
#[ignore = "needs GLOTTIS_DATA"]
fn a_sonata_with_figured_bass_has_no_words() {
    let (parts, _) = list(data_file("scores/music21/1grave.xml"), "");
    assert_eq!(cast(&parts), "Violino I./Soprano Violino II./Soprano Violone e Organo/Bass");
    assert!(parts.iter().flat_map(|part| &part.notes).all(|note| note.ipa.is_empty()));
}

#[test]
#[ignore = "needs GLOTTIS_DATA"]
fn chinese_characters_get_one_message_that_says_how_to_respell_them() {
    let (_, messages) = list(data_file("scores/music21/test18.mid"), "");
    assert_eq!(messages.lines().filter(|line| line.contains("pinyin")).count(), 1, "{messages}");
}
