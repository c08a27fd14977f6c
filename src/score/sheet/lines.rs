//! From written notes to sung ones: ties, grace notes, and the notes that only another verse needs.

use super::tempo::Clock;
use super::verses::Chosen;
use super::{Grace, WrittenSyllable};
use crate::score::{Note, Tone};
use crate::text::underlay::{NoteText, Underlay};

/// The length of a short grace note. Together they take no more than half of a note.
const GRACE_S: f64 = 0.09;
/// Notes that are this near touch.
const TOUCH_S: f64 = 0.02;

/// Each note with whether it has words only in another verse.
type Line = Vec<(Note, bool)>;

/// The lines that have notes, the main one first.
pub fn perform(voices: &[Vec<Chosen>], clock: &Clock) -> Vec<Vec<Note>> {
    let mut lines: Vec<_> = voices.iter().map(|voice| line(voice, clock)).collect();
    if let [main, others @ ..] = &mut lines[..] {
        others.iter_mut().for_each(|other| take_variants(main, other));
    }
    let notes = |line: Line| line.into_iter().map(|(note, _)| note).collect();
    lines.into_iter().filter(|line| !line.is_empty()).map(notes).collect()
}

/// A second voice may only show the rhythm of one verse. Such a phrase takes the place of the main
/// voice's notes in that verse, and is left out in the others.
fn take_variants(main: &mut Line, other: &mut Line) {
    let (mut divisi, mut variants, mut is_replaced) =
        (Vec::new(), Vec::new(), vec![false; main.len()]);
    for phrase in other.chunk_by(|a, b| b.0.start_s - a.0.end_s() < TOUCH_S) {
        let (from_s, to_s) = (phrase[0].0.start_s, phrase[phrase.len() - 1].0.end_s());
        let first = main.partition_point(|it| it.0.start_s < from_s - TOUCH_S);
        let beside = first..main.partition_point(|it| it.0.start_s < to_s - TOUCH_S).max(first);
        let has_text = phrase.iter().any(|it| it.0.underlay.text().is_some());
        let is_in_unison = |(note, _): &(Note, bool)| {
            let begun = main.partition_point(|it| it.0.start_s < note.start_s + TOUCH_S);
            begun > first && main[begun - 1].0.tones[0].pitch == note.tones[0].pitch
        };
        let is_silent = !beside.is_empty() && main[beside.clone()].iter().all(|it| it.1);
        if has_text && (is_silent || phrase.iter().all(is_in_unison)) {
            is_replaced[beside.clone()].fill(true);
            for mut variant in phrase.iter().cloned() {
                let same = main[beside.clone()]
                    .iter()
                    .find(|it| (it.0.start_s - variant.0.start_s).abs() < TOUCH_S);
                if let Some((same, _)) = same.filter(|_| variant.0.underlay.text().is_none()) {
                    variant.0.underlay = same.underlay.clone();
                }
                variants.push(variant);
            }
        } else if has_text || !phrase.iter().any(|it| it.1) {
            divisi.extend_from_slice(phrase);
        }
    }
    let mut is_replaced = is_replaced.into_iter();
    main.retain(|_| is_replaced.next() == Some(false));
    main.append(&mut variants);
    main.sort_by(|a, b| a.0.start_s.total_cmp(&b.0.start_s));
    *other = divisi;
}

fn line(voice: &[Chosen], clock: &Clock) -> Line {
    let mut line = Line::new();
    // The tones of the last chord: their note, their place in it, and whether a tie starts there.
    let mut sounding = Vec::<(usize, usize, bool)>::new();
    let mut last_text = None;
    for group in voice.split_inclusive(|chosen| chosen.note.grace.is_none()) {
        for (mut note, chosen) in with_graces(group, line.last_mut().map(|it| &mut it.0), clock) {
            let has_text = note.underlay.text().is_some();
            if chosen.is_of_other_verse
                && !has_text
                && note.follows_rest(line.last().map(|it| &it.0))
            {
                continue;
            }
            let before = std::mem::take(&mut sounding);
            let mut struck = Vec::new();
            for (tone, written) in note.tones.iter().zip(&chosen.note.tones) {
                let tied = before.iter().find(|&&(at, place, starts_tie)| {
                    let old = line[at].0.tones[place];
                    (starts_tie || written.ends_tie)
                        && old.pitch == tone.pitch
                        && (old.end_s - note.start_s).abs() < TOUCH_S
                });
                // A tie gives way in the verse that has a syllable on its second note.
                if let Some(&(at, place, _)) = tied.filter(|_| !has_text) {
                    let old = &mut line[at].0;
                    old.tones[place].end_s = tone.end_s;
                    old.articulation.is_before_breath = note.articulation.is_before_breath;
                    sounding.push((at, place, written.starts_tie));
                } else {
                    sounding.push((line.len(), struck.len(), written.starts_tie));
                    struck.push(*tone);
                }
            }
            if has_text {
                let continues =
                    group.iter().filter_map(|it| it.syllable).any(|it| it.continues_word);
                if let Some(at) = last_text.replace(line.len()).filter(|_| continues) {
                    join_to_next(&mut line[at].0.underlay);
                }
            }
            if !struck.is_empty() {
                note.tones = struck;
                line.push((note, chosen.is_of_other_verse && !has_text));
            }
        }
    }
    line
}

