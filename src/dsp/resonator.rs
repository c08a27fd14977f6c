//! Second-order sections with a pair of poles and a pair of zeros, one in each lane.
//!
//! A section is a state-variable filter, best pictured as a mass that the input pulls by a spring.
//! It keeps the mass's velocity and position, where a direct form keeps two nearly equal past
//! outputs. It costs the same four multiplications, but its rounding noise stays low for low
//! resonances. Each section has unity gain at 0 Hz and its position is on the scale of the signal,
//! so a formant can move by octaves in a few milliseconds without a click or a thump.

use std::f32::consts::PI;

use fearless_simd::{f32x8, prelude::*};

use super::TICK;
use super::ramps::Ramps;
use super::simd::{LaneSignal, Lanes, Vector, load_all, sine_of_quarter, store_all};

/// Sections whose coefficients are worked out together.
pub const SECTIONS: usize = 8;

/// Resonances are held below this share of the sample rate.
pub const MAX_FREQUENCY: f32 = 0.47;

/// A pair of poles, or of zeros, for each section.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Resonances {
    pub hz: [f32; SECTIONS],
    pub bandwidth_hz: [f32; SECTIONS],
}

impl Resonances {
    /// Damping and stiffness: Klatt's (1980) resonator has B = 2 − both and C = damping − 1.
    #[inline(always)]
    pub fn digital<S: Simd>(&self, simd: S, sample_rate: f32) -> (f32x8<S>, f32x8<S>) {
        let x = f32x8::load_array(simd, self.bandwidth_hz) * (PI / sample_rate);
        // Padé's form of 1 − e^(−x).
        let loss = x / x.mul_add(1.0 / 12.0, 0.5).mul_add(x, 1.0);
        let turns = (f32x8::load_array(simd, self.hz) * sample_rate.recip()).min(MAX_FREQUENCY);
        let sine = sine_of_quarter(simd, turns * 0.5);
        (loss * (-loss + 2.0), (sine * sine).mul_add(loss.mul_add(-4.0, 4.0), loss * loss))
    }
}

/// The coefficients of a chain of sections, each with unity gain at 0 Hz.
#[derive(Debug, Clone, Copy)]
pub struct Coefficients {
    /// Inertia, stiffness, the velocity's tap and the stretch's tap.
    rows: [[f32; SECTIONS]; 4],
}

impl Coefficients {
    /// Sections that pass their input through.
    pub const BYPASS: Self = Self { rows: [[0.0; SECTIONS]; 4] };

    #[inline(always)]
    pub fn new<S: Simd>(simd: S, poles: &Resonances, zeros: &Resonances, sample_rate: f32) -> Self {
        let (damping, stiffness) = poles.digital(simd, sample_rate);
        let (zero_damping, zero_stiffness) = zeros.digital(simd, sample_rate);
        let treble_gain = stiffness / zero_stiffness;
        Self {
            rows: [
                (-damping + 1.0).to_array(),
                stiffness.to_array(),
                ((zero_damping - damping) * treble_gain).to_array(),
                (treble_gain - 1.0).to_array(),
            ],
        }
    }
}

/// One section in each lane.
#[derive(Debug, Clone, Copy, Default)]
#[repr(C)]
struct Section {
    velocity: Lanes,
    position: Lanes,
    output: Lanes,
    coefficients: Ramps<4>,
}

/// `N` sections in series. They cost nothing while their zeros cancel their poles in every lane.
#[derive(Debug, Clone, Copy)]
pub struct Sections<const N: usize> {
    sections: [Section; N],
    is_active: bool,
    is_ramping: bool,
}

impl<const N: usize> Default for Sections<N> {
    fn default() -> Self {
        Self { sections: [Section::default(); N], is_active: false, is_ramping: false }
    }
}

impl<const N: usize> Sections<N> {
    /// Sets one lane's targets to the `N` sections of `chain` from index `first` on.
    #[inline(always)]
    pub fn set_target(&mut self, lane: usize, chain: &Coefficients, first: usize) {
        let [a, b, c, d] = &chain.rows;
        for (section, i) in self.sections.iter_mut().zip(first..) {
            section.coefficients.set_target(lane, [a[i], b[i], c[i], d[i]]);
        }
    }

