//! Matrices in brackets, as programming languages and algebra systems print them.
//!
//! The rows are the innermost lists. If there is only one, it is cut at semicolons and line ends, or
//! by the two numbers before it.

use itertools::Itertools;

use super::{
    ReadError,
    grid::{Grid, entries, too_large},
    text::{error_at, is_comment, offset_in},
};

const MAX_DEPTH: usize = 16;

/// Whether the text is a matrix in brackets rather than a table that has some in its names.
pub(super) fn is_bracketed(text: &str) -> bool {
    let mut lines = text
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !is_comment(line));
    let header = text
        .lines()
        .find(|line| !line.trim().is_empty() && !is_comment(line))
        .unwrap_or_default();
    if header
        .strip_prefix("source")
        .unwrap_or(header)
        .starts_with([',', ';'])
    {
        return false;
    }
    let opens_numbers = |line: &str| {
        let inside = line
            .rsplit('=')
            .next()
            .unwrap_or(line)
            .trim_start()
            .strip_prefix(['[', '(', '{']);
        inside.is_some_and(|inside| {
            inside.starts_with(|c: char| "[({ ".contains(c))
                || inside.is_empty()
                || entries(inside).take(3).all(starts_digit)
        })
    };
    let closes = |line: &str| match line.trim_end_matches([';', ',', ' ']).chars().last() {
        Some(']') => !line.contains(['\t', '"']) || text.trim_start().starts_with('['),
        Some(')') => {
            text.contains("[[")
                || text.contains("([")
                || text.contains(", [")
                || line.starts_with('(')
        }
        Some('}') => text.contains("{{") || text.contains("}}"),
        _ => false,
    };
    lines.clone().next_back().is_some_and(closes)
        || lines
            .by_ref()
            .take(8)
            .any(|line| line.contains("[[") || opens_numbers(line))
}

fn starts_digit(entry: &str) -> bool {
    entry.starts_with(|c: char| c.is_ascii_digit())
}

/// A list with no list inside.
struct Leaf<'a> {
    inside: &'a str,
    /// Where the list around it opens.
    parent: Option<usize>,
}

struct Open {
    at: usize,
    closer: u8,
    /// As in `array(` and `Out[`.
    is_call: bool,
    has_list: bool,
}

/// The matrix in `part`, a slice of `text`.
pub(super) fn split<'a>(text: &'a str, part: &'a str) -> Result<Grid<'a>, ReadError> {
    let mut leaves = leaves(text, part)?;
    let nested = leaves.iter().any(|leaf| leaf.parent.is_some());
    let after = |inside: &'a str| &part[offset_in(part, inside) + inside.len() + 1..];
    let before = |inside: &'a str| part[..offset_in(part, inside) - 1].trim_end_matches(' ');
    // Left out: the "[6, 4, 2] Linear Code" of Magma, the "In [3]:" of IPython, and the like.
    let is_aside = |inside: &'a str| {
        inside.trim().is_empty()
            || after(inside)
                .trim_start_matches(' ')
                .starts_with(|c: char| c.is_alphabetic() || c == ':')
    };
    leaves.retain(|leaf| {
        if nested {
            leaf.parent.is_some()
        } else {
            !is_aside(leaf.inside)
        }
    });
    let (Some(first), Some(last)) = (leaves.first(), leaves.last()) else {
        return Err(ReadError::new(
            "there is no matrix in the brackets; give one row for each source",
        ));
    };
    let is_second = |(previous, leaf): &(&Leaf<'a>, &Leaf<'a>)| {
        let between =
            &part[offset_in(part, after(previous.inside))..offset_in(part, leaf.inside) - 1];
        previous.parent != leaf.parent
            || between.lines().any(|line| {
                !is_comment(line.trim_start_matches(','))
                    && line.contains(|c: char| !c.is_whitespace() && !",;".contains(c))
            })
    };
    if let Some((_, second)) = leaves.iter().tuple_windows().find(is_second) {
        let omitted = before(second.inside)
            .trim_end()
            .trim_end_matches(',')
            .ends_with("...");
        return Err(error_at(
            text,
            second.inside,
            if omitted {
                super::element::OMITTED
            } else {
                "this list is not the next row of the matrix; keep one matrix in a file"
            },
        ));
    }
    let head = first
        .parent
        .map_or(before(first.inside), |parent| &part[..parent]);
    let tail = after(last.inside);
    check_unchanged(text, head, tail)?;

    let mut grid = Grid::over(text);
    grid.context = format!("{head}\n{tail}");
    let code = |inside: &'a str| {
        inside
            .lines()
            .map(|line| line.split(['#', '%']).next().unwrap_or(line))
    };
    if let ([only], false) = (&leaves[..], nested) {
        let sizes = head.rsplit([',', '(']).skip(1).take(2);
        match sizes
            .map(|size| size.trim().parse::<usize>())
            .collect_array()
        {
            Some([Ok(columns @ 1..), Ok(rows)]) => {
                for chunk in &code(only.inside).flat_map(entries).chunks(columns) {
                    push_row(&mut grid, chunk)?;
                }
                if grid.len() != rows {
                    return Err(error_at(
                        text,
                        only.inside,
                        format!("the list does not fill {rows} rows of {columns}; copy all of it"),
                    ));
                }
            }
            _ if only.inside.trim_start().starts_with(['"', '\'']) => {
                for row in entries(only.inside) {
                    push_row(
                        &mut grid,
                        row.split_inclusive(|_| true).filter(|digit| *digit != " "),
                    )?;
                }
            }
            _ => code(only.inside)
                .flat_map(|line| line.split(';'))
                .try_for_each(|row| push_row(&mut grid, entries(row)))?,
        }
        return Ok(grid);
    }
    for Leaf { inside, .. } in leaves.iter().filter(|leaf| !leaf.inside.starts_with("--")) {
        if inside.contains(['#', '%']) && !inside.contains(['"', '\'']) {
            push_row(&mut grid, code(inside).flat_map(entries))?;
        } else if inside.trim().is_empty() {
            return Err(error_at(
                text,
                inside,
                "this row is empty; give an entry for each relay",
            ));
        } else {
            push_row(&mut grid, entries(inside))?;
        }
    }
    Ok(grid)
}

