//! The modulation matrix: what each source drives, note by note.

use crate::engine::input::RESTING_VELOCITY;
use crate::engine::params::SmoothedParams;
use crate::engine::params::{Param, Target};

/// Values run from 0 to 1.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sources {
    /// In the order of [`ROUTES`]. A controller that has never been touched has none, so that a patch
    /// for breath still sounds from a keyboard.
    pub values: [Option<f32>; ROUTES.len()],
    /// With [`Param::OneSinger`], this takes the key's place in a route to the voice's size.
    pub singer: f32,
}

impl Sources {
    /// With no source but the key.
    pub fn of_key(key: f32) -> Self {
        Self { values: std::array::from_fn(|source| (source == KEY).then_some(key)), singer: key }
    }
}

/// A source: where it rests, and the target and amount of each of its two routes.
pub struct Routes {
    rest: f32,
    pub slots: [[Param; 2]; 2],
}

const fn routes(rest: f32, [a, b, c, d]: [Param; 4]) -> Routes {
    Routes { rest, slots: [[a, b], [c, d]] }
}

const KEY: usize = 1;
/// The indices of the two sources that never stand still.
pub const LFO: usize = 7;
pub const ENVELOPE: usize = 8;

pub const ROUTES: [Routes; 9] = {
    use Param::*;
    [
        routes(
            RESTING_VELOCITY,
            [VelocityTarget, VelocityAmount, VelocityTarget2, VelocityAmount2],
        ),
        routes(0.5, [KeyTarget, KeyAmount, KeyTarget2, KeyAmount2]),
        routes(0.0, [WheelTarget, WheelAmount, WheelTarget2, WheelAmount2]),
        routes(0.5, [BreathTarget, BreathAmount, BreathTarget2, BreathAmount2]),
        routes(1.0, [ExpressionTarget, ExpressionAmount, ExpressionTarget2, ExpressionAmount2]),
        routes(0.0, [PressureTarget, PressureAmount, PressureTarget2, PressureAmount2]),
        routes(0.5, [SlideTarget, SlideAmount, SlideTarget2, SlideAmount2]),
        routes(0.5, [LfoTarget, LfoAmount, LfoTarget2, LfoAmount2]),
        routes(0.0, [EnvelopeTarget, EnvelopeAmount, EnvelopeTarget2, EnvelopeAmount2]),
    ]
};

/// What the routes do to one note.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Modulation {
    pub gain: f32,
    /// By [`Target`], as shares of the range.
    pub offsets: [f32; Target::ALL.len()],
}

/// A route adds its amount times the source's distance from rest. A route to the level only ever
/// turns it down, as the source falls from the top (or rises from zero, for a negative amount).
pub fn modulation(sources: &Sources, params: &SmoothedParams) -> Modulation {
    let mut total = Modulation { gain: 1.0, offsets: Default::default() };
    for (source, (routes, value)) in ROUTES.iter().zip(sources.values).enumerate() {
        let Some(value) = value else { continue };
        for [target, amount] in routes.slots {
            let amount = 0.01 * params[amount];
            if amount == 0.0 {
                continue;
            }
            match Target::from_index(params[target]) {
                Target::None => {}
                Target::Level => total.gain *= (1.0 + amount * value - amount.max(0.0)).powi(2),
                Target::VoiceSize if source == KEY && params.patch().is_on(Param::OneSinger) => {
                    total.offsets[Target::VoiceSize as usize] +=
                        amount * (sources.singer - routes.rest);
                }
                target => total.offsets[target as usize] += amount * (value - routes.rest),
            }
        }
    }
    total
}

/// The last [`modulation`] of a note. Its sources stand still most of the time, or drive nothing.
#[derive(Debug, Clone, Default)]
pub struct CachedModulation(Option<(u64, Sources, Modulation)>);

impl CachedModulation {
    pub fn get(&mut self, sources: &Sources, params: &SmoothedParams) -> Modulation {
        match &self.0 {
            Some((version, last, total)) if *version == params.version() && last == sources => {
                *total
            }
            _ => self.0.insert((params.version(), *sources, modulation(sources, params))).2,
        }
    }
}

/// Whether either route of the source with this index in [`ROUTES`] does anything.
pub fn is_routed(source: usize, params: &SmoothedParams) -> bool {
    let acts = |&[target, amount]: &[Param; 2]| {
        params[amount] != 0.0 && Target::from_index(params[target]) != Target::None
    };
    ROUTES[source].slots.iter().any(acts)
}

/// The key source: from 0 at C2 to 1 at C6.
pub fn key_source(pitch: f64) -> f32 {
    ((pitch as f32 - 36.0) / 48.0).clamp(0.0, 1.0)
}
