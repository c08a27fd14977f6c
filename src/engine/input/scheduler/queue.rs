//! Events that are known before their time.

use std::collections::VecDeque;

use crate::dsp::bits;
use crate::engine::input::diction::Cue;
use crate::engine::input::event::Event;

pub const MAX_SCHEDULED: usize = 8192;

#[derive(Clone, Copy)]
pub struct Scheduled {
    /// In samples.
    pub due: u64,
    pub event: Event,
    pub cue: Cue,
}

/// In order of time, and then of arrival.
pub struct EventQueue {
    events: VecDeque<Scheduled>,
    /// How many of them are note-ons, for each channel.
    note_ons: [u16; 16],
    /// A bit for each channel that has any.
    channels: u16,
}

impl EventQueue {
    pub fn new() -> Self {
        Self { events: VecDeque::with_capacity(MAX_SCHEDULED), note_ons: [0; 16], channels: 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.events.is_empty()
    }

    /// The channels on which a key is still to go down. A search for those keys can stop once it
    /// has found one for each, however long the queue is.
    pub fn channels_with_notes(&self) -> impl Iterator<Item = u8> + use<> {
        bits(self.channels.into()).map(|channel| channel as u8)
    }

    /// Adds an event. If there is no room, the earliest makes way and is returned.
    pub fn push(&mut self, new: Scheduled) -> Option<Scheduled> {
        let earliest = if self.events.len() == MAX_SCHEDULED { self.remove(0) } else { None };
        self.events.insert(self.events.partition_point(|other| other.due <= new.due), new);
        self.count(new.event, 1);
        earliest
    }

    /// Takes the earliest event, if it is due before sample `end`.
    pub fn pop_before(&mut self, end: u64) -> Option<Scheduled> {
        self.remove_if(0, |earliest| earliest.due < end)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Scheduled> + Clone {
        self.events.iter()
    }

    pub fn remove_if(
        &mut self,
        index: usize,
        is_wanted: impl Fn(&Scheduled) -> bool,
    ) -> Option<Scheduled> {
        self.events.get(index).is_some_and(is_wanted).then(|| self.remove(index))?
    }

    pub fn remove(&mut self, index: usize) -> Option<Scheduled> {
        self.events.remove(index).inspect(|removed| self.count(removed.event, -1))
    }

    fn count(&mut self, event: Event, change: i16) {
        let Event::NoteOn { note, .. } = event else { return };
        let count = &mut self.note_ons[usize::from(note.channel)];
        *count = count.wrapping_add_signed(change);
        self.channels =
            self.channels & !(1 << note.channel) | u16::from(*count > 0) << note.channel;
    }
}
