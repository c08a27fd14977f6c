//! What the audio thread shows to an editor.
//!
//! It is all atomics, so neither side ever waits. A reader may catch values from two different
//! moments, which is good enough for a display.

use std::sync::Arc;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU64, AtomicUsize};

use atomic_float::{AtomicF32, AtomicF64};

use super::params::Target;
use crate::articulation::Pose;
use crate::dsp::TICK;

/// Enough for 85 ms at the highest sample rate.
const SOUND_SAMPLES: usize = 1 << 16;
const TRACE_POINTS: usize = 512;

/// A ring buffer of the latest values that were pushed.
struct Ring {
    values: Box<[AtomicF32]>,
    count: AtomicUsize,
}

impl Ring {
    /// `length` is a power of two.
    fn new(length: usize, filler: f32) -> Self {
        Self {
            values: (0..length).map(|_| AtomicF32::new(filler)).collect(),
            count: AtomicUsize::new(0),
        }
    }

    fn push(&self, values: impl IntoIterator<Item = f32>) {
        let mut count = self.count.load(Relaxed);
        for value in values {
            self.values[count & (self.values.len() - 1)].store(value, Relaxed);
            count = count.wrapping_add(1);
        }
        self.count.store(count, Release);
    }

    /// Oldest first.
    fn latest(&self, length: usize) -> impl Iterator<Item = f32> {
        let first = self.count.load(Acquire).wrapping_sub(length);
        (0..length).map(move |index| {
            self.values[first.wrapping_add(index) & (self.values.len() - 1)].load(Relaxed)
        })
    }
}

/// The newest note that sounds. Pitches are in semitones.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct NoteSnapshot {
    /// Its pitch before vibrato.
    pub pitch: f32,
    /// What the routing and the host add to each [`Target`], as a share of its range.
    pub offsets: [f32; Target::ALL.len()],
    /// What its words do to the mouth.
    pub pose: Pose,
}

/// Syllables, by their number in the lyrics.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct TextPlace {
    pub sounding: Option<usize>,
    pub next: usize,
}

/// The state of the whole choir at one moment.
#[derive(Debug, Clone, Copy, Default)]
pub struct Status {
    pub singers: usize,
    /// A bit for each key that is held, by a finger or a pedal.
    pub keys: u128,
    pub note: NoteSnapshot,
    pub syllable: Option<usize>,
    pub target_pitch: f32,
    pub sung_pitch: f32,
}

/// The engine reports to a monitor only while there is one of these.
pub struct Watch(Arc<Monitor>);

impl Watch {
    pub fn new(monitor: Arc<Monitor>) -> Self {
        // What it shows is from the time that it was last watched.
        monitor.show_silence();
        monitor.watches.fetch_add(1, Relaxed);
        Self(monitor)
    }
}

impl std::ops::Deref for Watch {
    type Target = Monitor;

    fn deref(&self) -> &Monitor {
        &self.0
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.0.watches.fetch_sub(1, Relaxed);
    }
}

pub struct Monitor {
    watches: AtomicUsize,
    sample_rate: AtomicF32,
    sound: Ring,
    peaks: [AtomicF32; 2],
    /// Pairs of target and sung pitch. NaN marks a silence.
    trace: Ring,
    singers: AtomicUsize,
    keys: [AtomicU64; 2],
    pitch: AtomicF32,
    offsets: [AtomicF32; Target::ALL.len()],
    pose: [AtomicF32; Pose::VALUES],
    /// One more than the number of the syllable that sounds, or 0.
    sounding_syllable: AtomicUsize,
    next_syllable: AtomicUsize,
    /// NaN while the transport stands still.
    beat: AtomicF64,
}

impl Default for Monitor {
    fn default() -> Self {
        Self {
            watches: AtomicUsize::new(0),
            sample_rate: AtomicF32::new(48_000.0),
            sound: Ring::new(SOUND_SAMPLES, 0.0),
            peaks: Default::default(),
            trace: Ring::new(2 * TRACE_POINTS, f32::NAN),
            singers: AtomicUsize::new(0),
            keys: Default::default(),
            pitch: AtomicF32::new(0.0),
            offsets: Default::default(),
            pose: Default::default(),
            sounding_syllable: AtomicUsize::new(0),
            next_syllable: AtomicUsize::new(0),
            beat: AtomicF64::new(f64::NAN),
        }
    }
}

