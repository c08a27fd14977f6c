//! A tuning's way from a project or an editor to the audio thread.

use std::sync::{Arc, Mutex};

use crossbeam::atomic::AtomicCell;

use super::sync::lock;
use crate::files::FileError;
use crate::files::scala::TuningSource;
use crate::pitch::Tuning;

type Mailbox = AtomicCell<Option<Arc<Tuning>>>;
const _: () = assert!(Mailbox::is_lock_free());

#[derive(Default)]
pub struct SharedTuning {
    /// The audio thread touches nothing else.
    mailbox: Mailbox,
    kept: Mutex<Kept>,
}

#[derive(Default)]
struct Kept {
    source: TuningSource,
    /// Each tuning that the audio thread may still hold, so that it is never the one to free it.
    /// The last is the present one.
    sent: Vec<Arc<Tuning>>,
}

impl SharedTuning {
    pub fn source(&self) -> TuningSource {
        lock(&self.kept).source.clone()
    }

    /// Retunes from the next block on. If the source is bad, the old tuning stays.
    pub fn set(&self, source: TuningSource) -> Result<(), FileError> {
        let tuning = Arc::new(source.tuning()?);
        let mut kept = lock(&self.kept);
        kept.source = source;
        self.mailbox.store(Some(tuning.clone()));
        kept.sent.retain(|sent| Arc::strong_count(sent) > 1);
        kept.sent.push(tuning);
        Ok(())
    }

    /// Posts the present tuning again, for a new engine.
    pub(super) fn resend(&self) {
        let kept = lock(&self.kept);
        self.mailbox.store(kept.sent.last().cloned());
    }

    /// The tuning, if it has changed. Neither this nor dropping the result waits or frees memory.
    pub(super) fn receive(&self) -> Option<Arc<Tuning>> {
        self.mailbox.take()
    }
}
