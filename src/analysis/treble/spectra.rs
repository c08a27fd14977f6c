//! Spectra of a recording at its own sample rate, under windows of any length.

use std::ops::Range;

use num_complex::Complex32;
use realfft::RealFftPlanner;

use crate::analysis::window::windowed;
use crate::dsp::products::dot;

pub struct Spectra<'a> {
    signal: &'a [f32],
    rate_hz: f64,
    planner: RealFftPlanner<f32>,
}

/// The squared magnitude of a bin is a power per hertz.
pub struct ShortSpectrum {
    pub bins: Vec<Complex32>,
    pub bin_hz: f64,
}

impl<'a> Spectra<'a> {
    pub fn new(signal: &'a [f32], rate_hz: f64) -> Self {
        Self { signal, rate_hz, planner: RealFftPlanner::new() }
    }

    pub fn rate_hz(&self) -> f64 {
        self.rate_hz
    }

    /// Under a window whose middle is at the sample `centre`.
    pub fn at(&mut self, centre: i64, window: &[f32]) -> ShortSpectrum {
        let length = window.len().next_power_of_two();
        let scale = (2.0 / (self.rate_hz as f32 * dot(window, window))).sqrt();
        let mut samples = windowed(self.signal, centre, window);
        samples.iter_mut().for_each(|sample| *sample *= scale);
        samples.resize(length, 0.0);
        let fft = self.planner.plan_fft_forward(length);
        let mut bins = fft.make_output_vec();
        fft.process(&mut samples, &mut bins).expect("the buffers have the plan's lengths");
        ShortSpectrum { bins, bin_hz: self.rate_hz / length as f64 }
    }
}

impl ShortSpectrum {
    /// The bins of a band. There are none above the Nyquist frequency.
    pub fn band(&self, hz: Range<f64>) -> &[Complex32] {
        let bin = |hz: f64| ((hz / self.bin_hz).ceil() as usize).min(self.bins.len());
        &self.bins[bin(hz.start)..bin(hz.end)]
    }

    /// The mean power per hertz in a band.
    pub fn density(&self, hz: Range<f64>) -> f64 {
        let bins = self.band(hz);
        power(bins) / bins.len().max(1) as f64
    }
}

pub fn power(bins: &[Complex32]) -> f64 {
    bins.iter().map(|bin| f64::from(bin.norm_sqr())).sum()
}
