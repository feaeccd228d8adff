//! The smallest singular submatrix, as long as the minors of its size are few.
//!
//! The sweep visits minors in the order that is fastest for all of them, and most are large. So its
//! witness may be 10 x 10 where a 2 x 2 one exists, and in a matrix too large to finish it may
//! never reach the small one. This search goes by size instead, at two multiplications a minor.

use gf::Arithmetic;
use ndarray::ArrayView2;

use crate::base::count::choose;

/// A square submatrix.
pub(super) struct Square {
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
}

/// The largest size up to which a matrix of this shape has at most `most` minors.
pub(super) fn affordable_size((rows, columns): (usize, usize), most: f64) -> usize {
    let mut minors = 0.0;
    for size in 1..=rows.min(columns) {
        minors += choose(rows, size) * choose(columns, size);
        if minors > most {
            return size - 1;
        }
    }
    rows.min(columns)
}

/// A smallest singular submatrix, if there is one of at most `largest` rows.
pub(super) fn smallest_singular<F: Arithmetic>(
    field: &F,
    matrix: ArrayView2<F::Element>,
    largest: usize,
) -> Option<Square> {
    let block = Block {
        entries: matrix.iter().copied().collect(),
        first_row: 0,
        first_column: 0,
        height: matrix.nrows(),
        width: matrix.ncols(),
    };
    (1..=largest).find_map(|size| block.singular(field, size))
}

/// The matrix, or a Schur complement on its last rows and columns, up to a nonzero factor.
struct Block<F: Arithmetic> {
    /// Row by row.
    entries: Vec<F::Element>,
    /// Where its first entry lies in the whole matrix.
    first_row: usize,
    first_column: usize,
    height: usize,
    width: usize,
}

impl<F: Arithmetic> Block<F> {
    /// A singular submatrix of this size, its indices descending. No smaller one may be singular,
    /// so that no pivot is zero. Each pivot is tried as the submatrix's first entry.
    fn singular(&self, field: &F, size: usize) -> Option<Square> {
        if size == 1 {
            let place = self.entries.iter().position(|&entry| entry == F::ZERO)?;
            return Some(Square {
                rows: vec![self.first_row + place / self.width],
                columns: vec![self.first_column + place % self.width],
            });
        }
        for row in 0..=self.height - size {
            for column in 0..=self.width - size {
                let complement = self.complement(field, row, column);
                if let Some(mut square) = complement.singular(field, size - 1) {
                    square.rows.push(self.first_row + row);
                    square.columns.push(self.first_column + column);
                    return Some(square);
                }
            }
        }
        None
    }

    /// What is left below and to the right of a pivot, once that has cleared its column.
    fn complement(&self, field: &F, row: usize, column: usize) -> Self {
        let from_pivot_on = |row: usize| &self.entries[row * self.width..][column..self.width];
        let (height, width) = (self.height - row - 1, self.width - column - 1);
        let top = from_pivot_on(row);
        let mut entries = Vec::with_capacity(height * width);
        for line in (row + 1..self.height).map(from_pivot_on) {
            field.extend_with_difference(&mut entries, (top[0], &line[1..]), (line[0], &top[1..]));
        }
        Self {
            entries,
            first_row: self.first_row + row + 1,
            first_column: self.first_column + column + 1,
            height,
            width,
        }
    }
}
