//! What is left of a matrix once some columns are taken or skipped.

use gf::{Field, MinorScreen, matrix};
use ndarray::{ArrayView2, ArrayView3, Axis};

/// The matrix `[A | I]` whose sets of as many columns as rows are still to be checked.
///
/// Its columns are the last ones of the original, in order. Skipping the first drops a column of A.
/// Taking it is a step of elimination, which drops a row and moves a column of I into A.
#[derive(Clone, Debug)]
pub(super) struct Minor {
    pub rows: usize,
    pub columns: usize,
    /// A, row by row. Each step scales it by a nonzero factor, which spares divisions.
    pub entries: Vec<u64>,
}

impl Minor {
    /// `[A | I]` for a matrix whose last columns are independent.
    pub(super) fn new(field: &Field, matrix: ArrayView2<u64>) -> Option<Self> {
        let (rows, n) = matrix.dim();
        let order: Vec<usize> = (n - rows..n).chain(0..n - rows).collect();
        let echelon = matrix::echelon(field, matrix.select(Axis(1), &order).view());
        echelon.pivots.iter().copied().eq(0..rows).then(|| {
            let entries = echelon
                .rows
                .outer_iter()
                .flat_map(|row| row.into_iter().skip(rows).copied())
                .collect();
            Self {
                rows,
                columns: n - rows,
                entries,
            }
        })
    }

    pub(super) fn view(&self) -> ArrayView2<'_, u64> {
        ArrayView2::from_shape((self.rows, self.columns), &self.entries)
            .expect("rows times columns")
    }

    /// Appends A without its first `skipped` columns.
    pub(super) fn write_skipping(&self, skipped: usize, out: &mut Vec<u64>) {
        (0..self.rows).for_each(|row| out.extend(self.row(row, skipped)));
    }

    fn row(&self, row: usize, skipped: usize) -> &[u64] {
        &self.entries[row * self.columns..][skipped..self.columns]
    }

    /// Skips `skipped` columns and takes the next. `None` if that one is dependent on the last
    /// `rows - 1` columns.
    pub(super) fn take(&self, field: &Field, skipped: usize) -> Option<Self> {
        let top = self.row(0, skipped);
        let pivot = *top.first().filter(|&&pivot| pivot != 0)?;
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

    /// Dependent columns, as many as rows and counted from this minor's first, if there are any.
    pub(super) fn dependent_columns(
        mut self,
        field: &Field,
        screen: &mut MinorScreen,
    ) -> Option<Vec<usize>> {
        let (mut taken, mut first) = (Vec::new(), 0);
        while self.rows > 0 && self.columns > 0 {
            if let Some(rest) = self.zero_entry() {
                taken.extend(rest.into_iter().map(|column| first + column));
                return Some(taken);
            }
            let mut skipping = Self {
                rows: self.rows,
                columns: self.columns - 1,
                entries: Vec::new(),
            };
            self.write_skipping(1, &mut skipping.entries);
            let batch: ArrayView3<u64> = skipping.view().insert_axis(Axis(0));
            if screen.singular(batch).is_empty() {
                taken.push(first);
                self = self.take(field, 0)?;
            } else {
                self = skipping;
            }
            first += 1;
        }
        None
    }

    /// The dependent columns that a zero entry of A stands for.
    pub(super) fn zero_entry(&self) -> Option<Vec<usize>> {
        let place = self.entries.iter().position(|&entry| entry == 0)?;
        let (row, column) = (place / self.columns, place % self.columns);
        let identity = (0..self.rows)
            .filter(|&other| other != row)
            .map(|other| self.columns + other);
        Some([column].into_iter().chain(identity).collect())
    }
}
