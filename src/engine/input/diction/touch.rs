//! How the keys of one part are played: which make a chord, which were only grazed, and how long a
//! rest is. Times are in seconds.

use crate::engine::input::note::Press;

/// Notes share a syllable if each starts this soon after the one before, and all within the span.
const CHORD_GAP_S: f64 = 0.032;
const CHORD_SPAN_S: f64 = 0.09;
/// A grazed key is down for less than this. It is also either this many times shorter than the key
/// before, or soft: below this velocity, and this share of the last that was meant.
const GRAZE_S: f64 = 0.055;
const GRAZE_SHORTNESS: f64 = 4.0;
const GRAZE_VELOCITY: f32 = 0.3;
const GRAZE_SOFTNESS: f32 = 0.6;

/// A key that took a syllable.
#[derive(Debug, Clone, Copy)]
struct Struck {
    press: Press,
    beat_s: f64,
    /// When the last key of its chord was due.
    chord_s: f64,
    lifted_s: Option<f64>,
    /// It is a graze if it comes up within this time.
    graze_s: f64,
}

#[derive(Debug, Clone, Default)]
pub struct Touch {
    last: Option<Struck>,
    /// That of the last key before it that was no graze.
    velocity: Option<f32>,
    /// A bit for each key that is down, and when one last came up.
    down: u128,
    lifted_s: Option<f64>,
}

impl Touch {
    pub fn joins_chord(&self, beat_s: f64) -> bool {
        self.last.is_some_and(|last| {
            beat_s - last.chord_s <= CHORD_GAP_S && beat_s - last.beat_s <= CHORD_SPAN_S
        })
    }

    /// For how long no key will have been down, at `beat_s`.
    pub fn rest_s(&self, beat_s: f64) -> f64 {
        self.lifted_s.filter(|_| self.down == 0).map_or(0.0, |lifted_s| beat_s - lifted_s)
    }

    /// Whether the last key is down, and would be a graze if it came up at `end_s`.
    pub fn is_graze(&self, end_s: f64) -> bool {
        self.last.is_some_and(|last| {
            last.lifted_s.is_none() && (0.0..last.graze_s).contains(&(end_s - last.beat_s))
        })
    }

    /// A key takes a syllable. Unless the part `forgives`, it keeps that however short it is.
    pub fn strike(&mut self, press: Press, beat_s: f64, forgives: bool) {
        let length_s = |last: Struck| last.lifted_s.unwrap_or(beat_s) - last.beat_s;
        if let Some(last) = self.last.filter(|&last| length_s(last) >= last.graze_s) {
            self.velocity = Some(last.press.velocity);
        }
        let soft = GRAZE_VELOCITY.min(GRAZE_SOFTNESS * self.velocity.unwrap_or(1.0));
        let graze_s = match self.last {
            _ if !forgives => 0.0,
            _ if press.velocity < soft => GRAZE_S,
            last => last.map_or(0.0, |last| GRAZE_S.min(length_s(last) / GRAZE_SHORTNESS)),
        };
        self.down |= 1 << press.name.key;
        self.last = Some(Struck { press, beat_s, chord_s: beat_s, lifted_s: None, graze_s });
    }

    /// A key sings the last syllable too, in its chord or later.
    pub fn share(&mut self, press: Press, beat_s: f64, is_in_chord: bool) {
        self.down |= 1 << press.name.key;
        if let Some(last) = &mut self.last {
            (last.graze_s, last.chord_s) = (0.0, if is_in_chord { beat_s } else { last.chord_s });
        }
    }

    /// A key comes up. Returns whether it was only grazed.
    pub fn lift(&mut self, press: Press, end_s: f64) -> bool {
        let is_graze = self.is_graze(end_s);
        (self.down, self.lifted_s) = (self.down & !(1 << press.name.key), Some(end_s));
        let Some(last) = self.last.as_mut().filter(|last| last.press == press) else {
            return false;
        };
        last.lifted_s = Some(end_s);
        is_graze
    }
}
