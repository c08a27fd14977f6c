//! Playing scheduled events. With lyrics, keys go down and come up early by the length of their
//! consonants, so that vowels fall on the beat. Everything after this is as for live keys.

use arrayvec::ArrayVec;

use super::{EventTime, Keyboard};
use crate::dsp::bits;
use crate::engine::clock::Clock;
use crate::engine::input::channels::{Controls, cc};
use crate::engine::input::cursor::Cue;
use crate::engine::input::event::{Event, NoteName, Notes};
use crate::engine::input::lines::{MAX_OVERLAP_S, Stroke};
use crate::engine::input::note::KnownEnd;
use crate::engine::input::queue::Scheduled;
use crate::engine::input::words::TOUCH_S;
use crate::engine::params::SmoothedParams;

/// The ends of notes are looked for once in so many control steps, and among so many events.
const STEPS_PER_SEARCH: u64 = 8;
const MAX_SEARCHED: usize = 256;
/// A longer silence after a note is a rest, in which a singer breathes.
const MIN_REST_S: f64 = 0.15;
/// Bounds the work of one control step. Any more events wait for the next.
const MAX_EARLY_EVENTS: usize = 128;

/// The next key that goes down in a part.
#[derive(Clone, Copy)]
struct NextKey {
    part: u8,
    index: usize,
    due: u64,
    name: NoteName,
    cue: Cue,
    /// A key of the part that must come up first: its index, and when it is due.
    key_up: Option<(usize, u64)>,
}

/// In the order of the parts.
type NextKeys = ArrayVec<NextKey, 16>;

/// An event of the queue that is to be played now, and the beat of the note that follows it.
type Early = (usize, Option<u64>);

/// A key that is to go down in a part that is resting.
#[derive(Debug, Clone, Copy)]
pub struct Entrance {
    pub part: u8,
    pub name: NoteName,
    pub velocity: f32,
    pub controls: Controls,
    /// See [`Phrase`](crate::engine::input::note::Phrase).
    pub singer_key: f64,
    /// When its first consonant starts.
    pub start_s: f64,
}

impl Keyboard {
    /// The next key of each part that holds no note.
    pub fn entrances(
        &self,
        params: &SmoothedParams,
        clock: &Clock,
    ) -> impl Iterator<Item = Entrance> {
        let held =
            self.notes.iter().filter(|(_, note)| note.ending_before(clock.tick_end()).is_none());
        let parts = held.map(|(_, note)| self.part_of(note.press.name.channel, params));
        let mut resting = self.parts_with_notes(params);
        if resting != 0 {
            parts.for_each(|part| resting &= !(1 << part));
        }
        self.first_keys(resting, params).filter_map(move |(part, _, scheduled)| {
            let Event::NoteOn { note: name, velocity } = scheduled.event else { return None };
            let onset_s = self.words.next(part).map_or(0.0, |next| next.onset_s());
            let stroke =
                Stroke { part, pitch: name.key.into(), seconds: clock.seconds(scheduled.due) };
            Some(Entrance {
                controls: self.channels.controls(name.channel, params),
                singer_key: self.lines.phrase_of(stroke).singer_key,
                part,
                name,
                velocity: velocity.clamp(0.0, 1.0),
                start_s: clock.seconds(scheduled.due) - params.consonant_length() * onset_s,
            })
        })
    }

    /// Adds an event for sample `due`.
    pub fn schedule(&mut self, event: Event, due: u64, params: &SmoothedParams, clock: &Clock) {
        let cue = self.cue(event, params);
        if let Some(earliest) = self.queue.push(Scheduled { due, event, cue }) {
            self.play(earliest.event, earliest.cue, params, EventTime::now(clock));
        }
    }

    /// Plays all scheduled events at once.
    pub fn flush(&mut self, params: &SmoothedParams, clock: &Clock) {
        while let Some(Scheduled { event, cue, .. }) = self.queue.pop_before(u64::MAX) {
            self.play(event, cue, params, EventTime::now(clock));
        }
    }

