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
    values::mark::{self, is_label, is_word},
    vocabulary::{Topic, topic},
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
    // The two ends may have any form but a dict's.
    let is_attribute = |index: usize, text: &str| {
        text.starts_with('{') || index >= 2 && (text.contains('=') || is_value_in_parentheses(text))
    };
    filled
        .enumerate()
        .take_while(move |&(index, (_, text))| !is_attribute(index, text))
        .map(|(_, name)| name)
}

/// The arrow or colon after the first name of a line.
pub(super) fn marker<'g>(grid: &'g Grid, row: &[Cell]) -> Option<&'g str> {
    if grid.text(row[0]).ends_with(':') {
        return Some(":");
    }
    Some(grid.text_at(row, 1)).filter(|text| ARROWS.contains(text))
}

/// Whether a line ends with a dict, with `key=value` or with a value in parentheses.
pub(super) fn has_attributes(grid: &Grid, row: &[Cell]) -> bool {
    grid.texts(row).skip(2).any(|text| {
        text.starts_with('{') || text.contains('=') && text != "=>" || is_value_in_parentheses(text)
    })
}

/// Such as `(down)` and `(-80)`.
fn is_value_in_parentheses(text: &str) -> bool {
    let inside = text
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'));
    inside.is_some_and(|inside| !is_word(inside))
}

/// The kind of list under a header, unless it is a table.
///
/// ```text
/// Station,Mast       Station,Mast A,Mast B
/// dam,north          dam,x,
/// ```
///
/// Both headers name a source and a relay, so the second column must tell.
pub(super) fn with_heading(grid: &Grid, heading: &Heading, job: &Job) -> Option<InputFormat> {
    let rows = grid.rows().skip(heading.start);
    let rows = rows.filter(|row| !grid.used(row).is_empty());
    let text = |row, column| {
        heading
            .cells(grid, row)
            .nth(column)
            .map_or("", |cell| grid.text(cell))
    };
    let [firsts, seconds] = heading
        .ends
        .map(|column| rows.clone().map(|row| text(row, column)).collect_vec());
    let are_most = |fits: fn(&str) -> bool| {
        2 * seconds.iter().filter(|text| fits(text)).count() > seconds.len()
    };
    let (is_worded, is_labelled) = (are_most(is_word), are_most(is_label));
    let is_named = is_worded || is_labelled && !job.is_measuring();
    if heading.lists_relays() {
        let has_numbered_relays = is_labelled && !heading.has_several_relays();
        return (is_named || has_numbered_relays).then_some(InputFormat::Adjacency);
    }
    // Numbered nodes show by their repeats, which the names of a table's rows do not have.
    let has_measures_first = firsts.iter().any(|text| mark::is_plainly_measure(text));
    let repeats = !firsts.iter().all_unique() && !has_measures_first;
    if repeats && seconds.iter().any(|text| is_label(text)) {
        return Some(InputFormat::Edges);
    }
    let width = heading.titles.len();
    let is_list = if heading.names_ends {
        let is_tall = heading.ends == [0, 1] && width <= 3 && firsts.len() > width;
        // Under `source,relay,cost` a relay may be called x.
        let is_titled_fully = width == 3 && topic(&heading.titles[2]) != Topic::Unknown;
        let has_letters =
            heading.has_generic_title() && !job.is_measuring() && are_letters(&seconds);
        is_named
            || is_titled_fully
            || repeats && is_tall
            || width == 2 && (is_labelled || has_letters)
    } else {
        is_worded && width == 2
    };
    is_list.then_some(InputFormat::Edges)
}

/// Whether cells that look like marks are relays called `x`, `y`, `z` and so on. A table would
/// write all its links alike, and have no letter that is no mark.
fn are_letters(cells: &[&str]) -> bool {
    let is_letter = |text: &&str| text.len() == 1 && text.starts_with(char::is_alphabetic);
    let not_denials = cells.iter().filter(|text| mark::link(text) != Some(false));
    cells.iter().all(is_letter) && !not_denials.map(|text| text.to_lowercase()).all_equal()
}

/// The kind of list without a header, unless it is a table or no network at all.
pub(super) fn without_heading(grid: &Grid, job: &Job) -> Option<InputFormat> {
    let counts = LineCounts::of(grid)?;
    if counts.lines == 0 || counts.is_table_with_ids() || has_empty_corner(grid) {
        return None;
    }
    let firsts = grid.rows().filter_map(|row| names(grid, row).next());
    let repeats = !firsts.map(|(_, name)| name).all_unique();
    // Under a threshold, numbers are measures unless the first ones repeat as nodes do.
    let may_be_numbered = repeats || !job.is_measuring();
    let has_words = counts.worded > 0;

    // `dam north rssi=-80`
    if counts.has_attributes && counts.singles == 0 && counts.longest == 1 {
        return Some(InputFormat::Edges);
    }
    // `dam: north ridge`, and `dam -> north -80`
    if counts.has_label && !counts.has_unmarked && (has_words || may_be_numbered) {
        let has_measures = counts.is_weighted() && (has_words || repeats);
        return Some(if has_measures {
            counts.kind()
        } else {
            InputFormat::Adjacency
        });
    }
    if has_words {
        // `dam north ridge`. The header of a table is such a line too, but only one.
        let may_have_header = grid.is_spreadsheet() && counts.longest > 1 && !counts.is_weighted();
        let is_list = 2 * counts.worded > counts.lines + usize::from(may_have_header);
        return is_list.then(|| counts.kind());
    }
    // `4 17`, in more lines than a table so narrow would have.
    let is_tall = counts.lines > counts.longest + 1;
    if counts.kind() == InputFormat::Edges && counts.labelled > 0 && is_tall && may_be_numbered {
        return Some(InputFormat::Edges);
    }
    // `4 17 18`, where networkx gives a line of its own even to a node with nothing after it.
    let is_ragged = counts.singles > 0 && counts.lines > 1 && !grid.is_spreadsheet();
    (is_ragged && 2 * counts.labelled > counts.lines).then_some(InputFormat::Adjacency)
}

