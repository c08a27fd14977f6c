//! With lyrics, keys go down and come up early by the length of their consonants, so that vowels fall
//! on the beat. Everything after this is as for live keys.

use arrayvec::ArrayVec;

use super::Scheduler;
use super::queue::Scheduled;
use crate::dsp::bits;
use crate::engine::clock::Clock;
use crate::engine::input::channels::{Controls, cc};
use crate::engine::input::diction::Cue;
use crate::engine::input::event::{Event, NoteName, Notes};
use crate::engine::input::keyboard::Keyboard;
use crate::engine::input::slots::Slots;
use crate::engine::input::time::{EventTime, MAX_OVERLAP_S, TOUCH_S};
use crate::engine::params::SmoothedParams;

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

/// The sounding notes whose note-offs would also end a key that has yet to go down. There is a bit
/// for each slot, for a note-off without an ID and for one with.
#[derive(Default)]
struct StruckAgain([u64; 2]);

impl StruckAgain {
    fn strike(&mut self, name: NoteName, slots: u64, notes: &Slots) {
        for slot in bits(slots) {
            let own = notes[slot].press.name;
            let by_key = Notes::key(own.channel, own.key);
            let by_id = Notes { id: own.id, ..by_key }.include(name)
                || own.id.is_some() && own.id == name.id;
            self.0[0] |= u64::from(by_key.include(name)) << slot;
            self.0[1] |= u64::from(by_id) << slot;
        }
    }

    /// A note-off for a key on all channels could end any.
    fn holds_back(&self, lifted: Notes, slot: usize) -> bool {
        (lifted.channel, lifted.id) == (None, None)
            || self.0[usize::from(lifted.id.is_some())] >> slot & 1 == 1
    }
}

impl Scheduler {
    /// The next key of each part that holds no note.
    pub fn entrances(
        &self,
        keyboard: &Keyboard,
        params: &SmoothedParams,
        clock: &Clock,
    ) -> impl Iterator<Item = Entrance> {
        let Keyboard { notes, channels, diction, .. } = keyboard;
        let held = notes.iter().filter(|(_, note)| note.ending_before(clock.tick_end()).is_none());
        let mut resting = self.parts_with_notes(keyboard, params);
        if resting != 0 {
            held.for_each(|(_, note)| resting &= !(1 << note.press.part));
        }
        self.first_keys(resting, keyboard, params).filter_map(move |(part, _, scheduled)| {
            let Event::NoteOn { note: name, velocity } = scheduled.event else { return None };
            let onset_s = diction.next(part).map_or(0.0, |next| next.onset_s());
            let beat_s = clock.seconds(scheduled.due);
            Some(Entrance {
                controls: channels.controls(name.channel, params),
                singer_key: keyboard.singer_key(part, name.key, beat_s),
                part,
                name,
                velocity: velocity.clamp(0.0, 1.0),
                start_s: beat_s - params.consonant_length() * onset_s,
            })
        })
    }

    /// Plays the keys whose consonants begin in this control step.
    pub(super) fn play_early(
        &mut self,
        keyboard: &mut Keyboard,
        params: &SmoothedParams,
        clock: &Clock,
    ) {
        let mut keys = NextKeys::new();
        for _ in 0..MAX_EARLY_EVENTS {
            self.prepare_next_keys(&mut keys, keyboard, params, clock);
            let early = self
                .early_key_up(&mut keys, keyboard, params, clock)
                .or_else(|| early_key_down(&keys, keyboard, params, clock));
            let Some((index, next_beat)) = early else { break };
            let Some(scheduled @ Scheduled { due, event, .. }) = self.queue.remove(index) else {
                break;
            };
            let mut time = EventTime::tick_start(clock);
            (time.due, time.next_beat) = (due, next_beat);
            self.play(scheduled, keyboard, params, time);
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
                self.play(next, keyboard, params, time);
            }
        }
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
    fn parts_with_notes(&self, keyboard: &Keyboard, params: &SmoothedParams) -> u16 {
        let channels = self.queue.channels_with_notes();
        channels.fold(0, |parts, channel| parts | 1 << keyboard.channels.part_of(channel, params))
    }

    /// The first note-on of each of these parts that can be played early, with the part and its index.
    fn first_keys(
        &self,
        mut parts: u16,
        keyboard: &Keyboard,
        params: &SmoothedParams,
    ) -> impl Iterator<Item = (u8, usize, &Scheduled)> {
        let mut events = self.passable();
        std::iter::from_fn(move || {
            while parts != 0 {
                let (index, scheduled) = events.next()?;
                let Event::NoteOn { note, .. } = scheduled.event else { continue };
                let part = keyboard.channels.part_of(note.channel, params);
                if parts >> part & 1 == 1 {
                    parts &= !(1 << part);
                    return Some((part, index, scheduled));
                }
            }
            None
        })
    }

