//! Rendering: from one frame for each singer to samples.
//!
//! ```text
//! frames ─► pulse trains ─► lanes ─► banks: sources, cascade, frication, gate, pan ─► air,
//! upper tract ─► inhalation, room, master
//! ```
//!
//! A singer who is alone takes the same way faster: see [`soloist`].

mod bank;
mod inhalation;
mod master;
mod pulse_train;
mod pulses;
mod room;
mod soloist;

use fearless_simd::{Level, prelude::*};

pub use self::bank::Bank;
pub use self::inhalation::Inhalation;
pub use self::master::Master;
use self::pulse_train::{HEAD_START, PulseTrain};
use self::soloist::Soloist;
use super::clock::Clock;
use super::frame::{BANKS, Entry, Frames, MAX_LANES, SungPitch};
use super::params::Output;
use crate::dsp::random::Random;
use crate::dsp::simd::{
    LANES, Lanes, dispatch, into_lanes, noise_seed_after, pack_sides, sum_sides,
};
use crate::dsp::{TICK, bits};
use crate::lf::PulseMaker;
use crate::tract::{Treble, UPPER_TRACTS};

/// A tick of the left and the right side.
pub type StereoTick = [[f32; TICK]; 2];

pub struct Renderer {
    simd: Level,
    maker: PulseMaker,
    /// By lane: its pulses, and who sings them at what pitch.
    trains: Box<[PulseTrain]>,
    sung: Box<[SungPitch]>,
    banks: Box<[Bank]>,
    treble: Box<Treble>,
    soloist: Soloist,
    output: Output,
}

impl Renderer {
    pub fn new(simd: Level, sample_rate: f32) -> Self {
        let maker = PulseMaker::new(sample_rate.into());
        Self {
            simd,
            trains: vec![PulseTrain::new(&maker); MAX_LANES].into(),
            sung: vec![SungPitch::default(); MAX_LANES].into(),
            banks: vec![Bank::new(sample_rate); BANKS].into(),
            treble: Box::default(),
            soloist: Soloist::default(),
            output: Output::Voice,
            maker,
        }
    }

    /// Ends all sound at once.
    pub fn reset(&mut self) {
        let filters = (&mut *self.banks, &mut *self.treble);
        dispatch!(self.simd, simd => self.soloist.follow(simd, None, filters));
        for lane in 0..MAX_LANES {
            self.clear(lane);
        }
        self.reset_treble();
    }

    fn reset_treble(&mut self) {
        *self.treble = Treble::default();
    }

    /// By lane.
    pub fn sung_pitches(&self) -> &[SungPitch] {
        &self.sung
    }

    #[cfg(test)]
    pub fn soloist(&mut self) -> &mut Soloist {
        &mut self.soloist
    }

    /// Makes the next tick of sound.
    pub fn render(
        &mut self,
        frames: &Frames,
        output: Output,
        clock: &Clock,
        sound: &mut StereoTick,
    ) {
        if clock.starts_step() || !frames.changed.is_empty() || output != self.output {
            dispatch!(self.simd, simd => self.set_filters(simd, frames, output, clock));
        }
        if self.soloist.lane().is_none_or(|lane| self.trains[lane].is_due(clock.tick_start())) {
            dispatch!(self.simd, _simd => self.add_pulses(frames, clock));
        }
        match self.soloist.lane() {
            Some(lane) => {
                let (bank, pulses) =
                    (&mut self.banks[lane / LANES], self.trains[lane].queue.next_tick());
                dispatch!(self.simd, simd => self.soloist.render(simd, bank, lane, pulses, sound));
            }
            None => dispatch!(self.simd, simd => self.run_banks(simd, frames, sound)),
        }
        if frames.active.is_empty() {
            self.reset_treble();
        }
    }

    /// Takes in the frames that have changed, and starts the ramps of a new control step.
    #[inline(always)]
    fn set_filters<S: Simd>(&mut self, simd: S, frames: &Frames, output: Output, clock: &Clock) {
        let is_voice = output == Output::Voice;
        self.soloist.follow(simd, is_voice.then_some(frames), (&mut self.banks, &mut self.treble));
        self.load_frames(simd, frames, clock);
        if output != self.output {
            self.switch_output(output, frames);
        }
        if clock.starts_step() {
            for bank in frames.active.banks() {
                self.banks[bank].begin_step(simd, clock.step);
            }
        }
        if is_voice {
            let has_changed = frames.has_new_treble || !frames.changed.is_empty();
            let Treble { air, upper } = &*self.treble;
            if has_changed || air.is_new() || !upper.is_at_rest() {
                self.follow_upper_tracts(simd, frames, clock);
            }
            let air = &mut self.treble.air;
            if clock.starts_step() || air.is_new() {
                air.begin_step(simd, frames.treble.air_db, clock.step, clock.sample_rate);
            }
            if clock.starts_step() {
                self.soloist.begin_step(simd, (&mut self.banks, &mut self.treble));
            }
        }
    }

