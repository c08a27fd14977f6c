//! A recording, made ready to have its frames fitted.

use std::f64::consts::{SQRT_2, TAU};

use num_complex::Complex32;
use rayon::prelude::*;

use super::envelope::NO_PULSE_HZ;
use super::fit::fit;
use super::frame::WARP;
use super::periodicity::Aperiodicity;
use super::pitch::{self, Pitch};
use super::window::{hann, spectrum, stretch};
use super::{Frame, HOP, Quotients, RATE, TRACT_ORDER, envelope, iaif, smoothing};
use crate::dsp::lpc::{Predictor, dot};

/// Rumble below this is removed, forwards and backwards so that no phase is disturbed.
const RUMBLE_HZ: f64 = 25.0;
/// The window holds this many periods: the fewest at which the harmonics do not leak into each other.
const PERIODS: f64 = 3.0;

/// Samples that an inverse filter needs to forget its start.
const RUN_IN: usize = 128;
/// Frames that are tried both ways up.
const POLARITY_FRAMES: usize = 25;

/// A frame, and how well its pulse fits.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Fit {
    pub frame: Frame,
    /// Pearson's, over one period of [`PulseView`]. It is 0 without a pulse.
    pub correlation: f64,
}

/// One period, from the opening of the glottis, at [`RATE`].
#[derive(Debug, Clone, Default)]
pub struct PulseView {
    /// The recording under the inverse of the frame's tract.
    pub estimate: Vec<f32>,
    pub model: Vec<f32>,
    pub correlation: f64,
}

pub struct Recording {
    signal: Vec<f32>,
    pitches: Vec<Pitch>,
    is_inverted: bool,
}

impl Recording {
    /// Tracks the pitch of samples at [`RATE`], and turns them the right way up.
    pub fn new(mut signal: Vec<f32>) -> Self {
        for _ in 0..2 {
            remove_rumble(&mut signal);
            signal.reverse();
        }
        let mut recording = Self { pitches: pitch::track(&signal), signal, is_inverted: false };
        if recording.polarity() < 0.0 {
            recording.signal.iter_mut().for_each(|sample| *sample = -*sample);
            recording.is_inverted = true;
        }
        recording
    }

    pub fn pitches(&self) -> &[Pitch] {
        &self.pitches
    }

    /// Whether the microphone or its wiring had turned the pulses upside down.
    pub fn is_inverted(&self) -> bool {
        self.is_inverted
    }

    /// Fits some of the frames, on all cores. `seed` gives a pulse to start each from.
    pub fn fit_frames(
        &self,
        frames: std::ops::Range<usize>,
        seed: impl Fn(usize) -> Quotients + Sync,
    ) -> Vec<Fit> {
        let wider = frames.start.saturating_sub(smoothing::REACH)
            ..(frames.end + smoothing::REACH).min(self.pitches.len());
        let pulses: Vec<_> =
            wider.clone().into_par_iter().map(|index| self.fit_pulse(index, seed(index))).collect();
        let shapes = smoothing::smooth(&pulses);
        frames
            .into_par_iter()
            .map(|index| self.complete(index, shapes[index - wider.start]))
            .collect()
    }

    /// The pulse of a frame, if it has a pitch, and how far it is to be trusted.
    fn fit_pulse(&self, index: usize, seed: Quotients) -> Option<(Quotients, f64)> {
        let f0_hz = f64::from(self.pitches[index].f0_hz);
        (f0_hz > 0.0).then(|| {
            let (bins, tract) = self.spectrum_and_tract(index, f0_hz);
            let fitted = fit(&bins, f0_hz, &tract, seed);
            (Quotients::of(&fitted.shape), f64::from(fitted.explained).powi(4) + 1e-6)
        })
    }

    /// What a fit starts from: the spectrum of a frame's periods, and IAIF's tract.
    fn spectrum_and_tract(
        &self,
        index: usize,
        f0_hz: f64,
    ) -> (Vec<Complex32>, Predictor<TRACT_ORDER>) {
        let centre = (index * HOP) as i64;
        (
            spectrum(&self.signal, centre, &hann(PERIODS * RATE / f0_hz)),
            iaif::tract(&self.signal, centre),
        )
    }

