//! Solved pulses for every Rd and every phonation, under one setting of the k-factors.

use crate::lf::{self, KFactors, RD_RANGE, Shape};
use crate::phonation::reshape;

/// The columns of the fine grid, from the lowest Rd to the highest.
const COLUMNS: usize = 241;
const COLUMNS_PER_RD: usize = 100;
/// Rows on each side of the modal one: one for every 5% of rate.
const MODAL_ROW: usize = 20;
const ROWS: usize = 2 * MODAL_ROW + 1;

/// Te, Rk, Tb, α·Te and 1/ε: the forms that change most evenly from cell to cell.
type Cell = [f32; 5];

/// The spacing of the columns, in hundredths of Rd.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Grid {
    Fine = 1,
    Coarse = 10,
}

/// All that the content of a table depends on.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TableKey {
    pub k: KFactors,
    pub grid: Grid,
}

#[cfg(test)]
thread_local! {
    /// How many modal cells and how many others this thread has solved.
    pub static SOLVED: std::cell::Cell<(u64, u64)> = const { std::cell::Cell::new((0, 0)) };
}

/// A column for each Rd, and a row for each opening. The modal cell of a column takes the LF solver
/// some microseconds, and the others follow from it in a small fraction of that.
///
/// A cell that is read before it is solved is solved then. Every cell is a pure function of its
/// place and the key, so it makes no difference to the sound which thread solves it, or when.
pub struct ShapeTable {
    key: TableKey,
    /// A number that differs from that of the pulses which were in use before.
    pub version: u64,
    /// A cell is solved if it carries this number.
    stamp: u64,
    cells: Box<[(u64, Cell)]>,
    is_complete: bool,
}

impl ShapeTable {
    pub fn new(key: TableKey) -> Self {
        let cells = vec![(0, Cell::default()); COLUMNS * ROWS].into();
        Self { key, version: 1, stamp: 1, cells, is_complete: false }
    }

    pub fn fine(k: KFactors) -> Self {
        Self::new(TableKey { k, grid: Grid::Fine })
    }

    pub fn key(&self) -> TableKey {
        self.key
    }

    pub fn columns(&self) -> usize {
        (COLUMNS - 1) / self.key.grid as usize + 1
    }

    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// A new key leaves no cell solved.
    pub fn set_key(&mut self, key: TableKey) {
        if key != self.key {
            (self.key, self.is_complete) = (key, false);
            self.stamp += 1;
            self.version += 1;
        }
    }

    /// Solves the modal cell of a column, unless that has been done.
    pub fn solve_column(&mut self, column: usize) {
        self.cell(column, MODAL_ROW);
    }

    /// Solves every cell, which takes some milliseconds on the fine grid.
    pub fn complete(&mut self) {
        for index in 0..self.columns() * ROWS {
            self.cell(index / ROWS, index % ROWS);
        }
        self.is_complete = true;
    }

    /// The pulse with this Rd and [`reshape`]d by `opening`, blended from at most four cells.
    pub fn shape(&mut self, rd: f32, opening: f32) -> Shape {
        let (per_rd, columns) = match self.key.grid {
            Grid::Fine => (COLUMNS_PER_RD, COLUMNS),
            grid => (COLUMNS_PER_RD / grid as usize, self.columns()),
        };
        let (column, across) = split((rd - RD_RANGE.0 as f32) * per_rd as f32, columns);
        let (row, down) = split((opening + 1.0) * MODAL_ROW as f32, ROWS);
        let mut blend = Cell::default();
        for (column, column_share) in [(column, 1.0 - across), (column + 1, across)] {
            for (row, share) in [(row, column_share * (1.0 - down)), (row + 1, column_share * down)]
            {
                if share > 0.0 {
                    let cell = self.cell(column, row);
                    blend = std::array::from_fn(|index| blend[index] + share * cell[index]);
                }
            }
        }
        unpack(blend)
    }

