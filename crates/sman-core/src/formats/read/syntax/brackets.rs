//! Matrices in brackets, as algebra systems print them and programs declare them.
//!
//! The rows are the innermost lists. If there is only one, it is cut by the sizes that the code
//! gives, or else at its semicolons and line ends. Nothing is evaluated, so any operator or unknown
//! function around the value is refused.
//!
//! ```text
//! const M: [[u8; 2]; 2] = [[1, 2], [3, 4]];  // the MDS matrix
//!                         [[1, 2], [3, 4]];                       snippet::values_only
//!                          [1, 2]  [3, 4]                         nesting::leaves
//! ```

use itertools::Itertools;

use super::{
    aligned, changes,
    grid::{Grid, Layout},
    nesting::{self, Leaf},
    snippet,
    words::{entries, list_items, r_label, uncommented},
};
use crate::formats::read::{
    decision::Decision,
    error::{ReadError, Result},
    job::Job,
    place::offset_in,
    problem::{Problem, SyntaxProblem, TableProblem},
    text::content_lines,
    vocabulary::{is_among, words},
};

/// Whether the text is a matrix in brackets, rather than a table that has some in its names.
pub(super) fn is_bracketed(text: &str) -> bool {
    let lines = content_lines(text).map(uncommented);
    let header = lines.clone().next().unwrap_or_default();
    let has_corner = header
        .strip_prefix("source")
        .unwrap_or(header)
        .starts_with([',', ';']);
    let is_from_r = |line: &str| r_label(line.trim_start()).is_some();
    if has_corner || lines.clone().take(8).any(is_from_r) {
        return false;
    }
    let last = lines.clone().rfind(|line| !line.ends_with(" rows)"));
    let last = last.unwrap_or_default().trim();
    closes_matrix(last, text) || lines.take(16).any(opens_matrix)
}

/// Whether a line is such as `M = [1 0`, `array([[` or `circ(1, 2)`, and not `[draft] Plan`.
fn opens_matrix(line: &str) -> bool {
    let value = line.rsplit('=').next().unwrap_or(line).trim_start();
    let value = value
        .trim_start_matches("return ")
        .trim_start_matches("vec!");
    let starts_digit = |entry: &str| entry.starts_with(|c: char| c.is_ascii_digit());
    let opens_numbers = value.strip_prefix(['[', '(', '{']).is_some_and(|inside| {
        inside.starts_with(['[', '(', '{', ' ']) || entries(inside).take(3).all(starts_digit)
    });
    let mut functions = line
        .match_indices('(')
        .take(8)
        .map(|(at, _)| snippet::callee(line[..at].trim_end()));
    opens_numbers
        || ["[[", "vec![", "(c("]
            .iter()
            .any(|start| line.contains(start))
        || functions.any(|name| snippet::circulant(name, "").is_some())
}

/// Whether the last line of a text ends a matrix, and not a name such as `mast (spare)`.
fn closes_matrix(line: &str, text: &str) -> bool {
    let is_code = line.ends_with(';') && text.contains('=');
    match line.trim_end_matches([';', ',', ' ']).chars().next_back() {
        Some(']') if aligned::size(line).is_some() || line.contains("->") => false,
        Some(']') => {
            is_code
                || line.contains('=')
                || !line.contains(['\t', '"'])
                || text.trim_start().starts_with('[')
        }
        Some(')') => {
            is_call_on_numbers(line) && content_lines(text).count() == 1
                || is_code && line.contains("(&[")
                || line.starts_with('(')
                || ["[[", "([", ", ["].iter().any(|start| text.contains(start))
        }
        Some('}') => is_code || line == "}" || text.contains("{{") || text.contains("}}"),
        _ => false,
    }
}

/// Such as `M = had(1, 2)`.
fn is_call_on_numbers(line: &str) -> bool {
    let Some((before, arguments)) = line.split_once('(') else {
        return false;
    };
    let function = before.rsplit('=').next().unwrap_or(before).trim();
    !function.contains([' ', ',', ';', '\t']) && arguments.starts_with(char::is_numeric)
}

