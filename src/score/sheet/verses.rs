//! Which line of text each note sings each time, and how often the music is sung to use them all.

use std::collections::BTreeSet;
use std::ops::Range;

use super::form::{self, Form};
use super::{Sheet, SheetError, Visit, WrittenNote, WrittenPart, WrittenSyllable};
use crate::score::{Reading, no_such_verse};
use crate::text::underlay::plain_text;
use crate::text::{Guess, Language};

/// A line needs this many syllables to show that it is in another language than the first.
const MIN_SYLLABLES_FOR_GUESS: usize = 20;
const MAX_SYLLABLES_FOR_GUESS: usize = 500;
/// A passage has as many verses as this share of its bars with words have lines. Fewer are variants.
const MIN_SHARE: f64 = 0.2;
/// Where a verse is silent for this many syllables of another line, that line is a chorus.
const MIN_CHORUS: usize = 3;
/// Only so many jumps are taken again for further verses.
const MAX_RETURNS: usize = 16;

pub struct Verses {
    /// The text lines that are sung, in order: verses, and then those marked as a chorus.
    lines: Vec<usize>,
    verse_count: usize,
    /// The one verse to sing, counted from 0.
    only: Option<usize>,
    /// The numbers by which the user can have the lines that are left out.
    translations: Vec<usize>,
    is_translated: bool,
    /// For each bar, the most verses that one note has.
    stacked: Vec<usize>,
}

/// A note as it is sung at one visit of its bar.
pub struct Chosen<'a> {
    pub note: &'a WrittenNote,
    pub shift_s: f64,
    pub syllable: Option<&'a WrittenSyllable>,
    /// Whether it has words in another verse, but not in this one.
    pub is_of_other_verse: bool,
}

impl Verses {
    pub fn new(sheet: &Sheet, reading: Reading) -> Result<Self, SheetError> {
        let notes = || sheet.parts.iter().flat_map(|part| part.voices.iter().flatten());
        let mut texts = vec![Vec::new(); sheet.text_lines.len()];
        for (line, syllable) in notes().flat_map(|note| &note.syllables) {
            texts[*line].push(&syllable.text);
        }
        let guess = |line: usize| -> Option<Guess> {
            let sample = texts[line].iter().copied().take(MAX_SYLLABLES_FOR_GUESS);
            (texts[line].len() >= MIN_SYLLABLES_FOR_GUESS)
                .then(|| Language::guess(&plain_text(sample)))
        };
        let (choruses, verses): (Vec<_>, Vec<_>) = (0..texts.len())
            .filter(|&line| !texts[line].is_empty())
            .partition(|&line| sheet.text_lines[line].is_chorus);
        let guesses: Vec<_> = verses.iter().map(|&line| guess(line)).collect();

        // The verse that is asked for, or else the first in the language, decides on the others.
        let in_language = |guess: &Option<Guess>| guess.map(|it| it.language) == reading.language;
        let leader = match reading.verse {
            Some(verse) if verse > verses.len().max(choruses.len().min(1)) => {
                return Err(SheetError { bar: None, cause: no_such_verse(verse, verses.len()) });
            }
            Some(verse) => verse - 1,
            None => reading.language.and(guesses.iter().position(in_language)).unwrap_or(0),
        };
        let is_marked = |line: usize| sheet.text_lines[line].is_translation;
        let is_marked_too = verses.get(leader).is_some_and(|&line| is_marked(line));
        let goes_with = |leader: usize, at: usize| {
            is_marked(verses[at]) == is_marked(verses[leader])
                && guesses[at].zip(guesses[leader]).is_none_or(|(own, first)| own == first)
        };
        let (sung, others): (Vec<_>, Vec<_>) =
            (0..verses.len()).partition(|&at| goes_with(leader, at));
        let mut lines: Vec<_> = sung.iter().map(|&at| verses[at]).collect();
        let verse_count = lines.len();
        lines.extend(choruses.into_iter().filter(|&line| is_marked(line) == is_marked_too));

        let mut stacked = vec![0; sheet.bars.len()];
        for note in notes().filter(|note| !note.syllables.is_empty()) {
            let is_verse = |(line, _): &&(usize, _)| lines[..verse_count].contains(line);
            let count = note.syllables.iter().filter(is_verse).count();
            stacked[note.bar] = stacked[note.bar].max(count.max(1));
        }
        Ok(Self {
            only: reading.verse.map(|_| sung.iter().position(|&at| at == leader).unwrap_or(0)),
            translations: others.iter().map(|at| at + 1).collect(),
            is_translated: others.first() == Some(&0),
            lines,
            verse_count,
            stacked,
        })
    }

