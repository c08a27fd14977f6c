//! Telling a host that its project has changed in something other than a parameter.
//!
//! nice-plug has no call for that. CLAP and VST3 each have one, which is for the main thread only.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, Mutex};

use nice_plug::editor::HostMainThreadCaller;

use super::sync::lock;

pub trait Project: Send + Sync {
    /// Returns false if the host does not offer it.
    fn mark_changed(&self) -> bool;
}

#[derive(Default)]
pub struct ProjectLink {
    project: Mutex<Option<Arc<dyn Project>>>,
    is_changed: AtomicBool,
}

impl ProjectLink {
    pub fn connect(&self, project: Option<Arc<dyn Project>>) {
        *lock(&self.project) = project;
    }

    /// Notes a change, and returns whether it is the first since the host was last told.
    pub fn note_change(&self) -> bool {
        !self.is_changed.swap(true, SeqCst)
    }

    /// On the main thread, tells the host of any change. Returns false if there was one, and no way to.
    pub fn tell_host(&self) -> bool {
        let project = lock(&self.project).clone();
        !self.is_changed.swap(false, SeqCst)
            || project.is_some_and(|project| project.mark_changed())
    }
}

/// Asks a host to call the window's handle on its main thread, for the window library and for the editor.
#[derive(Clone)]
pub struct MainThread(Arc<Mutex<Box<dyn HostMainThreadCaller>>>);

impl MainThread {
    pub fn new(caller: Box<dyn HostMainThreadCaller>) -> Self {
        Self(Arc::new(Mutex::new(caller)))
    }

    pub fn call(&self) {
        lock(&self.0).call_main_thread();
    }
}

impl HostMainThreadCaller for MainThread {
    fn call_main_thread(&mut self) {
        self.call();
    }
}
