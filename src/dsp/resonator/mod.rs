//! Second-order sections with a pair of poles and a pair of zeros, one in each lane.
//!
//! A section is a state-variable filter, best pictured as a mass that the input pulls by a spring.
//! It keeps the mass's velocity and position, where a direct form keeps two nearly equal past
//! outputs. It costs the same four multiplications, but its rounding noise stays low for low
//! resonances. Each section has unity gain at 0 Hz and its position is on the scale of the signal,
//! so a formant can move by octaves in a few milliseconds without a click or a thump.

mod chain;
mod coefficients;

use fearless_simd::prelude::*;

pub use self::chain::{CHAIN_SECTIONS, Chain, Copies, Transfer};
pub use self::coefficients::{Coefficients, MAX_FREQUENCY, Resonances, SECTIONS};
use super::TICK;
use super::ramps::Ramps;
use super::simd::{LaneSignal, Lanes, Vector, load_all, store_all};

/// One section in each lane.
#[derive(Debug, Clone, Copy, Default)]
#[repr(C)]
struct Section {
    velocity: Lanes,
    position: Lanes,
    output: Lanes,
    coefficients: Ramps<4>,
}

impl Section {
    /// Ends a decay before it reaches the denormal numbers, which are slow.
    #[inline(always)]
    fn flush_denormals<S: Simd>(&mut self, simd: S) {
        for state in [&mut self.velocity, &mut self.position] {
            let value = state.load(simd);
            state.store(value.abs().simd_gt(1e-20).select(value, Vector::splat(simd, 0.0)));
        }
    }
}

/// `N` sections in series. They cost almost nothing while their zeros cancel their poles in every lane.
#[derive(Debug, Clone, Copy)]
pub struct Sections<const N: usize> {
    sections: [Section; N],
    is_active: bool,
    is_ramping: bool,
    /// Whether a [`Chain`] does their work, and the pace of a control step that it has yet to begin.
    is_lent: bool,
    lent_pace: Option<Lanes>,
}

impl<const N: usize> Default for Sections<N> {
    fn default() -> Self {
        Self {
            sections: [Section::default(); N],
            is_active: false,
            is_ramping: false,
            is_lent: false,
            lent_pace: None,
        }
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
        self.sections.iter_mut().for_each(|section| section.output.0[lane] = 0.0);
        self.jump(lane);
    }

    /// The same, but the samples that are on their way between the sections are kept.
    pub fn jump(&mut self, lane: usize) {
        for section in &mut self.sections {
            section.coefficients.jump(lane);
            (section.velocity.0[lane], section.position.0[lane]) = (0.0, 0.0);
        }
        self.update_activity();
    }

    /// Sets the slopes of the coefficients for the next control step.
    #[inline(always)]
    pub fn begin_step<S: Simd>(&mut self, simd: S, pace: Vector<S>) {
        if self.is_lent {
            return self.lent_pace.insert(Lanes::ZERO).store(pace);
        }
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
                [section.velocity, section.position] = [Lanes::ZERO; 2];
            }
        }
        self.is_active = is_active;
    }

    /// Whether it changes the signal of any lane.
    pub fn is_active(&self) -> bool {
        self.is_active
    }

    #[inline(always)]
    pub fn flush_denormals<S: Simd>(&mut self, simd: S) {
        for section in &mut self.sections {
            section.flush_denormals(simd);
        }
    }

    /// Filters a tick in place.
    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, signal: &mut LaneSignal) {
        match (self.is_active, self.is_ramping) {
            (false, _) => {}
            (true, false) => run::<S, N, false, false>(simd, &mut self.sections, signal, false),
            (true, true) => run::<S, N, true, false>(simd, &mut self.sections, signal, false),
        }
    }

    /// The same, but each section takes what the one before it gave a sample earlier. That lets the
    /// processor work on all sections at once, and delays the signal by `N − 1` samples. With
    /// `holds_last`, the last section's output waits a sample too, as if for another section.
    #[inline(always)]
    pub fn process_delayed<S: Simd>(&mut self, simd: S, signal: &mut LaneSignal, holds_last: bool) {
        match (self.is_active, self.is_ramping) {
            (false, _) => self.delay(simd, signal, holds_last),
            (true, false) => run::<S, N, false, true>(simd, &mut self.sections, signal, holds_last),
            (true, true) => run::<S, N, true, true>(simd, &mut self.sections, signal, holds_last),
        }
    }

    #[inline(always)]
    fn delay<S: Simd>(&mut self, simd: S, signal: &mut LaneSignal, holds_last: bool) {
        for sample in signal {
            let mut passed = sample.load(simd);
            for section in &mut self.sections {
                let held = section.output.load(simd);
                section.output.store(std::mem::replace(&mut passed, held));
            }
            sample.store(if holds_last { passed } else { self.sections[N - 1].output.load(simd) });
        }
    }
}

