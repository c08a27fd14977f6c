//! The pulses of a contour, solved from last to first (Wang & Gobl, section 5).

use std::collections::VecDeque;

use super::excitations::Excitations;
use super::{Contour, Point};
use crate::dsp::track::{Knot, value_at};
use crate::lf::{self, KFactors, NextPulse, Shape, Solution};
use crate::phonation::{Voicing, reshape};

/// A pulse's hold on those before it dies away within a few periods. So a long stretch is solved
/// a batch at a time, each from this far past its end, and memory stays flat.
const BATCH: usize = 2048;
const LOOKAHEAD: usize = 128;
/// The first open phase depends a little on where it puts the excitations. So it is solved a few
/// times, each with a short lookahead.
const TRIALS: usize = 3;
const TRIAL_PULSES: usize = 16;
/// The last pulse may end this long after its stretch, which is rounding.
const SLACK_S: f64 = 1e-7;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pulse {
    /// The time of the excitation.
    pub seconds: f64,
    /// T0 of the open phase, which ends at the excitation. It is the unit of the shapes.
    pub period_s: f64,
    /// T0 of the return phase.
    pub next_period_s: f64,
    pub ee: f64,
    pub shape: Shape,
    /// The shape before the phonation type.
    pub modal: Shape,
    /// No pulse has the contour's k-factors here, and this is the nearest.
    pub is_clamped: bool,
}

impl Pulse {
    pub fn opening_s(&self) -> f64 {
        self.seconds - self.shape.te * self.period_s
    }
}

/// All pulses, in order of time.
pub fn pulses<'a>(contour: &'a Contour, voicing: &'a Voicing) -> impl Iterator<Item = Pulse> + 'a {
    let stretches = contour.glottis.0.split(|(_, point)| point.f0_hz == 0.0);
    stretches.filter(|knots| knots.len() > 1).flat_map(|knots| Stretch::new(knots, voicing))
}

/// The pulses from one pause to the next. The first opens as the stretch begins, and the last is
/// the last that can close before it ends.
struct Stretch<'a> {
    knots: &'a [Knot<Point>],
    voicing: &'a Voicing,
    excitations: Excitations<'a>,
    /// The excitations of the pulses that are still to be solved.
    times: Vec<f64>,
    /// The excitation before those.
    previous: Option<f64>,
    solved: VecDeque<Pulse>,
    given: u64,
    /// The last steady pulse that was solved, which is most often the next one too.
    steady: Option<((f64, KFactors), Solution)>,
}

impl<'a> Stretch<'a> {
    fn new(knots: &'a [Knot<Point>], voicing: &'a Voicing) -> Self {
        let (start, mut first) = (knots[0].0, knots[0].0);
        for _ in 0..TRIALS {
            let mut trial = Self::starting_at(knots, voicing, first);
            trial.solve(1, TRIAL_PULSES);
            let Some(pulse) = trial.solved.front() else { break };
            first = start + pulse.seconds - pulse.opening_s();
        }
        Self::starting_at(knots, voicing, first)
    }

    fn starting_at(knots: &'a [Knot<Point>], voicing: &'a Voicing, first: f64) -> Self {
        Self {
            knots,
            voicing,
            excitations: Excitations::new(knots, voicing, first),
            times: Vec::new(),
            previous: None,
            solved: VecDeque::new(),
            given: 0,
            steady: None,
        }
    }

    /// Solves the next `count` pulses, starting from `lookahead` pulses after them.
    fn solve(&mut self, count: usize, lookahead: usize) {
        let wanted = count + lookahead - self.times.len();
        self.times.extend(self.excitations.by_ref().take(wanted));
        let end = self.knots[self.knots.len() - 1].0;
        let mut following: Option<Pulse> = None;
        for index in (0..self.times.len()).rev() {
            let pulse = self.pulse(index, following);
            if following.is_some()
                || pulse.seconds + pulse.modal.tb * pulse.period_s < end + SLACK_S
            {
                following = Some(pulse);
                if index < count {
                    self.solved.push_front(pulse);
                }
            }
        }
        self.previous = self.times.drain(..count.min(self.times.len())).next_back();
    }

    fn pulse(&mut self, index: usize, following: Option<Pulse>) -> Pulse {
        let seconds = self.times[index];
        let point = value_at(self.knots, seconds);
        let before = index.checked_sub(1).map(|index| self.times[index]).or(self.previous);
        // The first open phase and the last return phase borrow the only period that they have.
        let period_s = match (before, self.times.get(index + 1)) {
            (Some(before), _) => seconds - before,
            (None, Some(after)) => after - seconds,
            (None, None) => (point.f0_hz * f64::from(self.voicing.pitch_factor)).recip(),
        };
        let next_period_s = following.map_or(period_s, |next| next.period_s);
        let steady = self.steady(&point);
        let fitted = following.map_or(steady, |next| {
            let period = next_period_s / period_s;
            let next_pulse = NextPulse { period, tb: (1.0 - next.modal.te) * period };
            lf::solve_before(&steady.shape, point.k.pair, next_pulse)
        });
        Pulse {
            seconds,
            period_s,
            next_period_s,
            ee: point.ee,
            shape: reshape(&fitted.shape, self.voicing.opening.into()),
            modal: fitted.shape,
            is_clamped: steady.clamped || fitted.clamped,
        }
    }

    fn steady(&mut self, point: &Point) -> Solution {
        let key = (point.rd, point.k);
        let known = self.steady.filter(|known| known.0 == key);
        self.steady.insert(known.unwrap_or_else(|| (key, lf::solve(point.rd, point.k)))).1
    }
}

impl Iterator for Stretch<'_> {
    type Item = Pulse;

    fn next(&mut self) -> Option<Pulse> {
        if self.solved.is_empty() {
            self.solve(BATCH, LOOKAHEAD);
        }
        let mut pulse = self.solved.pop_front()?;
        let offset = self.voicing.perturbation.offset(self.given, pulse.shape.open_quotient());
        pulse.seconds += offset.delay_periods * pulse.period_s;
        pulse.ee *= f64::from(offset.gain);
        self.given += 1;
        Some(pulse)
    }
}
