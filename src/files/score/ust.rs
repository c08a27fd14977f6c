//! UTAU's projects: a section of `Key=value` lines for each note, one after another.

use std::path::Path;

use super::TEMPOS;
use super::utau::{Project, TICKS_PER_QUARTER, Track, TrackNote};
use super::{MAX_UTAU_MIB, decode};
use crate::files::error::quote;
use crate::files::text::Line;
use crate::files::{FileError, WithWarnings};
use crate::number;
use crate::score::Score;

const MAX_TICKS: f64 = 1e8;
/// Any more lines of a section are passed over.
const MAX_KEYS: usize = 256;

struct Section<'a> {
    head: Line<'a>,
    entries: Vec<(Line<'a>, &'a str, &'a str)>,
}

pub fn parse(path: &Path, bytes: Vec<u8>) -> Result<WithWarnings<Score>, FileError> {
    // UTAU writes the code page of its computer. Text that has kana in Shift-JIS is Japanese.
    let (japanese, _) = encoding_rs::SHIFT_JIS.decode_without_bom_handling(&bytes);
    let label = japanese.contains(|c| ('ぁ'..='ヶ').contains(&c)).then_some("shift_jis");
    drop(japanese);
    let WithWarnings { value: file, warnings } = decode(path, bytes, label, MAX_UTAU_MIB)?;

    let mut reader = Reader::default();
    let mut section = None::<Section>;
    for line in file.lines() {
        if line.text.starts_with("[#") {
            let closed = section.replace(Section { head: line, entries: Vec::new() });
            closed.map_or(Ok(()), |closed| reader.read(&closed))?;
        } else if let Some((key, value)) = line.text.split_once('=')
            && let Some(section) = section.as_mut().filter(|it| it.entries.len() < MAX_KEYS)
        {
            section.entries.push((line, key.trim(), value.trim()));
        }
    }
    section.map_or(Ok(()), |last| reader.read(&last))?;
    let Reader { mut project, notes, .. } = reader;
    project.tracks.push(Track { name: "Voice".to_owned(), language: None, notes });
    Ok(project.into_score(path, warnings))
}

#[derive(Default)]
struct Reader {
    project: Project,
    notes: Vec<TrackNote>,
}

impl Reader {
    fn read(&mut self, section: &Section) -> Result<(), FileError> {
        let name = section.head.text[2..].trim_end_matches(|c: char| !c.is_alphanumeric());
        let last = self.notes.last().map_or(0.0..0.0, |note| note.span.clone());
        let is_note = name.parse::<u32>().is_ok() || name.eq_ignore_ascii_case("insert");
        let quarters = |key| -> Result<_, FileError> {
            Ok(section.number(key, 0.0..=MAX_TICKS)?.map(|ticks| ticks / TICKS_PER_QUARTER))
        };
        // Version 2 places each note from the start of the last, and needs no rests.
        let start = quarters("Delta")?.map_or(last.end, |delta| last.start + delta);
        if is_note || name.eq_ignore_ascii_case("setting") {
            let tempo = section.number("Tempo", TEMPOS)?;
            self.project.tempos.extend(tempo.map(|tempo| (start, tempo)));
        }
        if !is_note {
            return Ok(());
        }
        let lacks = |key: &str| section.head.error(format_args!("the note has no {key}"));
        let length =
            quarters("Duration")?.or(quarters("Length")?).ok_or_else(|| lacks("Length"))?;
        let key = section.number("NoteNum", 0.0..=127.0)?.ok_or_else(|| lacks("NoteNum"))?;
        let intensity = section.number("Intensity", -1e3..=1e3)?.unwrap_or(100.0);
        self.notes.push(TrackNote {
            span: start..start + length,
            key: key as u8,
            lyric: section.get("Lyric").ok_or_else(|| lacks("Lyric"))?.1.to_owned(),
            effort: (intensity / 100.0 - 1.0).clamp(-1.0, 1.0) as f32,
        });
        let curves = ["PBW", "Piches", "Pitches", "PitchBend", "VBR"];
        self.project.has_curves |=
            curves.iter().any(|key| section.get(key).is_some_and(|it| !it.1.is_empty()));
        Ok(())
    }
}

impl Section<'_> {
    fn get(&self, key: &str) -> Option<(Line<'_>, &str)> {
        let entry = self.entries.iter().rfind(|(_, own, _)| own.eq_ignore_ascii_case(key));
        entry.map(|&(line, _, value)| (line, value))
    }

    /// `None` if the key is missing or empty.
    fn number(
        &self,
        key: &str,
        range: std::ops::RangeInclusive<f64>,
    ) -> Result<Option<f64>, FileError> {
        let Some((line, text)) = self.get(key).filter(|it| !it.1.is_empty()) else {
            return Ok(None);
        };
        let value = number::parse(text, |_| false).ok().filter(|value| range.contains(value));
        value.map(Some).ok_or_else(|| {
            let (min, max) = range.into_inner();
            line.error(format_args!(
                "{key} is {}, and must be a number from {min} to {max}",
                quote(text)
            ))
        })
    }
}
