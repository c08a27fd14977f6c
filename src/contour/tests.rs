use super::pulses::pulses;
use super::*;
use crate::dsp::random::Random;
use crate::engine::{OfflineSinger, Param, Patch};
use crate::lf::{KPair, RD_RANGE, Shape};

fn solve(rows: &[(f64, f64, f64)], k: KFactors) -> (Contour, Vec<Pulse>) {
    let knot = |&(seconds, f0_hz, rd)| (seconds, Point { f0_hz, rd, ee: 1.0, k, aspiration: 0.0 });
    let contour = Contour { glottis: Track(rows.iter().map(knot).collect()), speech: None };
    let pulses =
        pulses(&contour, &OfflineSinger::new(&Patch::default(), 48_000.0).voicing()).collect();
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

#[test]
fn any_contour_in_range_gives_finite_sound_of_its_length() {
    let mut random = Random::new(7);
    // Often one of the ends.
    let mut within = |(low, high): (f64, f64)| {
        (low * (high / low).powf(f64::from(2.0 * random.unit() - 0.5))).clamp(low, high)
    };
    for round in 0..216 {
        let sample_rate = [8000, 22_050, 96_000, 16_000, 48_000][round % 5];
        let (pair, mut seconds) = (KPair::ALL[round / 72], 0.0);
        let knot = |row: usize| {
            let is_pause = row % 4 == 3 && round % 7 < 2;
            let f0_hz = within(Contour::pitches_hz(sample_rate).into_inner());
            let [kk, ka, kg] = [(1e-3, 1e3); 3].map(&mut within);
            let point = Point {
                f0_hz: if is_pause { 0.0 } else { f0_hz },
                rd: within(RD_RANGE),
                ee: within((1e-30, 1e6)),
                k: KFactors { pair, kk, ka, kg },
                aspiration: within((1e-3, 100.0)),
            };
            seconds += if row.is_multiple_of(2) { 0.0 } else { within((1e-4, 0.06)) };
            (seconds, point)
        };
        let contour = Contour { glottis: Track((0..9).map(knot).collect()), speech: None };
        let mut patch = Patch::default();
        patch.set(Param::Phonation, (round % 6) as f32);
        patch.set(Param::Output, (round / 6 % 3) as f32);
        patch.set(Param::Rate, within((10.0, 100.0)) as f32);
        let method = [Method::AliasFree, Method::Sampled][round / 18 % 2];
        let generator = Generator { contour: &contour, patch: &patch, method, sample_rate };

        let mut length = 0;
        let outcome = generator.run(
            |pulse| if pulse.shape.rd().is_finite() { Ok(()) } else { Err("a pulse") },
            |block| {
                length += block.len() as u64;
                if block.iter().all(|sample| sample.is_finite()) { Ok(()) } else { Err("a sample") }
            },
        );
        assert_eq!((outcome, length), (Ok(()), generator.samples()), "round {round}: {contour:?}");
    }
}
