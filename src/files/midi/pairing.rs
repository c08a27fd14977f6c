//! Gives each note-on a note-off of its own, before its key is struck again.

use std::collections::{HashMap, HashSet};

use super::{Kind, Song, Track};
use crate::engine::cc;

/// Notes that start within this time are one chord.
const CHORD_S: f64 = 0.05;

/// A port or a track, and a channel.
type Channel = (u16, u8);

impl Song {
    /// From now on, tracks that share a channel do not share its keys, as the parts of a score do not.
    pub fn part_tracks(&mut self) {
        self.has_own_keys = true;
    }

    fn keyboard(&self, track: Track) -> u16 {
        if self.has_own_keys { track } else { self.port(track).into() }
    }

    /// A key sounds until the last of the notes that overlap on it ends. One that lacks its note-off
    /// ends with the next note of its channel, and this returns how many did.
    pub fn pair_notes(&mut self) -> usize {
        let lacking = self.lacking_note_offs();
        // For each key that sounds, the note-offs that it awaits.
        let mut awaited = HashMap::<(Channel, u8), usize>::new();
        let mut stuck = HashMap::<Channel, Vec<(u8, f64)>>::new();
        let mut paired = Vec::with_capacity(self.messages.len());
        for (index, &(seconds, message, track)) in self.messages.iter().enumerate() {
            let mut end =
                |channel: u8, key| paired.push((seconds, [0x80 | channel, key, 0], track));
            match Kind::of(message) {
                Kind::On { channel: number, key } => {
                    let (channel, is_lacking) =
                        ((self.keyboard(track), number), lacking.contains(&index));
                    let stuck = stuck.entry(channel).or_default();
                    let is_over = |it: &mut (u8, f64)| it.0 == key || seconds - it.1 > CHORD_S;
                    for (other, _) in stuck.extract_if(.., is_over) {
                        if other != key && awaited.get(&(channel, other)) == Some(&0) {
                            awaited.remove(&(channel, other));
                            end(number, other);
                        }
                    }
                    if awaited.contains_key(&(channel, key)) {
                        end(number, key);
                    }
                    *awaited.entry((channel, key)).or_default() += usize::from(!is_lacking);
                    stuck.extend(is_lacking.then_some((key, seconds)));
                }
                Kind::Off { channel, key } => {
                    let key = ((self.keyboard(track), channel), key);
                    match awaited.get_mut(&key) {
                        Some(count @ 2..) => {
                            *count -= 1;
                            continue;
                        }
                        Some(_) => _ = awaited.remove(&key),
                        None => continue,
                    }
                }
                Kind::Controller { channel, number, .. } if ends_all_notes(number) => {
                    awaited.retain(|key, _| key.0 != (self.keyboard(track), channel));
                }
                _ => {}
            }
            paired.push((seconds, message, track));
        }
        self.messages = paired;
        lacking.len()
    }

    /// The places of the note-ons that get no note-off, which each belongs to the latest stroke of
    /// its key. A channel with no note-offs at all is taken to hold its notes on purpose.
    fn lacking_note_offs(&self) -> HashSet<usize> {
        let (mut open, mut with_offs) =
            (HashMap::<(Channel, u8), Vec<usize>>::new(), HashSet::new());
        for (index, &(_, message, track)) in self.messages.iter().enumerate() {
            let port = self.keyboard(track);
            match Kind::of(message) {
                Kind::On { channel, key } => {
                    open.entry(((port, channel), key)).or_default().push(index)
                }
                Kind::Off { channel, key } => {
                    open.get_mut(&((port, channel), key)).and_then(Vec::pop);
                    with_offs.insert((port, channel));
                }
                Kind::Controller { channel, number, .. } if ends_all_notes(number) => {
                    open.retain(|key, _| key.0 != (port, channel));
                }
                _ => {}
            }
        }
        let open = open.into_iter().filter(|(key, _)| with_offs.contains(&key.0));
        open.flat_map(|(_, places)| places).collect()
    }
}

fn ends_all_notes(controller: u8) -> bool {
    controller == cc::ALL_SOUND_OFF || controller >= cc::ALL_NOTES_OFF
}
