//! The model against `tests/reference/`, which was solved by bracketing and quadrature.

use super::*;
use crate::dsp::overlap_add::PADDING;
use crate::dsp::random::Random;
use crate::dsp::roots::false_position;
use crate::dsp::simd::{dispatch, every_level};

fn rows<const N: usize>(table: &str) -> Vec<[f64; N]> {
    let row = |line: &str| {
        line.split(',').map(|cell| cell.parse().unwrap()).collect::<Vec<_>>().try_into().unwrap()
    };
    table.lines().skip(1).map(row).collect()
}

/// rd, kk, ka, te, rg, rk, ra, alpha, epsilon.
fn reference_shapes() -> Vec<[f64; 9]> {
    rows(include_str!("../../tests/reference/lf-shapes.csv"))
}

fn assert_matches(shape: Shape, row: [f64; 9]) {
    let found = [shape.te, shape.rg(), shape.rk, shape.ra(), shape.alpha, shape.epsilon];
    for (found, expected) in found.into_iter().zip(&row[3..]) {
        assert!((found / expected - 1.0).abs() < 1e-5, "{shape:?} is not {row:?}");
    }
}

/// The net and the peak flow, by the midpoint rule on the waveform.
fn flows(shape: &Shape) -> (f64, f64) {
    let integral = |from: f64, to: f64| {
        let step = (to - from) / 2000.0;
        (0..2000).map(|i| shape.derivative(from + (f64::from(i) + 0.5) * step) * step).sum::<f64>()
    };
    let peak = integral(-shape.te, shape.tp() - shape.te);
    (
        peak + integral(shape.tp() - shape.te, 0.0)
            + integral(0.0, shape.tb.min(20.0 / shape.epsilon)),
        peak,
    )
}

fn random_request(random: &mut Random) -> (f64, KFactors) {
    let pair = KPair::ALL[random.bits() as usize % 3];
    // A little beyond both ends, so that the corners are tried often.
    let mut pick = |(low, high): (f64, f64)| {
        (low * (high / low).powf(f64::from(random.unit()) * 1.2 - 0.1)).clamp(low, high)
    };
    (
        pick(RD_RANGE),
        KFactors { pair, kk: pick(KFactors::KK), ka: pick(KFactors::KA), kg: pick(KFactors::KG) },
    )
}

#[test]
fn solutions_match_the_reference() {
    for row @ [rd, kk, ka, ..] in reference_shapes() {
        assert_matches(solve(rd, KFactors { kk, ka, ..KFactors::default() }).shape, row);
    }
}

#[test]
fn the_pairs_with_kg_reproduce_the_reference() {
    let table = reference_shapes();
    for &row @ [rd, _, ka, _, rg, rk, ..] in &table {
        let neutral = table.iter().find(|row| row[..3] == [rd, 1.0, 1.0]).unwrap();
        for pair in [KPair::KgKa, KPair::KgKk] {
            let solution = solve(
                rd,
                KFactors { pair, kk: rk / (0.118 * rd + 0.224), ka, kg: rg / neutral[4] },
            );
            assert_matches(solution.shape, row);
            assert!(!solution.clamped, "{pair:?} {row:?}");
        }
    }
}

#[test]
fn every_pair_gives_the_same_pulse_with_all_factors_at_one() {
    for rd in (30..=270).map(|hundredths| f64::from(hundredths) / 100.0) {
        let neutral = solve(rd, KFactors::default()).shape;
        assert!((flows(&neutral).1 / 0.11 - rd).abs() < 1e-5, "Rd {rd}");
        for &pair in KPair::ALL {
            let Solution { shape, clamped } = solve(rd, KFactors { pair, ..KFactors::default() });
            assert!(
                !clamped
                    && (shape.te - neutral.te).abs() + (shape.ra() - neutral.ra()).abs() < 1e-6
            );
        }
    }
}

#[test]
fn rk_is_raised_only_above_rd_1_717() {
    let surplus = |rd: f64| solve(rd, KFactors::default()).shape.rk - (0.118 * rd + 0.224);
    assert!(surplus(1.716).abs() < 1e-9 && surplus(1.718) > 1e-6);
}

#[test]
fn every_request_gives_a_balanced_pulse_with_its_rd() {
    let mut random = Random::new(2);
    for _ in 0..4000 {
        let (rd, k) = random_request(&mut random);
        let shape = solve(rd, k).shape;
        let (net, peak) = flows(&shape);
        assert!(
            (net / peak).abs() < 1e-4 && (peak / 0.11 / rd - 1.0).abs() < 1e-4,
            "Rd {rd}, {k:?}: {shape:?}"
        );
        assert!(
            shape.te > 0.02 && shape.epsilon > 0.0 && (shape.te + shape.tb - 1.0).abs() < 1e-12,
            "{shape:?}"
        );
    }
}

#[test]
fn a_request_is_met_unless_it_says_otherwise() {
    let mut random = Random::new(3);
    for _ in 0..1000 {
        let (rd, k) = random_request(&mut random);
        let Solution { shape, clamped } = solve(rd.min(1.7), k);
        let found = KFactors::of(&shape, rd.min(1.7), k.pair);
        let [kk, ka, kg] = [found.kk / k.kk, found.ka / k.ka, found.kg / k.kg]
            .map(|ratio| (ratio - 1.0).abs() < 1e-5);
        assert_eq!([kk && ka, kg && ka, kg && kk][k.pair as usize], !clamped, "Rd {rd}, {k:?}");
    }
}

