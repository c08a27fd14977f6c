//! The instrument, with no plugin or GUI types. Its folders follow the way of a note:
//!
//! ```text
//! events ─► input ─► notes ─► control ─► frames ─► render ─► samples
//!                                ▲
//! k-factors ─► shapes ─► table ──┘
//! ```
//!
//! Sound is made a tick at a time, one tick ahead of the output, and controls move on a grid of
//! ticks counted from the start. Blocks only take samples out, so their size cannot matter.

mod clock;
mod control;
mod frame;
mod hosted;
mod input;
mod monitor;
mod offline;
pub(crate) mod params;
mod preview;
mod render;
mod shapes;
mod steady;
#[cfg(test)]
mod tests;

use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

use fearless_simd::Level;

use self::clock::Clock;
pub(crate) use self::control::life;
pub(crate) use self::control::routing;
use self::control::{Breathing, Context, Control};
pub use self::input::{Event, Expression, NoteName, Notes};
use self::input::{EventTime, Keyboard, MAX_SCHEDULED, Scheduler};
pub(crate) use self::input::{
    MAX_NOTES, Metre, RESTING_VELOCITY, Role, Seek, SongMap, SongNote, SongPosition, cc,
};
pub(crate) use self::monitor::{Monitor, NoteSnapshot, TextPlace, Watch};
pub(crate) use self::offline::{Mouth, OfflineSinger, SingerState};
use self::params::SmoothedParams;
pub use self::params::{Param, Patch, SettingError};
pub(crate) use self::preview::Preview;
use self::render::{Inhalation, Master, Renderer, StereoTick};
use self::shapes::ShapeSupply;
pub(crate) use self::steady::{HeldVowel, Partial, SteadySinger};
use crate::articulation::Tables;
use crate::dsp::{TICK, bits};
use crate::pitch::Tuning;
use crate::text::Lyrics;

/// The engine cannot run at this sample rate.
#[derive(Debug, Clone, Copy, PartialEq, thiserror::Error)]
#[error("the sample rate must be from {} to {} Hz, not {}", Engine::SAMPLE_RATES.start(), Engine::SAMPLE_RATES.end(), .0)]
pub struct SampleRateError(f32);

/// The singing voice.
///
/// Creating and dropping it allocate, and start and end its parameter thread. Everything else is
/// safe on an audio thread. The same calls at the same samples always give the same sound, however
/// the samples are split into blocks.
///
/// See the [crate](crate) for an example.
pub struct Engine {
    simd: Level,
    clock: Clock,
    params: SmoothedParams,
    scheduler: Scheduler,
    keyboard: Box<Keyboard>,
    shapes: ShapeSupply,
    control: Control,
    renderer: Renderer,
    breathing: Breathing,
    inhalation: Inhalation,
    master: Master,
    /// The tick that is being played.
    sound: StereoTick,
    /// Whether that tick had notes, and whether it had no breath or reverberation either.
    has_notes: bool,
    is_silent: bool,
    monitor: Option<Arc<Monitor>>,
}

impl fmt::Debug for Engine {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Engine")
            .field("sample_rate", &self.clock.sample_rate)
            .field("patch", self.params.patch())
            .finish_non_exhaustive()
    }
}

impl Engine {
    /// The sample rates, in Hz, at which the engine runs.
    pub const SAMPLE_RATES: RangeInclusive<f32> = 8000.0..=384_000.0;
    /// How far ahead to [`schedule`](Self::schedule) notes, so that all consonants have their time.
    pub const LOOKAHEAD_SECONDS: f32 = 1.0;

    /// An engine with no note sounding.
    ///
    /// # Errors
    /// If the rate is not within [`Self::SAMPLE_RATES`].
    pub fn new(sample_rate: f32, patch: &Patch) -> Result<Self, SampleRateError> {
        let is_allowed = Self::SAMPLE_RATES.contains(&sample_rate);
        let engine = is_allowed.then(|| Self::with_simd(sample_rate, patch, Level::new()));
        engine.ok_or(SampleRateError(sample_rate))
    }

    fn with_simd(sample_rate: f32, patch: &Patch, simd: Level) -> Self {
        // The first use reads the tables, which the audio thread must not do.
        Tables::built_in();
        let clock = Clock::new(sample_rate);
        let params = SmoothedParams::new(patch, &clock);
        Self {
            scheduler: Scheduler::new(),
            keyboard: Box::new(Keyboard::new()),
            shapes: ShapeSupply::new(params.k_factors(), &clock),
            control: Control::new(),
            renderer: Renderer::new(simd, sample_rate),
            breathing: Breathing::default(),
            inhalation: Inhalation::default(),
            master: Master::new(&params.master(), sample_rate),
            sound: [[0.0; TICK]; 2],
            has_notes: false,
            is_silent: true,
            monitor: None,
            simd,
            clock,
            params,
        }
    }

    /// Sets a parameter from the next sample on, as [`Patch::set`] does. Sounding notes move to the
    /// new value smoothly.
    pub fn set(&mut self, param: Param, value: f32) {
        if self.params.set(param, value, &self.clock) {
            self.keyboard.channels.clear_midi_override(param);
            if param == Param::Mpe {
                // A master channel's pedal may no longer reach the notes that it held.
                self.keyboard.release_unheld(&self.params, EventTime::now(&self.clock));
            }
            if param == Param::Line && self.params[param] > 0.0 {
                self.seek(None, Seek::Anchor);
            }
        }
    }

    /// Sets every parameter.
    pub fn set_patch(&mut self, patch: &Patch) {
        for &param in Param::ALL {
            self.set(param, patch[param]);
        }
    }

    /// Sets the pitch of the keys. Sounding notes glide to their new pitch.
    pub fn set_tuning(&mut self, tuning: &Tuning) {
        self.keyboard.tuning.clone_from(tuning);
    }

