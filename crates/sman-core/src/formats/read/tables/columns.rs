//! The columns of a table: how many there are, which has the names, and which are relays.
//!
//! A column of ticks under `Checked` would pass for a relay that hears every source, and make the
//! network look better than it is. So each column is compared with the others.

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
    /// The columns of the relays, ascending.
    pub entries: Vec<usize>,
}

/// Gives each column its part. `is_named` says whether the rows begin with their names.
pub(super) fn sort_columns<'g>(sheet: &Sheet<'g>, is_named: bool) -> Result<Columns<'g>> {
    let mut titles = Vec::new();
    if let Some(header) = sheet.header {
        titles.extend(sheet.grid.texts(header));
    }
    if is_named && sheet.header_lacks_corner() {
        titles.insert(0, "");
    }
    let width = width(sheet, sheet.header.map(|_| titles.len()))?;
    let filled = filled_columns(sheet, &titles, width);

    let mut entries = filled.clone();
    let mut names = None;
    if is_named && !entries.is_empty() {
        names = Some(take_label_columns(sheet, &titles, &mut entries));
    }
    if !titles.is_empty() {
        let usual = usual_marks(sheet, &entries);
        entries.retain(|&column| keeps_as_relay(sheet, titles[column], column, usual.as_ref()));
    }
    if let Some(names) = names {
        for column in filled.into_iter().filter(|&column| column != names) {
            if entries.binary_search(&column).is_ok() {
                check_not_names_again(sheet, names, column)?;
            } else {
                note_rows_down(sheet, names, column);
            }
        }
    }
    Ok(Columns {
        titles,
        names,
        entries,
    })
}

/// The columns that are neither spacers, without a title or a cell, nor to be ignored.
fn filled_columns(sheet: &Sheet, titles: &[&str], width: usize) -> Vec<usize> {
    let mut filled = Vec::new();
    for column in 0..width {
        let title = titles.get(column);
        let is_spacer = title == Some(&"") && sheet.column(column).all(str::is_empty);
        if !is_spacer && !title.is_some_and(|title| sheet.job.ignores(title)) {
            filled.push(column);
        }
    }
    filled
}

/// In a column that is left out, a word such as `offline` speaks of its row.
fn note_rows_down(sheet: &Sheet, names: usize, column: usize) {
    for (name, text) in sheet.column(names).zip(sheet.column(column)) {
        if mark::mentions_failure(text) {
            sheet.job.note(Decision::NodeDown(name.to_owned()));
        }
    }
}

/// A column that repeats the names begins a second table, beside the first.
fn check_not_names_again(sheet: &Sheet, names: usize, column: usize) -> Result<()> {
    let are_names_again =
        sheet.has_only_words(column) && sheet.column(column).eq(sheet.column(names));
    match sheet.rows[0].get(column) {
        Some(&cell) if are_names_again => Err(sheet.grid.error(cell, TableProblem::SecondTable)),
        _ => Ok(()),
    }
}

/// The number of columns, which every row must keep to.
fn width(sheet: &Sheet, of_header: Option<usize>) -> Result<usize> {
    let grid = sheet.grid;
    let width = of_header.or_else(|| width_of_rows(sheet)).unwrap_or(0);
    let may_end_early = !sheet.writes_zeros();
    for row in &sheet.rows {
        let length = grid.used(row).len();
        if length <= width && (row.len() >= width || may_end_early) {
            continue;
        }
        if let Some(&dots) = row.iter().find(|&&cell| mark::is_omission(grid.text(cell))) {
            return Err(grid.error(dots, SyntaxProblem::Omitted));
        }
        // The first cell too many, or the last of too few.
        let cell = row[length.min(width + 1).saturating_sub(1)];
        return Err(grid.error(cell, TableProblem::Ragged(length, width)));
    }
    Ok(width)
}

/// A spreadsheet's rows may end in blanks, so its longest tells. In plain text the commonest length
/// does, so that the odd row is the one that is blamed.
fn width_of_rows(sheet: &Sheet) -> Option<usize> {
    let lengths = sheet.rows.iter().map(|row| sheet.grid.used(row).len());
    if sheet.grid.is_spreadsheet() {
        return lengths.max();
    }
    let counts = lengths.counts().into_iter();
    let (commonest, _) = counts.max_by_key(|&(length, count)| (count, length))?;
    Some(commonest)
}

/// Takes the first column and any columns of words after it out of `columns`. Returns the one
/// with the names: the first whose words all differ.
///
/// ```text
/// ID,Zone,name,north,south
/// 7,A,dam,x,
/// ```
fn take_label_columns(sheet: &Sheet, titles: &[&str], columns: &mut Vec<usize>) -> usize {
    let may_have_more = !titles.is_empty() && sheet.rows.len() > 1;
    let further = columns[1..]
        .iter()
        .take_while(|&&column| may_have_more && sheet.has_only_words(column))
        .count();
    let labels = columns.drain(..=further).collect_vec();
    let has_names =
        |&column: &usize| sheet.has_only_words(column) && sheet.column(column).all_unique();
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
fn keeps_as_relay(
    sheet: &Sheet,
    title: &str,
    column: usize,
    usual: Option<&BTreeSet<String>>,
) -> bool {
    let job = sheet.job;
    let marks = marks(sheet, column);
    let is_link = |mark: &String| mark::link(mark) == Some(true);
    // Such as `yes` under `Checked`, where all other columns have `x`.
    let has_own_marks =
        usual.is_some_and(|usual| usual.is_disjoint(&marks) && marks.iter().any(is_link));
    let has_odd_title = is_aside(title);
    let has_odd_cell = || {
        sheet
            .column(column)
            .any(|text| is_odd_cell(sheet, title, text))
    };
    if has_odd_title && (has_own_marks || marks.is_empty() || has_odd_cell()) {
        job.note(Decision::NoRelay(title.to_owned()));
        return false;
    }
    if has_own_marks || has_odd_title && !job.wants_matrix() {
        job.note(Decision::Unlike(title.to_owned()));
    }
    true
}

/// Whether a cell under an odd title is no entry. Any number may be a measure, so among measures
/// the title decides: `Battery` is no relay, and `Battery Hill` may be one.
fn is_odd_cell(sheet: &Sheet, title: &str, text: &str) -> bool {
    if sheet.job.wants_matrix() {
        sheet.is_word(text)
    } else if sheet.job.is_measuring() {
        sheet.is_word(text) || !title.contains(' ')
    } else {
        mark::link(text).is_none()
    }
}