    /// Plays the scheduled events that belong to the next tick.
    pub fn play_scheduled(&mut self, params: &SmoothedParams, clock: &Clock) {
        if self.queue.is_empty() {
            return;
        }
        while let Some(Scheduled { due, event, cue }) = self.queue.pop_before(clock.tick_end()) {
            self.play(event, cue, params, EventTime { now: due, due, ..EventTime::now(clock) });
        }
        if clock.starts_step() && clock.steps().is_multiple_of(STEPS_PER_SEARCH) {
            let is_unsure = |end: KnownEnd| end.ends_phrase;
            for slot in
                bits(self.notes.mask(|it| {
                    it.is_key_down && !it.is_drone && it.known_end.is_none_or(is_unsure)
                }))
            {
                let name = self.notes[slot].press.name;
                self.notes[slot].known_end = self.known_end(name, params, clock.sample_rate.into());
            }
        }
        if self.words.is_empty() || !clock.starts_step() {
            return;
        }
        for _ in 0..MAX_EARLY_EVENTS {
            let mut next_keys = self.prepare_next_keys(params);
            let Some((index, next_beat)) = self.next_early(&mut next_keys, params, clock) else {
                break;
            };
            let Some(Scheduled { due, event, cue }) = self.queue.remove(index) else { break };
            let time = EventTime { due, next_beat, ..EventTime::tick_start(clock) };
            self.play(event, cue, params, time);
            // A note's own expressions go with it.
            while let Event::NoteOn { note, .. } = event
                && let Some(next) = self.queue.remove_if(index, |next| {
                    let is_own = |notes| {
                        notes == Notes { id: note.id, ..Notes::key(note.channel, note.key) }
                    };
                    next.due == due
                        && matches!(next.event, Event::Expression(notes, _) if is_own(notes))
                })
            {
                self.play(next.event, next.cue, params, time);
            }
        }
    }

    /// When the key of this name comes up, if that is scheduled.
    pub(super) fn known_end(
        &self,
        name: NoteName,
        params: &SmoothedParams,
        sample_rate: f64,
    ) -> Option<KnownEnd> {
        let events = self.queue.iter().take(MAX_SEARCHED);
        let is_own =
            |it: &&Scheduled| matches!(it.event, Event::NoteOff(notes) if notes.include(name));
        let at = events.clone().find(is_own)?.due;
        let [overlap, rest] = [MAX_OVERLAP_S, MIN_REST_S].map(|it| (it * sample_rate) as u64);
        let part = self.part_of(name.channel, params);
        let follows = |it: &Scheduled| {
            it.due + overlap >= at
                && matches!(it.event, Event::NoteOn { note, .. } if self.part_of(note.channel, params) == part)
        };
        Some(KnownEnd {
            at,
            ends_phrase: !events.take_while(|it| it.due <= at + rest).any(follows),
        })
    }

    /// The events that a key may be played ahead of: those before any that would end its note.
    fn passable(&self) -> impl Iterator<Item = (usize, &Scheduled)> {
        self.queue.iter().enumerate().take_while(|(_, scheduled)| match &scheduled.event {
            Event::Choke(_) | Event::NoteOff(Notes { key: None, id: None, .. }) => false,
            Event::Controller { number, .. } => {
                *number != cc::ALL_SOUND_OFF && *number < cc::ALL_NOTES_OFF
            }
            _ => true,
        })
    }

    /// A bit for each part in which a key is still to go down.
    fn parts_with_notes(&self, params: &SmoothedParams) -> u16 {
        let channels = self.queue.channels_with_notes();
        channels.fold(0, |parts, channel| parts | 1 << self.part_of(channel, params))
    }

    /// The first note-on of each of these parts that can be played early, with the part and its index.
    fn first_keys(
        &self,
        mut parts: u16,
        params: &SmoothedParams,
    ) -> impl Iterator<Item = (u8, usize, &Scheduled)> {
        let mut events = self.passable();
        std::iter::from_fn(move || {
            while parts != 0 {
                let (index, scheduled) = events.next()?;
                let Event::NoteOn { note, .. } = scheduled.event else { continue };
                let part = self.part_of(note.channel, params);
                if parts >> part & 1 == 1 {
                    parts &= !(1 << part);
                    return Some((part, index, scheduled));
                }
            }
            None
        })
    }

