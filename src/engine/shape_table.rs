//! Solved pulses for every Rd and every phonation, under one setting of the k-factors.

use crate::lf::{self, KFactors, RD_RANGE, Shape, Spectrum};
use crate::phonation::reshape;

const COLUMNS_PER_RD: f32 = 100.0;
const COLUMNS: usize = 241;
/// Rows on each side of the modal one: one for every 5% of rate.
const MODAL_ROW: usize = 20;
const ROWS: usize = 2 * MODAL_ROW + 1;

/// Te, Rk, Tb, α·Te and 1/ε: the forms that change most evenly from cell to cell.
type Cell = [f32; 5];

/// Every cell is a pure function of its place and the k-factors, so it makes no difference to the
/// sound which thread solves it, or when.
pub struct ShapeTable {
    k: KFactors,
    /// A cell is solved if it carries this number.
    edition: u64,
    cells: Box<[(u64, Cell)]>,
    is_complete: bool,
    /// How many cells have been solved on demand.
    pub misses: u64,
}

impl ShapeTable {
    pub fn new(k: KFactors) -> Self {
        let cells = vec![(0, Cell::default()); COLUMNS * ROWS].into();
        Self { k, edition: 1, cells, is_complete: false, misses: 0 }
    }

    pub fn k_factors(&self) -> KFactors {
        self.k
    }

    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// Changes the k-factors, which leaves no cell solved.
    pub fn set_k_factors(&mut self, k: KFactors) {
        if k != self.k {
            (self.k, self.is_complete) = (k, false);
            self.edition += 1;
        }
    }

    /// Solves every cell, which takes some milliseconds.
    pub fn complete(&mut self) {
        let misses = self.misses;
        for index in 0..self.cells.len() {
            self.cell(index / ROWS, index % ROWS);
        }
        (self.is_complete, self.misses) = (true, misses);
    }

    /// The pulse with this Rd and [`reshape`]d by `opening`, blended from at most four cells.
    pub fn shape(&mut self, rd: f32, opening: f32) -> Shape {
        let (column, across) = split((rd - RD_RANGE.0 as f32) * COLUMNS_PER_RD, COLUMNS);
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

    pub fn spectrum(&mut self, rd: f32, opening: f32) -> Spectrum {
        Spectrum::new(&self.shape(rd, opening))
    }

    #[inline]
    fn cell(&mut self, column: usize, row: usize) -> Cell {
        match self.cells[column * ROWS + row] {
            (edition, cell) if edition == self.edition => cell,
            _ => self.solve(column, row),
        }
    }

    #[cold]
    fn solve(&mut self, column: usize, row: usize) -> Cell {
        let shape = if row == MODAL_ROW {
            lf::solve(RD_RANGE.0 + column as f64 / f64::from(COLUMNS_PER_RD), self.k).shape
        } else {
            reshape(&unpack(self.cell(column, MODAL_ROW)), row as f64 / MODAL_ROW as f64 - 1.0)
        };
        let cell = [shape.te, shape.rk, shape.tb, shape.alpha * shape.te, shape.epsilon.recip()]
            .map(|x| x as f32);
        self.cells[column * ROWS + row] = (self.edition, cell);
        self.misses += 1;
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

    #[test]
    fn a_blend_is_close_to_the_exact_pulse_and_balanced() {
        let (mut table, mut random) = (ShapeTable::new(KFactors::default()), Random::new(5));
        for _ in 0..2000 {
            let (rd, opening) = (1.5 + 1.2 * random.signed(), random.signed());
            let exact = lf::solve(rd.into(), KFactors::default()).shape;
            assert!((table.shape(rd, 0.0).rd() / f64::from(rd) - 1.0).abs() < 5e-4, "Rd {rd}");
            let (exact, blend) = (reshape(&exact, opening.into()), table.spectrum(rd, opening));
            assert!(
                (blend.open_quotient() - exact.open_quotient()).abs() < 0.01,
                "Rd {rd}, opening {opening}"
            );
            assert!(blend.at(0.0).norm() < 1e-3 * 0.11 * exact.rd(), "Rd {rd}, opening {opening}");
        }
    }
}
