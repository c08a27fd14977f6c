//! The CLAP and VST3 plugin: a thin shell that hands a host's parameters and events to the engine.

mod clap_entry;
mod clap_timing;
mod events;
mod formats;
mod keys;
mod params;
#[cfg(feature = "standalone")]
pub(crate) mod standalone;
mod state;
mod sync;
mod tuning;
mod window;

use std::sync::Arc;

use nice_plug::prelude::{
    ActivateContext, AsyncExecutor, AudioIOLayout, AuxiliaryBuffers, Buffer, BufferConfig,
    MidiConfig, NonZeroU32, Params, Plugin, PluginApi, PluginState, ProcessContext, ProcessStatus,
    nice_error,
};

use crate::engine::{Engine, Event, Notes};
use params::HostParams;
use window::Window;

struct Glottis {
    params: Arc<HostParams>,
    /// There is an engine, and with it a parameter thread, only while the plugin is active.
    engine: Option<Engine>,
    /// The host has paused processing. nice-plug announces the end of a pause as a reset.
    is_paused: bool,
    window: Window,
    /// The key that the editor's keyboard holds in the engine.
    editor_key: Option<u8>,
}

impl Default for Glottis {
    fn default() -> Self {
        let window = Window::default();
        Self {
            params: window.params.clone(),
            engine: None,
            is_paused: false,
            window,
            editor_key: None,
        }
    }
}

impl Plugin for Glottis {
    const NAME: &'static str = "Glottis";
    const VENDOR: &'static str = "Glottis";
    const URL: &'static str = env!("CARGO_PKG_HOMEPAGE");
    const EMAIL: &'static str = "";
    const VERSION: &'static str = env!("CARGO_PKG_VERSION");

    const AUDIO_IO_LAYOUTS: &'static [AudioIOLayout] = &[AudioIOLayout {
        main_output_channels: NonZeroU32::new(2),
        ..AudioIOLayout::const_default()
    }];
    const MIDI_INPUT: MidiConfig = MidiConfig::MidiCCs;
    const SAMPLE_ACCURATE_AUTOMATION: bool = true;
    /// A VST3 host may send all 2080 MIDI controllers and every parameter in one block.
    const INPUT_EVENT_CAPACITY: usize = 4096;

    type Editor = Window;
    type SysExMessage = ();
    type BackgroundTask = ();

    fn params(&self) -> Arc<dyn Params> {
        self.params.clone()
    }

    fn editor(&mut self, _executor: AsyncExecutor<Self>) -> Option<Window> {
        Some(self.window.clone())
    }

    fn filter_state(state: &mut PluginState) {
        state::repair(state);
    }

    fn activate(
        &mut self,
        _layout: &AudioIOLayout,
        config: &BufferConfig,
        context: &mut impl ActivateContext<Self>,
    ) -> bool {
        self.is_paused = false;
        self.window.keys.clear_pending();
        self.engine = self.params.new_engine(config.sample_rate);
        match &mut self.engine {
            Some(engine) => engine.attach(self.window.monitor.clone()),
            None => nice_error!("Glottis cannot sing at a sample rate of {}", config.sample_rate),
        }
        // A VST3 host may play on after a refusal, with buffers that the framework has not made room
        // for. So it is not refused, and gets silence.
        self.engine.is_some() || context.plugin_api() == PluginApi::Vst3
    }

    fn deactivate(&mut self) {
        self.engine = None;
    }

    fn stop_processing(&mut self) {
        self.is_paused = true;
    }

    fn reset(&mut self) {
        let Some(engine) = &mut self.engine else { return };
        self.params.update(engine);
        if std::mem::take(&mut self.is_paused) {
            // Note-offs may have gone missing in the pause, but the controllers are where they were.
            engine.handle(Event::Choke(Notes::ALL));
        } else {
            engine.reset();
        }
    }

    /// The framework splits blocks at each change of a parameter; this splits them at each event.
    fn process(
        &mut self,
        buffer: &mut Buffer,
        _aux: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let (Some(engine), [left, right]) = (&mut self.engine, buffer.as_slice()) else {
            buffer.as_slice().iter_mut().for_each(|side| side.fill(0.0));
            return ProcessStatus::Normal;
        };
        // Events must go out in the order of their times, and after this call the framework adds
        // the editor's at frame 0. So a note's end is told at the start of the next block.
        for note in
            std::iter::from_fn(|| engine.next_ended()).filter(|&note| !keys::is_editor_note(note))
        {
            // A host that takes no events has no use for this one.
            let _ = context.try_send_event(events::ended(note));
        }
        self.params.update(engine);
        self.window.keys.play(engine, &mut self.editor_key);
        let was_silent = engine.is_silent();

        let mut done = 0;
        while let Some(event) = context.next_event() {
            let until = (event.timing() as usize).clamp(done, left.len());
            engine.render(&mut left[done..until], &mut right[done..until]);
            done = until;
            if let Some(event) = events::translate(event, context.plugin_api(), &self.params) {
                engine.handle(event);
            }
        }
        engine.render(&mut left[done..], &mut right[done..]);
        self.window.repaint.request_repaint_with(!(was_silent && engine.is_silent()));
        // The drone can start without any event to wake the plugin, and silence costs next to nothing.
        ProcessStatus::KeepAlive
    }
}
