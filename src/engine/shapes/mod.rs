//! Solved pulses: the table that the singers read, and the parameter thread that fills it.
//!
//! New k-factors need a new table. It is built beside the one in use, and takes over after a fixed
//! number of ticks: one for each of its columns. The parameter thread is usually done long before.
//! In each tick in which it is not, the audio thread solves one column itself. So the audio thread's
//! work is bounded, and the thread's timing never changes what is heard.
//!
//! While the k-factors move, the tables are coarse, so that they follow quickly. The fine table is
//! built when the k-factors come to rest.

mod table;
mod thread;

use std::mem::swap;

pub use self::table::ShapeTable;
use self::table::{Grid, TableKey};
use self::thread::ParameterThread;
use super::clock::Clock;
use crate::dsp::TICK;
use crate::lf::KFactors;

/// At high sample rates ticks are shorter, and columns are solved no more often than this.
const MAX_COLUMNS_PER_STEP: usize = 4;

pub struct ShapeSupply {
    /// The table that the singers read.
    current: Box<ShapeTable>,
    /// The table that is being built to take over.
    next: Box<ShapeTable>,
    /// For how many ticks it has been, or `None` while there is nothing to build.
    progress: Option<usize>,
    ticks_per_column: usize,
    /// The table that goes to the thread and back. It is `None` while the thread has it.
    spare: Option<Box<ShapeTable>>,
    thread: ParameterThread,
}

impl ShapeSupply {
    pub fn new(k: KFactors, clock: &Clock) -> Self {
        let [current, next, spare] = [(); 3].map(|()| Box::new(ShapeTable::fine(k)));
        let ticks_per_column = (clock.step / TICK).div_ceil(MAX_COLUMNS_PER_STEP);
        let (spare, thread) = (Some(spare), ParameterThread::spawn());
        let mut supply = Self { current, next, progress: None, ticks_per_column, spare, thread };
        supply.exchange();
        supply
    }

    /// Goes straight to the fine table for `k`. This is for silence, after which a note must start
    /// exactly as the patch says. Should one start before the thread has answered, some
    /// milliseconds later, it solves the columns that it reads.
    pub fn jump_to(&mut self, k: KFactors) -> &mut ShapeTable {
        self.progress = None;
        self.current.set_key(TableKey { k, grid: Grid::Fine });
        self.exchange();
        &mut self.current
    }

    /// Takes one tick towards the table for `k`, and returns the table to use in it.
    #[inline]
    pub fn advance(&mut self, k: KFactors) -> &mut ShapeTable {
        if self.progress.is_some() || !self.has_settled(k) {
            self.work_towards(k);
        }
        &mut self.current
    }

    /// Whether the fine table for `k` is in use, and whole.
    #[inline]
    pub fn has_settled(&self, k: KFactors) -> bool {
        self.current.is_complete() && self.current.key() == TableKey { k, grid: Grid::Fine }
    }

    fn work_towards(&mut self, k: KFactors) {
        let grid = if k == self.current.key().k { Grid::Fine } else { Grid::Coarse };
        let wanted = TableKey { k, grid };
        // A coarse table is always finished, or a steady sweep would never get one.
        if self.progress.is_none()
            || (self.next.key().grid == Grid::Fine && self.next.key() != wanted)
        {
            self.progress = (wanted != self.current.key()).then_some(0);
            self.next.set_key(wanted);
        }
        self.exchange();
        if let Some(ticks) = self.progress {
            self.build(ticks);
        }
    }

    fn build(&mut self, ticks: usize) {
        let (count, columns) = (ticks / self.ticks_per_column, self.next.columns());
        // From both ends in turn, since the columns past the fold take several times as long.
        self.next.solve_column(if count % 2 == 0 { count / 2 } else { columns - 1 - count / 2 });
        self.progress = Some(ticks + 1);
        if count + 1 == columns {
            self.next.version = self.current.version + 1;
            swap(&mut self.current, &mut self.next);
            self.progress = None;
        }
    }

    /// Takes the thread's table in place of an unfinished one with the same key, or else asks the
    /// thread for that.
    fn exchange(&mut self) {
        let table = if self.progress.is_some() { &mut self.next } else { &mut self.current };
        if table.is_complete() {
            return;
        }
        let Some(mut spare) = self.spare.take().or_else(|| self.thread.try_receive()) else {
            return;
        };
        spare.set_key(table.key());
        if spare.is_complete() {
            spare.version = table.version;
            self.spare = Some(std::mem::replace(table, spare));
        } else {
            self.thread.send(spare);
        }
    }
}

#[cfg(test)]
impl ShapeSupply {
    pub fn stop_thread(&mut self) {
        self.thread.stop();
    }

    /// Waits until the thread has handed back its table.
    pub fn await_thread(&mut self) {
        while self.spare.is_none() {
            std::thread::yield_now();
            self.spare = self.thread.try_receive();
        }
    }

    pub fn is_thread_idle(&self) -> bool {
        self.spare.is_some()
    }
}

#[cfg(test)]
pub use self::table::SOLVED;
