//! LaTeX's matrix, array and tabular environments.

use super::{
    ReadError,
    grid::Grid,
    text::{error_at, offset_in},
};

const RULES: [&str; 4] = ["\\hline", "\\toprule", "\\midrule", "\\bottomrule"];

pub(super) fn split(text: &str) -> Result<Grid<'_>, ReadError> {
    let is_live = |at: usize| {
        uncommented(&text[text[..at].rfind('\n').map_or(0, |start| start + 1)..at + 1])
            .ends_with('\\')
    };
    let mut environments = text
        .match_indices("\\begin{")
        .take(256)
        .filter(|&(at, _)| is_live(at))
        .filter_map(|(at, begin)| {
            let (name, rest) = text[at + begin.len()..].split_once('}')?;
            ["matrix", "array", "tabular"]
                .iter()
                .any(|kind| name.contains(kind) && !name.starts_with("eqn"))
                .then_some((name, rest))
        });
    let (name, rest) = environments.next().ok_or_else(|| {
        ReadError::new("there is no matrix, array or tabular environment; use one of them")
    })?;
    if let Some((second, _)) = environments.next() {
        return Err(error_at(
            text,
            second,
            "a second matrix begins here; keep one matrix in a file",
        ));
    }
    let (mut body, after) = rest.split_once("\\end{").ok_or_else(|| {
        error_at(
            text,
            name,
            "this environment never ends; copy the whole matrix",
        )
    })?;
    let suffix = after.split_once('}').map_or("", |(_, suffix)| {
        suffix
            .trim_start()
            .trim_start_matches("\\right")
            .trim_start_matches([')', ']', ' '])
    });
    if suffix.starts_with('^') {
        return Err(error_at(
            text,
            suffix,
            "the matrix is part of an expression, which is not evaluated; remove this, and for a transpose pass --transpose",
        ));
    }
    body = skip_group(body, '[', ']');
    if !name.contains("matrix") {
        body = skip_group(body, '{', '}');
    }
    let mut grid = Grid::over(text);
    grid.context = format!("{}\n{after}", &text[..offset_in(text, name)]);
    let (mut start, mut characters) = (0, body.char_indices().chain([(body.len(), '\0')]));
    let mut row_is_blank = true;
    while let Some((at, c)) = characters.next() {
        let (ends_row, length) = match c {
            '%' => {
                let line_end = characters
                    .find(|&(_, c)| c == '\n')
                    .map_or(body.len(), |(end, _)| end);
                if !body[start..at].trim().is_empty() {
                    return Err(error_at(
                        text,
                        &body[at..],
                        "a comment interrupts an entry; move it behind the \\\\",
                    ));
                }
                start = line_end;
                continue;
            }
            '\\' if body[at..].starts_with("\\cr") => (true, 3),
            '\\' if characters.next().is_some_and(|(_, next)| next == '\\') => (true, 2),
            '&' => (false, 1),
            '\0' => (true, 0),
            _ => continue,
        };
        let mut cell = body[start.min(at)..at].trim();
        cell = if row_is_blank {
            skip_group(cell, '[', ']')
        } else {
            cell
        };
        while let Some(rest) = RULES
            .iter()
            .find_map(|rule| cell.trim_start().strip_prefix(rule))
        {
            cell = rest;
        }
        if !(ends_row && row_is_blank && cell.trim().is_empty()) {
            grid.push(unwrapped(cell.trim()))?;
        }
        if ends_row {
            grid.end_row();
        }
        (start, row_is_blank) = (at + length, ends_row);
    }
    grid.end_row();
    Ok(grid)
}

fn uncommented(line: &str) -> &str {
    line.split('%').next().unwrap_or(line)
}

/// The text after a leading group, if it has one.
fn skip_group(text: &str, open: char, close: char) -> &str {
    let (rest, mut depth) = (text.trim_start(), 0);
    let closes = |c: char| {
        depth += i32::from(c == open) - i32::from(c == close);
        depth == 0
    };
    rest.find(closes)
        .filter(|_| rest.starts_with(open))
        .map_or(text, |end| &rest[end + 1..])
}

/// A cell without the dollars and font commands around it.
fn unwrapped(mut cell: &str) -> &str {
    loop {
        let in_font = || {
            cell.strip_prefix("\\text")
                .or(cell.strip_prefix("\\math"))?
                .trim_start_matches(char::is_alphabetic)
                .strip_prefix('{')
        };
        let braced = in_font()
            .filter(|_| skip_group(&cell[cell.find('{').unwrap_or(0)..], '{', '}').is_empty());
        match braced
            .and_then(|inner| inner.strip_suffix('}'))
            .or_else(|| cell.strip_prefix('$')?.strip_suffix('$'))
        {
            Some(inner) if cell.len() < 4096 => cell = inner.trim(),
            _ => return cell,
        }
    }
}

/// A name as it was before [`export`](crate::export) escaped it.
pub(super) fn unescape(name: &str) -> String {
    let pairs = crate::formats::export::LATEX_ESCAPES.iter().rev();
    pairs.fold(name.to_owned(), |name, (plain, escaped)| {
        name.replace(escaped, plain.encode_utf8(&mut [0; 4]))
    })
}
