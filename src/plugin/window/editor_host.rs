//! The editor's [`Host`], on the plugin's parameters and keys.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use copypasta::{ClipboardContext, ClipboardProvider};
use nice_plug::context::gui::GuiContext;

use crate::editor::{Host, KeyPress, TypedLyrics};
use crate::engine::{Monitor, Param, SongMap, TextPlace};
use crate::files::FileError;
use crate::files::scala::TuningSource;
use crate::plugin::keys::EditorKeys;
use crate::plugin::params::{HostParam, HostParams};
use crate::plugin::project::{MainThread, ProjectLink};
use crate::plugin::state::MAX_EDITS;

pub struct EditorHost {
    pub context: GuiContext,
    pub params: Arc<HostParams>,
    pub keys: Arc<EditorKeys>,
    pub monitor: Arc<Monitor>,
    pub project: Arc<ProjectLink>,
    /// If the editor has a thread of its own.
    pub main_thread: Option<MainThread>,
}

impl EditorHost {
    fn mark_changed(&self) {
        match &self.main_thread {
            _ if !self.project.note_change() => {}
            Some(main_thread) => main_thread.call(),
            None => self.tell_of_changes(),
        }
    }

    /// On the main thread, tells the host if its project has changed.
    pub fn tell_of_changes(&self) {
        if self.project.tell_host() {
            return;
        }
        let (setter, edits) = (self.context.param_setter(), &self.params.edits);
        setter.begin_set_parameter(edits);
        setter.set_parameter(edits, (edits.value() + 1) % (MAX_EDITS + 1));
        setter.end_set_parameter(edits);
    }
}

impl Host for EditorHost {
    fn value(&self, param: Param) -> f32 {
        self.params[param].unmodulated()
    }

    fn begin(&self, param: Param) {
        self.params.is_lookahead_held.fetch_or(param == Param::Lookahead, Relaxed);
        let setter = self.context.param_setter();
        match &self.params[param] {
            HostParam::Continuous(param) => setter.begin_set_parameter(param),
            HostParam::Stepped(param) => setter.begin_set_parameter(param),
            HostParam::Switch(param) => setter.begin_set_parameter(param),
        }
    }

    fn set(&self, param: Param, value: f32) {
        let setter = self.context.param_setter();
        match &self.params[param] {
            HostParam::Continuous(param) => setter.set_parameter(param, value),
            HostParam::Stepped(param) => setter.set_parameter(param, value as i32),
            HostParam::Switch(param) => setter.set_parameter(param, value != 0.0),
        }
    }

    fn end(&self, param: Param) {
        self.params.is_lookahead_held.fetch_and(param != Param::Lookahead, Relaxed);
        let setter = self.context.param_setter();
        match &self.params[param] {
            HostParam::Continuous(param) => setter.end_set_parameter(param),
            HostParam::Stepped(param) => setter.end_set_parameter(param),
            HostParam::Switch(param) => setter.end_set_parameter(param),
        }
    }

    fn preset_name(&self) -> String {
        self.params.fields.preset_name()
    }

    fn set_preset_name(&self, name: &str) {
        if self.preset_name() != name {
            self.params.fields.set_preset_name(name);
            self.mark_changed();
        }
    }

    fn tuning(&self) -> TuningSource {
        self.params.fields.tuning_source()
    }

    fn set_tuning(&self, source: TuningSource) -> Result<(), FileError> {
        self.params.fields.set_tuning(source).inspect(|()| self.mark_changed())
    }

    fn lyrics(&self) -> Arc<TypedLyrics> {
        self.params.fields.lyrics.get()
    }

    fn set_lyrics(&self, text: &str) {
        self.params.fields.lyrics.set(text);
        self.mark_changed();
    }

    fn text_place(&self) -> TextPlace {
        let (requested, place) = (self.params.fields.lyrics.requested(), self.monitor.text_place());
        TextPlace { next: requested.unwrap_or(place.next), ..place }
    }

    fn go_to_syllable(&self, index: usize) {
        self.params.fields.lyrics.go_to(index);
    }

    fn song(&self) -> Arc<SongMap> {
        self.params.fields.lyrics.song()
    }

    fn forget_song(&self) {
        self.params.fields.lyrics.set_song(SongMap::default());
        self.mark_changed();
    }

    fn playhead(&self) -> Option<f64> {
        self.monitor.playhead()
    }

    fn clipboard(&self) -> Option<String> {
        ClipboardContext::new().ok()?.get_contents().ok()
    }

    fn hold_key(&self, press: Option<KeyPress>) {
        self.keys.hold(press);
    }

    fn silence(&self) {
        self.keys.silence();
    }
}
