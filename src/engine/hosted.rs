//! What the engine does for a plugin: it follows a host's song, and reports to an editor.

use std::ops::RangeInclusive;
use std::sync::Arc;

use fearless_simd::Level;

use super::{Engine, Monitor, NoteName, Param, Patch, Seek, SongMap, SongPosition};
use crate::text::Lyrics;

/// An editor is told of the notes once in so many control steps.
const STEPS_PER_STATUS: u64 = 4;

impl Engine {
    /// The rates at which it is safe to run, though nothing is promised of the sound. A user cannot
    /// always choose a plugin's rate: a host may oversample it.
    const SAFE_RATES: RangeInclusive<f32> = 1000.0..=768_000.0;

    /// An engine at a host's rate, if that is safe.
    pub(crate) fn hosted(sample_rate: f32, patch: &Patch) -> Option<Self> {
        let is_safe = Self::SAFE_RATES.contains(&sample_rate);
        is_safe.then(|| Self::with_simd(sample_rate, patch, Level::new()))
    }

    /// Reports to `monitor` from now on. Not for the audio thread.
    pub(crate) fn attach(&mut self, monitor: Arc<Monitor>) {
        monitor.start(self.clock.sample_rate);
        self.monitor = Some(monitor);
    }

    /// Keeps the notes and the bars of the song in `map`. The caller must keep the one before from
    /// being freed here.
    pub(crate) fn attach_song_map(&mut self, map: Arc<SongMap>) {
        self.keyboard.diction.cursor.attach(map);
    }

    pub(crate) fn song_map(&self) -> Option<&SongMap> {
        self.keyboard.diction.cursor.song.map()
    }

    /// As [`Self::set_lyrics`], but each part keeps its place.
    pub(crate) fn edit_lyrics(&mut self, lyrics: Lyrics) -> Lyrics {
        self.keyboard.diction.replace(lyrics)
    }

    /// Moves the place in the text, of one channel or of all, for the keys that arrive from now on.
    pub(crate) fn seek(&mut self, channel: Option<u8>, seek: Seek) {
        let part = channel.map(|channel| self.keyboard.channels.part_of(channel, &self.params));
        self.keyboard.diction.cursor.seek(part, Some(seek));
    }

    /// Tells that the song starts to play at this beat, or jumps there. If nothing sounds and the
    /// song's `sample` is known, all that follows is as if nothing had been played before.
    pub(crate) fn jump(&mut self, beat: f64, sample: Option<i64>) {
        let starts_anew = self.params.patch().is_on(Param::FixedTakes) && self.is_silent();
        if let Some(sample) = sample.filter(|_| starts_anew) {
            self.reset_notes();
            self.clock.start_at(sample);
        }
        self.keyboard.diction.cursor.jump(beat);
    }

    /// Tells where in the song the next keys arrive, or that the transport has stopped.
    pub(crate) fn set_song_position(&mut self, position: Option<SongPosition>) {
        self.keyboard.diction.cursor.song.set_position(position);
    }

    /// Tells an editor of the place in the text, and of the beat of the song that is being heard.
    pub(crate) fn show_place(&mut self, heard_beat: Option<f64>) {
        if let Some(monitor) = self.monitor.as_ref().filter(|monitor| monitor.is_watched()) {
            let next = self.keyboard.diction.upcoming(self.params[Param::Line] as u8);
            monitor.show_place(next, heard_beat);
        }
    }

    /// Whether a note of this name sounds, or is yet to.
    pub(crate) fn has_note(&self, name: NoteName) -> bool {
        self.keyboard.has_note(name) || self.scheduler.has_note(name)
    }

    /// As [`Self::reset`], but the channels keep their controllers, bend ranges and zones.
    pub(crate) fn reset_notes(&mut self) {
        let channels = self.keyboard.channels.clone();
        self.reset();
        self.keyboard.channels = channels;
    }

    /// Plays all scheduled events at once.
    pub(crate) fn flush_scheduled(&mut self) {
        self.scheduler.flush(&mut self.keyboard, &self.params, &self.clock);
    }

    /// The monitor, while an editor looks at it.
    pub(super) fn watched(&self) -> Option<&Monitor> {
        self.monitor.as_deref().filter(|monitor| monitor.is_watched())
    }

    pub(super) fn update_monitor(&self) {
        let Some(monitor) = self.watched() else { return };
        monitor.record(&self.sound);
        if self.keyboard.notes.is_empty() {
            monitor.show_silence();
        } else if self.clock.starts_step() && self.clock.steps().is_multiple_of(STEPS_PER_STATUS) {
            monitor.show(&self.control.status(
                &self.keyboard.notes,
                self.renderer.sung_pitches(),
                &self.clock,
            ));
        }
    }
}
