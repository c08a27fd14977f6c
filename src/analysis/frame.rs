//! One frame of the analysis: the pitch, pulse, noise and tract at one moment.

use std::f64::consts::PI;

use super::RATE;
use super::treble::Treble;
use crate::dsp::lpc::Predictor;
use crate::dsp::mix;
use crate::dsp::warping::Warp;
use crate::lf::{self, KFactors, KPair, RD_RANGE, Shape};

pub const TRACT_ORDER: usize = 20;
pub const NOISE_ORDER: usize = 4;

/// The frequency warping of the tract and noise filters, which is near the mel scale. It is part of
/// every stored frame.
pub(super) const WARP: Warp = Warp(0.45);

/// Line spectral frequencies are kept this far apart on the warped axis, which keeps their filter
/// stable.
const MIN_LINE_GAP_HZ: f64 = 4.0;

/// The ranges of a natural pulse, with times in periods. The return phase leaves some of the closed
/// phase free.
const TE_RANGE: (f64, f64) = (0.15, 0.97);
const RA_RANGE: (f64, f64) = (0.002, 0.25);
const MAX_TA_PER_TB: f64 = 0.9;
const SPEED_RANGE: (f64, f64) = (1.2, 10.0);

/// The shape of a pulse, apart from its pitch (Muthukumar et al., equations 2 to 4).
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Quotients {
    /// (Te + Ta)/T0.
    pub open: f64,
    /// Tp/(Te − Tp).
    pub speed: f64,
    /// Ta/T0.
    pub returning: f64,
}

impl Quotients {
    /// The pulse with Rd 1, which stands in where there is none.
    pub const MODAL: Self = Self { open: 0.630_343, speed: 2.923_977, returning: 0.038 };

    pub fn of(shape: &Shape) -> Self {
        Self { open: shape.open_quotient(), speed: shape.rk.recip(), returning: shape.ra() }
    }

    /// The pulse with Rd times `factor`, and the same kk and ka.
    pub fn with_rd_times(&self, factor: f64) -> Shape {
        let shape = self.shape();
        if factor == 1.0 {
            return shape;
        }
        let rd = shape.rd();
        lf::solve(rd * factor, KFactors::of(&shape, rd.clamp(RD_RANGE.0, RD_RANGE.1), KPair::KkKa))
            .shape
    }

    /// The nearest pulse that a voice can make.
    pub fn shape(&self) -> Shape {
        let te = (self.open - self.returning).clamp(TE_RANGE.0, TE_RANGE.1);
        let ra = self.returning.clamp(RA_RANGE.0, (MAX_TA_PER_TB * (1.0 - te)).min(RA_RANGE.1));
        Shape::balanced(te, self.speed.clamp(SPEED_RANGE.0, SPEED_RANGE.1).recip(), ra, 1.0 - te)
    }
}

/// A pulse train and a noise, which both pass through one tract. A frame with a weak pulse is
/// mostly noise: there is no switch between voiced and voiceless.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Frame {
    /// 0 without a pulse.
    pub f0_hz: f64,
    /// The strength of the excitation.
    pub ee: f64,
    pub quotients: Quotients,
    /// The RMS of the white noise that goes into the noise filter.
    pub noise: f64,
    /// Line spectral frequencies, where they lie on the ordinary axis.
    pub noise_hz: [f64; NOISE_ORDER],
    pub tract_hz: [f64; TRACT_ORDER],
    pub treble: Treble,
}

impl Frame {
    pub fn silent() -> Self {
        // The lines of a flat filter are evenly spaced.
        let line = |index: usize, order: usize| {
            unwarped_hz(0.5 * RATE * (index + 1) as f64 / (order + 1) as f64)
        };
        let noise_hz = std::array::from_fn(|index| line(index, NOISE_ORDER));
        let tract_hz = std::array::from_fn(|index| line(index, TRACT_ORDER));
        Self {
            f0_hz: 0.0,
            ee: 0.0,
            quotients: Quotients::MODAL,
            noise: 0.0,
            noise_hz,
            tract_hz,
            treble: Treble::SILENT,
        }
    }

    pub fn has_pulse(&self) -> bool {
        self.f0_hz > 0.0
    }

    pub(super) fn tract(&self) -> Predictor<TRACT_ORDER> {
        predictor(&self.tract_hz)
    }

    pub(super) fn noise_filter(&self) -> Predictor<NOISE_ORDER> {
        predictor(&self.noise_hz)
    }

    /// The frame at `share` of the way to the next. Where a pulse starts or stops, the nearer one.
    pub fn interpolate(&self, next: &Self, share: f64) -> Self {
        if self.has_pulse() != next.has_pulse() {
            return if share < 0.5 { *self } else { *next };
        }
        let line = |a: f64, b: f64| mix(a, b, share);
        let level =
            |a: f64, b: f64| if a > 0.0 && b > 0.0 { a * (b / a).powf(share) } else { line(a, b) };
        let (own, other) = (self.quotients, next.quotients);
        Self {
            f0_hz: level(self.f0_hz, next.f0_hz),
            ee: level(self.ee, next.ee),
            quotients: Quotients {
                open: line(own.open, other.open),
                speed: level(own.speed, other.speed),
                returning: level(own.returning, other.returning),
            },
            noise: level(self.noise, next.noise),
            noise_hz: std::array::from_fn(|index| line(self.noise_hz[index], next.noise_hz[index])),
            tract_hz: std::array::from_fn(|index| line(self.tract_hz[index], next.tract_hz[index])),
            treble: self.treble.interpolate(&next.treble, share as f32),
        }
    }
}

/// A frequency on the warped axis, which also ends at half the sample rate.
pub fn warped_hz(hz: f64) -> f64 {
    WARP.apply(hz * 2.0 * PI / RATE) * RATE / (2.0 * PI)
}

pub fn unwarped_hz(hz: f64) -> f64 {
    WARP.undo(hz * 2.0 * PI / RATE) * RATE / (2.0 * PI)
}

pub(super) fn lsp_hz<const N: usize>(filter: &Predictor<N>) -> [f64; N] {
    filter.line_spectrum().map(|radians| unwarped_hz(radians * RATE / (2.0 * PI)))
}

/// Lines that are out of order or out of the band are moved as little as makes the filter stable.
fn predictor<const N: usize>(lsp_hz: &[f64; N]) -> Predictor<N> {
    let mut lines = lsp_hz.map(warped_hz);
    lines.sort_by(f64::total_cmp);
    let lines = with_min_spacing(lines, MIN_LINE_GAP_HZ);
    Predictor::from_line_spectrum(&lines.map(|hz| hz * 2.0 * PI / RATE))
}

/// Pushes each line up until it lies `gap_hz` above the one before, as far as the band has room.
pub fn with_min_spacing<const N: usize>(lsp_hz: [f64; N], gap_hz: f64) -> [f64; N] {
    let mut last_hz = 0.0;
    std::array::from_fn(|index| {
        let max_hz = 0.5 * RATE - (N - index) as f64 * gap_hz;
        last_hz = lsp_hz[index].max(last_hz + gap_hz).min(max_hz);
        last_hz
    })
}
