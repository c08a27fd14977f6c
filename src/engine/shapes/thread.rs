//! The parameter thread, which fills in a table while the audio thread carries on.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, JoinHandle};

use crossbeam::atomic::AtomicCell;

use super::table::ShapeTable;

/// Passing a table is one atomic swap, which never waits.
type Mailbox = AtomicCell<Option<Box<ShapeTable>>>;
const _: () = assert!(Mailbox::is_lock_free());

#[derive(Default)]
struct Shared {
    request: Mailbox,
    reply: Mailbox,
    should_stop: AtomicBool,
}

/// It sleeps while it has no table, and ends when it is dropped.
pub struct ParameterThread {
    shared: Arc<Shared>,
    /// `None` if the system gave no thread, which costs time and changes no sample.
    handle: Option<JoinHandle<()>>,
}

impl ParameterThread {
    pub fn spawn() -> Self {
        let shared = Arc::new(Shared::default());
        let work = {
            let shared = Arc::clone(&shared);
            move || {
                while !shared.should_stop.load(Ordering::Acquire) {
                    match shared.request.take() {
                        Some(mut table) => {
                            table.complete();
                            shared.reply.store(Some(table));
                        }
                        None => thread::park(),
                    }
                }
            }
        };
        let handle = thread::Builder::new().name("glottis-params".into()).spawn(work).ok();
        Self { shared, handle }
    }

    /// Hands over a table to be completed. The last one must have been received.
    pub fn send(&self, table: Box<ShapeTable>) {
        self.shared.request.store(Some(table));
        if let Some(handle) = &self.handle {
            handle.thread().unpark();
        }
    }

    /// The completed table, if it is ready.
    pub fn try_receive(&self) -> Option<Box<ShapeTable>> {
        self.shared.reply.take()
    }

    /// Ends the thread, and waits for it.
    pub fn stop(&mut self) {
        self.shared.should_stop.store(true, Ordering::Release);
        if let Some(handle) = self.handle.take() {
            handle.thread().unpark();
            // A thread that panicked has ended too, and the audio thread has done without it.
            let _ = handle.join();
        }
    }
}

impl Drop for ParameterThread {
    fn drop(&mut self) {
        self.stop();
    }
}
