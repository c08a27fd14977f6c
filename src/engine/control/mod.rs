//! Control: from the notes that sound to one frame for each singer.
//!
//! ```text
//! note ─► modulation ─► note values ─┐
//!     ├─► unison ─────► variations ──┼─► frame writer ─► frames
//!     └─► articulator ► gestures ────┘
//! ```

mod articulator;
mod breathing;
mod evening;
mod frame_writer;
mod lane_pool;
pub mod life;
mod modulators;
mod note;
mod phrasing;
mod pitch;
pub mod routing;
mod source_filter;
mod strays;
mod timbre;
mod unison;
mod variation;

use fearless_simd::Level;

use self::articulator::Articulator;
pub use self::breathing::Breathing;
pub use self::evening::{GainFollower, GainStep, slope_for};
use self::frame_writer::{FrameWriter, NoteStep};
use self::lane_pool::LanePool;
use self::note::NoteModulation;
pub use self::source_filter::{NoteSound, SourceFilterModel};
pub use self::timbre::{NoteParams, Timbre};
use self::unison::Unison;
pub use self::variation::Variation;
use super::clock::Clock;
use super::frame::{Frames, MAX_SINGERS, SungPitch};
use super::input::{Channels, Ending, Note, Press, SLOTS, Slots};
use super::monitor::Status;
use super::params::{Output, Param, SmoothedParams};
use super::shapes::ShapeTable;
use crate::articulation::Tables;
use crate::dsp::random::Random;
use crate::pitch::Tuning;

/// Sliders reach the timbre in every control step, and one step less often for each so many
/// singers. That is most of the cost of automation, and a large choir's own spread in time hides it.
/// The notes take turns, so that no step does all the work.
const SINGERS_PER_SKIPPED_STEP: usize = 64;
const MAX_TIMBRE_STEPS: usize = 5;

/// Everything that control reads.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub params: &'a SmoothedParams,
    pub notes: &'a Slots,
    pub channels: &'a Channels,
    pub tuning: &'a Tuning,
    pub clock: &'a Clock,
    pub output: Output,
    pub simd: Level,
    /// By lane. The overtone resonance is tuned to it.
    pub sung: &'a [SungPitch],
}

/// The control state of one note.
#[derive(Debug, Clone, Default)]
struct NoteControl {
    /// The ID of the note, and its ending as far as the gates have been told.
    id: Option<u64>,
    ending: Option<(Ending, u64)>,
    /// The key whose take it sings.
    press: Press,
    modulation: NoteModulation,
    unison: Unison,
    articulator: Articulator,
    writer: FrameWriter,
}

impl NoteControl {
    fn start(&mut self, note: &Note, seed: f32, pool: &mut LanePool) {
        let mut random = Random::new(note.press.take(seed));
        self.unison.clear(pool);
        (self.id, self.ending, self.press) = (Some(note.id), None, note.press);
        self.modulation = NoteModulation::new(note, Random::new(random.bits()));
        self.unison = Unison::new(random);
        self.articulator.clear();
        self.writer = FrameWriter::default();
    }

    /// In a host's song each key has its own take, also where the voice glides to it. So that does not
    /// depend on the note at which playback began.
    fn follow_key(&mut self, press: Press, seed: f32, pool: &mut LanePool) {
        if std::mem::replace(&mut self.press, press).serial != press.serial
            && press.song_seed.is_some()
        {
            let mut random = Random::new(press.take(seed));
            self.modulation.change_take(Random::new(random.bits()));
            self.unison.change_take(random, pool);
        }
    }
}

pub struct Control {
    /// One for each slot of the keyboard.
    notes: Box<[NoteControl]>,
    pool: LanePool,
    /// Of the parameters that the treble was last set from.
    params_version: u64,
}

impl Control {
    pub fn new() -> Self {
        Self {
            notes: vec![NoteControl::default(); SLOTS].into(),
            pool: LanePool::new(),
            params_version: 0,
        }
    }

    pub fn reset(&mut self) {
        self.notes.iter_mut().for_each(|note| note.unison.clear(&mut self.pool));
    }

    pub fn frames(&self) -> &Frames {
        self.pool.frames()
    }

