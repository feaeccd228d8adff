//! What some columns of a code determine, and which of them nothing checks.
//!
//! Reducing [G | I] gives T with T G = R in echelon form. Write a message as x = u T, so that its
//! symbols are u R. The first `rank` entries of u are the symbols at the pivots, and the rest are
//! free.

use gf::{Field, matrix};
use ndarray::{Array2, ArrayView2, Axis, concatenate, s};

#[derive(Debug)]
pub(super) struct Reduction {
    /// The columns that are a basis of all, ascending.
    pivots: Vec<usize>,
    /// R, without its zero rows.
    reduced: Array2<u64>,
    /// T.
    transform: Array2<u64>,
}

impl Reduction {
    /// Takes O(K^2 (K + m)) multiplications for K rows and m columns.
    pub(super) fn new(field: &Field, columns: ArrayView2<u64>) -> Self {
        let (rows, width) = columns.dim();
        let tracked = concatenate![Axis(1), columns, Array2::eye(rows)];
        let echelon = matrix::echelon(field, tracked.view());
        let rank = echelon.pivots.partition_point(|&pivot| pivot < width);
        Self {
            pivots: echelon.pivots[..rank].to_vec(),
            reduced: echelon.rows.slice(s![..rank, ..width]).to_owned(),
            transform: echelon.rows.slice(s![.., width..]).to_owned(),
        }
    }

    pub(super) fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// A message that has these symbols, one for each column, if any has.
    pub(super) fn solve(&self, field: &Field, symbols: &[u64]) -> Option<Vec<u64>> {
        let mut message = vec![0; self.transform.ncols()];
        let mut due = vec![0; symbols.len()];
        for (row, &pivot) in self.pivots.iter().enumerate() {
            let factor = symbols[pivot];
            field.add_scaled(&mut message, factor, &self.transform.row(row).to_vec());
            field.add_scaled(&mut due, factor, &self.reduced.row(row).to_vec());
        }
        (due == symbols).then_some(message)
    }

    /// Whether the columns leave this entry of the message open.
    pub(super) fn is_free(&self, row: usize) -> bool {
        let free = self.transform.slice(s![self.rank().., row]);
        free.iter().any(|&entry| entry != 0)
    }

    /// The entries of the message that one column alone could change unseen. Such a column is a
    /// pivot on which no other column depends.
    pub(super) fn unchecked_rows(&self) -> Vec<usize> {
        let is_alone = |&pivot: &usize| {
            let dependents = self.reduced.row(pivot);
            dependents.iter().filter(|&&entry| entry != 0).count() == 1
        };
        let alone: Vec<usize> = (0..self.rank()).filter(is_alone).collect();
        (0..self.transform.ncols())
            .filter(|&row| alone.iter().any(|&pivot| self.transform[[pivot, row]] != 0))
            .collect()
    }
}
