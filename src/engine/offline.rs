//! One singer outside the engine, for pulses that are solved offline. It has the choir's code for
//! timbre, gestures, evening, noise and the tract.

use fearless_simd::Level;

use super::clock::Clock;
use super::control::{
    GainFollower, GainStep, NoteParams, NoteSound, SourceFilterModel, Timbre, Variation,
};
use super::params::{Output, Param, Patch, SmoothedParams, Target};
use super::render::Bank;
use crate::articulation::{Gesture, Tables};
use crate::dsp::simd::{LaneSignal, Lanes, dispatch};
use crate::dsp::{TICK, db_to_gain};
use crate::lf::{self, Shape, Spectrum};
use crate::phonation::{Voicing, reshape};
use crate::tract::{Cascade, Treble};

const LANE: usize = 0;
const SEED: u32 = 1;
/// The bank adds a tiny floor against denormal numbers. Anything below this is only that floor.
const SILENCE: f32 = 1e-11;

/// A vowel, which takes the place of the patch's vowel.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Mouth {
    /// The place on the vowel plane, from 0 to 100.
    pub front: f64,
    pub open: f64,
    /// Added to the patch's, from 0 to 100.
    pub nasality: f64,
    /// Rounded lips or a curled tongue lower F3 by this factor.
    pub f3_factor: f64,
}

/// What the voice is doing at one moment.
#[derive(Debug, Clone, Copy)]
pub struct SingerState {
    pub f0_hz: f64,
    pub ee: f64,
    /// From 0 to 100. The noise keeps its ratio to `ee`.
    pub aspiration: f64,
    /// The pulse before the phonation type.
    pub modal: Shape,
    pub mouth: Option<Mouth>,
    /// The consonant that is under way, if any.
    pub gesture: Gesture,
    pub is_gesturing: bool,
}

/// The source keeps the scale of its pulses. The voice has the instrument's level at Ee = 1.
pub struct OfflineSinger {
    simd: Level,
    clock: Clock,
    params: SmoothedParams,
    output: Output,
    bank: Bank,
    treble: Treble,
    gain: GainFollower,
    has_begun: bool,
}

impl OfflineSinger {
    pub fn new(patch: &Patch, sample_rate: f32) -> Self {
        let (clock, mut patch) = (Clock::new(sample_rate), patch.clone());
        // It speaks, and with exactly the pulses that it is given.
        [Param::FittedVoice, Param::Registers].into_iter().for_each(|param| patch.set(param, 0.0));
        Self {
            simd: Level::new(),
            params: SmoothedParams::new(&patch, &clock),
            output: Output::from_index(patch[Param::Output]),
            bank: Bank::new(sample_rate),
            treble: Treble::default(),
            gain: GainFollower::default(),
            has_begun: false,
            clock,
        }
    }

    /// The patch's phonation type. Its tilt holds only for a pulse of Rd 1.
    pub fn voicing(&self) -> Voicing {
        let note = NoteParams { params: &self.params, offsets: &[0.0; _] };
        Timbre::new(note, Tables::built_in(), self.params[Param::F0], |_| lf::predicted(1.0))
            .voicing
    }

    /// The samples between calls of [`Self::begin_step`]: a whole number of ticks.
    pub fn step(&self) -> usize {
        self.clock.step
    }

    /// In samples.
    pub fn latency(&self) -> usize {
        if self.output == Output::Voice { Cascade::LATENCY + Treble::LATENCY } else { 0 }
    }

    /// Starts a control step, at whose end the singer is in this state.
    pub fn begin_step(&mut self, state: &SingerState) {
        let timbre = self.timbre(state);
        let Self {
            simd,
            clock,
            params,
            output,
            bank,
            treble: Treble { air, upper },
            gain,
            has_begun,
        } = self;
        let sound = NoteSound {
            timbre,
            spectrum: Spectrum::new(&reshape(&state.modal, timbre.voicing.opening.into())),
            f0_hz: state.f0_hz as f32,
            wobble: None,
            breath: 0.0,
            output: *output,
            evening: (*output == Output::Voice).then(|| params.share(Param::EvenLevel)),
        };
        let step = GainStep::new(clock.step_s(), state.is_gesturing, 0.0);
        dispatch!(*simd, simd => {
            let model = SourceFilterModel::new(simd, sound, clock.sample_rate);
            let target = model.with_ee(state.ee as f32).for_singer(simd, &Variation::NONE, 1.0, &state.gesture, |target| gain.follow(target, 1.0, step));
            bank.load_source_filter(simd, LANE, &target, 1);
            if !std::mem::replace(has_begun, true) {
                bank.restart(LANE, SEED);
            }
            bank.begin_step(simd, clock.step);
            upper.follow(simd, LANE, Some((params.upper_tract(), target.upper)), clock.sample_rate);
            upper.begin_step(simd, clock.step);
            air.begin_step(simd, params[Param::Air], clock.step, clock.sample_rate);
        });
    }

    /// Turns a tick of pulses into sound.
    pub fn process(&mut self, pulses: &[f32; TICK]) -> [f32; TICK] {
        let mut signal: LaneSignal = [Lanes::ZERO; TICK];
        for (lanes, &pulse) in signal.iter_mut().zip(pulses) {
            lanes.0[LANE] = pulse;
        }
        dispatch!(self.simd, simd => {
            let mut frication = self.bank.has_frication().then_some(signal);
            if let Some(noise) = &mut frication {
                self.bank.fricate(simd, noise);
            }
            self.bank.excite(simd, &mut signal);
            if self.output == Output::Voice {
                self.bank.cascade.process(simd, &mut signal);
                self.treble.process(simd, &mut signal);
            }
            for (sample, noise) in signal.iter_mut().zip(frication.iter().flatten()) {
                sample.0[LANE] += noise.0[LANE];
            }
        });
        let gain = db_to_gain(self.params[Param::Gain]);
        signal.map(|lanes| if lanes.0[LANE].abs() < SILENCE { 0.0 } else { gain * lanes.0[LANE] })
    }

    fn timbre(&self, state: &SingerState) -> Timbre {
        let mut offsets = [0.0; Target::ALL.len()];
        let mut set = |target: Target, percent: f64| {
            let before = target.param().map_or(0.0, |param| self.params[param]);
            offsets[target as usize] = (percent as f32 - before) / 100.0;
        };
        set(Target::Aspiration, state.aspiration);
        if let Some(mouth) = state.mouth {
            set(Target::VowelFront, mouth.front);
            set(Target::VowelOpen, mouth.open);
            set(Target::Nasality, mouth.nasality + f64::from(self.params[Param::Nasality]));
        }
        let note = NoteParams { params: &self.params, offsets: &offsets };
        let mut timbre = Timbre::new(note, Tables::built_in(), state.f0_hz as f32, |_| state.modal);
        timbre.tract.formants_hz[2] *= state.mouth.map_or(1.0, |mouth| mouth.f3_factor as f32);
        timbre
    }
}
