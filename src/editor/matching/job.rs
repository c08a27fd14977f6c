//! A match, on a thread of its own.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};

use atomic_float::AtomicF32;
use rayon::{ThreadBuilder, ThreadPool, ThreadPoolBuilder};

use crate::analysis::matching::{RATE_HZ, match_voice};
use crate::files::preset::Preset;
use crate::files::{FileError, WithWarnings, audio};

pub type Outcome = Result<WithWarnings<Preset>, FileError>;

pub enum Status {
    Idle,
    /// With the share that is done.
    Working(f32),
    /// Given once.
    Done(Box<Outcome>),
}

/// Holds at most one match. Clones share it, so it outlasts a window and the next one takes its result.
#[derive(Clone, Default)]
pub struct Matcher(Arc<Mutex<Option<Job>>>);

/// Dropping it ends its thread, since the host may be about to unload our code.
struct Job {
    path: PathBuf,
    signals: Arc<SharedProgress>,
    thread: Option<JoinHandle<Option<Outcome>>>,
}

#[derive(Default)]
struct SharedProgress {
    share: AtomicF32,
    is_cancelled: AtomicBool,
}

impl Matcher {
    pub fn start(&self, path: PathBuf) {
        let signals = Arc::<SharedProgress>::default();
        let (own_path, own_signals) = (path.clone(), signals.clone());
        // Rayon's global pool would take every core from the host, and its threads never end.
        let alone = move || {
            let pool = ThreadPoolBuilder::new().num_threads(1);
            let run = |pool: &ThreadPool| pool.install(|| work(&own_path, &own_signals));
            pool.build_scoped(ThreadBuilder::run, run).ok()
        };
        let thread = thread::Builder::new().name("glottis match".into()).spawn(alone).ok();
        *self.job() = Some(Job { path, signals, thread });
    }

    pub fn cancel(&self) {
        self.job().iter().for_each(|job| job.signals.is_cancelled.store(true, Relaxed));
    }

    pub fn poll(&self) -> Status {
        let mut slot = self.job();
        let is_over = |job: &mut Job| job.thread.as_ref().is_none_or(JoinHandle::is_finished);
        let Some(mut job) = slot.take_if(is_over) else {
            return slot
                .as_ref()
                .map_or(Status::Idle, |job| Status::Working(job.signals.share.load(Relaxed)));
        };
        if job.signals.is_cancelled.load(Relaxed) {
            return Status::Idle;
        }
        let outcome = job.thread.take().and_then(|thread| thread.join().ok()?);
        let failure = || Err(FileError::whole(&job.path, "the match could not be run"));
        Status::Done(Box::new(outcome.unwrap_or_else(failure)))
    }

    fn job(&self) -> MutexGuard<'_, Option<Job>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.signals.is_cancelled.store(true, Relaxed);
        drop(self.thread.take().map(JoinHandle::join));
    }
}

fn work(path: &Path, signals: &SharedProgress) -> Outcome {
    // Reading a pipe or a device might never end.
    if !path.is_file() {
        return Err(FileError::whole(path, "is not an ordinary file"));
    }
    let WithWarnings { value: samples, mut warnings } = audio::read(path, RATE_HZ)?;
    let found = match_voice(&samples, 0.0..f64::INFINITY, |share| {
        signals.share.store(share, Relaxed);
        let is_cancelled = signals.is_cancelled.load(Relaxed);
        if is_cancelled { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    let found = found.map_err(|cause| FileError::whole(path, cause))?;
    warnings.extend(found.warning().map(|warning| FileError::whole(path, warning)));
    Ok(WithWarnings { value: Preset::matched(path, &found), warnings })
}
