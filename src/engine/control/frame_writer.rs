//! From the values of a note to the frames of its singers. Only the parts whose inputs have changed
//! are worked out again, so a steady note costs nothing here.

use fearless_simd::prelude::*;

use super::Context;
use super::articulator::CONSONANT_DELAY_SHARE;
use super::evening::{GainFollower, GainStep};
use super::lane_pool::LanePool;
use super::note::NoteValues;
use super::source_filter::{NoteSound, SourceFilterModel};
use super::strays::STRAYS_HZ;
use super::unison::{Change, MAX_UNISON, Unison};
use crate::articulation::Timeline;
use crate::dsp::simd::dispatch;
use crate::engine::frame::Pulse;
use crate::engine::params::Param;
use crate::engine::shapes::ShapeTable;
use crate::lf::Spectrum;
use crate::pitch;

const SHARE_PER_CENT: f32 = 5.8e-4;
/// In standard deviations.
const JITTER_PEAK: f32 = 2.0;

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
    /// The note's pulse, and the Rd, the opening and the version of the table that gave it.
    spectrum: Spectrum,
    shape_key: (f32, f32, u64),
    /// By the index of the singer.
    gains: [GainFollower; MAX_UNISON],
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

        self.write_shapes(step, table, pool);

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
            .then(|| self.sound(values, context))
            .filter(|sound| self.model.as_ref().is_none_or(|model| model.sound != *sound));
        // The overtone resonance follows each singer's vibrato.
        let is_stale =
            sound.is_some() || self.has_new_variations || values.timbre.tract.overtone > 0.0;
        let ramp_steps = if is_urgent { Some(1) } else { timbre_steps.filter(|_| is_stale) };
        if let Some(ramp_steps) = ramp_steps {
            if has_new_output {
                self.gains = Default::default();
            }
            let steadiness =
                if timeline.is_empty() { 0.0 } else { context.params.share(Param::Phrasing) };
            let gain_step = GainStep::new(clock.step_s(), is_gesturing, steadiness);
            dispatch!(context.simd, simd => {
                if let Some(sound) = sound {
                    self.model = Some(SourceFilterModel::new(simd, sound, clock.sample_rate));
                }
                self.write_source_filters(simd, step, (ramp_steps, gain_step), context, pool);
            });
            self.has_new_variations = false;
        }
    }

    fn write_shapes(&mut self, step: &NoteStep<'_>, table: &mut ShapeTable, pool: &mut LanePool) {
        let (rd, opening) = (step.values.timbre.rd, step.values.timbre.voicing.opening);
        let key = (rd, opening, table.version);
        if std::mem::replace(&mut self.shape_key, key) == key && step.change == Change::None {
            return;
        }
        self.spectrum = Spectrum::new(&table.shape(rd, opening));
        for singer in step.unison.singers() {
            pool.frame_mut(singer.lane).spectrum = match singer.variation.rd {
                1.0 => self.spectrum,
                factor => Spectrum::new(&table.shape(factor * rd, opening)),
            };
        }
    }

    fn sound(&self, values: &NoteValues, context: &Context<'_>) -> NoteSound {
        let Pulse { pitch, vibrato, jitter, .. } = values.pulse;
        let f0_hz = pitch::to_hz(pitch.to) as f32;
        let wobble =
            SHARE_PER_CENT * (vibrato.depth_cents + vibrato.drift_cents) + JITTER_PEAK * jitter;
        NoteSound {
            timbre: values.timbre,
            spectrum: self.spectrum,
            f0_hz,
            wobble: (f0_hz > STRAYS_HZ.0 && context.params.patch().is_on(Param::TopKeyLimit))
                .then_some(wobble),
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
        (ramp_steps, gain_step): (u8, GainStep),
        context: &Context<'_>,
        pool: &mut LanePool,
    ) {
        let Some(model) = &self.model else { return };
        let clock = context.clock;
        for singer in step.unison.singers() {
            let (variation, frame) = (&singer.variation, pool.frame_mut(singer.lane));
            let mut f0_factor = variation.f0_factor();
            if model.sound.timbre.tract.overtone > 0.0
                && let Some(sung) = context.sung[singer.lane].of(&frame.entry)
            {
                f0_factor = pitch::to_hz(sung) as f32 / model.sound.f0_hz;
            }
            let delay_s =
                f64::from(CONSONANT_DELAY_SHARE * variation.delay_samples / clock.sample_rate);
            let gesture = step.timeline.at(clock.seconds(clock.step_end()) - delay_s);
            let openness = 1.0 - gesture.pose.constriction;
            let limit = |gain| self.gains[singer.index].follow(gain, openness, gain_step);
            frame.source_filter = model.for_singer(simd, variation, f0_factor, &gesture, limit);
            frame.ramp_steps = ramp_steps;
        }
    }
}
