//! A bank's work for one lane alone, with neighbouring samples in the lanes of a vector. Each
//! function gives, within rounding, what its namesake gives in that lane.

use fearless_simd::prelude::*;

use super::{Bank, FLOOR};
use crate::dsp::TICK;
use crate::dsp::scan::{OnePole, RUN, Run};
use crate::dsp::simd::{LANES, Lanes, white_noise_tick};

impl Bank {
    /// See [`Self::excite`].
    #[inline(always)]
    pub fn excite_alone<S: Simd>(
        &mut self,
        simd: S,
        lane: usize,
        pulses: &[f32; TICK],
        source: &mut [f32; TICK],
    ) {
        let (lane, tilt) = (lane % LANES, self.tilt.0[lane % LANES]);
        let mut tilted = OnePole::new(simd, 1.0 - tilt, self.tilted.0[lane]);
        let mut flow = OnePole::new(simd, self.flow_decay, self.flow.0[lane]);
        let mut hiss = OnePole::new(simd, self.noise_decay, self.noise[0].0[lane]);
        let mut noise = OnePole::new(simd, self.noise_decay, self.noise[1].0[lane]);
        let white = white_noise_tick(simd, &mut self.seeds[lane]);
        let first_samples = Lanes::INDICES.load(simd).split().0;
        let (mut gains, mut slopes) = ([first_samples; 4], [first_samples; 4]);
        for index in 0..4 {
            let slope = self.gains.slopes[index].0[lane];
            gains[index] = first_samples.mul_add(slope, self.gains.now[index].0[lane]);
            slopes[index] = Run::splat(simd, RUN as f32 * slope);
        }
        let inputs = pulses.as_chunks().0.iter().zip(white.as_chunks().0);
        for ((pulse, white), source) in inputs.zip(source.as_chunks_mut().0) {
            let pulse = Run::load_array_ref(simd, pulse);
            let tilted = tilted.next(simd, pulse.mul_add(tilt, FLOOR));
            let flow = flow.next_positive(simd, pulse, FLOOR);
            let hiss = hiss.next(simd, Run::load_array_ref(simd, white));
            let (before, noise) = (noise.last, noise.next(simd, hiss));
            let slope = noise - before.slide::<{ RUN - 1 }>(noise);
            let [voice_gain, steady, pulsed, turbulence] = gains;
            let pulsing = noise.mul_add(pulsed, slope * turbulence);
            tilted.mul_add(voice_gain, pulsing.mul_add(flow, noise * steady)).store_array(source);
            for index in 0..4 {
                gains[index] += slopes[index];
            }
        }
        (self.tilted.0[lane], self.flow.0[lane]) = (tilted.last[0], flow.last[0]);
        (self.noise[0].0[lane], self.noise[1].0[lane]) = (hiss.last[0], noise.last[0]);
        self.gains.advance(simd, TICK);
    }

    /// See [`Self::fricate`].
    #[inline(always)]
    pub fn fricate_alone<S: Simd>(
        &mut self,
        simd: S,
        lane: usize,
        pulses: &[f32; TICK],
    ) -> [f32; TICK] {
        self.frication.process_alone(simd, lane % LANES, pulses, self.sample_rate)
    }

    /// The gain of the gate and the level in each sample: all of [`Self::mix`] but the pan, whose
    /// gains are given.
    #[inline(always)]
    pub fn envelope_alone<S: Simd>(&self, simd: S, lane: usize, pan: [f32; 2]) -> [f32; TICK] {
        let lane = lane % LANES;
        let level_of =
            |[left, right]: &[Lanes; 2]| 0.5 * (pan[0] * left.0[lane] + pan[1] * right.0[lane]);
        let (level, slope) = (level_of(&self.sides.now), level_of(&self.sides.slopes));
        let (mut envelope, mut time) = ([0.0; TICK], Lanes::INDICES.load(simd));
        for gains in envelope.as_chunks_mut().0 {
            let gate = time.mul_add(self.gate_slope.0[lane], self.gate.0[lane]).max(0.0).min(1.0);
            (time.mul_add(slope, level) * (gate * gate) * gate.mul_add(-2.0, 3.0))
                .store_array(gains);
            time += LANES as f32;
        }
        envelope
    }
}
