//! Pitch-synchronous resampling, which removes a note's vibrato: time is warped so that every
//! period has the same length. Each harmonic then stays in one bin, and what still differs between
//! periods is roughness.

use realfft::RealFftPlanner;

use super::note::Note;
use super::{FINE_RATE_HZ, median};
use crate::analysis::window::hann;
use crate::dsp::statistics::mean;

/// The median size of a normal deviate, in standard deviations.
const MEDIAN_DEVIATE: f64 = 0.6745;
const WINDOW_OFFSETS: usize = 4;

pub struct PitchSynchronous {
    samples: Vec<f32>,
    /// Samples in each period.
    period: usize,
}

impl PitchSynchronous {
    /// `sound` is the note, at [`FINE_RATE_HZ`].
    pub fn new(sound: &[f32], note: &Note) -> Self {
        let rate = f64::from(FINE_RATE_HZ);
        let period = ((rate / note.f0_hz()) as usize).next_power_of_two();
        let (mut samples, mut place) = (Vec::new(), 1.0_f64);
        while let Some(&[a, b, c, d]) = sound.get(place as usize - 1..place as usize + 3) {
            // Catmull-Rom.
            let t = place.fract() as f32;
            let bend = 2.0 * a - 5.0 * b + 4.0 * c - d + t * (3.0 * (b - c) + d - a);
            samples.push(b + 0.5 * t * (c - a + t * bend));
            place += rate / (note.hz_at(place / rate) * period as f64);
        }
        Self { samples, period }
    }

    /// The power in each bin of Hann windows `periods` long. Harmonic k is in bin k·`periods`.
    /// Magnitudes are averaged, so that neither the loudest moment nor the faintest dominates.
    pub fn spectrum(&self, periods: usize) -> Vec<f64> {
        self.mean_of_bins(periods, f64::sqrt).into_iter().map(|mean| mean * mean).collect()
    }

    /// The same with powers averaged, as suits noise.
    pub fn power_spectrum(&self, periods: usize) -> Vec<f64> {
        self.mean_of_bins(periods, |power| power)
    }

    fn mean_of_bins(&self, periods: usize, of_power: fn(f64) -> f64) -> Vec<f64> {
        let length = periods * self.period;
        let (fft, window) = (RealFftPlanner::new().plan_fft_forward(length), hann(length as f64));
        let (mut bins, mut sums) = (fft.make_output_vec(), vec![0.0; fft.complex_len()]);
        let frames = self.samples.windows(length).step_by(length / 3);
        let count = frames.len().max(1) as f64;
        for frame in frames {
            let mut frame: Vec<f32> = frame.iter().zip(&window).map(|(a, b)| a * b).collect();
            fft.process(&mut frame, &mut bins).expect("the buffers have the plan's lengths");
            for (sum, bin) in sums.iter_mut().zip(&bins) {
                *sum += of_power(f64::from(bin.re).powi(2) + f64::from(bin.im).powi(2)) / count;
            }
        }
        sums
    }

    /// Jitter and shimmer: how much the length and the amplitude vary from one period to the next,
    /// as shares. Each is averaged over several offsets of the window, since it depends on where
    /// the pulse falls in it.
    pub fn roughness(&self) -> [f64; 2] {
        let (period, window) = (self.period, hann(2.0 * self.period as f64));
        let weighted = |a: usize, b: usize, term: fn(f32, f32) -> f32| {
            let pairs = self.samples[a..].iter().zip(&self.samples[b..]).zip(&window);
            pairs.map(|((&a, &b), weight)| f64::from(weight * term(a, b))).sum::<f64>()
        };
        let length = |start: usize| {
            let difference = |lag: usize| weighted(start, start + lag, |a, b| (a - b).powi(2));
            let mut lag = period;
            loop {
                let [before, at, after] = [lag - 1, lag, lag + 1].map(difference);
                if at <= before.min(after) || lag.abs_diff(period) > period / 8 {
                    let shift = 0.5 * (before - after) / (before - 2.0 * at + after).max(1e-30);
                    return (lag as f64 + shift.clamp(-1.0, 1.0)) / period as f64;
                }
                lag = if before < after { lag - 1 } else { lag + 1 };
            }
        };
        let strength = |start: usize| 0.5 * weighted(start, start, |a, b| a * b).max(1e-30).ln();
        let end = self.samples.len().saturating_sub(4 * period);
        let starts = |offset: usize| (offset * period / WINDOW_OFFSETS..end).step_by(period);
        [&length as &dyn Fn(usize) -> f64, &strength].map(|measure| {
            let spreads =
                (0..WINDOW_OFFSETS).map(|at| spread(&Vec::from_iter(starts(at).map(measure))));
            mean(spreads.map(|spread| spread * spread)).sqrt()
        })
    }
}

/// The standard deviation of the fast variation in `values`. It is estimated from their second
/// differences, so that a slow trend does not count.
fn spread(values: &[f64]) -> f64 {
    let bends = values.windows(3).map(|three| (three[0] - 2.0 * three[1] + three[2]).abs());
    median(bends) / (MEDIAN_DEVIATE * 6_f64.sqrt())
}
