//! Finding the notes that are percussion, on whatever channel.

use std::collections::{BTreeMap, BTreeSet};

use super::system::{Standard, SystemMessage};
use super::{DRUM_CHANNEL, Kind, Song};

const BANK: u8 = 0;
const GM2_DRUMS: u8 = 120;
const GM2_MELODY: u8 = 121;
/// XG's kits of effects and of drums. In GS these banks hold melodic sounds.
const XG_KITS: [u8; 2] = [126, 127];

#[derive(Clone, Copy, Default)]
struct Channel {
    /// What a system message has made of it.
    is_drums: Option<bool>,
    bank: u8,
    /// Counted from 0.
    program: u8,
}

#[derive(Clone, Copy, Default)]
struct Port {
    is_gs: bool,
    channels: [Channel; 16],
}

impl Port {
    fn is_percussion(&self, number: u8) -> bool {
        let Channel { is_drums, bank, program } = self.channels[usize::from(number)];
        let is_kit = bank == GM2_DRUMS || XG_KITS.contains(&bank) && !self.is_gs;
        // The agogo, and all from the woodblock on, have no pitch.
        is_kit
            || is_drums.unwrap_or(number == DRUM_CHANNEL && bank != GM2_MELODY)
            || matches!(program, 113 | 115..)
    }
}

impl Song {
    /// Removes the notes of drums and sound effects, and returns the channels that had any. A channel
    /// of an MPE zone has none.
    pub fn remove_drums(&mut self) -> BTreeSet<u8> {
        let mpe = self.mpe_channels();
        let (mut ports, mut removed) = (BTreeMap::<u8, Port>::new(), BTreeSet::new());
        self.retain(|song, message, port| {
            let port = ports.entry(port).or_default();
            match Kind::of(message) {
                Kind::On { channel, .. }
                    if port.is_percussion(channel) && mpe >> channel & 1 == 0 =>
                {
                    removed.insert(channel);
                    return false;
                }
                Kind::Controller { channel, number: BANK, value } => {
                    port.channels[usize::from(channel)].bank = value;
                }
                Kind::Program { channel, program } => {
                    port.channels[usize::from(channel)].program = program;
                }
                Kind::System(index) => match song.system[index] {
                    SystemMessage::Reset(standard) => {
                        *port = Port { is_gs: standard == Standard::Gs, ..Port::default() };
                    }
                    SystemMessage::Drums { channel, is_on } => {
                        port.channels[usize::from(channel)].is_drums = Some(is_on);
                    }
                    _ => {}
                },
                _ => {}
            }
            true
        });
        removed
    }
}
