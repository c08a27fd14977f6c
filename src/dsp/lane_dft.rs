//! Short inverse DFTs of several real signals at once, one in each lane of the widest vector.
//!
//! A short transform alone spends most of its time on moving values between lanes, and on getting
//! started. Side by side, transforms need no such moves but for one transposition at the end.

use std::f32::consts::FRAC_1_SQRT_2;
use std::f64::consts::TAU;

use fearless_simd::prelude::*;
use num_complex::Complex32;

use super::complexes::Complexes;
use super::simd::{MAX_WIDTH, transpose};

/// The longest of the lengths, which are 64, 96 and 128.
pub const MAX_LENGTH: usize = 128;
/// The complex transform of half the length is taken as so many columns of 4, 6 or 8 rows.
const COLUMNS: usize = 8;

/// A complex number for each lane, in memory.
#[derive(Debug, Clone, Copy)]
#[repr(align(64))]
pub struct Cell([f32; 2 * MAX_WIDTH]);

/// Room for the bins of the longest transform.
pub type Cells = [Cell; MAX_LENGTH / 2];

impl Cell {
    pub const ZERO: Self = Self([0.0; _]);

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> Complexes<S> {
        let (re, im) = self.0[..2 * S::f32s::LEN].split_at(S::f32s::LEN);
        Complexes { re: S::f32s::from_slice(simd, re), im: S::f32s::from_slice(simd, im) }
    }

    #[inline(always)]
    pub fn store<S: Simd>(&mut self, value: Complexes<S>) {
        let (re, im) = self.0[..2 * S::f32s::LEN].split_at_mut(S::f32s::LEN);
        value.re.store_slice(re);
        value.im.store_slice(im);
    }

    pub fn set_lane<S: Simd>(&mut self, lane: usize, value: Complex32) {
        (self.0[lane], self.0[S::f32s::LEN + lane]) = (value.re, value.im);
    }
}

/// A transform of one length.
pub struct LaneDft {
    half: usize,
    /// For folding the real signal's spectrum into that of a complex one of half the length.
    folding: [Complex32; MAX_LENGTH / 4],
    /// Between the columns' transforms and the rows', by column and row.
    twiddles: [[Complex32; COLUMNS]; COLUMNS],
}

impl LaneDft {
    /// `None` for a length that it does not have.
    pub fn new(length: usize) -> Option<Self> {
        let turn = |steps: usize| {
            let (sine, cosine) = (TAU * steps as f64 / length as f64).sin_cos();
            Complex32::new(cosine as f32, sine as f32)
        };
        matches!(length, 64 | 96 | MAX_LENGTH).then(|| Self {
            half: length / 2,
            folding: std::array::from_fn(|bin| turn(bin) * Complex32::I),
            twiddles: std::array::from_fn(|column| {
                std::array::from_fn(|row| turn(2 * column * row))
            }),
        })
    }

    /// Writes the unnormalised transform of each lane to the start of its own row of `samples`. The
    /// `bins` run from 0 Hz up, and that at the Nyquist frequency is taken to be zero. They are used up.
    #[inline(always)]
    pub fn run<S: Simd, const ROW: usize>(
        &self,
        simd: S,
        [bins, spare]: &mut [Cells; 2],
        (samples, first): (&mut [[f32; ROW]; MAX_WIDTH], usize),
    ) {
        self.fold(simd, bins);
        match self.half / COLUMNS {
            4 => self.transform(
                simd,
                bins,
                spare,
                #[inline(always)]
                |rows| dft_4(rows),
            ),
            6 => self.transform(
                simd,
                bins,
                spare,
                #[inline(always)]
                |rows| dft_6(rows),
            ),
            _ => self.transform(
                simd,
                bins,
                spare,
                #[inline(always)]
                |rows| dft_8(rows),
            ),
        }
        // The real and the imaginary part of each result are two samples in a row.
        let width = S::f32s::LEN;
        for (block, cells) in spare[..self.half].chunks_exact(width / 2).enumerate() {
            let mut vectors = [S::f32s::splat(simd, 0.0); MAX_WIDTH];
            for (pair, cell) in vectors.as_chunks_mut().0.iter_mut().zip(cells) {
                let Complexes { re, im } = cell.load(simd);
                *pair = [re, im];
            }
            transpose(&mut vectors);
            for (row, vector) in samples.iter_mut().zip(&vectors[..width]) {
                vector.store_slice(&mut row[first + block * width..][..width]);
            }
        }
    }

    #[inline(always)]
    fn fold<S: Simd>(&self, simd: S, bins: &mut Cells) {
        let (low, high) = bins[..self.half].split_at_mut(self.half / 2);
        let (zero_hz, middle) = (low[0].load(simd).re, high[0].load(simd));
        low[0].store(Complexes::<S> { re: zero_hz, im: zero_hz });
        high[0].store(Complexes::<S> { re: middle.re * 2.0, im: middle.im * -2.0 });
        let pairs = low[1..].iter_mut().zip(high[1..].iter_mut().rev());
        for ((low, high), &twiddle) in pairs.zip(&self.folding[1..]) {
            let (bin, mirror) = (low.load(simd), high.load(simd).conjugate());
            let (even, odd) = (bin + mirror, (bin - mirror).times(Complexes::splat(simd, twiddle)));
            low.store(even + odd);
            high.store((even - odd).conjugate());
        }
    }

