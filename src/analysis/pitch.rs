//! The pitch track: peaks of the normalised autocorrelation, and the best path through them
//! (Boersma 1993). It is sturdier than the spacing of matched pulses, which the paper uses.

use std::sync::Arc;

use arrayvec::ArrayVec;
use rayon::prelude::*;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};

use super::window::{excerpt, hann, windowed};
use super::{HOP, HOP_S, RATE};
use crate::dsp::peak;

pub(super) const MIN_HZ: f64 = 45.0;
const MAX_HZ: f64 = 1400.0;
/// A window holds three periods of its lowest pitch. Above this one a short window follows speech
/// more closely, and below it the long one takes over.
const LOW_VOICE_HZ: f64 = 75.0;

/// Only this band counts, or the narrow hiss of an /s/ would pass for a high note.
const PERIODIC_BAND_HZ: f64 = 3000.0;

/// Noise in a formant repeats for a cycle or two. A pitch must still do so this much later.
const PERSISTENCE_S: f32 = 0.004;
/// The periodicity that it may lose by then at no cost.
const DECAY_TOLERANCE: f32 = 0.1;

const CANDIDATES: usize = 8;
/// Lower than is usual, since a weak pulse only gets a small share of the frame.
const VOICING_THRESHOLD: f32 = 0.24;
/// A peak of the autocorrelation below this is no candidate.
const MIN_PEAK: f32 = 0.75 * VOICING_THRESHOLD;
/// The peak of this many samples around a frame, against the loudest of the recording.
const PEAK_SAMPLES: usize = 200;
const SILENCE_THRESHOLD: f32 = 0.015;
/// A frame that is quieter than this is not searched, since no pitch could outscore its unvoiced
/// candidate.
const MAX_QUIETNESS: f32 = 1.5;
/// Favours the higher of two pitches that are equally periodic. It counts from the reference.
const OCTAVE_COST: f32 = 0.01;
const REFERENCE_HZ: f32 = 600.0;
/// Boersma's costs, which are for steps of 10 ms.
const OCTAVE_JUMP_COST: f32 = 0.35 * (0.01 / HOP_S) as f32;
const VOICING_CHANGE_COST: f32 = 0.14 * (0.01 / HOP_S) as f32;

/// The pitch of one frame.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Pitch {
    /// 0 where there is none.
    pub f0_hz: f32,
    /// The normalised autocorrelation at the period, up to 1.
    pub periodicity: f32,
}

#[derive(Clone, Copy)]
struct Candidate {
    pitch: Pitch,
    octaves: f32,
    score: f32,
}

type Candidates = ArrayVec<Candidate, { CANDIDATES + 1 }>;

/// The pitch at every [`HOP`] of a signal at [`RATE`], from its first sample on.
pub fn track(signal: &[f32]) -> Vec<Pitch> {
    let searches = [Search::new(LOW_VOICE_HZ, MAX_HZ, 4), Search::new(MIN_HZ, LOW_VOICE_HZ, 1)];
    let loudest = peak(signal).max(f32::MIN_POSITIVE);
    let frames = (0..=signal.len() / HOP).into_par_iter();
    let frames = frames.map(|frame| candidates(signal, (frame * HOP) as i64, &searches, loudest));
    best_path(&frames.collect::<Vec<_>>())
}

fn candidates(signal: &[f32], centre: i64, searches: &[Search], loudest: f32) -> Candidates {
    let near = peak(&excerpt(signal, centre - PEAK_SAMPLES as i64 / 2, PEAK_SAMPLES));
    let quietness = (2.0 - near / loudest * (1.0 + VOICING_THRESHOLD) / SILENCE_THRESHOLD).max(0.0);
    let mut found = Vec::new();
    if quietness < MAX_QUIETNESS {
        searches.iter().for_each(|search| search.find(signal, centre, &mut found));
    }
    found.sort_by(|a, b| b.score.total_cmp(&a.score));
    let none =
        Candidate { pitch: Pitch::default(), octaves: 0.0, score: VOICING_THRESHOLD + quietness };
    std::iter::once(none).chain(found.into_iter().take(CANDIDATES)).collect()
}

/// The autocorrelation for one range of pitches.
struct Search {
    window: Vec<f32>,
    forward: Arc<dyn RealToComplex<f32>>,
    /// Longer than `forward`, which interpolates between the lags.
    inverse: Arc<dyn ComplexToReal<f32>>,
    lags_hz: f64,
    lags: std::ops::Range<usize>,
    /// The window's own autocorrelation.
    taper: Vec<f32>,
}

