//! Melodic lines: which key follows which, and so who sings it. Times are in seconds.
//!
//! A key carries on the nearest line of its part whose own key is up. With chords there is a line for
//! each voice.

use std::ops::RangeInclusive;

use arrayvec::ArrayVec;

use crate::engine::input::event::NoteName;
use crate::engine::input::note::{Phrase, Press};
use crate::engine::input::time::MAX_OVERLAP_S;

const MAX_LINES: usize = 32;
/// Keys that go down this soon after each other are a chord.
const CHORD_S: f64 = 0.05;
/// A longer rest ends a phrase, and so does a wider leap, in semitones.
const MAX_REST_S: f64 = 0.6;
const MAX_LEAP: f64 = 16.0;
/// For this long after a phrase its singer takes the next one too, if that starts within their range.
const SINGER_WAITS_S: f64 = 8.0;
/// The centre of a phrase starts this many semitones above its first note, and follows the melody with
/// this time constant. So a line with no rests comes back to the usual level.
const CENTRE_ABOVE: f64 = 1.5;
const CENTRE_LAG_S: f64 = 12.0;
/// No centre is lower. Below a bass's range every note is weak.
const LOWEST_CENTRE: f64 = 40.0;

/// A type of voice.
struct Singer {
    /// The highest first note for which it is chosen anew.
    chosen_to: f64,
    /// The first notes for which it is kept.
    range: RangeInclusive<f64>,
    /// With the default routing, these give sizes of 17, 21, 27, 60 and 66.
    key: f64,
}

/// Bass, baritone, tenor, alto and soprano.
const SINGERS: [Singer; 5] = [
    Singer { chosen_to: 44.5, range: f64::MIN..=57.5, key: 38.0 },
    Singer { chosen_to: 52.5, range: 40.5..=62.5, key: 41.0 },
    Singer { chosen_to: 58.5, range: 45.5..=64.5, key: 46.0 },
    Singer { chosen_to: 68.5, range: 54.5..=74.5, key: 72.0 },
    Singer { chosen_to: f64::MAX, range: 59.5..=f64::MAX, key: 77.0 },
];

/// The latest key of one line.
#[derive(Debug, Clone, Copy)]
struct Line {
    part: u8,
    press: Press,
    pitch: f64,
    /// An index of [`SINGERS`].
    singer: usize,
    centre: f64,
    struck_s: f64,
    lifted_s: Option<f64>,
    /// Whether it was struck with another key, or held under one.
    is_in_chord: bool,
}

/// A key that goes down.
#[derive(Debug, Clone, Copy)]
pub struct Stroke {
    pub part: u8,
    pub pitch: f64,
    pub seconds: f64,
}

/// How a key that has come up stands to the others of its part.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Parting {
    /// It was the only one.
    Alone,
    /// The next key of its melody has just gone down.
    Overlapped,
    InChord,
}

/// The one that was struck longest ago comes first.
#[derive(Debug, Clone, Default)]
pub struct Lines(ArrayVec<Line, MAX_LINES>);

impl Lines {
    /// The phrase that a key would belong to.
    pub fn phrase_of(&self, stroke: Stroke) -> Phrase {
        let (singer, centre) = self.carry_on(self.before(stroke), stroke, false);
        Phrase { singer_key: SINGERS[singer].key, centre }
    }

    /// Takes in a key. `tied` is a key whose voice it takes over, however far away that is.
    pub fn strike(&mut self, press: Press, stroke: Stroke, tied: Option<Press>) -> Phrase {
        let Stroke { part, pitch, seconds } = stroke;
        let tied = tied.and_then(|tied| self.0.iter().position(|line| line.press == tied));
        let before = tied.or_else(|| self.before(stroke));
        let (singer, centre) = self.carry_on(before, stroke, tied.is_some());
        let replaced = before.filter(|&index| tied.is_some() || self.0[index].lifted_s.is_some());
        if let Some(index) = replaced.or(self.0.is_full().then_some(0)) {
            self.0.remove(index);
        }
        let mut is_in_chord = false;
        for line in self.0.iter_mut().filter(|line| line.is_held_in(part)) {
            let is_together = seconds - line.struck_s < CHORD_S;
            line.is_in_chord |= is_together;
            is_in_chord |= is_together;
        }
        self.0.push(Line {
            part,
            press,
            pitch,
            singer,
            centre,
            struck_s: seconds,
            lifted_s: None,
            is_in_chord,
        });
        Phrase { singer_key: SINGERS[singer].key, centre }
    }