    /// Whether a note-off also addresses a key that has yet to go down, and so must wait for that.
    fn ends_scheduled_note(&self, index: usize, notes: Notes) -> bool {
        let mut earlier = self.queue.iter().take(index);
        earlier.any(|it| matches!(it.event, Event::NoteOn { note, .. } if notes.include(note)))
    }

    /// Finds each part's next key, and tells the words of it.
    fn prepare_next_keys(&mut self, params: &SmoothedParams) -> NextKeys {
        let mut next_keys = NextKeys::new();
        for (part, index, scheduled) in self.first_keys(self.parts_with_notes(params), params) {
            if let Scheduled { due, event: Event::NoteOn { note: name, .. }, cue } = *scheduled {
                next_keys.push(NextKey { part, index, due, name, cue, key_up: None });
            }
        }
        next_keys.sort_unstable_by_key(|next| next.part);
        next_keys.iter().for_each(|next| self.words.prepare(next.part, next.cue));
        next_keys
    }

    fn next_early(
        &self,
        next_keys: &mut NextKeys,
        params: &SmoothedParams,
        clock: &Clock,
    ) -> Option<Early> {
        let (horizon_s, length) = (clock.seconds(clock.step_end()), params.consonant_length());

        // Each sounding note is ended by the first note-off that addresses it.
        let (mut unclaimed, mut is_past_pedal) = (self.notes.mask(|note| note.is_key_down), false);
        let last_key = next_keys.iter().map(|next| next.index).max().unwrap_or(0);
        for (index, &Scheduled { due, event, .. }) in self.passable() {
            if unclaimed == 0 && index >= last_key {
                break;
            }
            is_past_pedal |=
                matches!(event, Event::Controller { number: cc::SUSTAIN | cc::SOSTENUTO, .. });
            let Event::NoteOff(notes) = event else { continue };
            let is_addressed = |&slot: &usize| notes.include(self.notes[slot].press.name);
            let slot = bits(unclaimed).find(is_addressed);
            let Some(words) = slot.and_then(|slot| self.notes[slot].words.as_ref()) else {
                // One that ends no sounding note must not end a note that has overtaken it.
                let overtaking = next_keys.iter_mut();
                for next in overtaking.filter(|next| index < next.index && notes.include(next.name))
                {
                    next.key_up.get_or_insert((index, due));
                }
                continue;
            };
            unclaimed &= !slot.map_or(0, |slot| 1 << slot);
            if self.ends_scheduled_note(index, notes) {
                continue;
            }
            let next = next_keys.iter_mut().find(|next| next.part == words.part);
            let is_overlapped = next.as_ref().is_some_and(|next| next.due < due);
            if is_overlapped && self.held_words(words.part, params).is_some() {
                continue;
            }

            let end_s = clock.seconds(due);
            let is_current =
                self.words.current(words.part).is_some_and(|it| it.serial == words.serial);
            let next = next.filter(|next| {
                let beat_s = clock.seconds(next.due);
                end_s <= beat_s + MAX_OVERLAP_S
                    && !(is_current && self.words.joins_chord(words.part, beat_s))
            });
            let next_beat = next.as_ref().map(|next| next.due);
            if let Some(next) = next {
                next.key_up.get_or_insert((index, due));
            }
            let coda = words.coda_timing(
                end_s,
                self.words.next(words.part).zip(next_beat.map(|due| clock.seconds(due))),
                length,
            );
            // A pedal that moves first may hold the note, unless the next one is to take over.
            let may_be_early = !is_past_pedal
                || next_beat.is_some_and(|beat| clock.seconds(beat) < end_s + TOUCH_S);
            if may_be_early && words.closing_start_s(coda).min(end_s - TOUCH_S) < horizon_s {
                return Some((index, next_beat));
            }
        }

        next_keys.iter().find_map(|&NextKey { part, index, due, key_up, .. }| {
            let (beat_s, end_s) = (clock.seconds(due), key_up.map(|(_, due)| clock.seconds(due)));
            // A key that only carries on a vowel has nothing to be early for.
            let opens = key_up.is_some() || self.held_words(part, params).is_none();
            let is_ready = self.words.joins_chord(part, beat_s)
                || opens && self.words.opening_start_s(part, beat_s, end_s, length) < horizon_s;
            is_ready.then(|| key_up.map_or((index, None), |(index, _)| (index, Some(due))))
        })
    }
}
