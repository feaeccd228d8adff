//! What is left of a matrix once some columns are taken or skipped.
//!
//! The sets of `[A | I]` are independent exactly if all the square minors of A are nonzero, and
//! that is the question which the screen answers.

use gf::{Arithmetic, MinorScreen, elimination};
use ndarray::{ArrayView2, ArrayView3, Axis, s};

/// The matrix `[A | I]` whose sets of as many columns as rows are still to be checked.
///
/// Its columns are the last ones of the original, in order. Skipping the first drops a column of A.
/// Taking it is a step of elimination, which drops a row and moves a column of I into A.
#[derive(Clone)]
pub(super) struct Minor<F: Arithmetic> {
    pub rows: usize,
    pub columns: usize,
    /// A, row by row. Each step scales it by a nonzero factor, which spares divisions.
    entries: Vec<F::Element>,
}

impl<F: Arithmetic> Minor<F> {
    /// `[A | I]` for a matrix, unless its last columns are dependent.
    pub(super) fn new(field: &F, matrix: ArrayView2<F::Element>) -> Option<Self> {
        let (rows, n) = matrix.dim();
        let last_first: Vec<usize> = (n - rows..n).chain(0..n - rows).collect();
        let echelon = elimination::echelon(field, matrix.select(Axis(1), &last_first).view());
        let is_reduced = echelon.pivots.iter().copied().eq(0..rows);
        is_reduced.then(|| Self::of_block(echelon.rows.slice(s![.., rows..])))
    }

    /// `[block | I]`.
    pub(super) fn of_block(block: ArrayView2<F::Element>) -> Self {
        Self {
            rows: block.nrows(),
            columns: block.ncols(),
            entries: block.iter().copied().collect(),
        }
    }

    /// Appends A without its first `skipped` columns.
    pub(super) fn write_skipping(&self, skipped: usize, out: &mut Vec<F::Element>) {
        for row in 0..self.rows {
            out.extend_from_slice(self.row(row, skipped));
        }
    }

    fn row(&self, row: usize, skipped: usize) -> &[F::Element] {
        &self.entries[row * self.columns..][skipped..self.columns]
    }

    /// Skips `skipped` columns and takes the next. `None` if that one is dependent on the last
    /// `rows - 1` columns.
    ///
    /// With the pivot p on top of the column, each later row becomes p times itself less its own
    /// first entry times the top row. The top row's unit column is changed by that too, and becomes
    /// the last column of A. Scaling a column changes no dependency, so its sign is dropped.
    pub(super) fn take(&self, field: &F, skipped: usize) -> Option<Self> {
        let top = self.row(0, skipped);
        let pivot = *top.first().filter(|&&pivot| pivot != F::ZERO)?;
        let mut entries = Vec::with_capacity((self.rows - 1) * top.len());
        for row in (1..self.rows).map(|row| self.row(row, skipped)) {
            field.extend_with_difference(&mut entries, (pivot, &row[1..]), (row[0], &top[1..]));
            entries.push(row[0]);
        }
        Some(Self {
            rows: self.rows - 1,
            columns: top.len(),
            entries,
        })
    }

    fn without_first(&self) -> Self {
        let mut entries = Vec::new();
        self.write_skipping(1, &mut entries);
        Self {
            rows: self.rows,
            columns: self.columns - 1,
            entries,
        }
    }

    /// Dependent columns, as many as rows and counted from this minor's first, if there are any.
    ///
    /// The screen says only whether there are. So each column is skipped if a dependent set
    /// remains without it, and else taken.
    pub(super) fn dependent_columns(
        mut self,
        field: &F,
        screen: &mut MinorScreen<F::Element>,
    ) -> Option<Vec<usize>> {
        let (mut taken, mut first) = (Vec::new(), 0);
        while self.rows > 0 && self.columns > 0 {
            if let Some(rest) = self.zero_entry() {
                taken.extend(rest.into_iter().map(|column| first + column));
                return Some(taken);
            }
            let skipping = self.without_first();
            if skipping.has_zero_minor(screen) {
                self = skipping;
            } else {
                taken.push(first);
                self = self.take(field, 0)?;
            }
            first += 1;
        }
        None
    }

    fn has_zero_minor(&self, screen: &mut MinorScreen<F::Element>) -> bool {
        let batch = ArrayView3::from_shape((1, self.rows, self.columns), &self.entries);
        let batch = batch.expect("rows times columns");
        !screen.singular(batch).is_empty()
    }

    /// The dependent columns that a zero entry of A stands for.
    fn zero_entry(&self) -> Option<Vec<usize>> {
        let place = self.entries.iter().position(|&entry| entry == F::ZERO)?;
        let (row, column) = (place / self.columns, place % self.columns);
        let other_rows = (0..self.rows).filter(|&other| other != row);
        let identity = other_rows.map(|other| self.columns + other);
        Some([column].into_iter().chain(identity).collect())
    }
}
