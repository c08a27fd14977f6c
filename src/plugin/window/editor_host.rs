//! The editor's [`Host`], on the plugin's parameters and keys.

use std::sync::Arc;

use nice_plug::context::gui::GuiContext;
use nice_plug::prelude::Param as _;

use crate::editor::{Host, KeyPress, TypedLyrics};
use crate::engine::{Monitor, Param, TextPlace};
use crate::files::FileError;
use crate::files::scala::TuningSource;
use crate::plugin::keys::EditorKeys;
use crate::plugin::params::{HostParam, HostParams};
use crate::plugin::state::MAX_EDITS;

pub struct EditorHost {
    pub context: GuiContext,
    pub params: Arc<HostParams>,
    pub keys: Arc<EditorKeys>,
    pub monitor: Arc<Monitor>,
}

impl EditorHost {
    /// Tells the host that its project has changed.
    fn mark_changed(&self) {
        let (setter, edits) = (self.context.param_setter(), &self.params.edits);
        setter.begin_set_parameter(edits);
        setter.set_parameter(edits, (edits.value() + 1) % (MAX_EDITS + 1));
        setter.end_set_parameter(edits);
    }
}

impl Host for EditorHost {
    fn value(&self, param: Param) -> f32 {
        match &self.params[param] {
            HostParam::Continuous(param) => param.unmodulated_plain_value(),
            HostParam::Stepped(param) => param.unmodulated_plain_value() as f32,
            HostParam::Switch(param) => f32::from(param.unmodulated_plain_value()),
        }
    }

    fn begin(&self, param: Param) {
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

    fn hold_key(&self, press: Option<KeyPress>) {
        self.keys.hold(press);
    }

    fn silence(&self) {
        self.keys.silence();
    }
}
