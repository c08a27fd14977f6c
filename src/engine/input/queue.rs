//! Events that are known before their time.

use std::collections::VecDeque;

use super::Event;

pub const MAX_SCHEDULED: usize = 8192;

/// Events with the samples at which they are due, in order of time and then of arrival.
pub struct EventQueue(VecDeque<(u64, Event)>);

impl EventQueue {
    pub fn new() -> Self {
        Self(VecDeque::with_capacity(MAX_SCHEDULED))
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Adds an event. If there is no room, the earliest makes way and is returned.
    pub fn push(&mut self, due: u64, event: Event) -> Option<Event> {
        let earliest = if self.0.len() == MAX_SCHEDULED { self.0.pop_front() } else { None };
        self.0.insert(self.0.partition_point(|&(other, _)| other <= due), (due, event));
        earliest.map(|(_, event)| event)
    }

    /// Takes the earliest event, if it is due before sample `end`.
    pub fn pop_before(&mut self, end: u64) -> Option<(u64, Event)> {
        self.0.pop_front_if(|(due, _)| *due < end)
    }

    pub fn iter(&self) -> impl Iterator<Item = &(u64, Event)> + Clone {
        self.0.iter()
    }

    pub fn remove(&mut self, index: usize) -> Option<(u64, Event)> {
        self.0.remove(index)
    }
}
