//! The rows of a list that has a header, whose titles say what each cell is.

use super::List;
use crate::formats::read::{
    decision::Decision,
    error::Result,
    job::Job,
    links::heading::Heading,
    options::InputFormat,
    problem::{LinkProblem, TableProblem},
    side::Side,
    syntax::grid::{Cell, Grid},
    values::mark,
    vocabulary::is_footer,
};

impl List {
    /// Adds a row whose cells stand under the header's titles.
    pub(super) fn add_under(
        &mut self,
        heading: &Heading,
        grid: &Grid,
        row: &[Cell],
        job: &Job,
    ) -> Result<()> {
        if row.is_empty() || !self.holds_data(heading, grid, row, job)? {
            return Ok(());
        }
        let [from, _] = heading.labels(grid, row);
        let from = self
            .unmerged(from)
            .ok_or_else(|| grid.error(row[0], LinkProblem::MissingEnd))?;
        if self.format == InputFormat::Adjacency {
            for pair in self.add_relays_under(heading, &from, grid, row, job)? {
                self.add_columns(pair, grid, row, job);
            }
        } else if let Some(pair) = self.add_edge_under(heading, &from, grid, row, job)? {
            self.add_columns(pair, grid, row, job);
            let width = heading.titles.len();
            let untitled = grid.used(row).get(width..).unwrap_or_default();
            self.add_attributes(pair, grid, untitled, width, job)?;
        }
        self.previous = Some(from);
        Ok(())
    }

    /// Whether a row is data, and not a footer. Refuses one that does not fit the header.
    fn holds_data(&self, heading: &Heading, grid: &Grid, row: &[Cell], job: &Job) -> Result<bool> {
        let [from, to] = heading.labels(grid, row);
        if [from, to] == heading.ends.map(|column| heading.titles[column].as_str()) {
            return Err(grid.error(row[0], TableProblem::SecondTable));
        }
        let (length, width) = (grid.used(row).len(), heading.titles.len());
        let is_spaced = !grid.is_spreadsheet();
        if length <= 1 && is_footer(&grid.line(row))
            || is_spaced && is_footer(&format!("{from} {to}"))
        {
            job.note(Decision::Skipped(grid.line(row)));
            return Ok(false);
        }
        if length == 1 && job.ignores(grid.text(row[0])) {
            return Ok(false);
        }
        // Without separators, a missing cell shifts those after it to other titles. An extra one
        // before the ends does so in any file.
        let may_lack_cell = is_spaced && length != width && width > 3;
        let may_have_extra = length > width && heading.ends[1] > 1;
        if (may_lack_cell || may_have_extra) && self.format != InputFormat::Adjacency {
            return Err(grid.error(row[0], TableProblem::Ragged(length, width)));
        }
        Ok(true)
    }

    /// Adds the relays in all the columns that are no attributes, and returns the pairs.
    fn add_relays_under(
        &mut self,
        heading: &Heading,
        from: &str,
        grid: &Grid,
        row: &[Cell],
        job: &Job,
    ) -> Result<Vec<usize>> {
        self.graph.nodes.add_on(Side::Source, from)?;
        let mut pairs = Vec::new();
        for (column, &cell) in grid.used(row).iter().enumerate().skip(heading.ends[1]) {
            if matches!(self.attributes.get(column), Some(Some(_))) {
                continue;
            }
            for to in relays_in(grid.text(cell), !heading.has_several_relays()) {
                if let Some(pair) = self.add_neighbour(from, to, grid, cell, job)? {
                    pairs.push(pair);
                }
            }
        }
        Ok(pairs)
    }

    /// Adds the edge of a row, and returns its pair. A row may also name only a source.
    fn add_edge_under(
        &mut self,
        heading: &Heading,
        from: &str,
        grid: &Grid,
        row: &[Cell],
        job: &Job,
    ) -> Result<Option<usize>> {
        let [_, to] = heading.labels(grid, row);
        let Some(&cell) = row.get(heading.ends[1]) else {
            return Err(grid.error(row[0], LinkProblem::MissingEnd));
        };
        if mark::is_plainly_measure(to) {
            return Err(grid.error(cell, LinkProblem::NotANode(to.to_owned())));
        }
        if mark::is_placeholder(to) {
            self.graph.nodes.add_on(Side::Source, from)?;
            job.note(Decision::NoRelayNamed(from.to_owned()));
            return Ok(None);
        }
        self.graph.record(from, to, || grid.place(row[0])).map(Some)
    }

    /// Adds the values in the further columns of a row to its pair.
    fn add_columns(&mut self, pair: usize, grid: &Grid, row: &[Cell], job: &Job) {
        for (column, attribute) in self.attributes.iter().enumerate() {
            if let Some(attribute) = *attribute {
                let place = || grid.place(row.get(column).copied().unwrap_or(row[0]));
                self.graph
                    .observe(pair, attribute, grid.text_at(row, column), place, job);
            }
        }
    }
}

/// The relays in a cell, which may hold several between commas, semicolons or else spaces.
fn relays_in(cell: &str, has_several: bool) -> impl Iterator<Item = &str> {
    let is_list = has_several && cell.starts_with('[');
    let cell = if is_list {
        cell.trim_matches(['[', ']'])
    } else {
        cell
    };
    let separators: &[char] = match (has_several, cell.contains([',', ';', '|'])) {
        (false, _) => &[],
        (true, true) => &[',', ';', '|'],
        (true, false) => &[' '],
    };
    cell.split(separators)
        .map(move |name| name.trim().trim_matches(|c| is_list && "'\"".contains(c)))
}
