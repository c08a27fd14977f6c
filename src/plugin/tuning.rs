//! Passes a tuning from a project or the editor to the audio thread, which neither locks nor frees.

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
    store: Mutex<TuningStore>,
}

#[derive(Default)]
struct TuningStore {
    source: TuningSource,
    /// Each tuning that the audio thread may still hold, so that it is never the one to free it.
    /// The last is the present one.
    sent: Vec<Arc<Tuning>>,
}

impl SharedTuning {
    pub fn source(&self) -> TuningSource {
        lock(&self.store).source.clone()
    }

    /// Retunes from the next block on. If the source is bad, the old tuning stays.
    pub fn set(&self, source: TuningSource) -> Result<(), FileError> {
        let tuning = Arc::new(source.tuning()?);
        let mut store = lock(&self.store);
        store.source = source;
        self.mailbox.store(Some(tuning.clone()));
        store.sent.retain(|sent| Arc::strong_count(sent) > 1);
        store.sent.push(tuning);
        Ok(())
    }

    /// Posts the present tuning again, for a new engine.
    pub(super) fn resend(&self) {
        let store = lock(&self.store);
        self.mailbox.store(store.sent.last().cloned());
    }

    /// The tuning, if it has changed. Neither this nor dropping the result waits or frees memory.
    pub(super) fn receive(&self) -> Option<Arc<Tuning>> {
        self.mailbox.take()
    }
}
