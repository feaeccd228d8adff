//! LaTeX's matrix, array and tabular environments.
//!
//! No macro is expanded. A factor before the matrix or a power after it would change every entry,
//! so those are refused.

use super::grid::{Grid, Layout};
use crate::formats::read::{
    error::{ReadError, Result},
    place::offset_in,
    problem::SyntaxProblem,
};

const RULES: [&str; 4] = ["\\hline", "\\toprule", "\\midrule", "\\bottomrule"];
const OPERATORS: [&str; 6] = ["\\cdot", "\\times", "\\otimes", "+", "-", "'"];
const BEGIN: &str = "\\begin{";

/// `\mathrm{circ}(1, 2, 3)` is left to the reader of brackets.
pub(super) fn is_latex(text: &str) -> bool {
    text.contains(BEGIN) && text.contains("\\end{")
        || text.trim_start().starts_with('\\') && !text.contains("irc")
}

pub(super) fn split(text: &str) -> Result<Grid<'_>> {
    let error = |part, problem| ReadError::in_text(text, part, problem);
    let mut environments = environments(text);
    let expected = SyntaxProblem::Expected("a matrix, array or tabular environment");
    let (name, rest) = environments.next().ok_or_else(|| error(text, expected))?;
    if let Some((second, _)) = environments.next() {
        return Err(error(second, SyntaxProblem::SecondMatrix));
    }
    let unclosed = || error(name, SyntaxProblem::Unclosed("environment"));
    let (body, after) = rest.split_once("\\end{").ok_or_else(unclosed)?;
    check_no_operator(text, name, after)?;
    // `\begin{array}[t]{ccc}` has a position and its columns before the cells.
    let mut body = after_group(body, '[', ']');
    if !name.contains("matrix") {
        body = after_group(body, '{', '}');
    }
    let mut grid = Grid::over(text, Layout::Free);
    grid.around.text = format!("{}\n{after}", &text[..offset_in(text, name)]);
    push_body(&mut grid, text, body)?;
    Ok(grid)
}

/// Refuses an expression around the environment. Its `name`, and the text `after` its `\end{`, are
/// slices of `text`.
fn check_no_operator(text: &str, name: &str, after: &str) -> Result<()> {
    let (_, suffix) = after.split_once('}').unwrap_or_default();
    let suffix = suffix.trim_start().trim_start_matches("\\right");
    let suffix = suffix.trim_start_matches([')', ']', ' ']);
    let is_math = !name.contains("tabular");
    let is_operand = OPERATORS.iter().any(|sign| suffix.starts_with(sign));
    if suffix.starts_with('^') || is_math && is_operand {
        return Err(ReadError::in_text(text, suffix, SyntaxProblem::Expression));
    }
    let before = &text[..offset_in(text, name) - BEGIN.len()];
    if is_math && ends_with_factor(before) {
        return Err(ReadError::in_text(text, name, SyntaxProblem::Expression));
    }
    Ok(())
}

/// Whether an operator, a number or a fraction stands before a matrix.
fn ends_with_factor(before: &str) -> bool {
    let before = before
        .trim_end()
        .trim_end_matches(['(', '['])
        .trim_end_matches("\\left")
        .trim_end();
    let line = before.rsplit('\n').next().unwrap_or(before);
    let factor = line.rsplit(['=', '$']).next().unwrap_or(line).trim();
    let is_number =
        !factor.is_empty() && !factor.contains(' ') && factor.starts_with(char::is_numeric);
    let is_power = line.contains('=') && factor.contains('^') && !factor.contains(['(', ' ']);
    let has_operator = OPERATORS.iter().any(|operator| factor.ends_with(operator));
    !line.contains('%') && (is_number || is_power || has_operator || factor.contains("frac"))
}

/// The name of each environment that can hold a matrix, and the text after it.
fn environments(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.match_indices(BEGIN).take(256).filter_map(|(at, _)| {
        let is_commented = text[..at].rsplit('\n').next()?.contains('%');
        let (name, rest) = text[at + BEGIN.len()..].split_once('}')?;
        let holds_matrix = ["matrix", "array", "tabular"]
            .iter()
            .any(|kind| name.contains(kind));
        (holds_matrix && !name.starts_with("eqn") && !is_commented).then_some((name, rest))
    })
}

/// Cuts the inside of an environment at each `&`, `\\` and `\cr`.
fn push_body<'a>(grid: &mut Grid<'a>, text: &'a str, body: &'a str) -> Result<()> {
    let (mut start, mut starts_row) = (0, true);
    // No text has a zero, so one can stand for the end of the last row.
    let mut characters = body.char_indices().chain([(body.len(), '\0')]);
    while let Some((at, c)) = characters.next() {
        let (ends_row, length) = match c {
            '%' if !body[start..at].trim().is_empty() => {
                let problem = SyntaxProblem::Expected("\\\\ or &, before the comment,");
                return Err(ReadError::in_text(text, &body[at..], problem));
            }
            '%' => {
                start = characters
                    .find(|&(_, c)| c == '\n')
                    .map_or(body.len(), |(end, _)| end);
                continue;
            }
            '\\' if body[at..].starts_with("\\cr") => (true, 3),
            // This takes the next character in any case, so `\&` and `\%` end nothing.
            '\\' if characters.next().is_some_and(|(_, next)| next == '\\') => (true, 2),
            '&' => (false, 1),
            '\0' => (true, 0),
            _ => continue,
        };
        let cell = entry(&body[start.min(at)..at], starts_row);
        if !(ends_row && starts_row && cell.is_empty()) {
            grid.push(without_font(cell))?;
        }
        if ends_row {
            grid.end_row();
        }
        (start, starts_row) = (at + length, ends_row);
    }
    grid.end_row();
    Ok(())
}

/// A cell without the spacing and the rules that stand before a row.
fn entry(cell: &str, starts_row: bool) -> &str {
    let mut cell = if starts_row {
        after_group(cell, '[', ']')
    } else {
        cell
    };
    while let Some(rest) = RULES
        .iter()
        .find_map(|rule| cell.trim_start().strip_prefix(rule))
    {
        cell = rest;
    }
    cell.trim()
}

/// The text after a leading group, if it has one.
fn after_group(text: &str, open: char, close: char) -> &str {
    let (rest, mut depth) = (text.trim_start(), 0);
    if !rest.starts_with(open) {
        return text;
    }
    for (at, c) in rest.char_indices() {
        depth += i32::from(c == open) - i32::from(c == close);
        if depth == 0 {
            return &rest[at + 1..];
        }
    }
    text
}

/// A cell without the dollars and font commands around it.
fn without_font(mut cell: &str) -> &str {
    while cell.len() < 4096 {
        let in_dollars = || cell.strip_prefix('$')?.strip_suffix('$');
        match inside_font(cell).or_else(in_dollars) {
            Some(inner) => cell = inner.trim(),
            None => break,
        }
    }
    cell
}

fn inside_font(cell: &str) -> Option<&str> {
    let font = cell
        .strip_prefix("\\text")
        .or(cell.strip_prefix("\\math"))?;
    let group = font.trim_start_matches(char::is_alphabetic);
    let inside = group.strip_prefix('{')?.strip_suffix('}')?;
    after_group(group, '{', '}').is_empty().then_some(inside)
}
