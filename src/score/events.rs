//! A part as the events of an engine. Each of its lines has a channel.

use super::{Note, Part};
use crate::dsp::track::value_at;
use crate::engine::{Event, Expression, NoteName, Notes, Param, RESTING_VELOCITY, cc};
use crate::text::Lyrics;

/// Within a hairpin, the effort of a note moves this often.
const EFFORT_STEP_S: f64 = 0.04;
/// An accent adds this effort, which is gone after this time.
const ACCENT_EFFORT: f32 = 0.35;
const ACCENT_S: f64 = 0.4;

/// An event and its time.
#[derive(Debug, Clone, Copy)]
pub struct Cue {
    pub seconds: f64,
    pub event: Event,
    /// For a note-on, its place in the [lyrics](Part::lyrics). So no note can shift later words.
    pub syllable: Option<usize>,
}

impl Part {
    /// The syllables of all its notes, line after line.
    pub fn lyrics(&self) -> Lyrics {
        Lyrics::from_syllables(self.notes().filter_map(|note| note.syllable.clone()))
    }

    /// All its events, in order, for a place from −1 (left) to 1.
    pub fn cues(&self, pan: f32) -> Vec<Cue> {
        let cue = |&(seconds, event): &(f64, Event)| Cue { seconds, event, syllable: None };
        let value = (64.0 + 63.0 * pan) / 127.0;
        let place = |channel| cue(&(0.0, Event::Controller { channel, number: cc::PAN, value }));
        let places = (0..self.lines.len() as u8).map(place);
        let mut cues: Vec<_> = places.chain(self.controls.iter().map(cue)).collect();
        let lines = (0..).zip(&self.lines);
        let notes = lines.flat_map(|(channel, line)| line.iter().map(move |note| (channel, note)));
        for (index, (channel, note)) in notes.enumerate() {
            self.add_note(note, channel, index, &mut cues);
        }
        // At one time, notes end before others begin.
        let rank = |cue: &Cue| !matches!(cue.event, Event::NoteOff(_));
        cues.iter_mut().for_each(|cue| cue.seconds = (cue.seconds * 1e6).round() / 1e6);
        cues.sort_by(|a, b| a.seconds.total_cmp(&b.seconds).then(rank(a).cmp(&rank(b))));
        cues
    }

    fn add_note(&self, note: &Note, channel: u8, index: usize, cues: &mut Vec<Cue>) {
        for tone in &note.tones {
            let (key, id) = (tone.key(), Some(index as i32));
            // A note too short to be heard must still end after it has begun.
            let release_s = note.release_s(tone).max(note.start_s + 1e-3);
            let own = Notes { id, ..Notes::key(channel, key) };
            let mut add = |seconds, event, syllable| cues.push(Cue { seconds, event, syllable });
            let velocity = note.velocity.unwrap_or(RESTING_VELOCITY);
            let on = Event::NoteOn { note: NoteName { channel, key, id }, velocity };
            add(note.start_s, on, note.syllable.is_some().then_some(index));
            let detune = tone.pitch - f32::from(key);
            if detune != 0.0 {
                add(note.start_s, Event::Expression(own, Expression::Tuning(detune)), None);
            }
            let steps = (0..).map(|step| note.start_s + f64::from(step) * EFFORT_STEP_S);
            let mut last = 0.0;
            for seconds in steps.take_while(|&seconds| seconds < release_s - 1e-4) {
                let effort = self.effort_of(note, seconds);
                if effort != std::mem::replace(&mut last, effort) {
                    // The parameter's range is from −1 to 1.
                    let offset = Expression::Offset(Param::Effort, 0.5 * effort);
                    add(seconds, Event::Expression(own, offset), None);
                }
            }
            add(release_s, Event::NoteOff(own), None);
        }
    }

    fn effort_of(&self, note: &Note, seconds: f64) -> f32 {
        let left = (1.0 - (seconds - note.start_s) / ACCENT_S).max(0.0) as f32;
        let accent = if note.articulation.is_accented { ACCENT_EFFORT * left } else { 0.0 };
        accent + if self.effort.is_empty() { 0.0 } else { value_at(&self.effort, seconds + 1e-6) }
    }
}
