//! What a host stores in a project: nice-plug's JSON, with a value for each parameter and a few
//! fields of text. What a newer version has added is saved again as it came.

use std::collections::BTreeMap;
use std::sync::Mutex;

use nice_plug::plugin::ParamValue;
use nice_plug::prelude::{PluginState, nice_warn};

use super::lyrics::SharedLyrics;
use super::mailbox::Mailbox;
use super::sync::lock;
use crate::editor::View;
use crate::engine::params::{Range, Spec};
use crate::engine::{Param, Patch, SongMap};
use crate::files::FileError;
use crate::files::scala::TuningSource;
use crate::pitch::Tuning;

/// Raise this when stored or missing values change their meaning, and convert older state in [`repair`].
const FORMAT_VERSION: u32 = 3;

const VERSION_FIELD: &str = "format_version";
const PRESET_FIELD: &str = "preset_name";
/// The text of the Scala files, as JSON.
const TUNING_FIELD: &str = "tuning";
/// The text as it was typed. It is left out while there is none.
const LYRICS_FIELD: &str = "lyrics";
/// The notes and the metres of the [`SongMap`]. Each is left out while it is empty.
const SONG_FIELDS: [&str; 2] = ["song_notes", "song_metres"];
/// What version 2 had in their place.
const SONG_MAP_FIELD: &str = "song_map";
/// The editor's size and zoom, as JSON. It is left out while they are the default.
const VIEW_FIELD: &str = "view";
/// The parameters of a newer version, as JSON. The framework saves only those that it knows, so
/// they wait here for a version that has them.
const NEWER_PARAMS_FIELD: &str = "newer_params";

/// A parameter that counts the edits of fields, and then starts again.
pub const EDITS_ID: &str = "edits";
pub const MAX_EDITS: i32 = 127;

/// The state that is not a parameter.
#[derive(Default)]
pub struct PersistentFields {
    pub tuning: Mailbox<Tuning>,
    tuning_source: Mutex<TuningSource>,
    pub lyrics: SharedLyrics,
    preset_name: Mutex<String>,
    view: Mutex<View>,
    /// The fields that this version has no use for.
    newer: Mutex<BTreeMap<String, String>>,
}

impl PersistentFields {
    /// The name of the preset that the settings came from, or an empty string.
    pub fn preset_name(&self) -> String {
        lock(&self.preset_name).clone()
    }

    pub fn set_preset_name(&self, name: &str) {
        name.clone_into(&mut lock(&self.preset_name));
    }

    pub fn tuning_source(&self) -> TuningSource {
        lock(&self.tuning_source).clone()
    }

    /// Retunes from the next block on. If the source is bad, the old tuning stays.
    pub fn set_tuning(&self, source: TuningSource) -> Result<(), FileError> {
        let (tuning, mut kept) = (source.tuning()?, lock(&self.tuning_source));
        self.tuning.send(tuning);
        *kept = source;
        Ok(())
    }

    pub fn view(&self) -> View {
        *lock(&self.view)
    }

    pub fn set_view(&self, view: View) {
        *lock(&self.view) = view;
    }

    pub(super) fn save(&self) -> BTreeMap<String, String> {
        let mut saved = lock(&self.newer).clone();
        saved.extend([
            (VERSION_FIELD.to_owned(), FORMAT_VERSION.to_string()),
            (PRESET_FIELD.to_owned(), self.preset_name()),
            (TUNING_FIELD.to_owned(), serde_json::json!(self.tuning_source()).to_string()),
        ]);
        if self.view() != View::default() {
            saved.insert(VIEW_FIELD.to_owned(), serde_json::json!(self.view()).to_string());
        }
        let song = SONG_FIELDS.into_iter().zip(self.lyrics.song().save());
        let words = song.chain([(LYRICS_FIELD, self.lyrics.get().text.clone())]);
        let words = words.filter(|(_, text)| !text.is_empty());
        saved.extend(words.map(|(field, text)| (field.to_owned(), text)));
        saved
    }

