//! Iterative adaptive inverse filtering (Alku 1992): a first guess at the tract, made by taking
//! turns to model the glottis and the tract, and to filter each out.

use std::sync::LazyLock;

use super::window::{excerpt, hann};
use super::{RATE, TRACT_ORDER};
use crate::dsp::lpc::Predictor;
use crate::dsp::products::dot;

const WINDOW_S: f64 = 0.07;
const GLOTTIS_ORDER: usize = 4;
/// Undoes the radiation at the lips.
const INTEGRATOR_DECAY: f32 = 0.99;
/// White noise added to the autocorrelation, as a share of the power, so that rounding cannot make
/// the filter unstable.
const NOISE_FLOOR: f64 = 1e-5;

static WINDOW: LazyLock<Vec<f32>> = LazyLock::new(|| hann(WINDOW_S * RATE));

pub fn tract(signal: &[f32], centre: i64) -> Predictor<TRACT_ORDER> {
    let speech = excerpt(
        signal,
        centre - (WINDOW.len() / 2 + TRACT_ORDER) as i64,
        WINDOW.len() + TRACT_ORDER,
    );
    let tilt: Predictor<1> = model(&speech);
    let first_tract: Predictor<TRACT_ORDER> = model(&tilt.inverse_filter(&speech));
    let glottis: Predictor<GLOTTIS_ORDER> = model(&integrated(first_tract.inverse_filter(&speech)));
    model(&integrated(glottis.inverse_filter(&speech)))
}

/// The linear predictor of the last window's length of `samples`.
fn model<const N: usize>(samples: &[f32]) -> Predictor<N> {
    let last = &samples[samples.len() - WINDOW.len()..];
    let windowed: Vec<f32> =
        last.iter().zip(&*WINDOW).map(|(sample, weight)| sample * weight).collect();
    Predictor::from_autocorrelation(|lag| {
        f64::from(dot(&windowed, &windowed[lag..])) * if lag == 0 { 1.0 + NOISE_FLOOR } else { 1.0 }
    })
}

fn integrated(mut samples: Vec<f32>) -> Vec<f32> {
    let mut sum = 0.0;
    for sample in &mut samples {
        sum = INTEGRATOR_DECAY * sum + *sample;
        *sample = sum;
    }
    samples
}
