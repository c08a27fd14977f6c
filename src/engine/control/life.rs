//! What keeps a held note alive: it wanders, swells a little, and relaxes as it ends. The amounts
//! are those of recorded singers at a `life` of 50%.

use crate::dsp::random::{Random, Wander};
use crate::dsp::{lerp, smoothstep};
use crate::engine::frame::Pulse;
use crate::engine::params::{Param, SmoothedParams, Target};

/// What each singer adds to these parameters, in their units, as a source of its own would. Below its
/// default a parameter gets less, so that 0 stays 0.
pub const ADDED: [(Param, f32); 4] = [
    (Param::Drift, 12.0),
    (Param::Jitter, 0.12),
    (Param::Shimmer, 0.6),
    (Param::VibratoIrregularity, 55.0),
];
/// The peak of the wandering of each singer's level, as a share of it.
const LEVEL: f32 = 0.18;

/// What a note adds, as shares of the targets' ranges: the peak, and how often a second it turns.
const WANDERINGS: [(Target, f32, f32); 3] = [
    (Target::Effort, 0.07, 1.1),
    (Target::VowelFront, 0.035, 0.8),
    (Target::VowelOpen, 0.045, 0.9),
];
/// A note starts this far below its effort, and has swelled to it after this time.
const SWELL_EFFORT: f32 = 0.06;
const SWELL_S: f32 = 0.6;
/// In the fitted registers effort does more, so only this share of those two is needed.
const REGISTERS_SHARE: f32 = 0.55;
/// As it ends, the glottis opens over this time: the pulse grows lax, and breath comes through.
const RELAXATIONS: [(Target, f32); 2] = [(Target::Rd, 0.6), (Target::Aspiration, 0.08)];
const RELAXATION_S: f32 = 0.14;
/// The wandering moves on so seldom, since each move means new formants.
const INTERVAL_S: f32 = 0.03;
/// Among more singers these changes of a whole note would even out, and are left out.
const MAX_SINGERS: f32 = 3.0;

/// The pulses of a note with what `life`, from 0 to 1, adds to each of its singers.
pub fn enliven(pulse: &mut Pulse, life: f32) {
    let amount = 2.0 * life;
    if amount > 0.0 {
        let Pulse { vibrato, jitter, shimmer, .. } = pulse;
        // Each value, and what turns it into its parameter's unit.
        let values = [
            (&mut vibrato.drift_cents, 1.0),
            (jitter, 100.0),
            (shimmer, 100.0),
            (&mut vibrato.irregularity, 100.0),
        ];
        for ((value, unit), (param, added)) in values.into_iter().zip(ADDED) {
            let added = amount * added * (*value * unit / param.spec().default).min(1.0) / unit;
            *value = (*value * *value + added * added).sqrt();
        }
        vibrato.irregularity = vibrato.irregularity.min(1.0);
        pulse.level_drift = amount * LEVEL;
    }
}

#[derive(Debug, Clone, Default)]
pub struct NoteLife {
    wanders: [Wander; WANDERINGS.len()],
    random: Random,
    /// The age at which `offsets` were worked out.
    age_s: Option<f32>,
    offsets: [f32; Target::ALL.len()],
}

impl NoteLife {
    pub fn new(mut random: Random) -> Self {
        Self { wanders: [(); _].map(|()| Wander::new(&mut random)), random, ..Self::default() }
    }

    pub fn change_take(&mut self, random: Random) {
        self.random = random;
        self.wanders.iter_mut().for_each(|wander| wander.turn(&mut self.random));
    }

    /// By [`Target`], for a note that has been ending for `ending_s`, if it is.
    pub fn offsets(
        &mut self,
        params: &SmoothedParams,
        age_s: f32,
        ending_s: Option<f32>,
    ) -> &[f32; Target::ALL.len()] {
        let since_s = self.age_s.map_or(INTERVAL_S, |last_s| age_s - last_s);
        let is_relaxing = ending_s.is_some_and(|seconds| seconds < RELAXATION_S);
        if since_s < INTERVAL_S && !is_relaxing {
            return &self.offsets;
        }
        (self.age_s, self.offsets) = (Some(age_s), Default::default());
        let (life, singers) = (params.share(Param::Life), params[Param::Singers]);
        let amount = if singers <= MAX_SINGERS { 2.0 * life / singers.sqrt() } else { 0.0 };
        for (wander, (target, peak, hz)) in self.wanders.iter_mut().zip(WANDERINGS) {
            self.offsets[target as usize] =
                amount * peak * wander.advance(hz * since_s, &mut self.random);
        }
        let unswelled = 1.0 - smoothstep(age_s / SWELL_S);
        let effort = &mut self.offsets[Target::Effort as usize];
        *effort = (*effort - amount * SWELL_EFFORT * unswelled)
            * lerp(1.0, REGISTERS_SHARE, params.share(Param::Registers));
        let relaxed = amount.min(1.0) * smoothstep(ending_s.unwrap_or(0.0) / RELAXATION_S);
        RELAXATIONS
            .iter()
            .for_each(|&(target, share)| self.offsets[target as usize] += relaxed * share);
        &self.offsets
    }
}