#[test]
fn the_pulse_never_jumps_on_the_way_between_two_requests() {
    let mut random = Random::new(4);
    for _ in 0..150 {
        let ((rd_a, a), (rd_b, b)) = (random_request(&mut random), random_request(&mut random));
        let at = |x: f64| {
            let mix = |a: f64, b: f64| a + (b - a) * x;
            let k = KFactors {
                pair: a.pair,
                kk: mix(a.kk, b.kk),
                ka: mix(a.ka, b.ka),
                kg: mix(a.kg, b.kg),
            };
            solve(mix(rd_a, rd_b), k).shape
        };
        let distance = |low: f64, high: f64| {
            let (a, b) = (at(low), at(high));
            (a.te - b.te).abs() + (a.rk - b.rk).abs() + (a.ra() - b.ra()).abs()
        };
        // Halving towards the larger change closes in on a jump, if there is one.
        for part in 0..8 {
            let (mut low, mut high) = (f64::from(part) / 8.0, f64::from(part + 1) / 8.0);
            for _ in 0..20 {
                let middle = 0.5 * (low + high);
                if distance(low, middle) > distance(middle, high) {
                    high = middle
                } else {
                    low = middle
                }
            }
            assert!(
                distance(low, high) < 2e-3,
                "{:?} jumps to {:?} ({:?})",
                at(low),
                at(high),
                a.pair
            );
        }
    }
}

#[test]
fn the_spectrum_matches_quadrature() {
    for [rd, cycles, re, im] in rows(include_str!("../../tests/reference/lf-spectrum.csv")) {
        let found = Spectrum::new(&solve(rd, KFactors::default()).shape).at(cycles);
        assert!(
            (found.re - re).hypot(found.im - im) < 1e-4 * re.hypot(im),
            "Rd {rd} at {cycles}: {found}"
        );
    }
}

#[test]
fn a_long_pulse_is_the_waveform_on_every_instruction_set() {
    let mut shapes = [0.3, 1.0, 2.7].map(|rd| solve(rd, KFactors::default()).shape).to_vec();
    // With α = 0 the open phase has poles on the frequency axis.
    let with_ra = |ra| Shape::balanced(0.6, 0.5, ra, 0.4);
    shapes.push(with_ra(false_position(|ra| with_ra(ra).alpha, 0.01, 0.3).unwrap()));
    let mut maker = PulseMaker::new(48_000.0);
    for level in every_level() {
        for (shape, period) in shapes.iter().flat_map(|shape| [1000.3, 1600.0].map(|p| (shape, p)))
        {
            let spectrum = Spectrum::new(shape);
            let (start, frame) =
                dispatch!(level, simd => maker.make(simd, &spectrum, period, 7.25, 0.5));
            let frame = &frame[PADDING..frame.len() - PADDING];
            for (index, &sample) in frame.iter().enumerate() {
                let time = (start + index as i64) as f64 - 7.25;
                // Band-limiting rounds the corner at the excitation.
                let tolerance = if time.abs() < 30.0 { 2e-2 } else { 1e-3 };
                assert!(
                    (f64::from(sample) - 0.5 * shape.derivative(time / period)).abs() < tolerance,
                    "{level:?} {shape:?} {time}"
                );
            }
            assert!(frame[0].abs().max(frame[frame.len() - 1].abs()) < 2e-6, "{level:?} {shape:?}");
        }
    }
}

#[test]
fn pulses_that_are_made_side_by_side_are_those_that_are_made_alone() {
    let mut shapes = [0.3, 1.0, 2.7].map(|rd| solve(rd, KFactors::default()).shape).to_vec();
    let with_ra = |ra| Shape::balanced(0.6, 0.5, ra, 0.4);
    shapes.push(with_ra(false_position(|ra| with_ra(ra).alpha, 0.01, 0.3).unwrap()));
    let mut random = Random::new(3);
    let in_time = |start: i64, frame: &[f32]| {
        let mut samples = [0.0; 1024];
        samples[start as usize..][..frame.len()].copy_from_slice(frame);
        samples
    };
    for (level, rate) in every_level().into_iter().flat_map(|it| [(it, 48_000.0), (it, 64_000.0)]) {
        let mut maker = PulseMaker::new(rate);
        for (count, longest) in (1..=BATCH).zip([32.0, 45.0, 70.0, 160.0].into_iter().cycle()) {
            let request = |owner| PulseRequest {
                spectrum: Spectrum::new(&shapes[owner % shapes.len()]),
                period: longest * f64::from(1.0 - 0.5 * random.unit()),
                time: 300.0 + f64::from(random.unit()),
                ee: 0.5 + 0.5 * random.unit(),
                owner,
            };
            let requests: Vec<_> = (0..count).map(request).collect();
            let mut together = vec![None; count];
            dispatch!(level, simd => maker.make_all(simd, &requests, |request, start, frame| {
                assert!(together[request.owner].replace(in_time(start, frame)).is_none());
            }));
            for (PulseRequest { spectrum, period, time, ee, .. }, found) in
                requests.iter().zip(together)
            {
                let (start, frame) =
                    dispatch!(level, simd => maker.make(simd, spectrum, *period, *time, *ee));
                let errors = in_time(start, frame).into_iter().zip(found.unwrap());
                let worst = errors.map(|(alone, found)| (alone - found).abs()).fold(0.0, f32::max);
                assert!(worst < 1e-5, "{level:?}, {count} pulses, period {period}: {worst}");
            }
        }
    }
}
