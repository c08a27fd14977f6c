//! A stereo reverberator: two stages of diffusion into a feedback delay network.
//!
//! Every delay is at least a tick long, so each line is read and written a tick at a time. The delays
//! are fixed and only the decay changes, so no setting bends the pitch of the tail.

#[cfg(test)]
mod tests;

use std::f32::consts::TAU;

use fearless_simd::prelude::*;

use super::TICK;
use super::random::Random;
use super::simd::{LANES, Lanes, Vector, load_all, slow_sines, store_all, transpose};

const LINES: usize = 16;
/// The shortest and the longest delay of each stage, in seconds. Those of the network add up to 1 s,
/// which is a mode to every hertz.
const INPUT_TAPS_S: (f32, f32) = (0.011, 0.026);
const DIFFUSION_S: (f32, f32) = (0.001, 0.023);
const NETWORK_S: (f32, f32) = (0.031, 0.112);
/// Air and walls make the decay this much shorter at this frequency.
const TREBLE_DECAY: f32 = 0.45;
const TREBLE_HZ: f32 = 6000.0;
/// The level of the early reflections, against that of the tail.
const EARLY_GAIN: f32 = 0.5;
/// Pairs of lines turn slowly into each other and back, so that no mode holds still.
/// This is the tangent of half the widest angle, and the slowest and the fastest rate.
const SWAY: f32 = 0.45;
const SWAY_HZ: (f32, f32) = (0.6, 1.6);
/// Below this, 110 dB under full scale, the tail is over.
const SILENCE: f32 = 3e-6;

type Rows = [[f32; TICK]; LINES];

/// A ring of whole ticks.
#[derive(Debug, Clone)]
struct Delay {
    /// The first tick is repeated after the last, so that no read wraps around.
    samples: Box<[f32]>,
    next: usize,
}

impl Delay {
    fn new(longest: usize) -> Self {
        Self { samples: vec![0.0; longest.next_multiple_of(TICK) + 2 * TICK].into(), next: 0 }
    }

    /// The tick that starts `delay` samples before the next one to be written.
    #[inline(always)]
    fn read(&self, delay: usize) -> &[f32; TICK] {
        let length = self.samples.len() - TICK;
        let start = self.next + if self.next < delay { length } else { 0 } - delay;
        self.samples[start..].first_chunk().unwrap_or(&[0.0; TICK])
    }

    #[inline(always)]
    fn write(&mut self, tick: &[f32; TICK]) {
        let length = self.samples.len() - TICK;
        self.samples[self.next..][..TICK].copy_from_slice(tick);
        if self.next == 0 {
            self.samples[length..].copy_from_slice(tick);
        }
        self.next = if self.next + TICK == length { 0 } else { self.next + TICK };
    }
}

/// One of the parallel paths, with its delay in each stage.
#[derive(Debug, Clone)]
struct Line {
    input_tap: usize,
    diffusion: (Delay, usize),
    network: (Delay, usize),
    /// Before each of the two mixing matrices that lead into the network.
    signs: [f32; 2],
}

#[derive(Debug, Clone)]
pub struct Reverb {
    input: [Delay; 2],
    lines: [Line; LINES],
    /// Of the low-pass in each line of the network: its gain, its pole and its state.
    gains: [Lanes; LINES / LANES],
    poles: [Lanes; LINES / LANES],
    states: [Lanes; LINES / LANES],
    /// The phase of each pair's sway, in turns.
    sways: Lanes,
    /// The present tick of each line, after the diffusion and after the network.
    early: Rows,
    tail: Rows,
    /// The gain that gives the tail the power of the input.
    tail_gain: f32,
    /// The samples until it counts as empty, if nothing louder than silence comes.
    left: usize,
    longest_path: usize,
    sample_rate: f32,
}

impl Reverb {
    pub fn new(sample_rate: f32) -> Self {
        let mut random = Random::new(1);
        // One delay lies at random in each of equal steps, on a logarithmic scale.
        let mut delay = |(shortest_s, longest_s): (f32, f32), step: usize| {
            let place = (step as f32 + random.unit()) / LINES as f32;
            ((shortest_s * (longest_s / shortest_s).powf(place) * sample_rate) as usize).max(TICK)
        };
        let with_line = |delay: usize| (Delay::new(delay), delay);
        let mut signs = Random::new(2);
        let lines = std::array::from_fn(|index| Line {
            input_tap: delay(INPUT_TAPS_S, index * 7 % LINES),
            diffusion: with_line(delay(DIFFUSION_S, index * 5 % LINES)),
            network: with_line(delay(NETWORK_S, index)),
            signs: [(); 2].map(|()| signs.signed().signum()),
        });
        let samples = |seconds: f32| ((seconds * sample_rate) as usize).max(TICK);
        Self {
            input: [(); 2].map(|()| Delay::new(samples(INPUT_TAPS_S.1))),
            lines,
            gains: [Lanes::ZERO; _],
            poles: [Lanes::ZERO; _],
            states: [Lanes::ZERO; _],
            sways: Lanes::ZERO,
            early: [[0.0; _]; _],
            tail: [[0.0; _]; _],
            tail_gain: 0.0,
            left: 0,
            longest_path: [INPUT_TAPS_S, DIFFUSION_S, NETWORK_S]
                .map(|it| samples(it.1))
                .iter()
                .sum(),
            sample_rate,
        }
    }

