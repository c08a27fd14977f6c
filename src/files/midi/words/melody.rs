//! Finds the notes that the words belong to, and gives each of them a syllable.

use std::collections::BTreeMap;

use super::fragment::Fragment;
use super::{TimedSyllable, is_at_any};
use crate::files::midi::{DRUM_CHANNEL, Song, Track, is_note_on};

/// Notes that follow this closely are one chord, and take one syllable, as in the engine.
pub const CHORD_GAP_S: f64 = 0.032;
/// A melody has a note at this share of the syllables, or more.
const MIN_MATCHED: f64 = 0.6;
const SURE_MATCHED: f64 = 0.95;
/// What a note without a syllable counts against a melody, where one with a syllable counts 1 for it.
const SPARE_NOTE_COST: f64 = 0.1;
/// A syllable takes a note up to this far away, as after a grace note.
const MAX_SHIFT_S: f64 = 0.3;
/// A vowel is not held across a rest this long.
const REST_S: f64 = 1.0;
/// What an introduction or an interlude sings, so that the words after it keep their notes.
const FILLER: &str = "ooh";

/// The notes of one channel in one track.
pub struct Voice {
    pub track: Track,
    pub channel: u8,
    pub notes: Vec<Note>,
    /// A bit for each key that is down, and when one last came up.
    keys: u128,
    released_s: f64,
}

/// A note or a chord.
pub struct Note {
    pub seconds: f64,
    follows_rest: bool,
}

/// Every voice but the drums, by track and channel.
pub fn voices(song: &Song) -> Vec<Voice> {
    let mut voices = BTreeMap::new();
    for &(seconds, message @ [status, key, _], track) in &song.messages {
        let channel = status & 0x0f;
        if !matches!(status >> 4, 0x8 | 0x9) || channel == DRUM_CHANNEL {
            continue;
        }
        let new = || Voice { track, channel, notes: Vec::new(), keys: 0, released_s: 0.0 };
        let voice = voices.entry((track, channel)).or_insert_with(new);
        if !is_note_on(message) {
            (voice.keys, voice.released_s) = (voice.keys & !(1 << key), seconds);
            continue;
        }
        if voice.notes.last().is_none_or(|last| seconds - last.seconds > CHORD_GAP_S) {
            let follows_rest = voice.keys == 0 && seconds - voice.released_s >= REST_S;
            voice.notes.push(Note { seconds, follows_rest });
        }
        voice.keys |= 1 << key;
    }
    voices.into_values().collect()
}

/// The index of the voice that fits the times of the words best. Of equals, one that `is_preferred`
/// wins, and then the first.
pub fn find(
    voices: &[Voice],
    fragments: &[Fragment],
    is_preferred: impl Fn(&Voice) -> bool,
) -> Option<usize> {
    let times = fragments.iter().flat_map(|it| [it.seconds].into_iter().chain(it.holds.clone()));
    let times: Vec<_> = times.collect();
    // An event with a whole line in it needs a note for each of its words, at least.
    let unmarked: usize = fragments.iter().map(|it| it.word_count().saturating_sub(1)).sum();
    let scored = voices.iter().enumerate().rev().filter_map(|(index, voice)| {
        let onsets: Vec<_> = voice.notes.iter().map(|note| note.seconds).collect();
        let least = MIN_MATCHED * times.len() as f64;
        if (onsets.len() as f64) < least {
            return None;
        }
        let matched = times.iter().filter(|&&time| is_at_any(&onsets, time)).count() as f64;
        let spare = onsets.len() as f64 - matched - unmarked as f64;
        let cost =
            if spare < 0.0 && unmarked > 0 { -spare } else { SPARE_NOTE_COST * spare.max(0.0) };
        // Words in a track of notes are theirs, however long its melismas are.
        let is_sure = is_preferred(voice) && matched >= SURE_MATCHED * times.len() as f64;
        (matched >= least).then_some((is_sure, matched - cost, is_preferred(voice), index))
    });
    let best = scored.max_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)).then(a.2.cmp(&b.2)));
    best.map(|(.., index)| index)
}

/// Moves each syllable to its note, and adds the notes that have none. Those take the place of the
/// file's own marks for a held vowel.
pub fn set(syllables: Vec<TimedSyllable>, mut notes: &[Note]) -> Vec<TimedSyllable> {
    let mut sung = Vec::new();
    for held in syllables.chunk_by(|_, next| next.text.is_empty()) {
        let (first, last) = (&held[0], &held[held.len() - 1]);
        let distance = |index: usize| (notes[index].seconds - first.seconds).abs();
        let later = notes.partition_point(|note| note.seconds < first.seconds);
        let near = later.saturating_sub(1)..notes.len().min(later + 1);
        let own = near
            .min_by(|&a, &b| distance(a).total_cmp(&distance(b)))
            .filter(|&index| distance(index) <= MAX_SHIFT_S);
        notes[..own.unwrap_or(later)].iter().for_each(|note| add_wordless(&mut sung, note));
        sung.push(TimedSyllable {
            seconds: own.map_or(first.seconds, |index| notes[index].seconds),
            text: first.text.clone(),
            has_note: own.is_some(),
            ..*last
        });
        notes = &notes[own.map_or(later, |index| index + 1)..];
    }
    notes.iter().for_each(|note| add_wordless(&mut sung, note));
    sung
}

fn add_wordless(sung: &mut Vec<TimedSyllable>, note: &Note) {
    let (mut text, mut ends_word, mut ends_line) = (FILLER, true, true);
    match sung.last_mut() {
        Some(last) if last.ends_word && note.follows_rest => last.ends_line = true,
        Some(last) => {
            (text, ends_word, ends_line) = ("", last.ends_word, last.ends_line);
            (last.ends_word, last.ends_line) = (false, false);
        }
        None => {}
    }
    let (seconds, text, is_filler) = (note.seconds, text.to_owned(), !text.is_empty());
    sung.push(TimedSyllable { seconds, text, ends_word, ends_line, has_note: true, is_filler });
}
