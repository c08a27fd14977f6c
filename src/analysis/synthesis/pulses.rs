//! The pulses of the frames, and the changes that a [`VoiceTransform`] makes to them.

use fearless_simd::Level;

use super::VoiceTransform;
use super::grain::{Grain, GrainSum};
use super::timeline::Timeline;
use crate::analysis::treble::REFERENCE_HZ;
use crate::analysis::{Frame, HOP, RATE};
use crate::dsp::mix;
use crate::dsp::overlap_add::PADDING;
use crate::dsp::random::Random;
use crate::dsp::simd::dispatch;
use crate::engine::Param;
use crate::lf::{HIGHEST_HZ, LOWEST_HZ, PulseMaker, Shape, Spectrum};
use crate::phonation::{Phonation, Voicing, reshape};

/// The tilt that gives aspiration the slope which the tract was fitted to.
const ASPIRATION_LOSS_DB: f32 = 12.0;
/// Where there is no pulse, one is looked for this often.
const WAIT_SAMPLES: f64 = HOP as f64 / 8.0;

/// A pulse that has been made, for the treble to follow. Its time and period are in samples.
#[derive(Debug, Clone, Copy)]
pub struct Excitation {
    pub time: f64,
    pub period: f64,
    /// The factor by which the transform changes the power in [`REFERENCE_HZ`].
    pub total_gain: f64,
    /// The same for the pulse alone, but never more than that.
    pub pulse_gain: f64,
}

/// Times and periods are in samples.
pub struct Pulses {
    transform: VoiceTransform,
    /// The formant bandwidths of a modal voice, which Burkhardt's rules change.
    bandwidths_hz: [f32; 5],
    maker: PulseMaker,
    simd: Level,
    random: Random,
    /// Of the next excitation.
    time: f64,
    /// How many pulses there have been.
    count: u64,
}

impl Pulses {
    /// `random` is for the aspiration that a phonation type adds.
    pub fn new(transform: VoiceTransform, random: Random) -> Self {
        Self {
            transform,
            bandwidths_hz: Param::BANDWIDTHS.map(|param| param.spec().default),
            maker: PulseMaker::with_steep_taper(RATE),
            simd: Level::new(),
            random,
            time: 0.0,
            count: 0,
        }
    }

    /// No grain starts earlier than this before its excitation.
    pub fn longest_lead(&self) -> usize {
        self.maker.longest_lead()
    }

    pub fn add_until(
        &mut self,
        end: usize,
        timeline: &mut Timeline<'_>,
        output: &mut GrainSum,
    ) -> Vec<Excitation> {
        let mut excitations = Vec::new();
        let VoiceTransform { semitones, rd, phonation, rate, .. } = self.transform;
        let is_unchanged =
            semitones == 0.0 && rd == 1.0 && (phonation == Phonation::Modal || rate == 0.0);
        while self.time < end as f64 {
            let frame = timeline.at(self.time);
            if !frame.has_pulse() {
                self.time += WAIT_SAMPLES;
                continue;
            }
            let modal = frame.quotients.with_rd_times(rd);
            let voicing = Voicing::new([(phonation, rate)], modal.ra(), self.bandwidths_hz);
            let factor = (semitones / 12.0).exp2()
                * f64::from(
                    voicing.pitch_factor * voicing.perturbation.f0_factor(self.time / RATE),
                );
            let period = period_at(factor * frame.f0_hz);
            if is_unchanged {
                output.add(&self.pulse(&modal, period, 0.0).through_tract(&frame, 0.0), frame.ee);
                excitations.push(Excitation {
                    time: self.time,
                    period,
                    total_gain: 1.0,
                    pulse_gain: 1.0,
                });
            } else {
                excitations.push(self.add_changed(&frame, &modal, &voicing, period, output));
            }
            // The pitch half way to the next pulse is the mean over the period.
            let midway = timeline.at(self.time + 0.5 * period);
            self.time += if midway.has_pulse() { period_at(factor * midway.f0_hz) } else { period };
            self.count += 1;
        }
        excitations
    }

    /// A pulse with its aspiration, at the loudness of the pulse that the frame describes.
    fn add_changed(
        &mut self,
        frame: &Frame,
        modal: &Shape,
        voicing: &Voicing,
        period: f64,
        output: &mut GrainSum,
    ) -> Excitation {
        let own_period = period_at(frame.f0_hz);
        let own = self.pulse(&frame.quotients.shape(), own_period, 0.0).through_tract(frame, 0.0);
        let energy = own.energy() * period / own_period;
        let (voice, noise) = (f64::from(voicing.voice_gain), f64::from(voicing.noise_gain));
        let scale = frame.ee * energy.sqrt() / voice.hypot(noise);

        // The formants are one filter, so all widen by the mean of what the rules do to B1 and B2.
        let widening = |at: usize| (voicing.bandwidths_hz[at] - self.bandwidths_hz[at]).max(0.0);
        let widening_hz = 0.5 * (f64::from(widening(0)) + f64::from(widening(1)));
        // Adds a grain, and gives its power in the reference band against that of the frame's pulse.
        let own_reference = own.reference_energy() / own.energy();
        let mut add = |grain: Grain, loss_db: f32, gain: f64| {
            let grain = grain.tilted(loss_db).through_tract(frame, widening_hz);
            output.add(&grain, scale * gain / grain.energy().sqrt());
            (gain / voice.hypot(noise)).powi(2) * grain.reference_energy()
                / grain.energy()
                / own_reference
        };

        let shape = reshape(modal, voicing.opening.into());
        let offset = voicing.perturbation.offset(self.count, shape.open_quotient());
        let pulse = self.pulse(&shape, period, offset.delay_periods);
        let pulse_gain = add(pulse, voicing.extra_tilt_db, voice * f64::from(offset.gain));
        let breath_gain = if noise > 0.0 {
            add(self.breath(period.ceil() as usize), ASPIRATION_LOSS_DB, noise)
        } else {
            0.0
        };

        let [[of_pulses, of_noise]] = frame.densities([REFERENCE_HZ]);
        let pulse_share = of_pulses / (of_pulses + of_noise + f64::MIN_POSITIVE);
        let total_gain = mix(1.0, pulse_gain + breath_gain, pulse_share);
        let time = self.time + offset.delay_periods * period;
        Excitation { time, period, total_gain, pulse_gain: pulse_gain.min(total_gain) }
    }

    /// The next pulse, `delay` periods late.
    fn pulse(&mut self, shape: &Shape, period: f64, delay: f64) -> Grain {
        let (spectrum, time) = (Spectrum::new(shape), self.time + delay * period);
        let (start, padded) =
            dispatch!(self.simd, simd => self.maker.make(simd, &spectrum, period, time, 1.0));
        let samples = padded[PADDING..padded.len() - PADDING].iter().map(|&sample| sample.into());
        Grain { start, samples: samples.collect() }
    }

    /// White noise around the next excitation.
    fn breath(&mut self, length: usize) -> Grain {
        Grain {
            start: self.time as i64 - length as i64 / 2,
            samples: (0..length).map(|_| self.random.bell().into()).collect(),
        }
    }
}

fn period_at(f0_hz: f64) -> f64 {
    RATE / f0_hz.clamp(LOWEST_HZ, HIGHEST_HZ)
}
