//! What the sixteen MIDI channels remember: controllers, registered parameters and MPE zones.

use super::panel::Panel;
use super::params::Param;

/// Controller numbers.
pub mod cc {
    pub const WHEEL: u8 = 1;
    pub const BREATH: u8 = 2;
    pub const PORTAMENTO_TIME: u8 = 5;
    pub const DATA: u8 = 6;
    pub const VOLUME: u8 = 7;
    pub const PAN: u8 = 10;
    pub const EXPRESSION: u8 = 11;
    pub const DATA_FINE: u8 = 38;
    pub const SUSTAIN: u8 = 64;
    pub const PORTAMENTO: u8 = 65;
    pub const SOSTENUTO: u8 = 66;
    pub const SLIDE: u8 = 74;
    pub const PORTAMENTO_FROM: u8 = 84;
    pub const DATA_UP: u8 = 96;
    pub const DATA_DOWN: u8 = 97;
    pub const NRPN_FINE: u8 = 98;
    pub const NRPN: u8 = 99;
    pub const RPN_FINE: u8 = 100;
    pub const RPN: u8 = 101;
    pub const ALL_SOUND_OFF: u8 = 120;
    pub const RESET_CONTROLLERS: u8 = 121;
    pub const ALL_NOTES_OFF: u8 = 123;
    pub const MONO: u8 = 126;
    pub const POLY: u8 = 127;
}

const BEND_RANGE: [u8; 2] = [0, 0];
const FINE_TUNING: [u8; 2] = [0, 1];
const COARSE_TUNING: [u8; 2] = [0, 2];
const MPE_ZONE: [u8; 2] = [0, 6];
const NO_RPN: [u8; 2] = [127, 127];

/// The master channels of the lower and the upper MPE zone.
const MASTERS: [u8; 2] = [0, 15];
const MASTER_RANGE: [u8; 2] = [2, 0];
const MEMBER_RANGE: [u8; 2] = [48, 0];
const LONGEST_PORTAMENTO_MS: f32 = 4000.0;

/// What a channel does to its notes. `None` is a controller that has not been touched.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Controls {
    /// Bend and registered tuning together.
    pub semitones: f32,
    pub pressure: f32,
    pub wheel: f32,
    pub pan: f32,
    pub breath: Option<f32>,
    pub expression: Option<f32>,
    pub slide: Option<f32>,
    pub volume: Option<f32>,
}

impl Controls {
    /// The controls of an MPE member channel under those of its master.
    pub fn under(self, master: Self) -> Self {
        let product =
            |own: Option<f32>, all: Option<f32>| own.map(|own| own * all.unwrap_or(1.0)).or(all);
        Self {
            semitones: self.semitones + master.semitones,
            pressure: self.pressure.max(master.pressure),
            wheel: self.wheel.max(master.wheel),
            pan: self.pan + master.pan,
            breath: self.breath.or(master.breath),
            expression: product(self.expression, master.expression),
            slide: self
                .slide
                .map(|own| own + master.slide.map_or(0.0, |all| all - 0.5))
                .or(master.slide),
            volume: product(self.volume, master.volume),
        }
    }
}

/// One channel. Where an `Option` is `None`, the panel decides.
#[derive(Debug, Clone, Copy)]
pub struct Channel {
    pub controls: Controls,
    pub bend: f32,
    pub sustain: bool,
    pub sostenuto: bool,
    pub is_mono: Option<bool>,
    portamento: Option<bool>,
    portamento_ms: Option<f32>,
    /// The key that the next note slides from, portamento or not.
    pub portamento_from: Option<u8>,
    rpn: [u8; 2],
    /// Semitones and cents.
    bend_range: Option<[u8; 2]>,
    fine_tuning: [u8; 2],
    coarse_tuning: u8,
}

