//! Finding the steady notes of a recording, and the vibrato of each.

use std::f64::consts::{PI, TAU};
use std::ops::Range;

use num_complex::Complex64;

use super::median;
use crate::analysis::{HOP, HOP_S, pitch};
use crate::dsp::mix;
use crate::dsp::products::dot_f64;
use crate::dsp::statistics::{mean, quantile};
use crate::pitch::{from_hz, to_hz};

pub const MIN_NOTE_S: f64 = 0.3;
const MIN_NOTE_FRAMES: usize = (MIN_NOTE_S / HOP_S) as usize;
const MAX_NOTE_FRAMES: usize = (4.0 / HOP_S) as usize;
/// A Hann window of this length averages out any vibrato from 4.5 Hz up.
const SMOOTHING_FRAMES: usize = (0.44 / HOP_S) as usize;
/// How far the middle of the vibrato may wander within a note.
const WANDER_SEMITONES: f64 = 0.8;
/// A larger step from one frame to the next ends a note.
const LEAP_SEMITONES: f64 = 1.5;
/// Frames at a note's ends with less than this share of its usual power are its attack and release.
const MIN_POWER_SHARE: f64 = 0.1;
/// Frames at its ends are also trimmed if their pitch passes the usual range of its vibrato by more
/// than this.
const PITCH_MARGIN_SEMITONES: f64 = 0.1;
/// A note scores its length, times this power of its power.
const POWER_EXPONENT: f64 = 0.1;
/// Notes that score less than this share of the best are not candidates.
const MIN_SCORE_SHARE: f64 = 0.5;
const MAX_CANDIDATES: usize = 8;
/// In a note that is known, a frame further than this from its pitch is an error of the pitch
/// tracker.
const MAX_DEVIATION_SEMITONES: f64 = 3.0;
const VIBRATO_TENTHS_HZ: Range<u32> = 30..100;

/// A stretch of frames that all have a pitch.
#[derive(Debug, Clone)]
pub struct Note {
    first_frame: usize,
    /// In semitones, as MIDI keys count them.
    pitches: Vec<f64>,
}

#[derive(Debug, Clone, Copy)]
pub struct Vibrato {
    pub rate_hz: f64,
    pub depth_cents: f64,
    /// The standard deviation of the pitch without its vibrato.
    pub drift_cents: f64,
}

/// The steady notes of a signal at the rate of the analysis: the long and loud ones, best first.
pub fn find(signal: &[f32]) -> Vec<Note> {
    let pitches: Vec<_> = pitch::track(signal).iter().map(|at| from_hz(at.f0_hz.into())).collect();
    let power = |frame: usize| {
        let near = signal.iter().skip(frame.saturating_sub(2) * HOP).take(4 * HOP);
        mean(near.map(|&sample| f64::from(sample).powi(2)))
    };
    let powers: Vec<_> = (0..pitches.len()).map(power).collect();

    let (mut scored, mut start) = (Vec::new(), 0);
    // A frame without a pitch is at −∞, and so is a phrase of its own.
    for phrase in pitches.chunk_by(|a, b| (a - b).abs() < LEAP_SEMITONES) {
        for frames in steady_stretches(phrase) {
            let frames = trim(start + frames.start..start + frames.end, &pitches, &powers);
            if frames.len() >= MIN_NOTE_FRAMES {
                let score = frames.len() as f64
                    * mean(powers[frames.clone()].iter().copied()).powf(POWER_EXPONENT);
                let note = Note { first_frame: frames.start, pitches: pitches[frames].to_vec() };
                scored.push((score, note));
            }
        }
        start += phrase.len();
    }
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    let min = scored.first().map_or(0.0, |best| MIN_SCORE_SHARE * best.0);
    scored.into_iter().filter(|it| it.0 >= min).take(MAX_CANDIDATES).map(|it| it.1).collect()
}

/// The longest steady stretch of a phrase, then the longest that is left, and so on.
fn steady_stretches(phrase: &[f64]) -> Vec<Range<usize>> {
    if phrase.len() < MIN_NOTE_FRAMES {
        return Vec::new();
    }
    let centres = smooth(phrase);
    let from = |start: usize| {
        let (mut low, mut high) = (f64::MAX, f64::MIN);
        let steady = centres[start..].iter().take(MAX_NOTE_FRAMES).take_while(|&&centre| {
            (low, high) = (low.min(centre), high.max(centre));
            high - low < WANDER_SEMITONES
        });
        start..start + steady.count()
    };
    let mut stretches: Vec<_> = (0..phrase.len()).map(from).collect();
    stretches.sort_by_key(|stretch| std::cmp::Reverse(stretch.len()));
    let mut chosen: Vec<Range<usize>> = Vec::new();
    for stretch in stretches.into_iter().take_while(|stretch| stretch.len() >= MIN_NOTE_FRAMES) {
        if chosen.iter().all(|other| other.end <= stretch.start || stretch.end <= other.start) {
            chosen.push(stretch);
        }
    }
    chosen
}

