//! The aligner's features: mel-frequency cepstral coefficients (MFCCs), with their deltas and
//! delta-deltas.

use std::array;
use std::f32::consts::PI;

use realfft::RealFftPlanner;

use crate::analysis::{HOP, RATE};
use crate::dsp::statistics::nth_smallest;

/// A Hann window of 20 ms spans two periods of a low voice, and still sets a burst apart.
const WINDOW: usize = 320;
const FFT_SIZE: usize = 512;
const BANDS: usize = 26;
const MIN_HZ: f32 = 60.0;
const MAX_HZ: f32 = 7600.0;
const PRE_EMPHASIS: f32 = 0.95;
/// A floor on a band's power, relative to its usual power in speech, so that digital silence is
/// like a quiet room.
const FLOOR: f32 = 1e-4;
const CEPSTRA: usize = 13;
/// Frames on each side from which a delta is taken. More would blur the boundaries.
const DELTA_RADIUS: usize = 2;

/// Three times [`CEPSTRA`], filled up with a zero to a whole number of SIMD vectors.
pub(super) const DIMENSIONS: usize = 40;
/// One frame. Its first number is the level.
pub(super) type Frame = [f32; DIMENSIONS];

/// What one decibel adds to the level.
pub(super) const LEVEL_PER_DB: f32 = BANDS as f32 * std::f32::consts::LN_10 / 10.0;

/// The frames of a recording. They do not depend on its gain.
#[derive(Debug, Clone)]
pub struct Features {
    pub(super) frames: Vec<Frame>,
}

impl Features {
    /// Makes a frame around every [`HOP`]th of some samples at [`RATE`], from the first on.
    pub fn of(samples: &[f32]) -> Self {
        let cepstra = cepstra(&band_powers(samples));
        let slopes = deltas(&cepstra);
        let parts = [&cepstra, &slopes, &deltas(&slopes)];
        let frame = |at: usize| {
            array::from_fn(|i| parts.get(i / CEPSTRA).map_or(0.0, |part| part[at][i % CEPSTRA]))
        };
        Self { frames: (0..cepstra.len()).map(frame).collect() }
    }

    /// The least and greatest level, but for a few stray frames.
    pub(super) fn level_range(&self) -> (f32, f32) {
        let levels: Vec<f64> = self.frames.iter().map(|frame| frame[0].into()).collect();
        let level = |rank| nth_smallest(levels.clone(), rank).unwrap_or(0.0) as f32;
        (level(levels.len() / 30), level(levels.len() * 29 / 30))
    }
}

fn band_powers(samples: &[f32]) -> Vec<[f32; BANDS]> {
    let fft = RealFftPlanner::new().plan_fft_forward(FFT_SIZE);
    let (mut input, mut spectrum) = (fft.make_input_vec(), fft.make_output_vec());
    let mut scratch = fft.make_scratch_vec();
    let window: [f32; WINDOW] = array::from_fn(|i| (PI * i as f32 / WINDOW as f32).sin().powi(2));
    let places: Vec<f32> = (0..spectrum.len()).map(mel_band_position).collect();
    let emphasised = |at: usize| match samples.get(at.wrapping_sub(1)..at.saturating_add(1)) {
        Some([before, now]) => now - PRE_EMPHASIS * before,
        _ => 0.0,
    };
    let powers = |frame: usize| {
        input.fill(0.0);
        for (i, (slot, weight)) in input.iter_mut().zip(window).enumerate() {
            *slot = weight * (frame * HOP + i).checked_sub(WINDOW / 2).map_or(0.0, emphasised);
        }
        fft.process_with_scratch(&mut input, &mut spectrum, &mut scratch)
            .expect("the buffers were made by the plan");
        // Each bin is shared between two triangular bands. The outer ones take what is left over.
        let mut bands = [0.0; BANDS + 3];
        for (bin, &place) in spectrum.iter().zip(&places) {
            let (band, power) = (place as usize, bin.norm_sqr());
            let upper_share = place - band as f32;
            bands[band] += power * (1.0 - upper_share);
            bands[band + 1] += power * upper_share;
        }
        array::from_fn(|band| bands[band + 1])
    };
    (0..=samples.len() / HOP).map(powers).collect()
}

/// Where a bin lies on the mel scale, on which the bands peak at 1 to [`BANDS`].
fn mel_band_position(bin: usize) -> f32 {
    let mel = |hz: f32| (hz / 700.0).ln_1p();
    let hz = (bin as f32 * RATE as f32 / FFT_SIZE as f32).clamp(MIN_HZ, MAX_HZ);
    (mel(hz) - mel(MIN_HZ)) / (mel(MAX_HZ) - mel(MIN_HZ)) * (BANDS + 1) as f32
}

/// The power of a band in speech. Roots are averaged, as the peak depends on the words, and each
/// frame weighs by its own, so that pauses do not count.
fn usual_power(powers: &[[f32; BANDS]]) -> f32 {
    let root = |bands: &[f32; BANDS]| bands.iter().map(|power| power.sqrt().sqrt()).sum::<f32>();
    let (sum, squares) = (powers.iter().map(root))
        .fold((f32::MIN_POSITIVE, 0.0), |(sum, squares), root| (sum + root, squares + root * root));
    (squares / sum / BANDS as f32).powi(4).max(f32::MIN_POSITIVE)
}

fn cepstra(powers: &[[f32; BANDS]]) -> Vec<[f32; CEPSTRA]> {
    let usual = usual_power(powers);
    let cosines: [[f32; BANDS]; CEPSTRA] = array::from_fn(|order| {
        array::from_fn(|band| (PI * order as f32 * (band as f32 + 0.5) / BANDS as f32).cos())
    });
    let cepstrum = |bands: &[f32; BANDS]| {
        let logs = bands.map(|power| (power / usual + FLOOR).ln());
        cosines.map(|cosine| cosine.iter().zip(&logs).map(|(cosine, log)| cosine * log).sum())
    };
    powers.iter().map(cepstrum).collect()
}

/// The slopes of regression lines, up to a constant factor.
fn deltas(track: &[[f32; CEPSTRA]]) -> Vec<[f32; CEPSTRA]> {
    let last = track.len() - 1;
    let slope = |at: usize, i: usize| {
        let rise = |by: usize| track[last.min(at + by)][i] - track[at.saturating_sub(by)][i];
        (1..=DELTA_RADIUS).map(|by| by as f32 * rise(by)).sum()
    };
    (0..=last).map(|at| array::from_fn(|i| slope(at, i))).collect()
}
