//! Signal processing that knows nothing about voices.

pub mod aligned;
mod choice;
pub mod complexes;
pub mod inverse_dft;
pub mod lane_dft;
pub mod least_squares;
pub mod limiter;
pub mod lpc;
pub mod overlap_add;
pub mod products;
pub mod ramps;
pub mod random;
#[cfg(any(feature = "plugin", feature = "cli"))]
pub mod resample;
pub mod resonator;
pub mod reverb;
pub mod roots;
pub mod scan;
pub mod simd;
pub mod smoother;
pub mod statistics;
pub mod track;
pub mod warping;

pub(crate) use choice::choice;
pub use track::Blend;

/// Samples that the kernels process at a time.
pub const TICK: usize = 32;

/// The amplitude ratio of a level.
pub fn db_to_gain(db: f32) -> f32 {
    (db * (std::f32::consts::LN_10 / 20.0)).exp()
}

/// The largest magnitude, or 0 for no samples.
pub fn peak(samples: &[f32]) -> f32 {
    samples.iter().fold(0.0, |peak, sample| peak.max(sample.abs()))
}

/// The positions of the set bits in a word, lowest first.
pub fn bits(mut word: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let position = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        position
    })
}

/// From `a` at 0 to `b` at 1, exactly at both ends.
pub fn lerp(a: f32, b: f32, position: f32) -> f32 {
    a * (1.0 - position) + b * position
}

/// From `from` at 0 to `to` at 1. Unlike [`lerp`], it is exact all the way if the two are the same.
pub fn mix(from: f64, to: f64, share: f64) -> f64 {
    from + share * (to - from)
}

/// From 0 to 1 as `x` goes from 0 to 1, with no corner at either end.
pub fn smoothstep(x: f32) -> f32 {
    let x = x.clamp(0.0, 1.0);
    x * x * (3.0 - 2.0 * x)
}

/// The sine of a phase given in turns, within 0.1%: enough for a modulator, and cheap.
pub fn slow_sine(turns: f32) -> f32 {
    let x = 2.0 * (turns - (turns + 0.5_f32.copysign(turns)) as i32 as f32);
    let parabola = 4.0 * x * (1.0 - x.abs());
    parabola * (0.776 + 0.224 * parabola.abs())
}

/// The share of the way to its input that a one-pole low-pass must go each sample, if it is to lose
/// `loss_db` at `hz`.
pub fn one_pole_for_loss(loss_db: f32, hz: f32, sample_rate: f32) -> f32 {
    // |1/H|² = 1 + 4·sin²(πf/fs)·(1 − a)/a²
    let excess = (loss_db * (std::f32::consts::LN_10 / 10.0)).exp_m1().max(0.0);
    let ratio = excess / (std::f32::consts::PI * hz / sample_rate).sin().powi(2);
    2.0 / (1.0 + (1.0 + ratio).sqrt())
}
