//! Following one path after another from the whole matrix down to a unit.
//!
//! Consecutive paths differ only near their ends. So the minors along the last path are kept, and
//! most units cost one or two steps of elimination.

use gf::Arithmetic;
use ndarray::ArrayView2;

use super::minor::Minor;

/// How many of the last minors on a path stay in memory. Earlier ones are seldom needed again.
const KEPT_MINORS: usize = 16;

/// The last path that was followed, with what its steps left.
pub(super) struct Descent<F: Arithmetic> {
    rows: usize,
    columns: usize,
    /// `None` if the last columns are dependent.
    root: Option<Minor<F>>,
    steps: Vec<Step<F>>,
}

/// A column taken on the last path.
struct Step<F: Arithmetic> {
    column: usize,
    /// What it left, unless that was dropped.
    minor: Option<Minor<F>>,
}

/// As many columns as rows, which are dependent.
pub(super) struct Dependent(pub Vec<usize>);

impl<F: Arithmetic> Descent<F> {
    pub(super) fn new(field: &F, matrix: ArrayView2<F::Element>) -> Self {
        Self {
            rows: matrix.nrows(),
            columns: matrix.ncols(),
            root: Minor::new(field, matrix),
            steps: Vec::new(),
        }
    }

    /// The minor left by taking the columns of `path`, or else a dependent set met on the way.
    pub(super) fn follow(&mut self, field: &F, path: &[usize]) -> Result<&Minor<F>, Dependent> {
        self.back_up_to_fork(path);
        for depth in self.steps.len()..path.len() {
            let (parent, column) = (self.current()?, path[depth]);
            // The parent has only the last columns, and counts from the first of those.
            let first_undecided = self.columns - parent.rows - parent.columns;
            let minor = parent.take(field, column - first_undecided);
            if minor.is_none() {
                return Err(self.completed(&path[..=depth]));
            }
            self.steps.push(Step { column, minor });
            if let Some(old) = depth.checked_sub(KEPT_MINORS) {
                self.steps[old].minor = None;
            }
        }
        self.current()
    }

    /// Keeps the steps that `path` shares with the last, or none if their minor was dropped.
    fn back_up_to_fork(&mut self, path: &[usize]) {
        let pairs = self.steps.iter().zip(path);
        let shared = pairs.take_while(|(step, column)| step.column == **column);
        self.steps.truncate(shared.count());
        if self.steps.last().is_some_and(|step| step.minor.is_none()) {
            self.steps.clear();
        }
    }

    fn current(&self) -> Result<&Minor<F>, Dependent> {
        let last = self.steps.last().and_then(|step| step.minor.as_ref());
        let minor = last.or(self.root.as_ref());
        minor.ok_or_else(|| self.completed(&[]))
    }

    /// The set that begins with these columns and ends with the very last ones. Those are the
    /// identity of each minor, so this is the set that a zero pivot shows to be dependent.
    fn completed(&self, begun: &[usize]) -> Dependent {
        let missing = self.rows - begun.len();
        let last = self.columns - missing..self.columns;
        Dependent(begun.iter().copied().chain(last).collect())
    }
}
