//! The columns of a table: how many there are, which has the names, and which are relays.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::sheet::Sheet;
use crate::formats::read::{
    decision::Decision,
    error::Result,
    problem::{SyntaxProblem, TableProblem},
    values::mark,
    vocabulary::is_aside,
};

pub(super) struct Columns<'g> {
    /// The title of each column, or nothing without a header.
    pub titles: Vec<&'g str>,
    /// The column with the names of the rows.
    pub names: Option<usize>,
    pub entries: Vec<usize>,
}

pub(super) fn sort_columns<'g>(sheet: &Sheet<'g>, is_named: bool) -> Result<Columns<'g>> {
    let mut titles = sheet
        .header
        .map_or(Vec::new(), |header| sheet.grid.texts(header).collect());
    if is_named && sheet.header_lacks_corner() {
        titles.insert(0, "");
    }
    let width = width(sheet, sheet.header.map(|_| titles.len()))?;
    let mut columns = Columns {
        titles,
        names: None,
        entries: (0..width).collect(),
    };
    let is_spacer = |column: usize| {
        columns.titles.get(column) == Some(&"") && sheet.column(column).all(str::is_empty)
    };
    let is_ignored = |column: usize| {
        columns
            .titles
            .get(column)
            .is_some_and(|title| sheet.job.ignores(title))
    };
    let mut kept = (0..width)
        .filter(|&column| !is_spacer(column) && !is_ignored(column))
        .collect_vec();
    let filled = kept.clone();
    if is_named && !kept.is_empty() {
        columns.names = Some(take_label_columns(sheet, &columns.titles, &mut kept));
    }
    if !columns.titles.is_empty() {
        let usual = usual_marks(sheet, &kept);
        kept.retain(|&column| is_relay(sheet, columns.titles[column], column, usual.as_ref()));
    }
    if let Some(names) = columns.names {
        for column in filled.into_iter().filter(|&column| column != names) {
            check_beside_names(sheet, names, column, kept.binary_search(&column).is_ok())?;
        }
    }
    columns.entries = kept;
    Ok(columns)
}

/// Refuses a column of entries that repeats the names. In one that is left out, a word such as
/// `offline` speaks of its row.
fn check_beside_names(sheet: &Sheet, names: usize, column: usize, is_kept: bool) -> Result<()> {
    if !is_kept {
        let cells = sheet.column(names).zip(sheet.column(column));
        for (name, _) in cells.filter(|(_, text)| mark::mentions_failure(text)) {
            sheet.job.note(Decision::NodeDown(name.to_owned()));
        }
        return Ok(());
    }
    let are_names_again = sheet.column(column).all(|text| sheet.is_word(text))
        && sheet.column(column).eq(sheet.column(names));
    match sheet.rows[0].get(column) {
        Some(&cell) if are_names_again => Err(sheet.grid.error(cell, TableProblem::SecondTable)),
        _ => Ok(()),
    }
}

/// The number of columns, which every row must keep to.
fn width(sheet: &Sheet, of_header: Option<usize>) -> Result<usize> {
    let grid = sheet.grid;
    let lengths = sheet.rows.iter().map(|row| grid.used(row).len());
    let commonest = || {
        let counts = lengths.clone().counts().into_iter();
        counts
            .max_by_key(|&(length, count)| (count, length))
            .map(|(length, _)| length)
    };
    let of_rows = || {
        if grid.is_spreadsheet() {
            lengths.clone().max()
        } else {
            commonest()
        }
    };
    let width = of_header.or_else(of_rows).unwrap_or(0);
    let is_strict = sheet.writes_zeros();
    for (row, length) in sheet.rows.iter().zip(lengths.clone()) {
        if length <= width && (row.len() >= width || !is_strict) {
            continue;
        }
        if let Some(&dots) = row.iter().find(|&&cell| mark::is_omission(grid.text(cell))) {
            return Err(grid.error(dots, SyntaxProblem::Omitted));
        }
        let cell = row[length.min(width + 1).saturating_sub(1)];
        return Err(grid.error(cell, TableProblem::Ragged(length, width)));
    }
    Ok(width)
}

/// Takes the first column and any columns of words after it out of `columns`. Returns the one
/// with the names: the first whose words all differ.
fn take_label_columns(sheet: &Sheet, titles: &[&str], columns: &mut Vec<usize>) -> usize {
    let is_worded = |column: usize| sheet.column(column).all(|text| sheet.is_word(text));
    let may_have_more = !titles.is_empty() && sheet.rows.len() > 1;
    let further = columns[1..]
        .iter()
        .take_while(|&&column| may_have_more && is_worded(column))
        .count();
    let labels = columns.drain(..=further).collect_vec();
    let has_names = |&column: &usize| is_worded(column) && sheet.column(column).all_unique();
    let names = labels.iter().copied().find(has_names).unwrap_or(labels[0]);
    for column in labels.into_iter().filter(|&column| column != names) {
        let title = titles[column].to_owned();
        sheet.job.note(if column < names {
            Decision::LeftOut(vec![title])
        } else {
            Decision::NoRelay(title)
        });
    }
    names
}

/// The different marks in a column, spelt alike. Large tables are judged by their first rows.
fn marks(sheet: &Sheet, column: usize) -> BTreeSet<String> {
    let filled = sheet
        .column(column)
        .take(64)
        .filter(|text| !text.is_empty());
    filled
        .map(|mark| mark.trim_end_matches(".0").to_lowercase())
        .collect()
}

/// The marks that several columns have, if there are enough columns to tell an odd one.
fn usual_marks(sheet: &Sheet, columns: &[usize]) -> Option<BTreeSet<String>> {
    if sheet.job.wants_matrix() || sheet.job.is_measuring() || columns.len() < 3 {
        return None;
    }
    let counts = columns
        .iter()
        .flat_map(|&column| marks(sheet, column))
        .counts();
    let usual = counts
        .into_iter()
        .filter(|&(_, count)| count > 1)
        .map(|(mark, _)| mark);
    Some(usual.collect()).filter(|usual: &BTreeSet<_>| !usual.is_empty())
}

/// A column is left out if both its title and its cells are unlike a relay's. One of the two is
/// only pointed out.
fn is_relay(sheet: &Sheet, title: &str, column: usize, usual: Option<&BTreeSet<String>>) -> bool {
    let job = sheet.job;
    let marks = marks(sheet, column);
    let is_link = |mark: &String| mark::link(mark) == Some(true);
    let has_own_marks =
        usual.is_some_and(|usual| usual.is_disjoint(&marks) && marks.iter().any(is_link));
    let has_odd_title = is_aside(title);
    let has_odd_cells = has_odd_title && {
        let is_odd = |text: &str| match (job.wants_matrix(), job.is_measuring()) {
            (true, _) => sheet.is_word(text),
            (_, true) => sheet.is_word(text) || !title.contains(' '),
            _ => mark::link(text).is_none(),
        };
        has_own_marks || marks.is_empty() || sheet.column(column).any(is_odd)
    };
    if has_odd_cells {
        job.note(Decision::NoRelay(title.to_owned()));
    } else if has_own_marks || has_odd_title && !job.wants_matrix() {
        job.note(Decision::Unlike(title.to_owned()));
    }
    !has_odd_cells
}
