//! A small CLAP host: cues go in, and a take comes out.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::ffi::{CString, OsString};
use std::sync::atomic::Ordering;

use clack_extensions::latency::PluginLatency;
use clack_extensions::params::{ParamInfo, ParamInfoBuffer, PluginParams};
use clack_extensions::state::PluginState;
use clack_host::events::event_types::NoteEndEvent;
use clack_host::prelude::*;
use glottis::Param;
use serde_json::Value;

use crate::cue::Cue;
use crate::desktop::Desktop;
use crate::handlers::{Handlers, MainThread};
use crate::song::Position;

pub const RATE: usize = 48_000;
pub const LARGEST_BLOCK: usize = 4096;

/// Settings that leave a tone with nothing but its harmonics, and end it soon after its key.
const STEADY: [(Param, &str); 13] = [
    (Param::Life, "0"),
    (Param::Turbulence, "0"),
    (Param::Inhale, "0"),
    (Param::UpperTract, "0"),
    (Param::Aspiration, "0"),
    (Param::Jitter, "0"),
    (Param::Shimmer, "0"),
    (Param::Scoop, "0"),
    (Param::Fall, "0"),
    (Param::Drift, "0"),
    (Param::VibratoDepth, "0"),
    (Param::Attack, "10"),
    (Param::Release, "20"),
];

/// A project as the first release saved it, with a steady tone and a scale of five just steps.
pub fn version_1() -> Value {
    serde_json::from_str(include_str!("../formats/state-v1.json")).unwrap()
}

/// The file that this variable names, or else the library that cargo built for this run.
pub fn library(variable: &str) -> OsString {
    std::env::var_os(variable).unwrap_or_else(|| {
        let library = format!("{DLL_PREFIX}glottis{DLL_SUFFIX}");
        std::env::current_exe().unwrap().with_file_name(library).into()
    })
}

/// What the plugin gave back.
#[derive(Default, PartialEq)]
pub struct Take {
    pub left: Vec<f32>,
    pub right: Vec<f32>,
    /// The notes that it reported to have ended, each with its frame.
    pub ended: Vec<(usize, Pckn)>,
}

pub struct Host {
    pub processor: Option<PluginAudioProcessor<Handlers>>,
    pub instance: PluginInstance<Handlers>,
    pub params: PluginParams,
    /// The sizes of the blocks, used in turn.
    pub blocks: Vec<usize>,
}

impl Host {
    pub fn inactive() -> Self {
        let path = library("GLOTTIS_CLAP");
        // SAFETY: the library is this project's own CLAP plugin.
        #[expect(unsafe_code)]
        let entry = unsafe { PluginEntry::load(&path) }.expect("the plugin should be built");
        let info = HostInfo::new("Glottis tests", "", "", "1").unwrap();
        let mut instance = PluginInstance::<Handlers>::new(
            |_| Desktop::default(),
            |_| MainThread::default(),
            &entry,
            c"glottis.instrument",
            &info,
        )
        .unwrap();
        let params = instance.plugin_handle().get_extension().unwrap();
        Self { processor: None, instance, params, blocks: vec![256] }
    }

    /// The plugin as a user first meets it.
    pub fn new() -> Self {
        let mut host = Self::inactive();
        host.activate(RATE).unwrap();
        host
    }

    /// The plugin set for measuring, and then to `settings`.
    pub fn steady(settings: &[(Param, &'static str)]) -> Self {
        let mut host = Self::inactive();
        let mut events = EventBuffer::new();
        for &(param, text) in STEADY.iter().chain(settings) {
            host.push(&mut events, 0, Cue::Set(param, text));
        }
        let mut plugin = host.instance.inactive_plugin_handle().unwrap();
        host.params.flush(&mut plugin, &events.as_input(), &mut OutputEvents::void());
        host.activate(RATE).unwrap();
        host
    }

    pub fn activate(&mut self, rate: usize) -> Result<(), PluginInstanceError> {
        self.activate_at(rate as f64)
    }

    pub fn activate_at(&mut self, sample_rate: f64) -> Result<(), PluginInstanceError> {
        self.deactivate();
        let configuration = PluginAudioConfiguration {
            sample_rate,
            min_frames_count: 1,
            max_frames_count: LARGEST_BLOCK as u32,
        };
        self.instance.access_handler(|main| main.is_activating.set(true));
        let processor = self.instance.activate(|_, _| (), configuration);
        self.instance.access_handler(|main| main.is_activating.set(false));
        self.processor = Some(processor?.into());
        Ok(())
    }

    /// How often the plugin has asked to be restarted since the last call.
    pub fn take_restarts(&mut self) -> usize {
        self.instance.call_on_main_thread_callback();
        self.instance.access_shared_handler(|host| host.restarts.swap(0, Ordering::Relaxed))
    }

    pub fn deactivate(&mut self) {
        if let Some(processor) = self.processor.take() {
            self.instance.deactivate(processor.into_stopped());
        }
    }

    pub fn processor(&mut self) -> &mut PluginAudioProcessor<Handlers> {
        self.processor.as_mut().expect("the plugin should be active")
    }

    pub fn info<'a>(&mut self, param: Param, buffer: &'a mut ParamInfoBuffer) -> ParamInfo<'a> {
        let index = Param::ALL.iter().position(|&other| other == param).unwrap();
        self.params.get_info(&self.instance.plugin_handle(), index as u32, buffer).unwrap()
    }

