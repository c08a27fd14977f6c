//! The numbers of MIDI's controllers.

pub const WHEEL: u8 = 1;
pub const BREATH: u8 = 2;
pub const PORTAMENTO_TIME: u8 = 5;
pub const DATA: u8 = 6;
pub const VOLUME: u8 = 7;
pub const PAN: u8 = 10;
pub const EXPRESSION: u8 = 11;
/// Each controller below this number has its fine byte this much higher.
pub const FINE: u8 = 32;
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