    /// Plays an event at the next sample. To play one within a block, render the block in two parts.
    pub fn handle(&mut self, event: Event) {
        if event.is_valid() {
            self.scheduler.handle(event, &mut self.keyboard, &self.params, &self.clock);
        }
    }

    /// Plays an event so many samples from now.
    ///
    /// With [lyrics](Self::set_lyrics), a note that is known ahead has its vowel on that sample and
    /// its consonants before it, as a singer's are. Before a phrase, there is also time to
    /// [draw breath](Param::Inhale), and a note whose end is known can [fit](Param::FitToNote) its scoop
    /// and [fade](Param::Phrasing). [`Self::LOOKAHEAD_SECONDS`] is enough for all of that.
    ///
    /// There is room for 8192 events. Beyond that the earliest is played at once.
    pub fn schedule(&mut self, event: Event, delay_samples: u32) {
        const _: () = assert!(MAX_SCHEDULED == 8192);
        if event.is_valid() {
            let due = self.clock.now() + u64::from(delay_samples);
            self.scheduler.schedule((due, event), &mut self.keyboard, &self.params, &self.clock);
        }
    }

    /// Sets the words that notes sing from now on, a syllable to a note or a chord, starting with the
    /// first or with [`Param::Line`]. Notes that are sounding finish their own. With empty lyrics,
    /// notes sing the patch's vowel.
    ///
    /// It returns the lyrics that were set before. Dropping those may free memory, so an audio thread
    /// should pass them to another.
    pub fn set_lyrics(&mut self, lyrics: Lyrics) -> Lyrics {
        self.seek(None, Seek::Anchor);
        self.edit_lyrics(lyrics)
    }

    /// How many syllables each channel has started since the lyrics were set. An MPE zone counts
    /// on its master channel.
    pub(crate) fn syllables_sung(&self) -> [usize; 16] {
        self.keyboard.diction.sung()
    }

    /// Writes the next samples: as many as the shorter slice holds.
    pub fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        let (length, mut done) = (left.len().min(right.len()), 0);
        while done < length {
            let from = self.clock.within_tick();
            let count = (TICK - from).min(length - done);
            for (side, sound) in [&mut *left, &mut *right].into_iter().zip(&self.sound) {
                // A copy of a fixed length needs no call.
                match <&mut [f32; TICK]>::try_from(&mut side[done..done + count]) {
                    Ok(tick) => *tick = *sound,
                    Err(_) => side[done..done + count].copy_from_slice(&sound[from..from + count]),
                }
            }
            done += count;
            if from + count == TICK {
                self.tick();
            }
            self.clock.advance(count);
        }
    }

    /// Ends all sound at once and forgets all controllers and scheduled events. What follows sounds
    /// as it would from a new engine with the same patch, tuning and lyrics.
    pub fn reset(&mut self) {
        self.clock.reset();
        self.params.settle();
        self.scheduler.clear(&mut self.keyboard);
        self.keyboard.reset();
        self.control.reset();
        self.renderer.reset();
        (self.breathing, self.inhalation) = Default::default();
        self.master.settle(&self.params.master());
        self.sound = [[0.0; TICK]; 2];
        (self.has_notes, self.is_silent) = (false, true);
        self.watched().inspect(|monitor| monitor.show_silence());
    }

    /// Whether the output will stay at zero until the next event or setting.
    pub fn is_silent(&self) -> bool {
        let is_idle = self.keyboard.notes.is_empty() && self.scheduler.is_empty();
        self.is_silent && is_idle && !self.params.patch().is_on(Param::Drone)
    }

    /// Takes the name of a note that has ended: one for each note-on, once its key is up and its
    /// sound is over. A caller need not take them: only the latest few thousand are kept.
    pub fn next_ended(&mut self) -> Option<NoteName> {
        self.keyboard.next_ended()
    }

    /// Makes the tick in which the events since the last one happened.
    fn tick(&mut self) {
        let Self { simd, clock, params, scheduler, keyboard, shapes, control, renderer, .. } = self;
        let Self { breathing, inhalation, master, sound, has_notes, is_silent, .. } = self;
        scheduler.tick(keyboard, params, clock);
        keyboard.follow_drone(params, EventTime::tick_start(clock));
        let table = if std::mem::replace(has_notes, !keyboard.notes.is_empty()) {
            params.advance(clock);
            shapes.advance(params.k_factors())
        } else {
            // With nothing to hear there is nothing to smooth, and a note starts as the patch is set.
            params.settle();
            shapes.jump_to(params.k_factors())
        };
        let master_frame = params.master();
        if *is_silent {
            master.settle(&master_frame);
        }
        if clock.starts_step()
            && inhalation.is_over()
            && let Some(breath) =
                breathing.next(|| scheduler.entrances(keyboard, params, clock), params, clock)
        {
            *inhalation = Inhalation::new(breath, clock.sample_rate);
        }
        *is_silent = !*has_notes && inhalation.is_over() && !master.is_ringing();
        *sound = [[0.0; TICK]; 2];
        if *is_silent {
            return;
        }

        let output = master.next_output(&master_frame, clock);
        if *has_notes {
            let Keyboard { notes, channels, tuning, .. } = &**keyboard;
            let (simd, sung) = (*simd, renderer.sung_pitches());
            let context = Context { params, notes, channels, tuning, clock, output, simd, sung };
            let ended = control.update(&context, table);
            renderer.render(control.frames(), output, clock, sound);
            bits(ended).for_each(|slot| keyboard.remove(slot));
        }
        if !inhalation.is_over() {
            inhalation.add_to(sound);
        }
        master.process(*simd, &master_frame, sound);
        self.update_monitor();
    }
}
