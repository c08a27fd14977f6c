//! Windowed stretches of a signal, and their spectra.

use std::f64::consts::TAU;
use std::sync::{Arc, LazyLock};

use num_complex::{Complex32, Complex64};
use realfft::{RealFftPlanner, RealToComplex};

use super::RATE;
use crate::dsp::products::dot;

/// Room for three periods of the lowest pitch, with enough padding to interpolate between bins.
pub const FFT_LENGTH: usize = 2048;
pub const BIN_HZ: f64 = RATE / FFT_LENGTH as f64;

static FFT: LazyLock<Arc<dyn RealToComplex<f32>>> =
    LazyLock::new(|| RealFftPlanner::new().plan_fft_forward(FFT_LENGTH));

/// `length` samples from `start`, with zeros beyond the ends of the signal.
pub fn excerpt(signal: &[f32], start: i64, length: usize) -> Vec<f32> {
    let mut samples = vec![0.0; length];
    let (skipped, from) =
        ((-start).clamp(0, length as i64) as usize, (start.max(0) as usize).min(signal.len()));
    let count = (length - skipped).min(signal.len() - from);
    samples[skipped..skipped + count].copy_from_slice(&signal[from..from + count]);
    samples
}

/// A Hann window that is `width` samples wide, at the odd number of samples that it covers.
pub fn hann(width: f64) -> Vec<f32> {
    let half = (0.5 * width) as usize;
    let step = Complex64::cis(TAU / width);
    let phasors =
        std::iter::successors(Some(step.powi(-(half as i32))), |phasor| Some(phasor * step));
    phasors.take(2 * half + 1).map(|phasor| 0.5 + 0.5 * phasor.re as f32).collect()
}

/// A window's worth of samples around `centre`, under the window.
pub fn windowed(signal: &[f32], centre: i64, window: &[f32]) -> Vec<f32> {
    let mut samples = excerpt(signal, centre - (window.len() / 2) as i64, window.len());
    samples.iter_mut().zip(window).for_each(|(sample, weight)| *sample *= weight);
    samples
}

/// The spectrum under a window, with its phase counted from the window's centre. The squared
/// magnitudes of the bins add up to the signal's power.
pub fn spectrum(signal: &[f32], centre: i64, window: &[f32]) -> Vec<Complex32> {
    let scale = (2.0 / (FFT_LENGTH as f32 * dot(window, window))).sqrt();
    let mut samples = windowed(signal, centre, window);
    samples.iter_mut().for_each(|sample| *sample *= scale);
    samples.resize(FFT_LENGTH, 0.0);
    samples.rotate_left(window.len() / 2);
    let mut bins = FFT.make_output_vec();
    FFT.process(&mut samples, &mut bins).expect("the buffers have the plan's lengths");
    bins
}

/// A spectrum between its bins.
pub fn at_hz(bins: &[Complex32], hz: f64) -> Complex32 {
    let position = hz / BIN_HZ;
    let before = (position as usize).min(bins.len() - 2);
    bins[before] + (bins[before + 1] - bins[before]) * (position - before as f64) as f32
}
