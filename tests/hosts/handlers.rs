//! The extensions that the host offers to the plugin.

use std::cell::Cell;

use clack_extensions::gui::HostGui;
use clack_extensions::latency::{HostLatency, HostLatencyImpl};
use clack_extensions::state::{HostState, HostStateImpl};
use clack_extensions::voice_info::{HostVoiceInfo, HostVoiceInfoImpl};
use clack_host::prelude::*;

use crate::desktop::Desktop;

pub struct Handlers;

#[derive(Default)]
pub struct MainThread {
    /// How often the plugin has told of a new latency.
    pub latency_changes: Cell<usize>,
    /// The same for its count of voices.
    pub voice_changes: Cell<usize>,
    pub is_activating: Cell<bool>,
    /// Whether it has told of a latency at any other time, which CLAP forbids.
    pub has_broken_rule: Cell<bool>,
    pub is_dirty: Cell<bool>,
}

impl HostHandlers for Handlers {
    type Shared<'a> = Desktop;
    type MainThread<'a> = MainThread;
    type AudioProcessor<'a> = ();

    fn declare_extensions(builder: &mut HostExtensions<Self>, _shared: &Desktop) {
        builder.register::<HostGui>().register::<HostLatency>().register::<HostVoiceInfo>();
        builder.register::<HostState>();
    }
}

impl MainThreadHandler<'_> for MainThread {}

impl HostLatencyImpl for MainThread {
    fn changed(&self) {
        self.latency_changes.update(|count| count + 1);
        self.has_broken_rule.update(|it| it || !self.is_activating.get());
    }
}

impl HostVoiceInfoImpl for MainThread {
    fn changed(&self) {
        self.voice_changes.update(|count| count + 1);
    }
}

impl HostStateImpl for MainThread {
    fn mark_dirty(&self) {
        self.is_dirty.set(true);
    }
}
