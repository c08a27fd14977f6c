//! The CLAP and VST3 plugin: a thin shell that hands a host's parameters and events to the engine.

mod clap;
mod events;
mod formats;
mod host_clock;
mod keys;
mod latency;
mod lookahead;
mod lyrics;
mod mailbox;
mod params;
mod processor;
mod project;
mod registered;
#[cfg(feature = "standalone")]
pub(crate) mod standalone;
mod state;
mod sync;
mod transport;
mod vst3;
mod window;

use std::cell::Cell;
use std::sync::Arc;

use nice_plug::prelude::{
    ActivateContext, AsyncExecutor, AudioIOLayout, AuxiliaryBuffers, Buffer, BufferConfig,
    MidiConfig, NonZeroU32, Params, Plugin, PluginApi, PluginState, ProcessContext, ProcessStatus,
    nice_error,
};

use params::HostParams;
use processor::Processor;
use window::Window;

struct Glottis {
    params: Arc<HostParams>,
    /// There is an engine, and with it a parameter thread, only while the plugin is active.
    processor: Option<Processor>,
    /// The host has paused processing. nice-plug announces the end of a pause as a reset.
    is_paused: bool,
    /// In VST3 the end of a pause is the only reset, and nice-plug tells nothing of its start.
    is_vst3: bool,
    window: Window,
}

thread_local! {
    /// The window for the plugin that this thread is about to make.
    static NEXT_WINDOW: Cell<Option<Window>> = const { Cell::new(None) };
}

impl Glottis {
    /// What `make` gives, and the window of the plugin within it. The framework hides the plugins that
    /// it makes.
    fn made_by<T>(make: impl FnOnce() -> T) -> (T, Window) {
        let window = Window::default();
        NEXT_WINDOW.set(Some(window.clone()));
        (make(), window)
    }
}

impl Default for Glottis {
    fn default() -> Self {
        let window = NEXT_WINDOW.take().unwrap_or_default();
        Self {
            params: window.params.clone(),
            processor: None,
            is_paused: false,
            is_vst3: false,
            window,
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
        (self.is_paused, self.is_vst3) = (false, context.plugin_api() == PluginApi::Vst3);
        context.set_current_voice_capacity(self.params.voice_count());
        self.processor = Processor::new(config, &self.window);
        match &self.processor {
            Some(processor) => context.set_latency_samples(processor.latency_samples()),
            None => nice_error!("Glottis cannot sing at a sample rate of {}", config.sample_rate),
        }
        // A VST3 host may play on after a refusal, with buffers that the framework has not made room
        // for. So it is not refused, and gets silence.
        self.processor.is_some() || self.is_vst3
    }

    fn deactivate(&mut self) {
        self.processor = None;
    }

    fn stop_processing(&mut self) {
        self.is_paused = true;
    }

    fn reset(&mut self) {
        if let Some(processor) = &mut self.processor {
            processor.reset(&self.window, std::mem::take(&mut self.is_paused) || self.is_vst3);
        }
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        _aux: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let (Some(processor), [left, right]) = (&mut self.processor, buffer.as_slice()) else {
            buffer.as_slice().iter_mut().for_each(|side| side.fill(0.0));
            return ProcessStatus::Normal;
        };
        processor.process([left, right], &self.window, context);
        // The drone can start without any event to wake the plugin, and silence costs next to nothing.
        ProcessStatus::KeepAlive
    }
}
