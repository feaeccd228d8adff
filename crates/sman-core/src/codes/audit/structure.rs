//! Recognising the two kinds of matrix whose minors need not all be computed.

use gf::{Arithmetic, elimination};
use itertools::Itertools;
use ndarray::{ArrayView1, ArrayView2, s};

/// Whether `[I | block]` is a generalised Reed-Solomon code, or trivially MDS. It takes an
/// inversion for each entry, and O(1) multiplications more if the answer is yes.
///
/// The test is that of Roth and Lempel, *On MDS Codes via Cauchy Matrices*. If the inverses of the
/// entries form a matrix of rank 2, then 1 / a_ij = det(u_i, v_j) for vectors of length 2, and each
/// minor has Cauchy's form: a product of terms det(u_i, u_i') and det(v_j, v_j'), over a product of
/// entries. So it is nonzero if no two u and no two v are parallel.
pub(super) fn is_cauchy<F: Arithmetic>(field: &F, block: ArrayView2<F::Element>) -> bool {
    let (rows, columns) = block.dim();
    if block.iter().any(|&entry| entry == F::ZERO) {
        return false;
    }
    if rows < 2 || columns < 2 {
        return true;
    }
    let distinct_ratios = |a: ArrayView1<F::Element>, b: ArrayView1<F::Element>| {
        a.iter().zip(b).map(|(&a, &b)| field.div(a, b)).all_unique()
    };
    let inverses_have_rank_two = |part: ArrayView2<F::Element>| {
        let inverses = part.mapv(|entry| field.inv(entry).expect("a nonzero entry"));
        elimination::rank(field, inverses.view()) == 2
    };
    // The corner turns most other matrices away before the whole is inverted.
    let corner = block.slice(s![..rows.min(4), ..columns.min(4)]);
    distinct_ratios(block.row(0), block.row(1))
        && distinct_ratios(block.column(0), block.column(1))
        && inverses_have_rank_two(corner)
        && inverses_have_rank_two(block.view())
}

/// Whether turning the rows of `block` by one only reorders its columns. That is so in a circulant,
/// whether its rows turn right or left, and in several circulants side by side.
///
/// The minors on some rows are then, up to their signs, the minors on those rows turned.
///
/// It compares the columns as multisets, in expected time linear in the entries.
pub(super) fn is_circulant<F: Arithmetic>(block: ArrayView2<F::Element>) -> bool {
    let columns_turned_by = |steps: usize| {
        let turned = block.columns().into_iter().map(|column| {
            let mut column = column.to_vec();
            column.rotate_right(steps);
            column
        });
        turned.counts()
    };
    columns_turned_by(0) == columns_turned_by(1)
}
