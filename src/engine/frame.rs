//! All that control hands to rendering: plain values, for each singer and for their mix.

use super::input::SLOTS;
use super::params::Output;
use crate::articulation::BREATH_BANDS;
use crate::dsp::bits;
use crate::dsp::simd::LANES;
use crate::lf::Spectrum;
use crate::phonation::Perturbation;
use crate::pitch::VibratoSettings;
use crate::tract::{Frication, Poles, UpperPose, UpperTract};

/// Singers that can sing at once, besides those who are fading out.
pub const MAX_SINGERS: usize = 256;
/// Each note has a lane reserved for its first singer, so that it never waits for another to fade.
pub const MAX_LANES: usize = MAX_SINGERS + SLOTS;
pub const BANKS: usize = MAX_LANES / LANES;

/// The power per hertz of aspiration with a gain of 1: as loud as a modal /ɑ/ with Ee = 1.
pub const NOISE_DENSITY: f32 = 5e-6;
/// Aspiration is white noise through two one-pole low-passes, which each lose this much at
/// [`TILT_HZ`](crate::phonation::TILT_HZ).
pub const NOISE_LOSS_DB: f32 = 1.5;
/// Turbulence with a gain of 1 has a power of 1 per hertz here.
pub const TURBULENCE_HZ: f32 = 7500.0;

/// What one singer is to sound like.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct SingerFrame {
    pub pulse: Pulse,
    /// The shape of the pulses.
    pub spectrum: Spectrum,
    pub source_filter: SourceFilter,
    /// The control steps in which to reach a new `source_filter`. Level and pan take one.
    pub ramp_steps: u8,
    pub level: f32,
    /// From left (−1) to right (1).
    pub pan: f32,
    pub gate: Gate,
    pub entry: Entry,
    /// The seed of the vibrato and the roughness. It starts as that of the entry.
    pub take: u64,
}

/// How a singer starts. A lane restarts when this changes.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Entry {
    /// The sample at which the glottis first opens.
    pub start: u64,
    /// Whether to start at a random point of the period and of the vibrato, so that the singers of
    /// a note neither add up in phase nor all need a pulse at once.
    pub is_staggered: bool,
    /// For all of the singer's noise and irregularity.
    pub seed: u64,
}

/// The settings for the glottal pulses, which are read once a period.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Pulse {
    pub pitch: PitchRamp,
    /// The time constant with which the singer follows that pitch.
    pub lag_samples: f32,
    pub detune_semitones: f32,
    pub vibrato: VibratoSettings,
    /// Standard deviations, as shares of the period and of Ee.
    pub jitter: f32,
    pub shimmer: f32,
    /// The peak of the slow wandering of Ee, as a share of it.
    pub level_drift: f32,
    pub perturbation: Perturbation,
}

/// A pitch in semitones that moves in a line over one control step, and then stays.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct PitchRamp {
    pub to: f64,
    per_sample: f64,
    start: f64,
    end: f64,
}

impl PitchRamp {
    /// From sample `start` to sample `end`. Equal steady pitches compare equal at any time.
    pub fn new(from: f64, to: f64, start: u64, end: u64) -> Self {
        if from == to {
            return Self { to, ..Self::default() };
        }
        Self {
            to,
            per_sample: (to - from) / (end - start) as f64,
            start: start as f64,
            end: end as f64,
        }
    }

    #[inline(always)]
    pub fn at(&self, sample: f64) -> f64 {
        self.to - self.per_sample * (self.end - sample.max(self.start).min(self.end))
    }
}

/// The gains of the sources, and the filter that they pass through.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct SourceFilter {
    pub voicing: f32,
    /// Aspiration that does not depend on the glottal flow, and aspiration per unit of flow.
    pub steady_aspiration: f32,
    pub pulsed_aspiration: f32,
    /// The noise of the top octaves, per unit of flow.
    pub turbulence: f32,
    /// The coefficient of a low-pass on the pulses: see [`crate::dsp::one_pole_for_loss`].
    pub tilt: f32,
    /// The formants, the nasal and tracheal pairs, and the overtone.
    pub tract: Poles,
    pub upper: UpperPose,
    pub frication: Frication,
    /// The size of the glottal flow, with which frication may pulse.
    pub rms_flow: f32,
}

/// The attack or the release: a line in time, of which the part from 0 (closed) to 1 (open) is
/// heard. It is exact to the sample.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Gate {
    zero_at: f64,
    pub per_sample: f32,
}

impl Gate {
    pub fn opening(start: u64, length_samples: f32) -> Self {
        Self { zero_at: start as f64, per_sample: length_samples.recip() }
    }

