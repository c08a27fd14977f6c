//! The audio thread's side of an active plugin.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use nice_plug::prelude::{BufferConfig, NoteEvent, PluginApi, ProcessContext};

use super::host_clock::HostClock;
use super::latency::Latency;
use super::lookahead::Lookahead;
use super::registered::RegisteredParams;
use super::transport::{Passage, Playhead};
use super::window::Window;
use super::{Glottis, events, keys};
use crate::editor::TypedLyrics;
use crate::engine::{Engine, Seek};

pub struct Processor {
    engine: Engine,
    latency: Latency,
    lookahead: Lookahead,
    playhead: Playhead,
    lyrics: Option<Arc<TypedLyrics>>,
    /// The key that the editor's keyboard holds in the engine.
    editor_key: Option<u8>,
}

impl Processor {
    /// With the present settings, if the engine can run at this rate. Not for the audio thread.
    pub fn new(config: &BufferConfig, window: &Window) -> Option<Self> {
        let sample_rate = config.sample_rate;
        let (patch, fields) = (window.params.patch(), &window.params.fields);
        let mut engine = Engine::hosted(sample_rate, &patch)?;
        engine.attach(window.monitor.clone());
        fields.lyrics.resend();
        fields.tuning.resend();
        window.keys.clear_pending();
        let clock = HostClock::detect();
        let latency = Latency::new(window.params.lookahead_ms(), sample_rate);
        let mut lookahead = Lookahead::new(patch, clock);
        lookahead.set_samples(latency.samples(), &mut engine);
        Some(Self {
            engine,
            latency,
            lookahead,
            playhead: Playhead::new(config.max_buffer_size as usize, clock),
            lyrics: None,
            editor_key: None,
        })
    }

    pub fn latency_samples(&self) -> u32 {
        self.latency.samples()
    }

    /// Ends all notes and rewinds the lyrics. After a mere pause, the controllers are where they were.
    pub fn reset(&mut self, window: &Window, was_paused: bool) {
        self.update(window);
        self.playhead.forget();
        self.latency.reset();
        if was_paused {
            // Controllers that are under way still count.
            self.lookahead.flush(&mut self.engine);
        }
        let reset = if was_paused { Engine::reset_notes } else { Engine::reset };
        self.lookahead.reset(&mut self.engine, reset);
    }

    /// The framework splits blocks at each change of a parameter; this splits them at each event.
    pub fn process(
        &mut self,
        [left, right]: [&mut [f32]; 2],
        window: &Window,
        context: &mut impl ProcessContext<Glottis>,
    ) {
        // Events must go out in the order of their times, and after this call the framework adds
        // the editor's at frame 0. So a note's end is told at the start of the next block.
        while let Some(note) = self.engine.next_ended() {
            // Without an ID, the end would also be taken for that of a later note on the key.
            let is_ambiguous = note.id.is_none() && self.engine.has_note(note);
            if !is_ambiguous && !keys::is_editor_note(note) {
                // A host that takes no events has no use for this one.
                let _ = context.try_send_event(events::ended(note));
            }
        }
        context.set_current_voice_capacity(window.params.voice_count());
        let params = &window.params;
        let asked = (params.lookahead_ms(), params.is_lookahead_held.load(Relaxed));
        self.latency.follow(asked, left.len(), context);
        let latency = self.latency.samples();
        self.lookahead.set_samples(latency, &mut self.engine);
        let mut has_moved = self.update(window);
        // Without a host there is no song, though the framework's clock runs.
        let has_song = context.plugin_api() != PluginApi::Standalone;
        let passage =
            self.engine.song_map().filter(|_| has_song).and_then(|song| {
                self.playhead.advance(context.transport(), left.len(), latency, song)
            });
        let mut wrap = passage.and_then(|passage| passage.wrap_sample());
        if let Some(passage) = passage.filter(|passage| passage.is_jump) {
            self.engine.jump(passage.beat(0), context.transport().pos_samples());
        }
        self.locate(passage, 0);
        if window.keys.take_panic() {
            self.lookahead.flush(&mut self.engine);
            keys::panic(&mut self.engine);
        }
        window.keys.play(&mut self.engine, &mut self.editor_key);
        has_moved |= passage.is_some() || !self.engine.is_silent();

        let (mut done, mut registered) = (0, RegisteredParams::default());
        loop {
            let event = context.next_event();
            let until =
                event.map_or(usize::MAX, |event| event.timing() as usize).clamp(done, left.len());
            let is_controller = matches!(
                event,
                Some(
                    NoteEvent::MidiCC { .. }
                        | NoteEvent::MidiPitchBend { .. }
                        | NoteEvent::MidiChannelPressure { .. }
                )
            );
            if until > done || !is_controller {
                registered.flush(|event| self.lookahead.send(event, &mut self.engine));
            }
            self.lookahead.render(
                &mut self.engine,
                &mut left[done..until],
                &mut right[done..until],
            );
            done = until;
            if let Some((wrap, passage)) = wrap.take_if(|wrap| *wrap <= done).zip(passage) {
                self.locate(Some(passage), wrap.saturating_sub(1));
                self.engine.jump(passage.beat(wrap), None);
            }
            self.locate(passage, done);
            let Some(event) = event else { break };
            if let NoteEvent::MidiProgramChange { channel: channel @ 0..16, program, .. } = event {
                self.engine.seek(Some(channel), Seek::Line(program.saturating_add(1)));
                has_moved = true;
            } else if let Some(event) =
                events::translate(event, context.plugin_api(), &window.params)
                && !(context.plugin_api() == PluginApi::Vst3 && registered.take(event))
            {
                self.lookahead.send(event, &mut self.engine);
            }
        }
        self.engine.show_place(passage.map(|passage| passage.heard_beat(latency)));
        window.repaint.request_repaint_with(has_moved || !self.engine.is_silent());
    }

    /// Hands the present settings to the engine, and returns whether the lyrics or their place
    /// have changed. Nothing else tells it that state has been loaded.
    fn update(&mut self, window: &Window) -> bool {
        let (engine, fields) = (&mut self.engine, &window.params.fields);
        self.lookahead.set_patch(window.params.patch(), engine);
        if let Some(tuning) = fields.tuning.receive() {
            engine.set_tuning(&tuning);
        }
        fields.lyrics.update(engine, &mut self.playhead, &mut self.lyrics)
    }

    /// Tells the engine where in the song a sample of the block lies.
    fn locate(&mut self, passage: Option<Passage>, sample: usize) {
        self.engine.set_song_position(passage.map(|passage| passage.position(sample)));
    }
}