    #[inline]
    fn cell(&mut self, column: usize, row: usize) -> Cell {
        match self.cells[column * ROWS + row] {
            (stamp, cell) if stamp == self.stamp => cell,
            _ => self.solve(column, row),
        }
    }

    #[cold]
    fn solve(&mut self, column: usize, row: usize) -> Cell {
        let shape = if row == MODAL_ROW {
            let rd = RD_RANGE.0 + (column * self.key.grid as usize) as f64 / COLUMNS_PER_RD as f64;
            lf::solve(rd, self.key.k).shape
        } else {
            reshape(&unpack(self.cell(column, MODAL_ROW)), row as f64 / MODAL_ROW as f64 - 1.0)
        };
        let cell = [shape.te, shape.rk, shape.tb, shape.alpha * shape.te, shape.epsilon.recip()]
            .map(|x| x as f32);
        self.cells[column * ROWS + row] = (self.stamp, cell);
        #[cfg(test)]
        SOLVED.with(|solved| {
            solved.update(
                |(modal, other)| {
                    if row == MODAL_ROW { (modal + 1, other) } else { (modal, other + 1) }
                },
            );
        });
        cell
    }
}

fn unpack(cell: Cell) -> Shape {
    let [te, rk, tb, growth, decay_time] = cell.map(f64::from);
    Shape { te, rk, tb, alpha: growth / te, epsilon: decay_time.recip() }
}

/// The cell before a position among `count`, and how far the position is towards the next.
fn split(position: f32, count: usize) -> (usize, f32) {
    let before = (position as usize).min(count - 2);
    (before, (position - before as f32).clamp(0.0, 1.0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dsp::random::Random;
    use crate::lf::Spectrum;

    #[test]
    fn a_blend_is_close_to_the_exact_pulse_and_balanced() {
        let (mut table, mut random) = (
            ShapeTable::new(TableKey { k: KFactors::default(), grid: Grid::Fine }),
            Random::new(5),
        );
        for _ in 0..2000 {
            let (rd, opening) = (1.5 + 1.2 * random.signed(), random.signed());
            let exact = lf::solve(rd.into(), KFactors::default()).shape;
            assert!((table.shape(rd, 0.0).rd() / f64::from(rd) - 1.0).abs() < 5e-4, "Rd {rd}");
            let (exact, blend) =
                (reshape(&exact, opening.into()), Spectrum::new(&table.shape(rd, opening)));
            assert!(
                (blend.open_quotient() - exact.open_quotient()).abs() < 0.01,
                "Rd {rd}, opening {opening}"
            );
            assert!(blend.at(0.0).norm() < 1e-3 * 0.11 * exact.rd(), "Rd {rd}, opening {opening}");
        }
    }

    #[test]
    fn near_the_fold_a_blend_has_te_within_a_few_thousandths() {
        let mut table = ShapeTable::new(TableKey { k: KFactors::default(), grid: Grid::Fine });
        let rds = (0..400_u16).map(|step| 1.68 + 1e-4 * f32::from(step));
        let errors = rds.map(|rd| (table.shape(rd, 0.0).te - lf::predicted(rd.into()).te).abs());
        let worst = errors.fold(0.0, f64::max);
        assert!(worst < 0.0055, "{worst}");
    }

    #[test]
    fn the_coarse_grid_keeps_rd_within_5_percent() {
        let mut random = Random::new(6);
        let mut worst = 0.0_f64;
        for &pair in lf::KPair::ALL.iter().cycle().take(60) {
            let [kk, ka, kg] = [(); 3].map(|()| f64::from(random.signed()).exp2());
            let k = KFactors { pair, kk, ka, kg };
            let mut table = ShapeTable::new(TableKey { k, grid: Grid::Coarse });
            for _ in 0..50 {
                let rd = 1.5 + 1.2 * random.signed();
                let peak_flow = Spectrum::new(&table.shape(rd, 0.0)).peak_flow();
                worst = worst.max((peak_flow / 0.11 / f64::from(rd) - 1.0).abs());
            }
        }
        assert!(worst < 0.05, "{worst}");
    }
}