fn push_row<'a>(
    grid: &mut Grid<'a>,
    mut row: impl Iterator<Item = &'a str>,
) -> Result<(), ReadError> {
    row.try_for_each(|entry| grid.push(entry))?;
    grid.end_row();
    Ok(())
}

/// Refuses an expression around the matrix that would make it another one.
fn check_unchanged(text: &str, head: &str, tail: &str) -> Result<(), ReadError> {
    let code = head
        .lines()
        .next_back()
        .filter(|line| !is_comment(line) && !head.ends_with('\n'))
        .unwrap_or_default();
    let next = tail.trim_start_matches([']', ')', '}', ' ']);
    let into_field = next.starts_with('*') && (next.contains("One(") || next.contains(")^0"));
    let operates = next.starts_with(['\'', '.', '*', '+', '-', '^']) && !into_field
        || code
            .trim_end_matches(|c: char| c.is_alphanumeric() || "._( ".contains(c))
            .ends_with(['*', '+', '-', '~', '!']);
    if operates || code.to_lowercase().contains("transpose") {
        return Err(error_at(
            text,
            next,
            "the matrix is part of an expression, which is not evaluated; print its value",
        ));
    }
    Ok(())
}

fn leaves<'a>(text: &'a str, part: &'a str) -> Result<Vec<Leaf<'a>>, ReadError> {
    let bytes = part.as_bytes();
    let (mut leaves, mut open, mut at) = (Vec::new(), Vec::<Open>::new(), 0);
    let skip_to = |at: usize, end: u8| {
        bytes[at + 1..]
            .iter()
            .position(|&byte| byte == end || byte == b'\n')
            .map_or(bytes.len(), |found| at + 1 + found)
    };
    while let Some(&byte) = bytes.get(at) {
        let previous = at.checked_sub(1).map_or(b'\n', |previous| bytes[previous]);
        match byte {
            b'#' | b'%' => at = skip_to(at, b'\n'),
            b'/' if previous == b'/' && (at < 2 || bytes[at - 2].is_ascii_whitespace()) => {
                at = skip_to(at, b'\n')
            }
            b'"' | b'\'' if b"[(, =\n".contains(&previous) => at = skip_to(at, byte),
            b'[' | b'(' | b'{' => {
                if open.len() == MAX_DEPTH {
                    return Err(error_at(
                        text,
                        &part[at..],
                        "the brackets are nested too deeply; a matrix is a list of rows",
                    ));
                }
                let is_call = previous.is_ascii_alphanumeric()
                    || b"_^".contains(&previous)
                    || previous == b'=' && byte == b'(';
                open.push(Open {
                    at,
                    closer: if byte == b'(' { b')' } else { byte + 2 },
                    is_call,
                    has_list: false,
                });
            }
            b']' | b')' | b'}' => {
                let closed = open.pop().filter(|closed| closed.closer == byte);
                let closed = closed.ok_or_else(|| {
                    error_at(
                        text,
                        &part[at..],
                        "this bracket closes nothing; copy the whole matrix",
                    )
                })?;
                if let Some(around) = open.last_mut() {
                    around.has_list |= closed.has_list || !closed.is_call;
                }
                if !closed.is_call && !closed.has_list {
                    let parent = open
                        .last()
                        .filter(|around| !around.is_call)
                        .map(|around| around.at);
                    leaves.push(Leaf {
                        inside: &part[closed.at + 1..at],
                        parent,
                    });
                }
                if leaves.len() > 1 << 22 {
                    return Err(too_large());
                }
            }
            _ => {}
        }
        at += 1;
    }
    match open.pop() {
        Some(unclosed) => Err(error_at(
            text,
            &part[unclosed.at..],
            "this bracket is never closed; copy the whole matrix",
        )),
        None => Ok(leaves),
    }
}
