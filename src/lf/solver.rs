//! Exact Rd control, after Wang & Gobl.
//!
//! A pulse must meet two conditions: its peak flow gives Rd, and its flow ends at zero. The paper
//! steps Te and α together. Here Newton-Raphson on α meets the first condition at each trial Te,
//! and Newton-Raphson on Te meets the second, so both can be kept inside a bracket. That converges
//! at the fold near Rd 1.72 too, where the joint Jacobian is singular.

use super::phases::{OpenPhase, ReturnPhase};
use super::shape::{RD_RANGE, Shape, UP_PER_RD};
use crate::dsp::choice;
use crate::dsp::roots::{false_position, newton};

pub(super) const MIN_TE: f64 = 1e-3;
/// The pulse is undefined at Rk = 0 and Rk = 1.
pub(super) const RK_RANGE: (f64, f64) = (0.05, 0.85);
/// Tb is at least this multiple of Ta, because ε vanishes as Ta nears Tb.
pub(super) const MIN_TB_PER_TA: f64 = 1.02;
/// The same limit where Ra is solved for. It is larger, or the nearest pulse would not be unique.
const SOLVED_TB_PER_TA: f64 = 1.5;
/// Ta is at most this multiple of the peak flow Up, because the open phase vanishes as the return
/// phase comes to take all of the flow.
pub(super) const MAX_TA_PER_UP: f64 = 0.75;
/// A value within this share of what was asked for meets the request.
pub(super) const TOLERANCE: f64 = 1e-5;

choice! {
    /// The two k-factors that are set. The third follows from Rd.
    KPair {
        KkKa = "kk-ka",
        KgKa = "kg-ka",
        KgKk = "kg-kk",
    }
}

impl KPair {
    /// The pair in which those of kk, ka and kg are set that are given. All three make none.
    pub fn of(given: [bool; 3]) -> Option<Self> {
        match given {
            [_, _, false] => Some(Self::KkKa),
            [false, _, true] => Some(Self::KgKa),
            [true, false, true] => Some(Self::KgKk),
            [true, true, true] => None,
        }
    }
}

/// Factors on the Rk, Ra and Rg that Rd predicts (Wang & Gobl, equations 20 to 22).
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct KFactors {
    pub pair: KPair,
    pub kk: f64,
    pub ka: f64,
    pub kg: f64,
}

impl KFactors {
    pub const KK: (f64, f64) = (0.5, 2.0);
    pub const KA: (f64, f64) = (0.2, 3.0);
    pub const KG: (f64, f64) = (0.5, 2.5);

    /// The factors that turn the predictions for `rd` into `shape`.
    pub fn of(shape: &Shape, rd: f64, pair: KPair) -> Self {
        let (rk, ra) = predictions(rd);
        let rg = predicted(rd).rg();
        Self { pair, kk: shape.rk / rk, ka: shape.ra() / ra, kg: shape.rg() / rg }
    }
}

impl Default for KFactors {
    fn default() -> Self {
        Self { pair: KPair::KkKa, kk: 1.0, ka: 1.0, kg: 1.0 }
    }
}

/// A pulse with exactly the Rd that was asked for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Solution {
    pub shape: Shape,
    /// No pulse has the k-factors that were asked for, and this is the nearest.
    pub clamped: bool,
}

/// The pulse for an Rd within [`RD_RANGE`], with Tb = 1 − Te.
pub fn solve(rd: f64, k: KFactors) -> Solution {
    let rd = rd.clamp(RD_RANGE.0, RD_RANGE.1);
    let (predicted_rk, predicted_ra) = predictions(rd);
    let target = PeakFlowTarget { up: UP_PER_RD * rd };
    let within = |factor: f64, (min, max): (f64, f64)| factor.clamp(min, max);
    let ra_for = |ka| (within(ka, KFactors::KA) * predicted_ra).min(MAX_TA_PER_UP * target.up);
    let kk = within(k.kk, KFactors::KK);
    let same = |a: f64, b: f64| (a / b - 1.0).abs() < TOLERANCE;

    if k.pair == KPair::KkKa {
        let shape = target.with_skew(within(kk * predicted_rk, RK_RANGE), ra_for(k.ka));
        // Above Rd 1.72 the prediction itself needs raising, which is no fault of the request.
        let rk_met = same(shape.rk, k.kk * predicted_rk) || (k.kk == 1.0 && k.ka >= 1.0);
        return Solution { shape, clamped: !(rk_met && same(shape.ra(), k.ka * predicted_ra)) };
    }
    let neutral = target.with_skew(predicted_rk, predicted_ra);
    let tp = neutral.tp() / within(k.kg, KFactors::KG);
    let (shape, other_met) = if k.pair == KPair::KgKa {
        let shape = target.with_peak_time(tp, ra_for(k.ka));
        (shape, same(shape.ra(), k.ka * predicted_ra))
    } else {
        // Where the prediction was raised, kk = 1 still means the neutral pulse.
        let rk_for = |kk: f64| (kk * predicted_rk).max(kk.min(1.0) * neutral.rk);
        let ra_range = (ra_for(KFactors::KA.0), ra_for(KFactors::KA.1));
        let shape = target.with_peak_time_and_skew(tp, within(rk_for(kk), RK_RANGE), ra_range);
        (shape, same(shape.rk, rk_for(k.kk)))
    };
    Solution { shape, clamped: !(other_met && same(shape.rg(), k.kg * neutral.rg())) }
}

