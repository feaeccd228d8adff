//! Recognising generalised Reed-Solomon codes, after Roth and Lempel.
//!
//! If the inverses of A's entries form a matrix of rank 2, then 1 / a_ij = det(u_i, v_j) for vectors
//! of length 2, and each minor of A has Cauchy's form: a product of terms det(u_i, u_i') and
//! det(v_j, v_j'), over a product of entries. So it is nonzero if no two u and no two v are parallel.

use gf::{Field, matrix};
use itertools::Itertools;
use ndarray::{Array2, ArrayView1, ArrayView2, s};

/// Whether `[I | block]` is a generalised Reed-Solomon code, or trivially MDS.
pub(super) fn is_cauchy(field: &Field, block: ArrayView2<u64>) -> bool {
    let (rows, columns) = block.dim();
    if block.iter().any(|&entry| entry == 0) {
        return false;
    }
    if rows < 2 || columns < 2 {
        return true;
    }
    let inverted =
        |part: ArrayView2<u64>| -> Array2<u64> { part.mapv(|entry| field.inv(entry).unwrap_or(0)) };
    let distinct_ratios = |a: ArrayView1<u64>, b: ArrayView1<u64>| {
        a.iter().zip(b).map(|(&a, &b)| field.div(a, b)).all_unique()
    };
    // The corner turns most other matrices away before the whole is inverted.
    let corner = block.slice(s![..rows.min(4), ..columns.min(4)]);
    distinct_ratios(block.row(0), block.row(1))
        && distinct_ratios(block.column(0), block.column(1))
        && matrix::rank(field, inverted(corner).view()) == 2
        && matrix::rank(field, inverted(block).view()) == 2
}
