//! The only way that widgets touch parameters: it keeps gestures balanced, and edits undoable.

use std::collections::HashMap;
use std::sync::Arc;

use super::history::{History, UndoStep};
use super::host::{Host, TypedLyrics};
use crate::engine::{Param, Patch};
use crate::files::FileError;
use crate::files::preset::Preset;
use crate::files::scala::TuningSource;

/// How long the editor shows a value that it has sent, while it waits for the host to apply it.
const ECHO_TIMEOUT_S: f64 = 1.0;
/// The pause that ends a run of wheel or arrow-key steps.
const NUDGE_PAUSE_S: f64 = 0.4;
/// The pause in typing that ends an undo step.
const TYPING_PAUSE_S: f64 = 1.0;
/// Hosts keep a value as a share of its range, which rounds it by less than this.
const ROUNDING: f32 = 2e-6;

pub struct Controls {
    host: Arc<dyn Host>,
    pub history: History,
    /// The parameters whose gestures are open.
    held: Vec<Param>,
    /// The values from before the open gestures, and from before those that they overlapped.
    before: Vec<(Param, f32)>,
    /// Values that the host has yet to apply.
    sent: HashMap<Param, Timed<f32>>,
    nudged: Option<Timed<Param>>,
    /// The last keystroke in the lyrics, while the next would join its undo step.
    typed: Option<Timed<()>>,
}

/// A value with a timestamp, which is filled in at the end of the GUI frame that made it.
struct Timed<T>(T, Option<f64>);

impl<T> Timed<T> {
    fn age_s(&mut self, now: f64) -> f64 {
        now - *self.1.get_or_insert(now)
    }
}

impl Controls {
    pub fn new(host: Arc<dyn Host>) -> Self {
        let (history, held, before, sent) = Default::default();
        Self { host, history, held, before, sent, nudged: None, typed: None }
    }

    /// The value as last set, even if the host has not applied it yet.
    pub fn value(&self, param: Param) -> f32 {
        self.sent.get(&param).map_or_else(|| self.host.value(param), |sent| sent.0)
    }

    pub fn patch(&self) -> Patch {
        Patch::from_fn(|param| self.value(param))
    }

    /// Opens a gesture, which lasts at most as long as the pointer is down. Gestures that overlap
    /// are one undo step.
    pub fn begin(&mut self, param: Param) {
        self.end_nudge();
        if self.held.contains(&param) {
            return;
        }
        if self.before.iter().all(|&(other, _)| other != param) {
            self.before.push((param, self.value(param)));
        }
        self.typed = None;
        self.held.push(param);
        self.host.begin(param);
    }

    /// Sets the nearest value that the parameter can take. Outside a gesture it makes its own.
    pub fn set(&mut self, param: Param, value: f32) {
        if !self.held.contains(&param) {
            self.edit(&[(param, value)]);
        } else if let Some(value) = self.change(param, value) {
            self.send(param, value);
        }
    }

    pub fn end(&mut self, param: Param) {
        let Some(index) = self.held.iter().position(|&held| held == param) else { return };
        self.host.end(self.held.remove(index));
        if self.held.is_empty() {
            let mut values = std::mem::take(&mut self.before);
            values.retain(|&(param, value)| self.change(param, value).is_some());
            self.history.record(UndoStep { values, ..UndoStep::default() });
        }
    }

    /// Sets a value as one of a run, from the wheel or a key. The run is one gesture.
    pub fn nudge(&mut self, param: Param, value: f32) {
        if self.nudged.as_ref().is_none_or(|nudged| nudged.0 != param) {
            self.begin(param);
        }
        self.nudged = Some(Timed(param, None));
        self.set(param, value);
    }

    /// Sets values with a whole gesture each, as one undo step.
    pub fn edit(&mut self, values: &[(Param, f32)]) {
        self.commit(UndoStep { values: values.to_vec(), ..UndoStep::default() });
    }

    /// Takes a preset's sound, name and words as one undo step, and leaves the player's set-up alone.
    pub fn load_preset(&mut self, preset: &Preset) {
        let values = preset_values(&preset.patch).collect();
        let (present, brought) = (self.lyrics(), preset.lyrics.as_deref());
        let lyrics = Some(self.history.lyrics_after_preset(&present.text, brought));
        let preset_name = Some(preset.name.clone());
        self.commit(UndoStep { values, preset_name, lyrics, tuning: None });
        if self.lyrics().text != present.text {
            self.host.go_to_syllable(0);
        }
    }

    /// Whether loading a preset with this patch would change no value.
    pub fn matches(&self, patch: &Patch) -> bool {
        preset_values(patch).all(|(param, value)| self.change(param, value).is_none())
    }

    pub fn preset_name(&self) -> String {
        self.host.preset_name()
    }

    /// Names the sound, as after saving it. This is no undo step.
    pub fn set_preset_name(&mut self, name: &str) {
        self.host.set_preset_name(name);
    }

    pub fn tuning(&self) -> TuningSource {
        self.host.tuning()
    }

    /// Retunes as one undo step. If the source is bad, the old tuning stays.
    pub fn set_tuning(&mut self, source: TuningSource) -> Result<(), FileError> {
        self.end_all();
        let old = self.tuning();
        let tuning = (old != source).then_some(old);
        self.host.set_tuning(source)?;
        self.history.record(UndoStep { tuning, ..UndoStep::default() });
        Ok(())
    }

    pub fn lyrics(&self) -> Arc<TypedLyrics> {
        self.host.lyrics()
    }

