//! Plain text: entries between spaces, as people type them and as Octave, R and pandas print them.
//!
//! Each line is sorted first: a row, or something that is put on the account. Only then are the
//! rows cut into cells.

use super::{
    grid::{Gap, Grid, Layout, MAX_ROWS},
    marked::{MarkedLine, is_marked_list},
    snippet::PROMPTS,
    words::{entries, is_made_of, is_rule, uncommented},
    wrapped::{self, Blocks},
};
use crate::formats::read::{
    decision::Decision,
    error::{ReadError, Result},
    job::Job,
    options::InputFormat,
    problem::{FileProblem, SyntaxProblem},
    text::is_comment,
    values::{integer, mark},
    vocabulary::{is_among, is_footer},
};

/// The types of columns, as Julia prints them.
const COLUMN_TYPES: &str = "| String String7 String15 String31 Symbol Int64 Float64 Bool";

/// What a line of plain text is.
enum Line {
    Blank,
    Comment,
    /// One such as `M =`, `z = Z(16)` or GAP's `modulo 65537`.
    Statement,
    /// One such as `3×4 logical array`, with the rows and columns.
    Size(usize, usize),
    /// Octave's `Columns 1 through 8`.
    ColumnsHeading,
    /// A drawn line, or one that only describes the table.
    Rule,
    /// One row, or several between `;` or `/`.
    Rows,
}

/// The lines that hold rows, and what stands above each.
#[derive(Default)]
struct Rows<'a> {
    lines: Vec<&'a str>,
    gaps: Vec<Gap>,
    /// The lines that follow a heading of columns.
    block_starts: Vec<usize>,
}

/// The rows of a text, with any blocks of columns put side by side.
pub(super) fn split<'a>(text: &'a str, job: &Job) -> Result<Grid<'a>> {
    let mut grid = Grid::over(text, Layout::Free);
    let is_list = is_marked_list(text);
    let rows = gather(text, is_list, &mut grid, job)?;
    let blocks = if !rows.block_starts.is_empty() {
        Some(wrapped::under_headings(
            &rows.block_starts,
            rows.lines.len(),
        )?)
    } else if is_list {
        None
    } else {
        wrapped::with_repeated_names(&rows.lines)
    };
    let run_marks = run_marks(&rows.lines, job);
    let unwrapped = blocks
        .as_ref()
        .map_or(rows.lines.len(), |blocks| blocks.start);
    for (&line, &gap) in rows.lines[..unwrapped].iter().zip(&rows.gaps) {
        *grid.next_gap() = gap;
        match MarkedLine::split(line).filter(|_| is_list && run_marks.is_none()) {
            Some(marked) => marked.push(&mut grid)?,
            None => push_line(&mut grid, line, run_marks)?,
        }
    }
    if let Some(blocks) = blocks {
        job.note(Decision::Wrapped);
        push_blocks(&mut grid, &rows.lines, &blocks)?;
    }
    Ok(grid)
}

/// Keeps the rows, and accounts for all other lines.
fn gather<'a>(text: &'a str, is_list: bool, grid: &mut Grid, job: &Job) -> Result<Rows<'a>> {
    let (mut rows, mut gap) = (Rows::default(), Gap::default());
    for whole in text.lines().map(str::trim) {
        let line = uncommented(whole);
        let kind = classify(line).map_err(|problem| ReadError::in_text(text, line, problem))?;
        if line.len() < whole.len() || matches!(kind, Line::Comment) {
            job.note_comment(whole, &whole[line.len()..]);
        }
        match kind {
            Line::Blank => gap.has_blank = true,
            // A rule that meets no bar may part two tables.
            Line::Rule => gap.has_blank |= is_made_of(line, "-="),
            Line::ColumnsHeading => rows.block_starts.push(rows.lines.len()),
            Line::Size(height, width) => grid.around.shape = Some((height, width)),
            Line::Comment | Line::Statement => {
                if matches!(kind, Line::Statement) && !is_plain_statement(line) {
                    job.note(Decision::Skipped(line.to_owned()));
                }
                grid.around.text.extend([whole, "\n"]);
                gap.has_text = true;
            }
            Line::Rows if is_list && rows.lines.is_empty() && is_list_title(line) => {
                job.note(title_of_list(line));
            }
            Line::Rows if is_list && is_footer(line) && !line.contains('>') => {
                job.note(Decision::Skipped(line.to_owned()));
            }
            Line::Rows => {
                let row_end = if is_made_of(line, "01/") { '/' } else { ';' };
                let parts = line.trim_end_matches(" \\").split(row_end);
                for row in parts.filter(|row| !row.trim().is_empty()) {
                    rows.lines.push(row);
                    rows.gaps.push(std::mem::take(&mut gap));
                }
            }
        }
        if rows.lines.len() > MAX_ROWS {
            return Err(FileProblem::TooLarge.into());
        }
    }
    Ok(rows)
}

