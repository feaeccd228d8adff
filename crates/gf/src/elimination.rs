//! Gauss-Jordan elimination on `ndarray` matrices, over any [`Arithmetic`].
//!
//! Exact arithmetic has no rounding to fear, so the pivot is the first nonzero entry. Each step
//! works on whole rows, which is what the fields do fastest. [`matrix`](crate::matrix) has the
//! same functions for a [`Field`](crate::Field).

use ndarray::{Array2, ArrayView2};

use crate::arithmetic::Arithmetic;

/// A matrix in reduced row echelon form.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Echelon<E = u64> {
    /// The nonzero rows, as many as the rank.
    pub rows: Array2<E>,
    /// The column of each row's leading 1, ascending.
    pub pivots: Vec<usize>,
}

impl<E> Echelon<E> {
    /// The columns that hold no pivot, ascending.
    pub fn free_columns(&self) -> Vec<usize> {
        (0..self.rows.ncols())
            .filter(|column| self.pivots.binary_search(column).is_err())
            .collect()
    }
}

/// The reduced row echelon form, in O(rank * rows * columns) multiplications.
///
/// ```
/// use gf::{Field, elimination, ndarray::array};
///
/// let reduced = elimination::echelon(&Field::prime(7)?, array![[2, 4, 1], [1, 2, 3]].view());
/// assert_eq!(reduced.rows, array![[1, 2, 0], [0, 0, 1]]);
/// assert_eq!(reduced.pivots, [0, 2]);
/// # Ok::<(), gf::FieldError>(())
/// ```
pub fn echelon<F: Arithmetic>(field: &F, matrix: ArrayView2<F::Element>) -> Echelon<F::Element> {
    let width = matrix.ncols();
    let mut rows: Vec<Vec<F::Element>> = matrix.outer_iter().map(|row| row.to_vec()).collect();
    let mut pivots = Vec::new();
    for column in 0..width {
        let rank = pivots.len();
        let Some(found) = (rank..rows.len()).find(|&row| rows[row][column] != F::ZERO) else {
            continue;
        };
        rows.swap(rank, found);
        // Taking the pivot's row out leaves an empty one, which the loop passes over.
        let mut pivot_row = std::mem::take(&mut rows[rank]);
        let inverse = field.inv(pivot_row[column]).expect("a nonzero pivot");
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
pub fn rank<F: Arithmetic>(field: &F, matrix: ArrayView2<F::Element>) -> usize {
    echelon(field, matrix).pivots.len()
}

/// A basis, one vector a row, of the vectors v with `matrix * v = 0`.
pub fn null_space<F: Arithmetic>(field: &F, matrix: ArrayView2<F::Element>) -> Array2<F::Element> {
    let reduced = echelon(field, matrix);
    let free = reduced.free_columns();
    let mut basis = Array2::from_elem((free.len(), matrix.ncols()), F::ZERO);
    for (vector, &column) in free.iter().enumerate() {
        basis[[vector, column]] = field.one();
        for (row, &pivot) in reduced.pivots.iter().enumerate() {
            basis[[vector, pivot]] = field.neg(reduced.rows[[row, column]]);
        }
    }
    basis
}

/// The identity matrix.
pub fn identity<F: Arithmetic>(field: &F, size: usize) -> Array2<F::Element> {
    let mut identity = Array2::from_elem((size, size), F::ZERO);
    identity.diag_mut().fill(field.one());
    identity
}

/// `left * right`.
///
/// # Panics
///
/// If the shapes do not fit.
pub fn product<F: Arithmetic>(
    field: &F,
    left: ArrayView2<F::Element>,
    right: ArrayView2<F::Element>,
) -> Array2<F::Element> {
    assert_eq!(
        left.ncols(),
        right.nrows(),
        "matrices whose shapes do not fit"
    );
    let width = right.ncols();
    let right: Vec<F::Element> = right.iter().copied().collect();
    let mut entries = vec![F::ZERO; left.nrows() * width];
    for ((row, inner), &factor) in left.indexed_iter() {
        let sum = &mut entries[row * width..][..width];
        field.add_scaled(sum, factor, &right[inner * width..][..width]);
    }
    Array2::from_shape_vec((left.nrows(), width), entries).expect("one entry for each place")
}
