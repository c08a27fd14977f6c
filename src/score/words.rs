//! Gives every note its sound: its own syllable, one that it borrows, or the vowel that it holds.

use std::collections::HashSet;
use std::ops::Range;

use super::roles::shared_starts;
use super::{Note, Part, Score, TOGETHER_S};
use crate::articulation::Syllable;
use crate::text::underlay::{self, Underlay};
use crate::text::{Guess, Language, Lyrics, LyricsWarning};

/// With this many syllables a part is judged alone, and may have a language of its own.
const MIN_SYLLABLES_FOR_GUESS: usize = 30;
/// A language is guessed from no more syllables than this.
const MAX_SYLLABLES_FOR_GUESS: usize = 2000;
/// After the end of a word, this many notes in the rhythm of another part's words are no melisma.
const MIN_UNWORDED_RUN: usize = 6;
const SAME_RHYTHM: f64 = 0.8;

/// Where the language of a part comes from.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum LanguageChoice {
    Given(Language),
    Declared(Guess),
    Guessed(Guess),
}

impl LanguageChoice {
    fn language(self) -> Language {
        match self {
            Self::Given(language) => language,
            Self::Declared(guess) | Self::Guessed(guess) => guess.language,
        }
    }
}

/// What pronouncing the words found out.
#[derive(Debug, Default)]
pub struct Pronunciation {
    /// Each one once.
    pub languages: Vec<LanguageChoice>,
    /// Each cause once, with the part and the time at which it first stands.
    pub warnings: Vec<(usize, f64, LyricsWarning)>,
}

impl Score {
    /// Fills in the text and the syllable of the notes of the parts that are `wanted`, and of those
    /// that they may borrow from. In a score without words there are none.
    pub fn pronounce(&mut self, language: Option<Language>, wanted: &[bool]) -> Pronunciation {
        let (mut found, mut seen) = (Pronunciation::default(), HashSet::new());
        if !self.has_words() {
            return found;
        }
        let overall = guess(self.parts.iter());
        let declared = self.language.as_deref().and_then(Guess::of_code);
        for (index, part) in self.parts.iter_mut().enumerate().filter(|it| it.1.has_words()) {
            let declared = part.language.and_then(Guess::of_code).or(declared);
            let choice = choose_language(part, language, declared, overall);
            if !found.languages.contains(&choice) {
                found.languages.push(choice);
            }
            for line in &mut part.lines {
                let underlay: Vec<_> = line.iter().map(|note| &note.underlay).collect();
                let (sung, warnings) = underlay::pronounce(&underlay, choice.language());
                for (note, sung) in line.iter_mut().zip(sung) {
                    (note.text, note.syllable) = (sung.text, sung.syllable);
                }
                for (at, warning) in warnings.into_iter().filter(|it| seen.insert(it.1.cause())) {
                    found.warnings.push((index, line[at].start_s, warning));
                }
            }
        }

        let worded = self.parts.iter().enumerate().filter(|(_, part)| part.has_words());
        let donors: Vec<_> = worded.map(|(index, part)| (index, syllables(part))).collect();
        for (index, part) in self.parts.iter_mut().enumerate().filter(|it| wanted[it.0]) {
            // Of equals, the part itself lends first, and then the nearest above it.
            let mut donors: Vec<_> = donors.iter().collect();
            donors.sort_by_key(|(other, _)| (other.abs_diff(index), *other));
            let donors: Vec<_> = donors.into_iter().map(|(_, notes)| &notes[..]).collect();
            for line in &mut part.lines {
                borrow_words(line, &donors);
                hold_vowels(line);
            }
        }
        found
    }
}

impl Part {
    /// Puts a typed text in the place of the words, a syllable to a note. It starts again when it
    /// runs out, and the further lines borrow from the main one.
    pub fn set_lyrics(&mut self, lyrics: &Lyrics) {
        let (main, others) = self.lines.split_at_mut(1);
        for (note, sung) in main[0].iter_mut().zip(lyrics.notes().iter().cycle()) {
            (note.text, note.syllable) = (sung.text.clone(), Some(sung.syllable.clone()));
        }
        for line in others.iter_mut().filter(|_| !lyrics.is_empty()) {
            line.iter_mut().for_each(|note| note.underlay = Underlay::Nothing);
            borrow_words(line, &[&main[0]]);
            hold_vowels(line);
        }
    }
}

fn guess<'a>(parts: impl Iterator<Item = &'a Part>) -> Guess {
    let texts = parts.flat_map(Part::notes).filter_map(|note| note.underlay.text());
    Language::guess(&underlay::plain_text(texts.take(MAX_SYLLABLES_FOR_GUESS)))
}

fn choose_language(
    part: &Part,
    given: Option<Language>,
    declared: Option<Guess>,
    overall: Guess,
) -> LanguageChoice {
    let count = part.notes().filter(|note| note.underlay.text().is_some()).count();
    let own = if count >= MIN_SYLLABLES_FOR_GUESS { guess([part].into_iter()) } else { overall };
    match (given, declared) {
        (Some(language), _) => LanguageChoice::Given(language),
        // Notation programs declare English unless they are told otherwise.
        (_, Some(declared)) if declared.language != Language::English || own == declared => {
            LanguageChoice::Declared(declared)
        }
        _ => LanguageChoice::Guessed(own),
    }
}

