//! The steps that can be undone and redone.

use std::collections::VecDeque;

use crate::engine::Param;
use crate::files::scala::TuningSource;

const MAX_STEPS: usize = 200;

/// What to restore. It holds only what an edit changed, so that undoing leaves automation alone.
#[derive(Debug, Default, PartialEq)]
pub struct UndoStep {
    pub values: Vec<(Param, f32)>,
    pub preset_name: Option<String>,
    pub tuning: Option<TuningSource>,
}

#[derive(Default)]
pub struct History {
    pub(super) undo: VecDeque<UndoStep>,
    pub(super) redo: Vec<UndoStep>,
}

impl History {
    /// Records the step that undoes a new edit, unless it changed nothing.
    pub(super) fn record(&mut self, back: UndoStep) {
        if back == UndoStep::default() {
            return;
        }
        if self.undo.len() == MAX_STEPS {
            self.undo.pop_front();
        }
        self.undo.push_back(back);
        self.redo.clear();
    }
}
