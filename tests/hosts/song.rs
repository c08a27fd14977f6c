//! The host's sequencer: it plays a clip along a route through the song, with a transport.

use std::ops::Range;

use clack_host::events::event_types::{TransportEvent, TransportFlags};
use clack_host::events::{EventFlags, EventHeader};
use clack_host::utils::{BeatTime, SecondsTime};

use crate::cue::{Cue, key};
use crate::host::{Host, RATE, Take};
use crate::vowels::{KEY, vowel};

/// The frames of a beat. A bar has four beats.
pub const BEAT: usize = RATE / 4;
const TEMPO: f64 = 240.0;
const TICKS: f64 = 960.0;
const NOTE_BEATS: f64 = 0.8;

/// Cues, each with its beat.
pub type Clip = Vec<(f64, Cue)>;

/// A detached note on each of these beats.
pub fn notes(beats: impl IntoIterator<Item = u8>) -> Clip {
    let note = |beat| [(beat, Cue::On(key(KEY))), (beat + NOTE_BEATS, Cue::Off(key(KEY)))];
    beats.into_iter().map(f64::from).flat_map(note).collect()
}

/// Where a transport that plays is.
#[derive(Debug, Clone, Copy)]
pub struct Position {
    pub beat: f64,
    /// The loop, if it is on.
    pub cycle: Option<(f64, f64)>,
}

impl Position {
    pub fn event(self, time: u32) -> TransportEvent {
        let (bar, (start, end)) = ((self.beat / 4.0).floor(), self.cycle.unwrap_or_default());
        let mut flags = TransportFlags::IS_PLAYING
            | TransportFlags::HAS_TEMPO
            | TransportFlags::HAS_BEATS_TIMELINE
            | TransportFlags::HAS_TIME_SIGNATURE;
        flags.set(TransportFlags::IS_LOOP_ACTIVE, self.cycle.is_some());
        TransportEvent {
            header: EventHeader::new_core(time, EventFlags::empty()),
            flags,
            song_pos_beats: BeatTime::from_float(self.beat),
            song_pos_seconds: SecondsTime::from_int(0),
            tempo: TEMPO,
            tempo_inc: 0.0,
            loop_start_beats: BeatTime::from_float(start),
            loop_end_beats: BeatTime::from_float(end),
            loop_start_seconds: SecondsTime::from_int(0),
            loop_end_seconds: SecondsTime::from_int(0),
            bar_start: BeatTime::from_float(4.0 * bar),
            bar_number: bar as i32,
            time_signature_numerator: 4,
            time_signature_denominator: 4,
        }
    }
}

/// How a host tells that a loop wraps.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Wrap {
    /// It ends the block there.
    NewBlock,
    /// It sends a transport event within the block.
    Event,
    /// It does not: the plugin has the loop's range.
    Untold,
    /// The same, with positions rounded down to ticks.
    Rounded,
}

/// A take, and the frames at which keys went down in it.
#[derive(Default)]
pub struct Recording {
    pub take: Take,
    pub keys: Vec<usize>,
}

impl Recording {
    /// The vowel of each note, a letter each.
    #[track_caller]
    pub fn vowels(&self) -> String {
        let mut heard = String::new();
        for &frame in &self.keys {
            heard.push(vowel(&self.take.left[frame..]));
        }
        heard
    }

    fn append(&mut self, other: Self) {
        self.keys.extend(other.keys.iter().map(|frame| frame + self.take.left.len()));
        self.take.left.extend(other.take.left);
        self.take.right.extend(other.take.right);
    }
}

impl Host {
    /// Jumps to the first of these beats and plays them. The take is moved back by the latency.
    pub fn run(&mut self, clip: &Clip, beats: Range<f64>) -> Recording {
        let (cues, latency) = (within(clip, &beats), self.latency());
        let position = |frame| Some(Position { beat: beats.start + beat(frame), cycle: None });
        let mut take = self.play_at(frames(beats.end - beats.start) + latency, &cues, position);
        (take.left, take.right) = (take.left.split_off(latency), take.right.split_off(latency));
        Recording { take, keys: key_frames(&cues) }
    }

    /// Plays a clip with the transport stopped, as if by hand.
    pub fn improvise(&mut self, clip: &Clip, beats: f64) -> Recording {
        let cues = within(clip, &(0.0..beats));
        Recording { take: self.play(frames(beats), &cues), keys: key_frames(&cues) }
    }

    /// Plays from the song's start to the end of a loop, and then the loop twice more.
    pub fn run_loop(&mut self, clip: &Clip, beats: Range<f64>, wrap: Wrap) -> Recording {
        let cycle = Some((beats.start, beats.end));
        let passes = [0.0..beats.end, beats.clone(), beats.clone()];
        let mut recording = Recording::default();
        if wrap == Wrap::NewBlock {
            for pass in passes {
                let cues = within(clip, &pass);
                let position = |frame| Some(Position { beat: pass.start + beat(frame), cycle });
                let take = self.play_at(frames(pass.end - pass.start), &cues, position);
                recording.append(Recording { take, keys: key_frames(&cues) });
            }
        } else {
            let (mut cues, mut length) = (Vec::new(), 0);
            for pass in passes {
                let event = Cue::Locate(Position { beat: pass.start, cycle });
                cues.extend((wrap == Wrap::Event).then_some((length, event)));
                cues.extend(within(clip, &pass).into_iter().map(|(at, cue)| (length + at, cue)));
                length += frames(pass.end - pass.start);
            }
            let position = |frame| {
                let (mut beat, length) = (beat(frame), beats.end - beats.start);
                if wrap == Wrap::Rounded {
                    beat = (beat * TICKS).floor() / TICKS;
                }
                Some(Position {
                    beat: beat.min(beats.start + (beat - beats.start) % length),
                    cycle,
                })
            };
            let take = self.play_at(length, &cues, position);
            recording = Recording { take, keys: key_frames(&cues) };
        }
        let latency = self.latency();
        recording.append(Recording { take: self.play(latency, &[]), keys: Vec::new() });
        recording.take.left.drain(..latency);
        recording.take.right.drain(..latency);
        recording
    }
}

fn frames(beats: f64) -> usize {
    (beats * BEAT as f64).round() as usize
}

fn beat(frame: usize) -> f64 {
    frame as f64 / BEAT as f64
}

/// The cues of these beats, in order, each with its frame.
fn within(clip: &Clip, beats: &Range<f64>) -> Vec<(usize, Cue)> {
    let cues = clip.iter().filter(|(beat, _)| beats.contains(beat));
    let mut cues: Vec<_> = cues.map(|&(beat, cue)| (frames(beat - beats.start), cue)).collect();
    cues.sort_by_key(|&(frame, _)| frame);
    cues
}

fn key_frames(cues: &[(usize, Cue)]) -> Vec<usize> {
    let is_heard = |cue| matches!(cue, Cue::On(note) if note.key == key(KEY).key);
    cues.iter().filter(|&&(_, cue)| is_heard(cue)).map(|&(frame, _)| frame).collect()
}
