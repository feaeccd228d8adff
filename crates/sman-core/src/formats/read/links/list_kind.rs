//! Telling a list of edges, and a list of neighbours, from a table.
//!
//! The cells of a table are marks or numbers, and repeat within a row. Those of a list are names,
//! which do not.

use itertools::Itertools;

use super::heading::{ARROWS, Heading};
use crate::formats::read::{
    job::Job,
    options::InputFormat,
    syntax::grid::{Cell, Grid},
    values::mark::{self, Value},
};

/// The cells of a line without a header, up to its attributes.
pub(super) fn names<'g>(
    grid: &'g Grid,
    row: &'g [Cell],
) -> impl Iterator<Item = (Cell, &'g str)> + Clone + 'g {
    let texts = row
        .iter()
        .map(|&cell| (cell, grid.text(cell).trim_end_matches([':', ';'])));
    let filled = texts.filter(|(_, text)| !text.is_empty() && !ARROWS.contains(text));
    filled
        .enumerate()
        .take_while(|(index, (_, text))| {
            !text.starts_with('{') && (*index < 2 || !text.contains('='))
        })
        .map(|(_, name)| name)
}

/// The arrow or colon after the first name of a line.
pub(super) fn marker<'g>(grid: &'g Grid, row: &[Cell]) -> Option<&'g str> {
    if grid.text(row[0]).ends_with(':') {
        return Some(":");
    }
    Some(grid.text_at(row, 1)).filter(|text| ARROWS.contains(text))
}

/// Whether a line ends with a dict or with `key=value`.
pub(super) fn has_attributes(grid: &Grid, row: &[Cell]) -> bool {
    grid.texts(row)
        .skip(2)
        .any(|text| text.starts_with('{') || text.contains('=') && text != "=>")
}

fn is_word(text: &str) -> bool {
    Value::of(text) == Value::Word
}

/// Whether a cell could name a node, and could not be a mark or a measure.
fn is_label(text: &str) -> bool {
    mark::link(text).is_none() && !mark::is_plainly_measure(text)
}

/// The kind of list under a header, unless it is a table.
pub(super) fn with_heading(grid: &Grid, heading: &Heading, job: &Job) -> Option<InputFormat> {
    let rows = grid
        .rows()
        .skip(heading.start)
        .filter(|row| !grid.used(row).is_empty());
    let column = |column: usize| {
        rows.clone().map(move |row| {
            heading
                .cells(grid, row)
                .nth(column)
                .map_or("", |cell| grid.text(cell))
        })
    };
    let [firsts, seconds] = heading.ends.map(column);
    let lines = rows.clone().count();
    let is_worded = 2 * seconds.clone().filter(|text| is_word(text)).count() > lines;
    let is_labelled = 2 * seconds.clone().filter(|text| is_label(text)).count() > lines;
    let is_named = is_worded || is_labelled && !job.is_measuring();
    if heading.lists_relays() {
        return (is_named || is_labelled && !heading.has_several_relays())
            .then_some(InputFormat::Adjacency);
    }
    // Numbered nodes show by their repeats, which the names of a table's rows do not have.
    let repeats = !firsts.clone().all_unique() && !firsts.clone().any(mark::is_plainly_measure);
    let is_short =
        heading.ends == [0, 1] && heading.titles.len() <= 3 && lines > heading.titles.len();
    let is_list = if heading.names_ends {
        is_named
            || repeats && (is_short || seconds.clone().any(is_label))
            || is_labelled && heading.titles.len() == 2
    } else {
        is_worded && (repeats || heading.titles.len() == 2)
            || repeats && seconds.clone().any(is_label)
    };
    is_list.then_some(InputFormat::Edges)
}

/// What the lines of a grid have after their first cell.
#[derive(Default)]
struct Census {
    /// Lines with several cells, and with one.
    lines: usize,
    singles: usize,
    /// Lines whose second cell is a word, and whose second cell is any label.
    worded: usize,
    labelled: usize,
    /// The most cells after the first.
    longest: usize,
    has_label: bool,
    /// Whether some cell after the second is a word.
    has_late_word: bool,
    has_attributes: bool,
    has_unmarked: bool,
}

