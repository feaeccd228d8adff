//! CSV and its kin: cells between commas, semicolons, tabs or bars.
//!
//! The separator is judged by the last lines, since titles stand at the top. The `csv` crate then
//! does the quoting. It forgives a quote that is never closed, so that is checked here.

use csv::StringRecord;

use super::{
    grid::{Grid, Layout, MAX_CELLS_IN_ROW},
    marked::{is_marked_list, last_lines},
    words::{is_made_of, is_rule, uncommented},
};
use crate::formats::read::{
    decision::Decision,
    error::{ReadError, Result},
    job::Job,
    place::Place,
    problem::{FileProblem, SyntaxProblem},
    text::{content_lines, is_comment},
    values::mark,
};

const DIGITS: &str = "0123456789";

/// The separator of a text, or `None` if its cells are only spaced. Excel's `sep=;` settles it.
/// Otherwise it is the candidate that is as frequent in every line, or else the most frequent.
pub(super) fn separator(text: &str) -> Option<u8> {
    if let [b's', b'e', b'p', b'=', separator, b'\n', ..] = text.as_bytes() {
        return Some(*separator).filter(u8::is_ascii);
    }
    if is_marked_list(text) {
        return None;
    }
    let lines = last_lines(text);
    let last = lines.first()?;
    let ends_rows = lines
        .iter()
        .all(|line| count(line.trim_end().trim_end_matches(';'), b';') == 0);
    let weight = |&separator: &u8| {
        let total: usize = lines.iter().map(|line| count(line, separator)).sum();
        // With semicolons or tabs between cells, commas are within them.
        let is_weak = separator == b',' || separator == b';' && ends_rows;
        total * if is_weak { 2 } else { 3 }
    };
    // A lone bar splits [I | A].
    let is_usable = |&separator: &u8| {
        let parts = |line: &&str| count(line, separator) > usize::from(separator == b'|');
        parts(last) || lines.len() > 2 && lines[1..].iter().all(parts)
    };
    // One that a header has as often as every row parts the columns, whatever their cells hold.
    let header = content_lines(text).next()?;
    let is_steady = |separator: u8| {
        lines
            .iter()
            .all(|line| count(line, separator) == count(header, separator))
    };
    [b'|', b',', b';', b'\t']
        .into_iter()
        .filter(is_usable)
        .max_by_key(|separator| (is_steady(*separator), weight(separator)))
}

/// How often a separator stands in a line, outside quotes.
fn count(line: &str, separator: u8) -> usize {
    // A networkx edge list ends each line with a Python dict, and R starts it with `[1,]`.
    let line = match line.split_once(if line.ends_with('}') { "{" } else { ",]" }) {
        Some((before, _)) => before,
        None => line,
    };
    let has_pairs = line.matches('"').count().is_multiple_of(2);
    let unquoted = line.split('"').step_by(if has_pairs { 2 } else { 1 });
    unquoted
        .map(|part| part.bytes().filter(|&byte| byte == separator).count())
        .sum()
}

/// Whether the separator only ends each row, or stands between rows of spaced entries.
///
/// ```text
/// 1 1 0;        1 1 0; 0 1 1
/// 0 1 1;
/// ```
pub(super) fn holds_whole_rows(grid: &Grid) -> bool {
    let is_row = |text: &str| text.len() > 1 && is_made_of(text, DIGITS);
    let is_spaced_row = |&cell: &_| grid.text(cell).contains(' ') && is_row(grid.text(cell));
    let has_one_row = |row: &[_]| {
        let mut filled = grid.texts(row).filter(|text| !text.is_empty());
        filled.next().is_some_and(is_row) && filled.next().is_none()
    };
    grid.rows().all(|row| row.iter().all(is_spaced_row)) || grid.rows().all(has_one_row)
}

