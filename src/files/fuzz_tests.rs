//! Every reader on damaged copies of a good file: it gives a usable result or a message of one line.
//!
//! `GLOTTIS_FUZZ_ROUNDS` makes the run longer.

use std::fs;
use std::path::Path;

use super::*;
use crate::dsp::random::Random;
use crate::engine::Param;
use crate::score::Reading;

#[rustfmt::skip]
const PIECES: [&[u8]; 32] = [
    b"\n", b"\r", b",", b";", b"\t", b" ", b"\"", b"\\", b"#", b"!", b"(", b")", b"=", b"/", b".",
    b"-", b"0", b"e999", b"nan", b"inf", b"ms", b"99999999999999999999", b"-2147483648", b"\xe9",
    "é".as_bytes(), "−".as_bytes(), b"\0\0\0\0", b"\xff\xff\xff\xff", b"\x7f\xff\xff\xff",
    b"\xff\xfe", b"MTrk", b"data",
];

fn damage(bytes: &mut Vec<u8>, random: &mut Random) {
    let mut below = |count: usize| random.bits() as usize % count;
    for _ in 0..=below(4) {
        let start = below(bytes.len() + 1);
        let span = start..bytes.len().min(start + below(12));
        let piece = PIECES[below(PIECES.len())].to_vec();
        let (span, new) = match below(6) {
            0 => (start..bytes.len().min(start + 1), vec![below(256) as u8]),
            1 => (start..bytes.len().min(start + piece.len()), piece),
            2 => (start..start, piece),
            3 => (start..start, bytes[span].to_vec()),
            4 => (span, Vec::new()),
            _ => (span, piece),
        };
        bytes.splice(span, new);
    }
}

/// Calls `read` on a file called `name`. It is to assert what must hold of a result.
fn fuzz(name: &str, good: &[u8], read: impl Fn(&Path) -> Result<(), FileError>) {
    let rounds = std::env::var("GLOTTIS_FUZZ_ROUNDS").map_or(1500, |n| n.parse().unwrap());
    let folder = tempfile::tempdir().unwrap();
    let (path, mut refused) = (folder.path().join(name), 0);
    fs::write(&path, good).unwrap();
    read(&path).unwrap();
    for seed in 0..rounds {
        let mut bytes = good.to_vec();
        damage(&mut bytes, &mut Random::new(seed));
        fs::write(&path, &bytes).unwrap();
        if let Err(error) = read(&path) {
            let message = error.to_string();
            assert!(message.contains(name) && !message.contains(char::is_control), "{message:?}");
            refused += 1;
        }
    }
    assert!(0 < refused && refused < rounds, "{name}: {refused} refused");
}

#[test]
fn a_damaged_song_keeps_its_events_in_order() {
    fuzz("a.mid", include_bytes!("../../assets/demo.mid"), |path| {
        let mut song = midi::Song::parse(path, &fs::read(path).unwrap())?.value;
        song.remove_drums();
        song.pair_notes();
        song.undo_doubled_dynamics();
        assert!(song.last_release_s() <= song.seconds());
        let times = song.events().map(|(seconds, ..)| seconds).chain([song.seconds()]);
        assert!(times.is_sorted() && song.seconds().is_finite());
        Ok(())
    });
}

#[test]
fn a_damaged_karaoke_file_gives_words_that_can_be_sung() {
    let good = b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk\0\0\0\x3c\0\xff\x01\x03@Ta\
                 \0\xff\x05\x06/1.Sil\0\x90\x3c\x40\x60\xff\x05\x04ver \0\x3e\x40\x60\x40\x40\
                 \x60\xff\x05\x0e{M}fire, [x]\xe9\r\0\x41\x40\0\xff\x2f\0";
    fuzz("a.kar", good, |path| {
        assert!(!lyrics::read_text(path)?.value.contains(['{', '}']));
        sing(path)?;
        lyrics::read(path, None).map(drop)
    });
}

/// Reads a score, and does with it all that `render` does before it makes sound.
fn sing(path: &Path) -> Result<(), FileError> {
    let mut score = match score::read(path, Reading::default())?.value {
        score::Music::Score(score) => score,
        score::Music::Midi(mut song) => {
            song.part_tracks();
            song.pair_notes();
            song.score(Reading::default()).map_err(|cause| FileError::whole(path, cause))?.0
        }
    };
    let sung = score.sung_parts();
    score.pronounce(None, &sung);
    for part in &score.parts {
        let times = part.cues(0.0).into_iter().map(|cue| cue.seconds);
        assert!([0.0].into_iter().chain(times).chain([score.seconds + 0.01]).is_sorted());
        assert!([0, part.notes().count()].contains(&part.lyrics().len()));
    }
    Ok(())
}

