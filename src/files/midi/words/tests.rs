use super::*;
use crate::files::midi::tests::{file, song};
use crate::text::Lyrics;

const TEXT: u8 = 1;
const LYRIC: u8 = 5;
/// The ticks of a step, which lasts half a second.
const STEP: u32 = 96;

/// Events with their ticks.
type Events = Vec<(u32, Vec<u8>)>;

/// An event at each step, from texts parted by `|`. An empty text is no event.
fn events(kind: u8, texts: impl AsRef<[u8]>) -> Events {
    let steps = texts.as_ref().split(|&byte| byte == b'|').zip(0..);
    let event = |(text, step): (&[u8], u32)| {
        (step * STEP, [&[0xff, kind, text.len() as u8], text].concat())
    };
    steps.filter(|(text, _)| !text.is_empty()).map(event).collect()
}

/// A note at each step that has an `x`.
fn notes(channel: u8, steps: &str) -> Events {
    let ticks = steps.match_indices('x').map(|(step, _)| step as u32 * STEP);
    let key = |velocity| vec![0x90 | channel, 60, velocity];
    ticks.flat_map(|tick| [(tick, key(100)), (tick + STEP - 1, key(0))]).collect()
}

fn song_of(tracks: &[Events]) -> Song {
    let bytes = |track: &Events| {
        let (mut track, mut now) = (track.clone(), 0);
        track.sort_by_key(|event| event.0);
        let timed = track.into_iter().flat_map(|(tick, event)| {
            let delta = tick - std::mem::replace(&mut now, tick);
            [vec![(delta >> 7) as u8 | 0x80, delta as u8 & 0x7f], event].concat()
        });
        timed.collect::<Vec<u8>>()
    };
    let tracks: Vec<_> = tracks.iter().map(bytes).collect();
    song(&file(1, [0, STEP as u8], &tracks.iter().map(Vec::as_slice).collect::<Vec<_>>()))
}

fn read(tracks: &[Events]) -> String {
    text(&syllables(&song_of(tracks)).unwrap().syllables).unwrap()
}

/// The text of lyric events over a melody, which must take exactly the melody's notes.
#[track_caller]
fn sung(texts: &str, steps: &str) -> String {
    let text = read(&[events(LYRIC, texts), notes(0, steps)]);
    let lyrics = Lyrics::new(&text).unwrap();
    assert_eq!((lyrics.len(), lyrics.warnings()), (steps.matches('x').count(), &[][..]), "{text}");
    text
}

#[test]
fn every_way_of_marking_words_gives_the_same_text() {
    for texts in [
        "Sil|ver |wa|ter |in |a |val|ley",
        "Sil|ver| wa|ter| in| a| val|ley",
        "Sil-|ver|wa-|ter|in|a|val-|ley",
        "Sil- |ver |wa - |ter |in |a |val-- |ley ",
        "Sil|-ver|wa|-ter|in|a|val|-ley",
        "Sil|ver^|wa|ter^|in^|a^|val|ley\0",
        "Sil|ver|wa|ter |in|a|val|ley",
    ] {
        assert_eq!(sung(texts, "xxxxxxxx"), "Sil-ver wa-ter in a val-ley", "{texts}");
    }
}

#[test]
fn the_files_own_signs_count_for_more_than_the_dictionary() {
    assert_eq!(sung("for |get |zim|bo", "xxxx"), "for get zim-bo");
    assert_eq!(sung("for|get|zim-|bo", "xxxx"), "for get zim-bo");
    assert_eq!(sung("for|get|to|me,|bless|ed|Ray", "xxxxxxx"), "for-get to me, bless-ed Ray");
}

#[test]
fn a_space_after_every_syllable_of_a_song_says_nothing() {
    let text = sung(&"sil |ver |moon |".repeat(9), &"x".repeat(27));
    assert_eq!(text, "sil-ver moon ".repeat(9).trim_end());
}

#[test]
fn every_mark_of_a_line_ends_one() {
    for texts in ["\\Go |home|/Stay |here", "Go |home\r|Stay |here\r\n", "<Go |home/|Stay |here"] {
        assert_eq!(sung(texts, "xxxx"), "Go home\nStay here", "{texts}");
    }
    assert_eq!(sung("Go |home|\r|Stay |here", "xx.xx"), "Go home\nStay here");
    assert_eq!(sung("Go |home. |Stay ||||here", "xxx...x"), "Go home.\nStay\nhere");
}

#[test]
fn a_note_without_a_syllable_holds_the_vowel_however_it_is_marked() {
    for mark in ["", "-", "*", " ", "_", "+"] {
        let texts = format!("Sil|{mark}|ver| moon,|{mark}|{mark}| shine| on");
        assert_eq!(sung(&texts, "xxxxxxxx"), "Sil-_-ver moon, _ _ shine on", "{mark:?}");
    }
    assert_eq!(read(&[events(LYRIC, "Sil-|*|ver|moon|-")]), "Sil-_-ver moon _");
}

#[test]
fn an_introduction_and_an_interlude_do_not_shift_the_words() {
    assert_eq!(
        sung("||Go |home |||||Stay |here", "xxxx..xxxx"),
        "ooh _\nGo home\nooh _\nStay here"
    );
}