    /// Sets the time in which the bass falls by 60 dB.
    pub fn set_decay(&mut self, seconds: f32) {
        let cosine = (TAU * (TREBLE_HZ / self.sample_rate).min(0.4)).cos();
        let mut lost = 0.0;
        for (index, line) in self.lines.iter().enumerate() {
            let power = 1e-6_f32.powf(line.network.1 as f32 / (seconds * self.sample_rate));
            // The pole of a low-pass that lets through this share of the treble's power.
            let treble = power.powf(1.0 / TREBLE_DECAY - 1.0);
            let half_sum = (1.0 - treble * cosine) / (1.0 - treble);
            let pole = half_sum - (half_sum * half_sum - 1.0).sqrt();
            self.poles[index / LANES].0[index % LANES] = pole;
            self.gains[index / LANES].0[index % LANES] = power.sqrt() * (1.0 - pole);
            lost += (1.0 - power) / LINES as f32;
        }
        self.tail_gain = (lost / (1.0 - lost)).sqrt();
    }

    pub fn is_empty(&self) -> bool {
        self.left == 0
    }

    pub fn clear(&mut self) {
        if std::mem::take(&mut self.left) > 0 {
            let inner =
                self.lines.iter_mut().flat_map(|it| [&mut it.diffusion.0, &mut it.network.0]);
            inner.chain(&mut self.input).for_each(|delay| delay.samples.fill(0.0));
            (self.states, self.sways) = Default::default();
        }
    }

    /// The reverberation of a tick, without the tick itself. It has about the power of the input.
    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, sound: &[[f32; TICK]; 2]) -> [[f32; TICK]; 2] {
        let is_heard = |sides: &[[f32; TICK]; 2]| {
            sides.as_flattened().iter().fold(false, |any, sample| any | (sample.abs() > SILENCE))
        };
        if self.is_empty() && !is_heard(sound) {
            return [[0.0; TICK]; 2];
        }
        let Self { input, lines, early, tail, .. } = self;
        diffuse(simd, sound, input, lines, early);
        for (row, Line { network: (delay, length), .. }) in tail.iter_mut().zip(&*lines) {
            *row = *delay.read(*length);
        }
        self.circulate(simd);
        let (early, tail) = (&self.early, &self.tail);
        let (mut wet, gain) = ([[0.0; TICK]; 2], (1.0 + EARLY_GAIN * EARLY_GAIN).sqrt().recip());
        // Any two rows of an orthogonal matrix give unrelated sides.
        for (side, row) in wet.iter_mut().zip([5, 10]) {
            for ((wet, early), tail) in side.iter_mut().zip(&early[row]).zip(&tail[row]) {
                *wet = gain * (EARLY_GAIN * early + self.tail_gain * tail);
            }
        }
        match self.left {
            _ if is_heard(sound) || is_heard(&wet) => self.left = self.longest_path,
            0..=TICK => self.clear(),
            _ => self.left -= TICK,
        }
        wet
    }

    /// Sends what has come out of the network back in, with the early reflections.
    #[inline(always)]
    fn circulate<S: Simd>(&mut self, simd: S) {
        self.damp(simd);
        self.sway(simd);
        mix(simd, &mut self.tail);
        for ((tail, early), line) in self.tail.iter().zip(&self.early).zip(&mut self.lines) {
            let mut sum = [0.0; TICK];
            for (chunk, sum) in sum.as_chunks_mut().0.iter_mut().enumerate() {
                (load(simd, tail, chunk) + load(simd, early, chunk)).store_array(sum);
            }
            line.network.0.write(&sum);
        }
    }

    /// The low-passes, with a line in each lane.
    #[inline(always)]
    fn damp<S: Simd>(&mut self, simd: S) {
        let (gains, poles) = (load_all(simd, &self.gains), load_all(simd, &self.poles));
        let mut states = load_all(simd, &self.states);
        for chunk in 0..TICK / LANES {
            for (group, rows) in self.tail.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
                let mut square = [states[group]; LANES];
                for (vector, row) in square.iter_mut().zip(&*rows) {
                    *vector = load(simd, row, chunk);
                }
                transpose(&mut square);
                for sample in &mut square {
                    states[group] = poles[group].mul_add(states[group], gains[group] * *sample);
                    *sample = states[group];
                }
                transpose(&mut square);
                for (vector, row) in square.iter().zip(rows) {
                    vector.store_array(&mut row.as_chunks_mut().0[chunk]);
                }
            }
        }
        store_all(&mut self.states, states);
    }

    #[inline(always)]
    fn sway<S: Simd>(&mut self, simd: S) {
        let hz =
            Lanes::INDICES.load(simd).mul_add((SWAY_HZ.1 - SWAY_HZ.0) / LANES as f32, SWAY_HZ.0);
        let before = self.sways.load(simd);
        let after = hz.mul_add(TICK as f32 / self.sample_rate, before).fract();
        self.sways.store(after);
        let ([cosines, sines], [to_cosines, to_sines]) = (rotation(before), rotation(after));
        let mut ramps = [Lanes::ZERO; 4];
        store_all(&mut ramps, [cosines, to_cosines - cosines, sines, to_sines - sines]);

        let (short, long) = self.tail.split_at_mut(LINES / 2);
        for (pair, (a, b)) in short.iter_mut().zip(long).enumerate() {
            let mut done = Lanes::INDICES.load(simd) * (TICK as f32).recip();
            for (a, b) in a.as_chunks_mut().0.iter_mut().zip(b.as_chunks_mut().0) {
                let cosine = done.mul_add(ramps[1].0[pair], ramps[0].0[pair]);
                let sine = done.mul_add(ramps[3].0[pair], ramps[2].0[pair]);
                let (x, y) = (Vector::load_array_ref(simd, a), Vector::load_array_ref(simd, b));
                cosine.mul_sub(x, sine * y).store_array(a);
                sine.mul_add(x, cosine * y).store_array(b);
                done += LANES as f32 / TICK as f32;
            }
        }
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, row: &[f32; TICK], chunk: usize) -> Vector<S> {
    Vector::load_array_ref(simd, &row.as_chunks().0[chunk])
}

