//! The steps that can be undone and redone.

use std::collections::VecDeque;

use crate::engine::Param;
use crate::files::scala::TuningSource;

const MAX_STEPS: usize = 200;
/// The earliest steps are dropped when their lyrics together are longer than this.
const MAX_LYRICS_BYTES: usize = 2 << 20;

/// What to restore. It holds only what an edit changed, so that undoing leaves automation alone.
#[derive(Debug, Default, PartialEq)]
pub struct UndoStep {
    pub values: Vec<(Param, f32)>,
    pub preset_name: Option<String>,
    pub tuning: Option<TuningSource>,
    pub lyrics: Option<String>,
}

/// The user's own lyrics, while those of a preset stand in their place.
struct Displaced {
    own: String,
    by: String,
}

#[derive(Default)]
pub struct History {
    pub(super) undo: VecDeque<UndoStep>,
    pub(super) redo: Vec<UndoStep>,
    displaced: Option<Displaced>,
}

impl History {
    /// Records the step that undoes a new edit, unless it changed nothing.
    pub(super) fn record(&mut self, back: UndoStep) {
        if back == UndoStep::default() {
            return;
        }
        while self.undo.len() == MAX_STEPS || self.lyrics_bytes() > MAX_LYRICS_BYTES {
            self.undo.pop_front();
        }
        self.undo.push_back(back);
        self.redo.clear();
    }

    /// The text that loading a preset leaves: its own words, or else the user's, which come back
    /// after any number of presets with words.
    pub(super) fn lyrics_after_preset(&mut self, present: &str, brought: Option<&str>) -> String {
        let displaced = self.displaced.as_ref().filter(|displaced| displaced.by == present);
        let own = displaced.map_or(present, |displaced| &displaced.own).to_owned();
        let Some(brought) = brought else { return own };
        self.displaced = Some(Displaced { own, by: brought.to_owned() });
        brought.to_owned()
    }

    fn lyrics_bytes(&self) -> usize {
        self.undo.iter().flat_map(|step| &step.lyrics).map(String::len).sum()
    }
}