    #[inline(always)]
    fn load_frames<S: Simd>(&mut self, simd: S, frames: &Frames, clock: &Clock) {
        for bank in frames.changed.banks() {
            for lane in bits(frames.changed.in_bank(bank).into()) {
                let index = bank * LANES + lane;
                if !frames.active.contains(index) {
                    self.clear(index);
                    continue;
                }
                let frame = &frames.singers[index];
                self.banks[bank].load_frame(simd, lane, frame, clock.tick_start());
                if self.sung[index].entry != Some(frame.entry) {
                    self.sung[index] = SungPitch { entry: Some(frame.entry), pitch: None };
                    self.trains[index].start(&frame.entry);
                    self.banks[bank].restart(lane, noise_seed(&frame.entry));
                }
            }
        }
    }

    fn clear(&mut self, lane: usize) {
        if self.sung[lane].entry.take().is_some() {
            self.trains[lane].queue.clear();
            self.banks[lane / LANES].clear(lane % LANES);
        }
    }

    /// Drops the sound that is under way, which is on the scale of the old output. The notes go on.
    fn switch_output(&mut self, output: Output, frames: &Frames) {
        self.output = output;
        self.reset_treble();
        for lane in (0..MAX_LANES).filter(|&lane| frames.active.contains(lane)) {
            self.trains[lane].queue.clear();
            self.banks[lane / LANES].restart(lane % LANES, noise_seed(&frames.singers[lane].entry));
        }
    }

    #[inline(always)]
    fn run_banks<S: Simd>(&mut self, simd: S, frames: &Frames, sound: &mut StereoTick) {
        let (mut signal, mut mix) = ([Lanes::ZERO; TICK], [[Lanes::ZERO; TICK]; 2]);
        let mut frication_mix = None;
        let has_tract = self.output == Output::Voice;
        for index in frames.active.banks() {
            let bank = &mut self.banks[index];
            let mut rows = [&[0.0; TICK]; LANES];
            for (row, train) in rows.iter_mut().zip(&mut self.trains[index * LANES..]) {
                *row = train.queue.next_tick();
            }
            into_lanes(simd, rows, &mut signal);
            if bank.has_frication() {
                let mut noise = signal;
                bank.fricate(simd, &mut noise);
                bank.mix(simd, &noise, frication_mix.get_or_insert([[Lanes::ZERO; TICK]; 2]));
            }
            bank.excite(simd, &mut signal);
            if has_tract {
                bank.cascade.process(simd, &mut signal);
            }
            bank.mix(simd, &signal, &mut mix);
            bank.end_tick(simd);
        }
        pack_sides(simd, &mix, &mut signal);
        if has_tract {
            self.treble.process(simd, &mut signal);
        }
        // Frication has its own top octaves, so it joins after the shelf.
        if let Some(mix) = &frication_mix {
            let mut noise = [Lanes::ZERO; TICK];
            pack_sides(simd, mix, &mut noise);
            for (sample, noise) in signal.iter_mut().zip(&noise) {
                sample.store(sample.load(simd) + noise.load(simd));
            }
        }
        sum_sides(simd, &signal, sound);
    }

    /// Of the singers whose lanes are packed together, the first gives all their upper tract.
    #[inline(always)]
    fn follow_upper_tracts<S: Simd>(&mut self, simd: S, frames: &Frames, clock: &Clock) {
        let tract = frames.treble.upper;
        for index in 0..UPPER_TRACTS {
            let packed = (1 << index) | (1 << (index + UPPER_TRACTS));
            let first = frames.active.banks().find_map(|bank| {
                bits((frames.active.in_bank(bank) & packed).into())
                    .next()
                    .map(|it| bank * LANES + it)
            });
            let singer = first.map(|lane| (tract, frames.singers[lane].source_filter.upper));
            self.treble.upper.follow(simd, index, singer, clock.sample_rate);
        }
        if clock.starts_step() {
            self.treble.upper.begin_step(simd, clock.step);
        }
    }
}

/// The aspiration has a seed of its own, unrelated to that of the pulses.
fn noise_seed(entry: &Entry) -> u32 {
    noise_seed_after(Random::new(!entry.seed).bits() as u32, HEAD_START)
}
