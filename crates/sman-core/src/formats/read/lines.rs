//! Cutting plain text and spreadsheets into cells.

use super::{
    ReadError, element,
    grid::{Grid, MAX_CELLS_IN_ROW, entries, too_large},
    text::{error_at, is_comment},
};

const ROW_OR_COMMENT: &str =
    "this may be a comment or a row; remove it, or put its name in double quotes";

/// Cells as the separator on the last lines suggests. `digit_rows` lets `1101` stand for four cells.
pub(super) fn split(text: &str, digit_rows: bool) -> Result<Grid<'_>, ReadError> {
    if let Some(separator) = separator(text) {
        let grid = spreadsheet(text, separator)?;
        let filled = |row: &[_]| {
            row.iter()
                .filter(|&&cell| !grid.text(cell).is_empty())
                .count()
        };
        let holds_row = |row: &[_]| {
            row.iter()
                .any(|&cell| grid.text(cell).len() > 1 && is_digits(grid.text(cell), "0123456789"))
        };
        // A separator may also just end each row, or stand between rows of spaced entries.
        let spaced_cells = grid.rows().all(|row| {
            row.iter()
                .all(|&cell| grid.text(cell).contains(' ') && holds_row(&[cell]))
        });
        if !spaced_cells && !grid.rows().all(|row| filled(row) <= 1 && holds_row(row)) {
            return Ok(grid);
        }
    }
    spaced(text, digit_rows)
}

/// The candidate that most often stands outside quotes. Titles are above, so the last lines tell best.
fn separator(text: &str) -> Option<u8> {
    if let Some(&[separator, b'\n']) = text
        .strip_prefix("sep=")
        .and_then(|rest| rest.as_bytes().get(..2))
    {
        return Some(separator);
    }
    let lines = last_lines(text);
    let count = |line: &str, separator: u8| -> usize {
        // A networkx edge list ends each line with a Python dictionary.
        let line = if line.ends_with('}') {
            line.split('{').next().unwrap_or(line)
        } else {
            line
        };
        line.split('"')
            .step_by(2)
            .map(|part| part.bytes().filter(|&byte| byte == separator).count())
            .sum()
    };
    if is_marked_list(text) {
        return None;
    }
    // With semicolons or tabs between cells, commas are within them. A lone bar splits [I | A].
    let usable = |&separator: &u8| match lines.first() {
        Some(line) => count(line, separator) > usize::from(separator == b'|'),
        None => false,
    };
    let total = |&separator: &u8| {
        lines
            .iter()
            .map(|line| count(line, separator))
            .sum::<usize>()
    };
    let ends_rows = lines
        .iter()
        .all(|line| count(line.trim_end().trim_end_matches(';'), b';') == 0);
    let weight = |separator: &u8| {
        total(separator)
            * if *separator == b',' || *separator == b';' && ends_rows {
                2
            } else {
                3
            }
    };
    [b'|', b',', b';', b'\t']
        .into_iter()
        .filter(usable)
        .max_by_key(weight)
}

fn last_lines(text: &str) -> Vec<&str> {
    text.lines()
        .rev()
        .filter(|line| !line.trim().is_empty() && !is_comment(line))
        .take(4)
        .collect()
}

/// Whether the lines have the form `name: ...` or `name -> ...`, but perhaps for a title.
pub(super) fn is_marked_list(text: &str) -> bool {
    let lines = last_lines(text);
    let marked = lines
        .iter()
        .take_while(|line| split_at_marker(line).is_some())
        .count();
    let is_titled = marked >= 2
        && lines[marked..]
            .iter()
            .all(|line| !line.contains([',', ';', '\t']));
    (marked == lines.len() || is_titled)
        && !text.starts_with([',', ';', '\t'])
        && !text.contains("[[")
        && !text.contains("([")
}

/// The name, the marker and the rest.
fn split_at_marker(line: &str) -> Option<[&str; 3]> {
    let head = line.split([',', ';', '"', '{']).next()?;
    let find = |marker: &str| head.find(marker).map(|at| (at, marker.len()));
    let colon = || {
        find(": ")
            .or(find(":\t"))
            .or(head.strip_suffix(':').map(|name| (name.len(), 1)))
            .map(|(at, _)| (at, 1))
    };
    let (at, len) = ["->", "→", "=>"]
        .into_iter()
        .find_map(find)
        .or_else(colon)
        .filter(|&(at, _)| !head[..at].contains('\t'))?;
    Some([
        line[..at].trim(),
        &line[at..at + len],
        line[at + len..].trim(),
    ])
    .filter(|[name, ..]| !name.is_empty())
}

