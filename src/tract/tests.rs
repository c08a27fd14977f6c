//! The cascade against Klatt's, computed here from his difference equation.

use std::f64::consts::{PI, TAU};

use fearless_simd::{Level, f32x8, prelude::*};
use num_complex::Complex64;

use super::*;
use crate::dsp::TICK;
use crate::dsp::simd::{Lanes, dispatch, every_level};

const BANDWIDTHS_HZ: [f32; 5] = [60.0, 90.0, 150.0, 200.0, 200.0];
const KLSYN_HZ: [f32; 5] = [500.0, 1500.0, 2500.0, 3250.0, 3700.0];

/// A tract with only these formants.
fn oral(formants_hz: [f32; 5], scale: f32) -> Tract {
    Tract {
        formants_hz,
        bandwidths_hz: BANDWIDTHS_HZ,
        scale,
        nasal_pole_bandwidth_hz: NASAL_ZERO_BANDWIDTH_HZ,
        tracheal_pole_bandwidth_hz: TRACHEAL_ZERO_BANDWIDTH_HZ,
        ..Tract::default()
    }
}

fn impulse_response(level: Level, tract: &Tract, sample_rate: f32) -> Vec<f32> {
    let mut cascade = Cascade::default();
    dispatch!(level, simd => cascade.set_target(simd, 3, &tract.poles(110.0, 1.0), sample_rate));
    cascade.restart(3);
    let ticks = (0..sample_rate as usize / 4 / TICK).flat_map(|tick| {
        let mut signal = [Lanes::ZERO; TICK];
        signal[0].0[3] = f32::from(tick == 0);
        dispatch!(level, simd => cascade.process(simd, &mut signal));
        signal.map(|sample| sample.0[3])
    });
    ticks.collect()
}

fn gain_db(response: &[f32], hz: f64, sample_rate: f32) -> f64 {
    let turn = Complex64::cis(-TAU * hz / f64::from(sample_rate));
    20.0 * response
        .iter()
        .rfold(Complex64::ZERO, |sum, &sample| sum * turn + f64::from(sample))
        .norm()
        .log10()
}

/// Klatt (1980), equations 2 and 3, at 10 kHz.
fn klatt_db(formants_hz: [f32; 5], hz: f64) -> f64 {
    let z = Complex64::cis(-TAU * hz / 1e4);
    let resonator = |(formant, bandwidth): (f32, f32)| {
        let c = -(-TAU * f64::from(bandwidth) / 1e4).exp();
        let b =
            2.0 * (-PI * f64::from(bandwidth) / 1e4).exp() * (TAU * f64::from(formant) / 1e4).cos();
        20.0 * ((1.0 - b - c) / (1.0 - b * z - c * z * z)).norm().log10()
    };
    formants_hz.into_iter().zip(BANDWIDTHS_HZ).map(resonator).sum()
}

fn busy_tract() -> Tract {
    let oral = oral(vowels::formants_hz(1.0, 0.0, 1.0), vowels::scale(1.0));
    Tract {
        nasality: 0.6,
        tracheal_pole_bandwidth_hz: 60.0,
        overtone: 0.5,
        overtone_harmonic: 9.0,
        ..oral
    }
}

#[test]
fn the_cascade_is_klatts_at_every_sample_rate() {
    for sample_rate in [22_050.0, 44_100.0, 96_000.0, 192_000.0] {
        let response = impulse_response(Level::new(), &oral(KLSYN_HZ, 1.0), sample_rate);
        for hz in (1..=45).map(|step| f64::from(step) * 100.0) {
            let error = gain_db(&response, hz, sample_rate) - klatt_db(KLSYN_HZ, hz);
            assert!(error.abs() < 0.3, "{error:.2} dB at {hz} Hz, sampled at {sample_rate} Hz");
        }
    }
}

#[test]
fn every_sample_rate_follows_the_drawn_response() {
    let tract = busy_tract();
    for sample_rate in [44_100.0, 48_000.0, 96_000.0, 192_000.0] {
        let response = impulse_response(Level::new(), &tract, sample_rate);
        for hz in (1..=50).map(|step| step as f32 * 99.0) {
            let drawn = dispatch!(Level::new(), simd => {
                let response = Response::new(simd, &tract.poles(110.0, 1.0));
                response.power(simd, f32x8::splat(simd, hz * hz))[0]
            });
            let error =
                gain_db(&response, hz.into(), sample_rate) - 10.0 * f64::from(drawn).log10();
            assert!(error.abs() < 0.05, "{error:.2} dB at {hz} Hz, sampled at {sample_rate} Hz");
        }
    }
}

#[test]
fn every_instruction_set_gives_the_same_response() {
    let portable = impulse_response(Level::baseline(), &busy_tract(), 48_000.0);
    let peak = crate::dsp::peak(&portable);
    for level in every_level() {
        let response = impulse_response(level, &busy_tract(), 48_000.0);
        assert!(
            response.iter().zip(&portable).all(|(a, b)| (a - b).abs() < 1e-4 * peak),
            "{level:?}"
        );
    }
}

#[test]
fn formant_tuning_keeps_f1_above_f0_and_the_formants_in_order() {
    for (front, open) in [(0.0, 0.0), (1.0, 0.0), (0.0, 1.0), (1.0, 1.0)] {
        let oral = oral(vowels::formants_hz(front, open, 0.65), 1.17);
        let tract = Tract { formant_tuning: 1.0, ..oral };
        assert_eq!(tract.poles(150.0, 1.0), oral.poles(150.0, 1.0));
        for f0 in [330.0, 523.0, 880.0, 1047.0, 2093.0] {
            let hz = tract.poles(f0, 1.0).poles.hz;
            assert!(
                hz[0] >= f0 + 49.9 && hz[1] >= 2.0 * f0 + 49.9 && hz[..5].is_sorted(),
                "{hz:?} at {f0} Hz"
            );
        }
    }
}
