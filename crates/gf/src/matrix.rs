//! Linear algebra over a [`Field`]: [`elimination`], with the types fixed so that callers need
//! name none.

use ndarray::{Array2, ArrayView2, Axis, concatenate, s};

use crate::{buffers::echelon::Triangle, elimination, field::Field};
pub use elimination::Echelon;

/// The reduced row echelon form, in O(rank * rows * columns) multiplications. A large matrix over
/// GF(2^8), GF(2^16), GF(2^32) or GF(2^64) is reduced on the vector kernel.
pub fn echelon(field: &Field, matrix: ArrayView2<u64>) -> Echelon {
    match Triangle::new(field, matrix) {
        Some(triangle) => triangle.into_echelon(),
        None => elimination::echelon(field, matrix),
    }
}

/// The number of independent rows.
pub fn rank(field: &Field, matrix: ArrayView2<u64>) -> usize {
    match Triangle::new(field, matrix) {
        Some(triangle) => triangle.rank(),
        None => elimination::rank(field, matrix),
    }
}

/// A basis, one vector a row, of the vectors v with `matrix * v = 0`.
///
/// ```
/// use gf::{Field, matrix, ndarray::array};
///
/// let basis = matrix::null_space(&Field::prime(7)?, array![[1, 0, 2], [0, 1, 3]].view());
/// assert_eq!(basis, array![[5, 4, 1]]);
/// # Ok::<(), gf::FieldError>(())
/// ```
pub fn null_space(field: &Field, matrix: ArrayView2<u64>) -> Array2<u64> {
    match Triangle::new(field, matrix) {
        Some(triangle) => triangle.into_null_space(),
        None => elimination::null_space(field, matrix),
    }
}

/// The inverse, or `None` if the matrix is singular or not square.
///
/// ```
/// use gf::{Field, matrix, ndarray::array};
///
/// let field = Field::prime(7)?;
/// let inverse = matrix::inverse(&field, array![[1, 2], [0, 3]].view());
/// assert_eq!(inverse, Some(array![[1, 4], [0, 5]]));
/// assert_eq!(matrix::inverse(&field, array![[1, 2], [4, 1]].view()), None);
/// # Ok::<(), gf::FieldError>(())
/// ```
pub fn inverse(field: &Field, matrix: ArrayView2<u64>) -> Option<Array2<u64>> {
    let size = matrix.ncols();
    let augmented = concatenate(Axis(1), &[matrix.view(), Array2::eye(size).view()]).ok()?;
    let reduced = echelon(field, augmented.view());
    let is_invertible = reduced.pivots.iter().copied().eq(0..size);
    is_invertible.then(|| reduced.rows.slice(s![.., size..]).to_owned())
}

/// `left * right`.
///
/// # Panics
///
/// If the shapes do not fit.
pub fn product(field: &Field, left: ArrayView2<u64>, right: ArrayView2<u64>) -> Array2<u64> {
    elimination::product(field, left, right)
}