#[test]
fn a_damaged_score_keeps_its_notes_in_order() {
    let xml = include_bytes!("../../tests/scores/all-signs.musicxml");
    fuzz("a.musicxml", xml, sing);
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive.start_file("a.xml", zip::write::SimpleFileOptions::default()).unwrap();
    std::io::Write::write_all(&mut archive, xml).unwrap();
    fuzz("a.mxl", &archive.finish().unwrap().into_inner(), sing);
}

#[test]
fn a_damaged_project_of_utau_keeps_its_notes_in_order() {
    fuzz("a.ust", include_bytes!("../../tests/scores/sakura.ust"), sing);
    fuzz("a.ustx", include_bytes!("../../tests/scores/duet.ustx"), sing);
}

#[test]
fn a_damaged_contour_stays_finite_and_in_order() {
    let good = "Title\ntime (ms);f0;rd;kk\n0;110;0,5;1\n\"9\";1.200;2,7;0,8\n500;0;1;1 \n";
    fuzz("a.csv", good.as_bytes(), |path| {
        let defaults = contour::Defaults {
            rd: None,
            factors: [None; 3],
            pair: None,
            aspiration: 0.0,
            sample_rate: 8000,
        };
        let knots = contour::read(path, defaults)?.value.glottis.0;
        assert!(knots.is_sorted_by_key(|knot| knot.0));
        assert!(knots.iter().all(|(time, point)| (time + point.f0_hz + point.k.kk).is_finite()));
        Ok(())
    });
}

#[test]
fn a_damaged_frame_table_stays_finite() {
    let sample = include_str!("../../tests/formats/frames-v2.csv");
    let good: String = sample.split_inclusive('\n').take(3).collect();
    fuzz("a.csv", good.as_bytes(), |path| {
        for frame in frames::read(path)?.value.0 {
            let values = [frame.f0_hz, frame.ee, frame.noise, frame.quotients.shape().rd()];
            assert!(values.iter().chain(&frame.tract_hz).all(|value| value.is_finite()));
        }
        Ok(())
    });
}

#[test]
fn a_damaged_preset_that_opens_can_be_saved_and_opened_again() {
    let table = "Title\nid;value;unit\nname;\"A \"\"B\"\"\"\nrelease;0,4;s\nF0 (Hz);99;\n";
    let with_lyrics = include_str!("../../tests/formats/preset-v1-lyrics.glottis");
    for good in [include_str!("../../tests/formats/preset-v1.glottis"), with_lyrics, table] {
        fuzz("a.glottis", good.as_bytes(), |path| {
            let preset = preset::Preset::read(path)?.value;
            assert!(Param::ALL.iter().all(|&param| preset.patch[param].is_finite()));
            fs::write(path, preset.to_string()).unwrap();
            assert_eq!(preset::Preset::read(path).unwrap().value, preset);
            Ok(())
        });
    }
}

#[test]
fn a_damaged_tuning_has_only_real_frequencies() {
    let check = |source: scala::TuningSource| {
        let tuning = source.tuning()?;
        let mut frequencies = (0..128).filter_map(|key| tuning.frequency(key));
        assert!(frequencies.all(|hz| hz > 0.0 && hz.is_finite()));
        Ok(())
    };
    let scale = b"! a.scl\nThree\n 3\n 386.31 E\n 3/2\n 2\n";
    fuzz("a.scl", scale, |path| check(scala::TuningSource::read(Some(path), None)?));
    let keymap = b"! a.kbm\n3\n0\n127\n60\n62\n440.0\n12\n0\nx\n-7\n";
    fuzz("a.kbm", keymap, |path| check(scala::TuningSource::read(None, Some(path))?));
}

#[test]
fn a_damaged_list_of_prompts_gives_only_texts_with_recordings() {
    for good in ["( a1 \"Say \\\"no\\\".\" )\n", "Title\ntext,id\n\"Well, no\",a1\n"] {
        fuzz("txt.done.data", good.as_bytes(), |path| {
            let recording = path.with_file_name("wav").join("a1.wav");
            fs::create_dir_all(recording.parent().unwrap()).unwrap();
            fs::write(&recording, "").unwrap();
            let prompts = corpus::read(path.parent().unwrap())?.value;
            assert!(prompts.iter().all(|p| !p.text.is_empty() && p.recording == recording));
            Ok(())
        });
    }
}

#[test]
fn a_damaged_wav_header_gives_finite_sound() {
    let good =
        b"RIFF\x48\0\0\0WAVEJUNK\x03\0\0\0abc\0fmt \x10\0\0\0\x03\0\x01\0\x80\x3e\0\0\0\xfa\0\0\
                 \x04\0\x20\0data\x10\0\0\0\0\0\0\x3f\0\0\0\xbf\0\0\0\x3f\0\0\0\xbf";
    fuzz("a.wav", good, |path| {
        assert!(audio::read(path, 16_000)?.value.iter().all(|sample| sample.is_finite()));
        Ok(())
    });
}