/// The matrix in `part`, a slice of `text`.
pub(super) fn split<'a>(text: &'a str, part: &'a str, job: &Job) -> Result<Grid<'a>> {
    let (code, blocks) = snippet::values_only(part);
    let pasted = Pasted {
        text,
        part,
        code: &code,
    };
    let leaves =
        nesting::leaves(part, &code, blocks).map_err(|error| error.after(pasted.lines_before()))?;
    let rows = pasted.rows_among(leaves, job);
    let (Some(first), Some(last)) = (rows.first(), rows.last()) else {
        return Err(pasted.no_rows());
    };
    pasted.check_one_matrix(&rows)?;
    let start = first.parent.unwrap_or(first.start);
    let is_one_list = rows.len() == 1 && first.parent.is_none();
    pasted.check_no_operator(start, last.end(), is_one_list)?;
    changes::check_after(text, &part[..start], &part[last.end()..], job)?;

    let mut grid = Grid::over(text, pasted.layout_by_calls(first)?);
    grid.around.text = format!("{}\n{}", &part[..start], &part[last.end()..]);
    if is_one_list {
        pasted.push_only_list(&mut grid, first)?;
        return Ok(grid);
    }
    grid.around.shape = snippet::declared_shape(&part[..start]);
    for row in &rows {
        // This refuses an unknown function around any row.
        pasted.layout_by_calls(row)?;
        if row.inside.trim().is_empty() {
            return Err(pasted.error(row.start, SyntaxProblem::Expected("a row of entries")));
        }
        pasted.push_row(&mut grid, list_items(row.inside))?;
    }
    Ok(grid)
}

/// The text that a matrix is taken from.
struct Pasted<'a> {
    /// The whole file, for the places of errors.
    text: &'a str,
    /// The slice of it with the matrix: all of it, or one value of an object.
    part: &'a str,
    /// `part`, with all but its values overwritten.
    code: &'a str,
}

