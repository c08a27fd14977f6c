//! From frames to sound.
//!
//! Each pulse, and each 5 ms of noise, rings out through a tract of its own, and the results are added.
//! No filter ever changes while it rings, so frames can differ as sharply as a stop and its burst do.

use std::f64::consts::TAU;
use std::sync::Arc;

use fearless_simd::Level;
use num_complex::Complex64;
use realfft::{ComplexToReal, RealFftPlanner};

use super::frame::WARP;
use super::{Frame, HOP, RATE};
use crate::dsp::overlap_add::PADDING;
use crate::dsp::random::Random;
use crate::dsp::{one_pole_for_loss, simd::dispatch};
use crate::lf::{LOWEST_HZ, PulseMaker, Shape, Spectrum};
use crate::phonation::{Phonation, TILT_HZ, Voicing, diplophonia, flutter, reshape};

/// A tract may ring for this many samples.
const MOST_RING: usize = 1600;
const HIGHEST_HZ: f64 = 4000.0;
/// The bandwidths that Burkhardt's rules start from.
const BANDWIDTHS_HZ: [f32; 5] = [60.0, 90.0, 150.0, 200.0, 200.0];
/// The loss at [`TILT_HZ`] that gives aspiration the slope which the tract was fitted to.
const ASPIRATION_LOSS_DB: f32 = 12.0;

/// Changes to the voice of the frames.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Manner {
    pub semitones: f64,
    /// A factor on the duration.
    pub stretch: f64,
    /// A factor on Rd.
    pub rd: f64,
    pub phonation: Phonation,
    /// From 0 to 1.
    pub rate: f32,
}

impl Default for Manner {
    fn default() -> Self {
        Self { semitones: 0.0, stretch: 1.0, rd: 1.0, phonation: Phonation::Modal, rate: 0.0 }
    }
}

impl Manner {
    fn keeps_the_voice(&self) -> bool {
        self.semitones == 0.0
            && self.rd == 1.0
            && (self.phonation == Phonation::Modal || self.rate == 0.0)
    }
}

/// The sound of frames that lie one [`HOP`] apart, at [`RATE`].
pub fn synthesize(frames: &[Frame], manner: &Manner) -> Vec<f32> {
    let length =
        (frames.len().saturating_sub(1) as f64 * manner.stretch * HOP as f64).round() as usize;
    let mut singer = Singer {
        frames,
        manner,
        maker: PulseMaker::with_steep_taper(RATE),
        simd: Level::new(),
        random: Random::new(1),
        inverse: RealFftPlanner::new().plan_fft_inverse(HOP),
        sound: vec![0.0; length],
    };
    singer.add_noise();
    singer.add_pulses();
    singer.sound
}

struct Singer<'a> {
    frames: &'a [Frame],
    manner: &'a Manner,
    maker: PulseMaker,
    simd: Level,
    random: Random,
    inverse: Arc<dyn ComplexToReal<f64>>,
    sound: Vec<f32>,
}

/// A short sound, and the sample at which it starts.
struct Grain {
    start: i64,
    samples: Vec<f64>,
}

impl Grain {
    fn through(mut self, frame: &Frame, widening_hz: f64) -> Self {
        // The axis is stretched by this much where the first formants lie.
        let stretch = (1.0 + WARP.0) / (1.0 - WARP.0);
        WARP.resonate(
            &frame.tract().widened(stretch * widening_hz / RATE),
            &mut self.samples,
            MOST_RING,
        );
        self
    }

    fn tilted(mut self, loss_db: f32) -> Self {
        let share = f64::from(one_pole_for_loss(loss_db, TILT_HZ, RATE as f32));
        self.samples.iter_mut().for_each(|sample| *sample *= share);
        crate::dsp::lpc::Predictor([share - 1.0]).resonate(&mut self.samples, MOST_RING);
        self
    }

    fn energy(&self) -> f64 {
        self.samples.iter().map(|sample| sample * sample).sum::<f64>() + f64::MIN_POSITIVE
    }
}

