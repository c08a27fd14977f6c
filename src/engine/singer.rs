//! One singer's glottis: when each pulse comes, and what it is like.

use fearless_simd::prelude::*;

use super::shape_supply::Shapes;
use super::voice::Voice;
use crate::dsp::TICK;
use crate::dsp::overlap_add::{OverlapAdd, PADDING};
use crate::dsp::random::Random;
use crate::lf::{PulseMaker, Spectrum, integrate};
use crate::phonation::{diplophonia, flutter};
use crate::pitch::{self, Vibrato, VibratoSettings};

/// How a singer differs from the note.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Manner {
    pub detune_semitones: f32,
    /// Factors on the note's.
    pub rd: f32,
    pub size: f32,
    pub vibrato_rate: f32,
    pub vibrato_depth: f32,
    pub pan: f32,
    /// In samples.
    pub lateness: f32,
}

/// What all singers use to make their pulses in one tick.
pub struct Workshop<'a, 'b> {
    pub maker: &'a mut PulseMaker,
    pub shapes: &'a mut Shapes<'b>,
    pub sample_rate: f64,
    /// The first sample of the tick.
    pub now: u64,
    /// Whether pulses are of the flow, and not of its derivative.
    pub makes_flow: bool,
}

/// The state that starts anew with each note.
#[derive(Debug, Clone, Default)]
struct Glottis {
    /// The time of the last excitation, in samples from `origin`. Its fraction is what keeps the
    /// note pure, so it is kept small.
    cycle_start: f64,
    origin: u64,
    start: u64,
    /// In samples. It is 0 before the first pulse.
    period: f64,
    /// The note's pitch as this singer has caught up with it.
    pitch: f64,
    is_first_of_pair: bool,
    /// The share of a period by which the first pulse waits.
    stagger: f64,
    vibrato: Vibrato,
    random: Random,
    spectrum: Spectrum,
    /// Rd, the opening, and the count of changes to the table.
    spectrum_for: (f32, f32, u64),
}

/// What every tick reads comes first, in one cache line.
#[derive(Debug, Clone)]
#[repr(C, align(64))]
pub struct Singer {
    /// The sample from which the next pulse must be ready.
    due: u64,
    pub pulses: OverlapAdd,
    pub manner: Manner,
    /// The slot of the note that the singer is on.
    pub slot: usize,
    /// The pitch of the last pulse, with its vibrato.
    pub sung_pitch: Option<f64>,
    glottis: Glottis,
}

impl Singer {
    pub fn new(maker: &PulseMaker) -> Self {
        // A frame starts within a period of the last excitation, or two with diplophonia's delay.
        let reach =
            TICK + maker.guard() as usize + maker.longest_period() as usize + maker.longest_frame();
        let pulses = OverlapAdd::new(reach);
        Self {
            manner: Manner::default(),
            slot: 0,
            pulses,
            sung_pitch: None,
            due: 0,
            glottis: Glottis::default(),
        }
    }

    /// Starts on a note at sample `start`. Those who are not `leading` start at a random point of
    /// the period and of the vibrato, so that they neither add up nor all need a pulse at once.
    pub fn start(&mut self, slot: usize, start: u64, is_leading: bool, mut random: Random) {
        let [stagger, turns] = [(); 2].map(|()| if is_leading { 0.0 } else { random.unit() });
        let vibrato = Vibrato::new(turns, Random::new(random.bits()));
        self.glottis = Glottis {
            origin: start,
            start,
            stagger: stagger.into(),
            vibrato,
            random,
            ..Glottis::default()
        };
        (self.slot, self.due, self.sung_pitch) = (slot, start, None);
        self.pulses.clear();
    }

    /// Whether a pulse must be made before the tick that starts at `now`.
    pub fn is_due(&self, now: u64) -> bool {
        self.due < now + TICK as u64
    }

