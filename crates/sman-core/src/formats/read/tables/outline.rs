//! Where a table ends: its footers, and any second table below it.
//!
//! Two versions of a network, one below the other, would read as one with twice the sources. So the
//! signs of a second table are refusals: a header again, the names again, or a gap between like
//! blocks.

use itertools::Itertools;

use super::sheet::{Row, Sheet};
use crate::formats::read::{
    decision::Decision,
    error::Result,
    options::{InputFormat, Setting},
    problem::TableProblem,
    syntax::grid::Gap,
    vocabulary::is_footer,
};

/// Takes out the rows that are to be ignored, and the remarks at the end. Returns the remarks.
pub(super) fn take_asides(sheet: &mut Sheet) -> Result<String> {
    let (grid, job) = (sheet.grid, sheet.job);
    if !job.options.ignore.is_empty() {
        take_ignored_rows(sheet);
        sheet.trim_end()?;
    }
    let mut remarks = String::new();
    while sheet.rows.len() > 1 && is_remark(sheet, sheet.last()) {
        let remark = grid.line(sheet.last());
        remarks += &format!("{remark}\n");
        job.note(Decision::Skipped(remark));
        sheet.rows.pop();
        sheet.trim_end()?;
    }
    Ok(remarks)
}

fn take_ignored_rows(sheet: &mut Sheet) {
    let (grid, job) = (sheet.grid, sheet.job);
    // The first row may be the header, whose first cell then names a column.
    let header = Some(sheet.rows[0]).filter(|first| sheet.tally(first).words > 0);
    sheet.rows.retain(|&row| {
        let name = grid
            .texts(row)
            .find(|text| !text.is_empty())
            .unwrap_or_default();
        // After an empty cell, it names the row only if no other word stands beside it.
        let is_row_name = !grid.text(row[0]).is_empty()
            || grid.texts(row).all(|text| text.len() < 2 || text == name);
        header == Some(row) || !is_row_name || !job.ignores(name.trim_end_matches(':'))
    });
}

/// Whether the last row is a footer, such as `Last updated 2026-03-01`.
fn is_remark<'g>(sheet: &Sheet<'g>, row: Row<'g>) -> bool {
    let (tally, line) = (sheet.tally(row), sheet.grid.line(row));
    let has_no_entries =
        tally.entries == 0 || !sheet.grid.is_spreadsheet() && tally.words >= tally.entries;
    // Sources may well be called "Station 2026-03-01", but then not only the last.
    let is_like_source =
        |other: &Row<'g>| sheet.tally(other).entries > 1 && is_footer(sheet.grid.text(other[0]));
    let has_like_names = || sheet.rows.iter().any(is_like_source);
    // A date far to the right of a name is in a column of its own.
    let mut from_first = sheet.grid.texts(row).skip_while(|text| text.is_empty());
    let is_in_one_piece = from_first.all(|text| !text.is_empty());
    has_no_entries
        && is_in_one_piece
        && is_footer(&line)
        && !line.contains('=')
        && !has_like_names()
}

/// Refuses rows of entries that seem to be several tables.
pub(super) fn check_one_table(sheet: &Sheet, is_named: bool) -> Result<()> {
    let Sheet {
        grid, job, rows, ..
    } = sheet;
    let is_header_again = |row: Row| {
        sheet
            .header
            .is_some_and(|header| grid.texts(header).eq(grid.texts(row)))
    };
    for (index, &row) in rows.iter().enumerate().skip(1) {
        let is_worded = has_words_for_entries(sheet, row);
        if is_worded && index + 1 == rows.len() {
            let name = sheet.filled(row).next().unwrap_or_default().to_owned();
            return Err(grid
                .error(row[0], TableProblem::MaybeFooter)
                .settled_by([Setting::Ignore(name)]));
        }
        if is_worded || is_header_again(row) {
            return Err(grid.error(row[0], TableProblem::SecondTable));
        }
    }
    if job.options.from == Some(InputFormat::Table) {
        return Ok(());
    }
    let second = if is_named {
        names_again(sheet)
    } else {
        second_block(sheet)
    };
    match second {
        Some(row) => Err(grid
            .error(row[0], TableProblem::SecondTable)
            .settled_by([Setting::From(InputFormat::Table)])),
        None => Ok(()),
    }
}

/// Whether a row has two words after its first cell and no entry, as a header or a legend has.
fn has_words_for_entries<'g>(sheet: &Sheet<'g>, row: Row<'g>) -> bool {
    let after_name = sheet.grid.texts(row).skip(1).take(2);
    let words = after_name.filter(|text| sheet.is_word(text)).count();
    words == 2 && sheet.tally(row).entries == 0
}

/// The row from which the first two names come again.
fn names_again<'g>(sheet: &Sheet<'g>) -> Option<Row<'g>> {
    let rows = sheet
        .rows
        .iter()
        .copied()
        .filter(|row| sheet.grid.used(row).len() > 1);
    let names = |(one, next): (Row, Row)| [sheet.grid.text(one[0]), sheet.grid.text(next[0])];
    let mut pairs = rows.tuple_windows();
    let first = names(pairs.next()?);
    if first[0] == first[1] {
        return None;
    }
    pairs.find(|&pair| names(pair) == first).map(|(row, _)| row)
}

/// Rows with nothing between them.
struct Block<'g> {
    first: Row<'g>,
    gap_above: Gap,
    height: usize,
}

fn blocks<'g>(sheet: &Sheet<'g>) -> Vec<Block<'g>> {
    let mut blocks: Vec<Block> = Vec::new();
    let writes_zeros = sheet.writes_zeros();
    let mut follows_blank = false;
    for &row in &sheet.rows {
        if writes_zeros && sheet.is_blank(row) {
            follows_blank = true;
            continue;
        }
        let mut gap_above = sheet.grid.gap_above(row);
        gap_above.has_blank |= follows_blank;
        follows_blank = false;
        match blocks.last_mut() {
            Some(block) if gap_above == Gap::default() => block.height += 1,
            _ => blocks.push(Block {
                first: row,
                gap_above,
                height: 1,
            }),
        }
    }
    blocks
}

/// The first row after a gap, if the rows on both sides of it could each be a table.
fn second_block<'g>(sheet: &Sheet<'g>) -> Option<Row<'g>> {
    let blocks = blocks(sheet);
    let second = blocks.get(1)?;
    let heights = blocks.iter().map(|block| block.height);
    // Some people leave a line, or write a comment, above each row.
    if heights.clone().any(|height| height == 1) {
        return None;
    }
    let has_own_title = second.gap_above.has_blank && second.gap_above.has_text;
    let is_taller_than_wide = heights.clone().sum::<usize>() > second.first.len();
    if heights.clone().all_equal() || has_own_title || is_taller_than_wide {
        return Some(second.first);
    }
    sheet.job.note(Decision::Gap);
    None
}
