//! Playing a song on the engine, as a host would, and letting it ring out.

use crate::engine::{Engine, Event, Notes, Param, cc};
use crate::files::midi::Song;

/// Well above the longest release, with the slowest singer's delay.
const MAX_TAIL_SECONDS: u64 = 15;
/// Silence is looked for at this interval and not after each block, so that the length of the
/// output does not depend on the block size.
const TAIL_STEP_FRAMES: u64 = 64;
/// Larger blocks are split, to bound memory.
const MAX_BLOCK_FRAMES: usize = 1 << 16;

pub struct SongPlayer<'a> {
    engine: Engine,
    song: &'a Song,
    sample_rate: u32,
    /// The frames rendered so far.
    now: u64,
    block: [Vec<f32>; 2],
}

impl<'a> SongPlayer<'a> {
    pub fn new(engine: Engine, song: &'a Song, sample_rate: u32, block_size: usize) -> Self {
        let block = std::array::from_fn(|_| vec![0.0; block_size.clamp(1, MAX_BLOCK_FRAMES)]);
        Self { engine, song, sample_rate, now: 0, block }
    }

    pub fn song_frames(&self) -> u64 {
        self.frame_at(self.song.seconds())
    }

    /// The most frames that the song and its tail can take.
    pub fn max_frames(&self) -> u64 {
        self.song_frames() + MAX_TAIL_SECONDS * u64::from(self.sample_rate)
    }

    /// Hands `sink` the left and right samples of each block in turn.
    pub fn play<E>(
        mut self,
        mut sink: impl FnMut(&[f32], &[f32]) -> Result<(), E>,
    ) -> Result<(), E> {
        for (seconds, event) in self.song.events() {
            self.render_until(self.frame_at(seconds), &mut sink)?;
            self.engine.handle(event);
        }
        self.render_until(self.song_frames(), &mut sink)?;

        self.release_all();
        let end = self.max_frames();
        while !self.engine.is_silent() && self.now < end {
            self.render_until(end.min(self.now + TAIL_STEP_FRAMES), &mut sink)?;
        }
        Ok(())
    }

    /// Releases whatever the song left held.
    fn release_all(&mut self) {
        self.engine.set(Param::Drone, 0.0);
        for channel in 0..16 {
            for number in [cc::SUSTAIN, cc::SOSTENUTO] {
                self.engine.handle(Event::Controller { channel, number, value: 0.0 });
            }
        }
        self.engine.handle(Event::NoteOff(Notes::ALL));
    }

    fn render_until<E>(
        &mut self,
        end: u64,
        sink: &mut impl FnMut(&[f32], &[f32]) -> Result<(), E>,
    ) -> Result<(), E> {
        let [left, right] = &mut self.block;
        while self.now < end {
            let frames = (end - self.now).min(left.len() as u64) as usize;
            self.engine.render(&mut left[..frames], &mut right[..frames]);
            sink(&left[..frames], &right[..frames])?;
            self.now += frames as u64;
        }
        Ok(())
    }

    fn frame_at(&self, seconds: f64) -> u64 {
        (seconds * f64::from(self.sample_rate)).round() as u64
    }
}