    /// Finds each part's next key, and tells the diction of it.
    fn prepare_next_keys(
        &self,
        keys: &mut NextKeys,
        keyboard: &mut Keyboard,
        params: &SmoothedParams,
        clock: &Clock,
    ) {
        keys.clear();
        let parts = self.parts_with_notes(keyboard, params);
        for (part, index, scheduled) in self.first_keys(parts, keyboard, params) {
            if let Scheduled { due, event: Event::NoteOn { note: name, .. }, cue } = *scheduled {
                keys.push(NextKey { part, index, due, name, cue, key_up: None });
            }
        }
        keys.sort_unstable_by_key(|next| next.part);
        for &NextKey { part, cue, due, .. } in keys.iter() {
            keyboard.diction.prepare(part, cue, clock.seconds(due), params);
        }
    }

    /// The first note-off whose coda must begin. On the way it finds those that the next keys wait for.
    fn early_key_up(
        &self,
        keys: &mut NextKeys,
        Keyboard { notes, diction, .. }: &Keyboard,
        params: &SmoothedParams,
        clock: &Clock,
    ) -> Option<Early> {
        // Each sounding note is ended by the first note-off that addresses it.
        let (mut unclaimed, mut is_past_pedal) = (notes.mask(|note| note.is_key_down), false);
        let mut struck_again = StruckAgain::default();
        let last_key = keys.iter().map(|next| next.index).max().unwrap_or(0);
        for (index, &Scheduled { due, event, .. }) in self.passable() {
            if unclaimed == 0 && index >= last_key {
                break;
            }
            match event {
                Event::NoteOn { note, .. } => struck_again.strike(note, unclaimed, notes),
                Event::Controller { number: cc::SUSTAIN | cc::SOSTENUTO, .. } => {
                    is_past_pedal = true
                }
                _ => {}
            }
            let Event::NoteOff(lifted) = event else { continue };
            let slot = bits(unclaimed).find(|&slot| lifted.include(notes[slot].press.name));
            let Some((slot, words)) =
                slot.and_then(|slot| Some((slot, notes[slot].words.as_ref()?)))
            else {
                // One that ends no sounding note must not end a note that has overtaken it.
                for next in keys.iter_mut().filter(|it| index < it.index && lifted.include(it.name))
                {
                    next.key_up.get_or_insert((index, due));
                }
                continue;
            };
            unclaimed &= !(1 << slot);
            let next = keys.iter_mut().find(|next| next.part == words.part);
            let is_overlapped = next.as_ref().is_some_and(|next| next.due < due);
            if struck_again.holds_back(lifted, slot)
                || is_overlapped && diction.holds_vowel(words.part, notes, params)
            {
                continue;
            }

            let end_s = clock.seconds(due);
            let next = next.filter(|next| {
                let beat_s = clock.seconds(next.due);
                end_s <= beat_s + MAX_OVERLAP_S
                    && !(diction.is_last(words) && diction.joins_chord(words.part, beat_s))
            });
            let next_beat = next.map(|next| {
                next.key_up.get_or_insert((index, due));
                next.due
            });
            let next_s = next_beat.map(|beat| clock.seconds(beat));
            // A pedal that moves first may hold the note, unless the next one is to take over.
            let may_be_early = !is_past_pedal || next_s.is_some_and(|it| it < end_s + TOUCH_S);
            let closing_s = diction.closing_s(words, end_s, next_s, params.consonant_length());
            if may_be_early && closing_s < clock.seconds(clock.step_end()) {
                return Some((index, next_beat));
            }
        }
        None
    }
}

/// The first key whose onset must begin, or the note-off that it waits for.
fn early_key_down(
    keys: &NextKeys,
    Keyboard { notes, diction, .. }: &Keyboard,
    params: &SmoothedParams,
    clock: &Clock,
) -> Option<Early> {
    let (horizon_s, length) = (clock.seconds(clock.step_end()), params.consonant_length());
    keys.iter().find_map(|&NextKey { part, index, due, key_up, .. }| {
        let (beat_s, end_s) = (clock.seconds(due), key_up.map(|(_, due)| clock.seconds(due)));
        // A key that only carries on a vowel has nothing to be early for.
        let opens = key_up.is_some() || !diction.holds_vowel(part, notes, params);
        let is_ready = diction.joins_chord(part, beat_s)
            || opens && diction.opening_s(part, beat_s, end_s, length) < horizon_s;
        is_ready.then(|| key_up.map_or((index, None), |(index, _)| (index, Some(due))))
    })
}
