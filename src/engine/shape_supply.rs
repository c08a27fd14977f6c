//! The parameter thread, which solves pulses before the audio thread needs them.
//!
//! There are two tables. The audio thread sings from one, and sends the other to be solved for the
//! k-factors that the panel is moving to. Until that one is back it solves the few cells that it
//! needs by itself, so the thread decides when a pulse is solved and never what is heard.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, JoinHandle};

use crossbeam::atomic::AtomicCell;

use super::panel::Panel;
use super::shape_table::ShapeTable;
use crate::lf::KFactors;

/// Passing a table is one atomic swap, which never waits.
type Tray = AtomicCell<Option<Box<ShapeTable>>>;
const _: () = assert!(Tray::is_lock_free());

#[derive(Default)]
struct Desk {
    to_solve: Tray,
    solved: Tray,
    is_closed: AtomicBool,
}

pub struct ShapeSupply {
    current: Box<ShapeTable>,
    /// `None` while the thread has it.
    spare: Option<Box<ShapeTable>>,
    desk: Arc<Desk>,
    /// `None` if the system gave no thread, which costs time and nothing else.
    thread: Option<JoinHandle<()>>,
    /// How often the k-factors have changed.
    changes: u64,
}

impl ShapeSupply {
    pub fn new(k: KFactors) -> Self {
        let desk = Arc::new(Desk::default());
        let work = {
            let desk = Arc::clone(&desk);
            move || {
                while !desk.is_closed.load(Ordering::Acquire) {
                    match desk.to_solve.take() {
                        Some(mut table) => {
                            table.complete();
                            desk.solved.store(Some(table));
                        }
                        None => thread::park(),
                    }
                }
            }
        };
        let thread = thread::Builder::new().name("glottis-params".into()).spawn(work).ok();
        let [current, spare] = [(); 2].map(|()| Box::new(ShapeTable::new(k)));
        let mut supply = Self { current, spare: Some(spare), desk, thread, changes: 0 };
        supply.order(k);
        supply
    }

    pub fn shapes(&mut self) -> Shapes<'_> {
        Shapes { table: &mut self.current, changes: self.changes }
    }

    /// Whether the thread has the spare table.
    pub fn is_waiting(&self) -> bool {
        self.spare.is_none()
    }

    /// Keeps up with the panel. The pulses take on new k-factors only if `may_change`.
    pub fn follow(&mut self, panel: &Panel, may_change: bool) {
        if may_change && self.current.k_factors() != panel.k_factors() {
            self.current.set_k_factors(panel.k_factors());
            self.changes += 1;
        }
        if self.is_waiting() {
            self.spare = self.desk.solved.take();
        }
        if let Some(spare) = &mut self.spare
            && spare.is_complete()
            && !self.current.is_complete()
            && spare.k_factors() == self.current.k_factors()
        {
            std::mem::swap(spare, &mut self.current);
        }
        self.order(panel.final_k_factors());
    }

    /// Sends the spare table to be solved for `k`, unless one of the two already is.
    fn order(&mut self, k: KFactors) {
        let serves = |table: &ShapeTable| table.is_complete() && table.k_factors() == k;
        if !serves(&self.current)
            && let Some(mut table) = self.spare.take_if(|spare| !serves(spare))
        {
            table.set_k_factors(k);
            self.desk.to_solve.store(Some(table));
            if let Some(thread) = &self.thread {
                thread.thread().unpark();
            }
        }
    }

    /// Ends the thread, and waits for it.
    pub fn end_thread(&mut self) {
        self.desk.is_closed.store(true, Ordering::Release);
        if let Some(thread) = self.thread.take() {
            thread.thread().unpark();
            // A thread that panicked has ended too, and the audio thread has done without it.
            let _ = thread.join();
        }
    }
}

impl Drop for ShapeSupply {
    fn drop(&mut self) {
        self.end_thread();
    }
}

/// The table to sing from.
pub struct Shapes<'a> {
    pub table: &'a mut ShapeTable,
    /// A count that moves whenever the table's pulses do.
    pub changes: u64,
}
