//! A few seconds of random playing, written out block by block.

use clack_extensions::params::ParamInfoBuffer;
use clack_host::events::Match;
use clack_host::prelude::*;
use glottis::Param;
use serde_json::json;

use crate::cue::Cue::{self, *};
use crate::cue::{EXPRESSIONS, id_of};
use crate::dice::Dice;
use crate::host::{Host, LARGEST_BLOCK, RATE, version_1};
use crate::song::{BEAT, Position};

const CUES_PER_S: f64 = 50.0;
const LOADS_PER_S: f64 = 0.4;
const JUMPS_PER_S: f64 = 0.7;
const LYRICS: [&str; 5] = [
    "Twelve strengths _ splashed\nthrough the hal-le-lu-jah",
    "[a] {bar 2} doo wop\n{de} schöne Grüße {bar 4} {it} gnocchi\n{bar 3} [s t]",
    "zorblefrax 東京 _ _ [",
    "_",
    "",
];

pub struct Block {
    pub frames: usize,
    pub position: Option<Position>,
    pub events: EventBuffer,
    /// Whether the main thread is to load a state while this block plays.
    pub loads: bool,
}

#[derive(Default)]
pub struct Scene {
    pub blocks: Vec<Block>,
    pub notes: usize,
    /// How many of them have an ID.
    pub named_notes: usize,
    pub cues: usize,
    held: Vec<Pckn>,
}

impl Scene {
    pub fn new(host: &mut Host, dice: &mut Dice, rate: f64) -> Self {
        let mut scene = Self::default();
        let (mut left_s, most_held) = (0.5 + dice.below(5) as f64, dice.pick(&[1, 3, 3, 6, 40]));
        let mut position = jump(dice);
        while left_s > 0.0 {
            let any = dice.below(LARGEST_BLOCK + 1);
            let frames = dice.pick(&[0, 1, 31, 64, 256, 480, 512, any]);
            let seconds = frames as f64 / rate;
            let count = happenings(dice, CUES_PER_S * seconds);
            let mut times: Vec<_> = (0..count).map(|_| dice.below(frames) as u32).collect();
            times.sort_unstable();
            let mut events = EventBuffer::new();
            for time in times {
                let time = if dice.below(200) == 0 { dice.pick(&[0, 9999]) } else { time };
                for cue in scene.cues(host, dice, most_held) {
                    host.push(&mut events, time, cue);
                    scene.cues += 1;
                }
            }
            let loads = happenings(dice, LOADS_PER_S * seconds) > 0;
            scene.blocks.push(Block { frames, position, events, loads });
            if let Some(Position { beat, cycle }) = &mut position {
                *beat += frames as f64 / BEAT as f64 * RATE as f64 / rate;
                *beat -= cycle.filter(|it| it.1 <= *beat).map_or(0.0, |(start, end)| end - start);
            }
            if happenings(dice, JUMPS_PER_S * seconds) > 0 {
                position = jump(dice);
            }
            left_s -= seconds;
        }
        scene
    }

    /// Lifts each key and pedal, one by one, and stops the drone. No cue here would end a note
    /// that the plugin has lost track of.
    pub fn ending(&self) -> Vec<Cue> {
        let pedals =
            (0..16).flat_map(|channel| [64, 66].map(|pedal| Midi([0xb0 | channel, pedal, 0])));
        let unmodulated = Param::ALL.iter().map(|&param| Modulate(Pckn::match_all(), param, 0.0));
        let keys = self.held.iter().copied().map(Off);
        keys.chain(pedals).chain(unmodulated).chain([SetRaw(Param::Drone, 0.0)]).collect()
    }