    /// Adds the noise and the tract to a pulse.
    fn complete(&self, index: usize, pulse: Option<Quotients>) -> Fit {
        let centre = (index * HOP) as i64;
        let spacing_hz =
            if pulse.is_some() { self.pitches[index].f0_hz.into() } else { NO_PULSE_HZ };
        let window = hann(PERIODS * RATE / spacing_hz);
        let aperiodicity = pulse.map_or(Aperiodicity::NOISE, |_| {
            Aperiodicity::measure(&self.signal, centre, spacing_hz, &window)
        });
        let shape = pulse.unwrap_or(Quotients::MODAL).shape();
        let frame = envelope::frame(
            &spectrum(&self.signal, centre, &window),
            spacing_hz,
            &shape,
            aperiodicity,
        );
        let correlation =
            if frame.has_pulse() { self.view(index, &frame).correlation } else { 0.0 };
        Fit { frame, correlation }
    }

    /// Positive if pulses fit the signal better than they fit its negative.
    fn polarity(&self) -> f32 {
        let clear: Vec<_> =
            self.pitches.iter().enumerate().filter(|(_, pitch)| pitch.periodicity > 0.7).collect();
        let tried = clear.par_iter().step_by(clear.len().div_ceil(POLARITY_FRAMES).max(1));
        let votes = tried.map(|&(index, pitch)| {
            let f0_hz = f64::from(pitch.f0_hz);
            let (bins, tract) = self.spectrum_and_tract(index, f0_hz);
            let negated: Vec<_> = bins.iter().map(|bin| -bin).collect();
            let [upright, inverted] =
                [&bins, &negated].map(|bins| fit(bins, f0_hz, &tract, Quotients::MODAL).explained);
            (upright - inverted).signum()
        });
        votes.sum()
    }

    /// Lays the pulse of a frame over the period, near the frame's centre, that it matches best.
    pub fn view(&self, index: usize, frame: &Frame) -> PulseView {
        let (period, shape) = (RATE / frame.f0_hz, frame.quotients.shape());
        let length = period as usize;
        let sample =
            |index: usize| (frame.ee * shape.derivative(index as f64 / period - shape.te)) as f32;
        let model: Vec<f32> = (0..length).map(sample).collect();
        let start = (index * HOP) as i64 - (length + RUN_IN) as i64;
        let mut glottis =
            stretch(&self.signal, start, 2 * length + RUN_IN).into_iter().map(f64::from).collect();
        WARP.inverse_filter(&frame.tract(), &mut glottis);
        let glottis: Vec<f32> = glottis[RUN_IN..].iter().map(|&sample| sample as f32).collect();
        let placings = glottis.windows(length).map(|estimate| (dot(estimate, &model), estimate));
        let (_, estimate) = placings.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
        PulseView { correlation: pearson(estimate, &model), estimate: estimate.to_vec(), model }
    }
}

fn pearson(a: &[f32], b: &[f32]) -> f64 {
    let [a_sum, b_sum] = [a, b].map(|samples| f64::from(samples.iter().sum::<f32>()));
    let centred = |product: f32, sums: f64| f64::from(product) - sums / a.len() as f64;
    let spreads = centred(dot(a, a), a_sum * a_sum) * centred(dot(b, b), b_sum * b_sum);
    if spreads > 0.0 {
        (centred(dot(a, b), a_sum * b_sum) / spreads.sqrt()).clamp(-1.0, 1.0)
    } else {
        0.0
    }
}

/// A second-order Butterworth high-pass, in state-variable form.
fn remove_rumble(signal: &mut [f32]) {
    let step = TAU * RUMBLE_HZ / RATE;
    // Starting from the mean keeps an offset from ringing.
    let start = &signal[..signal.len().min(1024)];
    let (mut low, mut band) =
        (start.iter().map(|&sample| f64::from(sample)).sum::<f64>() / start.len() as f64, 0.0);
    for sample in signal {
        let high = f64::from(*sample) - low - SQRT_2 * band;
        band += step * high;
        low += step * band;
        // Digital silence stays silent, and out of the denormal numbers.
        (low, band) = if low.abs() + band.abs() < 1e-12 { (0.0, 0.0) } else { (low, band) };
        *sample = high as f32;
    }
}
