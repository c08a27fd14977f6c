//! Parameter smoothing, so that a step in a control is not heard as one.

use std::ops::Index;

use super::{Output, Param, Patch};
use crate::dsp::smoother::Smoother;
use crate::engine::clock::Clock;
use crate::engine::frame::{MasterFrame, TrebleFrame};
use crate::lf::{KFactors, KPair};
use crate::phonation::Phonation;
use crate::pitch::Dynamics;
use crate::tract::UpperTract;

const SMOOTHING_S: f32 = 0.012;

/// The patch as it was set, and a smoothed copy of each value that moves once a control step.
pub struct SmoothedParams {
    patch: Patch,
    smoothers: [Smoother; Param::ALL.len()],
    /// The share that each phonation type has: two or more while one gives way to another.
    phonations: [Smoother; Phonation::ALL.len()],
    /// What the smoothers gave at the last step. Between steps, one that has a new target holds a
    /// value that may lie far outside the range, and a note may start then.
    smoothed: [f32; Param::ALL.len()],
    shares: [f32; Phonation::ALL.len()],
    k_factors: KFactors,
    decay: f32,
    is_moving: bool,
    version: u64,
}

impl Index<Param> for SmoothedParams {
    type Output = f32;

    /// The value as it was set, without smoothing.
    fn index(&self, param: Param) -> &f32 {
        &self.patch[param]
    }
}

impl SmoothedParams {
    pub fn new(patch: &Patch, clock: &Clock) -> Self {
        let mut params = Self {
            patch: patch.clone(),
            smoothers: [Smoother::default(); Param::ALL.len()],
            phonations: Default::default(),
            smoothed: [0.0; _],
            shares: [0.0; _],
            k_factors: KFactors::default(),
            decay: (-clock.step_s() / SMOOTHING_S).exp(),
            is_moving: true,
            version: 0,
        };
        params.settle();
        params
    }

    pub fn patch(&self) -> &Patch {
        &self.patch
    }

    /// The smoothed value. For a switch, or a choice of two, it is a crossfade from 0 to 1.
    pub fn smooth(&self, param: Param) -> f32 {
        self.smoothed[param as usize]
    }

    /// The smoothed value of a percentage, from 0 to 1.
    pub fn share(&self, param: Param) -> f32 {
        self.smooth(param) / 100.0
    }

    /// A number that changes whenever any value does.
    pub fn version(&self) -> u64 {
        self.version
    }

    /// Returns whether the value is new.
    pub fn set(&mut self, param: Param, value: f32, clock: &Clock) -> bool {
        let before = self.patch[param];
        if value != before {
            self.patch.set(param, value);
        }
        if self.patch[param] == before {
            return false;
        }
        let missed = (-clock.since_step_s() / SMOOTHING_S).exp();
        self.smoothers[param as usize].retarget(self.patch[param], missed);
        if param == Param::Phonation {
            let shares = self.phonation_targets();
            self.phonations
                .iter_mut()
                .zip(shares)
                .for_each(|(smoother, share)| smoother.retarget(share, missed));
        }
        if param == Param::KPair {
            self.k_factors = self.free_k_factors();
        }
        self.is_moving = true;
        true
    }

    /// Moves on by a tick. The smoothed values change in the first of each control step.
    pub fn advance(&mut self, clock: &Clock) {
        if clock.starts_step() && std::mem::take(&mut self.is_moving) {
            for smoother in self.smoothers.iter_mut().chain(&mut self.phonations) {
                self.is_moving |= smoother.step(self.decay);
            }
            self.publish();
        }
    }

    /// Makes every smoothed value jump to its target.
    pub fn settle(&mut self) {
        if std::mem::take(&mut self.is_moving) {
            self.smoothers =
                std::array::from_fn(|index| Smoother::at(self.patch[Param::ALL[index]]));
            self.phonations = self.phonation_targets().map(Smoother::at);
            self.publish();
        }
    }

    fn publish(&mut self) {
        self.version += 1;
        self.smoothed = self.smoothers.map(Smoother::value);
        self.shares = self.phonations.map(Smoother::value);
        self.k_factors = self.free_k_factors();
    }

    fn phonation_targets(&self) -> [f32; Phonation::ALL.len()] {
        std::array::from_fn(|index| f32::from(index == self.patch[Param::Phonation] as usize))
    }

    /// Each phonation type that has a share, with its share.
    pub fn phonations(&self) -> impl Iterator<Item = (Phonation, f32)> {
        Phonation::ALL.iter().copied().zip(self.shares).filter(|&(_, share)| share > 0.0)
    }

    /// The smoothed k-factors. The one that is not free is given as 1, since it has no effect.
    pub fn k_factors(&self) -> KFactors {
        self.k_factors
    }

    fn free_k_factors(&self) -> KFactors {
        let [kk, ka, kg] = [Param::Kk, Param::Ka, Param::Kg].map(|param| self.smooth(param).into());
        match KPair::from_index(self[Param::KPair]) {
            pair @ KPair::KkKa => KFactors { pair, kk, ka, kg: 1.0 },
            pair @ KPair::KgKa => KFactors { pair, kk: 1.0, ka, kg },
            pair @ KPair::KgKk => KFactors { pair, kk, ka: 1.0, kg },
        }
    }

    /// The factor on the length of consonants.
    pub fn consonant_length(&self) -> f64 {
        f64::from(self[Param::ConsonantLength]) / 100.0
    }

    pub fn upper_tract(&self) -> UpperTract {
        UpperTract {
            amount: self.share(Param::UpperTract),
            formants_hz: Param::UPPER_FORMANTS.map(|param| self.smooth(param)),
            bandwidths_hz: Param::UPPER_BANDWIDTHS.map(|param| self.smooth(param)),
            valley_hz: self.smooth(Param::Valley),
            valley_db: self.smooth(Param::ValleyDepth),
        }
    }

    pub fn treble(&self) -> TrebleFrame {
        TrebleFrame { air_db: self.smooth(Param::Air), upper: self.upper_tract() }
    }

    pub fn master(&self) -> MasterFrame {
        MasterFrame {
            output: Output::from_index(self[Param::Output]),
            gain_db: self[Param::Gain],
            room: 0.01 * self[Param::Room],
            room_size: 0.01 * self[Param::RoomSize],
            is_evened: self.smooth(Param::EvenLevel) >= 50.0,
        }
    }

    pub fn dynamics(&self) -> Dynamics {
        Dynamics::new(self[Param::PitchSpeed].into(), self[Param::PitchDamping].into())
    }
}
