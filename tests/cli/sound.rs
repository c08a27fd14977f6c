//! Measuring a rendered file.

use std::f64::consts::{PI, TAU};
use std::ops::Range;
use std::path::Path;

use rustfft::num_complex::Complex64;

/// The mean of a stereo file's channels.
#[derive(PartialEq)]
pub struct Sound {
    pub samples: Vec<f64>,
    pub rate: f64,
}

pub fn key_hz(key: impl Into<f64>) -> f64 {
    440.0 * ((key.into() - 69.0) / 12.0).exp2()
}

impl Sound {
    pub fn read(path: &Path) -> Self {
        let reader = hound::WavReader::open(path).unwrap();
        let spec = reader.spec();
        assert_eq!((spec.channels, spec.bits_per_sample), (2, 32));
        let both: Vec<f32> = reader.into_samples().map(Result::unwrap).collect();
        assert!(both.iter().all(|sample| sample.is_finite()));
        let samples = both.chunks(2).map(|frame| f64::from(frame[0] + frame[1]) / 2.0).collect();
        Self { samples, rate: spec.sample_rate.into() }
    }

    pub fn read_mono(path: &Path) -> Self {
        let reader = hound::WavReader::open(path).unwrap();
        let spec = reader.spec();
        assert_eq!((spec.channels, spec.bits_per_sample), (1, 32));
        let samples = reader.into_samples::<f32>().map(|sample| sample.unwrap().into()).collect();
        Self { samples, rate: spec.sample_rate.into() }
    }

    pub fn seconds(&self) -> f64 {
        self.samples.len() as f64 / self.rate
    }

    pub fn peak(&self, seconds: Range<f64>) -> f64 {
        self.part(&seconds).iter().fold(0.0, |peak, sample| sample.abs().max(peak))
    }

    pub fn is_silent(&self) -> bool {
        self.samples.iter().all(|&sample| sample == 0.0)
    }

    /// When the sound first passes −60 dB.
    pub fn onset(&self) -> f64 {
        self.samples.iter().position(|sample| sample.abs() > 1e-3).unwrap() as f64 / self.rate
    }

    /// The amplitude of the partial at `hz`.
    pub fn partial(&self, seconds: Range<f64>, hz: f64) -> f64 {
        self.phasor(self.part(&seconds), hz).norm()
    }

    /// The frequency of one steady voice: roughly from its period, then from how its phase turns.
    pub fn pitch(&self, seconds: Range<f64>) -> f64 {
        let part = self.part(&seconds);
        let half = part.len() / 2;
        let mut period = period(&part[..half]) as f64;
        for step in [period as usize, 8 * period as usize, half].map(|step| step.min(half)) {
            let at = |start: usize| self.phasor(&part[start..start + half], self.rate / period);
            let expected = Complex64::cis(TAU * step as f64 / period);
            let surplus = (at(step) / at(0) / expected).arg();
            period = 1.0 / (1.0 / period + surplus / TAU / step as f64);
        }
        self.rate / period
    }

    #[track_caller]
    pub fn assert_pitch(&self, seconds: Range<f64>, hz: f64, within_cents: f64) {
        let heard = self.pitch(seconds.clone());
        let cents = 1200.0 * (heard / hz).log2();
        assert!(cents.abs() <= within_cents, "{seconds:?} s: {heard} Hz, not {hz} Hz");
    }

    /// Checks that the keys follow one another from `start`, each for `step` seconds.
    #[track_caller]
    pub fn assert_melody(&self, start: f64, step: f64, keys: &[u8]) {
        for (index, &key) in keys.iter().enumerate() {
            let end = start + (index + 1) as f64 * step;
            self.assert_pitch(end - step + 0.15..end, key_hz(key), 1.0);
        }
    }

    fn part(&self, seconds: &Range<f64>) -> &[f64] {
        &self.samples[(seconds.start * self.rate) as usize..(seconds.end * self.rate) as usize]
    }

    /// The component at `hz`, under a squared Hann window.
    fn phasor(&self, part: &[f64], hz: f64) -> Complex64 {
        let length = part.len() as f64;
        let terms = part.iter().zip(0..).map(|(sample, index)| {
            let window = (PI * f64::from(index) / length).sin().powi(4);
            Complex64::cis(-TAU * hz * f64::from(index) / self.rate) * sample * window
        });
        terms.sum::<Complex64>() * 16.0 / 3.0 / length
    }
}

/// The first lag at which the samples nearly repeat (de Cheveigné & Kawahara 2002).
fn period(samples: &[f64]) -> usize {
    let width = samples.len().min(4096) / 2;
    let difference = |lag: usize| -> f64 {
        samples[..width].iter().zip(&samples[lag..]).map(|(a, b)| (a - b).powi(2)).sum()
    };
    let mut total = 0.0;
    let is_period = |&lag: &usize| {
        let here = difference(lag);
        total += here;
        here < 0.03 * total / lag as f64 && here <= difference(lag + 1)
    };
    (1..width).find(is_period).expect("the sound has a pitch")
}
