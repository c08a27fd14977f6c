//! What a song is like, once its notes are [paired](Song::pair_notes).

use std::collections::{BTreeSet, HashSet};

use super::{Kind, Song};
use crate::engine::cc;

/// Notes that overlap by less than this are one line, played legato.
const MAX_LEGATO_S: f64 = 0.25;
/// A song has several parts if they sound together for this share of its notes' time.
const MIN_SHARED: f64 = 0.2;

impl Song {
    pub fn has_notes(&self) -> bool {
        self.messages.iter().any(|&(_, message, _)| matches!(Kind::of(message), Kind::On { .. }))
    }

    /// The ports that have notes.
    pub fn ports(&self) -> BTreeSet<u8> {
        let notes = self.messages.iter().filter(|it| matches!(Kind::of(it.1), Kind::On { .. }));
        notes.map(|&(_, _, track)| self.port(track)).collect()
    }

    /// When the last key or pedal lets go of its note.
    pub fn last_release_s(&self) -> f64 {
        let (mut keys, mut pedals, mut held) = (HashSet::new(), HashSet::new(), HashSet::new());
        let mut last_s = 0.0;
        for &(seconds, message, track) in &self.messages {
            let (port, was_sounding) = (self.port(track), !keys.is_empty() || !held.is_empty());
            match Kind::of(message) {
                Kind::On { channel, key } => _ = keys.insert((port, channel, key)),
                Kind::Off { channel, key } => {
                    keys.remove(&(port, channel, key));
                    let down = [cc::SUSTAIN, cc::SOSTENUTO].map(|pedal| (port, channel, pedal));
                    held.extend(down.into_iter().filter(|pedal| pedals.contains(pedal)));
                }
                Kind::Controller {
                    channel,
                    number: pedal @ (cc::SUSTAIN | cc::SOSTENUTO),
                    value,
                } => {
                    if value >= 64 {
                        pedals.insert((port, channel, pedal));
                    } else {
                        pedals.remove(&(port, channel, pedal));
                        held.remove(&(port, channel, pedal));
                    }
                }
                _ => {}
            }
            if was_sounding {
                last_s = seconds;
            }
        }
        if keys.is_empty() && held.is_empty() { last_s } else { self.seconds }
    }

    /// Whether it has chords or several parts, and not just a melody.
    pub fn is_polyphonic(&self) -> bool {
        let (mut keys, mut since_s) = (0_usize, [0.0; 2]);
        let [mut sounding_s, mut shared_s] = [0.0; 2];
        for &(seconds, message, _) in &self.messages {
            match (Kind::of(message), keys) {
                (Kind::On { .. }, 0 | 1) => since_s[keys] = seconds,
                (Kind::Off { .. }, 1) => sounding_s += seconds - since_s[0],
                (Kind::Off { .. }, 2) if seconds - since_s[1] > MAX_LEGATO_S => {
                    shared_s += seconds - since_s[1];
                }
                _ => {}
            }
            keys = match Kind::of(message) {
                Kind::On { .. } => keys + 1,
                Kind::Off { .. } => keys.saturating_sub(1),
                _ => keys,
            };
        }
        shared_s > MIN_SHARED * sounding_s
    }
}
