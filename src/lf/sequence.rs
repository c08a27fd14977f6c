//! Solving a pulse whose neighbours differ from it (Wang & Gobl, section 5).
//!
//! A period runs from one excitation to the next, so a pulse's return phase lies in the next
//! period, and ends where the next pulse opens. Tb is then given, and is no longer 1 − Te.

use super::phases::{OpenPhase, ReturnPhase};
use super::shape::{MIN_RA, Shape, UP_PER_RD};
use super::solver::{
    KPair, MAX_TA_PER_UP, MIN_TB_PER_TA, MIN_TE, PeakFlowTarget, RK_RANGE, Solution, TOLERANCE,
};
use crate::dsp::roots::false_position;

/// Times closer than this, in periods, differ only by rounding.
const TIME_TOLERANCE: f64 = 1e-8;

/// What follows a pulse's excitation, in periods of that pulse.
#[derive(Debug, Clone, Copy)]
pub struct NextPulse {
    /// The time to the next excitation.
    pub period: f64,
    /// The time to the next opening.
    pub tb: f64,
}

/// The pulse with the Rd and the `pair` of factors of `steady`, when `next_pulse` follows it.
pub fn solve_before(steady: &Shape, pair: KPair, next_pulse: NextPulse) -> Solution {
    let NextPulse { period, tb } = next_pulse;
    if (period - 1.0).abs() < TIME_TOLERANCE && (tb - steady.tb).abs() < TIME_TOLERANCE {
        return Solution { shape: *steady, clamped: false };
    }
    let target = PeakFlowTarget { up: UP_PER_RD * steady.rd() };
    let flow_left = |te: f64, rk: f64, ra: f64| {
        let open = OpenPhase::new(rk);
        let growth = open.growth_for_peak(target.up / te, 1.0);
        te * open.end_flow(growth, (-growth).exp()).0 - ReturnPhase::with_ta(ra, tb).flow()
    };
    let max_ra = (tb / MIN_TB_PER_TA).min(MAX_TA_PER_UP * target.up);
    let asked_ra = steady.ra() * period;
    let (rk, ra) = (steady.rk, asked_ra.min(max_ra));
    // Past the fold, each longer Te leaves less room for the pulse before, whose Te grows in turn.
    let latest_te = target.fold(rk, steady.ra()).0.max(steady.te);
    let is_at_fold = latest_te - steady.te < 1e-6;

    let find_te = |rk, ra| false_position(|te| flow_left(te, rk, ra), MIN_TE, latest_te);
    let find_rk = |te, ra| false_position(|rk| flow_left(te, rk, ra), RK_RANGE.0, RK_RANGE.1);
    let found = match pair {
        // As in section 4, Te is given at the fold, and Rk is the least that closes the pulse.
        KPair::KkKa if is_at_fold => find_rk(steady.te, ra).map(|rk| (steady.te, rk, ra)),
        KPair::KkKa => find_te(rk, ra).map(|te| (te, rk, ra)),
        KPair::KgKa => {
            let te_at = |rk: f64| steady.tp() * (1.0 + rk);
            let max_rk = (latest_te / steady.tp() - 1.0).clamp(RK_RANGE.0, RK_RANGE.1);
            false_position(|rk| flow_left(te_at(rk), rk, ra), RK_RANGE.0, max_rk)
                .map(|rk| (te_at(rk), rk, ra))
        }
        KPair::KgKk => false_position(|ra| flow_left(steady.te, rk, ra), MIN_RA.min(ra), max_ra)
            .map(|ra| (steady.te, rk, ra)),
    };
    let clamped = found.is_err() || (pair != KPair::KgKk && ra < asked_ra * (1.0 - TOLERANCE));
    // With no exact solution, Rk is changed first, and then Te if that is not enough.
    let (te, rk, ra) = found.unwrap_or_else(|nearest| {
        let (te, ra) = match pair {
            KPair::KkKa => (latest_te, ra),
            KPair::KgKa => ((steady.tp() * (1.0 + nearest)).min(latest_te), ra),
            KPair::KgKk => (steady.te, nearest),
        };
        match find_rk(te, ra) {
            Ok(rk) => (te, rk, ra),
            Err(rk) => (find_te(rk, ra).unwrap_or_else(|te| te), rk, ra),
        }
    });
    Solution { shape: Shape::balanced(te, rk, ra, tb), clamped }
}