    fn cues(&mut self, host: &mut Host, dice: &mut Dice, most_held: usize) -> Vec<Cue> {
        let (channel, byte) = (dice.pick(&[0, 0, 0, 1, 2, 9, 15]), dice.below(128) as u8);
        let (param, value) = (dice.pick(Param::ALL), f64::from(dice.value()));
        let note = if self.held.is_empty() { Pckn::match_all() } else { dice.pick(&self.held) };
        let controller = |number, byte| Midi([0xb0 | channel, number, byte]);
        vec![match dice.below(100) {
            0..20 if self.held.len() < most_held => self.press(dice, channel),
            0..30 if !self.held.is_empty() => {
                Off(self.held.swap_remove(dice.below(self.held.len())))
            }
            30..42 => controller(dice.pick(&[1, 2, 5, 7, 10, 11, 34, 64, 65, 66, 74, 84]), byte),
            42..44 => controller(dice.below(128) as u8, byte),
            44 => {
                let (number, data) = (dice.pick(&[0, 1, 2, 6]), dice.pick(&[0, 7, 15, 64, byte]));
                return vec![controller(101, 0), controller(100, number), controller(6, data)];
            }
            45..50 => Midi([dice.pick(&[0xa0, 0xd0, 0xe0]) | channel, dice.below(128) as u8, byte]),
            50..58 => Express(note, dice.pick(&EXPRESSIONS), value),
            58..68 if param.is_per_note() => Modulate(id_of(note), param, value - 0.5),
            58..61 => Modulate(Pckn::match_all(), param, value - 0.5),
            68 => dice.pick(&[Choke(note), Tempo(200.0 * value)]),
            69 => jump(dice).map_or(Midi([0xc0 | channel, byte % 4, 0]), Locate),
            70 => SetRaw(Param::Lookahead, dice.pick(&[0.0, value])),
            71 => SetRaw(Param::Line, f64::from(byte % 4)),
            _ => SetRaw(param, value * host.info(param, &mut ParamInfoBuffer::new()).max_value),
        }]
    }

    fn press(&mut self, dice: &mut Dice, channel: u8) -> Cue {
        let (any, usual) = (dice.below(128) as u8, 40 + dice.below(40) as u8);
        let (key, velocity) = (dice.pick(&[any, usual, usual]), 1 + dice.below(127) as u8);
        let id = dice.pick(&[Match::All, Match::Specific(self.notes as u32)]);
        let note = Pckn::new(0_u16, u16::from(channel), u16::from(key), id);
        self.notes += 1;
        self.named_notes += usize::from(id != Match::All);
        self.held.push(note);
        match id {
            Match::All => Midi([0x90 | channel, key, velocity]),
            Match::Specific(_) => Strike(note, f64::from(velocity) / 127.0),
        }
    }
}

/// Anywhere in a short song, perhaps in a loop, or a stop.
fn jump(dice: &mut Dice) -> Option<Position> {
    let (usual, odd) = (dice.below(200) as f64 / 10.0, dice.pick(&[-3.0, 1e9, -1e9]));
    let beat = dice.pick(&[0.0, usual, usual, usual, odd]);
    let cycle = (beat - 1.0, beat + dice.pick(&[-2.0, 0.001, 1.0, 3.0]));
    (dice.below(4) > 0).then_some(Position { beat, cycle: dice.pick(&[None, Some(cycle)]) })
}

/// A count that has this mean.
fn happenings(dice: &mut Dice, mean: f64) -> usize {
    (mean + dice.below(1 << 20) as f64 / f64::from(1 << 20)) as usize
}

/// A state as a CLAP host stores it: whole, from a newer version, or damaged.
pub fn state(host: &mut Host, dice: &mut Dice) -> Vec<u8> {
    let mut state = match dice.below(3) {
        0 => host.save(),
        1 => version_1(),
        _ => json!({ "params": {}, "fields": {} }),
    };
    if dice.below(4) > 0 {
        state["fields"]["lyrics"] = dice.pick(&LYRICS).into();
    }
    if dice.below(3) == 0 {
        state["fields"]["format_version"] = "7".into();
        state["fields"]["costume"] = "red".repeat(dice.below(100)).into();
        state["params"]["lung_size"] = json!({ "f32": 3.0 });
        state["params"][dice.pick(Param::ALL).id()] = json!({ "i32": dice.below(1000) });
    }
    let json = state.to_string().into_bytes();
    let mut bytes = [&(json.len() as u64).to_le_bytes()[..], &json].concat();
    let (place, byte) = (dice.below(bytes.len()), dice.below(256) as u8);
    match dice.below(8) {
        0 => bytes.truncate(place),
        1 => bytes[place] = byte,
        2 => bytes[place % 8] = byte,
        _ => {}
    }
    bytes
}
