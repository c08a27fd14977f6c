//! The `lyric` element, and the lines of text that these form.

use super::{Element, Fault};
use crate::score::sheet::{TextLine, WrittenNote, WrittenSyllable};
use crate::text::underlay::NoteText;

const MAX_TEXT_LINES: usize = 64;
const MAX_SYLLABLE_CHARS: usize = 200;
const HYPHENS: [char; 8] = ['-', '‐', '‑', '‒', '–', '—', '−', '\u{ad}'];
const SECTIONS: [&str; 5] = ["chorus", "refrain", "ref", "verse", "kehrvers"];
/// A line is figured bass if this share of a voice's entries on it are figures.
const MIN_FIGURES: f64 = 0.6;

/// The lines of text that have been met, by the names that the file gives them.
#[derive(Default)]
pub struct TextLines {
    names: Vec<String>,
    /// The first that a text declares.
    pub language: Option<String>,
    /// Whether any syllable is marked as a piece of a word.
    has_hyphens: bool,
}

impl TextLines {
    /// The syllables of a note, each with the index of its line.
    pub fn read(
        &mut self,
        note: &Element,
        is_slurred: bool,
    ) -> Result<Vec<(usize, WrittenSyllable)>, Fault> {
        let mut found = Vec::<(usize, WrittenSyllable)>::new();
        for (place, lyric) in (1..=MAX_TEXT_LINES).zip(note.all("lyric")) {
            let Some(mut syllable) = syllable(lyric) else { continue };
            syllable.text.is_extended |= is_slurred;
            self.has_hyphens |= syllable.text.ends_word == Some(false) || syllable.continues_word;
            if self.language.is_none() && place == 1 {
                self.language =
                    lyric.child("text").and_then(|it| it.attribute("lang")).map(Into::into);
            }
            let line = self.line(lyric, place)?;
            if found.iter().all(|(other, _)| *other != line) {
                found.push((line, syllable));
            }
        }
        Ok(found)
    }

    /// `place` is that of the lyric among those of its note, which counts where it has no number.
    fn line(&mut self, lyric: &Element, place: usize) -> Result<usize, Fault> {
        let lower = |name| lyric.attribute(name).filter(|it| !it.is_empty()).map(str::to_lowercase);
        let (number, kind) = (lower("number").unwrap_or(place.to_string()), lower("name"));
        // Sibelius numbers the lines of each part apart, as `part2verse1`.
        let own = number.strip_prefix("part").map(|it| it.trim_start_matches(char::is_numeric));
        let number = own.unwrap_or(&number).trim_start_matches("verse");
        let name = format!("{number}{}", kind.filter(|it| is_chorus(it)).unwrap_or_default());
        let known = self.names.iter().position(|known| *known == name);
        if known.is_none() && self.names.len() == MAX_TEXT_LINES {
            return Err(Fault(lyric.line, format!("there are more than {MAX_TEXT_LINES} verses")));
        }
        Ok(known.unwrap_or_else(|| {
            self.names.push(name);
            self.names.len() - 1
        }))
    }

    /// Puts the lines in their order, and takes out what is not sung.
    pub fn finish<'a>(
        self,
        voices: impl Iterator<Item = &'a mut Vec<WrittenNote>>,
    ) -> Vec<TextLine> {
        let kind = |name: &str| TextLine {
            is_chorus: is_chorus(name),
            is_translation: name.contains("transl"),
        };
        let mut order: Vec<_> = (0..self.names.len()).collect();
        order.sort_by_key(|&line| {
            let name = &self.names[line];
            let digits = name.trim_matches(|c: char| !c.is_ascii_digit());
            (kind(name).is_translation, digits.parse::<u32>().unwrap_or(u32::MAX))
        });
        let mut places = vec![0; order.len()];
        order.iter().enumerate().for_each(|(place, &line)| places[line] = place);

        for notes in voices {
            let mut counts = vec![(0_u32, 0_u32); order.len()];
            for (line, syllable) in notes.iter().flat_map(|note| &note.syllables) {
                counts[*line].0 += u32::from(is_figure(&syllable.text.text));
                counts[*line].1 += 1;
            }
            for note in notes {
                note.syllables.retain_mut(|(line, syllable)| {
                    let (figures, all) = counts[std::mem::replace(line, places[*line])];
                    syllable.text.ends_word.take_if(|_| !self.has_hyphens);
                    f64::from(figures) < MIN_FIGURES * f64::from(all)
                });
            }
        }
        order.iter().map(|&line| kind(&self.names[line])).collect()
    }
}

fn is_chorus(name: &str) -> bool {
    name.contains("chorus") || name.contains("refrain")
}

/// Whether it is a figure of a bass, such as `6/4` or `b7`, or a lone accidental.
fn is_figure(text: &str) -> bool {
    text.chars().all(|c| !c.is_alphabetic() || "bnsx".contains(c))
}

/// `None` if there is nothing to sing in it.
fn syllable(lyric: &Element) -> Option<WrittenSyllable> {
    let mut written = String::new();
    for child in &lyric.children {
        match &*child.name {
            "text" => written += child.text(),
            "elision" | "syllabic" if !written.is_empty() && !written.ends_with(' ') => {
                written += " "
            }
            "humming" => written += "mm",
            _ => {}
        }
    }
    let tidy = |c: char| if c.is_whitespace() || c.is_control() { ' ' } else { c };
    let written: String = written.chars().take(MAX_SYLLABLE_CHARS).map(tidy).collect();
    let marked = without_label(written.trim());
    let text = marked.trim_matches(|c| c == ' ' || c == '_' || HYPHENS.contains(&c));
    if !text.contains(char::is_alphanumeric) {
        return None;
    }
    let kinds = lyric.all("syllabic").map(Element::text);
    let goes_on =
        matches!(kinds.clone().last(), Some("begin" | "middle")) || marked.ends_with(HYPHENS);
    let continues_word =
        matches!(kinds.clone().next(), Some("middle" | "end")) || marked.starts_with(HYPHENS);
    let text = NoteText {
        text: text.to_owned(),
        ends_word: Some(!goes_on),
        ends_line: lyric.child("end-line").or(lyric.child("end-paragraph")).is_some(),
        is_extended: lyric.child("extend").is_some() || marked.ends_with('_'),
        phones: None,
    };
    Some(WrittenSyllable { text, continues_word })
}

/// Without a label before it, such as `1.`, `2.-4.`, `(3)`, `℣.` or `Chorus:`.
fn without_label(text: &str) -> &str {
    let is_of_number = |c: char| c.is_ascii_digit() || " .,:)-–&+℣℟".contains(c);
    let after_number = text.trim_start_matches('(').trim_start_matches(is_of_number);
    let label = &text[..text.len() - after_number.len()];
    let is_number = label.contains(|c: char| c.is_ascii_digit() || "℣℟".contains(c))
        && (label.contains(['.', ',', ':', ')'])
            || label.ends_with(' ') && !after_number.is_empty());
    if is_number {
        return after_number;
    }
    let is_section = |name: &str| {
        let name = name.trim_matches(|c: char| !c.is_alphabetic());
        SECTIONS.iter().any(|section| section.eq_ignore_ascii_case(name))
    };
    text.split_once(':').filter(|(name, _)| is_section(name)).map_or(text, |(_, rest)| rest.trim())
}
