//! Second-order sections with a pair of poles and a pair of zeros, one in each lane.
//!
//! A section is a mass on a spring: it keeps a velocity and a position, where a direct form keeps
//! two nearly equal past outputs. It costs the same four multiplications, but its rounding noise
//! stays low for low resonances, and its state keeps its meaning while the coefficients move.

use std::f32::consts::PI;

use fearless_simd::{f32x8, prelude::*};

use super::simd::{LaneSignal, Lanes, Ramps, Vector, load_all, sine_of_quarter, store_all};

/// Sections whose coefficients are worked out together.
pub const SECTIONS: usize = 8;

/// A step in a tap would be a step in the output, so the taps ramp with every sample. The mass
/// smooths a step in its own coefficients, so those ramp only this often.
const STRIDE: usize = 8;

/// Resonances are held below this share of the sample rate.
const HIGHEST: f32 = 0.47;

/// A pair of poles, or of zeros, for each section.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Resonances {
    pub hz: [f32; SECTIONS],
    pub bandwidth_hz: [f32; SECTIONS],
}

impl Resonances {
    /// Damping and stiffness: Klatt's (1980) resonator has B = 2 − both and C = damping − 1.
    #[inline(always)]
    fn digital<S: Simd>(&self, simd: S, sample_rate: f32) -> (f32x8<S>, f32x8<S>) {
        let x = f32x8::load_array(simd, self.bandwidth_hz) * (PI / sample_rate);
        // Padé's form of 1 − e^(−x).
        let loss = x / x.mul_add(1.0 / 12.0, 0.5).mul_add(x, 1.0);
        let turns = (f32x8::load_array(simd, self.hz) * sample_rate.recip()).min(HIGHEST);
        let sine = sine_of_quarter(simd, turns * 0.5);
        (loss * (-loss + 2.0), (sine * sine).mul_add(loss.mul_add(-4.0, 4.0), loss * loss))
    }
}

/// The coefficients of a chain of sections.
#[derive(Debug, Clone, Copy)]
pub struct Coefficients {
    rows: [[f32; SECTIONS]; 4],
    /// What the input must be scaled by for the chain to have unity gain at 0 Hz.
    pub gain: f32,
}

impl Coefficients {
    #[inline(always)]
    pub fn new<S: Simd>(simd: S, poles: &Resonances, zeros: &Resonances, sample_rate: f32) -> Self {
        let (damping, stiffness) = poles.digital(simd, sample_rate);
        let (zero_damping, zero_stiffness) = zeros.digital(simd, sample_rate);
        Self {
            rows: [
                (-damping + 1.0).to_array(),
                (-stiffness).to_array(),
                (zero_damping - damping).to_array(),
                (zero_stiffness - stiffness).to_array(),
            ],
            gain: (stiffness / zero_stiffness).reduce_product(),
        }
    }

    /// Whether the zeros of a section cancel its poles.
    pub fn is_neutral(&self, section: usize) -> bool {
        self.rows[2][section] == 0.0 && self.rows[3][section] == 0.0
    }
}

/// One section in each lane.
#[derive(Debug, Clone, Copy, Default)]
#[repr(C)]
pub struct Section {
    velocity: Lanes,
    position: Lanes,
    output: Lanes,
    coefficients: Ramps<4>,
}

impl Section {
    /// Aims one lane at the coefficients of section `index` of a chain.
    #[inline(always)]
    pub fn aim(&mut self, lane: usize, chain: &Coefficients, index: usize) {
        let [a, b, c, d] = &chain.rows;
        self.coefficients.aim(lane, [a[index], b[index], c[index], d[index]]);
    }

    /// Silences one lane, and puts it where it was last aimed.
    pub fn restart(&mut self, lane: usize) {
        self.coefficients.arrive(lane);
        for state in [&mut self.velocity, &mut self.position, &mut self.output] {
            state.0[lane] = 0.0;
        }
    }

    pub fn silence(&mut self) {
        [self.velocity, self.position, self.output] = [Lanes::ZERO; 3];
    }

    /// Ends a decay before it reaches the denormal numbers, which are slow.
    #[inline(always)]
    pub fn flush<S: Simd>(&mut self, simd: S) {
        for state in [&mut self.velocity, &mut self.position] {
            let value = state.load(simd);
            state.store(value.abs().simd_gt(1e-20).select(value, Vector::splat(simd, 0.0)));
        }
    }

    /// Starts the ramps of a control step, and tells whether any moves.
    #[inline(always)]
    pub fn begin<S: Simd>(&mut self, simd: S, samples: usize) -> bool {
        self.coefficients.begin(simd, samples)
    }
}

/// Runs a signal through `sections` in turn.
///
/// With `PIPELINED`, each section takes what the one before it gave a sample earlier. That delays
/// the signal by `N − 1` samples, and frees the processor to work on all sections at once.
#[inline(always)]
pub fn run<S: Simd, const N: usize, const MOVING: bool, const PIPELINED: bool>(
    simd: S,
    sections: &mut [Section; N],
    signal: &mut LaneSignal,
) {
    let zero = Vector::splat(simd, 0.0);
    let (mut velocity, mut position, mut output) = ([zero; N], [zero; N], [zero; N]);
    let mut coefficients = [[zero; 4]; N];
    for (i, section) in sections.iter().enumerate() {
        velocity[i] = section.velocity.load(simd);
        position[i] = section.position.load(simd);
        output[i] = section.output.load(simd);
        coefficients[i] = load_all(simd, &section.coefficients.now);
    }
    for samples in signal.as_chunks_mut::<STRIDE>().0 {
        for sample in samples {
            for step in 0..N {
                let i = if PIPELINED { N - 1 - step } else { step };
                let input = if i == 0 { sample.load(simd) } else { output[i - 1] };
                let [inertia, spring, velocity_tap, position_tap] = coefficients[i];
                output[i] =
                    position_tap.mul_add(position[i], velocity_tap.mul_add(velocity[i], input));
                velocity[i] = spring.mul_add(position[i], inertia.mul_add(velocity[i], input));
                position[i] += velocity[i];
                if MOVING {
                    coefficients[i][2] += sections[i].coefficients.slopes[2].load(simd);
                    coefficients[i][3] += sections[i].coefficients.slopes[3].load(simd);
                }
            }
            sample.store(output[N - 1]);
        }
        if MOVING {
            for (coefficients, section) in coefficients.iter_mut().zip(&*sections) {
                for (coefficient, slope) in
                    coefficients[..2].iter_mut().zip(&section.coefficients.slopes)
                {
                    *coefficient = slope.load(simd).mul_add(STRIDE as f32, *coefficient);
                }
            }
        }
    }
    for (i, section) in sections.iter_mut().enumerate() {
        section.velocity.store(velocity[i]);
        section.position.store(position[i]);
        section.output.store(output[i]);
        if MOVING {
            store_all(&mut section.coefficients.now, coefficients[i]);
        }
    }
}
