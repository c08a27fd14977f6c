//! Which events are the words of the song, among comments, chord symbols and copies.

use std::collections::BTreeMap;

use super::fragment::{self, Fragment};
use super::melody::Voice;
use super::{AT_NOTE_S, is_at_any};
use crate::files::midi::{Text, Track};
use crate::text::is_in;

/// Events that are this near stand at one moment.
const MOMENT_S: f64 = 0.02;
/// A word at the very start is a title if nothing follows it for this long.
const TITLE_GAP_S: f64 = 4.0;
/// Among syllables, an event with this many words is a remark, or the next line as a whole.
const REMARK_WORDS: usize = 4;
/// Text events may hold anything. To be words they must be this many, and mostly this near.
const MIN_TEXT_EVENTS: usize = 4;
const MAX_TEXT_GAP_S: f64 = 2.0;
/// A track that takes turns with another sings this many syllables in a row, on average.
const MIN_TURN: usize = 4;
/// The most tracks that are tried for further verses and voices.
const MAX_TRACKS: usize = 64;

/// The events of one kind in one track.
pub struct Stream {
    pub track: Track,
    is_lyric: bool,
    pub fragments: Vec<Fragment>,
}

/// The streams that are sung, the main one first. `texts` are those of `events`, decoded.
pub fn sung(events: &[(f64, Text)], texts: &[String], voices: &[Voice]) -> Option<Vec<Stream>> {
    let mut onsets: Vec<_> = voices.iter().flat_map(|it| &it.notes).map(|it| it.seconds).collect();
    onsets.sort_by(f64::total_cmp);
    // Lyric events come first.
    let mut sorted = BTreeMap::<_, Vec<_>>::new();
    for ((seconds, event), text) in events.iter().zip(texts) {
        sorted.entry((!event.is_lyric, event.track)).or_default().push((*seconds, text.as_str()));
    }
    let streams = sorted.into_iter().map(|((is_text, track), events)| {
        let fragments = without_remarks(fragment::parse(events.into_iter()), &onsets);
        Stream { track, is_lyric: !is_text, fragments: one_at_a_time(fragments) }
    });
    let mut streams: Vec<_> = streams.filter(|stream| stream.has_words(&onsets)).collect();

    let longest = streams.iter().map(|stream| stream.fragments.len()).max()?;
    let first = streams.iter().position(|stream| 2 * stream.fragments.len() >= longest)?;
    streams[..=first].rotate_right(1);
    let is_lyric = streams[0].is_lyric;
    Some(streams.into_iter().filter(|it| it.is_lyric == is_lyric).take(MAX_TRACKS).collect())
}

/// Streams that take turns are one verse. One that repeats another's words is none.
pub fn verses(streams: Vec<Stream>) -> Vec<Vec<Fragment>> {
    let letters = |fragments: &[Fragment]| -> String {
        fragments.iter().flat_map(|it| it.text.matches(char::is_alphabetic)).collect()
    };
    let mut verses = Vec::<Vec<Fragment>>::new();
    for Stream { mut fragments, .. } in streams {
        verses.first_mut().into_iter().for_each(|first| add_if_in_turn(first, &mut fragments));
        let own = letters(&fragments);
        if !fragments.is_empty() && verses.iter().all(|verse| letters(verse) != own) {
            verses.push(fragments);
        }
    }
    verses
}

impl Stream {
    fn has_words(&self, onsets: &[f64]) -> bool {
        let all = &self.fragments[..];
        let is_text_sung = || {
            let are_lines = mostly(all, |it| it.after.line && it.word_count() > 1);
            let is_near = |pair: &&[Fragment]| pair[1].seconds - pair[0].seconds <= MAX_TEXT_GAP_S;
            let is_dense = 2 * all.windows(2).filter(is_near).count() >= all.len();
            let is_timed = all.iter().any(|it| it.after.line || it.after.hyphen)
                || mostly(all, |it| is_at_any(onsets, it.seconds));
            all.len() >= MIN_TEXT_EVENTS
                && mostly(all, |it| it.text.contains(char::is_alphabetic))
                && (are_lines || are_syllables(all) && is_dense && is_timed)
        };
        !all.is_empty()
            && !mostly(all, |it| is_chord(&it.text))
            && (self.is_lyric || is_text_sung())
    }
}

