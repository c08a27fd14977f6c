//! One singer's glottal pulses: when each comes, and what it is like.

use crate::dsp::TICK;
use crate::dsp::overlap_add::OverlapAdd;
use crate::dsp::random::{Random, Wander};
use crate::engine::clock::Clock;
use crate::engine::frame::{Entry, Pulse, SingerFrame};
use crate::lf::{PulseMaker, PulseRequest};
use crate::pitch::{self, Vibrato};
use crate::tract::Cascade;

/// How often a second the wandering of the level turns.
const LEVEL_DRIFT_HZ: f64 = 1.6;
/// The pulses and the noise run this many samples ahead, so that after the cascade they lag their
/// gates by 4. A short attack cuts into the first pulse, so stored sounds depend on that lag.
pub const HEAD_START: u32 = Cascade::LATENCY as u32 - 4;

/// What all singers use to plan their pulses in one tick.
pub struct PulseContext {
    sample_rate: f64,
    per_sample: f64,
    /// The first sample of the tick.
    now: u64,
    /// In samples: see [`PulseMaker`].
    guard: f64,
    longest_period: f64,
}

impl PulseContext {
    pub fn new(maker: &PulseMaker, clock: &Clock) -> Self {
        let sample_rate = f64::from(clock.sample_rate);
        Self {
            sample_rate,
            per_sample: sample_rate.recip(),
            now: clock.tick_start(),
            guard: maker.guard(),
            longest_period: maker.longest_period(),
        }
    }
}

/// The state that starts anew with each singer.
#[derive(Debug, Clone, Default)]
struct Glottis {
    /// The time of the last excitation is `origin + fraction`, in samples. Keeping the two apart
    /// keeps the fraction precise in a long note, and with it the tone pure.
    origin: u64,
    fraction: f64,
    start: u64,
    /// In samples. It is 0 before the first pulse.
    period: f64,
    /// The note's pitch, as far as this singer has followed it.
    pitch: f64,
    pulses: u64,
    /// The share of a period by which the first pulse waits.
    stagger: f64,
    vibrato: Vibrato,
    random: Random,
    level: (Wander, Random),
    take: u64,
}

impl Glottis {
    /// The state before the first pulse, for a take.
    fn new(take: u64, is_staggered: bool) -> Self {
        let mut random = Random::new(take);
        let [stagger, turns] = [(); 2].map(|()| if is_staggered { random.unit() } else { 0.0 });
        let vibrato = Vibrato::new(turns, Random::new(random.bits()));
        let mut slow = Random::new(take.rotate_left(32));
        let level = (Wander::new(&mut slow), slow);
        Self { stagger: stagger.into(), vibrato, random, level, take, ..Self::default() }
    }

    #[cold]
    fn change_take(&mut self, take: u64, pulse: &Pulse) {
        let next = Self::new(take, self.stagger > 0.0);
        self.vibrato.give_way_to(next.vibrato, &pulse.vibrato);
        (self.random, self.level.1, self.take) = (next.random, next.level.1, take);
        self.level.0.turn(&mut self.level.1);
    }
}

/// The fields that every tick reads come first, in one cache line.
#[derive(Debug, Clone)]
#[repr(C, align(64))]
pub struct PulseTrain {
    /// The sample from which the next pulse must be ready.
    due: u64,
    pub queue: OverlapAdd,
    /// The pitch of the last pulse, with its vibrato.
    pub sung_pitch: f64,
    glottis: Glottis,
}

impl PulseTrain {
    pub fn new(maker: &PulseMaker) -> Self {
        // A frame starts within a period of the last excitation, or two with diplophonia's delay.
        let reach =
            TICK + maker.guard() as usize + maker.longest_period() as usize + maker.longest_frame();
        Self { due: 0, queue: OverlapAdd::new(reach), sung_pitch: 0.0, glottis: Glottis::default() }
    }

    pub fn start(&mut self, &Entry { start, is_staggered, seed }: &Entry) {
        self.glottis = Glottis { origin: start, start, ..Glottis::new(seed, is_staggered) };
        self.due = start;
        self.queue.clear();
    }

    /// Whether a pulse must be made before the tick that starts at `now`.
    pub fn is_due(&self, now: u64) -> bool {
        self.due < now + TICK as u64
    }

    /// Moves on by a period, and returns its pulse, with its time from the start of the tick. That is
    /// done when the last one's excitation is about to be played, since its own glottis can open no
    /// earlier than that.
    #[inline(always)]
    pub fn plan_pulse(
        &mut self,
        SingerFrame { pulse, spectrum, take, .. }: &SingerFrame,
        context: &PulseContext,
        owner: usize,
    ) -> Option<PulseRequest> {
        if self.glottis.take != *take {
            self.glottis.change_take(*take, pulse);
        }
        let guard = context.guard;
        let is_first = self.glottis.period == 0.0;
        let period = self.next_period(pulse, context);
        let length = period.min(context.longest_period);
        let glottis = &mut self.glottis;
        if is_first && glottis.stagger > 0.0 {
            glottis.fraction = guard + glottis.stagger * period;
            self.due = glottis.start + (glottis.stagger * period) as u64;
            return None;
        }

        // The first pulse opens the glottis at once, with no closed phase before it.
        let excitation =
            if is_first { guard + spectrum.lead() * length } else { glottis.fraction + length };
        let offset = pulse.perturbation.offset(glottis.pulses, spectrum.open_quotient());
        glottis.pulses += 1;

        let origin = (glottis.origin as i64 - context.now as i64 - i64::from(HEAD_START)) as f64;
        let time = excitation + offset.delay_periods * length + origin;
        let next = excitation + (period - length);
        glottis.origin += next as i64 as u64;
        glottis.fraction = next - next.floor();
        self.due = glottis.origin - guard as i64 as u64;
        let (wander, random) = &mut glottis.level;
        let drift = wander.advance((LEVEL_DRIFT_HZ * period * context.per_sample) as f32, random);
        let level = offset.gain * (1.0 + pulse.level_drift * drift);
        let ee = level * (1.0 + pulse.shimmer * glottis.random.bell());
        Some(PulseRequest { spectrum: *spectrum, period: length, time, ee, owner })
    }

    #[inline(always)]
    fn next_period(&mut self, pulse: &Pulse, context: &PulseContext) -> f64 {
        let PulseContext { sample_rate, per_sample, .. } = *context;
        let glottis = &mut self.glottis;
        let pitch = pulse.pitch.at(self.due as i64 as f64);
        let lag = if glottis.period == 0.0 || pulse.lag_samples == 0.0 {
            0.0
        } else {
            f64::from(pulse.lag_samples / (pulse.lag_samples + glottis.period as f32))
                * (glottis.pitch - pitch)
        };
        glottis.pitch = pitch + lag;
        let vibrato = glottis.vibrato.advance(&pulse.vibrato, (glottis.period * per_sample) as f32);
        let sung = glottis.pitch + f64::from(pulse.detune_semitones + vibrato);
        self.sung_pitch = sung;

        // The stagger also puts each singer at another point of the flutter.
        let seconds =
            (glottis.origin - glottis.start) as i64 as f64 * per_sample + 10.0 * glottis.stagger;
        let roughness =
            (1.0 + pulse.jitter * glottis.random.bell()) / pulse.perturbation.f0_factor(seconds);
        glottis.period = sample_rate / pitch::to_hz(sung) * f64::from(roughness);
        glottis.period
    }
}
