//! What can be heard in the settled end of a take.

use crate::host::{RATE, Take};
use crate::measure::{Spectrum, rms_db};

const SETTLED_FRAMES: usize = 12_000;

/// The frequency of a key in equal temperament.
pub fn hz(key: f64) -> f64 {
    440.0 * ((key - 69.0) / 12.0).exp2()
}

fn settled(samples: &[f32]) -> &[f32] {
    &samples[samples.len() - SETTLED_FRAMES..]
}

pub fn level_db(samples: &[f32]) -> f64 {
    rms_db(settled(samples))
}

impl Take {
    pub fn is_silent(&self) -> bool {
        settled(&self.left).iter().all(|&sample| sample == 0.0)
    }

    /// Checks that the lowest partials are these keys, to a cent. They must lie within an octave.
    #[track_caller]
    pub fn assert_sings(&self, keys: &[f64]) {
        let octave = 2.0 * hz(keys[0] - 0.5);
        let heard: Vec<f64> = self
            .partials_hz()
            .take_while(|&partial| partial < octave)
            .map(|partial| 69.0 + 12.0 * (partial / 440.0).log2())
            .collect();
        let in_tune = heard.iter().zip(keys).all(|(heard, key)| (heard - key).abs() < 0.01);
        assert!(heard.len() == keys.len() && in_tune, "heard keys {heard:.3?}, not {keys:?}");
    }

    /// The levels of a key's first four harmonics.
    pub fn harmonics_db(&self, key: f64) -> [f64; 4] {
        let spectrum = self.spectrum();
        [1.0, 2.0, 3.0, 4.0].map(|number| spectrum.db_at(number * hz(key)))
    }

    /// The peaks within 50 dB of the highest, from the lowest up.
    fn partials_hz(&self) -> impl Iterator<Item = f64> {
        let spectrum = self.spectrum();
        let (hz, power): (Vec<_>, Vec<_>) = spectrum.bins().unzip();
        let floor = 1e-5 * power.iter().copied().fold(0.0, f64::max);
        (1..power.len() - 1)
            .filter(move |&bin| power[bin] > floor.max(power[bin - 1]).max(power[bin + 1]))
            .map(move |bin| spectrum.peak_hz(hz[bin - 1], hz[bin + 1]))
    }

    fn spectrum(&self) -> Spectrum {
        Spectrum::new(settled(&self.left), RATE as f64)
    }
}

/// The largest difference between two sets of harmonics.
pub fn distance_db(a: [f64; 4], b: [f64; 4]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
}