    pub fn remark(&self) -> Option<String> {
        let first = self.translations.first().filter(|_| self.only.is_none())?;
        Some(format!("the words in another language are left out: --verse {first} sings them"))
    }

    /// A file declares the language of its first line.
    pub fn declared_language(&self, sheet: &Sheet) -> Option<String> {
        sheet.language.clone().filter(|_| !self.is_translated)
    }

    /// The bars in the order in which they are sung, and a remark if that is not as it is written.
    pub fn visits(&self, sheet: &Sheet) -> Result<(Vec<Visit>, Vec<String>), SheetError> {
        let Some(last) = sheet.bars.last() else { return Ok(Default::default()) };
        let mut form = Form::new(&sheet.bars);
        let mut order = form.order()?;
        let written = order.len();

        let counts = visit_counts(&order, sheet.bars.len());
        let mut in_return = vec![false; counts.len()];
        form.returns
            .iter()
            .take(MAX_RETURNS)
            .for_each(|jump| in_return[jump.bars.clone()].fill(true));
        let is_once = |bar: usize| counts[bar] == 1 && !form.in_ending[bar] && !in_return[bar];
        let unrepeated = self.stacked.iter().enumerate().filter(|(_, lines)| **lines > 0);
        let rounds = typical(unrepeated.map(|(bar, &lines)| if is_once(bar) { lines } else { 1 }));
        if rounds > 1 {
            order = form::repeated(&order, rounds, last)?;
        } else {
            for repeat in &mut form.repeats {
                repeat.passes += self.verses_left(&repeat.body, &counts);
            }
            let counts = visit_counts(&form.order()?, sheet.bars.len());
            for jump in form.returns.iter_mut().take(MAX_RETURNS) {
                jump.times += self.verses_left(&jump.bars, &counts);
            }
            order = form.order()?;
        }
        let remark = (order.len() > written && self.only.is_none())
            .then(|| format!("{} verses are sung in turn: --verse picks one", self.verse_count));
        Ok((self.number(&order, &form.in_ending, &in_return), remark.into_iter().collect()))
    }

    /// How many more times a passage must be sung, to use all its verses.
    fn verses_left(&self, bars: &Range<usize>, counts: &[usize]) -> usize {
        let worded = bars.clone().filter(|&bar| self.stacked[bar] > 0 && counts[bar] > 0);
        typical(worded.map(|bar| (self.stacked[bar] + 1).saturating_sub(counts[bar]))) - 1
    }

    /// Gives each visit its verse, and leaves out those of the verses that are not wanted.
    fn number(&self, order: &[usize], in_ending: &[bool], in_return: &[bool]) -> Vec<Visit> {
        // Bars in a row that are sung equally often are a passage, with one number of verses.
        let counts = visit_counts(order, self.stacked.len());
        let mut verses = Vec::new();
        for passage in counts.chunk_by(|a, b| a == b) {
            let stacked = &self.stacked[verses.len()..][..passage.len()];
            let count = typical(stacked.iter().copied().filter(|&lines| lines > 0));
            verses.resize(verses.len() + passage.len(), count);
        }

        let (mut seen, mut visits) = (vec![0; counts.len()], Vec::new());
        let (mut verse, mut is_wanted, mut has_begun) = (0, true, false);
        for &bar in order {
            let (time, times, count) = (seen[bar], counts[bar], verses[bar]);
            seen[bar] += 1;
            if !in_ending[bar] {
                verse = match count {
                    1 => time,
                    _ if times.is_multiple_of(count) => time / (times / count),
                    _ => time % count,
                };
                is_wanted = match self.only {
                    Some(only) if count > 1 => verse == only.min(count.min(times) - 1),
                    // A bridge that leads back to the verse belongs to the one before.
                    Some(_) => is_wanted || (times == 1 && (has_begun || !in_return[bar])),
                    None => true,
                };
                has_begun |= is_wanted && count > 1;
            }
            let verse = self.only.unwrap_or(verse);
            visits.extend(is_wanted.then_some(Visit {
                bar,
                verse,
                is_only: times == 1 || in_ending[bar],
                shift_s: 0.0,
            }));
        }
        visits
    }

