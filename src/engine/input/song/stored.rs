//! A [`SongMap`] as words of 32 bits, which is also how a project stores it: in hexadecimal, with commas
//! between the words of a note or a metre, and spaces between those. So this layout never changes.

use super::list::Record;
use super::position::{Bar, TICKS_PER_BEAT, ticks};
use super::{Mark, Metre, Role, Seek, SongMap, SongNote};
use crate::engine::input::note::Phrase;

const NO_KEY: u8 = 255;
/// A phrase's pitches are kept in these steps of a semitone, above this one.
const PITCH_STEP: f64 = 1.0 / 256.0;
const LOWEST_PITCH: f64 = -64.0;

impl Record<7> for SongNote {
    fn pack(self) -> [u32; 7] {
        let Self { tick, length, key, part, role, mark: Mark { seek, line, bar }, phrase, pass } =
            self;
        let seek = match seek {
            None | Some(Seek::Syllable(_)) => 0,
            Some(Seek::Anchor) => 1,
            Some(Seek::NearestLine) => 2,
            Some(Seek::Line(line)) => i32::from(line) << 3 | 3,
            Some(Seek::Offset(notes)) => notes << 3 | 4,
        };
        let Bar { number, may_be_pickup } = bar.unwrap_or_default();
        let steps = |pitch: f64| u32::from(((pitch - LOWEST_PITCH) / PITCH_STEP).round() as u16);
        [
            tick as u32,
            length as u32,
            u32::from_le_bytes([key.unwrap_or(NO_KEY), part, role as u8, line]),
            number << 1 | u32::from(may_be_pickup),
            seek as u32,
            phrase.map_or(0, |phrase| steps(phrase.singer_key) << 16 | steps(phrase.centre)),
            pass,
        ]
    }

    fn unpack([tick, length, bytes, bar, seek, phrase, pass]: [u32; 7]) -> Self {
        let [key, part, role, line] = bytes.to_le_bytes();
        let seek = match (seek & 7, seek as i32 >> 3) {
            (1, _) => Some(Seek::Anchor),
            (2, _) => Some(Seek::NearestLine),
            (3, line) => Some(Seek::Line(line as u8)),
            (4, notes) => Some(Seek::Offset(notes)),
            _ => None,
        };
        let bar = Some(Bar { number: bar >> 1, may_be_pickup: bar & 1 == 1 });
        let pitch = |steps: u32| LOWEST_PITCH + f64::from(steps as u16) * PITCH_STEP;
        let (earliest, latest) = (ticks(f64::MIN), ticks(f64::MAX));
        Self {
            tick: (tick as i32).clamp(earliest, latest),
            length: (length as i32).clamp(0, latest),
            key: Some(key).filter(|&key| key < 128),
            part: part % 16,
            role: [Role::Own, Role::Shared, Role::Grazed][usize::from(role.min(2))],
            mark: Mark { seek, line, bar },
            phrase: (phrase != 0)
                .then(|| Phrase { singer_key: pitch(phrase >> 16), centre: pitch(phrase) }),
            pass,
        }
    }
}

impl Record<3> for Metre {
    fn pack(self) -> [u32; 3] {
        [ticks(self.start_beat), self.number as i32, ticks(self.beats_in_bar)].map(|it| it as u32)
    }

    fn unpack([start, number, length]: [u32; 3]) -> Self {
        let beats = |ticks: u32| f64::from(ticks as i32) / TICKS_PER_BEAT;
        let number = f64::from(number as i32);
        Self { start_beat: beats(start), number, beats_in_bar: beats(length).max(1.0 / 16.0) }
    }
}

impl SongMap {
    /// The notes, and the metres. Not for the audio thread.
    pub fn save(&self) -> [String; 2] {
        let notes = self.notes.to_vec().into_iter().map(|note| SongNote { pass: 0, ..note });
        [write(notes), write(self.metres().into_iter())]
    }

    /// What cannot be read is left out, since playing makes it again.
    pub fn load([notes, metres]: [&str; 2]) -> Self {
        let notes = read(notes).map(|note| SongNote { pass: 0, ..note });
        Self::new(notes.collect(), read(metres).collect())
    }

    /// Version 2 stored a number for each note that took a syllable: its tick at 96 a beat, its part,
    /// the bar of the pin in force, the `line`, and how far past those its syllable was.
    pub fn load_version_2(marks: &str) -> Self {
        const WIDTHS: [u32; 5] = [23, 4, 12, 8, 17];
        const ZERO_OFFSET: i32 = (1 << 16) - 1;
        let marks = marks.split(' ').filter_map(|mark| u64::from_str_radix(mark, 16).ok());
        let mut marks: Vec<_> = marks.filter(|&bits| bits != 0).collect();
        marks.sort_unstable();
        let mut following = [None; 16];
        let note = |mut bits: u64| {
            let [tick, part, bar, line, offset] = WIDTHS.map(|width| {
                bits = bits.rotate_left(width);
                (bits & ((1 << width) - 1)) as i32
            });
            let expected = following[part as usize].replace((bar, line, offset + 1));
            let seek = Some(Seek::Offset(offset - ZERO_OFFSET));
            let mark = Mark {
                seek: seek.filter(|_| expected != Some((bar, line, offset))),
                line: line as u8,
                bar: Some(Bar { number: bar as u32, may_be_pickup: false }),
            };
            let (tick, part) = (10 * tick, part as u8);
            SongNote {
                tick,
                length: 0,
                key: None,
                part,
                role: Role::Own,
                mark,
                phrase: None,
                pass: 0,
            }
        };
        Self::new(marks.into_iter().map(note).collect(), Vec::new())
    }
}

fn write<const WORDS: usize>(records: impl Iterator<Item = impl Record<WORDS>>) -> String {
    let words = records.map(|record| record.pack().map(|word| format!("{word:x}")).join(","));
    words.collect::<Vec<_>>().join(" ")
}

fn read<T: Record<WORDS>, const WORDS: usize>(text: &str) -> impl Iterator<Item = T> {
    text.split(' ').filter_map(|record| {
        let words = record.split(',').map(|word| u32::from_str_radix(word, 16).ok());
        Some(T::unpack(*words.collect::<Option<Vec<_>>>()?.first_chunk()?))
    })
}