impl Default for Channel {
    fn default() -> Self {
        Self {
            controls: Controls::default(),
            bend: 0.0,
            sustain: false,
            sostenuto: false,
            is_mono: None,
            portamento: None,
            portamento_ms: None,
            portamento_from: None,
            rpn: NO_RPN,
            bend_range: None,
            fine_tuning: [64, 0],
            coarse_tuning: 64,
        }
    }
}

impl Channel {
    /// As MIDI's RP-015 has it: volume, pan and the registered parameters stay.
    fn reset_controllers(&mut self) {
        let Controls { volume, pan, .. } = self.controls;
        self.controls = Controls { volume, pan, ..Controls::default() };
        (self.bend, self.sustain, self.sostenuto) = (0.0, false, false);
        (self.portamento, self.portamento_from, self.rpn) = (None, None, NO_RPN);
    }
}

#[derive(Debug, Clone, Default)]
pub struct Channels {
    pub each: [Channel; 16],
    /// The member channels in the lower and the upper zone, once a controller has said.
    zones: Option<[u8; 2]>,
}

impl Channels {
    /// Lets a parameter that was just set take over from MIDI messages that do the same job.
    pub fn overrule(&mut self, param: Param) {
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

    fn zones(&self, panel: &Panel) -> [u8; 2] {
        self.zones.unwrap_or([if panel.patch().is_on(Param::Mpe) { 15 } else { 0 }, 0])
    }

    /// The master of the zone in which `channel` is a member.
    pub fn master_of(&self, channel: u8, panel: &Panel) -> Option<u8> {
        let mut zones = MASTERS.into_iter().zip(self.zones(panel));
        zones
            .find(|&(master, members)| (1..=members).contains(&master.abs_diff(channel)))
            .map(|zone| zone.0)
    }

    /// Whether a message on `channel` reaches the notes of `other`.
    pub fn reaches(&self, channel: u8, other: u8, panel: &Panel) -> bool {
        channel == other || self.master_of(other, panel) == Some(channel)
    }

    /// A channel, and then its master if it has one.
    pub fn over(&self, channel: u8, panel: &Panel) -> impl Iterator<Item = &Channel> {
        std::iter::once(channel)
            .chain(self.master_of(channel, panel))
            .map(|index| &self.each[usize::from(index)])
    }

    /// The controls of one channel alone.
    pub fn controls(&self, index: u8, panel: &Panel) -> Controls {
        let channel = &self.each[usize::from(index)];
        let [semitones, cents] = self.bend_range(index, panel).map(f32::from);
        let [fine, finer] = channel.fine_tuning.map(f32::from);
        let tuning = f32::from(channel.coarse_tuning) - 64.0 + (fine - 64.0 + finer / 128.0) / 64.0;
        Controls {
            semitones: channel.bend * (semitones + cents / 100.0) + tuning,
            ..channel.controls
        }
    }

    fn bend_range(&self, index: u8, panel: &Panel) -> [u8; 2] {
        let param = if self.master_of(index, panel).is_some() {
            Param::MpeBendRange
        } else {
            Param::BendRange
        };
        self.each[usize::from(index)].bend_range.unwrap_or([panel[param] as u8, 0])
    }

    /// Whether portamento is on, and its time in milliseconds.
    pub fn portamento(&self, channel: u8, panel: &Panel) -> (bool, f32) {
        let is_on = self.over(channel, panel).find_map(|channel| channel.portamento);
        let time_ms = self.over(channel, panel).find_map(|channel| channel.portamento_ms);
        (
            is_on.unwrap_or(panel.patch().is_on(Param::Portamento)),
            time_ms.unwrap_or(panel[Param::PortamentoTime]),
        )
    }

    /// Remembers a controller's value, from 0 to 1.
    pub fn set(&mut self, index: u8, number: u8, value: f32, panel: &Panel) {
        let byte = (value * 127.0).round() as u8;
        let centred = (value * 127.0 - 64.0).max(-63.0) / 63.0;
        let channel = &mut self.each[usize::from(index)];
        match number {
            cc::WHEEL => channel.controls.wheel = value,
            cc::BREATH => channel.controls.breath = Some(value),
            cc::VOLUME => channel.controls.volume = Some(value),
            cc::PAN => channel.controls.pan = if byte == 64 { 0.0 } else { centred },
            cc::EXPRESSION => channel.controls.expression = Some(value),
            cc::SLIDE => channel.controls.slide = Some(if byte == 64 { 0.5 } else { value }),
            cc::SUSTAIN => channel.sustain = byte >= 64,
            cc::SOSTENUTO => channel.sostenuto = byte >= 64,
            cc::PORTAMENTO => channel.portamento = Some(byte >= 64),
            cc::PORTAMENTO_TIME => {
                channel.portamento_ms = Some(LONGEST_PORTAMENTO_MS * value.powi(3))
            }
            cc::PORTAMENTO_FROM => channel.portamento_from = Some(byte),
            cc::MONO | cc::POLY => channel.is_mono = Some(number == cc::MONO),
            cc::RPN => channel.rpn[0] = byte,
            cc::RPN_FINE => channel.rpn[1] = byte,
            cc::NRPN | cc::NRPN_FINE => channel.rpn = NO_RPN,
            cc::DATA | cc::DATA_FINE | cc::DATA_UP | cc::DATA_DOWN => {
                self.enter_data(index, number, byte, panel)
            }
            cc::RESET_CONTROLLERS => {
                for other in 0..16 {
                    if self.reaches(index, other, panel) {
                        self.each[usize::from(other)].reset_controllers();
                    }
                }
            }
            _ => {}
        }
    }

    fn enter_data(&mut self, index: u8, number: u8, byte: u8, panel: &Panel) {
        // A step moves the fine byte, which carries into the coarse one at `base`.
        let entered = |[coarse, fine]: [u8; 2], base: i32| match number {
            cc::DATA => [byte, 0],
            cc::DATA_FINE => [coarse, byte],
            _ => {
                let step = if number == cc::DATA_UP { 1 } else { -1 };
                let sum =
                    (i32::from(coarse) * base + i32::from(fine) + step).clamp(0, 128 * base - 1);
                [(sum / base) as u8, (sum % base) as u8]
            }
        };
        let range = entered(self.bend_range(index, panel), 100);
        let channel = &mut self.each[usize::from(index)];
        match channel.rpn {
            FINE_TUNING => channel.fine_tuning = entered(channel.fine_tuning, 128),
            COARSE_TUNING => channel.coarse_tuning = entered([channel.coarse_tuning, 0], 1)[0],
            // The members of a zone share one range.
            BEND_RANGE => {
                let zone = self.master_of(index, panel);
                for other in 0..16 {
                    if other == index || (zone.is_some() && self.master_of(other, panel) == zone) {
                        self.each[usize::from(other)].bend_range = Some(range);
                    }
                }
            }
            MPE_ZONE if number == cc::DATA => self.set_zone(index, byte.min(15), panel),
            _ => {}
        }
    }

    /// The MPE configuration message. The other zone shrinks to make room.
    fn set_zone(&mut self, master: u8, members: u8, panel: &Panel) {
        let Some(zone) = MASTERS.iter().position(|&channel| channel == master) else { return };
        let before: [Option<u8>; 16] =
            std::array::from_fn(|index| self.master_of(index as u8, panel));
        let mut zones = self.zones(panel);
        zones[zone] = members;
        if members > 0 {
            zones[1 - zone] = zones[1 - zone].min(14_u8.saturating_sub(members));
        }
        self.zones = Some(zones);
        for index in 0..16 {
            let (now, channel) = (self.master_of(index, panel), &mut self.each[usize::from(index)]);
            if now != before[usize::from(index)] {
                channel.reset_controllers();
                channel.bend_range = None;
            }
            if members > 0 && (now == Some(master) || index == master) {
                channel.bend_range =
                    Some(if index == master { MASTER_RANGE } else { MEMBER_RANGE });
            }
        }
    }
}
