//! What is played, and the playing of it through the public API.

use std::hint::black_box;

use cpu_time::ThreadTime;
use glottis::{Engine, Event, Lyrics, NoteName, Notes, Param, Patch};

/// A timed run lasts about this many samples of one voice.
const VOICE_SAMPLES: usize = 4_000_000;

const WORDS: &str = "First light is falling on field and on river";

#[derive(Clone, Copy)]
pub struct Scene {
    pub keys: &'static [u8],
    pub singers: usize,
    /// Changes to the default patch, which has vibrato, jitter, shimmer and aspiration.
    pub settings: &'static [(&'static str, &'static str)],
    pub rate: usize,
    pub block: usize,
    pub action: Action,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Action {
    Hold,
    /// Rd, rate and both axes of the vowel move in every block.
    Automate,
    /// Every key is played again four times a second, on a new syllable that is known ahead.
    Words,
    /// The last tenth of the release.
    Fade,
    /// The silence after the release.
    Rest,
}

impl Scene {
    pub fn patch(&self) -> Patch {
        let mut patch = Patch::default();
        patch.set(Param::Singers, self.singers as f32);
        patch.set(Param::VibratoDelay, 0.0);
        for (id, value) in self.settings {
            patch.set_text(id, value).expect("the scenes hold only valid settings");
        }
        patch
    }

    pub fn voices(&self) -> usize {
        self.keys.len() * self.singers
    }

    /// The length of a timed run: at least a second, so that it spans cycles of vibrato and automation.
    pub fn blocks(&self) -> usize {
        (VOICE_SAMPLES / self.voices()).max(self.rate) / self.block
    }

    pub fn per_voice_ns(&self, seconds: f64, blocks: usize) -> f64 {
        1e9 * seconds / (blocks * self.block * self.voices()) as f64
    }

    /// CPU time of the audio thread for a sample of one voice.
    pub fn cost_ns(&self) -> f64 {
        let (mut player, mut blocks) = (self.sounding(), self.blocks());
        if self.action == Action::Rest {
            player.finish();
        } else if self.action == Action::Fade {
            let release = self.sounding().finish();
            blocks = release / 10;
            player.engine.handle(Event::NoteOff(Notes::ALL));
            player.skip(release - blocks);
        }
        if self.action == Action::Words {
            player.schedule_words(self, blocks * self.block);
        }
        let start = ThreadTime::now();
        for block in 0..blocks {
            if self.action == Action::Automate {
                player.automate((block * self.block) as f32 / self.rate as f32);
            }
            player.block();
        }
        self.per_voice_ns(start.elapsed().as_secs_f64(), blocks)
    }

    /// A player whose every singer is past the attack.
    pub fn sounding(&self) -> Player {
        let mut player = Player::new(self);
        player.press(self.keys);
        player.skip(self.rate / 4 / self.block);
        player
    }
}

pub struct Player {
    pub engine: Engine,
    left: Vec<f32>,
    right: Vec<f32>,
}

impl Player {
    pub fn new(scene: &Scene) -> Self {
        let engine = Engine::new(scene.rate as f32, &scene.patch()).expect("a usual sample rate");
        Self { engine, left: vec![0.0; scene.block], right: vec![0.0; scene.block] }
    }

    pub fn press(&mut self, keys: &[u8]) {
        for &key in keys {
            let note = NoteName { channel: 0, key, id: None };
            self.engine.handle(Event::NoteOn { note, velocity: 0.8 });
        }
    }

    /// Schedules the scene's keys for so many samples.
    pub fn schedule_words(&mut self, scene: &Scene, samples: usize) {
        self.engine.set_lyrics(Lyrics::new(WORDS).expect("a short text"));
        for delay in (0..samples as u32).step_by(scene.rate / 4) {
            for message in [[0x80, 0], [0x90, 100]] {
                for &key in scene.keys {
                    let event = Event::from_midi(&[message[0], key, message[1]]);
                    self.engine.schedule(event.expect("a note message"), delay);
                }
            }
        }
    }

    /// Renders a block and returns its left channel.
    pub fn block(&mut self) -> &[f32] {
        self.engine.render(&mut self.left, black_box(&mut self.right));
        black_box(&self.left)
    }

    pub fn skip(&mut self, blocks: usize) {
        for _ in 0..blocks {
            self.block();
        }
    }

    pub fn record(&mut self, blocks: usize) -> Vec<f32> {
        (0..blocks).flat_map(|_| self.block().to_vec()).collect()
    }

    /// Lets go of the keys, and returns the number of blocks until silence.
    fn finish(&mut self) -> usize {
        self.engine.handle(Event::NoteOff(Notes::ALL));
        let mut blocks = 0;
        while !self.engine.is_silent() {
            self.block();
            blocks += 1;
        }
        blocks
    }

    fn automate(&mut self, seconds: f32) {
        for (param, centre, swing, speed) in [
            (Param::Rd, 1.3, 0.8, 7.0),
            (Param::Rate, 30.0, 25.0, 11.0),
            (Param::VowelFront, 50.0, 45.0, 5.0),
            (Param::VowelOpen, 50.0, 45.0, 13.0),
        ] {
            self.engine.set(param, centre + swing * (speed * seconds).sin());
        }
    }
}
