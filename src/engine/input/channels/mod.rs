//! The sixteen MIDI channels, and the MPE zones that join them. Section numbers are those of MPE 1.1.

pub mod cc;
mod channel;
mod controls;

use std::ops::{Index, IndexMut};

use self::channel::{BendRange, Channel, ZoneMessage};
pub use self::controls::Controls;
use crate::engine::params::Param;
use crate::engine::params::SmoothedParams;

/// The master channels of the lower and the upper zone.
const MASTERS: [u8; 2] = [0, 15];
const MASTER_RANGE: BendRange = [2, 0];
const MEMBER_RANGE: BendRange = [48, 0];

/// A set of channels, a bit for each.
#[derive(Debug, Clone, Copy)]
pub struct ChannelSet(u16);

impl ChannelSet {
    fn of(is_in: impl Fn(u8) -> bool) -> Self {
        Self((0..16).map(|channel| u16::from(is_in(channel)) << channel).sum())
    }

    pub fn contains(self, channel: u8) -> bool {
        self.0 >> channel & 1 == 1
    }
}

#[derive(Debug, Clone, Default)]
pub struct Channels {
    each: [Channel; 16],
    /// The member channels in the lower and the upper zone, once a controller has said.
    zones: Option<[u8; 2]>,
}

impl Index<u8> for Channels {
    type Output = Channel;

    fn index(&self, channel: u8) -> &Channel {
        &self.each[usize::from(channel)]
    }
}

impl IndexMut<u8> for Channels {
    fn index_mut(&mut self, channel: u8) -> &mut Channel {
        &mut self.each[usize::from(channel)]
    }
}

impl Channels {
    /// Each channel has its own melody and place in the text, except that an MPE zone has one for all.
    pub fn part_of(&self, channel: u8, params: &SmoothedParams) -> u8 {
        self.master_of(channel, params).unwrap_or(channel)
    }

    /// Lets a parameter that was just set take over from MIDI messages that do the same job.
    pub fn clear_midi_override(&mut self, param: Param) {
        let forget: fn(&mut Channel) = match param {
            Param::Mpe | Param::BendRange | Param::MpeBendRange => {
                |channel| channel.bend_range = None
            }
            Param::VoiceMode => |channel| channel.is_mono = None,
            Param::Portamento => |channel| channel.portamento = None,
            Param::PortamentoTime => |channel| channel.portamento_ms = None,
            _ => return,
        };
        self.each.iter_mut().for_each(forget);
        if param == Param::Mpe {
            self.zones = None;
        }
    }

    fn zones(&self, params: &SmoothedParams) -> [u8; 2] {
        self.zones.unwrap_or([if params.patch().is_on(Param::Mpe) { 15 } else { 0 }, 0])
    }

    /// The master of the zone in which `channel` is a member.
    pub fn master_of(&self, channel: u8, params: &SmoothedParams) -> Option<u8> {
        let mut zones = MASTERS.into_iter().zip(self.zones(params));
        zones
            .find(|&(master, members)| (1..=members).contains(&master.abs_diff(channel)))
            .map(|zone| zone.0)
    }

    /// The master of the zone in which `channel` is a member or the master.
    fn zone_of(&self, channel: u8, params: &SmoothedParams) -> Option<u8> {
        let mut zones = MASTERS.into_iter().zip(self.zones(params));
        zones
            .find(|&(master, members)| members > 0 && master.abs_diff(channel) <= members)
            .map(|zone| zone.0)
    }

    /// The channels whose notes a message on `channel` reaches.
    pub fn reached_by(&self, channel: u8, params: &SmoothedParams) -> ChannelSet {
        ChannelSet::of(|other| other == channel || self.master_of(other, params) == Some(channel))
    }

    /// A channel, and if it is a member, the others of its zone. They share one bend range (2.2.5)
    /// and one mode (2.2.4.3).
    pub fn zone_members(&self, channel: u8, params: &SmoothedParams) -> ChannelSet {
        let zone = self.master_of(channel, params);
        ChannelSet::of(|other| {
            other == channel || (zone.is_some() && self.master_of(other, params) == zone)
        })
    }

    /// A channel, and then its master if it has one.
    pub fn own_and_master(
        &self,
        channel: u8,
        params: &SmoothedParams,
    ) -> impl Iterator<Item = &Channel> {
        std::iter::once(channel).chain(self.master_of(channel, params)).map(|index| &self[index])
    }

    /// The controls of one channel alone.
    pub fn controls(&self, channel: u8, params: &SmoothedParams) -> Controls {
        self[channel].controls(self.bend_range(channel, params))
    }

    fn bend_range(&self, channel: u8, params: &SmoothedParams) -> BendRange {
        let is_member = self.master_of(channel, params).is_some();
        let param = if is_member { Param::MpeBendRange } else { Param::BendRange };
        self[channel].bend_range.unwrap_or([params[param] as u8, 0])
    }

    /// Whether portamento is on, and its time in milliseconds.
    pub fn portamento(&self, channel: u8, params: &SmoothedParams) -> (bool, f32) {
        let is_on = self.own_and_master(channel, params).find_map(|channel| channel.portamento);
        let time_ms =
            self.own_and_master(channel, params).find_map(|channel| channel.portamento_ms);
        (
            is_on.unwrap_or(params.patch().is_on(Param::Portamento)),
            time_ms.unwrap_or(params[Param::PortamentoTime]),
        )
    }

    /// Takes a controller's value, from 0 to 1. If it sets up a zone, this gives the channels that
    /// have entered or left one.
    pub fn set(
        &mut self,
        channel: u8,
        number: u8,
        value: f32,
        params: &SmoothedParams,
    ) -> Option<ChannelSet> {
        let range = self.bend_range(channel, params);
        match self[channel].set(number, value, range)? {
            ZoneMessage::BendRange(range) => {
                self.change(self.zone_members(channel, params), |each| {
                    each.bend_range = Some(range)
                });
            }
            ZoneMessage::Mono(is_mono) => {
                self.change(self.zone_members(channel, params), |each| {
                    each.is_mono = Some(is_mono)
                });
            }
            ZoneMessage::ResetControllers => {
                self.change(self.reached_by(channel, params), Channel::reset_controllers);
            }
            ZoneMessage::Zone(members) => return self.set_zone(channel, members, params),
        }
        None
    }

    /// The other zone shrinks to make room (2.2.1), and channels that move start afresh (2.2.3).
    fn set_zone(&mut self, master: u8, members: u8, params: &SmoothedParams) -> Option<ChannelSet> {
        let zone = MASTERS.iter().position(|&channel| channel == master)?;
        let before: [_; 16] = std::array::from_fn(|channel| self.zone_of(channel as u8, params));
        let mut zones = self.zones(params);
        zones[zone] = members;
        if members > 0 {
            zones[1 - zone] = zones[1 - zone].min(14_u8.saturating_sub(members));
        }
        self.zones = Some(zones);

        let moved =
            ChannelSet::of(|channel| self.zone_of(channel, params) != before[usize::from(channel)]);
        self.change(moved, Channel::clear);
        if members > 0 {
            self.change(self.reached_by(master, params), |each| {
                each.bend_range = Some(MEMBER_RANGE)
            });
            self[master].bend_range = Some(MASTER_RANGE);
        }
        Some(moved)
    }

    fn change(&mut self, set: ChannelSet, change: impl Fn(&mut Channel)) {
        (0..16).filter(|&channel| set.contains(channel)).for_each(|index| change(&mut self[index]));
    }
}