    pub(super) fn load(&self, saved: &BTreeMap<String, String>) {
        let mut rest = saved.clone();
        let [_, name, tuning, view] =
            [VERSION_FIELD, PRESET_FIELD, TUNING_FIELD, VIEW_FIELD].map(|field| rest.remove(field));
        let [lyrics, marks, notes, metres] =
            [LYRICS_FIELD, SONG_MAP_FIELD, SONG_FIELDS[0], SONG_FIELDS[1]]
                .map(|field| rest.remove(field).unwrap_or_default());
        *lock(&self.newer) = rest;
        self.lyrics.set_song(match marks.is_empty() {
            true => SongMap::load([&notes, &metres]),
            false => SongMap::load_version_2(&marks),
        });
        self.lyrics.set(&lyrics);
        self.lyrics.restart();
        self.set_preset_name(&name.unwrap_or_default());
        let view = view.and_then(|json| serde_json::from_str(&json).ok());
        self.set_view(view.map_or_else(View::default, View::usable));
        if let Err(error) = self.load_tuning(tuning.as_deref()) {
            nice_warn!("The saved tuning is damaged, so the present one stays: {error:#}");
        }
    }

    fn load_tuning(&self, json: Option<&str>) -> anyhow::Result<()> {
        let source: Option<TuningSource> = json.map(serde_json::from_str).transpose()?;
        Ok(self.set_tuning(source.unwrap_or_default())?)
    }
}

/// Gives every parameter a value of its own type and within its range. The framework would load
/// any number unchecked, and leave a parameter that the state lacks as it happened to be.
pub(super) fn repair(state: &mut PluginState) {
    let version = state.fields.get(VERSION_FIELD).and_then(|text| text.parse::<u32>().ok());
    if version.is_some_and(|version| version > FORMAT_VERSION) {
        nice_warn!("A newer Glottis saved this state, and it may sound different here");
    }
    let newer_params = state.fields.remove(NEWER_PARAMS_FIELD);
    let mut stored: BTreeMap<String, ParamValue> =
        newer_params.and_then(|json| serde_json::from_str(&json).ok()).unwrap_or_default();
    stored.append(&mut state.params);
    stored.retain(|_, value| !matches!(value, ParamValue::F32(number) if !number.is_finite()));
    let defaults = Patch::of_version(version.unwrap_or(1));
    for &param in Param::ALL {
        let value = repair_value(param.spec(), stored.remove(param.id()), defaults[param]);
        state.params.insert(param.id().to_owned(), value);
    }
    let edits = match stored.remove(EDITS_ID) {
        Some(ParamValue::I32(edits @ 0..=MAX_EDITS)) => edits,
        _ => 0,
    };
    state.params.insert(EDITS_ID.to_owned(), ParamValue::I32(edits));
    if !stored.is_empty() {
        state.fields.insert(NEWER_PARAMS_FIELD.to_owned(), serde_json::json!(stored).to_string());
    }
}

fn repair_value(spec: &Spec, stored: Option<ParamValue>, default: f32) -> ParamValue {
    let number = stored.and_then(|stored| match stored {
        ParamValue::F32(value) => Some(value),
        ParamValue::I32(value) => Some(value as f32),
        ParamValue::Bool(on) => (spec.range == Range::Switch).then_some(f32::from(on)),
        ParamValue::String(text) => spec.parse(&text),
    });
    let value = match (number, spec.range) {
        // An unknown choice has no neighbour that is like it.
        (Some(index), Range::Choice(_)) if spec.range.nearest(index) != index => default,
        (Some(number), range) => range.nearest(number),
        (None, _) => default,
    };
    match spec.range {
        Range::Continuous { .. } => ParamValue::F32(value),
        Range::Whole { .. } | Range::Choice(_) => ParamValue::I32(value as i32),
        Range::Switch => ParamValue::Bool(value != 0.0),
    }
}
