//! A table's entries and labels, once they are told apart.
//!
//! The entries stay cells of the grid, even when they are rearranged, so that a later refusal can
//! still point into the file.

use crate::{
    formats::read::{
        decision::Decision,
        error::{ReadError, Result},
        job::Job,
        options::Setting,
        place::Place,
        problem::{FileProblem, Problem, TableProblem},
        side::Side,
        syntax::grid::{Cell, Grid, Layout},
        vocabulary::{self, counts_from},
    },
    model::network::{MAX_RELAYS, Names},
};

/// A rectangle of entries, still as text. They are indexed row by row.
pub(crate) struct Table<'a> {
    pub grid: Grid<'a>,
    pub shape: (usize, usize),
    pub(super) cells: Vec<Cell>,
    /// The labels of the rows and of the columns, even if they only count.
    pub labels: Names,
    /// The title above the names of the rows.
    pub(super) corner: Option<Cell>,
}

impl Table<'_> {
    pub(crate) fn len(&self) -> usize {
        self.cells.len()
    }

    #[inline]
    pub(crate) fn text(&self, index: usize) -> &str {
        self.grid.text(self.cells[index])
    }

    pub(crate) fn place(&self, index: usize) -> Place {
        self.grid.place(self.cells[index])
    }

    pub(crate) fn error(&self, index: usize, problem: impl Into<Problem>) -> ReadError {
        self.grid.error(self.cells[index], problem)
    }

    /// The labels, but for those that only count. JSON's are kept, as their writer chose them.
    pub(crate) fn names(&self, job: &Job) -> Names {
        let sources = self.unless_counting(&self.labels.sources, job);
        let relays = self.unless_counting(&self.labels.relays, job);
        Names::new(sources, relays)
    }

    fn unless_counting(&self, labels: &[String], job: &Job) -> Vec<String> {
        let counts =
            |start| !labels.is_empty() && counts_from(start, labels.iter().map(String::as_str));
        if counts(0) && self.grid.layout == Layout::Free {
            job.note(Decision::CountsFromZero);
            Vec::new()
        } else if counts(1) && self.grid.around.names.is_none() {
            Vec::new()
        } else {
            labels.to_vec()
        }
    }

    /// Whether the rows are relays, or `None` if nothing says so or the opposite. Labels that
    /// suggest relays are not enough to turn the table, so they are refused.
    pub(crate) fn is_turned(&self, job: &Job) -> Result<Option<bool>> {
        if let Some(is_turned) = job.options.transpose.or(self.grid.around.is_turned) {
            return Ok(Some(is_turned));
        }
        let rows = vocabulary::common_role(&self.labels.sources);
        let columns = vocabulary::common_role(&self.labels.relays);
        let corner = self
            .corner
            .and_then(|corner| vocabulary::role(self.grid.text(corner)));
        let are_sources = rows == Some(Side::Source) || columns == Some(Side::Relay);
        let are_both_turned = (rows, columns) == (Some(Side::Relay), Some(Side::Source));
        let has_hint = corner == Some(Side::Relay) || self.has_relay_words(rows, columns);
        let are_relays = are_both_turned || has_hint && !are_sources;
        if !are_relays {
            return Ok((are_sources || corner == Some(Side::Source)).then_some(false));
        }
        let error = match self.corner {
            Some(corner) => self.grid.error(corner, TableProblem::MaybeTransposed),
            None => TableProblem::MaybeTransposed.into(),
        };
        Err(error.settled_by([Setting::Transpose(true), Setting::Transpose(false)]))
    }

    /// Whether one side's names say in words that the table is turned. `r1` may be just a row.
    fn has_relay_words(&self, rows: Option<Side>, columns: Option<Side>) -> bool {
        let in_words = |names: &[String]| vocabulary::role(&names[0]).is_some() && names.len() > 1;
        rows == Some(Side::Relay) && in_words(&self.labels.sources)
            || columns == Some(Side::Source) && in_words(&self.labels.relays)
    }

    /// Keeps only these rows and columns.
    pub(super) fn keep(&mut self, rows: &[usize], columns: &[usize]) {
        let width = self.shape.1;
        self.rearrange((rows.len(), columns.len()), |row, column| {
            rows[row] * width + columns[column]
        });
        let pick = |labels: &[String], kept: &[usize]| {
            kept.iter()
                .filter_map(|&index| labels.get(index).cloned())
                .collect()
        };
        self.labels.sources = pick(&self.labels.sources, rows);
        self.labels.relays = pick(&self.labels.relays, columns);
    }

    /// Gives the table another shape, in which each entry is the old one at `index(row, column)`.
    pub(super) fn rearrange(
        &mut self,
        shape: (usize, usize),
        index: impl Fn(usize, usize) -> usize,
    ) {
        let positions = itertools::iproduct!(0..shape.0, 0..shape.1);
        self.cells = positions
            .map(|(row, column)| self.cells[index(row, column)])
            .collect();
        self.shape = shape;
    }
}

pub(super) fn check_shape((rows, columns): (usize, usize)) -> Result<()> {
    if rows.max(columns) > MAX_RELAYS {
        return Err(FileProblem::TooLarge.into());
    }
    if rows.min(columns) == 0 {
        return Err(TableProblem::Empty.into());
    }
    Ok(())
}
