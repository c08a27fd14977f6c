//! The `note` element.

use super::{Element, Fault, Shared, number};
use crate::files::error::quote;
use crate::score::Articulation;
use crate::score::sheet::{Dynamic, Grace, WrittenNote, WrittenTone};

/// From a whole note's 32nd to a breve, each twice as long as the one before.
const SHAPES: [&str; 9] =
    ["128th", "64th", "32nd", "16th", "eighth", "quarter", "half", "whole", "breve"];
/// More tones than this in a chord are left out.
const MAX_TONES: usize = 16;

/// Where a note stands and how long it is, in quarter notes, and how its part is transposed.
pub struct Place {
    pub position: f64,
    pub length: f64,
    pub semitones: f32,
}

/// `None` for a rest, a drum, or a cue that shows what another part does.
pub fn read(
    note: &Element,
    place: Place,
    shared: &mut Shared,
) -> Result<Option<WrittenNote>, Fault> {
    if note.child("rest").is_some() {
        return Ok(None);
    }
    let is_slurred = notations(note, "slur").any(|it| it.attribute("type") == Some("start"));
    let syllables = shared.text_lines.read(note, is_slurred)?;
    let pitch = match (note.child("pitch"), note.child("unpitched")) {
        (None, None) => return Err(Fault(note.line, "a note has no pitch, and is no rest".into())),
        (pitch, _) if syllables.is_empty() && (pitch.is_none() || note.child("cue").is_some()) => {
            return Ok(None);
        }
        (Some(pitch), _) => key(pitch, "step", "octave")? + place.semitones,
        (_, Some(spoken)) => key(spoken, "display-step", "display-octave").unwrap_or(60.0),
    };
    if !(0.0..=127.0).contains(&pitch) {
        return Err(Fault(note.line, "a note lies outside the range of MIDI's keys".into()));
    }
    let shape = length_of_shape(note);
    let grace = note.child("grace").map(|grace| match (grace.attribute("slash"), shape) {
        (Some("yes"), _) | (_, None) => Grace::Acciaccatura,
        _ => Grace::Appoggiatura,
    });
    if grace.is_none() && place.length == 0.0 {
        return Ok(None);
    }
    let has_tie = |kind: &str| {
        let mut ties = note.all("tie").chain(notations(note, "tied"));
        ties.any(|tie| tie.attribute("type") == Some(kind))
    };
    let is_marked = |names: &[&str]| {
        let mut marks = notations(note, "articulations").flat_map(|it| &it.children);
        marks.any(|mark| names.contains(&&*mark.name))
    };
    Ok(Some(WrittenNote {
        bar: shared.sheet.bars.len(),
        position: place.position,
        tones: vec![WrittenTone {
            pitch,
            length: if grace.is_some() { shape.unwrap_or(0.25) } else { place.length },
            starts_tie: has_tie("start"),
            ends_tie: has_tie("stop"),
        }],
        grace,
        articulation: Articulation {
            // Under a slur, a dot asks only for a slight parting.
            is_staccato: is_marked(&["staccato", "staccatissimo", "spiccato"]) && !is_slurred,
            is_accented: is_marked(&["accent", "strong-accent"]),
            is_before_breath: is_marked(&["breath-mark", "caesura", "detached-legato"]),
        },
        syllables,
    }))
}

pub fn add_to_chord(chord: &mut WrittenNote, note: WrittenNote) {
    let is_new = chord.tones.iter().all(|tone| tone.pitch != note.tones[0].pitch);
    if is_new && chord.tones.len() < MAX_TONES {
        chord.tones.extend(note.tones);
    }
    chord.articulation.is_staccato |= note.articulation.is_staccato;
    chord.articulation.is_accented |= note.articulation.is_accented;
    chord.articulation.is_before_breath |= note.articulation.is_before_breath;
    for (line, syllable) in note.syllables {
        if chord.syllables.iter().all(|(own, _)| *own != line) {
            chord.syllables.push((line, syllable));
        }
    }
}

pub fn has_fermata(note: &Element) -> bool {
    notations(note, "fermata").next().is_some()
}

pub fn dynamics(note: &Element) -> impl Iterator<Item = Dynamic> {
    notations(note, "dynamics").filter_map(dynamic)
}

/// Of a `dynamics` element.
pub fn dynamic(element: &Element) -> Option<Dynamic> {
    element.children.iter().find_map(|symbol| match &*symbol.name {
        "other-dynamics" => symbol.text().split(' ').find_map(Dynamic::of_symbol),
        name => Dynamic::of_symbol(name),
    })
}

/// In quarter notes, from its type and dots.
pub fn length_of_shape(note: &Element) -> Option<f64> {
    dotted(note.child_text("type")?, note.all("dot").count())
}

pub fn dotted(shape: &str, dots: usize) -> Option<f64> {
    let plain = f64::from(1 << SHAPES.iter().position(|name| *name == shape)?) / 32.0;
    Some(plain * (2.0 - 0.5_f64.powi(dots.min(4) as i32)))
}

fn notations<'a>(note: &'a Element, name: &'a str) -> impl Iterator<Item = &'a Element> {
    note.all("notations").flat_map(move |notations| notations.all(name))
}

fn key(pitch: &Element, step: &str, octave: &str) -> Result<f32, Fault> {
    let letter = pitch.child_text(step).unwrap_or_default();
    let names = ["C", "", "D", "", "E", "F", "", "G", "", "A", "", "B"];
    let semitone =
        names.iter().position(|name| !name.is_empty() && name.eq_ignore_ascii_case(letter));
    let fault = |cause: String| Fault(pitch.line, cause);
    let semitone =
        semitone.ok_or_else(|| fault(format!("the step {} is not A to G", quote(letter))))?;
    let octave = number(pitch, octave)?.ok_or_else(|| fault("a pitch has no octave".into()))?;
    Ok((12.0 * (octave + 1.0) + semitone as f64 + number(pitch, "alter")?.unwrap_or(0.0)) as f32)
}
