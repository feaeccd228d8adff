//! Wide matrices that were printed in blocks of columns.
//!
//! Octave and MATLAB head each block with "Columns 1 through 8". R and pandas repeat the names of
//! the rows in each block, under a header of other columns.

use itertools::Itertools;

use super::words::entries;
use crate::formats::read::{error::Result, problem::SyntaxProblem};

/// Blocks of `height` lines each, from the line `start` on.
pub(super) struct Blocks {
    pub start: usize,
    pub height: usize,
    /// Whether each line but a block's first begins with the name of its row.
    pub repeats_names: bool,
}

pub(super) fn is_columns_heading(line: &str) -> bool {
    (line.starts_with("Columns ") || line.starts_with("Column "))
        && line.trim_end_matches(':').ends_with(char::is_numeric)
}

/// The blocks that begin at these lines, of `lines` in all.
pub(super) fn under_headings(starts: &[usize], lines: usize) -> Result<Blocks> {
    let start = starts[0];
    let height = starts.get(1).unwrap_or(&lines) - start;
    let mut bounds = starts.iter().chain([&lines]).enumerate();
    if height == 0 || bounds.any(|(index, &bound)| bound != start + index * height) {
        return Err(SyntaxProblem::UnevenBlocks.into());
    }
    Ok(Blocks {
        start,
        height,
        repeats_names: false,
    })
}

/// The blocks that R or pandas printed, if there are several.
///
/// ```text
///      north  ridge
/// dam      1      0
///
///      tower
/// dam      1
/// ```
///
/// The last name's return gives the height. Blocks are then taken from the end for as long as they
/// fit. A title that comes twice shows two tables, and not one that is wrapped.
pub(super) fn with_repeated_names(lines: &[&str]) -> Option<Blocks> {
    let name = |line: usize| entries(lines[line]).next();
    let last = lines.len().checked_sub(1)?;
    let height = (2..=lines.len() / 2).find(|&height| name(last - height) == name(last))?;
    let mut start = lines.len();
    let mut titles = Vec::new();
    while let Some(header) = start.checked_sub(height) {
        let width = entries(lines[header]).count();
        let is_row = |offset: usize| {
            name(header + offset) == name(lines.len() - height + offset)
                && entries(lines[header + offset]).count() == width + 1
        };
        if !(1..height).all(is_row) {
            break;
        }
        titles.extend(entries(lines[header]));
        start = header;
    }
    let is_wrapped = lines.len() - start > height && titles.iter().all_unique();
    is_wrapped.then_some(Blocks {
        start,
        height,
        repeats_names: true,
    })
}
