//! The lines of a list without a header. Only their form says what each cell is, so text that may
//! be something else is refused.

use std::collections::HashSet;

use itertools::Itertools;

use super::List;
use crate::formats::read::{
    error::Result,
    job::Job,
    links::{
        heading::ARROWS,
        list_kind::{has_attributes, names},
    },
    options::{InputFormat, Setting},
    problem::{LinkProblem, TableProblem},
    side::Side,
    syntax::grid::{Cell, Grid},
    vocabulary::stem_and_number,
};

impl List {
    /// Adds a line without a header: two ends and their attributes, or a node and its neighbours.
    pub(super) fn add_line(&mut self, grid: &Grid, row: &[Cell], job: &Job) -> Result<()> {
        let mut names = names(grid, row);
        let is_merged = self.previous.is_some()
            && grid.text(row[0]).is_empty()
            && !grid.text(grid.row(0)[0]).is_empty();
        let first = if is_merged {
            Some("")
        } else {
            names.next().map(|(_, name)| name)
        };
        let Some(from) = first.and_then(|name| self.unmerged(name)) else {
            return Err(grid.error(row[0], LinkProblem::MissingEnd));
        };
        if self.format == InputFormat::Adjacency {
            if !is_merged
                && let Some(heads) = &mut self.heads
                && !heads.insert(from.clone())
            {
                let as_lists = [InputFormat::Adjacency, InputFormat::Edges].map(Setting::From);
                return Err(grid
                    .error(row[0], LinkProblem::MaybeAdjacency)
                    .settled_by(as_lists));
            }
            self.add_neighbours(&from, grid, row, names.map(|(cell, _)| cell), job)?;
        } else {
            let (cell, to) = names
                .next()
                .ok_or_else(|| grid.error(row[0], LinkProblem::MissingEnd))?;
            let pair = self.graph.record(&from, to, || grid.place(row[0]))?;
            let rest = &row[row.iter().position(|&other| other == cell).unwrap_or(0) + 1..];
            self.add_attributes(pair, grid, rest, 2, job)?;
        }
        self.previous = Some(from);
        Ok(())
    }

    /// In `dam -> north -> hub`, each arrow starts from the name before it.
    fn add_neighbours(
        &mut self,
        head: &str,
        grid: &Grid,
        row: &[Cell],
        neighbours: impl Iterator<Item = Cell>,
        job: &Job,
    ) -> Result<()> {
        if has_attributes(grid, row) {
            let last = grid.text(row[row.len() - 1]).to_owned();
            return Err(grid.error(row[0], LinkProblem::NotANode(last)));
        }
        self.graph.nodes.add_on(Side::Source, head)?;
        let (mut from, mut last) = (head, None);
        for cell in neighbours {
            let before = row[..row.partition_point(|other| other.start < cell.start)].last();
            if before.is_some_and(|&before| ARROWS.contains(&grid.text(before))) {
                from = last.unwrap_or(head);
            }
            let to = grid.text(cell).trim_end_matches([':', ';']);
            self.add_neighbour(from, to, grid, cell, job)?;
            last = Some(to);
        }
        Ok(())
    }

    /// Refuses bare words that may be prose, or begin with a header.
    pub(super) fn check_plain(&self, grid: &Grid, job: &Job) -> Result<()> {
        let Some(first) = grid.rows().find(|row| !grid.used(row).is_empty()) else {
            return Ok(());
        };
        if job.options.from.is_none() && self.may_be_prose() {
            let as_lists = [InputFormat::Edges, InputFormat::Adjacency].map(Setting::From);
            return Err(grid
                .error(first[0], LinkProblem::Prose)
                .settled_by(as_lists));
        }
        if job.options.header.is_none() && self.is_unlike_later_rows(grid, first) {
            let error = grid.error(first[0], TableProblem::MaybeHeader);
            return Err(error.settled_by([Setting::Header(true), Setting::Header(false)]));
        }
        Ok(())
    }

    /// Prose has the form of a list of neighbours, but most of its words are used once.
    fn may_be_prose(&self) -> bool {
        let uses = self.graph.pairs.iter().flat_map(|pair| pair.ends).counts();
        let labels = &self.graph.nodes.labels;
        let is_regular =
            |node: &usize| uses.get(node) > Some(&1) || stem_and_number(&labels[*node]).1.is_some();
        2 * (0..labels.len()).filter(is_regular).count() <= labels.len()
    }

    /// Whether rows follow the `first`, and none has a name like any of its own.
    fn is_unlike_later_rows(&self, grid: &Grid, first: &[Cell]) -> bool {
        let ends = if self.format == InputFormat::Adjacency {
            64
        } else {
            2
        };
        let stems = |row| {
            names(grid, row)
                .take(ends)
                .map(|(_, name)| stem_and_number(name).0)
        };
        let first_stems: HashSet<&str> = stems(first).collect();
        let later_rows = grid.rows().skip_while(|row| *row != first).skip(1);
        let mut later = later_rows.flat_map(stems).peekable();
        later.peek().is_some() && !later.any(|stem| first_stems.contains(stem))
    }
}