impl Pasted<'_> {
    fn lines_before(&self) -> usize {
        self.text[..offset_in(self.text, self.part)]
            .matches('\n')
            .count()
    }

    fn error(&self, at: usize, problem: impl Into<Problem>) -> ReadError {
        ReadError::in_text(self.text, &self.part[at..], problem)
    }

    /// Without a list, the text may be a call such as `had(1, 2)`.
    fn no_rows(&self) -> ReadError {
        let before = self.code.split_once('(').map_or("", |(before, _)| before);
        match snippet::callee(before) {
            "" => TableProblem::Empty.into(),
            function => self.unknown(function),
        }
    }

    fn unknown(&self, function: &str) -> ReadError {
        let problem = SyntaxProblem::UnknownFunction(function.to_owned());
        self.error(offset_in(self.code, function), problem)
    }

    fn push_row<'t>(&self, grid: &mut Grid, row: impl Iterator<Item = &'t str>) -> Result<()> {
        let part_start = offset_in(self.text, self.part);
        for entry in row {
            let start = part_start + offset_in(self.code, entry);
            grid.push_range(start, start + entry.len())?;
        }
        grid.end_row();
        Ok(())
    }

    /// The lists that are rows. If some are nested, the flat ones beside them are put on the
    /// account.
    fn rows_among<'c>(&self, mut leaves: Vec<Leaf<'c>>, job: &Job) -> Vec<Leaf<'c>> {
        let is_nested = leaves.iter().any(|leaf| leaf.parent.is_some());
        leaves.retain(|leaf| self.keeps_as_row(leaf, is_nested, job));
        leaves
    }

    fn keeps_as_row(&self, leaf: &Leaf, has_nested: bool, job: &Job) -> bool {
        // Sage draws `[---+---]` between blocks of rows.
        if leaf.inside.starts_with("--") {
            return false;
        }
        if leaf.parent.is_some() {
            return true;
        }
        if self.is_label(leaf) || leaf.inside.trim().is_empty() {
            return false;
        }
        let makes_circulant = |call: &&str| snippet::circulant(call, "").is_some();
        if !has_nested || leaf.calls.iter().any(makes_circulant) {
            return true;
        }
        if entries(leaf.inside).nth(1).is_some() {
            let list = &self.code[leaf.start..leaf.end()];
            job.note(Decision::Skipped(list.to_owned()));
        }
        false
    }

    /// Whether a list is such as Magma's `[6, 4, 2] Linear Code`, IPython's `In [3]:` or Go's
    /// `[3][3]uint64{`.
    fn is_label(&self, leaf: &Leaf) -> bool {
        let after = &self.code[leaf.end()..];
        let next = after.trim_start_matches(' ');
        let has_word =
            next.starts_with(|c: char| c.is_alphabetic() || c == ':') && !next.starts_with("as ");
        let is_type =
            after.starts_with('[') && after.lines().next().is_some_and(|line| line.contains('{'));
        has_word || is_type
    }

    fn check_one_matrix(&self, rows: &[Leaf]) -> Result<()> {
        for (previous, row) in rows.iter().tuple_windows() {
            if self.code[previous.end()..row.start].contains("...") {
                return Err(self.error(row.start, SyntaxProblem::Omitted));
            }
            if previous.parent != row.parent || self.are_apart(previous, row) {
                return Err(self.error(row.start, SyntaxProblem::SecondMatrix));
            }
        }
        Ok(())
    }

    /// Whether more stands between two rows than commas, the row's own type and Sage's rules.
    fn are_apart(&self, previous: &Leaf, row: &Leaf) -> bool {
        let between = &self.code[previous.end()..row.start];
        let own_words = row.calls.iter().flat_map(|call| words(call)).collect_vec();
        let is_other =
            |word: &String| !is_among(word, "vec np numpy f") && !own_words.contains(word);
        let has_words = words(between).iter().any(is_other);
        let has_number = row.calls.is_empty() && between.contains(|c: char| c.is_ascii_digit());
        let has_sign = between.contains(['+', '-']) && !between.contains("[--");
        if has_words || has_number || has_sign || between.contains(['*', '/', '^', '=']) {
            return true;
        }
        // Rows without a list around them are one matrix only if they stand line under line.
        let follows_matrix = between.contains("\n\n") && previous.inside.contains([';', '\n']);
        let is_assigned = self.part[previous.end()..row.start].contains('=');
        row.parent.is_none() && (follows_matrix || is_assigned)
    }

    /// Refuses an expression around the matrix, which lies from `start` to `end`.
    fn check_no_operator(&self, start: usize, end: usize, is_one_list: bool) -> Result<()> {
        let closed = self.code[end..].trim_start_matches([']', ')', '}']);
        let mut after = after_arguments(closed.trim_start_matches([']', ')', '}', ' ', ',', '\n']));
        if let Some((_, rest)) = snippet::reshaping(after).filter(|_| is_one_list) {
            after = rest;
        }
        while let Some(rest) = snippet::after_conversion(after) {
            after = rest;
        }
        let before = self.code[..start].rsplit('\n').next().unwrap_or_default();
        let is_indexed = closed.starts_with('[');
        if ends_with_operator(before) {
            return Err(self.error(start, SyntaxProblem::Expression));
        }
        if is_indexed || starts_with_operator(after) {
            return Err(self.error(offset_in(self.code, after), SyntaxProblem::Expression));
        }
        Ok(())
    }

    /// The layout that the functions around a list give it. An unknown one is refused.
    fn layout_by_calls(&self, leaf: &Leaf) -> Result<Layout> {
        let mut layout = Layout::Bare;
        for &function in &leaf.calls {
            if let Some(circulant) = snippet::circulant(function, self.part) {
                layout = circulant;
            } else if !snippet::is_neutral(function, self.part) {
                return Err(self.unknown(function));
            }
        }
        Ok(layout)
    }

    /// Cuts the one list of a text into rows.
    fn push_only_list(&self, grid: &mut Grid, list: &Leaf) -> Result<()> {
        let inside = list.inside.trim_end_matches("\\right");
        let after = self.code[list.end()..].trim_start_matches([')', ',', ' ']);
        let after = after_arguments(after);
        let shape = snippet::argument_shape(&self.code[..list.start])
            .or_else(|| snippet::declared_shape(&self.part[..list.start]))
            .or_else(|| Some(snippet::reshaping(after)?.0));
        if let Some((_, columns @ 1..)) = shape {
            grid.around.shape = shape;
            for row in &list_items(inside).chunks(columns) {
                self.push_row(grid, row)?;
            }
        } else if are_rows_of_bits(inside) {
            for row in entries(inside) {
                let digits = row.split_inclusive(|_| true).filter(|digit| *digit != " ");
                self.push_row(grid, digits)?;
            }
        } else if self.is_rust_repeat(list) {
            return Err(self.error(list.start, SyntaxProblem::Expression));
        } else {
            self.push_lines(grid, inside)?;
        }
        Ok(())
    }

    /// Rust's `[1; 4]` is four ones, where MATLAB's is a column of two.
    fn is_rust_repeat(&self, list: &Leaf) -> bool {
        let before = words(&self.part[..list.start]);
        let is_rust = before
            .iter()
            .any(|word| is_among(word, "const static let vec"));
        is_rust && list.inside.matches(';').count() == 1 && entries(list.inside).count() <= 2
    }

    /// MATLAB ends a row at the end of a line. Other languages go on after a comma.
    fn push_lines(&self, grid: &mut Grid, inside: &str) -> Result<()> {
        let lines: Vec<&str> = content_lines(inside).collect();
        let all_but_last = &lines[..lines.len().saturating_sub(1)];
        let goes_on = all_but_last
            .iter()
            .all(|line| line.trim_end().ends_with(','));
        let is_flat = goes_on && !inside.contains(';');
        if is_flat && grid.layout == Layout::Bare {
            grid.layout = Layout::Flat;
        }
        let is_even = lines.iter().map(|line| entries(line).count()).all_equal();
        if is_flat && !is_even {
            return self.push_row(grid, list_items(inside));
        }
        for row in inside.split([';', '\n']) {
            self.push_row(grid, list_items(row))?;
        }
        Ok(())
    }
}

