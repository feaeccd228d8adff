//! The Matrix Market exchange format.

use itertools::Itertools;

use super::{
    ReadError,
    grid::{Grid, too_large},
    table::Table,
    text::{error_at, offset_in},
};
use crate::model::network::{MAX_RELAYS, Names};

pub(super) fn read(text: &str) -> Result<Table<'_>, ReadError> {
    let banner = text.trim_start().lines().next().unwrap_or(text);
    let lowercase = banner.to_lowercase();
    let (coordinates, pattern, symmetric) = match lowercase.split_whitespace().collect_array() {
        Some(
            [
                _,
                "matrix",
                layout @ ("coordinate" | "array"),
                kind @ ("integer" | "unsigned-integer" | "real" | "double" | "pattern"),
                symmetry @ ("general" | "symmetric"),
            ],
        ) => (
            layout == "coordinate",
            kind == "pattern",
            symmetry == "symmetric",
        ),
        _ => {
            return Err(error_at(
                text,
                banner,
                "this kind of Matrix Market file is not read; write a general or symmetric matrix of integers",
            ));
        }
    };
    let mut grid = Grid::over(text);
    grid.context = text.lines().filter(|line| line.starts_with('%')).join("\n");
    let mut words = text
        .lines()
        .filter(|line| !line.trim_start().starts_with('%'))
        .flat_map(str::split_whitespace);
    let mut word = || {
        words.next().ok_or_else(|| {
            error_at(
                text,
                &text[text.len()..],
                "the file ends before its last entry; copy all of it",
            )
        })
    };
    let number = |word: &str, range: std::ops::RangeInclusive<usize>| {
        let expected = || {
            error_at(
                text,
                word,
                format!(
                    "a number from {} to {} belongs here",
                    range.start(),
                    range.end()
                ),
            )
        };
        word.parse::<usize>()
            .ok()
            .filter(|number| range.contains(number))
            .ok_or_else(expected)
    };
    let size = |word: &str| match word.parse::<f64>() {
        Ok(size) if size > MAX_RELAYS as f64 => Err(error_at(text, word, too_large().to_string())),
        _ => number(word, 1..=MAX_RELAYS),
    };
    let (rows, columns) = (size(word()?)?, size(word()?)?);
    if symmetric && rows != columns {
        return Err(error_at(
            text,
            banner,
            "a symmetric matrix must be square; write \"general\"",
        ));
    }
    let mut dense = (0..columns).flat_map(|column| {
        (if symmetric { column } else { 0 }..rows).map(move |row| (row, column))
    });
    let count = if coordinates {
        number(word()?, 0..=rows * columns)?
    } else {
        dense.clone().count()
    };
    let mut entries = Vec::new();
    for _ in 0..count {
        let first = word()?;
        let (row, column) = match dense.next().filter(|_| !coordinates) {
            Some(place) => place,
            None => (
                number(first, 1..=rows)? - 1,
                number(word()?, 1..=columns)? - 1,
            ),
        };
        let value = if coordinates && !pattern {
            word()?
        } else {
            first
        };
        entries.push((
            row,
            column,
            (
                offset_in(text, value) as u32,
                (offset_in(text, value) + value.len()) as u32,
            ),
        ));
    }
    if let Ok(extra) = word() {
        return Err(error_at(
            text,
            extra,
            format!("the size line declares {count} entries, and more follow; correct it"),
        ));
    }
    let mut cells = vec![(0, 0); rows * columns];
    for (row, column, cell) in entries {
        if std::mem::replace(&mut cells[row * columns + column], cell) != (0, 0) {
            return Err(grid.error(cell, "this entry is given twice; remove one"));
        }
        if symmetric {
            cells[column * columns + row] = cell;
        }
    }
    Ok(Table {
        grid,
        shape: (rows, columns),
        cells,
        names: Names::default(),
        blank_is_zero: true,
        filled_is_one: pattern,
        notes: Vec::new(),
    })
}