/// The audio thread's side.
impl Monitor {
    pub fn is_watched(&self) -> bool {
        self.watches.load(Relaxed) > 0
    }

    pub(super) fn start(&self, sample_rate: f32) {
        self.sample_rate.store(sample_rate, Relaxed);
        self.show_silence();
    }

    pub(super) fn record(&self, sides @ [left, right]: &[[f32; TICK]; 2]) {
        self.sound.push(left.iter().zip(right).map(|(left, right)| 0.5 * (left + right)));
        for (peak, side) in self.peaks.iter().zip(sides) {
            // The bits of a magnitude sort as it does.
            let loudest =
                side.iter().fold(0, |loudest, sample| sample.abs().to_bits().max(loudest));
            if f32::from_bits(loudest) > peak.load(Relaxed) {
                peak.store(f32::from_bits(loudest), Relaxed);
            }
        }
    }

    pub(super) fn show(&self, status: &Status) {
        self.trace.push([status.target_pitch, status.sung_pitch]);
        self.pitch.store(status.note.pitch, Relaxed);
        for (shown, offset) in self.offsets.iter().zip(status.note.offsets) {
            shown.store(offset, Relaxed);
        }
        for (shown, value) in self.pose.iter().zip(status.note.pose.to_array()) {
            shown.store(value, Relaxed);
        }
        self.sounding_syllable.store(status.syllable.map_or(0, |index| index + 1), Relaxed);
        self.keys[0].store(status.keys as u64, Relaxed);
        self.keys[1].store((status.keys >> 64) as u64, Relaxed);
        self.singers.store(status.singers, Release);
    }

    pub(super) fn show_place(&self, next_syllable: usize, beat: Option<f64>) {
        self.next_syllable.store(next_syllable, Relaxed);
        self.beat.store(beat.unwrap_or(f64::NAN), Relaxed);
    }

    pub(super) fn show_silence(&self) {
        self.show(&Status { target_pitch: f32::NAN, sung_pitch: f32::NAN, ..Status::default() });
    }
}

/// The editor's side.
impl Monitor {
    pub fn sample_rate(&self) -> f32 {
        self.sample_rate.load(Relaxed)
    }

    pub fn singers(&self) -> usize {
        self.singers.load(Acquire)
    }

    pub fn is_key_sounding(&self, key: u8) -> bool {
        self.keys[usize::from(key / 64 % 2)].load(Relaxed) >> (key % 64) & 1 == 1
    }

    pub fn newest_note(&self) -> Option<NoteSnapshot> {
        let offsets = || self.offsets.each_ref().map(|offset| offset.load(Relaxed));
        let pose = Pose::from_array(self.pose.each_ref().map(|value| value.load(Relaxed)));
        (self.singers() > 0).then(|| NoteSnapshot {
            pitch: self.pitch.load(Relaxed),
            offsets: offsets(),
            pose,
        })
    }

    pub fn text_place(&self) -> TextPlace {
        let sounding = self.sounding_syllable.load(Relaxed).checked_sub(1);
        TextPlace { sounding, next: self.next_syllable.load(Relaxed) }
    }

    /// The beat of the host's song that is being heard.
    pub fn playhead(&self) -> Option<f64> {
        Some(self.beat.load(Relaxed)).filter(|beat| beat.is_finite())
    }

    /// The latest samples, in mono.
    pub fn sound(&self, samples: usize) -> impl Iterator<Item = f32> {
        self.sound.latest(samples)
    }

    /// The peak of each side since the last call.
    pub fn take_peaks(&self) -> [f32; 2] {
        self.peaks.each_ref().map(|peak| peak.swap(0.0, Relaxed))
    }

    /// Target and sung pitch over the last five seconds or so of sound, oldest first.
    pub fn trace(&self) -> Vec<[f32; 2]> {
        self.trace.latest(2 * TRACE_POINTS).collect::<Vec<_>>().as_chunks().0.to_vec()
    }
}