/// A word that runs across a repeat sign is often marked only after it.
fn join_to_next(underlay: &mut Underlay) {
    if let Underlay::Text(NoteText { text, ends_word, .. }) = underlay
        && text.ends_with(char::is_alphabetic)
    {
        *ends_word = Some(false);
    }
}

/// A note and the grace notes before it, which take their time from it or from the note `before`.
fn with_graces<'a>(
    group: &'a [Chosen],
    before: Option<&mut Note>,
    clock: &Clock,
) -> Vec<(Note, &'a Chosen<'a>)> {
    let mut notes: Vec<_> = group.iter().map(|chosen| (note(chosen, clock), chosen)).collect();
    let count = group.iter().filter(|chosen| chosen.note.grace.is_some()).count();
    if count == 0 {
        return notes;
    }
    let (graces, main) = notes.split_at_mut(count);
    let beat_s = graces[0].0.start_s;
    // Grace notes at the end of a note, before a rest, lead to nothing.
    let mut main = main.first_mut().map(|it| &mut it.0).filter(|it| it.start_s < beat_s + TOUCH_S);
    let before = before.filter(|it| it.end_s() > beat_s - GRACE_S * count as f64);
    let leans = count == 1 && group[0].note.grace == Some(Grace::Appoggiatura);
    let wanted_s = if leans { graces[0].0.end_s() - beat_s } else { GRACE_S * count as f64 };

    let span = match (main.as_deref_mut(), before) {
        (Some(main), _) if leans || beat_s < wanted_s => {
            let shortest = main.tones.iter().map(|tone| tone.end_s).fold(f64::MAX, f64::min);
            main.start_s += wanted_s.min(0.5 * (shortest - beat_s));
            beat_s..main.start_s
        }
        (_, Some(before)) => {
            let from_s = beat_s - wanted_s.min(0.5 * (beat_s - before.start_s)).max(0.0);
            before.tones.iter_mut().for_each(|tone| tone.end_s = tone.end_s.min(from_s));
            from_s..beat_s
        }
        _ => (beat_s - wanted_s).max(0.0)..beat_s,
    };
    let time = |step: usize| span.start + (span.end - span.start) * step as f64 / count as f64;
    for (step, (grace, _)) in graces.iter_mut().enumerate() {
        grace.start_s = time(step);
        grace.tones.iter_mut().for_each(|tone| tone.end_s = time(step + 1));
    }
    // A singer starts the syllable with the grace notes.
    if let Some(main) = main.filter(|_| graces.iter().all(|it| it.0.underlay.text().is_none())) {
        graces[0].0.underlay = std::mem::take(&mut main.underlay);
    }
    notes
}

fn note(chosen: &Chosen, clock: &Clock) -> Note {
    let seconds = |position: f64| chosen.shift_s + clock.seconds(position);
    let written = chosen.note;
    let tone = |it: &super::WrittenTone| Tone {
        pitch: it.pitch,
        end_s: seconds(written.position + it.length),
    };
    let underlay = |it: &WrittenSyllable| Underlay::Text(it.text.clone());
    Note {
        start_s: seconds(written.position).max(0.0),
        tones: written.tones.iter().map(tone).collect(),
        articulation: written.articulation,
        underlay: chosen.syllable.map(underlay).unwrap_or_default(),
        ..Note::default()
    }
}