fn classify(line: &str) -> Result<Line, SyntaxProblem> {
    // `#1 1 0 1` may be the row of a source called #1.
    let after_hash = line.strip_prefix('#').unwrap_or_default();
    if after_hash.starts_with(char::is_numeric) && after_hash.contains(' ') {
        return Err(SyntaxProblem::CommentOrRow);
    }
    // MATLAB prints `1.0e+03 *` above entries that it has divided by that.
    if line.ends_with(" *") && line.contains("e+") {
        return Err(SyntaxProblem::Scaled);
    }
    Ok(if line.is_empty() || is_among(line, PROMPTS) {
        Line::Blank
    } else if is_comment(line) {
        Line::Comment
    } else if is_rule(line) || is_about_frame(line) {
        Line::Rule
    } else if let Some((rows, columns)) = size(line) {
        Line::Size(rows, columns)
    } else if wrapped::is_columns_heading(line) {
        Line::ColumnsHeading
    } else if states_modulus(line) || is_statement(line)? {
        Line::Statement
    } else {
        Line::Rows
    })
}

/// Whether R or Julia describes a data frame in this line: its size, or the types of its columns.
fn is_about_frame(line: &str) -> bool {
    let is_type =
        |word: &str| word.starts_with('<') && word.ends_with('>') || is_among(word, COLUMN_TYPES);
    line.ends_with(" DataFrame") && size(line).is_some() || line.split_whitespace().all(is_type)
}

/// The size in MATLAB's and Julia's `3×4 logical array`, in R's `3 x 4 sparse Matrix of class`, or
/// in pandas's `[3 rows x 4 columns]`.
pub(super) fn size(line: &str) -> Option<(usize, usize)> {
    let (rows, columns) = match line.strip_prefix('[') {
        Some(pandas) => pandas.strip_suffix(" columns]")?.split_once(" rows x ")?,
        None if line.contains(" Matrix of class ") => {
            let (rows, rest) = line.split_once(" x ")?;
            (rows, rest.split(' ').next()?)
        }
        None => {
            let (size, kind) = line.split_once(' ')?;
            size.split_once(['×', 'x'])
                .filter(|_| kind.starts_with(char::is_alphabetic))?
        }
    };
    Some((
        rows.parse().ok().filter(|&rows| rows > 0)?,
        columns.parse().ok()?,
    ))
}

/// `dam north rssi=-90` is a row with an attribute, and `n = 4` is a statement.
fn is_statement(line: &str) -> Result<bool, SyntaxProblem> {
    let Some((left, _)) = line.split_once('=') else {
        return Ok(false);
    };
    let has_attribute = !left.ends_with(' ') && entries(left).count() > 2 && !left.contains('(');
    if has_attribute || line.contains("=>") || line.ends_with('}') {
        return Ok(false);
    }
    let value = assigned_value(line);
    let is_entry = |entry: &str| mark::link(entry).is_some() || integer::parse(entry, 10).is_ok();
    let has_row = |text| entries(text).filter(|entry| is_entry(entry)).count() > 1;
    let is_run = value.len() > 3 && is_made_of(value, "01");
    if has_row(left) || has_row(value) && entries(value).all(is_entry) || is_run {
        return Err(SyntaxProblem::RowInStatement);
    }
    Ok(true)
}

