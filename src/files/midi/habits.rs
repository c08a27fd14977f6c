//! What sequencers write that would mean something else to a voice.

use std::collections::HashMap;

use super::rpn::{MPE_ZONE, Rpn};
use super::system::SystemMessage;
use super::{Kind, Song};
use crate::engine::cc;

/// The velocity at which the routing changes nothing.
const RESTING_VELOCITY: u8 = 100;
/// Dynamics are doubled if this share of a channel's notes have the breath within so many steps of
/// their velocity. Accents move only the velocity.
const DOUBLED_SHARE: f64 = 0.7;
const SAME_STEPS: u8 = 10;

#[derive(Default)]
struct Dynamics {
    breath: Option<u8>,
    notes: u32,
    doubled: u32,
    /// The time and the velocity of the latest note, if it has not been counted as doubled.
    latest: Option<(f64, u8)>,
}

impl Song {
    /// MuseScore sends each dynamic both as velocity and as breath. There, only the breath is kept,
    /// since it also has the hairpins.
    pub fn undo_doubled_dynamics(&mut self) {
        let mut channels = HashMap::<(u8, u8), Dynamics>::new();
        for &(seconds, message, track) in &self.messages {
            let is_on = match Kind::of(message) {
                Kind::On { .. } => true,
                Kind::Controller { number: cc::BREATH, .. } => false,
                _ => continue,
            };
            let it = channels.entry((self.port(track), message[0] & 0x0f)).or_default();
            if is_on {
                (it.notes, it.latest) = (it.notes + 1, Some((seconds, message[2])));
            } else {
                it.breath = Some(message[2]);
            }
            let is_doubled = |&mut (at, velocity): &mut (f64, u8)| {
                at == seconds
                    && it.breath.is_some_and(|breath| breath.abs_diff(velocity) <= SAME_STEPS)
            };
            it.doubled += u32::from(it.latest.take_if(is_doubled).is_some());
        }
        channels.retain(|_, it| f64::from(it.doubled) >= DOUBLED_SHARE * f64::from(it.notes));
        for index in 0..self.messages.len() {
            let (_, message, track) = self.messages[index];
            if let Kind::On { channel, .. } = Kind::of(message)
                && channels.contains_key(&(self.port(track), channel))
            {
                self.messages[index].1[2] = RESTING_VELOCITY;
            }
        }
    }

    /// Removes controller 74, which is General MIDI's brightness, but not where it is MPE's slide.
    pub fn remove_brightness(&mut self) {
        let mpe = self.mpe_channels();
        self.retain(|_, message, _| match Kind::of(message) {
            Kind::Controller { channel, number: cc::SLIDE, .. } => mpe >> channel & 1 == 1,
            _ => true,
        });
    }

    /// Removes the messages that tune single keys or pitch classes, and tells whether there were any.
    pub fn remove_tunings(&mut self) -> bool {
        let before = self.messages.len();
        self.retain(|song, message, _| match Kind::of(message) {
            Kind::System(index) => !matches!(
                song.system[index],
                SystemMessage::KeyTunings { .. } | SystemMessage::Scale { .. }
            ),
            _ => true,
        });
        self.messages.len() < before
    }

    /// A bit for each channel that RPN 6 ever makes part of an MPE zone.
    pub(super) fn mpe_channels(&self) -> u16 {
        let (mut rpns, mut channels) = ([Rpn::default(); 2], 0);
        for &(_, message, _) in &self.messages {
            if let Kind::Controller { channel: master @ (0 | 15), number, value } =
                Kind::of(message)
                && rpns[usize::from(master / 15)].follow(number, value) == Some(MPE_ZONE)
                && value > 0
            {
                let zone = u16::MAX >> (15 - value.min(15));
                channels |= if master == 0 { zone } else { zone.reverse_bits() };
            }
        }
        channels
    }
}
