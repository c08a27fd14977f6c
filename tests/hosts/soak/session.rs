//! One instance, with a main thread and an audio thread, from scene to scene.

use std::sync::mpsc::channel;
use std::thread;

use clack_host::events::event_types::NoteEndEvent;
use clack_host::prelude::*;
use glottis::Param;

use super::scene::{self, Block, Scene};
use crate::cue::Cue::On;
use crate::cue::key;
use crate::dice::Dice;
use crate::handlers::Handlers;
use crate::host::{Host, RATE, process_at, version_1};
use crate::song::Position;

const RATES: [f64; 9] =
    [8000.0, 22_050.0, 44_100.0, 44_100.0, 48_000.0, 48_000.0, 56_789.012, 96_000.0, 192_000.0];
/// The longest release, with the latest singer of a choir, after the longest look-ahead.
const LONGEST_TAIL_S: f64 = 10.5 + 1.0;
/// The largest room falls by 60 dB in 5 s, and is silent 110 dB under full scale.
const LONGEST_ROOM_S: f64 = 5.0 * 110.0 / 60.0;

/// What has happened so far.
#[derive(Debug, Clone, Copy, Default)]
pub struct Tally {
    seconds: f64,
    audible_s: f64,
    notes: usize,
    cues: usize,
    loaded: usize,
    refused: usize,
    activations: usize,
    silences: usize,
}

impl Tally {
    /// Whether the session has put the plugin to the test.
    pub fn is_lively(&self) -> bool {
        self.audible_s > self.seconds / 4.0 && self.silences > 0
    }
}

pub struct Session {
    host: Host,
    dice: Dice,
    rate: f64,
    is_replaceable: bool,
    /// The notes with an ID that have begun, and have not been reported to have ended. Those without
    /// share one end for each key.
    unended: usize,
    tally: Tally,
}

impl Session {
    pub fn new(seed: u64, is_replaceable: bool) -> Self {
        // The first word loads the dictionary, which then stays.
        let (host, tally) = (Host::singing("zorblefrax sings", &[]), Tally::default());
        Self { host, dice: Dice(seed), rate: RATE as f64, is_replaceable, unended: 0, tally }
    }

    /// Plays at least one scene, and always ends newly activated at the same rate.
    pub fn play_until(&mut self, seconds: f64) -> Tally {
        loop {
            self.interrupt();
            let scene = Scene::new(&mut self.host, &mut self.dice, self.rate);
            self.unended += scene.named_notes;
            self.tally.notes += scene.notes;
            self.tally.cues += scene.cues;
            self.play(&scene.blocks);
            // Now and then the host breaks off with the keys still down.
            match self.dice.below(12) {
                0 => self.host.processor().reset(),
                1 => self.activate(self.rate),
                _ => self.fall_silent(&scene),
            }
            if self.tally.seconds >= seconds {
                self.activate(RATE as f64);
                return self.tally;
            }
        }
    }

    pub fn assert_as_good_as_new(&mut self) {
        let mut events = EventBuffer::new();
        Scene::default().ending().into_iter().for_each(|cue| self.host.push(&mut events, 0, cue));
        self.play(&[Block { frames: 1, position: None, events, loads: false }]);
        let [used, new] = [&mut self.host, &mut Host::new()].map(|host| {
            host.load(&version_1());
            // A latency lasts until the next activation.
            if host.latency() > 0 {
                host.activate(RATE).unwrap();
            }
            host.processor().reset();
            host.sing(&[On(key(62))])
        });
        assert!(used == new && !new.is_silent());
    }

    fn interrupt(&mut self) {
        let rate = self.dice.pick(&RATES);
        match self.dice.below(8) {
            0 if self.is_replaceable => {
                self.host = Host::inactive();
                self.activate(rate);
            }
            0..3 => self.activate(rate),
            _ => {}
        }
    }

    fn activate(&mut self, rate: f64) {
        self.host.activate_at(rate).unwrap();
        (self.rate, self.unended) = (rate, 0);
        self.tally.activations += 1;
    }

    /// Plays on an audio thread, while this one loads states and does its chores.
    fn play(&mut self, blocks: &[Block]) {
        let mut processor = self.host.processor.take().unwrap();
        processor.ensure_processing_stopped();
        let (load, loads) = channel();
        let heard: Vec<_> = thread::scope(|scope| {
            let processor = &mut processor;
            let audio = scope.spawn(move || {
                let play = |block: &Block| {
                    if block.loads {
                        load.send(()).unwrap();
                    }
                    Heard::new(processor, block.position, block.frames, &block.events)
                };
                blocks.iter().map(play).collect()
            });
            for () in loads {
                let state = scene::state(&mut self.host, &mut self.dice);
                match self.host.accepts_stream(&state) {
                    true => self.tally.loaded += 1,
                    false => self.tally.refused += 1,
                }
            }
            audio.join().unwrap()
        });
        self.host.processor = Some(processor);
        self.host.instance.call_on_main_thread_callback();
        heard.iter().for_each(|heard| self.count(heard));
    }

    fn fall_silent(&mut self, scene: &Scene) {
        let mut events = EventBuffer::new();
        scene.ending().into_iter().for_each(|cue| self.host.push(&mut events, 0, cue));
        let deadline = self.tally.seconds + LONGEST_TAIL_S;
        loop {
            let heard = Heard::new(self.host.processor(), None, 512, &std::mem::take(&mut events));
            self.count(&heard);
            if heard.peak == 0.0 && self.unended == 0 {
                break;
            }
            let late_s = self.tally.seconds - deadline;
            if late_s >= 0.0 {
                assert_eq!(self.unended, 0, "notes are stuck");
                let has_room = self.host.value(Param::Room) > 0.0;
                let peak = heard.peak;
                assert!(has_room && late_s < LONGEST_ROOM_S, "{peak} is heard {late_s} s late");
            }
        }
        self.tally.silences += 1;
    }

    fn count(&mut self, heard: &Heard) {
        let seconds = heard.frames as f64 / self.rate;
        self.tally.seconds += seconds;
        self.tally.audible_s += if heard.peak > 1e-4 { seconds } else { 0.0 };
        self.unended = self.unended.checked_sub(heard.ended).expect("each note should end once");
    }
}

/// What came of one block.
struct Heard {
    frames: usize,
    peak: f32,
    ended: usize,
}

impl Heard {
    fn new(
        processor: &mut PluginAudioProcessor<Handlers>,
        position: Option<Position>,
        frames: usize,
        sent: &EventBuffer,
    ) -> Self {
        let mut received = EventBuffer::new();
        let (_, sides) = process_at(processor, position, frames, sent, &mut received.as_output());
        let mut peak = 0.0;
        for sample in sides.iter().flatten() {
            assert!(sample.abs() < 1.0 && !sample.is_subnormal(), "a sample is {sample:e}");
            peak = sample.abs().max(peak);
        }
        let times: Vec<_> = received.iter().map(|event| event.header().time() as usize).collect();
        assert!(times.is_sorted() && times.iter().all(|&time| time < frames), "{times:?}");
        let ends = received.iter().filter_map(|event| event.as_event::<NoteEndEvent>());
        let ended = ends.filter(|end| end.note_id().is_specific()).count();
        Self { frames, peak, ended }
    }
}
