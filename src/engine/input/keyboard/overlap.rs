//! A key that is struck again before its note-off. With no IDs to tell the notes apart, it stays
//! down until each has had its note-off.
//!
//! Some songs and some cables lose a note-off, so the last one is awaited for a limited time.

use super::Keyboard;
use crate::engine::input::event::Notes;
use crate::engine::input::time::EventTime;
use crate::engine::params::SmoothedParams;

/// A note-off this soon after a stroke is almost surely that of the note before.
const LEGATO_S: f64 = 0.06;
/// How long the next note-off is awaited after such a one, and after any other.
const LEGATO_WAIT_S: f64 = 12.0;
const WAIT_S: f64 = 4.0;

#[derive(Debug, Clone, Copy)]
pub struct Overlap {
    /// The earlier strokes whose note-offs are still to come.
    earlier: u8,
    struck: u64,
    /// The sample at which the key comes up by itself.
    deadline: Option<u64>,
}

impl Overlap {
    /// For a stroke at sample `struck`, of a key that may be down already.
    pub fn after(before: Option<Self>, struck: u64) -> Self {
        let earlier = before.map_or(0, |before| before.earlier.saturating_add(1));
        Self { earlier, struck, deadline: None }
    }
}

impl Keyboard {
    /// Takes a note-off for an earlier stroke of its key, if there is one.
    pub(super) fn take_earlier_off(&mut self, notes: Notes, time: EventTime) -> bool {
        let key = self.keys.iter_mut().find(|key| {
            let name = key.press.name;
            name.id.is_none() && notes == Notes::key(name.channel, name.key)
        });
        let Some(overlap) = key.map(|key| &mut key.overlap).filter(|it| it.earlier > 0) else {
            return false;
        };
        let is_legato = time.seconds(time.due.saturating_sub(overlap.struck)) <= LEGATO_S;
        let wait_s = if is_legato { LEGATO_WAIT_S } else { WAIT_S };
        overlap.earlier -= 1;
        overlap.deadline = Some(time.due + time.sample(wait_s));
        true
    }

    /// Lifts the keys whose note-offs seem to have been lost.
    pub(super) fn lift_overdue_keys(&mut self, params: &SmoothedParams, time: EventTime) {
        let is_overdue = |overlap: Overlap| overlap.deadline.is_some_and(|it| it <= time.now);
        while let Some(key) = self.keys.iter_mut().find(|key| is_overdue(key.overlap)) {
            let name = key.press.name;
            key.overlap = Overlap::after(None, time.now);
            self.keys_up(Notes::key(name.channel, name.key), params, time);
        }
    }
}