/// Whether an operator stands before the calls at the end of a text.
fn ends_with_operator(before: &str) -> bool {
    let is_call = |c: char| c.is_alphanumeric() || "._:( ".contains(c);
    let before_calls = before.trim_end_matches("vec!").trim_end_matches(is_call);
    let is_negation = before_calls.ends_with('!') && !before.ends_with('!');
    let is_go_pointer = before_calls.ends_with("]*") && !before.ends_with(['*', ' ']);
    is_negation || before_calls.ends_with(['*', '+', '-', '~', '@', '/']) && !is_go_pointer
}

/// Whether the text after a matrix computes with it, as `'`, `.T` and `* 2` do.
fn starts_with_operator(after: &str) -> bool {
    // GAP puts a matrix into a field by multiplying it with the field's 1.
    let is_into_field = after.starts_with('*') && (after.contains("One(") || after.contains(")^0"));
    let is_full_stop = after.trim_end_matches(['$', '\n', ' ']) == ".";
    let has_sign = after.starts_with(['\'', '.', '*', '+', '-', '^', '/', '@']);
    has_sign && !is_into_field && !is_full_stop || after.starts_with("for ")
}

/// The text after further arguments such as `dtype=int)`.
fn after_arguments(text: &str) -> &str {
    let line = text.lines().next().unwrap_or_default();
    let is_keyword = line
        .split_once('=')
        .is_some_and(|(name, _)| name.chars().all(char::is_alphabetic) && !name.is_empty());
    if !is_keyword {
        return text;
    }
    let mut depth = 0;
    for (at, c) in line.char_indices() {
        depth += i32::from(c == '(') - i32::from(c == ')');
        if depth < 0 {
            return text[at..].trim_start_matches([')', ' ']);
        }
    }
    text
}

/// Whether a list is one of strings such as `"1101"`.
fn are_rows_of_bits(inside: &str) -> bool {
    let is_row = |row: &str| {
        row.len() > 1 && row.chars().all(|c| "01.x- ".contains(c)) && !row.starts_with("0x")
    };
    inside.trim_start().starts_with(['"', '\'']) && entries(inside).all(is_row)
}