/// Takes the scoop, the fall and the fades off the ends of a stretch.
fn trim(frames: Range<usize>, pitches: &[f64], powers: &[f64]) -> Range<usize> {
    let centre = median(pitches[frames.clone()].iter().copied());
    let offset = |frame: usize| (pitches[frame] - centre).abs();
    let swing = PITCH_MARGIN_SEMITONES + quantile(frames.clone().map(offset), 0.75).unwrap_or(0.0);
    let faint = MIN_POWER_SHARE * median(powers[frames.clone()].iter().copied());
    let mut sound = frames.filter(|&frame| offset(frame) <= swing && powers[frame] >= faint);
    let first = sound.next().unwrap_or(0);
    first..sound.next_back().unwrap_or(first)
}

/// The pitch without its vibrato. The window stays whole, so the ends hold the nearest value.
fn smooth(pitches: &[f64]) -> Vec<f64> {
    let width = SMOOTHING_FRAMES.min(pitches.len());
    let weight = |index: usize| (PI * (index as f64 + 0.5) / width as f64).sin().powi(2);
    let weights: Vec<_> = (0..width).map(weight).collect();
    let around = |frame: usize| {
        let near = &pitches[frame.saturating_sub(width / 2).min(pitches.len() - width)..];
        2.0 * dot_f64(&weights, near) / width as f64
    };
    (0..pitches.len()).map(around).collect()
}

impl Note {
    /// The whole of a signal that is known to be one note near `f0_hz`, in which an overtone
    /// resonance may pick out a `harmonic`. That is 1 if there is none.
    pub fn whole(signal: &[f32], f0_hz: f64, harmonic: f64) -> Self {
        let (centre, peak_hz) = (from_hz(f0_hz), harmonic * f0_hz);
        // The track may have taken a multiple of that one's period, or a strong harmonic.
        let corrected = |at: &pitch::Pitch| {
            let hz = f64::from(at.f0_hz);
            let factor = (peak_hz / hz).round().max(1.0) / (hz / peak_hz).round().max(1.0);
            let found = from_hz(hz * factor / harmonic);
            if (found - centre).abs() < MAX_DEVIATION_SEMITONES { found } else { centre }
        };
        Self { first_frame: 0, pitches: pitch::track(signal).iter().map(corrected).collect() }
    }

    /// Multiplies the pitch.
    pub fn raise(&mut self, factor: f64) {
        self.pitches.iter_mut().for_each(|pitch| *pitch += 12.0 * factor.log2());
    }

    pub fn span_s(&self) -> Range<f64> {
        let start = self.first_frame as f64 * HOP_S;
        start..start + (self.pitches.len() - 1) as f64 * HOP_S
    }

    pub fn f0_hz(&self) -> f64 {
        to_hz(mean(smooth(&self.pitches)))
    }

    /// The pitch at a time from the note's start.
    pub fn hz_at(&self, seconds: f64) -> f64 {
        let place = seconds / HOP_S;
        let frame = (place as usize).min(self.pitches.len() - 2);
        to_hz(mix(self.pitches[frame], self.pitches[frame + 1], place - frame as f64))
    }

    /// The rate is the strongest in the pitch's spectrum. The depth is that of a sine with the same
    /// power near that rate, so an uneven vibrato counts in full and roughness does not.
    pub fn vibrato(&self) -> Vibrato {
        let centres = smooth(&self.pitches);
        let cents: Vec<_> =
            self.pitches.iter().zip(&centres).map(|(a, b)| 100.0 * (a - b)).collect();
        let amplitude = |cents: &[f64], hz: f64| {
            let turned =
                |(frame, x): (usize, &f64)| Complex64::cis(TAU * hz * HOP_S * frame as f64) * x;
            2.0 * cents.iter().enumerate().map(turned).sum::<Complex64>().norm()
                / cents.len() as f64
        };
        let rates = VIBRATO_TENTHS_HZ.map(|tenths| 0.1 * f64::from(tenths));
        let strongest =
            rates.map(|hz| (amplitude(&cents, hz), hz)).max_by(|a, b| a.0.total_cmp(&b.0));
        let rate_hz = strongest.unwrap_or_default().1;
        let cycle = ((rate_hz * HOP_S).recip().round() as usize).min(cents.len());
        let depths = cents.windows(cycle).map(|cycle| amplitude(cycle, rate_hz).powi(2));
        // A spectrum that is highest at its lower end is that of a slide.
        let is_slide = rate_hz < 0.1 * f64::from(VIBRATO_TENTHS_HZ.start + 1);
        let middle = mean(centres.iter().copied());
        Vibrato {
            rate_hz,
            depth_cents: if is_slide { 0.0 } else { mean(depths).sqrt() },
            drift_cents: 100.0
                * mean(centres.iter().map(|centre| (centre - middle).powi(2))).sqrt(),
        }
    }
}