    /// This gate, closing from `delay_samples` after `now`, unless it is already closing faster.
    /// One that is not yet fully open turns round at once.
    pub fn closing(self, now: u64, delay_samples: f32, length_samples: f32) -> Self {
        let per_sample = -length_samples.recip();
        if self.per_sample <= per_sample {
            return self;
        }
        let value = self.at(now);
        let left =
            if value >= 1.0 { delay_samples + length_samples } else { value * length_samples };
        Self { zero_at: now as f64 + f64::from(left), per_sample }
    }

    pub fn at(self, sample: u64) -> f32 {
        (sample as f64 - self.zero_at) as f32 * self.per_sample
    }

    pub fn has_closed(self, sample: u64) -> bool {
        self.per_sample < 0.0 && self.at(sample) <= 0.0
    }
}

/// A set of lanes, numbered through all banks.
#[derive(Debug, Clone, Copy)]
pub struct LaneSet {
    /// For each bank, a bit for each lane.
    lanes: [u8; BANKS],
    /// A bit for each bank that has any.
    banks: u64,
}

impl LaneSet {
    pub const EMPTY: Self = Self { lanes: [0; BANKS], banks: 0 };

    pub fn insert(&mut self, lane: usize) {
        self.lanes[lane / LANES] |= 1 << (lane % LANES);
        self.banks |= 1 << (lane / LANES);
    }

    pub fn remove(&mut self, lane: usize) {
        self.lanes[lane / LANES] &= !(1 << (lane % LANES));
        self.banks &= !(u64::from(self.lanes[lane / LANES] == 0) << (lane / LANES));
    }

    pub fn contains(&self, lane: usize) -> bool {
        self.lanes[lane / LANES] >> (lane % LANES) & 1 == 1
    }

    pub fn is_empty(&self) -> bool {
        self.banks == 0
    }

    pub fn len(&self) -> usize {
        self.banks().map(|bank| self.lanes[bank].count_ones() as usize).sum()
    }

    /// The lane, if there is exactly one.
    pub fn only(&self) -> Option<usize> {
        let bank = self.banks.trailing_zeros() as usize;
        (self.banks.is_power_of_two() && self.lanes[bank].is_power_of_two())
            .then(|| bank * LANES + self.lanes[bank].trailing_zeros() as usize)
    }

    pub fn banks(&self) -> impl Iterator<Item = usize> + use<> {
        bits(self.banks)
    }

    /// A bit for each lane of this bank that is in the set.
    pub fn in_bank(&self, bank: usize) -> u8 {
        self.lanes[bank]
    }

    /// The lowest lane that is not in the set.
    pub fn first_missing(&self) -> Option<usize> {
        let bank = self.lanes.iter().position(|&lanes| lanes != u8::MAX)?;
        Some(bank * LANES + self.lanes[bank].trailing_ones() as usize)
    }
}

/// The filters that all singers share.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct TrebleFrame {
    pub air_db: f32,
    pub upper: UpperTract,
}

/// The settings of the master bus, which smooths them itself.
#[derive(Debug, Clone, Copy)]
pub struct MasterFrame {
    pub output: Output,
    pub gain_db: f32,
    /// Both from 0 to 1.
    pub room: f32,
    pub room_size: f32,
    /// Whether level evening is at least half on.
    pub is_evened: bool,
}

/// The breath that is drawn before a phrase.
#[derive(Debug, Clone, Copy)]
pub struct Breath {
    pub samples: u32,
    pub rms: f32,
    pub pan: f32,
    /// The frequency, the bandwidth and the share of the power of each resonance.
    pub bands: [[f32; 3]; BREATH_BANDS],
    pub seed: u64,
}

/// The one value that goes back from rendering to control: the pitch of a lane's last pulse.
#[derive(Debug, Clone, Copy, Default)]
pub struct SungPitch {
    /// Of the singer who is in the lane.
    pub entry: Option<Entry>,
    pub pitch: Option<f64>,
}

impl SungPitch {
    /// The pitch of the singer who made this entry, once there has been a pulse.
    pub fn of(&self, entry: &Entry) -> Option<f64> {
        self.pitch.filter(|_| self.entry == Some(*entry))
    }
}

/// The frames of one tick. Control writes them, and rendering only reads them.
pub struct Frames {
    /// By lane.
    pub singers: Box<[SingerFrame]>,
    /// The lanes that have a singer.
    pub active: LaneSet,
    /// The lanes that were written to or freed since the last tick. A steady choir has none.
    pub changed: LaneSet,
    pub treble: TrebleFrame,
    /// Whether that may differ from the last tick's.
    pub has_new_treble: bool,
}
