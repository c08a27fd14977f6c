//! The expressions of single notes.

use arrayvec::ArrayVec;

use super::Keyboard;
use crate::engine::input::event::{Expression, NoteName, Notes};
use crate::engine::input::note::Expressions;

const MAX_RECENT: usize = 64;

/// The expressions of the latest sample that had any. A host may send one just before its note-on.
#[derive(Default)]
pub struct RecentExpressions {
    sample: u64,
    list: ArrayVec<(Notes, Expression), MAX_RECENT>,
}

impl RecentExpressions {
    /// One for all notes is meant for those that sound, and is not kept.
    pub fn push(&mut self, notes: Notes, expression: Expression, sample: u64) {
        if std::mem::replace(&mut self.sample, sample) != sample {
            self.list.clear();
        }
        if (notes.key.is_some() || notes.id.is_some()) && !self.list.is_full() {
            self.list.push((notes, expression));
        }
    }

    /// What a note that begins at this sample starts with.
    pub fn of(&self, name: NoteName, sample: u64) -> Expressions {
        let mut expressions = Expressions::default();
        let own =
            self.list.iter().filter(|(notes, _)| self.sample == sample && notes.include(name));
        own.for_each(|&(_, expression)| expressions.set(expression));
        expressions
    }
}

impl Keyboard {
    /// Changes the expressions of notes, and of the held keys that may get a note again.
    pub(super) fn express(
        &mut self,
        is_addressed: impl Fn(NoteName) -> bool,
        expression: Expression,
    ) {
        for slot in self.played() {
            if is_addressed(self.notes[slot].press.name) {
                self.notes[slot].expressions.set(expression);
            }
        }
        for key in self.keys.iter_mut().filter(|key| is_addressed(key.press.name)) {
            key.expressions.set(expression);
        }
    }
}