/// Whether it holds of three quarters of them.
fn mostly(fragments: &[Fragment], holds: impl Fn(&Fragment) -> bool) -> bool {
    4 * fragments.iter().filter(|it| holds(it)).count() >= 3 * fragments.len()
}

fn are_syllables(fragments: &[Fragment]) -> bool {
    mostly(fragments, |it| it.word_count() == 1)
}

/// Whether it is a symbol such as `F#m7`, or `C G` for `C/G`.
fn is_chord(text: &str) -> bool {
    text.split(' ').all(|symbol| {
        symbol.strip_prefix(|root| ('A'..='H').contains(&root)).is_some_and(|rest| {
            let mut qualities = rest.trim_start_matches('b').split(|c: char| !c.is_alphabetic());
            qualities.all(|it| it.is_empty() || is_in("m M b maj min dim aug sus add", it))
        })
    })
}

/// Drops the comments that pile up at the start of a track, and those among its syllables.
fn without_remarks(mut fragments: Vec<Fragment>, onsets: &[f64]) -> Vec<Fragment> {
    let at_start = fragments.partition_point(|it| it.seconds < MOMENT_S);
    let is_title = fragments.get(at_start).is_some_and(|next| next.seconds > TITLE_GAP_S);
    let are_comments = at_start > 1 && onsets.first().is_some_and(|&first| first > AT_NOTE_S);
    fragments.drain(..if is_title || are_comments { at_start } else { at_start.saturating_sub(1) });
    if !are_syllables(&fragments) {
        return fragments;
    }
    let mut kept = Vec::<Fragment>::new();
    let mut rest = fragments.into_iter().peekable();
    while let Some(it) = rest.next() {
        let is_out_of_place = it.seconds < MOMENT_S
            || !is_at_any(onsets, it.seconds)
            || rest.peek().is_some_and(|next| next.seconds - it.seconds < MOMENT_S);
        if it.word_count() < if is_out_of_place { 2 } else { REMARK_WORDS } {
            kept.push(it);
        } else if let Some(last) = kept.last_mut() {
            last.after.line |= it.after.line;
        }
    }
    kept
}

/// Leaves one fragment at each moment. A second is a copy, or another verse if there are many such,
/// or else a syllable that shares the note.
fn one_at_a_time(fragments: Vec<Fragment>) -> Vec<Fragment> {
    let is_stacked = |first: &Fragment, next: &Fragment| next.seconds - first.seconds < MOMENT_S;
    let stacked = fragments.windows(2).filter(|pair| is_stacked(&pair[0], &pair[1])).count();
    let are_verses = 3 * stacked > fragments.len();
    let mut kept = Vec::<Fragment>::new();
    for fragment in fragments {
        let Some(last) = kept.last_mut().filter(|last| is_stacked(last, &fragment)) else {
            kept.push(fragment);
            continue;
        };
        last.holds.extend(fragment.holds);
        if last.text == fragment.text {
            last.after = fragment.after;
        } else if are_verses {
            last.after.line = fragment.after.line;
        } else {
            last.text.extend([if last.after.hyphen { "" } else { " " }, &fragment.text]);
            last.after = fragment.after;
        }
    }
    kept
}

/// Takes over the words of another track if they come in the pauses, as a later verse does.
fn add_if_in_turn(fragments: &mut Vec<Fragment>, other: &mut Vec<Fragment>) {
    let place = |it: &Fragment| fragments.partition_point(|own| own.seconds <= it.seconds);
    let turns = other.chunk_by_mut(|a, b| place(a) == place(b));
    let mut ends: Vec<_> = turns.filter_map(|turn| Some((turn.len(), turn.last_mut()?))).collect();
    if ends.iter().map(|(length, _)| length).sum::<usize>() < MIN_TURN * ends.len() {
        return;
    }
    for (_, last) in &mut ends {
        last.after.line = true;
        if let Some(before) =
            fragments.partition_point(|own| own.seconds <= last.seconds).checked_sub(1)
        {
            fragments[before].after.line = true;
        }
    }
    fragments.append(other);
    fragments.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
}
