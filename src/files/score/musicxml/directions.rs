//! What stands between the notes: tempo, dynamics, barlines and jumps.

use super::{Element, Shared, notes};
use crate::files::score::TEMPOS;
use crate::score::sheet::{Dynamic, Jump, TempoMark};

/// The most passes that an ending may name, and the longest direction that is read.
const MAX_PASSES: usize = 32;
const MAX_WORDS_BYTES: usize = 200;

/// Reads a `direction` or a `sound`, and returns its dynamics. `beat` is that of the metre, and
/// `is_at_end` whether all notes of the bar come before it.
pub fn read(
    element: &Element,
    position: f64,
    (beat, is_at_end): (f64, bool),
    shared: &mut Shared,
) -> Vec<Dynamic> {
    let Shared { sheet, bar, next_bar, .. } = shared;
    let sound = if &*element.name == "sound" { Some(element) } else { element.child("sound") };
    let played =
        |name: &str| sound.and_then(|sound| sound.attribute(name)).filter(|it| *it != "no");
    let marks = element.all("direction-type").flat_map(|kind| &kind.children);
    let words = marks.clone().filter(|mark| &*mark.name == "words").map(Element::text);
    let words = Some(words.collect::<Vec<_>>().join(" ")).filter(|it| it.len() <= MAX_WORDS_BYTES);
    let words = words.unwrap_or_default();

    let tempo =
        played("tempo").and_then(|tempo| tempo.parse().ok()).filter(|it| TEMPOS.contains(it));
    let metronome = marks.clone().find_map(metronome).or_else(|| written_metronome(&words, beat));
    let tempos = [
        tempo.map(TempoMark::Played),
        metronome.filter(|it| TEMPOS.contains(it)).map(TempoMark::Metronome),
        TempoMark::of_words(&words, beat),
    ];
    sheet.tempo.extend(tempos.into_iter().flatten().map(|mark| (position, mark)));

    let has = |name: &str| marks.clone().any(|mark| &*mark.name == name);
    let before = bar.signs.clone();
    bar.signs.read_words(&words);
    let jump =
        played("dalsegno").map(|_| Jump::DalSegno).or(played("dacapo").map(|_| Jump::DaCapo));
    bar.signs.jump = jump.or(bar.signs.jump);
    bar.signs.is_fine |= played("fine").is_some();
    bar.signs.goes_to_coda |= played("tocoda").is_some();
    // A sign within "D.S. al Coda" or "To Coda" only names its goal.
    let leaves = jump.is_some()
        || played("tocoda").is_some()
        || (bar.signs.jump, bar.signs.goes_to_coda) != (before.jump, before.goes_to_coda)
        || words.to_lowercase().starts_with(['d', 't']);
    let start = if is_at_end { &mut next_bar.signs } else { &mut bar.signs };
    start.has_segno |= played("segno").is_some() || (has("segno") && !leaves);
    start.starts_coda |= played("coda").is_some() || (has("coda") && !leaves);

    let dynamics = marks.filter_map(|mark| match (&*mark.name, mark.attribute("type")) {
        ("dynamics", _) => notes::dynamic(mark),
        ("wedge", Some("crescendo")) => Some(Dynamic::Change(1.0)),
        ("wedge", Some("diminuendo")) => Some(Dynamic::Change(-1.0)),
        ("wedge" | "dashes", Some("stop")) => Some(Dynamic::HairpinEnd),
        _ => None,
    });
    dynamics.chain(Dynamic::of_words(&words)).collect()
}

/// In quarter notes a minute.
fn metronome(mark: &Element) -> Option<f64> {
    let unit = notes::dotted(mark.child_text("beat-unit")?, mark.all("beat-unit-dot").count())?;
    Some(unit * first_number(mark.child_text("per-minute")?)?)
}

/// One that is typed, as `Andante (♩ = c. 72)`. Its note is often a letter in a music font.
fn written_metronome(words: &str, beat: f64) -> Option<f64> {
    let (before, after) = words.split_once('=')?;
    let shape = before.trim_end_matches([' ', '.']);
    let dots = usize::from(before[shape.len()..].contains('.'));
    let unit = match shape.rsplit([' ', '(']).next()? {
        "♩" | "q" | "𝅘𝅥" => notes::dotted("quarter", dots)?,
        "♪" | "e" => notes::dotted("eighth", dots)?,
        "𝅗𝅥" | "h" => notes::dotted("half", dots)?,
        _ => beat,
    };
    Some(unit * first_number(after).filter(|beats| (20.0..=300.0).contains(beats))?)
}

fn first_number(text: &str) -> Option<f64> {
    let from_digit = text.trim_start_matches(|c: char| !c.is_ascii_digit());
    from_digit.split(|c: char| !c.is_ascii_digit() && c != '.').next()?.parse().ok()
}

/// `position` is as far as the notes before it have come.
pub fn read_barline(barline: &Element, position: f64, shared: &mut Shared) {
    let Shared { sheet, bar, next_bar, .. } = shared;
    let is_left =
        barline.attribute("location").map_or(position == bar.span.start, |it| it == "left");
    let kind = |name: &str, attribute: &str| barline.child(name)?.attribute(attribute);

    let start = if is_left { &mut bar.signs } else { &mut next_bar.signs };
    start.starts_repeat |= kind("repeat", "direction") == Some("forward");
    start.has_segno |= barline.child("segno").is_some();
    start.starts_coda |= barline.child("coda").is_some();
    if let Some(ending) = barline.child("ending").filter(|it| it.attribute("type") == Some("start"))
    {
        let mut passes = passes(ending.attribute("number").unwrap_or_default());
        // What is printed may name more passes than the program was told to play.
        let printed = self::passes(ending.text());
        if printed.len() > passes.len() {
            passes = printed;
        }
        bar.signs.starts_ending = Some(passes);
    }

    let before = sheet.bars.last_mut().filter(|_| is_left);
    let end = before.map_or(&mut bar.signs, |before| &mut before.signs);
    if kind("repeat", "direction") == Some("backward") {
        let times = kind("repeat", "times").filter(|it| it.bytes().all(|it| it.is_ascii_digit()));
        let times =
            times.filter(|it| !it.is_empty()).map(|it| it.parse().unwrap_or(usize::MAX / 2));
        end.ends_repeat = end.ends_repeat.max(Some(times.map(|it| it.min(usize::MAX / 2))));
    }
    end.ends_ending |= matches!(kind("ending", "type"), Some("stop" | "discontinue"));
    if barline.child("fermata").is_some() && position >= 1.0 {
        sheet.fermatas.push(position - 1.0..position);
    }
}

/// Of `1, 2` or `1.-3.`
fn passes(text: &str) -> Vec<usize> {
    let mut passes = Vec::new();
    for item in text.split(',').take(MAX_PASSES) {
        let numbers = item.split(|c: char| !c.is_ascii_digit()).filter_map(|it| it.parse().ok());
        let numbers: Vec<usize> = numbers.filter(|it| (1..=MAX_PASSES).contains(it)).collect();
        match numbers[..] {
            [first, last] if item.contains(['-', '–']) => passes.extend(first..=last),
            _ => passes.extend(numbers.into_iter().take(MAX_PASSES)),
        }
    }
    passes
}