    pub fn id(&mut self, param: Param) -> ClapId {
        self.info(param, &mut ParamInfoBuffer::new()).id
    }

    pub fn parse(&mut self, param: Param, text: &str) -> Option<f64> {
        let id = self.id(param);
        self.params.text_to_value(&self.instance.plugin_handle(), id, &CString::new(text).unwrap())
    }

    pub fn display(&mut self, param: Param, value: f64) -> String {
        let (id, mut buffer) = (self.id(param), [0; 256]);
        let text =
            self.params.value_to_text(&self.instance.plugin_handle(), id, value, &mut buffer);
        String::from_utf8(text.unwrap().to_vec()).unwrap()
    }

    pub fn value(&mut self, param: Param) -> f64 {
        let id = self.id(param);
        self.params.get_value(&self.instance.plugin_handle(), id).unwrap()
    }

    /// The parameter's present value, as the host shows it.
    pub fn shown(&mut self, param: Param) -> String {
        let value = self.value(param);
        self.display(param, value)
    }

    /// In frames.
    pub fn latency(&mut self) -> usize {
        let plugin = self.instance.plugin_handle();
        plugin.get_extension::<PluginLatency>().unwrap().get(&plugin) as usize
    }

    /// The state, which is JSON after eight bytes of length.
    pub fn save(&mut self) -> Value {
        let (plugin, mut bytes) = (self.instance.plugin_handle(), Vec::new());
        plugin.get_extension::<PluginState>().unwrap().save(&plugin, &mut bytes).unwrap();
        serde_json::from_slice(&bytes[8..]).unwrap()
    }

    pub fn load(&mut self, state: &Value) {
        assert!(self.accepts(state.to_string().as_bytes()));
    }

    pub fn accepts(&mut self, json: &[u8]) -> bool {
        self.accepts_stream(&[&(json.len() as u64).to_le_bytes(), json].concat())
    }

    pub fn accepts_stream(&mut self, mut bytes: &[u8]) -> bool {
        let plugin = self.instance.plugin_handle();
        plugin.get_extension::<PluginState>().unwrap().load(&plugin, &mut bytes).is_ok()
    }

    /// Sends the cues at once and plays for half a second.
    pub fn sing(&mut self, cues: &[Cue]) -> Take {
        self.play(RATE / 2, &cues.iter().map(|&cue| (0, cue)).collect::<Vec<_>>())
    }

    /// Plays for `frames`, and sends each cue at its frame.
    pub fn play(&mut self, frames: usize, cues: &[(usize, Cue)]) -> Take {
        self.play_at(frames, cues, |_| None)
    }

    /// As [`Self::play`], with the transport's position at each frame that starts a block.
    pub fn play_at(
        &mut self,
        frames: usize,
        cues: &[(usize, Cue)],
        position: impl Fn(usize) -> Option<Position>,
    ) -> Take {
        let mut take = Take::default();
        for size in self.blocks.clone().into_iter().cycle() {
            let block = take.left.len()..frames.min(take.left.len() + size);
            if block.start == frames {
                break;
            }
            let (mut sent, mut received) = (EventBuffer::new(), EventBuffer::new());
            for &(frame, cue) in cues.iter().filter(|(frame, _)| block.contains(frame)) {
                self.push(&mut sent, (frame - block.start) as u32, cue);
            }
            let (position, mut output) = (position(block.start), received.as_output());
            let (status, [left, right]) =
                process_at(self.processor(), position, block.len(), &sent, &mut output);
            assert!(
                status == ProcessStatus::Continue || block.is_empty(),
                "the plugin may be put to sleep"
            );
            assert!(left.iter().chain(&right).all(|sample| sample.is_finite()));
            take.left.extend(left);
            take.right.extend(right);
            let ended = received.iter().filter_map(|event| event.as_event::<NoteEndEvent>());
            take.ended.extend(ended.map(|end| (block.start + end.time() as usize, end.pckn())));
        }
        take
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        self.deactivate();
        self.instance.call_on_main_thread_callback();
        let has_broken_rule = self.instance.access_handler(|main| main.has_broken_rule.get());
        assert!(
            !has_broken_rule || std::thread::panicking(),
            "a latency changed outside `activate`"
        );
    }
}

/// One block, with no transport.
pub fn process(
    processor: &mut PluginAudioProcessor<Handlers>,
    frames: usize,
    sent: &EventBuffer,
    received: &mut OutputEvents,
) -> (ProcessStatus, [Vec<f32>; 2]) {
    process_at(processor, None, frames, sent, received)
}

/// One block. The buffers start as NaN, so that a sample left unwritten shows.
pub fn process_at(
    processor: &mut PluginAudioProcessor<Handlers>,
    position: Option<Position>,
    frames: usize,
    sent: &EventBuffer,
    received: &mut OutputEvents,
) -> (ProcessStatus, [Vec<f32>; 2]) {
    let mut channels = [vec![f32::NAN; frames], vec![f32::NAN; frames]];
    let mut ports = AudioPorts::with_capacity(2, 1);
    let mut output = ports.with_output_buffers([AudioPortBuffer {
        latency: 0,
        channels: AudioPortBufferType::f32_output_only(channels.iter_mut().map(Vec::as_mut_slice)),
    }]);
    let started = processor.ensure_processing_started().unwrap();
    let (input, transport) = (InputAudioBuffers::empty(), position.map(|it| it.event(0)));
    let status =
        started.process(&input, &mut output, &sent.as_input(), received, None, transport.as_ref());
    (status.unwrap(), channels)
}
