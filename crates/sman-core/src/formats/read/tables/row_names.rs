//! The left of a table: its margin, and whether its first column names the rows.

use itertools::Itertools;

use super::sheet::Sheet;
use crate::formats::read::{
    decision::Decision,
    error::Result,
    options::Setting,
    problem::TableProblem,
    vocabulary::{self, counts, is_among, is_corner, is_number},
};

/// Drops the empty columns left of the table. Where blanks mean no link and nothing is labelled,
/// they are relays, and stay.
pub(super) fn take_margin(sheet: &mut Sheet) {
    let rows = sheet
        .rows
        .iter()
        .chain(&sheet.header)
        .filter(|row| !sheet.is_blank(row));
    let indents = rows.map(|row| {
        sheet
            .grid
            .texts(row)
            .take_while(|text| text.is_empty())
            .count()
    });
    let margin = indents.min().unwrap_or(0);
    if margin == 0 {
        return;
    }
    let is_labelled =
        sheet.header.is_some() || sheet.column(margin).any(|text| sheet.is_word(text));
    if is_labelled || sheet.writes_zeros() {
        // Even a blank row keeps one cell, by which an error can point at it.
        for row in sheet.rows.iter_mut().chain(&mut sheet.header) {
            *row = &row[margin.min(row.len() - 1)..];
        }
    }
}

pub(super) fn has_row_names(sheet: &Sheet) -> Result<bool> {
    let column = sheet.column(0).collect_vec();
    let words = column.iter().filter(|text| sheet.is_word(text)).count();
    let is_from_r = sheet.grid.is_row_number(sheet.rows[0][0]);
    if 2 * words > column.len() || is_from_r || is_marks_beside_digits(sheet, &column) {
        return Ok(true);
    }
    let Some(header) = sheet.header else {
        return Ok(false);
    };
    let corner = sheet.grid.text(header[0]);
    // Before the names may stand their numbers, or their groups in merged cells.
    let are_groups = column
        .iter()
        .all(|text| text.is_empty() || sheet.is_word(text));
    let is_beside_names = column.len() > 1
        && (are_groups || column.iter().all_unique())
        && sheet.column(1).all(|text| sheet.is_word(text));
    if corner.is_empty() || is_corner(corner) || sheet.header_lacks_corner() || is_beside_names {
        return Ok(true);
    }
    let is_counting = column.len() > 1 && counts(column.iter().copied());
    if sheet.job.wants_matrix() {
        if is_counting && column.len() > 2 {
            let error = sheet
                .grid
                .error(sheet.rows[0][0], TableProblem::MaybeRowNames);
            return Err(error.settled_by([Setting::RowNames(true), Setting::RowNames(false)]));
        }
        return Ok(false);
    }
    let is_titled = vocabulary::words(corner)
        .iter()
        .any(|word| is_among(word, "id node no nr"))
        || vocabulary::end(corner).is_some() && !corner.ends_with(char::is_numeric)
        || sheet.is_word(corner) && sheet.grid.texts(header).skip(1).all(is_number);
    let are_ids = column.iter().all_unique() && column.iter().all(|text| is_number(text));
    Ok((is_counting || is_titled && are_ids)
        && column.iter().any(|text| !["0", "1"].contains(text)))
}

/// Sources may be called x and y, beside links that are written in digits.
fn is_marks_beside_digits(sheet: &Sheet, column: &[&str]) -> bool {
    let is_digit = |text: &str| text.parse::<u8>().is_ok();
    !sheet.job.wants_matrix()
        && !sheet.job.is_measuring()
        && !column.iter().any(|text| text.parse::<f64>().is_ok())
        && column.iter().all_unique()
        && sheet.writes_zeros()
        && sheet
            .rows
            .iter()
            .all(|row| row.len() > 1 && sheet.grid.texts(row).skip(1).all(is_digit))
}

/// Refuses names that suggest some other reading.
pub(super) fn check_names(sheet: &Sheet) -> Result<()> {
    let Sheet { grid, rows, .. } = sheet;
    let (first, last) = (rows[0], sheet.last());
    if let Some(header) = sheet.header.filter(|_| !sheet.header_lacks_corner())
        && grid.is_indented(header[0])
        && !grid.is_indented(first[0])
    {
        return Err(grid.error(header[0], TableProblem::AlignedBlanks));
    }
    if !grid.is_spreadsheet() && rows.len() > 1 && sheet.column(0).all_equal() {
        return Err(grid.error(first[0], TableProblem::SplitNames));
    }
    if grid.text(first[0]).is_empty() && !sheet.is_blank(first) {
        return Err(grid.error(first[0], TableProblem::SecondHeader));
    }
    let last_name = grid.text(last[0]).trim_end_matches(':');
    let ignoring = [Setting::Ignore(last_name.to_owned())];
    if is_among(&last_name.to_lowercase(), "total totals sum all summe") {
        return Err(grid
            .error(last[0], TableProblem::Total)
            .settled_by(ignoring));
    }
    if grid.used(last).len() == 1 {
        let above = rows.iter().rfind(|row| grid.used(row).len() != 1);
        let is_apart = above.is_some_and(|row| sheet.is_blank(row))
            || grid.gap_above(last).has_blank && !grid.gap_above(first).has_blank;
        if is_apart || last_name.contains('=') {
            return Err(grid
                .error(last[0], TableProblem::MaybeFooter)
                .settled_by(ignoring));
        }
    }
    note_unlike_rows(sheet);
    Ok(())
}

/// Points out the rows that may be headings or remarks rather than sources: those with nothing but
/// a name, and those named like an aside.
fn note_unlike_rows(sheet: &Sheet) {
    for row in sheet.rows.iter().filter(|row| !sheet.is_blank(row)) {
        let name = sheet.grid.text(row[0]);
        let is_aside = !name.contains(' ') && vocabulary::is_aside(name)
            || name.to_lowercase().starts_with("total ");
        if sheet.grid.used(row).len() == 1 {
            sheet.job.note(Decision::NoEntries(name.to_owned()));
        } else if is_aside && !sheet.job.wants_matrix() {
            sheet.job.note(Decision::Unlike(name.to_owned()));
        }
    }
}
