//! What level evening's prediction leaves out, and what that can cost on the top keys.
//!
//! There the harmonics may all miss the formants, and evening then raises the source by 40 dB or more.
//! Anything else that meets a formant comes out that much too loud: the subharmonics of diplophonia, a
//! harmonic that vibrato or jitter carries there, turbulence, and the edge with which the pulses start.

use std::f32::consts::FRAC_PI_2;

use fearless_simd::{f32x8, prelude::*};

use crate::dsp::smoothstep;
use crate::engine::frame::TURBULENCE_HZ;
use crate::tract::{Poles, Response};

/// Strays count from the first of these pitches, and in full from the second. Lower down, some
/// harmonic is always near a formant.
pub const STRAYS_HZ: (f32, f32) = (700.0, 1000.0);
/// They may have this many times the power of the note before it is turned down.
const ALLOWED: f32 = 4.0;
/// The ringing from a note's start is so brief that only this share of it counts.
const RINGING_SHARE: f32 = 0.2;
/// Among the formants, turbulence has this many times the density that its slope alone would leave.
const TURBULENCE_BEND: f32 = 5.0;

#[derive(Debug, Clone, Copy)]
pub struct Strays {
    /// From 0 to 1.
    pub diplophonia: f32,
    /// How far the pitch may be from the note's, as a share of it.
    pub wobble: f32,
    /// The power per hertz of turbulence at [`TURBULENCE_HZ`].
    pub turbulence: f32,
}

impl Strays {
    /// The least power for which a note is evened, given that of its harmonics before the tract.
    #[inline(always)]
    pub fn least_power<S: Simd>(
        self,
        simd: S,
        powers: &[f32],
        f0_hz: f32,
        (tract, response): (&Poles, &Response),
    ) -> f32 {
        let through = |hz: f32x8<S>| {
            let audible = hz.min(20_000.0);
            response.power(simd, audible * audible)
        };
        // Each subharmonic is about as strong as the harmonic above it, times the diplophonia.
        let halves = f32x8::from_fn(simd, |index| index as f32 + 0.5) * f0_hz;
        let subharmonics = (through(halves) * f32x8::from_slice(simd, &powers[..8])).reduce_sum();
        let reaching = std::array::from_fn(|index| {
            let (hz, width_hz) = (tract.poles.hz[index], tract.poles.bandwidth_hz[index]);
            let harmonic = ((hz / f0_hz + 0.5) as usize).clamp(1, powers.len());
            let distance = (hz / (harmonic as f32 * f0_hz) - 1.0) / (self.wobble + 1e-6);
            let share =
                (1.0 + distance.powi(4)).recip() + RINGING_SHARE * (width_hz / f0_hz).powi(2);
            let slope = (TURBULENCE_BEND * (hz / TURBULENCE_HZ).powi(2)).min(1.0);
            share * powers[harmonic - 1] + self.turbulence * slope * FRAC_PI_2 * width_hz
        });
        let peaks =
            through(f32x8::load_array(simd, tract.poles.hz)) * f32x8::load_array(simd, reaching);
        let share = smoothstep((f0_hz - STRAYS_HZ.0) / (STRAYS_HZ.1 - STRAYS_HZ.0));
        share * (self.diplophonia * subharmonics + peaks.reduce_sum()) / ALLOWED
    }
}