/// The cells of a text. Comments and drawn rules are no rows.
pub(crate) fn split(text: &str, separator: u8, job: &Job) -> Result<Grid<'static>> {
    let mut builder = csv::ReaderBuilder::new();
    builder
        .delimiter(separator)
        .has_headers(false)
        .flexible(true);
    let mut reader = builder.from_reader(text.as_bytes());
    let mut grid = Grid::spreadsheet(Some(separator), Layout::Free);
    let (mut record, mut line, mut end) = (StringRecord::new(), 1, 0);
    let damaged = |error: csv::Error| FileProblem::Damaged("table", error.to_string());
    while reader.read_record(&mut record).map_err(damaged)? {
        let with_blank_lines = &text[end..reader.position().byte() as usize];
        let raw = with_blank_lines.trim_start_matches('\n');
        end += with_blank_lines.len();
        line += with_blank_lines.len() - raw.len();
        grid.next_gap().has_blank |= raw.len() < with_blank_lines.len();
        let at_cell = |column: usize| Place::of_cell(line, column + 1, Some(separator));

        if let Some(column) = runaway_quote(&record, raw, separator) {
            return Err(ReadError::new(SyntaxProblem::Unclosed("quote")).at(at_cell(column)));
        }
        if is_remark(&record, raw) {
            if may_be_row(&record) {
                return Err(ReadError::new(SyntaxProblem::CommentOrRow).at(at_cell(0)));
            }
            job.note(Decision::Comments);
            grid.around.text += raw;
            grid.next_gap().has_text = true;
        } else if !is_rule(raw.trim_end()) && !raw.starts_with("sep=") {
            push_cells(&mut grid, &record, raw, job)?;
            grid.end_row_of_line(line);
        }
        line += memchr::memchr_iter(b'\n', raw.as_bytes()).count();
    }
    Ok(grid)
}

/// The cell whose quote has swallowed other rows.
fn runaway_quote(record: &StringRecord, raw: &str, separator: u8) -> Option<usize> {
    let quotes = memchr::memchr_iter(b'"', raw.as_bytes()).count();
    if quotes == 0 {
        return None;
    }
    let holds_rows = |cell: &str| {
        let has_cells = |line: &&str| line.contains(char::from(separator));
        cell.contains('\n') && (quotes % 2 == 1 || cell.lines().filter(has_cells).count() > 1)
    };
    let is_cut_short = quotes % 2 == 1 && raw.starts_with('"') && record.len() == 1;
    record
        .iter()
        .position(holds_rows)
        .or(is_cut_short.then_some(0))
}

/// The number of cells up to the last that holds anything.
fn filled(record: &StringRecord) -> usize {
    let padding = record
        .iter()
        .rev()
        .take_while(|cell| cell.trim().is_empty());
    record.len() - padding.count()
}

/// A source may be called "#1", and a corner "#".
fn is_remark(record: &StringRecord, raw: &str) -> bool {
    is_comment(raw) && (filled(record) == 1 || after_comment_mark(record).starts_with(' '))
}

fn after_comment_mark(record: &StringRecord) -> &str {
    record[0].trim_start_matches(['#', '%', '/'])
}

/// Whether a remark has marks in all further cells, and is no row of numbers that was put aside.
fn may_be_row(record: &StringRecord) -> bool {
    let further = || record.iter().skip(1);
    let are_marks = further().all(|cell| mark::link(cell.trim()).is_some());
    let are_numbers = is_made_of(after_comment_mark(record), DIGITS)
        && further().all(|cell| is_made_of(cell, DIGITS));
    filled(record) > 1 && are_marks && !are_numbers
}

fn push_cells(grid: &mut Grid, record: &StringRecord, raw: &str, job: &Job) -> Result<()> {
    let may_have_comment = uncommented(raw).len() < raw.len();
    // A spreadsheet may pad its rows with any number of empty cells.
    let most_cells = filled(record).max(MAX_CELLS_IN_ROW);
    for (column, cell) in record.iter().take(most_cells).enumerate() {
        if may_have_comment && let Some(data) = before_comment(cell, column) {
            job.note_comment(raw, &raw[uncommented(raw).len()..]);
            return grid.push(data);
        }
        grid.push(cell.trim())?;
    }
    Ok(())
}

/// The data in a cell where a comment begins. "Mast #1" is a name.
fn before_comment(cell: &str, column: usize) -> Option<&str> {
    let data = uncommented(cell);
    let comment = cell[data.len()..].trim_start().strip_prefix(['#', '/'])?;
    let is_prose = comment.starts_with([' ', '/']) && comment.contains(char::is_alphabetic);
    (column > 0 && (is_prose || !mark::is_word(data.trim()))).then_some(data.trim())
}
