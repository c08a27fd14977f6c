//! Measurements of sound, which share no code with the instrument.

#![allow(dead_code, reason = "the benchmark uses only a part")]

use std::f64::consts::TAU;

use num_complex::Complex64;

pub fn db(power_ratio: f64) -> f64 {
    10.0 * power_ratio.log10()
}

pub fn cents(hz: f64, reference_hz: f64) -> f64 {
    1200.0 * (hz / reference_hz).log2()
}

pub fn rms_db(samples: &[f32]) -> f64 {
    db(samples.iter().map(|&sample| f64::from(sample).powi(2)).sum::<f64>() / samples.len() as f64)
}

pub fn peak(samples: &[f32]) -> f32 {
    samples.iter().fold(0.0, |peak, sample| peak.max(sample.abs()))
}

/// A Kaiser window of unit sum. With `beta` 22 its side lobes are below −170 dB.
fn kaiser(length: usize, beta: f64) -> Vec<f64> {
    let bessel = |x: f64| (1..50).rfold(1.0, |sum, k| 1.0 + sum * (x / f64::from(2 * k)).powi(2));
    let at = |index: usize| {
        bessel(beta * (1.0 - (2.0 * index as f64 / (length - 1) as f64 - 1.0).powi(2)).sqrt())
    };
    let window: Vec<f64> = (0..length).map(at).collect();
    let sum: f64 = window.iter().sum();
    window.into_iter().map(|weight| weight / sum).collect()
}

/// A stretch of sound under a window, to be asked about frequencies.
pub struct Spectrum {
    windowed: Vec<f64>,
    rate: f64,
}

impl Spectrum {
    pub fn new(samples: &[f32], rate: f64) -> Self {
        let windowed = kaiser(samples.len(), 22.0)
            .iter()
            .zip(samples)
            .map(|(w, &x)| w * f64::from(x))
            .collect();
        Self { windowed, rate }
    }

    /// The level of a sine at exactly this frequency.
    pub fn db_at(&self, hz: f64) -> f64 {
        let turn = Complex64::cis(-TAU * hz / self.rate);
        db(self
            .windowed
            .iter()
            .rfold(Complex64::ZERO, |sum, sample| sum * turn + sample)
            .norm_sqr())
    }

    /// Each bin's frequency and power.
    pub fn bins(&self) -> impl Iterator<Item = (f64, f64)> + use<> {
        let fft = realfft::RealFftPlanner::new().plan_fft_forward(self.windowed.len());
        let mut bins = fft.make_output_vec();
        fft.process(&mut self.windowed.clone(), &mut bins).expect("the buffers fit the plan");
        let spacing = self.rate / self.windowed.len() as f64;
        bins.into_iter()
            .enumerate()
            .map(move |(index, bin)| (index as f64 * spacing, bin.norm_sqr()))
    }

    /// The power at the frequencies that `is_counted`.
    pub fn db_where(&self, is_counted: impl Fn(f64) -> bool) -> f64 {
        db(self.bins().filter(|&(hz, _)| is_counted(hz)).map(|(_, power)| power).sum())
    }

    /// The frequency of the strongest sine between two frequencies.
    pub fn peak_hz(&self, low_hz: f64, high_hz: f64) -> f64 {
        let bins: Vec<_> = self.bins().collect();
        let within =
            (1..bins.len() - 1).filter(|&index| (low_hz..high_hz).contains(&bins[index].0));
        let top =
            within.max_by(|&a, &b| bins[a].1.total_cmp(&bins[b].1)).expect("the band holds a bin");
        let [before, at, after] = [top - 1, top, top + 1].map(|index| db(bins[index].1));
        bins[top].0 + bins[1].0 * 0.5 * (before - after) / (before - 2.0 * at + after)
    }
}

/// The share of the energy below 20 kHz that lies between the harmonics of a tone that is steady
/// from 1 s to 2 s.
pub fn inharmonic_db(samples: &[f32], rate: f64, f0: f64) -> f64 {
    const MAIN_LOBE_HZ: f64 = 9.0;
    let spectrum = Spectrum::new(&samples[rate as usize..2 * rate as usize], rate);
    let between =
        spectrum.db_where(|hz| hz < 20_000.0 && (hz - f0 * (hz / f0).round()).abs() > MAIN_LOBE_HZ);
    between - spectrum.db_where(|hz| hz < 20_000.0)
}

/// The time in seconds and the frequency of each period of a glottal source, from its peaks of flow.
pub fn pitch_track(source: &[f32], rate: f64) -> Vec<(f64, f64)> {
    // The derivative falls through zero once in each period, after a clear rise.
    let (mut depth, mut is_armed, mut times) = (0.0_f32, false, Vec::new());
    let recovery = (-20.0 / rate).exp() as f32;
    for (index, pair) in source.windows(2).enumerate() {
        depth = (depth * recovery).min(pair[1]);
        is_armed |= pair[1] > 0.15 * -depth && depth < 0.0;
        if is_armed && pair[0] >= 0.0 && pair[1] < 0.0 {
            times.push((index as f64 + f64::from(pair[0] / (pair[0] - pair[1]))) / rate);
            is_armed = false;
        }
    }
    times.windows(2).map(|pair| (0.5 * (pair[0] + pair[1]), 1.0 / (pair[1] - pair[0]))).collect()
}
