use super::pulses::pulses;
use super::*;
use crate::dsp::random::Random;
use crate::engine::{Patch, Throat};
use crate::lf::{KPair, Shape};

fn solve(rows: &[(f64, f64, f64)], k: KFactors) -> (Contour, Vec<Pulse>) {
    let knot = |&(seconds, f0_hz, rd)| (seconds, Point { f0_hz, rd, ee: 1.0, k, aspiration: 0.0 });
    let contour = Contour { glottis: Track(rows.iter().map(knot).collect()), mouth: None };
    let pulses = pulses(&contour, &Throat::voicing(&Patch::default())).collect();
    (contour, pulses)
}

/// Rd, and the net flow over the peak flow, by Simpson's rule on the waveform.
fn measure(shape: &Shape) -> (f64, f64) {
    let area = |from: f64, to: f64| {
        let step = (to - from) / 400.0;
        let at = |place: f64| shape.derivative(from + place * step);
        let part = |index| at(index) + 4.0 * at(index + 0.5) + at(index + 1.0 - 1e-9);
        (0..400).map(|index| part(f64::from(index))).sum::<f64>() * step / 6.0
    };
    let peak_at = shape.tp() - shape.te;
    let peak = area(-shape.te, peak_at);
    let net = peak + area(peak_at, 0.0) + area(0.0, shape.tb.min(20.0 / shape.epsilon));
    (peak / 0.11, net / peak)
}

fn assert_exact(contour: &Contour, pulses: &[Pulse]) {
    for pulse in pulses {
        let (asked, (rd, net)) = (contour.glottis.at(pulse.seconds).rd, measure(&pulse.shape));
        assert!(
            (rd / asked - 1.0).abs() < 1e-5 && net.abs() < 1e-5,
            "{asked} {rd} {net} {pulse:?}"
        );
    }
    for [pulse, next] in pulses.array_windows() {
        let closure = pulse.seconds + pulse.shape.tb * pulse.period_s;
        assert!((closure - next.opening_s()).abs() < 1e-8, "{pulse:?} {next:?}");
    }
}

#[test]
fn rd_and_zero_area_hold_while_f0_moves_fast() {
    for pair in [KPair::KkKa, KPair::KgKa, KPair::KgKk] {
        for rd in [0.3, 1.0, 1.6, 1.72, 2.0, 2.7] {
            let rows = [(0.0, 80.0, rd), (0.1, 640.0, rd), (0.15, 70.0, rd), (0.3, 200.0, rd)];
            let (contour, pulses) = solve(&rows, KFactors { pair, ..KFactors::default() });
            assert!((72..=74).contains(&pulses.len()));
            assert_exact(&contour, &pulses);
        }
    }
}

#[test]
fn they_hold_through_any_jump_with_any_factors() {
    let mut random = Random::new(6);
    let mut within = |(low, high): (f64, f64)| low * (high / low).powf(random.unit().into());
    for pair in [KPair::KkKa, KPair::KgKa, KPair::KgKk].repeat(20) {
        let [kk, ka, kg] = [KFactors::KK, KFactors::KA, KFactors::KG].map(&mut within);
        let row = |row| (0.04 * f64::from(row / 2), within((27.5, 900.0)), within((0.3, 2.7)));
        let rows: Vec<_> = (1..11).map(row).collect();
        let (contour, pulses) = solve(&rows, KFactors { pair, kk, ka, kg });
        assert_exact(&contour, &pulses);
    }
}

#[test]
fn the_open_phase_takes_the_period_before_it_and_the_return_phase_the_one_after() {
    let (_, pulses) = solve(&[(0.0, 100.0, 1.0), (0.1, 400.0, 1.0)], KFactors::default());
    for [before, pulse, after] in pulses.array_windows() {
        let cycles = |seconds: f64| 100.0 * seconds + 1500.0 * seconds * seconds;
        assert!((cycles(pulse.seconds) - cycles(before.seconds) - 1.0).abs() < 1e-9);
        assert_eq!(pulse.period_s, pulse.seconds - before.seconds);
        // Equations 2 and 3 at Rd 1.
        let ra = pulse.shape.ra() * pulse.period_s / (after.seconds - pulse.seconds);
        assert!((pulse.shape.rk - 0.342).abs() < 1e-9 && (ra - 0.038).abs() < 1e-7, "{pulse:?}");
    }
}

#[test]
fn a_long_stretch_has_no_seams() {
    let (contour, pulses) = solve(&[(0.0, 500.0, 1.5), (4.0, 1000.0, 1.9)], KFactors::default());
    assert!((2999..=3000).contains(&pulses.len()));
    assert_exact(&contour, &pulses[1900..2300]);
}

#[test]
fn pulses_fill_each_voiced_stretch_and_stay_out_of_pauses() {
    let rows = [(0.5, 100.0), (0.6, 100.0), (0.7, 0.0), (0.8, 200.0), (0.9, 200.0)];
    let (_, pulses) = solve(&rows.map(|(time, f0)| (time, f0, 1.0)), KFactors::default());
    let openings = pulses.iter().map(|pulse| (1e4 * pulse.opening_s()).round() as u32);
    let expected = (5000..6000).step_by(100).chain((8000..9000).step_by(50));
    assert_eq!(openings.collect::<Vec<_>>(), expected.collect::<Vec<_>>());
}
