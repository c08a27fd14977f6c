//! Finding out when sounding notes will end, and whether a rest follows.

use super::queue::{EventQueue, Scheduled};
use crate::dsp::bits;
use crate::engine::input::event::Event;
use crate::engine::input::keyboard::Keyboard;
use crate::engine::input::note::KnownEnd;
use crate::engine::input::time::{EventTime, MAX_OVERLAP_S};
use crate::engine::params::SmoothedParams;

/// The ends are looked for among so many events.
const MAX_SEARCHED: usize = 256;
/// A longer silence after a note is a rest, in which a singer breathes.
const MIN_REST_S: f64 = 0.15;

/// Tells the notes with a bit in `slots` what the queue holds of their ends, in one pass through it.
pub fn foresee(
    queue: &EventQueue,
    slots: u64,
    Keyboard { notes, channels, .. }: &mut Keyboard,
    params: &SmoothedParams,
    time: EventTime,
) {
    if slots == 0 {
        return;
    }
    bits(slots).for_each(|slot| notes[slot].known_end = None);
    let [overlap, rest] = [MAX_OVERLAP_S, MIN_REST_S].map(|seconds| time.sample(seconds));
    // The notes whose ends are still to come, and those that no key has followed yet.
    let (mut open, mut last) = (slots, 0_u64);
    let mut struck = [None; 16];
    for &Scheduled { due, event, .. } in queue.iter().take(MAX_SEARCHED) {
        let follows = match event {
            Event::NoteOn { note, .. } => Some(channels.part_of(note.channel, params)),
            _ => None,
        };
        follows.inspect(|&part| struck[usize::from(part)] = Some(due));
        for slot in bits(open | last) {
            let (note, bit) = (&mut notes[slot], 1 << slot);
            let part = note.press.part;
            match (&mut note.known_end, event) {
                (Some(end), _) if due > end.at + rest => last &= !bit,
                (Some(end), _) if follows == Some(part) => {
                    (end.ends_phrase, last) = (false, last & !bit);
                }
                (None, Event::NoteOff(lifted)) if lifted.include(note.press.name) => {
                    let ends_phrase = struck[usize::from(part)].is_none_or(|on| on + overlap < due);
                    note.known_end = Some(KnownEnd { at: due, ends_phrase });
                    (open, last) = (open & !bit, last | u64::from(ends_phrase) << slot);
                }
                _ => {}
            }
        }
        if open | last == 0 {
            break;
        }
    }
}
