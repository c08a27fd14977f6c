//! A recording, made ready to have its frames fitted.

use std::f64::consts::{SQRT_2, TAU};
use std::ops::Range;

use rayon::prelude::*;

use super::envelope::{self, Bands, NO_PULSE_HZ};
use super::fit::fit;
use super::periodicity::Aperiodicity;
use super::pitch::{self, Pitch};
use super::view::PulseView;
use super::window::{hann, spectrum};
use super::{Frame, HOP, Quotients, RATE, iaif, smoothing};
use crate::dsp::statistics::mean;

/// Rumble below this is removed, forwards and backwards so that no phase is disturbed.
const RUMBLE_HZ: f64 = 25.0;
/// The filter starts from the mean of this many samples, which keeps an offset from ringing.
const OFFSET_SAMPLES: usize = 1024;
/// Below this its state is dropped, so that digital silence stays silent.
const SILENCE: f64 = 1e-12;

/// A window holds this many periods: the fewest at which the harmonics do not leak into each other.
const PERIODS: f64 = 3.0;
/// So many frames, of those at least this periodic, are fitted in both polarities.
const POLARITY_FRAMES: usize = 25;
const POLARITY_PERIODICITY: f32 = 0.7;

/// A frame, and how well its pulse fits.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Fit {
    pub frame: Frame,
    /// Between the pulse and the glottal estimate, as in [`PulseView`]. It is 0 without a pulse.
    pub correlation: f64,
}

/// The pitch track and the polarity of a whole recording, which are found before any frame is
/// fitted.
#[derive(Debug, Clone)]
pub struct PitchAndPolarity {
    pitches: Vec<Pitch>,
    is_inverted: bool,
}

pub struct Recording {
    /// High-passed, and with its polarity corrected.
    signal: Vec<f32>,
    pitch_and_polarity: PitchAndPolarity,
}

impl Recording {
    /// Tracks the pitch of samples at [`RATE`], and corrects their polarity.
    pub fn new(signal: Vec<f32>) -> Self {
        Self::with_pitch(signal, None)
    }

    /// As [`Self::new`], but reuses the pitch and polarity of the same samples if they are known.
    pub fn with_pitch(mut signal: Vec<f32>, pitch_and_polarity: Option<PitchAndPolarity>) -> Self {
        for _ in 0..2 {
            remove_rumble(&mut signal);
            signal.reverse();
        }
        let pitch_and_polarity = pitch_and_polarity.unwrap_or_else(|| {
            let pitches = pitch::track(&signal);
            PitchAndPolarity { is_inverted: polarity(&signal, &pitches) < 0.0, pitches }
        });
        if pitch_and_polarity.is_inverted {
            signal.iter_mut().for_each(|sample| *sample = -*sample);
        }
        Self { signal, pitch_and_polarity }
    }

    pub fn into_pitch(self) -> PitchAndPolarity {
        self.pitch_and_polarity
    }

    pub fn pitches(&self) -> &[Pitch] {
        &self.pitch_and_polarity.pitches
    }

    /// Whether the microphone or its wiring had turned the pulses upside down.
    pub fn is_inverted(&self) -> bool {
        self.pitch_and_polarity.is_inverted
    }

    /// Fits some of the frames, on all cores. `seed` gives a pulse to start each from.
    pub fn fit_frames(
        &self,
        frames: Range<usize>,
        seed: impl Fn(usize) -> Quotients + Sync,
    ) -> Vec<Fit> {
        let first = frames.start.saturating_sub(smoothing::RADIUS);
        let wider = first..(frames.end + smoothing::RADIUS).min(self.pitches().len());
        let (bands, pulses): (Vec<_>, Vec<_>) =
            wider.into_par_iter().map(|index| self.measure(index, seed(index))).unzip();
        let pulses = smoothing::smooth(&pulses);
        let complete = |index: usize| {
            let shape = pulses[index - first].unwrap_or(Quotients::MODAL).shape();
            let frame = envelope::frame(&bands[index - first], &shape);
            let view = frame.has_pulse().then(|| self.view(index, &frame));
            Fit { frame, correlation: view.map_or(0.0, |view| view.correlation) }
        };
        frames.into_par_iter().map(complete).collect()
    }

    /// The pulse of a frame that has one, over the recording.
    pub fn view(&self, index: usize, frame: &Frame) -> PulseView {
        PulseView::new(&self.signal, centre(index), frame)
    }

    /// The bands of a frame and, if it has a pitch, its pulse and the confidence in that.
    fn measure(&self, index: usize, seed: Quotients) -> (Bands, Option<(Quotients, f64)>) {
        let (signal, centre) = (&self.signal, centre(index));
        let f0_hz = f64::from(self.pitches()[index].f0_hz);
        if f0_hz == 0.0 {
            let bins = spectrum(signal, centre, &window(NO_PULSE_HZ));
            return (Bands::new(&bins, NO_PULSE_HZ, Aperiodicity::NOISE), None);
        }
        let window = window(f0_hz);
        let bins = spectrum(signal, centre, &window);
        let fitted = fit(&bins, f0_hz, &iaif::tract(signal, centre), seed);
        let bands = Bands::new(&bins, f0_hz, Aperiodicity::measure(signal, centre, f0_hz, &window));
        (bands, Some((Quotients::of(&fitted.shape), fitted.confidence())))
    }
}

fn centre(frame: usize) -> i64 {
    (frame * HOP) as i64
}

fn window(f0_hz: f64) -> Vec<f32> {
    hann(PERIODS * RATE / f0_hz)
}

/// Positive if pulses fit the signal better than they fit its negative.
fn polarity(signal: &[f32], pitches: &[Pitch]) -> f32 {
    let is_clear = |&index: &usize| pitches[index].periodicity > POLARITY_PERIODICITY;
    let clear: Vec<_> = (0..pitches.len()).filter(is_clear).collect();
    let tried = clear.par_iter().step_by(clear.len().div_ceil(POLARITY_FRAMES).max(1));
    let votes = tried.map(|&index| {
        let (centre, f0_hz) = (centre(index), f64::from(pitches[index].f0_hz));
        let (bins, tract) = (spectrum(signal, centre, &window(f0_hz)), iaif::tract(signal, centre));
        let negated: Vec<_> = bins.iter().map(|bin| -bin).collect();
        let [upright, inverted] =
            [&bins, &negated].map(|bins| fit(bins, f0_hz, &tract, Quotients::MODAL).explained);
        (upright - inverted).signum()
    });
    votes.sum()
}

/// A second-order Butterworth high-pass, in state-variable form.
fn remove_rumble(signal: &mut [f32]) {
    let step = TAU * RUMBLE_HZ / RATE;
    let offset = mean(signal.iter().take(OFFSET_SAMPLES).map(|&sample| f64::from(sample)));
    let (mut low, mut band) = (offset, 0.0);
    for sample in signal {
        let high = f64::from(*sample) - low - SQRT_2 * band;
        band += step * high;
        low += step * band;
        (low, band) = if low.abs() + band.abs() < SILENCE { (0.0, 0.0) } else { (low, band) };
        *sample = high as f32;
    }
}
