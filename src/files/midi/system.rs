//! The system exclusive messages that change how a song sounds: those of General MIDI, of MIDI
//! Tuning, of Roland's GS and of Yamaha's XG.

/// The standard that a reset calls for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Standard {
    GeneralMidi,
    Gs,
    Xg,
}

#[derive(Debug, Clone, PartialEq)]
pub enum SystemMessage {
    Reset(Standard),
    Drums {
        channel: u8,
        is_on: bool,
    },
    /// Keys of a tuning program, each with its distance from equal temperament in semitones.
    KeyTunings {
        program: u8,
        keys: Box<[(u8, f32)]>,
    },
    /// The same for pitch classes from `first` up, where C is 0, on a set of channels.
    Scale {
        channels: u16,
        first: u8,
        semitones: Box<[f32]>,
    },
    FineTuning(f32),
    CoarseTuning(f32),
}

const NOT_REAL_TIME: u8 = 0x7e;
const REAL_TIME: u8 = 0x7f;
const ROLAND: u8 = 0x41;
const YAMAHA: u8 = 0x43;
/// The name of a tuning program comes before its keys.
const NAME_BYTES: usize = 16;

impl SystemMessage {
    /// From the bytes after `F0`.
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let bytes = bytes.strip_suffix(&[0xf7]).unwrap_or(bytes);
        match *bytes {
            _ if !bytes.is_ascii() => None,
            [NOT_REAL_TIME, _, 0x09, 0x01 | 0x03] => Some(Self::Reset(Standard::GeneralMidi)),
            [NOT_REAL_TIME | REAL_TIME, _, 0x08, ref rest @ ..] => Self::tuning(rest),
            [REAL_TIME, _, 0x04, 0x03, low, high] => Some(Self::FineTuning(fine(high, low))),
            [REAL_TIME, _, 0x04, 0x04, _, high] => Some(Self::CoarseTuning(f32::from(high) - 64.0)),
            [ROLAND, _, 0x42, 0x12, ref rest @ .., _checksum] => Self::gs(rest),
            [YAMAHA, 0x10..0x20, 0x4c, ref rest @ ..] => Self::xg(rest),
            _ => None,
        }
    }

    /// Banks of tuning programs are not told apart.
    fn tuning(bytes: &[u8]) -> Option<Self> {
        let detuning = |key: u8, [semitone, high, low]: [u8; 3]| {
            let pitch = f32::from(semitone) + 0.5 * (fine(high, low) + 1.0);
            ([semitone, high, low] != [0x7f; 3]).then_some((key, pitch - f32::from(key)))
        };
        Some(match *bytes {
            [0x01, program, ref rest @ ..] | [0x04, _, program, ref rest @ ..] => {
                let pitches = (0..128).zip(rest.get(NAME_BYTES..)?.as_chunks().0);
                let keys = pitches.filter_map(|(key, &pitch)| detuning(key, pitch)).collect();
                Self::KeyTunings { program, keys }
            }
            [0x02, program, _, ref rest @ ..] | [0x07, _, program, _, ref rest @ ..] => {
                let changes = rest.as_chunks::<4>().0.iter();
                let keys = changes.filter_map(|&[key, pitch @ ..]| detuning(key, pitch)).collect();
                Self::KeyTunings { program, keys }
            }
            [form @ (0x08 | 0x09), a, b, c, ref rest @ ..] => {
                let channels = u16::from(a & 3) << 14 | u16::from(b) << 7 | u16::from(c);
                let semitones = match form {
                    0x08 => cents(rest),
                    _ => rest.as_chunks().0.iter().map(|&[high, low]| fine(high, low)).collect(),
                };
                Self::Scale { channels, first: 0, semitones }
            }
            _ => return None,
        })
    }

    /// From an address and its data.
    fn gs(bytes: &[u8]) -> Option<Self> {
        // The parts are numbered 10, 1 to 9, and 11 to 16.
        let channel = |block: u8| match block & 0x0f {
            0 => 9,
            part @ 1..=9 => part - 1,
            part => part,
        };
        Some(match *bytes {
            [0x40 | 0x00, 0x00, 0x7f, 0 | 1] => Self::Reset(Standard::Gs),
            [0x40, block @ 0x10..0x20, 0x15, map] => {
                Self::Drums { channel: channel(block), is_on: map > 0 }
            }
            [0x40, block @ 0x10..0x20, address @ 0x40..0x4c, ref data @ ..] => {
                let channels = 1 << channel(block);
                Self::Scale { channels, first: address - 0x40, semitones: cents(data) }
            }
            _ => return None,
        })
    }

    fn xg(bytes: &[u8]) -> Option<Self> {
        Some(match *bytes {
            [0x00, 0x00, 0x7e | 0x7f, 0x00] => Self::Reset(Standard::Xg),
            [0x08, channel @ 0..16, 0x07, mode] => Self::Drums { channel, is_on: mode > 0 },
            [0x08, channel @ 0..16, address @ 0x41..0x4d, ref data @ ..] => Self::Scale {
                channels: 1 << channel,
                first: address - 0x41,
                semitones: cents(data),
            },
            _ => return None,
        })
    }
}

/// Fourteen bits that run from −1 to 1.
fn fine(high: u8, low: u8) -> f32 {
    (128.0 * f32::from(high) + f32::from(low)) / 8192.0 - 1.0
}

/// Bytes in which 64 is no detuning, in semitones.
fn cents(bytes: &[u8]) -> Box<[f32]> {
    bytes.iter().map(|&byte| (f32::from(byte) - 64.0) / 100.0).collect()
}