/// Whether only the first row lacks a first cell. It is then a table's header, even of numbers.
fn has_empty_corner(grid: &Grid) -> bool {
    let mut rows = grid.rows().filter(|row| !grid.used(row).is_empty());
    let is_indented = |row: &[Cell]| grid.text(row[0]).is_empty();
    grid.is_spreadsheet() && rows.next().is_some_and(is_indented) && !rows.any(is_indented)
}

/// What the lines of a grid have after their first cell.
#[derive(Default)]
struct LineCounts {
    /// Lines with several cells.
    lines: usize,
    /// Lines with one cell.
    singles: usize,
    /// Lines whose second cell is a word.
    worded: usize,
    /// Lines whose second cell is any label.
    labelled: usize,
    /// Lines with a word after their second cell.
    late_worded: usize,
    /// Lines with only marks and numbers after a second cell that is a word.
    edges_with_values: usize,
    /// The most cells after the first.
    longest: usize,
    has_label: bool,
    has_attributes: bool,
    /// Whether some line has no arrow or colon.
    has_unmarked: bool,
}

impl LineCounts {
    /// `None` as soon as a line cannot be one of a list.
    fn of(grid: &Grid) -> Option<Self> {
        let mut counts = Self::default();
        for row in grid.rows() {
            let names = names(grid, row).map(|(_, name)| name).collect_vec();
            let Some((_, rest)) = names.split_first() else {
                continue;
            };
            let second = rest.first().copied().unwrap_or_default();
            let has_late_word = rest.iter().skip(1).any(|text| is_word(text));
            let is_edge = is_word(second) && !has_late_word;
            let is_row_of_table = rest.len() > 2 && !is_edge && !rest.iter().all_unique();
            let has_measured_end = names
                .iter()
                .take(2)
                .any(|end| mark::is_plainly_measure(end));
            if is_row_of_table || has_measured_end || !names.iter().all(|name| is_name(name)) {
                return None;
            }
            counts.lines += usize::from(!rest.is_empty());
            counts.singles += usize::from(rest.is_empty());
            counts.worded += usize::from(is_word(second));
            counts.labelled += usize::from(is_label(second));
            counts.late_worded += usize::from(has_late_word);
            counts.edges_with_values += usize::from(is_edge && has_late_value(rest));
            counts.longest = counts.longest.max(rest.len());
            counts.has_label |= rest.iter().any(|text| is_label(text));
            counts.has_attributes |= has_attributes(grid, row);
            counts.has_unmarked |= marker(grid, row).is_none();
        }
        Some(counts)
    }

    /// Whether a line of words heads rows of two labels and entries, as `7,dam,1,0` is.
    fn is_table_with_ids(&self) -> bool {
        self.late_worded > 0 && self.edges_with_values > self.late_worded
    }

    /// Whether the cells after the second are values, and not further neighbours.
    fn is_weighted(&self) -> bool {
        let has_named_ends = 2 * self.worded > self.lines;
        self.longest > 1 && self.late_worded == 0 && (self.longest == 2 || has_named_ends)
    }

    fn kind(&self) -> InputFormat {
        if self.singles == 0 && (self.longest == 1 || self.is_weighted()) {
            InputFormat::Edges
        } else {
            InputFormat::Adjacency
        }
    }
}

/// Whether a cell after the first of these is a mark or a measure. A dash may only pad a list.
fn has_late_value(cells: &[&str]) -> bool {
    cells
        .iter()
        .skip(1)
        .any(|text| !is_label(text) && !mark::is_placeholder(text))
}

/// Whether a cell could name a node, and is no piece of a matrix that another tool printed.
fn is_name(text: &str) -> bool {
    if text.starts_with(char::is_alphabetic) && text.chars().all(char::is_alphanumeric) {
        return true;
    }
    let is_balanced = |open, close| text.matches(open).count() == text.matches(close).count();
    let are_bits = text.bytes().all(|digit| b"01".contains(&digit));
    let is_row_of_bits = are_bits && text.len() > 3 && text.starts_with('0');
    let has_operator = ["^", "=", " + ", "->", "<-"]
        .iter()
        .any(|sign| text.contains(sign));
    let is_bracketed =
        text.starts_with(['[', '(']) || !is_balanced('(', ')') || !is_balanced('[', ']');
    !has_operator && !is_bracketed && !is_row_of_bits && !mark::is_omission(text)
}
