//! The editor's [`Host`], on the plugin's parameters and keys.

use std::sync::Arc;

use nice_plug::context::gui::GuiContext;
use nice_plug::prelude::Param as _;

use crate::editor::{Host, KeyPress};
use crate::engine::Param;
use crate::files::FileError;
use crate::files::scala::TuningSource;
use crate::plugin::keys::EditorKeys;
use crate::plugin::params::{HostParam, HostParams};

pub struct EditorHost {
    pub context: GuiContext,
    pub params: Arc<HostParams>,
    pub keys: Arc<EditorKeys>,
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
        self.params.fields.set_preset_name(name);
    }

    fn tuning(&self) -> TuningSource {
        self.params.fields.tuning.source()
    }

    fn set_tuning(&self, source: TuningSource) -> Result<(), FileError> {
        self.params.fields.tuning.set(source)
    }

    fn hold_key(&self, press: Option<KeyPress>) {
        self.keys.hold(press);
    }

    fn silence(&self) {
        self.keys.silence();
    }
}