/// Whether a statement only names the matrix, a number or the field, and so can hide no links.
fn is_plain_statement(line: &str) -> bool {
    let value = assigned_value(line).trim_end_matches(';');
    value.is_empty()
        || value.contains(['(', '^'])
        || integer::expression(value).is_some()
        || states_modulus(line)
}

fn assigned_value(statement: &str) -> &str {
    statement.rsplit('=').next().unwrap_or_default().trim()
}

fn states_modulus(line: &str) -> bool {
    line.strip_prefix("modulo ")
        .is_some_and(|number| is_made_of(number, "0123456789"))
}

/// Whether a line above `dam: north` has no marker, or is such as `Our links:`.
fn is_list_title(line: &str) -> bool {
    MarkedLine::split(line).is_none_or(|marked| marked.rest.is_empty() && marked.name.contains(' '))
}

/// A line above a list is doubtful if it could be a link with its arrow missing or misplaced.
fn title_of_list(line: &str) -> Decision {
    let is_pair = entries(line).count() == 2 && line.contains(char::is_numeric);
    if is_pair && !line.ends_with(':') || line.contains("->") {
        Decision::Skipped(line.to_owned())
    } else {
        Decision::Title(line.to_owned())
    }
}

/// The marks that each stand for a cell, if the rows are written without spaces, as `1101` is.
fn run_marks(lines: &[&str], job: &Job) -> Option<&'static str> {
    let may_be_table = matches!(job.options.from, None | Some(InputFormat::Table));
    let is_network = may_be_table && !job.wants_matrix() && !job.is_measuring();
    let last_row = lines.iter().rev().take(4).find(|line| !is_footer(line))?;
    let last: Vec<&str> = entries(last_row).take(3).collect();
    let is_one_run = last.len() == 1;
    let marks = if is_network && is_one_run {
        "01.xX-"
    } else {
        "01."
    };
    let is_run = |entry: &&str| entry.len() > 1 && is_made_of(entry, marks) && !is_float(entry);
    let is_bits_or_name = |entry: &str| {
        is_made_of(entry, "01.") && !is_float(entry) || !is_made_of(entry, "0123456789.")
    };
    // A matrix has no names, and one row of digits would be one number.
    let may_have_runs = is_network || is_one_run && lines.len() > 1;
    let fits = |entry: &str| is_bits_or_name(entry) || is_one_run && is_made_of(entry, "01.");
    let mut all_entries = lines.iter().flat_map(|line| entries(line));
    let has_runs = may_have_runs && last.iter().any(is_run) && all_entries.all(fits);
    has_runs.then_some(marks)
}

/// `1.0` and `0.1` are each one number, while `1..1` is four entries as GAP shows them.
fn is_float(entry: &str) -> bool {
    entry.split_once('.').is_some_and(|(whole, fraction)| {
        whole == "0" && !fraction.contains('.') || whole.len() == 1 && is_made_of(fraction, "0")
    })
}

fn push_line<'a>(grid: &mut Grid<'a>, line: &'a str, run_marks: Option<&str>) -> Result<()> {
    for entry in entries(line) {
        if run_marks.is_some_and(|marks| is_made_of(entry, marks)) && !entry.contains(' ') {
            for digit in 0..entry.len() {
                grid.push(&entry[digit..=digit])?;
            }
        } else {
            grid.push(entry)?;
        }
    }
    grid.end_row();
    Ok(())
}

/// Joins the lines of each row, one from every block.
fn push_blocks<'a>(grid: &mut Grid<'a>, lines: &[&'a str], blocks: &Blocks) -> Result<()> {
    for row in 0..blocks.height {
        let parts = lines[blocks.start + row..].iter().step_by(blocks.height);
        for (block, part) in parts.enumerate() {
            let has_name = blocks.repeats_names && row > 0 && block > 0;
            for entry in entries(part).skip(has_name.into()) {
                grid.push(entry)?;
            }
        }
        grid.end_row();
    }
    Ok(())
}