/// The notes of the main line that start a syllable, each lasting until that is over.
fn syllables(part: &Part) -> Vec<Note> {
    let held = part.lines[0]
        .chunk_by(|before, note| note.syllable.is_none() && !note.follows_rest(Some(before)));
    let whole =
        |notes: &[Note]| Note { tones: notes[notes.len() - 1].tones.clone(), ..notes[0].clone() };
    held.filter(|notes| notes[0].syllable.is_some()).map(whole).collect()
}

/// Each passage without words takes those of the donor whose rhythm is most like its own.
fn borrow_words(line: &mut [Note], donors: &[&[Note]]) {
    for (passage, may_be_melisma) in passages_without_words(line) {
        let notes = &mut line[passage];
        let (from_s, to_s) = (notes[0].start_s, notes[notes.len() - 1].end_s());
        let sounding = donors.iter().map(|donor| {
            let from = donor.partition_point(|note| note.start_s <= from_s + TOGETHER_S);
            let still_sounds = from > 0 && donor[from - 1].end_s() > from_s + TOGETHER_S;
            let to = donor.partition_point(|note| note.start_s < to_s - TOGETHER_S);
            &donor[from - usize::from(still_sounds)..to.max(from)]
        });
        let likeness = |donor: &[Note]| {
            shared_starts(notes.iter(), donor) * shared_starts(donor.iter(), notes)
        };
        let scored = sounding.filter(|donor| !donor.is_empty()).map(|it| (likeness(it), it));
        let best = scored.rev().max_by(|a, b| a.0.total_cmp(&b.0));
        if let Some((_, donor)) = best.filter(|it| !may_be_melisma || it.0 >= SAME_RHYTHM) {
            take_syllables(notes, donor);
        }
    }
}

/// The runs of notes that no syllable of their own line reaches, and whether each may yet be a
/// melisma that lacks its extension line.
fn passages_without_words(line: &[Note]) -> Vec<(Range<usize>, bool)> {
    let is_bare = |note: &Note| note.syllable.is_none() && note.underlay == Underlay::Nothing;
    let (mut passages, mut start, mut last_text) = (Vec::new(), 0, None);
    for run in line.chunk_by(|a, b| is_bare(a) == is_bare(b)) {
        let end = start + run.len();
        let is_mid_word = last_text.is_some_and(|(ends_word, _)| ends_word == Some(false));
        if !is_bare(&run[0]) {
            let text = run.iter().rev().find_map(|note| note.underlay.text());
            last_text = text.map(|text| (text.ends_word, text.is_extended)).or(last_text);
        } else if !is_mid_word {
            let follows_rest = |&at: &usize| line[at].follows_rest(line[..at].last());
            let after_rest = (start..end).find(follows_rest).unwrap_or(end);
            let is_extended = last_text.is_some_and(|(_, is_extended)| is_extended);
            if after_rest - start >= MIN_UNWORDED_RUN && !is_extended {
                passages.push((start..after_rest, true));
            }
            // An extension line may run on across rests.
            let is_long = end - after_rest >= if is_extended { MIN_UNWORDED_RUN } else { 1 };
            passages.extend(is_long.then_some((after_rest..end, is_extended)));
        }
        start = end;
    }
    passages
}

/// A note takes the syllable that sounds as it starts, unless the note before has it. It may be late
/// with one that would otherwise be lost.
fn take_syllables(notes: &mut [Note], donor: &[Note]) {
    let mut next = 0;
    for index in 0..notes.len() {
        let (start_s, end_s) = (notes[index].start_s, notes[index].end_s());
        let begun = donor.partition_point(|note| note.start_s <= start_s + TOGETHER_S);
        let follows_rest = notes[index].follows_rest(notes[..index].last());
        let sounds = |at: usize| donor[at].end_s() > start_s + TOGETHER_S;
        let taken = match begun.checked_sub(1).filter(|&last| last >= next) {
            Some(last) if sounds(last) || (last == next && !follows_rest) => Some(last),
            // A part that comes in early, or a note that no other would be left for.
            _ => Some(begun.max(next)).filter(|&at| {
                let following_s = notes.get(index + 1).map_or(f64::MAX, |note| note.start_s);
                donor.get(at).is_some_and(|note| {
                    note.start_s < end_s - TOGETHER_S
                        && (follows_rest || note.end_s() <= following_s + TOGETHER_S)
                })
            }),
        };
        if let Some(at) = taken {
            notes[index].text.clone_from(&donor[at].text);
            notes[index].syllable.clone_from(&donor[at].syllable);
            next = at + 1;
        } else if next > 0 && sounds(next - 1) {
            notes[index].underlay = Underlay::Hold;
        }
    }
}

/// A note without a syllable holds the vowel before it, and takes over its last consonants. After
/// the end of a word and a rest it has nothing to hold, and sings "ooh".
fn hold_vowels(line: &mut [Note]) {
    let mut goes_on = false;
    for index in 0..line.len() {
        let (before, note) = line.split_at_mut(index);
        let (before, note) = (before.last_mut(), &mut note[0]);
        if note.syllable.is_some() {
            goes_on = note
                .underlay
                .text()
                .is_some_and(|it| it.is_extended || it.ends_word == Some(false));
            continue;
        }
        let is_held =
            goes_on || note.underlay != Underlay::Nothing || !note.follows_rest(before.as_deref());
        let held = before.filter(|_| is_held).and_then(|before| before.syllable.as_mut());
        note.syllable = Some(held.map_or_else(underlay::ooh, Syllable::hold));
    }
}
