//! Gaussian elimination on `ndarray` matrices whose entries are field elements.

use ndarray::{Array2, ArrayView2, Axis, concatenate, s};

use crate::Field;

/// A matrix in reduced row echelon form.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Echelon {
    /// The nonzero rows, as many as the rank.
    pub rows: Array2<u64>,
    /// The column of each row's leading 1, ascending.
    pub pivots: Vec<usize>,
}

impl Echelon {
    /// The columns that hold no pivot, ascending.
    pub fn free_columns(&self) -> Vec<usize> {
        (0..self.rows.ncols())
            .filter(|column| self.pivots.binary_search(column).is_err())
            .collect()
    }
}

/// The reduced row echelon form, in O(rank * rows * columns) multiplications.
pub fn echelon(field: &Field, matrix: ArrayView2<u64>) -> Echelon {
    let width = matrix.ncols();
    let mut rows: Vec<Vec<u64>> = matrix.rows().into_iter().map(|row| row.to_vec()).collect();
    let mut pivots = Vec::new();
    for column in 0..width {
        let rank = pivots.len();
        let found = (rank..rows.len()).find_map(|row| Some((row, field.inv(rows[row][column])?)));
        let Some((found, inverse)) = found else {
            continue;
        };
        rows.swap(rank, found);
        let mut pivot_row = std::mem::take(&mut rows[rank]);
        field.scale(&mut pivot_row[column..], inverse);
        for row in rows.iter_mut().filter(|row| !row.is_empty()) {
            let factor = field.neg(row[column]);
            field.add_scaled(&mut row[column..], factor, &pivot_row[column..]);
        }
        rows[rank] = pivot_row;
        pivots.push(column);
    }
    Echelon {
        rows: Array2::from_shape_fn((pivots.len(), width), |(i, j)| rows[i][j]),
        pivots,
    }
}

/// The number of independent rows.
pub fn rank(field: &Field, matrix: ArrayView2<u64>) -> usize {
    echelon(field, matrix).pivots.len()
}

/// A basis, one vector a row, of the vectors v with `matrix * v = 0`.
pub fn null_space(field: &Field, matrix: ArrayView2<u64>) -> Array2<u64> {
    let reduced = echelon(field, matrix);
    let free = reduced.free_columns();
    let mut basis = Array2::zeros((free.len(), matrix.ncols()));
    for (vector, &column) in free.iter().enumerate() {
        basis[[vector, column]] = 1;
        for (row, &pivot) in reduced.pivots.iter().enumerate() {
            basis[[vector, pivot]] = field.neg(reduced.rows[[row, column]]);
        }
    }
    basis
}

/// The inverse, or `None` if the matrix is singular or not square.
pub fn inverse(field: &Field, matrix: ArrayView2<u64>) -> Option<Array2<u64>> {
    let size = matrix.ncols();
    let augmented = concatenate(Axis(1), &[matrix.view(), Array2::eye(size).view()]).ok()?;
    let reduced = echelon(field, augmented.view());
    reduced
        .pivots
        .iter()
        .copied()
        .eq(0..size)
        .then(|| reduced.rows.slice(s![.., size..]).to_owned())
}

/// `left * right`. Panics if the shapes do not fit.
pub fn product(field: &Field, left: ArrayView2<u64>, right: ArrayView2<u64>) -> Array2<u64> {
    assert_eq!(
        left.ncols(),
        right.nrows(),
        "matrices whose shapes do not fit"
    );
    let width = right.ncols();
    let right: Vec<u64> = right.iter().copied().collect();
    let mut entries = vec![0; left.nrows() * width];
    for ((row, inner), &factor) in left.indexed_iter() {
        field.add_scaled(
            &mut entries[row * width..][..width],
            factor,
            &right[inner * width..][..width],
        );
    }
    Array2::from_shape_vec((left.nrows(), width), entries).expect("one entry for each place")
}