    /// Brings the frames up to date for the next tick, and returns a bit for each slot whose note
    /// has ended. Notes start and end in any tick; all else moves once a control step.
    pub fn update(&mut self, context: &Context<'_>, table: &mut ShapeTable) -> u64 {
        let Context { params, clock, .. } = *context;
        let Self { notes, pool, params_version } = self;
        let is_new = std::mem::replace(params_version, params.version()) != params.version();
        pool.begin_tick(is_new.then(|| params.treble()));
        let is_known = |(slot, note): (usize, &Note)| {
            (notes[slot].id, notes[slot].ending)
                == (Some(note.id), note.ending_before(clock.tick_end()))
        };
        if !clock.starts_step() && context.notes.iter().all(is_known) {
            return 0;
        }
        let counts = SingerCounts::new(context.notes, params[Param::Singers] as usize);
        let interval = (1 + pool.frames().active.len() / SINGERS_PER_SKIPPED_STEP)
            .min(MAX_TIMBRE_STEPS) as u64;

        let mut ended = 0;
        for (slot, note) in context.notes.iter() {
            let control = &mut notes[slot];
            let is_new = control.id != Some(note.id);
            if is_new {
                control.start(note, params[Param::Seed], pool);
            }
            control.follow_key(note.press, params[Param::Seed], pool);
            let NoteControl { ending, modulation, unison, articulator, writer, .. } = control;
            if is_new || clock.starts_step() {
                let has_turn = (clock.steps() + slot as u64).is_multiple_of(interval);
                let dip = articulator.dip_semitones(clock.seconds(clock.tick_start()));
                let values = modulation.step(note, context, table, dip, has_turn);
                let change = unison.step(counts.of(note), note, context, pool);
                let voice =
                    Tables::built_in().voice(values.timbre.size, params.share(Param::FittedVoice));
                articulator.follow(note.words.as_ref(), voice, clock.seconds(clock.tick_start()));
                let timeline = &articulator.timeline;
                let timbre_steps = has_turn.then_some(interval as u8);
                let step = NoteStep { values, unison, change, timeline, timbre_steps };
                writer.write(&step, context, table, pool);
            }
            let Some(end) = note.ending_before(clock.tick_end()) else { continue };
            if ending.replace(end) != Some(end) {
                unison.close(end, context, pool);
            }
            if unison.has_closed(clock.tick_start(), pool) {
                unison.clear(pool);
                ended |= 1 << slot;
            }
        }
        ended
    }

    /// What an editor shows.
    pub fn status(&self, notes: &Slots, sung: &[SungPitch], clock: &Clock) -> Status {
        let held = notes.iter().filter(|(_, note)| note.ending.is_none() && !note.is_drone);
        let keys = held.fold(0, |keys, (_, note)| keys | 1 << note.press.name.key);
        let heard = notes.iter().filter(|(_, note)| !note.is_cut());
        let singers: usize = heard.map(|(slot, _)| self.notes[slot].unison.singers().count()).sum();
        let newest =
            notes.iter().max_by_key(|(_, note)| (note.ending.is_none(), note.press.serial));
        let control = &self.notes[newest.map_or(0, |(slot, _)| slot)];
        let sung = control
            .unison
            .singers()
            .next()
            .and_then(|singer| sung[singer.lane].of(&self.frames().singers[singer.lane].entry));
        let pose = control.articulator.timeline.poses.at(clock.seconds(clock.tick_start()));
        Status {
            singers: singers.min(MAX_SINGERS),
            keys,
            note: control.modulation.snapshot(pose),
            syllable: newest.and_then(|(_, note)| note.words.as_ref()).map(|words| words.index),
            target_pitch: control.modulation.target_pitch() as f32,
            sung_pitch: sung.unwrap_or(f64::NAN) as f32,
        }
    }

    #[cfg(test)]
    pub fn timeline(&mut self, slot: usize) -> &mut crate::articulation::Timeline {
        &mut self.notes[slot].articulator.timeline
    }
}

/// How many singers each note may have. When there are not enough, the notes that are dying away
/// thin out first, and then all held notes alike.
struct SingerCounts {
    held: usize,
    ending: usize,
}

impl SingerCounts {
    fn new(notes: &Slots, wanted: usize) -> Self {
        let held = notes.iter().filter(|(_, note)| note.ending.is_none()).count();
        let ending = notes.iter().filter(|(_, note)| !note.is_cut()).count() - held;
        let each_held = wanted.min((MAX_SINGERS - ending) / held.max(1));
        Self {
            held: each_held,
            ending: wanted.min((MAX_SINGERS - held * each_held) / ending.max(1)).max(1),
        }
    }

    fn of(&self, note: &Note) -> usize {
        if note.ending.is_none() { self.held } else { self.ending }
    }
}
