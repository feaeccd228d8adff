//! The Matrix Market exchange format.
//!
//! An `array` lists its entries column by column, and a `coordinate` file only those that are not
//! 0. Both become a full grid whose cells point into the file, so a wrong entry is refused at its
//! line.
//!
//! ```text
//! %%MatrixMarket matrix coordinate pattern general
//! 2 3 2
//! 1 1
//! 2 3
//! ```

use std::{
    collections::HashMap,
    ops::{Range, RangeInclusive},
};

use itertools::Itertools;

use super::grid::{Grid, Layout};
use crate::{
    formats::read::{
        error::{ReadError, Result},
        place::offset_in,
        problem::{FileProblem, Problem, SyntaxProblem},
    },
    model::network::MAX_RELAYS,
};

/// What the first line says.
struct Banner {
    has_coordinates: bool,
    /// Whether a position alone stands for a 1.
    is_pattern: bool,
    is_symmetric: bool,
}

pub(super) fn is_market(text: &str) -> bool {
    let start: String = text.trim_start().chars().take(32).collect();
    start.to_lowercase().contains("%matrixmarket")
}

pub(super) fn split(text: &str) -> Result<Grid<'static>> {
    let banner = Banner::read(text)?;
    let is_data = |line: &&str| !line.trim().is_empty() && !line.trim_start().starts_with('%');
    let mut lines = Lines {
        text,
        rest: text.lines().filter(is_data),
    };
    let sizes = lines.words(2 + usize::from(banner.has_coordinates))?;
    let (rows, columns) = (lines.size(sizes[0])?, lines.size(sizes[1])?);
    if banner.is_symmetric && rows != columns {
        return Err(lines.error(sizes[1], SyntaxProblem::Range(rows..=rows)));
    }
    let first_row = |column| if banner.is_symmetric { column } else { 0 };
    let mut in_order =
        (0..columns).flat_map(|column| (first_row(column)..rows).map(move |row| (row, column)));
    let count = match sizes.get(2) {
        Some(count) => lines.number(count, 0..=rows * columns)?,
        None => in_order.clone().count(),
    };

    // The entries that the file implies are read from two digits after its end.
    let (zero, one) = (text.len()..text.len() + 1, text.len() + 1..text.len() + 2);
    let mut given = HashMap::new();
    for _ in 0..count {
        let (words, position) = if banner.has_coordinates {
            let words = lines.words(3 - usize::from(banner.is_pattern))?;
            let row = lines.number(words[0], 1..=rows)?;
            let column = lines.number(words[1], 1..=columns)?;
            (words, (row - 1, column - 1))
        } else {
            let position = in_order.next().expect("a position for each entry");
            (lines.words(1)?, position)
        };
        let value = words[words.len() - 1];
        let start = offset_in(text, value);
        let cell = if banner.is_pattern {
            one.clone()
        } else {
            start..start + value.len()
        };
        if given.insert(banner.key(position), cell).is_some() {
            return Err(lines.error(words[0], SyntaxProblem::RepeatedEntry));
        }
    }
    if let Some(extra) = lines.rest.next() {
        return Err(lines.error(extra, SyntaxProblem::GoesOn(count)));
    }
    let cell_at = |position| given.get(&banner.key(position)).unwrap_or(&zero).clone();
    filled(text, (rows, columns), cell_at)
}

/// A grid over the text and the digits `01` after it, with each cell at the range given for it.
fn filled(
    text: &str,
    (rows, columns): (usize, usize),
    cell_at: impl Fn((usize, usize)) -> Range<usize>,
) -> Result<Grid<'static>> {
    let mut grid = Grid::over(format!("{text}01"), Layout::Bare);
    grid.around.text = text.lines().filter(|line| line.starts_with('%')).join("\n");
    for row in 0..rows {
        for column in 0..columns {
            let cell = cell_at((row, column));
            grid.push_range(cell.start, cell.end)?;
        }
        grid.end_row();
    }
    Ok(grid)
}

impl Banner {
    fn read(text: &str) -> Result<Self> {
        let line = text.trim_start().lines().next().unwrap_or(text);
        let lowercase = line.to_lowercase();
        let Some(
            [
                _,
                "matrix",
                layout @ ("coordinate" | "array"),
                kind @ ("integer" | "unsigned-integer" | "real" | "double" | "pattern"),
                symmetry @ ("general" | "symmetric"),
            ],
        ) = lowercase.split_whitespace().collect_array()
        else {
            let remedy = "write a general or symmetric matrix of integers";
            let problem = FileProblem::Unsupported("another kind of Matrix Market file", remedy);
            return Err(ReadError::in_text(text, line, problem));
        };
        Ok(Self {
            has_coordinates: layout == "coordinate",
            is_pattern: kind == "pattern" && layout == "coordinate",
            is_symmetric: symmetry == "symmetric",
        })
    }

    /// The position under which an entry is kept: in a symmetric matrix, that in the lower half.
    fn key(&self, (row, column): (usize, usize)) -> (usize, usize) {
        if self.is_symmetric && column > row {
            (column, row)
        } else {
            (row, column)
        }
    }
}

/// The lines of data that are still to be read.
struct Lines<'a, I> {
    text: &'a str,
    rest: I,
}

impl<'a, I: Iterator<Item = &'a str>> Lines<'a, I> {
    fn error(&self, part: &str, problem: impl Into<Problem>) -> ReadError {
        ReadError::in_text(self.text, part, problem)
    }

    /// The next line, which must have this many words.
    fn words(&mut self, expected: usize) -> Result<Vec<&'a str>> {
        let Some(line) = self.rest.next() else {
            return Err(self.error(&self.text[self.text.len()..], SyntaxProblem::EndsEarly));
        };
        let words: Vec<&str> = line.split_whitespace().collect();
        if words.len() != expected {
            return Err(self.error(line, SyntaxProblem::Words(words.len(), expected)));
        }
        Ok(words)
    }

    fn number(&self, word: &str, range: RangeInclusive<usize>) -> Result<usize> {
        let number = word.parse().ok().filter(|number| range.contains(number));
        number.ok_or_else(|| self.error(word, SyntaxProblem::Range(range)))
    }

    fn size(&self, word: &str) -> Result<usize> {
        if word.parse().is_ok_and(|size: f64| size > MAX_RELAYS as f64) {
            return Err(self.error(word, FileProblem::TooLarge));
        }
        self.number(word, 1..=MAX_RELAYS)
    }
}