#[test]
fn an_event_takes_the_notes_that_it_has_whatever_its_syllables() {
    assert_eq!(sung("silver |||fire, |burn", "xxxxx"), "silver _ fire[faɪɹ], burn");
    assert_eq!(sung("in |heaven |the_old |way", "xxxx"), "in heaven[hɛvn] theold[ðjoʊld] way");
    assert_eq!(sung("Over the hill\r||||far away\r", "xxxxxxx"), "Over the hill\nfar away");
}

#[test]
fn the_melody_is_the_voice_whose_notes_fit_best() {
    let words = events(LYRIC, "Go ||home |||and |stay");
    let [drums, busy, sparse, melody] =
        [notes(9, "x.x..xx"), notes(1, "xxxxxxxx"), notes(2, "x...x"), notes(3, "x.xx.xx")];
    assert_eq!(read(&[drums, busy, sparse, words, melody]), "Go home _ and stay");
}

#[test]
fn syllables_have_the_times_of_their_notes_at_any_tempo() {
    let slower = vec![(STEP, vec![0xff, 0x51, 3, 0x0f, 0x42, 0x40])];
    let mut words = events(LYRIC, "sil-|ver||moon");
    words[1].0 -= 5;
    let found = syllables(&song_of(&[words, slower, notes(0, "xxxx")])).unwrap().syllables;
    let found: Vec<_> = found.iter().map(|it| (it.seconds, &*it.text, it.ends_word)).collect();
    let expected = [(0.0, "sil", false), (0.5, "ver", false), (1.5, "", true), (2.5, "moon", true)];
    assert_eq!(found, expected);
}

#[test]
fn headers_comments_credits_and_labels_are_not_sung() {
    let mut track = Events::new();
    for comment in ["@KMIDI KARAOKE FILE", "@TMoon", "notes track", "S:", "%staves"] {
        track.extend(events(TEXT, comment));
    }
    let texts = "|Words by Ann|1.Sil|ver |{M}moon |Chorus:|[x2]shine |on |www.a.example|The end";
    track.extend(events(TEXT, texts));
    let tracks = [events(TEXT, "Made with a sequencer"), track, notes(0, "..xxx.xx")];
    assert_eq!(read(&tracks), "Sil-ver moon\nshine on");
}

#[test]
fn no_text_of_a_file_becomes_syntax() {
    assert_eq!(sung("{de}go |[a |b]e |{bar 9}so} |sil,-|(ver", "xxxxxx"), "go a be so sil-ver");
}

#[test]
fn words_that_stand_twice_are_sung_once() {
    let [lyrics, texts] = [LYRIC, TEXT].map(|kind| events(kind, "|Sil|ver |moon, |shine |on"));
    let line = events(LYRIC, "|Silver moon, shine on");
    let other_verse = events(LYRIC, "|Gold|en |sun, |go |down");
    for tracks in [
        [texts, lyrics.clone()],
        [lyrics.clone(), lyrics.clone()],
        [lyrics.clone(), other_verse.clone()],
        [[lyrics.clone(), lyrics.clone()].concat(), vec![]],
        [[lyrics.clone(), other_verse].concat(), vec![]],
        [[line, lyrics].concat(), vec![]],
    ] {
        assert_eq!(read(&tracks), "Sil-ver moon, shine on");
    }
}

#[test]
fn a_verse_in_a_track_of_its_own_follows_the_first() {
    let verses = ["Sil|ver |moon |shine", "||||Gold|en |sun |set"].map(|it| events(LYRIC, it));
    assert_eq!(read(&verses), "Sil-ver moon shine\nGold-en sun set");
}

#[test]
fn the_encoding_is_known_from_all_events_together() {
    for (label, texts, expected) in [
        ("utf-8", "Grü|ße |für |dich", "Grü-ße für dich"),
        ("windows-1252", "Grü|ße |für |dich", "Grü-ße für dich"),
        ("windows-1251", "Ти|ха|я |ночь |над |ре|кой", "Ти-ха-я ночь над ре-кой"),
        ("shift_jis", "さ|く|ら|の|は|な|が", "さ く ら の は な が"),
    ] {
        let page = encoding_rs::Encoding::for_label(label.as_bytes()).unwrap();
        let found = syllables(&song_of(&[events(LYRIC, page.encode(texts).0)])).unwrap();
        assert_eq!(text(&found.syllables).unwrap(), expected);
        assert_eq!(found.guessed_code_page.is_none(), label == "utf-8");
    }
    assert_eq!(read(&[events(LYRIC, b"\xff\xfeg\0o\0 \0|\xfe\xff\0o\0n")]), "go on");
}

#[test]
fn remarks_chords_and_bar_numbers_are_no_words() {
    for track in [
        vec![],
        events(LYRIC, " |\r|(c) 1999 Ann"),
        events(LYRIC, "C|Am|F#m7|G/B|Bbmaj7"),
        events(TEXT, "1|2|3|4|5"),
        events(TEXT, "Now play C|Now play D|Now play E|Now play F"),
        events(TEXT, "|Intro||||||Theme||||||Solo||||||End"),
    ] {
        let song = song_of(&[track, notes(0, &"x".repeat(20))]);
        assert_eq!(syllables(&song).unwrap_err(), WordsError::NoWords);
    }
}

#[test]
fn too_much_text_refuses_the_words_but_not_the_song() {
    let song = song_of(&[vec![events(LYRIC, "la ".repeat(40)).remove(0); 9000], notes(0, "x")]);
    assert!(song.has_notes());
    assert_eq!(syllables(&song).unwrap_err(), WordsError::TooMuchText);
}
