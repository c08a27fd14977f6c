use super::*;

const END: &[u8] = &[0, 0xff, 0x2f, 0];
/// Key 60 from tick 0, then key 62 from tick 96 to 192, in running status.
const TWO_NOTES: &[u8] = &[0, 0x90, 60, 100, 96, 60, 0, 0, 62, 100, 96, 62, 0];
const ONE_SECOND_BEATS: &[u8] = &[0xff, 0x51, 3, 0x0f, 0x42, 0x40];

fn chunk(id: &[u8], body: &[u8]) -> Vec<u8> {
    [id, &(body.len() as u32).to_be_bytes(), body].concat()
}

pub(super) fn file(format: u8, division: [u8; 2], tracks: &[&[u8]]) -> Vec<u8> {
    let header = chunk(b"MThd", &[0, format, 0, tracks.len() as u8, division[0], division[1]]);
    let tracks = tracks.iter().flat_map(|track| chunk(b"MTrk", &[track, END].concat()));
    header.into_iter().chain(tracks).collect()
}

pub(super) fn song(bytes: &[u8]) -> Song {
    let parsed = chunks::parse("song.mid", bytes).unwrap();
    assert_eq!(parsed.warnings, []);
    parsed.value
}

fn onsets(song: &Song) -> Vec<(f64, u8)> {
    let notes = song.messages.iter().filter(|&&(_, message, _)| is_note_on(message));
    notes.map(|&(seconds, [_, key, _], _)| (seconds, key)).collect()
}

fn refusal(bytes: &[u8]) -> String {
    chunks::parse("song.mid", bytes).unwrap_err().to_string()
}

#[test]
fn tempo_in_any_track_applies_to_all() {
    let song = song(&file(1, [0, 96], &[TWO_NOTES, &[&[48], ONE_SECOND_BEATS].concat()]));
    assert_eq!(onsets(&song), [(0.0, 60), (0.75, 62)]);
    assert_eq!(song.seconds(), 1.75);
}

#[test]
fn format_2_plays_tracks_in_turn_each_at_its_own_tempo() {
    let song = song(&file(2, [0, 96], &[&[&[0], ONE_SECOND_BEATS, TWO_NOTES].concat(), TWO_NOTES]));
    assert_eq!(onsets(&song), [(0.0, 60), (1.0, 62), (2.0, 60), (2.5, 62)]);
}

#[test]
fn smpte_time_ignores_tempo() {
    let track = [&[0], ONE_SECOND_BEATS, TWO_NOTES].concat();
    for (frames, ticks, seconds) in [(24_u8, 4, 1.0), (25, 40, 0.096), (29, 32, 0.1001)] {
        let song = song(&file(0, [frames.wrapping_neg(), ticks], &[&track]));
        assert!((onsets(&song)[1].0 - seconds).abs() < 1e-12, "{frames} frames a second");
    }
}

#[test]
fn running_status_outlives_meta_and_system_events() {
    let events: [&[u8]; _] = [
        &[0xff, 1, 2, b'h', b'i'],
        &[0xf0, 2, 0x7e, 0xf7],
        &[0xf7, 1, 0xfa],
        &[0xf2, 1, 2],
        &[0xfe],
    ];
    for event in events {
        let track = [&[0, 0x90, 60, 100, 48], event, &[48, 62, 100]].concat();
        assert_eq!(onsets(&song(&file(0, [0, 96], &[&track]))), [(0.0, 60), (0.5, 62)]);
    }
}

#[test]
fn a_note_off_in_a_later_track_does_not_end_a_new_note() {
    let song = song(&file(1, [0, 96], &[&[96, 0x90, 60, 2], &[0, 0x90, 60, 1, 96, 60, 0]]));
    let velocities: Vec<u8> = song.messages.iter().map(|(_, message, _)| message[2]).collect();
    assert_eq!(velocities, [1, 0, 2]);
}

#[test]
fn wrappers_unknown_chunks_and_padding_change_nothing() {
    let plain = file(0, [0, 96], &[TWO_NOTES]);
    let (header, track) = plain.split_at(14);
    let length = (plain.len() as u32).to_le_bytes();
    for bytes in [
        [header, &chunk(b"XFIH", b"MTrk, but not a track"), track].concat(),
        [header, &[0; 3], track, &[0x1a; 40]].concat(),
        [&chunk(b"MThd", &[0, 0, 0, 1, 0, 96, 0, 0]), track].concat(),
        [b"RIFF\0\0\0\0RMIDDISP\x01\0\0\0x\0data", &length[..], &plain, b"LIST\x04\0\0\0INFO"]
            .concat(),
        [&[0; 128], &plain[..]].concat(),
    ] {
        assert_eq!(onsets(&song(&bytes)), [(0.0, 60), (0.5, 62)]);
    }
}

#[test]
fn a_file_cut_anywhere_is_refused_or_used_with_a_warning() {
    let bytes = file(1, [0, 96], &[TWO_NOTES, TWO_NOTES]);
    let first_note_ends = 14 + 8 + 4;
    for length in 0..bytes.len() {
        let warnings = chunks::parse("song.mid", &bytes[..length]).map(|song| song.warnings.len());
        assert_eq!(warnings.ok(), (length >= first_note_ends).then_some(1), "{length} bytes");
    }
}

#[test]
fn any_one_damaged_byte_gives_a_refusal_or_events_in_order() {
    let bytes = file(1, [0, 96], &[&[&[9], ONE_SECOND_BEATS, TWO_NOTES].concat(), TWO_NOTES]);
    for (at, value) in (0..bytes.len()).flat_map(|at| (0..=255).map(move |value| (at, value))) {
        let mut damaged = bytes.clone();
        damaged[at] = value;
        if let Ok(WithWarnings { value: song, .. }) = chunks::parse("song.mid", &damaged) {
            let times = song.events().map(|(seconds, ..)| seconds).chain([song.seconds()]);
            assert!(times.is_sorted() && song.seconds().is_finite(), "byte {at} = {value}");
        }
    }
}

#[test]
fn damage_is_named_with_its_place() {
    assert_eq!(
        refusal(&file(0, [0, 96], &[&[0, 60, 100]])),
        "song.mid: track 1, byte 22: an event has no status byte"
    );
    assert_eq!(
        refusal(&file(0, [0, 0], &[TWO_NOTES])),
        "song.mid: byte 12: the header gives 0 ticks to a beat"
    );
    let mut huge = file(0, [0, 96], &[TWO_NOTES]);
    huge[18] = 0xf0;
    assert!(refusal(&huge).contains("track 1, byte 18: claims 4026531857 bytes"));
}

#[test]
fn too_many_events_are_refused() {
    let track = [&[0, 0xd0, 0], &[0, 0].repeat(MAX_EVENTS)[..]].concat();
    assert!(refusal(&file(0, [0, 96], &[&track])).contains("limit of 4000000 events"));
}

#[test]
fn channel_10_stays_only_inside_an_mpe_zone() {
    for (status, rpn, members, stays) in [
        (0xb0, 6, 15, true),
        (0xb0, 6, 9, true),
        (0xb0, 6, 8, false),
        (0xbf, 6, 6, true),
        (0xbf, 6, 5, false),
        (0xb0, 0, 12, false),
        (0xb3, 6, 15, false),
    ] {
        let track = [0, status, 101, 0, 0, 100, rpn, 0, 6, members, 0, 0x99, 60, 100];
        let mut song = song(&file(0, [0, 96], &[&track]));
        song.remove_drums();
        assert_eq!(song.has_notes(), stays, "{track:?}");
    }
}
