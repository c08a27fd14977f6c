//! Holds the events that are known before their time, and plays each on the keyboard when it must.

mod early;
mod ends;
mod queue;

pub use self::early::Entrance;
pub use self::queue::MAX_SCHEDULED;
use self::queue::{EventQueue, Scheduled};
use super::event::{Event, NoteName};
use super::keyboard::Keyboard;
use super::note::Note;
use super::time::EventTime;
use crate::engine::clock::Clock;
use crate::engine::params::SmoothedParams;

/// The ends of notes are looked for again once in so many control steps.
const STEPS_PER_SEARCH: u64 = 8;

pub struct Scheduler {
    queue: EventQueue,
}

impl Scheduler {
    pub fn new() -> Self {
        Self { queue: EventQueue::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.queue.is_empty()
    }

    /// Drops all events. Their notes are reported to have ended.
    pub fn clear(&mut self, keyboard: &mut Keyboard) {
        while let Some(scheduled) = self.queue.pop_before(u64::MAX) {
            if let Event::NoteOn { note, .. } = scheduled.event {
                keyboard.report_ended(note);
            }
        }
    }

    pub fn has_note(&self, name: NoteName) -> bool {
        self.queue.iter().any(|it| matches!(it.event, Event::NoteOn { note, .. } if note == name))
    }

    /// Plays an event that comes with no warning.
    pub fn handle(
        &self,
        event: Event,
        keyboard: &mut Keyboard,
        params: &SmoothedParams,
        clock: &Clock,
    ) {
        let mut time = EventTime::now(clock);
        time.is_live = true;
        self.play(
            Scheduled { due: time.due, event, cue: keyboard.cue(event, params) },
            keyboard,
            params,
            time,
        );
    }

    /// Adds an event for sample `due`.
    pub fn schedule(
        &mut self,
        (due, event): (u64, Event),
        keyboard: &mut Keyboard,
        params: &SmoothedParams,
        clock: &Clock,
    ) {
        if let Some(earliest) =
            self.queue.push(Scheduled { due, event, cue: keyboard.cue(event, params) })
        {
            self.play(earliest, keyboard, params, EventTime::now(clock));
        }
    }

    /// Plays all events at once.
    pub fn flush(&mut self, keyboard: &mut Keyboard, params: &SmoothedParams, clock: &Clock) {
        while let Some(scheduled) = self.queue.pop_before(u64::MAX) {
            self.play(scheduled, keyboard, params, EventTime::now(clock));
        }
    }

    /// Plays what belongs to the next tick.
    pub fn tick(&mut self, keyboard: &mut Keyboard, params: &SmoothedParams, clock: &Clock) {
        let has_events = !self.queue.is_empty();
        while let Some(scheduled) = self.queue.pop_before(clock.tick_end()) {
            self.play(scheduled, keyboard, params, EventTime::at(scheduled.due, clock));
        }
        if !clock.starts_step() {
            return;
        }
        let time = EventTime::tick_start(clock);
        if has_events && clock.steps().is_multiple_of(STEPS_PER_SEARCH) {
            let is_unsure = |note: &Note| {
                note.is_key_down
                    && !note.is_drone
                    && note.known_end.is_none_or(|end| end.ends_phrase)
            };
            ends::foresee(&self.queue, keyboard.notes.mask(is_unsure), keyboard, params, time);
        }
        if has_events && keyboard.diction.has_words() {
            self.play_early(keyboard, params, clock);
        }
        keyboard.play_overdue(params, time);
        ends::foresee(&self.queue, keyboard.take_moved(), keyboard, params, time);
    }

    fn play(
        &self,
        Scheduled { event, cue, .. }: Scheduled,
        keyboard: &mut Keyboard,
        params: &SmoothedParams,
        mut time: EventTime,
    ) {
        time.position = cue.song.position;
        keyboard.play(event, cue, params, time);
        ends::foresee(&self.queue, keyboard.take_moved(), keyboard, params, time);
    }
}