    #[inline(always)]
    fn transform<S: Simd, const ROWS: usize>(
        &self,
        simd: S,
        bins: &mut Cells,
        results: &mut Cells,
        column_dft: impl Fn([Complexes<S>; ROWS]) -> [Complexes<S>; ROWS],
    ) {
        let zero = Complexes::splat(simd, Complex32::ZERO);
        for column in 0..COLUMNS {
            let mut values = [zero; ROWS];
            for row in 0..ROWS {
                values[row] = bins[COLUMNS * row + column].load(simd);
            }
            let values = column_dft(values);
            bins[column].store(values[0]);
            for row in 1..ROWS {
                let twiddle = Complexes::splat(simd, self.twiddles[column][row]);
                bins[COLUMNS * row + column].store(values[row].times(twiddle));
            }
        }
        for row in 0..ROWS {
            let mut values = [zero; COLUMNS];
            for column in 0..COLUMNS {
                values[column] = bins[COLUMNS * row + column].load(simd);
            }
            for (column, &value) in dft_8(values).iter().enumerate() {
                results[row + ROWS * column].store(value);
            }
        }
    }
}

#[inline(always)]
fn dft_3<S: Simd>([a, b, c]: [Complexes<S>; 3]) -> [Complexes<S>; 3] {
    let (sum, turned) = (b + c, (b - c).times_i().scaled(0.866_025_4));
    let centre = a - sum.scaled(0.5);
    [a + sum, centre + turned, centre - turned]
}

#[inline(always)]
fn dft_4<S: Simd>([a, b, c, d]: [Complexes<S>; 4]) -> [Complexes<S>; 4] {
    let (even, odd, turned) = (a + c, b + d, (b - d).times_i());
    [even + odd, a - c + turned, even - odd, a - c - turned]
}

/// Good's algorithm, which needs no twiddles since 2 and 3 share no factor.
#[inline(always)]
fn dft_6<S: Simd>([a, b, c, d, e, f]: [Complexes<S>; 6]) -> [Complexes<S>; 6] {
    let (x, y) = (dft_3([a, c, e]), dft_3([d, f, b]));
    [x[0] + y[0], x[1] - y[1], x[2] + y[2], x[0] - y[0], x[1] + y[1], x[2] - y[2]]
}

#[inline(always)]
fn dft_8<S: Simd>([a, b, c, d, e, f, g, h]: [Complexes<S>; 8]) -> [Complexes<S>; 8] {
    let (x, [y0, y1, y2, y3]) = (dft_4([a, c, e, g]), dft_4([b, d, f, h]));
    let y1 = (y1.times_i() + y1).scaled(FRAC_1_SQRT_2);
    let y3 = (y3.times_i() - y3).scaled(FRAC_1_SQRT_2);
    let y2 = y2.times_i();
    [x[0] + y0, x[1] + y1, x[2] + y2, x[3] + y3, x[0] - y0, x[1] - y1, x[2] - y2, x[3] - y3]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dsp::random::Random;
    use crate::dsp::simd::{dispatch, every_level};

    fn worst_error<S: Simd>(simd: S, length: usize) -> f32 {
        let (mut random, mut cells) = (Random::new(1), [[Cell::ZERO; _]; 2]);
        let inverse = realfft::RealFftPlanner::new().plan_fft_inverse(length);
        let mut expected = vec![vec![0.0; length]; S::f32s::LEN];
        for (lane, expected) in expected.iter_mut().enumerate() {
            let mut bins = inverse.make_input_vec();
            for (index, (bin, cell)) in bins[..length / 2].iter_mut().zip(&mut cells[0]).enumerate()
            {
                *bin = Complex32::new(random.signed(), random.signed() * f32::from(index > 0));
                cell.set_lane::<S>(lane, *bin);
            }
            inverse.process(&mut bins, expected).unwrap();
        }
        let mut found = [[0.0; MAX_LENGTH]; _];
        LaneDft::new(length).unwrap().run(simd, &mut cells, (&mut found, 0));
        let pairs =
            expected.iter().zip(&found).flat_map(|(expected, found)| expected.iter().zip(found));
        pairs.map(|(expected, found)| (expected - found).abs()).fold(0.0, f32::max)
    }

    #[test]
    fn every_lane_of_every_instruction_set_agrees_with_realfft() {
        for level in every_level() {
            for length in [64, 96, 128] {
                let error = dispatch!(level, simd => worst_error(simd, length));
                assert!(error < 2e-5, "{level:?}, length {length}: {error}");
            }
        }
    }
}