/// A [`Section`] in the processor's registers, for the length of a tick.
#[derive(Clone, Copy)]
struct Running<S: Simd> {
    velocity: Vector<S>,
    position: Vector<S>,
    output: Vector<S>,
    coefficients: [Vector<S>; 4],
}

impl<S: Simd> Running<S> {
    #[inline(always)]
    fn new(simd: S, section: &Section, is_ramping: bool) -> Self {
        let mut coefficients = load_all(simd, &section.coefficients.now);
        if is_ramping {
            // A spring that stiffens makes the ringing grow with the fourth root of its stiffness.
            // This much more damping keeps the amplitude as it was.
            let [inertia, stiffness, ..] = coefficients;
            let rise = section.coefficients.slopes[1].load(simd).max(0.0);
            let damping = rise / rise.mul_add(TICK as f32, stiffness * 2.0).max(1e-9);
            // Near the Nyquist frequency, less inertia than this would be unstable.
            let min_inertia = rise.mul_add(TICK as f32, stiffness).mul_sub(0.5, 1.0);
            coefficients[0] = (inertia - damping).max(min_inertia);
        }
        Self {
            velocity: section.velocity.load(simd),
            position: section.position.load(simd),
            output: section.output.load(simd),
            coefficients,
        }
    }

    #[inline(always)]
    fn step(&mut self, input: Vector<S>) {
        let [inertia, stiffness, velocity_tap, stretch_tap] = self.coefficients;
        let stretch = input - self.position;
        self.output = stretch_tap.mul_add(stretch, velocity_tap.mul_add(self.velocity, input));
        self.velocity = inertia.mul_add(self.velocity, stretch);
        self.position = stiffness.mul_add(self.velocity, self.position);
    }

    /// Moves the coefficients on by a sample. The inertia only sets how fast the ringing dies away,
    /// so it moves once a tick.
    #[inline(always)]
    fn ramp(&mut self, simd: S, section: &Section) {
        // As a loop over the coefficients, this makes automation cost a third more.
        let [inertia, stiffness, velocity_tap, stretch_tap] = self.coefficients;
        let [_, rise, velocity_slope, stretch_slope] = &section.coefficients.slopes;
        self.coefficients = [
            inertia,
            stiffness + rise.load(simd),
            velocity_tap + velocity_slope.load(simd),
            stretch_tap + stretch_slope.load(simd),
        ];
    }

    #[inline(always)]
    fn store(mut self, simd: S, section: &mut Section, is_ramping: bool) {
        section.velocity.store(self.velocity);
        section.position.store(self.position);
        section.output.store(self.output);
        if is_ramping {
            let Ramps { now, slopes, .. } = &mut section.coefficients;
            self.coefficients[0] = slopes[0].load(simd).mul_add(TICK as f32, now[0].load(simd));
            store_all(now, self.coefficients);
        }
    }
}

#[inline(always)]
fn run<S: Simd, const N: usize, const RAMPING: bool, const DELAYED: bool>(
    simd: S,
    sections: &mut [Section; N],
    signal: &mut LaneSignal,
    holds_last: bool,
) {
    let mut running = [Running::new(simd, &sections[0], RAMPING); N];
    for i in 1..N {
        running[i] = Running::new(simd, &sections[i], RAMPING);
    }
    for sample in signal {
        let (input, held) = (sample.load(simd), running[N - 1].output);
        for step in 0..N {
            let i = if DELAYED { N - 1 - step } else { step };
            running[i].step(if i == 0 { input } else { running[i - 1].output });
            if RAMPING {
                running[i].ramp(simd, &sections[i]);
            }
        }
        sample.store(if holds_last { held } else { running[N - 1].output });
    }
    for (running, section) in running.iter().zip(sections) {
        running.store(simd, section, RAMPING);
    }
}
