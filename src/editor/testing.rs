//! A host and a window for the editor's tests.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use egui::{Event as Input, Modifiers, PointerButton, Pos2, Ui, Vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::controls::Controls;
use super::host::{Host, KeyPress, TypedLyrics};
use super::theme;
use crate::engine::{Param, Patch, SongMap, TextPlace};
use crate::files::FileError;
use crate::files::scala::TuningSource;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Gesture {
    Begin(Param),
    Set(Param, f32),
    End(Param),
}

/// Records what the editor does, and panics at a gesture out of order.
#[derive(Default)]
pub struct MockHost(Mutex<Record>);

#[derive(Default)]
pub struct Record {
    /// Set a value here to automate it.
    pub patch: Patch,
    pub gestures: Vec<Gesture>,
    /// The parameters whose gestures have not ended.
    pub open: Vec<Param>,
    /// While this is set, values are recorded but not applied.
    pub is_late: bool,
    pub preset_name: String,
    pub tuning: TuningSource,
    pub lyrics: Arc<TypedLyrics>,
    pub place: TextPlace,
    pub song: Arc<SongMap>,
    pub playhead: Option<f64>,
    pub clipboard: Option<String>,
    pub keys: Vec<Option<KeyPress>>,
    pub silences: usize,
}

impl MockHost {
    pub fn record(&self) -> MutexGuard<'_, Record> {
        // After a failed check, the window still ends its gestures as it is dropped.
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Host for MockHost {
    fn value(&self, param: Param) -> f32 {
        self.record().patch[param]
    }

    fn begin(&self, param: Param) {
        let mut record = self.record();
        assert!(!record.open.contains(&param), "{param:?} began twice");
        record.open.push(param);
        record.gestures.push(Gesture::Begin(param));
    }

    fn set(&self, param: Param, value: f32) {
        let mut record = self.record();
        assert!(record.open.contains(&param), "{param:?} was set outside a gesture");
        record.gestures.push(Gesture::Set(param, value));
        if !record.is_late {
            record.patch.set(param, value);
        }
    }

    fn end(&self, param: Param) {
        let mut record = self.record();
        assert!(record.open.contains(&param), "{param:?} ended without beginning");
        record.open.retain(|&open| open != param);
        record.gestures.push(Gesture::End(param));
    }

    fn preset_name(&self) -> String {
        self.record().preset_name.clone()
    }

    fn set_preset_name(&self, name: &str) {
        self.record().preset_name = name.to_owned();
    }

    fn tuning(&self) -> TuningSource {
        self.record().tuning.clone()
    }

    fn set_tuning(&self, source: TuningSource) -> Result<(), FileError> {
        source.tuning()?;
        self.record().tuning = source;
        Ok(())
    }

    fn lyrics(&self) -> Arc<TypedLyrics> {
        self.record().lyrics.clone()
    }

    fn set_lyrics(&self, text: &str) {
        self.record().lyrics = Arc::new(TypedLyrics::new(text));
    }

    fn text_place(&self) -> TextPlace {
        self.record().place
    }

    fn go_to_syllable(&self, index: usize) {
        self.record().place.next = index;
    }

    fn song(&self) -> Arc<SongMap> {
        self.record().song.clone()
    }

    fn forget_song(&self) {
        self.record().song = Arc::default();
    }

    fn playhead(&self) -> Option<f64> {
        self.record().playhead
    }

    fn clipboard(&self) -> Option<String> {
        self.record().clipboard.clone()
    }

    fn hold_key(&self, press: Option<KeyPress>) {
        self.record().keys.push(press);
    }

    fn silence(&self) {
        self.record().silences += 1;
    }
}

/// A themed window around `show`, at 60 frames a second. Its state is the controls.
pub fn harness<'a>(
    size: Vec2,
    mut show: impl FnMut(&mut Ui, &mut Controls) + 'a,
) -> (Harness<'a, Controls>, Arc<MockHost>) {
    let host = Arc::new(MockHost::default());
    let harness = themed(size, Controls::new(host.clone()), move |ui, controls| {
        show(ui, controls);
        controls.finish_frame(ui.ctx());
    });
    (harness, host)
}

pub fn themed<'a, State>(
    size: Vec2,
    state: State,
    mut show: impl FnMut(&mut Ui, &mut State) + 'a,
) -> Harness<'a, State> {
    let mut has_fonts = false;
    let frame = move |ui: &mut Ui, state: &mut State| {
        // Fonts take effect in the frame after they are set.
        if std::mem::replace(&mut has_fonts, true) {
            show(ui, state);
        } else {
            theme::apply(ui.ctx());
            ui.ctx().request_repaint();
        }
    };
    let builder = Harness::builder().with_size(size).with_step_dt(1.0 / 60.0).with_max_steps(120);
    let mut harness = builder.build_ui_state(frame, state);
    harness.run_steps(2);
    harness
}

/// Moves the pointer to `pos`, and presses or releases its button there.
pub fn button<State>(harness: &mut Harness<'_, State>, pos: Pos2, pressed: bool) {
    harness.hover_at(pos);
    harness.step();
    let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
    harness.event(Input::PointerButton { pos, button, pressed, modifiers });
    harness.step();
}

/// Presses at `from`, moves to `to` in a few steps, and lets go.
pub fn drag<State>(harness: &mut Harness<'_, State>, from: Pos2, to: Pos2) {
    button(harness, from, true);
    for step in 1..=4_u8 {
        harness.hover_at(from.lerp(to, f32::from(step) / 4.0));
        harness.step();
    }
    button(harness, to, false);
    harness.step();
}

/// Runs frames until a file dialog has its answer from the disk.
pub fn finish_reading<State>(harness: &mut Harness<'_, State>) {
    while harness.query_by_label_contains("Reading ").is_some() {
        std::thread::sleep(std::time::Duration::from_millis(1));
        harness.step();
    }
    harness.run_steps(3);
}