#[inline(always)]
fn copy_scaled<S: Simd>(simd: S, from: &[f32; TICK], factor: f32, to: &mut [f32; TICK]) {
    for (chunk, to) in to.as_chunks_mut().0.iter_mut().enumerate() {
        (load(simd, from, chunk) * factor).store_array(to);
    }
}

/// The cosine and the sine of each pair's angle, at these phases of the sway.
#[inline(always)]
fn rotation<S: Simd>(turns: Vector<S>) -> [Vector<S>; 2] {
    let tangent = slow_sines(turns) * SWAY;
    let scale = tangent.mul_add(tangent, 1.0).recip();
    [(-tangent).mul_add(tangent, 1.0) * scale, tangent * 2.0 * scale]
}

/// Writes the early reflections of a tick.
#[inline(always)]
fn diffuse<S: Simd>(
    simd: S,
    sound: &[[f32; TICK]; 2],
    input: &mut [Delay; 2],
    lines: &mut [Line; LINES],
    rows: &mut Rows,
) {
    for (index, (row, line)) in rows.iter_mut().zip(&*lines).enumerate() {
        copy_scaled(simd, input[index % 2].read(line.input_tap), line.signs[0], row);
    }
    input.iter_mut().zip(sound).for_each(|(delay, side)| delay.write(side));
    mix(simd, rows);
    for (row, Line { diffusion: (delay, length), signs, .. }) in rows.iter_mut().zip(lines) {
        delay.write(row);
        copy_scaled(simd, delay.read(*length + TICK), signs[1], row);
    }
    mix(simd, rows);
}

/// Hadamard's orthogonal matrix: each row gets an equal share of every other.
#[inline(always)]
fn mix<S: Simd>(simd: S, rows: &mut Rows) {
    for chunk in 0..TICK / LANES {
        let mut lines = [Vector::splat(simd, 0.0); LINES];
        for (line, row) in lines.iter_mut().zip(rows.iter()) {
            *line = load(simd, row, chunk) * 0.25;
        }
        // Each pass pairs neighbours and parts their sums from their differences.
        for _ in 0..LINES.ilog2() {
            let before = lines;
            for pair in 0..LINES / 2 {
                lines[pair] = before[2 * pair] + before[2 * pair + 1];
                lines[pair + LINES / 2] = before[2 * pair] - before[2 * pair + 1];
            }
        }
        for (line, row) in lines.iter().zip(rows.iter_mut()) {
            row.as_chunks_mut().0[chunk] = line.to_array();
        }
    }
}