/// Names may have spaces here: before the marker always, and after it if commas part them.
fn push_marked<'a>(
    grid: &mut Grid<'a>,
    [name, marker, rest]: [&'a str; 3],
) -> Result<(), ReadError> {
    let rest = rest
        .trim_start_matches(['[', '{'])
        .trim_end_matches([']', '}', ';']);
    let are_marks = entries(rest).all(|entry| element::link(entry).is_some());
    grid.push(name.trim_matches(['"', '\'']))?;
    if !are_marks || entries(rest).count() < 2 {
        grid.push(marker)?;
    }
    if !are_marks && (rest.contains(',') || marker != ":" && name.contains(' ')) {
        rest.split(',')
            .try_for_each(|other| grid.push(other.trim().trim_matches(['"', '\''])))
    } else {
        entries(rest).try_for_each(|entry| grid.push(entry))
    }
}

fn spreadsheet(text: &str, separator: u8) -> Result<Grid<'static>, ReadError> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let (mut grid, mut record) = (Grid::spreadsheet(), csv::StringRecord::new());
    let (mut line, mut counted) = (1, 0);
    while reader
        .read_record(&mut record)
        .map_err(|error| ReadError::new(error.to_string()))?
    {
        // The reader's own position is before any blank lines that it skipped.
        let position = record
            .position()
            .map_or(0, |position| position.byte() as usize);
        let start = position
            + text.as_bytes()[position..]
                .iter()
                .take_while(|&&byte| byte == b'\n')
                .count();
        line += text.as_bytes()[counted..start]
            .iter()
            .filter(|&&byte| byte == b'\n')
            .count();
        counted = start;
        let used = record.len()
            - record
                .iter()
                .rev()
                .take_while(|cell| cell.trim().is_empty())
                .count();
        let first = record.get(0).unwrap_or_default();
        // A source may be called "#1", and a corner "#".
        let remark = first.trim_start_matches(['#', '%', '/']);
        let is_remark = is_comment(first)
            && (used == 1 || remark.starts_with(' '))
            && text.as_bytes().get(start) != Some(&b'"');
        let is_numeric = || {
            record
                .iter()
                .skip(1)
                .chain([remark])
                .all(|cell| is_digits(cell, "0123456789"))
        };
        if is_remark
            && used > 1
            && record
                .iter()
                .skip(1)
                .all(|cell| element::link(cell.trim()).is_some())
            && !is_numeric()
        {
            return Err(ReadError::new(ROW_OR_COMMENT).at(line, 1));
        }
        if is_remark || first.starts_with("sep=") {
            grid.context
                .extend(record.iter().flat_map(|cell| [cell, ","]).chain(["\n"]));
        } else if !record.iter().all(is_rule) || used == 0 {
            // A spreadsheet may pad its rows with any number of empty cells.
            record
                .iter()
                .take(used.max(MAX_CELLS_IN_ROW))
                .try_for_each(|cell| grid.push(cell.trim()))?;
            grid.end_spreadsheet_row(line);
        }
    }
    Ok(grid)
}

/// Part of a line drawn under a header.
fn is_rule(cell: &str) -> bool {
    cell.trim().is_empty() || cell.contains("--") && cell.chars().all(|c| "-+:=| ".contains(c))
}

