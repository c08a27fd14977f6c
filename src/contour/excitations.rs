//! When the glottis closes: each time that the integral of f0 has grown by one.

use super::Point;
use crate::dsp::track::{Knot, value_at};
use crate::phonation::Voicing;

/// The times of the excitations in a voiced stretch, in seconds.
#[derive(Clone)]
pub struct Excitations<'a> {
    /// From the knot before `next` on.
    knots: &'a [Knot<Point>],
    voicing: &'a Voicing,
    next: Option<f64>,
}

impl<'a> Excitations<'a> {
    pub fn new(knots: &'a [Knot<Point>], voicing: &'a Voicing, first: f64) -> Self {
        let end = knots[knots.len() - 1].0;
        Self { knots, voicing, next: Some(first).filter(|&first| first <= end) }
    }

    fn after(&mut self, mut seconds: f64) -> Option<f64> {
        let factor = self.voicing.pitch_factor * self.voicing.perturbation.f0_factor(seconds);
        let mut cycles = f64::from(factor).recip();
        loop {
            let [(start, from), (end, to)] = *self.knots.first_chunk()?;
            if end > seconds {
                let f0_hz = value_at(&self.knots[..2], seconds).f0_hz;
                let left = 0.5 * (f0_hz + to.f0_hz) * (end - seconds);
                if left >= cycles {
                    // The root of f0·t + ½·slope·t² = cycles, in the form that holds at no slope.
                    let slope = (to.f0_hz - from.f0_hz) / (end - start);
                    let last_hz = (f0_hz * f0_hz + 2.0 * slope * cycles).max(0.0).sqrt();
                    return Some(seconds + 2.0 * cycles / (f0_hz + last_hz));
                }
                (seconds, cycles) = (end, cycles - left);
            }
            self.knots = &self.knots[1..];
        }
    }
}

impl Iterator for Excitations<'_> {
    type Item = f64;

    fn next(&mut self) -> Option<f64> {
        let seconds = self.next?;
        self.next = self.after(seconds);
        Some(seconds)
    }
}
