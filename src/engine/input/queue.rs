//! Events that are known before their time.

use std::collections::VecDeque;

use super::Event;
use super::cursor::Cue;

pub const MAX_SCHEDULED: usize = 8192;

#[derive(Clone, Copy)]
pub struct Scheduled {
    /// In samples.
    pub due: u64,
    pub event: Event,
    /// It matters only to a key that goes down.
    pub cue: Cue,
}

/// In order of time, and then of arrival.
pub struct EventQueue(VecDeque<Scheduled>);

impl EventQueue {
    pub fn new() -> Self {
        Self(VecDeque::with_capacity(MAX_SCHEDULED))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Adds an event. If there is no room, the earliest makes way and is returned.
    pub fn push(&mut self, new: Scheduled) -> Option<Scheduled> {
        let earliest = if self.0.len() == MAX_SCHEDULED { self.0.pop_front() } else { None };
        self.0.insert(self.0.partition_point(|other| other.due <= new.due), new);
        earliest
    }

    /// Takes the earliest event, if it is due before sample `end`.
    pub fn pop_before(&mut self, end: u64) -> Option<Scheduled> {
        self.0.pop_front_if(|earliest| earliest.due < end)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Scheduled> + Clone {
        self.0.iter()
    }

    pub fn remove_if(
        &mut self,
        index: usize,
        is_wanted: impl Fn(&Scheduled) -> bool,
    ) -> Option<Scheduled> {
        self.0.get(index).is_some_and(is_wanted).then(|| self.remove(index))?
    }

    pub fn remove(&mut self, index: usize) -> Option<Scheduled> {
        self.0.remove(index)
    }
}
