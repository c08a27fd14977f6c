//! One part of the file, and its division into the parts that singers read.

use std::collections::BTreeMap;

use super::notes::{self, Place};
use super::{Element, Fault, MAX_VOICES, Shared, directions, number};
use crate::score::sheet::{Dynamic, WrittenNote, WrittenPart};
use crate::score::{MAX_LINES, Role, VoiceType};

/// In quarter notes.
const MAX_LENGTH: f64 = 1024.0;
/// A voice that sounds for this share of the time of its staff's main one is a part of its own.
const MIN_PART_SHARE: f64 = 0.5;
const MAX_NAME_CHARS: usize = 60;
const MAX_DYNAMICS: usize = 20_000;

pub struct PartReader {
    name: String,
    role: Role,
    divisions: f64,
    /// Of the time signature, in quarter notes.
    bar_length: f64,
    beat: f64,
    /// The length of a rest that fills the bar that was last read.
    whole_rest: Option<f64>,
    /// From written to sounding pitch.
    semitones: f32,
    /// By staff and voice. Notes that overlap within one take further numbers.
    voices: BTreeMap<(u32, u32, usize), Vec<WrittenNote>>,
    dynamics: Vec<(f64, Dynamic)>,
}

impl PartReader {
    pub fn new(listed: Option<&Element>) -> Self {
        let tidy = |name: &str| name.split_whitespace().collect::<Vec<_>>().join(" ");
        let instrument = listed.and_then(|part| part.child("score-instrument"));
        let of_instrument =
            |name| instrument.and_then(|it| it.child_text(name)).unwrap_or_default();
        let name = tidy(listed.and_then(|part| part.child_text("part-name")).unwrap_or_default());
        let sound = of_instrument("instrument-sound");
        let of_sound = match sound.split('.').next() {
            Some("voice") => Role::Voice,
            Some("") | None => Role::of_name(of_instrument("instrument-name")),
            _ => Role::Instrument,
        };
        // Editors give a singer the sound of a piano or an oboe, but not that of a string bass.
        let role = match Role::of_name(&name) {
            Role::Voice if sound.starts_with("pluck.bass") || sound.ends_with("contrabass") => {
                Role::Instrument
            }
            Role::Unknown if sound.starts_with("keyboard") => Role::Unknown,
            Role::Unknown => of_sound,
            named => named,
        };
        Self {
            name: name.chars().filter(|c| !c.is_control()).take(MAX_NAME_CHARS).collect(),
            role,
            divisions: 1.0,
            bar_length: 4.0,
            beat: 1.0,
            whole_rest: None,
            semitones: 0.0,
            voices: BTreeMap::new(),
            dynamics: Vec::new(),
        }
    }

    /// For a bar in which no part has more than a rest.
    pub fn silent_bar_length(&self) -> f64 {
        self.whole_rest.unwrap_or(self.bar_length)
    }

    pub fn voices(&mut self) -> impl Iterator<Item = &mut Vec<WrittenNote>> {
        self.voices.values_mut()
    }

    pub fn read_bar(&mut self, content: &Element, shared: &mut Shared) -> Result<(), Fault> {
        let start = shared.bar.span.start;
        // Where the next note starts, and the last one with the voice that it went to.
        let (mut at, mut last) = (start, (start, None));
        self.whole_rest = None;
        for element in &content.children {
            match &*element.name {
                "attributes" => self.read_attributes(element)?,
                "backup" => at = start.max(at - self.length(element)?),
                "forward" => at += self.length(element)?,
                "note" => {
                    let (length, is_in_chord) =
                        (self.length(element)?, element.child("chord").is_some());
                    if !is_in_chord {
                        last = (at, None);
                        at += length;
                    }
                    last.1 = self.read_note(element, last, length, shared)?.or(last.1);
                    if element.child("rest").and_then(|it| it.attribute("measure")) == Some("yes") {
                        self.whole_rest = Some(length).filter(|&length| length > 0.0);
                        continue;
                    }
                }
                "direction" | "sound" => {
                    let offset = number(element, "offset").ok().flatten().unwrap_or(0.0);
                    let position =
                        (at + offset / self.divisions).clamp(start, at + self.bar_length);
                    let is_at_end = at >= start + self.bar_length - 1e-6;
                    let found = directions::read(element, position, (self.beat, is_at_end), shared);
                    let room = MAX_DYNAMICS - self.dynamics.len();
                    self.dynamics.extend(found.into_iter().map(|it| (position, it)).take(room));
                    continue;
                }
                "barline" => {
                    directions::read_barline(element, at, shared);
                    continue;
                }
                _ => continue,
            }
            if matches!(&*element.name, "note" | "forward") {
                shared.bar.span.end = shared.bar.span.end.max(at);
            }
        }
        Ok(())
    }

    /// In quarter notes. A grace note has none.
    fn length(&self, element: &Element) -> Result<f64, Fault> {
        let length = match number(element, "duration")? {
            _ if element.child("grace").is_some() => 0.0,
            Some(duration) => duration / self.divisions,
            None => notes::length_of_shape(element).ok_or_else(|| {
                Fault(element.line, format!("a {} has no duration", element.name))
            })?,
        };
        let fault =
            || Fault(element.line, format!("a {} lasts {length} quarter notes", element.name));
        (0.0..=MAX_LENGTH).contains(&length).then_some(length).ok_or_else(fault)
    }

