//! A frame as the numbers that the trees predict: in forms whose means still make sense.

use std::ops::Range;

use crate::analysis::{
    Frame, NOISE_ORDER, Quotients, RATE, TRACT_ORDER, unwarped_hz, warped_hz, with_min_spacing,
};

/// The LSPs of the tract and of the noise, on the warped axis.
pub const TRACT: Range<usize> = 0..TRACT_ORDER;
const NOISE: Range<usize> = TRACT.end..TRACT.end + NOISE_ORDER;
/// OQ, and the logarithms of SQ and RQ.
const QUOTIENTS: Range<usize> = NOISE.end..NOISE.end + 3;
/// The logarithm of the power after the tract. Ee would depend on how the tract's mean turns out.
pub const LEVEL: usize = QUOTIENTS.end;
/// The logarithm of the noise's power over the pulses'.
const NOISINESS: usize = LEVEL + 1;
/// 1 with a pulse, and 0 without.
pub const VOICING: usize = NOISINESS + 1;
/// All that describes the pulse.
pub const PULSE: Range<usize> = QUOTIENTS.start..VOICING + 1;
pub const COUNT: usize = PULSE.end;

pub type Parameters = [f32; COUNT];

/// Silence counts as this power, so that it does not stretch the scale of the level.
const MIN_POWER: f64 = 1e-8;
const NOISINESS_RANGE: (f64, f64) = (-10.0, 2.0);
/// What a frame without a pulse holds there, so as not to pull its neighbours to either end.
const VOICELESS_NOISINESS: f64 = -2.0;
/// No logarithm of a real voice comes near this, and any voice's frames are finite within it.
const MAX_LOGARITHM: f32 = 50.0;
/// On the warped axis. A closer pair would whistle.
const MIN_GAP_HZ: f64 = 25.0;

/// A frame whose pulse is not `trusted` counts as noise.
pub fn of(frame: &Frame, is_trusted: bool) -> Parameters {
    let [voice, noise] = frame.powers();
    let is_voiced = frame.has_pulse() && is_trusted;
    let Quotients { open, speed, returning } = frame.quotients;
    let noisiness = if is_voiced {
        (noise / voice).ln().clamp(NOISINESS_RANGE.0, NOISINESS_RANGE.1)
    } else {
        VOICELESS_NOISINESS
    };
    let rest = [
        open,
        speed.ln(),
        returning.ln(),
        (voice + noise + MIN_POWER).ln(),
        noisiness,
        is_voiced.into(),
    ];
    let mut values = frame.tract_hz.into_iter().chain(frame.noise_hz).map(warped_hz).chain(rest);
    std::array::from_fn(|_| values.next().unwrap_or(0.0) as f32)
}

pub fn quotients(parameters: &Parameters) -> Quotients {
    let value = |index: usize| parameters[QUOTIENTS.start + index];
    Quotients { open: value(0).into(), speed: exp(value(1)), returning: exp(value(2)) }
}

pub fn is_voiced(parameters: &Parameters) -> bool {
    parameters[VOICING] > 0.5
}

pub fn frame(parameters: &Parameters, f0_hz: f64) -> Frame {
    let mut frame =
        Frame { noise: 1.0, tract_hz: lsp_hz(&parameters[TRACT]), ..Frame::voiceless() };
    let mut noise_share = 1.0;
    if is_voiced(parameters) {
        (frame.f0_hz, frame.ee, frame.quotients) = (f0_hz, 1.0, quotients(parameters));
        frame.noise_hz = lsp_hz(&parameters[NOISE]);
        noise_share = (1.0 + exp(-parameters[NOISINESS])).recip();
    }
    let (power, [voice, noise]) = (exp(parameters[LEVEL]), frame.powers());
    frame.ee *= (power * (1.0 - noise_share) / voice.max(f64::MIN_POSITIVE)).sqrt();
    frame.noise = (power * noise_share / noise).sqrt();
    frame
}

fn exp(logarithm: f32) -> f64 {
    f64::from(logarithm.clamp(-MAX_LOGARITHM, MAX_LOGARITHM)).exp()
}

/// Each line is smoothed on its own, so two may meet. They are parted about their middle: half way
/// between pushing them up, and pushing them down.
fn lsp_hz<const N: usize>(warped: &[f32]) -> [f64; N] {
    let mirrored = |lines: [f64; N]| std::array::from_fn(|i| 0.5 * RATE - lines[N - 1 - i]);
    let lines: [f64; N] = std::array::from_fn(|i| warped[i].into());
    let up = with_min_spacing(lines, MIN_GAP_HZ);
    let down = mirrored(with_min_spacing(mirrored(lines), MIN_GAP_HZ));
    std::array::from_fn(|i| unwarped_hz(0.5 * (up[i] + down[i])))
}
