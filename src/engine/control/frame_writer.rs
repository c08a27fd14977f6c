//! From the values of a note to the frames of its singers. Only the parts whose inputs have changed
//! are worked out again, so a steady note costs nothing here.

use fearless_simd::prelude::*;

use super::Context;
use super::articulator::CONSONANT_DELAY_SHARE;
use super::evening::GainLimiter;
use super::lane_pool::LanePool;
use super::note::NoteValues;
use super::source_filter::{NoteSound, SourceFilterModel};
use super::unison::{Change, MAX_UNISON, Unison};
use crate::articulation::Timeline;
use crate::dsp::simd::dispatch;
use crate::engine::frame::Pulse;
use crate::engine::params::Param;
use crate::engine::shapes::{ShapeCache, ShapeTable};
use crate::pitch;

/// One note in one control step.
pub struct NoteStep<'a> {
    pub values: &'a NoteValues,
    pub unison: &'a Unison,
    pub change: Change,
    pub timeline: &'a Timeline,
    /// If the sliders' effect on the timbre is to be updated in this step: the steps until the next.
    pub timbre_steps: Option<u8>,
}

/// Remembers what the frames of a note were last made from.
#[derive(Debug, Clone, Default)]
pub struct FrameWriter {
    pulse: Pulse,
    level_and_pan: (f32, f32),
    model: Option<SourceFilterModel>,
    spectrum: ShapeCache,
    /// By the index of the singer.
    gains: [GainLimiter; MAX_UNISON],
    /// Whether the singers' variations have changed since their tracts were written.
    has_new_variations: bool,
}

impl FrameWriter {
    pub fn write(
        &mut self,
        step: &NoteStep<'_>,
        context: &Context<'_>,
        table: &mut ShapeTable,
        pool: &mut LanePool,
    ) {
        let NoteStep { values, unison, change, timeline, timbre_steps } = *step;
        let level_and_pan = (values.level, values.pan);
        if change != Change::None
            || (values.pulse, level_and_pan) != (self.pulse, self.level_and_pan)
        {
            (self.pulse, self.level_and_pan) = (values.pulse, level_and_pan);
            for singer in unison.singers() {
                let frame = pool.frame_mut(singer.lane);
                frame.pulse = singer.variation.apply(&values.pulse);
                frame.level = values.level * singer.gain;
                frame.pan = (values.pan + singer.variation.pan).clamp(-1.0, 1.0);
            }
        }

        // Gestures are followed in every step, and the sliders only in some.
        let clock = context.clock;
        let end_s = clock.seconds(clock.step_end());
        let earliest_s = end_s
            - f64::from(
                clock.step_s() + CONSONANT_DELAY_SHARE * unison.max_delay() / clock.sample_rate,
            );
        let is_gesturing = !timeline.is_empty()
            && (timeline.moves_within(earliest_s, end_s)
                || unison.singers().any(|singer| self.gains[singer.index].is_limiting()));
        let has_new_output =
            self.model.as_ref().is_none_or(|model| model.sound.output != context.output);
        let is_urgent = is_gesturing || has_new_output || change == Change::Joined;
        self.has_new_variations |= change != Change::None;

        let sound = (timbre_steps.is_some() || has_new_output)
            .then(|| self.sound(values, context, table))
            .filter(|sound| self.model.as_ref().is_none_or(|model| model.sound != *sound));
        // The overtone resonance follows each singer's vibrato.
        let is_stale =
            sound.is_some() || self.has_new_variations || values.timbre.tract.overtone > 0.0;
        let ramp_steps = if is_urgent { Some(1) } else { timbre_steps.filter(|_| is_stale) };
        if let Some(ramp_steps) = ramp_steps {
            let is_limited = is_gesturing && !has_new_output;
            let max_rise =
                if is_limited { GainLimiter::max_rise(clock.step_s()) } else { f32::INFINITY };
            dispatch!(context.simd, simd => {
                if let Some(sound) = sound {
                    self.model = Some(SourceFilterModel::new(simd, sound, clock.sample_rate));
                }
                self.write_source_filters(simd, step, (ramp_steps, max_rise), context, pool);
            });
            self.has_new_variations = false;
        }
    }

    fn sound(
        &mut self,
        values: &NoteValues,
        context: &Context<'_>,
        table: &mut ShapeTable,
    ) -> NoteSound {
        NoteSound {
            timbre: values.timbre,
            spectrum: *self.spectrum.get(table, values.pulse.rd, values.pulse.opening),
            f0_hz: pitch::to_hz(values.pulse.pitch.to) as f32,
            breath: values.breath,
            output: context.output,
            evening: Some(context.params.share(Param::EvenLevel)),
        }
    }

    #[inline(always)]
    fn write_source_filters<S: Simd>(
        &mut self,
        simd: S,
        step: &NoteStep<'_>,
        (ramp_steps, max_rise): (u8, f32),
        context: &Context<'_>,
        pool: &mut LanePool,
    ) {
        let Some(model) = &self.model else { return };
        let clock = context.clock;
        for singer in step.unison.singers() {
            let (variation, frame) = (&singer.variation, pool.frame_mut(singer.lane));
            let mut f0_factor = variation.f0_factor();
            if model.sound.timbre.tract.overtone > 0.0
                && let Some(sung) = context.renderer.sung_pitch(singer.lane, &frame.entry)
            {
                f0_factor = pitch::to_hz(sung) as f32 / model.sound.f0_hz;
            }
            let delay_s =
                f64::from(CONSONANT_DELAY_SHARE * variation.delay_samples / clock.sample_rate);
            let gesture = step.timeline.at(clock.seconds(clock.step_end()) - delay_s);
            let limit = |gain| self.gains[singer.index].follow(gain, max_rise);
            frame.source_filter = model.for_singer(simd, variation, f0_factor, &gesture, limit);
            frame.ramp_steps = ramp_steps;
        }
    }
}
