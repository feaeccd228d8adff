//! Gauss-Jordan elimination of a large matrix over a binary field, on the vector kernel.

use ndarray::{Array2, ArrayView2};

use super::rows::Rows;
use crate::{elimination::Echelon, field::Field, kernel::Kernel, symbol::SymbolLayout};

/// With fewer rows or columns, laying the rows out costs more than it saves.
const SMALLEST: usize = 48;

/// The reduced row echelon form, unless the matrix is small or its entries are not whole symbols.
pub(crate) fn echelon(field: &Field, matrix: ArrayView2<u64>) -> Option<Echelon> {
    let (height, width) = matrix.dim();
    if height.min(width) < SMALLEST || field.degree() < 8 {
        return None;
    }
    let layout = SymbolLayout::new(field).ok()?;
    let mut rows = Rows::new(Kernel::active(), &layout, matrix);
    let mut open: Vec<usize> = (0..height).collect();
    let (mut pivots, mut pivot_rows) = (Vec::new(), Vec::new());
    for column in 0..width {
        let Some(found) = open.iter().position(|&row| rows.get(row, column) != 0) else {
            continue;
        };
        let pivot = open.remove(found);
        let inverse = field.inv(rows.get(pivot, column)).expect("a nonzero pivot");
        let mut multiples = Vec::new();
        for row in 0..height {
            // The pivot's own row is brought to 1, and the others to 0.
            let surplus = field.sub(rows.get(row, column), u64::from(row == pivot));
            if surplus != 0 {
                multiples.push((row, field.mul(surplus, inverse)));
            }
        }
        rows.add_multiples(pivot, column, &multiples);
        pivots.push(column);
        pivot_rows.push(pivot);
    }
    let entry = |(row, column): (usize, usize)| rows.get(pivot_rows[row], column);
    Some(Echelon {
        rows: Array2::from_shape_fn((pivots.len(), width), entry),
        pivots,
    })
}