    /// The notes of each voice of a part as they are sung, with their syllables.
    pub fn choose<'a>(&self, part: &'a WrittenPart, visits: &[Visit]) -> Vec<Vec<Chosen<'a>>> {
        let syllables = part.voices.iter().flatten().flat_map(|note| &note.syllables);
        let used: BTreeSet<_> = syllables.map(|(line, _)| *line).collect();
        let own: Vec<_> = self.lines.iter().copied().filter(|line| used.contains(line)).collect();
        let voice = |(index, notes): (usize, &'a Vec<WrittenNote>)| {
            let sung = visits.iter().flat_map(|&visit| {
                let from = notes.partition_point(|note| note.bar < visit.bar);
                let in_bar = notes[from..].iter().take_while(move |note| note.bar == visit.bar);
                in_bar.map(move |note| (note, visit))
            });
            choose_syllables(&sung.collect::<Vec<_>>(), &own, index == 0)
        };
        part.voices.iter().enumerate().map(voice).collect()
    }
}

/// `lines` are those that the part has. Where the verse has no words, another line may be a chorus.
fn choose_syllables<'a>(
    notes: &[(&'a WrittenNote, Visit)],
    lines: &[usize],
    is_main_voice: bool,
) -> Vec<Chosen<'a>> {
    let on_line = |note: &'a WrittenNote, line: usize| {
        note.syllables.iter().find(|it| it.0 == line).map(|(_, syllable)| syllable)
    };
    let of_verse =
        |&(note, visit): &(&'a WrittenNote, Visit)| on_line(note, *lines.get(visit.verse)?);
    let (mut chosen, mut is_mid_word) = (Vec::<Chosen>::new(), false);
    let runs = notes
        .chunk_by(|a, b| of_verse(a).is_some() == of_verse(b).is_some() && a.1.verse == b.1.verse);
    for run in runs {
        let Visit { verse, is_only, .. } = run[0].1;
        let count = |line: usize| run.iter().filter(|it| on_line(it.0, line).is_some()).count();
        let others: Vec<_> = lines.iter().copied().filter(|&line| count(line) > 0).collect();
        let most = others.iter().map(|&line| count(line)).max().unwrap_or(0);
        let is_alone =
            is_only && run[0].1.bar != chosen.last().map_or(usize::MAX, |it| it.note.bar);
        let is_chorus = verse >= lines.len()
            || (is_main_voice && is_alone)
            || (most >= MIN_CHORUS && !(is_mid_word && most < 2 * MIN_CHORUS));
        // A passage may have lines of its own for its verses, numbered on from those before.
        let full: Vec<_> = others.iter().copied().filter(|&line| 2 * count(line) > most).collect();
        let preferred = full.get(verse % full.len().max(1)).copied();
        for sung @ &(note, visit) in run {
            let alone = || others.iter().find_map(|&line| on_line(note, line));
            let stand_in = || match preferred.and_then(|line| on_line(note, line)) {
                None if note.syllables.len() == 1 && !full.contains(&note.syllables[0].0) => {
                    alone()
                }
                syllable => syllable,
            };
            let syllable = of_verse(sung).or_else(|| stand_in().filter(|_| is_chorus));
            is_mid_word = syllable.map_or(is_mid_word, |it| it.text.ends_word == Some(false));
            let is_of_other_verse = syllable.is_none() && !note.syllables.is_empty();
            chosen.push(Chosen { note, shift_s: visit.shift_s, syllable, is_of_other_verse });
        }
    }
    chosen
}

fn visit_counts(order: &[usize], bars: usize) -> Vec<usize> {
    let mut counts = vec![0; bars];
    order.iter().for_each(|&bar| counts[bar] += 1);
    counts
}

/// The highest count that a fair share of the bars reach, and at least 1.
fn typical(counts: impl Iterator<Item = usize>) -> usize {
    let mut counts: Vec<_> = counts.collect();
    counts.sort_unstable_by(|a, b| b.cmp(a));
    let share = (MIN_SHARE * counts.len() as f64).ceil() as usize;
    counts.get(share.saturating_sub(1)).map_or(1, |&count| count.max(1))
}
