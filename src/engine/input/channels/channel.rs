//! What one MIDI channel remembers: its controllers and registered parameters.

use super::{Controls, cc};

const BEND_RANGE: [u8; 2] = [0, 0];
const FINE_TUNING: [u8; 2] = [0, 1];
const COARSE_TUNING: [u8; 2] = [0, 2];
const MPE_ZONE: [u8; 2] = [0, 6];
const NO_RPN: [u8; 2] = [127, 127];

const MAX_PORTAMENTO_MS: f32 = 4000.0;

/// Semitones and cents.
pub type BendRange = [u8; 2];

/// A message that may affect the other channels of an MPE zone too.
pub enum ZoneMessage {
    BendRange(BendRange),
    /// The MPE configuration message, with the number of member channels.
    Zone(u8),
    Mono(bool),
    ResetControllers,
}

/// Where an `Option` is `None`, the parameter of the same name applies.
#[derive(Debug, Clone, Copy)]
pub struct Channel {
    pub controls: Controls,
    pub bend: f32,
    pub sustain: bool,
    pub sostenuto: bool,
    pub is_mono: Option<bool>,
    /// The key that the next note slides from, portamento or not.
    pub portamento_from: Option<u8>,
    pub(super) portamento: Option<bool>,
    pub(super) portamento_ms: Option<f32>,
    pub(super) bend_range: Option<BendRange>,
    /// The last value of each controller that a fine byte can add to.
    coarse: [Option<f32>; cc::FINE as usize],
    rpn: [u8; 2],
    /// Whether data goes to `rpn`, and not to a non-registered parameter.
    is_registered: bool,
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
            portamento_from: None,
            portamento: None,
            portamento_ms: None,
            bend_range: None,
            coarse: Default::default(),
            rpn: NO_RPN,
            is_registered: true,
            fine_tuning: [64, 0],
            coarse_tuning: 64,
        }
    }
}

impl Channel {
    /// The controls, with the bend and the registered tuning in semitones.
    pub(super) fn controls(&self, range: BendRange) -> Controls {
        let [semitones, cents] = range.map(f32::from);
        let [fine, finer] = self.fine_tuning.map(f32::from);
        let tuning = f32::from(self.coarse_tuning) - 64.0 + (fine - 64.0 + finer / 128.0) / 64.0;
        Controls { semitones: self.bend * (semitones + cents / 100.0) + tuning, ..self.controls }
    }

    /// Takes a controller's value, from 0 to 1. `range` is the bend range that now holds.
    pub(super) fn set(&mut self, number: u8, value: f32, range: BendRange) -> Option<ZoneMessage> {
        let byte = to_byte(value);
        match number {
            cc::DATA | cc::DATA_FINE | cc::DATA_UP | cc::DATA_DOWN if self.is_registered => {
                return self.enter_data(number, byte, range);
            }
            ..cc::FINE => {
                self.coarse[usize::from(number)] = Some(value);
                self.set_continuous(number, value);
            }
            cc::FINE..cc::SUSTAIN => {
                let coarse = self.coarse[usize::from(number - cc::FINE)]?;
                self.set_continuous(number - cc::FINE, (coarse + value / 128.0).min(1.0));
            }
            cc::SLIDE => self.controls.slide = Some(if byte == 64 { 0.5 } else { value }),
            cc::SUSTAIN => self.sustain = byte >= 64,
            cc::SOSTENUTO => self.sostenuto = byte >= 64,
            cc::PORTAMENTO => self.portamento = Some(byte >= 64),
            cc::PORTAMENTO_FROM => self.portamento_from = Some(byte),
            cc::RPN => (self.rpn[0], self.is_registered) = (byte, true),
            cc::RPN_FINE => (self.rpn[1], self.is_registered) = (byte, true),
            cc::NRPN | cc::NRPN_FINE => self.is_registered = false,
            cc::RESET_CONTROLLERS => return Some(ZoneMessage::ResetControllers),
            cc::MONO | cc::POLY => return Some(ZoneMessage::Mono(number == cc::MONO)),
            _ => {}
        }
        None
    }

    fn set_continuous(&mut self, number: u8, value: f32) {
        match number {
            cc::WHEEL => self.controls.wheel = value,
            cc::BREATH => self.controls.breath = Some(value),
            cc::PORTAMENTO_TIME => self.portamento_ms = Some(MAX_PORTAMENTO_MS * value.powi(3)),
            cc::VOLUME => self.controls.volume = Some(value),
            cc::PAN if to_byte(value) == 64 => self.controls.pan = 0.0,
            cc::PAN => self.controls.pan = (value * 127.0 - 64.0).max(-63.0) / 63.0,
            cc::EXPRESSION => self.controls.expression = Some(value),
            _ => {}
        }
    }

    fn enter_data(&mut self, number: u8, byte: u8, range: BendRange) -> Option<ZoneMessage> {
        // A step moves the fine byte, which carries into the coarse one at `base` (RP-018).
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
        match self.rpn {
            FINE_TUNING => self.fine_tuning = entered(self.fine_tuning, 128),
            COARSE_TUNING => self.coarse_tuning = entered([self.coarse_tuning, 0], 1)[0],
            BEND_RANGE => return Some(ZoneMessage::BendRange(entered(range, 100))),
            MPE_ZONE if number == cc::DATA => return Some(ZoneMessage::Zone(byte.min(15))),
            _ => {}
        }
        None
    }

    /// As RP-015 has it: volume, pan, the sound controllers and the registered parameters stay.
    pub(super) fn reset_controllers(&mut self) {
        let Controls { volume, pan, slide, .. } = self.controls;
        self.controls = Controls { volume, pan, slide, ..Controls::default() };
        for number in [cc::WHEEL, cc::BREATH, cc::EXPRESSION] {
            self.coarse[usize::from(number)] = None;
        }
        (self.bend, self.sustain, self.sostenuto) = (0.0, false, false);
        (self.portamento, self.portamento_from, self.rpn) = (None, None, NO_RPN);
    }

    /// Forgets all but the parameter that is selected, which the sender may go on using.
    pub(super) fn clear(&mut self) {
        *self = Self { rpn: self.rpn, is_registered: self.is_registered, ..Self::default() };
    }
}

fn to_byte(value: f32) -> u8 {
    (value * 127.0).round() as u8
}