    /// Forgets the lines of a part whose keys are up.
    pub fn forget(&mut self, part: u8) {
        self.0.retain(|line| line.part != part || line.lifted_s.is_none());
    }

    /// Makes the key that was last struck go on with this phrase.
    pub fn resume(&mut self, Phrase { singer_key, centre }: Phrase) -> Option<Phrase> {
        let singer = SINGERS.iter().position(|singer| singer.key == singer_key)?;
        let line = self.0.last_mut()?;
        (line.singer, line.centre) = (singer, centre);
        Some(Phrase { singer_key, centre })
    }

    pub fn lift(&mut self, is_addressed: impl Fn(NoteName) -> bool, seconds: f64) {
        for index in 0..self.0.len() {
            let (earlier, [line, ..]) = self.0.split_at_mut(index) else { continue };
            if line.lifted_s.is_none() && is_addressed(line.press.name) {
                line.lifted_s = Some(seconds);
                let under = earlier.iter_mut().filter(|other| other.is_held_in(line.part));
                under.for_each(|other| other.is_in_chord = true);
            }
        }
    }

    /// The key of a melody that this stroke overlaps: the only one held in the part, and near to it.
    pub fn overlapped(&self, stroke: Stroke) -> Option<Press> {
        Some(self.0[self.overlapped_index(stroke)?].press)
    }

    pub fn parting(&self, press: Press, seconds: f64) -> Parting {
        let line = self.0.iter().find(|line| line.press == press && !line.is_in_chord);
        let Some(line) = line else { return Parting::InChord };
        let mut others = self.0.iter().filter(|it| it.is_held_in(line.part) && it.press != press);
        match others.next() {
            None => Parting::Alone,
            Some(next) if seconds - next.struck_s <= MAX_OVERLAP_S => Parting::Overlapped,
            Some(_) => Parting::InChord,
        }
    }

    fn overlapped_index(&self, Stroke { part, pitch, seconds }: Stroke) -> Option<usize> {
        let mut held = self.0.iter().enumerate().filter(|(_, line)| line.is_held_in(part));
        let (index, line) = held.next().filter(|_| held.next().is_none())?;
        let is_melody = !line.is_in_chord && seconds - line.struck_s >= CHORD_S;
        (is_melody && (pitch - line.pitch).abs() <= MAX_LEAP).then_some(index)
    }

    /// The line that a stroke carries on.
    fn before(&self, stroke: Stroke) -> Option<usize> {
        let free = self.0.iter().enumerate().filter_map(|(index, line)| {
            let rest_s = stroke.seconds - line.lifted_s?;
            let rank = (rest_s > MAX_REST_S, (line.pitch - stroke.pitch).abs());
            (line.part == stroke.part && rest_s <= SINGER_WAITS_S).then_some((rank, index))
        });
        let nearest = free.min_by(|(a, _), (b, _)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let is_recent = nearest.is_some_and(|((is_past_phrase, _), _)| !is_past_phrase);
        let overlapped = self.overlapped_index(stroke).filter(|_| !is_recent);
        overlapped.or(nearest.map(|(_, index)| index))
    }

    /// The singer and the centre for a stroke that follows the line with this index.
    fn carry_on(&self, before: Option<usize>, stroke: Stroke, is_tied: bool) -> (usize, f64) {
        let Stroke { pitch, seconds, .. } = stroke;
        let line = before.map(|index| &self.0[index]);
        if let Some(line) = line
            && !line.is_in_chord
            && line.lifted_s.is_none_or(|lifted_s| seconds - lifted_s <= MAX_REST_S)
            && (is_tied || (pitch - line.pitch).abs() <= MAX_LEAP)
        {
            let share = ((seconds - line.struck_s) / CENTRE_LAG_S).clamp(0.0, 1.0);
            return (line.singer, line.centre + share * (centre_for(line.pitch) - line.centre));
        }
        let kept = line.map(|line| line.singer).filter(|&it| SINGERS[it].range.contains(&pitch));
        let chosen = || SINGERS.iter().position(|singer| pitch <= singer.chosen_to).unwrap_or(0);
        (kept.unwrap_or_else(chosen), centre_for(pitch))
    }
}

fn centre_for(pitch: f64) -> f64 {
    (pitch + CENTRE_ABOVE).max(LOWEST_CENTRE)
}

impl Line {
    fn is_held_in(&self, part: u8) -> bool {
        self.part == part && self.lifted_s.is_none()
    }
}