    fn read_attributes(&mut self, attributes: &Element) -> Result<(), Fault> {
        self.divisions = number(attributes, "divisions")?.unwrap_or(self.divisions);
        if self.divisions <= 0.0 {
            return Err(Fault(
                attributes.line,
                "the divisions of a quarter note must be above 0".into(),
            ));
        }
        if let Some(transpose) = attributes.child("transpose") {
            let octaves = number(transpose, "octave-change")?.unwrap_or(0.0);
            self.semitones =
                (number(transpose, "chromatic")?.unwrap_or(0.0) + 12.0 * octaves) as f32;
        }
        let signature = attributes.child("time").and_then(|time| {
            let whole =
                |text: &str| text.trim().parse::<u8>().ok().filter(|&it| it > 0).map(f64::from);
            let beats: Option<f64> = time.child_text("beats")?.split('+').take(8).map(whole).sum();
            Some((beats?, 4.0 / whole(time.child_text("beat-type")?)?))
        });
        if let Some((beats, unit)) = signature {
            let is_compound = beats > 3.0 && beats % 3.0 == 0.0 && unit < 1.0;
            (self.bar_length, self.beat) =
                (beats * unit, if is_compound { 3.0 * unit } else { unit });
        }
        Ok(())
    }

    /// Adds a note at `position`, to the chord in voice `chord` if there is one. Returns its voice.
    fn read_note(
        &mut self,
        element: &Element,
        (position, chord): (f64, Option<(u32, u32, usize)>),
        length: f64,
        shared: &mut Shared,
    ) -> Result<Option<(u32, u32, usize)>, Fault> {
        let place = Place { position, length, semitones: self.semitones };
        let index = |name| element.child_text(name).and_then(|it| it.parse().ok()).unwrap_or(1);
        let (staff, voice) = (index("staff"), index("voice"));
        if notes::has_fermata(element) && length > 0.0 {
            shared.sheet.fermatas.push(position..position + length);
        }
        let found = notes::dynamics(element).take(MAX_DYNAMICS - self.dynamics.len());
        self.dynamics.extend(found.map(|dynamic| (position, dynamic)));
        let Some(note) = notes::read(element, place, shared)? else { return Ok(None) };
        if let Some(notes) = chord.and_then(|key| self.voices.get_mut(&key)) {
            notes.last_mut().into_iter().for_each(|chord| notes::add_to_chord(chord, note.clone()));
            return Ok(chord);
        }
        let is_free = |key: &(u32, u32, usize)| {
            self.voices.get(key).and_then(|notes| notes.last()).is_none_or(|last| {
                let length = if last.grace.is_some() { 0.0 } else { last.tones[0].length };
                last.position + 0.9 * length <= position + 1e-9
            })
        };
        let key = (0..).map(|further| (staff, voice, further)).find(is_free).unwrap_or_default();
        shared.voices += usize::from(!self.voices.contains_key(&key));
        if shared.voices > MAX_VOICES {
            return Err(Fault(element.line, format!("there are more than {MAX_VOICES} voices")));
        }
        self.voices.entry(key).or_default().push(note);
        Ok(Some(key))
    }

    /// A part for each voice that runs through the piece. An instrument without words stays whole.
    pub fn into_parts(self, number: usize) -> Vec<WrittenPart> {
        let name = if self.name.is_empty() { format!("Part {number}") } else { self.name };
        let has_words = self.voices.values().any(|notes| syllables(notes) > 0);
        let is_whole = self.role == Role::Instrument && !has_words;
        let mut staves = BTreeMap::<u32, Vec<_>>::new();
        for ((staff, ..), notes) in self.voices {
            staves.entry(if is_whole { 0 } else { staff }).or_default().push(notes);
        }

        let mut parts = Vec::<Vec<Vec<WrittenNote>>>::new();
        for voices in staves.into_values() {
            let length =
                |notes: &[WrittenNote]| notes.iter().map(|it| it.tones[0].length).sum::<f64>();
            let longest = voices.iter().map(|notes| length(notes)).fold(0.0, f64::max);
            let (mut own, mut passing): (Vec<_>, Vec<_>) =
                voices.into_iter().partition(|notes| length(notes) >= MIN_PART_SHARE * longest);
            if is_whole {
                passing.splice(0..0, own.split_off(1));
            }
            let main = (0..own.len()).rev().max_by_key(|&at| syllables(&own[at])).unwrap_or(0);
            let first = parts.len();
            parts.extend(own.into_iter().map(|notes| vec![notes]));
            for notes in passing {
                if !is_whole && parts[first + main].len() < MAX_LINES {
                    parts[first + main].push(notes);
                } else if parts[parts.len() - 1].len() < MAX_LINES {
                    parts.last_mut().into_iter().for_each(|last| last.push(notes.clone()));
                } else {
                    parts.push(vec![notes]);
                }
            }
        }

        let (count, named) = (parts.len(), VoiceType::in_name(&name));
        let role =
            if self.role == Role::Instrument && has_words { Role::Unknown } else { self.role };
        let part = |(index, voices)| WrittenPart {
            name: match count {
                1 => name.clone(),
                _ if named.len() == count => VoiceType::name(named[index]).to_owned(),
                _ if name.ends_with(char::is_numeric) => format!("{name}.{}", index + 1),
                _ => format!("{name} {}", index + 1),
            },
            role,
            voices,
            dynamics: self.dynamics.clone(),
        };
        parts.into_iter().enumerate().map(part).collect()
    }
}

fn syllables(notes: &[WrittenNote]) -> usize {
    notes.iter().map(|note| note.syllables.len()).sum()
}