fn spaced(text: &str, digit_rows: bool) -> Result<Grid<'_>, ReadError> {
    let mut grid = Grid::over(text);
    let mut rows: Vec<&str> = Vec::new();
    // Octave and MATLAB print a wide matrix in blocks of columns.
    let mut blocks: Vec<usize> = Vec::new();
    let is_list = is_marked_list(text);
    for line in text.lines().map(str::trim) {
        let is_title = is_list
            && rows.is_empty()
            && split_at_marker(line)
                .is_none_or(|[name, _, rest]| rest.is_empty() && name.contains(' '));
        if line
            .strip_prefix('#')
            .is_some_and(|rest| rest.starts_with(char::is_numeric) && rest.contains(' '))
        {
            return Err(error_at(text, line, ROW_OR_COMMENT));
        } else if is_comment(line)
            || is_title
            || is_size_line(line)
            || line.contains('=') && !line.contains("=>") && !line.ends_with('}')
        {
            grid.context.extend([line, "\n"]);
            let value = line
                .rsplit('=')
                .next()
                .filter(|_| line.contains('=') && !is_comment(line))
                .unwrap_or_default()
                .trim();
            let is_entry = |entry: &str| element::integer(entry, 10).is_some();
            if entries(value).nth(1).is_some() && entries(value).all(is_entry)
                || value.len() > 3 && is_digits(value, "01")
            {
                return Err(error_at(
                    text,
                    line,
                    "a row follows `=`; put it on a line of its own",
                ));
            }
        } else if line.ends_with(" *") && line.contains("e+") {
            return Err(error_at(
                text,
                line,
                "the entries are scaled and rounded; print them with mat2str",
            ));
        } else if (line.starts_with("Columns ") || line.starts_with("Column "))
            && line.trim_end_matches(':').ends_with(char::is_numeric)
        {
            blocks.push(rows.len());
        } else if !is_rule(line) {
            let data = line.split(" #").next().unwrap_or(line);
            let row_ends: &[char] = if is_digits(data, "01/") {
                &['/']
            } else {
                &[';']
            };
            rows.extend(data.split(row_ends).filter(|row| !row.trim().is_empty()));
        }
        if rows.len() > 1 << 24 {
            return Err(too_large());
        }
    }
    let last: Vec<&str> = rows
        .last()
        .map(|row| entries(row).take(3).collect())
        .unwrap_or_default();
    let marks = if digit_rows && last.len() == 1 {
        "01.xX-"
    } else {
        "01."
    };
    let is_run = |entry: &str| entry.len() > 1 && is_digits(entry, marks) && !is_float(entry);
    let only_bits = || {
        rows.iter().all(|row| {
            entries(row).all(|entry| is_digits(entry, "01.") || !is_digits(entry, "0123456789"))
        })
    };
    let runs = last.iter().any(|entry| is_run(entry))
        && (digit_rows || last.len() == 1 && rows.len() > 1)
        && only_bits();
    let first_block = blocks.first().copied().unwrap_or(0);
    let height = blocks.get(1).map_or(rows.len(), |&second| second) - first_block;
    if blocks
        .iter()
        .copied()
        .chain([rows.len()])
        .enumerate()
        .any(|(index, start)| !blocks.is_empty() && start != first_block + index * height)
    {
        return Err(ReadError::new(
            "the blocks of columns differ in height; copy the whole output, or print it with mat2str",
        ));
    }
    for row in first_block..first_block + height {
        if let Some(parts) = split_at_marker(rows[row]).filter(|_| is_list && !runs) {
            push_marked(&mut grid, parts)?;
            grid.end_row();
            continue;
        }
        for entry in rows[row..]
            .iter()
            .step_by(height)
            .flat_map(|part| entries(part))
        {
            if runs && is_digits(entry, marks) && !entry.contains(' ') {
                (0..entry.len()).try_for_each(|digit| grid.push(&entry[digit..=digit]))?;
            } else {
                grid.push(entry)?;
            }
        }
        grid.end_row();
    }
    Ok(grid)
}

/// MATLAB's and Julia's `3×4 logical array`.
fn is_size_line(line: &str) -> bool {
    let is_size = |size: &str| {
        size.split_once(['×', 'x']).is_some_and(|(rows, columns)| {
            rows != "0"
                && [rows, columns]
                    .iter()
                    .all(|side| side.parse::<u32>().is_ok())
        })
    };
    line.split_once(' ')
        .is_some_and(|(size, kind)| is_size(size) && kind.starts_with(char::is_alphabetic))
}

/// `1.0` is one number, while `1..1` is four entries as GAP shows them.
fn is_float(entry: &str) -> bool {
    entry
        .split_once('.')
        .is_some_and(|(whole, fraction)| whole.len() == 1 && is_digits(fraction, "0"))
}

fn is_digits(text: &str, digits: &str) -> bool {
    text.bytes()
        .all(|byte| byte == b' ' || digits.as_bytes().contains(&byte))
}
