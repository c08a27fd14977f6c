//! When a singer draws breath: in a rest, before a phrase that is known to come.

use super::evening::NOTE_RMS;
use super::routing::{self, Sources};
use crate::articulation::Tables;
use crate::engine::clock::Clock;
use crate::engine::frame::Breath;
use crate::engine::input::Entrance;
use crate::engine::params::{Output, Param, SmoothedParams, Target};
use crate::tract::vowels;

/// The shortest and the longest breath, in seconds. Recorded singers take about half a second.
const LENGTH_S: (f64, f64) = (0.11, 0.45);
/// It is over this long before the phrase.
const GAP_S: f64 = 0.03;
/// Rests that come sooner after a breath are part of its phrase.
const MIN_PHRASE_S: f64 = 2.0;
/// The level of the loudest breath, against a note's.
const MAX_GAIN: f32 = 0.25;

/// For each part, when its last breath began.
#[derive(Debug, Clone, Default)]
pub struct Breathing([Option<f64>; 16]);

impl Breathing {
    /// The breath that begins in this control step, if any.
    pub fn next<I: Iterator<Item = Entrance>>(
        &mut self,
        entrances: impl FnOnce() -> I,
        params: &SmoothedParams,
        clock: &Clock,
    ) -> Option<Breath> {
        let amount = params[Param::Inhale] / 100.0;
        if amount == 0.0 || Output::from_index(params[Param::Output]) != Output::Voice {
            return None;
        }
        let now_s = clock.seconds(clock.tick_start());
        let length_s = |entrance: &Entrance| entrance.start_s - GAP_S - now_s;
        let entrance = entrances().find(|entrance| {
            self.0[usize::from(entrance.part)].is_none_or(|last_s| now_s - last_s >= MIN_PHRASE_S)
                && (LENGTH_S.0..=LENGTH_S.1).contains(&length_s(entrance))
        })?;
        self.0[usize::from(entrance.part)] = Some(now_s);

        // It has the voice and the level that the routing will give the note.
        let Entrance { name, velocity, controls, singer_key, .. } = entrance;
        let key = routing::key_source(name.key.into());
        let values =
            [Some(velocity), Some(key), None, None, controls.expression, None, None, None, None];
        let routed = routing::modulation(
            &Sources { values, singer: routing::key_source(singer_key) },
            params,
        );
        let size = params.share(Param::VoiceSize) + routed.offsets[Target::VoiceSize as usize];
        let size = size.clamp(0.0, 1.0);
        let bands = Tables::built_in().voice(size, params.share(Param::FittedVoice)).breath_bands();
        let scale = vowels::scale(size);
        let gain = routed.gain * controls.volume.unwrap_or(1.0).powi(2);
        Some(Breath {
            samples: clock.samples(1000.0 * length_s(&entrance) as f32) as u32,
            rms: NOTE_RMS * MAX_GAIN * amount * amount * gain,
            pan: controls.pan.clamp(-1.0, 1.0),
            bands: bands.map(|[hz, width_hz, share]| [scale * hz, scale * width_hz, share]),
            seed: clock.tick_start() ^ u64::from(name.key) ^ (params[Param::Seed] as u64) << 48,
        })
    }
}