impl Search {
    fn new(lowest_hz: f64, highest_hz: f64, lags_per_sample: usize) -> Self {
        let (window, mut planner) = (hann(3.0 * RATE / lowest_hz), RealFftPlanner::new());
        let length = (window.len() * 3 / 2).next_power_of_two();
        let (forward, inverse) =
            (planner.plan_fft_forward(length), planner.plan_fft_inverse(length * lags_per_sample));
        let lags_hz = RATE * lags_per_sample as f64;
        let lags = (lags_hz / highest_hz) as usize..(lags_hz / lowest_hz) as usize + 1;
        let search = Self { window, forward, inverse, lags_hz, lags, taper: Vec::new() };
        Self { taper: search.autocorrelation(search.window.clone()), ..search }
    }

    fn autocorrelation(&self, mut samples: Vec<f32>) -> Vec<f32> {
        samples.resize(self.forward.len(), 0.0);
        let (mut bins, mut lags) = (self.forward.make_output_vec(), self.inverse.make_output_vec());
        self.forward.process(&mut samples, &mut bins).expect("the buffers have the plan's lengths");
        let per_bin = (RATE / PERIODIC_BAND_HZ) as f32 / self.forward.len() as f32;
        for (index, bin) in bins.iter_mut().enumerate() {
            *bin = (bin.norm_sqr() / (1.0 + (index as f32 * per_bin).powi(8))).into();
        }
        bins.resize(self.inverse.complex_len(), 0.0.into());
        self.inverse.process(&mut bins, &mut lags).expect("the buffers have the plan's lengths");
        let scale = lags[0].max(f32::MIN_POSITIVE).recip();
        lags[..=self.lags.end].iter().map(|lag| lag * scale).collect()
    }

    fn find(&self, signal: &[f32], centre: i64, found: &mut Vec<Candidate>) {
        let mut lags = self.autocorrelation(windowed(signal, centre, &self.window));
        lags.iter_mut().zip(&self.taper).for_each(|(lag, taper)| *lag /= taper);
        for lag in self.lags.clone() {
            let (before, at, after) = (lags[lag - 1], lags[lag], lags[lag + 1]);
            if at > MIN_PEAK && at > before && at >= after {
                let shift = 0.5 * (before - after) / (before - 2.0 * at + after);
                // A level that changes within the window can lift a peak above 1.
                let height = at + 0.25 * (after - before) * shift;
                let (f0_hz, periodicity) =
                    (self.lags_hz as f32 / (lag as f32 + shift), height.min(height.recip()));
                let periods = (f0_hz * PERSISTENCE_S).ceil();
                let later = lags
                    .get((periods * (lag as f32 + shift)).round() as usize)
                    .filter(|_| periods > 1.0)
                    .unwrap_or(&at);
                let decay = (periodicity - later - DECAY_TOLERANCE).max(0.0);
                let octaves = (f0_hz / REFERENCE_HZ).log2();
                found.push(Candidate {
                    pitch: Pitch { f0_hz, periodicity },
                    octaves,
                    score: periodicity - decay + OCTAVE_COST * octaves,
                });
            }
        }
    }
}

/// Viterbi's algorithm.
fn best_path(frames: &[Candidates]) -> Vec<Pitch> {
    let cost =
        |from: &Candidate, to: &Candidate| match (from.pitch.f0_hz > 0.0, to.pitch.f0_hz > 0.0) {
            (true, true) => OCTAVE_JUMP_COST * (from.octaves - to.octaves).abs(),
            (false, false) => 0.0,
            _ => VOICING_CHANGE_COST,
        };
    let mut totals = [0.0; CANDIDATES + 1];
    let mut came_from = vec![[0_u8; CANDIDATES + 1]; frames.len()];
    for (index, frame) in frames.iter().enumerate() {
        let (before, earlier) = (&frames[index.saturating_sub(1)], totals);
        for (place, to) in frame.iter().enumerate() {
            let ways = before.iter().zip(earlier);
            let (from, total) = best(ways.map(|(from, total)| total - f64::from(cost(from, to))));
            (came_from[index][place], totals[place]) = (from as u8, total + f64::from(to.score));
        }
    }
    let mut place = best(totals.into_iter().take(frames.last().map_or(0, ArrayVec::len))).0;
    let mut path = vec![Pitch::default(); frames.len()];
    for index in (0..frames.len()).rev() {
        path[index] = frames[index][place].pitch;
        place = came_from[index][place].into();
    }
    path
}

/// The index of the highest score, and that score.
fn best(scores: impl Iterator<Item = f64>) -> (usize, f64) {
    scores.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
}
