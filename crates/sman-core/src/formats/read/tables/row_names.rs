//! The left of a table: its margin, and whether its first column names the rows.
//!
//! Names that are numbers look like entries, and would add a relay. The header's corner tells them
//! apart, or else the way in which they count.

use itertools::Itertools;

use super::sheet::{Row, Sheet};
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

/// Whether the first column names the rows, going by its cells and the title above them.
pub(super) fn has_row_names(sheet: &Sheet) -> Result<bool> {
    let column = sheet.column(0).collect_vec();
    let words = column.iter().filter(|text| sheet.is_word(text)).count();
    let is_marked = sheet.grid.is_row_label(sheet.rows[0][0]);
    if 2 * words > column.len() || is_marked || is_marks_beside_digits(sheet, &column) {
        return Ok(true);
    }
    let Some(header) = sheet.header else {
        return Ok(false);
    };
    let corner = sheet.grid.text(header[0]);
    let has_corner = corner.is_empty() || is_corner(corner) || sheet.header_lacks_corner();
    if has_corner || is_beside_names(sheet, &column) {
        return Ok(true);
    }
    has_numbers_for_names(sheet, header, &column)
}

/// Whether a first column of numbers under a title names the rows, as this one does:
///
/// ```text
/// node id,north,south
/// 17,1,0
/// ```
fn has_numbers_for_names(sheet: &Sheet, header: Row, column: &[&str]) -> Result<bool> {
    let corner = sheet.grid.text(header[0]);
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
    let are_ids = column.iter().all_unique() && column.iter().all(|text| is_number(text));
    let is_titled_as_id = is_among(&corner.to_lowercase(), "node no nr");
    let is_over_numbers = sheet.is_word(corner) && sheet.grid.texts(header).skip(1).all(is_number);
    if are_ids && (is_titled_as_id || is_over_numbers) {
        return Ok(true);
    }
    // A title such as `Gateway A` says less, and a column of 0 and 1 may then be a relay's.
    let mentions_id = vocabulary::words(corner)
        .iter()
        .any(|word| is_among(word, "id node no nr"));
    let names_end = vocabulary::end(corner).is_some() && !corner.ends_with(char::is_numeric);
    let are_bits = column.iter().all(|text| ["0", "1"].contains(text));
    Ok(!are_bits && (is_counting || are_ids && (mentions_id || names_end)))
}

/// Before the names may stand their numbers, or their groups in merged cells.
fn is_beside_names(sheet: &Sheet, column: &[&str]) -> bool {
    let are_groups = column
        .iter()
        .all(|text| text.is_empty() || sheet.is_word(text));
    let has_names_next = column.len() > 1 && sheet.has_only_words(1);
    has_names_next && (are_groups || column.iter().all_unique())
}

/// Sources may be called x and y, beside links that are written in digits.
fn is_marks_beside_digits(sheet: &Sheet, column: &[&str]) -> bool {
    if sheet.job.wants_matrix() || sheet.job.is_measuring() {
        return false;
    }
    let is_digit = |text: &str| text.parse::<u8>().is_ok();
    let has_digits = |row: &Row| row.len() > 1 && sheet.grid.texts(row).skip(1).all(is_digit);
    let may_be_names =
        column.iter().all(|text| text.parse::<f64>().is_err()) && column.iter().all_unique();
    may_be_names && sheet.writes_zeros() && sheet.rows.iter().all(has_digits)
}

/// Refuses names that suggest some other reading.
pub(super) fn check_names(sheet: &Sheet) -> Result<()> {
    let Sheet { grid, rows, .. } = sheet;
    let first = rows[0];
    // A header without a corner has fewer cells than the rows, unless some of theirs are blank.
    if let Some(header) = sheet.header.filter(|_| !sheet.header_lacks_corner())
        && grid.is_indented(header[0])
        && !grid.is_indented(first[0])
    {
        return Err(grid.error(header[0], TableProblem::AlignedBlanks));
    }
    // As in `sensor 1 0 1` above `sensor 2 1 1`, where the number belongs to the name.
    if !grid.is_spreadsheet() && rows.len() > 1 && sheet.column(0).all_equal() {
        return Err(grid.error(first[0], TableProblem::SplitNames));
    }
    if grid.text(first[0]).is_empty() && !sheet.is_blank(first) {
        return Err(grid.error(first[0], TableProblem::SecondHeader));
    }
    check_last_is_source(sheet)?;
    note_unlike_rows(sheet);
    Ok(())
}

/// Refuses a last row that may be a total or a footer.
fn check_last_is_source(sheet: &Sheet) -> Result<()> {
    let Sheet { grid, rows, .. } = sheet;
    let (first, last) = (rows[0], sheet.last());
    let last_name = grid.text(last[0]).trim_end_matches(':');
    let ignoring = [Setting::Ignore(last_name.to_owned())];
    if vocabulary::is_total(last_name) || last_name.eq_ignore_ascii_case("all") {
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
    Ok(())
}

/// Points out the rows that may be headings or remarks rather than sources: those with nothing but
/// a name, those named like an aside, and a last one that alone stands apart.
fn note_unlike_rows(sheet: &Sheet) {
    let spaced_names = sheet.column(0).filter(|name| name.contains(' ')).count();
    let is_last_apart = is_only_last_apart(sheet);
    for row in sheet.rows.iter().filter(|row| !sheet.is_blank(row)) {
        let name = sheet.grid.text(row[0]);
        // Among names of several words, one such word says little.
        let is_aside = (spaced_names == 1 || !name.contains(' ')) && vocabulary::is_aside(name)
            || name.to_lowercase().starts_with("total ")
            || is_last_apart && *row == sheet.last();
        if sheet.grid.used(row).len() == 1 {
            sheet.job.note(Decision::NoEntries(name.to_owned()));
        } else if is_aside && !sheet.job.wants_matrix() {
            sheet.job.note(Decision::Unlike(name.to_owned()));
        }
    }
}

/// Whether the one gap in the table is above its last row.
fn is_only_last_apart(sheet: &Sheet) -> bool {
    let mut after_gaps = Vec::new();
    for (&above, &row) in sheet.rows.iter().tuple_windows() {
        let has_gap = sheet.is_blank(above) || sheet.grid.gap_above(row).has_blank;
        if has_gap && !sheet.is_blank(row) {
            after_gaps.push(row);
        }
    }
    sheet.column(0).count() > 2 && after_gaps == [sheet.last()]
}
