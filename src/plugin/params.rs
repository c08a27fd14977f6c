//! The engine's parameters as a host sees them, each made from its one definition.

use std::collections::BTreeMap;
use std::ops::Index;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, LazyLock};

use nice_plug::prelude::{
    BoolParam, FloatParam, FloatRange, IntParam, IntRange, Param as _, ParamPtr, Params,
};

use super::state::{EDITS_ID, MAX_EDITS, PersistentFields};
use crate::engine::params::{Range, Target, VoiceMode};
use crate::engine::{MAX_NOTES, Param, Patch};

/// All that the host, the audio thread and an editor share.
pub struct HostParams {
    params: Box<[HostParam]>,
    pub fields: PersistentFields,
    /// Hidden. It changes with any field, for a host that has no other way to learn of that.
    pub edits: IntParam,
    /// Whether the editor's knob for the look-ahead is being turned.
    pub is_lookahead_held: AtomicBool,
}

pub enum HostParam {
    Continuous(FloatParam),
    /// A whole number or a choice.
    Stepped(IntParam),
    Switch(BoolParam),
}

impl HostParams {
    fn new(patch: &Patch) -> Self {
        let params = Param::ALL.iter().map(|&param| HostParam::new(param, patch[param])).collect();
        let edits = IntParam::new("Edits", 0, IntRange::Linear { min: 0, max: MAX_EDITS });
        let (fields, is_lookahead_held) = Default::default();
        Self { params, fields, edits: edits.non_automatable().hide(), is_lookahead_held }
    }

    /// The present values, with the host's modulation of all notes.
    pub fn patch(&self) -> Patch {
        Patch::from_fn(|param| self[param].value())
    }

    /// It follows no modulation. It can be automated only because Ardour keeps no other kind of parameter.
    pub fn lookahead_ms(&self) -> f32 {
        self[Param::Lookahead].unmodulated()
    }

    /// How many notes the present voice mode lets sound.
    pub fn voice_count(&self) -> u32 {
        let is_poly = VoiceMode::from_index(self[Param::VoiceMode].value()) == VoiceMode::Poly;
        if is_poly { MAX_NOTES as u32 } else { 1 }
    }

    /// The engine's offset for one note, from CLAP's. That one is on the host's curved scale, and
    /// includes the modulation of all notes, which the engine already has.
    pub fn note_offset(&self, param: Param, offset: f32) -> f32 {
        let share = |position: f32| {
            let within = position.clamp(0.0, 1.0);
            within.powf(param.spec().range.curve()) + (position - within)
        };
        let [unmodulated, modulated] = self[param].positions();
        share(unmodulated + offset) - share(modulated)
    }
}

impl Default for HostParams {
    fn default() -> Self {
        #[cfg(feature = "standalone")]
        if let Some(preset) = super::standalone::OPENING_PRESET.get() {
            let params = Self::new(&preset.patch);
            params.fields.set_preset_name(&preset.name);
            params.fields.lyrics.set(preset.lyrics.as_deref().unwrap_or_default());
            return params;
        }
        Self::new(&Patch::default())
    }
}

impl Index<Param> for HostParams {
    type Output = HostParam;

    fn index(&self, param: Param) -> &HostParam {
        &self.params[param as usize]
    }
}

// SAFETY: the pointers lead into a boxed slice that lives, unchanged, as long as `self`.
#[expect(unsafe_code)]
unsafe impl Params for HostParams {
    fn param_map(&self) -> Vec<(String, ParamPtr, String)> {
        let entry = |&param: &Param| {
            (param.id().to_owned(), self[param].as_ptr(), param.spec().group.to_owned())
        };
        let edits = (EDITS_ID.to_owned(), self.edits.as_ptr(), String::new());
        Param::ALL.iter().map(entry).chain([edits]).collect()
    }

    fn serialize_fields(&self) -> BTreeMap<String, String> {
        self.fields.save()
    }

    fn deserialize_fields(&self, saved: &BTreeMap<String, String>) {
        self.fields.load(saved);
    }
}

impl HostParam {
    fn new(param: Param, value: f32) -> Self {
        let spec = param.spec();
        match spec.range {
            Range::Continuous { min, max, curve, .. } => {
                let range = FloatRange::Skewed { min, max, factor: curve.recip() };
                let host = FloatParam::new(spec.name, value, range)
                    .with_unit(spaced_unit(param))
                    .with_value_to_string(Arc::new(|value| spec.display(value)))
                    .with_string_to_value(Arc::new(|text| spec.parse(text)));
                Self::Continuous(match modulation_id(param) {
                    Some(id) => host.with_poly_modulation_id(id),
                    None => host,
                })
            }
            Range::Whole { .. } | Range::Choice(_) => {
                let (min, max) = (spec.range.min() as i32, spec.range.max() as i32);
                let host = IntParam::new(spec.name, value as i32, IntRange::Linear { min, max })
                    .with_unit(spaced_unit(param))
                    .with_value_to_string(Arc::new(|value| spec.display(value as f32)))
                    .with_string_to_value(Arc::new(|text| {
                        spec.parse(text).map(|value| spec.range.nearest(value) as i32)
                    }));
                Self::Stepped(match modulation_id(param) {
                    Some(id) => host.with_poly_modulation_id(id),
                    None => host,
                })
            }
            Range::Switch => Self::Switch(
                BoolParam::new(spec.name, value != 0.0)
                    .with_value_to_string(Arc::new(|on| spec.display(f32::from(on))))
                    .with_string_to_value(Arc::new(|text| spec.parse(text).map(|on| on != 0.0))),
            ),
        }
    }

    /// The value in the engine's terms, with the host's modulation of all notes.
    fn value(&self) -> f32 {
        match self {
            Self::Continuous(param) => param.value(),
            Self::Stepped(param) => param.value() as f32,
            Self::Switch(param) => f32::from(param.value()),
        }
    }

    pub fn unmodulated(&self) -> f32 {
        match self {
            Self::Continuous(param) => param.unmodulated_plain_value(),
            Self::Stepped(param) => param.unmodulated_plain_value() as f32,
            Self::Switch(param) => f32::from(param.unmodulated_plain_value()),
        }
    }

    /// Where the value lies on the host's scale, without and with the modulation of all notes.
    fn positions(&self) -> [f32; 2] {
        fn of(param: &impl nice_plug::prelude::Param) -> [f32; 2] {
            [param.unmodulated_normalized_value(), param.modulated_normalized_value()]
        }
        match self {
            Self::Continuous(param) => of(param),
            Self::Stepped(param) => of(param),
            Self::Switch(param) => of(param),
        }
    }

    fn as_ptr(&self) -> ParamPtr {
        match self {
            Self::Continuous(param) => param.as_ptr(),
            Self::Stepped(param) => param.as_ptr(),
            Self::Switch(param) => param.as_ptr(),
        }
    }
}

/// The framework's ID for polyphonic modulation: the parameter's place among the routing's targets.
fn modulation_id(param: Param) -> Option<u32> {
    Target::of(param).map(|target| target as u32)
}

/// The parameter with this ID for polyphonic modulation.
pub fn modulated_param(id: u32) -> Option<Param> {
    Target::ALL.get(id as usize)?.param()
}

/// The framework joins value and unit with nothing between them.
fn spaced_unit(param: Param) -> &'static str {
    static UNITS: LazyLock<Vec<String>> = LazyLock::new(|| {
        Param::ALL.iter().map(|param| format!(" {}", param.spec().unit)).collect()
    });
    UNITS[param as usize].trim_end()
}
