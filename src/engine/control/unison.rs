//! The singers of one note: who is in which lane, how they join and leave, and their gates.

use super::Context;
use super::articulator::CONSONANT_DELAY_SHARE;
use super::lane_pool::LanePool;
use super::note::attack_ms;
use super::variation::{Spread, TraitSequence, Traits, Variation};
use crate::dsp::random::Random;
use crate::dsp::smoothstep;
use crate::engine::frame::{Entry, Gate};
use crate::engine::input::{Ending, Note};
use crate::engine::params::Param;

pub const MAX_UNISON: usize = 16;

/// How long a singer takes to fade into or out of a sounding note.
const FADE_S: f32 = 0.04;
const CROSSFADE_MS: f32 = 30.0;
const CUT_MS: f32 = 6.0;
/// The attack of a note that begins with a consonant, which has a shape of its own.
const CONSONANT_ATTACK_MS: f32 = 4.0;

#[derive(Debug, Clone, Copy)]
pub struct Singer {
    /// Its number within the note.
    pub index: usize,
    pub lane: usize,
    pub variation: Variation,
    /// Its share of the note's level.
    pub gain: f32,
    /// From 0 to 1, as it fades in and out.
    fade: f32,
    traits: Traits,
}

/// What a step has changed about the singers of a note.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    None,
    /// Their variations or gains.
    Balance,
    /// Someone has joined, whose frame is still empty.
    Joined,
}

#[derive(Debug, Clone, Default)]
pub struct Unison {
    singers: [Option<Singer>; MAX_UNISON],
    traits: TraitSequence,
    seed: u64,
    /// What the variations were made with.
    spread: Spread,
    /// The number of singers, once nobody is fading in or out or waiting for a lane.
    settled_count: Option<usize>,
}

impl Unison {
    pub fn new(mut random: Random) -> Self {
        Self { traits: TraitSequence::new(&mut random), seed: random.bits(), ..Self::default() }
    }

    /// The singers stay who they are, and get the pulses of another take.
    pub fn change_take(&mut self, random: Random, pool: &mut LanePool) {
        self.seed = Self::new(random).seed;
        for singer in self.singers() {
            pool.frame_mut(singer.lane).take = self.seed ^ singer.index as u64;
        }
    }

    pub fn singers(&self) -> impl Iterator<Item = &Singer> {
        self.singers.iter().flatten()
    }

    /// The longest delay that any of the singers can have, in samples.
    pub fn max_delay(&self) -> f32 {
        if self.singers[1].is_some() { self.spread.max_delay() } else { 0.0 }
    }

    /// Frees all lanes at once.
    pub fn clear(&mut self, pool: &mut LanePool) {
        self.settled_count = None;
        for (index, singer) in self.singers.iter_mut().enumerate() {
            if let Some(singer) = singer.take() {
                pool.free(singer.lane, index == 0);
            }
        }
    }

    /// Takes one control step towards having `count` singers.
    pub fn step(
        &mut self,
        count: usize,
        note: &Note,
        context: &Context<'_>,
        pool: &mut LanePool,
    ) -> Change {
        let spread = Spread::new(context.params, context.clock);
        let mut change = if spread == self.spread { Change::None } else { Change::Balance };
        self.spread = spread;
        if change == Change::None && self.settled_count == Some(count) {
            return change;
        }
        let (is_first, fade) = (self.singers[0].is_none(), context.clock.step_s() / FADE_S);
        for index in 0..MAX_UNISON {
            let is_wanted = index < count;
            match &mut self.singers[index] {
                Some(singer) if is_wanted && singer.fade == 1.0 => continue,
                Some(singer) if !is_wanted && singer.fade == 0.0 => {
                    pool.free(singer.lane, index == 0);
                    self.singers[index] = None;
                }
                Some(singer) => {
                    singer.fade =
                        (singer.fade + if is_wanted { fade } else { -fade }).clamp(0.0, 1.0);
                }
                None if is_wanted && (is_first || note.ending.is_none()) => {
                    let Some(lane) = pool.allocate(index == 0) else { continue };
                    self.join(index, lane, is_first, note, context, pool);
                    change = Change::Joined;
                }
                None => continue,
            }
            change = change.max(Change::Balance);
        }
        if change != Change::None {
            self.balance();
        }
        let is_settled = change == Change::None && self.singers().count() == count;
        self.settled_count = is_settled.then_some(count);
        change
    }

    /// A singer who is there `from_start` enters after its own delay. One who is added to a sounding
    /// note fades in, with its gate where the note's attack has got to.
    fn join(
        &mut self,
        index: usize,
        lane: usize,
        from_start: bool,
        note: &Note,
        Context { params, clock, .. }: &Context<'_>,
        pool: &mut LanePool,
    ) {
        let traits = self.traits.get(index);
        let (delay_share, attack_ms) = match &note.words {
            Some(words) if words.has_consonant_first() => {
                (CONSONANT_DELAY_SHARE, CONSONANT_ATTACK_MS)
            }
            _ => (1.0, attack_ms(params)),
        };
        let delay =
            if from_start { (delay_share * self.spread.delay(index, &traits)) as u64 } else { 0 };
        let start = note.start.max(clock.tick_start()) + delay;
        let frame = pool.frame_mut(lane);
        frame.take = self.seed ^ index as u64;
        frame.entry = Entry { start, is_staggered: index > 0, seed: frame.take };
        let opens_at = if from_start { start } else { note.start };
        frame.gate = Gate::opening(opens_at, clock.samples(attack_ms));
        let (variation, fade) = (Variation::NONE, f32::from(from_start));
        self.singers[index] = Some(Singer { index, lane, variation, gain: 0.0, fade, traits });
    }

    /// Works out each singer's variation and gain. Singers add by power, as unrelated sounds do, so
    /// the note has the same loudness with any number of them.
    fn balance(&mut self) {
        let weight: f32 = self.singers().map(|singer| singer.fade).sum();
        let mean = std::array::from_fn(|i| {
            self.singers().map(|singer| singer.fade * singer.traits[i]).sum::<f32>() / weight
        });
        let power: f32 = self.singers().map(|singer| smoothstep(singer.fade).powi(2)).sum();
        for (index, singer) in self.singers.iter_mut().enumerate() {
            let Some(singer) = singer else { continue };
            singer.variation = self.spread.variation(index, &singer.traits, &mean);
            singer.gain = smoothstep(singer.fade) / power.sqrt();
        }
    }

    /// Closes the gates from sample `at`. A late singer ends late too, unless the note is cut.
    pub fn close(&self, (ending, at): (Ending, u64), context: &Context<'_>, pool: &mut LanePool) {
        let Context { params, clock, .. } = context;
        let (length_ms, delay_share) = match ending {
            Ending::Release => (params[Param::Release], 1.0),
            Ending::Crossfade => (CROSSFADE_MS, 1.0),
            Ending::Cut => (CUT_MS, 0.0),
        };
        let now = clock.tick_start();
        for singer in self.singers() {
            let delay =
                at.saturating_sub(now) as f32 + delay_share * singer.variation.delay_samples;
            let gate = &mut pool.frame_mut(singer.lane).gate;
            *gate = gate.closing(now, delay, clock.samples(length_ms));
        }
    }

    pub fn has_closed(&self, now: u64, pool: &LanePool) -> bool {
        self.singers().all(|singer| pool.frames().singers[singer.lane].gate.has_closed(now))
    }
}