    /// Silences one lane, and makes its coefficients jump to their targets.
    pub fn restart(&mut self, lane: usize) {
        for section in &mut self.sections {
            section.coefficients.jump(lane);
            for state in [&mut section.velocity, &mut section.position, &mut section.output] {
                state.0[lane] = 0.0;
            }
        }
        self.update_activity();
    }

    /// Sets the slopes of the coefficients for the next control step.
    #[inline(always)]
    pub fn begin_step<S: Simd>(&mut self, simd: S, pace: Vector<S>) {
        self.is_ramping = false;
        for section in &mut self.sections {
            self.is_ramping |= section.coefficients.begin_step(simd, pace);
        }
        self.update_activity();
    }

    #[inline(always)]
    fn update_activity(&mut self) {
        // The taps are the last two coefficients.
        let is_active = self.sections.iter().any(|section| !section.coefficients.is_zero(2));
        if self.is_active && !is_active {
            for section in &mut self.sections {
                [section.velocity, section.position, section.output] = [Lanes::ZERO; 3];
            }
        }
        self.is_active = is_active;
    }

    /// Ends a decay before it reaches the denormal numbers, which are slow.
    #[inline(always)]
    pub fn flush_denormals<S: Simd>(&mut self, simd: S) {
        for section in &mut self.sections {
            for state in [&mut section.velocity, &mut section.position] {
                let value = state.load(simd);
                state.store(value.abs().simd_gt(1e-20).select(value, Vector::splat(simd, 0.0)));
            }
        }
    }

    /// Filters a tick in place.
    ///
    /// With `PIPELINED`, each section takes what the one before it gave a sample earlier. That
    /// delays the signal by `N − 1` samples, and lets the processor work on all sections at once.
    #[inline(always)]
    pub fn process<S: Simd, const PIPELINED: bool>(&mut self, simd: S, signal: &mut LaneSignal) {
        match (self.is_active, self.is_ramping) {
            (false, _) => {}
            (true, false) => run::<S, N, false, PIPELINED>(simd, &mut self.sections, signal),
            (true, true) => run::<S, N, true, PIPELINED>(simd, &mut self.sections, signal),
        }
    }
}

#[inline(always)]
fn run<S: Simd, const N: usize, const RAMPING: bool, const PIPELINED: bool>(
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
        if RAMPING {
            // A spring that stiffens makes the ringing grow with the fourth root of its stiffness.
            // This much more damping keeps the amplitude as it was.
            let [inertia, stiffness, ..] = coefficients[i];
            let rise = section.coefficients.slopes[1].load(simd).max(0.0);
            let damping = rise / rise.mul_add(TICK as f32, stiffness * 2.0).max(1e-9);
            // Near the Nyquist frequency, less inertia than this would be unstable.
            let min_inertia = rise.mul_add(TICK as f32, stiffness).mul_sub(0.5, 1.0);
            coefficients[i][0] = (inertia - damping).max(min_inertia);
        }
    }
    for sample in signal {
        for step in 0..N {
            let i = if PIPELINED { N - 1 - step } else { step };
            let input = if i == 0 { sample.load(simd) } else { output[i - 1] };
            let [inertia, stiffness, velocity_tap, stretch_tap] = coefficients[i];
            let stretch = input - position[i];
            output[i] = stretch_tap.mul_add(stretch, velocity_tap.mul_add(velocity[i], input));
            velocity[i] = inertia.mul_add(velocity[i], stretch);
            position[i] = stiffness.mul_add(velocity[i], position[i]);
            if RAMPING {
                // As a loop over the coefficients, this makes automation cost a third more.
                let [_, rise, velocity_slope, stretch_slope] = &sections[i].coefficients.slopes;
                coefficients[i] = [
                    inertia,
                    stiffness + rise.load(simd),
                    velocity_tap + velocity_slope.load(simd),
                    stretch_tap + stretch_slope.load(simd),
                ];
            }
        }
        sample.store(output[N - 1]);
    }
    for (i, section) in sections.iter_mut().enumerate() {
        section.velocity.store(velocity[i]);
        section.position.store(position[i]);
        section.output.store(output[i]);
        if RAMPING {
            // The inertia only sets how fast the ringing dies away, so it can move once a tick.
            let slope = section.coefficients.slopes[0].load(simd);
            coefficients[i][0] = slope.mul_add(TICK as f32, section.coefficients.now[0].load(simd));
            store_all(&mut section.coefficients.now, coefficients[i]);
        }
    }
}
