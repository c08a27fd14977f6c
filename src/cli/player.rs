//! Playing a song on the engine, as a host would, and letting it ring out.

use super::ensemble::Ensemble;
use crate::engine::{Engine, Event, Notes, Param, Seek, cc};
use crate::score::Cue;

/// Above the longest release, with the slowest singer's delay and the tail of the largest room.
const MAX_TAIL_SECONDS: u64 = 22;
/// Silence is looked for at this interval and not after each block, so that the length of the
/// output does not depend on the block size.
const TAIL_STEP_FRAMES: u64 = 64;
/// Larger blocks are split, to bound memory.
const MAX_BLOCK_FRAMES: u64 = 1 << 16;

pub struct SongPlayer {
    ensemble: Ensemble,
    /// The length of the song.
    seconds: f64,
    sample_rate: u32,
    /// How many frames before its time the engine is told of an event.
    lookahead: u64,
    /// The frames rendered so far.
    now: u64,
    block_size: u64,
}

impl SongPlayer {
    pub fn new(ensemble: Ensemble, seconds: f64, sample_rate: u32, block_size: u32) -> Self {
        let block_size = u64::from(block_size).clamp(1, MAX_BLOCK_FRAMES);
        Self { ensemble, seconds, sample_rate, lookahead: 0, now: 0, block_size }
    }

    /// Tells the engine of the notes early, so that it can put breaths and consonants before the beat.
    pub fn look_ahead(&mut self) {
        self.lookahead = self.frame_at(Engine::LOOKAHEAD_SECONDS.into());
    }

    pub fn ensemble(&self) -> &Ensemble {
        &self.ensemble
    }

    pub fn song_frames(&self) -> u64 {
        self.frame_at(self.seconds)
    }

    /// The most frames that the song and its tail can take.
    pub fn max_frames(&self) -> u64 {
        self.song_frames() + MAX_TAIL_SECONDS * u64::from(self.sample_rate)
    }

    /// Plays each cue on its port. `sink` gets the number of each mix in turn, with its next samples.
    pub fn play<E>(
        &mut self,
        cues: impl Iterator<Item = (u8, Cue)>,
        mut sink: impl FnMut(usize, [&[f32]; 2]) -> Result<(), E>,
    ) -> Result<(), E> {
        for (port, Cue { seconds, event, syllable }) in cues {
            let due = self.frame_at(seconds);
            self.render_until(due.saturating_sub(self.lookahead), &mut sink)?;
            if let (Event::NoteOn { note, .. }, Some(index)) = (event, syllable) {
                let engines = self.ensemble.engines(Some(port));
                engines.for_each(|engine| engine.seek(Some(note.channel), Seek::Syllable(index)));
            }
            self.send(Some(port), event, due);
        }
        self.render_until(self.song_frames(), &mut sink)?;

        self.release_all();
        let end = self.max_frames();
        while !self.ensemble.is_silent() && self.now < end {
            self.render_until(end.min(self.now + TAIL_STEP_FRAMES), &mut sink)?;
        }
        Ok(())
    }

    /// To one port, or to all.
    fn send(&mut self, port: Option<u8>, event: Event, due: u64) {
        for engine in self.ensemble.engines(port) {
            match self.lookahead {
                0 => engine.handle(event),
                _ => engine.schedule(event, (due - self.now) as u32),
            }
        }
    }

    /// Releases whatever the song left held.
    fn release_all(&mut self) {
        self.ensemble.engines(None).for_each(|engine| engine.set(Param::Drone, 0.0));
        let pedals_up = (0..16).flat_map(|channel| {
            [cc::SUSTAIN, cc::SOSTENUTO].map(|number| Event::Controller {
                channel,
                number,
                value: 0.0,
            })
        });
        pedals_up
            .chain([Event::NoteOff(Notes::ALL)])
            .for_each(|event| self.send(None, event, self.now));
    }

    fn render_until<E>(
        &mut self,
        end: u64,
        sink: &mut impl FnMut(usize, [&[f32]; 2]) -> Result<(), E>,
    ) -> Result<(), E> {
        while self.now < end {
            let frames = (end - self.now).min(self.block_size);
            let mut mixes = self.ensemble.render(frames as usize).enumerate();
            mixes.try_for_each(|(index, block)| sink(index, block))?;
            self.now += frames;
        }
        Ok(())
    }

    fn frame_at(&self, seconds: f64) -> u64 {
        (seconds * f64::from(self.sample_rate)).round() as u64
    }
}
