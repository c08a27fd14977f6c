//! From pulses to samples, a block at a time.

use fearless_simd::Level;

use super::pulses::{Pulse, pulses};
use super::{Contour, Point};
use crate::articulation::{APPROACH_S, Planner, Tables, Timeline};
use crate::dsp::overlap_add::{OverlapAdd, PADDING};
use crate::dsp::simd::dispatch;
use crate::dsp::{TICK, smoothstep};
use crate::engine::params::Output;
use crate::engine::{OfflineSinger, Param, Patch, SingerState};
use crate::lf::{self, LOWEST_HZ, PulseMaker, Spectrum};

/// A flow of 1 is what a flow derivative of 1 builds up in this time, which keeps it in full scale.
const FLOW_UNIT_S: f64 = 0.01;
/// The tract rings on for this long, and fades over the second half of it.
const RING_S: f64 = 0.06;

/// A consonant is planned this long before it starts, which is time for the way into it.
const PLANNING_S: f64 = APPROACH_S;

/// How a pulse becomes samples.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Method {
    /// By inverse DFT of its spectrum, as in the instrument.
    AliasFree,
    /// By evaluating its waveform at each sample.
    Sampled,
}

/// Makes the sound of a contour. Sample 0 is at time 0.
pub struct Generator<'a> {
    pub contour: &'a Contour,
    /// Gives the output, the phonation type and the tract.
    pub patch: &'a Patch,
    pub method: Method,
    pub sample_rate: u32,
}

impl Generator<'_> {
    /// The length of the sound.
    pub fn samples(&self) -> u64 {
        let ring_s = if self.output() == Output::Voice { RING_S } else { 0.0 };
        ((self.contour.glottis.end() + ring_s) * f64::from(self.sample_rate)).round() as u64
    }

    /// Hands over each pulse and each block of samples in turn.
    pub fn run<E>(
        &self,
        mut on_pulse: impl FnMut(&Pulse) -> Result<(), E>,
        mut on_samples: impl FnMut(&[f32]) -> Result<(), E>,
    ) -> Result<(), E> {
        let rate = f64::from(self.sample_rate);
        let mut singer = OfflineSinger::new(self.patch, rate as f32);
        let voicing = singer.voicing();
        let mut pulses = pulses(self.contour, &voicing).peekable();
        let mut sampler = Sampler::new(self);
        let mut modal = lf::predicted(1.0);
        let mut pitch_hz = pulses.peek().map_or(LOWEST_HZ, |pulse| pulse.period_s.recip());
        let (samples, latency) = (self.samples() as i64, singer.latency() as i64);

        let speech = self.contour.speech.as_ref();
        let mut initials = speech.iter().flat_map(|speech| &speech.initials).peekable();
        let mut timeline = Timeline::default();
        let voice = Tables::built_in().classic();
        Planner::new(&mut timeline, voice, -1.0).rest();

        // The first pulse rings before it opens, so the work starts before the sound does.
        let early = sampler.maker.longest_lead() as i64;
        let mut block = Vec::with_capacity(singer.step());
        for start in (-early..samples + latency).step_by(singer.step()) {
            let end = start + singer.step() as i64;
            let due_s = (end as f64 + sampler.maker.guard()) / rate;
            while let Some(pulse) = pulses.next_if(|pulse| pulse.opening_s() < due_s) {
                on_pulse(&pulse)?;
                sampler.add(&pulse, start);
                modal = pulse.modal;
            }
            let seconds = end as f64 / rate;
            let Point { f0_hz, ee, aspiration, .. } = self.contour.glottis.at(seconds);
            let is_voiced = f0_hz > 0.0
                && (self.contour.glottis.start()..=self.contour.glottis.end()).contains(&seconds);
            // In a pause the tract stays tuned as it was, so that its ringing is not disturbed.
            if f0_hz > 0.0 {
                pitch_hz = f0_hz * f64::from(voicing.pitch_factor);
            }
            while let Some(next) =
                initials.next_if(|next| next.timing.start_s < seconds + PLANNING_S)
            {
                Planner::new(&mut timeline, voice, seconds).open_into(
                    &next.syllable,
                    next.vowel,
                    next.timing,
                );
            }
            singer.begin_step(&SingerState {
                f0_hz: pitch_hz,
                ee: if is_voiced { ee } else { 0.0 },
                aspiration,
                modal,
                mouth: speech.map(|speech| speech.vowels.at(seconds)),
                gesture: timeline.at(seconds),
                is_gesturing: timeline.moves_within(seconds - PLANNING_S, seconds),
            });

            block.clear();
            for _ in 0..singer.step() / TICK {
                block.extend(singer.process(sampler.queue.next_tick()));
            }
            let first = start - latency;
            self.fade(&mut block, first);
            let within = |sample: i64| (sample - first).clamp(0, block.len() as i64) as usize;
            on_samples(&block[within(0)..within(samples)])?;
        }
        Ok(())
    }

    fn output(&self) -> Output {
        Output::from_index(self.patch[Param::Output])
    }

    /// Ends the tract's ringing smoothly. The block starts at sample `first`.
    fn fade(&self, block: &mut [f32], first: i64) {
        let length = 0.5 * RING_S * f64::from(self.sample_rate);
        let left = (self.samples() as i64 - first) as f64;
        if self.output() == Output::Voice && left < length + block.len() as f64 {
            for (index, sample) in block.iter_mut().enumerate() {
                *sample *= smoothstep(((left - index as f64) / length) as f32);
            }
        }
    }
}

/// Adds up pulses.
struct Sampler {
    method: Method,
    makes_flow: bool,
    sample_rate: f64,
    simd: Level,
    maker: PulseMaker,
    /// A sampled pulse, with its padding.
    frame: Vec<f32>,
    queue: OverlapAdd,
}

impl Sampler {
    fn new(generator: &Generator) -> Self {
        let sample_rate = f64::from(generator.sample_rate);
        let maker = PulseMaker::new(sample_rate);
        Self {
            method: generator.method,
            makes_flow: generator.output() == Output::Flow,
            sample_rate,
            simd: Level::new(),
            // A frame starts within a control step, which is far shorter than the longest frame.
            queue: OverlapAdd::new(2 * maker.longest_frame()),
            frame: Vec::new(),
            maker,
        }
    }

    /// `now` is the sample at the head of the queue.
    fn add(&mut self, pulse: &Pulse, now: i64) {
        let Pulse { shape, ee, .. } = pulse;
        let period = pulse.period_s * self.sample_rate;
        let time = pulse.seconds * self.sample_rate - now as f64;
        let flow_scale = (FLOW_UNIT_S * self.sample_rate).recip();
        if self.method == Method::Sampled {
            let samples = (time - shape.te * period) as usize..=(time + shape.tb * period) as usize;
            let values = samples.clone().map(|sample| match (sample as f64 - time) / period {
                t if self.makes_flow => (ee * shape.flow(t) * period * flow_scale) as f32,
                t => (ee * shape.derivative(t)) as f32,
            });
            self.frame.clear();
            self.frame.extend([0.0; PADDING].into_iter().chain(values).chain([0.0; PADDING]));
            dispatch!(self.simd, simd => self.queue.add(simd, *samples.start(), &self.frame));
            return;
        }
        let spectrum = Spectrum::new(shape);
        dispatch!(self.simd, simd => {
            let (start, frame) = self.maker.make(simd, &spectrum, period, time, *ee as f32);
            if self.makes_flow {
                let end = frame.len() - PADDING;
                lf::integrate(&mut frame[PADDING..end], flow_scale);
            }
            self.queue.add(simd, start.max(0) as usize, frame);
        });
    }
}