impl Singer<'_> {
    /// The frame at a time of the output, in samples.
    fn frame_at(&self, time: f64) -> Frame {
        let position = (time / (self.manner.stretch * HOP as f64)).max(0.0);
        let before = (position as usize).min(self.frames.len() - 2);
        self.frames[before].towards(&self.frames[before + 1], (position - before as f64).min(1.0))
    }

    fn add(&mut self, grain: &Grain, gain: f64) {
        let sound = self.sound.iter_mut().skip(grain.start.max(0) as usize);
        for (sum, sample) in sound.zip(grain.samples.iter().skip((-grain.start).max(0) as usize)) {
            *sum += (gain * sample) as f32;
        }
    }

    fn white_noise(&mut self, centre: f64, length: usize) -> Grain {
        Grain {
            start: centre as i64 - length as i64 / 2,
            samples: (0..length).map(|_| self.random.bell().into()).collect(),
        }
    }

    /// Noise of unit power with the same level in every bin. Only its phases are random, so it does not
    /// add a spectrum of its own to the frame's.
    fn flat_noise(&mut self) -> Vec<f64> {
        let level = (HOP as f64).sqrt().recip();
        let mut bins: Vec<_> = (0..=HOP / 2)
            .map(|_| Complex64::from_polar(level, TAU * f64::from(self.random.unit())))
            .collect();
        for end in [0, HOP / 2] {
            bins[end] = level.copysign(bins[end].re).into();
        }
        let mut samples = vec![0.0; HOP];
        self.inverse.process(&mut bins, &mut samples).expect("the buffers have the plan's lengths");
        samples
    }

    fn add_noise(&mut self) {
        for centre in (0..self.sound.len()).step_by(HOP) {
            let frame = self.frame_at(centre as f64);
            let mut grain =
                Grain { start: centre as i64 - HOP as i64 / 2, samples: self.flat_noise() };
            WARP.resonate(&frame.noise_filter(), &mut grain.samples, MOST_RING);
            self.add(&grain.through(&frame, 0.0), frame.noise);
        }
    }

    fn add_pulses(&mut self) {
        let (mut time, mut is_first_of_pair) = (0.0, false);
        while time < self.sound.len() as f64 {
            let frame = self.frame_at(time);
            if !frame.has_pulse() {
                time += HOP as f64 / 8.0;
                continue;
            }
            let modal = frame.quotients.with_rd_times(self.manner.rd);
            let voicing = Voicing::new(
                [(self.manner.phonation, self.manner.rate)],
                modal.ra(),
                BANDWIDTHS_HZ,
            );
            let factor = (self.manner.semitones / 12.0).exp2()
                * f64::from(voicing.pitch_factor * flutter(voicing.flutter, time / RATE));
            let period = |frame: &Frame| RATE / (factor * frame.f0_hz).clamp(LOWEST_HZ, HIGHEST_HZ);
            if self.manner.keeps_the_voice() {
                let pulse = self.pulse(&modal, period(&frame), time).through(&frame, 0.0);
                self.add(&pulse, frame.ee);
            } else {
                self.add_changed_pulse(
                    &frame,
                    &modal,
                    &voicing,
                    period(&frame),
                    time,
                    is_first_of_pair,
                );
            }
            // The pitch half way to the next pulse is the mean over the period.
            let midway = self.frame_at(time + 0.5 * period(&frame));
            time += period(if midway.has_pulse() { &midway } else { &frame });
            is_first_of_pair ^= true;
        }
    }

    /// A pulse with its aspiration, at the loudness of the pulse that the frame describes.
    fn add_changed_pulse(
        &mut self,
        frame: &Frame,
        modal: &Shape,
        voicing: &Voicing,
        period: f64,
        time: f64,
        is_first_of_pair: bool,
    ) {
        let own_period = RATE / frame.f0_hz.clamp(LOWEST_HZ, HIGHEST_HZ);
        let energy =
            self.pulse(&frame.quotients.shape(), own_period, time).through(frame, 0.0).energy()
                * period
                / own_period;
        // All formants are one filter, so they widen alike, by the mean of what the rules do to B1 and B2.
        let widening =
            |index: usize| f64::from(voicing.bandwidths_hz[index] - BANDWIDTHS_HZ[index]).max(0.0);
        let widening_hz = 0.5 * (widening(0) + widening(1));

        let shape = reshape(modal, voicing.opening.into());
        let (delay, gain) = if is_first_of_pair {
            diplophonia(voicing.diplophonia, shape.open_quotient())
        } else {
            (0.0, 1.0)
        };
        let pulse = self
            .pulse(&shape, period, time + delay * period)
            .tilted(voicing.extra_tilt_db)
            .through(frame, widening_hz);
        let (voice, noise) = (f64::from(voicing.voice_gain), f64::from(voicing.noise_gain));
        let scale = frame.ee * energy.sqrt() / voice.hypot(noise);
        self.add(&pulse, scale * voice * f64::from(gain) / pulse.energy().sqrt());
        if noise > 0.0 {
            let breath = self
                .white_noise(time, period.ceil() as usize)
                .tilted(ASPIRATION_LOSS_DB)
                .through(frame, widening_hz);
            self.add(&breath, scale * noise / breath.energy().sqrt());
        }
    }

    fn pulse(&mut self, shape: &Shape, period: f64, time: f64) -> Grain {
        let spectrum = Spectrum::new(shape);
        let (start, padded) =
            dispatch!(self.simd, simd => self.maker.make(simd, &spectrum, period, time, 1.0));
        Grain {
            start,
            samples: padded[PADDING..padded.len() - PADDING]
                .iter()
                .map(|&sample| sample.into())
                .collect(),
        }
    }
}