    /// Adds the next pulse. It is made as the last one's excitation comes due, which is the earliest
    /// that its own glottis can open.
    #[inline(always)]
    pub fn make_pulse<S: Simd>(&mut self, simd: S, voice: &Voice, shop: &mut Workshop<'_, '_>) {
        let Some((period, time, ee)) = self.plan_pulse(voice, shop) else { return };
        let spectrum = &self.glottis.spectrum;
        let (start, frame) = shop.maker.make(simd, spectrum, period, time, ee);
        if shop.makes_flow {
            let end = frame.len() - PADDING;
            integrate(&mut frame[PADDING..end], (spectrum.peak_flow() * period).recip());
        }
        self.pulses.add(simd, start.max(0) as usize, frame);
    }

    /// Moves on by a period. Gives the pulse's length and its time from the start of the tick, in
    /// samples, and its strength.
    #[inline(always)]
    fn plan_pulse(
        &mut self,
        voice: &Voice,
        shop: &mut Workshop<'_, '_>,
    ) -> Option<(f64, f64, f32)> {
        let (guard, voicing) = (shop.maker.guard(), &voice.timbre.voicing);
        let is_first = self.glottis.period == 0.0;
        let period = self.next_period(voice, shop.sample_rate);
        let length = period.min(shop.maker.longest_period());
        let glottis = &mut self.glottis;
        if is_first && glottis.stagger > 0.0 {
            glottis.cycle_start = guard + glottis.stagger * period;
            self.due = glottis.start + (glottis.stagger * period) as u64;
            return None;
        }

        let wanted = (voice.timbre.rd * self.manner.rd, voicing.opening, shop.shapes.changes);
        if wanted != glottis.spectrum_for {
            (glottis.spectrum, glottis.spectrum_for) =
                (shop.shapes.table.spectrum(wanted.0, wanted.1), wanted);
        }
        // The first pulse opens the glottis at once, with no closed phase before it.
        let excitation = if is_first {
            guard + glottis.spectrum.lead() * length
        } else {
            glottis.cycle_start + length
        };
        let (delay, gain) = diplophonia(voicing.diplophonia, glottis.spectrum.open_quotient());
        let (delay, gain) =
            if glottis.is_first_of_pair { (delay * length, gain) } else { (0.0, 1.0) };
        glottis.is_first_of_pair ^= true;

        let time = excitation + delay + (glottis.origin as i64 - shop.now as i64) as f64;
        let next = excitation + (period - length);
        glottis.origin += next as u64;
        glottis.cycle_start = next - (next as u64) as f64;
        self.due = glottis.origin - guard as u64;
        Some((length, time, gain * (1.0 + voice.shimmer * glottis.random.bell())))
    }

    #[inline(always)]
    fn next_period(&mut self, voice: &Voice, sample_rate: f64) -> f64 {
        let (glottis, manner) = (&mut self.glottis, &self.manner);
        let pitch = voice.pitch_at(self.due as f64);
        let behind = if glottis.period == 0.0 || manner.lateness == 0.0 {
            0.0
        } else {
            f64::from(manner.lateness / (manner.lateness + glottis.period as f32))
                * (glottis.pitch - pitch)
        };
        glottis.pitch = pitch + behind;
        let settings = VibratoSettings {
            rate_hz: voice.vibrato.rate_hz * manner.vibrato_rate,
            depth_cents: voice.vibrato.depth_cents * manner.vibrato_depth,
            ..voice.vibrato
        };
        let per_sample = sample_rate.recip();
        let deviation = glottis.vibrato.advance(&settings, (glottis.period * per_sample) as f32);
        let sung = glottis.pitch + f64::from(manner.detune_semitones + deviation);
        self.sung_pitch = Some(sung);

        let seconds = (glottis.origin - glottis.start) as f64 * per_sample + 10.0 * glottis.stagger;
        let roughness = (1.0 + voice.jitter * glottis.random.bell())
            / flutter(voice.timbre.voicing.flutter, seconds);
        glottis.period = sample_rate / pitch::to_hz(sung) * f64::from(roughness);
        glottis.period
    }
}