    /// Changes the lyrics as one of a run of keystrokes. The run is one undo step.
    pub fn type_lyrics(&mut self, text: &str) {
        if self.typed.is_none() {
            self.correct_lyrics(text);
        } else {
            self.host.set_lyrics(text);
        }
        self.typed = Some(Timed((), None));
    }

    /// Changes the lyrics as one undo step, and keeps the place in them.
    pub fn correct_lyrics(&mut self, text: &str) {
        self.end_all();
        let old = self.lyrics();
        if old.text != text {
            self.host.set_lyrics(text);
            self.history.record(UndoStep { lyrics: Some(old.text.clone()), ..UndoStep::default() });
        }
        self.typed = None;
    }

    /// Takes another text as one undo step, and goes to its start.
    pub fn replace_lyrics(&mut self, text: &str) {
        self.correct_lyrics(text);
        self.host.go_to_syllable(0);
    }

    /// Stops the drone, as an undo step, and all else that sounds.
    pub fn panic(&mut self) {
        self.edit(&[(Param::Drone, 0.0)]);
        self.host.silence();
    }

    pub fn can_undo(&self) -> bool {
        !self.history.undo.is_empty() || self.nudged.is_some()
    }

    pub fn can_redo(&self) -> bool {
        !self.history.redo.is_empty()
    }

    /// Does nothing in the middle of a drag.
    pub fn undo(&mut self) {
        self.end_nudge();
        if self.held.is_empty()
            && let Some(step) = self.history.undo.pop_back()
        {
            let back = self.apply(step);
            self.history.redo.push(back);
        }
    }

    /// Does nothing in the middle of a drag.
    pub fn redo(&mut self) {
        self.end_nudge();
        if self.held.is_empty()
            && let Some(step) = self.history.redo.pop()
        {
            let back = self.apply(step);
            self.history.undo.push_back(back);
        }
    }

    /// Ends the gestures that are over, even if their widget has gone, and catches up with the host.
    pub fn finish_frame(&mut self, ctx: &egui::Context) {
        let (now, is_down) = ctx.input(|input| (input.time, input.pointer.any_down()));
        match self.nudged.as_mut().map(|nudged| NUDGE_PAUSE_S - nudged.age_s(now)) {
            Some(left_s) if left_s > 0.0 => ctx.request_repaint_after_secs(left_s as f32),
            _ if is_down => self.end_nudge(),
            _ => self.end_all(),
        }
        self.typed.take_if(|typed| typed.age_s(now) > TYPING_PAUSE_S);
        let waiting = self.sent.len();
        self.sent.retain(|&param, sent| {
            let is_due = sent.age_s(now) < ECHO_TIMEOUT_S;
            self.held.contains(&param) || is_due && !same(param, sent.0, self.host.value(param))
        });
        if waiting > 0 {
            ctx.request_repaint_after_secs(ECHO_TIMEOUT_S as f32);
        }
    }

    pub fn end_all(&mut self) {
        self.nudged = None;
        while let Some(&param) = self.held.last() {
            self.end(param);
        }
    }

    fn end_nudge(&mut self) {
        if let Some(Timed(param, _)) = self.nudged.take() {
            self.end(param);
        }
    }

    fn commit(&mut self, step: UndoStep) {
        self.end_all();
        let back = self.apply(step);
        self.history.record(back);
    }

    /// Applies a step, and returns the one that undoes it.
    fn apply(&mut self, step: UndoStep) -> UndoStep {
        self.typed = None;
        let mut back = UndoStep::default();
        for (param, value) in step.values {
            let Some(value) = self.change(param, value) else { continue };
            back.values.insert(0, (param, self.value(param)));
            self.host.begin(param);
            self.send(param, value);
            self.host.end(param);
        }
        if let Some(name) = step.preset_name {
            // Even an equal name goes with the values, since a later save may replace it.
            let old = self.preset_name();
            back.preset_name = (old != name || !back.values.is_empty()).then_some(old);
            self.host.set_preset_name(&name);
        }
        if let Some(tuning) = step.tuning {
            let old = self.tuning();
            back.tuning = self.host.set_tuning(tuning).is_ok().then_some(old);
        }
        let old = self.lyrics();
        if let Some(text) = step.lyrics.filter(|text| *text != old.text) {
            self.host.set_lyrics(&text);
            back.lyrics = Some(old.text.clone());
        }
        back
    }

    /// The value that the parameter would take, if that is a change.
    fn change(&self, param: Param, value: f32) -> Option<f32> {
        let nearest = param.spec().range.nearest(value);
        (value.is_finite() && !same(param, nearest, self.value(param))).then_some(nearest)
    }

    fn send(&mut self, param: Param, value: f32) {
        self.sent.insert(param, Timed(value, None));
        self.host.set(param, value);
    }
}

impl Drop for Controls {
    fn drop(&mut self) {
        self.end_all();
    }
}

fn same(param: Param, a: f32, b: f32) -> bool {
    let range = param.spec().range;
    (a - b).abs() <= ROUNDING * (range.max() - range.min())
}

/// The values that loading a preset sets. The drone, the reference pitch, the MPE bend range, what
/// moves through the text, the look-ahead and the take are the player's and are left out. A preset can turn MPE on, but not off.
fn preset_values(patch: &Patch) -> impl Iterator<Item = (Param, f32)> {
    let values = Param::ALL.iter().map(|&param| (param, patch[param]));
    values.filter(|&(param, value)| match param {
        Param::Drone | Param::ReferencePitch | Param::MpeBendRange => false,
        Param::Line | Param::LineRest | Param::ForgiveGrazes | Param::Lookahead => false,
        Param::Seed | Param::FixedTakes => false,
        Param::Mpe => value != 0.0,
        _ => true,
    })
}
