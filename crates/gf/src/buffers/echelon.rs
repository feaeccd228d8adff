//! Gaussian elimination of a large matrix over a binary field, on the vector kernel.
//!
//! The entries below the pivots are cancelled first, and those above them afterwards. By then the
//! pivots' own columns are known, so a matrix that is nearly square needs little of that second
//! part, and its rank needs none.

use ndarray::{Array2, ArrayView2};

use super::rows::Rows;
use crate::{elimination::Echelon, field::Field, kernel::Kernel, symbol::SymbolLayout};

/// With fewer rows or columns, laying the rows out costs more than it saves.
const SMALLEST: usize = 48;

/// A matrix in row echelon form, but for the order of its rows. Each pivot is 1.
pub(crate) struct Triangle {
    rows: Rows,
    /// By ascending column.
    pivots: Vec<Pivot>,
    /// The columns without a pivot, ascending.
    free: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Pivot {
    row: usize,
    column: usize,
}

impl Triangle {
    /// `None` if the matrix is small, or its entries are not whole symbols.
    pub(crate) fn new(field: &Field, matrix: ArrayView2<u64>) -> Option<Self> {
        let (height, width) = matrix.dim();
        if height.min(width) < SMALLEST || field.degree() < 8 {
            return None;
        }
        let mut rows = Rows::new(Kernel::active(), &SymbolLayout::new(field).ok()?, matrix);
        let mut open: Vec<usize> = (0..height).collect();
        let (mut pivots, mut free) = (Vec::new(), Vec::new());
        for column in 0..width {
            let Some(found) = open.iter().position(|&row| rows.get(row, column) != 0) else {
                free.push(column);
                continue;
            };
            let row = open.remove(found);
            // Adding (1/a - 1) times the row to itself turns its entry a into 1.
            let inverse = field.inv(rows.get(row, column)).expect("a nonzero pivot");
            rows.add_multiples(row, column, &[(row, field.sub(inverse, 1))]);
            let pivot = Pivot { row, column };
            cancel(&mut rows, pivot, open.iter().copied(), column);
            pivots.push(pivot);
        }
        Some(Self { rows, pivots, free })
    }

    pub(crate) fn rank(&self) -> usize {
        self.pivots.len()
    }

    pub(crate) fn into_echelon(mut self) -> Echelon {
        self.reduce_free_columns();
        let mut rows = Array2::zeros((self.rank(), self.width()));
        for (mut entries, pivot) in rows.outer_iter_mut().zip(&self.pivots) {
            entries[pivot.column] = 1;
            for &column in &self.free {
                entries[column] = self.rows.get(pivot.row, column);
            }
        }
        let pivots = self.pivots.iter().map(|pivot| pivot.column).collect();
        Echelon { rows, pivots }
    }

    /// As [`elimination::null_space`](crate::elimination::null_space) gives it.
    pub(crate) fn into_null_space(mut self) -> Array2<u64> {
        self.reduce_free_columns();
        let mut basis = Array2::zeros((self.free.len(), self.width()));
        for (mut vector, &column) in basis.outer_iter_mut().zip(&self.free) {
            vector[column] = 1;
            for pivot in &self.pivots {
                vector[pivot.column] = self.rows.get(pivot.row, column);
            }
        }
        basis
    }

    fn width(&self) -> usize {
        self.pivots.len() + self.free.len()
    }

    /// Gives the free columns the entries of the reduced form. The others may be left as they are:
    /// a pivot's row is zero before its own column, so the entries that are yet to be cancelled
    /// never change.
    fn reduce_free_columns(&mut self) {
        for (place, &pivot) in self.pivots.iter().enumerate().rev() {
            let earlier_free = self.free.partition_point(|&column| column < pivot.column);
            if let Some(&first) = self.free.get(earlier_free) {
                let above = self.pivots[..place].iter().map(|pivot| pivot.row);
                cancel(&mut self.rows, pivot, above, first);
            }
        }
    }
}

/// Adds to each of the other rows the multiple of the pivot's that cancels its entry in the pivot's
/// column. Only the columns from `first` on are sure to be updated.
fn cancel(rows: &mut Rows, pivot: Pivot, others: impl Iterator<Item = usize>, first: usize) {
    let entries = others.map(|row| (row, rows.get(row, pivot.column)));
    let multiples: Vec<(usize, u64)> = entries.filter(|&(_, entry)| entry != 0).collect();
    rows.add_multiples(pivot.row, first, &multiples);
}
