//! Passes a value from a project or the editor to the audio thread, which neither locks nor frees.

use std::sync::{Arc, Mutex};

use crossbeam::atomic::AtomicCell;

use super::sync::lock;

pub struct Mailbox<T> {
    /// The audio thread touches nothing else.
    slot: AtomicCell<Option<Arc<T>>>,
    /// Each value that the audio thread may still hold, so that it is never the one to free it.
    /// The last is the present one.
    sent: Mutex<Vec<Arc<T>>>,
}

impl<T> Default for Mailbox<T> {
    fn default() -> Self {
        const { assert!(AtomicCell::<Option<Arc<T>>>::is_lock_free()) };
        Self { slot: AtomicCell::new(None), sent: Mutex::default() }
    }
}

impl<T> Mailbox<T> {
    pub fn send(&self, value: T) {
        let (value, mut sent) = (Arc::new(value), lock(&self.sent));
        self.slot.store(Some(value.clone()));
        sent.retain_mut(|sent| Arc::get_mut(sent).is_none());
        sent.push(value);
    }

    /// The value that was last sent. Not for the audio thread.
    pub fn latest(&self) -> Option<Arc<T>> {
        lock(&self.sent).last().cloned()
    }

    /// Posts the present value again, for a new engine.
    pub fn resend(&self) {
        let mut sent = lock(&self.sent);
        self.slot.store(sent.last().cloned());
        sent.retain_mut(|sent| Arc::get_mut(sent).is_none());
    }

    /// The value, if it has changed. Neither this nor dropping the result waits or frees memory.
    pub fn receive(&self) -> Option<Arc<T>> {
        self.slot.take()
    }
}