/// The kind of list without a header, unless it is a table or no network at all.
pub(super) fn without_heading(grid: &Grid, job: &Job) -> Option<InputFormat> {
    let census = Census::of(grid).filter(|census| census.lines > 0)?;
    let Census {
        lines,
        singles,
        worded,
        labelled,
        longest,
        ..
    } = census;
    let firsts = || {
        grid.rows()
            .filter_map(|row| names(grid, row).next())
            .map(|(_, name)| name)
    };
    let repeats = !firsts().all_unique();
    let is_weighted = longest > 1 && !census.has_late_word && (longest == 2 || 2 * worded > lines);
    let is_edges = singles == 0 && (longest == 1 || is_weighted);
    let kind = if is_edges {
        InputFormat::Edges
    } else {
        InputFormat::Adjacency
    };
    // The header of a table is one line of words.
    let header = usize::from(grid.is_spreadsheet() && longest > 1 && !is_weighted);
    if census.has_attributes && singles == 0 && longest == 1 {
        Some(InputFormat::Edges)
    } else if census.has_label
        && !census.has_unmarked
        && (worded > 0 || !job.is_measuring() || repeats)
    {
        let has_measures = is_weighted && (worded > 0 || repeats);
        Some(if has_measures {
            kind
        } else {
            InputFormat::Adjacency
        })
    } else if 2 * worded > lines + header {
        Some(kind)
    } else if worded > 0 {
        None
    } else if is_edges && labelled > 0 && lines > longest + 1 && (repeats || !job.is_measuring()) {
        Some(InputFormat::Edges)
    } else {
        let is_neighbours =
            singles > 0 && 2 * labelled > lines && lines > 1 && !grid.is_spreadsheet();
        is_neighbours.then_some(InputFormat::Adjacency)
    }
}

impl Census {
    /// `None` as soon as a line cannot be one of a list.
    fn of(grid: &Grid) -> Option<Self> {
        let mut census = Self::default();
        for row in grid.rows() {
            let names = names(grid, row).map(|(_, name)| name).collect_vec();
            let Some((first, rest)) = names.split_first() else {
                continue;
            };
            let is_edge = rest.first().is_some_and(|second| is_word(second))
                && !rest[1..].iter().any(|text| is_word(text));
            let are_measures = mark::is_plainly_measure(first)
                || rest
                    .first()
                    .is_some_and(|second| mark::is_plainly_measure(second));
            if rest.len() > 2 && !is_edge && !rest.iter().all_unique()
                || are_measures
                || !names.iter().all(|name| is_name(name))
            {
                return None;
            }
            census.lines += usize::from(!rest.is_empty());
            census.singles += usize::from(rest.is_empty());
            census.worded += usize::from(rest.first().is_some_and(|second| is_word(second)));
            census.labelled += usize::from(rest.first().is_some_and(|second| is_label(second)));
            census.longest = census.longest.max(rest.len());
            census.has_label |= rest.iter().any(|text| is_label(text));
            census.has_late_word |= rest.iter().skip(1).any(|text| is_word(text));
            census.has_attributes |= has_attributes(grid, row);
            census.has_unmarked |= marker(grid, row).is_none();
        }
        Some(census)
    }
}

/// Whether a cell could name a node, and is no piece of a matrix that another tool printed.
fn is_name(text: &str) -> bool {
    let is_balanced = |open, close| text.matches(open).count() == text.matches(close).count();
    let is_row_of_bits =
        text.len() > 3 && text.starts_with('0') && text.bytes().all(|digit| b"01".contains(&digit));
    let is_entry = text.contains(['^', '='])
        || text.starts_with(['[', '('])
        || text.contains(" + ")
        || text.contains("->");
    !is_entry
        && !is_row_of_bits
        && !mark::is_omission(text)
        && is_balanced('(', ')')
        && is_balanced('[', ']')
}