/// The pulse for an Rd with all k-factors at 1.
pub fn predicted(rd: f64) -> Shape {
    solve(rd, KFactors::default()).shape
}

/// Rk and Ra as Rd predicts them (Wang & Gobl, equations 2 and 3).
fn predictions(rd: f64) -> (f64, f64) {
    (0.118 * rd + 0.224, 0.048 * rd - 0.01)
}

fn longest_te(ra: f64) -> f64 {
    1.0 - MIN_TB_PER_TA * ra
}

/// The peak flow that every trial pulse is given.
pub(super) struct PeakFlowTarget {
    pub up: f64,
}

/// How far a trial pulse is from closing.
struct Imbalance {
    /// The flow left at the end of the period.
    flow: f64,
    /// Its slope by Te.
    slope: f64,
}

impl PeakFlowTarget {
    /// `growth` is α·Te: a guess going in, and the solution coming out.
    fn try_pulse(&self, open: &OpenPhase, te: f64, ra: f64, growth: &mut f64) -> Imbalance {
        *growth = open.growth_for_peak(self.up / te, *growth);
        let (peak, peak_slope) = open.peak_flow(*growth);
        let (end, end_slope) = open.end_flow(*growth, (-*growth).exp());
        let closing = ReturnPhase::with_ta(ra, 1.0 - te);
        Imbalance {
            flow: te * end - closing.flow(),
            slope: end - end_slope * peak / peak_slope + closing.flow_slope(),
        }
    }

    fn flow_left(&self, te: f64, rk: f64, ra: f64) -> f64 {
        self.try_pulse(&OpenPhase::new(rk), te, ra, &mut 1.0).flow
    }

    /// The fold, where the two solutions for Te meet: the Te that leaves the least flow, and that
    /// flow. A pulse exists if it is not above zero.
    pub fn fold(&self, rk: f64, ra: f64) -> (f64, f64) {
        let (open, mut growth) = (OpenPhase::new(rk), 1.0);
        // The fold comes from the return phase running out of room, which takes Tb near Ta.
        let earliest = (1.0 - 10.0 * ra).max(0.1);
        let fall = |te| -self.try_pulse(&open, te, ra, &mut growth).slope;
        let (Ok(te) | Err(te)) = false_position(fall, earliest, longest_te(ra));
        (te, self.try_pulse(&open, te, ra, &mut growth).flow)
    }

    /// Finds Te: the lower of the two roots. If there is none, Rk is raised until they meet.
    fn with_skew(&self, rk: f64, ra: f64) -> Shape {
        let (fold_te, flow) = self.fold(rk, ra);
        let (te, rk) = if flow < 0.0 {
            let (open, mut growth) = (OpenPhase::new(rk), 1.0);
            let error = |te| {
                let trial = self.try_pulse(&open, te, ra, &mut growth);
                (trial.flow, trial.slope)
            };
            (newton(error, MIN_TE, fold_te, 0.6 * fold_te), rk)
        } else {
            let (Ok(rk) | Err(rk)) = false_position(|rk| self.fold(rk, ra).1, rk, RK_RANGE.1);
            (self.fold(rk, ra).0, rk)
        };
        Shape::balanced(te, rk, ra, 1.0 - te)
    }

    /// Finds Rk. If there is none, Tp is changed too.
    fn with_peak_time(&self, tp: f64, ra: f64) -> Shape {
        let te_at = |rk: f64| (tp * (1.0 + rk)).min(longest_te(ra));
        match false_position(|rk| self.flow_left(te_at(rk), rk, ra), RK_RANGE.0, RK_RANGE.1) {
            Ok(rk) => Shape::balanced(te_at(rk), rk, ra, 1.0 - te_at(rk)),
            Err(rk) => self.with_skew(rk, ra),
        }
    }

    /// Finds Ra. If there is none within `ra_range`, Rk is changed too.
    fn with_peak_time_and_skew(&self, tp: f64, rk: f64, (min, max): (f64, f64)) -> Shape {
        let te = tp * (1.0 + rk);
        if te >= longest_te(min) {
            return self.with_peak_time(tp, min);
        }
        let max_at = |te: f64| ((1.0 - te) / SOLVED_TB_PER_TA).clamp(min, max);
        match false_position(|ra| self.flow_left(te, rk, ra), min, max_at(te)) {
            Ok(ra) => Shape::balanced(te, rk, ra, 1.0 - te),
            Err(_) if self.flow_left(te, rk, min) <= 0.0 => self.with_peak_time(tp, min),
            Err(_) => {
                // Even the longest return phase leaves flow, so the open phase must close further.
                let te_at = |rk: f64| (tp * (1.0 + rk)).min(longest_te(min));
                let flow = |rk| self.flow_left(te_at(rk), rk, max_at(te_at(rk)));
                match false_position(flow, rk, RK_RANGE.1) {
                    Ok(rk) => Shape::balanced(te_at(rk), rk, max_at(te_at(rk)), 1.0 - te_at(rk)),
                    Err(rk) => self.with_skew(rk, max_at(te_at(rk))),
                }
            }
        }
    }
}
